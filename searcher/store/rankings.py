"""The stored graphs of an extremal search, as a ranking."""

from itertools import groupby

from searcher.constructions.recognise import recognise
from searcher.graphs import graph6
from searcher.results import Extreme
from searcher.store.reading import Stored
from searcher.store.standings import standings


def extremes_of(stored: Stored) -> list[Extreme]:
    """The rankings of one order, by group, best first."""
    extremes, quota, result = [], stored.quota, stored.result
    for group, members in groupby(
        (kept for kept in stored.kept if kept.kind == "extreme"), lambda kept: kept.group
    ):
        listed = [each for each in standings(list(members), quota.goal) if each.rank <= quota.top]
        for kept, rank, proved in listed[: quota.most_ranked - 1]:
            assert kept.value is not None
            extremes.append(
                Extreme(
                    n=result.n,
                    rank=rank,
                    value=kept.value,
                    graph6=kept.graph6,
                    name=recognise(graph6.decode(kept.graph6)),
                    group=group,
                    at=dict(kept.at),
                    complete=result.complete,
                    ties_omitted=len(listed) >= quota.most_ranked,
                    proved=proved and not result.undecided and not result.numbering,
                    numbering=result.numbering,
                )
            )
    return extremes

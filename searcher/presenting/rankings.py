"""The rankings of an extremal search."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from searcher.presenting.document import Note, Row, Table
from searcher.presenting.words import spell_numbers
from searcher.results import Extreme

_LONGEST_RUN, _SHOWN_OF_A_RUN = 6, 3


def obscurity(extreme: Extreme) -> tuple[bool, int, int]:
    """Sorts ties: `path:7` before `spider:1,2,3`, that before a construction, and the nameless last."""
    name = extreme.name or ""
    return not name, name.count("("), name.count(",")


def _places(extremes: Sequence[Extreme]) -> list[list[Extreme]]:
    """The runs of ties, each with its named graphs first."""
    runs = groupby(extremes, lambda extreme: (extreme.n, extreme.group, extreme.rank))
    return [sorted(tied, key=obscurity) for _, tied in runs]


def named_first(extremes: Sequence[Extreme]) -> list[Extreme]:
    return [extreme for tied in _places(extremes) for extreme in tied]


def ranking(extremes: Sequence[Extreme], is_grouped: bool, is_folded: bool = True) -> Table:
    columns = [
        "n",
        *["group"] * is_grouped,
        "rank",
        "value",
        *["at"] * any(one.at for one in extremes),
        "graph6",
        "name",
    ]
    columns += [name for name in ("complete", "proved") if not all(getattr(one, name) for one in extremes)]
    return Table(list(_folded(extremes) if is_folded else map(vars, extremes)), columns)


def _folded(extremes: Sequence[Extreme]) -> Iterator[Row]:
    runs = _places(extremes)
    last_rank = {(first.n, first.group): first.rank for first, *_ in runs}
    for tied in runs:
        is_long, first = len(tied) > _LONGEST_RUN, tied[0]
        yield from map(vars, tied[:_SHOWN_OF_A_RUN] if is_long else tied)
        if is_long:
            over = "over " * (first.ties_omitted and first.rank == last_rank[first.n, first.group])
            verb = "tie" if all(extreme.proved for extreme in tied) else "share this rank"
            more = f"and {over}{len(tied) - _SHOWN_OF_A_RUN:,} more: {over}{len(tied):,} graphs {verb}"
            yield vars(first) | {"graph6": None, "name": more}


def is_folded(extremes: Sequence[Extreme]) -> bool:
    return any(len(tied) > _LONGEST_RUN for tied in _places(extremes))


def ranking_notes(extremes: Sequence[Extreme], cap: int | None = None) -> Iterator[Note]:
    if crowded := spell_numbers(extreme.n for extreme in extremes if extreme.ties_omitted):
        advice = f"the cap is {cap:,}, and --keep raises it" if cap else "--keep raises the cap"
        yield Note(
            f"At n = {crowded}, more graphs tie for the last place than are listed: {advice}.", aside=True
        )
    if unproved := spell_numbers(extreme.n for extreme in extremes if not extreme.proved):
        reasons = "values are undecided, only enclosed, or too close to tell apart"
        reasons = "other numberings were not tried" if extremes[0].numbering else reasons
        yield Note(f"At n = {unproved}, some ranks are not proved: {reasons}.", aside=True)

"""The exhaustive pass: every graph of the small orders, and of sparse classes a little further."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import count

from searcher.errors import InputError
from searcher.evaluation.narrowing import narrow
from searcher.families.family import Family
from searcher.families.named_source import is_named_family
from searcher.graphs.batch import Batch
from searcher.hunting.findings import Shard
from searcher.hunting.problem import Problem
from searcher.hunting.scoring import Scorer

_GENERATING = 0.3
_REGULAR_SHARE = 0.02
"""Of the generator's work on regular graphs, the part that ends in a graph."""
_PIECE_EFFORT = 20_000
_SHARD_EFFORT = 300_000
_MOST_EFFORT = 1e7
_MOST_EFFORT_ON_THE_WHOLE = 4e7
_LAST_SPARSE_ORDER = 22


def is_series(family: Family) -> bool:
    """Whether it is a family such as the brooms, which no move stays in. These are only listed."""
    return is_named_family(family.base)


def classes(problem: Problem) -> list[Family]:
    """The first holds every graph that the question is about."""
    family = problem.family
    if family.only_trees or is_series(family):
        return [family]
    trees = Family(
        "trees", frozenset(), family.min_degree, family.max_degree, family.edges, lister=family.lister
    )
    if problem.only_trees:
        return [trees]
    parts = [family, *(replace(family, classes=family.classes | {name}) for name in ("bipartite", "regular"))]
    if (family.min_degree or 0) <= 3 <= (family.max_degree or 3):
        parts += [replace(family, max_degree=3), replace(family, min_degree=3, max_degree=3)]
    if problem.only_regular:
        parts = parts[: 1 if problem.degree else 3]
    return [*dict.fromkeys(parts), *[trees] * problem.admits_trees]


def listed_of(problem: Problem, family: Family, n: int) -> Family:
    """Less graphs that the hypothesis rules out."""
    question = problem.question
    return narrow(family, n, question.hypothesis, question.h, question.formulas)


def _effort(problem: Problem, family: Family, n: int) -> float:
    try:
        family = listed_of(problem, family, n)
        regular = family.degree_range(n)[0] == family.degree_range(n)[1] or "regular" in family.classes
        share = _REGULAR_SHARE if regular and not is_series(family) else 1
        return family.estimate(n) * (_GENERATING + share * problem.costs.screen(n, family.encoding(n)))
    except InputError:  # the order cannot be listed here
        return float("inf")


def rounds(problem: Problem, listed: set[Shard]) -> Iterator[list[Shard]]:
    """The shards of each round. Each pass over the classes takes orders ten times as costly as the last."""
    endless = is_series(problem.family)
    waiting = {
        family: [n for n in problem.orders if endless or family.only_trees or n <= _LAST_SPARSE_ORDER]
        for family in classes(problem)
    }
    for power in count(5):
        for place, (family, orders) in enumerate(waiting.items()):
            bound = min(
                10.0**power, 1e30 if endless else _MOST_EFFORT if place else _MOST_EFFORT_ON_THE_WHOLE
            )
            gathered, total = [], 0.0
            while orders and (effort := _effort(problem, family, orders[0])) <= bound:
                n = orders.pop(0)
                shards = min(int(effort / _SHARD_EFFORT) + 1, listed_of(problem, family, n).max_shards(n))
                for number in range(shards):
                    if (shard := Shard(family, n, number, shards)) in listed:
                        continue
                    gathered.append(shard)
                    total += effort / shards + 1000
                    if total > _SHARD_EFFORT / 2:
                        yield gathered
                        gathered, total = [], 0
            if gathered:
                yield gathered
        if not any(waiting.values()) or 10.0**power >= (1e30 if endless else _MOST_EFFORT_ON_THE_WHOLE):
            return


def search(shards: list[Shard], scorer: Scorer) -> None:
    for shard in shards:
        with closing(_pieces(shard, scorer.problem)) as pieces:
            optima = scorer.decide(pieces)
            # One numbering of each graph does not exhaust an order if others may give other answers.
            scorer.outcome.listed[shard] = None if scorer.problem.question.numbering else optima


def _pieces(shard: Shard, problem: Problem) -> Generator[Batch, None, None]:
    family, n, number, of = shard
    with closing(listed_of(problem, family, n).batches(n, number, of)) as batches:  # type: ignore[type-var]
        for batch in batches:
            step = max(1, int(_PIECE_EFFORT / problem.costs.screen(n, batch.encoding)))
            yield from (batch.take(slice(start, start + step)) for start in range(0, len(batch), step))

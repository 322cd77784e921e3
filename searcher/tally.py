"""What a sweep learns from a set of graphs: counts, and a few graphs worth keeping."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field
from fractions import Fraction
from functools import cmp_to_key
from itertools import islice, takewhile
from typing import Literal

from searcher import numbers
from searcher.evaluation.question import Answer, Goal
from searcher.graphs import graph6
from searcher.graphs.graph import Graph
from searcher.numbers.value import Value, number_of

Kind = Literal["counterexample", "equality", "tightest", "extreme", "undefined", "undecided", "mismatch"]
RANKED: tuple[Kind, ...] = ("tightest", "extreme")

Place = tuple[int, bytes]
"""Edges, then the graph's row in its batch: the order of preference, whichever worker met the graph."""


@dataclass
class Counts:
    graphs: int = 0
    skipped: int = 0
    held: int = 0
    equal: int = 0
    violated: int = 0
    undefined: int = 0
    undecided: int = 0
    mismatched: int = 0
    by_integers: int = 0
    by_exact: int = 0

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(*(mine + theirs for mine, theirs in zip(astuple(self), astuple(other), strict=True)))


@dataclass(frozen=True)
class Kept:
    """A graph that has been through the exact path, with what is known of it."""

    kind: Kind
    place: Place
    graph6: str
    value: Value | None = None
    low: float | None = None
    """With `high`, encloses what is ranked: the value, or its negative when the largest is sought."""
    high: float | None = None
    group: Fraction | None = None
    larger: Value | None = None
    smaller: Value | None = None
    at: tuple[tuple[str, int | str], ...] = ()
    reason: str = ""
    """Why it is undefined or undecided, or why it has no exact value."""

    @property
    def is_enclosed(self) -> bool:
        """Whether it may belong in a ranking, and only an enclosure of its value is known."""
        return self.kind in RANKED and bool(self.reason)

    @property
    def bounds(self) -> tuple[float, float]:
        assert self.low is not None and self.high is not None
        return self.low, self.high

    @classmethod
    def of(cls, kind: Kind, graph: Graph, row: bytes, answer: Answer, goal: Goal = "claim") -> "Kept":
        low = high = None
        if kind in RANKED and answer.value is not None:
            low, high = numbers.float_bounds(-answer.value if goal == "max" else answer.value)
        instance = answer.instance
        return cls(
            kind,
            (graph.m, row),
            graph6.encode(graph),
            None if answer.value is None else Value(answer.value),
            low,
            high,
            None if answer.group is None else Value(answer.group).fraction,
            Value(instance.larger) if instance else None,
            Value(instance.smaller) if instance else None,
            answer.at,
            answer.reason,
        )


@dataclass(frozen=True)
class Quota:
    """How many graphs a sweep keeps."""

    goal: Goal
    keep: int
    """Of each unranked kind. For extremes: the most in a list, ties included."""
    top: int
    """The places in a ranking. For a count: 1 if it keeps the graphs of each value, else 0."""

    @property
    def most_ranked(self) -> int:
        """One more extreme than is shown is kept, to know whether ties were left out."""
        return self.top if self.goal == "claim" else max(self.keep, self.top) + 1


@dataclass(frozen=True)
class Bar:
    """What a graph must beat to enter a ranking whose places are all taken."""

    high: float
    full_at: tuple[Fraction, Place] | None = None
    """When there is no room for more ties either: the ranked value and the place of the last one."""
    open_from: float = math.inf
    """The least lower bound of a graph that is only enclosed. Past it, exact values prove no place."""


@dataclass
class Bars:
    """What is known to be good enough already. Workers skip the graphs that are not."""

    places: dict[Kind, Place] = field(default_factory=dict)
    ranks: dict[Fraction | None, Bar] = field(default_factory=dict)


@dataclass
class Tally:
    counts: Counts
    kept: list[Kept]
    by_edges: dict[int, int] | None = None
    """The graphs listed for each number of edges, where their generator counts that."""
    graph_limit: float | None = None
    """The seconds that a graph ran out of, if one did. A longer limit may then give another tally."""
    census: bytes | None = None
    """A count's values, as `sweeping.census` writes them. None if no graph has any."""


def compare_ranked(first: Kept, second: Kept, goal: Goal) -> int:
    """Negative if the first has the better value, 0 for a tie."""
    assert first.value is not None and first.low is not None and first.high is not None
    assert second.value is not None and second.low is not None and second.high is not None
    if first.high < second.low or second.high < first.low:
        return -1 if first.high < second.low else 1
    if first.value == second.value:
        return 0
    return -1 if (first.value < second.value) == (goal != "max") else 1


def is_open_tie(first: Kept, second: Kept) -> bool:
    """Whether the two values agree to the limit of precision, and are not proved equal."""
    assert first.value is not None and second.value is not None
    if first.bounds[1] < second.bounds[0] or second.bounds[1] < first.bounds[0]:
        return False
    try:
        numbers.compare(number_of(first.value), number_of(second.value))
    except numbers.Undecided:
        return True
    return False


def _lists(kept: Iterable[Kept]) -> dict[tuple[Kind, Fraction | None], list[Kept]]:
    lists = defaultdict(list)
    for item in kept:
        lists[item.kind, item.group].append(item)
    return lists


def best(kept: Iterable[Kept], quota: Quota) -> list[Kept]:
    """The graphs that fit the quota, best first in each list. Choosing in stages gives the same."""
    chosen = []
    for (kind, _), items in _lists(kept).items():
        items.sort(key=lambda item: item.place)
        chosen += _best_ranked(items, quota) if kind in RANKED else items[: quota.keep]
    return chosen


def _best_ranked(items: list[Kept], quota: Quota) -> list[Kept]:
    """The best exact values, and after them the graphs whose enclosures these do not rule out."""
    exact = [item for item in items if not item.is_enclosed]
    exact.sort(key=cmp_to_key(lambda first, second: compare_ranked(first, second, quota.goal)))
    chosen, cutoff = exact[: quota.top], math.inf
    if chosen and len(chosen) == quota.top:
        last, cutoff = chosen[-1], chosen[-1].bounds[1]
        ties = list(takewhile(lambda item: compare_ranked(item, last, quota.goal) == 0, exact[quota.top :]))
        room = quota.most_ranked - quota.top
        # One tie that is not proved stays beyond the quota, as the sign that there is such a tie.
        chosen += [*ties[:room], *islice((item for item in ties[room:] if is_open_tie(item, last)), 1)]
    enclosed = (item for item in items if item.is_enclosed and item.bounds[0] <= cutoff)
    return chosen + sorted(enclosed, key=lambda item: item.bounds[0])[: quota.most_ranked]


def bars_of(chosen: Iterable[Kept], quota: Quota) -> Bars:
    """The bars set by the result of `best`."""
    bars = Bars()
    for (kind, group), items in _lists(chosen).items():
        exact = [item for item in items if not item.is_enclosed][: quota.most_ranked]
        if kind not in RANKED:
            if len(items) >= quota.keep:
                bars.places[kind] = items[-1].place
        elif exact and len(exact) >= quota.top and (last := exact[-1]).value is not None:
            fraction = last.value.fraction if len(exact) >= quota.most_ranked else None
            full_at = (
                None if fraction is None else (-fraction if quota.goal == "max" else fraction, last.place)
            )
            open_from = min((item.bounds[0] for item in items if item.is_enclosed), default=math.inf)
            bars.ranks[group] = Bar(last.bounds[1], full_at, open_from)
    return bars

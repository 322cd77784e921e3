"""The named graphs of an order as a family: all brooms, say, or those that fit `broom:n-2,2`, each once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from searcher import constructions
from searcher.constructions.grammar import parse_pattern
from searcher.constructions.members import Members
from searcher.constructions.recognise import recognise
from searcher.errors import InputError
from searcher.families.bounds import Bounds
from searcher.graphs import graph6
from searcher.graphs.batch import BATCH_ROWS, MAX_PARENTS_ORDER, Batch, Encoding, setting_bytes
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph

GENERATOR = "searcher named 1"
BY_SETTING = "searcher settings 1"
_BATCH_BYTES = 1 << 22


class Series(NamedTuple):
    """How many graphs an order has, the one at an index, and the test for a member."""

    size: Callable[[int], int]
    member: Callable[[int, int], Graph]
    contains: Callable[[Graph], bool]
    only_trees: bool = True
    max_order: int = MAX_MATRIX_ORDER
    only_connected: bool = True
    check_order: Callable[[int], None] = lambda n: None


@dataclass(frozen=True)
class NamedSource:
    kind: str
    """A key of NAMED_FAMILIES, or a pattern."""
    bounds: Bounds
    by_setting: bool = False
    """Each setting of the pattern's letters is a member."""

    @property
    def series(self) -> Series:
        return NAMED_FAMILIES.get(self.kind) or _series_of(self.kind, self.by_setting)

    @property
    def only_trees(self) -> bool:
        return self.series.only_trees

    def contains(self, graph: Graph) -> bool:
        fits = graph.is_tree if self.only_trees else graph.is_connected or not self.series.only_connected
        return fits and self.bounds.admit(graph) and self.series.contains(graph)

    def check_order(self, n: int) -> None:
        if n > (limit := self.series.max_order):
            raise InputError(f"order {n:,}: the family {self.kind} is listed to order {limit:,}")
        self.series.check_order(n)

    def generator(self, n: int) -> str:
        return BY_SETTING if self.by_setting else GENERATOR

    def encoding(self, n: int) -> Encoding:
        return "parents" if self.only_trees and n <= MAX_PARENTS_ORDER else "graph6"

    def count(self, n: int) -> int | None:
        return self.series.size(n) if self.bounds == Bounds() else None

    def estimate(self, n: int) -> float:
        """These graphs are built in Python, where a vertex costs about what a graph costs geng."""
        return float(self.series.size(n) * n)

    def max_shards(self, n: int) -> int:
        return self.series.size(n) * n // BATCH_ROWS

    def batches(self, n: int, shard: int, shards: int) -> Iterator[Batch]:
        series = self.series
        members = (series.member(n, index) for index in range(shard, series.size(n), shards))
        as_parents = self.encoding(n) == "parents"
        encode = _parents_row if as_parents else _graph6_row
        rows = (encode(graph) + setting_bytes(graph.setting) for graph in members if self.bounds.admit(graph))
        most = min(BATCH_ROWS, _BATCH_BYTES // (n if as_parents else graph6.body_length(n) + 5))
        while some := list(islice(rows, most)):
            packed = np.frombuffer(bytearray().join(some), np.uint8)
            yield Batch(n, self.encoding(n), packed.reshape(len(some), -1))


def is_named_family(base: str) -> bool:
    return base in NAMED_FAMILIES or constructions.looks_named(base)


@cache
def members_of(text: str) -> Members:
    return Members(parse_pattern(text))


@cache
def _series_of(text: str, by_setting: bool) -> Series:
    members = members_of(text)

    def with_setting(n: int, index: int) -> Graph:
        setting, term = members.settings(n)[index]
        return replace(term.build(), setting=setting)

    return Series(
        lambda n: len(members.settings(n) if by_setting else members.terms(n)),
        with_setting if by_setting else lambda n, index: members.terms(n)[index].build(),
        members.contains,
        members.pattern.only_trees,
        only_connected=members.pattern.only_connected,
        check_order=members.check_order,
    )


def _parents_row(tree: Graph) -> bytearray:
    """The tree keeps its numbering if each vertex but 0 has one neighbour below it."""
    if len({child for _, child in tree.edges}) < tree.m:
        tree = tree.induced(list(tree.distances_from(0)))
    row = bytearray(tree.n)
    for parent, child in tree.edges:
        row[child] = parent
    return row


def _graph6_row(graph: Graph) -> bytearray:
    return bytearray(graph6.encode(graph) + "\n", "ascii")


@cache
def _partition_counts() -> list[list[int]]:
    """At [total][largest], the number of partitions of `total` into parts from 2 to `largest`."""
    counts = [[1] * MAX_PARENTS_ORDER]
    for total in range(1, MAX_PARENTS_ORDER):
        row = [0, 0]
        for part in range(2, MAX_PARENTS_ORDER):
            row.append(row[-1] + (counts[total - part][part] if part <= total else 0))
        counts.append(row)
    return counts


def _starlike_count(n: int) -> int:
    return _partition_counts()[n - 1][-1] if n > 1 else 0


def _starlike_member(n: int, index: int) -> Graph:
    """The stars round the root partition the other n-1 vertices."""
    counts, left, part = _partition_counts(), n - 1, n - 1
    sizes = []
    while left:
        while index < counts[left][part - 1]:
            part -= 1
        index -= counts[left][part - 1]
        left -= part
        sizes.append(part - 1)
    return constructions.starlike(*reversed(sizes))


def _is_star(tree: Graph) -> bool:
    return max(tree.degrees) == tree.n - 1


def _is_double_star(tree: Graph) -> bool:
    return sum(degree > 1 for degree in tree.degrees) == 2


def _is_broom(tree: Graph) -> bool:
    name = recognise(tree) or ""
    return tree.n > 1 and name.startswith(("path:", "star:", "double-star:1,", "broom:"))


def _is_starlike(tree: Graph) -> bool:
    """Some root has no leaf beside it, and is adjacent to every other vertex that is not a leaf."""
    inner = {v for v, degree in enumerate(tree.degrees) if degree > 1}
    return tree.n > 2 and any(
        len(around) == len(inner) - (root in inner) and inner.issuperset(around)
        for root, around in enumerate(tree.neighbours)
    )


NAMED_FAMILIES = {
    "path": Series(lambda n: 1, lambda n, _: constructions.path(n), lambda tree: max(tree.degrees) <= 2),
    # The centre comes first here, as the root of a row of parents has to.
    "star": Series(
        lambda n: 1, lambda n, _: constructions.broom(1, n - 1) if n > 1 else constructions.star(1), _is_star
    ),
    "cycle": Series(
        lambda n: int(n >= 3),
        lambda n, _: constructions.cycle(n),
        lambda graph: set(graph.degrees) == {2},
        only_trees=False,
    ),
    "complete": Series(
        lambda n: 1,
        lambda n, _: constructions.complete(n),
        lambda graph: min(graph.degrees) == graph.n - 1,
        only_trees=False,
    ),
    "antiregular": Series(
        lambda n: 1,
        lambda n, _: constructions.antiregular(n),
        lambda graph: len(set(graph.degrees)) >= graph.n - 1,
        only_trees=False,
    ),
    # Handles of one and of two vertices both give the star.
    "broom": Series(
        lambda n: n - 2 if n > 2 else n - 1, lambda n, i: constructions.broom(n - 1 - i, 1 + i), _is_broom
    ),
    "double-star": Series(
        lambda n: max(0, n // 2 - 1),
        lambda n, i: constructions.double_star(1 + i, n - 3 - i),
        _is_double_star,
    ),
    "starlike": Series(_starlike_count, _starlike_member, _is_starlike, max_order=MAX_PARENTS_ORDER),
}

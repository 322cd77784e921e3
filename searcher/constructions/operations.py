"""Graphs made from other graphs. The parts keep their numbers, in turn, and new vertices follow."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, chain, combinations, pairwise, product

from searcher.constructions.builders import Edges, assemble, hung_leaves, hung_paths
from searcher.errors import InputError
from searcher.graphs.graph import Graph

Parts = Sequence[Graph]
Sizes = Sequence[int]


@dataclass(frozen=True)
class Operation:
    word: str
    edges: Callable[[Parts, Sizes], Edges]
    example: str
    many_parts: bool = False
    arity: int | None = None
    """The number of sizes, or None for a count at each of the first vertices."""
    keeps_trees: bool = False

    def admits(self, orders: Sizes, sizes: Sizes) -> bool:
        if self.arity is None:
            return len(sizes) <= orders[0] and min(sizes, default=0) >= 0
        return len(sizes) == self.arity and min(sizes, default=1) >= 1

    def order(self, orders: Sizes, sizes: Sizes) -> int:
        return orders[0] * sizes[0] if self.word == "copies" else sum(orders) + sum(sizes)

    def build(self, parts: Parts, sizes: Sizes) -> Graph:
        orders = [part.n for part in parts]
        if not self.admits(orders, sizes):
            wanted = (
                "a count from 1 up" if self.arity else f"up to {orders[0]:,} counts from 0 up, one a vertex"
            )
            raise InputError(f"{self.word} takes {wanted}, as in {self.word}({self.example})")
        return assemble(self.word, self.order(orders, sizes), lambda: self.edges(parts, sizes))


def _union(parts: Parts, _: Sizes) -> Edges:
    starts = accumulate((part.n for part in parts), initial=0)
    return ((i + start, j + start) for part, start in zip(parts, starts, strict=False) for i, j in part.edges)


def _join(parts: Parts, _: Sizes) -> Edges:
    ends = [0, *accumulate(part.n for part in parts)]
    across = (product(range(low, high), range(high, ends[-1])) for low, high in pairwise(ends))
    return chain(_union(parts, ()), chain.from_iterable(across))


def _complement(parts: Parts, _: Sizes) -> Edges:
    present = set(parts[0].edges)
    return (pair for pair in combinations(range(parts[0].n), 2) if pair not in present)


def _hung(hang: Callable[[int, Edges], Edges], parts: Parts, sizes: Sizes) -> Edges:
    return chain(parts[0].edges, hang(parts[0].n, enumerate(sizes)))


def _twins(parts: Parts, sizes: Sizes, adjacent: bool = False) -> Edges:
    classes = [[vertex] for vertex in range(parts[0].n)]
    for vertex, twin in hung_leaves(parts[0].n, enumerate(sizes)):
        classes[vertex].append(twin)
    for i, j in parts[0].edges:
        yield from ((min(pair), max(pair)) for pair in product(classes[i], classes[j]))
    if adjacent:
        yield from chain.from_iterable(combinations(members, 2) for members in classes)


_ALL = (
    Operation("join", _join, "complete:2, path:4", many_parts=True, arity=0),
    Operation("union", _union, "cycle:3, path:4", many_parts=True, arity=0),
    Operation("copies", lambda parts, sizes: _union([parts[0]] * sizes[0], ()), "cycle:3; 4", arity=1),
    Operation("complement", _complement, "cycle:7", arity=0),
    Operation("leaves", partial(_hung, hung_leaves), "cycle:5; 3,0,1", keeps_trees=True),
    Operation("tails", partial(_hung, hung_paths), "cycle:5; 3,0,2", keeps_trees=True),
    Operation("twins", _twins, "cycle:5; 3,0,1"),
    Operation("adjacent-twins", partial(_twins, adjacent=True), "cycle:5; 3,0,1"),
)
OPERATIONS = {operation.word: operation for operation in _ALL}

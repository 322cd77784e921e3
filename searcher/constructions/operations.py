"""Graphs made from other graphs. As a rule the parts keep their numbers, in turn, and new vertices follow."""

from collections.abc import Iterable
from functools import partial
from itertools import accumulate, pairwise
from math import comb

import numpy as np
from numpy.typing import NDArray

from searcher.constructions.builders import hung_paths
from searcher.constructions.table import MAX_EDGES, Built, Pairs, TooLarge, construction, pairs, together
from searcher.graphs.graph import MAX_MATRIX_ORDER

Numbers = NDArray[np.int64]

operation = partial(construction, parts=1, keeps_vertices=True)


def repeated(edges: Pairs, starts: Numbers) -> Pairs:
    """A copy of the edges from each start on."""
    return (starts[:, None, None] + edges).reshape(-1, 2)


def _counted(counts: Numbers) -> tuple[Numbers, Numbers]:
    """Each place in `counts`, paired with 0, 1, ... up to its count."""
    place = np.repeat(np.arange(len(counts)), counts)
    return place, np.arange(len(place)) - (np.cumsum(counts) - counts)[place]


def _cliques(members: Numbers, sizes: Numbers) -> Pairs:
    """The members fall into groups of those sizes, in turn, and each group becomes a clique."""
    later, back = _counted(_counted(sizes)[1])
    return pairs(members[later], members[later - 1 - back])


def _total(sizes: Iterable[int]) -> int:
    """Parts after the limit is passed are not looked at."""
    for total in accumulate(sizes):
        if total > MAX_EDGES:
            break
    return total


def _orders(*parts: Built) -> int:
    return sum(part.n for part in parts)


def _join_size(*parts: Built) -> int:
    across = comb(_orders(*parts), 2) - sum(comb(part.n, 2) for part in parts)
    return across if across > MAX_EDGES else across + _total(part.m for part in parts)


@operation("complete:2, path:4", parts=None, order=_orders, size=_join_size)
def join(*parts: Built) -> Pairs:
    ends = [0, *accumulate(part.n for part in parts)]
    across = (pairs(np.arange(low, high)[:, None], np.arange(high, ends[-1])) for low, high in pairwise(ends))
    return together(union.edges(*parts), *across)


@operation("cycle:3, path:4", parts=None, order=_orders, size=lambda *parts: _total(part.m for part in parts))
def union(*parts: Built) -> Pairs:
    starts = accumulate((part.n for part in parts), initial=0)
    return together(*(part.edges + start for part, start in zip(parts, starts, strict=False)))


@operation("cycle:3; 4", 1, order=lambda g, k: g.n * k, size=lambda g, k: g.m * k, wants="a count from 1 up")
def copies(g: Built, k: int) -> Pairs:
    return repeated(g.edges, g.n * np.arange(k))


@operation("cycle:7", order=_orders, size=lambda g: comb(g.n, 2) - g.m)
def complement(g: Built) -> Pairs:
    return np.argwhere(np.triu(~g.matrix(), 1))


_at_each_vertex = partial(
    operation,
    "cycle:5; 3,0,1",
    0,
    listed=True,
    order=lambda g, *counts: g.n + sum(counts),
    size=lambda g, *counts: g.m + sum(counts),
    fits=lambda g, *counts: len(counts) <= g.n,
    wants="up to {n} counts from 0 up, one a vertex",
    by_number=True,
)


@_at_each_vertex(tree=True)
def leaves(g: Built, *counts: int) -> Pairs:
    stems = np.repeat(np.arange(len(counts)), np.array(counts, np.int64))
    return together(g.edges, pairs(stems, g.n + np.arange(len(stems))))


@_at_each_vertex(tree=True)
def tails(g: Built, *lengths: int) -> Pairs:
    return together(g.edges, hung_paths(g.n, (each for each in enumerate(lengths) if each[1])))


def _classes(g: Built, counts: tuple[int, ...]) -> Numbers:
    """For each vertex, the number of its twins and itself."""
    sizes = np.ones(g.n, np.int64)
    sizes[: len(counts)] += np.array(counts, np.int64)
    return sizes


def _by_class(sizes: Numbers) -> Numbers:
    """Each vertex, followed by its twins."""
    vertex, copy = _counted(sizes)
    return np.where(copy, len(sizes) + np.arange(len(vertex)) - vertex - 1, vertex)


def _twins_size(g: Built, *counts: int) -> int:
    return int(_classes(g, counts)[g.edges].prod(1).sum())


@_at_each_vertex(size=_twins_size)
def twins(g: Built, *counts: int) -> Pairs:
    sizes = _classes(g, counts)
    members, starts = _by_class(sizes), np.cumsum(sizes) - sizes
    edge, place = _counted(sizes[g.edges].prod(1))
    ends = g.edges[edge]
    return members[starts[ends] + pairs(*np.divmod(place, sizes[ends[:, 1]]))]


@_at_each_vertex(size=lambda g, *counts: _twins_size(g, *counts) + sum(comb(k + 1, 2) for k in counts))
def adjacent_twins(g: Built, *counts: int) -> Pairs:
    sizes = _classes(g, counts)
    return together(twins.edges(g, *counts), _cliques(_by_class(sizes), sizes))


@operation(
    "complete:5",
    order=lambda g: g.m,
    size=lambda g: int((g.degrees * (g.degrees - 1)).sum()) // 2,
    fits=lambda g: g.m > 0,
    wants="a graph with an edge",
    keeps_vertices=False,
    steady=False,
    shrinks=True,
)
def line(g: Built) -> Pairs:
    """The edges, in lexicographic order, are the vertices."""
    return _cliques(np.argsort(g.sorted_edges.ravel()) // 2, g.degrees)


@operation("cycle:8; 2", 1, order=lambda g, k: g.n, wants="a distance from 1 up", steady=False)
def power(g: Built, k: int) -> Pairs:
    """Vertices at a distance of at most k are adjacent."""
    if g.n > MAX_MATRIX_ORDER:
        return together(_near_pairs(g, k))
    step = reached = g.matrix() | np.eye(g.n, dtype=np.bool_)
    for bit in f"{min(k, g.n):b}"[1:]:
        for factor in (reached, step)[: 1 + int(bit)]:
            reached = reached.astype(np.float32) @ factor.astype(np.float32) > 0  # exact below 2^24
    return np.argwhere(np.triu(reached, 1))


def _near_pairs(g: Built, k: int) -> Iterable[tuple[int, int]]:
    around, found = g.graph().neighbours, 0
    for source in range(g.n):
        ball, rim = {source}, {source}
        for _ in range(k):
            if not (rim := set[int]().union(*(around[v] for v in rim)) - ball):
                break
            ball |= rim
        if (found := found + len(ball) - 1) > 2 * MAX_EDGES:
            raise TooLarge(f"power with {g.n:,} vertices has too many edges: the limit is {MAX_EDGES:,}")
        yield from ((source, v) for v in ball if v > source)


@operation("complete:4", order=lambda g: g.n + g.m, size=lambda g: 2 * g.m, tree=True, steady=False)
def subdivision(g: Built) -> Pairs:
    """A new vertex on each edge, in lexicographic order."""
    return pairs(g.sorted_edges, g.n + np.arange(g.m)[:, None])


@operation("complete:4", order=lambda g: g.n + g.m, size=lambda g: 3 * g.m, steady=False)
def ears(g: Built) -> Pairs:
    """A new vertex beside each edge, joined to both its ends."""
    return together(g.edges, subdivision.edges(g))


@operation("cycle:5", order=lambda g: 2 * g.n + 1, size=lambda g: 3 * g.m + g.n)
def mycielskian(g: Built) -> Pairs:
    """A shadow of each vertex, joined to its neighbours, and a last vertex joined to the shadows."""
    shadows = (g.edges + shift for shift in ((0, g.n), (g.n, 0)))
    return together(g.edges, *shadows, pairs(np.arange(g.n, 2 * g.n), 2 * g.n))

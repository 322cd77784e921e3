"""The named graphs that are made of paths, cycles, cliques and leaves."""

from collections.abc import Callable, Iterable
from itertools import accumulate, chain, combinations, pairwise, product
from math import comb
from typing import Any

from searcher.constructions.table import Construction, Edges, construction


def _named(example: str, *least: int, **facts: Any) -> Callable[[Callable[..., Edges]], Construction]:
    """Unless it says otherwise, it is connected, and its sizes add up to its order."""
    order = facts.setdefault("order", lambda *sizes: sum(sizes))
    if facts.get("tree"):
        facts["size"] = lambda *sizes: order(*sizes) - 1
    return construction(example, *least, **{"connected": True, **facts})


def _clique_and(k: int, more: int) -> int:
    return comb(k, 2) + more


def hung_leaves(start: int, counts: Iterable[tuple[int, int]]) -> Edges:
    """For each (vertex, count), so many leaves on the vertex, numbered from `start` on."""
    return ((vertex, leaf) for leaf, vertex in enumerate((v for v, k in counts for _ in range(k)), start))


def hung_paths(start: int, lengths: Iterable[tuple[int, int]]) -> Edges:
    """For each (vertex, length), a path of so many new vertices from it, numbered from `start` on."""
    for vertex, length in lengths:
        yield from pairwise(chain([vertex], range(start, start + length)))
        start += length


@_named("100", 1, tree=True)
def path(n: int) -> Edges:
    """The path 0, 1, ..., n-1."""
    return pairwise(range(n))


@_named("7", 1, tree=True)
def star(n: int) -> Edges:
    """The star with n vertices, of which the last is the centre."""
    return ((leaf, n - 1) for leaf in range(n - 1))


@_named("80", 3, size=lambda n: n)
def cycle(n: int) -> Edges:
    """The cycle 0, 1, ..., n-1."""
    return chain(path.edges(n), [(0, n - 1)])


@_named("5", 1, size=lambda n: comb(n, 2))
def complete(n: int) -> Edges:
    return combinations(range(n), 2)


@_named("3,4", 1, 1, size=lambda p, q: p * q, unordered=True, distinct_from=2)
def complete_bipartite(p: int, q: int) -> Edges:
    """Each of the first p vertices joined to each of the last q."""
    return product(range(p), range(p, p + q))


@_named("6,5", 1, 1, tree=True)
def broom(k: int, leaves: int) -> Edges:
    """The path 0, ..., k-1 with leaves on its last vertex."""
    return chain(path.edges(k), hung_leaves(k, [(k - 1, leaves)]))


@_named(
    "3,3,4",
    1,
    order=lambda *sizes: 1 + len(sizes) + sum(sizes),
    listed=True,
    tree=True,
    unordered=True,
    distinct_from=3,
)
def starlike(*sizes: int) -> Edges:
    """Vertex 0 joined to the centres 1, 2, ... of stars with these numbers of leaves, numbered in turn."""
    return hung_leaves(1, enumerate([len(sizes), *sizes]))


@_named("3,4", 1, 1, order=lambda p, q: p + q + 2, tree=True, unordered=True, distinct_from=2)
def double_star(p: int, q: int) -> Edges:
    """The edge 0-1, with p leaves on vertex 0 and then q on vertex 1."""
    return caterpillar.edges(p, q)


@_named("10", 1, size=lambda n: n * n // 4)
def antiregular(n: int) -> Edges:
    """The connected graph in which every degree from 1 to n-1 occurs. Degrees fall from vertex 0 on."""
    return ((i, j) for i in range(n // 2) for j in range(i + 1, n - i))


@_named("5,3", 1, 0, size=_clique_and)
def kite(k: int, tail: int) -> Edges:
    """A clique of k, with a path of `tail` more vertices from its last."""
    return chain(complete.edges(k), hung_paths(k, [(k - 1, tail)]))


@_named("5,3", 3, 0, size=lambda k, tail: k + tail)
def tadpole(k: int, tail: int) -> Edges:
    """A cycle of k, with a path of `tail` more vertices from its last."""
    return chain(cycle.edges(k), hung_paths(k, [(k - 1, tail)]))


@_named("4,2", 1, 0, order=lambda k, bar: 2 * k + bar, size=lambda k, bar: k * (k - 1) + bar + 1)
def barbell(k: int, bar: int) -> Edges:
    """Two cliques of k, joined by a path through `bar` more vertices."""
    return chain(kite.edges(k, bar + 1), combinations(range(k + bar, 2 * k + bar), 2))


@_named(
    "2,2,3", 1, order=lambda *legs: 1 + sum(legs), listed=True, tree=True, unordered=True, distinct_from=3
)
def spider(*legs: int) -> Edges:
    """Paths of these lengths from vertex 0."""
    return hung_paths(1, ((0, leg) for leg in legs))


@_named("2,0,3,1", 0, order=lambda *leaves: len(leaves) + sum(leaves), listed=True, tree=True)
def caterpillar(*leaves: int) -> Edges:
    """The path 0, 1, ..., with these numbers of leaves on its vertices."""
    return chain(path.edges(len(leaves)), hung_leaves(len(leaves), enumerate(leaves)))


@_named("5,2,3", 2, 1, 1, tree=True)
def double_broom(k: int, p: int, q: int) -> Edges:
    """The path 0, ..., k-1 with p leaves on its first vertex and q on its last."""
    return chain(path.edges(k), hung_leaves(k, [(0, p), (k - 1, q)]))


@_named("5,3", 1, 0, size=_clique_and)
def pineapple(k: int, leaves: int) -> Edges:
    """A clique of k, with leaves on its last vertex."""
    return chain(complete.edges(k), hung_leaves(k, [(k - 1, leaves)]))


@_named("3,4", 1, 0, size=lambda k, others: _clique_and(k, k * others))
def complete_split(k: int, others: int) -> Edges:
    """A clique of k, joined to an independent set."""
    return chain(complete.edges(k), complete_bipartite.edges(k, others))


@_named(
    "2,2,3",
    1,
    size=lambda *sizes: comb(sum(sizes), 2) - sum(comb(size, 2) for size in sizes),
    listed=True,
    connected=False,
    unordered=True,
    distinct_from=1,
)
def complete_multipartite(*sizes: int) -> Edges:
    """Independent sets of these sizes, with every edge between two of them."""
    ends = [0, *accumulate(sizes)]
    return ((i, j) for low, high in pairwise(ends) for i in range(low, high) for j in range(high, ends[-1]))


@_named(
    "10,3",
    1,
    1,
    order=lambda n, r: n,
    size=lambda n, r: (n * n - (n % r) ** 2) * (r - 1) // (2 * r) + comb(n % r, 2),
    fits=lambda n, r: r <= n,
    wants="an order and at most as many parts",
    connected=False,
    steady=False,
)
def turan(n: int, r: int) -> Edges:
    """The complete r-partite graph whose parts are as equal as can be, the smaller first."""
    return complete_multipartite.edges(*((n + part) // r for part in range(r)))


@_named("7", 4, size=lambda n: 2 * n - 2)
def wheel(n: int) -> Edges:
    """A cycle of n-1 vertices, and the hub last."""
    return chain(cycle.edges(n - 1), star.edges(n))


@_named("4", 1, order=lambda k: 2 * k + 1, size=lambda k: 3 * k)
def friendship(k: int) -> Edges:
    """k triangles that share the last vertex."""
    return chain(((v, v + 1) for v in range(0, 2 * k, 2)), star.edges(2 * k + 1))


@_named("3,2,2", 1, 1, 0, order=lambda *inner: 2 + sum(inner), size=lambda *inner: 3 + sum(inner))
def theta(*inner: int) -> Edges:
    """Vertices 0 and 1, joined by three paths through these numbers of other vertices."""
    ends = (1 + total if count else 0 for count, total in zip(inner, accumulate(inner), strict=True))
    return chain(hung_paths(2, ((0, k) for k in inner)), ((1, end) for end in ends))


@_named("", order=lambda: 10, size=lambda: 15)
def petersen() -> Edges:
    """The cycle 0, ..., 4, with vertex i joined to vertex i+5 of the pentagram."""
    pentagram = [(5, 7), (7, 9), (6, 9), (6, 8), (5, 8)]
    return chain(cycle.edges(5), ((v, v + 5) for v in range(5)), pentagram)


@_named("5", 1, size=lambda n: 0, connected=False)
def empty(n: int) -> Edges:
    return ()

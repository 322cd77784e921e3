"""Operations at chosen vertices. Where a vertex goes, the later ones move down."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from searcher.constructions.builders import complete
from searcher.constructions.operations import Numbers, operation, repeated, union
from searcher.constructions.table import Built, Pairs, as_pairs, pairs, together

_surgery = partial(operation, steady=False, by_number=True)


def _distinct_in(g: Built, vertices: Sequence[int]) -> bool:
    return len(set(vertices)) == len(vertices) and max(vertices, default=0) < g.n


def _less(edges: Pairs, u: int, v: int) -> Pairs:
    return edges.compress((edges[:, 0] + edges[:, 1] != u + v) | (edges[:, 0] * edges[:, 1] != u * v), 0)


def _merged(edges: Pairs, n: int, kept: Numbers | Sequence[int], gone: Numbers | Sequence[int]) -> Pairs:
    """Each vertex `gone` becomes the one `kept`, which stays."""
    stays = np.ones(n, np.int64)
    stays[gone] = 0
    number = np.cumsum(stays) - 1
    number[gone] = number[kept]
    return number[edges]


@_surgery(
    "cycle:5; 0",
    0,
    listed=True,
    order=lambda g, *vertices: g.n - (len(vertices) == 1),
    fits=lambda g, *vertices: len(vertices) in (1, 2) and g.n > 1 and _distinct_in(g, vertices),
    wants="one vertex, or the two ends of an edge, in a graph of two vertices or more",
    keeps_vertices=False,
    shrinks=True,
)
def without(g: Built, *vertices: int) -> Pairs:
    """Less a vertex, or with the edge between two absent."""
    if len(vertices) == 2:
        return _less(g.edges, *vertices)
    kept = g.edges[(g.edges[:, 0] != vertices[0]) & (g.edges[:, 1] != vertices[0])]
    return np.asarray(kept - (kept > vertices[0]))


@_surgery(
    "cycle:5; 0,2",
    0,
    0,
    order=lambda g, u, v: g.n,
    fits=lambda g, *ends: _distinct_in(g, ends),
    wants="two different vertices below {n}",
)
def with_edge(g: Built, u: int, v: int) -> Pairs:
    return together(_less(g.edges, u, v), [(u, v)])


@_surgery(
    "cycle:5, complete:4; 0,0,1,1",
    0,
    parts=2,
    listed=True,
    order=lambda g, h, *ends: g.n + h.n - len(ends) // 2,
    fits=lambda g, h, *ends: (
        len(ends) % 2 == 0 and _distinct_in(g, ends[::2]) and _distinct_in(h, ends[1::2])
    ),
    wants="pairs of a vertex of the first graph and one of the second, each at most once",
)
def glue(g: Built, h: Built, *ends: int) -> Pairs:
    """The vertices of each pair become one."""
    kept, gone = np.array(ends, np.int64).reshape(-1, 2).T
    edges = np.sort(_merged(together(union.edges(g, h)), g.n + h.n, kept, g.n + gone))
    return pairs(*np.divmod(np.unique(edges[:, 0] * (g.n + h.n) + edges[:, 1]), g.n + h.n))


@_surgery(
    "complete:4, complete:4; 0,1,0,1",
    *(0, 0, 0, 0),
    parts=2,
    order=lambda g, h, *ends: g.n + h.n,
    fits=lambda g, h, *ends: _distinct_in(g, ends[:2]) and _distinct_in(h, ends[2:]),
    wants="two vertices of the first graph and two of the second",
)
def splice(g: Built, h: Built, u: int, v: int, x: int, y: int) -> Pairs:
    """The edges uv of G and xy of H give way to ux and vy, which keeps every degree."""
    return together(_less(g.edges, u, v), g.n + _less(h.edges, x, y), [(u, g.n + x), (v, g.n + y)])


def _linked(g: Built, k: int, u: int, v: int, link: int, links: int) -> Pairs:
    starts = g.n * np.arange(k)
    edges, outs, ins = repeated(g.edges, starts), (starts + u)[:links], np.roll(starts + v, -1)[:links]
    if link:
        return together(edges, pairs(outs, ins))
    return _merged(edges, g.n * k, [u] * links if u == v else outs, ins)


@_surgery(
    "cycle:4; 5,0,2,0",
    *(1, 0, 0, 0),
    order=lambda g, k, u, v, link: k * g.n - (k - 1) * (1 - link),
    size=lambda g, k, u, v, link: k * g.m + (k - 1) * link,
    fits=lambda g, k, u, v, link: max(u, v) < g.n and link <= 1,
    wants="a count, two vertices below {n}, and a link of 0 or 1",
)
def chain(g: Built, k: int, u: int, v: int, link: int) -> Pairs:
    """k copies in a row. Vertex u of each is vertex v of the next, or with a link of 1 is joined to it."""
    return _linked(g, k, u, v, link, k - 1)


@_surgery(
    "complete:4; 5,0,1,1",
    *(2, 0, 0, 0),
    order=lambda g, k, u, v, link: k * (g.n - 1 + link),
    size=lambda g, k, u, v, link: k * (g.m + link),
    fits=lambda g, k, u, v, link: max(u, v) < g.n and link <= 1 and (k > 2) + (u != v) + link >= 2,
    wants="a count, two vertices below {n}, and a link of 0 or 1, such that no two edges can coincide",
    keeps_vertices=False,
)
def ring(g: Built, k: int, u: int, v: int, link: int) -> Pairs:
    """A chain in which the last copy leads on to the first."""
    return _linked(g, k, u, v, link, k)


def _blocks(g: Built, degree: int) -> int:
    return (g.n * degree - 2 * g.m) // (2 - degree % 2)


def _filled_order(g: Built, degree: int) -> int:
    return g.n + _blocks(g, degree) * (degree + 1 + degree % 2)


@operation(
    "path:3; 3",
    3,
    order=_filled_order,
    size=lambda g, degree: _filled_order(g, degree) * degree // 2,
    fits=lambda g, degree: degree >= g.degrees.max(),
    wants="a degree from 3 up that no vertex exceeds",
    steady=False,
    by_number=True,
)
def made_regular(g: Built, degree: int) -> Pairs:
    """A least block hangs on each missing end of an edge, or for an even degree on each two in turn."""
    odd, ends = degree % 2, np.repeat(np.arange(g.n), degree - g.degrees)
    missing = {(0, 1), (0, 2), *((v, v + 1) for v in range(3, degree + 2, 2))} if odd else {(0, 1)}
    block = as_pairs(edge for edge in complete.edges(degree + 1 + odd) if edge not in missing)
    starts = g.n + (degree + 1 + odd) * np.arange(_blocks(g, degree))
    copy, port = np.divmod(np.arange(len(ends)), 2 - odd)
    return together(g.edges, repeated(block, starts), pairs(ends, starts[copy] + port))

"""Products of two graphs G and H. The pair (u, v) is vertex u|H| + v."""

from functools import partial

import numpy as np

from searcher.constructions.operations import operation, repeated
from searcher.constructions.table import Built, Pairs, construction, pairs, together

_product = partial(construction, parts=2, order=lambda g, h: g.n * h.n)


def _within(g: Built, h: Built) -> Pairs:
    """A copy of H for each vertex of G."""
    return repeated(h.edges, h.n * np.arange(g.n))


@_product("cycle:5, path:2", size=lambda g, h: g.n * h.m + g.m * h.n)
def cartesian(g: Built, h: Built) -> Pairs:
    return together(_within(g, h), repeated(h.n * g.edges, np.arange(h.n)))


@_product("cycle:5, path:2", size=lambda g, h: 2 * g.m * h.m)
def tensor(g: Built, h: Built) -> Pairs:
    return (h.n * g.edges[:, None] + together(h.edges, h.edges[:, ::-1])).reshape(-1, 2)


@_product("cycle:5, path:2", size=lambda g, h: g.n * h.m + g.m * h.n + 2 * g.m * h.m)
def strong(g: Built, h: Built) -> Pairs:
    return together(cartesian.edges(g, h), tensor.edges(g, h))


@_product("cycle:5, path:2", size=lambda g, h: g.n * h.m + g.m * h.n**2)
def lexicographic(g: Built, h: Built) -> Pairs:
    """Each vertex of G becomes a copy of H."""
    ends = h.n * g.edges[:, :, None, None]
    return together(_within(g, h), pairs(ends[:, 0] + np.arange(h.n)[:, None], ends[:, 1] + np.arange(h.n)))


@_product(
    "cycle:5, path:3; 0",
    0,
    order=lambda g, h, root: g.n * h.n,
    size=lambda g, h, root: g.n * h.m + g.m,
    fits=lambda g, h, root: root < h.n,
    wants="a vertex of the second graph",
    steady=False,
    by_number=True,
)
def rooted(g: Built, h: Built, root: int) -> Pairs:
    """A copy of H grows from each vertex of G, by its root."""
    return together(_within(g, h), h.n * g.edges + root)


@operation(
    "cycle:5, path:2", parts=2, order=lambda g, h: g.n * (1 + h.n), size=lambda g, h: g.m + g.n * (h.m + h.n)
)
def corona(g: Built, h: Built) -> Pairs:
    """G, and then for each of its vertices a copy of H, joined to it."""
    new = np.arange(g.n * h.n)
    return together(g.edges, g.n + _within(g, h), pairs(new // h.n, g.n + new))

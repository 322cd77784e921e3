"""How a hunt draws from the table of constructions: each move turns loose numbers into a graph with a name."""

from collections.abc import Callable
from functools import lru_cache, partial
from math import gcd
from typing import NamedTuple

import numpy as np

from searcher.constructions import CONSTRUCTIONS
from searcher.constructions.table import Built
from searcher.constructions.terms import Term
from searcher.graphs import graph6
from searcher.graphs.graph import Graph


class Made(NamedTuple):
    term: Term
    built: Built
    depth: int = 0
    """Of the brackets in its name."""

    @classmethod
    def of(cls, graph: Graph) -> "Made":
        return cls(Term(graph6.encode(graph)), Built.of(graph))

    @property
    def n(self) -> int:
        return self.built.n


class Move(NamedTuple):
    make: Callable[..., Made]
    """Raises InputError if there is no such graph."""
    kinds: str
    """A letter for each argument. G: a graph. g: a small graph. s: a size. t: a small size. d: a degree.

    v: any number, which picks a vertex, an edge or a variant.
    """


def _make(word: str, *arguments: Made | int) -> Made:
    parts = [each for each in arguments if isinstance(each, Made)]
    sizes = tuple(each for each in arguments if isinstance(each, int))
    depth = max((1 + part.depth for part in parts), default=0)
    term = Term(word, sizes, tuple(part.term for part in parts))
    return Made(term, CONSTRUCTIONS[word].make([part.built for part in parts], sizes), depth)


_named = lru_cache(maxsize=256)(_make)

MOVES = {
    **{word: Move(partial(_named, word), "s") for word in ("empty", "complete", "path")},
    **{word: Move(partial(_make, word), "G") for word in ("complement", "mycielskian")},
    **{word: Move(partial(_make, word), "GG") for word in ("join", "union")},
    "complete_bipartite": Move(partial(_named, "complete-bipartite"), "ts"),
    "line": Move(partial(_make, "line"), "g"),
    "corona": Move(partial(_make, "corona"), "gg"),
}


def _move(kinds: str) -> Callable[[Callable[..., Made]], Callable[..., Made]]:
    def enter(make: Callable[..., Made]) -> Callable[..., Made]:
        MOVES[make.__name__] = Move(make, kinds)
        return make

    return enter


def _edge(g: Made, pick: int) -> tuple[int, int]:
    """Either way round. A graph with no edge gives its first vertex twice."""
    if not g.built.m:
        return 0, 0
    u, v = g.built.edges[pick // 2 % g.built.m].tolist()
    return (u, v) if pick % 2 else (v, u)


def _at(word: str, g: Made, v: int, count: int) -> Made:
    return _make(word, g, *[0] * (v % g.n), count)


@_move("s")
def cycle(n: int) -> Made:
    return _named("cycle" if n > 2 else "path", n)


@_move("tv")
def small(n: int, bits: int) -> Made:
    """Any graph of a few vertices."""
    chosen = np.random.default_rng(bits).random((n + 2, n + 2)) < 0.3 + bits % 4 / 8
    return Made.of(Graph.from_edges(n + 2, [(i, j) for j in range(n + 2) for i in range(j) if chosen[j, i]]))


@_move("dsv")
def circulant(degree: int, n: int, pick: int) -> Made:
    n = max(n, degree + 1)
    n += n * degree % 2
    steps, others = [1] * (degree > 1) + [n // 2] * (degree % 2), list(range(2, (n + 1) // 2))
    for _ in range(degree // 2 - 1):
        pick, place = divmod(pick, len(others))
        steps.append(others.pop(place))
    return _named("circulant", n, *sorted(steps))


@_move("dds")
def biregular(a: int, b: int, n: int) -> Made:
    """Bipartite, with degree a on one side and b on the other."""
    a, b, common = min(a, b), max(a, b), gcd(a, b)
    units = max(common, n * common // (a + b))
    return _named("biregular", units * b // common, units * a // common, a)


@_move("ttv")
def subsets(n: int, k: int, sizes: int) -> Made:
    """Pairs or triples, adjacent by the size of their intersection."""
    k = 2 + (k > 3)
    shared = [size for size in range(k) if 1 + sizes % (2**k - 2) >> size & 1]
    return _named("kneser", n + 3, k) if shared == [0] else _named("johnson", n + 3, k, *shared)


@_move("G")
def square(g: Made) -> Made:
    return _make("power", g, 2)


@_move("gv")
def subdivision(g: Made, keep: int) -> Made:
    """A new vertex on each edge, or beside it."""
    return _make("ears" if keep % 2 else "subdivision", g)


@_move("g")
def truncation(g: Made) -> Made:
    return _make("line", _make("subdivision", g))


@_move("ggv")
def product(g: Made, h: Made, kind: int) -> Made:
    return _make(("cartesian", "cartesian", "tensor", "strong", "lexicographic")[kind % 5], g, h)


@_move("gtv")
def blow_up(g: Made, copies: int, closed: int) -> Made:
    return _make("lexicographic", g, _named("complete" if closed % 2 else "empty", copies))


@_move("ggv")
def rooted(g: Made, h: Made, root: int) -> Made:
    return _make("rooted", g, h, root % h.n)


@_move("Gvsv")
def twins(g: Made, v: int, count: int, closed: int) -> Made:
    return _at("adjacent-twins" if closed % 2 else "twins", g, v, count)


@_move("Gv")
def without_vertex(g: Made, v: int) -> Made:
    return _make("without", g, v % g.n)


@_move("Gvv")
def toggled(g: Made, u: int, v: int) -> Made:
    u, v = u % g.n, v % g.n
    return _make("without" if g.built.matrix()[u, v] else "with-edge", g, u, v)


@_move("Gvs")
def tail(g: Made, v: int, length: int) -> Made:
    return _at("tails", g, v, length)


@_move("GvGvs")
def bridged(g: Made, u: int, h: Made, v: int, length: int) -> Made:
    """A path of `length` vertices from u to v. If that is 1, they become one."""
    g, u = (tail(g, u, length - 1), g.n + length - 2) if length > 1 else (g, u % g.n)
    return _make("glue", g, h, u, v % h.n)


@_move("GvGv")
def glued(g: Made, e: int, h: Made, f: int) -> Made:
    """An edge of each becomes one."""
    (u, v), (x, y) = _edge(g, e), _edge(h, f)
    return _make("glue", g, h, u, x, v, y)


@_move("GvGv")
def spliced(g: Made, e: int, h: Made, f: int) -> Made:
    return _make("splice", g, h, *_edge(g, e), *_edge(h, f))


@_move("gvvsv")
def chain(g: Made, u: int, v: int, count: int, kind: int) -> Made:
    """Copies in a row or a ring: sharing a vertex, linked by an edge, or with an edge opened towards the next."""
    closed, link = divmod(kind % 6, 3)
    ends = _edge(g, u) if link == 2 else (u % g.n, v % g.n)
    gadget = _make("without", g, *ends) if link == 2 else g
    return _make("ring" if closed and count > 1 else "chain", gadget, count, *ends, min(link, 1))


@_move("gvsv")
def bouquet(g: Made, v: int, count: int, kind: int) -> Made:
    """Copies that share a vertex, or hang on a new one by one of their vertices or by both ends of an opened edge."""
    (u, w), hub = _edge(g, v), g.n
    if kind % 3 == 0:
        hub = u
    elif kind % 3 == 1:
        g = tail(g, u, 1)
    else:
        g = _make("with-edge", tail(_make("without", g, u, w), u, 1), w, hub)
    return _make("chain", g, count, hub, hub, 0)


@_move("gd")
def made_regular(g: Made, degree: int) -> Made:
    return _make("made-regular", g, max(degree, 3, int(g.built.degrees.max())))

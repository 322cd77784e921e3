"""Graphs beyond the exhaustive range that every candidate is tried on: the named families, and random ones."""

from collections.abc import Iterable, Iterator
from itertools import chain, combinations, pairwise, product

import numpy as np

from searcher.constructions.grammar import parse_pattern
from searcher.families.family import parse_family
from searcher.graphs.graph import Graph
from searcher.hunting.strategies import well_known

ORDERS = (*range(9, 17), 18, 20, 21, 24, 30, 45, 60, 100, 200)
_LARGEST_RANDOM, _LARGEST_BLOW_UP = 30, 100
_GROWN_ORDERS, _ALL_TREES = (16, 60), range(10, 14)

_PLAIN = (
    "path:n",
    "cycle:n",
    "join(complete:1, path:n-1)",
    "wheel:n",
    "star:n",
    "complete:n",
    "antiregular:n",
)
_SPLIT = (
    *("broom:k,n-k", "double-star:k,n-k-2", "double-broom:k,n-2*k,k", "double-broom:n-2*k,k,k"),
    *("spider:k,k,n-2*k-1", "starlike:[2]*k,[1]*(n-2*k-1)", "kite:k,n-k", "tadpole:k,n-k", "barbell:k,n-2*k"),
    *("starlike:k,k,[1]*(n-2*k-1)", "starlike:2,k,[1]*(n-k-3)", "starlike:1,k,n-k-2"),
    "leaves(complete-bipartite:2,k; n-k-2)",
    *("pineapple:k,n-k", "complete-bipartite:k,n-k", "complete-split:k,n-k", "turan:n,k"),
    *(
        "join(complete:1, union(complete:k, complete:n-k-1))",
        "join(complete:k, union(complete:1, complete:n-k-1))",
    ),
    *("union(complete:k, empty:n-k)", "union(complete:k, complete:n-k)"),
)
"""k takes a few values from 1 to n."""
_DIVIDED = (
    *("starlike:[k]*((n-1)/k)", "starlike:[(n-1)/k]*k", "join(complete:1, copies(complete:k; (n-1)/k))"),
    *(f"corona({core}:n/k, empty:k-1)" for core in ("path", "star", "cycle", "complete")),
    *(f"rooted({core}:n/k, path:k; 0)" for core in ("path", "star", "complete")),
    *("corona(path:n/k, complete:k-1)", "corona(complete:n/k, complete:k-1)", "cartesian(path:k, path:n/k)"),
    *("cartesian(complete:k, complete:n/k)", "cartesian(complete:k, cycle:n/k)", "copies(complete:k; n/k)"),
    *("lexicographic(path:n/k, complete:k)", "lexicographic(path:n/k, empty:k)"),
    *("lexicographic(cycle:n/k, complete:k)", "lexicographic(cycle:n/k, empty:k)"),
    *("power(path:n; k)", "power(cycle:n; k)", "complement(power(cycle:n; k-1))"),
)
"""k is small, and as a rule has to divide something."""
_ALL_SPLITS, _MANY_SPLITS = 14, 60
_RANDOM_GRAPHS, _BLOW_UPS = 16, 28
_LARGEST_SEED = {"trees": 10, "connected": 5}


def _members(text: str, n: int, settings: Iterable[int], only_trees: bool) -> Iterator[tuple[str, Graph]]:
    for term in map(parse_pattern(text).at, ({"n": n, "k": k} for k in settings)):
        if term and term.order() == n and (not only_trees or term.built().m == n - 1):
            yield text, term.build()


def plain(n: int, only_trees: bool) -> Iterator[tuple[str, Graph]]:
    """Each graph after the name of its series, here and below."""
    for text in _PLAIN:
        yield from _members(text, n, [0], only_trees)


def varied(n: int, only_trees: bool) -> Iterator[tuple[str, Graph]]:
    yield from _named(n, only_trees)
    if n <= _LARGEST_BLOW_UP:
        yield from (("blow-ups", graph) for graph in _blow_ups(n, only_trees))
    if n <= _LARGEST_RANDOM:
        yield from (("random", graph) for graph in _random_graphs(n, only_trees))
    if n in _GROWN_ORDERS:
        yield from _grown(n, only_trees)
    if n in _ALL_TREES and not only_trees:
        yield from (("trees", tree) for tree in _listed("trees", n))


def _listed(family: str, n: int) -> Iterator[Graph]:
    for batch in parse_family(family).batches(n):
        yield from map(batch.graph, range(len(batch)))


def _grown(n: int, only_trees: bool) -> Iterator[tuple[str, Graph]]:
    """Every small member, grown at each vertex in turn. A bound that is wrong in the limit tends to fail here."""
    family = "trees" if only_trees else "connected"
    seeds = [seed for size in range(2, _LARGEST_SEED[family] + 1) for seed in _listed(family, size)]
    for way in ("leaves", "tail", *(() if only_trees else ("twins", "path of twins", "clique of twins"))):
        for seed in seeds:
            for vertex in range(seed.n):
                yield way, Graph.from_edges(n, [*seed.edges, *_new_edges(way, seed, vertex, n)])


def _new_edges(way: str, seed: Graph, vertex: int, n: int) -> Iterator[tuple[int, int]]:
    new = range(seed.n, n)
    to_neighbours = product(seed.neighbours[vertex], new)
    along_a_path = pairwise([vertex, *new])
    return {
        "leaves": product([vertex], new),
        "tail": along_a_path,
        "twins": to_neighbours,
        "path of twins": chain(to_neighbours, along_a_path),
        "clique of twins": chain(to_neighbours, combinations([vertex, *new], 2)),
    }[way]


def _named(n: int, only_trees: bool) -> Iterator[tuple[str, Graph]]:
    splits = {2, n // 3, n // 2, n - 3}
    if n <= _MANY_SPLITS:
        splits |= set(range(1, n)) if n <= _ALL_SPLITS else {1, 3, 4, n // 4, 2 * n // 3, n - 2}
    divisors = [2, 3, 4, 5] if n <= _MANY_SPLITS else [2, 3]
    for series, settings in ((_SPLIT, sorted(splits)), (_DIVIDED, divisors)):
        for text in series:
            yield from _members(text, n, settings, only_trees)
    if not only_trees:
        yield from (("well-known", term.build()) for order, term in well_known.terms() if order == n)


def _random_graphs(n: int, only_trees: bool) -> Iterator[Graph]:
    """Trees from bushy to long, and the same with few to nearly all further edges. Always the same ones."""
    rng, pairs = np.random.default_rng(n), list(combinations(range(n), 2))
    for turn in range(_RANDOM_GRAPHS):
        tree = [(int(v * rng.random() ** 2.0 ** (turn % 4 - 2)), v) for v in range(1, n)]
        yield Graph.from_edges(n, tree)
        if not only_trees:
            for share in (2 * rng.random() / n, rng.random()):
                more = [pairs[k] for k in np.flatnonzero(rng.random(len(pairs)) < share)]
                yield Graph.from_edges(n, tree + more)


def _blow_ups(n: int, only_trees: bool) -> Iterator[Graph]:
    """Paths and other small graphs in which some vertices have many twins, or for trees many leaves."""
    rng = np.random.default_rng(n)
    for turn in range(_BLOW_UPS if n <= _MANY_SPLITS else _BLOW_UPS // 4):
        size = min(3 + turn % 7, n - 1)
        is_layered = turn < _BLOW_UPS // 2
        base = [(v - 1 if is_layered else int(rng.integers(v)), v) for v in range(1, size)]
        inner = np.arange(1, size - 1) if is_layered and size > 2 else np.arange(size)
        large = inner if turn < 7 else rng.choice(inner, 1 + turn % 3)
        owners = [*range(size), *np.resize(large, n - size).tolist()]
        if only_trees or turn % 8 == 7:
            yield Graph.from_edges(n, base + [(owners[v], v) for v in range(size, n)])
            continue
        joined = np.diag(rng.random(size) < (1 if turn < 7 else 0.6))
        joined |= np.triu(rng.random((size, size)) < 0.3 * (not is_layered))
        joined[tuple(np.transpose(base))] = True
        pairs = np.argwhere(np.triu((joined | joined.T)[np.ix_(owners, owners)], 1))
        yield Graph(n, tuple((i, j) for i, j in pairs.tolist()))

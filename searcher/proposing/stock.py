"""Graphs beyond the exhaustive range that every candidate is tried on: the named families, and random ones."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from searcher.constructions.grammar import parse_pattern
from searcher.constructions.terms import Term
from searcher.graphs.graph import Graph
from searcher.hunting.strategies import well_known

ORDERS = (*range(9, 17), 18, 20, 21, 24, 30, 45, 60, 100, 200)
LARGEST_RANDOM, LARGEST_BLOW_UP = 30, 100

PLAIN = ("path:n", "star:n", "cycle:n", "complete:n", "antiregular:n", "wheel:n")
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


def named(n: int, only_trees: bool) -> Iterator[tuple[str, Term]]:
    """Each after the name of its series. The plainest come first."""
    splits = {2, n // 3, n // 2, n - 3}
    if n <= _MANY_SPLITS:
        splits |= set(range(1, n)) if n <= _ALL_SPLITS else {1, 3, 4, n // 4, 2 * n // 3, n - 2}
    divisors = [2, 3, 4, 5] if n <= _MANY_SPLITS else [2, 3]
    for series, settings in ((PLAIN, [0]), (_SPLIT, sorted(splits)), (_DIVIDED, divisors)):
        for text in series:
            for term in map(parse_pattern(text).at, ({"n": n, "k": k} for k in settings)):
                if term and term.order() == n and (not only_trees or term.built().m == n - 1):
                    yield text, term
    if not only_trees:
        yield from (("well-known", term) for order, term in well_known.terms() if order == n)


def random_graphs(n: int, only_trees: bool) -> Iterator[Graph]:
    """Trees from bushy to long, and the same with few to nearly all further edges. Always the same ones."""
    rng, pairs = np.random.default_rng(n), list(combinations(range(n), 2))
    for turn in range(_RANDOM_GRAPHS):
        tree = [(int(v * rng.random() ** 2.0 ** (turn % 4 - 2)), v) for v in range(1, n)]
        yield Graph.from_edges(n, tree)
        if not only_trees:
            for share in (2 * rng.random() / n, rng.random()):
                more = [pairs[k] for k in np.flatnonzero(rng.random(len(pairs)) < share)]
                yield Graph.from_edges(n, tree + more)


def blow_ups(n: int, only_trees: bool) -> Iterator[Graph]:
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

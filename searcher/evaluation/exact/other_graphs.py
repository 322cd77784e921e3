"""The graphs that `on(GRAPH, FORMULA)` moves to."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations

from searcher.errors import InputError
from searcher.formula.graphs import DERIVED, term_of
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph
from searcher.invariants.facts import Facts
from searcher.numbers import Undecided, Undefined

_KEPT = 64
"""So many other graphs keep what has been worked out about them."""


def facts_on(facts: Facts, graph: str, arguments: tuple[int, ...]) -> Facts:
    if graph not in DERIVED:
        return _named(graph, arguments, facts.step)
    if facts_on not in facts.memo:
        facts.memo[facts_on] = lru_cache(_KEPT)(partial(_derived, facts.graph, facts.step))
    derive: Callable[[str, tuple[int, ...]], Facts] = facts.memo[facts_on]
    return derive(graph, arguments)


@lru_cache(_KEPT)
def _named(name: str, sizes: tuple[int, ...], h: Fraction) -> Facts:
    term, name = term_of(name, sizes), re.split("[:(]", name)[0]
    if term is None:
        raise Undefined(f"a {name} graph of sizes that it cannot have")
    try:
        return Facts(term.build(), h)
    except InputError:
        raise Undecided(f"a {name} graph past the limits on size") from None


def _derived(graph: Graph, h: Fraction, change: str, vertices: tuple[int, ...]) -> Facts:
    if change == "complement":
        return Facts(_complement(graph), h)
    if len(vertices) == 1:
        return Facts(_without_vertex(graph, vertices[0]), h)
    pair = min(vertices), max(vertices)
    if pair[0] == pair[1]:
        raise Undefined("an edge from a vertex to itself")
    edges = {*graph.edges, pair} if change == "with_edge" else set(graph.edges) - {pair}
    return Facts(Graph.from_edges(graph.n, edges), h)


def _complement(graph: Graph) -> Graph:
    if graph.n > MAX_MATRIX_ORDER:
        raise Undecided(f"the complement of a graph of more than {MAX_MATRIX_ORDER} vertices")
    edges = set(graph.edges)
    return Graph(graph.n, tuple(pair for pair in combinations(range(graph.n), 2) if pair not in edges))


def _without_vertex(graph: Graph, gone: int) -> Graph:
    if graph.n == 1:
        raise Undefined("a graph with no vertex")
    kept = ((i, j) for i, j in graph.edges if gone not in (i, j))
    return Graph(graph.n - 1, tuple((i - (i > gone), j - (j > gone)) for i, j in kept))

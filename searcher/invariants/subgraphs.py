"""Copies and minors of a constructed graph H. These names take H, so they have a table of their own."""

from functools import lru_cache
from math import perm
from typing import Any

import numpy as np

from searcher.constructions.table import TooLarge
from searcher.constructions.terms import Term
from searcher.errors import InputError
from searcher.formula.copies import CONTAINMENTS
from searcher.formula.graphs import pattern_of, term_at
from searcher.formula.syntax import Copies
from searcher.graphs.batch import Batch
from searcher.graphs.bitsets import copies
from searcher.graphs.bitsets.targets import Target
from searcher.graphs.bitsets.words import ENOUGH, WORD_ORDER
from searcher.graphs.graph import Graph
from searcher.graphs.isomorphism import twin_classes
from searcher.invariants.definition import Definition
from searcher.invariants.facts import Facts
from searcher.numbers import Undecided, Undefined

_WORTH_COMPILING = 13  # vertices
_FEW_MAPS = 100_000


def named(node: Copies, sizes: tuple[int, ...]) -> Term:
    """H, given the values of the node's arguments."""
    pattern = pattern_of(node.graph, len(sizes))
    try:
        if term := term_at(pattern, sizes):
            term.built()
            return term
    except TooLarge:
        raise Undecided(f"a {pattern.word} graph past the limits on size") from None
    except InputError:
        pass
    raise Undefined(f"a {pattern.word} graph of sizes that it cannot have")


@lru_cache(256)
def _target(node: Copies, sizes: tuple[int, ...], n: int) -> Target | None:
    """None if H has more than n vertices."""
    built = named(node, sizes).built()
    try:
        return Target(CONTAINMENTS[node.function], built.graph()) if built.n <= n else None
    except TooLarge:
        raise Undecided("a graph past the limits on size") from None


@lru_cache(256)
def _plan(target: Target) -> Any:
    return np.array(target.plan, np.int64)


def _compiled(target: Target, is_test: bool, batch: Batch) -> Any:
    from searcher.invariants.searches.batches import by_search  # imports numba

    return by_search(target.search if is_test else copies.copies, batch, plan=_plan(target))


def _of_graph(target: Target, is_test: bool, graph: Graph) -> int:
    classes = len(twin_classes(graph, False)) + len(twin_classes(graph, True)) - graph.n
    is_quick = (
        graph.n < _WORTH_COMPILING if is_test else perm(classes, min(classes, target.graph.n)) < _FEW_MAPS
    )
    if graph.n <= WORD_ORDER and not is_quick and target.could_fit(graph):
        found = int(_compiled(target, is_test, Batch.of([graph]))[0])
        if found < ENOUGH:
            return found
    return target.is_in(graph) if is_test else target.count_in(graph)


def exact(facts: Facts, node: Copies, sizes: tuple[int, ...]) -> int | bool:
    target = _target(node, sizes, facts.graph.n)
    if target and (target, node.is_test) not in facts.memo:
        facts.memo[target, node.is_test] = _of_graph(target, node.is_test, facts.graph)
    found: int = facts.memo.get((target, node.is_test), 0)
    return bool(found) if node.is_test else found


def column(node: Copies, sizes: tuple[int, ...], batch: Batch) -> Any:
    """Raises as `exact` does. A count that reaches `ENOUGH` may be too low."""
    target = _target(node, sizes, batch.n)
    if target is None:
        return np.zeros(len(batch), np.int64)
    if batch.n <= WORD_ORDER:
        return _compiled(target, node.is_test, batch)
    found = (_of_graph(target, node.is_test, batch.graph(row)) for row in range(len(batch)))
    return np.array([min(each, ENOUGH) for each in found], np.int64)


def _definition(function: str, meaning: str, doubling: int, is_test: bool = False) -> Definition:
    return Definition(f"{function}(H)", "subgraphs", meaning, exact, is_test=is_test, doubling=doubling)


DEFINITIONS = [
    _definition("subgraphs", "number of subgraphs that are isomorphic to H, induced or not", 8),
    _definition("induced_subgraphs", "number of sets of vertices that induce H", 8),
    _definition("has_minor", "deleting vertices and edges and contracting edges can give H", 5, is_test=True),
]

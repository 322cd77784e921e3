"""Choosing among the algorithms of an invariant, for one graph or for a batch."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from searcher.graphs.batch import Batch
from searcher.graphs.bitsets import words
from searcher.graphs.bitsets.words import UNDEFINED, WORD_ORDER, Search
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.invariants.searches import forests
from searcher.invariants.searches.branching import components
from searcher.invariants.searches.independent import GAVE_UP
from searcher.numbers import Undefined

_WORTH_COMPILING = 15  # vertices


def _batches() -> Any:
    from searcher.invariants.searches import batches  # imports numba

    return batches


@dataclass(frozen=True)
class Searched:
    """A whole number or a test that is found one graph at a time."""

    search: Search | None
    """None for the matching number, which has a kernel for every order."""
    plain: Callable[..., int] | None = None
    """Takes a `Graph` of any order, for the exact path. Without it, the search serves there too."""
    forest: Callable[..., int] | None = None
    over_components: Callable[[list[int]], int] | None = None
    undefined: str = ""
    """Why, when the answer is `UNDEFINED`."""
    by_vertex: bool = False

    def exact(self, facts: Facts, *vertices: int) -> int:
        if (self, vertices) not in facts.memo:
            facts.memo[self, vertices] = self._of_graph(facts.graph, *vertices)
        found: int = facts.memo[self, vertices]
        if found == UNDEFINED:
            raise Undefined(self.undefined)
        return found

    def test(self, facts: Facts) -> bool:
        return bool(self.exact(facts))

    def column(self, batch: Batch) -> Any:
        if self.forest and batch.encoding == "parents":
            return _batches().by_forest_rule(self.forest, batch)
        if not self.search:
            return _batches().matchings(batch)
        if batch.n <= WORD_ORDER:
            found = _batches().by_search(self.search, batch, self.by_vertex)
            for row in () if self.by_vertex else np.flatnonzero(found == GAVE_UP):
                found[row] = self._of_graph(batch.graph(int(row)))
            return found
        graphs = [batch.graph(row) for row in range(len(batch))]
        if self.by_vertex:
            return np.array(
                [[self._of_graph(graph, v) for graph in graphs] for v in range(batch.n)], np.int64
            )
        return np.array([self._of_graph(graph) for graph in graphs], np.int64)

    def _of_graph(self, graph: Graph, *vertices: int) -> int:
        if self.forest and (parents := forests.parents_of(graph)) is not None:
            return self.forest(parents, [0] * (forests.SLOTS * graph.n))
        if self.plain:
            return self.plain(graph, *vertices)
        if self.over_components and not graph.is_connected:
            pieces = components(range(graph.n), graph.neighbours.__getitem__)
            found = [self._of_graph(graph.induced(sorted(piece))) for piece in pieces]
            return UNDEFINED if UNDEFINED in found else self.over_components(found)
        assert self.search
        if _WORTH_COMPILING <= graph.n <= WORD_ORDER:
            return int(_batches().by_search(self.search, Batch.of([graph]))[0])
        return words.interpret(self.search, graph)


@dataclass(frozen=True)
class OfDegrees:
    """A whole number that a function of `sequences` finds."""

    rule: Callable[[Any, int], int]

    def exact(self, facts: Facts) -> int:
        return self.rule(Counter(facts.graph.degrees), facts.graph.n)

    def column(self, batch: Batch) -> Any:
        return _batches().by_degrees(self.rule, batch)

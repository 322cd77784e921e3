"""One graph and its B, as `show` gives them."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from searcher import theory
from searcher.constructions.recognise import recognise
from searcher.display import Shown
from searcher.graphs import graph6
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph
from searcher.theory.entries import least_entry


@dataclass(frozen=True)
class GraphReport(Shown):
    """One graph and its B. Each part is worked out when it is first read.

    Reading a part that is too large, such as `b` above 2,000 vertices, raises InputError.
    """

    graph: Graph
    h: Fraction

    @property
    def n(self) -> int:
        return self.graph.n

    @property
    def m(self) -> int:
        return self.graph.m

    @property
    def labels(self) -> tuple[Hashable, ...]:
        """The vertices, in the order of the rows of `b` and of `graph6`."""
        return self.graph.vertex_labels

    @cached_property
    def graph6(self) -> str | None:
        """None above 2,000 vertices."""
        return graph6.encode(self.graph) if self.n <= MAX_MATRIX_ORDER else None

    @cached_property
    def name(self) -> str | None:
        """A name of an isomorphic graph, such as `broom:6,5`, if it has one."""
        return recognise(self.graph)

    @cached_property
    def b(self) -> tuple[tuple[Fraction, ...], ...]:
        """The rows of B, in the order of `labels`."""
        return theory.matrix(self.graph, h=self.h).rows

    @property
    def omega(self) -> Fraction:
        """The smallest entry of B."""
        return self._least[0]

    @property
    def omega_pair(self) -> tuple[Hashable, Hashable]:
        """The labels of one pair of vertices that attains ω."""
        return self._least[1]

    @cached_property
    def _least(self) -> tuple[Fraction, tuple[Hashable, Hashable]]:
        if self.graph.is_tree or not self.graph.is_connected:  # then B is not needed
            return least_entry(self.graph, self.h)
        least, i, j = min((self.b[i][j], i, j) for j in range(self.n) for i in range(j))
        return least, (self.labels[i], self.labels[j])

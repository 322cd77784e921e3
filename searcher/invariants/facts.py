"""What the invariants of one graph share, each worked out when it is first asked for."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq, fmpz_mat

from searcher.errors import InputError
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph
from searcher.invariants import tree_inverse
from searcher.numbers import Eigenvalues, spectrum_of

_LARGE_TREE = 64  # from this order, the multipliers are much quicker than a general inverse


class Facts:
    def __init__(self, graph: Graph, h: Fraction = Fraction(1)) -> None:
        self.graph = graph
        self.step = h
        self.h = fmpq(h.numerator, h.denominator)
        self.memo: dict[object, Any] = {}
        """For what evaluators and plugins work out about this graph."""
        self._distances: dict[int, dict[int, int]] = {}

    def check_matrix_fits(self) -> None:
        if (n := self.graph.n) > MAX_MATRIX_ORDER:
            raise InputError(f"a matrix of order {n} is needed, and the limit is {MAX_MATRIX_ORDER}")

    def matrix(self, diagonal: list[int], on_edge: int, elsewhere: int = 0) -> list[list[int]]:
        self.check_matrix_fits()
        rows = [[elsewhere] * self.graph.n for _ in range(self.graph.n)]
        for vertex, entry in enumerate(diagonal):
            rows[vertex][vertex] = entry
        for i, j in self.graph.edges:
            rows[i][j] = rows[j][i] = on_edge
        return rows

    @cached_property
    def scaled_matrix(self) -> fmpz_mat:
        """q(I + hL) for h = p/q: an integer matrix."""
        p, q = int(self.h.p), int(self.h.q)
        return fmpz_mat(self.matrix([q + p * degree for degree in self.graph.degrees], -p))

    @property
    def _is_large_tree(self) -> bool:
        return self.graph.n >= _LARGE_TREE and self.graph.is_tree

    @cached_property
    def _inverse(self) -> Any:
        inverse: Any = self.scaled_matrix.inv()
        return inverse * self.h.q

    @cached_property
    def b(self) -> list[list[fmpq]]:
        if self._is_large_tree and self.graph.n <= MAX_MATRIX_ORDER:
            return tree_inverse.Multipliers(self.graph, 0, self.h).matrix()
        rows: list[list[fmpq]] = self._inverse.tolist()
        return rows

    @cached_property
    def omega(self) -> fmpq:
        if self._is_large_tree:
            return tree_inverse.least_entry(self.graph, self.h)[0]
        numerators, denominator = self._inverse.numer_denom()
        return fmpq(min(numerators.entries()), denominator)

    @cached_property
    def forests(self) -> fmpq:
        """det(I + hL)."""
        if self._is_large_tree:
            return tree_inverse.determinant(self.graph, self.h)
        return fmpq(self.scaled_matrix.det(), self.h.q**self.graph.n)

    def spectrum(self, matrix: Callable[["Facts"], list[list[Any]]]) -> Eigenvalues:
        if matrix not in self.memo:
            self.check_matrix_fits()
            self.memo[matrix] = spectrum_of(matrix(self))
        found: Eigenvalues = self.memo[matrix]
        return found

    @cached_property
    def neighbour_sets(self) -> list[set[int]]:
        return [set(around) for around in self.graph.neighbours]

    def distances_from(self, vertex: int) -> dict[int, int]:
        if vertex not in self._distances:
            self._distances[vertex] = self.graph.distances_from(vertex)
        return self._distances[vertex]

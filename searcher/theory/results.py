"""The types of results, and the way from flint's rationals to Python's."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Rational
from typing import Any, NamedTuple, cast

import numpy as np
from flint import fmpq

from searcher.errors import InputError
from searcher.graphs.graph import Graph

Vector = dict[Hashable, Fraction]


@dataclass(frozen=True)
class Matrix:
    """A square matrix. `matrix[u, v]` goes by labels, and `rows[i][j]` by their places in `labels`."""

    labels: tuple[Hashable, ...]
    rows: tuple[tuple[Fraction, ...], ...]

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return {label: place for place, label in enumerate(self.labels)}

    def __getitem__(self, pair: tuple[Hashable, Hashable]) -> Fraction:
        try:
            u, v = pair
            return self.rows[self._places[u]][self._places[v]]
        except (KeyError, TypeError, ValueError):
            raise InputError(f"{pair!r} is not a pair of this matrix's labels") from None

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """For `numpy.array`: the Fractions themselves, unless a dtype is asked for."""
        if copy is False:
            raise ValueError("a Matrix becomes an array only by a copy")
        return np.array(self.rows, dtype=object if dtype is None else dtype)

    def _sympy_(self) -> Any:
        import sympy

        return sympy.ImmutableMatrix(self.rows)


class Bounds(NamedTuple):
    lower: Fraction
    upper: Fraction


class PathLU(NamedTuple):
    """I + hL = lower · upper, so B = upper_inverse · lower_inverse."""

    lower: Matrix
    upper: Matrix
    lower_inverse: Matrix
    upper_inverse: Matrix


@Rational.register
class _LowestTerms(NamedTuple):
    """Fraction copies a Rational without looking for a common factor, which is slow on long numbers."""

    numerator: int
    denominator: int


def fraction(number: fmpq) -> Fraction:
    return Fraction(cast(Rational, _LowestTerms(int(number.p), int(number.q))))


def exact(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)


def vector(graph: Graph, numbers: Iterable[fmpq]) -> Vector:
    return dict(zip(graph.vertex_labels, map(fraction, numbers), strict=True))


def symmetric(labels: Iterable[Hashable], row_of: Callable[[int], Iterable[fmpq]]) -> Matrix:
    """A symmetric matrix, from a function that gives row i from its diagonal entry on."""
    labels = tuple(labels)
    rows: list[tuple[Fraction, ...]] = []
    for i in range(len(labels)):
        rows.append((*(row[i] for row in rows), *map(fraction, row_of(i))))
    return Matrix(labels, tuple(rows))

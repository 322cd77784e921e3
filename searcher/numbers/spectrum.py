"""The exact eigenvalues of a symmetric matrix that is rational, or similar to a rational one."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_poly

from searcher.numbers.arithmetic import sqrt
from searcher.numbers.roots import Interval, root_bound, roots_above
from searcher.numbers.surds import multiply
from searcher.numbers.terms import Irrational, Number, Root, Undefined, ball

_GRID = 2**30
_MOST_REMEMBERED = 1024

_remembered: dict[int, tuple[fmpz_poly, Number]] = {}
"""Eigenvalues found before, each with its irreducible polynomial, by a point of the grid within one step of it.

Graphs that tie share an eigenvalue, and dividing by its polynomial is quicker than factoring theirs.
"""


def check_rank(rank: int, order: int) -> None:
    if not 1 <= rank <= order:
        raise Undefined("an eigenvalue's rank outside 1..n" + " (ranks start at 1)" * (rank == 0))


def root_of(factor: fmpz_poly, rank: int, interval: Interval | None = None) -> Number:
    """The rank-th largest root of an irreducible polynomial whose roots are all real."""
    if factor.degree() == 1:
        return fmpq(-factor[0], factor[1])
    if factor.degree() == 2:
        middle = fmpq(-factor[1], 2 * factor[2])
        return middle + multiply(3 - 2 * rank, sqrt(middle**2 - fmpq(factor[0], factor[2])))
    return Irrational.of(Root(factor, rank, interval))


def _guesses(matrix: Sequence[Sequence[Number]]) -> Any:
    try:
        floats = np.array(matrix, dtype=np.float64)
    except (TypeError, OverflowError):
        floats = np.array([[float(ball(entry).mid()) for entry in row] for row in matrix])
    return np.linalg.eigvalsh(np.fmax(np.fmin(floats, 1e100), -1e100))[::-1].tolist()


class Spectrum:
    """Floats only suggest where to look. Counting roots exactly decides."""

    def __init__(self, matrix: Sequence[Sequence[Number]], similar: Sequence[Sequence[Number]] = ()) -> None:
        """`similar` is a rational matrix with the same eigenvalues, if `matrix` is not rational itself."""
        rational: Any = similar or matrix
        self._matrix, self._polynomial = matrix, fmpq_mat(rational).charpoly()
        self._found: dict[int, Number] = {}

    @cached_property
    def _factors(self) -> list[tuple[fmpz_poly, int]]:
        return self._polynomial.numer().factor()[1]

    @cached_property
    def _guesses(self) -> Any:
        return _guesses(self._matrix)

    def coefficients(self) -> list[Number]:
        return list(self._polynomial.coeffs()[-2::-1])

    def largest(self, rank: int) -> Number:
        """The rank-th largest eigenvalue, from 1."""
        check_rank(rank, len(self._matrix))
        if rank not in self._found:
            self._found[rank] = self._find(rank)
        return self._found[rank]

    def _counts(self, point: fmpq) -> list[int]:
        return [roots_above(factor, point) for factor, _ in self._factors]

    def _total(self, counts: list[int]) -> int:
        return sum(count * times for count, (_, times) in zip(counts, self._factors, strict=True))

    def _find(self, rank: int) -> Number:
        guess = round(self._guesses[rank - 1] * _GRID)
        cell = fmpq(guess - 1, _GRID), fmpq(guess + 1, _GRID)
        if (known := _remembered.get(guess)) and self._is_root_of(known[0], rank, cell):
            return known[1]
        factor, place, (low, high) = self._isolate(rank, cell)
        root = root_of(factor, place, (low, high))
        if cell[0] <= low and high <= cell[1]:
            if len(_remembered) >= _MOST_REMEMBERED:
                _remembered.clear()
            _remembered[guess] = factor, root
        return root

    def _is_root_of(self, factor: fmpz_poly, rank: int, cell: Interval) -> bool:
        """Given a root of `factor` in the cell: whether it has that rank, as the only eigenvalue there."""
        whole, times = self._polynomial.numer(), 0
        rest, remainder = divmod(whole, factor)
        while not remainder:
            (rest, remainder), times = divmod(rest, factor), times + 1
        if not times:
            return False
        above_low, above_high = (roots_above(whole, end) for end in cell)
        return above_low - above_high == times and above_high < rank <= above_low

    def _isolate(self, rank: int, cell: Interval) -> tuple[fmpz_poly, int, Interval]:
        """The eigenvalue's factor, its rank there, and an interval around it alone. The cell is tried first."""
        low, high = cell
        above_low, above_high = self._counts(low), self._counts(high)
        if not self._total(above_high) < rank <= self._total(above_low):
            high = max(root_bound(factor) for factor, _ in self._factors)
            low = -high
            above_low, above_high = self._counts(low), self._counts(high)
        while sum(above_low) - sum(above_high) > 1:
            middle = (low + high) / 2
            above = self._counts(middle)
            if self._total(above) >= rank:
                low, above_low = middle, above
            else:
                high, above_high = middle, above
        which = next(k for k, count in enumerate(above_low) if count != above_high[k])
        return self._factors[which][0], above_low[which], (low, high)

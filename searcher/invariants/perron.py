"""The exact Perron vector of a connected graph."""

from flint import fmpq_poly, fmpz_mat

from searcher import numbers
from searcher.numbers import Number


class PerronVector:
    """It is adj(λI − A)·1, scaled. Each entry of that is a polynomial in the largest eigenvalue λ.

    They are reduced by λ's minimal polynomial, so equal entries are the same expression.
    """

    def __init__(self, rows: list[list[int]], largest: Number) -> None:
        matrix, n, minimal = fmpz_mat(rows), len(rows), numbers.minimal_polynomial(largest)
        ones = fmpz_mat([[1]] * n)
        columns = [ones]
        for coefficient in reversed(matrix.charpoly().coeffs()[1:-1]):
            columns.append(matrix * columns[-1] + ones * coefficient)
        entries = [fmpq_poly([column[i, 0] for column in reversed(columns)]) % minimal for i in range(n)]
        self._entries, self._largest = entries, largest
        self._length = numbers.sqrt(
            self._value(sum((entry * entry for entry in entries), fmpq_poly()) % minimal)
        )

    def entry(self, vertex: int) -> Number:
        return numbers.divide(self._value(self._entries[vertex]), self._length)

    def _value(self, polynomial: fmpq_poly) -> Number:
        total: Number = 0
        for exponent, coefficient in enumerate(polynomial.coeffs()):
            total += numbers.multiply(coefficient, numbers.power(self._largest, exponent))
        return total

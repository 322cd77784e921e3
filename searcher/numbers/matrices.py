"""The spectrum of a symmetric matrix of any exact numbers."""

from itertools import accumulate, chain, repeat
from typing import Protocol, cast

from flint import arb, fmpq

from searcher.numbers.arithmetic import divide, simplify
from searcher.numbers.order import compare, sign
from searcher.numbers.spectrum import Spectrum, check_rank
from searcher.numbers.surds import multiply
from searcher.numbers.terms import Eigenvalue, Irrational, Number, Undefined

Rows = list[list[Number]]


class Eigenvalues(Protocol):
    def largest(self, rank: int) -> Number:
        """The rank-th largest eigenvalue, from 1."""

    def coefficients(self) -> list[Number]:
        """Those of the characteristic polynomial, from the one after the leading 1 down."""


def spectrum_of(rows: Rows) -> Eigenvalues:
    """Exact if the matrix, or a multiple of it, is similar to a rational one by a diagonal. Else enclosed."""
    pairs = (
        pair
        for row, column in zip(rows, zip(*rows, strict=True), strict=True)
        if tuple(row) != column
        for pair in zip(row, column, strict=True)
    )
    if any(compare(entry, mirrored) for entry, mirrored in pairs):
        raise Undefined("the eigenvalues of a matrix that is not symmetric")
    if Irrational not in set(map(type, chain.from_iterable(rows))):
        return Spectrum(rows)
    rows = [[simplify(entry) for entry in row] for row in rows]
    if similar := _rational_and_similar(rows):
        return Spectrum(rows, similar)
    unit = next(entry for row in rows for entry in row if isinstance(entry, Irrational))
    if all(_is_multiple(entry, unit) for row in rows for entry in row) and sign(unit):
        unit = unit if sign(unit) > 0 else cast(Irrational, -unit)
        return _Multiple(unit, Spectrum([[_ratio(entry, unit) for entry in row] for row in rows]))
    return _Enclosed(rows)


def _rational_and_similar(rows: Rows) -> Rows | None:
    """S M S^-1, where the diagonal S makes the entries along a spanning forest rational."""
    scales: dict[int, Number] = {}
    for root in range(len(rows)):
        reached = [] if root in scales else [root]
        scales.setdefault(root, 1)
        for i in reached:
            for j, entry in enumerate(rows[i]):
                if j not in scales and (isinstance(entry, Irrational) or entry):
                    scales[j] = _surd_part(multiply(scales[i], entry))
                    reached.append(j)
    similar = []
    for i, row in enumerate(rows):
        similar.append(
            [simplify(divide(multiply(scales[i], x), scales[j])) if x else 0 for j, x in enumerate(row)]
        )
        if any(isinstance(entry, Irrational) for entry in similar[-1]):
            return None
    return similar


def _surd_part(number: Number) -> Number:
    """sqrt(r) for a rational multiple of it, else 1."""
    if isinstance(number, Irrational) and not number.constant and len(number.terms) == 1:
        (atom,) = number.terms
        if atom.operation == "sqrt" and not isinstance(atom.operands[0], Irrational):
            return Irrational.of(atom)
    return 1


def _ratio(entry: Number, unit: Number) -> fmpq:
    """entry/unit, if that is rational by its text."""
    assert isinstance(unit, Irrational)
    atom, coefficient = next(iter(unit.terms.items()))
    return entry.terms.get(atom, fmpq(0)) / coefficient if isinstance(entry, Irrational) else fmpq(0)


def _is_multiple(entry: Number, unit: Irrational) -> bool:
    rest = entry - unit.scaled(_ratio(entry, unit))
    return not isinstance(rest, Irrational) and rest == 0


class _Multiple:
    """A positive number times a rational matrix."""

    def __init__(self, factor: Number, spectrum: Spectrum) -> None:
        self._factor, self._spectrum = factor, spectrum

    def largest(self, rank: int) -> Number:
        return multiply(self._factor, self._spectrum.largest(rank))

    def coefficients(self) -> list[Number]:
        powers = accumulate(repeat(self._factor), multiply)
        return list(map(multiply, self._spectrum.coefficients(), powers))


class _Enclosed:
    """Eigenvalues known by their enclosures."""

    def __init__(self, rows: Rows) -> None:
        self._rows, self._order = rows, len(rows)
        self._entries = tuple(entry for i, row in enumerate(rows) for entry in row[: i + 1])
        self._balls: dict[int, list[arb]] = {}

    def largest(self, rank: int) -> Number:
        check_rank(rank, self._order)
        return Irrational.of(Eigenvalue(self._entries, rank, self._balls))

    def coefficients(self) -> list[Number]:
        """By the recurrence of Faddeev and LeVerrier."""
        found: list[Number] = []
        product = [list(row) for row in self._rows]
        for k in range(1, self._order + 1):
            found.append(simplify(divide(sum(row[i] for i, row in enumerate(product)), -k)))
            for i, row in enumerate(product):
                row[i] += found[-1]
            # The product is symmetric, so its rows are its columns.
            product = [[sum(map(multiply, row, column)) for column in product] for row in self._rows]
        return found

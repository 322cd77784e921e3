"""Exact linear algebra on a sequence: the quotient, or the recurrence, that its last terms obey."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import takewhile

from flint import fmpq, fmpq_mat, fmpq_poly, nmod_mat

from searcher.guessing.sequences import Atom, Root

Data = Mapping[int, Fraction]
"""Values by order, rising."""

Sum = dict[Atom, Fraction]

PRIME = 2**61 - 1
_LONGEST_RECURRENCE = 20
_LONGEST_NUMBER = 2_000  # bits


@dataclass(frozen=True)
class Quotient:
    above: Sum
    below: Sum

    def at(self, n: int) -> Fraction | None:
        above, below = (
            sum((factor * atom.at(n) for atom, factor in side.items() if factor), Fraction(0))
            for side in (self.above, self.below)
        )
        return above / below if below else None

    def determined_by(self, data: Data) -> list[int]:
        """The first orders of the data, as many as leave no other quotient of these atoms."""
        rows = _residue_rows(data, list(data), list(self.above), list(self.below))
        wanted = len(self.above) + len(self.below) - 1
        enough = (k for k in range(wanted, len(rows)) if nmod_mat(rows[:k], PRIME).rank() >= wanted)
        return list(data)[: next(enough, len(rows))]


@dataclass(frozen=True)
class Recurrence:
    """Σ coefficients[i]·a(k + i) = 0, where the last coefficient is 1."""

    coefficients: tuple[Fraction, ...]
    holds_from: int
    """The least order from which the terms obey it."""

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def roots(self) -> dict[Root, int] | None:
        """With multiplicities. None unless all are rational or real quadratic."""
        found = {}
        for factor, multiplicity in fmpq_poly([_fmpq(c) for c in self.coefficients]).factor()[1]:
            match [as_fraction(c / factor[factor.degree()]) for c in factor.coeffs()]:
                case [constant, _] if constant:
                    found[Root(-constant)] = multiplicity
                case [product, middle, _] if middle**2 > 4 * product:
                    found[Root(-middle, product)] = multiplicity
                case _:
                    return None
        return found


def as_fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _fmpq(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)


def residue(number: Fraction) -> int:
    """A denominator that the prime divides gives 0, which at worst loses a form."""
    return number.numerator * pow(number.denominator % PRIME or 1, -1, PRIME) % PRIME


@lru_cache(maxsize=1 << 10)
def _residues(atom: Atom, orders: tuple[int, ...]) -> list[int]:
    return [residue(atom.at(n)) for n in orders]


def _residue_rows(
    data: Data, orders: list[int], above: Sequence[Atom], below: Sequence[Atom]
) -> list[list[int]]:
    every, count = tuple(data), len(orders)
    values = [residue(data[n]) for n in orders]
    columns = [_residues(atom, every)[-count:] for atom in above]
    columns += [
        [x * v for x, v in zip(_residues(atom, every)[-count:], values, strict=True)] for atom in below
    ]
    return [list(row) for row in zip(*columns, strict=True)]


def relation(rows: Iterable[Iterable[Fraction]]) -> list[Fraction] | None:
    """The vector that the rows annihilate, if there is just one up to scale. Its last entry that is not 0 is 1."""
    reduced, rank = fmpq_mat([[_fmpq(entry) for entry in row] for row in rows]).rref()
    if rank != reduced.ncols() - 1:
        return None
    free = next((column for column in range(rank) if not reduced[column, column]), rank)
    found = [-as_fraction(reduced[row, free]) for row in range(free)]
    return [*found, Fraction(1), *[Fraction(0)] * (rank - free)] if is_printable(*found) else None


def is_printable(*numbers: Fraction) -> bool:
    """Whether a formula could spell them out, over their common denominator."""
    scale = math.lcm(*(number.denominator for number in numbers))
    return all(int(number * scale).bit_length() <= _LONGEST_NUMBER for number in (Fraction(1), *numbers))


def solve(data: Data, above: Sequence[Atom], below: Sequence[Atom]) -> Quotient | None:
    """The quotient of these atoms that gives the last values, one more of them than it takes to fix it.

    The rank modulo a prime turns most shapes away cheaply. Only exact arithmetic accepts one.
    """
    unknowns = len(above) + len(below)
    orders = list(data)[-unknowns:]
    if (
        len(orders) < unknowns
        or nmod_mat(_residue_rows(data, orders, above, below), PRIME).rank() == unknowns
    ):
        return None
    found = relation([*(a.at(n) for a in above), *(-data[n] * a.at(n) for a in below)] for n in orders)
    if found is None:
        return None
    return Quotient(dict(zip(above, found, strict=False)), dict(zip(below, found[len(above) :], strict=True)))


def recurrence(data: Data, step: int) -> Recurrence | None:
    """The shortest linear recurrence that the last terms obey, at least one more of them than fix it."""
    last = max(data)
    orders = list(takewhile(data.__contains__, range(last, 0, -step)))[::-1]
    terms = [data[n] for n in orders]
    residues = [residue(term) for term in terms]
    for order in range(1, min(_LONGEST_RECURRENCE, (len(terms) - 1) // 2) + 1):
        starts = range(len(terms) - 2 * order - 1, len(terms) - order)
        if nmod_mat([residues[k : k + order + 1] for k in starts], PRIME).rank() > order:
            continue
        found = relation(terms[k : k + order + 1] for k in starts)
        if found and found[0] and found[-1]:
            fails = [
                k
                for k in range(starts[0])
                if sum(c * term for c, term in zip(found, terms[k:], strict=False))
            ]
            return Recurrence(tuple(found), orders[fails[-1] + 1 if fails else 0])
    return None

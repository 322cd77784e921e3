"""Eigenvalues as symbols, and polynomials that vanish wherever an expression in roots does."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cmp_to_key
from math import prod

from flint import fmpq_poly

from searcher import numbers
from searcher.certificates.proofs.families.forms import Symbol
from searcher.certificates.proofs.families.values import ONE, ZERO, Derived, Images, Known, Radical, Value
from searcher.certificates.proofs.goal import Unsupported
from searcher.numbers import Number
from searcher.numbers.spectrum import root_of

Z = Symbol("#z")
"""The variable of characteristic polynomials."""

_W = Symbol("#w")
_MOST_DEGREE = 1600


class Root(Derived):
    """The `rank`-th largest root of a monic polynomial, given from its constant term up.

    All of its roots are real at each real point where the `conditions` are at least 0.
    """

    def __init__(self, coefficients: Sequence[Value], rank: int, conditions: Sequence[Value]) -> None:
        super().__init__(f"root {rank} of {len(coefficients)}", *coefficients, *conditions)
        self.coefficients, self.rank, self.conditions = tuple(coefficients), rank, tuple(conditions)

    def polynomial(self, variable: Value) -> Value:
        total = ZERO
        for coefficient in reversed(self.coefficients):
            total = total * variable + coefficient
        return total

    def at(self, images: Images) -> Value:
        coefficients = [each.at(images) for each in self.coefficients]
        return Value.of(Root(coefficients, self.rank, [each.at(images) for each in self.conditions]))

    def number(self, point: Mapping[Symbol, Number]) -> Number:
        rationals = [ratio for each in self.coefficients if (ratio := each.rational) is not None]
        if len(rationals) < len(self.coefficients):
            raise Unsupported("an eigenvalue of a matrix with irrational entries")
        roots = [
            root_of(factor, rank + 1)
            for factor, times in fmpq_poly(rationals).numer().factor()[1]
            for rank in range(factor.degree())
            for _ in range(times)
        ]
        return sorted(roots, key=cmp_to_key(numbers.compare))[-self.rank]


def divided(polynomial: Value, symbol: Symbol, modulus: Sequence[Value]) -> Value:
    """The remainder of a polynomial in `symbol`, by the monic one with these coefficients."""
    rest = polynomial.coefficients(symbol)
    while len(rest) >= len(modulus):
        lead = rest.pop()
        for k, coefficient in enumerate(modulus[:-1], len(rest) + 1 - len(modulus)):
            rest[k] -= lead * coefficient
    return sum((coefficient * Value.of(symbol) ** k for k, coefficient in enumerate(rest)), ZERO)


def _relations(value: Value) -> list[tuple[Symbol, list[Value]]]:
    """A monic polynomial for each algebraic symbol, in the symbols before it.

    A second root of one polynomial is a root of its quotient by the first.
    """
    found: list[tuple[Symbol, list[Value]]] = []
    left: dict[tuple[object, ...], list[Value]] = {}
    for symbol in sorted(value.inputs, key=lambda symbol: symbol.place, reverse=True):
        if isinstance(symbol, Radical):
            found.append((symbol, [-symbol.radicand, *[ZERO] * (symbol.index - 1), ONE]))
        elif isinstance(symbol, Known):
            with suppress(numbers.Undecided):  # pi stays as it is
                found.append((symbol, list(map(Value.of, numbers.minimal_polynomial(symbol.value).coeffs()))))
        elif isinstance(symbol, Root):
            family = (symbol.coefficients, symbol.conditions)
            found.append((symbol, whole := left.get(family, list(symbol.coefficients))))
            left[family] = [ONE]
            for coefficient in reversed(whole[1:-1]):
                left[family].insert(0, coefficient + left[family][0] * symbol)
    return found


def eliminated(polynomial: Value) -> Value:
    """A polynomial without algebraic symbols, which is 0 wherever this one is."""
    for symbol, modulus in reversed(_relations(polynomial)):
        if symbol in polynomial.symbols:
            polynomial = divided(polynomial, symbol, modulus)
        if symbol in polynomial.symbols:
            if polynomial.top.total_degree() * len(modulus) > _MOST_DEGREE or polynomial.length > 4000:
                raise Unsupported("an expression in too many eigenvalues and radicals")
            # A stand-in, since a value reduces the powers of a radical.
            relation = sum((each * Value.of(_W) ** k for k, each in enumerate(modulus)), ZERO)
            polynomial = polynomial.replaced({symbol: Value.of(_W)}).resultant(relation, _W)
            if polynomial:
                polynomial = prod((factor for factor, _ in polynomial.factors()[1]), start=ONE)
    return polynomial


def watershed(polynomial: Value) -> Value:
    """A polynomial without algebraic symbols. On a connected set where it is nowhere 0, this one keeps its sign.

    It is the norm. If that is 0 throughout, it is the last coefficient of a monic polynomial that has the value as a
    root. Then the other roots stay away from 0, so a continuous value is 0 everywhere or nowhere.
    """
    return eliminated(polynomial) or next(filter(None, eliminated(polynomial - Z).coefficients(Z)))

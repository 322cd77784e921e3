"""Multiplying a reduced number out, for identities in several roots at once and for ratios of logarithms.

The roots and the other atoms become variables. Taking remainders by relations that they satisfy keeps the value.
"""

from collections.abc import Hashable, Iterator
from math import comb, prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from searcher.numbers.conjugates import Conjugates
from searcher.numbers.coprime import coprime_basis, powers_in
from searcher.numbers.forms import Form
from searcher.numbers.reducing import Reduction
from searcher.numbers.terms import Atom, Irrational

Polynomial = Any
Ratio = tuple[Polynomial, Polynomial]

_MAX_TERMS = 300_000
_MAX_EXPONENT = 64


class _TooLarge(Exception):
    pass


def as_rational(reduction: Reduction) -> fmpq | None:
    """The number, if multiplying it out shows it to be rational."""
    if not any(atom.operation in ("product", "power") for atom in _atoms(reduction.form)):
        return None
    try:
        expansion = _Expansion(reduction)
        top, bottom = map(expansion.remainder, expansion.of_form(reduction.form))
    except _TooLarge:
        return None
    ratio: fmpq = top.leading_coefficient() / bottom.leading_coefficient() if top else fmpq(0)
    return ratio if top == bottom * ratio else None


def _atoms(form: Form) -> list[Atom]:
    return list(form.rest.terms) if isinstance(form.rest, Irrational) else []


def _radicand(atom: Atom) -> Any:
    """The integer under a square root, or None."""
    return (
        fmpq(atom.operands[0]).p
        if atom.operation == "sqrt" and not isinstance(atom.operands[0], Irrational)
        else None
    )


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) * len(right) > 10 * _MAX_TERMS:
        raise _TooLarge
    return left * right


class _Expansion:
    def __init__(self, reduction: Reduction) -> None:
        self._operands = reduction.operands
        self._atoms: dict[Atom, None] = {}
        """Inner ones come first."""
        self._conjugates: dict[Conjugates, list[int]] = {}
        self._collect(reduction.form)
        self._basis = coprime_basis(filter(None, map(_radicand, self._atoms)))
        roots = [(each, rank) for each, ranks in self._conjugates.items() for rank in ranks]
        # In lexicographic order each relation leads with its own variable, so one pass of remainders is enough.
        names: list[Hashable] = [*reversed(self._atoms), *self._basis, *reversed(roots)]
        self._ring = fmpq_mpoly_ctx.get(("v", len(names)), "lex")
        self._variables = dict(zip(names, self._ring.gens(), strict=True))
        self._one = self._ring.constant(1)
        self._ratios: dict[Atom, Ratio] = {}

    def _collect(self, form: Form) -> None:
        for conjugates, rank in form.polynomials:
            if rank not in self._conjugates.setdefault(conjugates, []):
                self._conjugates[conjugates].append(rank)
        for atom in _atoms(form):
            if atom not in self._atoms:
                for operand in self._operands.get(atom, ()):
                    self._collect(operand)
                self._atoms[atom] = None

    def of_form(self, form: Form) -> Ratio:
        rest = form.rest
        top = self._one * (rest.constant if isinstance(rest, Irrational) else rest)
        for place, polynomial in form.polynomials.items():
            top += sum(each * self._variables[place] ** k for k, each in enumerate(polynomial.coeffs()))
        bottom = self._one
        for atom, coefficient in rest.terms.items() if isinstance(rest, Irrational) else ():
            if atom not in self._ratios:
                self._ratios[atom] = self._of_atom(atom)
            above, below = self._ratios[atom]
            common = bottom.gcd(below)
            top = _times(top, below / common) + _times(above, bottom / common) * coefficient
            bottom = _times(bottom, below / common)
        return top, bottom

    def _of_atom(self, atom: Atom) -> Ratio:
        if radicand := _radicand(atom):
            powers = powers_in(radicand, self._basis)
            return prod(
                (self._variables[factor] ** times for factor, times in powers), start=self._one
            ), self._one
        if atom.operation not in ("product", "power") or atom.degree > _MAX_EXPONENT:
            return self._variables[atom], self._one
        factors = [self.of_form(operand) for operand in self._operands[atom]]
        top = bottom = self._one
        for above, below in factors * max(1, abs(atom.degree)):
            top, bottom = _times(top, above), _times(bottom, below)
        return (bottom, top) if atom.degree < 0 else (top, bottom)

    def remainder(self, polynomial: Polynomial) -> Polynomial:
        for atom in reversed(self._atoms):
            if atom.operation in ("sqrt", "radical") and atom in self._operands:
                top, bottom = self.of_form(self._operands[atom][0])
                if bottom.is_constant():
                    polynomial %= self._variables[atom] ** (atom.degree or 2) * bottom - top
        for factor in self._basis:
            root = self._variables[factor]
            polynomial %= root - factor.isqrt() if factor.is_square() else root**2 - factor
        for conjugates in self._conjugates:
            for relation in self._relations(conjugates, polynomial):
                polynomial %= relation
        return polynomial

    def _relations(self, conjugates: Conjugates, polynomial: Polynomial) -> Iterator[Polynomial]:
        """Those that may bear on the polynomial. The k-th is the divided difference of f at k of its roots."""
        step, count = 1 + conjugates.paired, conjugates.count
        roots = [self._variables[conjugates, rank] ** step for rank in self._conjugates[conjugates]]
        degree = int(polynomial.total_degree()) // step
        if len(roots) + degree <= count:
            return
        if (
            min(comb(len(roots) + degree, degree), prod(range(count - len(roots) + 1, count + 1)))
            > _MAX_TERMS
        ):
            raise _TooLarge
        coefficients = conjugates.modulus.coeffs()[::step]
        complete = [self._one] + [self._one * 0] * min(degree, count)  # the complete symmetric polynomials
        relations = []
        for k, root in enumerate(roots):
            for power in range(1, min(degree, count - k) + 1):
                complete[power] = complete[power] + root * complete[power - 1]
            if count - k <= degree:
                relations.append(sum(each * complete[j] for j, each in enumerate(coefficients[k:])))
        yield from reversed(relations)

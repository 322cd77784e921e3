"""The shortest of several ways to write an expression. It may gain values where it had none, and loses none."""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import fmpz_mpoly_ctx

from searcher.proposing.expressions import ONE, Expression, parts_of

Polynomial = Any
Signed = tuple[bool, Expression]
"""Whether it is subtracted, and a term."""

_LARGEST_POWER = 8


def simplified(expression: Expression) -> Expression:
    if not isinstance(expression, tuple):
        return expression
    tidy = (expression[0], *map(simplified, expression[1:]))
    if not _is_rational(tidy):
        return tidy
    return min([*_Field(tidy).forms(), *_plain(tidy)], key=length)


def length(expression: Expression) -> float:
    """Roughly the symbols that it takes."""
    if isinstance(expression, tuple):
        function, *operands = expression
        inner = [operand[0] for operand in operands if isinstance(operand, tuple)]
        inner += [part[0] for part in parts_of(operands[-1]) if isinstance(part, tuple) and function == "/"]
        awkward = 2.5 * (function in ("*", "/") and "/" in inner)
        awkward += 0.1 * (function == "-" and isinstance(operands[0], Fraction))
        return (0.6 if function == "*" else 1) + awkward + sum(map(length, operands))
    return 1.2 if isinstance(expression, int) else 1 + 2 * (expression.denominator > 1) + 2 * (expression < 0)


def _is_rational(part: Expression) -> bool:
    """Whether its outermost operation is one of a field."""
    if not isinstance(part, tuple):
        return isinstance(part, Fraction)
    if part[0] == "**":
        return isinstance(part[2], Fraction) and part[2] in range(_LARGEST_POWER + 1)
    return part[0] in ("+", "-", "*", "/", "neg")


def _terms(part: Expression, is_subtracted: bool = False) -> Iterator[Signed]:
    if isinstance(part, tuple) and part[0] in ("+", "-", "neg"):
        for place, operand in enumerate(part[1:], 2 - len(part)):
            yield from _terms(operand, is_subtracted ^ (place == 0 and part[0] != "+"))
    elif isinstance(part, Fraction):
        yield is_subtracted ^ (part < 0), abs(part)
    else:
        yield is_subtracted, part


def _sum(terms: list[Signed]) -> Expression:
    """What is added comes first."""
    if not terms:
        return Fraction(0)
    terms = sorted(terms, key=lambda term: isinstance(term[1], Fraction))
    is_negative, first = terms.pop(next((k for k, term in enumerate(terms) if not term[0]), 0))
    total: Expression = ("neg", first) if is_negative else first
    for is_subtracted, term in terms:
        total = ("-" if is_subtracted else "+", total, term)
    return total


def _plain(expression: Expression) -> Iterator[Expression]:
    """As it stands, with its constant terms added up."""
    terms = list(_terms(expression))
    constant = sum((-term if minus else term for minus, term in terms if isinstance(term, Fraction)), 0 * ONE)
    others = [term for term in terms if not isinstance(term[1], Fraction)]
    yield _sum([_signed(*term) for term in others] + list(_terms(constant)) * bool(constant))


def _signed(is_subtracted: bool, term: Expression) -> Signed:
    """With the sign of its first factor taken out."""
    if isinstance(term, tuple) and term[0] in ("*", "/"):
        is_subtracted, first = _signed(is_subtracted, term[1])
        return is_subtracted, (term[0], first, term[2])
    if isinstance(term, tuple) and term[0] == "neg":
        return not is_subtracted, term[1]
    return (is_subtracted ^ (term < 0), abs(term)) if isinstance(term, Fraction) else (is_subtracted, term)


def _product(factors: list[Expression]) -> Expression:
    factors = [factor for factor in factors if not (isinstance(factor, Fraction) and factor == 1)]
    return reduce(lambda left, right: ("*", left, right), factors) if factors else ONE


def _power(base: Expression, exponent: int) -> Expression:
    return base if exponent == 1 else ("**", base, Fraction(int(exponent)))


def _ratio(top: Expression, bottom: Expression) -> Expression:
    return top if isinstance(bottom, Fraction) and bottom == 1 else ("/", top, bottom)


class _Field:
    """An expression as a ratio of polynomials in its columns, roots and the like."""

    def __init__(self, expression: Expression) -> None:
        # By their text, since column 2 equals the constant 2.
        atoms = {repr(part): part for part in parts_of(expression) if not _is_rational(part)}
        keys = sorted(atoms, key=lambda key: (isinstance(atoms[key], tuple), key))
        self._atoms = [atoms[key] for key in keys]
        self._ring = fmpz_mpoly_ctx.get(("x", max(len(keys), 1)), "deglex")
        self._letters = dict(zip(keys, self._ring.gens(), strict=False))
        self._top, self._bottom = self._read(expression)

    def _read(self, part: Expression) -> tuple[Polynomial, Polynomial]:
        constant = self._ring.constant
        if isinstance(part, Fraction):
            return constant(part.numerator), constant(part.denominator)
        if isinstance(part, int) or not _is_rational(part):
            return self._letters[repr(part)], constant(1)
        (p, q), (r, s) = self._read(part[1]), self._read(part[-1])
        match part[0]:
            case "neg":
                return -p, q
            case "**":
                return p ** int(part[2]), q ** int(part[2])
            case "*":
                return p * r, q * s
            case "/":
                return p * s, q * r
        return (p * s + r * q if part[0] == "+" else p * s - r * q), q * s

    def forms(self) -> Iterator[Expression]:
        if self._bottom.is_zero():
            return
        common = self._top.gcd(self._bottom)
        top, bottom = self._top / common, self._bottom / common
        yield self._fraction(top, bottom)
        whole, rest = divmod(top, bottom)
        if not (whole.is_zero() or rest.is_zero()):
            for is_subtracted in (False, True):
                part = self._fraction(-rest if is_subtracted else rest, bottom)
                yield _sum([*_terms(self._expanded(whole)), *_terms(part, is_subtracted)])

    def _fraction(self, top: Polynomial, bottom: Polynomial) -> Expression:
        sign = 1 if bottom.leading_coefficient() > 0 else -1
        return min((_ratio(self._best(top * s), self._best(bottom * s)) for s in (sign, -sign)), key=length)

    def _best(self, polynomial: Polynomial) -> Expression:
        if polynomial.is_zero():
            return Fraction(0)
        content, factors = polynomial.factor()
        factors = sorted(factors, key=lambda factor: (len(factor[0]), str(factor[0])))
        turned = [k for k, (factor, times) in enumerate(factors) if times % 2 and min(factor.coeffs()) < 0]
        if content < 0 and turned:
            content, factors[turned[0]] = -content, (-factors[turned[0]][0], factors[turned[0]][1])
        powers = [_power(self._expanded(factor), times) for factor, times in factors]
        factored = _sum([(content < 0, _product([Fraction(abs(int(content))), *powers]))])
        return min(factored, self._expanded(polynomial), key=length)

    def _expanded(self, polynomial: Polynomial) -> Expression:
        terms = []
        for exponents, coefficient in polynomial.terms():
            powers = [_power(atom, k) for atom, k in zip(self._atoms, exponents, strict=False) if k]
            terms.append((coefficient < 0, _product([Fraction(abs(int(coefficient))), *powers])))
        return _sum(terms)

"""The limit of a value as the one letter of a family grows."""

from itertools import pairwise
from math import prod

from flint import ctx, fmpq

from searcher.certificates.proofs.families.forms import Form, Whole
from searcher.certificates.proofs.families.functions import Arithmetic, Stuck, Tower
from searcher.certificates.proofs.families.intervals import Algebraic, roots_of
from searcher.certificates.proofs.families.regions import Region, cover
from searcher.certificates.proofs.families.roots import Root, Z, eliminated
from searcher.certificates.proofs.families.sequences import in_one_symbol, varying
from searcher.certificates.proofs.families.signs import Judge
from searcher.certificates.proofs.families.spelling import Speller
from searcher.certificates.proofs.families.values import ONE, Power, Radical, Real, Value

_INFINITE = {1: "inf", -1: "-inf", 0: "0"}


def limits_of(value: Value, region: Region, letter: Whole, judge: Judge) -> set[str | None]:
    """One for each residue class of the letter in an unbounded region. None is one that was not found."""
    found: set[str | None] = set()
    for cone in (
        cover(region.bearing_on([letter, *value.wholes]), frozenset([letter, *value.wholes]), 128) or ()
    ):
        free = {symbol for form in cone.images.values() for symbol in form.terms}
        if any(cone.ranges.get(symbol, (0, None))[1] is None for symbol in free):
            try:
                [symbol] = free
                far = Region().where(Form.of(symbol) - cone.ranges.get(symbol, (0,))[0])
                found.add(_limit(value.at(cone.images), symbol, Arithmetic(judge, far)))
            except (Stuck, ValueError):
                found.add(None)
    return found or {None}


def _limit(value: Value, symbol: Whole, at: Arithmetic) -> str | None:
    if any(isinstance(each, Tower) for each in value.inputs):
        return None
    if not value:
        return "0"
    if any(isinstance(each, Radical | Root) and each.wholes for each in varying(value)):
        return _algebraic_limit(value, symbol, at)
    (top_growth, top), (bottom_growth, bottom) = (
        _leading(part, symbol, at) for part in (value, value.denominator)
    )
    if (order := _compare(top_growth, bottom_growth, at)) < 0:
        return "0"
    return _INFINITE[_sign(top / bottom, at)] if order else Speller(Region()).value(top / bottom).text


def _sign(value: Value, at: Arithmetic) -> int:
    if len(signs := at.signs(value)) > 1:
        raise Stuck("a sign that depends on h")
    return min(signs)


Growth = tuple[Value, int]
"""A base and a degree."""


def _compare(first: Growth, second: Growth, at: Arithmetic) -> int:
    return _sign(first[0] - second[0], at) or (first[1] > second[1]) - (first[1] < second[1])


def _leading(polynomial: Value, symbol: Whole, at: Arithmetic) -> tuple[Growth, Value]:
    """Of the numerator: the fastest growth among its terms, and the coefficient of that."""
    powers = [each for each in polynomial.symbols if isinstance(each, Power)]
    terms: dict[Growth, Value] = {}
    for (degree, *exponents), coefficient in polynomial.collected([symbol, *powers]).items():
        growth = prod((power.base**k for power, k in zip(powers, exponents, strict=True)), start=ONE), degree
        terms[growth] = coefficient + terms.get(growth, 0)
    best, *others = [growth for growth, each in terms.items() if Z in each.symbols or _sign(each, at)]
    for growth in others:
        best = growth if _compare(growth, best, at) > 0 else best
    return best, terms[best]


def _algebraic_limit(value: Value, symbol: Whole, at: Arithmetic) -> str | None:
    """A finite limit is a root of the leading coefficient of a polynomial that the value is a root of."""
    if any(isinstance(each, Real) for each in value.inputs):
        return None
    equation = eliminated(value.numerator - value.denominator * Z)
    if not equation or (leading := eliminated(_leading(equation, symbol, at)[1])).symbols not in ((), (Z,)):
        return None
    roots: list[Algebraic] = sorted(roots_of(in_one_symbol(leading)))
    with ctx.workprec(64):
        ends = [roots[k].ball().mid().fmpq() * 2 for k in (0, -1)] if roots else []
    fences = [
        (low.upper().fmpq() + high.lower().fmpq()) / 2
        for low, high in (x.apart_from(y) for x, y in pairwise(roots))
    ]
    fences = [-abs(ends[0]) - 1, *fences, abs(ends[1]) + 1] if roots else [fmpq(0)]
    passed = sum(_eventual_sign(value - fence, symbol, at) > 0 for fence in fences)
    return _INFINITE[1 if passed else -1] if passed in (0, len(fences)) else str(roots[passed - 1])


def _eventual_sign(value: Value, symbol: Whole, at: Arithmetic) -> int:
    for _ in range(8):
        at.judge.hints.clear()
        if len(signs := at.signs(value)) == 1:
            return min(signs)
        at = at.where(*(hint - 1 for hint in at.judge.hints if hint.terms.get(symbol, 0) > 0))
    raise Stuck("a sign for large orders")

"""Signs of polynomials in whole numbers and their powers, as the numbers run from 0 up.

All rests on one fact. For any β > 0, f(u)/β^u moves in the direction of f(u+1) - β f(u). When β is the base of
one of f's terms, that difference has a term fewer.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from math import prod
from typing import Any

from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from searcher import numbers
from searcher.certificates.proofs.families.forms import Form, Symbol, Whole
from searcher.certificates.proofs.families.values import ONE, Derived, Power, Real, Surd, Value
from searcher.certificates.proofs.goal import Unsupported

_SHIFTS = 3
_FARTHEST = 2**400


def sign_of_ball(ball: arb) -> int | None:
    return 1 if ball > 0 else -1 if ball < 0 else None


@lru_cache(maxsize=1 << 14)
def constant_sign(value: Value) -> int:
    if (rational := value.rational) is not None:
        return (rational > 0) - (rational < 0)
    bits, only_surds = 64, all(isinstance(symbol, Surd) for symbol in value.symbols)
    while only_surds or bits == 64:
        with ctx.workprec(bits):
            if sign := sign_of_ball(value.ball({})):
                return sign
        bits *= 4
    return numbers.sign(value.number())


def varying(value: Value) -> list[Symbol]:
    return [
        symbol for symbol in value.symbols if any(isinstance(each, Whole | Real) for each in symbol.inputs)
    ]


def from_zero(value: Value) -> Value:
    """With 1 + x for each symbol x that is at least 1."""
    large = (symbol for symbol in value.symbols if isinstance(symbol, Power | Real) and symbol.large)
    return value.replaced({symbol: Value.of(symbol) + 1 for symbol in large})


@lru_cache(maxsize=1 << 12)
def evident(value: Value) -> int | None:
    """1 if its coefficients show it positive for all real letters from 0 up, and 0 if only not negative."""
    symbols = varying(value)
    if not value.bottom.is_one() or any(isinstance(s, Derived) and not isinstance(s, Power) for s in symbols):
        return None
    positive = [isinstance(symbol, Power | Real) and not symbol.large for symbol in symbols]
    strict = False
    for exponents, sign in _coefficient_signs(from_zero(value), symbols):
        if sign < 0:
            return None
        strict |= sign > 0 and all(
            never_zero or not k for never_zero, k in zip(positive, exponents, strict=True)
        )
    return int(strict)


def _coefficient_signs(value: Value, symbols: list[Symbol]) -> Iterator[tuple[tuple[int, ...], int]]:
    constants = tuple(symbol for symbol in value.symbols if symbol not in symbols)
    balls = [Value.of(symbol).ball({}) for symbol in constants]
    for exponents, terms in value.grouped(symbols).items():
        rough = sum((prod(map(pow, balls, powers), start=arb(k)) for powers, k in terms.items()), arb(0))
        yield exponents, sign_of_ball(rough) or constant_sign(Value.of_terms(constants, terms))


def _difference(value: Value, symbol: Whole) -> Value:
    """f(u+1) - β f(u), for the least base β of u in f."""
    powers = [each for each in value.symbols if isinstance(each, Power) and each.exponent == symbol]
    bases = [
        prod((power.base**k for power, k in zip(powers, exponents, strict=True)), start=ONE)
        for exponents in sorted(value.collected(powers))
    ]
    with ctx.workprec(200):
        least = min(bases, key=lambda base: base.ball(dict.fromkeys(base.inputs, arb(2))).mid())
    return value.at({symbol: Form.of(symbol) + 1}) - least * value


def least_sign(value: Value, spend: Callable[[], bool], shifts: int = _SHIFTS) -> int | None:
    """1 or 0, if it can be shown to be positive or not negative at all whole points. `spend` says if it may go on."""
    if (found := evident(value)) is not None or not spend():
        return found
    if not value.wholes:
        return _least_sign_in_one_real(value)
    symbol = value.wholes[0]
    if (first := least_sign(value.at({symbol: Form()}), spend, shifts)) is None:
        return None
    if (step := least_sign(_difference(value, symbol), spend, 0)) is not None:
        return first
    step = least_sign(value.at({symbol: Form.of(symbol) + 1}), spend, shifts - 1) if shifts else None
    return None if step is None else min(first, step)


def _least_sign_in_one_real(value: Value) -> int | None:
    if len(value.symbols) != 1 or not isinstance(value.symbols[0], Real) or not value.bottom.is_one():
        return None
    polynomial = in_one_symbol(value)
    times = [times for root, times in real_roots(polynomial) if not root <= 0]
    return None if polynomial.leading_coefficient() < 0 or any(k % 2 for k in times) else int(not times)


def in_one_symbol(value: Value) -> fmpz_poly:
    """A positive multiple of the numerator."""
    terms = {sum(exponents): times for exponents, times in value.terms()}
    return fmpq_poly([terms.get(k, fmpq(0)) for k in range(max(terms) + 1)]).numer()


def real_among(roots: Any) -> list[arb]:
    """FLINT gives a real root an imaginary part of exactly 0."""
    return [root.real for root, _ in roots if root.imag.is_zero()]


def real_roots(polynomial: fmpz_poly) -> list[tuple[arb, int]]:
    """Disjoint enclosures, with multiplicities. A root that is rational is exact if binary fractions allow."""
    found = []
    with ctx.workprec(128 + polynomial.height_bits()):
        for factor, times in polynomial.factor()[1]:
            if factor.degree() == 1:
                found.append((arb(fmpq(-factor[0], factor[1])), times))
            else:
                found += [(root, times) for root in real_among(factor.complex_roots())]
    return found


def sign_at(value: Value, point: Mapping[Whole, int]) -> int:
    """For a value with no real number that may be any."""
    size = max(point.values(), default=0).bit_length()
    for bits in (96, 1024):
        with ctx.workprec(bits + 2 * size):
            if sign := sign_of_ball(value.ball({symbol: arb(k) for symbol, k in point.items()})):
                return sign
    return constant_sign(value.at({symbol: Form(k) for symbol, k in point.items()}))


def runs(value: Value, symbol: Whole, low: int, high: int | None) -> list[tuple[int, int]]:
    """The signs of a function of one whole number, from `low` to `high`: where each run starts, and its sign."""

    def sign(point: int) -> int:
        return sign_at(value, {symbol: point})

    found = [(low, sign(low))]
    if low == high or not value.wholes:
        return found
    slopes = runs(_difference(value, symbol), symbol, low, None if high is None else high - 1)
    for (start, slope), end in zip(slopes, [*(start for start, _ in slopes[1:]), high], strict=True):
        if slope and found[-1][1] != slope:
            last = next(far for far in _doublings(start) if sign(far) == slope) if end is None else end
            while found[-1][1] != sign(last):
                start = _first(start, last, lambda point: sign(point) != found[-1][1])
                found.append((start, sign(start)))
    return found


def _doublings(start: int) -> Iterator[int]:
    step = 1
    while step < _FARTHEST:
        yield start + step
        step *= 2
    raise Unsupported("a sign that changes only beyond 10^120")


def _first(low: int, high: int, test: Callable[[int], bool]) -> int:
    """The first point that passes a monotone test, which `low` fails and `high` passes."""
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if test(middle) else (middle, high)
    return high

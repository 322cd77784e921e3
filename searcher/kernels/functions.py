"""The functions of the formula language on a kernel's numbers. None relies on a maths library."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from searcher.kernels import ratios
from searcher.kernels.ratios import SAFE_TOP, Ratio
from searcher.kernels.reals import (
    LARGEST,
    LARGEST_WHOLE,
    Real,
    choose,
    down,
    number,
    rounded,
    sign_of,
    signs,
    unknown,
    up,
    whole,
)
from searcher.kernels.series import cos, exp, fit_for_log, log, sin
from searcher.native.flow import Variable, repeat_while
from searcher.native.values import (
    FLOAT,
    FLOATS,
    INT,
    INTS,
    Word,
    greatest,
    intrinsic,
    least,
    select,
)

_EXPONENT_BITS = 10
_MAX_FIB = 500


def maximum(left: Real, right: Real) -> Real:
    bounds, faults = (
        (max(left.least, right.least), max(left.most, right.most)),
        left.faults.join(right.faults),
    )
    if left.is_whole and right.is_whole:
        return whole(greatest(left.low, right.low), *bounds, faults)
    sign = signs(left, right)
    ratio = choose(sign.positive, left, right).ratio
    low, high = greatest(left.low, right.low), greatest(left.high, right.high)
    return Real(low, high, *bounds, ratio and ratio.only(~sign.unknown), faults)


def minimum(left: Real, right: Real) -> Real:
    return -maximum(-left, -right)


def absolute(value: Real) -> Real:
    if value.least >= 0:
        return value
    larger = maximum(value, -value)
    if value.is_whole:
        return replace(larger, least=0)
    return replace(larger, low=greatest(larger.low, 0), least=0)


def sqrt(value: Real) -> Real:
    faults = value.faults
    if value.least < 0:
        sign = signs(value, number(0))
        faults = faults.plus(doubt=sign.unknown & ~(value.low >= 0)).plus(undefined=sign.negative)
    ratio = None
    if value.ratio:  # sqrt(top/bottom) is sqrt(top*bottom)/bottom
        bottom, bound = ratios.evaluate(value.ratio.bottom)
        square = value.ratio.top * bottom
        root = intrinsic("rint", intrinsic("sqrt", greatest(square.to(FLOAT), 0))).to(INT)
        perfect = (value.magnitude * bound * bound < SAFE_TOP) & (root * root).equals(square)
        ratio = Ratio(root, value.ratio.bottom, value.ratio.valid & perfect)
    low, high = (intrinsic("sqrt", greatest(end, 0)) for end in (value.low, value.high))
    return rounded(low, high, 0, math.isqrt(max(value.most, 0)) + 1, ratio, faults)


def floor(value: Real) -> Real:
    if value.is_whole:
        return value
    guess = intrinsic("floor", value.high)
    sign = signs(value, whole(guess, -LARGEST_WHOLE, LARGEST_WHOLE))
    sure = (value.low >= guess) | (~sign.unknown & (value.low >= guess - 1))
    faults = value.faults.plus(doubt=~(sure & (value.magnitude < float(LARGEST_WHOLE))))
    bounds = (max(-LARGEST_WHOLE, min(bound, LARGEST_WHOLE)) for bound in (value.least, value.most))
    return whole(select(sign.negative, guess - 1, guess), next(bounds), next(bounds), faults)


def ceil(value: Real) -> Real:
    return -floor(-value)


def to_whole(value: Real) -> Real:
    """The value as an index: undefined unless it is an integer."""
    if value.is_whole:
        return value
    below = floor(value)
    sign = signs(value, below)
    return below.with_faults(below.faults.plus(doubt=sign.unknown).plus(undefined=sign.positive))


def constant_power(base: Real, exponent: Fraction) -> Real:
    if exponent.denominator in (2, 4, 8):
        return constant_power(sqrt(base), 2 * exponent)
    if exponent < 0:
        return number(1) / constant_power(base, -exponent)
    if exponent.denominator > 1:
        negative, zero, faults = sign_of(base)
        positive = choose(zero, number(1), base)
        result = choose(zero, number(0), exp(number(exponent) * log(positive)))
        return result.with_faults(faults.plus(undefined=negative).join(result.faults))
    if exponent >= 2**_EXPONENT_BITS:
        return unknown()
    if exponent <= 1:
        return base if exponent else number(1).with_faults(base.faults)
    half = absolute(constant_power(base, Fraction(exponent // 2)))
    return half * half * base if exponent % 2 else half * half


def power(base: Real, exponent: Real) -> Real:
    faults = base.faults.join(exponent.faults)
    if not exponent.is_whole:
        # Only the exact path knows whether a base that is not positive has such a power.
        return exp(exponent * log(base).with_faults(faults.plus(doubt=~fit_for_log(base))))
    if exponent.least < 0:
        inverse = number(1) / base
        base = choose(exponent.low < 0, inverse, base) if exponent.most > 0 else inverse
    count = abs(exponent.low)
    bits = count.to(INT)
    result = number(1)
    for bit in range(min(exponent.size.bit_length(), _EXPONENT_BITS)):
        result = result * choose(~(bits & 1 << bit).equals(0), base, number(1))
        base = base * base
    return result.with_faults(faults.plus(doubt=~(count < 2**_EXPONENT_BITS)).join(result.faults))


def log2(value: Real) -> Real:
    """At a power of two, which is a float with no fraction bits, the shadow is its exponent."""
    bits = value.low.to_lanes().reinterpret(INTS)
    is_power = value.low.equals(value.high) & (bits << 12).equals(0)
    return replace(log(value) / log(number(2)), ratio=Ratio((bits >> 52) - 1023, valid=is_power))


def fib(value: Real) -> Real:
    index = to_whole(value)
    faults = index.faults.plus(undefined=index.low < 0, doubt=index.low > _MAX_FIB)
    left = Variable(FLOATS, least(index.low, _MAX_FIB))
    sequences: list[tuple[Variable, Variable, Callable[[Word], Word]]] = [
        (Variable(FLOATS, 0), Variable(FLOATS, 1), down),
        (Variable(FLOATS, 0), Variable(FLOATS, 1), up),
        (Variable(INTS, 0), Variable(INTS, 1), lambda residue: residue),
    ]
    with repeat_while(lambda: (left.get() > 0).any()):
        going = left.get() > 0
        for current, following, outward in sequences:
            after = outward(current.get() + following.get())
            current.set(select(going, following.get(), current.get()))
            following.set(after)
        left.add(-1)
    low, high, top = (current.get() for current, _, _ in sequences)
    return Real(low, high, 0, LARGEST, Ratio(top), faults)


FUNCTIONS: dict[str, Callable[..., Real]] = {
    "+": Real.__add__,
    "-": Real.__sub__,
    "*": Real.__mul__,
    "/": Real.__truediv__,
    "neg": Real.__neg__,
    "**": power,
    "min": minimum,
    "max": maximum,
    "abs": absolute,
    "sqrt": sqrt,
    "floor": floor,
    "ceil": ceil,
    "log": log,
    "log2": log2,
    "exp": exp,
    "cos": cos,
    "sin": sin,
    "fib": fib,
}

"""Numbers and tests in a kernel: outward-rounded intervals, with an integer shadow where there is one."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import mul, truediv
from typing import NamedTuple

from searcher.kernels import ratios
from searcher.kernels.ratios import SAFE_TOP, Ratio
from searcher.native.flow import Array, Variable, when
from searcher.native.values import ALL, FLOAT, INT, MASK, NONE, Word, constant, fma, greatest, least, select

LARGEST = 2**400
"""No trusted value is larger, so no product of two overflows."""

LARGEST_WHOLE = 2**50

_EXACT_IN_A_FLOAT = 2.0**52
_ULP = 2.0**-52
_TINY = 2.0**-900


class Faults(NamedTuple):
    """Lanes where a value means nothing. Doubt overrides the rest, and sends the graph to the exact path."""

    undefined: Word = NONE
    doubt: Word = NONE
    by_integers: Word = NONE
    """No fault: a comparison needed the shadow here."""

    def join(self, other: Faults) -> Faults:
        return Faults(*(mine | theirs for mine, theirs in zip(self, other, strict=True)))

    def within(self, lanes: Word) -> Faults:
        return Faults(*(mask & lanes for mask in self))

    def then(self, later: Faults) -> Faults:
        """These faults, and those of what is evaluated only if this is defined."""
        return self.join(later.within(~self.undefined))

    def plus(self, undefined: Word = NONE, doubt: Word = NONE) -> Faults:
        """Faults of an operation on the value. Where it is undefined already, they are noise."""
        undefined = self.undefined | undefined
        return Faults(undefined, self.doubt | (doubt & ~undefined), self.by_integers)


SOUND = Faults()


class Listed(NamedTuple):
    """Enclosures of all eigenvalues of a matrix, and the lanes where its entries are known to be integers."""

    low: Array
    high: Array
    order: Word
    of_integers: Word


class Origin(NamedTuple):
    """A place in a spectrum or an eigenvector. Two values with the same one are equal, whatever their intervals."""

    spectrum: object
    place: Word
    """NaN where it is not known."""
    listed: Callable[[], Listed] | None = None
    """Emits what it takes to have the whole spectrum."""
    sign: int = 0
    """1 if the table is the same in every round of every loop: a maximum then keeps the place. -1 if negated."""


@dataclass(frozen=True)
class Real:
    """In each lane with no fault, the value lies in [low, high]."""

    low: Word
    high: Word
    least: int
    """A bound that holds for every graph. If it is at least 0, so is `low`."""
    most: int
    ratio: Ratio | None = None
    faults: Faults = SOUND
    is_whole: bool = False
    """The value is an integer, and `low` is that integer."""
    origin: Origin | None = None

    @property
    def ends(self) -> list[Word]:
        return [self.low] if self.is_whole else [self.low, self.high]

    @property
    def size(self) -> int:
        return max(-self.least, self.most)

    @property
    def magnitude(self) -> Word:
        return self.high if self.least >= 0 else greatest(-self.low, self.high)

    def with_faults(self, faults: Faults) -> Real:
        return replace(self, faults=faults)

    def __neg__(self) -> Real:
        if self.is_whole:
            return whole(-self.low, -self.most, -self.least, self.faults)
        low = greatest(-self.high, 0) if self.most <= 0 else -self.high
        origin = self.origin._replace(sign=-self.origin.sign) if self.origin and self.origin.sign else None
        ratio = self.ratio and -self.ratio
        return Real(low, -self.low, -self.most, -self.least, ratio, self.faults, origin=origin)

    def __add__(self, other: Real) -> Real:
        bounds, faults = (self.least + other.least, self.most + other.most), self.faults.join(other.faults)
        if self.is_whole and other.is_whole and max(map(abs, bounds)) <= LARGEST_WHOLE:
            return whole(self.low + other.low, *bounds, faults)
        ratio = self.ratio and other.ratio and self.ratio + other.ratio
        return rounded(self.low + other.low, self.high + other.high, *bounds, ratio, faults)

    def __sub__(self, other: Real) -> Real:
        return self + -other

    def __mul__(self, other: Real) -> Real:
        corners = [x * y for x in (self.least, self.most) for y in (other.least, other.most)]
        bounds, faults = (min(corners), max(corners)), self.faults.join(other.faults)
        if self.is_whole and other.is_whole and max(map(abs, bounds)) <= LARGEST_WHOLE:
            return whole(self.low * other.low, *bounds, faults)
        if self.least >= 0 and other.least >= 0:
            low, high = self.low * other.low, self.high * other.high
        else:
            low, high = corners_hull(mul, self.ends, other.ends)
        finish = rounded if self.is_whole or other.is_whole else _watched
        return finish(low, high, *bounds, self.ratio and other.ratio and self.ratio * other.ratio, faults)

    def __truediv__(self, other: Real) -> Real:
        sign = signs(other, number(0))
        clear = (other.low > 0) | (other.high < 0)
        zero = ~(sign.positive | sign.negative | sign.unknown)
        faults = self.faults.join(other.faults).plus(undefined=zero, doubt=~clear)
        positive = self.least >= 0 and other.least >= 0
        if positive:
            low, high = self.low / other.high, self.high / other.low
        else:
            low, high = corners_hull(truediv, self.ends, other.ends)
        size = self.size if other.is_whole or other.least >= 1 else 2 * LARGEST
        negative = NONE if other.least >= 0 else other.high < 0
        ratio = self.ratio and other.ratio and self.ratio.over(other.ratio, negative, other.magnitude)
        finish = rounded if other.is_whole else _watched
        return finish(low, high, 0 if positive else -size, size, ratio, faults)


def corners_hull(
    operation: Callable[[Word, Word], Word], left: Sequence[Word], right: Sequence[Word]
) -> tuple[Word, Word]:
    """The least and the greatest result, over the ends of two intervals."""
    values = [operation(x, y) for x in left for y in right]
    low = high = values[0]
    for value in values[1:]:
        low, high = least(low, value), greatest(high, value)
    return low, high


def down(value: Word) -> Word:
    """A float below every number that rounds to `value`."""
    return value - fma(abs(value), _ULP, _TINY)


def up(value: Word) -> Word:
    return value + fma(abs(value), _ULP, _TINY)


def rounded(low: Word, high: Word, least: int, most: int, ratio: Ratio | None, faults: Faults) -> Real:
    """The value whose ends came from one rounded operation each."""
    if least >= 0:
        low, high = greatest(fma(low, 1 - _ULP, -_TINY), 0), fma(high, 1 + _ULP, _TINY)
    else:
        low, high = down(low), up(high)
    if max(-least, most) > LARGEST:
        faults = faults.plus(doubt=~((low >= -float(LARGEST)) & (high <= float(LARGEST))))
    return Real(low, high, _clamp(least), _clamp(most), ratio, faults)


def _watched(low: Word, high: Word, least: int, most: int, ratio: Ratio | None, faults: Faults) -> Real:
    """For a product or quotient of intervals. Wide ones can overflow, however small the true value must be."""
    return replace(rounded(low, high, least, 2 * LARGEST, ratio, faults), most=_clamp(most))


def _clamp(bound: int) -> int:
    return max(-LARGEST, min(bound, LARGEST))


def whole(value: Word, least: int, most: int, faults: Faults = SOUND) -> Real:
    exact = value.to(FLOAT)
    return Real(exact, exact, least, most, Ratio(exact.to(INT)), faults, is_whole=True)


def unknown() -> Real:
    """A value that only the exact path can find."""
    return whole(constant(FLOAT, 1), 1, 1, Faults(doubt=ALL))


def between(low: float, high: float, ratio: Ratio | None = None) -> Real:
    if not -LARGEST <= low <= high <= LARGEST:
        return unknown()
    return Real(constant(FLOAT, low), constant(FLOAT, high), math.floor(low), math.ceil(high), ratio)


def number(rational: Fraction | int) -> Real:
    value = Fraction(rational)
    if abs(value) > LARGEST:
        return unknown()
    if value.denominator == 1 and abs(value) <= LARGEST_WHOLE:
        return whole(constant(FLOAT, value.numerator), value.numerator, value.numerator)
    near = value.numerator / value.denominator
    low = near if near <= value else math.nextafter(near, -math.inf)
    high = near if near >= value else math.nextafter(near, math.inf)
    return between(
        low, high, Ratio(constant(INT, value.numerator), ratios.constant_bottom(value.denominator))
    )


def choose(test: Word, then: Real, otherwise: Real) -> Real:
    faults = then.faults.within(test).join(otherwise.faults.within(~test))
    bounds = min(then.least, otherwise.least), max(then.most, otherwise.most)
    if then.is_whole and otherwise.is_whole:
        return whole(select(test, then.low, otherwise.low), *bounds, faults)
    ratio = None
    if then.ratio or otherwise.ratio:
        absent = Ratio(constant(INT, 0), valid=NONE)
        ratio = ratios.choose(test, then.ratio or absent, otherwise.ratio or absent)
    low, high = select(test, then.low, otherwise.low), select(test, then.high, otherwise.high)
    return Real(low, high, *bounds, ratio, faults)


def as_fraction(value: Real) -> tuple[Word, Word]:
    """The top and bottom as floats. The bottom is 0 unless both are known and small."""
    if not value.ratio:
        return constant(FLOAT, 0), constant(FLOAT, 0)
    bottom, bound = ratios.evaluate(value.ratio.bottom)
    small = value.ratio.valid & (greatest(value.magnitude, 1) * bound < _EXACT_IN_A_FLOAT)
    return value.ratio.top.to(FLOAT), select(small, bottom.to(FLOAT), 0)


class Signs(NamedTuple):
    """The sign of a difference. It is zero in the lanes of none of the masks."""

    positive: Word
    negative: Word
    unknown: Word
    by_integers: Word
    low: Word
    """The difference is at least this, up to one rounding."""
    high: Word


def signs(left: Real, right: Real) -> Signs:
    low, high = left.low - right.high, left.high - right.low  # rounding keeps their signs
    positive, negative = low > 0, high < 0
    if left.is_whole and right.is_whole:
        return Signs(positive, negative, NONE, NONE, low, high)
    is_open = ~(positive | negative)
    one, other = left.origin, right.origin
    if one and other and one.spectrum is other.spectrum and one.sign == other.sign:
        is_open &= ~one.place.equals(other.place)
    if not (left.ratio and right.ratio):
        return Signs(positive, negative, is_open & ~(low.equals(0) & high.equals(0)), NONE, low, high)
    masks = [Variable(MASK, mask) for mask in (positive, negative, NONE, NONE)]
    with when(is_open.any()):
        difference = left.ratio + -right.ratio
        small = greatest(-low, high) * ratios.evaluate(difference.bottom)[1] < SAFE_TOP
        known = is_open & difference.valid & small
        masks[0].set(positive | (known & (difference.top > 0)))
        masks[1].set(negative | (known & (difference.top < 0)))
        masks[2].set(is_open & ~known & ~(low.equals(0) & high.equals(0)))
        masks[3].set(known)
    return Signs(masks[0].get(), masks[1].get(), masks[2].get(), masks[3].get(), low, high)


def sign_of(value: Real) -> tuple[Word, Word, Faults]:
    """The lanes where it is negative, where it is zero, and its faults with an unknown sign as doubt."""
    sign = signs(value, number(0))
    zero = ~(sign.positive | sign.negative | sign.unknown)
    return sign.negative, zero, value.faults.plus(doubt=sign.unknown)


@dataclass(frozen=True)
class Test:
    """A truth value, and the sign and enclosure (up to one rounding) of its slack."""

    __test__ = False

    truth: Word
    positive: Word
    negative: Word
    low: Word
    high: Word
    faults: Faults = SOUND

    @classmethod
    def plain(cls, truth: Word, faults: Faults = SOUND) -> Test:
        """A test that is no comparison. Its slack is infinite."""
        slack = select(truth, math.inf, -math.inf)
        return cls(truth, truth, ~truth, slack, slack, faults)

    def __invert__(self) -> Test:
        return Test(~self.truth, self.negative, self.positive, -self.high, -self.low, self.faults)

    def both(self, other: Test, lanes: Word) -> Test:
        """`self and other`, where `other` counts only in `lanes`."""
        return Test(
            self.truth & (other.truth | ~lanes),
            self.positive & (other.positive | ~lanes),
            self.negative | (other.negative & lanes),
            select(lanes & (other.low < self.low), other.low, self.low),
            select(lanes & (other.high < self.high), other.high, self.high),
            self.faults.join(other.faults.within(lanes)),
        )


def compare(relation: str, larger: Real, smaller: Real, sign: Signs | None = None) -> Test:
    sign = sign or signs(larger, smaller)
    faults = (
        larger.faults.join(smaller.faults).join(Faults(by_integers=sign.by_integers)).plus(doubt=sign.unknown)
    )
    if relation in (">=", ">"):
        truth = ~sign.negative if relation == ">=" else sign.positive
        return Test(truth, sign.positive, sign.negative, sign.low, sign.high, faults)
    apart = sign.positive | sign.negative
    gap = greatest(greatest(sign.low, -sign.high), 0), greatest(sign.high, -sign.low)
    different = Test(apart, apart, NONE, *gap, faults)
    return different if relation == "!=" else ~different

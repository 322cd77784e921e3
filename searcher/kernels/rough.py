"""Intervals in 32-bit floats, for the first pass. They carry no faults: whatever might be one is a doubt."""

import math
from operator import mul, truediv
from typing import NamedTuple

from searcher.kernels.reals import Real, corners_hull
from searcher.native.flow import Variable
from searcher.native.values import (
    FLOAT,
    MASK,
    NONE,
    SINGLE,
    Word,
    fma,
    greatest,
    intrinsic,
    select,
)

UNIT = 2.0**-24
"""The relative error of one rounding."""

LARGEST = 2**60
"""No trusted value is larger, so no product of two overflows."""

LARGEST_WHOLE = 2**24
_ULP = 2.0**-23
_TINY = 2.0**-60


class Rough(NamedTuple):
    """In each lane with no doubt, the value lies in [low, high]."""

    low: Word
    high: Word
    least: int
    """A bound that holds for every graph. If it is at least 0, so is `low`."""
    most: int
    is_whole: bool = False
    """The value is an integer, and `low` is that integer."""

    @classmethod
    def whole(cls, value: Word, least: int, most: int) -> "Rough":
        return cls(value, value, least, most, True)

    @property
    def ends(self) -> list[Word]:
        return [self.low] if self.is_whole else [self.low, self.high]

    def negated(self) -> "Rough":
        low = greatest(-self.high, 0) if self.most <= 0 and not self.is_whole else -self.high
        return Rough(low, -self.low, -self.most, -self.least, self.is_whole)

    def widened(self) -> Real:
        return Real(self.low.to(FLOAT), self.high.to(FLOAT), self.least, self.most, is_whole=self.is_whole)


def down(value: Word) -> Word:
    """A float below every number that rounds to `value`."""
    return value - fma(abs(value), _ULP, _TINY)


def up(value: Word) -> Word:
    return value + fma(abs(value), _ULP, _TINY)


def choose(test: Word, then: Rough, otherwise: Rough) -> Rough:
    low, high = select(test, then.low, otherwise.low), select(test, then.high, otherwise.high)
    bounds = min(then.least, otherwise.least), max(then.most, otherwise.most)
    return Rough(low, high, *bounds, then.is_whole and otherwise.is_whole)


def maximum(left: Rough, right: Rough) -> Rough:
    bounds = max(left.least, right.least), max(left.most, right.most)
    low, high = greatest(left.low, right.low), greatest(left.high, right.high)
    return Rough(low, high, *bounds, left.is_whole and right.is_whole)


def minimum(left: Rough, right: Rough) -> Rough:
    return maximum(left.negated(), right.negated()).negated()


def absolute(value: Rough) -> Rough:
    larger = maximum(value, value.negated())
    return value if value.least >= 0 else larger._replace(low=greatest(larger.low, 0), least=0)


class Arithmetic:
    """The operations that round. `doubt` gathers the lanes where some result so far means nothing."""

    def __init__(self) -> None:
        self.doubt = Variable(MASK, NONE)

    def require(self, lanes: Word) -> None:
        self.doubt.set(self.doubt.get() | ~lanes)

    def rounded(self, low: Word, high: Word, least: int, most: int, is_whole: bool = False) -> Rough:
        """The value whose ends came from one rounded operation each."""
        if is_whole and max(-least, most) <= LARGEST_WHOLE:
            return Rough.whole(low, least, most)
        if least >= 0:
            low, high = greatest(fma(low, 1 - _ULP, -_TINY), 0), fma(high, 1 + _ULP, _TINY)
        else:
            low, high = down(low), up(high)
        if max(-least, most) > LARGEST:
            self.require((low >= -float(LARGEST)) & (high <= float(LARGEST)))
        return Rough(low, high, max(-LARGEST, min(least, LARGEST)), max(-LARGEST, min(most, LARGEST)))

    def _watched(self, low: Word, high: Word, least: int, most: int) -> Rough:
        """For a product or quotient of intervals. Wide ones can overflow, however small the true value must be."""
        return self.rounded(low, high, least, 2 * LARGEST)._replace(most=max(-LARGEST, min(most, LARGEST)))

    def narrowed(self, value: Real) -> Rough:
        self.require(~(value.faults.undefined | value.faults.doubt))
        return self.rounded(
            value.low.to(SINGLE), value.high.to(SINGLE), value.least, value.most, value.is_whole
        )

    def add(self, left: Rough, right: Rough) -> Rough:
        bounds = left.least + right.least, left.most + right.most
        return self.rounded(
            left.low + right.low, left.high + right.high, *bounds, left.is_whole and right.is_whole
        )

    def subtract(self, left: Rough, right: Rough) -> Rough:
        return self.add(left, right.negated())

    def multiply(self, left: Rough, right: Rough) -> Rough:
        corners = [x * y for x in (left.least, left.most) for y in (right.least, right.most)]
        if left.least >= 0 and right.least >= 0:
            low, high = left.low * right.low, left.high * right.high
        else:
            low, high = corners_hull(mul, left.ends, right.ends)
        if not (left.is_whole or right.is_whole):
            return self._watched(low, high, min(corners), max(corners))
        return self.rounded(low, high, min(corners), max(corners), left.is_whole and right.is_whole)

    def divide(self, left: Rough, right: Rough) -> Rough:
        self.require((right.low > 0) | (right.high < 0))
        size = max(-left.least, left.most) if right.is_whole or right.least >= 1 else 2 * LARGEST
        finish = self.rounded if right.is_whole else self._watched
        if left.least >= 0 and right.least >= 0:
            return finish(left.low / right.high, left.high / right.low, 0, size)
        return finish(*corners_hull(truediv, left.ends, right.ends), -size, size)

    def sqrt(self, value: Rough) -> Rough:
        if value.least < 0:
            self.require(value.low >= 0)
        low, high = intrinsic("sqrt", value.low), intrinsic("sqrt", value.high)
        return self.rounded(low, high, 0, math.isqrt(max(value.most, 0)) + 1)

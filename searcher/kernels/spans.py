"""Enclosures of what branches pass up. One may stand for a single branch, or for all of a group."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from searcher.kernels import reals
from searcher.kernels.ratios import Ratio
from searcher.kernels.reals import LARGEST, LARGEST_WHOLE, SOUND, Faults, Real, down, up
from searcher.native.values import FLOAT, INT, Word, constant, greatest, intrinsic, least, select


@dataclass(frozen=True)
class Span:
    """The value lies in [low, high]. An infinite end means that nothing is known on that side."""

    low: Word
    high: Word
    is_whole: bool = False
    """The value and the ends are integers too small to be rounded."""

    @classmethod
    def of(cls, value: Span | Word | Fraction | float) -> Span:
        """Words and floats must be whole, or infinite."""
        if isinstance(value, Span):
            return value
        if isinstance(value, Fraction):
            real = reals.number(value)
            return cls(real.low, real.high, real.is_whole)
        word = value.to(FLOAT) if isinstance(value, Word) else constant(FLOAT, value)
        return cls(word, word, True)

    def __add__(self, other: Span | int) -> Span:
        other = Span.of(other)
        low, high = self.low + other.low, self.high + other.high
        return Span(low, high, True) if self.is_whole and other.is_whole else Span(down(low), up(high))

    def __neg__(self) -> Span:
        return Span(-self.high, -self.low, self.is_whole)

    def __sub__(self, other: Span | int) -> Span:
        return self + -Span.of(other)

    def __mul__(self, other: Span | int) -> Span:
        """For values that are not negative."""
        other = Span.of(other)
        low, high = self.low * other.low, self.high * other.high
        return Span(low, high, True) if self.is_whole and other.is_whole else _rounded(low, high)

    def __truediv__(self, other: Span) -> Span:
        """For values that are not negative, and a divisor whose `low` is positive."""
        return _rounded(self.low / other.high, self.high / other.low)

    def least(self, other: Span) -> Span:
        return Span(
            least(self.low, other.low), least(self.high, other.high), self.is_whole and other.is_whole
        )

    def most(self, other: Span) -> Span:
        return -(-self).least(-other)

    def where(self, lanes: Word, otherwise: Span) -> Span:
        low, high = select(lanes, self.low, otherwise.low), select(lanes, self.high, otherwise.high)
        return Span(low, high, self.is_whole and otherwise.is_whole)

    def tightened(self) -> Span:
        """For a value that is known to be an integer."""
        return Span(intrinsic("ceil", self.low), intrinsic("floor", self.high), True)

    def real(self, lowest: int, highest: int, of_one_tree: bool) -> Real:
        """As the compiler's number, given bounds that hold for every tree."""
        limit = float(LARGEST_WHOLE if self.is_whole else LARGEST)
        faults = Faults(doubt=~((abs(self.low) <= limit) & (abs(self.high) <= limit)).to_lanes())
        is_known = self.low.equals(self.high).to_lanes()
        if self.is_whole and of_one_tree:
            return reals.whole(self.low, lowest, highest, faults.plus(doubt=~is_known))
        ratio = Ratio(self.low.to(INT), valid=is_known) if self.is_whole else None
        return Real(
            greatest(self.low, 0) if lowest >= 0 else self.low, self.high, lowest, highest, ratio, faults
        )


UNKNOWN = Span(constant(FLOAT, -math.inf), constant(FLOAT, math.inf), True)


def _rounded(low: Word, high: Word) -> Span:
    real = reals.rounded(low, high, 0, LARGEST, None, SOUND)
    return Span(real.low, real.high)

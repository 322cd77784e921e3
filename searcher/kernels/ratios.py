"""The integer shadow of a rational value, which settles ties inside the kernel.

A value is top/bottom with bottom > 0. We keep both modulo 2^64, and an upper bound on the bottom.
Once an enclosure of the value shows |top| < 2^63, the residue is the top itself, and gives its sign.
The bottom is a product of named factors, so that sums over one denominator do not inflate it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from searcher.native.values import ALL, FLOAT, INT, Word, constant, select

SAFE_TOP = 2.0**62
"""Half of what is needed, which leaves room for the roundings in the bounds."""


@dataclass(frozen=True, eq=False)
class Factor:
    """A positive integer in a denominator."""

    read: Callable[[], tuple[Word, Word]]
    """Emits its residue and a float at least as large."""
    fixed: bool = False
    """Whether it can be read anywhere in the function, and is the same each time."""

    @classmethod
    def of(cls, residue: Word, bound: Word) -> Factor:
        return cls(lambda: (residue, bound))


Bottom = dict[Factor, int]


@cache
def constant_bottom(number: int) -> Bottom:
    bound = float(number) if number < 2**1000 else math.inf
    return {} if number == 1 else {Factor(lambda: (constant(INT, number), constant(FLOAT, bound)), True): 1}


def evaluate(bottom: Bottom) -> tuple[Word, Word]:
    """The residue of the product, and its bound."""
    residue, bound = constant(INT, 1), constant(FLOAT, 1)
    for factor, power in bottom.items():
        base, size = factor.read()
        for bit in range(power.bit_length()):
            if power >> bit & 1:
                residue, bound = residue * base, bound * size
            if power >> bit > 1:
                base, size = base * base, size * size
    return residue, bound


def without(bottom: Bottom, other: Bottom) -> Bottom:
    return {f: power - other.get(f, 0) for f, power in bottom.items() if power > other.get(f, 0)}


def times(bottom: Bottom, other: Bottom) -> Bottom:
    return {f: bottom.get(f, 0) + other.get(f, 0) for f in bottom | other}


@dataclass(frozen=True)
class Ratio:
    top: Word
    bottom: Bottom = field(default_factory=dict)
    valid: Word = ALL
    """The lanes where the value is this ratio."""

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.bottom, self.valid)

    def __add__(self, other: Ratio) -> Ratio:
        mine, theirs = without(other.bottom, self.bottom), without(self.bottom, other.bottom)
        top = self.top * evaluate(mine)[0] + other.top * evaluate(theirs)[0]
        return Ratio(top, times(self.bottom, mine), self.valid & other.valid)

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio(self.top * other.top, times(self.bottom, other.bottom), self.valid & other.valid)

    def over(self, other: Ratio, negative: Word, magnitude: Word) -> Ratio:
        """The quotient by a nonzero value, given where that is negative and a bound on its size."""
        factor = Factor.of(select(negative, -other.top, other.top), magnitude * evaluate(other.bottom)[1])
        top = self.top * evaluate(without(other.bottom, self.bottom))[0]
        bottom = times(without(self.bottom, other.bottom), {factor: 1})
        return Ratio(select(negative, -top, top), bottom, self.valid & other.valid)

    def only(self, lanes: Word) -> Ratio:
        return Ratio(self.top, self.bottom, self.valid & lanes)


def choose(test: Word, then: Ratio, otherwise: Ratio) -> Ratio:
    first, second = without(then.bottom, otherwise.bottom), without(otherwise.bottom, then.bottom)
    bottom = without(then.bottom, first)
    if first or second:
        parts = zip(evaluate(first), evaluate(second), strict=True)
        bottom[Factor.of(*(select(test, one, other) for one, other in parts))] = 1
    return Ratio(select(test, then.top, otherwise.top), bottom, select(test, then.valid, otherwise.valid))

"""An expression over the enclosures of its columns, rounded outward.

NaN in either end means that nothing is known, not even that there is a value.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

import numpy as np

from searcher import numbers
from searcher.numbers import Number, Undecided, Undefined
from searcher.proposing.expressions import TWO, Expression, Floats

_LARGEST_WHOLE = 2.0**52
_LARGEST_ARGUMENT = 2000


class Enclosure(NamedTuple):
    low: Floats
    high: Floats

    @property
    def is_whole(self) -> Floats:
        """Where it is one whole number, on which floats calculate without error."""
        low = self.low
        return (low == self.high) & (low == np.rint(low)) & (np.abs(low) < _LARGEST_WHOLE)  # type: ignore[no-any-return]


def enclose(expression: Expression, low: Floats, high: Floats) -> Enclosure:
    def enclosed(part: Expression) -> Enclosure:
        if isinstance(part, int):
            return Enclosure(low[part], high[part])
        if isinstance(part, Fraction):
            near = np.full(low.shape[1], float(part))
            return Enclosure(near, near) if Fraction(float(part)) == part else _widened(near, near)
        if part[0] == "**" and isinstance(part[2], Fraction) and part[2] in (TWO, 3, 4):
            return reduce(lambda x, y: _apply("*", x, y), [enclosed(part[1])] * int(part[2]))
        return _apply(part[0], *map(enclosed, part[1:]))

    with np.errstate(all="ignore"):
        return enclosed(expression)


def _widened(low: Floats, high: Floats) -> Enclosure:
    """Each of + - * / and sqrt is rounded to the nearest float."""
    is_known = np.isfinite(low) & np.isfinite(high)
    return Enclosure(
        np.where(is_known, np.nextafter(low, -np.inf), np.nan),
        np.where(is_known, np.nextafter(high, np.inf), np.nan),
    )


def _hull(*corners: Floats) -> Enclosure:
    return Enclosure(reduce(np.minimum, corners), reduce(np.maximum, corners))


def _apply(function: str, *operands: Enclosure) -> Enclosure:
    x, y = operands[0], operands[-1]
    match function:
        case "neg":
            return Enclosure(-x.high, -x.low)
        case "+":
            rounded = Enclosure(x.low + y.low, x.high + y.high)
        case "-":
            rounded = Enclosure(x.low - y.high, x.high - y.low)
        case "*":
            rounded = _hull(*(p * q for p in x for q in y))
        case "/":
            has_sign = (y.low > 0) | (y.high < 0)
            return _widened(*_hull(*(p / np.where(has_sign, q, np.nan) for p in x for q in y)))
        case "sqrt":
            return _widened(np.sqrt(x.low), np.sqrt(x.high))
        case "**" | "fib":
            return _on_whole_numbers(numbers.fib if function == "fib" else numbers.power, operands)
        case _:
            return Enclosure(x.low * np.nan, x.high * np.nan)
    is_exact, wide = x.is_whole * y.is_whole * rounded.is_whole, _widened(*rounded)
    return Enclosure(np.where(is_exact, rounded.low, wide.low), np.where(is_exact, rounded.high, wide.high))


def _on_whole_numbers(function: Callable[..., Number], operands: tuple[Enclosure, ...]) -> Enclosure:
    """By the exact path, once for each distinct tuple."""

    def bounds(arguments: Floats) -> tuple[float, float]:
        try:
            return numbers.float_bounds(function(*map(int, arguments)))
        except (Undefined, Undecided):
            return np.nan, np.nan

    usable = np.all([each.is_whole * (np.abs(each.low) <= _LARGEST_ARGUMENT) for each in operands], axis=0)
    found = np.full((2, len(usable)), np.nan)
    if usable.any():
        arguments = np.array([each.low[usable] for each in operands])
        keys = reduce(lambda key, more: key * 4 * _LARGEST_ARGUMENT + more, arguments)
        _, first, places = np.unique(keys, return_index=True, return_inverse=True)
        found[:, usable] = np.array([bounds(each) for each in arguments.T[first]]).T[:, places]
    return _widened(*found)

"""Exact numbers in decimal, rounded once."""

import math
from contextlib import suppress
from decimal import MAX_EMAX, MIN_EMIN, ROUND_DOWN, ROUND_HALF_EVEN, ROUND_UP, Context, Decimal

from flint import fmpq, fmpz

from searcher.formula.limits import MAX_NUMBER_BITS
from searcher.numbers.arithmetic import floor
from searcher.numbers.order import compare, enclose
from searcher.numbers.terms import Number, Undecided

_GUARD_DIGITS = 6
_BITS_PER_DIGIT = 3.33
_TIE_BITS = 128


def rounded(number: Number, digits: int) -> str:
    """An enclosure gives further digits. Only if they read as a half, an exact comparison decides."""
    around = enclose(number, math.ceil(_BITS_PER_DIGIT * (digits + _GUARD_DIGITS)) + 4)
    if not abs(around) > 0:
        return "0"
    digits = max(1, min(digits, int(around.rel_accuracy_bits() / _BITS_PER_DIGIT) - _GUARD_DIGITS))
    text = around.mid().str(digits + _GUARD_DIGITS, radius=False)
    if len(text.partition("e")[2]) >= len(str(MAX_EMAX)):  # Decimal has no room for this exponent
        return around.mid().str(digits, radius=False)
    near = _context(digits + _GUARD_DIGITS // 2).normalize(Decimal(text))
    negative, figures, exponent = near.as_tuple()
    way = ROUND_HALF_EVEN
    if figures[digits:] == (5,) and abs(int(exponent)) < MAX_NUMBER_BITS:
        half = fmpq(fmpz("-" * negative + "".join(map(str, figures)))) * fmpq(10) ** int(exponent)
        with suppress(Undecided):
            way = (way, ROUND_UP, ROUND_DOWN)[compare(number, half) * (-1) ** negative]
    result = _context(digits, way).normalize(near)
    return format(result, "f" if -5 < result.adjusted() < digits else "e")


def whole_part(number: Number) -> int:
    """The floor. As in comparing Values, what no precision within the limits parts from an integer is that."""
    try:
        return floor(number)
    except Undecided:
        around = enclose(number, 2 * _TIE_BITS)
        if not around.rad() < 2.0**-_TIE_BITS:
            raise Undecided("a value that is not known to that many digits") from None
        return int((around.mid().fmpq() + fmpq(1, 2)).floor())


def nearest(number: Number) -> int:
    """Halves go to even."""
    above, below = whole_part(number + fmpq(1, 2)), -whole_part(fmpq(1, 2) - number)
    return below if above % 2 else above


def _context(digits: int, way: str = ROUND_HALF_EVEN) -> Context:
    return Context(digits, way, MIN_EMIN, MAX_EMAX)

"""Signs, comparisons and enclosures of exact numbers."""

import hashlib
import math
import sys

from flint import arb, ctx, fmpq

from searcher.numbers.algebra import MAX_BITS
from searcher.numbers.terms import Between, Irrational, Number, Undecided, ball
from searcher.numbers.ties import is_zero, shortened

_FIRST_BITS = 64
_TIE_TEST_BITS = 256
_BITS_WITHOUT_ALGEBRA = 4096

__all__ = ["MAX_BITS", "between", "compare", "enclose", "float_bounds", "sign"]


def sign(number: Number) -> int:
    """-1, 0 or 1, proved. Raises `Undecided` when neither enclosures nor algebra can tell."""
    if not isinstance(number, Irrational):
        return (number > 0) - (number < 0)
    bits, limit, reason = _FIRST_BITS, MAX_BITS, f"sides closer than {MAX_BITS} bits"
    while bits <= limit:
        with ctx.workprec(bits):
            around = ball(number)
        if around > 0:
            return 1
        if around < 0:
            return -1
        if bits == _FIRST_BITS and not isinstance(number := shortened(number), Irrational):
            return sign(number)
        if bits == _TIE_TEST_BITS:
            try:
                if is_zero(number):
                    return 0
            except Undecided as obstacle:
                limit, reason = _BITS_WITHOUT_ALGEBRA, str(obstacle)
        bits *= 4
    raise Undecided(reason)


def compare(left: Number, right: Number) -> int:
    """The sign of left - right."""
    if isinstance(left, Irrational) or isinstance(right, Irrational):
        return sign(left - right)
    return (left > right) - (left < right)


def enclose(number: Number, accurate_bits: int) -> arb:
    """A ball around the number with that relative accuracy, or the best one within the limits."""
    bits = _FIRST_BITS
    while bits < accurate_bits + 8:
        bits *= 2
    limit = 2 * bits + _BITS_WITHOUT_ALGEBRA
    while True:
        with ctx.workprec(bits):
            around = ball(number)
        if around.is_finite() and around.rel_accuracy_bits() >= accurate_bits:
            return around
        if bits > limit and (bits > limit + MAX_BITS or not _is_proved_nonzero(number)):
            return around
        bits *= 2


def _is_proved_nonzero(number: Number) -> bool:
    try:
        return sign(number) != 0
    except Undecided:
        return False


def float_bounds(number: Number) -> tuple[float, float]:
    """Two floats that are proved to lie on either side of the number."""
    around = enclose(number, 53)
    if not around.is_finite():
        return -math.inf, math.inf
    with ctx.workprec(_FIRST_BITS):
        low, high = float(around.lower()), float(around.upper())
    return math.nextafter(low, -math.inf), math.nextafter(high, math.inf)


def between(low: float, high: float, subject: str) -> Number:
    """The number that `subject` stands for, given only that it lies between two floats."""
    low, high = max(low, -sys.float_info.max), min(high, sys.float_info.max)
    bounds = tuple(fmpq(*bound.as_integer_ratio()) for bound in (low, high))
    identity = int.from_bytes(hashlib.sha256(subject.encode()).digest()[:12])
    return bounds[0] if low == high else Irrational.of(Between(bounds, identity))

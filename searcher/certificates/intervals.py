"""Rational intervals around exact numbers, and the proof that one isolates a root."""

import math
from collections.abc import Callable
from itertools import pairwise

from flint import fmpq, fmpq_poly, fmpz_poly

from searcher import numbers
from searcher.numbers import Number, Undecided
from searcher.numbers.algebra import MAX_DEGREE

_FIRST_DIGITS = 10


def around(number: Number, narrow_enough: Callable[[fmpq, fmpq], bool]) -> list[str]:
    """An open interval with decimal fractions for ends, of as few digits as will do."""
    digits = _FIRST_DIGITS
    while digits < numbers.MAX_BITS:
        ball = numbers.enclose(number, 4 * digits)
        if ball.is_finite():
            middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
            size = abs(middle) if abs(middle) > radius else radius + 1
            magnitude = math.floor((size.p.bit_length() - size.q.bit_length()) * math.log10(2))
            unit = fmpq(10) ** (magnitude - digits)
            low = (((middle - radius) / unit).ceil() - 1) * unit
            high = (((middle + radius) / unit).floor() + 1) * unit
            if narrow_enough(low, high):
                return [str(low), str(high)]
        digits *= 2
    raise Undecided("a number that no interval within the limits pins down")


def integer_polynomial(number: Number, max_degree: int = MAX_DEGREE) -> fmpz_poly:
    """The minimal polynomial, with coprime coefficients of which the leading one is positive."""
    polynomial: fmpz_poly = numbers.minimal_polynomial(number, max_degree).numer()
    return polynomial


def isolates(irreducible: fmpz_poly, low: fmpq, high: fmpq) -> bool:
    """Whether exactly one root lies between the ends. Descartes' rule, halving where it leaves doubt."""
    roots, pending = 0, [(low, high)]
    while pending and roots < 2:
        low, high = pending.pop()
        on_unit_interval = fmpq_poly(irreducible)(fmpq_poly([low, high - low])).numer()
        on_half_line = fmpz_poly(on_unit_interval.coeffs()[::-1])(fmpz_poly([1, 1]))
        signs = [coefficient > 0 for coefficient in on_half_line.coeffs() if coefficient != 0]
        changes = sum(left != right for left, right in pairwise(signs))
        if changes < 2:
            roots += changes
        else:  # the degree is at least 2, so the middle is no root
            pending += [(low, (low + high) / 2), ((low + high) / 2, high)]
    return roots == 1

"""Counting and refining the roots of polynomials whose roots are all real."""

from itertools import pairwise

from flint import fmpq, fmpq_poly, fmpz_poly

Interval = tuple[fmpq, fmpq]


def roots_above(polynomial: fmpz_poly, point: fmpq) -> int:
    """How many roots exceed `point`. Descartes' rule of signs is exact when every root is real."""
    shifted = fmpq_poly(polynomial)(fmpq_poly([point, 1])).numer()
    signs = [coefficient > 0 for coefficient in shifted.coeffs() if coefficient != 0]
    return sum(left != right for left, right in pairwise(signs))


def root_bound(polynomial: fmpz_poly) -> fmpq:
    """A power of two above the size of every root, by Fujiwara's bound."""
    *lower, leading = (coefficient.bit_length() for coefficient in polynomial.coeffs())
    return fmpq(2 ** max(1, *(2 + (bits - leading + 1) // k for k, bits in enumerate(reversed(lower), 1))))


def isolate(polynomial: fmpz_poly, rank: int) -> Interval:
    """An interval (low, high] around the rank-th largest root alone, for a square-free polynomial."""
    high = root_bound(polynomial)
    low = -high
    above_low, above_high = polynomial.degree(), 0
    while above_low - above_high > 1:
        middle = (low + high) / 2
        above = roots_above(polynomial, middle)
        if above >= rank:
            low, above_low = middle, above
        else:
            high, above_high = middle, above
    return low, high


def refine(polynomial: fmpz_poly, interval: Interval, bits: int) -> Interval:
    """Shrink an interval around one simple irrational root to a width of at most 2^-bits.

    The secant picks one of 2^leap equal parts. A change of sign confirms it, else we bisect.
    """
    low, high = interval
    at_low, at_high = polynomial(low), polynomial(high)
    goal = fmpq(1, 2**bits)
    leap = 24
    while high - low > goal:
        part = (high - low) / 2**leap
        left = low + part * (at_low / (at_low - at_high) * 2**leap).floor()
        at_left, at_right = polynomial(left), polynomial(left + part)
        if (at_left > 0) != (at_right > 0):
            low, high, at_low, at_high = left, left + part, at_left, at_right
            leap = min(2 * leap, bits)
            continue
        leap = max(2, leap // 2)
        middle = (low + high) / 2
        at_middle = polynomial(middle)
        if (at_middle > 0) == (at_low > 0):
            low, at_low = middle, at_middle
        else:
            high, at_high = middle, at_middle
    return low, high

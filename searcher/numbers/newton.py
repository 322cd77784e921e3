"""Newton's identities: between a polynomial and the sums of the powers of its roots."""

from flint import fmpq, fmpq_poly


def _inverse(series: fmpq_poly, length: int) -> fmpq_poly:
    """Of a power series that starts with 1, to that many terms."""
    inverse, known = fmpq_poly([1]), 1
    while known < length:
        known = min(2 * known, length)
        inverse = inverse.mul_low(2 - series.mul_low(inverse, known), known)
    return inverse


def power_sums(monic: fmpq_poly, count: int) -> list[fmpq]:
    """The sums of the roots' powers 0..count: the series of f'/f at infinity."""
    top, bottom = (fmpq_poly(side.coeffs()[::-1]) for side in (monic.derivative(), monic))
    series = top.mul_low(_inverse(bottom, count + 1), count + 1)
    return [series[k] for k in range(count + 1)]


def from_power_sums(sums: list[fmpq]) -> fmpq_poly:
    """The monic polynomial of degree len(sums) - 1. Reversed, it is the exponential of a series in the sums."""
    logarithm, length = fmpq_poly([-value for value in sums[1:]]).integral(), len(sums)
    series, known = fmpq_poly([1]), 1
    while known < length:
        known = min(2 * known, length)
        reached = series.derivative().mul_low(_inverse(series, known), known - 1).integral()
        series = series.mul_low(1 + logarithm.truncate(known) - reached, known)
    return fmpq_poly([series[k] for k in reversed(range(length))])

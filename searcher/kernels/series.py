"""exp, log, cos and sin, by series in interval arithmetic. A kernel holds one copy of each."""

import math
from dataclasses import replace
from fractions import Fraction

from searcher.kernels.packing import shared
from searcher.kernels.ratios import Ratio
from searcher.kernels.reals import LARGEST, Real, between, down, number, sign_of, signs, up, whole
from searcher.native.values import FLOATS, INT, INTS, Word, constant, greatest, intrinsic, least

_MAX_EXP = 256
_MAX_ANGLE = 4
_EXP_TERMS, _LOG_TERMS, _WAVE_TERMS = 15, 20, 18
_REMAINDER = 2.0**-60


def _bare(value: Real) -> Real:
    return Real(value.low, value.high, value.least, value.most)


def _series(argument: Real, coefficients: list[Fraction]) -> Real:
    higher = _bare(number(coefficients[-1]))
    for coefficient in reversed(coefficients[:-1]):
        higher = higher * argument + _bare(number(coefficient))
    return between(-_REMAINDER, _REMAINDER) + higher


def _equal(value: Real, integer: int) -> Word:
    sign = signs(value, number(integer))
    return ~(sign.positive | sign.negative | sign.unknown)


@shared
def exp(value: Real) -> Real:
    """Taylor's series at value/1024, which is at most 1/4, squared ten times."""
    reduced = Real(down(value.low / 1024), up(value.high / 1024), -1, 1)
    series = _series(reduced, [Fraction(1, math.factorial(k)) for k in range(_EXP_TERMS)])
    result = Real(greatest(series.low, 0), series.high, 0, 2)
    for _ in range(10):
        result = _bare(result * result)
    faults = value.faults.plus(doubt=~(value.magnitude <= _MAX_EXP))
    return Real(result.low, result.high, 0, LARGEST, Ratio(constant(INT, 1), valid=_equal(value, 0)), faults)


def fit_for_log(value: Real) -> Word:
    return (value.low > 2.0**-800) & (value.low > value.high * 0.75)


@shared
def log(value: Real) -> Real:
    """With value = f*2^e and z = (f - 1)/(f + 1), at most 1/3: e*log(2) + 2*atanh(z)."""
    negative, zero, faults = sign_of(value)
    faults = faults.plus(undefined=negative | zero, doubt=~fit_for_log(value))
    biased = value.high.reinterpret(INTS) >> 52
    scale = ((2046 - biased) << 52).reinterpret(FLOATS)
    fraction = Real(value.low * scale, value.high * scale, 0, 2)
    z = replace(_bare((fraction - number(1)) / (fraction + number(1))), least=-1, most=1)
    series = z * _series(z * z, [Fraction(2, 2 * k + 1) for k in range(_LOG_TERMS)])
    log_two = between(0.6931471805599453, 0.6931471805599454)
    result = whole(biased - 1023, -1023, 1024) * log_two + series
    return Real(result.low, result.high, -1024, 1024, Ratio(constant(INT, 0), valid=_equal(value, 1)), faults)


def _wave(value: Real, first_power: int) -> Real:
    """Taylor's series at a point near the angle, less whole turns. Neither function is steeper than 1."""
    turns = intrinsic("rint", (value.low + value.high) * (0.5 / math.tau))
    full_turn = between(math.tau, math.nextafter(math.tau, math.inf))
    angle = _bare(value) - whole(turns, -LARGEST, LARGEST) * full_turn
    middle = greatest(least((angle.low + angle.high) * 0.5, _MAX_ANGLE), -_MAX_ANGLE)
    point, reach = (
        Real(middle, middle, -_MAX_ANGLE, _MAX_ANGLE),
        up(greatest(angle.high - middle, middle - angle.low)),
    )
    terms = [Fraction((-1) ** k, math.factorial(2 * k + first_power)) for k in range(_WAVE_TERMS)]
    result = _series(point * point, terms)
    if first_power:
        result = point * result
    low, high = greatest(down(result.low - reach), -1), least(up(result.high + reach), 1)
    at_zero = Ratio(constant(INT, 1 - first_power), valid=_equal(value, 0))
    return Real(low, high, -1, 1, at_zero, value.faults)


@shared
def cos(value: Real) -> Real:
    return _wave(value, 0)


@shared
def sin(value: Real) -> Real:
    return _wave(value, 1)

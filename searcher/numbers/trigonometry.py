"""Cosines and sines. At a rational multiple of pi they are algebraic, and tie exactly."""

from functools import lru_cache
from math import gcd

from flint import arb, ctx, fmpq, fmpz_poly

from searcher.numbers.arithmetic import PI, simplify
from searcher.numbers.safety import confirmed
from searcher.numbers.spectrum import root_of
from searcher.numbers.surds import multiply
from searcher.numbers.terms import Atom, Irrational, Number

_MAX_DENOMINATOR = 4096
_WIDTH = fmpq(1, 2**40)  # neighbouring cosines of that denominator are more than 2^-22 apart


def cos(angle: Number) -> Number:
    turns = _turns(angle)
    return _generic("cos", angle) if turns is None else confirmed(_cos_of_turns(turns), angle, by=arb.cos)


def sin(angle: Number) -> Number:
    turns = _turns(angle)
    if turns is None:
        return _generic("sin", angle)
    return confirmed(_cos_of_turns(fmpq(1, 4) - turns), angle, by=arb.sin)


def _generic(operation: str, angle: Number) -> Number:
    return Irrational.of(Atom(operation, (angle if isinstance(angle, Irrational) else fmpq(angle),)))


def _turns(angle: Number) -> fmpq | None:
    """The angle over 2 pi, if that is a rational with a modest denominator."""
    angle = simplify(angle)
    if not isinstance(angle, Irrational):
        return None if angle else fmpq(0)
    if angle.constant or angle.terms.keys() != PI.terms.keys():
        return None
    turns = next(iter(angle.terms.values())) / 2
    return turns if turns.q <= _MAX_DENOMINATOR else None


@lru_cache(4096)
def _cos_of_turns(turns: fmpq) -> Number:
    parts = int(turns.q)
    steps = min(int(turns.p) % parts, -int(turns.p) % parts)
    # The roots of the minimal polynomial are 2 cos(2 pi k/parts) for k prime to parts, falling as k grows.
    rank = max(1, sum(gcd(k, parts) == 1 for k in range(1, steps + 1)))
    with ctx.workprec(64):
        near = (2 * arb.cos_pi_fmpq(2 * turns)).mid().fmpq()
    return multiply(fmpq(1, 2), root_of(fmpz_poly.cos_minpoly(parts), rank, (near - _WIDTH, near + _WIDTH)))

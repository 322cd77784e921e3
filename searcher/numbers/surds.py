"""Products, and sums of square roots of rationals, which multiply out."""

import operator

from flint import fmpq, fmpz

from searcher.numbers.safety import confirmed
from searcher.numbers.terms import Atom, Irrational, Number

Surds = list[tuple[fmpq, int | fmpq]]
"""Pairs (c, r) that stand for the sum of c*sqrt(r)."""

_MAX_TIDIED_BITS = 4096  # squares are taken out of a root one at a time
_SMALL_SQUARES = [(p, p * p) for p in range(2, 100) if all(p % k for k in range(2, p))]


def surd(square: int | fmpq) -> Number:
    """The root of a rational that is not negative."""
    ratio = fmpq(square)
    outside, inside = fmpq(1, ratio.q), ratio.p * ratio.q
    if inside.is_square():
        return outside * inside.isqrt()
    rest = int(inside)
    for prime, factor in _SMALL_SQUARES if rest.bit_length() <= _MAX_TIDIED_BITS else ():
        while rest % factor == 0:
            outside, rest = outside * prime, rest // factor
    return Irrational(fmpq(0), {Atom("sqrt", (fmpq(rest),)): outside})


def as_surds(number: Irrational) -> Surds | None:
    pairs: Surds = [(number.constant, 1)]
    for atom, coefficient in number.terms.items():
        if atom.operation != "sqrt" or isinstance(under := atom.operands[0], Irrational):
            return None
        pairs.append((coefficient, under))
    return pairs


def merged(surds: Surds) -> Number:
    """The sum, with roots that are rational multiples of each other joined. The rest are independent."""
    joined: dict[fmpz, fmpq] = {}
    for coefficient, radicand in sorted(surds, key=lambda pair: pair[1]):
        under = fmpq(radicand).p
        like = next((other for other in joined if (other * under).is_square()), under)
        joined[like] = joined.get(like, fmpq(0)) + coefficient * fmpq((like * under).isqrt(), like)
    return sum(multiply(coefficient, surd(fmpq(under))) for under, coefficient in joined.items())


def multiply(left: Number, right: Number) -> Number:
    if not isinstance(left, Irrational):
        return right.scaled(left) if isinstance(right, Irrational) else left * right
    if not isinstance(right, Irrational):
        return left.scaled(right)
    left_surds, right_surds = as_surds(left), as_surds(right)
    if left_surds and right_surds and len(left_surds) * len(right_surds) <= 64:
        products = (
            multiply(first * second, surd(under_first * under_second))
            for first, under_first in left_surds
            for second, under_second in right_surds
            if first and second
        )
        zero: Number = 0
        return confirmed(sum(products, zero), left, right, by=operator.mul)
    if left.constant == right.constant and left.terms == right.terms:
        return Irrational.of(Atom("power", (left,), 2))
    return Irrational.of(Atom("product", tuple(sorted((left, right), key=str))))


def reciprocal(nonzero: Number) -> Number:
    if not isinstance(nonzero, Irrational):
        return 1 / fmpq(nonzero)
    surds = as_surds(nonzero)
    if surds and len(surds) == 2:
        (constant, _), (coefficient, under) = surds
        inverse = multiply(1 / (constant**2 - coefficient**2 * under), 2 * constant - nonzero)
        return confirmed(inverse, nonzero, by=lambda x: 1 / x)
    return Irrational.of(Atom("power", (nonzero,), -1))

"""Ties among cosines of rational angles, such as the eigenvalues of paths and cycles, settled in Q(ζ)."""

from functools import lru_cache
from math import gcd, lcm

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from searcher.numbers.conjugates import Conjugates
from searcher.numbers.terms import Atom, Irrational, Number, Root

_MAX_ORDER = 4096
"""Of the root of unity ζ."""
_MAX_EXPONENT = 64

Cosines = tuple[fmpq, list[tuple[fmpq, fmpq]]]
"""(c, [(s, t), …]) stands for c plus the sum of s * 2cos(2πt)."""


class _Outside(Exception):
    """The number is not known to lie in a small cyclotomic field."""


def is_cyclotomic_zero(number: Irrational) -> bool | None:
    """None if the number is not made of cosines and square roots by sums, products and powers."""
    try:
        order = _order(number)
        return not _Field(order).ratio(number)[0]
    except _Outside:
        return None


def _order(number: Number) -> int:
    order = 1
    for atom in number.terms if isinstance(number, Irrational) else ():
        if atom.operation in ("product", "power") and atom.degree <= _MAX_EXPONENT:
            order = lcm(order, *map(_order, atom.operands))
        else:
            order = lcm(order, *(int(turn.q) for factor in _factors(atom) for _, turn in factor[1]))
        if order > _MAX_ORDER:
            raise _Outside
    return order


@lru_cache(4096)
def _factors(atom: Atom) -> list[Cosines]:
    if isinstance(atom, Root):
        return [_as_cosine(atom)]
    if (
        atom.operation == "sqrt"
        and not isinstance(under := atom.operands[0], Irrational)
        and under <= _MAX_ORDER
    ):
        return [_root_of_prime(int(prime)) for prime, times in fmpq(under).p.factor() for _ in range(times)]
    raise _Outside


def _root_of_prime(prime: int) -> Cosines:
    """By Gauss's sums: the cosines of 2πk²/p add up to sqrt(p) if p is 1 mod 4, and the sines if it is 3."""
    if prime == 2:
        return fmpq(0), [(fmpq(1), fmpq(1, 8))]
    shift = fmpq(int(prime % 4 == 3), 4)
    return fmpq(0), [(fmpq(1, 2), fmpq(k * k, prime) - shift) for k in range(prime)]


def _as_cosine(root: Root) -> Cosines:
    degree = root.polynomial.degree()
    for parts in range(2 * degree, min(12 * degree, _MAX_ORDER) + 1):
        if fmpz(parts).euler_phi() == 2 * degree:
            cosines = Conjugates(Root(fmpz_poly.cos_minpoly(parts), 1))
            if relation := cosines.relation_to(root):
                centre, scale = relation
                steps = [k for k in range(1, parts // 2 + 1) if gcd(k, parts) == 1]
                step = steps[root.rank - 1 if scale > 0 else -root.rank]
                return centre - scale * cosines.centre, [(scale, fmpq(step, parts))]
    raise _Outside


class _Field:
    """Numbers as ratios of polynomials in a primitive root of unity of that order."""

    def __init__(self, order: int) -> None:
        self._order, self._modulus = order, fmpq_poly(fmpz_poly.cyclotomic(order))

    def ratio(self, number: Number) -> tuple[fmpq_poly, fmpq_poly]:
        if not isinstance(number, Irrational):
            return fmpq_poly([number]), fmpq_poly([1])
        top, bottom = self.ratio(number.constant)
        for atom, coefficient in number.terms.items():
            above, below = self._of_atom(atom)
            top, bottom = (
                (top * below + above * bottom * coefficient) % self._modulus,
                bottom * below % self._modulus,
            )
        return top, bottom

    def _of_atom(self, atom: Atom) -> tuple[fmpq_poly, fmpq_poly]:
        top = bottom = fmpq_poly([1])
        if atom.operation in ("product", "power"):
            factors = [self.ratio(operand) for operand in atom.operands] * max(1, abs(atom.degree))
        else:
            factors = [(self._of_cosines(*factor), bottom) for factor in _factors(atom)]
        for above, below in factors:
            top, bottom = top * above % self._modulus, bottom * below % self._modulus
        return (bottom, top) if atom.degree < 0 else (top, bottom)

    def _of_cosines(self, constant: fmpq, cosines: list[tuple[fmpq, fmpq]]) -> fmpq_poly:
        total = fmpq_poly([constant])
        for scale, turn in cosines:
            for power in (turn * self._order, -turn * self._order):
                total += fmpq_poly([scale]).left_shift(int(power) % self._order)
        return total

"""The roots of one irreducible polynomial, taken together."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property

from flint import fmpq, fmpq_poly

from searcher.numbers.newton import power_sums
from searcher.numbers.surds import surd
from searcher.numbers.terms import Irrational, Number, Root

Y = fmpq_poly([0, 1])


def _centred(root: Root) -> tuple[fmpq, fmpq_poly]:
    """The mean of the root's conjugates, and the monic polynomial of their distances from it."""
    monic = fmpq_poly(root.polynomial) / root.polynomial.leading_coefficient()
    centre = -monic[monic.degree() - 1] / monic.degree()
    return centre, monic(Y + centre)


class Conjugates:
    """y_1 > y_2 > …: the roots, moved so that their sum is 0. If they come in pairs ±y, the positive ones."""

    def __init__(self, root: Root) -> None:
        self._polynomial = root.polynomial
        self.centre, self.modulus = _centred(root)
        self._degree = self.modulus.degree()
        self.paired = self.modulus(-Y) == self.modulus
        self.count = self._degree // 2 if self.paired else self._degree
        self._roots: dict[int, Root] = {}

    def relation_to(self, root: Root) -> tuple[fmpq, fmpq] | None:
        """(c, s) if the roots of that root's polynomial are c + s*y."""
        if root.polynomial == self._polynomial:
            return self.centre, fmpq(1)
        if root.polynomial.degree() != self._degree:
            return None
        centre, centred = _centred(root)
        size = surd(centred[self._degree - 2] / self.modulus[self._degree - 2])  # both sum squares of reals
        if isinstance(size, Irrational):
            return None
        scales = (fmpq(size), -fmpq(size))
        return next(((centre, s) for s in scales if centred(Y * s) == self.modulus * s**self._degree), None)

    def place(self, root: Root, centre: fmpq, scale: fmpq) -> tuple[int, fmpq_poly]:
        """The root as a polynomial in one y_k, with k."""
        if root.polynomial == self._polynomial:
            self._roots[root.rank] = root
        rank = root.rank if scale > 0 else self._degree + 1 - root.rank
        if rank > self.count:
            rank, scale = self._degree + 1 - rank, -scale
        return rank, fmpq_poly([centre, scale])

    def value(self, rank: int) -> Number:
        if rank not in self._roots:
            self._roots[rank] = Root(self._polynomial, rank)
        return Irrational.of(self._roots[rank]) - self.centre

    def power(self, base: fmpq_poly, exponent: int) -> fmpq_poly:
        if exponent < 0:
            common, inverse, _ = base.xgcd(self.modulus)
            base, exponent = inverse / common[0], -exponent
        result = fmpq_poly([1])
        for bit in f"{exponent:b}":
            result = result * result * (base if bit == "1" else 1) % self.modulus
        return result

    def norm(self, polynomial: fmpq_poly) -> fmpq:
        """The product of its values at all the roots, the negative ones of pairs too."""
        product: fmpq = self.modulus.resultant(polynomial)
        return product

    @cached_property
    def _power_sums(self) -> list[fmpq]:
        return [value * self.count / self._degree for value in power_sums(self.modulus, self._degree - 1)]

    def take_out_sums(self, polynomials: Mapping[int, fmpq_poly]) -> tuple[fmpq, dict[int, fmpq_poly]]:
        """A sum of polynomials in the y_k, as a rational and as few terms as Newton's identities can leave."""
        ranks = range(1, self.count + 1)
        shared = [fmpq(0)] * self._degree
        if 2 * len(polynomials) > self.count:
            highest = max(polynomial.degree() for polynomial in polynomials.values())
            for k in range(1 + self.paired, highest + 1, 1 + self.paired):
                column = Counter(polynomials[rank][k] if rank in polynomials else fmpq(0) for rank in ranks)
                shared[k] = column.most_common(1)[0][0]
        total = sum((polynomial[0] for polynomial in polynomials.values()), fmpq(0))
        rest = {rank: polynomial - polynomial[0] for rank, polynomial in polynomials.items()}
        if common := fmpq_poly(shared):
            total += sum(times * value for times, value in zip(shared, self._power_sums, strict=True))
            rest = {rank: rest.get(rank, fmpq_poly()) - common for rank in ranks}
        return total, {rank: polynomial for rank, polynomial in rest.items() if polynomial}

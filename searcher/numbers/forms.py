"""A number with the parts that depend on one root alone held as polynomials in that root."""

from dataclasses import dataclass, field

from flint import fmpq, fmpq_poly

from searcher.numbers.conjugates import Conjugates
from searcher.numbers.surds import multiply
from searcher.numbers.terms import Atom, Irrational, Number

Place = tuple[Conjugates, int]
"""One root, as its conjugates and its rank among them."""


def length(number: Number) -> int:
    return len(number.terms) if isinstance(number, Irrational) else 0


@dataclass
class Form:
    """The sum of `rest` and of each polynomial at its root."""

    rest: Number = 0
    polynomials: dict[Place, fmpq_poly] = field(default_factory=dict)

    def add(self, other: "Form", times: fmpq) -> None:
        self.rest += multiply(times, other.rest)
        for place, polynomial in other.polynomials.items():
            self.polynomials[place] = self.polynomials.get(place, fmpq_poly()) + polynomial * times

    @property
    def in_one_root(self) -> tuple[Place, fmpq_poly] | None:
        if len(self.polynomials) != 1 or isinstance(self.rest, Irrational):
            return None
        [(place, polynomial)] = self.polynomials.items()
        return place, polynomial + self.rest

    @property
    def length(self) -> int:
        """How many terms it has as a number."""
        powers = (each for polynomial in self.polynomials.values() for each in polynomial.coeffs()[1:])
        return length(self.rest) + sum(each != 0 for each in powers)

    def number(self) -> Number:
        total = self.rest
        for (conjugates, rank), polynomial in self.polynomials.items():
            root = conjugates.value(rank)
            total += polynomial[0] + multiply(polynomial[1], root)
            for k in range(2, polynomial.degree() + 1):
                if polynomial[k]:
                    total += Irrational(fmpq(0), {Atom("power", (root,), k): polynomial[k]})
        return total

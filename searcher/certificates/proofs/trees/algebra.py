"""Polynomials with rational coefficients, in symbols that stand for numbers of a tree with marked vertices."""

from collections.abc import Callable, Iterable, Iterator
from math import prod
from typing import Any

from flint import fmpq

from searcher.certificates.proofs.goal import Unsupported

ROOT = "root"
"""Stands for the root where a mark may stand. Marks are numbered, so none has this name."""

Rational = int | fmpq
_MAX_PRODUCTS = 200_000


class Symbol(str):
    """A number that is never negative, unless its kind is `constant` or `count`. Its text says which number."""

    kind: str
    at: tuple[str, ...]
    """The marks that it reads."""
    inner: "Poly"
    """What it is a function of, such as an exponent."""
    detail: Any

    def __new__(
        cls, text: str, kind: str, at: Iterable[str] = (), inner: "Poly | None" = None, detail: Any = None
    ) -> "Symbol":
        symbol = super().__new__(cls, text)
        symbol.kind, symbol.at, symbol.inner, symbol.detail = kind, tuple(at), inner or Poly(), detail
        return symbol


Monomial = tuple[Symbol, ...]
"""Sorted, with a symbol once for each time that it is a factor."""


class Poly(dict[Monomial, fmpq]):
    """No coefficient is 0."""

    @classmethod
    def of(cls, value: "Poly | Symbol | Rational") -> "Poly":
        if isinstance(value, Poly):
            return value
        if isinstance(value, Symbol):
            return cls({(value,): fmpq(1)})
        return cls({(): fmpq(value)} if value else {})

    @classmethod
    def total(cls, terms: Iterable[tuple[Monomial, fmpq]]) -> "Poly":
        sums: dict[Monomial, fmpq] = {}
        for monomial, coefficient in terms:
            sums[monomial] = sums[monomial] + coefficient if monomial in sums else coefficient
        return cls({monomial: coefficient for monomial, coefficient in sums.items() if coefficient})

    def __add__(self, other: "Poly | Rational") -> "Poly":
        return Poly.total([*self.items(), *Poly.of(other).items()])

    def __neg__(self) -> "Poly":
        return self * -1

    def __sub__(self, other: "Poly | Rational") -> "Poly":
        return self + -Poly.of(other)

    def __mul__(self, other: "Poly | Rational") -> "Poly":
        factor = Poly.of(other)
        if len(self) * len(factor) > _MAX_PRODUCTS:
            raise Unsupported("the claim has too many terms when it is multiplied out")
        return Poly.total((tuple(sorted(m + k)), c * e) for m, c in self.items() for k, e in factor.items())

    def __pow__(self, exponent: int) -> "Poly":
        return product([self] * exponent)

    def __str__(self) -> str:
        return " + ".join("*".join([str(self[monomial]), *monomial]) for monomial in sorted(self)) or "0"

    @property
    def symbols(self) -> list[Symbol]:
        return sorted({symbol for monomial in self for symbol in monomial})

    @property
    def marks(self) -> list[str]:
        return sorted({mark for symbol in self.symbols for mark in symbol.at})

    @property
    def constant(self) -> fmpq:
        return self.get((), fmpq())

    def nested(self) -> Iterator[Symbol]:
        """The symbols that stand inside its symbols."""
        for symbol in self.symbols:
            yield from symbol.inner.symbols
            yield from symbol.inner.nested()

    def mapped(self, value: "Callable[[Symbol], Poly]") -> "Poly":
        values = {symbol: value(symbol) for symbol in self.symbols}
        return Poly.total(
            term for m, c in self.items() for term in (product(values[symbol] for symbol in m) * c).items()
        )

    def replaced(self, symbol: Symbol, value: "Poly") -> "Poly":
        return self.mapped(lambda other: value if other == symbol else Poly.of(other))

    def in_powers_of(self, symbol: Symbol) -> "list[Poly]":
        """The coefficients, from that of the power 0."""
        parts = [Poly() for _ in range(1 + max((monomial.count(symbol) for monomial in self), default=0))]
        for monomial, coefficient in self.items():
            parts[monomial.count(symbol)][tuple(other for other in monomial if other != symbol)] = coefficient
        return parts


ONE = Poly.of(1)


def product(factors: Iterable[Poly]) -> Poly:
    return prod(factors, start=ONE)


def added(terms: Iterable[Poly]) -> Poly:
    return Poly.total(term for poly in terms for term in poly.items())

"""How an exact number is held: a rational, or a rational combination of atoms.

Equal atoms cancel by their text, which settles most ties with no algebra.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeAlias

from flint import arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from searcher.numbers import enclosures, roots


class Undefined(Exception):
    """The value does not exist, like a quotient by zero or the root of a negative."""


class Undecided(Exception):
    """The question is still open at the limits of size and precision."""


class Atom:
    """A number that sums cannot take apart.

    `operation` is sqrt, radical (the `degree`-th root), power (to the `degree`), product, log, exp,
    cos, sin, pi, max (of two numbers too close to tell apart), or that of a subclass.
    """

    def __init__(self, operation: str, operands: tuple[Number, ...] = (), degree: int = 0) -> None:
        self.operation, self.operands, self.degree = operation, operands, degree
        self.text = self._write()
        self.unwritten: tuple[int, ...] = tuple(
            identity for operand in operands for atom in _in_order(operand) for identity in atom.unwritten
        )
        """The identities of the `Between`s in it, which the text does not tell apart."""
        self.minimal_polynomial: fmpq_poly | None = None
        self._balls: dict[int, arb] = {}

    def __hash__(self) -> int:
        return hash(self.text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Atom) and self.text == other.text and self.unwritten == other.unwritten

    def _write(self) -> str:
        wrapped = [f"({operand})" for operand in self.operands]
        match self.operation:
            case "product":
                return "*".join(wrapped)
            case "power":
                return f"{wrapped[0]}^({self.degree})"
            case "radical":
                return f"{wrapped[0]}^(1/{self.degree})"
            case "max":
                return f"max({self.operands[0]}, {self.operands[1]})"
        return self.operation + "".join(wrapped)

    def ball(self) -> arb:
        """An enclosure at FLINT's current precision."""
        if ctx.prec not in self._balls:
            self._balls[ctx.prec] = self._enclose()
        return self._balls[ctx.prec]

    def _enclose(self) -> arb:
        inner = [ball(operand) for operand in self.operands]
        match self.operation:
            case "sqrt":
                return inner[0].sqrt()
            case "radical":
                return inner[0].root(self.degree)
            case "power":
                return inner[0] ** self.degree
            case "product":
                return inner[0] * inner[1]
            case "log":
                return inner[0].log()
            case "exp":
                return inner[0].exp()
            case "cos":
                return inner[0].cos()
            case "sin":
                return inner[0].sin()
            case "max":
                return inner[0].max(inner[1])
        return arb.pi()


class Root(Atom):
    """The `rank`-th largest root of an irreducible polynomial whose roots are all real."""

    def __init__(self, polynomial: fmpz_poly, rank: int, interval: roots.Interval | None = None) -> None:
        self.polynomial, self.rank, self.interval = polynomial, rank, interval
        super().__init__("root")
        self.minimal_polynomial = fmpq_poly(polynomial) / polynomial.leading_coefficient()

    def _write(self) -> str:
        terms = enumerate(self.polynomial.coeffs())
        powers = [(fmpq(c), "" if k == 0 else "x" if k == 1 else f"x^{k}") for k, c in terms]
        return f"root({_write_sum(reversed(powers))}, {self.rank})"

    def _enclose(self) -> arb:
        """From the first interval each time, so that a shared root's balls do not depend on its past."""
        self.interval = self.interval or roots.isolate(self.polynomial, self.rank)
        low, high = roots.refine(self.polynomial, self.interval, ctx.prec)
        return arb(low).union(arb(high))


class Eigenvalue(Atom):
    """The `rank`-th largest eigenvalue of the symmetric matrix with that lower triangle, row by row."""

    def __init__(
        self, entries: tuple[Number, ...], rank: int, balls: dict[int, list[arb]] | None = None
    ) -> None:
        super().__init__("eig", entries, rank)
        self._spectra = {} if balls is None else balls
        """The enclosures of all the eigenvalues by precision, shared with the other ranks."""

    def _write(self) -> str:
        return f"eig({', '.join(map(str, self.operands))})[{self.degree}]"

    def _enclose(self) -> arb:
        bits = min(ctx.prec, enclosures.MAX_BITS)
        if bits not in self._spectra:
            with ctx.workprec(bits):
                self._spectra[bits] = enclosures.eigenvalues([ball(entry) for entry in self.operands])
        return self._spectra[bits][self.degree - 1]


class Between(Atom):
    """A number of which two rational bounds are all that is known. `identity` tells it from others like it."""

    def __init__(self, bounds: tuple[Number, ...], identity: int) -> None:
        super().__init__("between", bounds, identity)
        self.unwritten = (identity,)

    def _write(self) -> str:
        return f"between({self.operands[0]}, {self.operands[1]})"

    def _enclose(self) -> arb:
        return ball(self.operands[0]).union(ball(self.operands[1]))


class Irrational:
    """A rational `constant` plus rational multiples of atoms. `simplify` unmasks a hidden rational."""

    def __init__(self, constant: fmpq, terms: dict[Atom, fmpq]) -> None:
        self.constant, self.terms = constant, terms

    @classmethod
    def of(cls, atom: Atom) -> Irrational:
        return cls(fmpq(0), {atom: fmpq(1)})

    @property
    def atom(self) -> Atom | None:
        """The atom, if the number is that alone."""
        return next(iter(self.terms)) if not self.constant and [*self.terms.values()] == [1] else None

    def __reduce__(self) -> tuple[Any, ...]:
        return load, (dump(self),)

    def scaled(self, factor: int | fmpq) -> Number:
        if factor == 0:
            return 0
        return Irrational(self.constant * factor, {atom: c * factor for atom, c in self.terms.items()})

    def __add__(self, other: Number) -> Number:
        if not isinstance(other, Irrational):
            return Irrational(self.constant + other, self.terms)
        merged = dict(self.terms)
        for atom, coefficient in other.terms.items():
            merged[atom] = merged.get(atom, fmpq(0)) + coefficient
        terms = {atom: coefficient for atom, coefficient in merged.items() if coefficient != 0}
        constant = self.constant + other.constant
        return Irrational(constant, terms) if terms else constant

    __radd__ = __add__

    def __neg__(self) -> Number:
        return self.scaled(-1)

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __str__(self) -> str:
        parts = [(self.terms[atom], atom.text) for atom in _in_order(self)]
        parts.insert(0 if self.constant > 0 else len(parts), (self.constant, ""))
        return _write_sum(parts)


Number: TypeAlias = int | fmpq | Irrational


def _in_order(number: Number) -> list[Atom]:
    return sorted(number.terms, key=lambda atom: atom.text) if isinstance(number, Irrational) else []


def _write_sum(parts: Iterable[tuple[fmpq, str]]) -> str:
    text = ""
    for coefficient, symbol in parts:
        if coefficient == 0:
            continue
        size = abs(coefficient)
        top = str(size.p) if not symbol else symbol if size.p == 1 else f"{size.p}*{symbol}"
        text += (" - " if coefficient < 0 else " + ") + (top if size.q == 1 else f"{top}/{size.q}")
    return text[3:] if text.startswith(" + ") else "-" + text[3:]


def ball(number: Number) -> arb:
    """An enclosure at FLINT's current precision."""
    if not isinstance(number, Irrational):
        return arb(number)
    total = arb(number.constant)
    for atom, coefficient in number.terms.items():
        total += atom.ball() * arb(coefficient)
    return total


def dump(number: Number) -> Any:
    """The number as JSON data. Stores keep this form, so it may grow but not change."""
    if not isinstance(number, Irrational):
        return str(fmpq(number))
    return [str(number.constant), *([str(c), *_dump_atom(atom)] for atom, c in number.terms.items())]


def _dump_atom(atom: Atom) -> list[Any]:
    if isinstance(atom, Root):
        return ["root", atom.rank, *(str(c) for c in atom.polynomial.coeffs())]
    return [atom.operation, atom.degree, *(dump(operand) for operand in atom.operands)]


def load(data: Any) -> Number:
    if isinstance(data, str):
        return fmpq(data)
    return Irrational(fmpq(data[0]), {_load_atom(*term[1:]): fmpq(term[0]) for term in data[1:]})


@lru_cache(maxsize=1024, typed=True)
def _load_root(rank: int, *coefficients: str) -> Root:
    """Equal roots share their enclosures, which are slow to find."""
    return Root(fmpz_poly([fmpz(c) for c in coefficients]), rank)


def _load_atom(operation: str, degree: int, *operands: Any) -> Atom:
    if operation == "root":
        return _load_root(degree, *operands)
    inner = tuple(load(operand) for operand in operands)
    special = {"eig": Eigenvalue, "between": Between}.get(operation)
    return special(inner, degree) if special else Atom(operation, inner, degree)

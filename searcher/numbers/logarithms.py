"""Logarithms taken apart, so that linear identities among them cancel."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import NamedTuple

from flint import fmpq, fmpz

from searcher.numbers.conjugates import Y
from searcher.numbers.coprime import coprime_basis, powers_in
from searcher.numbers.forms import Form
from searcher.numbers.safety import confirmed
from searcher.numbers.surds import as_surds, multiply, reciprocal
from searcher.numbers.terms import Atom, Irrational, Number

_MAX_FACTORS = 32


class _Orbit(NamedTuple):
    """The conjugates of a number, up to sign: `size` numbers whose product is the `root`-th root of `norm`."""

    name: Hashable
    size: int
    norm: fmpq
    root: int = 1


def _log(positive: Number) -> Irrational:
    return Irrational.of(Atom("log", (positive,)))


def exponential(number: Number) -> Number | None:
    """exp of a sum of whole multiples of logarithms, as a product."""
    if not isinstance(number, Irrational) or number.constant:
        return None
    if any(atom.operation != "log" or times.q != 1 for atom, times in number.terms.items()):
        return None
    if sum(map(abs, number.terms.values())) > _MAX_FACTORS:
        return None
    product: Number = 1
    for atom, times in number.terms.items():
        for _ in range(abs(int(times))):
            product = multiply(product, atom.operands[0] if times > 0 else reciprocal(atom.operands[0]))
    return product


def exponentials_joined(atom: Atom) -> Number | None:
    """A product or power of multiples of exponentials, as one."""
    exponent: Number = fmpq(0)
    factor, times = fmpq(1), atom.degree or 1
    for operand in atom.operands:
        if not isinstance(operand, Irrational) or operand.constant or len(operand.terms) > 1:
            return None
        [(inner, coefficient)] = operand.terms.items()
        if inner.operation != "exp" or abs(times) > _MAX_FACTORS:
            return None
        factor, exponent = factor * coefficient**times, exponent + multiply(times, inner.operands[0])
    return Irrational(fmpq(0), {Atom("exp", (exponent,)): factor})


class Logarithms:
    """Those of pairwise coprime integers are independent over the rationals, so it writes all in these."""

    def __init__(self, integers: Iterable[fmpz] = ()) -> None:
        self._basis = coprime_basis(integers)
        self.met: set[fmpz] = set()
        """The integers whose logarithms it has given."""

    def of(self, positive: Number) -> Number:
        if not isinstance(positive, Irrational):
            return self._of_integer(fmpq(positive).p) - self._of_integer(fmpq(positive).q)
        if not positive.constant and len(positive.terms) == 1:
            [(atom, factor)] = positive.terms.items()
            if atom.operation == "exp":
                return self.of(factor) + atom.operands[0]
            if atom.operation in ("sqrt", "radical"):
                return self.of(factor) + multiply(fmpq(1, atom.degree or 2), self.of(atom.operands[0]))
        return _log(positive)

    def _of_integer(self, integer: fmpz) -> Number:
        powers = list(powers_in(integer, self._basis))
        self.met.update(factor for factor, _ in powers)
        return sum(multiply(times, _log(fmpq(factor))) for factor, times in powers)

    def with_norms(self, number: Irrational, operands: Mapping[Atom, list[Form]]) -> Number:
        """The logarithms of all conjugates of a number add up to that of a rational."""
        members: dict[tuple[_Orbit, fmpq], dict[Hashable, Irrational]] = defaultdict(dict)
        total: Number = number
        for atom, coefficient in number.terms.items():
            if atom.operation == "log" and atom in operands and (found := _orbit(operands[atom][0])):
                orbit, member = found  # two atoms may be one number, written in two ways
                members[orbit, coefficient].setdefault(member, Irrational.of(atom))
        for (orbit, coefficient), logarithms in members.items():
            if len(logarithms) == orbit.size:
                whole = multiply(fmpq(1, orbit.root), self.of(abs(orbit.norm)))
                total += multiply(coefficient, whole - sum(logarithms.values()))
        return confirmed(total, number)


def _orbit(form: Form) -> tuple[_Orbit, Hashable] | None:
    """With a name for the number that tells which of the orbit's members it is."""
    if found := form.in_one_root:
        (conjugates, rank), polynomial = found
        images = (polynomial, polynomial(-Y)) if conjugates.paired else (polynomial,)
        unsigned = [tuple((each if each.leading_coefficient() > 0 else -each).coeffs()) for each in images]
        name = frozenset(unsigned)
        root = len(images) // len(name)  # 2 if a root and its negative give one number
        size, norm = conjugates.modulus.degree() // root, abs(conjugates.norm(polynomial))
        return _Orbit((conjugates, name), size, norm, root), (rank, unsigned[0])
    surds = as_surds(form.rest) if isinstance(form.rest, Irrational) and not form.polynomials else None
    if surds and len(surds) == 2 and surds[0][0]:
        (constant, _), (coefficient, under) = surds
        return _Orbit(constant**2, 2, constant**2 - coefficient**2 * under), constant * coefficient > 0
    return None

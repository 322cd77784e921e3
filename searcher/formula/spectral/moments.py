"""Sums of polynomials over a whole spectrum, as counts of closed walks and the like."""

import operator
from fractions import Fraction
from functools import cache, reduce

from searcher.formula.parser import parse
from searcher.formula.spectral.algebra import ONE, ZERO, Polynomial, add, plus, product, scaled, times
from searcher.formula.spectral.lore import Lore, Spectra
from searcher.formula.syntax import (
    Aggregate,
    Call,
    Choice,
    Compare,
    Constant,
    Count,
    Element,
    Loop,
    Name,
    Node,
    Signature,
    Spectrum,
)

_SIGNATURES = {name: Signature() for name in ("n", "m", "triangles")} | {
    "d": Signature(1),
    "dist": Signature(2),
    "adjacent": Signature(2, is_test=True),
}
_RELATIONS = {">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne}
_MOST_TERMS = 5
_MOST_NODES = 60


class _NoPolynomial(Exception):
    pass


@cache
def _trace(lore: Lore, power: int) -> Node:
    if power > len(lore.traces):
        raise _NoPolynomial
    return parse(("n", *lore.traces)[power], _SIGNATURES).tree


def by_moments(node: Aggregate, spectra: Spectra, without_a_zero: bool = False) -> Node | None:
    """The sum with no eigenvalue left in it but those of an energy, if its term is a polynomial on each side of 0."""
    match node:
        case Aggregate("sum", (Loop((x,), Spectrum(spectrum), condition),), body) if spectrum in spectra:
            lore = spectra[spectrum]
            term = Choice(condition, body, ZERO) if condition else body
        case _:
            return None
    if sum(1 for _ in term.walk()) > _MOST_NODES:
        return None
    try:
        above, at_zero = (_Side(Element(x), side).polynomial(term) for side in (1, 0))
        below = above if lore.semidefinite else _Side(Element(x), -1).polynomial(term)
        if not above[0] == below[0] == at_zero[0]:
            return None
        total = _total(node, spectrum, lore, above, below)
    except _NoPolynomial:
        return None
    if lore.of_distances:
        return Call("+", (total, Call("*", (ZERO, Name("diameter")))))  # undefined where the spectrum is
    return add(total, times(Constant(Fraction(-without_a_zero)), at_zero[0]))


def _total(node: Aggregate, spectrum: str, lore: Lore, above: Polynomial, below: Polynomial) -> Node:
    """The term is plain(x) + sign(x)*signed(x)."""
    plain: Polynomial = above
    signed: Polynomial = [ZERO]
    if above != below:
        plain, signed = (scaled(plus(above, scaled(below, sign)), Fraction(1, 2)) for sign in (1, -1))
    terms = (times(each, _trace(lore, k)) for k, each in enumerate(plain) if each != ZERO)
    total = reduce(add, [ZERO, *terms])
    powers = {k for k, each in enumerate(signed) if k and each != ZERO}
    if 1 in powers:
        energy = Aggregate("sum", (Loop((".x",), Spectrum(spectrum)),), Call("abs", (Element(".x"),)))
        total = add(total, times(signed[1], energy))
    if powers <= {1}:
        return total
    if spectrum == "adj" and powers <= {1, 2, 4}:  # a bipartite graph's spectrum is symmetric about 0
        return Choice(Name("bipartite", (), True), total, node)
    raise _NoPolynomial


class _Side:
    """Reads a term as a polynomial in x, for the x of one sign."""

    def __init__(self, x: Element, sign: int) -> None:
        self._x, self._sign = x, sign

    def polynomial(self, node: Node) -> Polynomial:
        result = self._read(node)
        if len(result) > _MOST_TERMS:
            raise _NoPolynomial
        return result

    def _read(self, node: Node) -> Polynomial:
        match node:
            case Element() if node == self._x:
                return [ZERO, ONE]
            case Constant() | Name("n" | "m"):
                return [node]
            case Count(test):
                return [ONE if self._holds(test) else ZERO]
            case Choice(test, then, otherwise):
                return self.polynomial(then if self._holds(test) else otherwise)
            case Call("**", (base, Constant(power))) if power in range(1, _MOST_TERMS):
                return reduce(product, [self.polynomial(base)] * int(power))
            case Call("/", (top, bottom)) if bottom == Name("n"):
                return product(self.polynomial(top), [Call("/", (ONE, bottom))])
            case Call("/", (top, Constant(bottom))) if bottom:
                return scaled(self.polynomial(top), 1 / bottom)
            case Call("sqrt", (square,)) if self.polynomial(square) == [ZERO, ZERO, ONE]:
                return scaled([ZERO, ONE], self._sign)
            case Call("+" | "-" | "*" | "neg" | "abs" | "min" | "max" as function, operands):
                return self._call(function, *map(self.polynomial, operands))
        raise _NoPolynomial

    def _call(self, function: str, first: Polynomial, second: Polynomial | None = None) -> Polynomial:
        if second is None:
            return scaled(first, -1 if function == "neg" else self._sign_of(first))
        if function in ("+", "*"):
            return (plus if function == "+" else product)(first, second)
        difference = plus(first, scaled(second, -1))
        if function == "-":
            return difference
        return first if (self._sign_of(difference) > 0) == (function == "max") else second

    def _holds(self, test: Node) -> bool:
        if not isinstance(test, Compare):
            raise _NoPolynomial
        difference = self.polynomial(Call("-", (test.larger, test.smaller)))
        holds: bool = _RELATIONS[test.relation](self._sign_of(difference), 0)
        return holds

    def _sign_of(self, polynomial: Polynomial) -> int:
        """Known for a single term with a constant coefficient."""
        match [(power, each) for power, each in enumerate(polynomial) if each != ZERO]:
            case []:
                return 0
            case [(power, Constant(value))]:
                return int((1 if value > 0 else -1) * self._sign**power)
        raise _NoPolynomial

"""Polynomials in the order n, in powers c^n and in Fibonacci numbers of even multiples of n; and in those of B.

Each is a sum of terms n^k r^n with positive roots r = c*phi^e, where phi is the golden ratio. So finitely many
values decide whether it is 0, and often that it is never negative.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from math import prod
from typing import Any

from flint import fmpq, fmpq_mat

from searcher.certificates.proofs.goal import Unsupported
from searcher.certificates.proofs.trees import coordinates
from searcher.certificates.proofs.trees.algebra import ROOT, Monomial, Poly, Symbol, added
from searcher.certificates.proofs.trees.coordinates import N, fib, primed, sides

_PEELS = 8
_MAX_ROOTS = 60
_SHAPE_DEGREE = 5

Roots = dict[tuple[fmpq, int], int]
"""For each (c, e), the root's multiplicity."""

SHAPES = {"path": "the path, rooted at an end", "star": "the star, rooted at its centre"}


def is_sequence(symbol: Symbol) -> bool:
    return symbol.kind == "n" or (symbol.kind in ("pow", "fib", "fib-") and symbol.inner == N)


def value(monomial: Monomial, n: int) -> fmpq:
    factors = (
        n if s.kind == "n" else s.detail**n if s.kind == "pow" else fib(s.detail * n - (s.kind == "fib-"))
        for s in monomial
    )
    return fmpq(prod(factors))


def at(poly: Poly, n: int) -> fmpq:
    return sum((c * value(monomial, n) for monomial, c in poly.items()), fmpq())


def roots_of(monomials: Iterable[Monomial]) -> Roots:
    roots: Roots = {}
    for monomial in monomials:
        steps = [symbol.detail for symbol in monomial if symbol.kind in ("fib", "fib-")]
        if not all(map(is_sequence, monomial)) or any(step % 2 for step in steps):
            raise Unsupported("a sequence other than powers of n, c^n and fib(2*n + c)")
        base, exponents = prod((s.detail for s in monomial if s.kind == "pow"), start=fmpq(1)), {0}
        for step in steps:
            exponents = {e + sign * step for e in exponents for sign in (1, -1)}
        for e in exponents:
            roots[base, e] = max(roots.get((base, e), 0), 1 + sum(symbol.kind == "n" for symbol in monomial))
    if sum(roots.values()) > _MAX_ROOTS:
        raise Unsupported("a sequence with too long a recurrence")
    return roots


def is_zero(poly: Poly) -> bool:
    return not any(at(poly, n) for n in range(sum(roots_of(poly).values())))


def _fitted(roots: Roots, term: Callable[[int], fmpq]) -> Poly:
    """The sequence with these roots that begins with those terms, from n = 1."""
    basis = [
        N**k * coordinates.power(base, N) * (coordinates.fibonacci(N * abs(e))[e < 0] if e else 1)
        for (base, e), times in roots.items()
        for k in range(times)
    ]
    orders = range(1, len(basis) + 1)
    values: Any = fmpq_mat([[at(poly, n) for poly in basis] for n in orders])
    factors = values.solve(fmpq_mat([[term(n)] for n in orders])).entries()
    return added(poly * factor for poly, factor in zip(basis, factors, strict=True))


def partial_sums(poly: Poly) -> Poly:
    """The sum over k from 0 to n - 1, where k stands as the order of B. Summing adds the root 1, and no other."""
    total = Poly()
    for monomial, coefficient in poly.items():
        of_n, of_k = sides(monomial)
        roots = roots_of([of_k])
        roots[fmpq(1), 0] = roots.get((fmpq(1), 0), 0) + 1
        sums = _fitted(roots, lambda n: sum((value(of_k, k) for k in range(n)), fmpq()))  # noqa: B023
        total += sums * Poly({of_n: coefficient})
    return total and _fitted(roots_of(total), lambda n: at(total, n))  # the same, in its shortest form


def on_shape(shape: str, poly: Poly, h: fmpq) -> Poly:
    """A polynomial in coordinates, on the shape of order n. Closed forms are fitted, and then proved by induction."""
    rules: dict[Symbol, Poly] = {}
    todo = [symbol for symbol in poly.symbols if not is_sequence(symbol)]
    for symbol in todo:  # the list grows
        if symbol.kind not in ("F", "P", "d", "sum") or set(symbol.at) - {ROOT}:
            raise Unsupported(f"this number of the {shape}, which has no closed form here")
        if symbol not in rules:
            rule = coordinates.hung(symbol, frozenset(), h, {})
            rules[symbol] = added(
                _with_one_vertex(monomial, shape == "path") * c for monomial, c in rule.items()
            )
            todo += [each for each in rules[symbol].symbols if not is_sequence(each)]
    bases = [(fmpq(1), e) for e in (0, 2, -2)] if shape == "path" else [(fmpq(1), 0), (1 + h, 0)]
    values = [{symbol: coordinates.on_one_vertex(Poly.of(symbol), {}) for symbol in rules}]
    for n in range(1, len(bases) * _SHAPE_DEGREE):
        values.append(
            {s: at(rule.mapped(lambda x: Poly.of(values[-1].get(x, x))), n) for s, rule in rules.items()}
        )
    closed = {s: _fitted(dict.fromkeys(bases, _SHAPE_DEGREE), lambda n: values[n - 1][s]) for s in rules}  # noqa: B023

    def in_closed_form(each: Poly) -> Poly:
        return each.mapped(lambda symbol: closed.get(symbol, Poly.of(symbol)))

    for symbol, rule in rules.items():
        if not is_zero(coordinates.substituted(closed[symbol], lambda n: N + 1) - in_closed_form(rule)):
            raise Unsupported(f"this number of the {shape} at h = {h}, which has no closed form here")
    return in_closed_form(poly)


def _with_one_vertex(monomial: Monomial, is_a: bool) -> Poly:
    """When A, or else B, is a single vertex: in the coordinates of the other."""
    single, other = (Poly({side: fmpq(1)}) for side in sides(monomial)[:: 1 if is_a else -1])
    return other * coordinates.on_one_vertex(single, {})


def _sign(x: fmpq, y: fmpq) -> int:
    """Of x + y*sqrt(5)."""
    leading = x if x * x > 5 * y * y else y
    return int(leading > 0) - int(leading < 0)


@cache
def _differences(roots: tuple[tuple[fmpq, int], ...]) -> tuple[fmpq_mat, fmpq_mat]:
    """Row j applies (shift - r) for the first j roots r, to the first terms. It is the one plus sqrt(5) the other."""
    zero = [fmpq()] * len(roots)
    rows = [([fmpq(1), *zero[1:]], zero)]
    for base, e in roots[:-1]:
        p, q = base * fmpq(fib(e) + 2 * fib(e - 1), 2), base * fmpq(fib(e), 2)
        xs, ys = rows[-1]
        rows.append(
            (
                [before - p * x - 5 * q * y for before, x, y in zip([fmpq(), *xs], xs, ys, strict=False)],
                [before - p * y - q * x for before, x, y in zip([fmpq(), *ys], xs, ys, strict=False)],
            )
        )
    return fmpq_mat([xs for xs, _ in rows]), fmpq_mat([ys for _, ys in rows])


def is_nonnegative(poly: Poly, first: int = 1, strict: bool = False) -> bool:
    """True only if it is at least 0, or above 0, at all orders of A and B from `first` on.

    If u(n + 1) - r*u(n) is never negative, for a positive r, then u keeps the sign that it starts with. After all
    roots nothing is left. So it is enough that all these differences start right. Failing that, the first row and
    column are taken on their own, and the rest starts later.
    """
    if not poly:
        return not strict
    terms = {sides(monomial): coefficient for monomial, coefficient in poly.items()}
    monomials = [sorted({pair[side] for pair in terms}) for side in (0, 1)]
    coefficients = fmpq_mat([[terms.get((x, y), fmpq()) for y in monomials[1]] for x in monomials[0]])
    alone = ((fmpq(1), 0),)
    roots = [
        tuple(
            sorted(
                (root for root, times in roots_of(each).items() for _ in range(times)),
                key=lambda r: float(r[0]) * 1.618 ** r[1],
            )
        )
        for each in monomials
    ]

    def holds(a: int, b: int, of_a: Any, of_b: Any, peels: int) -> bool:
        """From (a, b) on. A side whose roots are `alone` stays where it is."""
        over, under = (
            fmpq_mat([[value(monomial, start + k) for monomial in each] for k in range(len(chosen))])
            for start, each, chosen in zip((a, b), monomials, (of_a, of_b), strict=True)
        )
        grid = over * coefficients * under.transpose()
        if any(entry < 0 or (strict and entry == 0) for entry in grid.entries()):
            return False
        (p, q), (r, s) = _differences(of_a), (part.transpose() for part in _differences(of_b))
        rational, surd = p * grid * r + q * grid * s * 5, p * grid * s + q * grid * r
        if all(_sign(x, y) >= 0 for x, y in zip(rational.entries(), surd.entries(), strict=True)):
            return True
        if not peels:
            return False
        if of_a is alone or of_b is alone:
            return holds(a + (of_a is not alone), b + (of_b is not alone), of_a, of_b, peels - 1)
        return (
            holds(a, b, alone, of_b, _PEELS)
            and holds(a, b, of_a, alone, _PEELS)
            and holds(a + 1, b + 1, of_a, of_b, peels - 1)
        )

    return holds(first, first, roots[0], roots[1], _PEELS)


def at_point(poly: Poly, of_a: Mapping[Monomial, Poly], of_b: Mapping[Monomial, Poly]) -> Poly:
    """With sequences in the place of the products of the other coordinates, of A and of B. One not given is 0."""

    def placed(side: Monomial, point: Mapping[Monomial, Poly]) -> Poly:
        return Poly({tuple(filter(is_sequence, side)): fmpq(1)}) * point.get(tree_part(side), Poly())

    return added(placed(sides(m)[0], of_a) * primed(placed(sides(m)[1], of_b)) * c for m, c in poly.items())


def tree_part(monomial: Monomial) -> Monomial:
    return tuple(symbol for symbol in monomial if not is_sequence(symbol))

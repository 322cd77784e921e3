"""Writing a bilinear form as a sum of products of known forms, with positive factors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import fmpq

from searcher.certificates.proofs.trees.lemmas import Product
from searcher.proving.trees.cones import Vector, echelon, primitive
from searcher.proving.trees.pools import scaled
from searcher.proving.trees.programs import Floats, Program
from searcher.proving.trees.spaces import Matrix

_NEW_COLUMNS = 25
_STRICT_SHARE = 1e-4


@dataclass(frozen=True)
class Side:
    """The forms on offer for A, or for B."""

    places: Sequence[int]
    forms: Sequence[Vector]
    costs: Sequence[float]
    strict: Sequence[bool]


@dataclass(frozen=True)
class Lack:
    """Objectives for new forms of A, and of B, that would bring a sum nearer."""

    objectives: tuple[Floats, Floats]


def as_products(
    target: Matrix, a: Side, b: Side, strict: bool, further: Mapping[tuple[int, int], Matrix]
) -> list[Product] | Lack | None:
    """By column generation, and then again exactly. With `strict`, some product is of two strict forms.

    `further` has other terms on offer, which are `given` products, by their places.
    """
    over, under = (np.array([scaled(form) for form in side.forms]) for side in (a, b))
    shape = over.shape[1], under.shape[1]
    cells = [(i, j) for i in range(shape[0]) for j in range(shape[1])]
    exact = {place: [matrix.get(cell, fmpq()) for cell in cells] for place, matrix in further.items()}
    wanted = [target.get(cell, fmpq()) for cell in cells]
    goal = np.append(scaled(primitive(wanted)), _STRICT_SHARE * strict)
    costs = np.add.outer(a.costs, b.costs) * 1e-5
    is_strict = np.outer(a.strict, b.strict) * float(strict)
    program, rows = Program(simplex_strategy=4, dual_feasibility_tolerance=1e-9), len(goal)
    program.add_rows(np.zeros((rows, 0)), goal, np.append(goal[:-1], np.inf))
    program.add_columns(np.vstack([np.eye(rows), -np.eye(rows)]), 1.0)
    if exact:
        program.add_columns(np.array([[*scaled(primitive(column)), 0] for column in exact.values()]), 1e-5)
    pairs: list[tuple[int, int]] = []
    while True:
        if (solution := program.solve()) is None:
            return None
        duals = program.duals
        prices = duals[:-1].reshape(shape)
        gains = costs - over @ prices @ under.T - duals[-1] * is_strict
        for pair in pairs:
            gains[pair] = 0
        best = {(i, gains[i].argmin()) for i in np.argsort(gains.min(1))[:_NEW_COLUMNS]}
        best |= {(gains[:, j].argmin(), j) for j in np.argsort(gains.min(0))[:_NEW_COLUMNS]}
        if not (new := sorted((int(i), int(j)) for i, j in best if gains[i, j] < -1e-8)):
            break
        x, y = np.array(new).T
        columns = (over[x][:, :, None] * under[y][:, None]).reshape(len(new), -1)
        program.add_columns(np.column_stack([columns, is_strict[x, y]]), costs[x, y])
        pairs += new
    if solution[: 2 * rows].sum() > 1e-7:
        return Lack((-under @ prices.T, -over @ prices))
    shares = solution[2 * rows :]
    terms = [(Product(fmpq(), *place, True), column) for place, column in exact.items()]
    terms += [
        (
            Product(fmpq(), a.places[i], b.places[j]),
            [fmpq(x * y) for x in a.forms[i] for y in b.forms[j]] if share > 1e-9 else [],
        )
        for (i, j), share in zip(pairs, shares[len(exact) :], strict=True)
    ]
    chosen = sorted((k for k in range(len(terms)) if shares[k] > 1e-9), key=lambda k: -shares[k])
    factors = _solved([terms[k][1] for k in chosen], wanted, shares[chosen])
    if factors is None:
        return None
    return [terms[k][0]._replace(factor=factor) for k, factor in zip(chosen, factors, strict=True) if factor]


def _solved(columns: list[list[fmpq]], wanted: list[fmpq], shares: Floats) -> list[fmpq] | None:
    """Factors that are not negative and give the sum exactly. Those that it leaves free stay near their shares."""
    rows, pivots = echelon([row for row in zip(*columns, wanted, strict=True) if any(row)])
    if len(columns) in pivots:
        return None
    factors = [fmpq()] * len(columns)
    for k in set(range(len(columns))) - set(pivots):
        share = Fraction(shares[k]).limit_denominator(10**6)
        factors[k] = (
            fmpq(share.numerator, share.denominator) * max(map(abs, wanted)) / max(map(abs, columns[k]))
        )
    free = list(factors)
    for row, pivot in zip(rows, pivots, strict=True):
        factors[pivot] = row[-1] - sum(x * y for x, y in zip(row, free, strict=False))
    return factors if all(factor >= 0 for factor in factors) else None

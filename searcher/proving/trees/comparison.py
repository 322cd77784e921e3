"""Comparison with a shape: lemmas that say that a ratio of coordinates is at least, or at most, the shape's.

The ratios that the samples allow are the edges of a graph on the products of coordinates. Each of its rooted spanning
trees gives a cone, with a corner for each branch.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations, product

from flint import fmpq

from searcher.certificates.proofs.goal import OutOfTime, ProofError, Unsupported
from searcher.certificates.proofs.trees.algebra import ONE, Monomial, Poly
from searcher.certificates.proofs.trees.coordinates import sides
from searcher.certificates.proofs.trees.corners import Corner, check_corners, on_corner
from searcher.certificates.proofs.trees.lemmas import System
from searcher.certificates.proofs.trees.sequences import SHAPES, at, at_point, on_shape, tree_part, value
from searcher.proving.trees.induction import Search, terms_of
from searcher.proving.trees.samples import Samples

_MAX_PRODUCTS = 6
_TRIAL_ORDERS = (1, 2, 5)


def by_comparison(system: System, samples: Samples) -> Search:
    if len(system.automaton.marks) != 1 or len(system.steps) != 1 or system.strict:
        return None
    products = sorted({tree_part(monomial) for monomial in system.wanted[0]})
    for known in products:  # the list grows
        hung = system.hung(_poly(known), system.steps[0])
        products += sorted({tree_part(side) for monomial in hung for side in sides(monomial)} - set(products))
        if len(products) > _MAX_PRODUCTS:
            return None
    for shape in SHAPES:
        with suppress(Unsupported):
            for faces, corners in _cones(shape, products, system, samples):
                yield 5
                if _is_plausible(system, faces, corners):
                    yield 100
                    if _is_proof(system, faces, corners):
                        written = [
                            [[list(map(str, m)), terms_of(poly)] for m, poly in each.items()]
                            for each in corners
                        ]
                        return {"faces": list(map(terms_of, faces)), "corners": written}
    return None


def _poly(monomial: Monomial) -> Poly:
    return Poly({monomial: fmpq(1)})


def _cones(
    shape: str, products: list[Monomial], system: System, samples: Samples
) -> Iterator[tuple[list[Poly], list[Corner]]]:
    closed = {u: on_shape(shape, _poly(u), system.case.h) for u in products}
    orders = [sample.n for sample in samples.by_state[0]]
    at_order = {n: {u: at(closed[u], n) for u in products} for n in set(orders)}
    rows = [dict(zip(products, row, strict=True)) for row in samples.values(0, list(map(_poly, products)))]
    signs = {
        (u, v): sign
        for u, v in permutations(products, 2)
        for sign in (-1, 1)
        if at_order[1][v] > 0
        and all(
            sign * (x[u] * at_order[n][v] - x[v] * at_order[n][u]) >= 0
            for n, x in zip(orders, rows, strict=True)
        )
    }
    for choice in product(*([None, *(v for v in products if (u, v) in signs)] for u in products)):
        parent = dict(zip(products, choice, strict=True))
        lines = {u: [u] for u in products}
        for line in lines.values():
            while len(line) <= len(products) and (above := parent[line[-1]]) is not None:
                line.append(above)
        if choice.count(None) == 1 and all(len(line) <= len(products) for line in lines.values()):
            faces: list[Poly] = []
            corners: list[Corner] = []
            for u, v in parent.items():
                sign, branch = 1 if v is None else signs[u, v], [w for w in products if u in lines[w]]
                faces.append(_poly(u) if v is None else (_poly(u) * closed[v] - _poly(v) * closed[u]) * sign)
                corners.append({w: (closed[w] if branch[1:] else ONE) * sign for w in branch})
            yield faces, corners


def _is_plausible(system: System, faces: list[Poly], corners: list[Corner]) -> bool:
    """At a few orders."""
    first = system.case.reader.first
    if any(at(on_corner(system.wanted[0], corner), n) < 0 for corner in corners for n in (first, first + 9)):
        return False
    hung = [system.hung(face, system.steps[0]) for face in faces]
    for a, b in product(_TRIAL_ORDERS, repeat=2):
        over, under = (
            [{m: Poly.of(at(poly, n)) for m, poly in each.items()} for each in corners] for n in (a, b)
        )
        for poly in hung:
            placed = Poly.total((_tree_symbols(m), c * _sequences(m, a, b)) for m, c in poly.items())
            if any(at_point(placed, x, y).constant < 0 for x in over for y in under):
                return False
    return True


def _tree_symbols(monomial: Monomial) -> Monomial:
    return tuple(
        symbol for symbol in monomial if tree_part((symbol.detail if symbol.kind == "primed" else symbol,))
    )


def _sequences(monomial: Monomial, a: int, b: int) -> fmpq:
    over, under = (tuple(symbol for symbol in side if not tree_part((symbol,))) for side in sides(monomial))
    return value(over, a) * value(under, b)


def _is_proof(system: System, faces: list[Poly], corners: list[Corner]) -> bool:
    try:
        check_corners(system, faces, corners)
    except OutOfTime:
        raise
    except ProofError:
        return False
    return True

"""For each state, a space of polynomials that the steps keep. In it a step is bilinear, and a lemma is a vector."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from flint import fmpq

from searcher.certificates.proofs.goal import Unsupported
from searcher.certificates.proofs.trees.algebra import Monomial, Poly, added
from searcher.certificates.proofs.trees.coordinates import sides
from searcher.certificates.proofs.trees.lemmas import System

Width = Literal["least", "monomials", "divisors"]
"""The least such spaces; those spanned by monomials; or those that also hold the monomials' divisors.

In the least ones a lemma has the slopes of the claim, and so they suit a claim that is far from sharp.
"""

MAX_DIMENSION = 48

Matrix = dict[tuple[int, int], fmpq]
"""A bilinear form, by the places of a basis polynomial of A and one of B."""


def _growth(monomial: Monomial) -> tuple[int, int, Monomial]:
    degree = sum(symbol.kind in ("n", "count", "d", "dist", "sum") for symbol in monomial)
    return degree, len(monomial), monomial


def _slices(poly: Poly, side: int) -> Iterable[Poly]:
    """The polynomials in A, or in B, by which the other side's monomials are multiplied."""
    slices: dict[Monomial, Poly] = defaultdict(Poly)
    for monomial, coefficient in poly.items():
        parts = sides(monomial)
        slices[parts[1 - side]][parts[side]] = coefficient
    return slices.values()


class Spaces:
    def __init__(self, system: System, width: Width) -> None:
        self.system, self.width, self.steps = system, width, system.steps
        rows: list[dict[Monomial, Poly]] = [{} for _ in system.automaton.marks]
        todo = [(q, part) for q, poly in system.wanted.items() for part in self._parts(poly)]
        for q, poly in todo:  # the list grows
            system.case.goal.check_time()
            for pivot in [monomial for monomial in poly if monomial in rows[q]]:
                poly -= rows[q][pivot] * poly[pivot]
            if not poly:
                continue
            pivot = max(poly, key=_growth)
            poly *= 1 / poly[pivot]
            rows[q] = {old: row - poly * row[pivot] if pivot in row else row for old, row in rows[q].items()}
            rows[q][pivot] = poly
            if len(rows[q]) > MAX_DIMENSION:
                raise Unsupported("a claim whose induction would need too many coordinates")
            for step in (step for step in self.steps if step.rule.result == q):
                hung = system.hung(poly, step)
                todo += [
                    (step.rule.b if k else step.rule.a, part)
                    for k in (0, 1)
                    for cut in _slices(hung, k)
                    for part in self._parts(cut)
                ]
        self._places = [
            {pivot: k for k, pivot in enumerate(sorted(of_state, key=_growth))} for of_state in rows
        ]
        self.bases = [
            [of_state[pivot] * (1 / max(map(abs, of_state[pivot].values()))) for pivot in places]
            for of_state, places in zip(rows, self._places, strict=True)
        ]
        self._maps: dict[int, list[Matrix]] = {}

    def _parts(self, poly: Poly) -> Iterator[Poly]:
        if self.width == "least":
            yield poly
            return
        monomials = set(poly)
        for monomial in poly if self.width == "divisors" else ():
            divisors: set[Monomial] = {()}
            for symbol in monomial:
                divisors |= {(*divisor, symbol) for divisor in divisors}
            monomials |= divisors
        yield from (Poly({monomial: fmpq(1)}) for monomial in sorted(monomials))

    def poly(self, q: int, vector: Sequence[int | fmpq]) -> Poly:
        return added(part * factor for part, factor in zip(self.bases[q], vector, strict=True) if factor)

    def vector(self, q: int, poly: Poly) -> list[fmpq] | None:
        """None if the polynomial is not in the space."""
        vector = [poly.get(pivot, fmpq()) / self.bases[q][k][pivot] for pivot, k in self._places[q].items()]
        return vector if self.poly(q, vector) == poly else None

    def matrix(self, step: int, poly: Poly) -> Matrix:
        """Of a polynomial in A and B that lies in the product of their spaces."""
        a, b = self.steps[step].rule[:2]
        matrix = {}
        for monomial, coefficient in poly.items():
            x, y = sides(monomial)
            if x in self._places[a] and y in self._places[b]:
                i, j = self._places[a][x], self._places[b][y]
                matrix[i, j] = coefficient / self.bases[a][i][x] / self.bases[b][j][y]
        return matrix

    def holds(self, step: int, poly: Poly) -> bool:
        """Whether it lies in that product, where the spaces are spanned by monomials."""
        return self.width != "least" and len(self.matrix(step, poly)) == len(poly)

    def hung(self, step: int, vector: Sequence[int]) -> Matrix:
        if step not in self._maps:
            basis = self.bases[self.steps[step].rule.result]
            self._maps[step] = [self.matrix(step, self.system.hung(poly, self.steps[step])) for poly in basis]
        total: Matrix = defaultdict(fmpq)
        for factor, matrix in zip(vector, self._maps[step], strict=True):
            for place, value in matrix.items() if factor else ():
                total[place] += factor * value
        return {place: value for place, value in total.items() if value}

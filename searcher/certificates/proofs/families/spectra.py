"""The eigenvalues of a symmetric matrix on a shape that has no long path."""

from typing import NamedTuple

from searcher.certificates.proofs.families.forms import Whole
from searcher.certificates.proofs.families.functions import Arithmetic, Stuck
from searcher.certificates.proofs.families.quotients import Block, Blocks, Entry, blocks_of, determinant
from searcher.certificates.proofs.families.roots import Root, Z
from searcher.certificates.proofs.families.shapes import Shape, Vertex
from searcher.certificates.proofs.families.values import ZERO, Radical, Surd, Value
from searcher.certificates.proofs.goal import Unsupported
from searcher.numbers import Undefined


class Eigenvalue(NamedTuple):
    value: Value
    times: Value
    """At least 1."""
    polynomial: Value
    rank: int
    """Among the roots of that factor of the characteristic polynomial."""


class Spectrum:
    def __init__(self, shape: Shape, entry: Entry, arithmetic: Arithmetic) -> None:
        if shape.paths:
            raise Unsupported("eigenvalues of a family that grows by paths")
        self.arithmetic, self.order = arithmetic, shape.order
        self.blocks: Blocks = blocks_of(shape, entry, lambda cell: arithmetic.region.holds(cell.size - 2))
        self.factors: dict[Value, Value] = {}
        """Of the characteristic polynomial, with their exponents."""
        self._conditions: dict[Value, list[Value]] = {}
        for block in self.blocks.all:
            self._add(block, entry)
        self.eigenvalues = [
            Eigenvalue(value, times, factor, rank)
            for factor, times in self.factors.items()
            for rank, value in enumerate(self._roots(factor), 1)
        ]

    def _add(self, block: Block, entry: Entry) -> None:
        """The block is similar to a symmetric matrix wherever its sizes are positive and its entries real."""
        for k, a in enumerate(block.cells):
            for b in block.cells[:k]:
                for copy in {Vertex(b).copy, Vertex(b).copy + bool(a.group and a.group is b.group)}:
                    if entry(Vertex(a), Vertex(b, copy)) != entry(Vertex(b, copy), Vertex(a)):
                        raise Unsupported("a matrix that is not plainly symmetric")
        inputs = {symbol for row in block.matrix for each in row for symbol in each.inputs}
        if any(isinstance(symbol, Root) or (isinstance(symbol, Whole) and symbol.depth) for symbol in inputs):
            raise Unsupported("a matrix whose entries depend on an eigenvalue, or on a loop around it")
        conditions = [
            Value.of(form) for cell in block.cells for form in (cell.size, cell.count) if form.terms
        ]
        conditions += sorted(
            (each.radicand for each in inputs if isinstance(each, Radical)), key=lambda v: v.key
        )
        shifted = [
            [Value.of(Z) * (i == j) - x for j, x in enumerate(row)] for i, row in enumerate(block.matrix)
        ]
        polynomial = determinant(shifted, self.arithmetic.judge.check_time)
        if Z in polynomial.denominator.symbols or any(
            isinstance(each, Radical | Surd) for each in polynomial.symbols
        ):
            raise Unsupported("a matrix whose characteristic polynomial has radicals")
        for factor, times in polynomial.factors()[1]:
            if Z in factor.symbols:
                self.factors[factor] = self.factors.get(factor, ZERO) + block.times * times
                self._conditions.setdefault(factor, conditions)

    def _roots(self, factor: Value) -> list[Value]:
        """Largest first. The leading coefficient divides a denominator, so it is not 0."""
        *lower, lead = factor.coefficients(Z)
        if len(lower) == 1:
            return [-lower[0] / lead]
        if not self.arithmetic.is_among(lead, {0, 1}, "the sign of a denominator"):
            lower, lead = [-each for each in lower], -lead
        if len(lower) == 2:
            spread = self.arithmetic.sure_root(lower[1] ** 2 - 4 * lower[0] * lead)
            return [(side * spread - lower[1]) / (2 * lead) for side in (1, -1)]
        if len(lower) % 2 == 0 and not any(lower[1::2]):
            halved = sum((each * Value.of(Z) ** k for k, each in enumerate([*lower[::2], lead])), ZERO)
            self._conditions[halved] = self._conditions[factor]
            positive = [self._square_root(square) for square in self._roots(halved)]
            return [*positive, *(-each for each in reversed(positive))]
        monic = [each * lead ** (len(lower) - 1 - k) for k, each in enumerate([*lower, lead])]
        conditions = [] if all(each.is_constant for each in monic) else self._conditions[factor]
        return [Value.of(Root(monic, rank + 1, conditions)) / lead for rank in range(len(lower))]

    def _square_root(self, square: Value) -> Value:
        below = self.arithmetic.absolute(square.denominator)
        return Value.of(Radical(square * below**2)) / below

    def _is_above(self, first: Eigenvalue, second: Eigenvalue) -> tuple[bool, bool]:
        """Whether the first is known to be at least the second, and whether at most."""
        if first.polynomial == second.polynomial:
            return first.rank <= second.rank, first.rank >= second.rank
        signs = self.arithmetic.signs(first.value - second.value)
        return -1 not in signs, 1 not in signs

    def ranked(self, rank: Value, arithmetic: Arithmetic) -> Value:
        """A value that `rank` eigenvalues are at least, and that n + 1 - `rank` are at most."""

        def holds(value: Value) -> bool:
            return arithmetic.is_among(value, {0, 1}, "an eigenvalue's rank")

        if not (holds(rank - 1) and holds(self.order - rank)):
            raise Undefined("an eigenvalue's rank outside 1..n")
        from_below = arithmetic.signs(self.order - 2 * rank) != {1}
        for each in sorted(self.eigenvalues, key=lambda each: self._place(each, from_below)):
            sides = [(other.times, self._is_above(other, each)) for other in self.eigenvalues]
            above, below = (sum((times for times, side in sides if side[k]), ZERO) for k in (0, 1))
            if holds(above - rank) and holds(below - (self.order + 1 - rank)):
                return each.value
        raise Stuck("the order of the eigenvalues")

    def _place(self, each: Eigenvalue, from_below: bool) -> int:
        """Which to try first."""
        return len(each.polynomial.coefficients(Z)) - each.rank if from_below else each.rank

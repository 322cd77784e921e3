"""A block of graphs of one known order in 32-bit floats: their edges, B, and a count of eigenvalues.

With the order known, every loop is written out, and LLVM drops whatever no formula reads.
docs/certified.md derives the bounds.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from operator import add

from searcher.kernels.accuracy import first_excess
from searcher.kernels.block import Block
from searcher.kernels.edge_list import words_at
from searcher.kernels.rough import UNIT, Rough
from searcher.native.flow import Array, Bookmark
from searcher.native.values import INT32S, SINGLES, Word, constant, fma, least, select

MAX_ORDER = 16

_LEAST_ENTRY = Fraction(1, 2**62)
"""The product of two numbers this large does not underflow."""

_NEGLIGIBLE = 2.0**-30
"""Exceeds all that underflow can add to the error of a count."""

_LARGEST_GROWTH = 2.0**60

Vertex = int | Word
Triangle = list[list[Word]]
"""Row i has the entries up to the diagonal."""


class Unrolled:
    """Each part is computed at `anchor`, when it is first asked for."""

    def __init__(self, block: Block, n: int) -> None:
        self.block, self.n, self.anchor = block, n, Bookmark()
        self._tables: dict[str, Array] = {}

    @cached_property
    def _edges(self) -> Triangle:
        """1 for an edge, and else 0."""
        pairs = self.n * (self.n - 1) // 2
        with self.anchor.revisit():
            # Each byte is 63 plus six bits. A borrow can only spoil bytes after the last one used.
            words = [words_at(self.block, 1 + 4 * k, INT32S) - 0x3F3F3F3F for k in range(-(-pairs // 24))]
            absent = (
                (words[pair // 24] & 1 << (pair % 24 // 6 * 8 + 5 - pair % 6)).equals(0)
                for pair in range(pairs)
            )
            zero = constant(SINGLES, 0)
            return [[*(select(next(absent), zero, 1) for _ in range(i)), zero] for i in range(self.n)]

    @cached_property
    def _degrees(self) -> list[Word]:
        edges, vertices = self._edges, range(self.n)
        with self.anchor.revisit():
            return [_total([_at(edges, i, j) for j in vertices if j != i]) for i in vertices]

    def _stored(self, name: str, cells: Callable[[], Sequence[Word]], dimensions: int) -> Array:
        """A table, for vertices that a loop counts through."""
        if name not in self._tables:
            values = cells()
            with self.anchor.revisit():
                table = self._tables[name] = self.block.table(f"rough {name}", dimensions, SINGLES)
                for place, value in enumerate(values):
                    table[place] = value
        return self._tables[name]

    def _of_vertex(self, name: str, values: list[Word], i: Vertex) -> Word:
        return values[i] if isinstance(i, int) else self._stored(name, lambda: values, 1)[i]

    def _of_pair(self, name: str, matrix: Triangle, i: Vertex, j: Vertex) -> Word:
        if isinstance(i, int) and isinstance(j, int):
            return _at(matrix, i, j)
        if i is j:
            return self._of_vertex(f"diagonal of {name}", [row[-1] for row in matrix], i)
        square = [_at(matrix, row, column) for row in range(self.n) for column in range(self.n)]
        return self._stored(name, lambda: square, 2)[i * self.n + j]

    def adjacent(self, i: Vertex, j: Vertex) -> Word:
        return self._of_pair("edges", self._edges, i, j) > 0

    def degree(self, i: Vertex) -> Rough:
        return Rough.whole(self._of_vertex("degrees", self._degrees, i), 0, self.n - 1)

    def size(self) -> Rough:
        return Rough.whole(_total(self._degrees) * 0.5, 0, self.n**2 // 2)

    @property
    def has_b(self) -> bool:
        """Whether nothing can underflow: each quantity is at least 1/(pqD), and D is at most (q + pn)^(n-1)."""
        p, q = self.block.module.h.as_integer_ratio()
        return bool(p * q * (q + p * self.n) ** (self.n - 1) * _LEAST_ENTRY <= 1)

    @cached_property
    def _b(self) -> Triangle:
        """As `inverse` finds it, but from vertex 0 up. Then the last row needs no other entry."""
        n, g, edges = self.n, first_excess(self.block), self._edges
        weight: Triangle = [[] for _ in range(n)]
        share: Triangle = [[] for _ in range(n)]
        excess: list[Word] = []
        own = []
        with self.anchor.revisit():
            for k in range(n):  # a column takes all its updates at once, and so stays in registers
                later = range(k + 1, n)
                excess.append(_dot(zip(share[k], excess, strict=True), constant(SINGLES, g)))
                for i in later:
                    weight[i].append(_dot(zip(share[k], weight[i], strict=True), edges[i][k]))
                reciprocal = 1 / _total([excess[k], *(weight[i][k] for i in later)])
                own.append(reciprocal * g)
                for i in later:
                    share[i].append(weight[i][k] * reciprocal)
            entry = [[own[i]] * (i + 1) for i in range(n)]
            for k in reversed(range(n - 1)):
                later = range(n - 1, k, -1)
                for j in later:
                    entry[j][k] = _dot((share[i][k], _at(entry, i, j)) for i in later)
                entry[k][k] = _dot(((share[i][k], entry[i][k]) for i in later), own[k])
            return entry

    def _enclosed(self, lower: Word, upper: Word) -> Rough:
        spread = (self.n**3 + 4 * self.n**2 + 16) * UNIT * 1.001
        return Rough(lower * (1 - spread), upper * (1 + spread), 0, 1)

    def b(self, i: Vertex, j: Vertex) -> Rough | None:
        if not self.has_b:
            return None
        entry = self._of_pair("B", self._b, i, j)
        return self._enclosed(entry, entry)

    def omega(self) -> Rough | None:
        """From above by the last row alone. Our generator's last vertex has the least degree, and mostly has ω."""
        if not self.has_b:
            return None
        rows = [reduce(least, row) for row in self._b]
        return self._enclosed(reduce(least, rows), rows[-1])


def count_above(matrix: Triangle, point: Word) -> tuple[Word, Word]:
    """The eigenvalues above the point, by LDL^T with no pivoting, and the error that the factors admit to."""
    columns: Triangle = [[] for _ in matrix]
    reciprocals: list[Word] = []
    count = growth = constant(SINGLES, 0)
    for k, row in enumerate(matrix):
        factors = [value * reciprocal for value, reciprocal in zip(columns[k], reciprocals, strict=True)]
        pivot = _dot(zip(factors, columns[k], strict=True), row[k] - point)
        for i in range(k + 1, len(matrix)):
            columns[i].append(_dot(zip(factors, columns[i], strict=True), matrix[i][k]))
        reciprocals.append(-1 / pivot)
        count = select(pivot > 0, count + 1, count)
        growth += abs(pivot)
        if below := [(column[k], column[k]) for column in columns[k + 1 :]]:
            growth = fma(_dot(below), abs(reciprocals[k]), growth)
    error = growth * ((len(matrix) + 6) * (2 * UNIT)) + _NEGLIGIBLE
    return count, select(growth < _LARGEST_GROWTH, error, float("inf"))


def _at(matrix: Triangle, i: int, j: int) -> Word:
    return matrix[max(i, j)][min(i, j)]


def _total(terms: Sequence[Word]) -> Word:
    """In pairs, so that the additions need not wait for each other."""
    half = len(terms) // 2
    return _total(terms[:half]) + _total(terms[half:]) if half > 1 else reduce(add, terms)


def _dot(pairs: Iterable[tuple[Word, Word]], total: Word | None = None) -> Word:
    for left, right in pairs:
        total = left * right if total is None else fma(left, right, total)
    assert total is not None
    return total

"""What a rooted branch passes up, and the table that holds it for every branch.

A tree is two branches whose roots are joined by an edge: a stem, and one from the table.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from llvmlite import ir

from searcher.kernels.spans import Span
from searcher.native.flow import Array, Variable, loop
from searcher.native.values import FLOAT, FLOATS, INT, LANES, Word, constant, select

_HALF = ir.IntType(32)
_HALVES = ir.VectorType(_HALF, LANES)


@dataclass(frozen=True)
class Summary:
    """A number that a branch's root works out from the summaries of its children."""

    grow: Callable[[Root], Span]
    is_whole: bool = False


def whole_summary(grow: Callable[[Root], Span]) -> Summary:
    return Summary(grow, is_whole=True)


class Branch:
    """A record in a table, or with `in_lanes` a run of records.

    Summary k has its low end in column 2k and its high end in the next. `columns` grows as they are read.
    A cell holds the upper half of a float's bits, rounded outwards.
    """

    def __init__(
        self, columns: list[Summary], address: Word, column_bytes: Word, in_lanes: bool = False
    ) -> None:
        self._columns, self._address, self._column_bytes = columns, address, column_bytes
        self._cell, self._float = (_HALVES, FLOATS) if in_lanes else (_HALF, FLOAT)

    def _cells(self, summary: Summary) -> list[Array]:
        if summary not in self._columns:
            self._columns.append(summary)
        first = 2 * self._columns.index(summary)
        return [Array.at(self._address + self._column_bytes * (first + end), self._cell) for end in (0, 1)]

    def __getitem__(self, summary: Summary) -> Span:
        low, high = ((cell[0].to(INT) << 32).reinterpret(self._float) for cell in self._cells(summary))
        return Span(low, high, summary.is_whole)

    def __setitem__(self, summary: Summary, value: Span) -> None:
        assert value.is_whole or not summary.is_whole
        low, high = self._cells(summary)
        low[0], high[0] = _upper_half(value.low, value.low < 0), _upper_half(value.high, value.high > 0)


def _upper_half(value: Word, away_from_zero: Word) -> Word:
    carry = select(away_from_zero, constant(INT, 2**32 - 1), 0)
    return ((value.reinterpret(INT) + carry) >> 32).to(_HALF)


class Tree(NamedTuple):
    stem: Branch
    branch: Branch
    n: Span
    h: Fraction

    def sides(self, term: Callable[[Branch, Branch], Span]) -> tuple[Span, Span]:
        """The term for each of the two, given the other."""
        return term(self.stem, self.branch), term(self.branch, self.stem)


class Root:
    """The root of the branch that is being summarised. It has a parent, whatever that may be."""

    def __init__(self, n: Span, h: Fraction, children: Word, child: Callable[[Word], Branch]) -> None:
        self.n, self.h, self.children, self._child = n, h, children, child
        self._known: dict[Summary, Span] = {}
        self._is_whole = False

    def __getitem__(self, summary: Summary) -> Span:
        if summary not in self._known:
            outer, self._is_whole = self._is_whole, summary.is_whole
            self._known[summary] = summary.grow(self)
            self._is_whole = outer
        return self._known[summary]

    def fold(self, step: Callable[..., Sequence[Span]], *starts: Span | Fraction | float) -> Sequence[Span]:
        """Run `values = step(child, *values)` over the children. They are whole if the summary under way is."""
        cells = [(Variable(FLOAT, span.low), Variable(FLOAT, span.high)) for span in map(Span.of, starts)]

        def values() -> list[Span]:
            return [Span(low.get(), high.get(), self._is_whole) for low, high in cells]

        with loop(0, self.children) as index:
            for (low, high), span in zip(cells, step(self._child(index), *values()), strict=True):
                assert span.is_whole or not self._is_whole
                low.set(span.low)
                high.set(span.high)
        return values()

    def total(self, term: Callable[[Branch], Span], start: Span | Fraction | float = 0) -> Span:
        return self.fold(lambda child, so_far: [so_far + term(child)], start)[0]

    def least(self, term: Callable[[Branch], Span], start: Span | float = math.inf) -> Span:
        return self.fold(lambda child, so_far: [so_far.least(term(child))], start)[0]

    def most(self, term: Callable[[Branch], Span], start: Span | float = 0) -> Span:
        return self.fold(lambda child, so_far: [so_far.most(term(child))], start)[0]


@whole_summary
def size(root: Root) -> Span:
    return root.total(lambda child: child[size], 1)


@whole_summary
def degree(root: Root) -> Span:
    return Span.of(root.children + 1)

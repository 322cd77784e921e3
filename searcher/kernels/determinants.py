"""The determinant, rank and permanent of a matrix of intervals. If its entries are whole, so are the results."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from searcher.kernels.block import Block
from searcher.kernels.folds import FaultCell
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.ratios import Ratio
from searcher.kernels.reals import LARGEST, LARGEST_WHOLE, Faults, Real, choose, number, whole
from searcher.native.flow import Array, Bookmark, Variable, loop, when
from searcher.native.values import (
    ALL,
    FLOAT,
    FLOATS,
    INT,
    INTS,
    LANES,
    MASK,
    Word,
    constant,
    intrinsic,
    select,
)

_LARGEST_PERMANENT = 15
"""The order. It takes a table with a place for each set of columns."""

Place = Word | int | tuple[Word, Word]


class Intervals:
    """A table of them."""

    def __init__(self, low: Array, high: Array) -> None:
        self._low, self._high = low, high

    @classmethod
    def new(cls, block: Block, dimensions: int) -> "Intervals":
        name = block.module.unused("intervals")
        return cls(block.table(f"{name} low", dimensions), block.table(f"{name} high", dimensions))

    def __getitem__(self, place: Place) -> Real:
        return Real(self._low[place], self._high[place], -LARGEST, LARGEST)

    def __setitem__(self, place: Place, value: Real) -> None:
        self._low[place], self._high[place] = value.low, value.high


@contextmanager
def each_entry(block: Block) -> Iterator[tuple[Word, Word]]:
    with loop(0, block.n) as i, loop(0, block.n) as j:
        yield i, j


def _snapped(value: Real) -> Real:
    """For a value that is known to be whole."""
    low, high = intrinsic("ceil", value.low), intrinsic("floor", value.high)
    is_sure = low.equals(high) & (abs(low) <= float(LARGEST_WHOLE))
    return whole(low, -LARGEST_WHOLE, LARGEST_WHOLE, value.faults.plus(doubt=~is_sure))


def eliminate(block: Block, entries: Intervals, is_whole: bool) -> tuple[Real, Real]:
    """The determinant and the rank, by Bareiss's method, in which every entry is a minor. It uses up the table.

    Each lane takes its own largest entry for the pivot. That row and column are then put to 0.
    """
    faults, rank = FaultCell(Bookmark()), Variable(FLOATS, 0)
    row, column, last = (Intervals.new(block, dimensions) for dimensions in (1, 1, 0))
    turns, odd = Intervals.new(block, 1), Variable(MASK, ~ALL)
    last[0] = number(1)
    with loop(0, block.n) as step:
        size, r, c = (Variable(FLOATS, 0) for _ in range(3))
        with each_entry(block) as (i, j):
            is_larger = entries[i, j].magnitude > size.get()
            for cell, value in (size, entries[i, j].magnitude), (r, i.to(FLOAT)), (c, j.to(FLOAT)):
                cell.set(select(is_larger, value, cell.get()))
        goes_on, pivot = size.get() > 0, Intervals.new(block, 0)
        with each_entry(block) as (i, j):
            in_row, in_column = r.get().equals(i.to(FLOAT)), c.get().equals(j.to(FLOAT))
            row[j], column[i] = (
                choose(in_row, entries[i, j], row[j]),
                choose(in_column, entries[i, j], column[i]),
            )
            pivot[0] = choose(in_row & in_column, entries[i, j], pivot[0])
        faults.add(Faults(doubt=~((pivot[0].low > 0) | (pivot[0].high < 0))), goes_on)
        turns[step] = Real(r.get(), c.get(), 0, MAX_ORDER)  # two numbers, and no interval
        with loop(0, step) as earlier:
            odd.set(odd.get() ^ (turns[earlier].low > r.get()) ^ (turns[earlier].high > c.get()))
        with each_entry(block) as (i, j):
            minor = (entries[i, j] * pivot[0] - column[i] * row[j]) / last[0]
            minor = _snapped(minor) if is_whole else minor
            is_left = goes_on & ~r.get().equals(i.to(FLOAT)) & ~c.get().equals(j.to(FLOAT))
            is_left &= (entries[i, j].magnitude > 0) | ((column[i].magnitude > 0) & (row[j].magnitude > 0))
            faults.add(Faults(doubt=minor.faults.doubt | minor.faults.undefined), is_left)
            entries[i, j] = choose(is_left, minor, number(0))
        last[0] = choose(goes_on, pivot[0], last[0])
        rank.set(select(goes_on, rank.get() + 1, rank.get()))
    det = choose(rank.get() < block.order, number(0), choose(odd.get(), -last[0], last[0]))
    det = _snapped(det) if is_whole else det
    return det.with_faults(faults.get().join(det.faults)), whole(rank.get(), 0, MAX_ORDER, faults.get())


def permanent(block: Block, entries: Intervals, is_whole: bool) -> Real:
    """The permanent of the first k rows in any k columns comes from those of k - 1, by its last row."""
    low, high, tops = (
        Array(block.area(f"permanent {name}", 8 * LANES << _LARGEST_PERMANENT).start, kind)
        for name, kind in (("low", FLOATS), ("high", FLOATS), ("top", INTS))
    )
    minors, faults, fits = Intervals(low, high), FaultCell(Bookmark()), block.n <= _LARGEST_PERMANENT
    every = (constant(INT, 1) << select(fits, block.n, 0)) - 1
    minors[0], tops[0] = number(1), 1
    with loop(1, every + 1) as columns:
        row = intrinsic("ctpop", columns) - 1
        minors[columns], tops[columns] = number(0), 0
        with loop(0, block.n) as j, when((columns >> j & 1) > 0):
            others = columns ^ constant(INT, 1) << j
            total = minors[columns] + entries[row, j] * minors[others]
            faults.add(total.faults, ALL)
            minors[columns] = total
            if is_whole:
                tops[columns] += entries[row, j].low.to(INT) * tops[others]
    ratio = Ratio(tops[every]) if is_whole else None
    return replace(minors[every], ratio=ratio, faults=faults.get().plus(doubt=~fits.to_lanes()))

"""The screen of a count: the cells of many graphs at once, wherever the kernel knows them exactly."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher.evaluation.cells import Mark, columns_of
from searcher.evaluation.screen.cell_layout import slots_for, words_for
from searcher.evaluation.screen.runner import Screen, Screened, left_open
from searcher.formula import syntax
from searcher.graphs.batch import Batch
from searcher.kernels.frame import MAX_ORDER, TALLY_SIZE, WORD_BYTES, Code, Slot
from searcher.native.values import LANES

Words = NDArray[np.int64]

_BATCH_BYTES = 8 << 20


@dataclass
class ScreenedCells(Screened):
    rows: NDArray[np.intp]
    """The graphs that it counts as held."""
    columns: list[tuple[Words, Words]]
    """Their tops and bottoms in lowest terms, by place in the cell and by graph."""


class CellScreen(Screen):
    """It takes one question, and has no use for `controls`."""

    def _write(self, code: Any) -> None:
        from searcher.evaluation.screen.cell_kernel import write_cells  # not needed once the code is cached

        write_cells(code, self._program)

    def add_first_pass(self, n: int, on_compile: Callable[[], None] | None = None) -> None:
        """A rough look gives no exact value."""

    def rows_at(self, n: int) -> int:
        words = words_for(columns_of(self._program.questions[0]), n)
        return max(LANES, min(self.capacity, _BATCH_BYTES // (words * WORD_BYTES)))

    def run(self, batch: Batch) -> list[Screened]:
        if batch.n > MAX_ORDER:
            return [left_open(len(batch))]
        columns = columns_of(self._program.questions[0])
        written = np.empty((-(-len(batch) // LANES), words_for(columns, batch.n), LANES), np.int64)
        self._load(batch)
        self._frame[Slot.EVENTS] = written.ctypes.data
        self._call("screen", [0])
        words = written.transpose(1, 0, 2).reshape(written.shape[1], -1)[:, : len(batch)]
        codes, first = words[0], 1
        rows, cells = np.flatnonzero(codes == Code.HELD.value), []
        for column in columns:
            stop = first + 2 * slots_for(column, batch.n)
            part = words[first:stop] if len(rows) == len(batch) else words[first:stop, rows]
            tops, bottoms = _in_lowest_terms(part[::2], part[1::2])
            if isinstance(column, syntax.Ranked):
                tops, bottoms, is_close = _ranked(tops, bottoms, column.is_distinct)
                codes[rows[is_close]] = Code.OPEN
            cells.append((tops, bottoms))
            first = stop
        tally = np.bincount(codes, minlength=TALLY_SIZE)
        if tally[Code.HELD] < len(rows):
            stay = codes[rows] == Code.HELD.value
            rows, cells = rows[stay], [(tops[:, stay], bottoms[:, stay]) for tops, bottoms in cells]
        events = left_open(int(tally[Code.OPEN])).events
        events["row"], tally[Code.OPEN] = np.flatnonzero(codes == Code.OPEN.value), 0
        return [ScreenedCells(tally, events, rows, cells)]


def _in_lowest_terms(tops: Words, bottoms: Words) -> tuple[Words, Words]:
    if bottoms.max(initial=1) == 1:
        return tops, bottoms
    common = np.where(bottoms > 0, np.gcd(tops, bottoms), 1)
    return tops // common, bottoms // common


def _ranked(tops: Words, bottoms: Words, is_distinct: bool) -> tuple[Words, Words, NDArray[np.bool_]]:
    """Largest first, and the graphs on which floats cannot tell the order.

    Tops and bottoms are exact as floats, so a larger fraction never has a smaller quotient.
    """
    quotients = np.where(bottoms > 0, -tops / np.maximum(bottoms, 1), np.inf)
    quotients[bottoms == Mark.UNDEFINED.value] = -np.inf
    order = np.argsort(quotients, axis=0)
    tops, bottoms, quotients = (np.take_along_axis(each, order, 0) for each in (tops, bottoms, quotients))
    repeats = (tops[1:] == tops[:-1]) & (bottoms[1:] == bottoms[:-1])
    is_close = ((quotients[1:] == quotients[:-1]) & ~repeats).any(axis=0)
    if is_distinct:
        tops[1:][repeats], bottoms[1:][repeats] = 0, Mark.ABSENT
        tops, bottoms, _ = _ranked(tops, bottoms, False)
    longest = max(1, int(bottoms.any(axis=1).sum()))
    return tops[:longest], bottoms[:longest], is_close

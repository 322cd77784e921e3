"""The sieve: it counts the trees that their branches' summaries settle, and leaves the rest to the screen."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher.evaluation.question import Question
from searcher.evaluation.screen.lookups import parameters_of
from searcher.evaluation.screen.program import Program
from searcher.evaluation.sieve.frame import CELL_BYTES, COUNTED, LEVEL_WORDS, Bar, SieveSlot
from searcher.evaluation.sieve.joining import can_gain
from searcher.families.trees.branches import Branches, Forests, Stems
from searcher.kernels.frame import TALLY_SIZE, Slot
from searcher.native.library import Library, object_code
from searcher.native.values import LANES

Table = NDArray[np.uint32]

_MOST_TABLE_BYTES = 80 << 20
_FIRST_LIMIT, _LAST_LIMIT = 256, 32_768  # left over at a time: few at first, while the cutoffs are loose
_TOO_MUCH_LEFT, _RESPITE = 0.8, 15  # after such a share, so many times the stems pass unsieved


def can_sieve(questions: Sequence[Question]) -> bool:
    if questions and questions[0].goal == "count":
        return False  # it needs the value of every tree
    program = Program(questions, "parents")
    return not program.parts and all(can_gain(program, question) for question in program.questions)


def _write(program: Program, code: Any) -> None:
    from searcher.evaluation.sieve.kernel import write_sieve  # not needed once the code is cached

    write_sieve(code, program)


class Sieve:
    """Compiled questions, for the shards of one order at a time. One thread at a time may use it.

    A tree is left over if any question leaves it open, or would report it under the screen's `controls`
    and the bars set here. At first no bar holds any tree back.
    """

    def __init__(
        self,
        questions: Sequence[Question],
        controls: NDArray[np.float64],
        on_compile: Callable[[], None] | None = None,
    ) -> None:
        self._program = program = Program(questions, "parents")
        self._library = Library(
            object_code("sieve" + program.description, partial(_write, program), on_compile)
        )
        self._frame = np.zeros(max(SieveSlot) + 1, np.int64)
        self._arrays: dict[int, NDArray[Any]] = {}
        self._library.call("count_summaries", self._frame)
        self._columns = 2 * int(self._frame[SieveSlot.SUMMARIES])
        self._bars = self._put(SieveSlot.BARS, np.full((len(questions), len(Bar)), math.inf))
        self._sums = self._put(SieveSlot.SUMS, np.zeros((len(questions), len(COUNTED), LANES)))
        self._put(SieveSlot.VERDICTS, np.zeros((len(questions), len(COUNTED)), np.int64))
        self._put(Slot.CONTROLS, controls)
        self._branches: Branches | None = None
        self._groups: dict[int, list[Table]] = {}
        self._last_rows: dict[int, list[bytes | None]] = {}
        self._limit = _FIRST_LIMIT

    def _put(self, slot: int, array: NDArray[Any]) -> NDArray[Any]:
        self._arrays[slot], self._frame[slot] = array, array.ctypes.data
        return array

    def _put_forests(self, forests: Forests) -> None:
        self._put(SieveSlot.MEMBERS, forests.members)
        self._put(SieveSlot.STARTS, forests.starts)

    def begin(self) -> None:
        """Start a shard."""
        self._sums[:], self._limit = 0, _FIRST_LIMIT

    def set_bars(self, index: int, rows: Sequence[bytes | None], tie: tuple[Fraction, bytes] | None) -> None:
        """The last rows that question `index` still keeps, in the order of `Bar`: None for all, empty for none.

        With `tie`, its ranking takes no more trees of that value or above past that row.
        """
        self._last_rows[index] = [*rows, tie and tie[1]]
        self._bars[index, Bar.TIED_VALUE] = _not_below(tie[0]) if tie else math.inf

    def left_over(self, stems: Stems) -> Iterator[Stems]:
        """Count what can be settled. The controls and bars may change between the parts of the rest."""
        frame, forests = self._frame, stems.forests
        if self._columns * len(stems.branches) * CELL_BYTES > _MOST_TABLE_BYTES:
            yield stems
            return
        if frame[Slot.N] != stems.n or self._branches is not stems.branches:
            self._fill_table(stems.n, stems.branches)
        self._choose_levels(stems.branches, stems.branch_size)
        self._put_forests(forests)
        self._put(SieveSlot.LOW, stems.low)
        self._put(SieveSlot.HIGH, stems.high)
        frame[SieveSlot.NEXT], frame[SieveSlot.STOP] = 0, len(forests)
        while frame[SieveSlot.NEXT] < len(forests):
            frame[SieveSlot.LIMIT] = self._limit
            for index, rows in self._last_rows.items():
                self._bars[index, : len(rows)] = [self._too_late(row) for row in rows]
            start = frame[SieveSlot.NEXT]
            self._library.call("sieve", frame)
            if frame[SieveSlot.RUN_COUNT]:
                which, low, high = self._arrays[SieveSlot.RUNS][: frame[SieveSlot.RUN_COUNT]].T.copy()
                yield replace(stems, forests=forests.take(which), low=low, high=high)
                stop, left = frame[SieveSlot.NEXT], (high - low).sum()
                taken = (stems.high[start:stop] - stems.low[start:stop]).sum()
                if self._limit == _LAST_LIMIT and left > _TOO_MUCH_LEFT * taken and stop < len(forests):
                    frame[SieveSlot.NEXT] = min(stop + _RESPITE * (stop - start), len(forests))
                    yield stems.take(slice(stop, frame[SieveSlot.NEXT]))
                self._limit = min(2 * self._limit, _LAST_LIMIT)

    def tallies(self) -> NDArray[np.int64]:
        """For each question, the trees settled since `begin`, as the screen tallies them."""
        tallies = np.zeros((len(self._sums), TALLY_SIZE), np.int64)
        tallies[:, COUNTED] = self._sums.astype(np.int64).sum(axis=2)
        return tallies

    def _fill_table(self, n: int, branches: Branches) -> None:
        frame = self._frame
        self._branches, self._groups = None, {}
        self._arrays.pop(SieveSlot.TABLE, None)  # before its successor is made
        table = self._put(SieveSlot.TABLE, np.zeros((self._columns, len(branches) + LANES), np.uint32))
        self._put(Slot.PARAMETERS, parameters_of(self._program, n))
        self._put(SieveSlot.RANKS, branches.ranks)
        self._put_forests(branches.children)
        frame[Slot.N], frame[SieveSlot.STOP] = n, len(branches)
        frame[SieveSlot.COLUMN_BYTES] = frame[SieveSlot.RECORD_BYTES] = table.shape[1] * CELL_BYTES
        self._library.call("fill_table", frame)
        self._put(SieveSlot.RECORD, np.zeros(self._columns, np.uint32))
        frame[SieveSlot.RECORD_BYTES] = CELL_BYTES
        self._put(SieveSlot.RUNS, np.empty((_LAST_LIMIT + len(branches), 3), np.int64))
        self._branches, self._too_late = branches, lru_cache(maxsize=256)(partial(_too_late, branches))

    def _choose_levels(self, branches: Branches, size: int) -> None:
        first, end = branches.first[size : size + 2]
        if size not in self._groups:
            self._groups[size] = list(_levels(self._arrays[SieveSlot.TABLE][:, first:], end - first))
        levels = self._groups[size]
        words = self._put(SieveSlot.LEVELS, np.zeros((len(levels) + 1, LEVEL_WORDS), np.int64))
        words[:-1, :2] = [(level.ctypes.data, level.strides[0]) for level in levels]
        self._frame[SieveSlot.TOP_LEVEL], self._frame[SieveSlot.FIRST_BRANCH] = len(levels) - 1, first


def _levels(table: Table, count: int) -> Iterator[Table]:
    """The first `count` records, then the hulls of groups of them, and so on until one block holds all."""
    yield table
    while count > LANES:
        starts = np.arange(0, count, LANES)
        hulls = np.zeros((len(table), len(starts) + LANES), np.uint32)
        for hull, column, extreme in zip(hulls, table, cycle((np.minimum, np.maximum))):
            ends = (column[:count].astype(np.uint64) << np.uint64(32)).view(np.float64)
            hull[: len(starts)] = extreme.reduceat(ends, starts).view(np.uint64) >> np.uint64(32)
        table, count = hulls, len(starts)
        yield table


def _too_late(branches: Branches, last_row: bytes | None) -> float:
    return math.inf if last_row is None else branches.count_up_to(last_row) if last_row else 0


def _not_below(value: Fraction) -> float:
    if abs(value) > 2**1000:
        return math.inf
    return float(value) if float(value) >= value else math.nextafter(float(value), math.inf)

"""Running a compiled program on batches."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher.evaluation.question import Question
from searcher.evaluation.screen import columns
from searcher.evaluation.screen.first_pass import FirstPass
from searcher.evaluation.screen.lookups import parameters_of, service
from searcher.evaluation.screen.program import Program, probed_eigenvalue
from searcher.graphs.batch import Batch, Encoding
from searcher.kernels import constructed
from searcher.kernels.callbacks import Callback
from searcher.kernels.frame import (
    CONTROL_SIZE,
    EVENT,
    MAX_ORDER,
    TALLY_SIZE,
    WORD_BYTES,
    Code,
    Control,
    Extra,
    Slot,
    new_workspace,
)
from searcher.native.library import Library, object_code
from searcher.native.values import LANES

Events = NDArray[np.void]

_EVENT_BYTES = 16 << 20  # for all questions together


@dataclass
class Screened:
    """What the screen made of one batch, for one question."""

    tally: NDArray[np.int64]
    """The graphs it settled, by `Code` and `Extra`. Open graphs are not counted."""
    events: Events
    """Every open graph, and the settled ones that the controls ask for, in the order of their rows."""


class Screen:
    """Compiled questions. One thread at a time may use it.

    `controls[k]` says which graphs question k reports: see `Control`. At first that is only the open ones.
    """

    def __init__(
        self, questions: Sequence[Question], encoding: Encoding, on_compile: Callable[[], None] | None = None
    ) -> None:
        self._program = program = Program(questions, encoding)
        self._library = Library(object_code(program.description, self._write, on_compile))
        self._probed = [probed_eigenvalue(question) is not None for question in program.questions]
        self.capacity = (
            max(256, min(32_768, _EVENT_BYTES // (EVENT.itemsize * len(questions)))) // LANES * LANES
        )
        """The most rows in a batch."""
        self.controls = np.full((len(questions), CONTROL_SIZE), -math.inf)
        self._tallies = np.zeros((len(questions), TALLY_SIZE), np.int64)
        self._events = np.empty((len(questions), self.capacity), EVENT)
        self._columns = np.empty(0)
        self._rows = self._workspace = np.empty(0, np.uint8)
        self._parameters: dict[int, NDArray[np.void]] = {}
        self._first_passes: dict[int, FirstPass] = {}
        self._frame = frame = np.zeros(len(Slot), np.int64)
        frame[Slot.CONTROLS], frame[Slot.TALLIES] = self.controls.ctypes.data, self._tallies.ctypes.data
        frame[Slot.EVENTS] = self._events.ctypes.data
        self._callback = Callback(
            [
                *(service(program, node) for node in program.lookups),
                *map(columns.service, program.derived_columns),
                *map(constructed.service, program.fixed_graphs),
            ]
        )
        frame[Slot.CAPACITY], frame[Slot.CALLBACK] = self.capacity, self._callback.address

    def _write(self, code: Any) -> None:
        from searcher.evaluation.screen.kernel import write_program  # not needed once the code is cached

        write_program(code, self._program)

    def rows_at(self, n: int) -> int:
        """How many graphs of that order to screen at once."""
        return self.capacity

    def add_first_pass(self, n: int, on_compile: Callable[[], None] | None = None) -> None:
        """For an order with enough graphs to repay the compiling. No result changes."""
        if n not in self._first_passes:
            self._first_passes[n] = FirstPass(self._program, n, self.capacity, on_compile)

    def run(self, batch: Batch) -> list[Screened]:
        """Screen at most `capacity` graphs, for each question."""
        if batch.n > MAX_ORDER:
            return [left_open(len(batch)) for _ in self._probed]
        self._load(batch)
        first = self._first_passes.get(batch.n)
        glanced = first.next_questions() if first else []
        others = [index for index in range(len(self._probed)) if index not in glanced]
        left: dict[int, tuple[NDArray[np.int64], NDArray[np.intp]]] = {}
        if first and glanced:
            self._choose(glanced)
            first.run(self._frame)
            self._callback.check()
            left = {index: first.result(index) for index in glanced}
        if others:
            self._call("screen", others)
        results = {index: self._result(index) for index in others}
        for index, result in results.items():
            if self._probed[index]:
                left[index] = result.tally, result.events["row"].astype(np.intp)
        results |= {index: self._look_closer(index, batch, *rest) for index, rest in left.items()}
        return [results[index] for index in range(len(results))]

    def _choose(self, indices: list[int]) -> None:
        self.controls[:, Control.LEFT_OUT] = 1
        self.controls[indices, Control.LEFT_OUT] = 0

    def _look_closer(
        self, index: int, batch: Batch, tally: NDArray[np.int64], rows: NDArray[np.intp]
    ) -> Screened:
        """One question on those rows, packed together. `tally` counts the other rows."""
        if not len(rows):
            return Screened(tally, _all_open(0))
        self._load(batch.take(rows))
        self._call(f"refine{index}" if self._probed[index] else "screen", [index])
        closer = self._result(index)
        closer.events["row"] = rows[closer.events["row"].astype(np.intp)]
        return Screened(tally + closer.tally, closer.events)

    def survey(self, batch: Batch, index: int = 0) -> Events:
        """One event for each graph of a batch of any length, with narrow enclosures.

        An open graph's enclosure proves nothing, but is usually near the truth.
        """
        if batch.n > MAX_ORDER:
            return _all_open(len(batch))
        self.controls[index, Control.EVERY_GRAPH] = 1
        parts = []
        for piece in self.pieces(batch):
            self._load(piece)
            self._call(f"refine{index}" if self._probed[index] else "screen", [index])
            parts.append(self._result(index).events)
        self.controls[index, Control.EVERY_GRAPH] = 0
        events = parts[0] if len(parts) == 1 else np.concatenate(parts)
        events["row"] = np.arange(len(batch))
        return events

    def pieces(self, batch: Batch, rows: int | None = None) -> Iterator[Batch]:
        step = min(rows or self.capacity, self.capacity)
        return (batch.take(slice(start, start + step)) for start in range(0, len(batch), step))

    def _result(self, index: int) -> Screened:
        return Screened(
            self._tallies[index].copy(), self._events[index, : self._tallies[index, Extra.EVENTS]].copy()
        )

    def _load(self, batch: Batch) -> None:
        count, width = batch.rows.shape
        if not 0 < count <= self.capacity or batch.encoding != self._program.encoding:
            raise ValueError("this batch does not fit the screen")
        self._set_order(batch.n)
        # The kernel reads whole blocks, and eight bytes at a time: the last row is repeated to fill up.
        size = (count + LANES) * width
        if len(self._rows) < size + WORD_BYTES:
            self._rows = np.zeros(size + WORD_BYTES, np.uint8)
        padded = self._rows[:size].reshape(-1, width)
        padded[:count], padded[count:] = batch.rows, batch.rows[-1]
        columns.fill(self._columns, self._program.columns, batch)
        self._frame[[Slot.ROWS, Slot.ROW_BYTES, Slot.COUNT]] = self._rows.ctypes.data, width, count

    def _call(self, function: str, indices: list[int]) -> None:
        self._choose(indices)
        self._tallies[:] = 0
        self._library.call(function, self._frame)
        self._callback.check()

    def _set_order(self, n: int) -> None:
        frame = self._frame
        if frame[Slot.N] == n:
            return
        if n not in self._parameters:
            self._parameters[n] = parameters_of(self._program, n)
        frame[Slot.N], frame[Slot.PARAMETERS] = n, self._parameters[n].ctypes.data
        self._columns = columns.room_for(self._program.columns, n, self.capacity)
        frame[Slot.COLUMNS] = self._columns.ctypes.data
        self._library.call("workspace_size", frame)
        self._workspace, frame[Slot.WORKSPACE] = new_workspace(int(frame[Slot.START]))


def left_open(count: int) -> Screened:
    return Screened(np.zeros(TALLY_SIZE, np.int64), _all_open(count))


def _all_open(count: int) -> Events:
    events = np.zeros(count, EVENT)
    events["row"], events["code"] = np.arange(count), Code.OPEN
    return events

"""The first pass: a quick look in 32-bit floats, compiled for one order, that spares the screen most graphs."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher.evaluation.question import Question
from searcher.evaluation.screen.program import COSTLY, Program, is_costly, probed_eigenvalue
from searcher.evaluation.symmetry import symmetry
from searcher.formula.syntax import Node
from searcher.kernels import unrolled
from searcher.kernels.frame import TALLY_SIZE, Code, Slot, new_workspace
from searcher.native.library import Library, object_code

_LONGEST_FORMULA = 300  # nodes
_LONGEST_ENTRY = 60  # of a matrix, where it is written out for each pair of vertices
_MOST_OPEN = 0.35
_ENOUGH_TO_TELL = 4096
_LONGEST_REST = 32  # batches


def _write(program: Program, n: int, places: list[int], code: Any) -> None:
    from searcher.evaluation.screen.first_kernel import write_first_pass  # not needed once the code is cached

    write_first_pass(code, program, n, places)


def _length(node: Node) -> int:
    return sum(1 for _ in node.walk())


def _may_gain(question: Question) -> bool:
    """A whole spectrum or another graph would take most of the time as before."""
    probed = probed_eigenvalue(question)

    def is_light(node: Node) -> bool:
        return node == probed or (not isinstance(node, COSTLY) and all(map(is_light, node.children())))

    if probed and (
        any(map(is_costly, (probed.matrix.entry, probed.rank)))
        or _length(probed.matrix) > _LONGEST_ENTRY
        or symmetry(probed.matrix) == "unknown"
    ):
        return False
    return (
        not question.group
        and not question.plugins
        and is_light(question.statement)
        and not (question.hypothesis and is_costly(question.hypothesis))
        and not (question.equality and is_costly(question.equality))
        and sum(map(_length, question.formulas)) <= _LONGEST_FORMULA
    )


class FirstPass:
    """A question of which it leaves many graphs open rests for some batches, for longer each time."""

    def __init__(
        self, program: Program, n: int, capacity: int, on_compile: Callable[[], None] | None
    ) -> None:
        fits = program.encoding == "graph6" and 2 <= n <= unrolled.MAX_ORDER
        self._places = [
            place for place, question in enumerate(program.questions) if fits and _may_gain(question)
        ]
        self._resting, self._next_rest = dict.fromkeys(self._places, 0), dict.fromkeys(self._places, 1)
        if not self._places:
            return
        write = partial(_write, program, n, self._places)
        self._library = Library(object_code(f"first pass at {n}: {program.description}", write, on_compile))
        self._marks = np.zeros((len(self._places), 2, capacity // 8), np.uint8)
        self._frame = np.zeros(len(Slot), np.int64)
        self._frame[Slot.N] = n
        self._library.call("workspace_size", self._frame)
        self._workspace, self._start = new_workspace(int(self._frame[Slot.START]))

    def next_questions(self) -> list[int]:
        """The places of those that the next batch is to go through."""
        due = [place for place, rest in self._resting.items() if not rest]
        self._resting = {place: max(rest - 1, 0) for place, rest in self._resting.items()}
        return due

    def run(self, screen_frame: NDArray[np.int64]) -> None:
        """On the batch that the screen has loaded, under its controls."""
        serial = self._frame[Slot.SERIAL]
        self._frame[:] = screen_frame
        self._frame[Slot.SERIAL], self._frame[Slot.WORKSPACE] = serial, self._start
        self._frame[Slot.EVENTS] = self._marks.ctypes.data
        self._marks[:] = 0
        self._library.call("first_pass", self._frame)

    def result(self, place: int) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
        """The tally of the graphs that it settled, and the rows of the others."""
        count, (skipped, held) = int(self._frame[Slot.COUNT]), self._marks[self._places.index(place)]
        tally = np.zeros(TALLY_SIZE, np.int64)
        rows = np.flatnonzero(np.unpackbits(~(skipped | held), count=count, bitorder="little").view(bool))
        tally[Code.SKIPPED] = np.bitwise_count(skipped.view(np.uint16)).sum()
        tally[Code.HELD] = count - len(rows) - tally[Code.SKIPPED]
        if len(rows) <= _MOST_OPEN * count:
            self._next_rest[place] = 1
        elif count >= _ENOUGH_TO_TELL:
            self._resting[place] = self._next_rest[place]
            self._next_rest[place] = min(2 * self._next_rest[place], _LONGEST_REST)
        return tally, rows

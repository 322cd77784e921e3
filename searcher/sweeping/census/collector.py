"""One count over one shard: the screen's cells and the exact path's, as one census."""

import json
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from searcher import numbers
from searcher.errors import SearcherError
from searcher.evaluation.cells import Cell, Cells, Mark, columns_of, shape_of
from searcher.evaluation.question import Answer, Question
from searcher.evaluation.screen.cell_screen import ScreenedCells, Words
from searcher.evaluation.screen.runner import Screened
from searcher.graphs import graph6
from searcher.graphs.batch import Batch
from searcher.kernels.frame import Code
from searcher.numbers import Number
from searcher.sweeping.census import arrays
from searcher.sweeping.census.sheet import Census, Pile, Place
from searcher.tally import Counts, Kept, Quota, Tally, best

_LONG = 2**62


class CensusCollector:
    """It counts a graph as undefined only if the hypothesis is: a value that is undefined has a line like any other."""

    def __init__(self, question: Question, quota: Quota, answer: Callable[[bytes], Answer]) -> None:
        self._question, self._quota, self._answer = question, quota, answer
        self._shapes = [shape_of(column) for column in columns_of(question)]
        self._counts, self._pile = Counts(), Pile()
        self._kept: list[Kept] = []

    def write_controls(self, controls: NDArray[np.float64]) -> None:
        """Its screen reports every graph."""

    def absorb(self, batch: Batch, screened: Screened) -> None:
        for code in (Code.SKIPPED, Code.HELD, Code.UNDEFINED):
            vars(self._counts)[code.name.lower()] += int(screened.tally[code])
        if isinstance(screened, ScreenedCells):
            self._add(batch, screened.rows, screened.columns, [])
        found: dict[int, Sequence[Cell]] = {}
        for row in screened.events["row"].astype(int).tolist():
            if cells := self._settle(batch, row):
                found[row] = cells
        others: dict[str, int] = {}
        columns = [_as_words(cells, others) for cells in zip(*found.values(), strict=True)]
        self._add(batch, np.array(list(found), np.intp), columns, list(others))

    def _settle(self, batch: Batch, row: int) -> Sequence[Cell]:
        written = batch.rows[row].tobytes()
        answer = self._answer(written)
        vars(self._counts)[answer.verdict] += 1
        self._counts.by_exact += 1
        if answer.verdict == "undecided":
            self._kept = best(
                [*self._kept, Kept.of("undecided", batch.graph(row), written, answer)], self._quota
            )
        if isinstance(answer, Cells):
            return answer.cells
        is_overdue = answer.verdict == "undecided" and not self._question.hypothesis
        return [Mark.UNDECIDED] * len(self._shapes) if is_overdue else []

    def _add(
        self, batch: Batch, rows: NDArray[np.intp], columns: list[tuple[Words, Words]], others: list[str]
    ) -> None:
        if len(rows):
            places = [
                [Place(*map(arrays.narrowed, pair)) for pair in zip(*column, strict=True)]
                for column in columns
            ]
            members = _graph6(batch.take(rows).bare()) if self._quota.top else None
            self._pile.add(Census(self._shapes, places, arrays.constant(1, len(rows)), members, others))

    def finish(self, graphs: int) -> Tally:
        counts = self._counts
        if counts.skipped + counts.held + counts.undefined + counts.undecided != graphs:
            raise SearcherError(
                f"some graphs got no value in {self._question.name}. This is a bug: please report it"
            )
        counts.graphs, census = graphs, self._pile.total()
        return Tally(counts, self._kept, census=census.grouped().to_bytes() if census else None)


def _as_words(cells: Sequence[Cell], others: dict[str, int]) -> tuple[Words, Words]:
    def pair(number: Number) -> tuple[int, int]:
        if not isinstance(number, numbers.Irrational):
            top, bottom = int(number.numerator), int(number.denominator)
            if max(abs(top), bottom) < _LONG:
                return top, bottom
        return others.setdefault(json.dumps(numbers.dump(number)), len(others)), Mark.OTHER

    lines = [[(0, cell.value)] if isinstance(cell, Mark) else list(map(pair, cell)) for cell in cells]
    longest = max(1, *map(len, lines))
    words = np.array([line + [(0, Mark.ABSENT)] * (longest - len(line)) for line in lines], np.int64).T
    return words[0], words[1]


def _graph6(batch: Batch) -> NDArray[np.bytes_]:
    if batch.encoding == "graph6":
        codes = batch.rows[:, :-1].copy()
    else:
        order = graph6.encode_order(batch.n).encode()
        empty = np.frombuffer(order + b"?" * graph6.body_length(batch.n), np.uint8)
        codes, every = np.tile(empty, (len(batch), 1)), np.arange(len(batch))
        for vertex in range(1, batch.n):
            byte, bit = np.divmod(batch.rows[:, vertex].astype(np.intp) + vertex * (vertex - 1) // 2, 6)
            codes[every, len(order) + byte] += (32 >> bit).astype(np.uint8)
    return codes.view(f"S{codes.shape[1]}").ravel()

"""The values of some numbers on batches of graphs. The numbers are compiled once, together."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from searcher import numbers
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Question
from searcher.evaluation.screen.runner import Events, Screen, left_open
from searcher.families.family import Family
from searcher.graphs.batch import Batch, Encoding
from searcher.graphs.graph import Graph
from searcher.hunting.costs import Costs
from searcher.invariants.facts import Facts
from searcher.kernels.frame import Code
from searcher.proposing.expressions import Floats

Rows = NDArray[np.intp]

_WIDE = 1e-4
"""A wider enclosure, relative to its ends, is of no use for fitting."""
_NEAR_ZERO = 1e-6
_LARGEST_EXACT = 24
_CODES = {"skipped": Code.SKIPPED, "held": Code.HELD, "undefined": Code.UNDEFINED}


@dataclass(frozen=True)
class Block:
    """Graphs of one order. Each array has a line for each number, and NaN where that has no value."""

    batch: Batch
    low: Floats
    high: Floats
    top: Floats
    bottom: Floats
    """Where this is not 0, the value is exactly top/bottom."""

    def __len__(self) -> int:
        return len(self.batch)

    @cached_property
    def values(self) -> Floats:
        with np.errstate(all="ignore"):
            near = np.where((self.low <= 0) & (self.high >= 0), 0, (self.low + self.high) / 2)
            return np.where(self.bottom != 0, self.top / self.bottom, near)

    def take(self, rows: Rows) -> "Block":
        return Block(self.batch.take(rows), *(array[:, rows] for array in self._arrays))

    @property
    def _arrays(self) -> tuple[Floats, ...]:
        return self.low, self.high, self.top, self.bottom

    @staticmethod
    def joined(blocks: Sequence["Block"]) -> "Block":
        first = blocks[0].batch
        batch = Batch(first.n, first.encoding, np.concatenate([block.batch.rows for block in blocks]))
        return Block(batch, *map(np.hstack, zip(*(block._arrays for block in blocks), strict=True)))


class Meter:
    """The questions ask for numbers, and share their hypothesis."""

    def __init__(self, questions: Sequence[Question], family: Family) -> None:
        self.questions, self.family = questions, family
        self._screens: dict[Encoding, Screen] = {}
        self._exact = [ExactEvaluator(question) for question in questions]
        formulas = [node for question in questions for node in question.formulas]
        self.costs = Costs(formulas, any(question.plugins for question in questions))

    def measure(self, batch: Batch, is_exhaustive: bool = True) -> Block:
        """Leaves out the graphs that fail the hypothesis.

        What the screen leaves open goes to the exact path. Outside an exhaustive range, a large graph is
        left out instead.
        """
        events = np.array([self._survey(batch, index) for index in range(len(self.questions))])
        code, low, high = events["code"], events["low"], events["high"]
        with np.errstate(invalid="ignore"):
            is_wide = ~(high - low <= _WIDE * np.abs(high)) & ~(
                (low <= 0) & (high >= 0) & (high - low < _NEAR_ZERO)
            )
        is_open = (code == Code.OPEN) | ((code == Code.HELD) & is_wide & (events["bottom"] == 0))
        is_kept = ~(code == Code.SKIPPED).any(axis=0)
        if not is_exhaustive and batch.n > _LARGEST_EXACT and not self.costs.exact_only:
            is_kept &= ~is_open.any(axis=0)
        for row in np.flatnonzero(is_kept & is_open.any(axis=0)):
            facts = Facts(batch.graph(int(row)), self.questions[0].h)
            for index in np.flatnonzero(is_open[:, row]):
                self._fill(events[index, row], self._exact[index], facts)
        has_value = code == Code.HELD
        low, high = (np.where(has_value, end, np.nan) for end in (low, high))
        block = Block(batch, low, high, events["top"], np.where(has_value, events["bottom"], 0))
        return block.take(np.flatnonzero(is_kept & ~(code == Code.SKIPPED).any(axis=0)))

    def measure_members(self, graphs: Sequence[Graph]) -> Block | None:
        """Those in the family, if there are any. They have one order."""
        members = [graph for graph in dict.fromkeys(graphs) if self.family.contains(graph)]
        return self.measure(Batch.of(members), is_exhaustive=False) if members else None

    def _survey(self, batch: Batch, index: int) -> Events:
        if self.questions[index].plugins:
            return left_open(len(batch)).events
        if batch.encoding not in self._screens:
            screened = [each for each in self.questions if not each.plugins]
            self._screens[batch.encoding] = Screen(screened, batch.encoding)
        place = sum(not each.plugins for each in self.questions[:index])
        return self._screens[batch.encoding].survey(batch, place)

    @staticmethod
    def _fill(event: np.void, evaluator: ExactEvaluator, facts: Facts) -> None:
        answer = evaluator.answer(facts)
        event["code"], event["bottom"] = _CODES.get(answer.verdict, Code.OPEN), 0
        if (value := answer.value) is not None:
            event["low"], event["high"] = numbers.float_bounds(value)
            if not isinstance(value, numbers.Irrational):
                top, bottom = int(value.numerator), int(value.denominator)
                if max(abs(top), bottom) < 2**53:
                    event["top"], event["bottom"] = top, bottom
                    if bottom == 1:
                        event["low"] = event["high"] = top

"""A claim on every listed graph: by enclosures where they leave no doubt, and else by the exact path."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Question
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.proposing.enclosing import enclose
from searcher.proposing.expressions import Expression, columns_of, values_of
from searcher.proposing.fitting import failures
from searcher.proposing.measuring import Block, Rows
from searcher.proposing.subject import FIRST_ORDER
from searcher.proposing.table import Table

_MOST_TIES = 600
"""At one order, for the exact path. An order that has more is not decided."""


@dataclass
class Decided:
    """The claim is defined and true on every member from `first` to `last` that meets the hypothesis."""

    first: int
    last: int
    sharp: dict[int, Rows] = field(default_factory=dict)
    """For each order, the rows of its block with equality."""
    failure: Graph | None = None
    """If there is one from the first order that is fitted, the rest says nothing."""

    @property
    def ties(self) -> int:
        return sum(map(len, self.sharp.values()))

    def is_sharp_as(self, other: "Decided") -> bool:
        """On just the same graphs, from order 4 to the last that both were decided at."""
        return all(
            np.array_equal(self.sharp.get(n, ()), other.sharp.get(n, ()))
            for n in range(FIRST_ORDER + 1, min(self.last, other.last) + 1)
        )


def decide(question: Question, bound: Expression, side: int, table: Table, deadline: float) -> Decided:
    """The question compares the table's last column with `bound`."""
    evaluator = ExactEvaluator(question)
    for n, block in table.listed.items():  # a likely failure first, lest many ties use up the time
        failing = np.flatnonzero(failures(values_of(bound, block.values), block.values[-1], side))
        for graph in map(block.batch.graph, failing[: int(n >= FIRST_ORDER)]):
            if evaluator.answer(Facts(graph, question.h)).verdict != "held":
                return Decided(n, n, failure=graph)
    decided = Decided(min(table.listed), table.exhausted)
    for n, block in table.listed.items():
        low, high = enclose(bound, block.low, block.high)
        is_clear = block.high[-1] < low if side > 0 else high < block.low[-1]
        groups = list(_alike(block, np.flatnonzero(~is_clear), [*columns_of(bound), -1]))
        sharp = []
        for count, rows in enumerate(groups):
            if n >= FIRST_ORDER and (count >= _MOST_TIES or time.monotonic() > deadline):
                decided.last = n - 1
                return decided
            graph = block.batch.graph(rows[0])
            answer = evaluator.answer(Facts(graph, question.h))
            if answer.verdict != "held":
                if n >= FIRST_ORDER:
                    return Decided(n, n, failure=graph)
                decided = Decided(min(k for k in table.listed if k > n), table.exhausted)
                break
            sharp += [rows] * answer.equal
        else:
            if sharp:
                decided.sharp[n] = np.sort(np.concatenate(sharp))
    return decided


def _alike(block: Block, rows: Rows, columns: list[int]) -> Iterator[Rows]:
    """The rows in groups, within which these columns are known to have exactly the same values."""
    top, bottom = block.top[columns][:, rows], block.bottom[columns][:, rows]
    is_known = ((bottom != 0) & (np.abs(top) <= 2**53) & (np.abs(bottom) <= 2**53)).all(axis=0)
    if is_known.any():
        top, bottom = top[:, is_known].astype(np.int64), bottom[:, is_known].astype(np.int64)
        common = np.gcd(top, bottom)
        keys = np.vstack([top // common, bottom // common])
        order = np.lexsort(keys)
        starts = np.flatnonzero((np.diff(keys[:, order]) != 0).any(axis=0)) + 1
        yield from np.split(rows[is_known][order], starts)
    yield from rows[~is_known, None]

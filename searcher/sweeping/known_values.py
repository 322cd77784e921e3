"""The values of formulas that the screen knows exactly, which need no exact path."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from flint import fmpq

from searcher.evaluation.question import Question
from searcher.evaluation.screen.runner import Events
from searcher.formula.syntax import Node
from searcher.graphs.batch import Batch
from searcher.invariants import INVARIANTS
from searcher.kernels.frame import Code
from searcher.numbers.value import Value
from searcher.sweeping.screening import screen_for

Known = Value | bool | None

_WHOLE = 2.0**53
_QUICK_SEARCHES = 16  # past this order, one slow search could hold up its whole batch
_TRUTHS: dict[float, bool] = {Code.HELD: True, Code.EQUAL: True, Code.VIOLATED: False}


def question_for(tree: Node, h: Fraction) -> Question | None:
    """None for a formula that reads a plugin's function."""
    if not tree.names <= INVARIANTS.keys():
        return None
    return Question("", tree, goal="claim" if tree.kind == "test" else "min", h=h)


def known_values(questions: Sequence[Question], batch: Batch) -> list[list[Known]]:
    """For each question and graph."""
    if batch.n > _QUICK_SEARCHES and any(
        INVARIANTS[name].column for q in questions for name in q.statement.names
    ):
        return [[None] * len(batch) for _ in questions]
    screen = screen_for(questions, batch.encoding)
    surveys = [screen.survey(batch, index) for index in range(len(questions))]
    return [
        truths(events) if question.goal == "claim" else _fractions(events)
        for question, events in zip(questions, surveys, strict=True)
    ]


def truths(events: Events) -> list[Known]:
    return [_TRUTHS.get(code) for code in events["code"].tolist()]


def _fractions(events: Events) -> list[Known]:
    low, held = events["low"], events["code"] == Code.HELD
    is_whole = (low == events["high"]) & (low == np.floor(low)) & (abs(low) < _WHOLE)
    tops = np.where(is_whole, low, events["top"])
    bottoms = np.where(held, np.where(is_whole, 1, events["bottom"]), 0)
    pairs = list(zip(tops.tolist(), bottoms.tolist(), strict=True))
    values = {(top, bottom): Value(fmpq(int(top), int(bottom))) for top, bottom in set(pairs) if bottom}
    return [values.get(pair) for pair in pairs]

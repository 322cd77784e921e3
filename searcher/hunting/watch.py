"""Keeping one hard graph from freezing a hunt.

A compiled search heeds no signal. So a graph that may take any length of time is evaluated in another
process, which is ended at the limit. The graph is then dropped: it counts as undecided, and is reported.
"""

import time
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from searcher.evaluation.question import Answer
from searcher.evaluation.screen.runner import Events, left_open
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.hunting.budget import GRACE_SECONDS, Budget
from searcher.hunting.problem import Measure, Problem
from searcher.workers.guard import Guard, OvertimeError

_GRAPH_SECONDS, _PLUGIN_SECONDS = 1.0, 5.0
_NEVER_SLOW = 16  # vertices; a hunt soon finds graphs of 24 that take seconds
_QUICK = 50_000
"""The work of an exact answer that is not worth watching."""
_ALLOWANCE = 1e-5
"""The seconds that a unit of expected work adds to a limit: ten times what it should take."""
_BATCH_SHARE = 0.25
"""Of the limit, for a whole batch. After that its graphs are taken one at a time."""
_START_SECONDS = 0.1
"""A call that takes this much longer than its work has waited for a new process or a compiler."""

_guards: dict[object, Guard] = {}
"""At most one, which serves all the rounds that this process plays."""


def release() -> None:
    while _guards:
        _guards.popitem()[1].close()


class Watch:
    """Evaluates graphs for one round."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._costs = problem, problem.costs
        usual = _PLUGIN_SECONDS if self._costs.exact_only else _GRAPH_SECONDS
        self._limit = min(budget.graph_seconds or usual, max(budget.seconds, 0) + GRACE_SECONDS)
        self._guard: Guard | None = None
        self.dropped: list[Graph] = []
        self.waited = 0.0
        """The seconds spent on starting processes, and on compiling in them."""

    def _is_risky(self, batch: Batch) -> bool:
        hard = self._costs.unpredictable and batch.encoding == "graph6"
        return hard and (batch.n > _NEVER_SLOW or self._problem.derives_graphs)

    def is_overdue(self, seconds: float, work: float) -> bool:
        """Whether searches have made that much work take far longer than it should."""
        is_timed = self._guard is not None and self._costs.unpredictable and not self._costs.exact_only
        return is_timed and seconds > self._limit + _ALLOWANCE * work

    def survey(self, measure: Measure, batch: Batch, shortfall: bool = False) -> Events | None:
        """As `Problem.survey`. A dropped graph is open, with no estimate.

        None if the batch is too slow as a whole: it has to come again one graph at a time.
        """
        if self._costs.exact_only or not self._is_risky(batch):
            return self._problem.survey(measure, batch, shortfall)
        share = 1 if len(batch) == 1 else _BATCH_SHARE
        with suppress(OvertimeError):
            events: Events = self._call(share * self._limit, "survey", measure, batch, shortfall)
            return events
        if len(batch) > 1:
            return None
        self.dropped.append(batch.graph(0))
        return left_open(1).events

    def answer(self, batch: Batch, row: int) -> Answer:
        graph = batch.graph(row)
        work = self._costs.exact(batch.n, "parents")  # which leaves out the searches
        if not (self._costs.exact_only or self._is_risky(batch) or work > _QUICK):
            return self._problem.answer(graph)
        if graph not in self.dropped:
            with suppress(OvertimeError):
                alone = batch.take(np.array([row]))
                answer: Answer = self._call(self._limit + _ALLOWANCE * work, "answer", alone)
                return answer
            self.dropped.append(graph)
        return Answer("undecided", reason="it took too long")

    def _call(self, seconds: float, method: str, *arguments: object) -> Any:
        if not self._guard:
            key = self._problem.question, self._problem.family
            if key not in _guards:
                release()
                _guards[key] = Guard(partial(_Remote, self._problem))
            self._guard = _guards[key]
        started = time.monotonic()
        result = self._guard.call(seconds, method, *arguments)
        if (waited := time.monotonic() - started - self._guard.seconds) > _START_SECONDS:
            self.waited += waited
        return result


class _Remote:
    def __init__(self, problem: Problem) -> None:
        self.survey, self._problem = problem.survey, problem

    def answer(self, alone: Batch) -> Answer:
        return self._problem.answer(alone.graph(0))

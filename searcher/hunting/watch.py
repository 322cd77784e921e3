"""Keeping one hard graph from freezing a hunt.

A compiled search heeds no signal. So a graph that may take any length of time is evaluated in another
process, which is ended at the limit. The graph is then dropped: it counts as undecided, and is reported.

A call to that process costs as much as a batch. So a round is first played there as a whole, and only if it
gets stuck is it played again here, with a call for each batch.
"""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from searcher import activity
from searcher.evaluation.question import Answer
from searcher.evaluation.screen.runner import Events, left_open
from searcher.graphs.batch import Batch, Encoding
from searcher.graphs.graph import Graph
from searcher.hunting.budget import GRACE_SECONDS, Budget
from searcher.hunting.findings import Harvest
from searcher.hunting.problem import Measure, Problem
from searcher.hunting.rounds import Round
from searcher.workers.guard import Guard, OvertimeError

_GRAPH_SECONDS, _PLUGIN_SECONDS = 1.0, 5.0
_QUICK = 50_000
"""The work of an exact answer that is not worth watching."""
_ALLOWANCE = 1e-5
"""The seconds that a unit of expected work adds to a limit: ten times what it should take."""
_ROUND_SHARE, _BATCH_SHARE = 0.5, 0.25
"""Of the limit: for a step of a round that is played as a whole, and then for a batch before it is split."""
_START_SECONDS = 0.1
"""A call that takes this much longer than its work has waited for a new process or a compiler."""

_guards: dict[object, Guard] = {}
"""At most one, which serves all the rounds that this process plays."""


def release() -> None:
    while _guards:
        _guards.popitem()[1].close()


def _guard_for(problem: Problem) -> Guard:
    if (key := (problem.question, problem.family)) not in _guards:
        release()
        _guards[key] = Guard(partial(_Remote, problem))
    return _guards[key]


def _limit(problem: Problem, budget: Budget) -> float:
    usual = _PLUGIN_SECONDS if problem.costs.exact_only else _GRAPH_SECONDS
    return min(budget.graph_seconds or usual, max(budget.seconds, 0) + GRACE_SECONDS)


def _may_be_hard(problem: Problem, n: int, encoding: Encoding) -> bool:
    is_large = (n > problem.costs.safe_order and encoding == "graph6") or problem.derives_graphs
    return problem.costs.enumerates or (problem.costs.unpredictable and is_large)


def may_get_stuck(task: Round) -> bool:
    """Whether it has many batches, of which any may be slow. A Python function is watched graph by graph."""
    problem, strategy = task.problem, task.strategy
    is_hard = any(_may_be_hard(problem, problem.orders[-1], encoding) for encoding in strategy.encodings)
    return strategy.guided and is_hard and not problem.costs.exact_only


def as_a_whole(play: Callable[[Round], Harvest], task: Round) -> Harvest | None:
    """Play a round in the other process. None if it got stuck."""
    with suppress(OvertimeError):
        seconds = _ROUND_SHARE * _limit(task.problem, task.budget)
        outcome: Harvest = _guard_for(task.problem).call(seconds, "play", play, task)
        return outcome
    return None


class Watch:
    """Evaluates graphs for one round, and keeps its time.

    In a round that is played `as_a_whole`, it only shows the first process that the work is getting on.
    """

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._costs, self._limit = problem, problem.costs, _limit(problem, budget)
        self._guard: Guard | None = None
        self._has_searched, self._laps, self._first_tick = False, 0.0, time.process_time()
        self.dropped: list[Graph] = []

    @property
    def seconds(self) -> float:
        """Not counting compilation, or the starting of processes."""
        return self._laps + activity.seconds()

    def _is_risky(self, batch: Batch) -> bool:
        return _may_be_hard(self._problem, batch.n, batch.encoding)

    def is_overdue(self, work: float) -> bool:
        """Whether searches have made that much work take far longer than it should."""
        working = (
            time.process_time() - self._first_tick if _Remote.is_here else math.inf
        )  # the machine may be busy
        return self._has_searched and min(self.seconds, working) > self._limit + _ALLOWANCE * work

    def survey(self, measure: Measure, batch: Batch, shortfall: bool = False) -> Events | None:
        """As `Problem.survey`. A dropped graph is open, with no estimate.

        None if the batch is too slow as a whole: it has to come again one graph at a time.
        """
        is_risky = self._is_risky(batch) and not self._costs.exact_only
        self._has_searched |= is_risky
        self._laps += activity.lap()
        if _Remote.is_here or not is_risky:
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
        work = self._costs.arithmetic(batch.n)
        self._laps += activity.lap()
        if _Remote.is_here or not (self._costs.exact_only or self._is_risky(batch) or work > _QUICK):
            return self._problem.answer(graph)
        if graph not in self.dropped:
            with suppress(OvertimeError):
                alone = batch.take(np.array([row]))
                answer: Answer = self._call(self._limit + _ALLOWANCE * work, "answer", alone)
                return answer
            self.dropped.append(graph)
        return Answer("undecided", reason="it took too long")

    def _call(self, seconds: float, method: str, *arguments: object) -> Any:
        self._guard = self._guard or _guard_for(self._problem)
        started = time.monotonic()
        result = self._guard.call(seconds, method, *arguments)
        if (waited := time.monotonic() - started - self._guard.seconds) > _START_SECONDS:
            self._laps -= waited
        return result


class _Remote:
    is_here = False
    """Whether this is the other process."""

    def __init__(self, problem: Problem) -> None:
        _Remote.is_here = True
        self.survey, self._problem = problem.survey, problem

    def play(self, play: Callable[[Round], Harvest], task: Round) -> Harvest:
        return play(task)

    def answer(self, alone: Batch) -> Answer:
        return self._problem.answer(alone.graph(0))

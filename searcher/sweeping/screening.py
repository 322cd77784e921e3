"""The screen as a task uses it: compiled once, left out of a small job, or under a graph limit."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext, suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher import activity
from searcher.evaluation.question import Question
from searcher.evaluation.screen.cell_screen import CellScreen
from searcher.evaluation.screen.runner import Events, Screen, Screened, left_open
from searcher.families.family import Family
from searcher.graphs.batch import Batch, Encoding
from searcher.graphs.graph import Graph
from searcher.graphs.subject import OneGraph, SomeGraphs
from searcher.sweeping.task import Task
from searcher.workers.guard import Guard, OvertimeError

_CACHED_SCREENS = 4
_BATCH_SECONDS = 1.0
_SPLIT = 32
FIRST_PASS_GRAPHS = 4_000_000

_local = threading.local()


def screen_for(
    questions: Sequence[Question], encoding: Encoding, on_compile: Callable[[], None] | None = None
) -> Screen:
    screens: dict[object, Screen] = vars(_local).setdefault("screens", {})
    key = (encoding, *(question.fingerprint for question in questions))
    if key not in screens:
        if len(screens) >= _CACHED_SCREENS:
            del screens[next(iter(screens))]
        kind = CellScreen if questions[0].goal == "count" else Screen
        screens[key] = kind(questions, encoding, on_compile)
    return screens[key]


def screen_of(task: Task, on_compile: Callable[[], None] | None = None) -> Screen:
    """With a first pass, if the task's order is large enough to repay compiling one."""
    screen = screen_for(task.questions, task.encoding, on_compile)
    if not isinstance(task.graphs, Batch) and _has_many_graphs(task.graphs, task.n):
        screen.add_first_pass(task.n, on_compile)
    return screen


def _has_many_graphs(family: Family, n: int) -> bool:
    return (family.count(n) or family.estimate(n)) >= FIRST_PASS_GRAPHS


class LimitedScreen:
    """Screens in another process. A batch that takes long is split until its slow graphs stand alone.

    Those are left open, and added to `overdue`.
    """

    def __init__(
        self, questions: Sequence[Question], encoding: Encoding, limit: float, overdue: set[OneGraph]
    ) -> None:
        self._screen = screen_for(questions, encoding)
        self._limit, self._overdue = limit, overdue
        self._guard = Guard(partial(_Remote, questions, encoding))
        if encoding == "graph6":  # what this loads, each fork of ours will have
            self._screen.run(Batch.of([Graph(2, ((0, 1),))]))

    def run(self, batch: Batch) -> Iterator[tuple[Batch, list[Screened]]]:
        """`Screen.run` on the batch in parts, with the controls of `screen_for` as they then stand."""
        for part, screened in self._in_parts("run", batch):
            yield part, screened or [left_open(1) for _ in self._screen.controls]

    def survey(self, batch: Batch) -> Iterator[tuple[Batch, Events]]:
        for part, events in self._in_parts("survey", batch):
            yield part, left_open(1).events if events is None else events

    def _in_parts(self, method: str, batch: Batch) -> Iterator[tuple[Batch, Any]]:
        """Each part with its result, which for an overdue graph is None."""
        result, is_alone = None, len(batch) == 1
        seconds = self._limit if is_alone else min(self._limit, _BATCH_SECONDS)
        with suppress(OvertimeError), activity.working_on(SomeGraphs(batch)) if is_alone else nullcontext():
            result = self._guard.call(seconds, "screen", method, batch, self._screen.controls)
        if result is None and not is_alone:
            for part in self._screen.pieces(batch, math.ceil(len(batch) / _SPLIT)):
                yield from self._in_parts(method, part)
            return
        if result is None:
            self._overdue.add(OneGraph.of(batch.graph(0)))
        yield batch, result

    def close(self) -> None:
        self._guard.close()


class _Remote:
    def __init__(self, questions: Sequence[Question], encoding: Encoding) -> None:
        self._screen = screen_for(questions, encoding)

    def screen(self, method: str, batch: Batch, controls: NDArray[np.float64]) -> Any:
        self._screen.controls[:] = controls
        return getattr(self._screen, method)(batch)

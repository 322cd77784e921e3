"""Compiling a request's kernels before its tasks go out, unless the job is done sooner without them."""

from dataclasses import replace
from functools import cache, partial

from searcher.families.family import Family
from searcher.graphs.batch import Batch
from searcher.sweeping import planning
from searcher.sweeping.request import Request
from searcher.sweeping.screening import screen_of
from searcher.sweeping.sieving import sieve_for
from searcher.sweeping.task import Task

COMPILING = "Compiling the formulas. The result is cached for next time."


class _NotWorthItError(Exception):
    pass


class Compiler:
    def __init__(self, request: Request) -> None:
        self._request = request
        self._uncompiled_seconds = 0.0

    def prepare(self, task: Task) -> Task:
        """Compile once, here, so that local workers find the kernel on disk."""
        try:
            if not self._request.scheduler:
                on_compile = cache(partial(self._before_compiling, task))  # once for both
                sieve_for(task, screen_of(task, on_compile), on_compile)
        except _NotWorthItError:
            return replace(task, is_compiled=False)
        return task

    def _before_compiling(self, task: Task) -> None:
        """A family's size is known in advance. A file goes uncompiled until compiling would have paid."""
        questions, source = task.questions, self._request.source
        if isinstance(task.graphs, Batch):
            self._uncompiled_seconds += planning.uncompiled_seconds(questions, task.n, len(task.graphs))
        elif isinstance(source, Family):
            self._uncompiled_seconds = 0.0
            for n in self._request.orders or ():
                self._uncompiled_seconds += planning.uncompiled_seconds(
                    questions, n, planning.size_of(source, n)
                )
                if self._uncompiled_seconds >= planning.compile_seconds(questions):
                    break  # counting the other orders may be slow
        if self._uncompiled_seconds < planning.compile_seconds(questions):
            raise _NotWorthItError
        self._request.observer.note(COMPILING)

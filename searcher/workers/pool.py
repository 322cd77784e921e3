"""What every pool of workers offers, and the pool with no workers."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from contextlib import ExitStack
from typing import Any, NamedTuple, Self

from searcher import activity
from searcher.errors import InputError
from searcher.workers.lookout import Lookout

MAX_JOBS = 1024


def job_count(jobs: int | None) -> int:
    """The number of workers: as given, else one for each core that we may use."""
    if jobs is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not isinstance(jobs, int) or not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"the number of jobs must be from 1 to {MAX_JOBS}, not {jobs!r}")
    return jobs


class Partial(NamedTuple):
    """What a task that is a generator has yielded. The task goes on, and its result is what it returns."""

    part: Any


class Pool(ABC):
    """Submit while `has_room`, then `wait`. Leaving the `with` block abandons the tasks under way."""

    running = 0

    @property
    def width(self) -> int:
        """The tasks that are being worked on at once."""
        return max(1, self.running)

    @property
    @abstractmethod
    def has_room(self) -> bool: ...

    @abstractmethod
    def submit(self, function: Callable[[Any], Any], task: Any) -> None: ...

    @abstractmethod
    def wait(self, timeout: float) -> list[tuple[Any, Any]]:
        """Finished tasks with their results; none after `timeout` seconds. A task's error is raised here."""

    @abstractmethod
    def close(self) -> None: ...

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class InlinePool(Pool):
    """Runs each task in this process: for work too small to start a worker for."""

    def __init__(self, lookout: Lookout | None = None) -> None:
        self._watch = ExitStack()
        self._slate = self._watch.enter_context(lookout.watching()) if lookout else None
        self._finished: list[tuple[Any, Any]] = []

    @property
    def has_room(self) -> bool:
        return not self.running

    def submit(self, function: Callable[[Any], Any], task: Any) -> None:
        with activity.writing_to(self._slate):
            self._finished.append((task, function(task)))
        self.running = 1

    def wait(self, timeout: float) -> list[tuple[Any, Any]]:
        for task, result in self._finished:
            if isinstance(result, Generator):
                try:
                    with activity.writing_to(self._slate):
                        return [(task, Partial(next(result)))]
                except StopIteration as end:
                    self._finished = [(task, end.value)]
        finished, self._finished, self.running = self._finished, [], 0
        return finished

    def close(self) -> None:
        self._finished = []
        self._watch.close()

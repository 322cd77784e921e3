"""Naming the graphs that take long."""

import contextlib
import logging
import os
import select
import signal
import threading
from collections.abc import Callable, Iterator

from searcher import activity
from searcher.activity import Slate
from searcher.workers import forking

PATIENCE_SECONDS = 5.0
_LOOK_SECONDS = 0.25


class Lookout:
    """Its patience doubles with each graph that it names, so that many slow ones do not flood the log."""

    def __init__(self, advice: str = "", say: Callable[[str], None] | None = None) -> None:
        self.advice, self.say = advice, say or logging.getLogger("searcher").warning
        self._patience = PATIENCE_SECONDS
        self._named: set[float] = set()

    def look_at(self, slate: Slate) -> None:
        started, seconds = slate.started, slate.seconds
        if 1 < seconds <= self._patience + 1 and started not in self._named and len(self._named) < 2:
            activity.heard()  # we have more to say of it than the watchdog
        if seconds > self._patience and started not in self._named and (subject := slate.subject(started)):
            self._named.add(started)
            self._patience *= 2
            self.say(f"Still working on {subject} after {seconds:.0f} seconds. {self.advice}".rstrip())

    @contextlib.contextmanager
    def watching(self) -> Iterator[Slate]:
        """A slate for work in this process. Unless we may fork, FLINT can hold up the thread that reads it."""
        slate = Slate()
        with (self._from_a_fork if forking.is_safe() else self._from_a_thread)(slate):
            yield slate

    @contextlib.contextmanager
    def _from_a_thread(self, slate: Slate) -> Iterator[None]:
        def watch() -> None:
            while not done.wait(_LOOK_SECONDS):
                self.look_at(slate)

        done, thread = threading.Event(), threading.Thread(target=watch, daemon=True)
        thread.start()
        try:
            yield
        finally:
            done.set()

    @contextlib.contextmanager
    def _from_a_fork(self, slate: Slate) -> Iterator[None]:
        lifeline, our_end = os.pipe()
        if not (pid := os.fork()):
            try:
                os.close(our_end)
                while not select.select([lifeline], [], [], _LOOK_SECONDS)[0]:
                    self.look_at(slate)
            finally:
                os._exit(0)
        os.close(lifeline)
        try:
            yield
        finally:
            os.close(our_end)
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)

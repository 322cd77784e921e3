"""An object in a process of its own, so that a call to it can be stopped wherever it is."""

from collections.abc import Callable
from typing import Any

from searcher import activity
from searcher.workers.local import LocalPool
from searcher.workers.lookout import Lookout

_served: list[object] = []
"""In the guarded process, its one object."""


class OvertimeError(Exception):
    """The call was stopped."""


class Guard:
    """`build` makes the object, and makes it again after a call has been stopped. That is not timed."""

    def __init__(self, build: Callable[[], object]) -> None:
        self._build = build
        self._pool = LocalPool(1, lookout=Lookout(say=lambda message: None))
        self.seconds = 0.0
        """Roughly what the last call took."""

    def call(self, seconds: float, method: str, *arguments: object) -> Any:
        while True:
            self._pool.submit(_call, (method, arguments))
            if reply := self._wait(seconds):
                self.seconds, result = reply
                return result
            self._pool.submit(_set_up, self._build)
            self._wait(seconds)

    def _wait(self, seconds: float) -> Any:
        while not (finished := self._pool.wait(min(seconds - self._pool.longest_busy, 1))):
            if self._pool.longest_busy >= seconds:
                self._pool.kill()
                raise OvertimeError
        return finished[0][1]

    def close(self) -> None:
        self._pool.kill()


def _call(request: tuple[str, tuple[object, ...]]) -> tuple[float, object] | None:
    if not _served:
        return None
    method, arguments = request
    with activity.working_on(method):
        result = getattr(_served[0], method)(*arguments)
        return activity.seconds(), result


def _set_up(build: Callable[[], object]) -> None:
    _served.append(build())
    _stop_the_clock_for_imports()


def _stop_the_clock_for_imports() -> None:
    """Each new process imports again, so under a short limit no graph would get past that."""
    import builtins

    plain = builtins.__import__

    def untimed(name: str, *arguments: Any, **options: Any) -> Any:
        with activity.off_the_clock():
            return plain(name, *arguments, **options)

    builtins.__import__ = untimed

"""Work in a process of its own, which is ended when its time is up, wherever it is."""

import tempfile
import time
from collections.abc import Callable, Iterator
from typing import TypeVar

from searcher.workers.local import LocalPool
from searcher.workers.pool import Partial

T = TypeVar("T")

GRACE_SECONDS = 1.0
"""For work that has seen the deadline itself to say what stood in its way."""


def latest(work: Callable[[], Iterator[T]], deadline: float) -> T | None:
    """The last thing that it yields by that moment of `time.monotonic`."""
    found = None
    with tempfile.TemporaryDirectory(prefix="searcher-", ignore_cleanup_errors=True) as folder:
        pool = LocalPool(1)
        try:
            pool.submit(_run, (work, folder))
            while pool.running and (left := deadline + GRACE_SECONDS - time.monotonic()) > 0:
                for _, reply in pool.wait(min(left, 1)):
                    found = reply.part if isinstance(reply, Partial) else found
        finally:
            pool.kill()
    return found


def _run(task: tuple[Callable[[], Iterator[T]], str]) -> Iterator[T]:
    work, tempfile.tempdir = task  # so that nothing is left behind when it is killed
    yield from work()

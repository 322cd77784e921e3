"""Workers of a dask.distributed cluster. They only compute: results come back to this process."""

import asyncio
import contextlib
import logging
import pickle
import platform
import sys
import threading
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from searcher.errors import InputError, SearcherError
from searcher.version import VERSION, source_digest
from searcher.workers.local import LocalPool, pack
from searcher.workers.lookout import Lookout
from searcher.workers.pool import Pool

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2.0
_POLL_SECONDS = 0.02

_local = threading.local()


def _build() -> str:
    return f"{VERSION} (code {source_digest(sys.modules['searcher'])[:12]})"


def _check(build: str) -> None:
    if build != _build():
        raise SearcherError(
            f"the worker on {platform.node()} has searcher {_build()}, and the client has {build}: "
            "install the same code on both, and start the worker again"
        )


def _run_packed(build: str, job: tuple[str, str, bytes]) -> bytes:
    """Each thread of a Dask worker hands its tasks to a process of its own.

    Threads would share Python's lock, and flint's working precision, which is global.
    """
    _check(build)
    from distributed import get_worker

    topic, advice, message = job
    if vars(_local).get("topic") != topic:
        _local.topic = topic
        _local.lookout = Lookout(advice, partial(get_worker().log_event, topic))
    pool: LocalPool = vars(_local).setdefault("pool", LocalPool(1))
    pool.lookout = _local.lookout
    pool.submit(_unpack_and_run, (build, message))
    while not (finished := pool.wait(1)):
        pass
    return bytes(finished[0][1])


def _unpack_and_run(job: tuple[str, bytes]) -> bytes:
    build, message = job
    _check(build)  # this process may have started after an upgrade
    function, task = pickle.loads(message)
    return pickle.dumps(function(task))


class ClusterPool(Pool):
    """Keeps two tasks out for each thread of the cluster. Dask reruns the tasks of a worker that dies."""

    def __init__(self, address: str, notify: Callable[[str], None], lookout: Lookout) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                '--scheduler needs dask.distributed: in the checkout, pip install ".[cluster]"'
            ) from None
        self._address, self._notify = address, notify
        try:
            self._client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except ValueError as problem:
            raise InputError(
                f"{address!r} is not a scheduler's address, such as tcp://host:8786: {problem}"
            ) from None
        except OSError:
            raise SearcherError(f"no Dask scheduler answers at {address}") from None
        self._log = logging.getLogger("distributed.client")
        self._log_level = self._log.level
        self._log.setLevel(logging.CRITICAL)  # it logs a traceback for each failure that we explain
        self._advice = lookout.advice
        self._topic = f"searcher {self._client.id}"  # under the bare id, Dask logs events of its own
        with self._explaining():
            self._client.subscribe_topic(self._topic, lambda event: lookout.say(event[1]))
        self._tasks: dict[Any, Any] = {}
        self._threads, self._counted = -1, 0.0

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            if self._client.status != "running":
                raise ConnectionError("the scheduler is gone")
            yield
        except SearcherError:
            raise
        except (Exception, asyncio.CancelledError) as problem:
            raise SearcherError(
                f"the cluster at {self._address} failed: {type(problem).__name__}: {problem}"
            ) from None

    @property
    def width(self) -> int:
        return max(1, min(self.running, self._threads))

    @property
    def has_room(self) -> bool:
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            with self._explaining():
                threads = sum(self._client.nthreads().values())
            if threads == 0 and self._threads != 0:
                self._notify(f"Waiting for workers to join {self._address}.")
            self._threads, self._counted = threads, time.monotonic()
        return self.running < 2 * max(self._threads, 1)

    def submit(self, function: Callable[[Any], Any], task: Any) -> None:
        with self._explaining():
            job = self._topic, self._advice, pack(function, task)
            self._tasks[self._client.submit(_run_packed, _build(), job, pure=False)] = task
        self.running += 1

    def wait(self, timeout: float) -> list[tuple[Any, Any]]:
        """One task at a time. A result that was lost with its worker is waited for again."""
        deadline = time.monotonic() + timeout
        with self._explaining(), contextlib.suppress(TimeoutError):
            while (future := next((future for future in self._tasks if future.done()), None)) is None:
                if time.monotonic() >= deadline:
                    return []
                time.sleep(_POLL_SECONDS)
            result = pickle.loads(future.result(_RECOUNT_SECONDS))
            self.running -= 1
            return [(self._tasks.pop(future), result)]
        return []

    def close(self) -> None:
        self._tasks.clear()
        with contextlib.suppress(Exception):  # the scheduler may be gone
            self._client.close(timeout=_CONNECT_SECONDS)
        self._log.setLevel(self._log_level)

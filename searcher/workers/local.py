"""Worker processes on this machine.

They never import the caller's script, so it needs no `__main__` guard.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import cloudpickle

from searcher.activity import SLATE_BYTES, Slate
from searcher.errors import PluginError, SearcherError
from searcher.native.lifeline import kill_on_hangup
from searcher.workers import forking
from searcher.workers.child import GRACE_SECONDS, PART, receive, send
from searcher.workers.lookout import Lookout
from searcher.workers.pool import Partial, Pool

_ATTEMPTS = 2
_UNWINDING_SECONDS = 0.3  # for all the workers together; one that is inside FLINT will not
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def pack(function: Callable[[Any], Any], task: Any) -> bytes:
    try:
        return bytes(cloudpickle.dumps((function, task)))
    except (pickle.PicklingError, TypeError) as problem:
        raise PluginError(f"a plugin holds something that cannot be sent to a worker: {problem}") from None


def can_be_sent(thing: object) -> bool:
    try:
        return bool(pack(id, thing))
    except PluginError:
        return False


@dataclass
class _Job:
    task: Any
    message: bytes
    attempts: int = 0
    parts: list[int] = field(default_factory=list)
    """The hashes of the parts that were handed on."""
    parts_come: int = 0
    """In this attempt."""

    def is_news(self, part: bytes) -> bool:
        """A second attempt first repeats what the first had handed on."""
        self.parts_come += 1
        if self.parts_come > len(self.parts):
            self.parts.append(hash(part))
            return True
        if self.parts[self.parts_come - 1] != hash(part):
            raise SearcherError("a worker died, and its task came out otherwise when it was started again")
        return False


@contextlib.contextmanager
def _signals_held() -> Iterator[None]:
    """A process that starts meanwhile inherits the mask, and clears it in `child.serve`."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, ())
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _spawn(lifeline: int, *arguments: str) -> "subprocess.Popen[bytes]":
    start = "from searcher.workers.child import serve_spawned; serve_spawned()"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", start, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        pass_fds=[lifeline] if sys.platform == "linux" else [],
        start_new_session=True,  # Ctrl-C reaches the parent alone, which then stops the workers
    )


class _Worker:
    def __init__(self, inbox: "queue.SimpleQueue[tuple[_Worker, bytes | None]]", is_watched: bool) -> None:
        self.job: _Job | None = None
        self.slate: Slate | None = None
        self._files: list[str] = []
        self.process: forking.ForkedWorker | subprocess.Popen[bytes]
        its_end, self._lifeline = os.pipe()
        try:
            self._launch(is_watched, its_end)
            kill_on_hangup(its_end, -self.process.pid)  # inside FLINT it could not notice that we have died
        except OSError:
            self._release()
            raise
        finally:
            os.close(its_end)
        self._listener = threading.Thread(target=self._listen, args=(inbox,), daemon=True)

    def _launch(self, is_watched: bool, lifeline: int) -> None:
        if forking.is_safe():
            self.slate = Slate() if is_watched else None
            self.process = forking.ForkedWorker(self.slate, lifeline)
            return
        if is_watched:
            with tempfile.NamedTemporaryFile(prefix="searcher-", delete=False) as file:
                self._files.append(file.name)
                file.truncate(SLATE_BYTES)
                self.slate = Slate(file.fileno())
        self.process = _spawn(lifeline, *self._files)

    def listen(self) -> None:
        """Put off until needed, so that the first workers start from a process with one thread."""
        if self._listener.ident is None:
            self._listener.start()

    def _listen(self, inbox: "queue.SimpleQueue[tuple[_Worker, bytes | None]]") -> None:
        assert self.process.stdout
        with self.process.stdout as stream:
            while (message := receive(stream)) is not None:
                inbox.put((self, message))
        inbox.put((self, None))

    def start(self, job: _Job) -> None:
        assert self.process.stdin
        self.job = job
        job.attempts, job.parts_come = job.attempts + 1, 0
        with contextlib.suppress(OSError):  # its death is reported by the listener
            send(self.process.stdin, job.message)

    def hang_up(self) -> None:
        assert self.process.stdin
        with contextlib.suppress(OSError):
            self.process.stdin.close()

    def reap(self, deadline: float) -> None:
        self.listen()
        self.hang_up()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(max(0, deadline - time.monotonic()))
        if self.process.returncode != 0:
            with contextlib.suppress(OSError):
                os.killpg(self.process.pid, signal.SIGKILL) if hasattr(os, "killpg") else self.process.kill()
        self.process.wait()
        self._listener.join(GRACE_SECONDS)  # so that the next worker can be a fork
        self._release()

    def _release(self) -> None:
        os.close(self._lifeline)
        if self.slate:
            self.slate.close()  # Windows removes no file that is mapped
        for name in self._files:
            with contextlib.suppress(OSError):
                os.unlink(name)


class LocalPool(Pool):
    """Up to `jobs` workers, started as needed. A task whose worker dies is tried once more."""

    def __init__(
        self, jobs: int, notify: Callable[[str], None] | None = None, lookout: Lookout | None = None
    ) -> None:
        self._jobs, self._notify, self.lookout = jobs, notify, lookout
        self._workers: list[_Worker] = []
        self._inbox: queue.SimpleQueue[tuple[_Worker, bytes | None]] = queue.SimpleQueue()

    @property
    def has_room(self) -> bool:
        return self.running < self._jobs

    @property
    def longest_busy(self) -> float:
        """The most seconds that a worker has spent on its present subject. It takes a lookout to know."""
        return max((worker.slate.seconds for worker in self._workers if worker.slate), default=0.0)

    def submit(self, function: Callable[[Any], Any], task: Any) -> None:
        self._start(_Job(task, pack(function, task)))
        self.running += 1

    def _start(self, job: _Job) -> None:
        worker = next((worker for worker in self._workers if worker.job is None), None)
        if worker is None:
            try:
                with _signals_held():  # an interrupt must find the new worker on the list
                    self._workers.append(worker := _Worker(self._inbox, self.lookout is not None))
            except OSError as problem:
                raise SearcherError(f"a worker could not be started: {problem}") from None
        worker.start(job)

    def wait(self, timeout: float) -> list[tuple[Any, Any]]:
        for worker in self._workers:
            worker.listen()
            if self.lookout and worker.slate:
                self.lookout.look_at(worker.slate)
        try:
            worker, message = self._inbox.get(timeout=max(timeout, 0))
        except queue.Empty:
            return []
        if message and message.startswith(PART) and (job := worker.job):
            return [(job.task, Partial(pickle.loads(message[len(PART) :])))] if job.is_news(message) else []
        job, worker.job = worker.job, None
        if message is None:
            self._replace(worker, job)
            return []
        assert job
        self.running -= 1
        succeeded, result = pickle.loads(message)
        if not succeeded:
            raise result
        return [(job.task, result)]

    def _replace(self, dead: _Worker, job: _Job | None) -> None:
        self._workers.remove(dead)
        dead.reap(time.monotonic() + GRACE_SECONDS)
        if job is None:
            return
        if job.attempts >= _ATTEMPTS:
            raise SearcherError(
                f"workers died twice on the same task (exit status {dead.process.returncode})"
            )
        if self._notify:
            self._notify(f"A worker died (exit status {dead.process.returncode}). Its task starts again.")
        self._start(job)

    def kill(self) -> None:
        """End the workers at once. The pool can be used again."""
        for worker in self._workers:
            worker.process.kill()
        self.close()
        self._inbox, self.running = queue.SimpleQueue(), 0

    def close(self) -> None:
        for worker in self._workers:
            worker.hang_up()
        deadline = time.monotonic() + _UNWINDING_SECONDS
        while self._workers:
            self._workers.pop().reap(deadline)

"""Starting a worker by fork, which saves it from importing everything again.

Only the command line and workers do it. In a user's program, threads that we cannot see make a fork unsafe.
"""

import gc
import os
import signal
import subprocess
import sys
import threading
import time

from searcher.activity import Slate
from searcher.workers import child

_allowed = False


def allow() -> None:
    global _allowed
    _allowed = sys.platform == "linux"


def is_safe() -> bool:
    if child.is_worker:  # its threads only wait on pipes
        return sys.platform == "linux"
    return _allowed and threading.active_count() == 1


class ForkedWorker:
    """As much of `subprocess.Popen` as the pool uses."""

    def __init__(self, slate: Slate | None, lifeline: int) -> None:
        (tasks_in, tasks_out), (results_in, results_out) = os.pipe(), os.pipe()
        sys.stdout.flush()
        self.returncode: int | None = None
        self.pid = os.fork()
        if self.pid == 0:
            try:
                os.setsid()
                gc.freeze()  # the parent's files and connections must never be finalised here
                os.dup2(tasks_in, 0)
                os.dup2(results_out, 1)
                os.dup2(lifeline, 3)
                os.closerange(4, os.sysconf("SC_OPEN_MAX"))
                child.serve(slate)
            finally:
                os._exit(1)
        os.close(tasks_in)
        os.close(results_out)
        self.stdin, self.stdout = os.fdopen(tasks_out, "wb"), os.fdopen(results_in, "rb")

    def wait(self, timeout: float | None = None) -> None:
        deadline = None if timeout is None else time.monotonic() + timeout
        while self.returncode is None:
            pid, status = os.waitpid(self.pid, 0 if deadline is None else os.WNOHANG)
            if pid:
                self.returncode = os.waitstatus_to_exitcode(status)
            elif deadline is not None and time.monotonic() > deadline:
                raise subprocess.TimeoutExpired("worker", timeout or 0)
            else:
                time.sleep(0.002)

    def kill(self) -> None:
        os.kill(self.pid, signal.SIGKILL)

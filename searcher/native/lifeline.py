"""Ending a child process with its parent, whatever the child is doing."""

import os
import signal
import sys
from contextlib import suppress


def kill_on_hangup(pipe: int, pid: int) -> None:
    """Have Linux kill the process, or the group -pid, when the pipe's other end closes, as it does if we die.

    Elsewhere the child must notice by itself. PR_SET_PDEATHSIG would need a full fork for each child, which
    is slow, and unsafe beside threads.
    """
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETOWN, pid)
            fcntl.fcntl(pipe, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(pipe, fcntl.F_SETFL, os.O_ASYNC)

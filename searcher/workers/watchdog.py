"""Every command stops when it is told to, and is never silent for long.

A signal becomes a KeyboardInterrupt, so that the command can wind up. Inside FLINT, LLVM or a compiled search
Python cannot act on it, but its C handler still writes to a pipe. The watchdog, a small process, reads that
pipe and ends a command that is not gone in time. The store then stands as after `kill -9`: whole.

Windows cannot fork, so there the watchdog is a thread, which a call into FLINT holds up.
"""

import contextlib
import math
import os
import select
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from searcher import activity
from searcher.activity import Pulse

INTERRUPTED = "Interrupted."
STATUS = 1

_STOPS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_HEEDED = 0  # a byte that is no signal's number
_HEEDING_SECONDS = 1.0
_WINDING_UP_SECONDS = 1.6
_SILENT_SECONDS = 6.0
_LONGEST_SILENCE_SECONDS = 60.0
_LOOK_SECONDS = 0.25

was_interrupted = False
"""Libraries may turn the KeyboardInterrupt into an error of their own."""


@contextlib.contextmanager
def watching(is_quiet: bool = False) -> Iterator[None]:
    """For the main thread of a command, before it starts any other. With `is_quiet`, silence is left alone."""
    theirs, ours = socket.socketpair()
    ours.setblocking(False)
    pulse, command = activity.share_pulse(), os.getpid()
    signal.set_wakeup_fd(ours.fileno(), warn_on_full_buffer=False)
    for number in _STOPS:
        if number == signal.SIGTERM or signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, partial(_interrupt, ours, command))
    sys.unraisablehook = _unraisable
    if not hasattr(os, "fork"):
        dog = _Watchdog(theirs, pulse, is_quiet, partial(os._exit, STATUS))
        threading.Thread(target=dog.watch, daemon=True).start()
        yield
        return
    pid = _fork(_Watchdog(theirs, pulse, is_quiet, partial(os.kill, command, signal.SIGUSR2)), ours)
    theirs.close()
    os.register_at_fork(after_in_child=partial(_let_go, ours))
    try:
        with contextlib.suppress(RuntimeError, OSError):  # the signal then kills us, with another status
            from searcher.native.leaving import leave_on

            leave_on(signal.SIGUSR2, STATUS)
        yield
    finally:
        for number in _STOPS:  # the work is done
            signal.signal(number, signal.SIG_DFL if not was_interrupted else signal.SIG_IGN)
        _let_go(ours)
        if pid:
            with contextlib.suppress(OSError):
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)


def _fork(dog: "_Watchdog", other_end: socket.socket) -> int | None:
    """A command goes on without its watchdog, if no process can be had."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOPS)
    try:
        if pid := os.fork():
            return pid
    except OSError:
        return None
    else:
        try:
            _let_go(other_end)
            dog.watch()
        finally:
            os._exit(0)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _let_go(pipe: socket.socket) -> None:
    signal.set_wakeup_fd(-1)
    pipe.close()


def _interrupt(pipe: socket.socket, command: int, *_: object) -> None:
    """Only once: a terminal and a shell may each send a signal, and the second must not break the winding up."""
    global was_interrupted
    if not was_interrupted or os.getpid() != command:
        was_interrupted = True
        with contextlib.suppress(OSError):
            pipe.send(bytes([_HEEDED]))
        raise KeyboardInterrupt


def _unraisable(lost: Any) -> None:
    """The interrupt landed in a finaliser or a callback from C, and cannot get out."""
    if not was_interrupted:
        sys.__unraisablehook__(lost)
    elif issubclass(lost.exc_type, KeyboardInterrupt):
        _say(INTERRUPTED)
        os._exit(STATUS)


def _say(message: str) -> None:
    """A full pipe must not hold us up."""
    with contextlib.suppress(OSError):
        if _has_room(2):
            os.write(2, f"{message}\n".encode(errors="backslashreplace"))


def _has_room(file: int) -> bool:
    try:
        return bool(select.select([], [file], [], 0)[1])
    except OSError:  # Windows can tell only of sockets
        return True


def _winding_up_seconds() -> float:
    """An overloaded machine gets longer, since the command is at work on its last words."""
    load = os.getloadavg()[0] / (os.cpu_count() or 1) if hasattr(os, "getloadavg") else 1
    return _WINDING_UP_SECONDS * max(1, load / 2)


class _Watchdog:
    def __init__(self, pipe: socket.socket, pulse: Pulse, is_quiet: bool, end: Callable[[], None]) -> None:
        self._pipe, self._pulse, self._end = pipe, pulse, end
        self._started = self._spoke = time.monotonic()
        self._patience = math.inf if is_quiet else _SILENT_SECONDS

    def watch(self) -> None:
        told, grace = math.inf, _HEEDING_SECONDS
        while True:
            if select.select([self._pipe], [], [], _LOOK_SECONDS if told == math.inf else 0.05)[0]:
                if not (news := self._pipe.recv(256)):
                    return
                if set(news) & set(_STOPS):
                    told = min(told, time.monotonic())
                if _HEEDED in news:
                    grace = _winding_up_seconds()
            now = time.monotonic()
            if now > told + grace:
                return self._stop(INTERRUPTED)
            if now > (deadline := self._pulse.deadline) and now > deadline + _winding_up_seconds():
                return self._stop("The time limit was reached, in a step that had to be broken off.")
            if told == math.inf and now > max(self._spoke, self._pulse.heard) + self._patience:
                self._report(now)

    def _stop(self, message: str) -> None:
        _say(message)
        self._end()

    def _report(self, now: float) -> None:
        self._spoke = now
        if _has_room(1):  # or else the command waits for a pager
            self._patience = min(2 * self._patience, _LONGEST_SILENCE_SECONDS)
            stage, seconds = self._pulse.stage, now - self._started
            spent = f"{seconds:.0f} seconds" if seconds < 120 else f"{seconds / 60:.0f} minutes"
            _say(f"[{time.strftime('%H:%M:%S')}] Still at work after {spent}{f': {stage}' * bool(stage)}.")

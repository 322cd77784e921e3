"""Keeping to a time limit in steps that never look at the clock."""

import contextlib
import signal
import threading
import time
from collections.abc import Iterator

from searcher.sweeping.planning import YEAR


class OutOfTime(BaseException):
    pass


@contextlib.contextmanager
def until(deadline: float) -> Iterator[None]:
    """Raise OutOfTime at that moment of `time.monotonic`, unless the alarm is not ours to use."""

    def ring(*_: object) -> None:
        raise OutOfTime

    seconds = max(deadline - time.monotonic(), 0.01)
    if (
        seconds > YEAR
        or not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGALRM) != signal.SIG_DFL
    ):
        yield
        return
    signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)

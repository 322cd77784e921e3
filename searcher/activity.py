"""What a process is working on and since when, written where another process can read it.

Compiled searches and FLINT heed no signal, and FLINT holds Python's lock, so only another process can
name a slow graph, or stop the work on it.
"""

import contextlib
import math
import mmap
import pickle
import struct
import threading
import time
from collections.abc import Iterator
from typing import Any

SLATE_BYTES = 1 << 20

_STAGE_BYTES = 200
_CLOCK = struct.Struct("d")  # when the work began, by time.monotonic; 0 while there is none
_HEADER = struct.Struct("dq")  # with the length of the subject
_local = threading.local()


class Slate:
    """Memory that one process writes to and another reads. Without a file, only a fork shares it."""

    def __init__(self, file: int = -1) -> None:
        self._memory = mmap.mmap(file, SLATE_BYTES)

    @property
    def started(self) -> float:
        return float(_CLOCK.unpack_from(self._memory)[0])

    @started.setter
    def started(self, moment: float) -> None:
        self._memory[: _CLOCK.size] = _CLOCK.pack(moment)

    @property
    def seconds(self) -> float:
        """Spent on the present subject."""
        started = self.started
        return time.monotonic() - started if started else 0.0

    def begin(self, subject: object) -> None:
        data = pickle.dumps(subject)
        data = data if len(data) <= SLATE_BYTES - _HEADER.size else pickle.dumps(str(subject))
        self._memory[_CLOCK.size : _HEADER.size + len(data)] = (
            _HEADER.pack(0, len(data))[_CLOCK.size :] + data
        )
        self.started = time.monotonic()

    def close(self) -> None:
        self._memory.close()

    def subject(self, started: float) -> Any:
        """What was begun at that moment, or None if the writer has moved on."""
        length = _HEADER.unpack_from(self._memory)[1]
        data = self._memory[_HEADER.size : _HEADER.size + length]
        return pickle.loads(data) if started and self.started == started else None


class Pulse:
    """What a command tells its watchdog, in memory that a fork shares. Times are by `time.monotonic`."""

    def __init__(self) -> None:
        self._times = memoryview(mmap.mmap(-1, 2 * _CLOCK.size)).cast("d")
        self._stage = mmap.mmap(-1, _STAGE_BYTES)
        self.deadline = math.inf

    @property
    def heard(self) -> float:
        """When the user last got word of the progress."""
        return self._times[0]

    @heard.setter
    def heard(self, moment: float) -> None:
        self._times[0] = moment

    @property
    def deadline(self) -> float:
        return self._times[1]

    @deadline.setter
    def deadline(self, moment: float) -> None:
        self._times[1] = moment

    @property
    def stage(self) -> str:
        return self._stage[:].rstrip(b"\0").decode(errors="ignore")

    @stage.setter
    def stage(self, words: str) -> None:
        self._stage[:] = words.encode(errors="replace")[:_STAGE_BYTES].ljust(_STAGE_BYTES, b"\0")


_pulse: Pulse | None = None


def share_pulse() -> Pulse:
    """Until this is called, `heard`, `stage` and `ending_by` do nothing."""
    global _pulse
    _pulse = Pulse()
    return _pulse


def heard() -> None:
    """Something else shows the progress just now, so the watchdog need not."""
    if _pulse:
        _pulse.heard = time.monotonic()


def stage(words: str) -> contextlib.AbstractContextManager[None]:
    """Name a step that may be long, such as "drawing the graphs", for the watchdog's lines."""
    return _telling("stage", words)


def ending_by(deadline: float) -> contextlib.AbstractContextManager[None]:
    """Have the watchdog end the command, should this step outlast the deadline by seconds."""
    return _telling("deadline", deadline)


@contextlib.contextmanager
def _telling(field: str, value: object) -> Iterator[None]:
    if _pulse is None:
        yield
        return
    before = getattr(_pulse, field)
    setattr(_pulse, field, value)
    try:
        yield
    finally:
        setattr(_pulse, field, before)


@contextlib.contextmanager
def writing_to(slate: Slate | None) -> Iterator[None]:
    """Have this thread write its subjects on the slate."""
    before, _local.slate = _slate(), slate
    try:
        yield
    finally:
        _local.slate = before


def _slate() -> Slate | None:
    return getattr(_local, "slate", None)


def seconds() -> float:
    slate = _slate()
    return slate.seconds if slate else 0.0


def lap() -> float:
    """Start the clock afresh, since the work is getting on. Returns what it showed."""
    slate, spent = _slate(), seconds()
    if slate and spent:
        slate.started = time.monotonic()
    return spent


def is_wanted() -> bool:
    """Whether a subject would be written: someone watches, and no larger piece of work is on the slate."""
    slate = _slate()
    return slate is not None and not slate.started


@contextlib.contextmanager
def working_on(subject: object) -> Iterator[None]:
    """`str(subject)` tells a user what it is."""
    slate = _slate() if is_wanted() else None
    if slate:
        slate.begin(subject)
    try:
        yield
    finally:
        if slate:
            slate.started = 0


@contextlib.contextmanager
def off_the_clock() -> Iterator[None]:
    """For compiling and importing, which are not the subject's fault."""
    slate, spent = _slate(), seconds()
    if slate and spent:
        slate.started = 0
    try:
        yield
    finally:
        if slate and spent:
            slate.started = time.monotonic() - spent

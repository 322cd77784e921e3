"""Find nauty's `geng`, run it, and check what it writes."""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from io import FileIO
from itertools import product
from pathlib import Path
from threading import Thread
from typing import IO, cast

import numpy as np
from numpy.typing import NDArray

from searcher.errors import GeneratorError, InputError
from searcher.graphs import graph6
from searcher.graphs.batch import BATCH_ROWS, Batch
from searcher.native.cache import Entry
from searcher.native.lifeline import kill_on_hangup

MAX_GENG_ORDER = 32

HOW_TO_GET = (
    'install nauty (`pip install ".[nauty]"` in the checkout, `apt install nauty` or `brew install nauty`), '
    "or set SEARCHER_GENG to the path of a geng"
)

_PIPE_BYTES = 1 << 20
_PAUSE_PER_PIPE_BYTE = 1e-8
"""Seconds. geng writes some 25 MB a second, so it fills about a quarter of the pipe during a pause."""
_PROBE_SECONDS = 60
_CANNOT_START = 127
"""The exit status when a shared library is missing."""
_TOTAL = re.compile(r"^>Z (\d+) graphs generated", re.MULTILINE)
_RELEASE = re.compile(r"version (2\.9|[3-9]\.\d)(\d)00 \((\d+) bits\)")
"""2.9.3 calls itself 2.9300. Earlier numbers need not name the release: 2.8.6 calls itself 2.8001."""


def find_geng() -> str | None:
    """The geng to run: that of SEARCHER_GENG, else one on the PATH, else the passagemath-nauty wheel's."""
    if chosen := os.environ.get("SEARCHER_GENG"):
        if chosen.lower() == "none":
            return None
        if found := shutil.which(chosen):
            return os.path.abspath(found)
        raise InputError(f"SEARCHER_GENG is {chosen!r}, which is not a program that can be run")
    return next(_installed(), None)


def _installed() -> Iterator[str]:
    wheel = find_spec("sage_wheels")
    bundled = [os.path.join(folder, "bin") for folder in (wheel and wheel.submodule_search_locations) or ()]
    places = [*product(("geng", "nauty-geng"), os.get_exec_path()), *product(("geng",), bundled)]
    return filter(None, (shutil.which(name, path=folder) for name, folder in places))


def find_version(wanted: str) -> str | None:
    """A geng of that version: an installed one, or the last that we ran. SEARCHER_GENG rules out all others."""
    last = _place_of(wanted).read()
    others = [*_installed(), *([os.fsdecode(last)] if last else [])]
    for geng in filter(None, [find_geng()]) if os.environ.get("SEARCHER_GENG") else others:
        with suppress(GeneratorError):
            if version(geng) == wanted:
                return geng
    return None


def _place_of(version: str) -> Entry:
    """It is kept in the user's cache. A store may be anybody's, and must not name a program to run."""
    return Entry(f"the place of geng {version}".encode())


def version(geng: str) -> str:
    """What tells this geng from others: its release or, if that is unclear, a hash of the program."""
    try:
        status = os.stat(geng)
    except OSError as error:
        raise GeneratorError(f"cannot run {geng}: {error.strerror}") from error
    found = _version(geng, (status.st_ino, status.st_size, status.st_mtime_ns))
    if _place_of(found).read() != (place := os.fsencode(os.path.abspath(geng))):
        _place_of(found).save(place)
    return found


@cache
def _version(geng: str, file_state: tuple[int, int, int]) -> str:
    """`file_state` makes us ask again if geng is upgraded during a sweep."""
    answer = _probe(geng, ["--version"])
    if answer.returncode == _CANNOT_START:
        raise GeneratorError(f"cannot run {geng}: {answer.stderr.strip()[:200]}")
    if stated := _RELEASE.search(answer.stdout + answer.stderr):
        series, patch, bits = stated.groups()
        return f"{series}.{patch}" + ("" if bits == "32" else f"/{bits}-bit")
    try:
        return "sha256:" + hashlib.sha256(Path(geng).read_bytes()).hexdigest()[:16]
    except OSError as error:
        raise GeneratorError(f"cannot tell the version of {geng}: {error.strerror}") from error


@cache
def knows(geng: str, flag: str) -> bool:
    """Whether this geng has the flag. An older one answers with its usage."""
    return "Usage" not in _probe(geng, ["-u", flag, "3"]).stderr


@cache
def count(geng: str, n: int, flags: tuple[str, ...]) -> int:
    """Have geng count a small family."""
    answer = _probe(geng, ["-u", *flags, str(n)])
    return _reported_total(answer.returncode, answer.stderr)


def stream(geng: str, n: int, arguments: Sequence[str]) -> Generator[Batch, None, None]:
    """The graphs of order n that geng writes for these arguments.

    Only an iterator that ends without a GeneratorError has given all of them. Closing it ends geng.
    """
    process, lifeline = _start(geng, arguments)
    output = cast(FileIO, process.stdout)
    try:
        pause = _enlarge(output) * _PAUSE_PER_PIPE_BYTE
        messages: list[bytes] = []
        listener = Thread(target=_listen, args=(process.stderr, messages), daemon=True)
        listener.start()
        width = 1 + graph6.body_length(n) + 1
        scratch = np.empty((BATCH_ROWS, width), np.uint8)
        seen = 0
        while True:
            buffer = np.empty(BATCH_ROWS * width, np.uint8)
            # The listener ends with geng, so a pause never outlasts it.
            filled = _fill(output, buffer.data, lambda: listener.join(pause))
            rows = buffer[: filled - filled % width].reshape(-1, width)
            _check_rows(n, rows, seen, scratch)
            seen += len(rows)
            if filled < len(buffer):
                break
            yield Batch(n, "graph6", rows)
        listener.join()
        total = _reported_total(process.wait(), b"".join(messages).decode(errors="replace"))
        if filled % width:
            raise GeneratorError(f"geng's output is cut off in line {seen + 1:,}")
        if total != seen:
            raise GeneratorError(f"geng reported {total:,} graphs, but {seen:,} arrived")
        if len(rows):
            yield Batch(n, "graph6", rows)
    finally:
        process.kill()
        os.close(lifeline)
        output.close()
        process.wait()


def _start(geng: str, arguments: Sequence[str]) -> tuple["subprocess.Popen[bytes]", int]:
    """geng, and the descriptor of its lifeline: a pipe to its standard input, which we never write to."""
    its_end, our_end = os.pipe()
    try:
        process = subprocess.Popen(
            [geng, *arguments], bufsize=0, stdin=its_end, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        )
        kill_on_hangup(its_end, process.pid)
    except OSError as error:
        os.close(our_end)
        raise GeneratorError(f"cannot run {geng}: {error.strerror}") from error
    finally:
        os.close(its_end)
    return process, our_end


def _enlarge(pipe: FileIO) -> int:
    """The pipe's new capacity, or 0 where it cannot be set."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            return fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    return 0


def _listen(pipe: IO[bytes], messages: list[bytes]) -> None:
    with pipe:
        messages.append(pipe.read())


def _fill(pipe: FileIO, buffer: memoryview, pause: Callable[[], None]) -> int:
    """Read until the buffer is full or the output ends, and return the number of bytes."""
    filled = 0
    while got := pipe.readinto(buffer[filled:]):
        filled += got
        if filled == len(buffer):
            break
        pause()  # A reader that waits on the pipe itself is woken for every 4 kB that geng writes.
    return filled


def _check_rows(n: int, rows: NDArray[np.uint8], seen: int, scratch: NDArray[np.uint8]) -> None:
    """`scratch` has room for the rows: fresh memory for each batch would cost more than the check."""
    values = np.subtract(rows, graph6.OFFSET, out=scratch[: len(rows)])  # Low bytes wrap round to high.
    framed = (values[:, 0] == n) & (rows[:, -1] == ord("\n")) & (values[:, -2] & graph6.padding_mask(n) == 0)
    values[:, -1] = 0
    if framed.all() and values.max(initial=0) <= 63:
        return
    first = int(np.argmin(framed & (values <= 63).all(axis=1)))
    raise GeneratorError(
        f"line {seen + first + 1:,} from geng is not graph6 of order {n}: {rows[first].tobytes()!r}"
    )


def _reported_total(status: int, messages: str) -> int:
    if status < 0:
        raise GeneratorError(f"geng was killed by signal {-status} ({signal.strsignal(-status)})")
    if status:
        said = [line for line in messages.splitlines() if line.strip() and not line.startswith(">A")]
        raise GeneratorError(f"geng exited with status {status}" + (f": {said[0][:200]}" if said else ""))
    if total := _TOTAL.search(messages):
        return int(total[1])
    raise GeneratorError("geng ended without saying how many graphs it wrote")


def _probe(geng: str, arguments: list[str]) -> "subprocess.CompletedProcess[str]":
    try:
        return subprocess.run(
            [geng, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_PROBE_SECONDS,
        )
    except OSError as error:
        raise GeneratorError(f"cannot run {geng}: {error.strerror}") from error
    except subprocess.TimeoutExpired as error:
        raise GeneratorError(f"{geng} gave no answer to {' '.join(arguments)}") from error

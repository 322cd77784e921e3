"""Progress on standard error: a bar on a terminal, and a plain line now and then in a log."""

import contextlib
import logging
import sys
import time
from collections.abc import Iterator
from typing import Any

from searcher import activity
from searcher.cli.rows import note
from searcher.sweeping.planning import spell_duration
from searcher.sweeping.request import Observer, Progress

_FIRST_LINE_SECONDS = 2.0
_LONGEST_SILENCE_SECONDS = 60.0
_BAR = "{l_bar}{bar}| {n_fmt}/{total_fmt} [{elapsed}<LEFT, {rate_fmt}]"  # our forecast for tqdm's own


def _measure(progress: Progress) -> tuple[int, int | None, str]:
    """What is done, out of what, in which unit."""
    if progress.all_graphs is None and progress.all_shards is not None:
        return progress.shards, progress.all_shards, "shards"
    return progress.graphs, progress.all_graphs, "graphs"


class _Bar:
    def __init__(self) -> None:
        self._bar: Any = None

    def note(self, message: str) -> None:
        if self._bar is None:
            note(message)
        else:
            self._bar.write(message, file=sys.stderr)

    def progress(self, progress: Progress) -> None:
        done, total, unit = _measure(progress)
        if self._bar is None:
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # its thread would keep workers from being forked
            style = {"unit": f" {unit}", "unit_scale": unit == "graphs", "smoothing": 0, "miniters": 0}
            self._bar = tqdm(total=total, initial=done, leave=False, dynamic_ncols=True, **style)
        self._bar.total, self._bar.unit, self._bar.unit_scale = total, f" {unit}", unit == "graphs"
        left = "?" if progress.seconds_left is None else self._bar.format_interval(progress.seconds_left)
        self._bar.bar_format = _BAR.replace("LEFT", left) if total else None
        activity.heard()
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


class _Log:
    def __init__(self) -> None:
        self._first: Progress | None = None
        self._started, self._next_line = 0.0, _FIRST_LINE_SECONDS

    def note(self, message: str) -> None:
        with contextlib.suppress(OSError):  # a full log must not stop a sweep
            note(message)

    def progress(self, progress: Progress) -> None:
        activity.heard()
        if self._first is None:
            self._first, self._started = progress, time.monotonic()
        first, elapsed = self._first, time.monotonic() - self._started
        if elapsed < self._next_line:
            return
        self._next_line = elapsed + min(elapsed, _LONGEST_SILENCE_SECONDS)
        done, total, unit = _measure(progress)
        parts = [f"{done:,} of {total:,} {unit} ({done / total:.1%})" if total else f"{done:,} {unit}"]
        parts.append(f"{(progress.graphs - first.graphs) / elapsed:,.0f} graphs/s")
        if progress.seconds_left is not None:
            parts.append(f"about {spell_duration(progress.seconds_left)} left")
        self.note(f"[{time.strftime('%H:%M:%S')}] " + ", ".join(parts))

    def close(self) -> None:
        pass


class _Relay(logging.Handler):
    """Passes the library's warnings to a display, so that they do not break into its bar."""

    def __init__(self, display: _Bar | _Log) -> None:
        super().__init__()
        self._display = display

    def emit(self, record: logging.LogRecord) -> None:
        self._display.note(record.getMessage())


@contextlib.contextmanager
def observing(beside_output: bool = False) -> Iterator[Observer]:
    """With `beside_output`, rows are printed meanwhile: on a terminal they show the progress themselves."""
    if beside_output and sys.stdout.isatty():
        yield Observer(note, lambda progress: activity.heard())
        return
    with contextlib.closing(_Bar() if sys.stderr.isatty() else _Log()) as display:
        log, relay = logging.getLogger("searcher"), _Relay(display)
        log.addHandler(relay)
        try:
            yield Observer(display.note, display.progress)
        finally:
            log.removeHandler(relay)

"""The command line. Commands import the library only when they run, so that --help answers at once."""

import contextlib
import gc
import io
import logging
import os
import sys
from collections import Counter
from importlib import import_module
from typing import Any

import click

from searcher.cli.completion import with_completion
from searcher.errors import InputError, SearcherError
from searcher.shell import arguments
from searcher.version import VERSION
from searcher.workers import forking, watchdog

COMMANDS = (
    *("sweep", "extremal", "count", "guess", "propose", "hunt", "prove", "check", "show"),
    *("conjectures", "counterexamples", "runs", "merge", "export", "plot", "report", "verify"),
)


class _Notes(logging.Handler):
    """Prints what the library logs, such as how it read a file, unless a progress display does."""

    def emit(self, record: logging.LogRecord) -> None:
        if logging.getLogger("searcher").handlers == [self]:
            click.echo(record.getMessage(), err=True)


def _warn_of_repeats(command: click.Command, args: list[str]) -> None:
    """Of an option that takes one value, click keeps the last in silence."""
    values, _, given = command.make_parser(click.Context(command, resilient_parsing=True)).parse_args(args[:])
    for option, times in Counter(given).items():
        if times > 1 and isinstance(option, click.Option) and not (option.multiple or option.is_flag):
            last = values[option.name or ""]
            click.echo(
                f"Warning: {option.opts[0]} is given {times} times. Only the last counts: {last}", err=True
            )


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return with_completion(import_module(f"searcher.cli.{cmd_name}").command)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            _warn_of_repeats(command, rest)
        return name, command, rest

    def invoke(self, ctx: click.Context) -> Any:
        log, notes = logging.getLogger("searcher"), _Notes()
        log.setLevel(logging.INFO)
        log.addHandler(notes)
        ctx.call_on_close(lambda: log.removeHandler(notes))
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit):
            raise
        except (KeyboardInterrupt, Exception) as error:
            message, status = _last_words(error)
        with contextlib.suppress(OSError):
            click.echo(message, err=True)
        ctx.exit(status)


def _last_words(error: BaseException) -> tuple[str, int]:
    """With the exit status."""
    if watchdog.was_interrupted or isinstance(error, KeyboardInterrupt):
        return watchdog.INTERRUPTED, watchdog.STATUS
    if isinstance(error, MemoryError):
        return "Error: out of memory", 1
    if isinstance(error, SearcherError | OSError) and not isinstance(error, BrokenPipeError):
        return f"Error: {error}", 2 if isinstance(error, InputError) else 1
    raise error  # of a broken pipe, click says nothing


@click.group(cls=_Commands, context_settings={"help_option_names": ["--help"], "max_content_width": 110})
@click.version_option(VERSION, prog_name="searcher")
def cli() -> None:
    """Prove or refute claims about graphs, on every graph of a family.

    \b
    searcher sweep connected 2..9 --claim "a >= 2*(n+1)*omega"
    """


def _prepare_streams() -> None:
    """Windows writes files and pipes in a code page that lacks most of our symbols."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_ours_to_choose = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding="utf-8" if is_ours_to_choose else None, errors="backslashreplace")


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads burn processor time
    gc.set_threshold(250_000)  # loading the libraries makes many objects and no garbage
    if os.environ["OPENBLAS_NUM_THREADS"] == "1":
        forking.allow()
    _prepare_streams()
    words = sys.argv[1:]
    is_work = words and not {"--help", "--version"} & set(words)
    try:
        with (
            watchdog.watching(is_quiet="-" in words and os.isatty(0)) if is_work else contextlib.nullcontext()
        ):
            cli(arguments(words), prog_name="searcher")
    except KeyboardInterrupt:
        sys.exit(watchdog.INTERRUPTED)
    finally:
        gc.freeze()  # spares a last search for garbage on the way out

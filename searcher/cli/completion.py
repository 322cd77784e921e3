"""What the Tab key offers for a value. Click itself completes commands and flags."""

from collections.abc import Callable, Iterable

import click
from click.shell_completion import CompletionItem

_PATHS = {"FILE", "PATH", "FOLDER", "INPUT", "STORE", "GRAPH"}


def with_completion(command: click.Command) -> click.Command:
    """A parameter's name, or its placeholder in the help, says what it takes."""
    for parameter in command.params:
        placeholder = (parameter.metavar or parameter.name or "").upper().strip("[].")
        if parameter.name == "family":
            _offer(parameter, _families, or_files=True)
        elif parameter.name == "conjectures" or (
            placeholder == "NAME" and isinstance(parameter, click.Argument)
        ):
            _offer(parameter, _conjectures)
        elif placeholder in _PATHS:
            _offer(parameter, tuple, or_files=True)
    return command


def _offer(parameter: click.Parameter, names: Callable[[], Iterable[str]], or_files: bool = False) -> None:
    def complete(_: click.Context, typed: str) -> list[CompletionItem]:
        found = [CompletionItem(name) for name in dict.fromkeys(names()) if name.startswith(typed)]
        return found or [CompletionItem(typed, type="file")] * or_files

    vars(parameter)["shell_complete"] = complete


def _families() -> Iterable[str]:
    from searcher.families.family import FAMILY_NAMES

    return FAMILY_NAMES


def _conjectures() -> Iterable[str]:
    """The catalogue's. Tab runs no plugin."""
    from searcher.registry.entries import Conjecture
    from searcher.registry.loading import catalogue

    entries = [entry for entry in catalogue() if isinstance(entry, Conjecture)]
    return [name for entry in entries for name in (entry.name, entry.group) if name]

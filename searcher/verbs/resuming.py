"""The command that takes up a stored run, and the folder to run it in. It is a list of words, for no shell."""

import logging
import os
import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import Any

from searcher.errors import InputError
from searcher.registry.registry import Registry
from searcher.store import Store
from searcher.store.database import Location
from searcher.store.files import DEFAULT_PATH
from searcher.store.origins import Origin, origin_of
from searcher.store.reading import Launch
from searcher.sweeping.launching import spell_orders

_RESUMABLE = ("sweep", "extremal", "guess", "count")


def launch_of(run: int, db: Location, time_limit: object = None, jobs: int | None = None) -> Launch:
    """The run's own limit and number of jobs hold, unless others are given."""
    if not isinstance(run, int) or isinstance(run, bool):
        raise InputError(f"a run is given by its number, not by {repr(run)[:40]}")
    with Store.open(db, create=False) as store:
        origin, path = origin_of(store, run), Path(os.path.abspath(store.path))
    try:
        words = _words(origin)
    except InputError as reason:
        raise InputError(f"run {run} cannot be resumed: {reason}") from None
    folder = origin.launch.folder if origin.launch else _folder_beside(path, words)
    if not os.path.isdir(folder):
        logging.getLogger("searcher").warning(
            "Its folder %s is not here, so files are sought in this one.", folder
        )
        folder = os.curdir
    for flag, value in (("--db", path), ("--time-limit", time_limit), ("--jobs", jobs)):
        if value is not None:
            words = _without(words, flag)[0]
            end = words.index("--") if "--" in words else len(words)
            words[end:end] = [flag, str(value)]
    return Launch(folder, words)


def _words(origin: Origin) -> list[str]:
    if origin.running_on:
        raise InputError(f"it is still running on {origin.running_on}")
    words = origin.launch.words if origin.launch else []
    if not words and origin.sweeps and origin.command.startswith("searcher."):
        words = _from_the_tables(origin)
    elif not origin.launch and origin.command.startswith("searcher "):
        with suppress(ValueError):
            words = shlex.split(origin.command)[1:]
    if not words or words[0] not in _RESUMABLE:
        raise InputError(f"it has no sweep to go on with ({origin.command[:60]})")
    if "-" in words or any(sweep.generator.startswith("pipe ") for sweep in origin.sweeps):
        raise InputError("it read its graphs from a pipe")
    return list(words)


def _without(words: Sequence[str], flag: str) -> tuple[list[str], str | None]:
    """The other words, and the flag's value."""
    rest, value, each = [], None, iter(words)
    for word in each:
        if word == flag:
            value = next(each, None)
        elif word.startswith(f"{flag}="):
            value = word.partition("=")[2]
        else:
            rest.append(word)
    return rest, value


def _folder_beside(store: Path, words: Sequence[str]) -> str:
    """Where a command was typed, if it named its store by a relative path. Else the current folder."""
    named = Path(_without(words, "--db")[1] or DEFAULT_PATH)
    if not named.is_absolute() and named.parts and store.parts[-len(named.parts) :] == named.parts:
        return str(store.parents[len(named.parts) - 1])
    return os.curdir


def _from_the_tables(origin: Origin) -> list[str]:
    """For a call from Python whose arguments were not recorded. The fingerprints confirm what is inferred."""
    first, is_guess = origin.sweeps[0], origin.command.startswith("searcher.guess(")
    if first.goal == "count":
        raise InputError("the store does not say how it was called. Repeat the call")
    if not first.generator.startswith(("file ", "pipe ")):
        source = [first.family, spell_orders(sorted({sweep.n for sweep in origin.sweeps}))]
    elif origin.command.endswith(", None)") and "[…]" not in origin.command:
        source = [first.family]
    else:
        raise InputError("the store does not say which graphs it was given. Repeat the call")
    asked = list({sweep.question_id: sweep for sweep in origin.sweeps}.values())
    for where in _conditions(first.hypothesis):
        if all(_is_posed_again(sweep, where) for sweep in asked):
            break
    else:
        raise InputError("its question needs a plugin, or is answered by other code now. Repeat the call")
    if first.goal == "claim":
        verb = "sweep"
        options = [("--claim" if one.conjecture == one.formula else "-c", one.conjecture) for one in asked]
    else:
        verb, options = "guess" if is_guess else "extremal", [(f"--{first.goal}", first.formula)]
        options += [] if is_guess else [("--top", first.top), ("--by", first.grouped_by)]
    options += [("--where", where), ("--h", first.h), ("--keep", None if is_guess else first.keep)]
    if first.parts and len(parts := {shard % first.parts for shard in origin.shards}) == 1:
        options.append(("--shard", f"{parts.pop()}/{first.parts}"))
    return [verb, *source, *(str(word) for option in options if option[1] is not None for word in option)]


def _conditions(hypothesis: str | None) -> Iterator[str | None]:
    """What `where` may have been. A catalogue entry's own hypothesis comes before it."""
    yield None
    clauses = hypothesis.split(" and ") if hypothesis else []
    yield from (" and ".join(clauses[start:]) for start in range(len(clauses)))


def _is_posed_again(sweep: Any, where: str | None) -> bool:
    registry, h = Registry(), Fraction(sweep.h)
    with suppress(InputError):
        if sweep.goal != "claim":
            posed = registry.objective(sweep.formula, sweep.goal, where=where, by=sweep.grouped_by, h=h)
        elif sweep.conjecture == sweep.formula:
            posed = registry.claims(claims=sweep.formula, where=where, h=h)[0]
        else:
            posed = registry.claims(sweep.conjecture, where=where, h=h)[0]
        return bool(posed.question.fingerprint == sweep.fingerprint)
    return False

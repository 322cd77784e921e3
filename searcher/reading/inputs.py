"""What a user may give where graphs are wanted: a graph, a file, a folder, a name or a graph6 string."""

import difflib
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from typing import TypeGuard, TypeVar

from searcher import constructions
from searcher.errors import InputError
from searcher.graphs.batch import Batch
from searcher.graphs.convert import from_networkx
from searcher.graphs.graph import Graph
from searcher.reading.batching import pack
from searcher.reading.building import shorten
from searcher.reading.coded import bare_code, decode_code, is_code
from searcher.reading.files import OnBad, check_format, read_batches, read_graphs
from searcher.reading.source import Path

Item = TypeVar("Item")

_MOST_FILES_COMPARED = 2_000


def resolve_inputs(
    inputs: Iterable[object], format: str | None = None, on_bad: OnBad | None = None
) -> Iterator[Graph]:
    """The graphs of every item in turn, which may be a list. `format` and `on_bad` apply to files and pipes."""
    check_format(format)
    for item in inputs:
        if not _is_list(item):
            yield from _resolve(item, format, on_bad)
            continue
        for place, member in enumerate(item):
            try:
                yield from _resolve(member, format, on_bad)
            except InputError as error:
                problem = InputError(f"item {place} of the {type(item).__name__}: {error}")
                if on_bad is None:
                    raise problem from None
                on_bad(problem)


def _is_networkx(item: object) -> bool:
    return "networkx" in sys.modules and isinstance(item, sys.modules["networkx"].Graph)


def _is_list(item: object) -> TypeGuard[Iterable[object]]:
    return (
        isinstance(item, Iterable) and not isinstance(item, str | bytes | Mapping) and not _is_networkx(item)
    )


def _resolve(item: object, format: str | None, on_bad: OnBad | None) -> Iterator[Graph]:
    if isinstance(item, Graph):
        yield item
    elif isinstance(item, os.PathLike) or (isinstance(item, str) and is_path(item)):
        yield from _read_files(read_graphs, item, format, on_bad)
    elif isinstance(item, str | bytes):
        yield from_text(item if isinstance(item, str) else item.decode("latin-1"))
    elif _is_networkx(item):
        yield from_networkx(item)
    else:
        raise InputError(
            f"a value of type {type(item).__name__} is not a graph: give a networkx graph, a file, "
            "a name such as 'path:5' or a graph6 string"
        )


def resolve_one(item: object) -> Graph:
    graphs = list(islice(resolve_inputs([item]), 2))
    if len(graphs) != 1:
        name = f"the {type(item).__name__}" if _is_list(item) else "standard input" if item == "-" else item
        raise InputError(f"{name} holds {'several graphs' if graphs else 'no graph'}, and one is needed")
    return graphs[0]


def input_batches(item: str, format: str | None = None, on_bad: OnBad | None = None) -> Iterator[Batch]:
    """The graphs of one item of `resolve_inputs`, grouped by order."""
    if is_path(item):
        yield from _read_files(read_batches, item, format, on_bad)
        return
    for batch in pack([from_text(item)]):
        if isinstance(batch, InputError):
            raise batch
        yield batch


def input_graphs(item: str, format: str | None = None, on_bad: OnBad | None = None) -> Iterator[Graph]:
    return resolve_inputs([item], format, on_bad)


def is_path(text: str) -> bool:
    """A file wins over a name and over graph6. A folder loses to graph6 and to a name with sizes."""
    if os.path.isdir(text):
        return not (is_graph(text) and (":" in text or not constructions.looks_named(text)))
    return text == "-" or os.path.exists(text)


def is_graph(text: str) -> bool:
    """Whether the text is meant as one graph: sound graph6, sparse6 or a name, but no pattern in n."""
    if constructions.looks_named(text):
        return not constructions.is_pattern(text)
    return text.startswith((":", "&")) or is_code(bare_code(text))


def files_in(source: Path) -> list[Path]:
    """The source itself, or the files in a folder and below it but for hidden ones. g2 comes before g10."""
    if source == "-" or not os.path.isdir(source):
        return [source]

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}")

    found: list[Path] = []
    seen = set()
    for folder, below, names in os.walk(source, onerror=refuse, followlinks=True):
        if (real := os.path.realpath(folder)) in seen:
            below.clear()
            continue
        seen.add(real)
        below[:] = _in_order(below)
        found += [os.path.join(folder, name) for name in _in_order(names)]
    if not found:
        raise InputError(f"{os.fspath(source)}: no files in the folder")
    return found


def _in_order(names: Iterable[str]) -> list[str]:
    shown = (
        name for name in names if name[0] != "." and name not in ("__MACOSX", "Thumbs.db", "desktop.ini")
    )
    return sorted(shown, key=lambda name: (re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name), name))


def _read_files(
    read: Callable[[Path, str | None, OnBad | None], Iterator[Item]],
    source: Path,
    format: str | None,
    on_bad: OnBad | None,
) -> Iterator[Item]:
    """In a folder, a file that fails before its first graph counts as one bad entry."""
    for path in files_in(source):
        may_skip = path is not source
        try:
            if may_skip and not os.path.isfile(path):
                raise InputError(f"{os.fspath(path)}: not a plain file")
            for item in read(path, format, on_bad):
                may_skip = False
                yield item
        except InputError as error:
            if on_bad is None or not may_skip:
                raise
            on_bad(error)


def from_text(text: str) -> Graph:
    if constructions.looks_named(text):
        return constructions.parse(text)
    code = bare_code(text)
    try:
        return decode_code(code)
    except InputError as error:
        raise InputError(_explain(text, code, error)) from None


def _explain(text: str, code: str, error: InputError) -> str:
    if not text.strip():
        return "an empty string is not a graph"
    if code.startswith((":", ";", "&")):
        return f"'{shorten(text)}': {error}"
    similar = _similar_file(text)
    hint = f" Did you mean {similar}?" if similar else ""
    if re.search(r"[./]", text):  # graph6 has neither
        return f"{text if text.isprintable() and len(text) < 300 else shorten(text)}: no such file.{hint}"
    return (
        f"'{shorten(text)}' is not a file, a name such as path:5, or graph6 ({error})."
        f"{hint or ' In a shell, put graph6 in single quotes.'}"
    )


def _similar_file(text: str) -> str | None:
    folder, name = os.path.split(text)
    try:
        names = sorted(os.listdir(folder or "."))[:_MOST_FILES_COMPARED]
    except (OSError, ValueError):
        return None
    matches = difflib.get_close_matches(name[:300], names, n=1, cutoff=0.75)
    return os.path.join(folder, matches[0]) if matches else None

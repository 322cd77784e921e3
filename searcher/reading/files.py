"""Reading one file or pipe, whatever its format."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import TypeVar

from searcher.errors import InputError
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.reading.batching import pack, read_coded_batches
from searcher.reading.binary import binary_format, read_binary, read_plantri_ascii
from searcher.reading.building import Reading, Yielded, content_lines
from searcher.reading.coded import read_coded
from searcher.reading.detect import SAMPLE_LINES, detect_format, is_nested, starts_coded
from searcher.reading.dimacs import read_dimacs
from searcher.reading.dot import read_dot
from searcher.reading.edges import read_edges
from searcher.reading.lists import read_adjacency_lists, read_counted_edges
from searcher.reading.markup import read_gml, read_graphml
from searcher.reading.matrices import read_matrices
from searcher.reading.nested import read_nested
from searcher.reading.printed import unwrapped
from searcher.reading.source import BadLine, Block, Path, all_lines, lines_of, read_chunks, text_blocks

OnBad = Callable[[InputError], None]
Item = TypeVar("Item")

LOG = logging.getLogger("searcher.reading")
"""Says at the level INFO how a loose format was read."""

_READERS: dict[str, Callable[[Iterable[Block]], Iterator[Yielded]]] = {
    "graph6": read_coded,
    "sparse6": read_coded,
    "edgelist": partial(read_edges, literal=True),
    "csv": read_edges,
    "nauty-edges": read_counted_edges,
    "matrix": read_matrices,
    "adjlist": read_adjacency_lists,
    "graphml": read_graphml,
    "gml": read_gml,
    "nested": read_nested,
    "dimacs": read_dimacs,
    "dot": read_dot,
    "plantri-ascii": read_plantri_ascii,
}
_BINARY = ("multicode", "planar-code")
_CODED = ("graph6", "sparse6")
_HINTS = {"edgelist": "edgelist", "csv": "edgelist", "matrix": "matrix", "adjlist": None}
"""The formats that may come in brackets, and what they tell the reader of those."""
_MOST_READINGS = 3  # that are shown for one file

FORMATS = (*_READERS, *_BINARY)


def read_graphs(source: Path, format: str | None = None, on_bad: OnBad | None = None) -> Iterator[Graph]:
    """The graphs in a file, or on standard input for "-", in their order.

    A bad line raises InputError, or is passed to `on_bad` if there is one, and reading goes on.
    A fault that nothing can be read past, such as damaged gzip data, is always raised.
    """
    file = _File(source, format)
    return file.sort_out(file.outcomes(), on_bad)


def read_batches(source: Path, format: str | None = None, on_bad: OnBad | None = None) -> Iterator[Batch]:
    """The graphs of `read_graphs`, grouped by order. The same bytes always give the same batches."""
    file = _File(source, format)

    def outcomes() -> Iterator[Batch | InputError | Reading]:
        opened = file.open()
        yield from read_coded_batches(opened.blocks) if opened.format in _CODED else pack(opened.outcomes())

    return file.sort_out(outcomes(), on_bad)


def is_strict(source: Path, format: str | None) -> bool:
    """Whether the file is of a format whose reading leaves no room for judgement, and so never changes."""
    try:
        opened = _File(source, format).open()
    except InputError:
        return False
    return opened.format in (*_CODED, "graphml", "gml") and not opened.is_unwrapped


def check_format(format: str | None) -> None:
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {format!r}: choose from {', '.join(FORMATS)}")


@dataclass
class _Opened:
    format: str
    blocks: Iterable[Block] = ()
    chunks: Iterable[bytes] = ()
    """In place of blocks, for a binary format."""
    hint: str | None = None
    is_unwrapped: bool = False

    def outcomes(self) -> Iterator[Yielded]:
        if self.format in _BINARY:
            return read_binary(self.chunks, planar=self.format == "planar-code")
        return read_nested(self.blocks, self.hint) if self.hint else _READERS[self.format](self.blocks)


class _File:
    def __init__(self, source: Path, format: str | None) -> None:
        self._source, self._format = source, format
        self._name = "standard input" if source == "-" else os.fspath(source)
        self._whole: Block | None = None
        """All the text, if it is short."""

    def outcomes(self) -> Iterator[Yielded]:
        yield from self.open().outcomes()

    def open(self) -> _Opened:
        check_format(format := self._format)
        chunks = read_chunks(self._source)
        chunks = chain([first := next(chunks)], chunks)
        if (binary := format or binary_format(first)) in _BINARY:
            return _Opened(binary, chunks=chunks)
        blocks = text_blocks(chunks)
        if format is not None and format not in (*_HINTS, "nested"):
            return _Opened(format, blocks)
        head = list(islice(blocks, 3))  # a short file has two at most: its last line may come alone
        start, complete = Block(1, b"".join(block.data for block in head)), len(head) < 3
        blocks, is_unwrapped = chain(head, blocks), False
        if not starts_coded(start) and unwrapped(list(islice(lines_of([start]), SAMPLE_LINES))):
            lines = all_lines(blocks)
            lines = unwrapped(lines) or lines
            start = Block(lines[0].number, "".join(f"{line.text}\n" for line in lines).encode())
            blocks, complete, is_unwrapped = iter([start]), True, True
        self._whole = start if complete else None
        if format is None:
            return _Opened(detect_format(start, complete, self._name), blocks, is_unwrapped=is_unwrapped)
        lines = list(content_lines(islice(lines_of([start]), SAMPLE_LINES)))
        if format in _HINTS and is_nested(lines, complete):
            return _Opened("nested", blocks, hint=_HINTS[format])
        return _Opened(format, blocks)

    def sort_out(
        self, outcomes: Iterator[Item | InputError | Reading], on_bad: OnBad | None
    ) -> Iterator[Item]:
        empty, readings = True, 0
        while True:
            try:
                outcome = next(outcomes, None)
            except InputError as error:
                raise self._named(error) from None
            if outcome is None:
                break
            empty = False
            if isinstance(outcome, Reading):
                if (readings := readings + 1) <= _MOST_READINGS:
                    LOG.info("%s: %s", self._name, outcome)
            elif not isinstance(outcome, InputError):
                yield outcome
            elif on_bad is None:
                raise self._named(outcome)
            else:
                on_bad(self._named(outcome, advise=False))
        if empty:
            raise InputError(f"{self._name}: no graphs in the {'input' if self._source == '-' else 'file'}")

    def _named(self, error: InputError, advise: bool = True) -> InputError:
        if not isinstance(error, BadLine):
            return InputError(f"{self._name}: {error}")
        advice = [self._advice(*entry) for entry in error.formats.items() if advise]
        return InputError(f"{self._name}, {error}{''.join(advice)}")

    def _advice(self, format: str, case: str) -> str:
        """A format is tried before it is advised, and the advice says what it would give."""
        if self._whole is None:
            return f". If {case}, give --format {format}"
        try:
            found = [
                outcome for outcome in _READERS[format]([self._whole]) if not isinstance(outcome, Reading)
            ]
        except InputError:
            return ""
        graphs = [outcome for outcome in found if isinstance(outcome, Graph)]
        if not graphs or len(graphs) < len(found):
            return ""
        result = f"{len(graphs):,} graphs" if graphs[1:] else f"n = {graphs[0].n:,}, m = {graphs[0].m:,}"
        return f". If {case}, give --format {format} ({result})"

"""multicode and planar code: the order, then lists of neighbours from 1, each closed by 0.

Planar code has every list. multicode has only the later neighbours, and no list for the last vertex.
"""

import re
import struct
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from searcher.errors import InputError
from searcher.graphs.graph import Graph
from searcher.reading.building import SIMPLE_ONLY, Yielded, content_lines, outcomes, shorten
from searcher.reading.source import BLOCK_BYTES, BadLine, Block, Line, lines_of

PLANTRI_ASCII = re.compile(r"([0-9]{1,2}) ([a-z]+(?:,[a-z]+){2,})")

_HEADER = re.compile(rb">>(multi|planar)_code(?: (le|be))? ?<<")
_MOST_BYTES = 4_000_000  # of one graph
_LEAST_WIDE_ORDER = 250  # programs change to two bytes a little below 256


class _Layout(NamedTuple):
    skip: int
    byte_order: str
    entry: str


class BadCode(BadLine):
    unit = "graph"


def binary_format(head: bytes) -> str | None:
    """By the header, or else by whether the first graphs are sound, as they are not in UTF-16 text."""
    if header := _HEADER.match(head):
        return "multicode" if header[1] == b"multi" else "planar-code"
    if b"\0" in head[:1024]:
        for name in ("multicode", "planar-code"):
            sound = 0
            try:
                for outcome in islice(read_binary([head], name == "planar-code"), 20):
                    sound += 1 if isinstance(outcome, Graph) else -20
            except InputError:
                sound *= len(head) == BLOCK_BYTES
            if sound > 0:
                return name
    return None


def read_binary(chunks: Iterable[bytes], planar: bool) -> Iterator[Yielded]:
    chunks, data, at, number, stated = iter(chunks), b"", 0, 0, None
    while True:
        while len(data) - at < _MOST_BYTES and (chunk := next(chunks, b"")):
            data, at = data[at:] + chunk, 0
        if header := _HEADER.match(data, at):
            planar, stated, at = header[1] == b"planar", header[2], header.end()
            continue
        if len(data) - at < 3 and not data[at:].strip(b"\r\n"):
            return
        number += 1
        for layout in _layouts(data[at], stated):
            if found := _lists_at(data, at + layout.skip, layout, planar):
                break
        else:
            raise BadCode(number, f"cut short, or not {'planar code' if planar else 'multicode'}")
        lists, at = found
        try:
            yield _graph_of(lists, planar)
        except InputError as error:
            yield BadCode(number, error)


def _layouts(first: int, stated: bytes | None) -> list[_Layout]:
    """A zero announces entries of two bytes. House of Graphs writes those without it."""
    orders = {b"le": "<", b"be": ">", None: "<>"}[stated]
    announced = [_Layout(1, order, "H") for order in orders]
    return [*([_Layout(0, "<", "B")] if first else announced), _Layout(0, "<", "H")]


def _lists_at(data: bytes, at: int, layout: _Layout, planar: bool) -> tuple[list[list[int]], int] | None:
    """The lists and where they end, if the entries make sense in this layout."""
    size = struct.calcsize(layout.entry)
    view = memoryview(data)[at : at + min(len(data) - at, _MOST_BYTES) // size * size]
    entries = struct.iter_unpack(layout.byte_order + layout.entry, view)
    (n,) = next(entries, (0,))
    if n < (1 if size == 1 else _LEAST_WIDE_ORDER):
        return None
    lists: list[list[int]] = []  # grown as read: the mark of UTF-16 text looks like an order of 65,279
    for vertex in range(n if planar else n - 1):
        lists.append([])
        for (entry,) in entries:
            if not entry:
                break
            if entry > n or (entry <= vertex + 1 and not planar):
                return None
            lists[vertex].append(entry - 1)
        else:
            return None
    return lists + [[]] * (not planar), at + size * (n + planar + sum(map(len, lists)))


def _graph_of(lists: list[list[int]], both_ways: bool) -> Graph:
    arcs = {(i, j) for i, around in enumerate(lists) for j in around}
    for i, around in enumerate(lists):
        if i in around:
            raise InputError(f"a loop at vertex {i + 1}: {SIMPLE_ONLY}")
        if len(set(around)) < len(around):
            raise InputError(f"parallel edges at vertex {i + 1}: {SIMPLE_ONLY}")
        if both_ways and not all((j, i) in arcs for j in around):
            raise InputError(f"vertex {i + 1} lists a neighbour that does not list it")
    return Graph.from_edges(len(lists), arcs, range(1, len(lists) + 1))


def read_plantri_ascii(blocks: Iterable[Block]) -> Iterator[Yielded]:
    """Planar code in letters, one graph a line: `4 bcd,adc,abd,acb`."""
    return outcomes((line for line in content_lines(lines_of(blocks)) if line.text), _from_letters)


def _from_letters(line: Line) -> Graph:
    found = PLANTRI_ASCII.fullmatch(line.text)
    if not found or found[2].count(",") + 1 != int(found[1]):
        raise BadLine(line.number, f"'{shorten(line.text)}' is not plantri's ascii code; ask it for -g")
    lists = [[ord(letter) - ord("a") for letter in word] for word in found[2].split(",")]
    try:
        if max(map(max, lists)) >= len(lists):
            raise InputError(f"a letter beyond the {len(lists)} vertices")
        graph = _graph_of(lists, both_ways=True)
    except InputError as error:
        raise BadLine(line.number, error) from None
    return Graph(graph.n, graph.edges, tuple(chr(ord("a") + i) for i in range(graph.n)))

"""graph6 and sparse6, one line at a time."""

import re
from collections.abc import Iterable, Iterator

from searcher.errors import InputError
from searcher.graphs import graph6, sparse6
from searcher.graphs.graph import Graph
from searcher.reading.building import SIMPLE_ONLY, Yielded, shorten
from searcher.reading.source import BadLine, Block, lines_of

_HEADERS = re.compile(r"(?:>>(?:graph6|sparse6|digraph6)<<\s*)+")
_CHATTER = re.compile(
    r">[A-DF-Z] |#|%|//|```[a-z0-9]{0,10}$|\"?(?i:graph6|g6|sparse6)\"?[:,;]*$"
)  # ">E" reports an error, so it is not passed over


def bare_code(text: str) -> str:
    """A line without header, quotes, empty cells and spaces. Comments, remarks and a heading become empty."""
    text = text.strip()
    if header := _HEADERS.match(text):
        text = text[header.end() :]
    if _CHATTER.match(text):
        return ""
    text = text if text == ";" else text.rstrip(",;").rstrip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'" else text


def decode_code(code: str, previous: Graph | None = None) -> Graph:
    if code.startswith((":", ";")):
        return sparse6.decode(code, previous)
    if code.startswith("&"):
        raise InputError(f"a directed graph (digraph6): {SIMPLE_ONLY}")
    if code.startswith(">E"):
        raise InputError(f"an error from the program that wrote the graphs: {shorten(code[2:].strip())}")
    return graph6.decode(code)


def is_code(code: str) -> bool:
    try:
        decode_code(code)
    except InputError:
        return False
    return True


class LineDecoder:
    """Remembers the last graph, which incremental sparse6 builds on."""

    def __init__(self) -> None:
        self.previous: Graph | None = None

    def decode(self, number: int, code: str) -> Graph | BadLine:
        try:
            self.previous = decode_code(code, self.previous)
        except InputError as error:
            self.previous = None
            return BadLine(number, error)
        return self.previous


def read_coded(blocks: Iterable[Block]) -> Iterator[Yielded]:
    decoder = LineDecoder()
    for number, text in lines_of(blocks):
        if code := bare_code(text):
            yield decoder.decode(number, code)

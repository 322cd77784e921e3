"""Undirected graphs in Graphviz's DOT language. Vertices go by their ids, and subgraphs only group them."""

import re
from collections.abc import Iterable, Iterator
from itertools import product

from searcher.reading.building import GraphBuilder, Yielded, check_weight, directed, shorten
from searcher.reading.markup import MAX_DEPTH
from searcher.reading.source import BadLine, Block, Line, decode_text, read_whole

_TOKEN = re.compile(
    r'(\s+|//.*|^#.*|^```.*|/\*[\s\S]*?(?:\*/|\Z))|"(?:[^"\\]|\\[\s\S])*+"|<(?:[^<>]|<[^<>]*>)*+>|--|->|-?[\w.]+|.',
    re.MULTILINE,
)
_ID = re.compile(r'["<][\s\S]+|-?[\w.]+')
_OPENING = re.compile(
    r'(?:\s|/\*[\s\S]*?\*/)*+(?:strict\s+)?(?:di)?graph(?:\s+\w+|\s*"[^"]*")?\s*\{', re.IGNORECASE
)


def starts_dot(text: str) -> bool:
    return _OPENING.match(text) is not None


def read_dot(blocks: Iterable[Block]) -> Iterator[Yielded]:
    return _Parser(decode_text(read_whole(blocks))).graphs()


def _tokens(text: str) -> Iterator[Line]:
    number = 1
    for match in _TOKEN.finditer(text):
        if not match[1]:
            yield Line(number, match[0])
        number += match[0].count("\n")


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = _tokens(text)
        self._next = next(self._tokens, Line(1, ""))
        self._start_graph()

    def _start_graph(self) -> None:
        self._builder = GraphBuilder()
        self._edges: list[tuple[int, str, str]] = []
        self._attributes: list[tuple[int, str, str]] = []

    def _accept(self, *words: str) -> bool:
        if found := self._next.text.lower() in words:
            self._next = next(self._tokens, Line(self._next.number, ""))
        return found

    def _fault(self, wanted: str) -> BadLine:
        number, text = self._next
        cause = f"not DOT: '{shorten(text)}' where {wanted} belongs" if text else "the DOT is cut short"
        return BadLine(number, cause)

    def _name(self) -> str:
        text = self._next.text
        if not _ID.fullmatch(text):
            raise self._fault("a name")
        self._accept(text.lower())
        return text[1:-1].replace('\\"', '"') if text[0] in '"<' else text

    def graphs(self) -> Iterator[Yielded]:
        while self._next.text:
            number, strict = self._next.number, self._accept("strict")
            is_directed = self._accept("digraph")
            if not is_directed and not self._accept("graph"):
                raise self._fault("'graph'")
            self._start_graph()
            self._group(1)
            self._accept(";")
            try:
                if is_directed:
                    raise directed(number, "a digraph")
                yield self._finish(number, strict)
            except BadLine as fault:
                yield fault

    def _finish(self, start: int, strict: bool) -> Yielded:
        for number, key, value in self._attributes:
            if key == "weight":
                check_weight(number, value)
            elif key == "dir" and value in ("forward", "back"):
                raise directed(number, f"dir={value}" if value == "back" else "an edge with an arrow")
            elif key == "style" and "invis" in value:
                raise BadLine(number, "ambiguous: an invisible edge may be there only for the layout")
        builder, seen = self._builder, set()
        for number, one, other in self._edges:
            if not (strict and frozenset((one, other)) in seen):
                builder.add_edge(number, one, other)
            seen.add(frozenset((one, other)))
        return builder.sorted_graph() if builder.vertices else BadLine(start, "a graph with no vertices")

    def _group(self, depth: int) -> list[str]:
        """An optional name, and statements in braces. Gives the vertices that they mention."""
        if depth > MAX_DEPTH:
            raise BadLine(self._next.number, f"nested deeper than the limit of {MAX_DEPTH}")
        if self._next.text != "{":
            self._name()
        if not self._accept("{"):
            raise self._fault("'{'")
        mentioned: list[str] = []
        while not self._accept("}"):
            if self._accept("graph", "node"):
                self._read_attributes()
            elif self._accept("edge"):
                self._attributes += self._read_attributes()
            elif not self._accept(";"):
                mentioned += self._chain(depth)
        return list(dict.fromkeys(mentioned))

    def _chain(self, depth: int) -> list[str]:
        ends, edges = self._ends(depth), len(self._edges)
        mentioned = list(ends)
        while (link := self._next).text in ("--", "->"):
            if self._accept("->") or not self._accept("--"):
                self._attributes.append((link.number, "dir", "forward"))
            previous, ends = ends, self._ends(depth)
            self._edges += [(link.number, *pair) for pair in product(previous, ends)]
            mentioned += ends
        attributes = self._read_attributes()
        if len(self._edges) > edges:
            self._attributes += attributes
        return mentioned

    def _ends(self, depth: int) -> list[str]:
        if self._accept("subgraph") or self._next.text == "{":
            return self._group(depth + 1)
        names: list[str] = []
        while not names or self._accept(","):
            number, name = self._next.number, self._name()
            if self._accept("="):  # an attribute of the graph
                self._name()
                return names
            while self._accept(":"):  # a port
                self._name()
            self._builder.add_vertex(number, name)
            names.append(name)
        return names

    def _read_attributes(self) -> list[tuple[int, str, str]]:
        found = []
        while self._accept("["):
            while not self._accept("]"):
                number, key = self._next.number, self._name()
                found.append((number, key, self._name() if self._accept("=") else ""))
                self._accept(",", ";")
        return found

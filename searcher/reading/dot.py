"""Undirected graphs in Graphviz's DOT language. Vertices go by their ids, and subgraphs only group them."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise, product

from searcher.reading.building import GraphBuilder, Repeats, Yielded, check_weight, directed, shorten
from searcher.reading.markup import MAX_DEPTH
from searcher.reading.source import BadLine, Block, Line, decode_text, read_whole

MAX_GROUP_EDGES = 2_000_000
"""How many edges the statements that join groups, such as `{a b} -- {c d}`, may stand for in one graph."""

_TOKEN = re.compile(
    r'(\s+|//.*|^#.*|^```.*|/\*[\s\S]*?(?:\*/|\Z))|"(?:[^"\\]|\\[\s\S])*+"|<(?:[^<>]|<[^<>]*>)*+>|--|->|-?[\w.]+|.',
    re.MULTILINE,
)
_ID = re.compile(r'["<][\s\S]+|-?[\w.]+')
_ESCAPE = re.compile(r'\\(?:(")|[ \t]*\n)|(\\.)')
"""In a string: a quotation mark, a line that is continued, or what stays as it is."""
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

    def _start_graph(self, strict: bool = False) -> None:
        self._builder, self._repeats = GraphBuilder(), Repeats()
        self._members: dict[tuple[object, ...], dict[str, None]] = {}
        """The vertices of each subgraph so far, by its name and those of the subgraphs round it."""
        self._edges: dict[object, tuple[int, str, str]] = {}
        """By their ends in a strict graph, where an edge given again is the same edge."""
        self._strict, self._group_edges = strict, 0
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
        if text[0] != '"':
            return text[1:-1] if text[0] == "<" else text
        return _ESCAPE.sub(r"\1\2", text[1:-1])

    def graphs(self) -> Iterator[Yielded]:
        while self._next.text:
            number, strict = self._next.number, self._accept("strict")
            is_directed = self._accept("digraph")
            if not is_directed and not self._accept("graph"):
                raise self._fault("'graph'")
            self._start_graph(strict)
            self._group(())
            self._accept(";")
            try:
                if is_directed:
                    raise directed(number, "a digraph")
                yield self._finish(number)
            except BadLine as fault:
                yield fault

    def _finish(self, start: int) -> Yielded:
        for number, key, value in self._attributes:
            if key == "weight":
                check_weight(number, value)
            elif key == "dir" and value in ("forward", "back"):
                raise directed(number, f"dir={value}" if value == "back" else "an edge with an arrow")
            elif key == "style" and "invis" in value:
                raise BadLine(number, "ambiguous: an invisible edge may be there only for the layout")
        builder = self._builder
        for edge in self._edges.values():
            builder.add_edge(*edge)
        return builder.sorted_graph() if builder.vertices else BadLine(start, "a graph with no vertices")

    def _group(self, outer: tuple[object, ...]) -> Collection[str]:
        """An optional name, and statements in braces. Gives the vertices, with any that the name already had."""
        if len(outer) >= MAX_DEPTH:
            raise BadLine(self._next.number, f"nested deeper than the limit of {MAX_DEPTH}")
        is_named = self._next.text != "{"
        place = (*outer, self._name() if is_named else object())
        members = self._members.setdefault(place, {}) if is_named else {}
        if not self._accept("{"):
            raise self._fault("'{'")
        while not self._accept("}"):
            if self._accept("graph", "node"):
                self._read_attributes()
            elif self._accept("edge"):
                self._attributes += self._read_attributes()
            elif not self._accept(";"):
                for ends in self._chain(place):
                    members.update(dict.fromkeys(ends))
        return members

    def _chain(self, place: tuple[object, ...]) -> list[Collection[str]]:
        groups, numbers = [self._ends(place)], []
        while (link := self._next).text in ("--", "->"):
            if self._accept("->") or not self._accept("--"):
                self._attributes.append((link.number, "dir", "forward"))
            groups.append(self._ends(place))
            numbers.append(link.number)
        for number, (tails, heads) in zip(numbers, pairwise(groups), strict=True):
            self._join(number, tails, heads)
        attributes = self._read_attributes()
        if any(tails and heads for tails, heads in pairwise(groups)):
            self._attributes += attributes
        return groups

    def _join(self, number: int, tails: Collection[str], heads: Collection[str]) -> None:
        if (pairs := len(tails) * len(heads)) > 1:
            self._group_edges += pairs
            if self._group_edges > MAX_GROUP_EDGES:
                raise BadLine(number, f"more edges between groups than the limit of {MAX_GROUP_EDGES:,}")
        for tail, head in product(tails, heads):
            if self._strict:
                self._edges.setdefault(frozenset((tail, head)), (number, tail, head))
            else:
                self._repeats.see(number, f"{tail} -- {head}")
                self._edges[len(self._edges)] = number, tail, head

    def _ends(self, place: tuple[object, ...]) -> Collection[str]:
        if self._accept("subgraph") or self._next.text == "{":
            return self._group(place)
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

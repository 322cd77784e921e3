"""GraphML and GML. Both declare vertices and then join them, and either can hold several graphs."""

import html
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from searcher.graphs.graph import Graph
from searcher.reading.building import (
    GraphBuilder,
    Repeats,
    Yielded,
    check_weight,
    directed,
    outcomes,
    shorten,
)
from searcher.reading.source import BadLine, Block, decode_text, read_whole

MAX_DEPTH = 100

_GML_TOKEN = re.compile(r'\s+|#.*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)""")
_UNDIRECTED = ("0", "false", "undirected")


@dataclass
class _Element:
    """A graph, a node or an edge, with the attributes that matter here."""

    number: int
    values: dict[str, str] = field(default_factory=dict)
    nodes: list["_Element"] = field(default_factory=list)
    edges: list["_Element"] = field(default_factory=list)
    fault: BadLine | None = None
    repeats: Repeats | None = None

    def required(self, key: str) -> str:
        if key not in self.values:
            raise BadLine(self.number, f"'{key}' is missing")
        return self.values[key]

    def add(self, kind: str, number: int) -> "_Element":
        if kind == "edge" and self.edges:
            last = self.edges[-1]
            self.repeats = self.repeats or Repeats()
            self.repeats.see(last.number, f"{last.values.get('source')}–{last.values.get('target')}")
        child = _Element(number)
        (self.nodes if kind == "node" else self.edges).append(child)
        return child


def read_graphml(blocks: Iterable[Block]) -> Iterator[Yielded]:
    return outcomes(_GraphmlParser().parse(_xml_text(read_whole(blocks))), _build)


def read_gml(blocks: Iterable[Block]) -> Iterator[Yielded]:
    return outcomes(_parse_gml(decode_text(read_whole(blocks))), _build)


def _build(graph: _Element) -> Graph:
    if graph.fault:
        raise graph.fault
    for element in [graph, *graph.edges]:
        for key in ("directed", "edgedefault"):
            if (value := element.values.get(key, "0")).casefold() not in _UNDIRECTED:
                raise directed(element.number, f"{key} is {shorten(value)}")
    if not graph.nodes:
        raise BadLine(graph.number, "a graph with no vertices")
    builder = GraphBuilder()
    for node in graph.nodes:
        if node.required("id") in builder.vertices:
            raise BadLine(node.number, f"a second node with the id {shorten(node.values['id'])}")
        builder.add_vertex(node.number, node.values["id"])
    for edge in graph.edges:
        ends = edge.required("source"), edge.required("target")
        for end in ends:
            if end not in builder.vertices:
                raise BadLine(edge.number, f"an edge to {shorten(end)}, which is the id of no node")
        for key in ("weight", "value"):
            check_weight(edge.number, edge.values.get(key, "1"))
        builder.add_edge(edge.number, *ends)
    for key in ("label", "name"):
        names = [node.values.get(key, "") for node in graph.nodes]
        if all(names) and len(set(names)) == len(names):
            return builder.graph(names)
    return builder.graph()


def _xml_text(data: bytes) -> str:
    """UTF-8 wins over the declaration, which editors leave as it was when they convert a file."""
    declared = _DECLARED_ENCODING.search(data[:300])
    for encoding in ["utf-8-sig", *([declared[1].decode()] if declared else [])]:
        try:
            text = data.decode(encoding)
        except (UnicodeError, LookupError):
            continue
        if "<graphml" in text:
            return decode_text(text.encode("utf-8", "replace"))
    return decode_text(data)


class _GraphmlParser:
    def __init__(self) -> None:
        self._parser = expat.ParserCreate()
        self._graphs: list[_Element] = []
        self._open: list[tuple[str, dict[str, str], _Element | None]] = []
        self._key_names: dict[str, str] = {}
        self._edge_defaults: dict[str, str] = {}
        self._text: list[str] = []
        self._blank_lines = 0

    @property
    def _number(self) -> int:
        return self._parser.CurrentLineNumber + self._blank_lines

    def parse(self, text: str) -> list[_Element]:
        trimmed = text.lstrip()
        self._blank_lines = text.count("\n", 0, len(text) - len(trimmed))
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text.append
        self._parser.EntityDeclHandler = self._parser.SkippedEntityHandler = self._refuse_entity
        try:
            self._parser.Parse(trimmed, True)
        except expat.ExpatError as error:
            cause = f"not well-formed XML: {expat.ErrorString(error.code)}"
            raise BadLine(error.lineno + self._blank_lines, cause) from None
        return self._graphs

    def _refuse_entity(self, *_: object) -> None:
        raise BadLine(self._number, "an XML entity: entities are never expanded")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if not self._open and tag != "graphml":
            raise BadLine(self._number, f"XML, but not GraphML: it starts with <{shorten(tag)}>")
        if len(self._open) == MAX_DEPTH:
            raise BadLine(self._number, f"nested deeper than the limit of {MAX_DEPTH}")
        parent_tag, _, parent = self._open[-1] if self._open else ("", {}, None)
        element = None
        if tag == "graph" and parent_tag == "graphml":
            element = _Element(self._number)
            self._graphs.append(element)
        elif tag in ("node", "edge") and parent_tag == "graph" and parent:
            element = parent.add(tag, self._number)
            element.values.update(self._edge_defaults if tag == "edge" else {})
        elif tag in ("graph", "hyperedge") and parent:
            what = "a graph nested in another" if tag == "graph" else "a hyperedge"
            self._graphs[-1].fault = BadLine(self._number, f"{what}: only plain graphs are supported")
        elif tag in ("node", "edge") and parent_tag in ("graphml", "node", "edge"):
            raise BadLine(self._number, f"<{tag}> directly inside <{parent_tag}>")
        elif tag == "key":
            name = attributes.get("attr.name", attributes.get("id", ""))
            self._key_names[attributes.get("id", "")] = name.casefold()
        if element:
            element.values.update((key, value.strip()) for key, value in attributes.items())
        self._open.append((tag, attributes, element))
        self._text.clear()

    def _end(self, _: str) -> None:
        tag, attributes, _element = self._open.pop()
        if tag not in ("data", "default") or not (text := "".join(self._text).strip()):
            return
        parent_tag, parent_attributes, parent = self._open[-1]
        key = attributes.get("key", "") if tag == "data" else parent_attributes.get("id", "")
        name = self._key_names.get(key, key.casefold())
        if parent and name in ("weight", "value", "label", "name"):
            parent.values[name] = text
        elif (
            parent_tag == "key" and name == "weight" and parent_attributes.get("for") in (None, "edge", "all")
        ):
            self._edge_defaults[name] = text


def _parse_gml(text: str) -> Iterator[_Element]:
    opened: list[tuple[str, _Element | None]] = []
    key, number = None, 1
    for match in _GML_TOKEN.finditer(text):
        token, here = match[0], number
        number += token.count("\n")
        parent_key, parent = opened[-1] if opened else ("", None)
        if token.isspace() or token[0] == "#":
            continue
        if token == '"':
            raise BadLine(here, "a quotation mark that is never closed")
        if key is None and token == "]" and opened:
            opened.pop()
            if parent and not opened:
                yield parent
        elif (key is None and token[0].isalpha()) or (key is None and token[0] == "_"):
            key = token.casefold()
        elif key is None or token == "]":
            raise BadLine(here, f"not GML: '{shorten(token)}' where a {'value' if key else 'key'} belongs")
        elif token == "[":
            if len(opened) == MAX_DEPTH:
                raise BadLine(here, f"nested deeper than the limit of {MAX_DEPTH}")
            element = _Element(here) if key == "graph" and not opened else None
            if key in ("node", "edge") and parent and parent_key == "graph":
                element = parent.add(key, here)
            elif key in ("graph", "node", "edge") and not element and (parent or not opened):
                raise BadLine(here, f"'{key}' is out of place: is a bracket missing, or one too many?")
            opened.append((key, element))
            key = None
        else:
            if parent and key in parent.values and key in ("id", "source", "target", "weight", "directed"):
                raise BadLine(here, f"'{key}' is given twice")
            if parent:
                parent.values[key] = html.unescape(token.strip('"')).strip()
            key = None
    if opened or key:
        raise BadLine(max(number - 1, 1), "the GML is cut short")

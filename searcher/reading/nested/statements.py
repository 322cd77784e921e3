"""From the statements of a paste to the values that are graphs."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from searcher.reading.building import Yielded, content_lines, directed, is_count, shorten
from searcher.reading.nested.calls import is_flat, is_true, not_run, unwrap
from searcher.reading.nested.shapes import ADDED, VERTICES, graphs_in
from searcher.reading.nested.syntax import NAMING, Atom, Group, Link, Value, parse, spell
from searcher.reading.source import BadLine, Block, Line, all_lines

_NAME = r"[^\W\d][\w.]*"
_OPENING = re.compile(
    rf"""[\[({{]|\\(?:begin|left|[\[({{])|\$\$?\s*(?:$|\\|\w\S*\s*=)
    |{_NAME}(?:\(\w\))?\s*(?:=|:=|<-)\s*(?:[\[({{"'\\]|{_NAME}[(\[])
    |(?i:nodes|vertices|edges)\s*:\s*[\[({{]
    |(?i:e|edges|edge\ ?(?:list|set))\s*[:=].*\w\s*(?:[,–]|-)\s*\w+[)\]}}-]
    |(?i:e|edges|edge\ ?(?:list|set))\s*[:=]\s*\w+\s*(?:--?|–|<->)\s*\w
    |{_NAME}(?:\ \w+)*\s*[:=]\s*[\[({{]\s*[\[({{]
    |{_NAME}[(\[]\s*(?:$|[\[({{]|[rb]?["']|[^()\[\]]*[,(\[])""",
    re.VERBOSE,
)
_PROSE = re.compile(r"(?:import|from|library|using)\b.*|[^\W\d][^\[\](){}=<\"'\\-]*")
_NO_TITLE = re.compile(r"(?:for|while|if|else|def|del)\b.*|\w\d*(?:[\s,;]+\w\d*)+")
_HEAD = re.compile(rf"^({_NAME}(?: \w+)+)(?=\s*[:=])|^([VEA])\(\w\)(?=\s*:?=)|^G\s*=\s*\(V,\s*E\)[,.]?")
_STATED_ORDER = re.compile(r"(?:with|on) ([0-9]+) (?:nodes|vertices)")
_ADDING = re.compile(r"(\w+)\.add_(edge|node|vertex|vertice)(s?)(?:_from)?")
_DISPLAY = re.compile(r"print|show|draw\w*|plot|disp|display")


def looks_nested(lines: Sequence[Line]) -> bool:
    """Whether the first lines hold code or brackets, and not merely names that have brackets in them."""
    for _, text in lines[:20]:
        if _OPENING.match(text):
            return True
        if text and not (_PROSE.fullmatch(text) or is_count(text) or re.match(rf"{_NAME}\s*:?=", text)):
            return bool(_HEAD.match(text)) and bool(re.search(r"[:=]\s*[\[({]", text))
    return False


@dataclass
class _Found:
    value: Value
    vertices: Value | None = None
    is_loose: bool = False
    """Whether it gathers rows or edges that had no brackets round them all."""


def read_nested(blocks: Iterable[Block], hint: str | None = None) -> Iterator[Yielded]:
    script = _Script()
    for values in parse(_code_lines(content_lines(all_lines(blocks)))):
        script.take(values)
    for found in script.finish():
        try:
            yield from graphs_in(found.value, found.vertices, hint)
        except BadLine as fault:
            yield fault


def _code_lines(lines: Iterable[Line]) -> Iterator[Line]:
    """Without imports and titles. A name of several words before a colon becomes one word."""
    depth = 0
    for number, text in lines:
        if depth <= 0:
            text = _HEAD.sub(lambda head: (head[1] or head[2] or "").replace(" ", "_"), text)
            name, colon, rest = text.partition(":")
            if _NO_TITLE.fullmatch(text) and ("," not in text or text.endswith(":")):
                raise BadLine(
                    number, f"'{shorten(text)}' is code or data outside the brackets, and is not read"
                )
            if _PROSE.fullmatch(text) and not (colon and VERTICES.fullmatch(name)) and "," not in rest:
                if re.search(r"\b(?:di|directed )graph", text, re.IGNORECASE) and "import" not in text:
                    raise directed(number, "by its title")
                order = _STATED_ORDER.search(text)
                text = f"n = {order[1]}" if order else "title = 0"
        code = re.sub(r"""'[^']*'|"[^"]*\"""", "", text)
        depth += sum(map(code.count, ("(", "[", "{", "\\begin"))) - sum(
            map(code.count, (")", "]", "}", "\\end"))
        )
        yield Line(number, text)


class _Script:
    """Follows assignments. A value is a graph unless it lists vertices, or a later call takes it up."""

    def __init__(self) -> None:
        self._found: list[_Found] = []
        self._variables: dict[str, Value] = {}
        self._owners: dict[str, _Found] = {}
        self._vertices: Value | None = None
        self._is_gathering = False

    def take(self, values: list[Value]) -> None:
        first, was_gathering, self._is_gathering = values[0], self._is_gathering, False
        if isinstance(first, Link) and first.mark in NAMING:
            starts = [i for i, value in enumerate(values) if isinstance(value, Link) and value.mark in NAMING]
            for start, end in zip(starts, [*starts[1:], len(values)], strict=True):
                self._assign(values[start], values[start + 1 : end])
            return
        for value in values:
            name = value.name if isinstance(value, Group) else ""
            if isinstance(value, Group) and (adding := _ADDING.fullmatch(name)):
                self._add(value, *adding.groups())
            elif name.endswith("NodeView") or (
                isinstance(value, Atom) and is_count(value.text) and len(values) == 1
            ):
                self._declare(self._unwrap(value))
            elif isinstance(value, Atom) and not value.quoted:
                if value.text not in self._variables:
                    raise _stray(value)
            elif not _DISPLAY.fullmatch(name.rpartition(".")[2]):
                self._keep(self._unwrap(value), was_gathering or self._is_gathering)

    def _unwrap(self, value: Value) -> Value:
        used: set[str] = set()
        value = unwrap(value, self._variables, used)
        for name in used:
            self._found = [found for found in self._found if found is not self._owners.get(name)]
            if self._variables[name] is self._vertices and not isinstance(self._vertices, Atom):
                self._vertices = None
        return value

    def _keep(self, value: Value, may_join: bool) -> None:
        is_row = isinstance(value, Link) or (isinstance(value, Group) and _is_row(value))
        if is_row and may_join and isinstance(rows := self._found[-1].value, Group):
            rows.items.append(value)
        else:
            self._append(_Found(Group(value.line, [value]) if is_row else value, is_loose=is_row))
        self._is_gathering = is_row

    def _append(self, found: _Found) -> None:
        found.vertices, self._vertices = self._vertices, None
        self._found.append(found)

    def _declare(self, vertices: Value) -> None:
        if not isinstance(self._vertices, Group):
            self._vertices = vertices

    def _assign(self, link: Value, more: list[Value]) -> None:
        if isinstance(link, Atom) or len(link.items) != 2 or not isinstance(link.items[0], Atom):
            raise not_run(link)
        name, value = link.items[0].text, link.items[1]
        parts = value.items if isinstance(value, Group) and not value.name else []
        if len(parts) == 2 and all(spell(part) in self._variables for part in parts):
            value = Group(value.line, [value], "(", "Graph")  # G = (V, E)
        if more and VERTICES.fullmatch(name) is None and any(isinstance(v, Atom) for v in (value, *more)):
            raise not_run(Link(link.line, " ", [link, *more]))
        if isinstance(value, Link) and any(spell(item) in self._variables for item in value.items):
            raise not_run(link)
        if isinstance(value, Atom) and name.casefold() in ("name", "title", "label"):
            return
        is_graph = isinstance(value, Group) and value.name.endswith("Graph")
        value = self._unwrap(Group(link.line, [value, *more]) if more else value)
        if is_graph and isinstance(value, Atom) and is_count(value.text):  # Sage's Graph(5), to add edges to
            self._vertices, value = value, Group(value.line)
        self._variables[name] = value
        if VERTICES.fullmatch(name) and (is_flat(value) or is_count(spell(value))):
            self._declare(value)
        elif isinstance(value, Atom) and not value.quoted:
            if name.casefold() == "directed" and is_true(value):
                raise directed(value.line, f"directed is {shorten(value.text)}")
            if not re.fullmatch(r"[0-9.]+|true|false", value.text, re.IGNORECASE):
                raise not_run(link)
        else:
            self._owners[name] = _Found(value)
            self._append(self._owners[name])
            self._is_gathering = (
                bool(more) and isinstance(more[-1], Link | Group) and link.line == more[-1].line
            )

    def _add(self, call: Group, owner: str, kind: str, plural: str) -> None:
        """G.add_edge(1, 2) and its kin, on a graph that began empty or as a list of edges."""
        if owner not in self._owners:
            self._owners[owner] = _Found(Group(call.line))
            self._append(self._owners[owner])
        found = self._owners[owner]
        options = [item for item in call.items if isinstance(item, Link) and item.mark == "="]
        arguments = Group(call.line, [item for item in call.items if item not in options], "(", "tuple")
        added = self._unwrap(arguments)
        edges = found.value
        if (
            not isinstance(edges, Group)
            or edges.bracket == "{"
            or (plural and (options or isinstance(added, Atom)))
        ):
            raise not_run(call)
        if options and isinstance(added, Group):
            added.items.append(Group(call.line, list(options), "{"))
        items = added.items if plural and isinstance(added, Group) else [added]
        if kind == "edge":
            edges.items.extend(items)
        elif isinstance(found.vertices, Atom):
            raise not_run(call)
        else:
            found.vertices = Group(
                call.line, [*(found.vertices.items if found.vertices else ()), *items], "(", ADDED
            )

    def finish(self) -> list[_Found]:
        if self._vertices is not None and self._found and self._found[-1].vertices is None:
            self._found[-1].vertices = self._vertices
        kept: list[_Found] = []
        for found in self._found:
            if found.is_loose and isinstance(found.value, Group) and len(found.value.items) == 1:
                found.value = found.value.items[0]
            if kept and kept[-1].is_loose and _lists_vertices(kept[-1].value) and found.vertices is None:
                found.vertices = kept.pop().value  # print(G.nodes), and then print(G.edges)
            kept.append(found)
        return kept


def _is_row(value: Group) -> bool:
    """Whether it is an edge or a row, and so a part of a graph."""
    return (
        len(value.items) > 1
        and all(isinstance(item, Atom) for item in value.items[:2])
        and not (
            value.bracket == "["
            and all(isinstance(item, Atom) and item.quoted for item in value.items)
            and len(value.items) > 2
        )
    )


def _lists_vertices(value: Value) -> bool:
    return isinstance(value, Group) and is_flat(value) and len(value.items) > 2


def _stray(atom: Atom) -> BadLine:
    if atom.text.startswith("."):
        return BadLine(atom.line, f"'{shorten(atom.text)}' is code, or stands for something left out")
    return BadLine(atom.line, f"'{shorten(atom.text)}' stands outside the brackets")

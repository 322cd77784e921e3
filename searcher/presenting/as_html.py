"""A document as HTML, for a notebook or the report. `style` has the rules for its classes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import assert_never

from searcher.constructions.recognise import recognise
from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.graphs.graph import Graph
from searcher.presenting.document import (
    Badge,
    Code,
    Document,
    Drawings,
    Exhibit,
    Facts,
    Indented,
    Note,
    OnPage,
    Row,
    Section,
    Table,
    cell_text,
    shortened,
)
from searcher.presenting.drawing import graph_svg
from searcher.presenting.drawing.marking import marking
from searcher.presenting.markup import Markup, join, tag

LARGEST_DRAWN = 200
MOST_ROWS = 200
_MOST_THUMBNAILS = 50
_LONGEST_CELL, _LONGEST_CODE = 300, 60


@dataclass(frozen=True)
class Page:
    thumbnails: bool = False
    """Whether a table's row with a `graph6` gets a drawing."""
    open_rows: int = MOST_ROWS
    """A longer table is folded away."""

    def render(self, document: Document, is_nested: bool = False) -> Markup:
        return join(*self._parts(document, is_nested))

    def _parts(self, document: Document, is_nested: bool) -> Iterator[str]:
        for part in document:
            match part:
                case Markup():
                    yield part
                case str():
                    yield part and tag("pre" if isinstance(part, Code) else "p", part)
                case Note():
                    yield tag("p.aside" if part.tone == "idle" else f"p.note.{part.tone}", part.text)
                case Table():
                    yield from self._table(part)
                case Facts():
                    rows = (
                        tag("tr", tag("th", label), tag("td", _cell(cell)))
                        for label, cell in part.pairs
                        if cell is not None
                    )
                    yield tag("table.facts", *rows)
                case Section() if is_nested:
                    yield join(
                        tag("h4", part.title, " ", badges(*part.badges)), self.render(part.parts, True)
                    )
                case Section():
                    head = tag("header", tag("h3", part.title), tag("div", badges(*part.badges)))
                    name = "section" + ".unfinished" * any(word == "Incomplete" for word, _ in part.badges)
                    anchor = {"id": part.anchor} if part.anchor else {}
                    yield tag(name, head, self.render(part.parts, True), **anchor)
                case Indented():
                    yield tag("div.indented", self.render(part.parts, True))
                case OnPage():
                    yield self.render(part.parts, is_nested)
                case Drawings(title, exhibits, available):
                    share = f" {len(exhibits)} of {available:,}" * (available > len(exhibits))
                    yield tag("h4", title, tag("small", share)) if title and exhibits else ""
                    yield tag("div.cards", *map(_card, exhibits)) if exhibits else ""
                case _:
                    assert_never(part)

    def _table(self, table: Table) -> Iterator[Markup]:
        rest = iter(table.rows)
        if not (rows := list(islice(rest, MOST_ROWS))):
            return
        columns, heads = list(table.columns), table.headings
        if self.thumbnails and "graph6" in columns:
            rows = [
                {"": _thumbnail(row) if place < _MOST_THUMBNAILS else None, **row}
                for place, row in enumerate(rows)
            ]
            columns.insert(0, "")
        style = {name: ".count" * table.is_right(name, rows) for name in columns}
        head = tag("tr", *(tag(f"th{style[name]}", heads.get(name, name)) for name in columns))
        body = (
            tag(
                "tr" + ".unfinished" * (row.get("complete") is False),
                *(tag(f"td{style[name]}", _cell(row[name], name == "graph6")) for name in columns),
            )
            for row in rows
        )
        whole = tag("div.scroll", tag("table", tag("thead", head), tag("tbody", *body)))
        yield (
            whole
            if len(rows) <= self.open_rows
            else tag("details", tag("summary", f"{len(rows)} rows"), whole)
        )
        if more := sum(1 for _ in rest):
            yield tag("p.aside", f"These are the first {MOST_ROWS} of {MOST_ROWS + more:,}.")


def badges(*badges: Badge) -> Markup:
    return join(*(tag(f"span.badge.{tone}", word) for word, tone in badges))


def drawable(code: object) -> Graph | None:
    try:
        graph = graph6.decode(code) if isinstance(code, str) else None
    except InputError:  # sparse6, or the text of a rejected certificate
        return None
    return graph if graph and graph.n <= LARGEST_DRAWN else None


def _thumbnail(row: Row) -> Markup | None:
    graph = drawable(row["graph6"])
    return Markup(graph_svg(graph, None, 90)) if graph else None


def _card(exhibit: Exhibit) -> Markup:
    graph = graph6.decode(exhibit.graph6)
    marked = marking(exhibit.at, graph.n)
    picture = (
        Markup(graph_svg(graph, exhibit.h, 170, marked))
        if graph.n <= LARGEST_DRAWN
        else tag("p.aside", "Too large to draw.")
    )
    title, *lines = filter(None, [recognise(graph), f"n = {graph.n}, m = {graph.m}", *exhibit.remarks])
    lines += [marked.key] if marked else []
    caption = [tag("b", title), *(tag("span", line) for line in lines), _cell(exhibit.graph6, True)]
    return tag("figure.card", picture, tag("figcaption", *caption))


def _cell(cell: object, is_graph6: bool = False) -> str:
    if isinstance(cell, Markup):
        return cell
    text = cell_text(cell)
    is_code = bool(text) and (is_graph6 or isinstance(cell, Code))
    longest = _LONGEST_CODE if is_graph6 else _LONGEST_CELL
    shown = tag("code", text) if is_code else text
    return shown if len(text) <= longest else tag("details", tag("summary", shortened(text, 24)), shown)

"""What the readers of text formats share: headings, numbers, labels and the checks on edges."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeVar

from searcher.graphs.graph import MAX_ORDER, Graph
from searcher.reading.source import MAX_GRAPH_BYTES, MAX_GRAPH_LINES, BadLine, Line


class Reading(NamedTuple):
    """How a graph was read from a loose format. It comes just before the graph."""

    kind: str
    graph: Graph

    def __str__(self) -> str:
        graph, names = self.graph, [shorten(str(label)) for label in self.graph.vertex_labels[:9]]
        labels = graph.vertex_labels
        edges = [f"{shorten(str(labels[i]))}–{shorten(str(labels[j]))}" for i, j in graph.edges[:9]]
        vertices = f"{graph.n:,} {'vertex' if graph.n == 1 else 'vertices'} ({_some(names)})"
        size = f"{graph.m:,} edge{'s' * (graph.m != 1)}" + f" ({_some(edges)})" * bool(edges)
        return f"read as {self.kind}: {vertices} and {size}{', not connected' * (not graph.is_connected)}"


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:8]) + ", …" * (len(names) > 8)


Yielded = Graph | BadLine | Reading
"""A reader yields the faults that it can read past, and raises the others."""

HEADING = re.compile(r"Graph \d+, order (\d+)\.|n\s*=\s*(\d+)(?: \$=\d+ g)?", re.IGNORECASE)
"""What nauty writes above a graph."""

TITLE = re.compile(r"graph(?: no\.| #| )\s*[0-9]+\s*[:.]?", re.IGNORECASE)
"""What genreg and people write above a graph."""

COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])|%|//|!|```")
"""The start of a line to pass over. A spreadsheet's #N/A or #REF! is none."""

SIMPLE_ONLY = "only simple, undirected, unweighted graphs are supported"

MANY_REPEATS = 10_000

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})?")

Record = TypeVar("Record")


def number_in(text: str) -> Decimal | None:
    """The exact value of 1, 1.0, 1,0 or 1e+00."""
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def is_count(text: str) -> bool:
    return text.isascii() and text.isdigit()


def order_in(number: int, digits: str, limit: int = MAX_ORDER) -> int:
    """The order that line `number` declares."""
    if len(digits) > 18 or int(digits) > limit:
        raise BadLine(number, f"{shorten(digits)} vertices: the limit is {limit:,}")
    if int(digits) == 0:
        raise BadLine(number, "a graph with no vertices")
    return int(digits)


def declared_order(line: Line, limit: int = MAX_ORDER) -> int:
    """The order in a heading, or in a line that holds only a number."""
    heading = HEADING.fullmatch(line.text)
    return order_in(line.number, heading[1] or heading[2] if heading else line.text, limit)


def shorten(text: str) -> str:
    """Text from a file, made fit for a message."""
    visible = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:40])
    return visible + "…" * (len(text) > 40)


def content_lines(lines: Iterable[Line]) -> Iterator[Line]:
    """Lines trimmed and without comments. Blank lines stay, and titles become blank: they separate graphs."""
    for number, text in lines:
        text = text.strip()
        if TITLE.fullmatch(text):
            yield Line(number, "")
        elif not COMMENT.match(text) and not re.match(r">[AZ] ", text):
            yield Line(number, text.partition(" #")[0].rstrip() if text.strip(",;\t ") else "")


def outcomes(records: Iterable[Record], build: Callable[[Record], Graph]) -> Iterator[Yielded]:
    for record in records:
        try:
            yield build(record)
        except BadLine as fault:
            yield fault


class GraphText(list[Line]):
    """The lines of one graph, within the size limit."""

    size = 0

    def append(self, line: Line) -> None:
        self.size += len(line.text) + 1
        if self.size > MAX_GRAPH_BYTES:
            raise BadLine(line.number, f"one graph takes more than the limit of {MAX_GRAPH_BYTES:,} bytes")
        if len(self) == MAX_GRAPH_LINES:
            raise BadLine(line.number, f"one graph takes more than the limit of {MAX_GRAPH_LINES:,} lines")
        super().append(line)


class Repeats:
    """Stops a reader that holds a graph's edges before it looks at them, when they are mostly the same ones."""

    def __init__(self) -> None:
        self._different: set[int] = set()
        self._count = 0

    def see(self, number: int, edge: str) -> None:
        self._different.add(hash(edge))
        self._count += 1
        if self._count > MANY_REPEATS + 2 * len(self._different):
            raise BadLine(number, f"parallel edges by the thousand, such as '{shorten(edge)}': {SIMPLE_ONLY}")


def as_labels(names: Sequence[str]) -> Sequence[Hashable]:
    """Integers if every name is one, else the names themselves."""
    return [int(name) for name in names] if all(map(_INTEGER.fullmatch, names)) else names


class GraphBuilder:
    """Collects named vertices and the arcs between them."""

    def __init__(self) -> None:
        self.vertices: dict[str, int] = {}
        self.arcs: dict[tuple[int, int], int] = {}  # each with its line number

    def add_vertex(self, number: int, name: str) -> int:
        index = self.vertices.setdefault(name, len(self.vertices))
        if index >= MAX_ORDER:
            raise BadLine(number, f"more vertices than the limit of {MAX_ORDER:,}")
        return index

    def add_arc(self, number: int, tail: str, head: str) -> None:
        """An edge may be given once in each direction."""
        arc = self.add_vertex(number, tail), self.add_vertex(number, head)
        if tail == head:
            raise BadLine(number, f"a loop at vertex {shorten(tail)}: {SIMPLE_ONLY}")
        if arc in self.arcs:
            raise _parallel(number, tail, head, self.arcs[arc])
        self.arcs[arc] = number

    def add_edge(self, number: int, one: str, other: str) -> None:
        """An edge may be given only once."""
        self.add_arc(number, one, other)
        if earlier := self.arcs.get((self.vertices[other], self.vertices[one])):
            raise _parallel(number, one, other, earlier)

    def one_way_arc(self) -> tuple[int, str, str] | None:
        """The line and the ends of the first arc that has none going back."""
        for (i, j), number in self.arcs.items():
            if (j, i) not in self.arcs:
                names = list(self.vertices)
                return number, shorten(names[i]), shorten(names[j])
        return None

    def fill_to(self, number: int, order: str) -> None:
        """Add the isolated vertices of a declared order. They count from 0 if there is a vertex 0."""
        if not is_count(order):
            raise BadLine(number, f"'{shorten(order)}' where the number of vertices belongs")
        n, origin = order_in(number, order), int("0" not in self.vertices)
        for vertex in range(origin, n + origin) if n > len(self.vertices) else ():
            self.add_vertex(number, str(vertex))
        if n != len(self.vertices):
            raise BadLine(number, f"{n} vertices are declared, which does not fit those that the edges name")

    def graph(self, names: Sequence[str] | None = None) -> Graph:
        """The vertices keep the order in which they came. `names` replaces their names."""
        return Graph.from_edges(len(self.vertices), self.arcs, as_labels(names or list(self.vertices)))

    def sorted_graph(self) -> Graph:
        """The same, but vertices that are all integers go in rising order."""
        labels = as_labels(list(self.vertices))
        if isinstance(labels[0], str):
            return self.graph()
        rising = sorted(map(int, self.vertices))
        rank: dict[Hashable, int] = {label: index for index, label in enumerate(rising)}
        return Graph.from_edges(len(rank), ((rank[labels[i]], rank[labels[j]]) for i, j in self.arcs), rising)


def check_weight(number: int, weight: str) -> None:
    if number_in(weight.strip()) != 1:
        raise BadLine(number, f"an edge of weight {shorten(weight.strip())}: {SIMPLE_ONLY}")


def matrix_entry(number: int, cell: str) -> bool:
    if cell in ("0", "1"):
        return cell == "1"
    value = number_in(cell)
    if value is None:
        raise BadLine(number, f"'{shorten(cell)}' where a matrix has 0 or 1")
    if value:
        check_weight(number, cell)
    return bool(value)


def refuse_laplacian(number: int, table: Sequence[Sequence[str]]) -> None:
    if len(table) > 1 and all(len(row) == len(table) for row in table) and any("-1" in row for row in table):
        values = [[number_in(cell) for cell in row] for row in table]
        if all(
            row[i] == row.count(Decimal(-1)) == len(row) - row.count(Decimal(0)) - bool(row[i])
            for i, row in enumerate(values)
        ):
            raise BadLine(number, "a Laplacian matrix: give the adjacency matrix")


def symmetric_graph(matrix: Sequence[bytes], numbers: Sequence[int], names: Sequence[str] | None) -> Graph:
    edges = []
    for i, row in enumerate(matrix):
        if row[i]:
            raise BadLine(numbers[i], f"a loop, on the diagonal in row {i + 1}: {SIMPLE_ONLY}")
        for j in range(i):
            if row[j] != matrix[j][i]:
                raise directed(numbers[i], f"the matrix is not symmetric in row {i + 1}, column {j + 1}")
            if row[j]:
                edges.append((j, i))
    return Graph.from_edges(len(matrix), edges, None if names is None else as_labels(names))


def directed(number: int, evidence: str) -> BadLine:
    return BadLine(number, f"a directed graph ({evidence}): {SIMPLE_ONLY}")


def _parallel(number: int, one: str, other: str, earlier: int) -> BadLine:
    pair = f"{shorten(one)} and {shorten(other)}"
    return BadLine(number, f"parallel edges between {pair}, also joined on line {earlier}: {SIMPLE_ONLY}")

"""DIMACS and PACE: `p NAME n m`, then the edges on the vertices 1..n, as `e 1 2`, `a 1 2 1` or `1 2`."""

import re
from collections.abc import Iterable, Iterator, Sequence

from searcher.graphs.graph import Graph
from searcher.reading.building import (
    SIMPLE_ONLY,
    GraphBuilder,
    GraphText,
    Repeats,
    Yielded,
    check_weight,
    content_lines,
    directed,
    is_count,
    order_in,
    outcomes,
    shorten,
)
from searcher.reading.source import BadLine, Block, Line, lines_of

_PROBLEM = re.compile(r"p\s+([A-Za-z][\w-]*)\s+([0-9]+)\s+([0-9]{1,18})(?:\s+([0-9]{1,18}))?(?:\s+[0-9]+)?")
_EDGE = re.compile(r"e\s+([0-9]{1,18})\s+([0-9]{1,18})")
_NO_GRAPHS = {"cnf": "a formula", "wcnf": "a formula", "hs": "a hypergraph", "htd": "a hypergraph"}


def starts_dimacs(lines: Iterable[Line]) -> bool:
    texts = [line.text for line in _statements(lines)]
    return bool(texts) and (bool(_PROBLEM.fullmatch(texts[0])) or all(map(_EDGE.fullmatch, texts)))


def read_dimacs(blocks: Iterable[Block]) -> Iterator[Yielded]:
    return outcomes(_records(_statements(content_lines(lines_of(blocks)))), _build)


def _statements(lines: Iterable[Line]) -> Iterator[Line]:
    return (line for line in lines if line.text and not line.text.startswith("c"))


def _records(lines: Iterable[Line]) -> Iterator[GraphText]:
    record, repeats = GraphText(), Repeats()
    for line in lines:
        if record and line.text.startswith("p"):
            yield record
            record, repeats = GraphText(), Repeats()
        repeats.see(*line)
        record.append(line)
    if record:
        yield record


def _counts(line: Line) -> tuple[int, int]:
    problem = _PROBLEM.fullmatch(line.text)
    if not problem:
        raise BadLine(line.number, f"'{shorten(line.text)}' where a line such as 'p edge 4 3' belongs")
    name, n, m, third = problem.groups()
    if name in _NO_GRAPHS:
        raise BadLine(line.number, f"'p {name}' starts {_NO_GRAPHS[name]}, not a graph")
    if name == "ocr" and third:  # the two sides of a bipartite graph are counted apart
        n, m = str(order_in(line.number, n) + int(m)), third
    elif third:
        raise BadLine(line.number, f"'{shorten(line.text)}' has more than the numbers of vertices and edges")
    return order_in(line.number, n), int(m)


def _with_problem(lines: Sequence[Line]) -> Sequence[Line]:
    """Edges alone will do where they name every vertex from 1 on."""
    edges = [found for line in lines if (found := _EDGE.fullmatch(line.text))]
    ends = {int(end) for found in edges for end in found.groups()}
    if len(edges) < len(lines) or min(ends) != 1 or max(ends) != len(ends):
        return lines
    return [Line(lines[0].number, f"p edge {len(ends)} {len(edges)}"), *lines]


def _build(lines: Sequence[Line]) -> Graph:
    lines = lines if lines[0].text.startswith("p") else _with_problem(lines)
    n, m = _counts(lines[0])
    builder, has_arcs = GraphBuilder(), False
    for vertex in range(1, n + 1):
        builder.add_vertex(lines[0].number, str(vertex))
    for number, text in lines[1:]:
        fields = text.split()
        kind = "e" if is_count(fields[0]) else fields.pop(0)
        if kind == "n" and len(fields) == 2:
            if fields[1] != "1":
                raise BadLine(number, f"a vertex with the value {shorten(fields[1])}: {SIMPLE_ONLY}")
            continue
        if kind not in ("e", "a") or len(fields) not in (2, 3):
            raise BadLine(number, f"'{shorten(text)}' is not an edge such as 'e 1 2'")
        for end in fields[:2]:
            if end not in builder.vertices:
                raise BadLine(number, f"vertex {shorten(end)} is not between 1 and {n}")
        for weight in fields[2:]:
            check_weight(number, weight)
        builder.add_arc(number, fields[0], fields[1])
        has_arcs |= kind == "a"
    if has_arcs and (lone := builder.one_way_arc()):
        raise directed(lone[0], f"an arc from {lone[1]} to {lone[2]}, and none back")
    graph = builder.graph()
    if m not in (graph.m, len(builder.arcs)):  # collections that list an edge twice count it either way
        raise BadLine(lines[0].number, f"{m} edges are declared, and {graph.m} follow")
    return graph

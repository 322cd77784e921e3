"""Adjacency lists, and the counted edge lists of `showg -e`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import dropwhile, islice
from math import comb

from searcher.graphs.graph import MAX_ORDER, Graph
from searcher.reading.building import (
    HEADING,
    MANY_REPEATS,
    SIMPLE_ONLY,
    GraphBuilder,
    GraphText,
    Reading,
    Yielded,
    content_lines,
    declared_order,
    directed,
    is_count,
    order_in,
    outcomes,
    shorten,
)
from searcher.reading.source import BadLine, Block, Line, lines_of

_NAME = re.compile(r"""[^\s,;\[\]{}()"']+""")
_INVARIANT = re.compile(
    r"[A-Z][^:]{3,}:\s*(?:[-+0-9.,eE]+|(?i:yes|no|true|false|infinity|undefined|pending|comput.*))|Taillenweite:"
)


def read_adjacency_lists(blocks: Iterable[Block]) -> Iterator[Yielded]:
    return outcomes(_list_records(_without_invariants(content_lines(lines_of(blocks)))), _build_from_lists)


def read_counted_edges(blocks: Iterable[Block]) -> Iterator[Yielded]:
    for outcome in outcomes(_counted_records(content_lines(lines_of(blocks))), _build_from_counted):
        if isinstance(outcome, Graph):
            yield Reading("the numbers of vertices and edges, and then the edges", outcome)
        yield outcome


def fits_counted_edges(lines: Sequence[Line], complete: bool) -> bool:
    """Whether the lines read as "n m" and then m edges, once or more. If not `complete`, more may follow."""
    edges_seen = False
    try:
        records = list(_counted_records(lines))
        for record in records:
            (n, m), ends = _counts(record[0]), [name for _, name in _ends(record[1:])]
            cut_off = not complete and record is records[-1] and len(ends) < 2 * m
            if (len(ends) != 2 * m and not cut_off) or not all(_is_at_most(end, int(n)) for end in ends):
                return False
            if {"0", n} <= set(ends) or 2 * m > int(n) * (int(n) - 1):
                return False
            edges_seen |= bool(ends)
    except BadLine:
        return False
    return edges_seen


def are_metis_lists(lines: Sequence[Line], complete: bool) -> bool:
    """Whether "n m" has a line of neighbours for each vertex below it, which as edges are another graph."""
    head, *rows = [line.text.split() for line in dropwhile(lambda line: not line.text, lines)]
    names = [name for row in rows for name in row]
    if len(head) not in (2, 3) or not all(_is_at_most(name, 10**12) for name in head + names):
        return False
    n, m, *weights = map(int, head)
    origin = int("0" not in names)
    arcs = {(vertex, int(name)) for vertex, row in enumerate(rows, origin) for name in row}
    edges = {frozenset(map(int, pair)) for pair in zip(names[::2], names[1::2], strict=False)}
    if any(weights) or len(arcs) < len(names) or edges == set(map(frozenset, arcs)):
        return False
    if complete and (len(arcs) != 2 * m or any(rows[n:])):
        return False
    seen = [(i, j) for i, j in arcs if complete or j < len(rows)]
    return len(seen) >= (2 if complete else 20) and all(i != j and (j, i) in arcs for i, j in seen)


def are_bare_lists(lines: Sequence[Line]) -> bool:
    """Whether each line starts with another vertex, and every vertex has a line."""
    rows = [_NAME.findall(line.text) for line in lines if line.text]
    heads = {row[0] for row in rows if row}
    return len(heads) == len(rows) and all(
        heads.issuperset(row) and len(set(row)) == len(row) for row in rows
    )


def _without_invariants(lines: Iterable[Line]) -> Iterator[Line]:
    """House of Graphs and genreg put `Name: value` below numbered lists, and genreg automorphisms too."""
    numbered = below = in_group = False
    for line in lines:
        key = line.text.partition(":")[0].strip()
        if numbered and ":" in line.text and not is_count(key) and (below or _INVARIANT.fullmatch(line.text)):
            below, in_group = True, key == "Taillenweite"
            yield Line(line.number, "")
        elif not (in_group and _is_automorphism(line.text)):
            if ":" in line.text:
                numbered, below, in_group = is_count(key), False, False
            yield line


def _is_automorphism(text: str) -> bool:
    """A vertex, and a permutation of all the vertices. No list of neighbours holds its own vertex."""
    vertex, _, images = text.partition(":")
    return vertex.strip() in images.split()


def _list_records(lines: Iterable[Line]) -> Iterator[GraphText]:
    """A graph ends at a heading, when its first vertex comes again, or at a gap once all its lists are in."""
    record = GraphText()
    listed: dict[str, None] = {}
    awaited: set[str] = set()
    for line in lines:
        if line.text in ("$$", "{", "}"):
            continue
        vertex, colon, neighbours = line.text.partition(":")
        vertex = " ".join(_NAME.findall(vertex))
        ended = not record or record[-1].text.endswith(";")
        heading = HEADING.fullmatch(line.text) or (is_count(line.text) and bool(listed) and ended)
        again = colon and vertex == next(iter(listed), None)
        if record and (heading or again or (not line.text and listed and not awaited)):
            yield record
            record, listed, awaited = GraphText(), {}, set()
        if line.text:
            record.append(line)
        if colon:
            listed[vertex] = None
            awaited.discard(vertex)
            names = [found[0] for found in islice(_NAME.finditer(neighbours), MAX_ORDER + 1)]
            if len(names) > MAX_ORDER:
                raise BadLine(line.number, f"more neighbours than the limit of {MAX_ORDER:,} vertices")
            awaited.update(name for name in names if name not in listed)
    if record:
        yield record


def _build_from_lists(lines: Sequence[Line]) -> Graph:
    first, declared = lines[0], None
    if not any(":" in line.text for line in lines) and not HEADING.fullmatch(first.text):
        return _build_without_colons(lines)
    if HEADING.fullmatch(first.text) or is_count(first.text):
        declared, lines = declared_order(first), lines[1:]
    builder = GraphBuilder()
    entries: list[tuple[int, str, str]] = []
    vertex = None
    for number, text in lines:
        before, colon, after = text.rpartition(":")
        if colon and len(names := _NAME.findall(before)) == 1:
            vertex = names[0]
            if vertex in builder.vertices:
                raise BadLine(number, f"a second list for vertex {shorten(vertex)}")
            builder.add_vertex(number, vertex)
        elif colon or vertex is None:
            raise BadLine(number, f"'{shorten(text)}' is not of the form 'vertex: neighbours'")
        entries.append((number, vertex, after))
        if text.endswith(";"):
            vertex = None
    if declared not in (None, len(builder.vertices)):
        raise BadLine(
            first.number, f"{declared} vertices are declared, and {len(builder.vertices)} are listed"
        )
    last = {name for _, _, neighbours in entries for name in _NAME.findall(neighbours)[-1:] or [""]}
    terminated = last in ({"0"}, {"-1"}) and last.isdisjoint(builder.vertices)
    for number, vertex, neighbours in entries:
        for neighbour in _NAME.findall(neighbours)[: -1 if terminated else None]:
            if neighbour not in builder.vertices:
                raise BadLine(number, f"vertex {shorten(neighbour)} has no list of its own")
            builder.add_arc(number, vertex, neighbour)
    if lone := builder.one_way_arc():
        raise directed(lone[0], f"{lone[1]} lists {lone[2]}, but {lone[2]} does not list {lone[1]}")
    return builder.sorted_graph()


def _build_without_colons(lines: Sequence[Line]) -> Graph:
    """As networkx writes them: a vertex, then those of its edges that have not been listed yet."""
    builder = GraphBuilder()
    for number, text in lines:
        if not (names := _NAME.findall(text)):
            raise BadLine(number, f"'{shorten(text)}' names no vertex")
        builder.add_vertex(number, names[0])
        for neighbour in names[1:]:
            builder.add_arc(number, names[0], neighbour)
    return builder.sorted_graph()


def _counts(line: Line) -> tuple[str, int]:
    fields = _NAME.findall(line.text)
    if len(fields) != 2 or not all(is_count(field) and len(field) < 19 for field in fields):
        raise BadLine(line.number, f"'{shorten(line.text)}' where the numbers of vertices and edges belong")
    if int(fields[1]) > MANY_REPEATS + comb(int(fields[0]), 2):
        raise BadLine(line.number, f"{fields[1]} edges do not fit on {fields[0]} vertices: {SIMPLE_ONLY}")
    return fields[0], int(fields[1])


def _ends(lines: Iterable[Line]) -> list[tuple[int, str]]:
    return [(number, name) for number, text in lines for name in _NAME.findall(text)]


def _is_at_most(name: str, n: int) -> bool:
    return is_count(name) and len(name) < 19 and int(name) <= n


def _counted_records(lines: Iterable[Line]) -> Iterator[GraphText]:
    record, missing = GraphText(), 0
    for line in lines:
        heading = HEADING.fullmatch(line.text)
        if line.text and not heading:
            missing = missing - len(_NAME.findall(line.text)) if record else 2 * _counts(line)[1]
            record.append(line)
        if record and (heading or missing <= 0):
            yield record
            record = GraphText()
    if record:
        yield record


def _build_from_counted(lines: Sequence[Line]) -> Graph:
    digits, m = _counts(lines[0])
    n, ends = order_in(lines[0].number, digits), _ends(lines[1:])
    if len(ends) != 2 * m:
        raise BadLine(lines[0].number, f"{m} edges are declared, and {len(ends) / 2:.10g} follow")
    origin = int(any(name == str(n) for _, name in ends))
    for number, name in ends:
        if not _is_at_most(name, n - 1 + origin) or int(name) < origin:
            raise BadLine(number, f"vertex {shorten(name)} is not between {origin} and {n - 1 + origin}")
    builder = GraphBuilder()
    for vertex in range(origin, n + origin):
        builder.add_vertex(lines[0].number, str(vertex))
    for (number, one), (_, other) in zip(ends[::2], ends[1::2], strict=True):
        builder.add_edge(number, str(int(one)), str(int(other)))
    return builder.graph()

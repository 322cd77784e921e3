"""Which graphs a value holds, judged by its shape."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from searcher.errors import InputError
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph
from searcher.reading.building import (
    GraphBuilder,
    Reading,
    Yielded,
    check_weight,
    directed,
    is_count,
    matrix_entry,
    number_in,
    order_in,
    refuse_laplacian,
    shorten,
    symmetric_graph,
)
from searcher.reading.coded import bare_code, decode_code
from searcher.reading.labels import MISSING, check_labels
from searcher.reading.nested.calls import is_flat, is_true, not_run
from searcher.reading.nested.syntax import Atom, Group, Link, Value, spell
from searcher.reading.source import BadLine

VERTICES = re.compile(
    r"n|v|order|(?:num(?:ber)?_?(?:of)?_?|n_?)?(?:vertices|nodes)|(?:vertex|node)_?(?:set|list)", re.I
)

ADDED = "+"
"""The name of a list of vertices to which the edges may add more."""

_EDGES = re.compile(r"e|edges|links|edge_?list|adj(?:acency)?(?:_?(?:list|matrix))?|matrix|graph6|g6", re.I)
_ENDS = (("source", "target"), ("from", "to"), ("u", "v"))


def graphs_in(value: Value, vertices: Value | None = None, hint: str | None = None) -> Iterator[Yielded]:
    """`vertices` is their number or their list, if that was given apart. `hint` is the user's format."""
    if isinstance(value, Link):
        value = Group(value.line, [value])
    if isinstance(value, Atom):
        yield _decode(value)
        return
    items = value.items
    for item in items + [inner for row in items if isinstance(row, Group) for inner in row.items]:
        if isinstance(item, Atom) and not item.quoted and item.text in ("...", "for", "if"):
            cause = (
                "stands for entries that were left out" if item.text == "..." else "is code, which is not run"
            )
            raise BadLine(item.line, f"'{item.text}' {cause}: paste the whole list")
    if (entries := _entries(value)) is not None:
        yield from _from_dictionary(value, entries, vertices, hint)
    elif len(items) == 2 and vertices is None and _are_vertices_and_edges(*items):
        yield from graphs_in(items[1], items[0], hint)
    elif items and is_flat(value):
        yield from _from_flat(value, vertices, hint)
    elif all(map(is_flat, items)) and items:
        yield from _from_table([item for item in items if isinstance(item, Group)], vertices, hint)
    elif all(map(_is_edge, items)):
        yield from _from_edges(value.line, items, vertices)
    elif all(isinstance(item, Group) for item in items):
        if len(items) > 1 and all(map(_is_pair_of_pairs, items)):
            raise BadLine(value.line, "ambiguous: these may be graphs of two edges, or edges between pairs")
        for item in items:
            try:
                yield from graphs_in(item, vertices, hint)
            except BadLine as fault:
                yield fault
    else:
        odd = next(item for item in items if not _is_edge(item))
        raise BadLine(odd.line, f"'{shorten(spell(odd))}' in a list of edges, where an edge has two vertices")


def _decode(atom: Atom) -> Graph:
    try:
        return decode_code(bare_code(atom.text.removesuffix("\\n")) or atom.text)
    except InputError as error:
        raise BadLine(atom.line, f"'{shorten(atom.text)}' is not graph6: {error}") from None


def _entries(value: Value) -> list[tuple[Value, Value]] | None:
    """The keys and values, if this is a dictionary."""
    if not isinstance(value, Group) or not value.items:
        return None
    links = [item.items for item in value.items if isinstance(item, Link) and item.mark in (":", "=")]
    if len(links) < len(value.items) or any(len(link) != 2 for link in links):
        return None
    return [(key, inner) for key, inner in links]


def _fields(value: Value) -> dict[str, Value]:
    return {spell(key).casefold(): inner for key, inner in _entries(value) or ()}


def _are_vertices_and_edges(first: Value, second: Value) -> bool:
    if not isinstance(second, Group) or (is_flat(second) and second.items) or _entries(second):
        return False
    if isinstance(first, Atom):
        return is_count(first.text)
    return is_flat(first) and (bool(second.items) or second.bracket != "(")


def _is_edge(value: Value) -> bool:
    if isinstance(value, Atom):
        return False
    if isinstance(value, Link):
        return value.mark not in (":", "=")
    if fields := _fields(value):
        return any(one in fields and other in fields for one, other in _ENDS)
    ends, data = value.items[:2], value.items[2:]
    plain = all(isinstance(end, Atom) for end in ends)
    tuples = value.bracket == "(" and not any(isinstance(end, Group) and end.bracket != "(" for end in ends)
    return len(ends) == 2 and (plain or tuples) and len(data) < 2 and not any(map(_is_edge, data))


def _is_pair_of_pairs(value: Value) -> bool:
    pairs = value.items if isinstance(value, Group) else []
    return len(pairs) == 2 and all(
        isinstance(p, Group) and len(p.items) == 2 and p.bracket != "(" for p in pairs
    )


def _from_flat(value: Group, vertices: Value | None, hint: str | None) -> Iterator[Yielded]:
    atoms = [item for item in value.items if isinstance(item, Atom)]
    rows = [Group(line, list(row)) for line, row in groupby(value.items, lambda atom: atom.line)]
    if all(atom.quoted and (len(atom.text) > 1 or atom.text == "@") for atom in atoms) and hint != "edgelist":
        codes = list(map(_decoded_or_fault, atoms))
        if any(isinstance(code, Graph) for code in codes) or len(atoms) != 2:
            yield from codes
            return
    if len(rows) > 1 and len({len(row.items) for row in rows}) == 1 and len(rows[0].items) > 1:
        yield from _from_table(rows, vertices, hint)  # MATLAB ends a row with its line
    elif len(atoms) == 2 and (value.bracket != "{" or all(len(a.text) == 1 or a.quoted for a in atoms)):
        yield from _from_edges(value.line, [value], vertices)
    elif [atom.text for atom in atoms] == ["0"]:
        yield Graph(1, ())
    else:
        words = all(number_in(atom.text) is None for atom in atoms)
        kind = "a set of edges or of vertices, not one edge" if words else "one list of numbers"
        raise BadLine(
            value.line, f"'{shorten(spell(value))}' is {kind}: write each edge as a pair, like {{a, b}}"
        )


def _decoded_or_fault(atom: Atom) -> Yielded:
    try:
        return _decode(atom)
    except BadLine as fault:
        return fault


def _from_table(rows: Sequence[Group], vertices: Value | None, hint: str | None) -> Iterator[Yielded]:
    """A matrix if it is of noughts and ones, edges if it is of pairs, and else lists of neighbours."""
    cells = [[_number(cell) for cell in row.items] for row in rows]
    widths, lines = set(map(len, cells)), [row.line for row in rows]
    if (
        widths == {1}
        and len(rows) > 1
        and all(isinstance(r.items[0], Atom) and r.items[0].quoted for r in rows)
    ):
        yield from (_decoded_or_fault(cell) for row in rows for cell in row.items if isinstance(cell, Atom))
        return
    refuse_laplacian(lines[0], cells)
    values = [[number_in(cell) for cell in row] for row in cells]
    bits = all(value in (0, 1) for row in values for value in row)
    square = widths == {len(rows)}
    if (
        hint != "matrix"
        and widths == {2}
        and not (bits and square and hint is None and cells[0][0] == cells[1][1])
    ):
        yield from _from_edges(lines[0], rows, vertices)
    elif not (bits and (square or max(widths) > 2)) and hint != "matrix" and (graph := _from_lists(cells)):
        yield from _checked(graph, "lists of neighbours", vertices)
    elif hint == "matrix" or (hint != "edgelist" and _is_meant_as_matrix(values, bits, square)):
        n = order_in(lines[0], str(len(rows)), MAX_MATRIX_ORDER)
        for line, row in zip(lines, cells, strict=True):
            if len(row) != n:
                raise BadLine(line, f"a row of {len(row)} entries in a matrix of {n} rows")
        matrix = [
            bytes(matrix_entry(line, cell) for cell in row) for line, row in zip(lines, cells, strict=True)
        ]
        yield from _checked(symmetric_graph(matrix, lines, None), None, vertices)
    elif len(rows) == 2 and len(widths) == 1 and rows[0].bracket != "(" and _are_columns(cells):
        raise BadLine(
            lines[0], f"two rows of {max(widths)} entries: if each column is an edge, transpose them"
        )
    else:
        yield from _from_edges(lines[0], rows, vertices)


def _are_columns(cells: Sequence[Sequence[str]]) -> bool:
    return len(cells[0]) > 3 or cells[0][2:] != cells[1][2:]


def _is_meant_as_matrix(values: Sequence[Sequence[object]], bits: bool, square: bool) -> bool:
    if bits:
        return square or len(values) > 1
    return square and (len(values) > 3 or all(row[i] == 0 for i, row in enumerate(values)))


def _number(value: Value) -> str:
    """The text of an entry, with 1 for True and for numpy's `1.`."""
    text = spell(value)
    if isinstance(value, Atom) and not value.quoted:
        if whole := re.fullmatch(r"([0-9]+)(?:\.|L)", text):
            return whole[1]
        return {"true": "1", "false": "0"}.get(text.casefold(), text)
    return text


def _from_lists(cells: Sequence[Sequence[str]]) -> Graph | None:
    """The graph whose k-th vertex has the k-th row as its neighbours, if every edge is listed at both ends."""
    for origin in (0, 1):
        index = {str(i + origin): i for i in range(len(cells))}
        arcs = [(i, index.get(cell, i)) for i, row in enumerate(cells) for cell in row]
        if len(set(arcs)) == len(arcs) and set(arcs) == {(j, i) for i, j in arcs if i != j}:
            return Graph.from_edges(len(cells), arcs, map(int, index))
    return None


def _checked(graph: Graph, kind: str | None, vertices: Value | None) -> Iterator[Yielded]:
    if vertices is not None:
        n = spell(vertices) if isinstance(vertices, Atom) else str(len(vertices.items))
        if n != str(graph.n):
            raise BadLine(vertices.line, f"{shorten(n)} vertices are declared, and the graph has {graph.n}")
    if kind:
        yield Reading(kind, graph)
    yield graph


def _from_dictionary(
    value: Group, entries: list[tuple[Value, Value]], vertices: Value | None, hint: str | None
) -> Iterator[Yielded]:
    fields = _fields(value)
    if isinstance(flag := fields.get("directed"), Atom) and is_true(flag):
        raise directed(flag.line, f"directed is {shorten(flag.text)}")
    # A vertex may be called e or v, and then it has a plain list of neighbours.
    held = [v for key, v in fields.items() if _EDGES.fullmatch(key) and (len(key) > 1 or not _is_around(v))]
    if held:
        declared = [inner for key, inner in fields.items() if VERTICES.fullmatch(key)]
        lists = [inner for inner in declared if isinstance(inner, Group)]
        yield from graphs_in(held[0], next(iter(lists + declared), vertices), hint)
        return
    builder = GraphBuilder()
    for key, _ in entries:
        if spell(key) in builder.vertices:
            raise BadLine(key.line, f"a second list for vertex {shorten(spell(key))}")
        builder.add_vertex(key.line, spell(key))
    for key, around in entries:
        if not isinstance(around, Group):
            raise BadLine(
                key.line, f"{shorten(spell(key))} has '{shorten(spell(around))}' for a list of neighbours"
            )
        bare: Sequence[tuple[Value, Value | None]] = [(item, None) for item in around.items]
        for neighbour, data in _entries(around) or bare:
            if not isinstance(neighbour, Atom) and spell(neighbour) not in builder.vertices:
                raise BadLine(neighbour.line, f"'{shorten(spell(neighbour))}' where a neighbour belongs")
            _check_data(data)
            builder.add_arc(neighbour.line, spell(key), spell(neighbour))
    graph, lone = builder.sorted_graph(), builder.one_way_arc()
    if lone and not value.name and len(builder.arcs) > graph.m:
        raise directed(lone[0], f"{lone[1]} lists {lone[2]}, but {lone[2]} does not list {lone[1]}")
    yield from _checked(
        graph, "lists of neighbours" + ", with edges listed at one end" * bool(lone), vertices
    )


def _is_around(value: Value) -> bool:
    return is_flat(value) or _entries(value) is not None


def _check_data(data: Value | None) -> None:
    """What stands beside an edge is a weight if it is a number or says so, and else a label."""
    if isinstance(data, Atom) and number_in(data.text) is not None:
        check_weight(data.line, data.text)
    elif data is not None:
        for key, inner in _fields(data).items():
            if key in ("weight", "value"):
                check_weight(inner.line, spell(inner))
            elif is_count(key) and key != "0":
                raise BadLine(inner.line, "parallel edges, under several keys")


def _pairs(edge: Value) -> Iterator[tuple[Value, Value]]:
    if isinstance(edge, Link):
        if edge.mark == "->":
            raise directed(edge.line, f"the arrow in {shorten(spell(edge))}")
        if any(isinstance(end, Group) and end.bracket != "(" for end in edge.items):
            raise not_run(edge)
        yield from pairwise(edge.items)
    elif fields := _fields(edge):
        _check_data(edge)
        yield next((fields[one], fields[other]) for one, other in _ENDS if one in fields and other in fields)
    elif isinstance(edge, Group) and _is_edge(edge):
        for data in edge.items[2:]:
            _check_data(data)
        yield edge.items[0], edge.items[1]
    else:
        cause = "is not an edge, and the rows are no matrix and no lists of neighbours that agree"
        raise BadLine(edge.line, f"'{shorten(spell(edge))}' {cause}")


def _from_edges(line: int, edges: Sequence[Value], vertices: Value | None) -> Iterator[Yielded]:
    builder, plain = GraphBuilder(), vertices is None or isinstance(vertices, Atom)
    listed = vertices.items if isinstance(vertices, Group) else []
    is_closed = isinstance(vertices, Group) and vertices.name != ADDED
    for vertex in listed:
        name = _number(_fields(vertex).get("id", vertex))
        if name == "...":
            raise BadLine(vertex.line, "'...' stands for vertices that were left out: list them all")
        builder.add_vertex(vertex.line, name)
    for one, other in (pair for edge in edges for pair in _pairs(edge)):
        for end in (one, other):
            if not isinstance(end, Atom) or end.quoted:
                plain = False
            elif end.text in MISSING or end.text == "None":
                raise BadLine(end.line, f"{end.text} marks a missing value, where an edge needs a vertex")
            if listed and is_closed and _number(end) not in builder.vertices:
                raise BadLine(end.line, f"an edge to {shorten(spell(end))}, which is not among the vertices")
        builder.add_arc(one.line, _number(one), _number(other))
    if plain:
        check_labels(builder)
    if isinstance(vertices, Atom):
        builder.fill_to(vertices.line, vertices.text)
    if not builder.vertices:
        raise BadLine(line, "a graph with no vertices")
    graph = builder.sorted_graph()
    yield Reading("a list of edges", graph)
    yield graph

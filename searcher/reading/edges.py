"""Edge lists and CSV: one edge in a row, and one graph in a file unless titles part them."""

import re
from collections.abc import Iterable, Iterator, Sequence

from searcher.reading.building import (
    COMMENT,
    TITLE,
    GraphBuilder,
    Reading,
    Repeats,
    Yielded,
    check_weight,
    content_lines,
    directed,
    is_count,
    number_in,
    order_in,
    shorten,
)
from searcher.reading.fields import Row, split_rows
from searcher.reading.labels import MISSING, check_labels
from searcher.reading.lists import are_bare_lists
from searcher.reading.source import BadLine, Block, Line, all_lines, lines_of

_THING = "(?:node|vertex|id|name|label)"
_COLUMN_PAIRS = [
    (re.compile(rf"{_THING}*(?:{one}){_THING}*"), re.compile(rf"{_THING}*(?:{other}){_THING}*"))
    for one, other in [
        ("source|src|from|start|origin|tail|parent", "target|tgt|dst|dest|destination|to|end|head|child"),
        ("(?:node|vertex|end|endpoint)[1a]", "(?:node|vertex|end|endpoint)[2b]"),
        ("von|quelle", "nach|ziel"),
    ]
]
_COLUMN_WORD = re.compile(r"node|vert|graph|edge|col|name|first|second|left|right|^[ijuvxy]$", re.IGNORECASE)
_NEVER_WEIGHTS = {"", "id", "edge", "edgeid", "index", "key", "label", "name", "no", "unnamed0"}
_DIRECTION_COLUMNS = {"type", "direction", "directed", "isdirected"}
_WEIGHT_ATTRIBUTE = re.compile(r"""["']weight["']\s*:\s*([^,}]*)""", re.IGNORECASE)
_MOST_TITLE_ROWS = 10
_ORDER = re.compile(
    r"(?:n|order|vertices|nodes|\|V\|)(\s*[=:]\s*|\s+)([0-9]+)(?:[\s,;]+(?:m|size|edges|\|E\|)[\s=:]+([0-9]+))?",
    re.IGNORECASE,
)


def read_edges(blocks: Iterable[Block], literal: bool = False) -> Iterator[Yielded]:
    """A row that is no edge is a fault of its own. A loop, a direction or a weight spoils the graph.

    With `literal`, a doubtful first row is an edge, and any name is a vertex of its own.
    """
    for lines in _titled_parts(all_lines(_unrepeated(blocks))):
        try:
            yield from _read_part(lines, literal)
        except BadLine as fault:
            yield fault


def _unrepeated(blocks: Iterable[Block]) -> Iterator[Block]:
    repeats = Repeats()
    for block in blocks:
        for number, text in lines_of([block]):
            if _is_title(text):
                repeats = Repeats()
            elif text.strip(",;\t ") and not COMMENT.match(text.lstrip()):
                repeats.see(number, text)
        yield block


def _is_title(text: str) -> bool:
    return TITLE.fullmatch(text.strip("#% \t,;")) is not None


def _titled_parts(lines: list[Line]) -> list[list[Line]]:
    titles = [i for i, line in enumerate(lines) if _is_title(line.text)]
    parts = [lines[start + 1 : end] for start, end in zip([-1, *titles], [*titles, len(lines)], strict=True)]
    if not titles or not all(any(line.text for line in content_lines(part)) for part in parts[1:]):
        return [lines]
    return parts if len(titles) > 1 or lines[titles[0]].text[0] not in "#%" else [lines]


def _read_part(lines: list[Line], literal: bool) -> Iterator[Yielded]:
    filled = [line for line in content_lines(lines) if line.text]
    counts, stated = _stated_counts(filled, literal)
    rows = _without_empty_columns(
        list(split_rows([line for line in lines if not counts or line.number > counts.number]))
    )
    if counts is None:
        counts, rows = _take_counts(rows, literal)
    indented = bool(rows) and any(n == rows[0].number and text[:1].isspace() for n, text in lines[:50])
    columns, ends, rows = _take_header(_without_row_numbers(rows, indented), literal)
    builder, advice = GraphBuilder(), _advice(rows, filled, columns)
    for row in rows:
        if fault := _shape_fault(row, columns, ends, advice):
            yield fault
            continue
        if len(row.fields) > 2:
            _check_other_fields(row, columns, ends, advice)
        builder.add_arc(row.number, row.fields[ends[0]], row.fields[ends[1]])
    if not builder.vertices:
        return
    if not literal:
        _check_third_column(rows, columns, advice)
        check_labels(builder)
    if counts is not None:
        _apply_counts(builder, counts, stated)
    kind = "an edge list"
    if rows[0].number > filled[0].number:
        kind += f" from line {rows[0].number}"
    if any(not text.strip() and rows[0].number < number < rows[-1].number for number, text in lines):
        kind += ", one graph across its blank lines"
    graph = builder.sorted_graph()
    yield Reading(kind, graph)
    yield graph


def _advice(rows: Sequence[Row], filled: Sequence[Line], columns: Sequence[str]) -> dict[str, str]:
    uneven = any(len(row.fields) != 2 for row in rows)
    return (
        {"adjlist": "these are lists of neighbours"}
        if uneven and not columns and are_bare_lists(filled)
        else {}
    )


def _stated_counts(filled: Sequence[Line], literal: bool) -> tuple[Row | None, bool]:
    """A first line such as `n = 4` or `n 4 m 3`. Without its sign, the word must not be a vertex."""
    if len(filled) < 2 or not (found := _ORDER.fullmatch(filled[0].text.rstrip(",;"))):
        return None, False
    is_edge = not found[1].strip() and not found[3]
    if is_edge and (literal or any(re.search(r"[^\W\d]", line.text) for line in filled[1:])):
        return None, False
    return Row(filled[0].number, [count for count in found.groups()[1:] if count]), True


def _take_counts(rows: list[Row], literal: bool) -> tuple[Row | None, list[Row]]:
    """The order, or the order and the size, where they are unlike the rows below them."""
    if len(rows) < 2 or not all(map(is_count, rows[0].fields)):
        return None, rows
    first, second, body = rows[0], rows[1], rows[1:]
    if len(first.fields) == 1:
        order_in(first.number, first.fields[0])
        if second.fields == [str(len(body) - 1)]:
            return Row(first.number, first.fields + second.fields), body[1:]
        return first, body
    weighted = all(len(row.fields) == 3 and number_in(row.fields[2]) is not None for row in body)
    lettered = all(number_in(name) is None for row in body for name in row.fields[:2])
    if literal or len(first.fields) != 2 or not (weighted or lettered) or _has_row_numbers(rows):
        return None, rows
    if first.fields[1] != str(len(body)):
        raise BadLine(
            first.number,
            f"ambiguous: '{shorten(' '.join(first.fields))}' is unlike the rows below it, and may be the numbers "
            f"of vertices and edges, though {len(body)} rows follow",
        )
    return first, body


def _apply_counts(builder: GraphBuilder, counts: Row, stated: bool) -> None:
    """A declared order allows isolated vertices."""
    order, *size = counts.fields
    n, sizes = order_in(counts.number, order), (len(builder.arcs), builder.graph().m)
    if size and size[0] not in map(str, sizes):
        raise BadLine(counts.number, f"{shorten(size[0])} edges are declared, and {sizes[1]} follow")
    if not size and not stated and n > len(builder.vertices) and n in sizes:
        raise BadLine(counts.number, f"ambiguous: {n} may count the vertices or the edges")
    builder.fill_to(counts.number, order)


def _has_row_numbers(rows: Sequence[Row]) -> bool:
    """As pandas and R print a table: the rows are numbered, and the header has no name for that."""
    header, body = rows[0].fields, rows[1:]
    named = header in (["0", "1"], ["0", "1", "2"]) or all(number_in(name) is None for name in header)
    return (
        named
        and len(header) > 1
        and any(
            all(
                len(row.fields) == len(header) + 1 and row.fields[0] == str(i)
                for i, row in enumerate(body, start)
            )
            for start in (0, 1)
        )
    )


def _without_row_numbers(rows: list[Row], indented: bool) -> list[Row]:
    """A last column of ones may as well be weights with no name, unless the header is set over it."""
    if len(rows) < 2 or not _has_row_numbers(rows):
        return rows
    if not indented and all(number_in(row.fields[-1]) == 1 for row in rows[1:]):
        return rows
    header = [] if is_count(rows[0].fields[0]) else rows[:1]
    return header + [Row(number, fields[1:]) for number, fields in rows[1:]]


def _check_third_column(rows: Sequence[Row], columns: Sequence[str], advice: dict[str, str]) -> None:
    """A 1 after some of the edges only is a weight, or the last of a list of neighbours."""
    longer = [row for row in rows if row.fields[2:] == ["1"]]
    heads = {row.fields[0] for row in rows}
    if (
        columns
        or not 0 < len(longer) < len(rows) == len(heads)
        or any("1" in row.fields[:2] for row in longer)
    ):
        return
    raise BadLine(longer[0].number, "ambiguous: the 1 at the end may be a weight or a neighbour", **advice)


def _without_empty_columns(rows: list[Row]) -> list[Row]:
    if all(all(row.fields) for row in rows):
        return rows
    used = {index for row in rows for index, field in enumerate(row.fields) if field}
    return [Row(number, [field for i, field in enumerate(fields) if i in used]) for number, fields in rows]


def _column_name(field: str) -> str:
    return re.sub(r"[\W_]", "", field.casefold())


def end_columns(fields: Sequence[str]) -> tuple[int, int] | None:
    names = [_column_name(field) for field in fields[:100]]
    for patterns in _COLUMN_PAIRS:
        one, other = ([i for i, name in enumerate(names) if pattern.fullmatch(name)] for pattern in patterns)
        if one and other:
            return one[0], other[0]
    return None


def _take_header(rows: list[Row], literal: bool) -> tuple[list[str], tuple[int, int], list[Row]]:
    """The column names (none without a header), the two columns of the ends, and the rows of edges."""
    for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        names, body = [_column_name(field) for field in row.fields], rows[index + 1 :]
        if len(names) < 2:
            continue  # a title, if a header follows
        if any(number_in(field) is not None for field in row.fields[:2]):
            break
        body_names = {field for later in body for field in later.fields}
        ends = end_columns(row.fields)
        if ends and not all(row.fields[end] in body_names for end in ends):
            if not any(row.fields[end] in body_names for end in ends) or len(names) > 2:
                return names, ends, body
            if {names[end] for end in ends} in ({"source", "target"}, {"from", "to"}):
                return names, ends, body
        if ends and any(later.fields == row.fields for later in body):  # files that were joined
            return names, ends, [later for later in body if later.fields != row.fields]
        if any(end_columns(later.fields) for later in body[:2]) and body_names.isdisjoint(row.fields):
            continue  # a title of several words
        ends = (1, 2) if names[0] in _NEVER_WEIGHTS and len(names) > 2 else (0, 1)
        if (
            body
            and body_names.isdisjoint(row.fields[end] for end in ends)
            and _is_header(row, body, ends, literal)
        ):
            return names, ends, body
        break
    return [], (0, 1), rows


def _is_header(row: Row, body: Sequence[Row], ends: tuple[int, int], literal: bool) -> bool:
    """Judge a first row whose two names come nowhere else: as an edge, it would be a component by itself."""
    own = [row.fields[end] for end in ends]
    others = {later.fields[end] for later in body for end in ends if len(later.fields) > end}
    if others and all(number_in(name) is not None for name in others):
        return True
    if "weight" in map(_column_name, row.fields[2:]):
        return True
    serial = all(len(name) == 1 or name[-1:].isdigit() for name in own)
    if literal or (serial and set(map(_shape, own)) <= set(map(_shape, others))):
        return False
    raise BadLine(
        row.number,
        f"ambiguous: '{shorten(own[0])}' and '{shorten(own[1])}' may be column names or a separate edge. "
        "Name the columns source and target",
        **({} if all(map(_COLUMN_WORD.search, own)) else {"edgelist": "it is an edge"}),
    )


def _shape(name: str) -> str:
    """The same for a, b and c, and for v1, v2 and v10."""
    return "x" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)


def _shape_fault(
    row: Row, columns: Sequence[str], ends: tuple[int, int], advice: dict[str, str]
) -> BadLine | None:
    number, fields = row
    if len(fields) <= max(ends) or not (fields[ends[0]] and fields[ends[1]]):
        return BadLine(
            number, f"an edge needs two vertices, and this is '{shorten(' '.join(fields))}'", **advice
        )
    for end in ends:
        if fields[end] in MISSING:
            return BadLine(number, f"{fields[end]} marks a missing value, where an edge needs a vertex")
    extra = fields[len(columns) or 2 :]
    if extra and not extra[0].startswith("{") and (len(extra) > 1 or number_in(extra[0]) is None):
        if extra[0].casefold() in ("directed", "undirected") or (not columns and _is_weight(extra)):
            return None
        cause = f"{len(fields)} fields, where an edge has {len(columns) or 2}"
        if not advice and any(number_in(field) is None for field in fields):
            cause += ". Quote names that have spaces or commas in them"
        return BadLine(number, cause, **advice)
    return None


def _is_weight(extra: Sequence[str]) -> bool:
    """A number and then text: skipping such a row would drop a weight."""
    return number_in(extra[0]) is not None and all(number_in(field) is None for field in extra[1:])


def _check_other_fields(
    row: Row, columns: Sequence[str], ends: tuple[int, int], advice: dict[str, str]
) -> None:
    for index, field in enumerate(row.fields):
        if index in ends or not field:
            continue
        column = columns[index] if index < len(columns) else None
        word = field.casefold()
        affirmed = column in ("directed", "isdirected") and word not in ("false", "no", "0")
        if word == "directed" or affirmed:
            raise directed(row.number, f"column {index + 1} says '{shorten(field)}'")
        if attribute := _WEIGHT_ATTRIBUTE.search(field):
            check_weight(row.number, attribute[1])
        elif column == "weight":
            check_weight(row.number, field)
        elif column not in _NEVER_WEIGHTS | _DIRECTION_COLUMNS and number_in(field) is not None:
            try:
                check_weight(row.number, field)
            except BadLine:
                raise BadLine(
                    row.number,
                    f"a weight, {shorten(field)} in column {index + 1}: graphs must be unweighted. "
                    "If it does not matter, delete the column",
                    **advice,
                ) from None

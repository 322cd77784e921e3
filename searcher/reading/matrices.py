"""Adjacency matrices: one after another, as nauty, House of Graphs, numpy and spreadsheets write them."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, dropwhile, islice, pairwise

from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph
from searcher.reading.amtog import read_amtog, starts_amtog
from searcher.reading.building import (
    HEADING,
    GraphText,
    Yielded,
    content_lines,
    declared_order,
    is_count,
    matrix_entry,
    number_in,
    order_in,
    outcomes,
    shorten,
    symmetric_graph,
)
from searcher.reading.labels import MISSING, MISSING_AMONG_NUMBERS
from searcher.reading.source import BadLine, Block, Line, lines_of

_SAMPLE_LINES = 120

_Record = tuple[Line | None, list[Line]]


def read_matrices(blocks: Iterable[Block]) -> Iterator[Yielded]:
    lines = _one_row_a_line(content_lines(lines_of(blocks)))
    head = list(islice(dropwhile(lambda line: not line.text, lines), _SAMPLE_LINES))
    if head and starts_amtog(head[0].text):
        return read_amtog(chain(head, lines))
    return outcomes(_with_spare_rows(_records(chain(_after_title(head), lines))), _build)


def looks_like_matrix(lines: Sequence[Line]) -> bool:
    """Whether these first lines of a file are a matrix rather than a list of edges."""
    return _starts_matrix(_after_title(list(islice(_one_row_a_line(lines), _SAMPLE_LINES))))


def _after_title(lines: Sequence[Line]) -> Sequence[Line]:
    """Without the few lines of words, such as a title or Excel's "sep=;", that stand above a matrix."""
    filled = [index for index, line in enumerate(lines) if line.text]
    for above, index in pairwise(filled[:4]):
        text = lines[above].text
        if HEADING.fullmatch(text) or not re.match(r'"?[^\W\d]', text) or _starts_matrix(lines[above:]):
            break
        width = len(cells(lines[index].text))
        if width > 2 and len(cells(text)) != width and _starts_matrix(lines[index:]):
            return lines[index:]
    return lines


def _starts_matrix(lines: Sequence[Line]) -> bool:
    filled = [line for line in lines if line.text]
    if len(filled) > 1 and _is_order(filled[0], filled[1]):
        if filled[0].text != str(len(cells(filled[1].text))):
            return _is_packed(filled[1].text)
        filled = filled[1:]
    if not filled:
        return False
    width = len(cells(filled[0].text))
    table = [cells(line.text) for line in filled[: min(width + 1, 50)]]
    if _is_packed(filled[0].text):
        return True
    if (names := _column_names(table)) is not None:
        # pandas prints a table of edges under 0 and 1 too.
        are_edges = list(names) == ["0", "1"] and table[1:] != [["0", "0", "1"], ["1", "1", "0"]]
        return len(table) > min(len(names), 49) and not (are_edges and table[1][1:] != ["0", "0"])
    values = [[number_in(cell) for cell in row[:50]] for row in table[:width]]
    if width > 2 and _are_bits_with_gaps(table[:width]):
        return True
    if not values or any(None in row for row in values):
        return False
    if width == 2:  # "0 1" and "1 0" may as well start a list of edges
        only_bits = all(is_count(line.text) or set(cells(line.text)) <= {"0", "1"} for line in filled[:50])
        return only_bits and len(table) > 1 and table[0][0] == "0" and table[0] == table[1][::-1]
    if all(value in (0, 1) for row in values for value in row):
        return True
    square = len(table) >= min(width, 50) and all(len(row) == width for row in table[:width])
    return square and width > 2 and all(row[i] == 0 for i, row in enumerate(values))


def _are_bits_with_gaps(table: Sequence[Sequence[str]]) -> bool:
    entries = [cell for row in table for cell in row[:50]]
    others = [cell for cell in entries if number_in(cell) not in (0, 1)]
    return 0 < 2 * len(others) < len(entries) and all(
        cell in MISSING or cell.casefold() in MISSING_AMONG_NUMBERS for cell in others
    )


def cells(text: str) -> list[str]:
    if _is_packed(text):
        return list(text)
    for delimiter in "\t;,":
        if delimiter in text:
            try:
                row = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
            except csv.Error:
                row = text.split(delimiter)
            break
    else:
        row = text.replace('"', "").split()
    return [cell.strip() for cell in row if cell.strip()]


def _is_packed(text: str) -> bool:
    return not text.strip("01")


def _one_row_a_line(lines: Iterable[Line]) -> Iterator[Line]:
    """Undo the brackets of [[0, 1], [1, 0]] and {{0, 1}, {1, 0}}."""
    for line in lines:
        if line.text.startswith(("[", "]", "{", "}")):
            for row in re.split(r"[\[\]{};]", line.text):
                if row := row.strip(", "):
                    yield Line(line.number, row)
        else:
            yield line


def _is_order(line: Line, following: Line) -> bool:
    """A first row starts with 0; 110 is taken for a row with a loop only if a like row follows."""
    if HEADING.fullmatch(line.text):
        return True
    like_rows = _is_packed(line.text + following.text) and 1 < len(line.text) == len(following.text)
    return is_count(line.text) and line.text[0] != "0" and not like_rows


def _column_names(table: Sequence[Sequence[str]]) -> Sequence[str] | None:
    """The vertex names, if the first row holds them. The rows may repeat them in their first cells."""
    if len(table) < 2 or len(table[1]) < 2:
        return None
    top, second = table[0], table[1]
    names = top[1:] if len(top) == len(second) else top
    plausible = number_in(second[1]) == 0 or (len(names) > 2 and number_in(names[0]) is None)
    if len(names) == len(second) - 1 > 1 and list(names) != ["1", "0"] and plausible:
        repeated = all(_is_row_of(name, row) for name, row in zip(names, table[1:], strict=False))
        if repeated and len(set(names)) == len(names) and (names is top or number_in(top[0]) is None):
            return names
    unnumbered = all(number_in(cell) is None for cell in top) or list(top) in (
        [str(i + start) for i in range(len(top))] for start in (0, 1)
    )
    bits = all(number_in(cell) in (0, 1) for row in table[1:] for cell in row)
    return top if len(top) == len(second) > 2 and unnumbered and bits and number_in(second[0]) == 0 else None


def _is_row_of(name: str, row: Sequence[str]) -> bool:
    """R heads the column of vertex 1 with V1 or X1."""
    return bool(row) and (
        row[0].casefold() == name.casefold() or (is_count(row[0]) and name[1:] == row[0] and name[0] in "VX")
    )


def _records(lines: Iterable[Line]) -> Iterator[_Record]:
    """Each matrix with its heading. It ends when it is square, at a heading, or at a gap."""
    heading: Line | None = None
    rows, height, named = GraphText(), 0, False
    for line, following in pairwise(chain(lines, [Line(0, "")])):
        if not line.text:
            # Rows with a blank line after each are one matrix, and so are rows under column names.
            if len(rows) > 1 and rows[-1].number - rows[-2].number == 1 and not named:
                yield heading, rows
                heading, rows = None, GraphText()
        elif HEADING.fullmatch(line.text) or (not rows and not heading and _is_order(line, following)):
            if rows or heading:
                yield heading, rows
            heading, rows = line, GraphText()
        else:
            rows.append(line)
            if len(rows) <= 2:
                table = [cells(row.text) for row in rows]
                names = _column_names(table)
                named = names is not None
                height = len(table[0]) if names is None else len(names) + 1
                if len(rows) == 1 and height == 2 and number_in(table[0][0]) is None:
                    height = 3
            if len(rows) >= height:
                yield heading, rows
                heading, rows = None, GraphText()
    if rows or heading:
        yield heading, rows


def _with_spare_rows(records: Iterable[_Record]) -> Iterator[_Record]:
    """A few like rows straight below a lone square belong to it: it is no graph, but a matrix too tall."""
    held: _Record | None = None
    last = -1
    for heading, rows in records:
        follows = bool(rows) and not heading and rows[0].number - last <= 1
        last = rows[-1].number if rows else -1
        if held and follows and len(rows) < len(cells(rows[0].text)) == len(cells(held[1][-1].text)):
            rows = [*held[1], *rows]
            heading = held[0]
        elif held:
            yield held
        held = None if follows else (heading, rows)
        if follows:
            yield heading, rows
    if held:
        yield held


def _build(record: _Record) -> Graph:
    heading, text = record
    lines: Sequence[Line] = text
    declared = declared_order(heading, MAX_MATRIX_ORDER) if heading else None
    if not lines:
        raise BadLine(heading.number if heading else 1, "no matrix follows")
    top = [cells(line.text) for line in lines[:2]]
    names = _column_names(top)
    n = declared or order_in(lines[0].number, str(len(names or top[0])), MAX_MATRIX_ORDER)
    if names is not None:
        if not len(set(names)) == len(names) == n:
            raise BadLine(lines[0].number, f"the columns need {n} different names")
        lines = lines[1:]
    matrix = []
    for i, (number, row_text) in enumerate(lines[:n]):
        row = cells(row_text)
        if names is not None and len(top[1]) == n + 1 and not _is_row_of(names[i], row):
            raise BadLine(
                number, f"the row of {shorten(names[i])} was expected, as in the order of the columns"
            )
        row = row[names is not None and len(top[1]) == n + 1 :]
        if len(row) != n:
            raise BadLine(number, f"a row of {len(row)} entries in a matrix of order {n}")
        matrix.append(bytes(matrix_entry(number, cell) for cell in row))
    if len(lines) != n:
        raise BadLine(lines[-1].number, f"the matrix has {len(lines)} rows and {n} columns")
    return symmetric_graph(matrix, [line.number for line in lines], names)

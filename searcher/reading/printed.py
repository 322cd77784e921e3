"""Taking off what a console or a table puts round the data. Every line keeps its number."""

import csv
import re
from collections.abc import Sequence

from searcher.reading.building import content_lines, number_in
from searcher.reading.coded import is_code
from searcher.reading.source import BadLine, Line

_PROMPT = re.compile(r"\s*(?:>>>?|>|(?:sage|julia|gap|octave:\d+)[:>]|In ?\[\d+\]:=?)(?: |$)")
_CONTINUED = re.compile(r"\s*(?:\.{3,4}:|Out ?\[\d+\](?://\w+)?[:=]|\.\.\.(?= ))")
_RULE = re.compile(
    r"[-+|:=_ \t]*(?:---|___|===|-\|)[-+|:=_ \t]*"
    r"|\d+[×x]\d+ (?:\w*Matrix|table|logical|double)\b.*|\[\d+ rows x \d+ columns\]"
)
_R_COLUMNS = re.compile(r"\s*(?:\[,\d+\]\s*)+")
_R_ROW = re.compile(r"\s*\[\d+,\]")
_COLUMN_BLOCK = re.compile(r"\s*Columns? \d+ (?:through|and) \d+:?\s*")
_SPARSE_ENTRY = re.compile(r"\(([0-9]{1,9}),( ?)([0-9]{1,9})\)(?:\s+|\s*->\s*)([-+0-9.e]+|True)")
_SPARSE_SHAPE = re.compile(r"shape \((\d+), \d+\)|(\d+)[×x]\d+ sparse|rows = (\d+)")
_CODE_COLUMN = re.compile(r"graph6|g6|sparse6|canonical[ _]form", re.IGNORECASE)


def unwrapped(lines: Sequence[Line]) -> list[Line] | None:
    """The plain data, or None if there is nothing to take off."""
    result = None
    for rewrite in (_transcript, _sparse_matrix, _r_matrix, _ruled_table, _code_column, _blank_cells):
        result = rewrite(lines if result is None else result) or result
    return result


def _filled(lines: Sequence[Line]) -> list[Line]:
    return [line for line in content_lines(lines) if line.text]


def _transcript(lines: Sequence[Line]) -> list[Line] | None:
    """Of a session, the output if there is any, and else the commands."""
    if not any(_PROMPT.match(line.text) or _CONTINUED.match(line.text) for line in _filled(lines)[:1]):
        return None
    typed: set[int] = set()
    depth = 0
    for number, text in lines:
        if depth > 0 or _PROMPT.match(text):
            typed.add(number)
            code = re.sub(r"""'[^']*'|"[^"]*\"""", "", text)
            depth += sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))
    output = [line.text for line in _filled(lines) if line.number not in typed]
    has_output = any(not re.match(r"\w*[gG]raph (?:on|with) \d+", text) for text in output)
    rewritten = []
    for number, text in lines:
        mark = _PROMPT.match(text) or (_CONTINUED.match(text) if number in typed or "Out" in text else None)
        rewritten.append(
            Line(number, "" if (number in typed) == has_output else text[mark.end() if mark else 0 :])
        )
    return rewritten


def _sparse_matrix(lines: Sequence[Line]) -> list[Line] | None:
    """`(2,1)  1` as MATLAB and scipy print it, to an edge list under its order."""
    filled = _filled(lines)
    entries = {number: found for number, text in filled if (found := _SPARSE_ENTRY.fullmatch(text))}
    if not entries:
        return None
    above = [line.text for line in filled if line.number < min(entries)]
    if len(above) > 4 or any(not re.search(r"[A-Za-z]", text) for text in above):
        return None
    for number, _ in filled[len(above) :]:
        if number not in entries:
            raise BadLine(number, "a printed sparse matrix with entries left out, or more after it")
    ends = [int(found[group]) for found in entries.values() for group in (1, 3)]
    from_zero = 0 in ends or (bool(entries[min(entries)][2]) and "->" not in filled[-1].text)
    shape = _SPARSE_SHAPE.search(" ".join(above))
    order = next(filter(None, shape.groups())) if shape else max(ends) + from_zero
    rows = {
        number: f"{found[1]} {found[3]} {found[4].replace('True', '1')}" for number, found in entries.items()
    }
    return [Line(0, f"n = {order}"), *(Line(number, rows.get(number, "")) for number, _ in lines)]


def _r_matrix(lines: Sequence[Line]) -> list[Line] | None:
    for number, text in lines:
        if _COLUMN_BLOCK.fullmatch(text) or (_R_COLUMNS.fullmatch(text) and "[,1]" not in text):
            raise BadLine(number, "a matrix printed in blocks of columns: print it wider, or save it as CSV")
    if not any(_R_ROW.match(line.text) and line.text.split("]")[1].strip() for line in _filled(lines)[:3]):
        return None
    return [
        Line(number, "" if _R_COLUMNS.fullmatch(text) else _R_ROW.sub("", text)) for number, text in lines
    ]


def _ruled_table(lines: Sequence[Line]) -> list[Line] | None:
    """Markdown, and the tables of databases, MATLAB and Julia."""
    ruled = {number for number, text in lines if _RULE.fullmatch(text.strip())}
    filled = _filled(lines)
    if not any(line.number in ruled for line in filled[:4]):
        return None
    rows = [i for i, line in enumerate(filled) if line.number not in ruled]
    for line in filled[rows[2] : rows[-1]] if len(rows) > 2 else ():
        if line.number in ruled and "|" not in filled[rows[2]].text:
            return None  # a rule among the rows may part two graphs
    return [
        Line(
            number,
            "" if number in ruled else re.sub(r" *\| *", "\t", text.strip().removeprefix("|")).strip(" "),
        )
        for number, text in lines
    ]


def _table(lines: Sequence[Line]) -> dict[int, list[str]]:
    """The cells of each line, cut at the first line's separator."""
    filled = [line for line in lines if line.text.strip(",;\t ") and not line.text.startswith("#")]
    delimiter = next((mark for mark in "\t;," if filled and mark in filled[0].text), " ")
    try:
        rows = csv.reader((text.strip(" ") for _, text in filled), delimiter=delimiter, skipinitialspace=True)
        return {line.number: [cell.strip() for cell in row] for line, row in zip(filled, rows, strict=True)}
    except (csv.Error, ValueError):
        return {}


def _code_column(lines: Sequence[Line]) -> list[Line] | None:
    """A table with a column that is headed graph6."""
    header = next(iter(_table(lines[:20]).values()), [])
    columns = [index for index, name in enumerate(header) if _CODE_COLUMN.fullmatch(name)]
    if len(header) < 2 or len(columns) != 1:
        return None
    rows = list(_table(lines).items())[1:]
    if not rows or any(len(row) != len(header) or not is_code(row[columns[0]]) for _, row in rows[:1]):
        return None
    for number, row in rows:
        if len(row) <= columns[0] or not row[columns[0]]:
            raise BadLine(number, f"nothing in the column {header[columns[0]]}")
    codes = {number: row[columns[0]] for number, row in rows}
    return [Line(number, codes.get(number, "")) for number, _ in lines]


def _blank_cells(lines: Sequence[Line]) -> list[Line] | None:
    """A spreadsheet's matrix with its names on both sides, and with empty cells for noughts."""
    top = list(_table(lines[:20]).values())
    if len(top) < 3 or len(top[0]) < 3 or top[0][1:3] != [top[1][0], top[2][0]] or not all(top[0][1:3]):
        return None
    if number_in(top[0][0]) is not None:
        return None
    (first, names), *rows = _table(lines).items()
    if [row[0] for _, row in rows] != names[1:] or any(len(row) > len(names) for _, row in rows):
        return None
    cells = {number: row[1:] + [""] * (len(names) - len(row)) for number, row in rows}
    entries = {cell for row in cells.values() for cell in row}
    if not entries & {"", "-"} or any(number_in(cell) is None for cell in entries - {"", "-"}):
        return None
    for i, (number, row) in enumerate(cells.items()):
        if "0" in entries and any(not cell for j, cell in enumerate(row) if j != i):
            raise BadLine(number, "an empty cell of a matrix, where others have 0")
    texts = {n: "\t".join([row[0], *(c if c.strip("-") else "0" for c in cells[n])]) for n, row in rows}
    texts[first] = "\t".join(["name", *names[1:]])
    return [Line(number, texts.get(number, "")) for number, _ in lines]

"""The graphs of a family, counted by their values."""

from collections.abc import Iterator, Sequence
from itertools import islice
from json.encoder import encode_basestring_ascii as quoted
from typing import Any

from searcher.numbers.value import Value
from searcher.presenting.caveats import first_example, numbering_notes
from searcher.presenting.document import Badge, Code, Facts, Note, Part, Row, Section, Table
from searcher.presenting.words import counted, spell_numbers
from searcher.sweeping.census.table import CountTable, Line, Shown

LONGEST_TABLE = 2_000
"""For one order, on the terminal or a page. Of a longer one, only the first lines are shown."""

_FIRST_LINES = 20
_MOST_MEMBERS = 6
_LINES_AT_ONCE = 2_000
_OWN_COLUMNS = ("graphs", "members", "complete", "proved")


def cell_string(cell: Shown, digits: int | None = None) -> str:
    if isinstance(cell, tuple):
        return f"[{', '.join(cell_string(value, digits) for value in cell)}]"
    if isinstance(cell, Value) and digits:
        return cell.decimal(digits)
    return str(cell).lower() if isinstance(cell, bool) else str(cell)


def json_lines(table: CountTable, digits: int | None = None) -> Iterator[str]:
    """Many lines at a time. They are written out by hand, since there may be ten million."""
    start = f'{{"n": {table.result.n}, "values": ["'
    end = ', "complete": false' * (not table.result.complete) + ', "proved": false' * (not table.is_proved)
    rounded = (([cell_string(cell, digits) for cell in cells], *rest) for cells, *rest in table.lines())
    lines: Any = rounded if digits else table.text_lines()
    between = '", "'  # a value has no character that JSON escapes
    while chunk := [
        f'{start}{between.join(texts)}"], "graphs": {graphs}{_members_key(members) if members else ""}{end}}}\n'
        for texts, graphs, members in islice(lines, _LINES_AT_ONCE)
    ]:
        yield "".join(chunk)


def _members_key(members: Sequence[str]) -> str:
    return f', "members": [{", ".join(map(quoted, members))}]'


def _heads(formulas: Sequence[str]) -> list[str]:
    return [f"({text})" if text in _OWN_COLUMNS else text for text in formulas]


def _row(n: int, heads: Sequence[str], line: Line, is_folded: bool, digits: int | None = None) -> Row:
    def shown(cell: Shown) -> object:
        return cell if isinstance(cell, Value | bool | str) else Code(cell_string(cell, digits))

    members = list(line.members)
    if is_folded and len(members) > _MOST_MEMBERS + 1:
        members[_MOST_MEMBERS:] = [f"and {len(members) - _MOST_MEMBERS:,} more"]
    cells = dict(zip(heads, map(shown, line.cells), strict=True))
    return {"n": n} | cells | {"graphs": line.graphs, "members": Code(" ".join(members))}


def _columns(heads: Sequence[str], with_members: bool, complete: bool, proved: bool) -> list[str]:
    flags = ["members"] * with_members + ["complete"] * (not complete) + ["proved"] * (not proved)
    return list(dict.fromkeys(["n", *heads, "graphs", *flags]))


def count_table(tables: Sequence[CountTable], is_folded: bool, digits: int | None = None) -> Table:
    heads = _heads(tables[0].formulas)
    rows = (
        {**_row(table.result.n, heads, line, is_folded, digits)}
        | {"complete": table.result.complete, "proved": table.is_proved}
        for table in tables
        for line in table.lines(_FIRST_LINES if is_folded and len(table) > LONGEST_TABLE else None)
    )
    complete, proved = all(one.result.complete for one in tables), all(one.is_proved for one in tables)
    return Table(rows, _columns(heads, tables[0].with_members, complete, proved))


def notebook_document(counts: Sequence[Any]) -> Iterator[Part]:
    """For the verb's results."""
    formulas = list(dict.fromkeys(formula for one in counts for formula in one.values))
    heads = _heads(formulas)
    shown = counts[:_FIRST_LINES] if len(counts) > LONGEST_TABLE else counts
    rows = []
    for one in shown:
        cells = tuple((one.values | one.missing).get(formula, "") for formula in formulas)
        row = _row(one.n, heads, Line(cells, one.graphs, one.members), is_folded=True)
        rows.append({**row, "complete": one.complete, "proved": one.proved})
    complete, proved = all(one.complete for one in counts), all(one.proved for one in counts)
    yield Table(rows, _columns(heads, any(one.members for one in counts), complete, proved))
    if len(shown) < len(counts):
        yield f"These are the first {len(shown)} of {len(counts):,} rows."


def summaries(tables: Sequence[CountTable]) -> Iterator[str]:
    for table in tables:
        if not table.graphs:
            yield from [f"n = {table.result.n}: no graph to count."] * table.result.complete
            continue
        words = f"n = {table.result.n}: {counted(table.values, 'value')} on "
        words += counted(table.graphs - table.without_value, "graph")
        if table.with_members:
            words += f"; {counted(len(table), 'value')} shared, by {counted(table.with_mates, 'graph')}"
        if table.without_value:
            words += f"; no value on {table.without_value:,} more"
        yield words + ("." if table.result.complete else ", so far.")
        if len(table) > LONGEST_TABLE:
            yield f"  Only the first {_FIRST_LINES} of its {len(table):,} lines are shown: --json and --csv list all."


def cautions(tables: Sequence[CountTable]) -> Iterator[str]:
    """What the counts do not cover."""
    results = [table.result for table in tables]
    yield from numbering_notes(results[0].numbering)
    if unfinished := spell_numbers(result.n for result in results if not result.complete):
        yield f"INCOMPLETE at n = {unfinished}: only the graphs seen so far are counted."
    if results[0].bad_lines:
        yield f"Skipped {counted(results[0].bad_lines, 'bad line')} of the input."
    if undefined := sum(result.undefined for result in results):
        yield f"Left out, since --where is undefined on them: {counted(undefined, 'graph')}."
    if first := first_example(results, "undecided"):
        yield (
            f"Undecided on {counted(sum(result.undecided for result in results), 'graph')}, such as "
            f"{first.graph6} ({first.reason}). The other counts may be too low by that much."
        )
    if unproved := spell_numbers(table.result.n for table in tables if not table.is_proved):
        yield (
            f"NOT PROVED at n = {unproved}: some values are counted as one that only agree to the limit of precision."
        )


def count_section(tables: Sequence[CountTable]) -> Section:
    """For the report. The tables are of one question on one family."""
    first = tables[0].result
    facts = {
        "Where": first.hypothesis and Code(first.hypothesis),
        "h": str(first.h) if first.h != 1 else None,
    }
    is_whole = all(table.result.is_exhaustive and table.is_proved for table in tables)
    return Section(
        f"{first.family} by {first.formula}" + ", shared values" * tables[0].with_members,
        [Facts(facts.items()), count_table(tables, True), *summaries(tables), *map(Note, cautions(tables))],
        [Badge("Complete", "good") if is_whole else Badge("Incomplete", "open")],
    )

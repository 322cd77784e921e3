"""Printing rows as a table, JSON Lines, CSV, LaTeX or bare graph6."""

import csv
import json
import sys
from collections.abc import Iterable, Mapping, Sequence

import click

from searcher.numbers.value import Value, describe

Row = Mapping[str, object]

_SPREADSHEET_OPERATORS = ("=", "+", "-", "@", "\t", "\r")


def note(message: str) -> None:
    """Say something that is not a result."""
    click.echo(message, err=True)


def print_json(row: Row) -> None:
    """Exact numbers are strings."""
    click.echo(json.dumps(row, default=str))


def _is_number(cell: object) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def _readable(cell: object) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return "yes" if cell else "no"
        case int():
            return f"{cell:,}"
        case Value():
            return describe(cell)
    return str(cell)


def table_lines(rows: Sequence[Row], columns: Sequence[str]) -> list[str]:
    cells = [list(columns), *([_readable(row[column]) for column in columns] for row in rows)]
    widths = [max(len(line[place]) for line in cells) for place in range(len(columns))]
    sides = [">" if any(_is_number(row[column]) for row in rows) else "<" for column in columns]
    return [
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(line, sides, widths, strict=True)
        ).rstrip()
        for line in cells
    ]


def _csv_cell(cell: object) -> object:
    """A spreadsheet must not run users' text. The graph `@` is harmless, and stays as it is."""
    if isinstance(cell, str) and cell.startswith(_SPREADSHEET_OPERATORS) and cell != "@":
        return "'" + cell
    return str(cell).lower() if isinstance(cell, bool) else cell


def print_rows(rows: Iterable[Row], columns: Sequence[str], style: str | None) -> None:
    """JSON has every key of a row; the other styles have `columns`. All but the table are streamed."""
    if style == "json":
        for row in rows:
            print_json(row)
    elif style == "graph6":
        for row in rows:
            click.echo(row["graph6"])
    elif style == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(map(_csv_cell, columns))
        writer.writerows([_csv_cell(row[column]) for column in columns] for row in rows)
    elif style == "latex":
        from searcher.presenting.latex_cells import latex_cell

        click.echo(f"\\begin{{tabular}}{{{'l' * len(columns)}}}")
        click.echo(" & ".join(map(latex_cell, columns)) + " \\\\ \\hline")
        for row in rows:
            click.echo(
                " & ".join(latex_cell(row[column], column == "graph6") for column in columns) + " \\\\"
            )
        click.echo("\\end{tabular}")
    elif listed := list(rows):
        click.echo("\n".join(table_lines(listed, columns)))

"""Printing a document as text, JSON Lines, CSV, LaTeX or bare graph6."""

import csv
import json
import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import click

from searcher.cli.options import DIGITS
from searcher.presenting.as_text import note_text, text_lines
from searcher.presenting.document import Document, Indented, Note, Row, Section, Table

_SPREADSHEET_OPERATORS = ("=", "+", "-", "@", "\t", "\r")


def note(message: str) -> None:
    """Say something that is not a result."""
    click.echo(message, err=True)


def print_json(row: Row) -> None:
    """Exact numbers are strings."""
    click.echo(json.dumps(row, default=str))


def _csv_cell(cell: object) -> object:
    """A spreadsheet must not run users' text. The graph `@` is harmless, and stays as it is."""
    if isinstance(cell, str) and cell.startswith(_SPREADSHEET_OPERATORS) and cell != "@":
        return "'" + cell
    return str(cell).lower() if isinstance(cell, bool) else cell


def terminal_width() -> int | None:
    """None if the output goes to a file or a pipe."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() or "COLUMNS" in os.environ else None


def print_rows(rows: Iterable[Row], columns: Sequence[str], style: str | None) -> None:
    print_document([Table(rows, columns)], style)


def print_document(document: Document, style: str | None = None) -> None:
    """JSON, CSV and graph6 have only the tables, and stream their rows. --digits rounds the tables' values."""
    if (context := click.get_current_context(silent=True)) and (digits := context.meta.get(DIGITS)):
        document = _rounded(document, digits)
    lines: Iterator[str | Note]
    if style is None:
        lines = text_lines(document, terminal_width())
    elif style == "latex":
        from searcher.presenting.as_latex import latex_lines

        lines = latex_lines(document)
    else:
        lines = _data_lines(document, style)
    for line in lines:
        if isinstance(line, Note):
            note(note_text(line))
        else:
            click.echo(line)


def _rounded(document: Document, digits: int) -> Document:
    for part in document:
        if isinstance(part, Section | Indented):
            yield replace(part, parts=_rounded(part.parts, digits))
        else:
            yield part.rounded(digits) if isinstance(part, Table) else part


def _data_lines(document: Document, style: str) -> Iterator[str | Note]:
    for part in document:
        match part:
            case Note():
                yield part
            case Section() | Indented():
                yield from _data_lines(part.parts, style)
            case Table(rows, columns) if style == "csv":
                writer = csv.writer(sys.stdout, lineterminator="\n")
                writer.writerow(map(_csv_cell, columns))
                for row in rows:
                    writer.writerow([_csv_cell(row[column]) for column in columns])
                    sys.stdout.flush()  # the next row may be long in coming
            case Table(rows):
                yield from (
                    json.dumps(row, default=str) if style == "json" else str(row["graph6"]) for row in rows
                )

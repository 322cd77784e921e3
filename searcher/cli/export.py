"""`searcher export`."""

import time
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import click

from searcher.cli import options
from searcher.errors import SearcherError

if TYPE_CHECKING:
    from searcher.verbs.export import Exported

_TABLE_ROWS = 5_000
_LONGEST_WAIT_SECONDS = 2.0


@click.command("export")
@click.option(
    "-i",
    "--invariant",
    "invariants",
    multiple=True,
    metavar="FORMULA",
    help="A column: any number or test, such as omega or 'a >= 1'. Repeat it for more.",
)
@options.where
@options.step
@options.source
@options.plugins
@options.graph_limit
@options.jobs
@options.style()
def command(style: str | None, **given: Any) -> None:
    """List exact values of formulas for every graph of a small family or a file.

    FAMILY and ORDERS are as for sweep.
    """
    from searcher.cli.progress import observing
    from searcher.cli.rows import print_rows
    from searcher.sweeping.survey import Survey
    from searcher.verbs.export import Export

    with observing(beside_output=True) as observer:
        survey = Survey(options.selection(given), given["jobs"], observer)
        export = Export(survey, **options.pick(given, "invariants", "where", "h", "plugins", "graph_limit"))
        formulas = [formula for formula in export.columns if formula not in ("graph6", "n")]
        columns = ["graph6", "n", *formulas]

        def cells(row: "Exported") -> dict[str, object]:
            values = {formula: row.missing.get(formula) or row.values[formula] for formula in formulas}
            return {"graph6": row.graph6, "n": row.n, **values}

        if style:
            print_rows(map(cells, export.rows()), columns, style)
            return
        for number, part in enumerate(_parts(export.rows_and_pauses())):
            if number:
                click.echo()
            print_rows(map(cells, part), columns, style)


def _parts(rows: Iterable["Exported | None"]) -> Iterator[list["Exported"]]:
    """A table is aligned in memory, so it comes in parts. No row waits long for its part to fill."""
    part: list[Exported] = []
    began = 0.0
    try:
        for row in rows:
            if row is not None:
                began = began if part else time.monotonic()
                part.append(row)
            if part and (len(part) == _TABLE_ROWS or time.monotonic() > began + _LONGEST_WAIT_SECONDS):
                full, part = part, []
                yield full
    except (KeyboardInterrupt, SearcherError):
        yield from [part] * bool(part)
        raise
    yield from [part] * bool(part)

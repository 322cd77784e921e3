"""`searcher export`."""

from typing import Any

import click

from searcher.cli import options

_TABLE_ROWS = 5_000  # a table is aligned in memory, so a long one comes in parts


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
    from itertools import islice

    from searcher.cli.progress import observing
    from searcher.cli.rows import print_rows
    from searcher.sweeping.survey import Survey
    from searcher.verbs.export import Export

    with observing(beside_output=True) as observer:
        survey = Survey(options.selection(given), given["jobs"], observer)
        export = Export(survey, **options.pick(given, "invariants", "where", "h", "plugins", "graph_limit"))
        formulas = [formula for formula in export.columns if formula not in ("graph6", "n")]
        columns = ["graph6", "n", *formulas]
        rows = (
            {"graph6": row.graph6, "n": row.n}
            | {formula: row.missing.get(formula) or row.values[formula] for formula in formulas}
            for row in export.rows()
        )
        if style:
            print_rows(rows, columns, style)
            return
        for number, part in enumerate(iter(lambda: list(islice(rows, _TABLE_ROWS)), [])):
            if number:
                click.echo()
            print_rows(part, columns, style)

"""`searcher plot`."""

from typing import Any

import click

from searcher.cli import options


@click.command("plot")
@click.option("-x", "--x", required=True, metavar="FORMULA", help="The horizontal axis.")
@click.option("-y", "--y", required=True, metavar="FORMULA", help="The vertical axis.")
@click.option(
    "-o", "--output", "path", default="plot.svg", show_default=True, metavar="FILE", help="SVG, PNG or PDF."
)
@options.where
@options.step
@options.source
@options.plugins
@options.jobs
@options.style()
def command(style: str | None, **given: Any) -> None:
    """Draw one formula against another, and list the corners of the convex hull.

    FAMILY and ORDERS are as for sweep. The corners are decided in exact arithmetic.
    """
    from searcher.cli.progress import observing
    from searcher.cli.rows import note, print_rows
    from searcher.sweeping.survey import Survey
    from searcher.verbs.plot import plot_survey

    with observing() as observer:
        survey = Survey(options.selection(given), given["jobs"], observer)
        corners = plot_survey(survey, **options.pick(given, "x", "y", "path", "where", "h", "plugins"))
    rows = ({"corner": number, **vars(corner)} for number, corner in enumerate(corners, 1))
    print_rows(rows, ["corner", "x", "y", "graphs", "n", "graph6", "name"], style)
    note(f"wrote {given['path']}")

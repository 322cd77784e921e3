"""`searcher plot`."""

from typing import Any

import click

from searcher.cli import options


@click.command("plot")
@click.option("-x", "--x", metavar="FORMULA", help="The horizontal axis.")
@click.option("-y", "--y", metavar="FORMULA", help="The vertical axis. With no -x, its extremes against n.")
@click.option("--min", "least", metavar="FORMULA", help="Draw the least value of this against n.")
@click.option("--max", "greatest", metavar="FORMULA", help="Draw the greatest value of this against n.")
@click.option(
    "--bound", "bounds", multiple=True, metavar="FORMULA", help="Draw this too, on the vertical axis."
)
@click.option("--log-x", is_flag=True, help="Make the horizontal axis logarithmic.")
@click.option("--log-y", is_flag=True, help="Make the vertical axis logarithmic.")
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

    FAMILY and ORDERS are as for sweep. The corners are decided in exact arithmetic. With no -x, it draws and
    lists the extremes of each order.
    """
    from searcher.cli.progress import observing
    from searcher.cli.rows import note, print_rows
    from searcher.sweeping.survey import Survey
    from searcher.verbs.plot import Axes, plot_survey

    up = {"both": given["y"], "min": given["least"], "max": given["greatest"]}
    if len(chosen := [ends for ends, formula in up.items() if formula is not None]) != 1:
        raise click.UsageError("give one formula to plot, with -y, --min or --max")
    x, extremes = "n" if given["x"] is None else given["x"], chosen[0]
    is_hull = given["x"] is not None and extremes == "both"
    axes = Axes(
        x, up[extremes], None if is_hull else extremes, **options.pick(given, "bounds", "log_x", "log_y")
    )
    with observing() as observer:
        survey = Survey(options.selection(given), given["jobs"], observer)
        corners = plot_survey(survey, axes, **options.pick(given, "path", "where", "h", "plugins"))
    rows = ({"corner": number, **vars(corner)} for number, corner in enumerate(corners, 1))
    print_rows(rows, ["corner", "x", "y", "graphs", "n", "graph6", "name"], style)
    note(f"wrote {given['path']}")

"""`searcher runs`."""

from typing import TYPE_CHECKING

import click

from searcher.cli import options

if TYPE_CHECKING:
    from searcher.results import Run


@click.command("runs")
@click.argument("number", type=int, required=False)
@options.db
@options.style(graph6=False, digits=False)
def command(number: int | None, db: str | None, style: str | None) -> None:
    """Show the runs in the store and their coverage, also while they write.

    With a run's NUMBER, show each of its conjectures and orders.
    """
    from searcher.cli.rows import note, print_rows
    from searcher.errors import InputError
    from searcher.presenting.sweeps import COLUMNS, result_row
    from searcher.verbs.runs import runs

    found = runs(db=db)
    if number is not None:
        chosen = next((run for run in found if run.id == number), None)
        if chosen is None:
            raise InputError(f"there is no run {number}: `searcher runs` lists them")
        print_rows(
            map(result_row, chosen.results),
            ["conjecture", "family", *COLUMNS, "shards_done", "shards"],
            style,
        )
        return
    rows = [
        vars(run) | _coverage(run) | {"results": [result_row(result) for result in run.results]}
        for run in found
    ]
    print_rows(rows, ["id", "updated", "outcome", "coverage", "graphs", "violated", "command"], style)
    if not found:
        note("No run is stored yet.")


def _coverage(run: "Run") -> dict[str, object]:
    """Each order counts as far as its least advanced conjecture has got."""
    slowest = {
        result.n: result for result in sorted(run.results, key=lambda r: (r.complete, r.graphs), reverse=True)
    }.values()
    graphs, done = sum(result.graphs for result in slowest), sum(result.shards_done for result in slowest)
    complete = all(result.complete for result in slowest)
    if complete:
        coverage = "complete" if slowest else ""
    elif all(result.shards for result in slowest):
        coverage = f"incomplete: {done:,} of {sum(result.shards or 0 for result in slowest):,} shards"
        if all(result.expected is not None for result in slowest):
            coverage += f", {graphs * 1000 // max(1, sum(result.expected or 0 for result in slowest)) / 10}%"
    else:
        coverage = "incomplete: the input was not read to its end"
    totals = {"graphs": graphs, "violated": sum(result.violated for result in run.results)}
    return {"coverage": coverage, "complete": complete and bool(slowest)} | (
        totals if slowest else dict.fromkeys(totals)
    )

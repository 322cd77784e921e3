"""`searcher count`."""

import sys
from typing import TYPE_CHECKING, Any

import click

from searcher.cli import options

if TYPE_CHECKING:
    from searcher.sweeping.census.table import CountTable


@click.command("count")
@click.option(
    "--by",
    multiple=True,
    metavar="FORMULA",
    help="A number, a test, a spectrum such as adj, or a ranked(…) list. It may be repeated.",
)
@click.option(
    "--mates", is_flag=True, help="List only the values that several graphs share, with the graphs."
)
@options.where
@options.step
@options.source
@options.plugins
@options.overnight
@options.jobs
@options.db
@options.style()
def command(style: str | None, **given: Any) -> None:
    """Count the graphs that have each value, exactly.

    FAMILY and ORDERS are as for sweep.
    """
    from searcher.cli import running
    from searcher.errors import InputError
    from searcher.sweeping.request import build_request
    from searcher.verbs.count import pose_count, tables_of

    if style == "graph6" and not given["mates"]:
        raise InputError("--graph6 lists the graphs that share a value, so it needs --mates")
    selection = options.selection(given)
    posed, quota = pose_count(selection, **options.pick(given, "by", "where", "mates", "h", "plugins"))
    request = build_request(selection, posed, quota, **options.pick(given, *options.RUN_KEYS))
    if given["estimate"]:
        running.print_estimates(request, style == "json")
        return
    outcome = running.run(request, given["db"])
    if outcome.sweeps and not outcome.error:  # adding up can take long, and Ctrl-C should not wait for that
        _print(tables_of(outcome, given["db"]), style)
    running.finish(outcome)


def _print(tables: list["CountTable"], style: str | None) -> None:
    from searcher.cli.rows import print_document
    from searcher.presenting import counts
    from searcher.presenting.document import Note

    digits = click.get_current_context().meta.get(options.DIGITS)
    if style == "json":
        sys.stdout.writelines(line for table in tables for line in counts.json_lines(table, digits))
    elif style == "graph6":
        sys.stdout.writelines(
            f"{one}\n" for table in tables for *_, group in table.text_lines() for one in group
        )
    elif style or any(tables):
        print_document([counts.count_table(tables, style is None, digits)], style)
    if style is None:
        print_document(counts.summaries(tables))
    sys.stdout.flush()
    print_document([Note(line, aside=True) for line in counts.cautions(tables)], style)

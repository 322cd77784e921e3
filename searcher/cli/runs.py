"""`searcher runs`."""

import contextlib
import os
import sys

import click

from searcher.cli import options


@click.command("runs")
@click.argument("number", type=int, required=False)
@click.option("--resume", type=int, metavar="ID", help="Take up this run where it stopped, from any folder.")
@click.option("--time-limit", metavar="TIME", help="With --resume: in place of the run's own limit.")
@click.option("--jobs", "-j", type=int, metavar="N", help="With --resume: in place of the run's own number.")
@options.db
@options.style(graph6=False, digits=False)
def command(
    number: int | None,
    resume: int | None,
    time_limit: str | None,
    jobs: int | None,
    db: str | None,
    style: str | None,
) -> None:
    """Show the runs in the store: whether they are alive, their coverage and the time left.

    With a run's NUMBER, show each of its conjectures and orders.
    """
    from pathlib import Path

    from searcher.cli.rows import print_document, print_rows, terminal_width
    from searcher.errors import InputError
    from searcher.presenting import runs as tables
    from searcher.presenting import sweeps
    from searcher.presenting.document import Table
    from searcher.store.database import store_path
    from searcher.verbs.runs import runs

    if resume is not None:
        if number is not None:
            raise InputError("give the run once, after --resume")
        _resume(resume, db, time_limit, jobs, style)
        return
    found, store = runs(db=db, time_limit=time_limit, jobs=jobs), Path(os.path.abspath(store_path(db)))
    if number is not None:
        chosen = next((run for run in found if run.id == number), None)
        if chosen is None:
            raise InputError(f"there is no run {number} in {store}: `searcher runs` lists them")
        columns = ["conjecture", "family", *sweeps.COLUMNS, "shards_done", "shards"]
        rows = map(sweeps.result_row if style else sweeps.shown_row, chosen.results)
        print_document([Table(rows, columns, elastic=columns[:2])], style)
    elif style:
        print_rows((tables.run_row(run, store) for run in found), tables.COLUMNS, style)
    else:
        print_document(tables.runs_document(found, store, terminal_width()))


def _resume(run: int, db: str | None, time_limit: str | None, jobs: int | None, style: str | None) -> None:
    """Go on as if the run's command had been typed in its folder."""
    from searcher.cli.rows import note
    from searcher.shell import command_line
    from searcher.verbs.resuming import launch_of

    launch, root = launch_of(run, db, time_limit, jobs), click.get_current_context().find_root()
    name, *words = launch.words
    words = [f"--{style}"] * bool(style) + words
    note(
        f"Resuming run {run} in {os.path.abspath(launch.folder)}: {command_line(['searcher', name, *words])}"
    )
    assert isinstance(root.command, click.Group)
    verb = root.command.get_command(root, name)
    assert verb
    typed, sys.argv = sys.argv, [sys.argv[0], name, *words]
    try:
        with contextlib.chdir(launch.folder), verb.make_context(name, words, root) as context:
            verb.invoke(context)
    finally:
        sys.argv = typed

"""`searcher guess`."""

import sys
from dataclasses import replace
from typing import Any

import click

from searcher.cli import options


@click.command("guess")
@click.option(
    "--min", "least", metavar="FORMULA", help="Guess the least value of this, and where it is taken."
)
@click.option("--max", "greatest", metavar="FORMULA", help="Guess the greatest value of this.")
@click.option("--by", metavar="FORMULA", help="A parameter, such as diameter, that the guess may depend on.")
@options.where
@options.step
@options.source
@click.option(
    "--seconds", type=float, default=10, metavar="S", help="Hunt so long; 0 for no hunt.  [default: 10]"
)
@click.option(
    "--up-to", type=int, metavar="N", help="Hunt to this order.  [default: 60, or twice the largest]"
)
@click.option("--seed", type=int, default=0, metavar="K", help="Chooses the hunt's moves.  [default: 0]")
@click.option("--time-limit", metavar="TIME", help="Stop after this long, and print what has been found.")
@options.graph_limit
@options.plugins
@options.jobs
@options.db
@options.as_json
@options.fail_on_counterexample
def command(as_json: bool, **given: Any) -> None:
    """Turn the extremal graphs of some orders into a conjecture, and try to refute it.

    It finds the pattern of the winners and a closed form of their values, then hunts that claim at larger
    orders. FAMILY and ORDERS are as for sweep.
    """
    from searcher.cli import running
    from searcher.cli.rows import note, print_document, print_json
    from searcher.presenting.caveats import coverage_notes
    from searcher.presenting.guesses import guess_document, winners_table
    from searcher.presenting.words import typed_command
    from searcher.verbs.guess import Inquiry

    keys = ("least", "greatest", "where", "h", "seconds", "up_to", "seed", "plugins", "jobs", "db")
    inquiry = Inquiry(
        options.selection(given), **options.pick(given, *keys, "time_limit", "graph_limit", "by")
    )
    outcome = running.run(inquiry.request(), given["db"])
    for _, results in outcome.by_question():
        for line in coverage_notes(results):
            note(line)
    drafts = inquiry.drafts(outcome.sweeps, typed_command())
    result, is_guessed = next(drafts), False
    if not as_json:
        print_document(winners_table(result))  # at once, since the rest may be slow
    running.finish(outcome)
    try:
        for draft in drafts:
            result, is_guessed = draft, True
    finally:
        if is_guessed and as_json:
            print_json(result.record())
        elif is_guessed:
            print_document(guess_document(replace(result, extremes=()), given["plugins"]))
    if inquiry.is_cut_short(result):
        note("The time limit was reached: this guess is unfinished. Its sweep is stored.")
        sys.exit(1)
    if result.status == "refuted" and given["fail_on_counterexample"]:
        sys.exit(3)

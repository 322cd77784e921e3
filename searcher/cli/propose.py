"""`searcher propose`."""

from typing import Any

import click

from searcher.cli import options


@click.command("propose")
@click.argument("family")
@click.option("--upper", metavar="FORMULA", help="The number to bound from above.")
@click.option("--lower", metavar="FORMULA", help="The number to bound from below.")
@click.option(
    "--using", multiple=True, metavar="FORMULA", help="A number that bounds may use.  [default: chosen]"
)
@click.option("--known", multiple=True, metavar="CLAIM", help="Leave out what this implies.")
@options.where
@click.option("--top", type=int, default=10, metavar="K", help="The most bounds to list.  [default: 10]")
@click.option("--seconds", type=float, default=30, metavar="S", help="The time for the run.  [default: 30]")
@options.step
@options.bounds
@options.plugins
@options.db
@options.style(graph6=False, digits=False)
def command(style: str | None, top: int, seconds: float, db: str | None, **given: Any) -> None:
    """Propose sharp bounds on a number, and list those that survive a sweep and a hunt.

    FAMILY is connected, trees or another family, without orders. On trees, a bound is proved where that is possible.
    """
    from searcher.cli.rows import print_document
    from searcher.presenting.proposals import proposals_document
    from searcher.presenting.words import typed_command
    from searcher.verbs.propose import Proposing, subject_of

    bounds = {key: given.pop(key) for key in ("min_degree", "max_degree", "edges")}
    run = Proposing(subject_of(**given, bounds=bounds), top, seconds)
    try:
        run.go(typed_command(), db)
    except KeyboardInterrupt:
        if run.found.bounds:
            print_document(proposals_document(run.found), style)
        raise
    print_document(proposals_document(run.found), style)

"""What `sweep` and `extremal` share: running a request, estimates, and how a run ends."""

import sys
from dataclasses import asdict, replace

import click

from searcher.cli.progress import observing
from searcher.cli.rows import note, print_rows
from searcher.presenting.words import typed_command
from searcher.sweeping import engine
from searcher.sweeping.engine import Outcome
from searcher.sweeping.planning import spell_duration
from searcher.sweeping.request import Request


def run(request: Request, db: str | None) -> Outcome:
    with observing() as observer:
        outcome = engine.execute(replace(request, observer=observer), db, typed_command(), sys.argv[1:])
    if request.part and outcome.ending == engine.FINISHED:
        note("Part {}/{} is done. `searcher merge` joins it to the others.".format(*request.part))
    return outcome


def print_estimates(request: Request, as_json: bool) -> None:
    from searcher.sweeping.estimating import estimate

    with observing() as observer:
        estimates = estimate(replace(request, observer=observer))
    if as_json:
        print_rows(
            (asdict(one) | {"seconds": one.core_seconds / request.jobs} for one in estimates), [], "json"
        )
        return
    rows = [
        {
            "n": one.n,
            "graphs": f"{'' if one.graphs_known else 'at least ' if one.at_least else 'about '}{one.graphs:,}",
            "sampled": one.sampled,
            "on one core": ("at least " if one.at_least else "") + spell_duration(one.core_seconds),
        }
        | ({"listing only": one.listed or ""} if any(other.listed for other in estimates) else {})
        for one in estimates
    ]
    print_rows(rows, list(rows[0]), None)
    bound = "at least" if any(one.at_least for one in estimates) else "about"
    total = spell_duration(sum(one.core_seconds for one in estimates) / request.jobs)
    click.echo(
        f"Estimate for the whole sweep: {bound} {total} with --jobs {request.jobs}. Nothing was stored."
    )


def finish(outcome: Outcome) -> None:
    """Leave with the error, or with status 1, unless the run did all that it was asked to."""
    if outcome.ending in (engine.TIME_LIMIT, engine.INTERRUPTED):
        reason = "The time limit was reached" if outcome.ending == engine.TIME_LIMIT else "Interrupted"
        advice = (
            "Finished shards are stored, and the same command resumes."
            if outcome.can_resume
            else "A sweep of a pipe cannot be resumed; one of a file can."
        )
        note(f"{reason}: the sweep is incomplete. {advice}")
        sys.exit(1)
    if outcome.error:
        raise outcome.error

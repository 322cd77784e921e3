"""`searcher sweep`."""

import sys
from typing import TYPE_CHECKING, Any

import click

from searcher.cli import options

if TYPE_CHECKING:
    from searcher.sweeping.engine import Outcome


@click.command("sweep")
@options.claims
@options.where
@options.equality
@options.step
@click.option("--status", metavar="STATUS", help="Only entries that are a theorem, refuted, or open.")
@options.source
@options.plugins
@click.option(
    "--keep", default=100, show_default=True, metavar="N", help="Graphs stored of each kind, for each order."
)
@click.option("--stop-at-first", is_flag=True, help="Stop at the first order that has a counterexample.")
@options.overnight
@options.jobs
@options.db
@options.as_json
@options.fail_on_counterexample
def command(as_json: bool, **given: Any) -> None:
    """Prove or refute claims on every graph of a family.

    FAMILY is trees, connected, graphs, bipartite, a class such as chordal or triangle-free, a named family
    such as antiregular, or any INPUT of check: a file, a folder, - for standard input, or one graph. ORDERS
    is 9 or 2..9. With no -c and no --claim, every catalogue entry that fits runs.
    """
    from searcher.cli import running
    from searcher.sweeping.request import build_request
    from searcher.verbs.sweep import pose_claims

    selection = options.selection(given)
    posed, quota = pose_claims(
        selection,
        **options.pick(given, "conjectures", "claims", "where", "h", "status", "plugins", "keep", "equality"),
    )
    request = build_request(
        selection, posed, quota, **options.pick(given, *options.RUN_KEYS, "stop_at_first")
    )
    if given["estimate"]:
        running.print_estimates(request, as_json)
        return
    outcome = running.run(request, given["db"])
    _print_outcome(outcome, as_json, given["plugins"])
    running.finish(outcome)
    if given["fail_on_counterexample"] and any(stored.result.violated for stored in outcome.sweeps):
        sys.exit(3)


def _print_outcome(outcome: "Outcome", as_json: bool, plugins: tuple[str, ...]) -> None:
    from searcher.cli.rows import note, print_document, print_json
    from searcher.presenting.as_text import note_text
    from searcher.presenting.caveats import capped_kinds
    from searcher.presenting.checks import Asked
    from searcher.presenting.sweeps import result_row, sweep_document, warnings
    from searcher.sweeping.engine import FINISHED

    for index, (posed, results) in enumerate(outcome.by_question()):
        asked = Asked.of(posed, plugins)
        if not as_json:
            print_document([*[""] * (index > 0), sweep_document(results, asked, outcome.ending == FINISHED)])
            continue
        for result in results:
            smallest = next((example.graph6 for example in result.counterexamples), None)
            print_json(
                result_row(result) | {"smallest_counterexample": smallest, "capped": [*capped_kinds(result)]}
            )
        for warning in warnings(results, asked):
            note(f"{posed.name}: {note_text(warning)}")

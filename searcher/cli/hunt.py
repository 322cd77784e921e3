"""`searcher hunt`."""

import sys
from typing import Any

import click

from searcher.cli import options


@click.command("hunt")
@options.claims
@click.option(
    "--min", "least", metavar="FORMULA", help="Search each order for the graph on which this is least."
)
@click.option(
    "--max", "greatest", metavar="FORMULA", help="Search each order for the graph on which this is greatest."
)
@click.option(
    "--family",
    metavar="FAMILY",
    help="Where to look.  [default: trees for an entry on trees, else connected]",
)
@click.option(
    "--orders",
    metavar="ORDERS",
    help="Such as 40..60.  [default: 2..400, 2..256 for trees, 2..40 with --min or --max]",
)
@options.where
@options.step
@options.bounds
@options.generator
@click.option(
    "--seconds", type=float, metavar="S", help="The time for each claim.  [default: 60, unless --evaluations]"
)
@click.option(
    "--evaluations", type=int, metavar="N", help="Stop after this many. Such a hunt can be repeated."
)
@click.option(
    "--start", "starts", multiple=True, metavar="GRAPH", help="A graph, or a file of them, to start from."
)
@click.option("--seed", type=int, default=0, metavar="K", help="Chooses the random moves.  [default: 0]")
@click.option("--no-small-orders", is_flag=True, help="Switch off the exhaustive pass over small orders.")
@click.option("--no-shrink", is_flag=True, help="Stop at the first find, without making it smaller.")
@click.option(
    "--graph-limit",
    metavar="TIME",
    help="Drop a graph that takes longer than this.  [default: 1s, 5s with a Python function]",
)
@options.jobs
@options.plugins
@options.db
@options.draw
@options.certificates
@options.as_json
@options.fail_on_counterexample
def command(h: str, as_json: bool, certificates: str | None, plugins: tuple[str, ...], **given: Any) -> None:
    """Search for a counterexample, or the best graphs, past the orders that a sweep can exhaust.

    A find is certified exactly, shrunk and stored. A hunt that finds nothing proves nothing.
    """
    from searcher.cli.certifying import write_certificate
    from searcher.cli.drawing import write_gallery
    from searcher.cli.rows import note, print_document, print_json, print_rows
    from searcher.errors import InputError
    from searcher.evaluation.step import parse_step
    from searcher.graphs import graph6
    from searcher.hunting.budget import Budget
    from searcher.presenting.checks import Asked, alarms
    from searcher.presenting.exhibits import hunted_exhibit, optimum_exhibit, title_of
    from searcher.presenting.hunts import (
        dropped_graphs,
        hunt_document,
        nothing_found,
        optima_document,
        orders_missed,
    )
    from searcher.presenting.words import typed_command
    from searcher.results import Optimised
    from searcher.sweeping.planning import parse_limit
    from searcher.verbs.hunt import hunt_each, pose, problem_of

    step, refuted = parse_step(h), False
    asked = options.pick(given, "conjectures", "claims", "least", "greatest", "where")
    posed = pose(**asked, h=step, plugins=plugins, family=given["family"])
    if posed[0].question.goal != "claim" and (certificates is not None or given["fail_on_counterexample"]):
        raise InputError("--certificates and --fail-on-counterexample are for claims, not for --min or --max")
    budget = Budget.checked(
        **options.pick(given, "seconds", "evaluations"), graph_seconds=parse_limit(given["graph_limit"])
    )
    bounds = options.pick(given, "min_degree", "max_degree", "edges", "generator")
    problems = [
        problem_of(
            claim,
            given["family"],
            given["orders"],
            not given["no_small_orders"],
            not given["no_shrink"],
            **bounds,
        )
        for claim in posed
    ]
    limits = options.pick(given, "starts", "seed", "jobs", "db")
    exhibits = []
    for result, claim in zip(
        hunt_each(posed, problems, budget=budget, note=note, command=typed_command(), **limits),
        posed,
        strict=True,
    ):
        if isinstance(result, Optimised):
            family, orders = problems[0].family.name, problems[0].orders
            if as_json:
                print_rows(map(vars, result.optima), [], "json")
                print_document([*orders_missed(result, orders), *dropped_graphs(result.dropped)])
            else:
                print_document([optima_document(result, Asked.of(claim), family, orders, given["seed"])])
            exhibits += [
                optimum_exhibit(best.graph6, best.value, best.proved, step) for best in result.optima
            ]
            continue
        if result.check:
            exhibits.append(hunted_exhibit(result.check, step, with_question=len(posed) > 1))
        if as_json:
            record = {key: value for key, value in vars(result).items() if key != "check"}
            print_json(record | {"slack": result.check.slack if result.check else None})
            if not result.found:
                note(f"{result.conjecture}: {nothing_found(result)}")
            elif result.check:
                print_document(alarms(result.check))
            print_document(dropped_graphs(result.dropped))
        else:
            print_document([hunt_document(result, Asked.of(claim, plugins))])
        if result.found and result.graph6:
            refuted = True
            if certificates is not None:
                write_certificate(
                    certificates,
                    graph6.decode(result.graph6),
                    claim,
                    step,
                    plugins,
                    result.check.at if result.check else None,
                )
    if given["draw"]:
        title = title_of(posed[0], problems[0].family.name) if len(posed) == 1 else f"{len(posed)} hunts"
        write_gallery(given["draw"], title, exhibits)
    if refuted and given["fail_on_counterexample"]:
        sys.exit(3)

"""`searcher hunt`."""

import sys
from typing import TYPE_CHECKING, Any

import click

from searcher.cli import options

if TYPE_CHECKING:
    from collections.abc import Sequence

    from searcher.hunting.problem import Problem
    from searcher.registry.registry import Posed
    from searcher.verbs.hunt import HuntResult, Optimised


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
    from searcher.cli.rows import note, print_json
    from searcher.errors import InputError
    from searcher.evaluation.step import parse_step
    from searcher.graphs import graph6
    from searcher.hunting.budget import Budget
    from searcher.presenting.exhibits import hunted_exhibit, optimum_exhibit, title_of
    from searcher.presenting.words import typed_command
    from searcher.verbs.hunt import Optimised, hunt_each, pose, problem_of

    step, refuted = parse_step(h), False
    asked = options.pick(given, "conjectures", "claims", "least", "greatest", "where")
    posed = pose(**asked, h=step, plugins=plugins)
    if posed[0].question.goal != "claim" and (certificates is not None or given["fail_on_counterexample"]):
        raise InputError("--certificates and --fail-on-counterexample are for claims, not for --min or --max")
    budget = Budget.checked(**options.pick(given, "seconds", "evaluations"))
    bounds = options.pick(given, "min_degree", "max_degree", "edges", "generator")
    problems = [
        problem_of(claim, given["family"], given["orders"], not given["no_small_orders"], **bounds)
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
            _print_optima(result, claim, problems[0], given["seed"], as_json)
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
                note(f"{result.conjecture}: {_nothing_found(result)}")
        else:
            click.echo("\n".join(_describe(result, claim, plugins)))
        if result.found and result.graph6:
            refuted = True
            if claim.status == "theorem":
                note(f"*** THEOREM VIOLATED: {result.conjecture} is listed as proved. ***")
            if certificates is not None:
                write_certificate(certificates, graph6.decode(result.graph6), claim, step, plugins)
    if given["draw"]:
        title = title_of(posed[0], problems[0].family.name) if len(posed) == 1 else f"{len(posed)} hunts"
        write_gallery(given["draw"], title, exhibits)
    if refuted and given["fail_on_counterexample"]:
        sys.exit(3)


def _print_optima(result: "Optimised", posed: "Posed", problem: "Problem", seed: int, as_json: bool) -> None:
    from searcher.cli.rows import note, print_rows
    from searcher.presenting.words import counted, heading, spell_numbers

    if as_json:
        print_rows(map(vars, result.optima), [], "json")
    else:
        click.echo("\n".join(heading(posed)))
        click.echo(f"  in     {problem.family.name}, orders {spell_numbers(problem.orders)}")
        click.echo(
            f"  after  {result.seconds:.1f} s, {counted(result.evaluations, 'evaluation')}, seed {seed}"
        )
        rows = [
            vars(best) | {"standing": "proved" if best.proved else "best found"} for best in result.optima
        ]
        print_rows(rows, ["n", "value", "standing", "name", "graph6"], None)
    missing = set(problem.orders) - {best.n for best in result.optima}
    if empty := missing.intersection(result.exhausted):
        note(f"No graph qualifies at n = {spell_numbers(empty)}.")
    if missing := missing - empty:
        note(f"No graph that qualifies was found at n = {spell_numbers(missing)}. This proves nothing.")


def _smaller_ones(result: "HuntResult") -> str:
    if result.smallest:
        checked = f": every graph of order {result.ruled_out} was checked" if result.ruled_out else ""
        return f"There is no smaller one among the orders hunted{checked}."
    known = f", except at order {result.ruled_out}, where every graph was checked" if result.ruled_out else ""
    return f"A smaller one has not been ruled out{known}."


def _nothing_found(result: "HuntResult") -> str:
    if result.ruled_out == result.orders:
        met = "" if result.check else " None met the hypothesis and gave the claim a value."
        return f"There is no counterexample: every graph of these orders was checked.{met}"
    if result.check:
        return "No counterexample was found. This proves nothing."
    return (
        "No graph that was tried met the hypothesis, lay in the family and gave the claim a value. "
        "This proves nothing."
    )


def _describe(result: "HuntResult", claim: "Posed", plugins: "Sequence[str]") -> list[str]:
    from searcher.graphs import graph6
    from searcher.presenting.words import (
        check_command,
        counted,
        describe_graph,
        explain,
        heading,
        spell_terms,
    )
    from searcher.verbs.legend import legend

    effort = f"{result.seconds:.1f} s, {counted(result.evaluations, 'evaluation')}, seed {result.seed}"
    lines = [*heading(claim), f"  in     {result.family}, orders {result.orders}", f"  after  {effort}"]
    lines.append(
        f"  Counterexample, certified exactly (strategy: {result.strategy}):"
        if result.found
        else f"  {_nothing_found(result)}"
    )
    if check := result.check:
        lines += [] if result.found else [f"  The closest graph{', a tie' * check.equal}:"]
        details = [check.graph6, describe_graph(check.graph6), *explain(check)]
        details += spell_terms(legend(claim, graph6.decode(check.graph6), check.at)) if result.found else []
        details.append(check_command(claim, check.graph6, claim.question.h, plugins))
        lines += [f"    {line}" for line in details]
    return lines + [f"  {_smaller_ones(result)}"] * result.found

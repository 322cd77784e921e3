"""What `sweep` prints."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from itertools import islice

import click

from searcher.cli.rows import note, print_json, table_lines
from searcher.graphs import graph6
from searcher.numbers.value import describe
from searcher.presenting.caveats import cap_notes, capped_kinds, coverage_notes, first_example
from searcher.presenting.findings import total
from searcher.presenting.words import check_command, counted, describe_graph, explain, heading, spell_terms
from searcher.registry.registry import Posed
from searcher.results import SweepResult
from searcher.sweeping.engine import FINISHED, Outcome
from searcher.verbs.legend import legend

COLUMNS = ("n", "graphs", "skipped", "held", "equal", "violated", "undefined", "undecided", "complete")


def result_row(result: SweepResult) -> dict[str, object]:
    return {field.name: getattr(result, field.name) for field in fields(result) if field.name != "examples"}


def print_outcome(outcome: Outcome, as_json: bool, plugins: Sequence[str]) -> None:
    for index, (posed, results) in enumerate(outcome.by_question()):
        if as_json:
            for result in results:
                smallest = next((example.graph6 for example in result.counterexamples), None)
                print_json(
                    result_row(result)
                    | {"smallest_counterexample": smallest, "capped": list(capped_kinds(result))}
                )
            for warning in _warnings(posed, results):
                note(f"{posed.name}: {warning}")
        else:
            click.echo("\n" * (index > 0) + "\n".join(_report(posed, results, outcome, plugins)))


def _report(
    posed: Posed, results: list[SweepResult], outcome: Outcome, plugins: Sequence[str]
) -> Iterator[str]:
    yield from heading(posed)
    yield f"  on     {results[0].family}"
    yield ""
    yield from ("  " + line for line in table_lines([result_row(result) for result in results], COLUMNS))
    yield ""
    judged = total(results, "held") + total(results, "violated")
    if smallest := first_example(results, "counterexample"):
        is_least = all(
            result.complete and not result.undecided for result in results if result.n <= smallest.n
        )
        yield f"Refuted. The smallest counterexample{'' if is_least else ' so far'} is {smallest.graph6}"
        yield f"  {describe_graph(smallest.graph6)}"
        terms = legend(posed, graph6.decode(smallest.graph6), smallest.at)
        yield from (f"  {line}" for line in (*explain(smallest), *spell_terms(terms)))
        yield f"  {check_command(posed, smallest.graph6, smallest.h, plugins)}"
    elif (
        judged
        and not total(results, "violated") + total(results, "undecided")
        and _all_complete(results)
        and outcome.ending == FINISHED
    ):
        equal = total(results, "equal")
        yield f"No counterexample: the claim holds on {counted(judged, 'graph')}, on {equal:,} with equality."
        yield from islice(filter(None, map(_least_slack, reversed(results))), 1)
    yield from _warnings(posed, results)
    stages = [
        sum(result.settled_by[stage] for result in results) for stage in ("floats", "integers", "exact")
    ]
    yield "Settled by float bounds: {:,}; by machine integers: {:,}; on the exact path: {:,}.".format(*stages)


def _least_slack(result: SweepResult) -> str | None:
    tightest = first_example([result], "tightest")
    if tightest is None or tightest.value is None:
        return None
    found = f"at n = {result.n} is {describe(tightest.value)}, on {tightest.graph6}"
    if result.tightest_doubt:
        return f"The least positive slack found {found}. It is not proved least: {result.tightest_doubt}."
    return f"The least positive slack {found}"


def _all_complete(results: list[SweepResult]) -> bool:
    return all(result.complete for result in results)


def _warnings(posed: Posed, results: list[SweepResult]) -> Iterator[str]:
    if posed.status == "theorem" and total(results, "violated"):
        yield "*** THEOREM VIOLATED: this entry is listed as proved. Its statement, its proof or searcher is wrong. ***"
    if mismatches := total(results, "equality_mismatches"):
        first = first_example(results, "mismatch")
        way = (
            ""
            if first is None
            else f": {first.graph6} "
            + ("ties, and should not" if first.value == 0 else "should tie, and does not")
        )
        yield f"*** EQUALITY CASE WRONG ({posed.equality}) on {counted(mismatches, 'graph')}{way}. ***"
    yield from coverage_notes(results)
    yield from cap_notes(results)

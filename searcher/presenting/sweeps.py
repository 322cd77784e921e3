"""The sweeps of one claim."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from itertools import groupby, islice

from searcher.numbers.value import describe
from searcher.presenting.caveats import cap_notes, coverage_notes, first_example
from searcher.presenting.checks import Asked, equality_verdict, witness
from searcher.presenting.document import Drawings, Indented, Note, OnPage, Part, Section, Table
from searcher.presenting.exhibits import example_exhibit
from searcher.presenting.findings import conclusions, examples_of, total
from searcher.presenting.slack_chart import marks_of, slack_chart
from searcher.presenting.words import counted
from searcher.results import Example, SweepResult
from searcher.store.reading import is_miscounted

COLUMNS = ("n", "graphs", "skipped", "held", "equal", "violated", "undefined", "undecided", "complete")
THEOREM_VIOLATED = (
    "THEOREM VIOLATED: this entry is listed as proved. Its statement, its proof or searcher is wrong."
)
ONE_NUMBERING = "in one numbering"
_DRAWN = 5
_LARGEST_COLOURED = 120


def result_row(result: SweepResult) -> dict[str, object]:
    return {field.name: getattr(result, field.name) for field in fields(result) if field.name != "examples"}


def shown_row(result: SweepResult) -> dict[str, object]:
    return result_row(result) | ({"complete": ONE_NUMBERING} if result.complete and result.numbering else {})


def sweep_document(results: list[SweepResult], asked: Asked, is_finished: bool = True) -> Section:
    """`results` are of one family. A run that is not finished may lack whole orders."""
    parts = [asked.terms(("on", results[0].family)), "", *summary(results, asked, is_finished)]
    return Section(asked.title, [*parts, OnPage(galleries(results))])


def summary(results: list[SweepResult], asked: Asked, is_finished: bool = True) -> Iterator[Part]:
    yield Indented([Table(list(map(shown_row, results)), COLUMNS)])
    yield ""
    judged = total(results, "held") + total(results, "violated")
    is_decided = is_finished and all(result.is_exhaustive for result in results)
    if judged and is_decided and not total(results, "violated"):
        equal = total(results, "equal")
        yield f"No counterexample: the claim holds on {counted(judged, 'graph')}, on {equal:,} with equality."
        yield from islice(filter(None, map(_least_slack, reversed(results))), 1)
    elif judged and results[0].numbering and not total(results, "violated"):
        yield f"No counterexample was found among {counted(judged, 'graph')}, each in one numbering."
    else:
        yield OnPage([" ".join(conclusions(results))])
    if smallest := first_example(results, "counterexample"):
        is_least = all(result.is_exhaustive for result in results if result.n <= smallest.n)
        yield f"Refuted. The smallest counterexample{'' if is_least else ' so far'} is {smallest.graph6}"
        yield Indented(witness(smallest, asked))
    if asked.equality and not total(results, "equality_mismatches"):
        right = equality_verdict(
            asked.equality, total(results, "held"), total(results, "equal"), 0, is_decided
        )
        yield right if asked.posed and asked.posed.is_equality_guessed else OnPage([right])
    yield from warnings(results, asked)
    stages = [
        sum(result.settled_by[stage] for result in results) for stage in ("floats", "integers", "exact")
    ]
    settled = "Settled by float bounds: {:,}; by machine integers: {:,}; on the exact path: {:,}."
    yield Note(settled.format(*stages), "idle")
    yield OnPage(_by_order(results))


def _by_order(results: list[SweepResult]) -> Iterator[Part]:
    least = {
        mark.n: mark
        for result in results
        for mark in marks_of(result)
        if mark.side < 0 or not result.violated
    }
    slacks = [f"{'≤ ' * (not mark.is_final)}{mark.slack.decimal(4)} at n = {n}" for n, mark in least.items()]
    if len(results) > 1 and (chart := slack_chart(results)):
        yield chart
        yield from [Note(f"Least slack: {'; '.join(slacks)}.", "idle")] * bool(slacks)
    for result in (result for result in results if not result.complete):
        done = f"{result.shards_done:,} of {f'{result.shards:,}' if result.shards else '?'} shards are done"
        yield Note(f"At n = {result.n}, {done}{', and the count is wrong' * is_miscounted(result)}.", "idle")


def _least_slack(result: SweepResult) -> str | None:
    tightest = first_example([result], "tightest")
    if tightest is None or tightest.value is None:
        return None
    found = f"at n = {result.n} is {describe(tightest.value)}, on {tightest.graph6}"
    if result.tightest_doubt:
        return f"The least positive slack found {found}. It is not proved least: {result.tightest_doubt}."
    return f"The least positive slack {found}"


def warnings(results: list[SweepResult], asked: Asked) -> Iterator[Note]:
    if asked.status == "theorem" and total(results, "violated"):
        yield Note(THEOREM_VIOLATED, "alarm")
    if mismatches := total(results, "equality_mismatches"):
        stated, way = f" ({asked.equality})" * bool(asked.equality), ""
        if first := first_example(results, "mismatch"):
            way = f": {first.graph6} {'ties, and should not' if first.value == 0 else 'should tie, and does not'}"
        yield Note(f"EQUALITY CASE WRONG{stated} on {counted(mismatches, 'graph')}{way}.", "alarm")
    yield from map(Note, coverage_notes(results))
    yield from (Note(text, "idle") for text in cap_notes(results))


def drawings(title: str, examples: Sequence[Example]) -> Drawings:
    return Drawings(title, [example_exhibit(example) for example in examples[:_DRAWN]], len(examples))


def galleries(results: Sequence[SweepResult]) -> Iterator[Drawings]:
    """`results` may be of several families."""
    yield drawings("Smallest stored counterexamples", examples_of(results, "counterexample"))
    yield drawings("Graphs that break the equality case", examples_of(results, "mismatch"))
    yield drawings("Undecided graphs", examples_of(results, "undecided"))
    if not total(results, "violated"):
        ties = _one_for_each_order(examples_of(results, "equality"))
        tightest = _one_for_each_order(sorted(examples_of(results, "tightest"), key=lambda e: (e.n, e.value)))
        shown = ties[-(2 if tightest else _DRAWN) :]
        kinds = ["equality cases"] * bool(ties) + ["tightest graphs"] * bool(tightest)
        yield drawings(f"Some {' and '.join(kinds)}", shown + tightest[len(shown) - _DRAWN :])


def _one_for_each_order(examples: Sequence[Example]) -> list[Example]:
    """Large orders are taken only if there are no others."""
    firsts = [next(members) for _, members in groupby(examples, lambda example: example.n)]
    return [example for example in firsts if example.n <= _LARGEST_COLOURED] or firsts

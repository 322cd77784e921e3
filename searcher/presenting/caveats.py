"""What the results of a sweep leave out, in words."""

from collections.abc import Iterator, Sequence

from searcher.families.narrowed import describe_listings
from searcher.presenting.findings import total
from searcher.presenting.words import counted, spell_numbers
from searcher.results import Example, SweepResult

_KIND_COUNTS = {
    "counterexample": ("violated", "counterexamples"),
    "equality": ("equal", "equality cases"),
    "undefined": ("undefined", "undefined graphs"),
    "undecided": ("undecided", "undecided graphs"),
    "mismatch": ("equality_mismatches", "equality mismatches"),
}


def first_example(results: list[SweepResult], kind: str) -> Example | None:
    return next((example for result in results for example in result.examples if example.kind == kind), None)


def capped_kinds(result: SweepResult) -> Iterator[str]:
    return (kind for kind, (count, _) in _KIND_COUNTS.items() if getattr(result, count) > result.keep)


def cap_notes(results: Sequence[SweepResult], kinds: Sequence[str] = tuple(_KIND_COUNTS)) -> Iterator[str]:
    for kind in kinds:
        if bitten := [result for result in results if kind in capped_kinds(result)]:
            count, words = _KIND_COUNTS[kind]
            yield (
                f"Only {sum(result.keep for result in bitten):,} of the {total(bitten, count):,} {words} at "
                f"n = {spell_numbers(result.n for result in bitten)} are stored, those with the fewest edges: "
                f"the cap is {bitten[-1].keep:,} for each order, and --keep raises it."
            )


def _listing_notes(results: Sequence[SweepResult]) -> Iterator[str]:
    if narrowed := [result for result in results if result.listed]:
        listed = sum(result.graphs_listed for result in narrowed)
        yield (
            f"Listed only {describe_listings({result.n: result.listed or '' for result in narrowed})}: "
            f"{counted(listed, 'graph')}. The hypothesis is false on all others, which count as skipped"
            + ("." if all(result.complete for result in narrowed) else " once an order is complete.")
        )


def as_numbered(formula: str, reason: str) -> Iterator[str]:
    """For answers about single graphs, which are right as those are numbered."""
    if reason:
        yield f"{formula} may depend on the numbering of the vertices, since {reason}. Each graph is taken as numbered."


def numbering_notes(reason: str) -> Iterator[str]:
    if reason:
        yield (
            f"NOT EXHAUSTIVE: the formula may depend on the numbering of the vertices, since {reason}. "
            "A graph is tried in one numbering, and another may give another answer."
        )


def coverage_notes(results: list[SweepResult]) -> Iterator[str]:
    """What the counts do not cover."""
    yield from _listing_notes(results)
    yield from numbering_notes(results[0].numbering)
    if unfinished := [result.n for result in results if not result.complete]:
        yield f"INCOMPLETE at n = {spell_numbers(unfinished)}: nothing is known of the graphs that were not seen."
    elif not total(results, "graphs"):
        yield "The family has no graph of these orders, so nothing was tested."
    elif total(results, "graphs") == total(results, "skipped"):
        yield "No graph met the hypothesis, so nothing was tested."
    for kind in ("undefined", "undecided"):
        if count := total(results, kind):
            first = first_example(results, kind)
            yield f"{kind.capitalize()} on {counted(count, 'graph')}" + (
                f", such as {first.graph6} ({first.reason})." if first else "."
            )
    if results[0].bad_lines:
        yield f"Skipped {counted(results[0].bad_lines, 'bad line')} of the input."

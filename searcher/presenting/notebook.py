"""Results as HTML for a notebook. A kind of result that `_DOCUMENTS` lacks shows as a table of its fields."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields
from itertools import groupby
from typing import Any

from searcher.constructions.recognise import recognise
from searcher.display import Page as ReportPath
from searcher.display import Results, Rows
from searcher.presenting import (
    checks,
    conjectures,
    counts,
    guesses,
    hunts,
    merges,
    proofs,
    proposals,
    rankings,
    runs,
    sweeps,
)
from searcher.presenting.as_html import LARGEST_DRAWN, Page, drawable
from searcher.presenting.checks import Asked
from searcher.presenting.document import Document, Drawings, Exhibit, Facts, Part, Table
from searcher.presenting.examples import examples_table
from searcher.presenting.forms import forms_document
from searcher.presenting.graph_sections import Request
from searcher.presenting.graphs import graph_document
from searcher.presenting.markup import Markup, tag
from searcher.presenting.style import STYLE
from searcher.results import CheckResult, HuntResult, SweepResult

_MOST_PEEKED, _MOST_IN_FULL = 20, 5
_ONLY_IF_TRUE = ("equal", "equality_mismatch", "any_h")


def html(thing: Any) -> str | None:
    if isinstance(thing, ReportPath):
        # With an empty sandbox, the page's style stays inside the frame.
        style = "width:100%;height:600px;border:1px solid #ccc"
        return thing.content and tag("iframe", srcdoc=thing.content, sandbox="", style=style)
    content = Page(thumbnails=True).render(_document(thing))
    # The last two classes keep MathJax from reading users' dollar signs.
    return tag("div.searcher.tex2jax_ignore.mathjax_ignore", tag("style", Markup(STYLE)), content)


def _document(thing: Any) -> Iterator[Part]:
    items = thing if isinstance(thing, Results) else [thing]
    if isinstance(thing, Rows):
        items = thing.peek(_MOST_PEEKED + 1)[:_MOST_PEEKED]
    for kind, same in groupby(items, lambda item: type(item).__name__):
        yield from _DOCUMENTS.get(kind, _listing(_fields))(list(same))
    if not items:
        yield "No results."
    elif isinstance(thing, Rows) and len(thing.peek(_MOST_PEEKED + 1)) > _MOST_PEEKED:
        yield "More rows follow: iterate for all."


def _fields(item: Any, *names: str) -> dict[str, Any]:
    return {name: getattr(item, name) for name in names or [one.name for one in fields(item) if one.repr]}


def _listing(row_of: Callable[[Any], dict[str, Any]]) -> Callable[[Sequence[Any]], Document]:
    """A table, without the columns that have nothing to say."""

    def has_content(name: str, cell: object) -> bool:
        return bool(cell) if name in _ONLY_IF_TRUE or isinstance(cell, str | dict) else cell is not None

    def document(items: Sequence[Any]) -> Document:
        rows = [row_of(item) for item in items]
        for row in rows[:50]:
            if "name" not in row and (graph := drawable(row.get("graph6"))):
                row["name"] = recognise(graph)
        names = dict.fromkeys(name for row in rows for name in row)
        shown = [name for name in names if any(has_content(name, row.get(name)) for row in rows)]
        return [Table([names | row for row in rows], shown)]

    return document


def _each(document: Callable[[Any], Document]) -> Callable[[Sequence[Any]], Document]:
    return lambda items: (part for item in items for part in document(item))


def _sweeps(items: list[SweepResult]) -> Iterator[Part]:
    for words, same in groupby(
        items, lambda r: (r.conjecture, r.formula, r.hypothesis, r.h, r.status, r.family)
    ):
        results = list(same)
        posed = results[0].origin.posed
        yield sweeps.sweep_document(results, Asked.of(posed) if posed else Asked(*words[:-1]))


def _checks(results: list[CheckResult]) -> Iterator[Part]:
    yield from _listing(_fields)(results)
    for result in [result for result in results if result.verdict == "violated"][:_MOST_IN_FULL]:
        yield from checks.check_document(result)
    yield from [alarm for result in results for alarm in checks.alarms(result)][:_MOST_IN_FULL]


def _hunt(result: HuntResult) -> Document:
    posed = result.origin.posed
    return [hunts.hunt_document(result, Asked.of(posed) if posed else Asked(result.conjecture, ""))]


def _graph_reports(reports: Sequence[Any]) -> Iterator[Part]:
    """Of a large graph, only what needs no arithmetic: showing a result must not take minutes."""
    for report in reports[:_MOST_IN_FULL]:
        if report.n <= LARGEST_DRAWN:
            yield Drawings("", [Exhibit(report.graph6, report.h, [])])
            yield from graph_document(report, Request(), with_advice=False)
        else:
            yield f"n = {report.n:,}   m = {report.m:,}   h = {report.h}"
    if len(reports) > _MOST_IN_FULL:
        yield f"These are the first {_MOST_IN_FULL} of {len(reports):,}."


def _certificate(certificate: dict[str, Any]) -> Iterator[Part]:
    yield from _listing(dict)([{"graph6": certificate.get("graph6")}])
    yield Facts((key, value) for key, value in certificate.items() if key != "graph6")


_DOCUMENTS: dict[str, Callable[[list[Any]], Document]] = {
    "Certificate": _each(_certificate),
    "CheckResult": _checks,
    "ClosedForm": lambda forms: (
        part for _, same in groupby(forms, lambda form: form.family) for part in forms_document(list(same))
    ),
    "Conjecture": lambda entries: (
        conjectures.entries_in_full(entries) if len(entries) == 1 else [conjectures.entries_table(entries)]
    ),
    "Count": counts.notebook_document,
    "Example": lambda examples: (
        examples_table(list(same), kind) for kind, same in groupby(examples, lambda e: e.kind)
    ),
    "Exported": _listing(lambda row: _fields(row, "graph6", "n") | row.values | row.missing),
    "Extreme": lambda extremes: [
        rankings.ranking(extremes, extremes[0].group is not None),
        *rankings.ranking_notes(extremes),
    ],
    "GraphReport": _graph_reports,
    "Guess": _each(lambda guess: [guesses.guess_section(guess)]),
    "HuntResult": _each(_hunt),
    "Merged": merges.merge_document,
    "Optimum": lambda optima: [hunts.optima_table(optima)],
    "ProofResult": proofs.notebook_document,
    "Proposal": proposals.bounds_document,
    "Run": lambda found: [runs.runs_table(found)],
    "SweepResult": _sweeps,
}
"""By the name of the class, since some classes lie above this module."""

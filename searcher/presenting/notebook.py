"""Results as HTML for a notebook: a table, with a drawing in each row that has a graph."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from fractions import Fraction
from itertools import groupby
from typing import Any

from flint import fmpq

from searcher.constructions.recognise import recognise
from searcher.display import Certificate, Page, Results, Rows
from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.numbers.value import Value, describe
from searcher.presenting.caveats import coverage_notes
from searcher.presenting.drawing import inline
from searcher.presenting.drawing.sketch import Sketch
from searcher.presenting.guesses import guess_facts, guess_verdict
from searcher.presenting.markup import Markup, join, tag
from searcher.presenting.words import spell_ranges
from searcher.registry.entries import Conjecture
from searcher.registry.registry import formula_of
from searcher.results import Example, Guess, Run, SweepResult

Row = dict[str, Any]

_MOST_ROWS, _MOST_PEEKED, _MOST_EXAMPLES = 200, 20, 5
_MOST_DRAWINGS, _LARGEST_DRAWN, _LARGEST_MATRIX = 50, 200, 12
_HEADS = {"larger": "claimed larger", "smaller": "claimed smaller"}
_LONGEST_CELL = 300
_COUNTS = ("graphs", "skipped", "held", "equal", "violated", "undefined", "undecided", "complete")
_ONLY_IF_TRUE = ("equal", "equality_mismatch", "ties_omitted", "any_h")
_CELL = "text-align:left;vertical-align:middle;padding:2px 10px"


def html(thing: Any) -> str | None:
    if isinstance(thing, Page):
        # With an empty sandbox, the page's style stays inside the frame.
        style = "width:100%;height:600px;border:1px solid #ccc"
        return thing.content and tag("iframe", srcdoc=thing.content, sandbox="", style=style)
    # The classes keep MathJax from reading users' dollar signs.
    return tag("div.tex2jax_ignore.mathjax_ignore", *_parts(thing))


def _parts(thing: Any) -> Iterator[str]:
    if isinstance(thing, Rows):
        rows = thing.peek(_MOST_PEEKED + 1)
        yield _table([_row(row) for row in rows[:_MOST_PEEKED]])
        yield tag("p", "More rows follow: iterate for all.") if len(rows) > _MOST_PEEKED else ""
        return
    items = thing if isinstance(thing, Results) else [thing]
    if not items:
        yield tag("p", "No results.")
    for _, same in groupby(items, type):
        yield from _listing(list(same))


def _listing(items: list[Any]) -> Iterator[str]:
    match items[0]:
        case SweepResult():
            for _, results in groupby(items, lambda r: (r.conjecture, r.family, r.hypothesis, r.h)):
                yield from _sweep(list(results))
        case Guess():
            for guess in items:
                yield _facts(
                    [
                        ("question", f"{guess.question} on {guess.family}"),
                        ("where", guess.where),
                        *guess_facts(guess),
                    ]
                )
                yield tag("p", guess_verdict(guess))
                yield from _listing([guess.counterexample]) if guess.counterexample else ()
                yield from _listing(list(guess.extremes)) if guess.extremes else ()
        case Certificate():
            yield from (_facts([("", _drawing(one.get("graph6"))), *one.items()]) for one in items)
        case report if hasattr(type(report), "omega_pair"):
            yield from map(_graph_report, items[:_MOST_EXAMPLES])
            yield _rest(_MOST_EXAMPLES, len(items))
        case _:
            yield _table([_row(item) for item in items[:_MOST_ROWS]])
            yield _rest(_MOST_ROWS, len(items))


def _rest(shown: int, count: int) -> str:
    return tag("p", f"These are the first {shown} of {count:,}.") if count > shown else ""


def _sweep(results: list[SweepResult]) -> Iterator[str]:
    first = results[0]
    setting = f" on {first.family}" + f", h = {first.h}" * (first.h != 1)
    setting += f", for {first.hypothesis}" if first.hypothesis else ""
    formula = None if first.formula in first.conjecture else join(": ", tag("code", first.formula))
    yield tag("p", tag("b", first.conjecture), formula, setting)
    yield _table([_picked(result, "n", *_COUNTS) for result in results], always=_COUNTS)
    yield from (tag("p", note) for note in coverage_notes(results))
    if first.status == "theorem" and any(result.violated for result in results):
        yield tag("p", tag("b", "THEOREM VIOLATED: this is listed as proved."))
    if any(result.equality_mismatches for result in results):
        yield tag("p", tag("b", "The stated equality case is wrong."))
    if found := [example for result in results for example in result.counterexamples][:_MOST_EXAMPLES]:
        yield tag("p", "The smallest stored counterexamples:")
        yield _table(
            [
                _picked(example, "graph6", "n", "m", "larger", "smaller", "at") | {"slack": example.value}
                for example in found
            ]
        )


def _graph_report(report: Any) -> str:
    """Of a large graph, only what needs no arithmetic: showing a result must not take minutes."""
    facts: list[tuple[str, Any]] = [("n", report.n), ("m", report.m), ("h", report.h)]
    if report.n <= _LARGEST_DRAWN:
        drawing = _framed(Sketch.of(report.graph, report.h), 220)
        facts = [("", drawing), ("name", report.name), ("graph6", tag("code", _cut(report.graph6))), *facts]
        facts += [("ω", report.omega), ("attained at", ", ".join(map(str, report.omega_pair)))]
    if report.n <= _LARGEST_MATRIX:
        labels = [str(label) for label in report.labels]
        facts.append(
            (
                "B",
                _grid(
                    ["", *labels],
                    ([tag("b", label), *map(str, row)] for label, row in zip(labels, report.b, strict=True)),
                ),
            )
        )
    return _facts(facts)


def _picked(item: Any, *names: str) -> Row:
    return {name: getattr(item, name) for name in names}


def _row(item: Any) -> Row:
    """A result's fields, with those of the results inside it written out."""
    row = _picked(item, *(one.name for one in fields(item) if one.repr))
    match item:
        case Conjecture():
            return (
                _picked(item, "name", "status")
                | {"statement": formula_of(item)}
                | _picked(item, "hypothesis", "family", "group")
            )
        case Example():
            value = "value" if item.kind in ("extreme", "best") else "slack"
            front = _picked(item, "graph6", "conjecture", "kind", "family", "n", "m", "group")
            return front | {value: item.value, "reason": item.reason, "h": None if item.h == 1 else item.h}
        case Run():
            done = sum(result.complete for result in item.results)
            sweeps = f"{done} of {len(item.results)} complete" if item.results else None
            return _picked(item, "id", "started", "outcome") | {"sweeps": sweeps, "command": item.command}
    if "check" in row:
        check = row.pop("check")
        return row | {"slack": check and check.slack}
    if "values" in row:
        missing = row.pop("missing")
        return row | {
            text: missing.get(text, value) for text, value in row.pop("values").items() if text != "graph6"
        }
    if "result" in row:
        gaps = {
            "missing shards": spell_ranges(item.missing_shards),
            "missing parts": ", ".join(item.missing_parts),
        }
        return (
            _picked(item.result, "conjecture", "family", "n", "graphs", "violated", "undecided", "complete")
            | gaps
        )
    return row


def _table(rows: Sequence[Row], always: Sequence[str] = ()) -> Markup:
    """Columns with nothing to say are left out."""

    def has_content(name: str, cell: Any) -> bool:
        return bool(cell) if name in _ONLY_IF_TRUE or isinstance(cell, str | dict) else cell is not None

    rows = [_pictured(row) if index < _MOST_DRAWINGS else row for index, row in enumerate(rows)]
    names = dict.fromkeys(name for row in rows for name in row)
    shown = [
        name for name in names if name in always or any(has_content(name, row.get(name)) for row in rows)
    ]
    return _grid(
        [_HEADS.get(name, name) for name in shown],
        ([row.get(name) for name in shown] for row in rows),
    )


def _pictured(row: Row) -> Row:
    if not (drawing := _drawing(code := row.get("graph6"))):
        return row
    name = row["name"] if "name" in row else recognise(graph6.decode(str(code)))
    return {"": drawing, "name": name} | row | {"graph6": tag("code", _cut(str(code), 40), title=str(code))}


def _drawing(code: object) -> Markup | None:
    try:
        graph = graph6.decode(code) if isinstance(code, str) else None
    except InputError:  # sparse6, or the text of a rejected certificate
        return None
    return _framed(Sketch.of(graph, None), 90) if graph and graph.n <= _LARGEST_DRAWN else None


def _framed(sketch: Sketch, size: int) -> Markup:
    """On white, which a dark theme does not give."""
    style = f"background:#fff;border-radius:4px;width:{size}px;line-height:0"
    return tag("div", Markup(inline.element(sketch, size)), style=style)


def _grid(heads: Sequence[str], rows: Iterable[Iterable[Any]]) -> Markup:
    head = tag("tr", *(tag("th", name, style=_CELL) for name in heads))
    return tag("table", tag("thead", head), tag("tbody", *(tag("tr", *map(_cell, row)) for row in rows)))


def _facts(facts: Iterable[tuple[str, Any]]) -> Markup:
    rows = (
        tag("tr", tag("th", name, style=_CELL), tag("td", _text(value), style=_CELL))
        for name, value in facts
        if value is not None
    )
    return tag("table", tag("tbody", *rows))


def _cell(value: Any) -> Markup:
    is_count = isinstance(value, int) and not isinstance(value, bool)
    return tag("td", _text(value), style=_CELL.replace("left", "right") if is_count else _CELL)


def _text(value: Any) -> str:
    match value:
        case None:
            return ""
        case Markup():
            return value
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}"
        case float():
            return f"{value:.3g}"
        case Fraction():
            return describe(Value(fmpq(value.numerator, value.denominator)))
        case Value():
            return describe(value)
        case Mapping():
            return _cut(", ".join(f"{key} = {inner}" for key, inner in value.items()))
    return _cut(str(value))


def _cut(text: str, longest: int = _LONGEST_CELL) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"

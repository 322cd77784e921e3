"""The section of the report for one claim or one extremal search."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from searcher.constructions.recognise import recognise
from searcher.graphs import graph6
from searcher.numbers.value import describe
from searcher.presenting.caveats import cap_notes, coverage_notes, unproved_ranks
from searcher.presenting.drawing import graph_svg
from searcher.presenting.findings import Topic, conclusions, total
from searcher.presenting.markup import Markup, join, tag
from searcher.presenting.slack_chart import marks_of, slack_chart
from searcher.presenting.words import counted, spell_numbers
from searcher.results import Example, SweepResult
from searcher.store.rankings import extremes_of
from searcher.store.reading import Stored, StoredHunt

_CARDS = 5
_EXTREME_CARDS = 10
_LISTED_EXTREMES = 200
_OPEN_ROWS = 20  # a longer table is folded
_LARGEST_DRAWN = 120
_LONGEST_CODE = 60
_LONGEST_EXACT = 30
_COUNTS = ("graphs", "skipped", "held", "equal", "violated", "undefined", "undecided")


def table(heads: Sequence[str], rows: Iterable[Markup], style: str = "") -> Markup:
    head = tag("thead", tag("tr", *(tag("th", text) for text in heads)))
    return tag("div.scroll", tag(f"table{style}", head, tag("tbody", *rows)))


def _folded(heads: Sequence[str], rows: Sequence[Markup], style: str = "") -> Markup:
    whole = table(heads, rows, style)
    return whole if len(rows) <= _OPEN_ROWS else tag("details", tag("summary", f"{len(rows):,} rows"), whole)


def _row(cells: Iterable[str], is_complete: bool = True) -> Markup:
    return tag("tr" if is_complete else "tr.unfinished", *(tag("td", cell) for cell in cells))


def badges(topic: Topic) -> Markup:
    word, tone = topic.verdict
    also = topic.is_incomplete and word != "Incomplete"
    return join(tag(f"span.badge.{tone}", word), tag("span.badge.open", "Incomplete") if also else None)


def section(topic: Topic, anchor: str) -> Markup:
    terms = [f"for {topic.hypothesis}"] if topic.hypothesis else []
    terms += [f"by {topic.grouped_by}"] if topic.grouped_by else []
    terms += [f"h = {topic.h}", *([f"listed as {topic.status}"] if topic.status else [])]
    parts = [
        tag("header", tag("h3", topic.name), tag("div", badges(topic))),
        None
        if topic.name.removeprefix("min ").removeprefix("max ") == topic.formula
        else tag("pre", topic.formula),
        tag("p.terms", " · ".join(terms)),
        *(tag("p.note.alarm", alarm) for alarm in _alarms(topic)),
    ]
    for sweeps in topic.families.values():
        results = [stored.result for stored in sweeps]
        parts.append(tag("h4", f"{results[0].family}, n = {spell_numbers(result.n for result in results)}"))
        parts += _claim_on(results) if topic.is_claim else _ranking(sweeps, topic)
    if topic.is_claim:
        parts += [*_claim_galleries(topic), *_hunts(topic.hunts, topic.h)]
    else:
        parts += [part for hunt in topic.hunts for part in _optima(hunt)]
    return tag("section" + ".unfinished" * topic.is_incomplete, *parts, id=anchor)


def _alarms(topic: Topic) -> Iterator[str]:
    if topic.verdict.word == "Theorem violated":
        yield "This entry is listed as proved, and it fails. Its statement, its proof or searcher is wrong."
    if mismatches := total(topic.results, "equality_mismatches"):
        yield f"The stated equality case is wrong on {counted(mismatches, 'graph')}."


def _coverage(result: SweepResult) -> str:
    if result.complete:
        return "complete"
    if result.shards_done == result.shards:
        return "incomplete: the count is wrong"
    return f"incomplete: {result.shards_done:,} of {f'{result.shards:,}' if result.shards else '?'} shards"


def _least_slack(result: SweepResult) -> str:
    marks = list(marks_of(result))
    if not marks or (result.violated and marks[-1].kind != "counterexample"):
        return ""
    least = marks[-1]
    return ("" if least.is_final and result.complete else "≤ ") + least.slack.decimal(4)


def _claim_on(results: list[SweepResult]) -> Iterator[Markup]:
    if sentences := conclusions(results):
        yield tag("p", " ".join(sentences))
    yield from (tag("p.note.open", note) for note in coverage_notes(results))
    counts = [count for count in _COUNTS if count == "graphs" or total(results, count)]
    rows = [
        _row(
            [str(r.n), *(f"{getattr(r, count):,}" for count in counts), _least_slack(r), _coverage(r)],
            r.complete,
        )
        for r in results
    ]
    yield tag("div.beside", _folded(["n", *counts, "least slack", "coverage"], rows), slack_chart(results))
    yield from (tag("p.aside", note) for note in cap_notes(results))


def _code(code: str) -> Markup:
    shown = tag("code", code)
    return shown if len(code) <= _LONGEST_CODE else tag("details", tag("summary", "graph6"), shown)


def card(code: str, h: Fraction, *lines: str) -> Markup:
    graph = graph6.decode(code)
    size = f"n = {graph.n}, m = {graph.m}"
    picture = (
        Markup(graph_svg(graph, h, 170))
        if graph.n <= _LARGEST_DRAWN
        else tag("p.aside", "Too large to draw.")
    )
    name = recognise(graph)
    caption = [
        tag("b", name or size),
        tag("span", size) if name else None,
        *(tag("span", line) for line in lines if line),
        _code(code),
    ]
    return tag("figure.card", picture, tag("figcaption", *caption))


def _example_card(example: Example) -> Markup:
    slack = "" if example.value is None else f"slack {describe(example.value, _LONGEST_EXACT)}"
    at = ", ".join(f"{name} = {vertex}" for name, vertex in example.at.items())
    return card(example.graph6, example.h, slack, at and f"at {at}", example.reason)


def _gallery(title: str, cards: Sequence[Markup], available: int) -> Markup:
    share = tag("small", f" {len(cards)} of {available:,}") if available > len(cards) else None
    return join(tag("h4", title, share), tag("div.cards", *cards))


def _one_for_each_order(examples: Sequence[Example]) -> list[Example]:
    """Orders too large to draw are taken only if there are no others."""
    firsts = [next(members) for _, members in groupby(examples, lambda example: example.n)]
    return [example for example in firsts if example.n <= _LARGEST_DRAWN] or firsts


def _claim_galleries(topic: Topic) -> Iterator[Markup]:
    for kind, title in (
        ("counterexample", "Smallest stored counterexamples"),
        ("mismatch", "Graphs that break the equality case"),
        ("undecided", "Undecided graphs"),
    ):
        if examples := topic.examples(kind):
            examples.sort(key=lambda example: (example.n, example.m))
            yield _gallery(title, [_example_card(example) for example in examples[:_CARDS]], len(examples))
    if total(topic.results, "violated"):
        return
    ties = _one_for_each_order(sorted(topic.examples("equality"), key=lambda example: (example.n, example.m)))
    by_slack = sorted(topic.examples("tightest"), key=lambda example: (example.n, example.value))
    tightest = _one_for_each_order(by_slack)
    shown = ties[-(2 if tightest else _CARDS) :]
    shown += tightest[len(shown) - _CARDS :]
    if shown:
        kinds = ["equality cases"] * bool(ties) + ["tightest graphs"] * bool(tightest)
        title = f"Some {' and '.join(kinds)}"
        yield _gallery(title, [_example_card(example) for example in shown], 0)


def _hunts(hunts: Sequence[StoredHunt], h: Fraction) -> Iterator[Markup]:
    if not hunts:
        return
    rows = [
        _row(
            [
                *(hunt.family, hunt.orders, str(hunt.seed), f"{hunt.seconds:,.1f}", f"{hunt.evaluations:,}"),
                "counterexample" if hunt.found else "none found, which proves nothing",
            ]
        )
        for hunt in hunts
    ]
    yield join(
        tag("h4", "Hunts"), _folded(["family", "orders", "seed", "seconds", "evaluations", "outcome"], rows)
    )
    found = any(hunt.found for hunt in hunts)
    if met := {example.graph6: example for hunt in hunts if hunt.found == found for example in hunt.examples}:
        examples = sorted(met.values(), key=lambda example: (example.n, example.m))
        cards = [_example_card(example) for example in examples[:_CARDS]]
        yield _gallery(
            "Counterexamples from hunts" if found else "Closest graphs from hunts", cards, len(met)
        )


def _optima(hunt: StoredHunt) -> Iterator[Markup]:
    yield tag("h4", f"Hunt in {hunt.family}, n = {hunt.orders}")
    yield tag("p", f"{hunt.seconds:,.1f} s, {counted(hunt.evaluations, 'evaluation')}, seed {hunt.seed}.")
    rows, cards = [], []
    for place, example in enumerate(hunt.examples, 1 - len(hunt.examples)):
        assert example.value is not None
        standing, name = (
            "proved" if example.kind == "extreme" else "best found",
            recognise(graph6.decode(example.graph6)),
        )
        rows.append(
            _row([str(example.n), describe(example.value), _code(example.graph6), name or "", standing])
        )
        if place > -_EXTREME_CARDS:
            cards.append(card(example.graph6, hunt.h, standing, describe(example.value, _LONGEST_EXACT)))
    if rows:
        yield _folded(["n", "value", "graph", "name", "standing"], rows)
        yield _gallery("Best graphs from the hunt", cards, len(rows))


def _ranking(sweeps: Sequence[Stored], topic: Topic) -> Iterator[Markup]:
    results = [stored.result for stored in sweeps]
    yield from (tag("p.note.open", note) for note in coverage_notes(results))
    extremes = [extreme for stored in sweeps for extreme in extremes_of(stored)]
    yield tag(
        "p",
        f"The top {sweeps[0].quota.top} of each order, from {counted(total(results, 'held'), 'graph')}.",
    )
    if crowded := [extreme.n for extreme in extremes if extreme.ties_omitted]:
        yield tag(
            "p.note.open",
            f"At n = {spell_numbers(crowded)}, more graphs tie for the last place than are stored: "
            "--keep raises the cap.",
        )
    if unproved := [extreme.n for extreme in extremes if not extreme.proved]:
        yield tag("p.note.open", unproved_ranks(unproved))
    places = [list(tied) for _, tied in groupby(extremes, lambda e: (e.n, e.group, e.rank))]
    if not places:
        return
    by = [topic.grouped_by] if topic.grouped_by else []
    rows, cards = [], []
    for first, *others in places[-_LISTED_EXTREMES:]:
        tied = f"{'at least ' * first.ties_omitted}{len(others) + 1:,}"
        group = [str(first.group)] * len(by)
        cells = [str(first.n), *group, str(first.rank), describe(first.value), tied, _code(first.graph6)]
        coverage = "so far" if not first.complete else "complete" if first.proved else "not proved"
        rows.append(_row([*cells, first.name or "", coverage], coverage == "complete"))
    yield _folded(["n", *by, "rank", "value", "graphs", "one of them", "name", "coverage"], rows)
    if len(places) > len(rows):
        yield tag(
            "p.aside",
            f"These are the last {len(rows)} of {len(places):,} places: `searcher extremal` lists all.",
        )
    drawn = sorted(extremes, key=lambda e: (e.rank, -e.n))[:_EXTREME_CARDS]
    for extreme in sorted(drawn, key=lambda e: (e.n, e.group or 0, e.rank)):
        place = (
            f"rank {extreme.rank}"
            + ("" if extreme.complete else " so far")
            + ", not proved" * (not extreme.proved)
        )
        place += f", {topic.grouped_by} = {extreme.group}" if by else ""
        cards.append(card(extreme.graph6, topic.h, place, describe(extreme.value, _LONGEST_EXACT)))
    yield _gallery("Extremal graphs", cards, len(extremes))

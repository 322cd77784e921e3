"""The section of the report for one claim or one extremal search, from all that is stored on it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain

from searcher.constructions.recognise import recognise
from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.presenting import hunts, rankings, sweeps
from searcher.presenting.caveats import coverage_notes
from searcher.presenting.checks import Asked, witness
from searcher.presenting.document import Badge, Drawings, Indented, Note, Part, Section, Table
from searcher.presenting.exhibits import extreme_exhibit, optimum_exhibit
from searcher.presenting.findings import Topic, total
from searcher.presenting.words import counted, effort, spell_numbers
from searcher.registry.registry import Posed, Registry
from searcher.results import Optimum
from searcher.store.rankings import extremes_of
from searcher.store.reading import Stored, StoredHunt

_EXTREMES_DRAWN = 10


def standing(topic: Topic) -> list[Badge]:
    return list(dict.fromkeys([topic.verdict, *[Badge("Incomplete", "open")] * topic.is_incomplete]))


def topic_section(topic: Topic, anchor: str) -> Section:
    posed = _posed_again(topic) if topic.is_claim else None
    asked = Asked(topic.name, topic.formula, topic.hypothesis, topic.h, topic.status, topic.equality, posed)
    parts = [asked.terms(("by", topic.grouped_by), ("equality", topic.equality))]
    for stored in topic.families.values():
        results = [one.result for one in stored]
        title = f"{results[0].family}, n = {spell_numbers(result.n for result in results)}"
        parts.append(
            Section(title, sweeps.summary(results, asked) if topic.is_claim else _ranking(stored, topic))
        )
    if topic.is_claim:
        parts += sweeps.galleries(topic.results)
        parts += [Section("Hunts", _hunts(topic.hunts, asked))] if topic.hunts else []
    else:
        parts += [Section(f"Hunt in {hunt.family}, n = {hunt.orders}", _optima(hunt)) for hunt in topic.hunts]
    return Section(asked.title, parts, standing(topic), anchor)


def _posed_again(topic: Topic) -> Posed | None:
    """The store holds no plugins. So a claim gets a legend only if the built-in names give the same question."""
    stored: list[Stored | StoredHunt] = [*chain.from_iterable(topic.families.values()), *topic.hunts]
    with suppress(InputError):
        [posed] = Registry().claims(
            claims=topic.formula, where=topic.hypothesis, h=topic.h, equality=topic.equality
        )
        if {one.fingerprint for one in stored} == {posed.question.fingerprint}:
            return posed
    return None


def _hunts(stored: Sequence[StoredHunt], asked: Asked) -> Iterator[Part]:
    outcomes = {True: "counterexample", False: "none found, which proves nothing"}
    rows = [
        vars(hunt)
        | {"after": effort(hunt.seconds, hunt.evaluations, hunt.seed), "outcome": outcomes[hunt.found]}
        for hunt in stored
    ]
    yield Table(rows, ["family", "orders", "after", "outcome"])
    found = any(hunt.found for hunt in stored)
    met = {example.graph6: example for hunt in stored if hunt.found == found for example in hunt.examples}
    examples = sorted(met.values(), key=lambda example: (example.n, example.m))
    if found and examples:
        yield from [Note(sweeps.THEOREM_VIOLATED, "alarm")] * (asked.status == "theorem")
        yield "The smallest that a hunt found:"
        yield Indented(witness(examples[0], asked))
    yield sweeps.drawings("Counterexamples from hunts" if found else "Closest graphs from hunts", examples)


def _optima(hunt: StoredHunt) -> Iterator[Part]:
    optima = [
        Optimum(e.n, e.value, e.graph6, recognise(graph6.decode(e.graph6)), e.kind == "extreme")
        for e in hunt.examples
        if e.value is not None
    ]
    yield f"{effort(hunt.seconds, hunt.evaluations, hunt.seed)}."
    yield hunts.optima_table(optima)
    drawn = [
        optimum_exhibit(best.graph6, best.value, best.proved, hunt.h) for best in optima[-_EXTREMES_DRAWN:]
    ]
    yield Drawings("Best graphs from the hunt", drawn, len(optima))


def _ranking(stored: Sequence[Stored], topic: Topic) -> Iterator[Part]:
    results, quota = [one.result for one in stored], stored[0].quota
    extremes = [extreme for one in stored for extreme in extremes_of(one)]
    yield f"The top {quota.top} of each order, from {counted(total(results, 'held'), 'graph')}."
    yield from map(Note, coverage_notes(results))
    yield from rankings.ranking_notes(extremes)
    yield rankings.ranking(extremes, bool(topic.grouped_by))
    best = sorted(extremes, key=lambda e: (e.rank, -e.n, rankings.obscurity(e)))[:_EXTREMES_DRAWN]
    drawn = sorted(best, key=lambda e: (e.n, e.group or 0, e.rank))
    yield Drawings(
        "Extremal graphs", [extreme_exhibit(e, topic.h, topic.grouped_by) for e in drawn], len(extremes)
    )

"""The catalogue, and the names that formulas may use."""

from collections.abc import Iterator, Sequence

from searcher.formula.parser import AGGREGATES, FUNCTIONS, TRIGONOMETRIC
from searcher.formula.sets import NAMED
from searcher.invariants import EVERY_NAME
from searcher.presenting.document import Facts, Part, Row, Table, shortened
from searcher.registry.entries import Conjecture
from searcher.registry.registry import Registry, formula_of

_APART = ("prod", "log2", "tan")
"""Programs look up the rows of the other functions by their text, so these have rows of their own."""


def _function_rows(names: Sequence[str], meaning: str) -> list[tuple[str, str, str]]:
    shared = " ".join(name for name in names if name not in _APART)
    return [(text, "functions", meaning) for text in (shared, *(name for name in names if name in _APART))]


def names_table(registry: Registry) -> Table:
    table = [("V, E, N[i]", "sets", "vertices, edges (each once) and i's neighbours, to loop over")]
    table += [(name, "sets", meaning) for name, (meaning, _) in NAMED.items()]
    table += [(known.usage, known.topic, known.meaning) for known in EVERY_NAME.values()]
    table += [(added.name, "plugins", added.description) for added in registry.vocabulary.added.values()]
    table += [
        *_function_rows(AGGREGATES, "over `for … in … if …`"),
        *_function_rows(FUNCTIONS, "of a number"),
        *_function_rows(TRIGONOMETRIC, "of an angle in radians"),
        ("eig(ENTRY for i in V for j in V)[k]", "functions", "k-th largest eigenvalue of that matrix"),
        ("on(GRAPH, FORMULA)", "functions", "on complement, without(i), with_edge(i, j), path(n), …"),
        ("det rank permanent", "functions", "of a matrix, written as for eig"),
        ("ranked(… for i in V)[k]", "functions", "k-th largest of the values"),
        ("len(S), binomial(x, k)", "functions", "the size of a set; x choose k"),
        (
            "subsets(V), labellings([0, 1, 2])",
            "sets",
            "all sets of vertices, and all labellings, to loop over",
        ),
        ("range(lo, hi), [3, 5], adj", "sets", "whole numbers, a list and a spectrum, to loop over"),
    ]
    columns = ["name", "kind", "meaning"]
    return Table([dict(zip(columns, row, strict=True)) for row in table], columns)


def _row(entry: Conjecture) -> Row:
    rest = {key: value for key, value in vars(entry).items() if key != "statement"}
    return {"name": entry.name, "formula": formula_of(entry)} | rest


def entries_table(entries: Sequence[Conjecture]) -> Table:
    return Table(
        list(map(_row, entries)), ["name", "status", "family", "hypothesis", "formula", "equality", "source"]
    )


def entries_in_full(entries: Sequence[Conjecture]) -> Iterator[Part]:
    for place, entry in enumerate(entries):
        yield from [""] * (place > 0)
        yield Facts([(key, str(value)) for key, value in _row(entry).items() if value], 13)


def catalogue_document(registry: Registry) -> Iterator[Part]:
    entries = registry.conjectures.values()
    rows = [
        {**_row(entry), "formula": shortened(formula_of(entry), 70)} for entry in entries if not entry.group
    ]
    yield Table(rows, ["name", "status", "family", "formula"])
    for group in dict.fromkeys(entry.group for entry in entries if entry.group):
        members = registry.find(group)
        yield f"The group {group}, {members[0].name} … {members[-1].name}, runs only when asked for."
    yield "`searcher conjectures NAME` shows an entry in full, and --names lists what formulas may use."

"""A listing of stored graphs."""

from collections.abc import Sequence

from searcher.constructions.recognise import recognise
from searcher.formula.settings import with_setting
from searcher.graphs import graph6
from searcher.presenting.document import Table
from searcher.results import Example


def _has_letters(example: Example) -> bool:
    asked = example.formula, example.hypothesis
    return bool(example.at) and with_setting(*asked, example.at) != asked


def examples_table(examples: Sequence[Example], kind: str) -> Table:
    value = "value" if kind in ("extreme", "best") else "slack"
    rows = (vars(e) | {value: e.value, "name": recognise(graph6.decode(e.graph6))} for e in examples)
    is_ambiguous = len({(e.conjecture, e.formula) for e in examples}) > len({e.conjecture for e in examples})
    has_reason = kind in ("undefined", "undecided")
    columns = ["conjecture", "family", *["formula"] * is_ambiguous, *["h"] * any(e.h != 1 for e in examples)]
    columns += [
        "n",
        "m",
        "graph6",
        "name",
        *["at"] * any(map(_has_letters, examples)),
        *[value] * (not has_reason),
    ]
    return Table(rows, columns + ["reason"] * (has_reason or any(e.reason for e in examples)))

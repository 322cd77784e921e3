"""A family's free letters, such as p and q on `double-star:p,q`, as names in a formula."""

from collections.abc import Iterable
from functools import partial
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from searcher.families.family import Family
from searcher.families.lettered import Lettered
from searcher.formula.syntax import Node
from searcher.graphs.batch import Batch
from searcher.invariants.definition import Definition
from searcher.invariants.facts import Facts
from searcher.numbers import Undecided

LETTER = "letter "
"""Goes before a letter's name in a syntax tree: p is `Name("letter p")`."""
_LARGEST = 2**20

Graphs = TypeVar("Graphs")


def letters_in(formulas: Iterable[Node]) -> list[str]:
    names = {name for formula in formulas for name in formula.names if name.startswith(LETTER)}
    return sorted(name.removeprefix(LETTER) for name in names)


def letters_of(source: object) -> list[str]:
    """A file has none."""
    return source.letters if isinstance(source, Family) else []


def members_for(source: Graphs, formulas: Iterable[Node]) -> Graphs | Lettered:
    """With a member for each setting, if the formulas read a letter."""
    return Lettered.of(source) if isinstance(source, Family) and letters_in(formulas) else source


def letter_definition(letter: str) -> Definition:
    return Definition(
        LETTER + letter,
        "letters",
        "a free letter of the family",
        partial(_value, letter),
        column=partial(_column, letter),
        most=_LARGEST,
    )


def _column(letter: str, batch: Batch) -> NDArray[np.int64]:
    """A value past the largest leaves the graph to the exact path."""
    return np.array([dict(setting).get(letter, _LARGEST + 1) for setting in batch.settings()])


def _value(letter: str, facts: Facts) -> int:
    for name, value in facts.graph.setting:
        if name == letter:
            return value
    raise Undecided(f"the letter {letter}, which only a member of its family has a value for")

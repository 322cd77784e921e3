"""A family's free letters, such as p and q on `double-star:p,q`, as names in a formula."""

from collections.abc import Iterable
from functools import partial

from searcher.formula.syntax import Node
from searcher.invariants.definition import Definition
from searcher.invariants.facts import Facts
from searcher.numbers import Undecided

LETTER = "letter "
"""Goes before a letter's name in a syntax tree: p is `Name("letter p")`."""


def letters_in(formulas: Iterable[Node]) -> list[str]:
    names = {name for formula in formulas for name in formula.names if name.startswith(LETTER)}
    return sorted(name.removeprefix(LETTER) for name in names)


def letter_definition(letter: str) -> Definition:
    return Definition(LETTER + letter, "letters", "a free letter of the family", partial(_value, letter))


def _value(letter: str, facts: Facts) -> int:
    for name, value in facts.graph.setting:
        if name == letter:
            return value
    raise Undecided(f"the letter {letter}, which only a member of its family has a value for")

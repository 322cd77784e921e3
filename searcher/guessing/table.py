"""What an extremal search found, and the exact value of any other graph that it would have ranked."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from searcher.constructions.terms import Term
from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Question
from searcher.families.family import Family
from searcher.graphs.graph import Graph
from searcher.graphs.isomorphism import Shapes
from searcher.invariants.facts import Facts
from searcher.numbers import Number, Undecided, compare, simplify


@dataclass(frozen=True)
class Row:
    """The extreme value of one order, and graphs that have it."""

    value: Number
    graphs: Sequence[Graph]
    has_all: bool

    @cached_property
    def shapes(self) -> Shapes:
        return Shapes(self.graphs)


def are_equal(one: Number | None, other: Number | None) -> bool:
    """True only if it is proved."""
    with suppress(Undecided):
        return one is not None and other is not None and compare(one, other) == 0
    return False


class Table:
    def __init__(self, question: Question, family: Family, rows: Mapping[int, Row]) -> None:
        self.question, self.family, self.rows = question, family, dict(sorted(rows.items()))
        self._evaluator = ExactEvaluator(question)
        self._values: dict[Term, Number | None] = {}
        self._wins: dict[Term, bool] = {}

    def value_of(self, term: Term) -> Number | None:
        """None if the graph is outside the family or the hypothesis, or has no value."""
        if term not in self._values:
            self._values[term] = None
            with suppress(InputError):  # it is past a limit on size
                if self.family.contains(graph := term.build()):
                    value = self._evaluator.answer(Facts(graph, self.question.h)).value
                    self._values[term] = None if value is None else simplify(value)
        return self._values[term]

    def wins(self, term: Term | None, n: int) -> bool:
        if term is None or term.order() != n:
            return False
        if term not in self._wins:
            row = self.rows[n]
            listed = term.build() in row.shapes
            self._wins[term] = listed or (not row.has_all and are_equal(self.value_of(term), row.value))
        return self._wins[term]

    def beats(self, one: Number, other: Number) -> bool:
        with suppress(Undecided):
            return compare(one, other) == (1 if self.question.goal == "max" else -1)
        return False

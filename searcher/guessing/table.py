"""What an extremal search found, and the exact value of any other graph that it would have ranked."""

import math
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from searcher import activity
from searcher.constructions.terms import Term
from searcher.errors import InputError
from searcher.evaluation.question import Question
from searcher.families.family import Family
from searcher.families.lettered import Lettered
from searcher.graphs.graph import Graph
from searcher.graphs.isomorphism import Shapes
from searcher.invariants import INVARIANTS
from searcher.invariants.facts import Facts
from searcher.invariants.letters import members_for
from searcher.numbers import Number, Undecided, compare, simplify
from searcher.sweeping.limiting import answering
from searcher.workers.local import can_be_sent

GRAPH_SECONDS = 3.0
"""The usual limit on one graph, for a plugin or a search."""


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


def _may_take_long(question: Question) -> bool:
    names = {name for formula in question.formulas for name in formula.names}
    return any(name not in INVARIANTS or INVARIANTS[name].column for name in names)


class Table:
    def __init__(
        self, question: Question, family: Family, rows: Mapping[int, Row], graph_limit: float | None = None
    ) -> None:
        self.question, self.family, self.rows = question, family, dict(sorted(rows.items()))
        limit = graph_limit or (GRAPH_SECONDS if _may_take_long(question) else None)
        self.limit = limit if can_be_sent(question) else None
        self._exact = answering([question], self.limit)
        self._values: dict[Term, Number | None] = {}
        self._groups: dict[Graph, Number | None] = {}
        self._wins: dict[Term, bool] = {}
        self._waited = 0.0
        self.too_slow_from = math.inf
        """The least order at which a graph ran out of time. No graph so large is tried again."""

    def close(self) -> None:
        self._exact.close()

    def clock(self) -> float:
        """Seconds of our processor time, and of waiting for values that are worked out under a limit."""
        return time.process_time() + self._waited

    def value_of(self, term: Term) -> Number | None:
        """None if the graph is outside the family or the hypothesis, or has no value in time."""
        if term not in self._values:
            self._values[term] = None
            with suppress(InputError):  # it is past a limit on size
                if (graph := term.build()).n < self.too_slow_from and self.family.contains(graph):
                    with activity.stage(f"following the pattern to {term}"):
                        self._values[term] = self._best_value(graph)
        return self._values[term]

    def group_of(self, term: Term) -> Number | None:
        """Its value of the formula that the search was grouped by."""
        return None if self.value_of(term) is None else self._groups.get(term.build())

    def _best_value(self, graph: Graph) -> Number | None:
        """Over the settings that give the graph, if the question reads the family's letters."""
        family, best = members_for(self.family, self.question.formulas), None
        for value in map(self._value, family.like(graph) if isinstance(family, Lettered) else [graph]):
            if best is None or (value is not None and self.beats(value, best)):
                best = value
        return best

    def _value(self, graph: Graph) -> Number | None:
        started, overdue = time.monotonic(), len(self._exact.overdue)
        answer = self._exact.do(0, Facts(graph, self.question.h))
        value, self._groups[graph] = answer.value, answer.group
        if self.limit:
            self._waited += time.monotonic() - started
        if len(self._exact.overdue) > overdue:
            self.too_slow_from = graph.n
        return None if value is None else simplify(value)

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

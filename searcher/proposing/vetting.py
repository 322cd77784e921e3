"""The tests that a candidate must pass before it is printed: the table, the hunt, and on trees the prover."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from searcher.certificates.proofs.goal import Goal, Orders
from searcher.certificates.proofs.scope import narrowed, obstacle
from searcher.evaluation.question import Question
from searcher.formula.syntax import Choice, Compare, Constant, Node, Truth
from searcher.formula.variables import relettered
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.hunting.budget import Budget
from searcher.hunting.instalments import HuntByInstalments
from searcher.hunting.problem import Problem
from searcher.proposing.clock import Clock
from searcher.proposing.deciding import Decided, decide
from searcher.proposing.expressions import Expression, expression_of, node_of, parts_of, values_of, written
from searcher.proposing.fitting import failures
from searcher.proposing.simplifying import simplified
from searcher.proposing.subject import FIRST_ORDER, Subject
from searcher.proposing.table import Table, name_of
from searcher.proving import trees
from searcher.proving.outcomes import Proved, Refuted
from searcher.registry.registry import Posed

HUNTED_TO, _HUNTED_TO_IF_HARD = 64, 32
_LARGEST_MEASURED = 256
_SHORTEST_HUNT = 0.05
_EXAMPLES = 3


@dataclass(eq=False)
class Bound:
    """A candidate that holds on the table, with the tests that it has had since."""

    expression: Expression
    text: str
    posed: Posed
    decided: Decided
    table: Table
    hunt: HuntByInstalments | None = None
    instalments: int = 0
    proof: str = ""
    was_attempted: bool = False
    """Whether the prover has had its full try."""

    @cached_property
    def attained_by(self) -> list[str]:
        rows = self.decided.sharp[n := max(self.decided.sharp)]
        spread = np.unique(np.linspace(0, len(rows) - 1, _EXAMPLES).astype(int))
        return [name_of(self.table.listed[n].batch.graph(row)) for row in rows[spread]]


class Vetting:
    """A `share` is that of the time that is left."""

    def __init__(self, subject: Subject, names: Sequence[str], table: Table, clock: Clock) -> None:
        self._subject, self._names, self._table, self._clock = subject, names, table, clock
        self.columns = [relettered(question.statement) for question in table.meter.questions]
        self.beyond = np.hstack([np.empty((len(self.columns), 0)), *(block.values for block in table.others)])
        """The values on the larger graphs, and on the counterexamples so far."""
        self.refuted = 0

    def bound_in(self, claim: Node) -> Expression | None:
        """None unless the claim compares the target with arithmetic on the columns."""
        if not isinstance(claim, Compare):
            return None
        columns = list(self.columns)
        target, bound = map(relettered, (claim.smaller, claim.larger)[:: self._subject.side])
        expression = expression_of(bound, columns)
        return expression if target == columns[-1] and columns == self.columns else None

    def seems_to_fail(self, expression: Expression) -> bool:
        return bool(failures(values_of(expression, self.beyond), self.beyond[-1], self._subject.side).any())

    def on_table(self, candidate: Expression) -> Bound | None:
        """What is decided is read back from the text that will be printed."""
        if self.seems_to_fail(candidate):
            self._note_failure(None)
            return None
        text = written(simplified(candidate), self._names)
        posed = self._subject.claim(text)
        if (expression := self.bound_in(posed.question.statement)) is None:
            return None
        decided = decide(posed.question, expression, self._subject.side, self._table, self._clock.after(0.1))
        if decided.failure:
            self._note_failure(decided.failure)
        is_usable = decided.sharp and decided.last >= FIRST_ORDER and not decided.failure
        return Bound(expression, text, posed, decided, self._table) if is_usable else None

    def _note_failure(self, graph: Graph | None) -> None:
        """The counterexample goes into the table."""
        self.refuted += 1
        meter = self._table.meter
        if graph and graph.n <= (HUNTED_TO if meter.costs.unpredictable else _LARGEST_MEASURED):
            values = meter.measure(Batch.of([graph]), is_exhaustive=False).values
            self.beyond = np.hstack([self.beyond, values])

    def survives_hunt(self, bound: Bound, evaluations: int, share: float) -> bool:
        """A bound that there was no time to hunt does not."""
        bound.hunt = bound.hunt or HuntByInstalments(self._problem(bound))
        bound.instalments += 1
        if graph := bound.hunt.go_on(Budget(max(share * self._clock.left, _SHORTEST_HUNT), evaluations)):
            self._note_failure(graph)
        return graph is None and bound.hunt.evaluations > 0

    def _problem(self, bound: Bound) -> Problem:
        """The hunt lists sparse classes, such as the cubic graphs, past the table. Trees have no such classes."""
        family, first = self._subject.family, bound.decided.last + 1
        is_hard = self._table.meter.costs.unpredictable and not family.only_trees
        orders = range(first, max(_HUNTED_TO_IF_HARD if is_hard else HUNTED_TO, first + 8) + 1)
        question = replace(bound.posed.question, statement=self._failing_where_undefined(bound))
        return Problem(question, family, tuple(orders), small_orders=not family.only_trees, shrinks=False)

    def _failing_where_undefined(self, bound: Bound) -> Node:
        """A hunt passes over a graph on which the claim has no value, and here that is a failure."""
        claim, zero = bound.posed.question.statement, Constant(Fraction(0))
        for part in parts_of(bound.expression):
            if isinstance(part, tuple) and part[0] in ("/", "sqrt", "fib") and self._may_vanish(part[-1]):
                has_value = Compare("!=" if part[0] == "/" else ">=", node_of(part[-1], self.columns), zero)
                claim = Choice(has_value, claim, Truth(False))
        return claim

    def _may_vanish(self, expression: Expression) -> bool:
        """Not if it subtracts nothing, and its names are positive on the table. Then the hunt is spared a test."""
        return any(
            part[0] in ("-", "neg") if isinstance(part, tuple) else (values_of(part, self.beyond) <= 0).any()
            for part in parts_of(expression)
        )

    def goal(self, question: Question, first: int, share: float) -> Goal | None:
        """For the prover on trees, if it may take the question."""
        goal = narrowed(
            Goal(question, self._subject.family, Orders(first), deadline=self._clock.after(share))
        )
        return goal if goal.family.only_trees and not obstacle(goal) else None

    def survives_proving(self, bound: Bound, share: float, only_linear: bool = False) -> bool:
        bound.was_attempted = not only_linear
        if goal := self.goal(bound.posed.question, bound.decided.first, share):
            match trees.prove(goal, only_linear):
                case Proved(reason=reason):
                    bound.proof = reason
                case Refuted(graph=graph):
                    self._note_failure(graph)
                    return False
        return True

"""What a hunt is after, and where it may look: the question, the family and the orders."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.narrowing.outcomes import Analysis
from searcher.evaluation.question import Answer, Question
from searcher.evaluation.screen.runner import Events, Screen
from searcher.families.classes import CLASSES, GraphClass
from searcher.families.family import Family
from searcher.formula.syntax import Compare, Constant, Node, Not, On
from searcher.graphs.batch import MAX_PARENTS_ORDER, Batch, Encoding
from searcher.graphs.graph import Graph
from searcher.hunting import steering
from searcher.hunting.costs import Costs
from searcher.invariants.facts import Facts
from searcher.kernels.frame import EVENT, MAX_ORDER, Code

Measure = Literal["slack", "relative", "contrapositive"]
"""What a round minimises. The last is how far a graph on which the claim fails is from the hypothesis."""

LARGEST_ORDER: dict[Encoding, int] = {"parents": MAX_PARENTS_ORDER, "graph6": MAX_ORDER}


@dataclass(frozen=True)
class Problem:
    question: Question
    family: Family
    orders: tuple[int, ...]
    small_orders: bool = True
    """Whether small orders are listed exhaustively."""
    shrinks: bool = True
    """Whether a find is to be made smaller."""
    is_shrinking: bool = False
    """Whether a counterexample is known just above the orders."""
    of_twins: bool = False
    """Whether the graphs at hand have few classes of twins, so that searches on them are quick."""

    @cached_property
    def costs(self) -> Costs:
        formulas = [node for node in (self.conditions, self.question.statement) if node]
        return Costs(formulas, bool(self.question.plugins), self.of_twins)

    @property
    def is_claim(self) -> bool:
        return self.question.goal == "claim"

    @property
    def aims_high(self) -> bool:
        """Whether the largest orders deserve the most work."""
        return self.is_shrinking or not self.is_claim

    @cached_property
    def conditions(self) -> Node | None:
        """Membership in the family, and the hypothesis."""
        return steering.conjunction(
            [*steering.family_conditions(self.family), *steering.conjuncts(self.question.hypothesis)]
        )

    def demands(self, name: str) -> bool:
        """Whether the family or the hypothesis asks for the test of that name."""
        in_family = name.replace("_", "-") in self.family.classes
        return in_family or steering.demands(self.question.hypothesis, name)

    @cached_property
    def _classes(self) -> list[GraphClass]:
        return [entry for name, entry in CLASSES.items() if self.demands(name.replace("-", "_"))]

    @property
    def suits_line_graphs(self) -> bool:
        """Whether it asks for a class that holds them all."""
        return any(entry.has_line_graphs for entry in self._classes)

    @property
    def only_trees(self) -> bool:
        return self.family.only_trees or self.demands("tree")

    @property
    def only_regular(self) -> bool:
        return self.degree is not None or self.demands("regular")

    @property
    def degree(self) -> int | None:
        """The degree of every vertex, if the family fixes it."""
        family = self.family
        return (
            3
            if self.demands("cubic")
            else family.max_degree
            if family.min_degree == family.max_degree
            else None
        )

    @cached_property
    def degrees(self) -> tuple[int, int]:
        """Encloses the degrees that the family and the hypothesis allow at the largest order."""
        n, hypothesis = self.orders[-1], self.question.hypothesis
        low, high = (
            (self.degree,) * 2 if self.degree else (self.family.min_degree or 0, self.family.max_degree or n)
        )
        boxes = Analysis(n, self.question.h).of(hypothesis).true if hypothesis else []
        if boxes:
            low = max(low, min(box.min_degree[0] for box in boxes))
            high = min(high, max(box.max_degree[1] for box in boxes))
        return low, high

    @property
    def admits_trees(self) -> bool:
        cyclic = any(entry.has_few_trees for entry in self._classes)
        return self.only_trees or not ((self.family.min_degree or 0) > 1 or self.only_regular or cyclic)

    @property
    def only_connected(self) -> bool:
        return self.family.only_connected or self.demands("connected")

    @cached_property
    def is_strict(self) -> bool:
        """Whether a tie may be a counterexample."""
        return any(
            isinstance(node, Not) or (isinstance(node, Compare) and node.relation in (">", "!="))
            for node in self.question.statement.walk()
        )

    @cached_property
    def derives_graphs(self) -> bool:
        """Whether it speaks of other graphs, which may be much larger than the one at hand."""
        return any(isinstance(node, On) for formula in self.question.formulas for node in formula.walk())

    @cached_property
    def is_coarse(self) -> bool:
        """Whether the slack takes few values, so that the way to a counterexample leads through ties."""
        return steering.is_coarse(self.question.statement)

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """Those that rounds take in turn."""
        hypothesis, statement = self.question.hypothesis, self.question.statement
        if self.costs.exact_only or not self.is_claim:
            return ("slack",)
        if not hypothesis or hypothesis.names <= {"n"} or not steering.has_slack(hypothesis):
            return ("slack", "relative") if steering.has_slack(statement) else ("slack",)
        if steering.has_slack(statement):
            return ("slack", "relative", "slack", "relative", "contrapositive")
        return ("contrapositive", "slack", "contrapositive")

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """For each number up to the largest order, whether it is one of the orders."""
        table = np.zeros(self.orders[-1] + 1, np.bool_)
        table[list(self.orders)] = True
        return table

    def survey(self, measure: Measure, batch: Batch, shortfall: bool = False) -> Events:
        """Under every measure, the violations are those of the claim.

        With `shortfall`, the slack is instead how far a graph misses the conditions.
        """
        question = (self._shortfalls if shortfall else self._questions)[measure]
        if question and not self.costs.exact_only:
            return _screen(question, batch.encoding).survey(batch)
        events = np.zeros(len(batch), EVENT)
        events["code"], events["low"], events["high"] = Code.OPEN, -np.inf, np.inf
        return events

    def has_shortfall(self, measure: Measure) -> bool:
        """Whether the graphs of one order can miss the conditions by more or by less."""
        return self._shortfalls[measure] is not None

    @cached_property
    def _questions(self) -> dict[Measure, Question]:
        slack = replace(self.question, hypothesis=self.conditions, equality=None)
        questions: dict[Measure, Question] = {"slack": slack}
        if self.is_claim:
            questions["relative"] = replace(slack, statement=steering.relative(slack.statement))
        if self.is_claim and self.question.hypothesis:
            failing = steering.conjunction([*steering.family_conditions(self.family), Not(slack.statement)])
            questions["contrapositive"] = replace(
                slack, hypothesis=failing, statement=Not(self.question.hypothesis)
            )
        return questions

    @cached_property
    def _shortfalls(self) -> dict[Measure, Question | None]:
        def grading(question: Question) -> Question | None:
            missing = None if self.costs.exact_only else steering.grade(question.hypothesis)
            if missing is None:
                return None
            return Question("shortfall", Compare(">=", missing, Constant(Fraction(0))), h=question.h)

        return {measure: grading(question) for measure, question in self._questions.items()}

    def answer(self, graph: Graph) -> Answer:
        """The exact verdict. A graph outside the family is skipped."""
        if not self.family.contains(graph):
            return Answer("skipped")
        return _evaluator(self.question).answer(Facts(graph, self.question.h))


_evaluator: Callable[[Question], ExactEvaluator] = lru_cache(maxsize=2)(ExactEvaluator)


@lru_cache(maxsize=10)
def _screen(question: Question, encoding: Encoding) -> Screen:
    return Screen([question], encoding)

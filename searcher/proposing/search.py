"""One run: measure, fit, and then take the candidates in turn until enough have survived.

Each stage has a budget of work, which grows with the seconds that the user gives. The clock only cuts it short.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from searcher.certificates.proofs.goal import Goal, Orders
from searcher.certificates.proofs.scope import narrowed, obstacle
from searcher.constructions import path
from searcher.errors import InputError
from searcher.evaluation.question import Question
from searcher.formula.syntax import Choice, Compare, Constant, Node, Truth
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.hunting import portfolio, steering
from searcher.hunting.engine import refute
from searcher.hunting.problem import Problem
from searcher.hunting.rounds import Round
from searcher.proposing.deciding import Decided, decide
from searcher.proposing.expressions import (
    Expression,
    Floats,
    expression_of,
    is_whole,
    node_of,
    parts_of,
    values_of,
    written,
)
from searcher.proposing.fitting import LEAST_TOUCHES, Candidate, Fitter, failures
from searcher.proposing.known import LARGEST_COMPARED, known_bounds
from searcher.proposing.measuring import Meter
from searcher.proposing.names import USUAL, choose_names
from searcher.proposing.ranking import Ranking
from searcher.proposing.result import Proposal, Proposals
from searcher.proposing.simplifying import length, simplified
from searcher.proposing.subject import FIRST_ORDER, Subject
from searcher.proposing.table import Sample, Table, name_of
from searcher.proving import trees
from searcher.proving.outcomes import Proved, Refuted
from searcher.registry.registry import Posed

_GRAPHS, _EXPRESSIONS, _EVALUATIONS = 10_000, 5_000, 1_000
"""For each second: to list, to fit, and in the first hunt of a bound."""
_MOST_GRAPHS, _MOST_EXPRESSIONS = 2_000_000, 1_200_000
_LONGER_HUNT = 6
_HUNTED_TO, _HUNTED_TO_IF_HARD = 64, 32
_USUAL_START_SECONDS = 2.0
_LARGEST_MEASURED = 256
_EXAMPLES = 3
_GROWN_ORDER = 8
"""Listing it takes all the compiled code that listing needs."""


class Progress(NamedTuple):
    stage: str
    found: Proposals
    deadline: float | None
    """On the clock of `time.monotonic`. None while compiling, which is not counted."""


@dataclass
class _Bound:
    place: int
    """In the ranking."""
    expression: Expression
    text: str
    posed: Posed
    decided: Decided
    hunted: int = 0
    hunted_to: int | None = None
    hunts: int = 0
    proof: str = ""
    was_attempted: bool = False
    attained_by: list[str] | None = None


class Search:
    def __init__(self, subject: Subject, top: int, seconds: float, clock: float | None = None) -> None:
        """`seconds` sets the work, and also the time allowed unless `clock` does."""
        self._subject, self._top, self._seconds = subject, top, seconds
        self._deadline = time.monotonic() + (clock or seconds)
        self._listed: list[_Bound] = []
        self._taken: set[int] = set()
        self._is_drained = False
        side = "upper" if subject.is_upper else "lower"
        self.found = Proposals(subject.target, side, subject.family.name, subject.where, str(subject.h))  # type: ignore[arg-type]

    def _after(self, share: float) -> float:
        """The moment at which that share of the time that is left is gone."""
        now = time.monotonic()
        return now + share * (self._deadline - now)

    @property
    def _has_time(self) -> bool:
        return time.monotonic() < self._deadline

    def _progress(self, stage: str) -> Progress:
        bounds = tuple(self._proposal(rank, bound) for rank, bound in enumerate(self._listed, 1))
        self.found = replace(
            self.found, bounds=bounds, is_finished=self._is_drained or len(bounds) == self._top
        )
        return Progress(stage, self.found, self._deadline)

    def run(self) -> Iterator[Progress]:
        """Every list that it yields may be printed. So the caller may stop at any time."""
        yield Progress("compiling", self.found, None)
        self._compile()
        yield self._progress("measuring the graphs")
        self._measure()
        yield self._progress("fitting bounds")
        self._fit()
        while self._has_time and (step := self._next_step()):
            stage, bound, survives = step
            yield self._progress(f"{stage} {bound.posed.name}")
            if not survives():
                self._listed = [other for other in self._listed if other is not bound]
                self._is_drained = False
            elif not any(other is bound for other in self._listed):
                self._listed.append(bound)
            yield self._progress("choosing the next bound")
        yield self._progress("")

    def _next_step(self) -> tuple[str, _Bound, Callable[[], bool]] | None:
        """A bound, and a test of it: first to fill the list, then longer hunts, then proofs."""
        if len(self._listed) < self._top and (bound := self._next()):
            return "hunting", bound, partial(self._survives_first_tests, bound)
        unproved, on_trees = (
            [each for each in self._listed if not each.proof],
            self._subject.family.only_trees,
        )
        if waiting := [each for each in unproved if each.hunts == 1]:
            share = (0.5 if on_trees else 0.9) / len(waiting)
            return "hunting again", waiting[0], partial(self._survives_hunt, waiting[0], _LONGER_HUNT, share)
        if waiting := [each for each in unproved if on_trees and not each.was_attempted]:
            return "proving", waiting[0], partial(self._survives_proving, waiting[0], 1 / len(waiting), False)
        return None

    def _survives_first_tests(self, bound: _Bound) -> bool:
        share = 1 / min(self._top - len(self._listed), 8)
        to_prove = 0.5 if self._ranking.candidates[bound.place].is_facet else share / 3
        return self._survives_proving(bound, to_prove, True) and self._survives_hunt(bound, 1, share / 2)

    def _compile(self) -> None:
        """What is compiled once for a machine takes longer than a run. The clock stops for that."""
        started, subject = time.monotonic(), self._subject
        problem = Problem(Question("stand-in", steering.parsed("m >= 0")), subject.family, (_HUNTED_TO,))
        for strategy in dict.fromkeys(portfolio.strategies(problem)):
            portfolio.compile_for(Round(problem, strategy, (0,), 1))
        with suppress(InputError):
            subject.family.count(_GROWN_ORDER)
            next(subject.family.batches(_GROWN_ORDER), None)
        questions = [subject.number(name) for name in (*(subject.using or USUAL), subject.target)]
        if not any(question.plugins for question in questions):
            Table(meter := Meter(questions, subject.family)).list_orders(10, 0)
            meter.measure(Batch.of([path(FIRST_ORDER)]))
        usual = min(_USUAL_START_SECONDS, self._seconds / 10)
        self._deadline += max(0, time.monotonic() - started - usual)

    def _measure(self) -> None:
        subject = self._subject
        self._names = list(subject.using or choose_names(subject, self._after(0.1)))
        self.found = replace(self.found, using=tuple(self._names))
        meter = Meter([subject.number(name) for name in (*self._names, subject.target)], subject.family)
        self._columns = [question.statement for question in meter.questions]
        self._table = table = Table(meter)
        table.list_orders(min(max(_GRAPHS * self._seconds, 2000), _MOST_GRAPHS), self._after(0.15))
        if not table.blocks:
            meets = " that meets the hypothesis" * bool(subject.where)
            raise InputError(
                f"{subject.family.name} has no member{meets} from order {FIRST_ORDER} to {table.exhausted}, "
                "which is as far as it could be listed: give more --seconds, or a family with smaller members"
            )
        self._check_defined()
        table.add_stock(self._after(0.2))
        self._check_defined()
        self._beyond = np.hstack(
            [np.empty((len(self._columns), 0)), *(block.values for block in table.others)]
        )
        """The values on the larger graphs, and on the counterexamples so far."""

    def _check_defined(self) -> None:
        subject = self._subject
        for column, name in [(-1, subject.target), *enumerate(subject.using)]:
            if graph := self._table.without_value(column):
                what = f"{name}, or the hypothesis," if subject.where else name
                raise InputError(
                    f"{what} has no value on {name_of(graph)}: leave such graphs out with --where"
                )

    def _fit(self) -> None:
        subject, table = self._subject, self._table
        sample, last = Sample(table, subject.side), max(LARGEST_COMPARED, table.exhausted)
        known, complaints = known_bounds(subject, table.meter, sample, last)
        names = tuple(dict.fromkeys(each.name for each in known))
        self.found = replace(self.found, known=names, notes=tuple(complaints))
        self._ranking = ranking = Ranking(sample, subject.side, table.exhausted, last, known)
        ranking.add(self._facets(sample))
        bases = [simplified(each.expression) for each in known if each.expression is not None]
        count = min(_EXPRESSIONS * self._seconds, _MOST_EXPRESSIONS)
        ranking.add(Fitter(sample, subject.side, bases).candidates(count, end := self._after(0.35)))
        if time.monotonic() > end:
            note = "The clock cut the fitting short: more --seconds may give better bounds."
            self.found = replace(self.found, notes=(*self.found.notes, note))
        ranking.close()

    def _goal(self, question: Question, first: int, share: float) -> Goal | None:
        goal = Goal(question, self._subject.family, Orders(first), deadline=self._after(share))
        return narrowed(goal) if goal.family.only_trees and not obstacle(goal) else None

    def _facets(self, sample: Sample) -> Iterator[tuple[Candidate, Floats]]:
        """In few names first: with more, the hull of the small trees has few facets that last."""
        if not (goal := self._goal(self._table.meter.questions[-1], FIRST_ORDER, 0.12)):
            return
        whole = [
            node for node, line in zip(self._columns[:-1], sample.values, strict=False) if is_whole(line)
        ]
        sizes = (1, 2, 3) if is_whole(sample.values[-1]) else (1,)
        for using in (names for size in sizes for names in combinations(whole, size)):
            if time.monotonic() > goal.deadline:
                return
            for facet in trees.facets(goal, using, self._subject.is_upper):
                expression = simplified(self._bound_in(facet.claim))
                yield (
                    Candidate(expression, 0.8 * length(expression), True),
                    values_of(expression, sample.values),
                )

    def _bound_in(self, claim: Node) -> Expression:
        columns = list(self._columns)
        assert isinstance(claim, Compare)
        target, bound = (claim.smaller, claim.larger)[:: self._subject.side]
        expression = expression_of(bound, columns)
        assert target == columns[-1] and columns == self._columns
        return expression

    def _next(self) -> _Bound | None:
        """The best candidate that holds on the whole table."""
        for place in self._ranking.after([bound.place for bound in self._listed]):
            if not self._has_time:
                return None
            if place not in self._taken:
                self._taken.add(place)
                if bound := self._decided(place):
                    return bound
        self._is_drained = True
        return None

    def _decided(self, place: int) -> _Bound | None:
        subject, candidate = self._subject, self._ranking.candidates[place]
        if self._seems_to_fail(candidate.expression):
            self._count_refuted()
            return None
        text = written(simplified(candidate.expression), self._names)
        posed = subject.claim(text)
        expression = self._bound_in(posed.question.statement)  # so that what is decided is what is printed
        decided = decide(posed.question, expression, subject.side, self._table, self._after(0.1))
        if decided.failure:
            self._count_refuted(decided.failure)
        elif decided.sharp and decided.last >= FIRST_ORDER:
            alike = sum(decided.is_sharp_as(bound.decided) for bound in self._listed)
            is_rare = decided.ties < min(LEAST_TOUCHES, len(self._table.listed) - 2)
            if candidate.is_facet or (alike <= self._ranking.is_simple(place) and not is_rare):
                return _Bound(place, expression, text, posed, decided)
        return None

    def _seems_to_fail(self, expression: Expression) -> bool:
        return bool(failures(values_of(expression, self._beyond), self._beyond[-1], self._subject.side).any())

    def _count_refuted(self, graph: Graph | None = None) -> None:
        """The counterexample goes into the table."""
        self.found = replace(self.found, refuted=self.found.refuted + 1)
        meter = self._table.meter
        if graph and graph.n <= (_HUNTED_TO_IF_HARD if meter.costs.unpredictable else _LARGEST_MEASURED):
            values = meter.measure(Batch.of([graph]), is_exhaustive=False).values
            self._beyond = np.hstack([self._beyond, values])
            self._listed = [each for each in self._listed if not self._seems_to_fail(each.expression)]

    def _survives_hunt(self, bound: _Bound, multiple: int, share: float) -> bool:
        question = bound.posed.question
        question = replace(question, statement=self._failing_where_undefined(bound))
        is_hard = self._table.meter.costs.unpredictable and not self._subject.family.only_trees
        first = bound.decided.last + 1
        orders = tuple(range(first, max(_HUNTED_TO_IF_HARD if is_hard else _HUNTED_TO, first + 8) + 1))
        ending = refute(
            Problem(question, self._subject.family, orders, small_orders=False),
            int(_EVALUATIONS * self._seconds * multiple) + 1,
            bound.hunts,
            max(self._after(share) - time.monotonic(), 0.05),
        )
        bound.hunts, bound.hunted = bound.hunts + 1, bound.hunted + ending.evaluations
        bound.hunted_to = max([*ending.judged, bound.hunted_to or 0]) or None
        if ending.graphs:
            self._count_refuted(ending.graphs[0].graph)
        return not ending.graphs and bound.hunted > 0

    def _failing_where_undefined(self, bound: _Bound) -> Node:
        """A hunt passes over a graph on which the claim has no value, and here that is a failure."""
        claim, zero = bound.posed.question.statement, Constant(Fraction(0))
        for part in parts_of(bound.expression):
            if isinstance(part, tuple) and part[0] in ("/", "sqrt", "fib"):
                operand = node_of(part[-1], self._columns)
                has_value = Compare("!=" if part[0] == "/" else ">=", operand, zero)
                if not self._is_plainly_positive(part[-1]):
                    claim = Choice(has_value, claim, Truth(False))
        return claim

    def _is_plainly_positive(self, expression: Expression) -> bool:
        """It subtracts nothing, and its names are positive on the table. Then the hunt is spared a test."""
        return all(
            part[0] not in ("-", "neg")
            if isinstance(part, tuple)
            else (values_of(part, self._beyond) > 0).all()
            for part in parts_of(expression)
        )

    def _survives_proving(self, bound: _Bound, share: float, only_linear: bool) -> bool:
        bound.was_attempted = not only_linear
        if bound.proof or not (goal := self._goal(bound.posed.question, bound.decided.first, share)):
            return True
        match trees.prove(goal, only_linear):
            case Proved(reason=reason):
                bound.proof = reason
            case Refuted(graph=graph):
                self._count_refuted(graph)
                return False
        return True

    def _proposal(self, rank: int, bound: _Bound) -> Proposal:
        decided, table = bound.decided, self._table
        if bound.attained_by is None:
            rows = decided.sharp[n := max(decided.sharp)]
            spread = np.unique(np.linspace(0, len(rows) - 1, _EXAMPLES).astype(int))
            bound.attained_by = [name_of(table.listed[n].batch.graph(row)) for row in rows[spread]]
        return Proposal(
            rank=rank,
            claim=bound.posed.formula,
            bound=bound.text,
            status="proved" if bound.proof else "conjecture",
            from_order=decided.first,
            exhausted=decided.last,
            sharp=decided.ties,
            sharp_orders=list(decided.sharp),
            attained_by=bound.attained_by,
            tried_to=max((block.batch.n for block in table.others), default=decided.last),
            hunted=bound.hunted,
            hunted_to=bound.hunted_to,
            sharpens=self._ranking.sharpened_by(bound.place),
            proof=bound.proof,
            family=self.found.family,
            hypothesis=self.found.hypothesis,
            h=self.found.h,
        )

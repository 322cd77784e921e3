"""One run: measure, fit, and then take the candidates in turn until enough have survived.

Each stage has a budget of work, which grows with the seconds that the user gives. The clock only cuts it short.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Literal, NamedTuple

from searcher.constructions import path
from searcher.errors import InputError
from searcher.evaluation.question import Question
from searcher.graphs.batch import Batch
from searcher.hunting import portfolio, steering
from searcher.hunting.problem import Problem
from searcher.hunting.rounds import Round
from searcher.proposing.clock import Clock
from searcher.proposing.expressions import Floats, is_whole, values_of
from searcher.proposing.fitting import LEAST_TOUCHES, Candidate, Fitter
from searcher.proposing.known import LARGEST_COMPARED, known_bounds
from searcher.proposing.measuring import Meter
from searcher.proposing.names import USUAL, choose_names
from searcher.proposing.ranking import Ranking
from searcher.proposing.result import Proposal, Proposals
from searcher.proposing.simplifying import length, simplified
from searcher.proposing.subject import FIRST_ORDER, Subject
from searcher.proposing.table import Sample, Table, name_of
from searcher.proposing.vetting import HUNTED_TO, Bound, Vetting
from searcher.proving import trees

_GRAPHS, _EXPRESSIONS, _EVALUATIONS = 10_000, 5_000, 1_000
"""For each second: to list, to fit, and to hunt a bound that is proved."""
_LEAST_GRAPHS, _MOST_GRAPHS, _MOST_EXPRESSIONS = 2_000, 2_000_000, 1_200_000
_FIRST_HUNT, _LONGER_HUNT = 7, 16
"""In multiples of the hunt of a bound that is proved."""
_LEAST_HUNT_SHARE = 0.3
"""Of the time that is left. On a slow machine, a few bounds well hunted beat a full list."""
_USUAL_START_SECONDS = 2.0
_GROWN_ORDER = 8
"""Listing it takes all the compiled code that listing needs."""


class Progress(NamedTuple):
    stage: str
    found: Proposals
    deadline: float | None
    """On the clock of `time.monotonic`. None while compiling, which is not counted."""


class Search:
    def __init__(self, subject: Subject, top: int, seconds: float, clock: float | None = None) -> None:
        """`seconds` sets the work, and also the time allowed unless `clock` does."""
        self._subject, self._top, self._seconds = subject, top, seconds
        self._clock = Clock(time.monotonic() + (clock or seconds))
        self._evaluations = int(_EVALUATIONS * seconds) + 1
        self._places: dict[Bound, int] = {}
        """In the ranking."""
        self._taken: set[int] = set()
        self._listed: list[Bound] = []
        self._is_drained = False
        side: Literal["upper", "lower"] = "upper" if subject.is_upper else "lower"
        self.found = Proposals(subject.target, side, subject.family.name, subject.where, str(subject.h))

    def run(self) -> Iterator[Progress]:
        """Every list that it yields may be printed. So the caller may stop at any time."""
        yield Progress("compiling", self.found, None)
        self._compile()
        yield Progress("measuring the graphs", self.found, self._clock.deadline)
        self._measure()
        yield self._progress("fitting bounds")
        self._fit()
        while self._clock.left and (step := self._next_step()):
            stage, bound, survives = step
            yield self._progress(f"{stage} {bound.posed.name}")
            if not survives():
                fails = self._vetting.seems_to_fail
                self._listed = [
                    each for each in self._listed if each is not bound and not fails(each.expression)
                ]
                self._is_drained = False
            elif bound not in self._listed:
                self._listed.append(bound)
            yield self._progress("choosing the next bound")
        yield self._progress("")

    def _compile(self) -> None:
        """What is compiled once for a machine takes longer than a run. The clock stops for that."""
        started, subject = time.monotonic(), self._subject
        problem = Problem(Question("stand-in", steering.parsed("m >= 0")), subject.family, (HUNTED_TO,))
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
        self._clock.deadline += max(0, time.monotonic() - started - usual)

    def _measure(self) -> None:
        subject, clock = self._subject, self._clock
        names = tuple(subject.using or choose_names(subject, clock.after(0.1)))
        self.found = replace(self.found, using=names)
        meter = Meter([subject.number(name) for name in (*names, subject.target)], subject.family)
        self._table = table = Table(meter)
        table.list_orders(min(max(_GRAPHS * self._seconds, _LEAST_GRAPHS), _MOST_GRAPHS), clock.after(0.15))
        if not table.blocks:
            meets = " that meets the hypothesis" * bool(subject.where)
            raise InputError(
                f"{subject.family.name} has no member{meets} from order {FIRST_ORDER} to {table.exhausted}, "
                "which is as far as it could be listed: give more --seconds, or a family with smaller members"
            )
        self._check_defined()
        table.add_stock(clock.after(0.2))
        self._check_defined()
        self._vetting = Vetting(subject, names, table, clock)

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
        known, notes = known_bounds(subject, table.meter, sample, last)
        self._ranking = ranking = Ranking(sample, subject.side, table.exhausted, last, known)
        ranking.add(self._facets(sample))
        bases = [simplified(each.expression) for each in known if each.expression is not None]
        count, end = min(_EXPRESSIONS * self._seconds, _MOST_EXPRESSIONS), self._clock.after(0.4)
        ranking.add(Fitter(sample, subject.side, bases).candidates(count, end))
        if time.monotonic() > end:
            notes.append("The clock cut the fitting short: more --seconds may give better bounds.")
        ranking.close()
        names = tuple(dict.fromkeys(each.name for each in known))
        self.found = replace(self.found, known=names, notes=tuple(notes))

    def _facets(self, sample: Sample) -> Iterator[tuple[Candidate, Floats]]:
        """In few names first: with more, the hull of the small trees has few facets that last."""
        vetting = self._vetting
        if not (goal := vetting.goal(self._table.meter.questions[-1], FIRST_ORDER, 0.12)):
            return
        whole = [
            node for node, line in zip(vetting.columns[:-1], sample.values, strict=False) if is_whole(line)
        ]
        sizes = (1, 2, 3) if is_whole(sample.values[-1]) else (1,)
        for using in (names for size in sizes for names in combinations(whole, size)):
            if time.monotonic() > goal.deadline:
                return
            for facet in trees.facets(goal, using, self._subject.is_upper):
                if (bound := vetting.bound_in(facet.claim)) is not None:
                    bound = simplified(bound)
                    yield Candidate(bound, 0.8 * length(bound), True), values_of(bound, sample.values)

    def _next_step(self) -> tuple[str, Bound, Callable[[], bool]] | None:
        """A bound, and a test of it: first to fill the list, then longer hunts, then proofs."""
        if len(self._listed) < self._top and (bound := self._next_bound()):
            return "hunting", bound, partial(self._survives_first_tests, bound)
        vetting, on_trees = self._vetting, self._subject.family.only_trees
        unproved = [each for each in self._listed if not each.proof]
        if waiting := [each for each in unproved if each.instalments == 1]:
            effort = _LONGER_HUNT * self._evaluations, (0.6 if on_trees else 0.9) / len(waiting)
            return "hunting again", waiting[0], partial(vetting.survives_hunt, waiting[0], *effort)
        if waiting := [each for each in unproved if on_trees and not each.was_attempted]:
            return "proving", waiting[0], partial(vetting.survives_proving, waiting[0], 1 / len(waiting))
        return None

    def _next_bound(self) -> Bound | None:
        """The best candidate that holds on the whole table, and is no variant of one that is listed."""
        ranking, least_ties = self._ranking, min(LEAST_TOUCHES, len(self._table.listed) - 2)
        for place in ranking.after([self._places[bound] for bound in self._listed]):
            if not self._clock.left:
                return None
            if place in self._taken:
                continue
            self._taken.add(place)
            candidate = ranking.candidates[place]
            if bound := self._vetting.on_table(candidate.expression):
                alike = sum(bound.decided.is_sharp_as(other.decided) for other in self._listed)
                if candidate.is_facet or (
                    alike <= ranking.is_simple(place) and bound.decided.ties >= least_ties
                ):
                    self._places[bound] = place
                    return bound
        self._is_drained = True
        return None

    def _survives_first_tests(self, bound: Bound) -> bool:
        vetting, share = self._vetting, 1 / min(self._top - len(self._listed), 8)
        to_prove = 0.5 if self._ranking.candidates[self._places[bound]].is_facet else share / 3
        if not vetting.survives_proving(bound, to_prove, only_linear=True):
            return False
        evaluations = self._evaluations * (1 if bound.proof else _FIRST_HUNT)
        return vetting.survives_hunt(bound, evaluations, max(share / 2, _LEAST_HUNT_SHARE))

    def _progress(self, stage: str) -> Progress:
        self.found = replace(
            self.found,
            bounds=tuple(self._proposal(rank, bound) for rank, bound in enumerate(self._listed, 1)),
            refuted=self._vetting.refuted,
            is_finished=self._is_drained or len(self._listed) == self._top,
        )
        return Progress(stage, self.found, self._clock.deadline)

    def _proposal(self, rank: int, bound: Bound) -> Proposal:
        decided, hunt = bound.decided, bound.hunt
        assert hunt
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
            tried_to=max((block.batch.n for block in self._table.others), default=decided.last),
            hunted=hunt.evaluations,
            hunted_to=hunt.largest_judged,
            sharpens=self._ranking.sharpened_by(self._places[bound]),
            proof=bound.proof,
            family=self.found.family,
            hypothesis=self.found.hypothesis,
            h=self.found.h,
        )

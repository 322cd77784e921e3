"""A goal on its small members: the first search for a counterexample, and a second opinion on every proof."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import count, takewhile
from pathlib import Path

from searcher.certificates.proofs import listing
from searcher.certificates.proofs.goal import Goal
from searcher.constructions.recognise import recognise
from searcher.errors import InputError, SearcherError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Answer
from searcher.graphs import graph6
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.invariants.letters import members_for
from searcher.numbers.value import Value, describe
from searcher.proving.outcomes import Open, Outcome, Proved, Refuted
from searcher.registry.registry import Posed
from searcher.sweeping.engine import execute
from searcher.sweeping.planning import predicted_seconds
from searcher.sweeping.request import Request
from searcher.tally import Quota

SAMPLE_STEPS = (Fraction(1), Fraction(1, 7), Fraction(9))
"""Stand in for every h."""
_MOST_ORDERS, _LARGEST = 40, 200
_SLOW_TO_LIST = 10**6


def disagreement(goal: Goal, what: str) -> SearcherError:
    """A prover and the exact path contradict each other."""
    return SearcherError(f"{goal.question.name}: {what}. This is a fault in searcher: please report it")


def name_of(graph: Graph) -> str:
    return recognise(graph) or graph6.encode(graph)


def _refuted(goal: Goal, graph: Graph, smallest: bool, h: Fraction) -> Refuted:
    reason = "with " + ", ".join(f"{letter} = {k}" for letter, k in graph.setting) if graph.setting else ""
    step = h if goal.every_h else None
    return Refuted(listing.METHOD, graph.n, smallest, recognise(graph), graph, step, reason=reason)


class Survey:
    """The exact path on one member after another, from the least order up."""

    def __init__(self, goal: Goal) -> None:
        self.goal, self.graphs, self.applies = goal, 0, 0
        self.through = goal.orders.first - 1
        """Every member up to this order was seen."""
        self.failure: Refuted | None = None
        self.doubts: list[tuple[Graph, Answer]] = []
        """Where the claim is undefined or undecided."""
        steps = SAMPLE_STEPS if goal.every_h else [goal.question.h]
        self._evaluators = {h: ExactEvaluator(replace(goal.question, h=h, equality=None)) for h in steps}
        self._members = self._listed()

    def _listed(self) -> Iterator[Graph]:
        orders = self.goal.orders
        with suppress(InputError):  # an order that cannot be listed
            for n in range(orders.first, min(orders.first + _MOST_ORDERS, _LARGEST)):
                if n not in orders or self.goal.family.estimate(n) > _SLOW_TO_LIST:
                    return
                yield from listing.members(self.goal, n)
                self.through = n

    def extend(self, graphs: int, seconds: float) -> None:
        """To so many graphs in all, within so much more processor time. It stops at a counterexample."""
        end = time.process_time() + seconds
        while not self.failure and (graph := next(self._members, None)):
            self.graphs += 1
            for h, evaluator in self._evaluators.items():
                answer = evaluator.answer(Facts(graph, h))
                self.applies += answer.verdict != "skipped"
                if answer.verdict == "violated":
                    unsure = any(g.n < graph.n and a.verdict == "undecided" for g, a in self.doubts)
                    is_least = graph.n == self.goal.orders.first or not (unsure or self.goal.every_h)
                    self.failure = _refuted(self.goal, graph, is_least, h)
                    return
                if answer.verdict in ("undefined", "undecided"):
                    self.doubts.append((graph, answer))
            if self.graphs >= graphs or time.process_time() > end:
                return

    @property
    def is_whole(self) -> bool:
        return self.through == self.goal.orders.last and not self.goal.every_h

    def doubt(self) -> str:
        graph, answer = self.doubts[0]
        return f"the claim is {answer.verdict} on {name_of(graph)} ({answer.reason})"

    def confirm(self, first: int, last: int | None) -> None:
        """That the claim was proved from one order to the other, or with no end."""
        bad = [(graph, "undefined") for graph, answer in self.doubts if answer.verdict == "undefined"]
        bad = bad * (last is None) + [(each.graph, "false") for each in [self.failure] if each and each.graph]
        for graph, verdict in bad:
            if first <= graph.n <= (last or graph.n):
                raise disagreement(
                    self.goal, f"a proof was found, and yet it is {verdict} on {name_of(graph)}"
                )

    def summary(self) -> str:
        if not self.graphs:
            return ""
        whole = self.through >= self.goal.orders.first
        reach = f", among them all up to order {self.through}" * whole
        steps = f", at h = {', '.join(map(str, SAMPLE_STEPS))}" * self.goal.every_h
        return f"{self.graphs:,} small member{'s' * (self.graphs != 1)}{reach}{steps}"


def reach_of_sweep(goal: Goal, seconds: float) -> int:
    """The last order that a sweep is expected to finish in that time."""
    first, total = goal.orders.first, 0.0
    family = members_for(goal.family, goal.question.formulas)
    most = first + _MOST_ORDERS if goal.orders.last is None else goal.orders.last
    for n in takewhile(lambda n: n <= most, count(first)):
        try:
            total += predicted_seconds(family, n, [goal.question])
        except InputError:
            return n - 1
        if total > seconds or time.monotonic() > goal.deadline:
            return n - 1
    return most


def is_too_long(goal: Goal) -> bool:
    """Whether a sweep of a goal with a last order would have too many graphs for a certificate."""
    orders = range(goal.orders.first, (goal.orders.last or 0) + 1)
    return sum(goal.family.count(n) or goal.family.estimate(n) for n in orders) > listing.MOST_CHECKED


def sides_on(goal: Goal, refuted: Refuted) -> tuple[str, str] | None:
    """A small counterexample is confirmed on the way, whichever method found it."""
    graph, h = refuted.graph, refuted.h if goal.every_h else goal.question.h
    if not graph or not h or graph.n > _LARGEST:
        return None
    answer = ExactEvaluator(replace(goal.question, h=h)).answer(Facts(graph, h))
    if answer.verdict in ("held", "skipped"):
        raise disagreement(goal, f"it was refuted by {name_of(graph)}, where its verdict is {answer.verdict}")
    if not (instance := answer.instance):
        return None
    return describe(Value(instance.larger)), describe(Value(instance.smaller))


def swept(goal: Goal, last: int, jobs: int) -> Outcome:
    """By the sweep's own machinery, up to that order. Nothing of it is kept."""
    first, seconds = goal.orders.first, goal.deadline - time.monotonic()
    if last < first or seconds <= 0 or goal.every_h:
        return Open(listing.METHOD, "")
    question = replace(goal.question, equality=None)
    request = Request(
        [Posed(question, question.name)],
        members_for(goal.family, question.formulas),
        list(range(first, last + 1)),
        Quota("claim", 1, 1),
        jobs,
        time_limit=seconds,
        stop_at_first=True,
    )
    with tempfile.TemporaryDirectory(prefix="searcher-", ignore_cleanup_errors=True) as folder:
        results = [stored.result for stored in execute(request, Path(folder) / "store", "prove").checked()]
    decided = list(takewhile(lambda result: result.is_exhaustive and not result.violated, results))
    for result in results:
        for example in result.counterexamples:
            setting = tuple((k, int(v)) for k, v in example.at.items() if k in goal.family.letters)
            graph = replace(graph6.decode(example.graph6), setting=setting)
            return _refuted(goal, graph, result.n == first + len(decided), question.h)
    for result in results:
        for example in result.examples:
            if example.kind in ("undefined", "undecided"):
                place = name_of(graph6.decode(example.graph6))
                return Open(listing.METHOD, f"the claim is {example.kind} on {place} ({example.reason})")
    if len(decided) == len(results) and last == goal.orders.last and not any(r.undefined for r in results):
        return proved_by_sweep(sum(result.graphs for result in results))
    return Open(
        listing.METHOD, f"a sweep finds no counterexample up to order {decided[-1].n}" if decided else ""
    )


def proved_by_sweep(graphs: int) -> Proved:
    few = {0: "the family has no member of these orders", 1: "its one member was decided"}
    reason = few.get(graphs, f"each of the {graphs:,} members was decided")
    return Proved(listing.METHOD, {"graphs": graphs}, listing.writeup(graphs), reason)

"""Which method a goal goes to, in what order, and for how long."""

import math
import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace

from searcher.certificates.proofs.families.cases import pattern_text
from searcher.certificates.proofs.goal import Goal, Orders
from searcher.certificates.proofs.scope import narrowed, obstacle
from searcher.invariants.letters import letters_in
from searcher.proving import families, shapes, sharper, trees
from searcher.proving.outcomes import Open, Outcome, Proved, Refuted
from searcher.proving.small_orders import (
    Survey,
    disagreement,
    is_too_long,
    proved_by_sweep,
    reach_of_sweep,
    sides_on,
    swept,
)

NO_METHOD = "none"
_FIRST_LOOK, _SECOND_LOOK = (150, 1.0), (600, 1.0)
"""Graphs, and seconds of processor time."""
_QUICK_SWEEP, _LONGEST_SEARCH = 1.0, 5.0
"""Predicted seconds: of a sweep that beats any prover, and of one that can only refute."""
_SMALL_ORDERS = 6
"""For every h, so many orders are taken graph by graph."""


@dataclass(frozen=True)
class Effort:
    jobs: int = 1
    in_full: bool = False
    """A certificate is wanted: with the proof below a least counterexample, and with no long sweep if that can be."""


@dataclass(frozen=True)
class Decision:
    orders: Orders
    """What `outcome` is about. They leave out the first ones, if the claim is undefined there."""
    outcome: Outcome
    swept: str = ""
    below: Proved | None = None
    """For a counterexample, the proof of the lower orders."""
    sides: tuple[str, str] | None = None
    """Of the comparison that fails on a small counterexample."""


def decisions(goal: Goal, effort: Effort) -> Iterator[Decision]:
    """Each is sound, and says more than the one before. So the caller may stop waiting at any time."""
    if reason := obstacle(goal):
        yield Decision(goal.orders, Open(NO_METHOD, reason))
        return
    survey = Survey(narrowed(goal))
    survey.extend(*_FIRST_LOOK)
    doubt, asked = survey.doubt() if survey.doubts else "", goal
    if survey.doubts and not survey.failure:
        yield Decision(goal.orders, Open("sweep", doubt))
        first = survey.doubts[-1][0].n + 1
        if first not in goal.orders:
            return
        is_undefined = all(answer.verdict == "undefined" for _, answer in survey.doubts)
        if is_undefined and first <= survey.through and not goal.every_h:
            goal = replace(goal, orders=Orders(first, goal.orders.last))
    outcome: Outcome
    if survey.failure:
        outcome = survey.failure
    elif survey.is_whole and not doubt:
        outcome = proved_by_sweep(survey.graphs)
    else:
        for outcome in _progress(narrowed(goal), effort):
            if isinstance(outcome, Open):
                reason = "; ".join(filter(None, [doubt, outcome.reason]))
                yield Decision(asked.orders, replace(outcome, reason=reason))
    if isinstance(outcome, Refuted):
        if survey.failure and goal.every_h:
            yield Decision(goal.orders, outcome)
            outcome = _with_set_of_h(narrowed(goal), outcome)
        yield from _to_least(goal, outcome, survey, effort)
    elif isinstance(outcome, Proved):
        survey.extend(*_SECOND_LOOK)
        survey.confirm(goal.orders.first, None)
        if goal != asked:
            reason = f"{doubt}. It is proved at the orders {goal.orders}: ask for those"
            yield Decision(asked.orders, Open(outcome.method, reason))
        else:
            if not survey.applies and survey.graphs:
                outcome = replace(outcome, reason=f"{outcome.reason}; no small member meets the hypothesis")
            yield Decision(goal.orders, outcome, survey.summary())


def _share(goal: Goal, part: float) -> Goal:
    """With that part of the time that is left."""
    now = time.monotonic()
    return replace(goal, deadline=now + part * (goal.deadline - now))


def _left(goal: Goal) -> float:
    return goal.deadline - time.monotonic()


def _progress(goal: Goal, effort: Effort) -> Iterator[Outcome]:
    """What has stood in the way of the methods so far. It ends with the first proof or counterexample."""
    obstacles: dict[str, str] = {}
    for outcome in _attempts(goal, effort):
        if isinstance(outcome, Proved | Refuted):
            yield outcome
            return
        if outcome and outcome.reason:
            obstacles[outcome.method] = outcome.reason
            yield Open(next(iter(obstacles)), "; ".join(obstacles.values()))
    if not obstacles:
        yield Open(NO_METHOD, "the time ran out")


def _attempts(goal: Goal, effort: Effort) -> Iterator[Outcome | None]:
    last, is_named = goal.orders.last, pattern_text(goal.family) is not None
    if last and goal.every_h:
        yield families.prove(goal)
        return
    if last and reach_of_sweep(goal, _QUICK_SWEEP) == last and not (effort.in_full and is_too_long(goal)):
        yield swept(goal, last, effort.jobs)
    is_sweepable = bool(last) and reach_of_sweep(goal, _left(goal)) == last
    on_trees = goal.family.only_trees and not letters_in(goal.question.formulas)
    if is_named:
        yield families.prove(_share(goal, 0.3 if is_sweepable else 0.8))
    elif on_trees:
        yield trees.prove(_share(goal, 0.3), only_linear=True)
    elif not last:
        yield Open(NO_METHOD, f"no method proves a claim at every order of the family {goal.family.name}")
    else:
        yield Open(
            NO_METHOD, "only a whole sweep can prove this, and the command `sweep` has the time for one"
        )
    if last and is_sweepable:
        if on_trees and effort.in_full and is_too_long(goal):
            yield trees.prove(_share(goal, 0.4))
        yield swept(goal, last, effort.jobs)
    if not is_named:
        if goal.every_h:
            yield _for_every_h_on_small_orders(goal)
        elif not on_trees:
            yield swept(_share(goal, 0.3), reach_of_sweep(goal, _QUICK_SWEEP), effort.jobs)
        yield from _among_shapes(goal, shapes.PLAIN, 0.05)
    if on_trees:
        # What holds only up to some order is seldom inductive itself.
        yield sharper.prove(_share(goal, 0.5)) if last else None
        yield trees.prove(_share(goal, 0.8))
        yield None if last else sharper.prove(_share(goal, 0.5))
    if not is_named:
        yield from _among_shapes(goal, shapes.OTHERS, 0.1)
    if not is_sweepable:
        seconds = min(_left(goal) / 2, _QUICK_SWEEP if is_named else _LONGEST_SEARCH)
        if last and not is_named and not on_trees and reach_of_sweep(goal, math.inf) == last:
            seconds = math.inf  # the hypothesis may rule out most of the family
        yield swept(goal, reach_of_sweep(goal, seconds), effort.jobs)


def _among_shapes(goal: Goal, patterns: tuple[str, ...], part: float) -> Iterator[Refuted | None]:
    for shape in shapes.inside(goal.family, patterns):
        yield shapes.refuted_on(_share(goal, part), shape)


def _for_every_h_on_small_orders(goal: Goal) -> Refuted | None:
    orders = Orders(goal.orders.first, max(goal.orders.first, _SMALL_ORDERS + 2 * goal.family.only_trees))
    if reach_of_sweep(goal, _QUICK_SWEEP) < (orders.last or 0):
        return None
    found = families.prove(_share(replace(goal, orders=orders), 0.3))
    return replace(found, failing_h=None) if isinstance(found, Refuted) else None


def _with_set_of_h(goal: Goal, sampled: Refuted) -> Refuted:
    """The set for the whole goal if that is finite, and else for the least counterexample."""
    is_finite = goal.orders.last is not None
    found = families.prove(goal if is_finite else replace(goal, orders=Orders(goal.orders.first, sampled.n)))
    if not isinstance(found, Refuted):
        return sampled
    return found if is_finite else replace(found, failing_h=None)


def _to_least(
    goal: Goal, refuted: Refuted, survey: Survey, effort: Effort
) -> Generator[Decision, None, None]:
    """A counterexample is the least once the claim is proved below it."""
    while True:
        first = goal.orders.first
        if not refuted.smallest and refuted.n <= survey.through + 1 and not (goal.every_h or survey.doubts):
            refuted = replace(refuted, smallest=True)
        if refuted.smallest and refuted.n > first:
            survey.extend(*_SECOND_LOOK)
            survey.confirm(first, refuted.n - 1)
        yield Decision(goal.orders, refuted)
        sides = sides_on(goal, refuted)
        yield Decision(goal.orders, refuted, sides=sides)
        if refuted.n == first or (refuted.smallest and not effort.in_full):
            return
        *_, lower = _progress(narrowed(replace(goal, orders=Orders(first, refuted.n - 1))), effort)
        if isinstance(lower, Open):
            return
        if isinstance(lower, Proved):
            survey.extend(*_SECOND_LOOK)
            survey.confirm(first, refuted.n - 1)
            yield Decision(goal.orders, replace(refuted, smallest=True), below=lower, sides=sides)
            return
        if refuted.smallest:
            raise disagreement(goal, f"it fails at order {lower.n}, below its least failure at {refuted.n}")
        refuted = replace(lower, failing_h=None)

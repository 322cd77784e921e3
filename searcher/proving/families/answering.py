"""Proved, refuted or open, on a named family or for every h."""

import math
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from searcher.certificates.proofs.families import EVERY_H, FAMILY, check
from searcher.certificates.proofs.families.cases import LARGEST_EXACT, Cases, Point, pattern_text, region_of
from searcher.certificates.proofs.families.intervals import ORIGIN, Interval, described, union
from searcher.certificates.proofs.families.steps import failing_steps, members
from searcher.certificates.proofs.families.writing import case_text
from searcher.certificates.proofs.goal import Goal, Orders, OutOfTime, ProofError, Unsupported
from searcher.constructions.recognise import recognise
from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph
from searcher.proving.families.splitting import cover
from searcher.proving.outcomes import Open, Outcome, Proved, Prover, Refuted

_SAMPLE_STEPS = (Fraction(1), Fraction(2), Fraction(1, 2), Fraction(100), Fraction(1, 100))
_LARGEST_LISTED = 30
"""Going graph by graph gives the exact set of h. Past this order a named family is first tried by cases."""


def prove(goal: Goal) -> Outcome:
    if not goal.every_h or goal.orders.last is None:
        return _answer(FAMILY, _by_cases, goal)
    found = None
    if pattern_text(goal.family) and goal.orders.last > _LARGEST_LISTED:
        found = _answer(FAMILY, _by_cases, goal)
    if isinstance(found, Proved) or (found and goal.orders.last > LARGEST_EXACT):
        return found
    listed = _answer(EVERY_H, _graph_by_graph, goal)
    return found if isinstance(found, Refuted) and isinstance(listed, Open) else listed


def _answer(method: str, work: Prover, goal: Goal) -> Outcome:
    try:
        return work(goal)
    except ProofError as reason:
        return Open(method, str(reason))


def _graph_by_graph(goal: Goal) -> Outcome:
    first: tuple[Graph, list[Interval]] | None = None
    failing: list[Interval] = []
    undefined, count = "", 0
    try:
        for graph in members(goal):
            steps, count = failing_steps(goal, graph), count + 1
            failing = union(failing + steps.violated)
            first = first or ((graph, steps.violated) if steps.violated else None)
            if steps.undefined and not undefined:
                undefined = f"undefined on {_named(graph)} for {described(steps.undefined)}: {steps.reason}"
    except (OutOfTime, Unsupported):
        if not first:
            raise
        failing = []
    if first:
        graph, own = first
        reason = f"{_named(graph)} fails for {described(own)}"
        return Refuted(
            EVERY_H,
            graph.n,
            True,
            recognise(graph),
            graph,
            _rational(own),
            described(failing) or None,
            reason,
        )
    if undefined:
        return Open(EVERY_H, undefined)
    body = {"graphs": count}
    return Proved(EVERY_H, body, check(goal, body), f"settled exactly in h on each of {count:,} graphs")


def _named(graph: Graph) -> str:
    return recognise(graph) or graph6.encode(graph)


def _rational(intervals: list[Interval]) -> Fraction | None:
    found = filter(None, (interval.rational() for interval in union(intervals)))
    return min(found, key=lambda h: h.numerator + h.denominator, default=None)


def _by_cases(goal: Goal) -> Outcome:
    cases = Cases(goal)
    found = cover(cases)
    if found.counterexample:
        return _least_failure(cases, found.counterexample)
    if found.gap and goal.every_h:
        for h in _SAMPLE_STEPS:
            at_h = Cases(replace(goal, every_h=False, question=replace(goal.question, h=h)))
            if point := cover(at_h).counterexample:
                return _least_failure(cases, point, h)
    if found.gap:
        region, reason = found.gap
        return Open(
            FAMILY, f"cannot settle {reason}" + f", where {case_text(cases, region)}" * bool(region.facts)
        )
    if found.undefined:
        point, reason = found.undefined
        return Open(FAMILY, f"undefined on {_name(cases, point)}: {reason}. It holds wherever it is defined")
    body = {"splits": found.splits}
    count = found.splits.count(None)
    left_out = "; a setting with a letter above n is no member" * cases.leaves_out
    if not found.may_have_members and goal.orders.last is None:
        return Open(FAMILY, f"{cases.pattern} has no member of these orders{left_out}")
    reason = f"exact signs of closed forms, in {count} case{'s' * (count != 1)}{left_out}"
    return Proved(FAMILY, body, check(goal, body), reason)


def _least_failure(cases: Cases, point: Point, h: Fraction | None = None) -> Refuted:
    """It is the least once the checker has settled every lower order."""
    goal, smallest = cases.goal, False
    n = cases.order(point)
    with suppress(OutOfTime):
        while not (smallest := n == goal.orders.first):
            lower = cover(Cases(replace(goal, orders=Orders(goal.orders.first, n - 1))))
            if not lower.counterexample:
                smallest = not lower.gap
                break
            point, n, h = lower.counterexample, cases.order(lower.counterexample), None
    graph, reason = None, ""
    if n <= MAX_MATRIX_ORDER and (term := cases.term(point)):
        with suppress(InputError):
            graph = cases.graph(point, term)
    if goal.every_h and h is None:
        unhurried = replace(goal, deadline=math.inf)
        if graph and not Cases(unhurried).examine(region_of(point)).evaluator:
            own = failing_steps(unhurried, graph).violated
        else:
            own = [Interval(ORIGIN, False, None, False)]
        h, reason = _rational(own), f"{_name(cases, point)} fails for {described(own)}"
    witness = {"pattern": pattern_text(goal.family), "setting": {k: str(v) for k, v in point.items()}}
    return Refuted(FAMILY, n, smallest, _name(cases, point), graph, h, reason=reason, witness=witness)


def _name(cases: Cases, point: Point) -> str:
    settings = ", ".join(f"{name} = {value}" for name, value in point.items())
    return str(cases.term(point) or f"{cases.pattern} with {settings}")

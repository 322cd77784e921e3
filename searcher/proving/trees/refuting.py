"""Counterexamples that the search comes upon. The exact path confirms each tree that can be built."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from searcher.certificates.proofs.goal import Goal, Orders, ProofError, Unsupported
from searcher.certificates.proofs.trees import METHOD, check_failure
from searcher.certificates.proofs.trees.automata import Automaton, Marks, Step
from searcher.certificates.proofs.trees.cases import Case
from searcher.certificates.proofs.trees.machines import OPTIMA, combined
from searcher.certificates.proofs.trees.potentials import UNSETTLED, Linear
from searcher.certificates.proofs.trees.terms import linear_machine, linear_terms
from searcher.constructions.recognise import recognise
from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.numbers import Number
from searcher.proving.outcomes import Refuted
from searcher.proving.trees.dominating import first_failure_of_bound
from searcher.proving.trees.least_order import Failure, OrderTable
from searcher.proving.trees.linear import needs_sets
from searcher.proving.trees.plans import Plan

_MAX_NAMED = 2000
_NARROW = 7


def refuted_by(tree: Graph, smallest: bool) -> Refuted:
    return Refuted(METHOD, tree.n, smallest, recognise(tree) if tree.n <= _MAX_NAMED else None, tree)


def fails_on(goal: Goal, tree: Graph) -> bool:
    with suppress(InputError):  # too large for a matrix
        if tree.n in goal.orders and goal.family.contains(tree):
            return ExactEvaluator(goal.question).answer(Facts(tree, goal.question.h)).verdict == "violated"
    return False


def orders_of(plan: Plan) -> tuple[Orders, list[int]]:
    """The orders that the clause's assumptions leave, and those assumptions."""
    first, last = 1, None
    places = [
        place for place, literal in enumerate(plan.clause) if literal.assumed and plan.is_on_order(place)
    ]
    for place in places:
        poly, strict = plan.empty.condition(place), plan.clause[place].strict
        slope = poly[tuple(poly.symbols)]
        root = -poly.constant / slope
        if slope < 0:
            first = max(first, int(root.ceil() if strict else root.floor() + 1))
        else:
            bound = int(root.floor() if strict else root.ceil() - 1)
            last = bound if last is None else min(last, bound)
    return Orders(first, last), places


def first_failure(plan: Plan, first: int, keeps_ties: bool) -> Failure | None:
    """An order below which the clause cannot fail, and a tree of that order on which it may."""
    orders, on_order = orders_of(plan)
    orders = Orders(max(orders.first, first), orders.last)
    conditions = [place for place in plan.conditions if place not in on_order]
    targets: Iterable[int | None] = [p for p in plan.targets if p in plan.linear and p not in on_order] or [
        None
    ]
    found: list[Failure | None] = []
    for target in targets:
        with suppress(Unsupported):
            case = plan.case(target, conditions)
            if needs_sets(case) and not keeps_ties:
                found.append(Failure(orders.first, exact=False))  # should the table not serve
                found.insert(0, first_failure_of_bound(case, orders))
                continue
            linear = Linear.of(case)
            automaton = _with_narrow_tables(case) if needs_sets(case) else linear.automaton
            failure = OrderTable(automaton, case.goal.check_time, keeps_ties).first_failure(
                orders, linear.strict
            )
            if failure and needs_sets(case):
                failure = replace(failure, is_bound=False, exact=False)
            found.append(failure)
    return max(filter(None, found), key=lambda failure: failure.n, default=None)


def _with_narrow_tables(case: Case) -> Automaton:
    """The true independent domination number, on the trees in whose branches no role costs much more than the best."""
    table, poly = OPTIMA[UNSETTLED].table(), case.inequality(linear=True)[0]

    def join(a: Any, b: Any, in_b: Marks) -> Step:
        step = table.join(a, b, in_b)
        return step if step and all(size <= _NARROW for _, size in step[0]) else None

    terms: dict[Any, Number] = linear_terms(poly)
    parts = [(terms.pop(UNSETTLED), replace(table, join=join)), (1, linear_machine(terms, at_most=True))]
    return case.automaton(poly.marks).running(combined(parts, 0), case.goal.check_time)


def least_counterexample(goal: Goal, plans: Sequence[Plan], first: int) -> Refuted | None:
    """The goal holds below `first`, and `plans` are of all its clauses that are not proved."""
    sure: float = first
    for keeps_ties in (False, True):
        failures = [failure for plan in plans if (failure := first_failure(plan, first, keeps_ties))]
        if len(failures) == len(plans) and all(failure.is_bound for failure in failures):
            sure = max(sure, min(failure.n for failure in failures))
        for failure in sorted(failures, key=lambda each: each.n):
            if failure.tree and fails_on(goal, failure.tree):
                return refuted_by(failure.tree, failure.n <= sure)
            if failure.hangings:
                with suppress(ProofError):
                    n = check_failure(goal, witness := {"hangings": failure.hangings})
                    reason = "the tree is too large to build, so its numbers were worked out from a recipe"
                    return Refuted(METHOD, n, n <= sure, reason=reason, witness=witness)
        if all(failure.exact for failure in failures):
            break
    return None

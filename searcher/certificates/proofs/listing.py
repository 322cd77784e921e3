"""The proof that goes through every member of a finite family on the exact path."""

from collections.abc import Iterator
from dataclasses import replace

from searcher.certificates.proofs.goal import Body, Goal, ProofError
from searcher.certificates.proofs.writeup import Paragraph, Writeup
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.invariants.letters import members_for

METHOD = "sweep"
MOST_CHECKED = 100_000
"""A sweep of more graphs has no certificate: the exact path would take too long over them."""


def members(goal: Goal, n: int) -> Iterator[Graph]:
    """With a member for each setting, if the claim reads the family's letters."""
    for batch in members_for(goal.family, goal.question.formulas).batches(n):
        yield from map(batch.graph, range(len(batch)))


def check(goal: Goal, body: Body) -> Writeup:
    """The body has `graphs`, their number."""
    stated = body.get("graphs")
    if goal.every_h or goal.orders.last is None:
        raise ProofError("a sweep is for one h, and needs a last order")
    if type(stated) is not int or stated > MOST_CHECKED:
        raise ProofError(f"a sweep states its number of graphs, which is at most {MOST_CHECKED:,}")
    evaluator, count = ExactEvaluator(replace(goal.question, equality=None)), 0
    for n in range(goal.orders.first, goal.orders.last + 1):
        for graph in members(goal, n):
            if (count := count + 1) > stated:
                raise ProofError(f"there are more than {stated:,} graphs")
            if (verdict := evaluator.answer(Facts(graph, goal.question.h)).verdict) not in (
                "held",
                "skipped",
            ):
                raise ProofError(f"the claim is {verdict} on a graph of order {n}")
    if count != stated:
        raise ProofError(f"there are {count:,} graphs, and not {stated:,}")
    return writeup(count)


def writeup(count: int) -> Writeup:
    text = (
        f"The family has {count:,} member{'s' * (count != 1)} of these orders. "
        "Each was decided by computer, in exact arithmetic or with rigorous bounds on the rounding errors."
    )
    return (Paragraph((text,)),)

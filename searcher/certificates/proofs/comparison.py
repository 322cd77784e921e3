"""A bound f(n) on a quantity, proved through a sharper bound g(n): the quantity against g, and then g against f."""

from dataclasses import replace

from searcher.certificates.proofs import listing
from searcher.certificates.proofs.goal import Body, Checker, Goal, Orders, ProofError, Unsupported
from searcher.certificates.proofs.writeup import Equation, Paragraph, Writeup
from searcher.families.family import parse_family
from searcher.formula.parser import parse
from searcher.formula.syntax import Compare, Node, Reads
from searcher.invariants import SIGNATURES

METHOD = "comparison"


def is_of_order(node: Node) -> bool:
    """Whether it has the same value on all graphs of an order."""
    return node.kind == "number" and node.names <= {"n", "h"} and node.reach <= Reads.NAMES


def quantity_of(goal: Goal) -> Node:
    """The side of the claim that is bounded by a function of n."""
    match goal.question.statement:
        case Compare(">=" | ">", larger, smaller) if is_of_order(larger) != is_of_order(smaller):
            return smaller if is_of_order(larger) else larger
    raise Unsupported("a claim that is no bound by a function of n")


def steps(goal: Goal, bound: Node, first: int) -> tuple[Goal, Goal]:
    """From the order `first` on, these two imply the goal. The second is about numbers, so any one graph will do."""
    claim, quantity = goal.question.statement, quantity_of(goal)
    assert isinstance(claim, Compare)
    if not is_of_order(bound):
        raise ProofError("the sharper bound is no function of n")
    if quantity is claim.smaller:
        sharp, rest = Compare(">=", bound, quantity), replace(claim, smaller=bound)
    else:
        sharp, rest = Compare(">=", quantity, bound), replace(claim, larger=bound)
    goal = replace(goal, orders=Orders(first, goal.orders.last))
    on_numbers = replace(goal.question, statement=rest, hypothesis=None)
    return (
        replace(goal, question=replace(goal.question, statement=sharp)),
        replace(goal, question=on_numbers, family=parse_family("path")),
    )


def check(check_step: Checker, goal: Goal, body: Body) -> Writeup:
    """The body has the `bound`, its `first` order, the `graphs` below that, and a proof of each of the `steps`."""
    first = body["first"]
    if not isinstance(first, str) or int(first) not in goal.orders or len(body["steps"]) != 2:
        raise ProofError("a comparison has two steps, and starts at one of the goal's orders")
    two = steps(goal, parse(body["bound"], SIGNATURES).tree, int(first))
    listing.check(replace(goal, orders=Orders(goal.orders.first, int(first) - 1)), {"graphs": body["graphs"]})
    small = f"The {body['graphs']} members below order {first} were decided one by one. " * bool(
        body["graphs"]
    )
    blocks: Writeup = (Paragraph((f"{small}The claim follows from two steps.",)),)
    for number, (step, proof) in enumerate(zip(two, body["steps"], strict=True), 1):
        place = (
            "On the same graphs,"
            if number == 1
            else "This is about n alone, so the path may stand for all graphs of its order:"
        )
        blocks += (Paragraph((place,), f"Step {number}"), Equation(step.question.statement))
        blocks += check_step(step, proof)
    return blocks

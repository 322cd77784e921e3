"""Certificates of version 3: a claim on a family, with its proof or its refutation."""

from dataclasses import dataclass, replace
from typing import Any

from searcher.certificates import derivation, schema
from searcher.certificates.proofs import failures, methods
from searcher.certificates.proofs.goal import Body, Goal, Orders, ProofError
from searcher.certificates.proofs.scope import conjuncts, narrowed, obstacle, read_orders
from searcher.certificates.schema import Rejected, brief, require
from searcher.errors import InputError
from searcher.evaluation.step import EVERY_H
from searcher.families.family import Family, parse_family
from searcher.families.listed import Listed
from searcher.formula.syntax import Name
from searcher.graphs import graph6
from searcher.numbers import Undecided, Undefined
from searcher.registry.registry import Posed, Registry

_MALFORMED = (
    LookupError,
    TypeError,
    ValueError,
    AttributeError,
    ArithmeticError,
    AssertionError,
    RecursionError,
)


def build(goal: Goal, posed: Posed, proof: Body | None, refutation: Body | None = None) -> dict[str, Any]:
    """With a refutation, the proof is that of the lower orders."""
    family = goal.family
    content = {
        "format": schema.FORMAT,
        "version": schema.STATEMENT_VERSION,
        "conjecture": posed.name,
        "formula": posed.formula,
        "hypothesis": posed.hypothesis,
        "family": list(map(graph6.encode, family.graphs)) if isinstance(family, Listed) else family.name,
        "orders": str(goal.orders),
        "h": EVERY_H if goal.every_h else str(goal.question.h),
        "refutation": refutation,
        "proof": proof,
    }
    return content | {"digest": schema.digest(content)}


@dataclass(frozen=True)
class Checked:
    goal: Goal
    failure: failures.Failure | None = None
    is_least: bool = False
    failing_h: str | None = None


def read_goal(data: dict[str, Any], registry: Registry) -> Goal:
    try:
        family, orders = _family(data["family"]), read_orders(schema.text(data["orders"], "orders"))
        registry.vocabulary.add_letters(family.letters)
    except InputError as problem:
        raise Rejected(str(problem)) from None
    every_h = data["h"] == EVERY_H
    return Goal(
        derivation.read_question(data | {"h": "1"} if every_h else data, registry), family, orders, every_h
    )


def _family(data: object) -> Family:
    if isinstance(data, list):
        return Listed(graphs=tuple(graph6.decode(schema.text(code, "each graph")) for code in data))
    return parse_family(schema.text(data, "family"))


def check(goal: Goal, data: dict[str, Any]) -> Checked:
    try:
        if data["refutation"] is None:
            methods.check(goal, schema.mapping(data["proof"], "proof"))
            return Checked(goal)
        return _check_refutation(goal, data["refutation"], data["proof"])
    except (ProofError, InputError, Undecided, Undefined) as reason:
        raise Rejected(str(reason)) from None
    except _MALFORMED as fault:
        raise Rejected(f"it is malformed: {brief(repr(fault))}") from None


def _check_refutation(goal: Goal, refutation: object, proof: object) -> Checked:
    n, witness, failing_h = schema.fields(refutation, "refutation", "n", "counterexample", "failing_h")
    require(not obstacle(goal), f"the claim is beyond this kind of certificate: {obstacle(goal)}")
    failure = failures.check(goal, schema.mapping(witness, "counterexample"))
    require(n == str(failure.n), f"the counterexample has order {failure.n}")
    if failing_h is not None:
        require(
            failing_h == failures.failing_set(narrowed(goal)), "that is not the set of h at which it fails"
        )
    if proof is not None:
        require(failure.n > goal.orders.first, "there is no lower order for the proof to be about")
        lower = replace(goal, orders=Orders(goal.orders.first, failure.n - 1))
        methods.check(lower, schema.mapping(proof, "proof"))
    return Checked(goal, failure, proof is not None or failure.n == goal.orders.first, failing_h)


def difference_from_entry(checked: Checked, registry: Registry) -> str:
    """Why it does not settle the loaded conjecture of its name. Empty if it does."""
    goal, name = narrowed(checked.goal), checked.goal.question.name
    [posed], entry = registry.claims(name), registry.conjectures[name]
    if posed.question.statement != goal.question.statement:
        return f"the conjecture {name} has another formula: {posed.formula}"
    own, theirs = set(conjuncts(goal.question.hypothesis)), set(conjuncts(posed.question.hypothesis))
    is_at_one = not goal.every_h and goal.question.h == 1
    if checked.failure:
        if not (entry.any_h or is_at_one or checked.failure.steps in ("h = 1", failures.AT_EVERY_H)):
            return f"the conjecture {name} is made for h = 1 only"
        if not theirs <= own | _implied(goal.family):
            return f"the conjecture {name} has another hypothesis: {posed.hypothesis}"
        return ""
    whole = Family(entry.family)
    if not own <= theirs | _implied(whole):
        return f"the conjecture {name} has another hypothesis: {posed.hypothesis or 'none'}"
    if goal.family not in (whole, Family("graphs")) or goal.orders != Orders():
        return f"the conjecture {name} is about every order of the family {entry.family}"
    if not (goal.every_h or (is_at_one and not entry.any_h)):
        return f"the conjecture {name} is made for {'every h > 0' if entry.any_h else 'h = 1'}"
    return ""


def _implied(family: Family) -> set[Name]:
    facts = {"tree": family.only_trees, "connected": family.only_connected}
    return {Name(name, is_test=True) for name, holds in facts.items() if holds}


def statement(checked: Checked, data: dict[str, Any]) -> str:
    """What was checked, in a sentence."""
    goal, failure = checked.goal, checked.failure
    claim, hypothesis = (" ".join((data[key] or "").split()) for key in ("formula", "hypothesis"))
    members = f"{goal.family.name}, at {goal.orders.in_words}" + f", where {hypothesis}" * bool(hypothesis)
    step = "every h > 0" if goal.every_h else f"h = {goal.question.h}"
    if not failure:
        return f"{claim} is proved on {members}, for {step}"
    name = failure.name if len(failure.name) <= 60 else f"{failure.name[:40]}…"
    least = "No lower order fails" if checked.is_least else "It does not show that this order is the least"
    exactly = f". Some member fails exactly for {checked.failing_h}" * bool(checked.failing_h)
    return (
        f"{claim} is refuted on {members}: {name}, of order {failure.n:,}, fails for {failure.steps or step}. "
        f"{least}{exactly}"
    )

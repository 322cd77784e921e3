"""Which goals can be proved at all, and the family that a goal is really about."""

import re
from dataclasses import replace
from functools import partial, reduce

from searcher.certificates.proofs.goal import Goal, Orders
from searcher.errors import InputError
from searcher.families.family import Family
from searcher.formula.syntax import Logic, Name, Node
from searcher.invariants.letters import LETTER

_ORDERS = re.compile(r"\s*([0-9]{1,100})\s*(\.\.\s*([0-9]{0,100}))?\s*")


def read_orders(text: str) -> Orders:
    if not (found := _ORDERS.fullmatch(text)):
        raise InputError(
            f"cannot read the orders {text[:40]!r}: write 9, or 2..9, or 7.. for 7 and all above"
        )
    first, last = int(found[1]), int(found[3]) if found[3] else None if found[2] else int(found[1])
    if first < 1:
        raise InputError("an order is a whole number from 1 up, not 0")
    if last is not None and last < first:
        raise InputError(f"the orders {first}..{last} run backwards: write {last}..{first}")
    return Orders(first, last)


def obstacle(goal: Goal) -> str:
    """Why no method may take the goal. Empty if one may."""
    question = replace(goal.question, equality=None)
    if functions := [each.name for each in question.plugins if not each.name.startswith(LETTER)]:
        return f"it uses {functions[0]}, a function of a plugin, which no proof can read"
    if reason := question.numbering:
        return f"it may depend on the numbering of the vertices: {reason}"
    return ""


def conjuncts(node: Node | None) -> list[Node]:
    if isinstance(node, Logic) and node.connective == "and":
        return conjuncts(node.left) + conjuncts(node.right)
    return [node] if node else []


def narrowed(goal: Goal) -> Goal:
    """The same goal on `trees`, if the hypothesis first of all asks for a tree, and the family has them all.

    The brackets between the parts of the hypothesis are put in one way, so that a proof does not depend on them.
    """
    family, parts = goal.family, conjuncts(goal.question.hypothesis)
    hypothesis = reduce(partial(Logic, "and"), parts) if parts else None
    goal = replace(goal, question=replace(goal.question, hypothesis=hypothesis))
    tests = [test for test in parts if test != Name("connected", is_test=True)]
    is_whole = family in (Family(base, max_degree=family.max_degree) for base in ("connected", "graphs"))
    if is_whole and tests[:1] == [Name("tree", is_test=True)]:
        return replace(goal, family=Family("trees", max_degree=family.max_degree))
    return goal

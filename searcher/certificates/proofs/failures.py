"""The checker of a counterexample: it is a member of the goal's family and orders, and the claim is false on it."""

from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from searcher.certificates.derivation import graph_code
from searcher.certificates.proofs import trees
from searcher.certificates.proofs.families.cases import LARGEST_EXACT, Cases, pattern_text, region_of
from searcher.certificates.proofs.families.forms import NeedsSplit
from searcher.certificates.proofs.families.functions import Stuck
from searcher.certificates.proofs.families.intervals import Interval, described, union
from searcher.certificates.proofs.families.steps import failing_steps, members
from searcher.certificates.proofs.goal import Body, Goal, ProofError, Unsupported
from searcher.certificates.proofs.scope import narrowed
from searcher.constructions.recognise import recognise
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.step import parse_step
from searcher.families.family import Family, parse_family
from searcher.families.lettered import Lettered
from searcher.families.tree_source import TREE_CONDITIONS, TREE_FAMILIES
from searcher.formula.parser import parse
from searcher.formula.syntax import Logic
from searcher.graphs import graph6, sparse6
from searcher.graphs.graph import Graph
from searcher.invariants import SIGNATURES
from searcher.invariants.facts import Facts
from searcher.invariants.letters import letters_in

AT_EVERY_H = "every h > 0"
_LARGEST_BUILT = 20_000


class Failure(NamedTuple):
    n: int
    name: str
    steps: str = ""
    """For a goal of every h, those at which it fails."""


def written(goal: Goal, graph: Graph) -> dict[str, object]:
    setting = graph.setting if letters_in(goal.question.formulas) else ()
    return {"graph6": graph_code(graph), "setting": {letter: str(k) for letter, k in setting}}


def check(goal: Goal, witness: Body) -> Failure:
    """The witness has `graph6` or `pattern`, with the `setting` of the letters; or `hangings`, a recipe for a tree.

    For a goal of every h it may have `h`. Without that, the set of h at which it fails is worked out.
    """
    if set(witness) - {"h"} not in ({"graph6", "setting"}, {"pattern", "setting"}, {"hangings"}):
        raise ProofError("a counterexample is a graph, a member of a pattern, or a recipe for a tree")
    if "h" in witness:
        if not goal.every_h:
            raise ProofError("the counterexample has an h of its own")
        h = parse_step(witness["h"])
        at_h = replace(goal, every_h=False, question=replace(goal.question, h=h))
        return check(at_h, {key: witness[key] for key in witness if key != "h"})._replace(steps=f"h = {h}")
    if "hangings" in witness:
        return Failure(
            trees.check_failure(narrowed(goal), witness), "the tree of the recipe", AT_EVERY_H * goal.every_h
        )
    setting = {letter: int(k) for letter, k in witness["setting"].items()}
    if "pattern" in witness:
        return _check_member(goal, parse_family(witness["pattern"]), setting)
    code = witness["graph6"]
    graph = sparse6.decode(code) if code.startswith(":") else graph6.decode(code)
    return _check_graph(goal, replace(graph, setting=tuple(sorted(setting.items()))))


def failing_set(goal: Goal) -> str:
    """The h at which some member fails."""
    if not goal.every_h or goal.orders.last is None or letters_in(goal.question.formulas):
        raise ProofError("a set of h belongs to a claim for every h, on finitely many graphs")
    failing: list[Interval] = []
    for graph in members(goal):
        failing = union(failing + failing_steps(goal, graph).violated)
    return described(failing)


def _check_graph(goal: Goal, graph: Graph) -> Failure:
    if letters_in(goal.question.formulas):
        is_member = graph.setting in [each.setting for each in Lettered.of(goal.family).like(graph)]
    else:
        is_member = not graph.setting
    if not (is_member and graph.n in goal.orders and goal.family.contains(graph)):
        raise ProofError("the counterexample is not in the family, at these orders")
    name = (recognise(graph) if graph.n <= LARGEST_EXACT else None) or graph_code(graph)
    if goal.every_h:
        if not (steps := failing_steps(goal, graph).violated):
            raise ProofError("the graph is a counterexample for no h")
        return Failure(graph.n, name, described(steps))
    answer = ExactEvaluator(replace(goal.question, equality=None)).answer(Facts(graph, goal.question.h))
    if answer.verdict != "violated":
        raise ProofError(f"the graph is no counterexample: its verdict is {answer.verdict}")
    return Failure(graph.n, name)


def _check_member(goal: Goal, shape: Family, point: dict[str, int]) -> Failure:
    """By the closed forms of the pattern, so the graph need not be built."""
    is_own = pattern_text(goal.family) == shape.name
    cases = Cases(goal if is_own else replace(goal, family=shape))
    if set(point) != {letter.name for letter in cases.letters} or min(point.values(), default=0) < 0:
        raise ProofError("the setting gives each letter of the pattern a whole number")
    region, term = region_of(point), cases.term(point)
    if cases.point(region) != point:
        raise Unsupported("a letter is too large to check")
    try:
        if cases.examine(region).verdict != "violated":
            raise ProofError("the member is no counterexample")
        if goal.every_h and not cases.examine(region).evaluator:  # it was seen to fail for some h only
            raise ProofError("so small a counterexample for every h is given as a graph")
        n = cases.order(point)
        if is_own:
            is_member = True
        elif letters_in(goal.question.formulas):
            is_member = False
        elif term and n <= _LARGEST_BUILT:
            is_member = goal.family.contains(term.build())
        else:
            tests = [parse(text, SIGNATURES).tree for text in _membership(goal.family)]
            asked = replace(
                goal.question, statement=reduce(lambda x, y: Logic("and", x, y), tests), hypothesis=None
            )
            is_member = Cases(replace(cases.goal, question=asked)).examine(region).verdict == "held"
    except (Stuck, NeedsSplit):
        raise Unsupported("the verdict on the member could not be worked out") from None
    if not is_member:
        raise ProofError("the counterexample is not in the family")
    settings = ", ".join(f"{letter} = {k}" for letter, k in point.items())
    return Failure(n, str(term or f"{shape.name} with {settings}"), AT_EVERY_H * goal.every_h)


def _membership(family: Family) -> list[str]:
    """Tests that make a graph a member."""
    if family.base not in (*TREE_FAMILIES, "connected", "graphs") or family.edges or family.min_girth:
        raise Unsupported(f"whether so large a graph is in the family {family.name}")
    bounds = {"min_degree >= {}": family.min_degree, "max_degree <= {}": family.max_degree}
    return [
        "tree" if family.only_trees else "connected" if family.only_connected else "n >= 1",
        *filter(None, [TREE_CONDITIONS.get(family.base)]),
        *(name.replace("-", "_") for name in sorted(family.classes)),
        *(text.format(bound) for text, bound in bounds.items() if bound is not None),
    ]

"""Checking a counterexample that is too large to build, from a recipe for it.

A recipe is a list of rooted trees, after the single vertex, which is tree 0. An entry `[start, times, moves]` takes an
earlier tree and makes the moves, that many times over. A move `[other, is_over]` hangs an earlier tree under the
root, or with `is_over` hangs the whole under that tree's root. The last tree is the counterexample.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from searcher.certificates.proofs.goal import Body, Goal, ProofError, Unsupported
from searcher.certificates.proofs.trees import machines
from searcher.certificates.proofs.trees.automata import UNKNOWN, Machine
from searcher.certificates.proofs.trees.checking import MAX_CAP, check_scope, reader_for
from searcher.certificates.proofs.trees.intervals import NoValue, enclose
from searcher.certificates.proofs.trees.names import counted, formula, written_out
from searcher.certificates.proofs.trees.terms import linear_machine, linear_terms
from searcher.families.tree_source import TREE_FAMILIES
from searcher.formula.syntax import Aggregate, Name, Node, Truth
from searcher.numbers import Number

Recipe = Sequence[tuple[int, int, Sequence[tuple[int, bool]]]]
Runs = frozenset[tuple[Any, Any]]

_LEAST_ORDER = 2
"""From here on the optima are defined."""
_MAX_RUNS = 400
_MAX_TIMES = 2**200


def total(machine: Machine, recipe: Recipe) -> Number:
    """The machine's number on the last tree. It must have one run that closes."""
    trees = [frozenset(machine.start(frozenset()))]
    for start, times, moves in recipe:
        if not (
            0 < times < _MAX_TIMES and all(0 <= tree < len(trees) for tree in (start, *(m[0] for m in moves)))
        ):
            raise ProofError("a recipe uses a tree that it has not made")
        trees.append(
            _repeated(machine, trees[start], times, [(trees[other], is_over) for other, is_over in moves])
        )
    closed: list[tuple[Any, Any]] = [
        (weight, last) for state, weight in trees[-1] if (last := machine.close(state)) is not None
    ]
    if len(closed) != 1 or any(part is UNKNOWN for part in closed[0]):
        raise Unsupported("a number that cannot be worked out from a recipe")
    value: Number = closed[0][0] + closed[0][1]
    return value


def _repeated(machine: Machine, start: Runs, times: int, moves: Sequence[tuple[Runs, bool]]) -> Runs:
    def followed(runs: Runs, onward: Any) -> Runs:
        found = frozenset((new, _sum(weight, more)) for state, weight in runs for new, more in onward(state))
        if len(found) > _MAX_RUNS or reached.cache_info().currsize > 100 * _MAX_RUNS:
            raise Unsupported("a number that cannot be worked out from a recipe")
        return found

    def moved(state: Any, others: Runs, is_over: bool) -> list[tuple[Any, Any]]:
        steps = ((machine.join(*((x, state) if is_over else (state, x)), frozenset()), w) for x, w in others)
        return [(step[0], _sum(step[1], weight)) for step, weight in steps if step]

    @cache
    def reached(state: Any, rounds: int) -> Runs:
        if rounds > 1:
            return followed(reached(state, rounds // 2), lambda middle: reached(middle, rounds - rounds // 2))
        runs = frozenset([(state, 0)])
        for move in moves:
            runs = followed(runs, lambda x: moved(x, *move))  # noqa: B023
        return runs

    return followed(start, lambda state: reached(state, times))


def _sum(x: Any, y: Any) -> Any:
    return UNKNOWN if x is UNKNOWN or y is UNKNOWN else x + y


def check_failure(goal: Goal, witness: Body) -> int:
    """The order of the tree of `witness["hangings"]`, if it meets the hypothesis and the claim is false on it."""
    check_scope(goal)
    try:
        recipe = [
            (int(a), int(times), [(int(b), bool(over)) for b, over in moves])
            for a, times, moves in witness["hangings"]
        ]
    except (LookupError, TypeError, ValueError):
        raise ProofError("the recipe is malformed") from None
    family, question, n = goal.family, goal.question, total(machines.ORDER, recipe)
    if family.base not in ("trees", "chemical-trees") or family != replace(
        type(family)(family.base), max_degree=family.max_degree
    ):
        raise Unsupported(f"a recipe for a member of {family.name}")
    assert isinstance(n, int)
    reader = replace(reader_for(goal, 1, MAX_CAP), linear=True)

    def values(node: Node) -> dict[Node, Any]:
        if node in (Name("diameter"), Name("max_degree")):
            value = total(machines.capped(next(iter(node.names)), MAX_CAP), recipe)
            return {node: (value, float("inf") if value == MAX_CAP else value)}
        if isinstance(node, Name) and node.name in machines.OPTIMA:
            return {node: (total(machines.OPTIMA[node.name].table(), recipe),) * 2}
        if isinstance(node, Aggregate | Name) and node != Name("pi"):
            top = reader.ratio(node).polynomial("in a recipe")
            return {node: (total(linear_machine(linear_terms(top)), recipe),) * 2}
        return {part: value for child in node.children() for part, value in values(child).items()}

    degrees = (TREE_FAMILIES[family.base], family.max_degree)
    bounds = [formula(f"max_degree <= {k}") for k in degrees if k is not None]
    plugins = [definition.name for definition in question.plugins]
    for test, truth in (
        *((each, 1) for each in (*bounds, question.hypothesis or Truth(True))),
        (question.statement, 0),
    ):
        node = counted(written_out(test, question.h, plugins))
        try:
            found = enclose(node, values(node))
        except NoValue:
            found = None
        if found != (truth, truth) or n not in goal.orders or n < _LEAST_ORDER:
            raise ProofError("the recipe's tree is not shown to be a counterexample")
    return n

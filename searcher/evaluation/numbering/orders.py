"""Loops that take vertices in the order of their numbers, as those over E or with `if i < j` do."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, permutations
from typing import NamedTuple

from searcher.evaluation.symmetry import Forms, conditions, faults, joined
from searcher.formula import syntax
from searcher.formula.syntax import (
    Aggregate,
    Compare,
    Constant,
    Loop,
    Node,
    Variable,
)

_ZERO, _ONE = Constant(Fraction(0)), Constant(Fraction(1))
_MOST_OTHERS = 4
"""So many other variables may be permuted along with a swap."""


class Instances(NamedTuple):
    loops: tuple[Loop, ...]
    tests: list[Node]
    """Those that pick the instances, in turn, as if every variable of a vertex ran over V."""
    body: Node


def may_be_swapped(
    group: set[str], orders: list[Node], instances: Instances, vertices: frozenset[str], keeps_order: bool
) -> bool:
    """Whether the orders pick one arrangement of any values of the group, and all arrangements are alike."""
    loops, tests, body = instances
    links = [test for test in orders if isinstance(test, Compare) and test.free <= group]
    pairs = {(min(link.smaller.free), min(link.larger.free)) for link in links}
    chain = _chain(group, pairs)
    if chain is None or len({link.relation for link in links}) > 1:
        return False
    # A test that may be undefined sees instances that later tests would have dropped.
    is_total = all(faults(test) == frozenset() for test in tests)
    if len(pairs) >= len(chain) and not is_total:
        return False
    bound = Forms({}, keeps_order=keeps_order).within(loops)
    ordered = {name for test in orders for name in test.free}
    others = [name for name in bound.letters if name in vertices and name not in ordered]
    others = others if is_total and len(others) <= _MOST_OTHERS else []

    def form(moves: Mapping[str, str]) -> object:
        forms = replace(bound, letters={name: bound.letters[moves.get(name, name)] for name in bound.letters})
        return forms.chain(tests), forms.of(body)

    plain = form({})
    return all(
        any(
            form({i: j, j: i, **dict(zip(others, moved, strict=True))}) == plain
            for moved in permutations(others)
        )
        for i, j in pairwise(chain)
    )


def is_order(test: Node) -> bool:
    match test:
        case Compare(">" | ">=", Variable(i), Variable(j)):
            return i != j
    return False


def flattened(node: Aggregate, keeps_order: bool) -> Instances:
    """With inner loops of the same fold taken in, and with what the body does to pick instances among the tests."""
    loops, tests, body = node.loops, list(conditions(node.loops)), node.body
    while True:
        match node.function, body:
            case "sum" | "prod" | "all" | "any", Aggregate(function, inner, rest) if (
                function == node.function
            ):
                loops, tests, body = loops + inner, [*tests, *conditions(inner)], rest
            case "sum", syntax.Choice(test, rest, otherwise) if otherwise == _ZERO and _has_order(test):
                tests, body = [*tests, *joined(test, "and")], rest
            case "sum", syntax.Count(test) if _has_order(test):
                tests, body = [*tests, *joined(test, "and")], _ONE
            case "sum", syntax.Call("*", (rest, syntax.Count(test)) | (syntax.Count(test), rest)) if is_order(
                test
            ):
                tests, body = [*tests, test], rest
            case "any", syntax.Logic("and") if _has_order(body) and not keeps_order:
                tests, body = [*tests, *joined(body, "and")], syntax.Truth(True)
            case "all", syntax.Logic("or", Compare(relation, i, j) as test, rest) if (
                is_order(test) and not keeps_order
            ):
                tests, body = [*tests, Compare(">" if relation == ">=" else ">=", j, i)], rest
            case _:
                return Instances(loops, tests, body)


def _has_order(test: Node) -> bool:
    return any(map(is_order, joined(test, "and")))


def groups(orders: list[Node]) -> list[set[str]]:
    """The variables that the comparisons link."""
    found: list[set[str]] = []
    for test in orders:
        linked = [group for group in found if group & test.free]
        found = [*(group for group in found if group not in linked), set(test.free).union(*linked)]
    return found


def _chain(group: set[str], pairs: set[tuple[str, str]]) -> list[str] | None:
    """The variables from the least to the greatest, if the pairs (smaller, larger) leave just one order."""
    chain, left = [], set(group)
    while left:
        least = [name for name in left if not any((other, name) in pairs for other in left)]
        if len(least) != 1:
            return None
        chain += least
        left -= set(least)
    return chain

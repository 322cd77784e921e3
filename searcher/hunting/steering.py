"""Formulas that steer the search. They are rewritten from the claim, and no verdict rests on them."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce

from searcher.evaluation.screen.program import has_loop
from searcher.families.classes import graph_class
from searcher.families.family import Family
from searcher.families.tree_source import TREE_CONDITIONS
from searcher.formula.parser import parse
from searcher.formula.rewrite import Macro, expand
from searcher.formula.syntax import (
    Aggregate,
    Call,
    Choice,
    Compare,
    Constant,
    Count,
    Logic,
    Matrix,
    Name,
    Node,
    Not,
    On,
    Spectrum,
)
from searcher.invariants import INVARIANTS, SIGNATURES

TIE = 1e-11
"""A relative slack this small steers like a tie."""

_ZERO = Constant(Fraction(0))
_TINY = Constant(Fraction(1, 2**330))
_FAR = Constant(Fraction(2**340))

_GRADED_TESTS = {name: each.graded for name, each in INVARIANTS.items() if each.graded}


@cache
def parsed(text: str, variables: tuple[str, ...] = ()) -> Node:
    return parse(text, SIGNATURES, variables=variables).tree


def conjuncts(test: Node | None) -> Iterator[Node]:
    if isinstance(test, Logic) and test.connective == "and":
        yield from conjuncts(test.left)
        yield from conjuncts(test.right)
    elif test is not None:
        yield test


def conjunction(tests: list[Node]) -> Node | None:
    return reduce(lambda left, right: Logic("and", left, right), tests) if tests else None


def family_conditions(family: Family) -> list[Node]:
    """What makes a graph a member, besides that it is connected or a tree."""
    texts = [graph_class(name).condition or name.replace("-", "_") for name in sorted(family.classes)]
    if family.base in TREE_CONDITIONS:
        texts.append(TREE_CONDITIONS[family.base])
    if family.min_degree:
        texts.append(f"all(d[i] >= {family.min_degree} for i in V)")
    if family.max_degree is not None:
        texts.append(f"all(d[i] <= {family.max_degree} for i in V)")
    if family.edges:
        least, most = family.edges
        texts += [f"m >= ({least})", *([] if most is None else [f"m <= ({most})"])]
    if family.min_girth:
        texts.append(
            f"m == n - {'1' if family.only_connected else 'components'} or girth >= {family.min_girth}"
        )
    return [parsed(text) for text in texts]


def relative(test: Node, among_all: bool = False) -> Node:
    """The test with each slack divided by its smaller side.

    Within `all`, an instance that ties counts as far from failing: one that always ties would hide the rest.
    """
    match test:
        case Compare(relation, larger, smaller):
            size = Call("min", (Call("abs", (larger,)), Call("abs", (smaller,))))
            unit = Choice(Compare(">", size, _TINY), size, Constant(Fraction(1)))
            ratio: Node = Call("/", (Call("-", (larger, smaller)), unit))
            if among_all and relation == ">=":
                tie = Compare(">", Constant(Fraction(1, round(1 / TIE))), Call("abs", (ratio,)))
                ratio = Choice(tie, _FAR, ratio)
            return Compare(relation, ratio, _ZERO)
        case Logic(connective, left, right):
            return Logic(connective, relative(left, among_all), relative(right, among_all))
        case Not(inner):
            return Not(relative(inner))
        case Choice(condition, then, otherwise):
            return Choice(condition, relative(then, among_all), relative(otherwise, among_all))
        case On(body=body):
            return replace(test, body=relative(body, among_all))
        case Aggregate(function, _, body):
            return replace(test, body=relative(body, function == "all"))
    return test


def has_slack(test: Node) -> bool:
    return any(isinstance(part, Compare) for part in test.walk())


def is_coarse(node: Node) -> bool:
    """Whether it reads no eigenvalue, entry of B or other number that takes very many values."""
    spectral = any(isinstance(part, Matrix | Spectrum) for part in node.walk())
    return not spectral and not any(INVARIANTS[name].is_fine for name in node.names & INVARIANTS.keys())


def grade(test: Node | None) -> Node | None:
    """The shortfall of those parts of the test that have degrees of failing within one order."""
    parts = conjunction([part for part in conjuncts(test) if not part.names <= {"n"} or has_loop(part)])
    graded = parts and (has_slack(parts) or parts.names & _GRADED_TESTS.keys())
    return shortfall(parts) if parts and graded else None


def shortfall(test: Node) -> Node:
    """A number that is 0 where the test holds, and grows with the changes that it would take to hold."""
    return _shortfall(expand(test, {name: Macro((), parsed(text)) for name, text in _GRADED_TESTS.items()}))


def _shortfall(test: Node) -> Node:
    match test:
        case Compare("==", larger, smaller):
            return Call("abs", (Call("-", (larger, smaller)),))
        case Compare(">=" | ">", larger, smaller):
            return Call("max", (Call("-", (smaller, larger)), _ZERO))
        case Logic(connective, left, right):
            return Call("+" if connective == "and" else "min", (_shortfall(left), _shortfall(right)))
        case Aggregate("all", loops, body):
            return Aggregate("sum", loops, _shortfall(body))
        case On(body=body):
            return replace(test, body=_shortfall(body))
        case Not(Compare(">=" | ">", larger, smaller)):
            return _shortfall(Compare(">=", smaller, larger))
    return Count(Not(test))


def demands(hypothesis: Node | None, name: str) -> bool:
    """Whether the bare test `name` is one of the hypothesis's conditions."""
    return any(isinstance(part, Name) and part.name == name for part in conjuncts(hypothesis))

"""The sharp linear bounds on one number of trees in terms of others: the facets of a convex hull that get proved."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from flint import fmpq

from searcher.certificates.proofs.goal import Goal, OutOfTime, Unsupported
from searcher.certificates.proofs.trees.checking import trees_of_order
from searcher.evaluation.exact.evaluator import Builder
from searcher.formula.syntax import Call, Compare, Constant, Node
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.numbers import Irrational, Undefined
from searcher.proving.outcomes import Proved, Refuted
from searcher.proving.trees.cones import echelon, facets_of, primitive
from searcher.proving.trees.prover import prove

_LISTED = 11
_ROUNDS = 4
_MAX_ADDED_ORDER = 60

Point = tuple[fmpq, ...]
"""The values of the numbers that a bound uses, and then that of its target."""


@dataclass(frozen=True)
class Facet:
    """The target is at most, or at least, `constant` plus the `coefficients` times the numbers used."""

    coefficients: tuple[Fraction, ...]
    constant: Fraction
    claim: Compare
    proof: Proved


def facets(goal: Goal, using: Sequence[Node], upper: bool) -> list[Facet]:
    """The proved bounds on the number that is the goal's `statement`, under its hypothesis and at its orders.

    The hull is that of the small trees, and of the counterexamples to its facets. A number that is linear in those
    before it gets the coefficient 0. Irrational values give no bounds. At the deadline it returns what it has.
    """
    target, found = goal.question.statement, []
    trees = [tree for n in range(1, _LISTED + 1) if n in goal.orders for tree in trees_of_order(n)]
    points: set[Point] = set()
    tried: set[Point] = set()
    with suppress(OutOfTime, Unsupported):
        for _ in range(_ROUNDS):
            points |= set(_points(goal, trees, [*using, target]))
            trees = []
            for plane in sorted(set(_planes(goal, sorted(points), upper)) - tried, key=_height):
                tried.add(plane)
                *coefficients, constant = (Fraction(int(x.p), int(x.q)) for x in plane)
                bound = _linear(coefficients, using, constant)
                claim = Compare(">=", bound, target) if upper else Compare(">=", target, bound)
                question = replace(goal.question, statement=claim, goal="claim", equality=None, group=None)
                goal.check_time()
                match prove(replace(goal, question=question), only_linear=True):
                    case Proved() as proof:
                        found.append(Facet(tuple(coefficients), constant, claim, proof))
                    case Refuted(graph=Graph() as tree) if tree.n <= _MAX_ADDED_ORDER:
                        trees.append(tree)
            if not trees:
                break
    return found


def _height(plane: Point) -> tuple[int, Point]:
    return sum(int(abs(x.p) + x.q) for x in plane), plane


def _linear(coefficients: Sequence[Fraction], using: Sequence[Node], constant: Fraction) -> Node:
    terms = [
        (c, node if abs(c) == 1 else Call("*", (Constant(abs(c)), node)))
        for c, node in zip(coefficients, using, strict=True)
    ]
    total: Node | None = None
    for c, node in sorted([*terms, (constant, Constant(abs(constant)))], key=lambda term: term[0] < 0):
        if c and total:
            total = Call("+" if c > 0 else "-", (total, node))
        elif c:
            total = node if c > 0 else Call("neg", (node,))
    return total or Constant(constant)


def _points(goal: Goal, trees: Sequence[Graph], nodes: Sequence[Node]) -> Iterator[Point]:
    build, hypothesis = Builder(goal.question.plugins), goal.question.hypothesis
    codes, applies = list(map(build.number, nodes)), hypothesis and build.test(hypothesis)
    for tree in filter(goal.family.contains, trees):
        goal.check_time()
        facts = Facts(tree, goal.question.h)
        with suppress(Undefined):
            values = [code(facts, {}) for code in codes] if not applies or applies(facts, {}) else []
            rational = tuple(fmpq(value) for value in values if not isinstance(value, Irrational))
            if len(rational) < len(values):
                raise Unsupported("irrational values")
            if values:
                yield rational


def _planes(goal: Goal, points: Sequence[Point], upper: bool) -> Iterator[Point]:
    """Coefficients and a constant for each facet that bounds the last coordinate on that side."""
    if not points:
        return
    size = len(points[0])
    used = [k - 1 for k in echelon([[1, *point[:-1]] for point in points])[1][1:]]
    rays = [primitive([*(point[k] for k in used), 1, point[-1]]) for point in points]
    away = (*[0] * (len(used) + 1), -1 if upper else 1)
    for *others, own in facets_of([away, *rays], goal.check_time):
        if own:
            values = dict(zip([*used, size - 1], others, strict=True))
            yield tuple(fmpq(-values.get(k, 0), own) for k in range(size))

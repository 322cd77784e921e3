"""Where a test may be true, may be false, and may have no value. Each region errs on the large side."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from math import prod
from typing import NamedTuple

from searcher.constructions.terms import Term
from searcher.errors import SearcherError
from searcher.evaluation.exact.evaluator import Builder
from searcher.evaluation.narrowing.regions import intersection, tightened, union
from searcher.families.boxes import DISCONNECTED, FOREST, Box, Region, hull, meet
from searcher.families.classes import without
from searcher.formula import syntax
from searcher.formula.copies import CONTAINMENTS, as_presence
from searcher.formula.syntax import Aggregate, Call, Constant, Loop, Name, Node, Reads, Variable, Vertices
from searcher.formula.variables import substituted
from searcher.graphs.graph import Graph
from searcher.invariants import INVARIANTS, Definition, subgraphs
from searcher.invariants.facts import Facts
from searcher.numbers import Undecided, Undefined, to_integer

_EVERYWHERE = [Box()]
_FIXED = frozenset({"n", *(name for name, each in INVARIANTS.items() if each.is_constant)})
_CASES = {name: each.cases for name, each in INVARIANTS.items() if each.cases}
_MAY_FAIL: dict[str | None, Region] = {
    "always": [],
    "if connected": [DISCONNECTED],
    "with a cycle": [FOREST],
    None: _EVERYWHERE,
}
_DEGREE = "the degree"  # no typed name has a space
_CASE = "the values that are being tried"
_MOST_CASES = 5_000
_MOST_INSTANCES = 32
_RATIONAL_CALLS = frozenset({"+", "-", "*", "neg", "abs", "min", "max", "floor", "ceil"})
_LARGEST_POWER = 8


class Outcomes(NamedTuple):
    true: Region
    false: Region
    fault: Region
    """Undefined, undecided, or an error."""


class Analysis:
    """For the graphs of order n >= 3. It follows the evaluator, which stops at the first fault."""

    def __init__(self, n: int, h: Fraction) -> None:
        self._n, self._h = n, h

    def of(self, test: Node) -> Outcomes:
        match test:
            case syntax.Not(inner):
                true, false, fault = self.of(inner)
                return Outcomes(false, true, fault)
            case syntax.Logic("and", left, right):
                return self._choice(self.of(left), self.of(right), Outcomes([], _EVERYWHERE, []))
            case syntax.Logic("or", left, right):
                return self._choice(self.of(left), Outcomes(_EVERYWHERE, [], []), self.of(right))
            case syntax.Choice(condition, then, otherwise):
                return self._choice(self.of(condition), self.of(then), self.of(otherwise))
            case Name(name, (), True) if name in INVARIANTS:
                return Outcomes([INVARIANTS[name].where_true(self._n)], [INVARIANTS[name].where_false], [])
            case syntax.Copies():
                return self._by_forbidding(test)
            case syntax.Compare("==", Call("+", terms), Constant(0) as zero) if all(map(_is_count, terms)):
                return self._of_instances("all", [syntax.Compare("==", term, zero) for term in terms])
            case syntax.Compare() if presence := as_presence(test):
                return self.of(presence)
            case Aggregate("all" | "any") if (instances := self._instances(test)) is not None:
                return self._of_instances(test.function, instances)
        found = self._by_cases(_with_extreme_degrees(test)) or self._by_degrees(test)
        return found or Outcomes(_EVERYWHERE, _EVERYWHERE, self._faults(test))

    def _choice(self, condition: Outcomes, then: Outcomes, otherwise: Outcomes) -> Outcomes:
        true, false, fault = (
            union(intersection(condition.true, one, self._n), intersection(condition.false, other, self._n))
            for one, other in zip(then, otherwise, strict=True)
        )
        return Outcomes(true, false, union(fault, condition.fault))

    def _fixed_numbers(self, nodes: Sequence[Node]) -> tuple[int, ...] | None:
        """Their values, if they are whole and the same on all graphs of the order."""
        if any(node.free or node.reach > Reads.NAMES or not node.names <= _FIXED for node in nodes):
            return None
        facts = Facts(Graph(self._n, ()), self._h)
        try:
            return tuple(to_integer(Builder().number(node)(facts, {})) for node in nodes)
        except (Undefined, Undecided, SearcherError):
            return None

    def _sought(self, node: syntax.Copies) -> Term | None:
        """H, if it is one graph throughout the order."""
        sizes = self._fixed_numbers(node.arguments)
        try:
            return None if sizes is None else subgraphs.named(node, sizes)
        except (Undefined, Undecided):
            return None

    def _by_forbidding(self, test: syntax.Copies) -> Outcomes:
        if (sought := self._sought(test)) is None:
            return Outcomes(_EVERYWHERE, _EVERYWHERE, self._faults(test))
        if sought.built().n > self._n:
            return Outcomes([], _EVERYWHERE, [])
        return Outcomes(_EVERYWHERE, [without(CONTAINMENTS[test.function], str(sought))], [])

    def _instances(self, test: Aggregate) -> list[Node] | None:
        """The body for each size in turn, as in `all(subgraphs(cycle(k)) == 0 for k in [4, 6])`."""
        if not any(isinstance(part, syntax.Copies) for part in test.body.walk()):
            return None
        values: Sequence[int] | None
        match test.loops:
            case (Loop((name,), syntax.Items(items), None),):
                values = self._fixed_numbers(items)
            case (Loop((name,), syntax.Range() as span, None),):
                bounds = self._fixed_numbers([span.start, span.stop, span.step])
                values = range(*bounds) if bounds and bounds[2] else None
            case _:
                return None
        if values is None or values[_MOST_INSTANCES:]:
            return None
        return [substituted(test.body, {syntax.Element(name): Constant(Fraction(k))}) for k in values]

    def _of_instances(self, function: str, instances: list[Node]) -> Outcomes:
        """Unlike `and` and `or`, these evaluate every instance."""
        found = [self.of(each if function == "all" else syntax.Not(each)) for each in instances]
        every = reduce(lambda region, each: intersection(region, each.true, self._n), found, _EVERYWHERE)
        some, fault = union(*(each.false for each in found)), union(*(each.fault for each in found))
        return Outcomes(every, some, fault) if function == "all" else Outcomes(some, every, fault)

    def _by_cases(self, test: Node) -> Outcomes | None:
        """A test in a few whole numbers is evaluated exactly for all their values."""
        names = sorted(test.names - _FIXED)
        if not _CASES.keys() >= set(names) or test.reach > Reads.NAMES:
            return None
        ranges = [range(low, high + 1) for low, high in (_CASES[name].span(self._n) for name in names)]
        if prod(map(len, ranges)) > _MOST_CASES:
            return None
        cases = list(product(*ranges))
        valueless = union(*(_MAY_FAIL[INVARIANTS[name].rational] for name in names))
        found = Outcomes([], [], [*valueless])
        for case, outcome in zip(cases, self._evaluated(test, names, cases), strict=True):
            parts = [_CASES[name].where(value) for name, value in zip(names, case, strict=True)]
            for boxes in product(*parts):
                _extend(found[outcome], reduce(meet, boxes, Box()))
        if any(map(_may_pass_over, test.walk())):  # a forest need not get as far as the girth
            for region in found[:2]:
                region += valueless
        return Outcomes(*(union([t for box in region if (t := tightened(box, self._n))]) for region in found))

    def _evaluated(self, test: Node, names: list[str], cases: Iterable[tuple[int, ...]]) -> list[int]:
        """For each case, its place in `Outcomes`."""
        definitions = [
            Definition(name, "", "", lambda facts, name=name: facts.memo[_CASE][name]) for name in names
        ]
        code, graph, places = Builder(definitions).test(test), Graph(self._n, ()), []
        for case in cases:
            facts = Facts(graph, self._h)
            facts.memo[_CASE] = dict(zip(names, case, strict=True))
            try:
                places.append(0 if code(facts, {}) else 1)
            except (Undefined, Undecided, SearcherError):
                places.append(2)
        return places

    def _by_degrees(self, test: Node) -> Outcomes | None:
        """`all` or `any` over the vertices, of a test in the degree alone."""
        match test:
            case Aggregate("all" | "any" as function, (Loop((vertex,), Vertices(), None),), body):
                body = substituted(body, {Name("d", (Variable(vertex),)): Name(_DEGREE)})
            case _:
                return None
        if body.free or not body.names <= _FIXED | {_DEGREE} or body.reach > Reads.NAMES:
            return None
        places = self._evaluated(body, [_DEGREE], [(degree,) for degree in range(self._n)])
        if 2 in places:
            return None
        degrees = [degree for degree, place in enumerate(places) if place == (function == "any")]
        throughout = [Box(min_degree=(span := (degrees[0], degrees[-1])), max_degree=span)] if degrees else []
        return (
            Outcomes(throughout, _EVERYWHERE, [])
            if function == "all"
            else Outcomes(_EVERYWHERE, throughout, [])
        )

    def _faults(self, node: Node) -> Region:
        """Outside this region the node has a value, which is a truth or a rational number."""
        match node:
            case syntax.Compare(_, larger, smaller) if self._is_eigenvalue(larger) != self._is_eigenvalue(
                smaller
            ):
                return self._faults(smaller if self._is_eigenvalue(larger) else larger)
            case Name(name, indices, is_test) if all(isinstance(index, Variable) for index in indices):
                if name not in INVARIANTS:
                    return _EVERYWHERE
                return [] if is_test else _MAY_FAIL[INVARIANTS[name].rational]
            case syntax.Copies():
                return [] if self._sought(node) else _EVERYWHERE
            case Call("/", (top, bottom)) if _is_never_zero(bottom):
                return self._faults(top)
            case Call("**", (base, Constant(power))) if power in range(1, _LARGEST_POWER + 1):
                is_nested = any(isinstance(part, Call) and part.function == "**" for part in base.walk())
                return _EVERYWHERE if is_nested else self._faults(base)
            case Call(function) if function in _RATIONAL_CALLS:
                pass
            case Aggregate("min" | "max", loops) if any(loop.condition for loop in loops):
                return _EVERYWHERE
            case Aggregate("min" | "max", loops) if any(loop.domain != Vertices() for loop in loops):
                return union([DISCONNECTED], *map(self._faults, node.children()))
            case Aggregate("all" | "any" | "min" | "max" | "sum") | Loop():
                pass
            case Vertices() | syntax.Edges() | syntax.Neighbours(Variable()):
                pass
            case Constant() | Variable() | syntax.Truth() | syntax.Count() | syntax.Choice():
                pass
            case syntax.Compare() | syntax.Logic() | syntax.Not():
                pass
            case _:
                return _EVERYWHERE
        return union(*map(self._faults, node.children()))

    def _is_eigenvalue(self, node: Node) -> bool:
        """One that every graph has. Its order with a rational number is always decided."""
        return (
            isinstance(node, Name)
            and node.name in INVARIANTS
            and INVARIANTS[node.name].is_eigenvalue
            and all(
                isinstance(rank, Constant) and rank.value in range(1, self._n + 1) for rank in node.indices
            )
        )


def _is_count(node: Node) -> bool:
    """Whether it is a number of copies, or a sum of such."""
    if isinstance(node, Call) and node.function == "+":
        return all(map(_is_count, node.operands))
    return isinstance(node, syntax.Copies)


def _is_never_zero(node: Node) -> bool:
    return node == Name("n") or (isinstance(node, Constant) and node.value != 0)


def _may_pass_over(node: Node) -> bool:
    return not isinstance(node, Constant | Name | Call | syntax.Count | syntax.Compare | syntax.Not)


def _extend(region: Region, box: Box) -> None:
    """Add a box, as part of the last one where the two together are a box."""
    if region and region[-1].classes == box.classes:
        differing = [
            (one, other) for one, other in zip(region[-1].spans, box.spans, strict=True) if one != other
        ]
        if len(differing) < 2 and all(a <= c <= b + 1 for (a, b), (c, _) in differing):
            region[-1] = hull(region[-1], box)
            return
    region.append(box)


def _with_extreme_degrees(test: Node) -> Node:
    """`max(d[i] for i in V)` is max_degree, and likewise the least."""
    spelt_out: dict[Node, Node] = {}
    for part in test.walk():
        match part:
            case Aggregate(
                "min" | "max", (Loop((vertex,), Vertices(), None),), Name("d", (Variable(index),))
            ):
                if index == vertex:
                    spelt_out[part] = Name(f"{part.function}_degree")
    return substituted(test, spelt_out)

"""Proving from a formula that swapping some of its variables does not change it.

A formula is brought to a form that ignores the order of terms, factors and the like. Equal forms are a proof.
Different forms prove nothing.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import reduce
from typing import Literal, NamedTuple

from searcher.constructions.terms import Pattern
from searcher.formula import syntax
from searcher.formula.graphs import pattern_of, place_of, renumbered, takes_vertices
from searcher.formula.syntax import Aggregate, Call, Compare, Constant, Loop, Name, Node, On, Variable
from searcher.invariants import INVARIANTS
from searcher.invariants.null_graph import on_null_graph

_MOST_TERMS = 64
"""A product that would have more is not multiplied out."""
_ALWAYS_DEFINED = ("+", "-", "*", "neg", "abs", "min", "max", "floor", "ceil")

Monomial = frozenset[tuple[Hashable, int]]
Faults = frozenset[Hashable]
"""Causes, the same for all values of the variables. A part is undefined exactly when one of them applies."""


def symmetry(matrix: syntax.Matrix) -> Literal["always", "where defined", "unknown"]:
    """Whether swapping row and column off the diagonal keeps the entry, and also whether it is defined."""
    i, j = matrix.row, matrix.column
    for loosely in (False, True):
        plain = Forms({}, frozenset({i, j}), loosely)
        if plain.of(matrix.entry) == replace(plain, letters={i: j, j: i}).of(matrix.entry):
            return "where defined" if loosely else "always"
    return "unknown"


class _Polynomial(NamedTuple):
    terms: frozenset[tuple[Monomial, Fraction]]
    evaluated: frozenset[Hashable] = frozenset()
    """Its unknowns, with those that cancelled: it is undefined where one of them is."""

    @staticmethod
    def of(terms: Iterable[tuple[Monomial, Fraction]], evaluated: Iterable[Hashable] = ()) -> "_Polynomial":
        sums: dict[Monomial, Fraction] = {}
        for monomial, coefficient in terms:
            sums[monomial] = sums.get(monomial, 0) + coefficient
        return _Polynomial(frozenset(term for term in sums.items() if term[1]), frozenset(evaluated))

    def plus(self, other: "_Polynomial") -> "_Polynomial":
        return self.of([*self.terms, *other.terms], self.evaluated | other.evaluated)

    def negated(self) -> "_Polynomial":
        return self.of(((monomial, -coefficient) for monomial, coefficient in self.terms), self.evaluated)

    def up_to_sign(self) -> Hashable:
        return frozenset({self, self.negated()})


def _constant(value: Fraction | int) -> _Polynomial:
    return _Polynomial.of([(frozenset(), Fraction(value))])


def _bag(forms: Iterable[Hashable]) -> Monomial:
    return frozenset(Counter(forms).items())


@dataclass(frozen=True)
class Forms:
    letters: Mapping[str, Hashable]
    """What each variable stands for, if not itself."""
    distinct: frozenset[Hashable] = frozenset()
    """Two of those that are known to differ."""
    loosely: bool = False
    """Equal forms need only have equal values where both are defined."""
    keeps_order: bool = False
    """The sides of `and` and `or` stay in place, since the first that decides gives the slack."""
    depth: int = 0
    unknowns: dict[Hashable, int] = field(default_factory=dict)
    """Numbers them, which keeps forms shallow. So compare only forms from one `Forms` and those made from it."""

    def of(self, node: Node) -> Hashable:
        if node.kind == "number" and not isinstance(node, Loop | syntax.Domain):
            return self._number(node)
        return self._whole(node)

    def within(self, loops: Iterable[Loop]) -> "Forms":
        names = [name for loop in loops for name in loop.variables]
        bound = {name: place for place, name in enumerate(names, self.depth)}
        return replace(self, letters={**self.letters, **bound}, depth=self.depth + len(names))

    def chain(self, parts: Iterable[Node]) -> Hashable:
        """Parts that are evaluated in turn until one decides. Those that cannot fail first may change places."""
        runs: list[set[Hashable]] = []
        first: Faults | None = None
        for part in parts:
            own = frozenset[Hashable]() if self.loosely else faults(part)
            if first is None or own is None or not own <= first:
                runs.append(set())
                first = own
            runs[-1].add(self.of(part))
        return tuple(map(frozenset, runs))

    def _unknown(self, form: Hashable) -> _Polynomial:
        number = self.unknowns.setdefault(form, len(self.unknowns))
        return _Polynomial.of([(_bag([number]), Fraction(1))], [] if self.loosely else [number])

    def _times(self, left: _Polynomial, right: _Polynomial) -> _Polynomial:
        if len(left.terms) * len(right.terms) > _MOST_TERMS:
            return self._unknown(("*", _bag([left, right])))
        terms = (
            (frozenset((Counter(dict(one)) + Counter(dict(other))).items()), x * y)
            for one, x in left.terms
            for other, y in right.terms
        )
        return _Polynomial.of(terms, left.evaluated | right.evaluated)

    def _inverse(self, node: Node) -> _Polynomial:
        match node:
            case Constant(value) if value:
                return _constant(1 / value)
            case Call("*", operands):
                return self._times(*map(self._inverse, operands))
        return self._unknown(("/", self._number(node)))

    def _number(self, node: Node) -> _Polynomial:
        match node:
            case Constant(value):
                return _constant(value)
            case Call("+", (left, right)):
                return self._number(left).plus(self._number(right))
            case Call("-", (left, right)):
                return self._number(left).plus(self._number(right).negated())
            case Call("neg", (operand,)):
                return self._number(operand).negated()
            case Call("*", (left, right)):
                return self._times(self._number(left), self._number(right))
            case Call("/", (top, bottom)):
                return self._times(self._number(top), self._inverse(bottom))
            case Call("**", (Name() | Variable() as base, Constant(power))) if power in (2, 3, 4):
                return reduce(self._times, [self._number(base)] * int(power))
            case syntax.Count(test):
                truth = self.of(test)
                return _constant(truth) if isinstance(truth, bool) else self._unknown(truth)
        form = self._whole(node)
        return form if isinstance(form, _Polynomial) else self._unknown(form)

    def _whole(self, node: Node) -> Hashable:
        """A test that is known is a bool."""
        match node:
            case Variable(name) | syntax.Element(name):
                return "variable", self.letters.get(name, name)
            case syntax.Label(name, vertex):
                return "label", self.letters.get(name, name), self.of(vertex)
            case syntax.Ranked(loops, body, is_distinct):
                return "ranked", is_distinct, self._whole(Aggregate("max", loops, body))
            case syntax.VertexSet(_, test):
                return "set", self.within(node.scope[0]).of(test)
            case Compare("==" | "!=" as relation, Variable(i), Variable(j)) if self.distinct == {
                self.letters.get(name, name) for name in (i, j)
            }:
                return relation == "!="
            case Compare(relation, larger, smaller):
                difference = self._number(Call("-", (larger, smaller)))
                return relation, difference.up_to_sign() if relation in ("==", "!=") else difference
            case syntax.Choice(test, then, otherwise):
                truth = self.of(test)
                if isinstance(truth, bool):
                    return self.of(then if truth else otherwise)
                return "if", truth, self.of(then), self.of(otherwise)
            case syntax.Logic(connective) if not self.keeps_order:
                return connective, self.chain(joined(node, connective))
            case Name(name, indices) if name in INVARIANTS and INVARIANTS[name].symmetric:
                return "name", name, _bag(map(self.of, indices))
            case On("without", (i,), On("without", (Call("-", (Call("-", (j, _)), _)) as second,), body)) if (
                second == renumbered(j, i) and isinstance(i, Variable) and isinstance(j, Variable)
            ):
                return "without both", _bag(map(self.of, (i, j))), self.of(body)
            case On(graph, arguments, body):
                return (
                    "on",
                    graph,
                    self._arguments(pattern_of(graph, len(arguments)), arguments),
                    self.of(body),
                )
            case Call("min" | "max" as function):
                return function, frozenset(map(self.of, joined(node, function)))
            case Call("abs" | "cos" as function, (operand,)):
                return function, self._number(operand).up_to_sign()
            case Call("**", (base, Constant(power))) if power % 2 == 0:
                return "**", self._number(base).up_to_sign(), power
            case Aggregate(function, loops, body):
                inner = self.within(loops)
                return function, inner.depth, inner.chain(conditions(loops)), inner.of(body)
            case syntax.Entries():
                word = node.function if isinstance(node, syntax.OfMatrix) else "eig"
                return word, self.within(node.scope[0]).of(node.entry)
            case Loop(variables, domain, condition):
                return (
                    "for",
                    tuple(self.letters[name] for name in variables),
                    self._field((domain, condition)),
                )
            case syntax.Binder():
                return object()  # equal to nothing
        return type(node).__name__, self._field(tuple(getattr(node, each.name) for each in fields(node)))

    def _arguments(self, pattern: Pattern, arguments: Sequence[Node]) -> Hashable:
        """The ends of an edge have no order, nor have two vertices that are deleted one after the other."""
        own = [arguments[place_of(size)] for run in pattern.runs for size in run if size]
        parts, is_pair = pattern.parts, takes_vertices(pattern) and len(own) == 2
        match own, parts:
            case [Call("-", (Call("-", (Variable() as j, _)), _))], [
                Pattern("without", [(first, None)]) as inner
            ] if (
                pattern.word == "without"
                and isinstance(i := arguments[place_of(first)], Variable)
                and own == [renumbered(j, i)]
            ):
                own, parts, is_pair = [i, j], inner.parts, True
        forms = tuple(map(self.of, own))
        return _bag(forms) if is_pair else forms, *(self._arguments(part, arguments) for part in parts)

    def _field(self, value: Hashable) -> Hashable:
        if isinstance(value, tuple):
            return tuple(map(self._field, value))
        return self.of(value) if isinstance(value, Node) else value


def conditions(loops: Iterable[Loop]) -> Iterator[Node]:
    """The tests, in turn, that pick the instances if every variable runs over V. Any other loop stands as it is."""
    for loop in loops:
        first, last = Variable(loop.variables[0]), Variable(loop.variables[-1])
        match loop.domain:
            case syntax.Vertices():
                pass
            case syntax.Edges():
                yield from (Name("adjacent", (first, last), True), Compare(">", last, first))
            case syntax.Neighbours(Variable() as centre):
                yield Name("adjacent", (centre, first), True)
            case _:
                yield replace(loop, condition=None)
        yield from joined(loop.condition, "and") if loop.condition else ()


def joined(node: Node, by: str) -> Iterator[Node]:
    """The operands of a chain of `and`, `or`, `min` or `max`."""
    match node:
        case syntax.Logic(word) | Call(word) if word == by:
            for child in node.children():
                yield from joined(child, by)
        case _:
            yield node


def faults(node: Node) -> Faults | None:
    """None if it may be undefined for some values of the variables and not for others."""
    match node:
        case Constant() | syntax.Truth() | Variable() | syntax.Element():
            return frozenset()
        case syntax.Vertices() | syntax.Edges() | syntax.Neighbours(Variable()) | syntax.Label(_, Variable()):
            return frozenset()
        case Name(name, indices) if name in INVARIANTS and all(
            isinstance(index, Variable) for index in indices
        ):
            found = _of_name(name)
        case Call("/", (top, Constant(bottom))) if bottom:
            found = faults(top)
        case Call("/", (top, bottom)) if not bottom.free:
            found = _together([top], Call("/", (Constant(Fraction(1)), bottom)))
        case Call("**", (base, Constant(power))) if power.denominator == 1 and power > 0:
            found = faults(base)
        case Call(function, operands) if function in _ALWAYS_DEFINED:
            found = _together(operands)
        case syntax.Subsets(of, Constant(size)) if size.denominator == 1:
            found = faults(of)
        case Compare() | syntax.Not() | syntax.Count():
            found = _together(node.children())
        case (
            syntax.Logic()
            | syntax.Choice()
            | Loop(_, syntax.Vertices() | syntax.Edges() | syntax.Neighbours())
        ):
            found = frozenset() if _together(node.children()) == frozenset() else None
        case syntax.Induced(vertices, body):
            found = frozenset() if _together([vertices, body, on_null_graph(body)]) == frozenset() else None
        case (
            Aggregate("sum" | "all" | "any")
            | syntax.VertexSet()
            | syntax.Subsets(_, None)
            | Loop(_, syntax.Subsets() | syntax.Labellings() | syntax.Items())
            | syntax.Labellings()
            | syntax.Items()
        ):
            found = frozenset() if _together(node.children()) == frozenset() else None
        case _:
            found = None
    return frozenset({node}) if found is None and not node.free and not isinstance(node, Loop) else found


def _together(parts: Iterable[Node], *causes: Hashable) -> Faults | None:
    found = frozenset(causes)
    for own in map(faults, parts):
        if own is None:
            return None
        found |= own
    return found


def _of_name(name: str) -> Faults | None:
    definition = INVARIANTS[name]
    if definition.is_test or definition.rational == "always":
        return frozenset()
    reads_all_distances = definition.topic == "distance" and definition.indices == ["i"]
    return frozenset({"disconnected"}) if reads_all_distances else None

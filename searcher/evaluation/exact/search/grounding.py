"""From a formula on one graph to gates over the labels of one set or labelling."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial, reduce
from typing import Any, NamedTuple, Protocol

from flint import fmpq

from searcher import numbers
from searcher.evaluation.exact.choices import Choices
from searcher.evaluation.exact.judgement import Judgement, Scope
from searcher.evaluation.exact.search import gates
from searcher.evaluation.exact.search.gates import FALSE, TRUE, Circuit, Gate, Linear, TooLarge, total
from searcher.evaluation.induced import COMPONENTS, in_place, is_total
from searcher.formula import syntax
from searcher.formula.syntax import Node
from searcher.invariants.facts import Facts
from searcher.numbers import Irrational, Number, Undecided, Undefined

_ENDLESS = 2**30
"""Stands for the slack of a bare test."""
_MOST_FACTORS = 8


class Parts(Protocol):
    """The evaluator, for the parts of a formula that do not read the labels."""

    def value(self, node: Node, facts: Facts, scope: Scope) -> Any: ...

    def judgement(self, node: Node, facts: Facts, scope: Scope) -> Judgement: ...

    def call(self, function: str, *operands: Number) -> Number: ...


class Opaque(NamedTuple):
    """A value that has no gates of its own, and is left to the evaluator."""

    inputs: frozenset[Gate] | None
    """It is a function of these. None stands for all the labels."""
    may: Linear = TRUE
    """As a test, it implies this."""
    must: Linear = FALSE
    """As a test, it follows from this."""


Value = Linear | Opaque


class _Unknown(Exception):
    pass


def may(test: Value) -> Linear:
    return test if isinstance(test, Linear) else test.may


def negated(test: Value) -> Value:
    return ~test if isinstance(test, Linear) else Opaque(test.inputs, ~test.must, ~test.may)


def _exact(values: Sequence[Value]) -> list[Linear] | None:
    found = [value for value in values if isinstance(value, Linear)]
    return found if len(found) == len(values) else None


def _rational(number: Number) -> gates.Rational:
    if isinstance(number, Irrational):
        raise _Unknown
    return number


class Grounding:
    """Its values are right for every labelling that passes none of the `risks`, and for any other on which the
    evaluator finds the formula defined."""

    def __init__(self, parts: Parts, facts: Facts, name: str, choices: Choices) -> None:
        self._parts, self._facts, self._name, self._choices = parts, facts, name, choices
        self._open, self.circuit = frozenset(choices.open), Circuit()
        self.risks: list[Linear] = []
        """Tests that hold wherever some part may be undefined."""
        self._guards: list[Linear] = []
        """The part under way is read only where these hold."""
        self._known: dict[object, tuple[Value, Node]] = {}

    @contextmanager
    def given(self, test: Value) -> Iterator[None]:
        self._guards.append(may(test))
        try:
            yield
        finally:
            self._guards.pop()

    def risk(self, test: Linear = TRUE) -> None:
        if not test.equals(0):
            self.risks.append(self.circuit.all_of([*self._guards, test]))

    def inputs(self, *values: Value) -> frozenset[Gate] | None:
        found: set[Gate] = set()
        for value in values:
            if isinstance(value, Opaque):
                if value.inputs is None:
                    return None
                found |= value.inputs
            elif not value.is_constant:
                try:
                    found.add(self.circuit.gate(value))
                except TooLarge:
                    return None
        return frozenset(found)

    def _opaque(self, *values: Value) -> Opaque:
        return Opaque(self.inputs(*values))

    def _unknown(self, node: Node) -> Opaque:
        if not is_total(node):
            self.risk()
        return Opaque(None)

    def value(self, node: Node, scope: Scope) -> Value:
        """Of a number or a test."""
        if self._name not in node.free:
            try:
                found = self._parts.value(node, self._facts, scope)
            except (Undefined, Undecided):
                self.risk()
                return FALSE
            return Opaque(frozenset()) if isinstance(found, Irrational) else Linear(found + 0)
        key = id(node), *(scope.get(name) for name in node.free)
        if key in self._known:
            return self._known[key][0]
        risks = len(self.risks)
        try:
            value = self._value(node, scope)
        except (_Unknown, TooLarge):
            value = self._unknown(node)
        if len(self.risks) == risks:  # or it would depend on the guards
            self._known[key] = value, node
        return value

    def _value(self, node: Node, scope: Scope) -> Value:
        match node:
            case syntax.Label(name, vertex) if name == self._name:
                return self._label(self.value(vertex, scope))
            case syntax.Count(test):
                return self.value(test, scope)
            case syntax.Not(test):
                return negated(self.value(test, scope))
            case syntax.Compare(relation, larger, smaller):
                return self._compare(relation, self.value(larger, scope), self.value(smaller, scope))
            case syntax.Logic(connective, left, right):
                signed: Callable[[Value], Value] = negated if connective == "or" else lambda test: test
                first = signed(self.value(left, scope))
                if may(first).equals(0):
                    return signed(first)
                with self.given(first):
                    return signed(self.all_of([first, signed(self.value(right, scope))]))
            case syntax.Choice():
                return self._choice(node, scope, self.value, node.kind == "test")
            case syntax.Call(function, operands):
                return self._call(function, [self.value(operand, scope) for operand in operands])
            case syntax.Aggregate(function, loops, body):
                value, exists = self.fold(function, loops, body, scope)
                if function in ("min", "max"):
                    self.risk(may(negated(exists)))
                return value
            case syntax.Induced(vertices, body) if body == COMPONENTS:
                members = [
                    self.value(vertices.test, {**scope, vertices.vertex: v}) for v in range(self._choices.n)
                ]
                tests, labels = _exact(members), len(self._choices.values)
                if (
                    tests
                    and len(self._open) == self._choices.n
                    and (found := self.circuit.components(tests, labels))
                ):
                    return found
            case syntax.Induced() if rewritten := in_place(node):
                return self.value(rewritten, scope)
        raise _Unknown

    def _label(self, index: Value) -> Linear:
        if (
            not isinstance(index, Linear)
            or not index.is_constant
            or index.constant not in range(self._choices.n)
        ):
            raise _Unknown
        vertex, table = int(index.constant), tuple(_rational(x) + 0 for x in self._choices.values)
        return total([Linear(0, {vertex: table})]) if vertex in self._open else Linear(table[0])

    def _compare(self, relation: str, larger: Value, smaller: Value) -> Value:
        if isinstance(larger, Opaque) or isinstance(smaller, Opaque):
            return self._opaque(larger, smaller)
        if relation in (">=", ">"):
            return self.circuit.at_least_0(larger - smaller, strictly=relation == ">")
        equal = self.circuit.is_0(larger - smaller)
        return equal if relation == "==" else ~equal

    def all_of(self, tests: Sequence[Value]) -> Value:
        possible = self.circuit.all_of(map(may, tests))
        if possible.equals(0) or _exact(tests) is not None:
            return possible
        opaque = [test for test in tests if isinstance(test, Opaque)]
        sure = self.circuit.all_of(~may(negated(test)) for test in tests)
        return Opaque(self.inputs(possible, *opaque), possible, sure)

    def any_of(self, tests: Iterable[Value]) -> Value:
        return negated(self.all_of([*map(negated, tests)]))

    def _choice(
        self, node: syntax.Choice, scope: Scope, read: Callable[[Node, Scope], Value], is_test: bool = False
    ) -> Value:
        test = self.value(node.test, scope)
        if isinstance(test, Linear) and test.is_constant:
            return read(node.then if test.constant else node.otherwise, scope)
        with self.given(test):
            then = read(node.then, scope)
        with self.given(negated(test)):
            otherwise = read(node.otherwise, scope)
        if is_test:
            return self.any_of([self.all_of([test, then]), self.all_of([negated(test), otherwise])])
        return self._sum([self._product(test, then), self._product(negated(test), otherwise)])

    def _sum(self, values: Sequence[Value]) -> Value:
        if len(values) == 1:
            return values[0]
        exact = total(value for value in values if isinstance(value, Linear))
        opaque = [value for value in values if isinstance(value, Opaque)]
        return self._opaque(exact, *opaque) if opaque else exact

    def _product(self, left: Value, right: Value) -> Value:
        if isinstance(left, Linear) and isinstance(right, Linear):
            return self.circuit.product(left, right)
        return right if left is TRUE else self._opaque(left, right)

    def _product_of(self, factors: Sequence[Value]) -> Value:
        """By halves, so that the gates are not nested deep."""
        if len(factors) < 2:
            return factors[0] if factors else TRUE
        half = len(factors) // 2
        return self._product(self._product_of(factors[:half]), self._product_of(factors[half:]))

    def _call(self, function: str, operands: list[Value]) -> Value:
        if function == "*":
            return self._product(*operands)
        exact = _exact(operands)
        match function, exact:
            case "+", _:
                return self._sum(operands)
            case "-", [left, right]:
                return left - right
            case "neg", [operand]:
                return -operand
            case "abs", [operand]:
                return self.circuit.largest([operand, -operand])
            case "max" | "min", [_, _] as both:
                return (self.circuit.largest if function == "max" else self.circuit.least)(both)
            case "/", [top, bottom] if bottom.is_constant and bottom.constant:
                return top.times(1 / fmpq(bottom.constant))
        try:
            exactly = partial(self._parts.call, function)
            if exact and (found := gates.tabulated(lambda *values: _rational(exactly(*values)), *exact)):
                return found
        except (Undefined, Undecided, _Unknown):
            pass
        match function, exact:
            case "**", [base, power] if power.is_constant and power.constant in range(2, _MOST_FACTORS):
                return reduce(self.circuit.product, [base] * int(power.constant))
        self.risk(self._outside(function, operands))
        return self._opaque(*operands)

    def _outside(self, function: str, operands: list[Value]) -> Linear:
        """A test that holds wherever the function is undefined."""
        match function, operands:
            case (("-" | "neg" | "abs" | "min" | "max" | "floor" | "ceil" | "exp" | "cos" | "sin"), _):
                return FALSE
            case "/", [_, Linear() as bottom]:
                return self.circuit.is_0(bottom)
            case (("sqrt" | "log" | "log2"), [Linear() as operand]):
                return self.circuit.at_least_0(-operand, strictly=function == "sqrt")
            case "**", [_, Linear() as power] if power.denominator == 1 and power.span[0] >= 0:
                return FALSE
            case "**", [Linear() as base, Linear() as power] if power.denominator == 1:
                return self.circuit.is_0(base)
            case "**", [Linear() as base, _]:
                return self.circuit.at_least_0(-base)
        return TRUE

    def _instances(
        self, loops: Sequence[syntax.Loop], scope: Scope, read: Callable[[Scope], Value], picked: Value = TRUE
    ) -> list[tuple[Value, Value]]:
        """For each instance that some labelling may have, the test for having it, and its value."""
        if not loops:
            return [(picked, read(scope))]
        found, loop = [], loops[0]
        for member, is_member in self._members(loop.domain, scope):
            own = member if len(loop.variables) > 1 else [member]
            inner = {**scope, **dict(zip(loop.variables, own, strict=True))}
            with self.given(is_member):
                passes = self.value(loop.condition, inner) if loop.condition else TRUE
                if not may(passes).equals(0):
                    tests = [test for test in (picked, is_member, passes) if test is not TRUE]
                    here = self.all_of(tests) if tests[1:] else next(iter(tests), TRUE)
                    with self.given(passes):
                        found += self._instances(loops[1:], inner, read, here)
        return found

    def _members(self, domain: syntax.Domain, scope: Scope) -> list[tuple[Any, Value]]:
        match domain:
            case syntax.Ranked(loops, syntax.Label(self._name, _, False) as label, True):  # the labels in use
                used = self._instances(loops, scope, partial(self.value, label))
                values = [_rational(value) for value in self._choices.values]
                return [
                    (
                        fmpq(value),
                        self.any_of(
                            self.all_of([test, self._compare("==", x, Linear(value))]) for test, x in used
                        ),
                    )
                    for value in values
                ]
        if self._name in domain.free or isinstance(domain, syntax.SearchDomain):
            raise _Unknown
        try:
            return [(member, TRUE) for member in self._parts.value(domain, self._facts, scope)]
        except (Undefined, Undecided):
            self.risk()
            return []

    def fold(
        self, function: syntax.Fold, loops: tuple[syntax.Loop, ...], body: Node, scope: Scope
    ) -> tuple[Value, Value]:
        """Its value, and for `min` and `max` whether it has an instance."""
        try:
            return self._folded(function, self._instances(loops, scope, partial(self.value, body)))
        except (_Unknown, TooLarge):
            unknown = self._unknown(syntax.Aggregate("sum", loops, body))
            return unknown, unknown

    def _folded(self, function: syntax.Fold, instances: list[tuple[Value, Value]]) -> tuple[Value, Value]:
        match function:
            case "sum":
                return self._sum([self._product(*instance) for instance in instances]), TRUE
            case "prod":
                factors = [self._sum([self._product(test, x), negated(test)]) for test, x in instances]
                return self._product_of(factors), TRUE
            case "any":
                return self.any_of(self._both(test, x) for test, x in instances), TRUE
            case "all":
                return negated(self.any_of(self._both(test, negated(x)) for test, x in instances)), TRUE
        exists = self.any_of(test for test, _ in instances)
        return self._extreme(instances, 1 if function == "max" else -1), exists

    def _both(self, left: Value, right: Value) -> Value:
        return right if left is TRUE else self.all_of([left, right])

    def _extreme(self, instances: list[tuple[Value, Value]], sign: int) -> Value:
        """The largest value, or with sign -1 the least, of the instances whose tests hold. Anything if none does."""
        tests, values = _exact([test for test, _ in instances]), _exact([value for _, value in instances])
        if tests is None or values is None or not values:
            return self._opaque(*(part for instance in instances for part in instance))
        values = [value.times(sign) for value in values]
        floor = min(value.span[0] for value in values)
        lifted = [
            self.circuit.least([value, test.times(value.span[1] - floor) + floor])
            for test, value in zip(tests, values, strict=True)
        ]
        return self.circuit.largest(lifted).times(sign)

    def slack(self, node: Node, scope: Scope) -> Value:
        """Of a test whose value has been grounded, and so its risks noted."""
        try:
            return self._slack(node, scope)
        except (_Unknown, TooLarge):
            return Opaque(None)

    def _slack(self, node: Node, scope: Scope) -> Value:
        if self._name not in node.free:
            try:
                judged = self._parts.judgement(node, self._facts, scope)
            except (Undefined, Undecided):
                return FALSE
            if judged.slack is None:
                return Linear(_ENDLESS if judged.truth else -_ENDLESS)
            return _finite(Linear(_rational(numbers.simplify(judged.slack))))
        match node:
            case syntax.Compare(relation, larger, smaller):
                gap = self._call("-", [self.value(larger, scope), self.value(smaller, scope)])
                if isinstance(gap, Opaque) or relation in (">=", ">"):
                    return _finite(gap)
                return _finite(self.circuit.largest([gap, -gap]).times(1 if relation == "!=" else -1))
            case syntax.Not(test):
                return self._call("neg", [self._slack(test, scope)])
            case syntax.Label():
                return may(self.value(node, scope)).times(2 * _ENDLESS) + -_ENDLESS
            case syntax.Choice():
                return self._choice(node, scope, self._slack)
            case syntax.Logic(connective, left, right):
                goes_on = self.value(left, scope)
                goes_on = goes_on if connective == "and" else negated(goes_on)
                sides = [(TRUE, self._slack(left, scope)), (goes_on, self._slack(right, scope))]
                return self._extreme([*sides], -1 if connective == "and" else 1)
            case syntax.Aggregate(function, loops, body):
                sign = 1 if function == "any" else -1
                instances = self._instances(loops, scope, partial(self._slack, body))
                return self._extreme([(TRUE, Linear(-sign * _ENDLESS)), *instances], sign)
            case syntax.Induced() if rewritten := in_place(node):
                return self._slack(rewritten, scope)
        raise _Unknown


def _finite(slack: Value) -> Value:
    if isinstance(slack, Opaque) or -_ENDLESS < slack.span[0] <= slack.span[1] < _ENDLESS:
        return slack
    raise _Unknown

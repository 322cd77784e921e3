"""The exact path: formulas evaluated on one graph in exact arithmetic.

This is the meaning of the language. The screen may only agree with it, or abstain.
"""

import operator
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import reduce
from typing import Any, TypeVar, assert_never

from flint import fmpq

from searcher import numbers
from searcher.evaluation.exact.judgement import FALSE, TRUE, Judgement, Scope, deciding_part, negated
from searcher.evaluation.exact.other_graphs import facts_on
from searcher.evaluation.question import Answer, Instance, Question
from searcher.formula import syntax
from searcher.formula.copies import as_presence
from searcher.formula.graphs import DERIVED
from searcher.formula.limits import MAX_RANGE
from searcher.formula.syntax import Node
from searcher.invariants import INVARIANTS, Definition, subgraphs
from searcher.invariants.facts import Facts
from searcher.numbers import Eigenvalues, Irrational, Number, Undecided, Undefined

T = TypeVar("T")
Code = Callable[[Facts, Scope], T]
Sink = Callable[[T], None]

_FUNCTIONS: dict[str, Callable[..., Number]] = {
    "+": operator.add,
    "-": operator.sub,
    "neg": operator.neg,
    "*": numbers.multiply,
    "/": numbers.divide,
    "**": numbers.power,
    "abs": numbers.absolute,
    "min": numbers.minimum,
    "max": numbers.maximum,
    **{name: getattr(numbers, name) for name in ("sqrt", "floor", "ceil", "log", "exp", "fib", "cos", "sin")},
}
_RELATIONS: dict[str, Callable[[int, int], bool]] = {
    ">=": operator.ge,
    ">": operator.gt,
    "==": operator.eq,
    "!=": operator.ne,
}
_QUANTIFIERS = {"all": (all, -1, TRUE), "any": (any, 1, FALSE)}
"""The fold, the direction in which a slack decides it, and its value over nothing."""


class ExactEvaluator:
    """Answers one question about any graph."""

    def __init__(self, question: Question) -> None:
        self.question = question
        build = Builder(question.plugins)
        self._hypothesis = build.test(question.hypothesis) if question.hypothesis else None
        self._equality = build.test(question.equality) if question.equality else None
        self._group = build.number(question.group) if question.group else None
        self._statement: Code[Any] = (build.judged if question.goal == "claim" else build.number)(
            question.statement
        )

    def answer(self, facts: Facts) -> Answer:
        answer = self._answer(facts)
        return (
            replace(answer, setting=self.question.letters_on(facts.graph)) if facts.graph.setting else answer
        )

    def _answer(self, facts: Facts) -> Answer:
        try:
            if self._hypothesis and not self._hypothesis(facts, {}):
                return Answer("skipped")
            result = self._statement(facts, {})
            if self.question.goal != "claim":
                return Answer("held", value=result, group=self._group(facts, {}) if self._group else None)
            return self._verdict(result, facts)
        except Undefined as reason:
            return Answer("undefined", reason=str(reason))
        except Undecided as reason:
            return Answer("undecided", reason=str(reason))

    def _verdict(self, result: Judgement, facts: Facts) -> Answer:
        instance = None
        if result.instance:
            relation, larger, smaller, scope = result.instance
            at = tuple(
                (name, value if isinstance(value, int) else str(value))
                for name, value in scope.items()
                if "." not in name
            )
            instance = Instance(relation, larger, smaller, at)
        if not result.truth:
            return Answer("violated", value=result.slack, instance=instance)
        equal = result.rank == 0
        try:
            mismatch = self._equality is not None and self._equality(facts, {}) != equal
        except Undefined:
            mismatch = equal  # an undefined equality case does not apply
        return Answer("held", equal, result.slack, instance, mismatch)


class Builder:
    """Turns syntax trees into closures over a graph's facts and the loop variables."""

    def __init__(self, plugins: Iterable[Definition] = ()) -> None:
        self._definitions = {**INVARIANTS, **{definition.name: definition for definition in plugins}}
        self._matrices: dict[syntax.Matrix, Code[Eigenvalues]] = {}

    def number(self, node: Node) -> Code[Number]:
        node = syntax.number_form(node)
        match node:
            case syntax.Constant(value):
                exact = (
                    value.numerator if value.denominator == 1 else fmpq(value.numerator, value.denominator)
                )
                return lambda facts, scope: exact
            case syntax.Copies():
                return self._copies(node)
            case syntax.Eigenvalue():
                spectrum, rank = self._matrix(node.matrix), self._rank(node.rank)
                return lambda facts, scope: spectrum(facts, scope).largest(rank(facts, scope))
            case syntax.On():
                return _remembered(node, self._on(node, self.number(node.body)))
            case syntax.Variable(name) | syntax.Element(name):
                return lambda facts, scope: scope[name]
            case syntax.Count(test):
                truth = self.test(test)
                return lambda facts, scope: int(truth(facts, scope))
            case syntax.Name():
                return self._invariant(node)
            case syntax.Choice():
                return self._choice(node, self.number)
            case syntax.Aggregate():
                return _remembered(node, self._total(node))
            case syntax.Call():
                call = self._call(node)
                return call if node.free else _remembered(node, call)
        assert_never(node)

    def test(self, node: Node) -> Code[bool]:
        """The truth alone, which is quicker to find than the slack."""
        node = syntax.test_form(node)
        match node:
            case syntax.Truth(value):
                return lambda facts, scope: value
            case syntax.Name():
                return self._invariant(node)
            case syntax.Choice():
                return self._choice(node, self.test)
            case syntax.On():
                return _remembered(node, self._on(node, self.test(node.body)))
            case syntax.Copies():
                return self._copies(node)
            case syntax.Compare() if presence := as_presence(node):
                return self.test(presence)
            case syntax.Compare(relation, syntax.Variable(first), syntax.Variable(second)):
                relate = _RELATIONS[relation]
                return lambda facts, scope: relate(scope[first], scope[second])
            case syntax.Compare():
                larger, smaller = self.number(node.larger), self.number(node.smaller)
                relate = _RELATIONS[node.relation]
                return lambda facts, scope: relate(
                    numbers.compare(larger(facts, scope), smaller(facts, scope)), 0
                )
            case syntax.Not(test):
                inner = self.test(test)
                return lambda facts, scope: not inner(facts, scope)
            case syntax.Logic():
                left, right = self.test(node.left), self.test(node.right)
                if node.connective == "and":
                    return lambda facts, scope: left(facts, scope) and right(facts, scope)
                return lambda facts, scope: left(facts, scope) or right(facts, scope)
            case syntax.Aggregate():
                # Every instance is evaluated, so that `undefined` does not depend on the numbering.
                each, fold = self._all_of(node, self.test(node.body)), _QUANTIFIERS[node.function][0]
                return _remembered(node, lambda facts, scope: fold(each(facts, scope)))
        assert_never(node)

    def judged(self, node: Node) -> Code[Judgement]:
        node = syntax.test_form(node)
        match node:
            case syntax.Compare():
                return self._comparison(node)
            case syntax.Choice():
                return self._choice(node, self.judged)
            case syntax.Not(test):
                inner = self.judged(test)
                return lambda facts, scope: negated(inner(facts, scope))
            case syntax.Logic():
                return self._connective(node)
            case syntax.Aggregate():
                return self._quantifier(node)
            case syntax.On():
                return self._judged_on(node)
            case syntax.Truth() | syntax.Name() | syntax.Copies():
                truth = self.test(node)
                return lambda facts, scope: TRUE if truth(facts, scope) else FALSE
        assert_never(node)

    def _quantifier(self, node: syntax.Aggregate) -> Code[Judgement]:
        each = self._each(node, self.judged(node.body))
        _, direction, empty = _QUANTIFIERS[node.function]

        def judge(facts: Facts, scope: Scope) -> Judgement:
            deciding = empty

            def offer(part: Judgement) -> None:
                nonlocal deciding
                if deciding_part(deciding, part, direction) is not deciding:
                    # The loop goes on changing the variables that the instance refers to.
                    frozen = part.instance and (*part.instance[:3], dict(part.instance[3]))
                    deciding = part._replace(instance=frozen)

            each(facts, scope, offer)
            return deciding

        return judge

    def _comparison(self, node: syntax.Compare) -> Code[Judgement]:
        larger, smaller, relation = self.number(node.larger), self.number(node.smaller), node.relation

        def judge(facts: Facts, scope: Scope) -> Judgement:
            first, second = larger(facts, scope), smaller(facts, scope)
            slack = first - second
            sign = numbers.sign(slack)
            truth = _RELATIONS[relation](sign, 0)
            if (relation == "==" and sign > 0) or (relation == "!=" and sign < 0):
                sign, slack = -sign, -slack
            return Judgement(truth, sign, slack if sign else 0, (relation, first, second, scope))

        return judge

    def _connective(self, node: syntax.Logic) -> Code[Judgement]:
        left, right = self.judged(node.left), self.judged(node.right)
        decisive = node.connective == "or"

        def judge(facts: Facts, scope: Scope) -> Judgement:
            first = left(facts, scope)
            return (
                first
                if first.truth == decisive
                else deciding_part(first, right(facts, scope), 1 if decisive else -1)
            )

        return judge

    def _choice(self, node: syntax.Choice, build: Callable[[Node], Code[T]]) -> Code[T]:
        test, then, otherwise = self.test(node.test), build(node.then), build(node.otherwise)
        return lambda facts, scope: (then if test(facts, scope) else otherwise)(facts, scope)

    def _arguments(self, node: syntax.On) -> Code[tuple[int, ...]]:
        arguments = [(self._vertex if node.graph in DERIVED else self._rank)(each) for each in node.arguments]
        return lambda facts, scope: tuple(argument(facts, scope) for argument in arguments)

    def _on(self, node: syntax.On, body: Code[T]) -> Code[T]:
        arguments = self._arguments(node)
        return lambda facts, scope: body(facts_on(facts, node.graph, arguments(facts, scope)), scope)

    def _judged_on(self, node: syntax.On) -> Code[Judgement]:
        """The vertices that the body chose are named as in this graph, or as plain numbers in a named one."""
        inner, arguments = self._on(node, self.judged(node.body)), self._arguments(node)

        def judge(facts: Facts, scope: Scope) -> Judgement:
            result = inner(facts, scope)
            if result.instance is None:
                return result
            at = dict(result.instance[3])
            for name in (name for name in at.keys() - scope.keys() if isinstance(at[name], int)):
                if node.graph not in DERIVED:
                    at[name] = fmpq(at[name])
                elif len(node.arguments) == 1:
                    at[name] += at[name] >= arguments(facts, scope)[0]
            return result._replace(instance=(*result.instance[:3], at))

        return judge

    def _copies(self, node: syntax.Copies) -> Code[Any]:
        sizes = [self._rank(size) for size in node.arguments]
        return lambda facts, scope: subgraphs.exact(facts, node, tuple(size(facts, scope) for size in sizes))

    def _matrix(self, node: syntax.Matrix) -> Code[Eigenvalues]:
        entries = self._all_of(node, self.number(node.entry))

        def spectrum(facts: Facts, scope: Scope) -> Eigenvalues:
            facts.check_matrix_fits()
            flat, n = entries(facts, scope), facts.graph.n
            return numbers.spectrum_of([flat[start : start + n] for start in range(0, n * n, n)])

        return _remembered(node, self._matrices.setdefault(node, spectrum))

    def _members(self, node: syntax.Domain) -> Code[Iterable[Any]]:
        """The values of a loop's variable, as a `Scope` holds them. Those of two variables come in pairs."""
        node = syntax.domain_form(node)
        match node:
            case syntax.Vertices():
                return lambda facts, scope: range(facts.graph.n)
            case syntax.Edges():
                return lambda facts, scope: facts.graph.edges
            case syntax.Neighbours():
                centre = self._vertex(node.centre)
                return lambda facts, scope: facts.graph.neighbours[centre(facts, scope)]
            case syntax.Range():
                bounds = [self._rank(bound) for bound in (node.start, node.stop, node.step)]
                return lambda facts, scope: _elements(_range(*(bound(facts, scope) for bound in bounds)))
            case syntax.Items():
                items = [self.number(item) for item in node.values]
                return lambda facts, scope: _elements([item(facts, scope) for item in items])
            case syntax.Spectrum(name):
                eigenvalue = self._definitions[name].exact
                return lambda facts, scope: _elements(
                    [eigenvalue(facts, k + 1) for k in range(facts.graph.n)]
                )
            case syntax.Matrix():
                spectrum = self._matrix(node)
                return lambda facts, scope: _elements(
                    map(spectrum(facts, scope).largest, range(1, facts.graph.n + 1))
                )
        assert_never(node)

    def _call(self, node: syntax.Call) -> Code[Number]:
        function, first = _FUNCTIONS[node.function], self.number(node.operands[0])
        if len(node.operands) == 1:
            return lambda facts, scope: function(first(facts, scope))
        second = self.number(node.operands[1])
        return lambda facts, scope: function(first(facts, scope), second(facts, scope))

    def _vertex(self, node: Node) -> Code[int]:
        if isinstance(node, syntax.Variable):
            return lambda facts, scope: scope[node.name]
        number = self.number(node)

        def vertex(facts: Facts, scope: Scope) -> int:
            index = numbers.to_integer(number(facts, scope))
            if not 0 <= index < facts.graph.n:
                raise Undefined("a vertex number outside 0..n-1")
            return index

        return vertex

    def _rank(self, node: Node) -> Code[int]:
        number = self.number(node)
        return lambda facts, scope: numbers.to_integer(number(facts, scope))

    def _invariant(self, node: syntax.Name) -> Code[Any]:
        definition = self._definitions[node.name]
        exact = definition.exact
        indices = [
            self._rank(index) if letter == "k" else self._vertex(index)
            for letter, index in zip(definition.indices, node.indices, strict=True)
        ]
        names = [index.name for index in node.indices if isinstance(index, syntax.Variable)]
        if len(names) == 2:
            i, j = names
            return lambda facts, scope: exact(facts, scope[i], scope[j])
        if len(indices) == 2:
            first, second = indices
            return lambda facts, scope: exact(facts, first(facts, scope), second(facts, scope))

        def read(facts: Facts, scope: Scope) -> Any:
            key = (exact, indices[0](facts, scope)) if indices else (exact,)
            if key not in facts.memo:
                facts.memo[key] = exact(facts, *key[1:])
            return facts.memo[key]

        return read

    def _total(self, node: syntax.Aggregate) -> Code[Number]:
        each = self._all_of(node, self.number(node.body))
        if node.function == "sum":
            return lambda facts, scope: sum(each(facts, scope))
        better = {"min": numbers.minimum, "max": numbers.maximum}[node.function]

        def extreme(facts: Facts, scope: Scope) -> Number:
            values = each(facts, scope)
            if not values:
                raise Undefined(f"the {node.function} of nothing")
            return reduce(better, values)

        return extreme

    def _each(self, node: syntax.Binder, body: Code[T]) -> Callable[[Facts, Scope, Sink[T]], None]:
        """Code that hands the body's value in each instance to a sink."""

        def innermost(facts: Facts, scope: Scope, sink: Sink[T]) -> None:
            sink(body(facts, scope))

        nested: Callable[[Facts, Scope, Sink[T]], None] = innermost
        for loop in reversed(node.scope[0]):
            nested = self._loop(loop, nested)
        return lambda facts, scope, sink: nested(facts, dict(scope), sink)

    def _all_of(self, node: syntax.Binder, body: Code[T]) -> Code[list[T]]:
        each = self._each(node, body)

        def collect(facts: Facts, scope: Scope) -> list[T]:
            values: list[T] = []
            each(facts, scope, values.append)
            return values

        return collect

    def _loop(
        self, loop: syntax.Loop, inner: Callable[[Facts, Scope, Sink[T]], None]
    ) -> Callable[[Facts, Scope, Sink[T]], None]:
        members = self._members(loop.domain)
        condition = self.test(loop.condition) if loop.condition else None
        first, last = loop.variables[0], loop.variables[-1]

        def over_pairs(facts: Facts, scope: Scope, sink: Sink[T]) -> None:
            for pair in members(facts, scope):
                scope[first], scope[last] = pair
                if condition is None or condition(facts, scope):
                    inner(facts, scope, sink)

        def over_members(facts: Facts, scope: Scope, sink: Sink[T]) -> None:
            for member in members(facts, scope):
                scope[first] = member
                if condition is None or condition(facts, scope):
                    inner(facts, scope, sink)

        return over_members if len(loop.variables) == 1 else over_pairs


def _elements(members: Iterable[Number]) -> Iterable[Number]:
    return (member if isinstance(member, Irrational) else fmpq(member) for member in members)


def _range(start: int, stop: int, step: int) -> range:
    if step == 0:
        raise Undefined("a range with step 0")
    if (stop - start) // step > MAX_RANGE:
        raise Undecided(f"a range of more than {MAX_RANGE:,} numbers")
    return range(start, stop, step)


def _remembered(node: Node, code: Code[T]) -> Code[T]:
    """Work the node out once for each value of the variables it reads."""
    vertices_read = operator.itemgetter(*node.free) if node.free else lambda scope: None

    def recall(facts: Facts, scope: Scope) -> T:
        key = (code, vertices_read(scope))
        if key not in facts.memo:
            facts.memo[key] = code(facts, scope)
        result: T = facts.memo[key]
        return result

    return recall

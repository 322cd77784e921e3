"""The exact path: formulas evaluated on one graph in exact arithmetic.

This is the meaning of the language. The screen may only agree with it, or abstain.
"""

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cmp_to_key, reduce
from typing import Any, NoReturn, TypeVar, assert_never, cast

from flint import fmpq

from searcher import numbers
from searcher.evaluation.exact.choices import Choices, Labelling, Subset
from searcher.evaluation.exact.judgement import FALSE, TRUE, Chosen, Judgement, Scope, deciding_part, negated
from searcher.evaluation.exact.other_graphs import facts_on, induced_facts
from searcher.evaluation.exact.search import Goal, Search
from searcher.evaluation.question import Answer, Instance, Question
from searcher.formula import syntax
from searcher.formula.copies import as_presence
from searcher.formula.graphs import DERIVED
from searcher.formula.limits import MAX_RANGE
from searcher.formula.printer import typed_letter
from searcher.formula.syntax import Node
from searcher.invariants import INVARIANTS, Definition, subgraphs
from searcher.invariants.facts import Facts
from searcher.invariants.null_graph import on_null_graph
from searcher.numbers import Eigenvalues, Irrational, Number, Undecided, Undefined, determinants

T = TypeVar("T")
Code = Callable[[Facts, Scope], T]
Sink = Callable[[T], None]
Loops = Callable[[Facts, Scope, Sink[T]], None]
Favourites = Mapping[tuple[syntax.Loop, Node], str]
"""For a loop over sets or labellings, with its fold's body: the member to choose if it is among the best, as text."""

_WEIGHT = ".weight"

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
    **{
        name: getattr(numbers, name)
        for name in ("sqrt", "floor", "ceil", "log", "log2", "exp", "fib", "cos", "sin")
    },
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

    def __init__(self, question: Question, favourites: Favourites | None = None) -> None:
        self.question = question
        build = Builder(question.plugins, favourites)
        self._hypothesis = build.test(question.hypothesis) if question.hypothesis else None
        self._equality = build.test(question.equality) if question.equality else None
        self._group = build.number(question.group) if question.group else None
        self._statement: Code[Any] = (build.judged if question.goal == "claim" else build.number)(
            question.statement
        )
        self._chosen = build.attaining(question.statement)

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
                group = self._group(facts, {}) if self._group else None
                return Answer("held", value=result, group=group, chosen=_as_text(self._chosen(facts, {})))
            return self._verdict(result, facts)
        except Undefined as reason:
            return Answer("undefined", reason=str(reason))
        except Undecided as reason:
            return Answer("undecided", reason=str(reason))

    def _verdict(self, result: Judgement, facts: Facts) -> Answer:
        instance, chosen = None, _as_text(result.chosen)
        if result.instance:
            relation, larger, smaller, scope = result.instance
            at = tuple(
                (name, value if isinstance(value, int) else str(value))
                for name, value in scope.items()
                if "." not in name and not isinstance(value, Labelling)
            )
            instance = Instance(relation, larger, smaller, chosen + at)
        if not result.truth:
            return Answer("violated", value=result.slack, instance=instance, chosen=chosen)
        equal = result.rank == 0
        try:
            mismatch = self._equality is not None and self._equality(facts, {}) != equal
        except Undefined:
            mismatch = equal  # an undefined equality case does not apply
        return Answer("held", equal, result.slack, instance, mismatch, chosen=chosen)


def _as_text(chosen: Chosen) -> tuple[tuple[str, str], ...]:
    """Two with one letter are told apart by a prime."""
    texts: dict[str, str] = {}
    for name, labelling in chosen:
        letter = typed_letter(name)
        while letter in texts:
            letter += "'"
        texts[letter] = str(labelling)
    return tuple(texts.items())


class Builder:
    """Turns syntax trees into closures over a graph's facts and the loop variables."""

    def __init__(self, plugins: Iterable[Definition] = (), favourites: Favourites | None = None) -> None:
        self._favourites = favourites or {}
        self._definitions = {**INVARIANTS, **{definition.name: definition for definition in plugins}}
        self._matrices: dict[syntax.Matrix, Code[Eigenvalues]] = {}
        self._optima: dict[syntax.Aggregate, Code[tuple[Number, Chosen]]] = {}
        self._parts: dict[tuple[int, bool], tuple[Code[Any], Node]] = {}

    def value(self, node: Node, facts: Facts, scope: Scope) -> Any:
        """Of a number, a test or a domain."""
        build: Any = self.members if isinstance(node, syntax.Domain) else getattr(self, node.kind)
        return self._built(node, False, build)(facts, scope)

    def judgement(self, node: Node, facts: Facts, scope: Scope) -> Judgement:
        return self._built(node, True, self.judged)(facts, scope)

    def call(self, function: str, *operands: Number) -> Number:
        return _FUNCTIONS[function](*operands)

    def _built(self, node: Node, is_judged: bool, build: Callable[[Any], Code[T]]) -> Code[T]:
        if (id(node), is_judged) not in self._parts:
            self._parts[id(node), is_judged] = build(node), node  # which keeps its id in use
        return self._parts[id(node), is_judged][0]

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
            case syntax.Induced():
                return _remembered(node, self._induced(node, self.number))
            case syntax.Label():
                return self._label(node)
            case syntax.Missing(reason):
                return lambda facts, scope: _missing(reason)
            case syntax.AtRank():
                values, rank = self.members(node.values), self._rank(node.rank)
                return lambda facts, scope: _at_rank([*values(facts, scope)], rank(facts, scope))
            case syntax.OfMatrix():
                rows, function = self._rows(node), getattr(determinants, node.function)
                return _remembered(node, lambda facts, scope: function(rows(facts, scope)))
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
            case syntax.Induced():
                return _remembered(node, self._induced(node, self.test))
            case syntax.Label():
                return self._label(node)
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
                each, fold = (
                    self._all_of(node, self.test(node.body), node.function),
                    _QUANTIFIERS[node.function][0],
                )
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
            case syntax.Induced():
                return self._judged_induced(node)
            case syntax.Truth() | syntax.Name() | syntax.Label() | syntax.Copies():
                truth = self.test(node)
                return lambda facts, scope: TRUE if truth(facts, scope) else FALSE
        assert_never(node)

    def _quantifier(self, node: syntax.Aggregate) -> Code[Judgement]:
        body, names = self.judged(node.body), _searched(node)

        def with_chosen(facts: Facts, scope: Scope) -> Judgement:
            part = body(facts, scope)
            return part._replace(chosen=(*((name, scope[name]) for name in names), *part.chosen))

        each = self._each(node, with_chosen if names else body, "slack of " + node.function)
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
        attaining = self.attaining(node)

        def judge(facts: Facts, scope: Scope) -> Judgement:
            first, second = larger(facts, scope), smaller(facts, scope)
            slack = first - second
            sign = numbers.sign(slack)
            truth = _RELATIONS[relation](sign, 0)
            if (relation == "==" and sign > 0) or (relation == "!=" and sign < 0):
                sign, slack = -sign, -slack
            instance = relation, first, second, scope
            return Judgement(truth, sign, slack if sign else 0, instance, attaining(facts, scope))

        return judge

    def attaining(self, node: Node) -> Code[Chosen]:
        """The sets and labellings that attain the least and greatest values in some arithmetic."""
        if not any(isinstance(part, syntax.SearchDomain) for part in node.walk()):
            return lambda facts, scope: ()
        match node:
            case syntax.Aggregate("min" | "max") if _searched(node):
                optimum = self._optimum(node)
                return lambda facts, scope: optimum(facts, scope)[1]
            case syntax.Choice():
                return self._choice(node, self.attaining)
        parts = [
            *map(self.attaining, node.children() if isinstance(node, syntax.Call | syntax.Compare) else ())
        ]
        return lambda facts, scope: tuple(
            dict.fromkeys(each for part in parts for each in part(facts, scope))
        )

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
            if node.graph not in DERIVED or len(node.arguments) == 1:  # those chosen there mean nothing here
                result = result._replace(chosen=())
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

    def _induced(self, node: syntax.Induced, build: Callable[[Node], Code[T]]) -> Code[T]:
        vertices, body, on_nothing = (
            self.members(node.vertices),
            build(node.body),
            build(on_null_graph(node.body)),
        )

        def within(facts: Facts, scope: Scope) -> T:
            if not (kept := tuple(vertices(facts, scope))):
                return on_nothing(facts, scope)
            inner = {name: x.restricted(kept) if isinstance(x, Labelling) else x for name, x in scope.items()}
            return body(induced_facts(facts, kept), inner)

        return within

    def _judged_induced(self, node: syntax.Induced) -> Code[Judgement]:
        """The vertices that the body chose are named as in this graph."""
        inner, vertices = self._induced(node, self.judged), self.members(node.vertices)

        def judge(facts: Facts, scope: Scope) -> Judgement:
            result = inner(facts, scope)._replace(chosen=())
            if result.instance is None:
                return result
            kept = [*vertices(facts, scope)]
            own = {
                name: kept[x] if isinstance(x, int) else x
                for name, x in result.instance[3].items()
                if name not in scope
            }
            return result._replace(instance=(*result.instance[:3], scope | own))

        return judge

    def _label(self, node: syntax.Label) -> Code[Any]:
        name, vertex = node.name, self._vertex(node.vertex)
        if isinstance(node.vertex, syntax.Variable):
            letter = node.vertex.name
            return lambda facts, scope: scope[name][scope[letter]]
        return lambda facts, scope: scope[name][vertex(facts, scope)]

    def _copies(self, node: syntax.Copies) -> Code[Any]:
        sizes = [self._rank(size) for size in node.arguments]
        return lambda facts, scope: subgraphs.exact(facts, node, tuple(size(facts, scope) for size in sizes))

    def _rows(self, node: syntax.Entries) -> Code[list[list[Number]]]:
        entries = self._all_of(node, self.number(node.entry))

        def rows(facts: Facts, scope: Scope) -> list[list[Number]]:
            facts.check_matrix_fits()
            flat, n = entries(facts, scope), facts.graph.n
            return [flat[start : start + n] for start in range(0, n * n, n)]

        return rows

    def _matrix(self, node: syntax.Matrix) -> Code[Eigenvalues]:
        rows = self._rows(node)

        def spectrum(facts: Facts, scope: Scope) -> Eigenvalues:
            return numbers.spectrum_of(rows(facts, scope))

        return _remembered(node, self._matrices.setdefault(node, spectrum))

    def members(self, node: syntax.Domain) -> Code[Iterable[Any]]:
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
            case syntax.Ranked():
                values = self._all_of(node, self.number(node.body))
                return _remembered(node, lambda facts, scope: _ranked(values(facts, scope), node.is_distinct))
            case syntax.VertexSet():
                tests = self._all_of(node, self.test(node.test))
                return lambda facts, scope: [v for v, is_in in enumerate(tests(facts, scope)) if is_in]
            case syntax.Subsets() | syntax.Labellings():
                return self.choices(node)
        assert_never(node)

    def choices(self, node: syntax.SearchDomain) -> Code[Choices]:
        if isinstance(node, syntax.Labellings):
            listed = self.members(node.values)

            def labellings(facts: Facts, scope: Scope) -> Choices:
                values = _ranked([*listed(facts, scope)], is_distinct=True)[::-1]
                plain = [int(x.p) if isinstance(x, fmpq) and x.q == 1 else x for x in values]
                return Choices(Labelling, facts.graph.n, range(facts.graph.n), plain)

            return labellings
        of, size = self.members(node.of), self._rank(node.size) if node.size else None
        return lambda facts, scope: Choices(
            Subset, facts.graph.n, [*of(facts, scope)], (False, True), size(facts, scope) if size else None
        )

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
        if node.function in ("min", "max") and _searched(node):
            optimum = self._optimum(node)
            return lambda facts, scope: optimum(facts, scope)[0]
        if node.function == "sum" and any(
            isinstance(loop.domain, syntax.SearchDomain) for loop in node.loops
        ):
            return self._weighted_sum(node)
        each = self._all_of(node, self.number(node.body))
        if node.function == "sum":
            return lambda facts, scope: sum(each(facts, scope))
        if node.function == "prod":
            return lambda facts, scope: reduce(numbers.product, [1, *each(facts, scope)])
        better = {"min": numbers.minimum, "max": numbers.maximum}[node.function]

        def extreme(facts: Facts, scope: Scope) -> Number:
            values = each(facts, scope)
            if not values:
                raise Undefined(f"the {node.function} of nothing")
            return reduce(better, values)

        return extreme

    def _weighted_sum(self, node: syntax.Aggregate) -> Code[Number]:
        """Over sets or labellings, one of which stands for all that give the same terms."""
        first, rest = node.loops[0], replace(node, loops=node.loops[1:])
        if not isinstance(first.domain, syntax.SearchDomain):
            return self._total(replace(node, loops=(first,), body=rest))
        term = self._total(rest) if rest.loops else self.number(node.body)

        def weighted(facts: Facts, scope: Scope, sink: Sink[Number]) -> None:
            sink(numbers.multiply(scope[_WEIGHT], term(facts, scope)))

        each = self._search(Search(self, "sum", node.loops, node.body), weighted)

        def add_up(facts: Facts, scope: Scope) -> Number:
            total: Number = 0

            def add(part: Number) -> None:
                nonlocal total
                total += part

            each(facts, dict(scope), add)
            return total

        return add_up

    def _optimum(self, node: syntax.Aggregate) -> Code[tuple[Number, Chosen]]:
        """A least or greatest value over sets or labellings, with the first that attain it."""
        if node in self._optima:
            return self._optima[node]
        body, names = self.number(node.body), _searched(node)
        better = {"min": numbers.minimum, "max": numbers.maximum}[node.function]
        each = self._each(node, lambda facts, scope: (body(facts, scope), scope), node.function)

        def optimum(facts: Facts, scope: Scope) -> tuple[Number, Chosen]:
            best: list[tuple[Number, Chosen]] = []

            def offer(found: tuple[Number, Scope]) -> None:
                value = better(best[0][0], found[0]) if best else found[0]
                if not best or value != best[0][0]:
                    best[:] = [(value, tuple((name, found[1][name]) for name in names))]

            each(facts, scope, offer)
            return best[0] if best else _missing(f"the {node.function} of nothing")

        return self._optima.setdefault(node, _remembered(node, optimum))

    def _each(self, node: syntax.Binder, body: Code[T], goal: str = "each") -> Loops[T]:
        """Code that hands the body's value in each instance to a sink, but for some that the goal does not need."""

        def innermost(facts: Facts, scope: Scope, sink: Sink[T]) -> None:
            sink(body(facts, scope))

        nested: Loops[T] = innermost
        loops, inside = node.scope
        for place, loop in reversed([*enumerate(loops)]):
            if isinstance(loop.domain, syntax.SearchDomain):
                nested = self._search(Search(self, cast(Goal, goal), loops[place:], inside), nested)
            else:
                nested = self._loop(loop, nested)
        return lambda facts, scope, sink: nested(facts, dict(scope), sink)

    def _all_of(self, node: syntax.Binder, body: Code[T], goal: str = "each") -> Code[list[T]]:
        each = self._each(node, body, goal)

        def collect(facts: Facts, scope: Scope) -> list[T]:
            values: list[T] = []
            each(facts, scope, values.append)
            return values

        return collect

    def _search(self, search: Search, inner: Loops[T]) -> Loops[T]:
        loop = search.loops[0]
        assert isinstance(loop.domain, syntax.SearchDomain)
        choices, condition = self.choices(loop.domain), self.test(loop.condition or syntax.Truth(True))
        favourite = None if search.goal in ("each", "sum") else self._favourites.get((loop, search.body))

        def run(facts: Facts, scope: Scope, sink: Sink[T]) -> None:
            def enter(member: Labelling, weight: int, sink: Sink[T]) -> None:
                own = {**scope, loop.variables[0]: member, _WEIGHT: weight}
                if condition(facts, own):
                    inner(facts, own, sink)

            def visit(member: Labelling) -> list[bool]:
                found: list[T] = []
                enter(member, 1, found.append)
                return [part.truth if isinstance(part, Judgement) else part is not False for part in found]

            among = choices(facts, scope)
            if favourite and (first := among.written_as(favourite)):
                enter(first, 1, sink)  # of equally good members, a fold keeps the first
            for member, weight in search.members(among, facts, scope, visit):
                enter(member, weight, sink)

        return run

    def _loop(self, loop: syntax.Loop, inner: Loops[T]) -> Loops[T]:
        members = self.members(loop.domain)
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


def _searched(node: syntax.Aggregate) -> list[str]:
    """Its variables that are sets or labellings."""
    loops = (loop for loop in node.loops if isinstance(loop.domain, syntax.SearchDomain))
    return [loop.variables[0] for loop in loops if not loop.variables[0].startswith(".")]


def _missing(reason: str) -> NoReturn:
    raise Undefined(reason)


def _ranked(values: list[Number], is_distinct: bool) -> list[Number]:
    is_rational = Irrational not in set(map(type, values))
    key: Any = fmpq if is_rational else cmp_to_key(numbers.compare)
    ordered = sorted(values, key=key, reverse=True)
    if is_distinct:
        ordered = [x for k, x in enumerate(ordered) if not k or numbers.compare(ordered[k - 1], x)]
    return [*_elements(ordered)]


def _at_rank(values: list[Number], rank: int) -> Number:
    return values[rank - 1] if 1 <= rank <= len(values) else _missing("a rank outside the list")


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
    if any(isinstance(part, syntax.Label) and part.name in node.free for part in node.walk()):
        return _remembered_lately(node, code)
    vertices_read = operator.itemgetter(*node.free) if node.free else lambda scope: None

    def recall(facts: Facts, scope: Scope) -> T:
        key = (code, vertices_read(scope))
        if key not in facts.memo:
            facts.memo[key] = code(facts, scope)
        result: T = facts.memo[key]
        return result

    return recall


def _remembered_lately(node: Node, code: Code[T]) -> Code[T]:
    """The same for a node that reads a set or a labelling, of which there are too many to keep all."""
    variables_read = operator.itemgetter(*node.free)

    def recall(facts: Facts, scope: Scope) -> T:
        known, key = facts.memo.setdefault(code, {}), variables_read(scope)
        if key not in known:
            if len(known) > facts.graph.n**2:
                known.clear()
            known[key] = code(facts, scope)
        result: T = known[key]
        return result

    return recall

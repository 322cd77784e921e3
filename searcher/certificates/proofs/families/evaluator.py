"""Formulas on all the graphs of a region at once. A form that is not listed here is refused.

It follows `evaluation.exact`, which is the meaning of the language, also in which parts must be defined.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, TypeVar

from searcher import numbers
from searcher.certificates.proofs.families import extremes
from searcher.certificates.proofs.families.extremes import Amount, Extreme, best_of, options_of, settled
from searcher.certificates.proofs.families.forms import Form
from searcher.certificates.proofs.families.functions import Arithmetic, Stuck, constant
from searcher.certificates.proofs.families.loops import Best, Fold, Product, Quantifier, Sum, Truth, along
from searcher.certificates.proofs.families.model import FORMULAS, IN_A_CLASS, Model
from searcher.certificates.proofs.families.modelling import NoMember, Plan, shape_of
from searcher.certificates.proofs.families.plans import Letters, plan_of
from searcher.certificates.proofs.families.shapes import Vertex
from searcher.certificates.proofs.families.spectra import Spectrum
from searcher.certificates.proofs.families.values import Value
from searcher.certificates.proofs.goal import Unsupported
from searcher.evaluation.numbering import dependence
from searcher.evaluation.question import Question
from searcher.formula import graphs, syntax
from searcher.formula.parser import parse
from searcher.formula.printer import text_of
from searcher.formula.syntax import Node
from searcher.invariants import INVARIANTS, SIGNATURES
from searcher.invariants.letters import LETTER
from searcher.numbers import Undefined

T = TypeVar("T")
Scope = Mapping[str, Vertex | Value]
Body = Callable[[Scope, Arithmetic], T]

_SIGNS = {">=": {0, 1}, ">": {1}, "==": {0}, "!=": {1, -1}}


@cache
def _parsed(text: str, variables: tuple[str, ...] = ()) -> Node:
    return parse(text, SIGNATURES, variables=variables).tree


def quoted(node: Node) -> str:
    text = text_of(node, SIGNATURES)
    return text if len(text) <= 70 else text[:69] + "…"


def refuse_numbering(question: Question) -> None:
    if question.numbering:
        raise Unsupported(f"a formula that may depend on how the vertices are numbered: {question.numbering}")


def refuse_plugins(question: Question) -> None:
    used = {name for node in (question.statement, question.hypothesis) if node for name in node.names}
    for name in sorted(name for name in used if not name.startswith(LETTER)):
        if name not in SIGNATURES or any(each.name == name for each in question.plugins):
            raise Unsupported(f"{name.rpartition(' ')[2]}, which a plugin defines in Python")


class Evaluator:
    """For formulas in the built-in names and the letters, which do not depend on how the vertices are numbered."""

    def __init__(self, model: Model, plan: Plan | None, letters: Letters) -> None:
        self.model, self.plan, self.letters, self.root = model, plan, letters, model.arithmetic
        self.known: dict[Node, Any] = {}
        """What each part without a free variable came to."""
        self.spectra: dict[syntax.Matrix, Spectrum] = {}
        self.doubts: list[syntax.Compare] = []
        """The comparisons that could not be settled."""
        self._others: dict[Plan, Evaluator] = {}

    def number(self, node: Node, scope: Scope, at: Arithmetic) -> Amount:
        return self._once(node, self._number, scope, at)

    def test(self, node: Node, scope: Scope, at: Arithmetic) -> Truth:
        return self._once(node, self._test, scope, at)

    def value(self, node: Node, scope: Scope, at: Arithmetic) -> Value:
        return settled(self.number(node, scope, at))

    def decided(self, node: Node, scope: Scope, at: Arithmetic) -> bool:
        if (truth := self.test(node, scope, at)) is None:
            raise Stuck(f"whether {quoted(self.doubts[-1])}")
        return truth

    def _once(
        self, node: Node, work: Callable[[Node, Scope, Arithmetic], T], scope: Scope, at: Arithmetic
    ) -> T:
        if node.free:
            return work(node, scope, at)
        if node not in self.known:
            self.known[node] = work(node, {}, self.root)
        found: T = self.known[node]
        return found

    def _number(self, node: Node, scope: Scope, at: Arithmetic) -> Amount:
        match node:
            case syntax.Constant(value):
                return Value.of(value)
            case syntax.Variable(name) | syntax.Element(name):
                held = scope[name]
                return self.model.shape.number(held) if isinstance(held, Vertex) else held
            case syntax.Count(test):
                return Value.of(self.decided(test, scope, at))
            case syntax.Choice(test, then, otherwise):
                return self.number(then if self.decided(test, scope, at) else otherwise, scope, at)
            case syntax.Call(function, operands):
                return self._call(function, [self.number(each, scope, at) for each in operands], at)
            case syntax.Eigenvalue(matrix, rank):
                return self._spectrum(matrix).ranked(self._rank(rank, scope, at), at)
            case syntax.Aggregate("sum" | "prod"):
                fold = Sum() if node.function == "sum" else Product(at)
                return self._fold(fold, node.loops, lambda *where: self.value(node.body, *where), scope, at)
            case syntax.Aggregate("min" | "max"):
                side = 1 if node.function == "max" else -1
                if (best := self._best(side, node.loops, node.body, scope, at)) is None:
                    raise Undefined(f"the {node.function} of nothing")
                return best
            case syntax.Name() | syntax.On():
                found: Amount = self._delegated(node, Evaluator.number, scope, at)
                return found
        raise Unsupported(quoted(node))

    def _test(self, node: Node, scope: Scope, at: Arithmetic) -> Truth:
        match node:
            case syntax.Truth(value):
                return value
            case syntax.Not(test):
                return None if (truth := self.test(test, scope, at)) is None else not truth
            case syntax.Compare():
                if (truth := self._compare(node, scope, at)) is None:
                    self.doubts.append(node)
                return truth
            case syntax.Logic(connective, left, right):
                decisive = connective == "or"
                if (first := self.test(left, scope, at)) is not None:
                    return first if first == decisive else self.test(right, scope, at)
                return decisive if _perhaps(lambda: self.test(right, scope, at)) == decisive else None
            case syntax.Choice(test, then, otherwise):
                return self.test(then if self.decided(test, scope, at) else otherwise, scope, at)
            case syntax.Aggregate("all" | "any"):
                return self._quantified(node, scope, at)
            case syntax.Name() | syntax.On():
                found: Truth = self._delegated(node, Evaluator.test, scope, at)
                return found
        raise Unsupported(quoted(node))

    def _call(self, function: str, operands: list[Amount], at: Arithmetic) -> Amount:
        match function, operands:
            case "+" | "-", [first, second]:
                return extremes.add(first, second if function == "+" else extremes.negative(second))
            case "*", [first, second]:
                return extremes.multiply(first, second, at)
            case "/", [first, second]:
                return extremes.divide(first, second, at)
            case "neg", [first]:
                return extremes.negative(first)
            case "min" | "max", _:
                side = 1 if function == "max" else -1
                return best_of([each for operand in operands for each in options_of(operand, side)], side, at)
        match function, list(map(settled, operands)):
            case "**", [base, exponent]:
                return at.power(base, exponent)
            case "abs", [value]:
                return at.absolute(value)
            case "sqrt", [value]:
                return at.root(value)
            case "floor", [value]:
                return at.floor(value)
            case "ceil", [value]:
                return -at.floor(-value)
            case "fib", [value]:
                return at.fib(value)
            case "log" | "log2" | "exp" | "cos" | "sin", [value] if value.is_constant:
                return constant(getattr(numbers, function)(value.number()))
        raise Unsupported(f"the function {function}, of a value that varies")

    def _compare(self, node: syntax.Compare, scope: Scope, at: Arithmetic) -> Truth:
        wanted, sides = _SIGNS[node.relation], (node.larger, node.smaller)
        if all(isinstance(side, syntax.Variable) for side in sides):
            first, second = (self._place(self._vertex(side, scope)) for side in sides)
            return _in_order(first, second, wanted, at)
        larger, smaller = (self.number(side, scope, at) for side in sides)
        return _has_sign(extremes.add(larger, extremes.negative(smaller)), wanted, at)

    def _place(self, vertex: Vertex) -> tuple[Form, ...]:
        return Form(self.model.shape.parts.index(vertex.part)), vertex.copy, vertex.place

    def _vertex(self, node: Node, scope: Scope) -> Vertex:
        if isinstance(node, syntax.Variable) and isinstance(vertex := scope[node.name], Vertex):
            return vertex
        raise Unsupported("a vertex that is picked by its number")

    def _rank(self, node: Node, scope: Scope, at: Arithmetic) -> Value:
        rank = self.value(node, scope, at)
        if rank.linear or at.floor(rank) != rank:
            return Value.of(at.whole(rank))
        return rank

    def _delegated(
        self, node: syntax.Name | syntax.On, ask: Callable[..., Any], scope: Scope, at: Arithmetic
    ) -> Any:
        if isinstance(node, syntax.On):
            if any(isinstance(scope[name], Vertex) for name in node.body.free):
                raise Unsupported("a vertex that is carried into on(…)")
            return ask(self._on(node, scope, at), node.body, scope, at)
        if node.name.startswith(LETTER):
            return Value.of(self.letters[node.name.removeprefix(LETTER)])
        definition = INVARIANTS[node.name]
        if definition.indices == ["k"]:
            return self._spectrum(syntax.Spectrum(node.name)).ranked(
                self._rank(node.indices[0], scope, at), at
            )
        vertices = [self._vertex(index, scope) for index in node.indices]
        if (found := self.model.read(node.name, vertices, at)) is not None:
            return found
        formula = FORMULAS.get(node.name) or (
            definition.screen if isinstance(definition.screen, str) else None
        )
        test, special = IN_A_CLASS.get(node.name, ("tree", definition.on_trees))
        if special and (self.test if formula else self.decided)(_parsed(test), {}, at):
            formula = special
        if formula:  # in a scope of its own, so that it captures nothing
            inner = dict(zip(definition.indices, vertices, strict=True))
            tree = _parsed(formula, tuple(inner))
            return ask(self, syntax.Count(tree) if tree.kind != node.kind else tree, inner, at)
        if (found := self.model.by_shrinking(node.name)) is None:
            raise Unsupported(f"the name {node.name}, on this kind of family")
        return found

    def _on(self, node: syntax.On, scope: Scope, at: Arithmetic) -> "Evaluator":
        sizes = [at.whole(self.value(each, scope, at)) for each in node.arguments]
        pattern = graphs.pattern_of(node.graph, len(sizes))
        if any(size.depth for size in sizes) or (pattern.reads_this and (sizes or not self.plan)):
            raise Unsupported(f"{quoted(node)}, a graph that depends on a loop or on a vertex")
        if reason := dependence(node.body):  # a shape has not the numbering of the named graph
            raise Unsupported(f"a formula that may depend on how the vertices are numbered: {reason}")
        try:
            plan = plan_of(
                pattern, {graphs.letter(k): size for k, size in enumerate(sizes)}, self.root, self.plan
            )
            if plan not in self._others:
                model = Model(shape_of(plan, self.root.region), self.model.step, self.root)
                self._others[plan] = Evaluator(model, plan, self.letters)
                self._others[plan].doubts = self.doubts
        except NoMember:
            raise Undefined(f"a {pattern.word} graph of sizes that it cannot have") from None
        return self._others[plan]

    def _spectrum(self, node: syntax.Matrix | syntax.Spectrum) -> Spectrum:
        if isinstance(node, syntax.Spectrum):
            text = INVARIANTS[node.name].screen
            if not isinstance(text, str) or not isinstance(tree := _parsed(text, ("k",)), syntax.Eigenvalue):
                raise Unsupported(f"the name {node.name}")
            node = tree.matrix
        if node.free:
            raise Unsupported("a matrix that depends on a loop around it")
        if (matrix := node) not in self.spectra:
            # The symmetries preserve the entries if the indices could be vertices, as they are in d[row].
            degree = syntax.Name("d", (syntax.Variable(matrix.row),))
            if reason := dependence(replace(matrix, entry=syntax.Call("+", (matrix.entry, degree)))):
                raise Unsupported(f"a matrix whose entries go by the numbers of the vertices: {reason}")
            self.spectra[matrix] = Spectrum(
                self.model.shape,
                lambda u, v: self.value(matrix.entry, {matrix.row: u, matrix.column: v}, self.root),
                self.root,
            )
        return self.spectra[matrix]

    def _best(
        self, side: int, loops: Sequence[syntax.Loop], body: Node, scope: Scope, at: Arithmetic
    ) -> Amount | None:
        options = self._fold(
            Best(side), loops, lambda *where: list(options_of(self.number(body, *where), side)), scope, at
        )
        return best_of(options, side, at) if options else None

    def _quantified(self, node: syntax.Aggregate, scope: Scope, at: Arithmetic) -> Truth:
        fold, body = Quantifier(node.function == "any"), node.body
        truth = self._fold(fold, node.loops, lambda *where: self.test(body, *where), scope, at)
        if truth is None and isinstance(body, syntax.Compare) and body.relation in (">", ">="):
            slack = syntax.Call("-", (body.larger, body.smaller))
            try:
                best = self._best(1 if fold.decisive else -1, node.loops, slack, scope, at)
            except Stuck:
                return None
            return fold.empty if best is None else _has_sign(best, _SIGNS[body.relation], at)
        return truth

    def _fold(
        self, fold: Fold[T], loops: Sequence[syntax.Loop], body: Body[T], scope: Scope, at: Arithmetic
    ) -> T:
        if not loops:
            return body(scope, at)
        loop, *inner = loops

        def visit(at: Arithmetic, *members: Vertex | Value) -> Any:
            bound = {**scope, **dict(zip(loop.variables, members, strict=True))}
            rest: Callable[[], Any] = partial(self._fold, fold, inner, body, bound, at)
            decide = self.test if isinstance(fold, Quantifier) else self.decided
            if (applies := decide(loop.condition, bound, at) if loop.condition else True) is None:
                return fold.empty if _perhaps(rest) == fold.empty else None
            return rest() if applies else fold.empty

        return self._over(fold, loop.domain, visit, scope, at)

    def _over(self, fold: Fold[T], domain: Node, visit: Callable[..., T], scope: Scope, at: Arithmetic) -> T:
        def beside(u: Vertex, body: Callable[[Arithmetic, Vertex], T], at: Arithmetic) -> T:
            adjacent = self.model.shape.adjacent
            return self._vertices(
                fold, lambda at, v: body(at, v) if adjacent(u, v, at.region) else fold.empty, at
            )

        def edges_from(at: Arithmetic, u: Vertex) -> T:
            place = self._place
            return beside(
                u, lambda at, v: visit(at, u, v) if _in_order(place(v), place(u), {1}, at) else fold.empty, at
            )

        match domain:
            case syntax.Vertices():
                return self._vertices(fold, visit, at)
            case syntax.Neighbours(centre):
                return beside(self._vertex(centre, scope), visit, at)
            case syntax.Edges():
                return self._vertices(fold, edges_from, at)
            case syntax.Items(values):
                return fold.merged([visit(at, self.value(each, scope, at)) for each in values], at)
            case syntax.Spectrum() | syntax.Matrix():
                eigenvalues = self._spectrum(domain).eigenvalues
                return fold.merged(
                    [fold.repeated(visit(at, each.value), each.times) for each in eigenvalues], at
                )
            case syntax.Range():
                start, stop, step = (
                    at.whole(self.value(x, scope, at)) for x in (domain.start, domain.stop, domain.step)
                )
                if step.terms:
                    raise Unsupported("a range whose step varies")
                if not (by := step.constant):
                    raise Undefined("a range with step 0")
                count = -((start - stop) * (by // abs(by)) // abs(by))
                return along(fold, count, lambda k, at: visit(at, Value.of(start + k * by)), at)
        raise Unsupported(f"a loop over {getattr(domain, 'word', 'that')}")

    def _vertices(self, fold: Fold[T], visit: Callable[[Arithmetic, Vertex], T], at: Arithmetic) -> T:
        def in_part(part: Any) -> T:
            def in_copy(copy: Form, at: Arithmetic) -> T:
                if part.size == 1:
                    return visit(at, Vertex(part, copy))
                return along(fold, part.size, lambda place, at: visit(at, Vertex(part, copy, place)), at)

            return along(fold, part.count, in_copy, at) if part.group else in_copy(Form(), at)

        at.judge.check_time()
        return fold.merged(list(map(in_part, self.model.shape.parts)), at)


def _in_order(first: Sequence[Form], second: Sequence[Form], wanted: set[int], at: Arithmetic) -> bool:
    """Compares two vertices as their numbers would."""
    for gap in map(Form.__sub__, first[:-1], second[:-1]):
        if not at.region.is_zero(gap):
            return at.is_among(Value.of(gap), wanted, "")
    return at.is_among(Value.of(first[-1] - second[-1]), wanted, "")


def _has_sign(amount: Amount, wanted: set[int], at: Arithmetic) -> Truth:
    if isinstance(amount, Extreme):
        signs = amount.signs(at)
        return True if signs <= wanted else None if signs & wanted else False
    return at.compared(amount, wanted)


def _perhaps(work: Callable[[], Truth]) -> Truth:
    """For a part that is read at only some points, if at any."""
    try:
        return work()
    except Undefined:
        raise Stuck("where a part is defined") from None

"""The exact set of h > 0 at which a claim fails on one graph.

The claim is evaluated with h as a symbol, and each sign is taken at one sample. The verdict then stands up to the next
root of any polynomial whose sign was asked for. So one evaluation settles each such root, and each stretch between two.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Any, TypeVar

from flint import arb, ctx, fmpz_mat, fmpz_poly

from searcher.certificates.proofs.families.evaluator import Evaluator, Scope, refuse_numbering, refuse_plugins
from searcher.certificates.proofs.families.forms import Form, NeedsSplit
from searcher.certificates.proofs.families.functions import Arithmetic, Stuck, constant
from searcher.certificates.proofs.families.intervals import (
    ORIGIN,
    Algebraic,
    Interval,
    roots_of,
    simplest_between,
)
from searcher.certificates.proofs.families.loops import Fold
from searcher.certificates.proofs.families.matrix_b import STEP
from searcher.certificates.proofs.families.model import Model
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.roots import Z, eliminated, watershed
from searcher.certificates.proofs.families.sequences import constant_sign, in_one_symbol, sign_of_ball
from searcher.certificates.proofs.families.shapes import Part, Shape, Vertex
from searcher.certificates.proofs.families.signs import Judge, Signs
from searcher.certificates.proofs.families.values import Value, polynomial_in
from searcher.certificates.proofs.goal import Goal, Unsupported
from searcher.evaluation.exact.evaluator import Builder
from searcher.evaluation.exact.other_graphs import facts_on
from searcher.formula import syntax
from searcher.formula.limits import MAX_RANGE
from searcher.formula.syntax import Node
from searcher.graphs.graph import Graph
from searcher.invariants import INVARIANTS
from searcher.invariants.facts import Facts
from searcher.invariants.letters import members_for
from searcher.numbers import Undecided, Undefined

T = TypeVar("T")

_MOST_SAMPLES = 2000
_MOST_BITS = 1 << 16


@dataclass
class Steps:
    violated: list[Interval] = field(default_factory=list)
    undefined: list[Interval] = field(default_factory=list)
    reason: str = ""
    """Why it is undefined there."""


def failing_steps(goal: Goal, graph: Graph) -> Steps:
    question, found, facts = goal.question, Steps(), Facts(graph)
    refuse_numbering(question)
    refuse_plugins(question)
    exact = Builder(question.plugins)

    def verdict_at(sample: Algebraic) -> tuple[list[Interval], set[Algebraic]]:
        """The list that the sample belongs in, and where the verdict may change."""
        judge = _AtSample(goal.check_time, sample)
        at = Arithmetic(judge, Region())
        evaluator = _OnGraph(facts, exact, at)
        try:
            applies = not question.hypothesis or evaluator.decided(question.hypothesis, {}, at)
            return found.violated if applies and not evaluator.decided(
                question.statement, {}, at
            ) else [], judge.roots
        except Undefined as reason:
            found.reason = str(reason)
            return found.undefined, judge.roots
        except (Stuck, NeedsSplit, Undecided) as reason:
            raise Unsupported(f"for every h: {reason}") from None

    low, limit = ORIGIN, None
    for _ in range(_MOST_SAMPLES):
        sample = Algebraic.of(simplest_between(low, limit))
        verdict, roots = verdict_at(sample)
        high = min((root for root in roots if root > low), default=None)
        if high is not None and high <= sample:
            limit = high
            continue
        verdict.append(Interval(low, False, high, False))
        if high is None:
            return found
        verdict_at(high)[0].append(Interval(high, True, high, True))
        low, limit = high, None
    raise Unsupported("a verdict that changes at too many values of h")


def members(goal: Goal) -> Iterator[Graph]:
    """Of a goal with a last order, from the least order up."""
    family = members_for(goal.family, goal.question.formulas)
    for n in range(goal.orders.first, (goal.orders.last or 0) + 1):
        family.check_order(n)
        for batch in family.batches(n):
            yield from map(batch.graph, range(len(batch)))


class _AtSample(Judge):
    def __init__(self, check_time: Callable[[], None], sample: Algebraic) -> None:
        super().__init__(check_time)
        self.sample = sample
        self.roots: set[Algebraic] = set()

    def signs(self, value: Value, region: Region) -> Signs:
        self.check_time()
        if value.is_constant:
            return frozenset([constant_sign(value)])
        top = value.numerator
        self.roots.update(_turning_points(top))
        return frozenset([_sign_at(top, self.sample) * _sign_at(value.denominator, self.sample)])


def _in_step(value: Value) -> fmpz_poly:
    if value.symbols not in ((), (STEP,)):
        raise Unsupported("for every h: a comparison of h with a number that is not algebraic")
    return in_one_symbol(value) if value else fmpz_poly()


@lru_cache(maxsize=1 << 12)
def _turning_points(polynomial: Value) -> list[Algebraic]:
    return [] if polynomial.is_constant else roots_of(_in_step(watershed(polynomial)))


@lru_cache(maxsize=1 << 12)
def _sign_at(polynomial: Value, sample: Algebraic) -> int:
    """It is 0 if it is nearer to 0 than any other root of a monic polynomial that it is a root of."""
    bits, others = 64, None
    while bits <= _MOST_BITS:
        with ctx.workprec(bits):
            point: dict[Any, arb] = {STEP: sample.ball()}
            if sign := sign_of_ball(ball := polynomial.ball(point)):
                return sign
            if others is None:
                minimal = fmpz_poly(list(sample.coefficients))
                others = eliminated(polynomial - Z).coefficients(Z)
                while _in_step(others[0]).gcd(minimal).degree() > 0:
                    others.pop(0)
            sizes = [abs(each.ball(point)) for each in others]
            if abs(ball) * sum(sizes) < sizes[0]:
                return 0
        bits *= 2
    raise Undecided("a sign at an algebraic value of h")


@cache
def _part(number: int) -> Part:
    """The same on every graph, so that a vertex can be carried into `on`."""
    return Part("independent", Form(1))


class _Single(Model):
    """One graph, in its own numbering."""

    def __init__(self, facts: Facts, arithmetic: Arithmetic) -> None:
        parts = tuple(map(_part, range(facts.graph.n)))
        links = frozenset(frozenset([parts[i], parts[j]]) for i, j in facts.graph.edges)
        super().__init__(Shape(parts, links), Value.of(STEP), arithmetic)
        self.facts = facts

    @cached_property
    def _adjugate(self) -> tuple[list[fmpz_mat], Value, dict[tuple[int, ...], Value]]:
        """The coefficients of adj(I + hL), and det(I + hL), by Faddeev and Le Verrier; and room for the entries."""
        facts = self.facts
        if _Single not in facts.memo:
            laplacian = fmpz_mat(facts.matrix(list(facts.graph.degrees), -1))
            terms, coefficients = [fmpz_mat(facts.matrix([1] * facts.graph.n, 0))], [1]
            for k in range(1, facts.graph.n):
                self.arithmetic.judge.check_time()
                product = laplacian * terms[-1]
                coefficients.append(sum(int(product[i, i]) for i in range(facts.graph.n)) // k)
                terms.append(terms[0] * coefficients[-1] - product)
            facts.memo[_Single] = terms, polynomial_in(STEP, coefficients), {}
        return facts.memo[_Single]  # type: ignore[no-any-return]

    def read(self, name: str, vertices: list[Vertex], at: Arithmetic) -> Any:
        if name not in ("b", "forests"):
            return super().read(name, vertices, at)
        terms, determinant, entries = self._adjugate
        place: Any = tuple(self.shape.parts.index(vertex.part) for vertex in vertices)
        if place and place not in entries:
            entries[place] = polynomial_in(STEP, [int(term[place]) for term in terms]) / determinant
        return entries[place] if place else determinant


def _without_h(node: Node, scope: Scope) -> dict[str, Any] | None:
    """The node's variables as the exact path holds them. None if it depends on h."""
    definitions = (INVARIANTS[name] for name in node.names if name in INVARIANTS)
    held = {name: scope[name] for name in node.free}
    if any(each.reads_b or each.topic == "B" for each in definitions) or any(
        isinstance(x, Value) and not x.is_constant for x in held.values()
    ):
        return None
    return {name: _number_of(x) if isinstance(x, Vertex) else x.number() for name, x in held.items()}


class _OnGraph(Evaluator):
    def __init__(self, facts: Facts, exact: Builder, at: Arithmetic) -> None:
        super().__init__(_Single(facts, at), None, {})
        self.facts, self.exact = facts, exact

    def _once(
        self, node: Node, work: Callable[[Node, Scope, Arithmetic], T], scope: Scope, at: Arithmetic
    ) -> T:
        if (plain := _without_h(node, scope)) is None:
            return super()._once(node, work, scope, at)
        found = self.exact.value(node, self.facts, plain)
        return bool(found) if node.kind == "test" else constant(found)  # type: ignore[return-value]

    def _over(self, fold: Fold[T], domain: Node, visit: Callable[..., T], scope: Scope, at: Arithmetic) -> T:
        """A range is gone through number by number, since a sign at the sample is no sign along it."""
        if not isinstance(domain, syntax.Range):
            return super()._over(fold, domain, visit, scope, at)
        start, stop, step = (self._whole(x, scope) for x in (domain.start, domain.stop, domain.step))
        if not step:
            raise Undefined("a range with step 0")
        if (stop - start) // step > MAX_RANGE:
            raise Undecided(f"a range of more than {MAX_RANGE:,} numbers")
        return fold.merged([visit(at, Value.of(k)) for k in range(start, stop, step)], at)

    def _vertex(self, node: Node, scope: Scope) -> Vertex:
        number = self._whole(node, scope)
        if not 0 <= number < self.facts.graph.n:
            raise Undefined("a vertex number outside 0..n-1")
        return Vertex(_part(number))

    def _delegated(
        self, node: syntax.Name | syntax.On, ask: Callable[..., Any], scope: Scope, at: Arithmetic
    ) -> Any:
        if not isinstance(node, syntax.On):
            return super()._delegated(node, ask, scope, at)
        sizes = tuple(self._whole(each, scope) for each in node.arguments)
        other = _OnGraph(facts_on(self.facts, node.graph, sizes), self.exact, at)
        return ask(other, node.body, scope, at)

    def _whole(self, node: Node, scope: Scope) -> int:
        return self.root.whole(self.value(node, scope, self.root)).constant


def _number_of(vertex: Vertex) -> int:
    return next(number for number in range(1 << 20) if _part(number) is vertex.part)

"""A goal on a named family, one region of its letters at a time."""

from dataclasses import dataclass, replace
from typing import Literal

from searcher.certificates.proofs.families.evaluator import Evaluator, refuse_numbering, refuse_plugins
from searcher.certificates.proofs.families.forms import Form, NeedsResidue, NeedsSplit, Whole
from searcher.certificates.proofs.families.functions import Arithmetic, Stuck
from searcher.certificates.proofs.families.matrix_b import STEP, STEP_BY_EXCESS
from searcher.certificates.proofs.families.model import Model
from searcher.certificates.proofs.families.modelling import NoMember, shape_of
from searcher.certificates.proofs.families.plans import plan_of, size_of
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.signs import Judge
from searcher.certificates.proofs.families.steps import failing_steps
from searcher.certificates.proofs.families.values import Value
from searcher.certificates.proofs.goal import Goal, Unsupported
from searcher.constructions import CONSTRUCTIONS, looks_named
from searcher.constructions.grammar import parse_pattern
from searcher.constructions.terms import Term
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.families.bounds import Bounds
from searcher.families.family import Family
from searcher.formula import syntax
from searcher.formula.parser import parse
from searcher.graphs.graph import MAX_ORDER, Graph
from searcher.invariants import SIGNATURES
from searcher.invariants.facts import Facts
from searcher.numbers import Undecided, Undefined

Point = dict[str, int]
Verdict = Literal["no member", "skipped", "held", "violated", "undefined"]

SMALL_ORDER = 16
"""A single member up to this order goes to the exact path."""
LARGEST_EXACT = 400
"""So does one up to this order, if the shapes cannot settle it."""
_LARGEST_SPELT = 40

_PATTERNS = {
    **{word: f"{word}:n" for word in ("path", "star", "cycle", "complete")},
    "broom": "broom:k,l",
    "double-star": "double-star:p,q",
}


def pattern_text(family: Family) -> str | None:
    """The pattern with the same members, if there is one."""
    return _PATTERNS.get(family.base) or (family.base if looks_named(family.base) else None)


def region_of(point: Point) -> Region:
    gaps = [Form.of(Whole(name)) - value for name, value in point.items()]
    return Region().where(*gaps, *(-gap for gap in gaps))


@dataclass(frozen=True)
class Finding:
    """What is so at every point of a region."""

    verdict: Verdict
    reason: str = ""
    evaluator: Evaluator | None = None
    """If it was found on a shape."""


class Cases:
    """A member is a setting of the letters whose sizes give a graph of order n, as `Members` has it."""

    def __init__(self, goal: Goal) -> None:
        if (text := pattern_text(goal.family)) is None:
            raise Unsupported(f"the family {goal.family.base}, which grows neither by copies nor by paths")
        if goal.family.classes:
            raise Unsupported("a class on top of a named family: put it in the hypothesis")
        refuse_numbering(goal.question)
        self.goal, self.pattern, self.judge = goal, parse_pattern(text), Judge(goal.check_time)
        self.letters = [Whole(name) for name in sorted(self.pattern.variables)]
        shrinking = sum(
            CONSTRUCTIONS[part.word].shrinks for part in self.pattern.walk() if part.word in CONSTRUCTIONS
        )
        self._reach: int = 2**shrinking
        """A letter runs to so many times the order."""
        self.leaves_out = False
        """Whether it has met a graph that is no member only because a letter is past that."""
        self._exact = ExactEvaluator(replace(goal.question, equality=None))

    def at(self, region: Region) -> Arithmetic:
        return Arithmetic(self.judge, region)

    def read(self, text: str) -> Form:
        """A linear form in the letters, written as a size."""
        at = self.at(Region())
        return at.whole(size_of(text, {letter.name: Form.of(letter) for letter in self.letters}, at))

    def point(self, region: Region) -> Point | None:
        fixed = region.fixed(self.letters)
        return (
            {each.name: k.constant for each, k in fixed.items()} if len(fixed) == len(self.letters) else None
        )

    def term(self, point: Point) -> Term | None:
        return self.pattern.at(point)

    def graph(self, point: Point, term: Term) -> Graph:
        return replace(term.build(), setting=tuple(sorted((k, v) for k, v in point.items() if k != "n")))

    def examine(self, region: Region) -> Finding:
        """Raises `NeedsSplit`, `Stuck` or `Unsupported` if it cannot find one verdict for the whole region."""
        if region.is_empty:
            return Finding("no member")
        point = self.point(region)
        if point is not None and (found := self._examine_exactly(point, SMALL_ORDER)):
            return found
        try:
            found = self.examine_shape(region)
        except (Unsupported, Stuck, NeedsSplit):
            if point is not None and (found := self._examine_exactly(point, LARGEST_EXACT)):
                return found
            raise
        if point is not None and found.verdict == "violated" and not self._admits(point, self.order(point)):
            return Finding("no member")
        return found

    def order(self, point: Point) -> int:
        """Of the graph at a setting that has one, however large."""
        if (term := self.term(point)) and (n := term.order()) and n <= LARGEST_EXACT:
            return n
        at = Arithmetic(Judge(lambda: None), Region())
        letters = {name: Form(k) for name, k in point.items()}
        return at.whole(shape_of(plan_of(self.pattern, letters, at), at.region).order).constant

    def _admits(self, point: Point, n: int) -> bool:
        if point.get("n", n) != n or n not in self.goal.orders:
            return False
        self.leaves_out |= (is_past := max(point.values()) > n * self._reach)
        return not is_past

    def _examine_exactly(self, point: Point, largest: int) -> Finding | None:
        if max(point.values()) > largest:
            return None
        term = self.term(point)
        n = term.order() if term else None
        if not (term and n and (n > MAX_ORDER or self._admits(point, n))):
            return Finding("no member")
        if n > largest:
            return None
        graph = self.graph(point, term)
        family = self.goal.family
        if not Bounds(family.min_degree, family.max_degree, family.edges, family.min_girth).admit(graph):
            return Finding("no member")
        if self.goal.every_h:
            steps = failing_steps(self.goal, graph)
            return Finding(
                "violated" if steps.violated else "undefined" if steps.undefined else "held", steps.reason
            )
        answer = self._exact.answer(Facts(graph, self.goal.question.h))
        if answer.verdict == "undecided":
            raise Unsupported(f"{term}: {answer.reason}")
        return Finding(answer.verdict, answer.reason)

    def evaluator(self, region: Region) -> Evaluator | None:
        """None if the region has no member."""
        at, orders = self.at(region), self.goal.orders
        fixed = {
            letter: k for letter, k in region.fixed(self.letters).items() if k.constant <= _LARGEST_SPELT
        }
        letters = {letter.name: fixed.get(letter, Form.of(letter)) for letter in self.letters}
        try:
            plan = plan_of(self.pattern, letters, at)
            shape = shape_of(plan, region)
        except NoMember:
            return None
        order = shape.order
        if "n" in letters and not at.is_among(order - letters["n"], {0}, "which sizes come to n vertices"):
            return None
        slacks = [order - orders.first, *([] if orders.last is None else [orders.last - order])]
        if any(at.compared(slack, {0, 1}) is False for slack in slacks):
            return None
        if any(at.compared(order * self._reach - k, {0, 1}) is False for k in letters.values()):
            self.leaves_out = True
            return None
        questions = self.goal.question.formulas
        has_paths = shape.paths or any(
            isinstance(node, syntax.On) for each in questions for node in each.walk()
        )
        step = (
            Value.of(self.goal.question.h)
            if not self.goal.every_h
            else STEP_BY_EXCESS
            if has_paths
            else Value.of(STEP)
        )
        evaluator = Evaluator(Model(shape, step, at), plan, letters)
        return evaluator if all(evaluator.decided(bound, {}, at) for bound in self._bounds()) else None

    def _bounds(self) -> list[syntax.Node]:
        family = self.goal.family
        if family.min_girth is not None or family.edges is not None:
            raise Unsupported("a bound on the edges or the girth of a named family: put it in the hypothesis")
        tests = [("min_degree >= {}", family.min_degree), ("max_degree <= {}", family.max_degree)]
        return [parse(text.format(k), SIGNATURES).tree for text, k in tests if k is not None]

    def examine_shape(self, region: Region) -> Finding:
        """A verdict other than `held` or `skipped` is only about those points of the region that are members."""
        question = self.goal.question
        applies: bool | None = True
        try:
            if (evaluator := self.evaluator(region)) is None:
                return Finding("no member")
            refuse_plugins(question)
            at = evaluator.root
            applies = evaluator.test(question.hypothesis, {}, at) if question.hypothesis else True
            if applies is False:
                return Finding("skipped", evaluator=evaluator)
            holds = evaluator.decided(question.statement, {}, at)
        except Undefined as reason:
            if applies is None:
                raise Stuck("where the hypothesis holds") from None
            return Finding("undefined", str(reason))
        except Undecided as reason:
            raise Unsupported(str(reason)) from None
        except NeedsResidue:
            raise Unsupported("a floor, along a path, with a large denominator") from None
        if applies is None and not holds:
            raise Stuck("where the hypothesis holds")
        return Finding("held" if holds else "violated", evaluator=evaluator)

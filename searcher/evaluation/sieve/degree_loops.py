"""Loops over V or E whose terms depend on degrees alone. Each branch passes up its part of the result."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from searcher.evaluation.screen.compiler import Compiler
from searcher.formula import syntax
from searcher.kernels.branches.summaries import Branch, Root, Summary, Tree, degree
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.reals import LARGEST, LARGEST_WHOLE, Faults, Real, Test
from searcher.kernels.spans import UNKNOWN, Span
from searcher.native.values import ALL, FLOAT, INT, Word, constant, select

Part = Literal["sum", "min", "truth", "sign", "slack"]
"""What is gathered of the terms. All but `sum` keep the least."""


class FormulaRoot(Root):
    """A root at which the term of a loop can be worked out."""

    def __init__(self, compiler: Compiler, children: Word, child: Callable[[Word], Branch]) -> None:
        super().__init__(Span.of(compiler.block.n), compiler.program.h, children, child)
        self.compiler = compiler


def degrees_of(loop: syntax.Loop) -> list[syntax.Name]:
    return [syntax.Name("d", (syntax.Variable(name),)) for name in loop.variables]


@dataclass(frozen=True)
class _Gathering:
    loop: syntax.Loop
    body: syntax.Node
    part: Part
    is_whole: bool = False

    def __call__(self, root: Root) -> Span:
        assert isinstance(root, FormulaRoot)
        own, compiler = root[degree], root.compiler

        def term(*degrees: Span) -> Span:
            span, first = self.term(compiler, *degrees)[0], constant(INT, 0)
            return Span(span.low.to_lanes().lane(first), span.high.to_lanes().lane(first), self.is_whole)

        inside = Summary(self, self.is_whole)
        if self.loop.domain == syntax.Vertices():
            return root.fold(lambda child, so_far: [self.add(so_far, child[inside])], term(own))[0]
        return root.fold(
            lambda child, so_far: [self.add(self.add(so_far, child[inside]), term(own, child[degree]))],
            self.nothing,
        )[0]

    @property
    def nothing(self) -> Span:
        return Span.of(0 if self.part == "sum" else math.inf)

    def add(self, first: Span, second: Span) -> Span:
        return first + second if self.part == "sum" else first.least(second)

    def term(self, outer: Compiler, *degrees: Span, of_one_tree: bool = True) -> tuple[Span, Real | Test]:
        """For a vertex, or for an edge from a parent to its child. A term with a fault is UNKNOWN."""
        compiler = Compiler(outer.block, outer.program)
        for name, span in zip(degrees_of(self.loop), degrees, strict=True):
            compiler.known[name] = span.real(1, MAX_ORDER - 1, of_one_tree)
        condition = compiler.test(self.loop.condition) if self.loop.condition else Test.plain(ALL)
        value: Real | Test
        if self.part in ("sum", "min"):
            value = compiler.number(self.body)
            span = Span(value.low, value.high)
        else:
            value = compiler.test(self.body)
            span = _of_test(value, self.part)
        faults = condition.faults.join(value.faults.within(condition.truth))
        span = UNKNOWN.where(faults.undefined | faults.doubt, span.where(condition.truth, self.nothing))
        return span, value

    def join(self, compiler: Compiler, tree: Tree, of_one_tree: bool) -> Span:
        inside = Summary(self, self.is_whole)
        total = self.add(tree.stem[inside], tree.branch[inside])
        if self.loop.domain == syntax.Vertices():
            return total
        span = self.term(compiler, tree.stem[degree], tree.branch[degree], of_one_tree=of_one_tree)[0]
        # Over a group, the ends of a whole term may have been rounded outwards.
        return self.add(total, span.tightened() if self.is_whole else span)


def _of_test(test: Test, part: Part) -> Span:
    one = constant(FLOAT, 1)
    if part == "truth":
        return Span.of(select(test.truth, one, 0))
    if part == "sign":
        return Span.of(select(test.positive, one, select(test.negative, -one, 0)))
    return Span(test.low, test.high)


def number(compiler: Compiler, tree: Tree, node: syntax.Aggregate, of_one_tree: bool) -> Real:
    body = syntax.Call("neg", (node.body,)) if node.function == "max" else node.body
    gathering = _Gathering(node.loops[0], body, "sum" if node.function == "sum" else "min")
    _, term = gathering.term(compiler, *(tree.stem[degree] for _ in node.loops[0].variables))
    assert isinstance(term, Real)  # only its kind and its bounds are of use
    lowest, highest = term.least, term.most
    if node.function == "sum":
        lowest, highest = max(min(lowest * MAX_ORDER, 0), -LARGEST), min(max(highest * MAX_ORDER, 0), LARGEST)
    gathering = replace(gathering, is_whole=term.is_whole and max(-lowest, highest) <= LARGEST_WHOLE)
    result = gathering.join(compiler, tree, of_one_tree).real(lowest, highest, of_one_tree)
    return -result if node.function == "max" else result


def test(compiler: Compiler, tree: Tree, node: syntax.Aggregate, of_one_tree: bool) -> Test:
    body = node.body if node.function == "all" else syntax.Not(node.body)
    parts: tuple[Part, ...] = ("truth", "sign", "slack")
    truth, sign, slack = (
        _Gathering(node.loops[0], body, part, part != "slack").join(compiler, tree, of_one_tree)
        for part in parts
    )
    is_known = truth.low.equals(truth.high) & sign.low.equals(sign.high)
    holds, positive, negative = (mask.to_lanes() for mask in (truth.low > 0, sign.low > 0, sign.low < 0))
    every = Test(holds, positive, negative, slack.low, slack.high, Faults(doubt=~is_known.to_lanes()))
    return every if node.function == "all" else ~every

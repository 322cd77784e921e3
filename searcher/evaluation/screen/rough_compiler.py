"""Formulas to the code of the first pass. A form with no rule here comes from the 64-bit compiler, rounded outwards."""

import math
from collections import ChainMap
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import reduce
from typing import Any, cast

from searcher.evaluation.screen.compiler import Compiler
from searcher.evaluation.screen.program import Program, is_constant, is_value, read_here
from searcher.formula import syntax
from searcher.formula.syntax import Node
from searcher.invariants import INVARIANTS
from searcher.kernels import rough
from searcher.kernels.rough import Arithmetic, Rough
from searcher.kernels.unrolled import Unrolled, Vertex
from searcher.native.flow import Bookmark, loop, when
from searcher.native.values import (
    ALL,
    INT,
    MASK,
    NONE,
    SINGLE,
    SINGLES,
    Word,
    coerce,
    constant,
    greatest,
    least,
    select,
)

_RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    ">=": lambda x, y: x >= y,
    ">": lambda x, y: x > y,
    "==": lambda x, y: (x >= y) & (x <= y),
    "!=": lambda x, y: (x > y) | (x < y),
}


def _is_over_vertices(loops: Sequence[syntax.Loop]) -> bool:
    return all(
        isinstance(each.domain, syntax.Vertices | syntax.Edges)
        or (isinstance(each.domain, syntax.Neighbours) and isinstance(each.domain.centre, syntax.Variable))
        for each in loops
    )


class RoughCompiler:
    """A fault in any part that is emitted is a doubt about the graph, even where the formula would not read it."""

    def __init__(self, graphs: Unrolled, program: Program) -> None:
        self.graphs, self.arithmetic = graphs, Arithmetic()
        self.fine = Compiler(graphs.block, program)
        self.known: dict[Node, Any] = {}
        self.vertices: dict[str, Vertex] = {}
        arithmetic = self.arithmetic
        self._functions: dict[str, Callable[..., Rough]] = {
            **{
                "+": arithmetic.add,
                "-": arithmetic.subtract,
                "*": arithmetic.multiply,
                "/": arithmetic.divide,
            },
            **{"neg": Rough.negated, "min": rough.minimum, "max": rough.maximum, "abs": rough.absolute},
            "sqrt": arithmetic.sqrt,
        }

    @contextmanager
    def scope(self, vertices: dict[str, Vertex] | None = None) -> Iterator[None]:
        """Values emitted inside are forgotten after, and inside so are those that read a rebound variable."""
        outer, new = (self.known, self.vertices), vertices or {}

        def still_known(known: Mapping[Node, Any]) -> dict[Node, Any]:
            return {node: value for node, value in known.items() if node.free.isdisjoint(new)}

        self.known, self.vertices = still_known(self.known), self.vertices | new
        with self.fine.scope():
            self.fine.known = ChainMap(still_known(self.fine.known))
            self.fine.variables.update({name: coerce(vertex, INT) for name, vertex in new.items()})
            yield
        self.known, self.vertices = outer

    def assume(self, node: Node, value: Rough) -> None:
        self.known[node], self.fine.known[node] = value, value.widened()

    def hoist(self, node: Node, wanted: Callable[[Node], bool] = lambda node: True) -> None:
        """Emit now the largest `wanted` numbers in the node that need no further loop variable."""
        if is_value(node) and node.kind == "number" and node.free <= self.vertices.keys() and wanted(node):
            self.number(node)
        elif not isinstance(node, syntax.Eigenvalue):
            for child in read_here(node):
                self.hoist(child, wanted)

    def number(self, node: Node) -> Rough:
        if node not in self.known:
            self.known[node] = self._number(node) or self.arithmetic.narrowed(self.fine.number(node))
        value: Rough = self.known[node]
        return value

    def _number(self, node: Node) -> Rough | None:
        if is_constant(node) or node in self.fine.program.parameters:
            return None
        match node:
            case syntax.Name():
                return cast(Rough | None, self._invariant(node))
            case syntax.Count(test):
                return Rough.whole(select(self.truth(test), constant(SINGLE, 1), 0), 0, 1)
            case syntax.Choice(test, then, otherwise):
                truth = self.truth(test)
                if truth is ALL or truth is NONE:
                    return self.number(then if truth is ALL else otherwise)
                return rough.choose(truth, self.number(then), self.number(otherwise))
            case syntax.Call("**", (base, syntax.Constant(power))) if power in (2, 3, 4):
                factor = self.number(base) if power == 3 else rough.absolute(self.number(base))
                return reduce(self.arithmetic.multiply, [factor] * int(power))
            case syntax.Call(function, operands) if function in self._functions:
                return self._functions[function](*map(self.number, operands))
            case syntax.Call(_, operands):
                with self.scope():
                    for operand in operands:
                        if not is_constant(operand):
                            self.assume(operand, self.number(operand))
                    return self.arithmetic.narrowed(self.fine.number(node))
            case syntax.Aggregate("sum" | "min" | "max", loops) if _is_over_vertices(loops):
                return self._fold(node)
        return None

    def _invariant(self, node: syntax.Name) -> Any:
        definition = INVARIANTS.get(node.name)
        vertices = [self.vertices[index.name] for index in node.indices if isinstance(index, syntax.Variable)]
        if definition is None or definition.rough is None or len(vertices) < len(node.indices):
            return None
        return definition.rough(self.graphs, *vertices)

    def _fold(self, node: syntax.Aggregate) -> Rough:
        before, results = Bookmark(), []
        is_sum, count = (
            node.function == "sum",
            self.graphs.n ** sum(len(each.variables) for each in node.loops),
        )
        low, high = (before.variable(SINGLES, 0 if is_sum else -math.inf) for _ in range(2))

        def add(lanes: Word) -> None:
            term = self.number(node.body).negated() if node.function == "min" else self.number(node.body)
            if is_sum:
                bounds = min(term.least * count, 0), max(term.most * count, 0)
                new = self.arithmetic.rounded(
                    low.get() + term.low, high.get() + term.high, *bounds, term.is_whole
                )
            else:
                new = term._replace(low=greatest(low.get(), term.low), high=greatest(high.get(), term.high))
            low.set(select(lanes, new.low, low.get()))
            high.set(select(lanes, new.high, high.get()))
            results.append(new)

        self._loops(node.loops, node.body, add, ALL)
        total = results[0]._replace(low=low.get(), high=high.get())
        if not is_sum:
            self.arithmetic.require(total.low > -math.inf)
        return total.negated() if node.function == "min" else total

    def _loops(
        self, loops: Sequence[syntax.Loop], body: Node, add: Callable[[Word], None], lanes: Word
    ) -> None:
        if not loops:
            add(lanes)
            return
        for part in (*loops, body):
            self.hoist(part)
        first = loops[0]
        with ExitStack() as inside:
            vertices = [inside.enter_context(loop(0, self.graphs.n))]
            match first.domain:
                case syntax.Edges():
                    vertices.append(inside.enter_context(loop(vertices[0] + 1, self.graphs.n)))
                    lanes &= self.graphs.adjacent(*vertices)
                case syntax.Neighbours(syntax.Variable(centre)):
                    lanes &= self.graphs.adjacent(self.vertices[centre], vertices[0])
            inside.enter_context(self.scope(dict(zip(first.variables, vertices, strict=True))))
            if first.condition:
                holds = self.truth(first.condition)
                if holds.type == MASK:
                    lanes &= holds
                else:  # it is the same in every lane
                    inside.enter_context(when(holds))
            if lanes is not ALL and loops[1:]:
                inside.enter_context(when(lanes.any()))
            self._loops(loops[1:], body, add, lanes)

    def truth(self, node: Node) -> Word:
        match node:
            case syntax.Name() if (found := self._invariant(node)) is not None:
                return cast(Word, found)
            case syntax.Compare(relation, syntax.Variable(one), syntax.Variable(other)):
                holds: Word | bool = _RELATIONS[relation](self.vertices[one], self.vertices[other])
                return holds if isinstance(holds, Word) else ALL if holds else NONE
            case syntax.Compare(relation, larger, smaller):
                left, right = self.number(larger), self.number(smaller)
                if not (left.is_whole and right.is_whole):
                    self.arithmetic.require((left.low > right.high) | (left.high < right.low))
                return cast(Word, _RELATIONS[relation](left.low, right.low))
            case syntax.Not(test):
                return ~self.truth(test)
            case syntax.Logic("and", first, second):
                return self.truth(first) & self.truth(second)
            case syntax.Logic("or", first, second):
                return self.truth(first) | self.truth(second)
            case syntax.Choice(test, then, otherwise):
                return select(self.truth(test), self.truth(then).to_lanes(), self.truth(otherwise).to_lanes())
            case syntax.Aggregate("all" | "any", loops, body) if _is_over_vertices(loops):
                sought = syntax.Not(body) if node.function == "all" else body
                seen = Bookmark().variable(MASK, NONE)
                self._loops(
                    loops, body, lambda lanes: seen.set(seen.get() | (lanes & self.truth(sought))), ALL
                )
                return ~seen.get() if node.function == "all" else seen.get()
        fine = self.fine.test(node)
        self.arithmetic.require(~(fine.faults.undefined | fine.faults.doubt))
        return fine.truth

    def margin(self, node: Node, sign: int = 1) -> Word:
        """Where it is positive, the slack of the test times `sign` is at least that, up to one rounding."""
        match node:
            case syntax.Compare(relation, larger, smaller):
                left, right = self.number(larger), self.number(smaller)
                above, below = left.low - right.high, right.low - left.high
                if relation in (">=", ">"):
                    return above if sign > 0 else below
                return greatest(above, below) if (relation == "!=") == (sign > 0) else constant(SINGLE, 0)
            case syntax.Not(test):
                return self.margin(test, -sign)
            case syntax.Logic("and" | "or", first, second):
                margins = self.margin(first, sign), self.margin(second, sign)
                if (node.connective == "and") == (sign > 0):
                    return least(*margins)
                return select(self.truth(first if sign > 0 else syntax.Not(first)), *margins)
            case syntax.Choice(test, then, otherwise):
                return select(self.truth(test), self.margin(then, sign), self.margin(otherwise, sign))
            case syntax.Aggregate("all" | "any", loops, body) if _is_over_vertices(loops):
                fold, start = (least, math.inf) if (node.function == "all") == (sign > 0) else (greatest, 0)
                so_far = Bookmark().variable(SINGLES, start)

                def add(lanes: Word) -> None:
                    so_far.set(fold(so_far.get(), select(lanes, self.margin(body, sign), start)))

                self._loops(loops, body, add, ALL)
                return so_far.get()
            case syntax.Name() | syntax.Truth():
                return select(
                    self.truth(node if sign > 0 else syntax.Not(node)), constant(SINGLE, math.inf), 0
                )
        fine = self.fine.test(node) if sign > 0 else ~self.fine.test(node)
        self.arithmetic.require(~(fine.faults.undefined | fine.faults.doubt))
        finite = rough.down(least(fine.low, float(rough.LARGEST)).to(SINGLE))
        return select(fine.positive, select(fine.low < math.inf, finite, math.inf), 0)

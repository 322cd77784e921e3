"""Formulas to kernel code. Each rule here mirrors one of the exact path. Any other form is left in doubt."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import fmpq

from searcher import numbers
from searcher.evaluation.exact.evaluator import Builder
from searcher.evaluation.screen import columns, lookups, matrices, sets, ties
from searcher.evaluation.screen.emitter import Emitter
from searcher.evaluation.screen.members import can_run, members
from searcher.evaluation.screen.program import (
    definition_of,
    has_loop,
    is_constant,
    is_costly,
    is_on_named,
    is_value,
    pattern_in,
    read_here,
    with_open_sizes,
)
from searcher.formula import syntax
from searcher.formula.graphs import DERIVED
from searcher.formula.syntax import Node
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.kernels import choices, determinants, reals
from searcher.kernels.block import Block
from searcher.kernels.constructed import Turn, can_construct
from searcher.kernels.derived import derive
from searcher.kernels.folds import Conjunction, FaultCell, Total
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.functions import FUNCTIONS, constant_power, to_whole
from searcher.kernels.lists import Product, Ranking
from searcher.kernels.packing import pack, unpack
from searcher.kernels.reals import SOUND, Faults, Real, Test
from searcher.native.flow import Array, Bookmark, Variable, repeat_while, subroutine, when
from searcher.native.values import ALL, FLOAT, INT, MASK, NONE, Word, constant, greatest, least, select

_Indexed = syntax.Name | syntax.Label | syntax.On


class Compiler(Emitter):
    """Emits formulas into one function."""

    def hoist(self, node: Node, wanted: Callable[[Node], bool]) -> None:
        is_ready = node.free <= self.variables.keys() and wanted(node)
        if isinstance(node, syntax.Matrix):
            if is_ready and node.free:  # any other is a stage
                matrices.spectrum(self, node)
        elif is_ready and isinstance(node, syntax.Ranked) and all(map(can_run, node.loops)):
            self.ranking(node)
        elif is_ready and is_value(node):
            self._value(node)
        elif node not in self.program.parts:
            for child in read_here(node):
                self.hoist(child, wanted)

    def _value(self, node: Node) -> Any:
        return self.test(node) if node.kind == "test" else self.number(node)

    def _emit(self, node: Node) -> Real | Test:
        if node in self.program.parts and node not in self.program.parameters:
            return self._apart(node)
        return self._test(node) if node.kind == "test" else self._number(node)

    def _apart(self, node: Node) -> Real | Test:
        """Emit the node as a function of its own."""
        given = {name: self.variables[name] for name in sorted(node.free)}
        results: list[Any] = []

        def body(frame: Word, *arguments: Word) -> list[Word]:
            inner, words = (
                Compiler(Block(self.block.module, Array(frame, INT)), self.program),
                iter(arguments),
            )
            for name, value in given.items():
                inner.variables[name] = next(words) if isinstance(value, Word) else unpack(value, words)
            results.append(inner._test(node) if node.kind == "test" else inner._number(node))
            return pack(results[0])

        packed = (
            word for value in given.values() for word in ([value] if isinstance(value, Word) else pack(value))
        )
        returned = subroutine(None, body, self.block.frame.start, *packed)
        result: Real | Test = unpack(results[0], iter(returned))
        return result

    def _number(self, node: Node) -> Real:
        if is_constant(node):
            return self._constant(node)
        if node in self.program.parameters:
            return self._parameter(node)
        match node:
            case syntax.Variable(name) | syntax.Element(name):
                return self._variable(name)
            case syntax.Eigenvalue():
                return matrices.eigenvalue(self, node)
            case syntax.Count(inner):
                test = self.test(inner)
                return reals.whole(select(test.truth, constant(FLOAT, 1), 0), 0, 1, test.faults)
            case syntax.Name() | syntax.Label() | syntax.On() | syntax.Induced() | syntax.Copies():
                found = self._of_graph(node)
                return found if isinstance(found, Real) else reals.unknown()
            case syntax.Choice():
                test = self.test(node.test)
                if test.truth is ALL or test.truth is NONE:
                    chosen = self.number(node.then if test.truth is ALL else node.otherwise)
                    return chosen.with_faults(test.faults.then(chosen.faults))
                then, otherwise = (
                    self._for_lanes(node.then, test.truth),
                    self._for_lanes(node.otherwise, ~test.truth),
                )
                chosen = reals.choose(test.truth, then, otherwise)
                return chosen.with_faults(test.faults.then(chosen.faults))
            case syntax.Call("**", (base, exponent)) if isinstance(
                value := self._rational(exponent), Fraction
            ):
                return constant_power(self.number(base), value)
            case syntax.Call(function, operands) if function in FUNCTIONS:
                return FUNCTIONS[function](*map(self.number, operands))
            case syntax.Aggregate("sum" | "min" | "max", loops) if all(map(can_run, loops)):
                return matrices.sum_of_largest(self, node) or self._total(node)
            case syntax.Aggregate("prod", loops, body) if all(map(can_run, loops)):
                product = Product(Bookmark())
                self._loops(loops, body, product, lambda lanes, _: product.add(self.number(body), lanes), ALL)
                return product.get()
            case syntax.AtRank(values, rank) if all(map(can_run, values.loops)):
                return self.ranking(values).at_rank(to_whole(self.number(rank)))
            case syntax.OfMatrix():
                return self._of_matrix(node)
        return reals.unknown()

    def ranking(self, node: syntax.Ranked) -> Ranking:
        if node not in self.known:
            new = self.known[node] = Ranking(self.block, node.is_distinct)
            self._loops(
                node.loops, node.body, new, lambda lanes, _: new.add(self.number(node.body), lanes), ALL
            )
        found: Ranking = self.known[node]
        return found

    def _of_matrix(self, node: syntax.OfMatrix) -> Real:
        self.hoist(node.entry, lambda node: True)
        entries, faults = determinants.Intervals.new(self.block, 2), FaultCell(Bookmark())
        with self.scope(), determinants.each_entry(self.block) as (i, j):
            self.variables.update({node.row: i, node.column: j})
            entries[i, j] = entry = self.number(node.entry)
            faults.add(entry.faults, ALL)
        if node.function == "permanent":
            found = determinants.permanent(self.block, entries, entry.is_whole)
        else:
            found = determinants.eliminate(self.block, entries, entry.is_whole)[node.function == "rank"]
        return found.with_faults(faults.get().then(found.faults))

    def _test(self, node: Node) -> Test:
        match node:
            case syntax.Truth(value):
                return Test.plain(ALL if value else ~ALL)
            case syntax.Name() | syntax.Label() | syntax.On() | syntax.Induced() | syntax.Copies():
                found = self._of_graph(node)
                return found if isinstance(found, Test) else Test.plain(ALL, Faults(doubt=ALL))
            case syntax.Compare():
                return ties.compare(self, node)
            case syntax.Not(inner):
                return ~self.test(inner)
            case syntax.Logic("and"):
                return self._and(self.test(node.left), node.right)
            case syntax.Logic("or"):
                return ~self._and(~self.test(node.left), syntax.Not(node.right))
            case syntax.Choice():
                test = self.test(node.test)
                chosen = Test.plain(ALL).both(self._for_lanes(node.then, test.truth), test.truth)
                chosen = chosen.both(self._for_lanes(node.otherwise, ~test.truth), ~test.truth)
                return replace(chosen, faults=test.faults.then(chosen.faults))
            case syntax.Aggregate("all" | "any", loops) if all(map(can_run, loops)):
                body, every = (
                    node.body if node.function == "all" else syntax.Not(node.body),
                    Conjunction(Bookmark()),
                )
                self._loops(node.loops, body, every, lambda lanes, _: every.add(self.test(body), lanes), ALL)
                return every.get() if node.function == "all" else ~every.get()
        return Test.plain(ALL, Faults(doubt=ALL))

    def _and(self, left: Test, right: Node) -> Test:
        lanes = left.truth & ~left.faults.undefined
        return left.both(self._for_lanes(right, lanes), lanes)

    def _for_lanes(self, node: Node, lanes: Word) -> Any:
        """A value that only those lanes will read. If it is costly, a block with none of them skips it."""
        # A number's denominator loses its factors on the way out of a branch, so plain loops are not worth one.
        is_dear = has_loop(node) if node.kind == "test" else is_costly(node)
        if node in self.known or not is_dear:
            return self._value(node)
        before = Bookmark()
        with self.scope(), self.block.branch(lanes.any()):
            value = self._value(node)
            words = pack(value)
            cells = [before.variable(word.type, 0) for word in words]
            for cell, word in zip(cells, words, strict=True):
                cell.set(word)
        return unpack(
            value, (word if word is NONE else cell.get() for cell, word in zip(cells, words, strict=True))
        )

    def _exactly(self, node: Node) -> numbers.Number:
        return numbers.simplify(Builder().number(node)(Facts(Graph(1, ()), self.program.h), {}))

    def _rational(self, node: Node) -> Fraction | None:
        try:
            value = self._exactly(node) if is_constant(node) else None
        except (numbers.Undefined, numbers.Undecided):
            return None
        return (
            Fraction(int(value.numerator), int(value.denominator)) if isinstance(value, int | fmpq) else None
        )

    def _constant(self, node: Node) -> Real:
        if (rational := self._rational(node)) is not None:
            return reals.number(rational)
        try:
            return reals.between(*numbers.float_bounds(self._exactly(node)))
        except numbers.Undefined:
            return reals.number(1).with_faults(Faults(undefined=ALL))
        except numbers.Undecided:
            return reals.unknown()

    def _parameter(self, node: Node) -> Real:
        if self.block.module.capacity is None and {"without_vertex", sets.INDUCED}.isdisjoint(
            self.block.module.changes
        ):
            return lookups.parameter(self.block, self.program.parameters.index(node))
        found = lookups.look_up(self.block, self.program, node, self.block.n, [])
        assert isinstance(found, Real)
        return found

    def _variable(self, name: str) -> Real:
        found = self.variables[name]
        return reals.whole(found, 0, MAX_ORDER - 1) if isinstance(found, Word) else found

    def _of_graph(self, node: _Indexed | syntax.Induced | syntax.Copies) -> Real | Test | None:
        """An invariant or an `on`, either of which may take vertices. None leaves it to the exact path."""
        if isinstance(node, syntax.Copies):
            return columns.read_copies(self.block, self.program, node, self.number)
        if isinstance(node, syntax.Induced):
            return sets.induced(self, node, lambda block, variables: self._in(block, node.body, variables))
        if is_on_named(node):
            return self._on_named(node)
        if isinstance(node, syntax.On) and node.graph not in DERIVED:
            return self._on_constructed(node) if can_construct(pattern_in(node)) else None
        vertices, faults = [], SOUND
        found: Real | Test | None
        for place, index in enumerate(_indices(node)):
            if isinstance(index, syntax.Variable):
                vertices.append(self.vertex(index.name))
                continue
            number, last = to_whole(self.number(index)), self.block.order - 1
            faults = faults.join(number.faults.plus(undefined=(number.low < 0) | (number.low > last)))
            if number.low.type != FLOAT:  # it differs from lane to lane
                found = self._value(_for_each_vertex(node, place, f"#vertex{len(self.variables)}"))
                break
            vertices.append(least(greatest(number.low, 0), last).to(INT))
        else:
            if isinstance(node, syntax.Name):
                found = self._invariant(node, vertices)
            elif isinstance(node, syntax.Label):
                at = self.vertex(node.name), vertices[0]
                found = Test.plain(choices.is_member(*at).to_lanes()) if node.is_test else choices.label(*at)
            else:
                found = self._on_derived(node, vertices)
        return found and replace(found, faults=faults.then(found.faults))

    def _invariant(self, node: syntax.Name, vertices: list[Word]) -> Real | Test | None:
        definition = definition_of(node.name)
        if definition and definition.column:
            return columns.read(self.block, self.program, node.name, *vertices)
        if definition is None or not callable(definition.screen):
            return None
        return definition.screen(self.block, *vertices)

    def _on_derived(self, node: syntax.On, vertices: list[Word]) -> Real | Test:
        block, faults = derive(self.block, node.graph, vertices)
        value = self._in(block, node.body)
        found: Real | Test = unpack(value, iter(pack(value)))  # its tables may hold another graph's later
        if isinstance(found, Real):
            found = ties.with_own_spectrum(self.block, found, value)
        return replace(found, faults=faults.then(found.faults))

    def _in(self, block: Block, body: Node, variables: dict[str, Word | Real] | None = None) -> Any:
        inner = Compiler(block, self.program)
        inner.variables = dict(variables or self.variables)
        return inner._value(body)

    def _on_constructed(self, node: syntax.On) -> Real | Test:
        program, sizes = self.program, [to_whole(self.number(size)) for size in node.arguments]
        first_service = len(program.lookups) + len(program.derived_columns)
        waiting, unfit, before = Variable(MASK, ALL), Variable(MASK, NONE), Bookmark()
        with repeat_while(lambda: waiting.get().any()):
            turn = Turn(self.block, node.graph, waiting.get(), [size.low for size in sizes])
            block = turn.enter(
                pattern_in(node), lambda part: first_service + program.fixed_graphs.index(part)
            )
            value, served = self._in(block, node.body), turn.served.get()
            words = pack(value)
            cells = [before.variable(word.to_lanes().type, 0) for word in words]
            for cell, word in zip(cells, words, strict=True):
                cell.set(select(served, word, cell.get()))
            unfit.set(unfit.get() | (served & ~turn.fits.get()))
            waiting.set(waiting.get() & ~served)
        found: Real | Test = unpack(value, (cell.get() for cell in cells))
        faults = reduce(Faults.then, (size.faults for size in sizes), SOUND)
        return replace(found, faults=faults.then(found.faults.join(Faults(doubt=unfit.get()))))

    def _on_named(self, node: syntax.On) -> Real | Test:
        opened = with_open_sizes(node)
        sizes = {
            variable: to_whole(self.number(size))
            for variable, size in zip(opened.arguments, node.arguments, strict=True)
        }
        values = [sizes.get(syntax.Element(name)) or self._variable(name) for name in sorted(opened.free)]
        return lookups.look_up(self.block, self.program, opened, constant(INT, 1), values)

    def _total(self, node: syntax.Aggregate) -> Real:
        def add(lanes: Word, most_terms: int) -> None:
            term = self.number(node.body)
            total.add(-term if node.function == "min" else term, lanes, most_terms)

        total = Total(Bookmark(), node.function == "sum")
        self._loops(node.loops, node.body, total, add, ALL)
        return -total.get() if node.function == "min" else total.get()

    def _loops(
        self,
        loops: Sequence[syntax.Loop],
        body: Node,
        result: Conjunction | Total | Product | Ranking,
        add: Callable[[Word, int], None],
        lanes: Word,
        most_terms: int = 1,
    ) -> None:
        if not loops:
            add(lanes, most_terms)
            return
        for part in (*loops, body):
            self.hoist(part, lambda node: True)
        first = loops[0]
        rounds, most, faults = members(self, first.domain)
        result.faults.add(faults, lanes)
        lanes &= ~faults.undefined
        with self.scope(), rounds(lanes) as (values, present), ExitStack() as branches:
            self.variables.update(zip(first.variables, values, strict=True))
            lanes &= present
            if first.condition:
                branches.enter_context(when(lanes.any()))
                condition = self.test(first.condition)
                result.faults.add(condition.faults, lanes)
                lanes &= condition.truth & ~condition.faults.undefined
            with when(lanes.any()):
                self._loops(loops[1:], body, result, add, lanes, most_terms * most)


def _indices(node: _Indexed) -> tuple[Node, ...]:
    if isinstance(node, syntax.Label):
        return (node.vertex,)
    return node.indices if isinstance(node, syntax.Name) else node.arguments


def _for_each_vertex(node: _Indexed, place: int, name: str) -> Node:
    """The node as a loop over all vertices, which picks the one that is its index at that place."""
    field = "indices" if isinstance(node, syntax.Name) else "arguments"
    indices, vertex = list(_indices(node)), syntax.Variable(name)
    picks = syntax.Loop((name,), syntax.Vertices(), syntax.Compare("==", vertex, indices[place]))
    indices[place] = vertex
    changed: dict[str, Any] = (
        {"vertex": vertex} if isinstance(node, syntax.Label) else {field: tuple(indices)}
    )
    return syntax.Aggregate("all" if node.kind == "test" else "max", (picks,), replace(node, **changed))

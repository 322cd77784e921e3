"""The compiled function of a count. It writes out each graph's cells as exact fractions, or leaves the graph open."""

from typing import Any

from searcher.evaluation.cells import Mark, columns_of
from searcher.evaluation.screen import matrices
from searcher.evaluation.screen.cell_layout import slots_for, words_for
from searcher.evaluation.screen.compiler import Compiler
from searcher.evaluation.screen.kernel import write_driver, write_workspace_size
from searcher.evaluation.screen.members import can_run
from searcher.evaluation.screen.program import Program
from searcher.formula import syntax
from searcher.formula.syntax import Node
from searcher.kernels.block import Module
from searcher.kernels.folds import Conjunction, FaultCell
from searcher.kernels.frame import WORD_BYTES, Code, Slot
from searcher.kernels.reals import Faults, Real, as_fraction
from searcher.kernels.spectra.characteristic import characteristic
from searcher.native.flow import Array, Bookmark, Variable, loop, when
from searcher.native.values import ALL, INT, INTS, LANES, Word, constant, select


def write_cells(code: Any, program: Program) -> None:
    """Export `screen` and `workspace_size`. A block's words go one after another, each with all its lanes."""
    module = Module(code, program.encoding, program.h, program.reads_entries)
    with module.function("cells") as block:
        _Writer(block, program).write()
    write_driver(module, "screen", ["cells"])
    write_workspace_size(module)


class _Writer(Compiler):
    def write(self) -> None:
        block, question = self.block, self.program.questions[0]
        columns = columns_of(question)
        words = Array.at(
            block.frame[Slot.EVENTS] + block.start * words_for(columns, block.n) * WORD_BYTES, INTS
        )
        faults, admitted = FaultCell(Bookmark()), ALL
        if question.hypothesis:
            hypothesis = self.test(question.hypothesis)
            faults.add(hypothesis.faults, ALL)
            admitted = hypothesis.truth & ~hypothesis.faults.undefined
        with self.scope(), block.branch(admitted.any()):
            first = constant(INT, 1)
            for column in columns:
                slots, room = (
                    Array.at(words.address + first * LANES * WORD_BYTES, INTS, 2),
                    slots_for(column, block.n),
                )
                found = self._column(column, slots, room)
                faults.add(Faults(doubt=found.doubt), admitted)
                with when(found.undefined.any()), loop(0, room) as slot:
                    mark = select(slot.equals(0), constant(INT, Mark.UNDEFINED), Mark.ABSENT)
                    slots[slot, 0] = select(found.undefined, 0, slots[slot, 0])
                    slots[slot, 1] = select(found.undefined, mark, slots[slot, 1])
                first = first + room * 2
        code = select(admitted, constant(INTS, Code.HELD), Code.SKIPPED)
        words[0] = select(faults.get().doubt, Code.OPEN, select(faults.get().undefined, Code.UNDEFINED, code))

    def _column(self, node: Node, slots: Array, room: Word) -> Faults:
        match node:
            case syntax.Matrix():
                return self._polynomial(node, slots)
            case syntax.Ranked(loops, is_distinct=False) if all(map(can_run, loops)):
                return self._list(node, slots, room)
            case syntax.Collection():
                return Faults(doubt=ALL)
        return _put(self.number(syntax.Count(node) if node.kind == "test" else node), slots, 0, ALL)

    def _polynomial(self, node: syntax.Matrix, slots: Array) -> Faults:
        loaded = matrices.load(self, node)
        if not loaded.is_whole:
            return loaded.faults.plus(doubt=ALL)
        coefficients, is_exact = characteristic(self.block, loaded.entry)
        with loop(0, self.block.n) as slot:
            slots[slot, 0], slots[slot, 1] = coefficients[slot + 1], 1
        return loaded.faults.plus(doubt=~is_exact)

    def _list(self, node: syntax.Ranked, slots: Array, room: Word) -> Faults:
        """In the order of the loops, with gaps."""
        with loop(0, room) as slot:
            slots[slot, 0], slots[slot, 1] = 0, Mark.ABSENT
        used, result = Variable(INT, 0), Conjunction(Bookmark())

        def add(lanes: Word, most_terms: int) -> None:
            value, fits = self.number(node.body), used.get() < room
            result.faults.add(Faults(doubt=select(fits, ~ALL, ALL)), lanes)
            with when(fits):
                result.faults.add(_put(value, slots, used.get(), lanes), lanes)
            used.add(1)

        self._loops(node.loops, node.body, result, add, ALL)
        return result.faults.get()


def _put(value: Real, slots: Array, slot: Word | int, lanes: Word) -> Faults:
    top, bottom = (value.low, value.low * 0 + 1) if value.is_whole else as_fraction(value)
    slots[slot, 0] = select(lanes, top.to(INT).to_lanes(), 0)
    slots[slot, 1] = select(lanes, bottom.to(INT).to_lanes(), Mark.ABSENT)
    return value.faults.plus(doubt=~(bottom.to_lanes() > 0))

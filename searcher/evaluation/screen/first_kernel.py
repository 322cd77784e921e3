"""The compiled function of the first pass. It marks the graphs that are skipped, or hold with room to spare."""

import math
from collections.abc import Sequence
from typing import Any

from searcher.evaluation.screen.kernel import (
    controls_of,
    live_lanes,
    probe_point,
    write_driver,
    write_workspace_size,
)
from searcher.evaluation.screen.program import Program, probed_eigenvalue
from searcher.evaluation.screen.rough_compiler import RoughCompiler
from searcher.evaluation.symmetry import symmetry
from searcher.formula.syntax import Eigenvalue, Matrix
from searcher.invariants import SPECTRA
from searcher.kernels import rough
from searcher.kernels.block import Module
from searcher.kernels.frame import Control, Slot
from searcher.kernels.functions import to_whole
from searcher.kernels.rough import Rough
from searcher.kernels.unrolled import Triangle, Unrolled, count_above
from searcher.native.flow import Array, Bookmark, Variable
from searcher.native.values import (
    LANES,
    MASK,
    NONE,
    SHORT,
    SINGLE,
    SINGLES,
    Word,
    constant,
    greatest,
    least,
    select,
)

_PROBE_MARGIN = 2.0**-8  # only steers the probe; no verdict depends on it


def write_first_pass(code: Any, program: Program, n: int, places: Sequence[int]) -> None:
    """For the k-th of the questions at `places`, rows 2k and 2k + 1 of the events get a bit for each graph."""
    module = Module(code, program.encoding, program.h, program.reads_entries)
    with module.function("first") as block:
        graphs, live = Unrolled(block, n), live_lanes(block)
        marks = Array.at(block.frame[Slot.EVENTS], SHORT, block.frame[Slot.CAPACITY] / LANES)
        for row, place in enumerate(places):
            controls = controls_of(block, place)
            with block.branch(~(controls[Control.LEFT_OUT] > 0)):
                masks = _Glance(graphs, program, place).emit(controls, is_alone=len(places) == 1)
                for offset, mask in enumerate(masks):
                    marks[2 * row + offset, block.start / LANES] = (mask & live).bits()
    write_driver(module, "first_pass", ["first"])
    write_workspace_size(module)


class _Glance:
    """One question on one block."""

    def __init__(self, graphs: Unrolled, program: Program, place: int) -> None:
        self.graphs, self.question = graphs, program.questions[place]
        self.compiler = RoughCompiler(graphs, program)
        self.arithmetic = self.compiler.arithmetic

    def emit(self, controls: Array, is_alone: bool) -> tuple[Word, Word]:
        """The lanes that are skipped, and those that hold and are too far from the cutoff to be kept."""
        question, compiler, doubt = self.question, self.compiler, self.arithmetic.doubt
        admitted = compiler.truth(question.hypothesis).to_lanes() if question.hypothesis else ~NONE
        skipped, held = ~admitted & ~doubt.get(), Variable(MASK, NONE)
        with self.graphs.block.branch(admitted.any()):
            if is_alone:
                self.graphs.anchor = Bookmark()
            cutoff = controls[Control.CUTOFF].to(SINGLE)
            cutoff = select(abs(cutoff) < math.inf, rough.up(cutoff), greatest(cutoff, -4.0 * rough.LARGEST))
            if question.goal == "claim":
                cutoff = greatest(cutoff, 0)
            if probed := probed_eigenvalue(question):
                self._probe(probed, cutoff)
            margin = self._margin()
            clear = (rough.down(margin) > cutoff) | margin.equals(math.inf)
            if question.equality:
                clear &= ~compiler.truth(question.equality)
            held.set(admitted & clear & ~doubt.get())
        return skipped, held.get()

    def _margin(self) -> Word:
        if self.question.goal == "claim":
            return self.compiler.margin(self.question.statement)
        return self.compiler.number(self.question.statement).low

    def _probe(self, eigenvalue: Eigenvalue, cutoff: Word) -> None:
        compiler, doubt = self.compiler, self.arithmetic.doubt
        compiler.hoist(self.question.statement, lambda node: eigenvalue not in node.walk())
        before, margins = doubt.get(), []
        for trial in (1, 2):
            with compiler.scope():
                compiler.assume(eigenvalue, Rough.whole(constant(SINGLE, trial), trial, trial))
                margins.append(self._margin())
        doubt.set(before)
        point = probe_point(margins, cutoff, constant(SINGLE, _PROBE_MARGIN))
        compiler.assume(eigenvalue, self._enclose(eigenvalue, point))

    def _enclose(self, eigenvalue: Eigenvalue, point: Word) -> Rough:
        """One end comes from a count at the point, which may be any, and the other from the largest entry."""
        n, arithmetic = self.graphs.n, self.arithmetic
        rank = arithmetic.narrowed(to_whole(self.compiler.fine.number(eigenvalue.rank)))
        arithmetic.require((rank.low >= 1) & (rank.high <= n))
        matrix, radius, size = self._load(eigenvalue.matrix)
        count, error = count_above(matrix, point)
        error = (error + radius) * (1 + 2.0**-10)
        above = count >= rank.low
        arithmetic.require((error < math.inf) & rank.low.equals(rank.high))
        ceiling = constant(SINGLES, size)
        low, high = select(above, point - error, -ceiling), select(above, ceiling, point + error)
        lore = SPECTRA.get(Program.matrix_name(eigenvalue.matrix) or "")
        floor = 0 if lore and lore.semidefinite else -size
        return arithmetic.rounded(greatest(low, floor), least(high, ceiling), floor, size)

    def _load(self, matrix: Matrix) -> tuple[Triangle, Word, int]:
        """The entries, how far the true matrix is from them in norm, and a bound on its eigenvalues."""
        compiler, n = self.compiler, self.graphs.n
        compiler.hoist(matrix.entry)

        def entry(row: int, column: int) -> Rough:
            with compiler.scope({matrix.row: row, matrix.column: column}):
                return compiler.number(matrix.entry)

        rows = [[entry(row, column) for column in range(row + 1)] for row in range(n)]
        if symmetry(matrix) != "always":  # the entries above the diagonal may have faults of their own
            for row in range(n):
                for column in range(row):
                    entry(column, row)
        entries, widest = [value for row in rows for value in row], constant(SINGLES, 0)
        for value in entries:
            widest = widest if value.is_whole else greatest(widest, value.high - value.low)
        size = 2 ** (n * max(max(-value.least, value.most) for value in entries)).bit_length()
        return [[value.low.to_lanes() for value in row] for row in rows], widest * n, size

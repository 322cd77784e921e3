"""One question on the trees that a stem makes with a block of branches, or of groups of them."""

import math

from searcher.evaluation.screen.program import Program
from searcher.evaluation.sieve.frame import CELL_BYTES, COUNTED, Bar, SieveSlot
from searcher.evaluation.sieve.joining import JoiningCompiler
from searcher.kernels.block import Block
from searcher.kernels.branches.summaries import Branch, Summary, Tree
from searcher.kernels.edge_list import lanes
from searcher.kernels.frame import CONTROL_SIZE, GROUP_TABLE, WORD_BYTES, Control, Slot
from searcher.kernels.functions import to_whole
from searcher.kernels.reals import Faults, Test, down
from searcher.kernels.spans import Span
from searcher.native.flow import Array
from searcher.native.values import (
    ALL,
    FLOAT,
    FLOATS,
    INT,
    LANES,
    NONE,
    SHORT,
    Word,
    constant,
    intrinsic,
    select,
)


class SieveJudge:
    """Clears from SETTLED the lanes that are open or may be worth keeping, and writes the others' verdicts."""

    def __init__(
        self, block: Block, program: Program, index: int, columns: list[Summary], of_one_tree: bool
    ) -> None:
        self.frame, self.question, self.of_one_tree = block.frame, program.questions[index], of_one_tree
        frame = block.frame
        stem = Branch(columns, frame[SieveSlot.RECORD], constant(INT, CELL_BYTES))
        branches = Branch(columns, frame[SieveSlot.LANES_AT], frame[SieveSlot.LANES_BYTES], in_lanes=True)
        self.compiler = JoiningCompiler(
            block, program, Tree(stem, branches, Span.of(block.n), program.h), of_one_tree
        )
        self.controls = Array.at(frame[Slot.CONTROLS] + index * CONTROL_SIZE * WORD_BYTES, FLOAT)
        self.bars = Array.at(frame[SieveSlot.BARS] + index * len(Bar) * WORD_BYTES, FLOAT)
        self.verdicts = Array.at(frame[SieveSlot.VERDICTS] + index * len(COUNTED) * WORD_BYTES, INT)

    def emit(self, is_whole: bool) -> None:
        """`is_whole`: what is ranked is known to be an integer."""
        question, compiler = self.question, self.compiler
        hypothesis = compiler.test(question.hypothesis) if question.hypothesis else Test.plain(ALL)
        admitted = hypothesis.truth & ~hypothesis.faults.undefined
        if question.goal == "claim":
            claim = compiler.test(question.statement)
            faults, truth, equal = claim.faults, claim.truth, claim.truth & ~claim.positive & ~claim.negative
            low = select(abs(claim.low) < math.inf, down(claim.low), claim.low)
        else:
            value = compiler.number(question.statement)
            faults, truth, equal, low = value.faults, ALL, NONE, value.low
        mismatch = NONE
        if question.equality and question.goal == "claim":
            stated = compiler.test(question.equality)
            faults = faults.join(Faults(doubt=stated.faults.doubt & truth))
            mismatch = (stated.truth & ~stated.faults.undefined) ^ equal
        cutoff, no_group = self._cutoff()
        undefined, doubt, by_integers = hypothesis.faults.join(faults.within(admitted))
        held, violated = admitted & ~undefined & truth, admitted & ~undefined & ~truth
        strict, equal, mismatch = held & ~equal, held & equal, held & mismatch
        low = (intrinsic("ceil", low) if is_whole else low).to_lanes()
        is_beaten = (
            (low > cutoff) | (low >= math.inf) | ((low >= self.bars[Bar.TIED_VALUE]) & ~self._early(Bar.TIED))
        )
        wanted = doubt | (admitted & no_group) | (strict & ~is_beaten)
        for mask, bar in zip((equal, violated, undefined, mismatch), Bar, strict=False):
            wanted |= mask & self._early(bar)
        masks = (~admitted & ~undefined, strict, equal, violated, undefined, mismatch)
        for place, mask in enumerate((*masks, by_integers if self.of_one_tree else NONE)):
            self.verdicts[place] = mask.bits().to(INT)
        self.frame[SieveSlot.SETTLED] = (
            (lanes(self.frame[SieveSlot.SETTLED].to(SHORT)) & ~wanted).bits().to(INT)
        )

    def _early(self, bar: Bar) -> Word:
        return self.frame[SieveSlot.LEAD].to(FLOAT) < self.bars[bar]

    def _cutoff(self) -> tuple[Word, Word]:
        """The cutoff, and the lanes whose group is not known to be an integer."""
        if not self.question.group:
            return self.controls[Control.CUTOFF], NONE
        group = to_whole(self.compiler.number(self.question.group))
        is_listed = (group.low >= 0) & (group.low < GROUP_TABLE)
        place = select(is_listed, group.low, GROUP_TABLE).to(INT).to_lanes() + Control.GROUP_CUTOFFS
        cutoff = constant(FLOATS, 0)
        for lane in range(LANES):
            cutoff = cutoff.with_lane(lane, self.controls[place.lane(constant(INT, lane))])
        return cutoff, group.faults.undefined | group.faults.doubt

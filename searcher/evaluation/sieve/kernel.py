"""The sieve's compiled functions: they summarise stems, and go down through the groups of branches."""

from typing import Any

from searcher.evaluation.screen.compiler import Compiler
from searcher.evaluation.screen.program import Program
from searcher.evaluation.sieve.degree_loops import FormulaRoot
from searcher.evaluation.sieve.frame import CELL_BYTES, COUNTED, LEVEL_BITS, LEVEL_WORDS, SieveSlot
from searcher.evaluation.sieve.judge import SieveJudge
from searcher.families.trees.branch_kernels import NUMBER
from searcher.kernels.block import Block, Module
from searcher.kernels.branches.summaries import Branch, Summary
from searcher.kernels.edge_list import lanes
from searcher.native.flow import Array, Variable, call, each_lane, loop, repeat_while, when
from searcher.native.values import (
    FLOAT,
    FLOATS,
    INT,
    LANES,
    SHORT,
    Word,
    constant,
    greatest,
    least,
    lowest_bit,
    select,
)

_NUMBER_BYTES = NUMBER.width // 8


def write_sieve(code: Any, program: Program) -> None:
    """Export `count_summaries`, `fill_table` and `sieve`."""
    module = Module(code, "parents", program.h, False)
    columns: list[Summary] = []
    for index, question in enumerate(program.questions):
        with module.function(f"trees{index}") as block:
            judge = SieveJudge(block, program, index, columns, of_one_tree=True)
            is_whole = judge.compiler.is_whole(question.statement)
            judge.emit(is_whole)
        with module.function(f"groups{index}") as block:
            SieveJudge(block, program, index, columns, of_one_tree=False).emit(is_whole)
    with module.function("summarise") as block:
        _summarise(block, program, columns)
    with module.function("count_summaries", exported=True) as block:
        block.frame[SieveSlot.SUMMARIES] = len(columns)
    with module.function("fill_table", exported=True) as block:
        frame = block.frame
        with loop(0, frame[SieveSlot.STOP]) as branch:
            frame[SieveSlot.RECORD] = frame[SieveSlot.TABLE] + branch * CELL_BYTES
            _call_summarise(frame, branch)
    with module.function("sieve", exported=True) as block:
        _Descent(block.frame, len(program.questions)).emit()
    assert not module.offsets, "the sieve has no rows, and no workspace for a stage"


def _call_summarise(frame: Array, forest: Word) -> None:
    frame[SieveSlot.FOREST] = (
        frame[SieveSlot.MEMBERS] + Array.at(frame[SieveSlot.STARTS], INT)[forest] * _NUMBER_BYTES
    )
    call("summarise", frame)


def _summarise(block: Block, program: Program, columns: list[Summary]) -> None:
    frame = block.frame
    members, ranks = Array.at(frame[SieveSlot.FOREST], NUMBER), Array.at(frame[SieveSlot.RANKS], NUMBER)
    count, lead = Variable(INT, 0), Variable(INT, 0)
    with repeat_while(lambda: members[count.get()] >= 0):
        lead.set(greatest(lead.get(), ranks[members[count.get()].to(INT)].to(INT)))
        count.add(1)
    frame[SieveSlot.LEAD] = lead.get()
    table, column_bytes = frame[SieveSlot.TABLE], frame[SieveSlot.COLUMN_BYTES]
    root = FormulaRoot(
        Compiler(block, program),
        count.get(),
        lambda index: Branch(columns, table + members[index].to(INT) * CELL_BYTES, column_bytes),
    )
    record = Branch(columns, frame[SieveSlot.RECORD], frame[SieveSlot.RECORD_BYTES])
    for summary in columns:  # the list grows as summaries read others
        record[summary] = root[summary]


class _Descent:
    """For each stem, judge the largest groups of its branches, then the members of those that stay open."""

    def __init__(self, frame: Array, questions: int) -> None:
        self.frame, self.questions = frame, questions
        self.levels = Array.at(frame[SieveSlot.LEVELS], INT, LEVEL_WORDS)
        self.runs, self.first = Array.at(frame[SieveSlot.RUNS], INT, 3), frame[SieveSlot.FIRST_BRANCH]
        self.run_count, self.left_over = Variable(INT, 0), Variable(INT, 0)

    def emit(self) -> None:
        frame, levels, top = self.frame, self.levels, self.frame[SieveSlot.TOP_LEVEL]
        following = Variable(INT, frame[SieveSlot.NEXT])
        with repeat_while(
            lambda: (
                (following.get() < frame[SieveSlot.STOP]) & (self.left_over.get() < frame[SieveSlot.LIMIT])
            )
        ):
            stem = following.get()
            low, high = (
                Array.at(frame[end], INT)[stem] - self.first for end in (SieveSlot.LOW, SieveSlot.HIGH)
            )
            _call_summarise(frame, stem)
            level, start = Variable(INT, top), Variable(INT, 0)
            with repeat_while(lambda: level.get() <= top):
                still_open = self.judge(level.get(), start.get(), low, high)
                levels[level.get(), 2], levels[level.get(), 3] = start.get(), still_open
                with when(level.get().equals(0)):
                    with each_lane(lanes(still_open.to(SHORT))) as lane:
                        self.leave_over(stem, self.first + start.get() + lane)
                    level.set(1)
                with repeat_while(lambda: (level.get() <= top) & levels[level.get(), 3].equals(0)):
                    level.add(1)
                with when(level.get() <= top):
                    pending = levels[level.get(), 3]
                    levels[level.get(), 3] = pending & (pending - 1)
                    start.set((levels[level.get(), 2] + lowest_bit(pending)) << LEVEL_BITS)
                    level.add(-1)
            following.add(1)
        frame[SieveSlot.NEXT], frame[SieveSlot.RUN_COUNT] = following.get(), self.run_count.get()

    def judge(self, level: Word, start: Word, low: Word, high: Word) -> Word:
        """Count the trees in the lanes that every question settles. Returns the other lanes that have trees."""
        frame, offsets = self.frame, constant(FLOATS, 0)
        for lane in range(LANES):
            offsets = offsets.with_lane(lane, constant(FLOAT, lane))
        size = (constant(INT, 1) << level * LEVEL_BITS).to(FLOAT)
        begin = (offsets + start.to(FLOAT)) * size
        trees = least(begin + size, high.to(FLOAT)) - greatest(begin, low.to(FLOAT))
        frame[SieveSlot.SETTLED] = live = (trees > 0).bits().to(INT)
        frame[SieveSlot.LANES_AT] = self.levels[level, 0] + start * CELL_BYTES
        frame[SieveSlot.LANES_BYTES] = self.levels[level, 1]
        for name, is_due in (("trees", level.equals(0)), ("groups", level > 0)):
            for index in range(self.questions):
                with when(is_due & (frame[SieveSlot.SETTLED] > 0)):
                    call(f"{name}{index}", frame)
        settled = frame[SieveSlot.SETTLED]
        verdicts, sums = Array.at(frame[SieveSlot.VERDICTS], INT), Array.at(frame[SieveSlot.SUMS], FLOATS)
        with loop(0, self.questions * len(COUNTED)) as place, when((bits := verdicts[place] & settled) > 0):
            sums[place] += select(lanes(bits.to(SHORT)), trees, 0)
        return live ^ settled

    def leave_over(self, stem: Word, branch: Word) -> None:
        last = greatest(self.run_count.get() - 1, 0)
        goes_on = (
            (self.run_count.get() > 0) & self.runs[last, 0].equals(stem) & self.runs[last, 2].equals(branch)
        )
        with when(~goes_on):
            self.runs[self.run_count.get(), 0], self.runs[self.run_count.get(), 1] = stem, branch
            self.run_count.add(1)
        self.runs[self.run_count.get() - 1, 2] = branch + 1
        self.left_over.add(1)

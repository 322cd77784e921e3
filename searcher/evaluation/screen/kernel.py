"""The compiled functions of a program: they judge each block, keep the tallies, and report events."""

import math
from typing import Any

from searcher.evaluation.screen import matrices
from searcher.evaluation.screen.compiler import Compiler
from searcher.evaluation.screen.program import Program, probed_eigenvalue
from searcher.evaluation.screen.slack import ENDLESS, slack_of
from searcher.formula.syntax import Eigenvalue
from searcher.kernels import structure
from searcher.kernels.block import Block, Module
from searcher.kernels.frame import (
    CONTROL_SIZE,
    EVENT,
    EVENT_FIELDS,
    GROUP_TABLE,
    TALLY_SIZE,
    WORD_BYTES,
    Code,
    Control,
    Extra,
    Slot,
)
from searcher.kernels.reals import Faults, as_fraction, down, number, up
from searcher.native.flow import Array, Variable, call, each_lane, loop, when
from searcher.native.values import (
    ALL,
    FLOAT,
    FLOATS,
    INT,
    LANES,
    MASK,
    NONE,
    SHORT,
    Word,
    constant,
    greatest,
    least,
    select,
)

_PROBE_MARGIN = 1e-6  # only steers the probe; no verdict depends on it


def write_program(code: Any, program: Program) -> None:
    """Export `screen` (all questions), `refine0`… (one probed question, without the probe), `workspace_size`."""
    module = Module(code, program.encoding, program.h, program.reads_entries)
    for index, question in enumerate(program.questions):
        probed = probed_eigenvalue(question)
        with (
            module.function(f"question{index}") as block,
            block.branch(~(controls_of(block, index)[Control.LEFT_OUT] > 0)),
        ):
            _Judge(block, program, index).emit(probed)
        if probed:
            with module.function(f"narrow{index}") as block:
                _Judge(block, program, index).emit(None)
            write_driver(module, f"refine{index}", [f"narrow{index}"])
    write_driver(module, "screen", [f"question{index}" for index in range(len(program.questions))])
    write_workspace_size(module)


def write_workspace_size(module: Module) -> None:
    with module.function("workspace_size", exported=True) as block:
        block.frame[Slot.START] = block.bytes_before(module.size)


def controls_of(block: Block, index: int) -> Array:
    return Array.at(block.frame[Slot.CONTROLS] + index * CONTROL_SIZE * WORD_BYTES, FLOAT)


def live_lanes(block: Block) -> Word:
    """All, but in the last block of a batch."""
    rows = least(block.frame[Slot.COUNT] - block.start, LANES)
    return structure.lanes(((constant(INT, 1) << rows) - 1).to(SHORT))


def write_driver(module: Module, name: str, functions: list[str]) -> None:
    with module.function(name, exported=True) as block, loop(0, block.frame[Slot.COUNT], LANES) as start:
        block.frame[Slot.START] = start
        block.frame[Slot.SERIAL] += 1
        for function in functions:
            call(function, block.frame)


def probe_point(slacks: list[Word], cutoff: Word, margin: Word) -> Word:
    """Just beyond where the slack meets the cutoff, by the secant through its values at eigenvalues 1 and 2."""
    slope = slacks[1] - slacks[0]
    crossing = (cutoff - slacks[0]) / slope + 1
    return (crossing + (abs(crossing) + 1) * select(slope > 0, margin, -margin)).to_lanes()


class _Judge:
    """One question on one block."""

    def __init__(self, block: Block, program: Program, index: int) -> None:
        self.block, self.question = block, program.questions[index]
        self.compiler = Compiler(block, program)
        frame = block.frame
        self.controls = controls_of(block, index)
        self.tally = Array.at(frame[Slot.TALLIES] + index * TALLY_SIZE * WORD_BYTES, INT)
        first_event = frame[Slot.EVENTS] + frame[Slot.CAPACITY] * (index * EVENT.itemsize)
        self.events = Array.at(first_event, FLOAT, len(EVENT_FIELDS))
        self.fields = {name: Variable(FLOATS, 0) for name in EVENT_FIELDS[EVENT_FIELDS.index("low") :]}
        self.held, self.equal, self.mismatch, self.near = (Variable(MASK, NONE) for _ in range(4))
        self.faults = [Variable(MASK, NONE) for _ in Faults._fields]

    def emit(self, probed: Eigenvalue | None) -> None:
        admitted = live = live_lanes(self.block)
        if self.question.hypothesis:
            hypothesis = self.compiler.test(self.question.hypothesis)
            self._note(hypothesis.faults, ALL)
            admitted = live & hypothesis.truth & ~hypothesis.faults.undefined
        with self.compiler.scope(), when(admitted.any()):
            self.block.begin()
            cutoff = self._cutoff(admitted)
            if probed:
                self._probe(probed, cutoff)
            (self._claim if self.question.goal == "claim" else self._objective)(admitted)
            self.near.set(self.fields["low"].get() <= cutoff)
            if self.question.goal == "claim" and not probed:
                self._slack_fraction(admitted & self.near.get() & self.held.get() & ~self.equal.get())
        self._report(live, admitted, final=probed is None)

    def _note(self, faults: Faults, lanes: Word) -> None:
        for cell, mask in zip(self.faults, faults.within(lanes), strict=True):
            cell.set(cell.get() | mask)

    def _cutoff(self, admitted: Word) -> Word:
        if not self.question.group:
            return self.controls[Control.CUTOFF]
        group = self.compiler.number(self.question.group)
        top, bottom = as_fraction(group)
        self._note(group.faults.plus(doubt=bottom.equals(0)), admitted)
        self.fields["group_top"].set(top)
        self.fields["group_bottom"].set(bottom)
        quotient = (top / bottom).to(INT)
        listed = (quotient.to(FLOAT) * bottom).equals(top) & (quotient >= 0) & (quotient < GROUP_TABLE)
        place = (select(listed, quotient, GROUP_TABLE) + Control.GROUP_CUTOFFS).to_lanes()
        cutoff = constant(FLOATS, 0)
        for lane in range(LANES):
            cutoff = cutoff.with_lane(lane, self.controls[place.lane(constant(INT, lane))])
        return cutoff

    def _probe(self, eigenvalue: Eigenvalue, cutoff: Word) -> None:
        compiler, statement = self.compiler, self.question.statement
        is_claim = self.question.goal == "claim"
        compiler.hoist(statement, lambda node: eigenvalue not in node.walk())
        slacks = []
        for trial in (1, 2):
            with compiler.scope():
                compiler.known[eigenvalue] = number(trial)
                slacks.append((compiler.test(statement) if is_claim else compiler.number(statement)).low)
        point = probe_point(
            slacks, greatest(cutoff, 0) if is_claim else cutoff, constant(FLOAT, _PROBE_MARGIN)
        )
        compiler.known[eigenvalue] = matrices.eigenvalue(compiler, eigenvalue, point)

    def _claim(self, admitted: Word) -> None:
        claim = self.compiler.test(self.question.statement)
        self._note(claim.faults, admitted)
        equal = claim.truth & ~claim.positive & ~claim.negative
        self.held.set(claim.truth)
        self.equal.set(equal)
        for name, end, outward in (("low", claim.low, down), ("high", claim.high, up)):
            self.fields[name].set(select(abs(end) < math.inf, outward(end), end))
        if self.question.equality:
            stated = self.compiler.test(self.question.equality)
            self._note(Faults(doubt=stated.faults.doubt), admitted & claim.truth)
            self.mismatch.set((stated.truth & ~stated.faults.undefined) ^ equal)

    def _slack_fraction(self, tight: Word) -> None:
        statement, parts = self.question.statement, self.compiler.program.parts
        slack = slack_of(statement)
        if slack is None or any(node in parts for node in statement.walk()):
            return
        with self.compiler.scope(), self.block.branch(tight.any()):
            value = self.compiler.number(slack)
            top, bottom = as_fraction(value)
            known = tight & ~value.faults.undefined & ~value.faults.doubt & (value.high < ENDLESS)
            self.fields["top"].set(top)
            self.fields["bottom"].set(select(known, bottom, 0))

    def _objective(self, admitted: Word) -> None:
        value = self.compiler.number(self.question.statement)
        self._note(value.faults, admitted)
        self.held.set(ALL)
        parts = (value.low, value.high, *as_fraction(value))
        for name, part in zip(("low", "high", "top", "bottom"), parts, strict=True):
            self.fields[name].set(part)

    def _report(self, live: Word, admitted: Word, final: bool) -> None:
        """After a probe, which is not `final`, every graph worth reporting is left open for a closer look."""
        self.block.begin()
        undefined, doubt, by_integers = (cell.get() for cell in self.faults)
        judged = admitted & ~undefined
        held = judged & self.held.get()
        masks = {
            Code.SKIPPED: live & ~admitted & ~undefined,
            Code.HELD: held & ~self.equal.get(),
            Code.EQUAL: held & self.equal.get(),
            Code.VIOLATED: judged & ~held,
            Code.UNDEFINED: live & undefined,
        }
        mismatch, edges = held & self.mismatch.get(), structure.size(self.block)
        wanted = (
            doubt
            | (self.controls[Control.EVERY_GRAPH] > 0)
            | (masks[Code.HELD] & self.near.get() & (self.fields["low"].get() < math.inf))
            | (masks[Code.EQUAL] & (edges <= self.controls[Control.EQUAL_EDGES]))
            | (masks[Code.VIOLATED] & (edges <= self.controls[Control.VIOLATED_EDGES]))
            | (masks[Code.UNDEFINED] & (edges <= self.controls[Control.UNDEFINED_EDGES]))
            | (mismatch & (edges <= self.controls[Control.MISMATCHED_EDGES]))
        ) & live
        settled = live & ~(doubt if final else wanted)
        for place, mask in [*masks.items(), (Extra.MISMATCHED, mismatch), (Extra.BY_INTEGERS, by_integers)]:
            self.tally[place] += (mask & settled).count()
        with when(wanted.any()):
            code = constant(FLOATS, Code.OPEN)
            for verdict, mask in masks.items():
                code = select(mask & settled, verdict, code)
            columns = [code, select(mismatch & settled, constant(FLOATS, 1), 0), edges.to_lanes()]
            columns += [cell.get() for cell in self.fields.values()]
            with each_lane(wanted) as lane:
                event = self.tally[Extra.EVENTS]
                self.events[event, 0] = (self.block.start + lane).to(FLOAT)
                for field, column in enumerate(columns, 1):
                    self.events[event, field] = column.lane(lane)
                self.tally[Extra.EVENTS] = event + 1

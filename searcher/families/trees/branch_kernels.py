"""The compiled loops behind `branches`: listing forests, and writing trees out as rows."""

from enum import IntEnum
from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numpy.typing import NDArray

from searcher.native.flow import Array, Variable, function, loop, repeat_while, when
from searcher.native.values import BIT, BYTE, BYTES, INT, LANES, Word, least, select

END = -1
"""Closes a forest's members."""

NUMBER = ir.IntType(32)
"""How a branch's number or rank is stored."""


class Listing(IntEnum):
    """The frame of `list_forests`. It resumes from the last four."""

    SIZES, LAST, CHOSEN, MOST_MEMBERS, TURNS, CAPACITY, MEMBERS, STARTS, COUNT = range(9)
    DEPTH, LEFT, CANDIDATE, DONE = range(9, 13)


class Writing(IntEnum):
    """The frame of `write_rows`."""

    N, SIZES, RANKS, TABLE, WIDTH, MEMBERS, STARTS, LOW, HIGH, COUNT = range(10)
    ARE_HALVES, TEMPLATE, IN_ORDER, ROWS = range(10, 14)


def frame_of(slots: type[IntEnum], **values: Any) -> NDArray[np.int64]:
    """Arrays go in by address, so the caller must keep them."""
    frame = np.zeros(max(slots) + 1, np.int64)
    for name, value in values.items():
        frame[slots[name]] = value.ctypes.data if isinstance(value, np.ndarray) else value
    return frame


def call(name: str, frame: NDArray[np.int64]) -> None:
    _library().call(name, frame)


@cache
def _library() -> Any:
    from searcher.native.library import Library, object_code  # loads LLVM, which `verify` does without

    def write(module: Any) -> None:
        with function(module, "list_forests") as frame:
            _list_forests(frame)
        with function(module, "write_rows") as frame:
            _RowWriter(frame).emit()

    return Library(object_code("branches", write, None))


def _list_forests(frame: Array) -> None:
    """A depth-first search for the non-increasing sequences of branches with `left` vertices in all."""
    sizes, members = Array.at(frame[Listing.SIZES], BYTE), Array.at(frame[Listing.MEMBERS], NUMBER)
    last, chosen, starts = (
        Array.at(frame[slot], INT) for slot in (Listing.LAST, Listing.CHOSEN, Listing.STARTS)
    )
    most_members, turns, capacity = frame[Listing.MOST_MEMBERS], frame[Listing.TURNS], frame[Listing.CAPACITY]
    state = {slot: Variable(INT, frame[slot]) for slot in Listing if slot >= Listing.DEPTH}
    depth, left, candidate, done = state.values()
    count, written = Variable(INT, 0), Variable(INT, 0)
    with repeat_while(lambda: done.get().equals(0) & (count.get() < capacity)):
        branch = candidate.get()
        size = sizes[select(branch < 0, 0, branch)].to(INT)
        fits = (branch >= 0) & (size * (most_members - depth.get()) >= left.get())
        with when(fits):
            chosen[depth.get()] = branch
            depth.add(1)
            left.add(-size)
            candidate.set(least(branch, last[left.get()]))  # END once no vertex is left
            with when(left.get().equals(0)):
                starts[count.get()] = written.get()
                with loop(0, depth.get()) as place:
                    members[written.get() + place] = chosen[place].to(NUMBER)
                members[written.get() + depth.get()] = END
                written.add(depth.get() + 1)
                count.add(1)
        with when(~fits):
            done.set(depth.get().equals(0).to(INT))
            with when(depth.get() > 0):
                depth.add(-1)
                dropped = chosen[depth.get()]
                left.add(sizes[dropped].to(INT))
                candidate.set(dropped - select(depth.get() > 0, 1, turns))
    starts[count.get()] = written.get()
    frame[Listing.COUNT] = count.get()
    for slot, variable in state.items():
        frame[slot] = variable.get()


class _RowWriter:
    """A stem is written once, as a template with a gap where the branch goes by its rank.

    Each store may spill past its part of a row, so the parts are written from left to right.
    """

    def __init__(self, frame: Array) -> None:
        self.frame, self.n, self.template = frame, frame[Writing.N], frame[Writing.TEMPLATE]
        self.table, self.width = frame[Writing.TABLE], frame[Writing.WIDTH]
        self.sizes, self.ranks = Array.at(frame[Writing.SIZES], BYTE), Array.at(frame[Writing.RANKS], NUMBER)
        self.in_order = Array.at(frame[Writing.IN_ORDER], INT)

    def emit(self) -> None:
        frame = self.frame
        starts, low, high = (
            Array.at(frame[slot], INT) for slot in (Writing.STARTS, Writing.LOW, Writing.HIGH)
        )
        row, by_rank = Variable(INT, frame[Writing.ROWS]), frame[Writing.ARE_HALVES].equals(0)
        with loop(0, frame[Writing.COUNT]) as stem:
            count, size = self.sort_members(starts[stem]), self.sizes[low[stem]].to(INT)
            place, gap = Variable(INT, count), Variable(INT, 0)
            with loop(low[stem], high[stem]) as branch:
                before = place.get()
                with when(by_rank):
                    self.advance(place, branch)
                with when(gap.get().equals(0) | (place.get() < before)):
                    gap.set(self.write_template(count, place.get(), size))
                self.copy(row.get(), 0, gap.get())
                self.hang(row.get(), gap.get(), branch)
                self.copy(row.get(), gap.get() + size, self.n)
                row.add(self.n)

    def advance(self, place: Variable, branch: Word, make_room: bool = False) -> None:
        """Move `place` ahead of the members of lower rank."""
        moving = Variable(BIT, 1)
        with repeat_while(lambda: moving.get() & (place.get() > 0)):
            ahead = self.in_order[place.get() - 1]
            moving.set(self.ranks[ahead] < self.ranks[branch])
            with when(moving.get()):
                if make_room:
                    self.in_order[place.get()] = ahead
                place.add(-1)

    def sort_members(self, start: Word) -> Word:
        members, count = Array.at(self.frame[Writing.MEMBERS], NUMBER), Variable(INT, 0)
        with repeat_while(lambda: members[start + count.get()] >= 0):
            member, place = members[start + count.get()].to(INT), Variable(INT, count.get())
            self.advance(place, member, make_room=True)
            self.in_order[place.get()] = member
            count.add(1)
        return count.get()

    def write_template(self, count: Word, place: Word, size: Word) -> Word:
        """Returns the vertex at which the gap begins."""
        vertex, gap = Variable(INT, 1), Variable(INT, self.n - size)
        with loop(0, count) as index:
            with when(index.equals(place)):
                gap.set(vertex.get())
                vertex.add(size)
            member = self.in_order[index]
            self.hang(self.template, vertex.get(), member)
            vertex.add(self.sizes[member].to(INT))
        return gap.get()

    def hang(self, row: Word, vertex: Word, branch: Word) -> None:
        Array.at(row, BYTE)[vertex] = 0
        with loop(0, self.width, LANES) as offset:
            parents = Array.at(self.table + branch * self.width + offset, BYTES)[0]
            Array.at(row + vertex + offset + 1, BYTES)[0] = parents + (vertex - 1).to(BYTE)

    def copy(self, row: Word, start: Word | int, stop: Word) -> None:
        with loop(start, stop, LANES) as vertex:
            Array.at(row + vertex, BYTES)[0] = Array.at(self.template + vertex, BYTES)[0]

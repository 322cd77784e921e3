"""Going through the subsets or labellings of the vertices. All lanes take the same one, from a table of labels."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from searcher.kernels.block import Block
from searcher.kernels.edge_list import lanes as lanes_of
from searcher.kernels.reals import Faults, Real, whole
from searcher.native.flow import Array, Variable, loop, repeat_while, when
from searcher.native.values import (
    ALL,
    BIT,
    FLOAT,
    INT,
    LANES,
    MASK,
    SHORT,
    Word,
    constant,
    greatest,
    intrinsic,
    lowest_bit,
    select,
)

MOST_ROUNDS = 2**18
"""With more, the exact path's search is the quicker."""
LARGEST_LABEL = 2**10
_MOST_MEMBERS = 61

Round = tuple[tuple[Word], Word]
"""The address of the labels, and the lanes that have this member."""


def new_table(block: Block, kind: object = INT) -> Array:
    """With a cell for each vertex. Nothing else uses it."""
    return block.table(block.module.unused("labels"), 1, kind)


def label(address: Word, vertex: Word) -> Real:
    return whole(Array.at(address, INT)[vertex], -LARGEST_LABEL, LARGEST_LABEL)


def is_member(address: Word, vertex: Word) -> Word:
    return Array.at(address, INT)[vertex] > 0


class Subsets:
    """`within` has, for each vertex, the lanes in which it may be a member. `size` is whole."""

    def __init__(self, block: Block, within: Array, size: Real | None) -> None:
        self._block, self._within, self._size = block, within, size
        self._open, count = new_table(block), Variable(INT, 0)
        with loop(0, block.n) as vertex, when(~within[vertex].equals(0)):
            self._open[count.get()] = vertex
            count.add(1)
        self._count = count.get()
        self._is_one_size = size is not None and size.low.type == FLOAT
        rounds = Variable(FLOAT, 1)
        with loop(0, self._count) as turn:
            if size and self._is_one_size:
                with when(turn.to(FLOAT) < size.low):
                    rounds.set(rounds.get() * (self._count - turn).to(FLOAT) / (turn + 1).to(FLOAT))
            else:
                rounds.set(rounds.get() * 2)
        self._fits = (rounds.get() <= MOST_ROUNDS) & (self._count <= _MOST_MEMBERS)
        self.faults = Faults(doubt=~self._fits.to_lanes())

    @contextmanager
    def rounds(self, lanes: Word) -> Iterator[Round]:
        labels, size, one = new_table(self._block), self._size, constant(INT, 1)
        with loop(0, self._block.n) as vertex:
            labels[vertex] = 0
        runs, first = self._fits & lanes.any(), constant(INT, 0)
        if size and self._is_one_size:
            runs &= (size.low >= 0) & (size.low <= self._count.to(FLOAT))
            first = (one << select(runs, size.low, 0).to(INT)) - 1
        bits, end = Variable(INT, first), select(runs, one << select(runs, self._count, 0), 0)
        with repeat_while(lambda: bits.get() < end):
            now, present = bits.get(), Variable(SHORT, -1)
            with loop(0, self._count) as place:
                vertex, bit = self._open[place], now >> place & 1
                labels[vertex] = bit
                present.set(select(bit > 0, present.get() & self._within[vertex], present.get()))
            here = lanes_of(present.get())
            if size and not self._is_one_size:
                here &= size.low.equals(intrinsic("ctpop", now).to(FLOAT))
            yield (labels.address,), here
            if self._is_one_size:  # the next number with as many bits
                carried = now + (now & -now)
                moved = (now ^ carried) >> 2 >> (lowest_bit(now) & 63)
                bits.set(select(now > 0, carried | moved, end))
            else:
                bits.add(1)


class Labellings:
    """With the values `value(0)`, `value(1)` and so on, which are whole. Each lane has its own `count` of them."""

    def __init__(self, block: Block, count: Word, value: Callable[[Word], Word]) -> None:
        self._block, self._counts, self._value = block, count.to_lanes(), value
        rounds = Variable(self._counts.type, 1)
        with loop(0, block.n):
            rounds.set(select(rounds.get() <= MOST_ROUNDS, rounds.get() * self._counts, rounds.get()))
        self._fits = rounds.get() <= MOST_ROUNDS
        self.faults = Faults(doubt=~self._fits)

    @contextmanager
    def rounds(self, lanes: Word) -> Iterator[Round]:
        block, digits, labels = self._block, new_table(self._block), new_table(self._block)
        counts, most = select(lanes & self._fits, self._counts, 0), constant(FLOAT, 0)
        for lane in range(LANES):
            most = greatest(most, counts.lane(constant(INT, lane)))
        base = most.to(INT)
        with loop(0, block.n) as vertex:
            digits[vertex] = 0
        going = Variable(BIT, base > 0)
        with repeat_while(going.get):
            highest = Variable(INT, 0)
            with loop(0, block.n) as vertex:
                labels[vertex] = self._value(digits[vertex])
                highest.set(greatest(highest.get(), digits[vertex]))
            yield (labels.address,), counts > highest.get().to(FLOAT)
            carry = Variable(INT, 1)
            with loop(0, block.n) as vertex:
                raised = digits[vertex] + carry.get()
                carry.set((raised >= base).to(INT))
                digits[vertex] = select(raised >= base, 0, raised)
            going.set(carry.get().equals(0))


@contextmanager
def each_set(block: Block, within: Array, served: Variable) -> Iterator[tuple[Word, Array]]:
    """Loop over the different sets that the lanes have: their size and their members. `served` has each one's lanes."""
    waiting, members = Variable(MASK, ALL), new_table(block)
    with repeat_while(lambda: waiting.get().any()):
        first, count = lowest_bit(waiting.get().bits().to(INT)), Variable(INT, 0)
        served.set(waiting.get())
        with loop(0, block.n) as vertex:
            has = lanes_of(within[vertex])
            served.set(served.get() & ~(has ^ has.lane(first)))
            members[count.get()] = vertex
            count.add(has.lane(first).to(INT))
        yield count.get(), members
        waiting.set(waiting.get() & ~served.get())

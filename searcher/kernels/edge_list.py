"""The rows of a block, and the list of edges that they are decoded into."""

from searcher.kernels.block import Block
from searcher.kernels.frame import Slot
from searcher.native.flow import Array, Variable
from searcher.native.values import INT, INTS, LANES, MASK, SHORT, Operand, Type, Word, constant

EVERY_LANE = 2**LANES - 1


def lanes(bits: Word) -> Word:
    return bits.reinterpret(MASK)


def first_row(block: Block) -> Word:
    return block.frame[Slot.ROWS] + block.start * block.frame[Slot.ROW_BYTES]


def words_at(block: Block, offset: Operand, kind: Type = INTS) -> Word:
    """From each lane's row, the bytes at `offset` as an integer, the first of them lowest."""
    first, stride = first_row(block) + offset, block.frame[Slot.ROW_BYTES]
    word = constant(kind, 0)
    for lane in range(LANES):
        word = word.with_lane(lane, Array.at(first + stride * lane, kind.element)[0])
    return word


class EdgeList:
    def __init__(self, block: Block) -> None:
        self.first = block.table("first edge", 1, INT)
        self.lower = block.table("lower end", 2, INT)
        self.upper = block.table("upper end", 2, INT)
        self.lanes = block.table("edge lanes", 2, SHORT)

    def append(self, count: Variable, lower: Word, upper: Word, bits: Word) -> None:
        self.lower[count.get()], self.upper[count.get()], self.lanes[count.get()] = lower, upper, bits
        count.add((~bits.equals(0)).to(INT))

"""The graphs that `on` makes from those of a block. They form a block of their own, with the usual stages."""

from collections.abc import Callable

from searcher.kernels import structure
from searcher.kernels.block import Block
from searcher.kernels.edge_list import EVERY_LANE, EdgeList
from searcher.kernels.frame import WORD_BYTES, Slot
from searcher.kernels.reals import SOUND, Faults
from searcher.native.flow import Array, Variable, loop, when
from searcher.native.values import INT, SHORT, Word, constant, greatest, least, select

_MADE_FROM = 3  # after its frame: the serial of the block that it was made from, and two vertices


def derive(block: Block, graph: str, vertices: list[Word]) -> tuple[Block, Faults]:
    """The block of those graphs. Its tables stay as they are until other vertices are asked for."""
    change = "without_vertex" if len(vertices) == 1 else graph
    pair = [*vertices, constant(INT, 0), constant(INT, 0)][:2]

    def make(block: Block, first: Word, second: Word) -> None:
        _make(block, change, first, second)

    if len(vertices) == 2:
        pair = [least(*pair), greatest(*pair)]
    block.subroutine(make, *pair, name=change)
    no_graph = block.n.equals(1) if len(vertices) == 1 else pair[0].equals(pair[1])
    return _child(block, change), Faults(undefined=no_graph) if vertices else SOUND


def _frame(block: Block, change: str) -> Array:
    return block.area(f"frame {change}", (len(Slot) + _MADE_FROM) * WORD_BYTES)


def _child(block: Block, change: str, capacity: int | None = None) -> Block:
    return Block(block.module.child(change, capacity), _frame(block, change))


def enter(
    block: Block, change: str, n: Word, adjacent: Callable[[Word, Word], Word], capacity: int | None = None
) -> Block:
    """Begin a new block of order n. `adjacent(upper, lower)` gives the lanes in which that pair is an edge."""
    frame = _frame(block, change)
    serial = frame[Slot.SERIAL] + 1
    for slot in range(len(Slot)):
        frame[slot] = block.frame[slot]
    frame[Slot.SERIAL], frame[Slot.FULL_ORDER], frame[Slot.N] = serial, block.full_order, n
    edges, count = EdgeList(_child(block, change, capacity)), Variable(INT, 0)
    with loop(0, n) as upper:
        edges.first[upper] = count.get()
        with loop(0, upper) as lower:
            edges.append(count, lower, upper, adjacent(upper, lower))
    edges.first[n] = count.get()
    return _child(block, change, capacity)


def _make(block: Block, change: str, first: Word, second: Word) -> None:
    table = structure.adjacency(block)

    def adjacent(upper: Word, lower: Word) -> Word:
        if change == "complement":
            return table[upper, lower] ^ constant(SHORT, EVERY_LANE)
        if change == "without_vertex":
            return table[upper + (upper >= first).to(INT), lower + (lower >= first).to(INT)]
        changed = lower.equals(first) & upper.equals(second)
        return select(changed, EVERY_LANE if change == "with_edge" else 0, table[upper, lower])

    frame, source = _frame(block, change), (block.frame[Slot.SERIAL], first, second)
    current = [frame[len(Slot) + place].equals(value) for place, value in enumerate(source)]
    with when(~(current[0] & current[1] & current[2])):
        for place, value in enumerate(source, len(Slot)):
            frame[place] = value
        enter(block, change, greatest(block.n - 1, 1) if change == "without_vertex" else block.n, adjacent)

"""The graphs that `on` makes from those of a block. They form a block of their own, with the usual stages."""

from searcher.kernels import structure
from searcher.kernels.block import Block
from searcher.kernels.edge_list import EVERY_LANE, EdgeList
from searcher.kernels.frame import WORD_BYTES, Slot
from searcher.kernels.reals import SOUND, Faults
from searcher.native.flow import Array, Variable, loop, when
from searcher.native.values import INT, Word, constant, greatest, least, select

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


def _child(block: Block, change: str) -> Block:
    return Block(block.module.child(change), _frame(block, change))


def _make(block: Block, change: str, first: Word, second: Word) -> None:
    frame, source = _frame(block, change), (block.frame[Slot.SERIAL], first, second)
    current = [frame[len(Slot) + place].equals(value) for place, value in enumerate(source)]
    with when(~(current[0] & current[1] & current[2])):
        serial = frame[Slot.SERIAL] + 1
        for slot, value in enumerate([*(block.frame[slot] for slot in range(len(Slot))), *source]):
            frame[slot] = value
        frame[Slot.SERIAL], frame[Slot.FULL_ORDER] = serial, block.full_order
        if change == "without_vertex":
            frame[Slot.N] = greatest(block.n - 1, 1)
        adjacent, child = structure.adjacency(block), _child(block, change)
        edges, count = EdgeList(child), Variable(INT, 0)
        with loop(0, child.n) as upper:
            edges.first[upper] = count.get()
            with loop(0, upper) as lower:
                if change == "complement":
                    bits = adjacent[upper, lower] ^ EVERY_LANE
                elif change == "without_vertex":
                    bits = adjacent[upper + (upper >= first).to(INT), lower + (lower >= first).to(INT)]
                else:
                    changed = lower.equals(first) & upper.equals(second)
                    bits = select(changed, EVERY_LANE if change == "with_edge" else 0, adjacent[upper, lower])
                edges.append(count, lower, upper, bits)
        edges.first[child.n] = count.get()

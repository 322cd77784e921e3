"""From rows of parents to the edge list."""

from searcher.kernels.block import Block
from searcher.kernels.edge_list import EVERY_LANE, EdgeList, first_row, words_at
from searcher.kernels.frame import WORD_BYTES, Slot
from searcher.native.flow import Array, Variable, loop, repeat_while, when
from searcher.native.values import BYTE, INT, INTS, SHORT, constant, lowest_bit, select


def decode_parents(block: Block) -> None:
    edges, count, word = EdgeList(block), Variable(INT, 0), Variable(INTS, 0)
    rows = Array.at(first_row(block), BYTE, block.frame[Slot.ROW_BYTES])
    with loop(0, block.n) as vertex:
        with when((vertex & (WORD_BYTES - 1)).equals(0)):
            word.set(words_at(block, vertex))
        parents = word.get() & 255
        word.set(word.get() >> 8)
        edges.first[vertex] = count.get()
        left = Variable(SHORT, select(vertex > 0, constant(SHORT, EVERY_LANE), 0))
        with repeat_while(lambda: ~left.get().equals(0)):
            parent = rows[lowest_bit(left.get()), vertex].to(INT)
            bits = parents.equals(parent).bits()
            edges.append(count, parent, vertex, bits)
            left.set(left.get() ^ bits)
    edges.first[block.n] = count.get()

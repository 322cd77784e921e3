"""Stages that decode a block and count things in it. All of this is exact integer work.

A set of lanes is stored as 16 bits. The edge list holds each pair that is an edge in some lane, ordered
by its larger end. Graphs listed one after another are alike, so it is little longer than one graph's.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from searcher.kernels.block import Block
from searcher.kernels.edge_list import EVERY_LANE, EdgeList, words_at
from searcher.kernels.edge_list import lanes as lanes
from searcher.kernels.frame import WORD_BYTES
from searcher.kernels.tree_decoding import decode_parents
from searcher.native.flow import Array, Variable, loop, repeat_while, when
from searcher.native.values import (
    FLOATS,
    INT,
    INTS,
    SHORT,
    Word,
    constant,
    select,
)


def _decode_graph6(block: Block) -> None:
    edges, count = EdgeList(block), Variable(INT, 0)
    offset = Variable(INT, select(block.n < 63, constant(INT, 1), 4))
    word, position = Variable(INTS, 0), Variable(INT, 0)
    positions = 6 * WORD_BYTES
    with loop(0, block.n) as upper:
        edges.first[upper] = count.get()
        with loop(0, upper) as lower:
            with when(position.get().equals(0)):
                # Each byte is 63 plus six bits. A borrow can only spoil bytes after the last one used.
                word.set(words_at(block, offset.get()) - 0x3F3F3F3F3F3F3F3F)
                offset.add(WORD_BYTES)
            byte = position.get() * 43 >> 8  # position // 6, below 48
            bit = constant(INT, 1) << (byte * 14 + 5 - position.get())
            edges.append(count, lower, upper, (~(word.get() & bit).equals(0)).bits())
            position.set(select(position.get() < positions - 1, position.get() + 1, 0))
    edges.first[block.n] = count.get()


def _edge_list(block: Block) -> EdgeList:
    if not block.module.derived:  # whose list is filled when it is made
        block.need(decode_parents if block.module.trees else _decode_graph6)
    return EdgeList(block)


@contextmanager
def each_edge(block: Block) -> Iterator[tuple[Word, Word, Word]]:
    """Loop over (i, j, the lanes where ij is an edge), with i < j."""
    edges = _edge_list(block)
    with loop(0, edges.first[block.n]) as index:
        yield edges.lower[index], edges.upper[index], lanes(edges.lanes[index])


@contextmanager
def each_lower(block: Block, vertex: Word) -> Iterator[tuple[Word, Word]]:
    """Loop over (i, the lanes where i is a neighbour), for i < vertex. In a tree, i is the parent."""
    edges = _edge_list(block)
    with loop(edges.first[vertex], edges.first[vertex + 1]) as index:
        yield edges.lower[index], lanes(edges.lanes[index])


def fill(table: Array, count: Word, value: Word | float) -> None:
    with loop(0, count) as index:
        table[index] = value


def _adjacency(block: Block) -> None:
    table = block.table("adjacency", 2, SHORT)
    fill(table, block.n * block.n, 0)
    with each_edge(block) as (i, j, present):
        table[i, j] = table[j, i] = present.bits()


def adjacency(block: Block) -> Array:
    block.need(_adjacency)
    return block.table("adjacency", 2, SHORT)


def _degrees(block: Block) -> None:
    degree = block.table("degree", 1)
    with loop(0, block.n) as vertex:
        own = Variable(FLOATS, 0)
        with each_lower(block, vertex) as (lower, present):
            degree[lower] = select(present, degree[lower] + 1, degree[lower])
            own.set(select(present, own.get() + 1, own.get()))
        degree[vertex] = own.get()


def degrees(block: Block) -> Array:
    block.need(_degrees)
    return block.table("degree", 1)


def _size(block: Block) -> None:
    degree, total = degrees(block), Variable(FLOATS, 0)
    with loop(0, block.n) as vertex:
        total.add(degree[vertex])
    block.table("size", 0)[0] = total.get() * 0.5


def size(block: Block) -> Word:
    if block.module.trees:
        return block.order - 1
    block.need(_size)
    return block.table("size", 0)[0]


def _neighbour_degrees(block: Block) -> None:
    degree, total = degrees(block), block.table("neighbour degrees", 1)
    fill(total, block.n, 0)
    with each_edge(block) as (i, j, present):
        total[i] += select(present, degree[j], 0)
        total[j] += select(present, degree[i], 0)


def neighbour_degrees(block: Block) -> Array:
    block.need(_neighbour_degrees)
    return block.table("neighbour degrees", 1)


def _triangles(block: Block) -> None:
    adjacent, total = adjacency(block), Variable(FLOATS, 0)
    with each_edge(block) as (i, j, present), each_lower(block, i) as (k, below):
        total.set(select(present & below & lanes(adjacent[j, k]), total.get() + 1, total.get()))
    block.table("triangles", 0)[0] = total.get()


def triangles(block: Block) -> Word:
    block.need(_triangles)
    return block.table("triangles", 0)[0]


def _connected(block: Block) -> None:
    reached, edges = block.table("reached", 1, SHORT), _edge_list(block)
    fill(reached, block.n, 0)
    reached[0] = EVERY_LANE
    everywhere, changed = Variable(SHORT, 0), Variable(SHORT, 1)
    with repeat_while(lambda: ~changed.get().equals(0) & ~everywhere.get().equals(EVERY_LANE)):
        changed.set(0)
        with loop(0, edges.first[block.n]) as index:
            i, j = edges.lower[index], edges.upper[index]
            crossing = (reached[i] ^ reached[j]) & edges.lanes[index]
            reached[i] |= crossing
            reached[j] |= crossing
            changed.set(changed.get() | crossing)
        everywhere.set(EVERY_LANE)
        with loop(0, block.n) as vertex:
            everywhere.set(everywhere.get() & reached[vertex])
    block.table("connected", 0, SHORT)[0] = everywhere.get()


def connected(block: Block) -> Word:
    block.need(_connected)
    return lanes(block.table("connected", 0, SHORT)[0])


def _bipartite(block: Block) -> None:
    """Spread two colours from one vertex of each component. An odd cycle gives some vertex both."""
    even, odd = block.table("even", 1, SHORT), block.table("odd", 1, SHORT)
    fill(even, block.n, 0)
    fill(odd, block.n, 0)
    clash = Variable(SHORT, 0)
    with loop(0, block.n) as seed:
        changed = Variable(SHORT, (even[seed] | odd[seed]) ^ EVERY_LANE)
        even[seed] |= changed.get()
        with repeat_while(lambda: ~changed.get().equals(0)):
            changed.set(0)
            with each_edge(block) as (i, j, present):
                for source, target in ((even, odd), (odd, even)):
                    for here, there in ((i, j), (j, i)):
                        new = source[here] & present.bits() & (target[there] ^ EVERY_LANE)
                        target[there] |= new
                        changed.set(changed.get() | new)
        clash.set(clash.get() | (even[seed] & odd[seed]))
    block.table("bipartite", 0, SHORT)[0] = clash.get() ^ EVERY_LANE


def bipartite(block: Block) -> Word:
    block.need(_bipartite)
    return lanes(block.table("bipartite", 0, SHORT)[0])

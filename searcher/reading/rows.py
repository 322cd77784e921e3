"""Array decoders for graph6 and sparse6 lines of one order and one length.

Each says which lines are sound. The reason why a line is not comes from the one-line decoders.
"""

import numpy as np
from numpy.typing import NDArray

from searcher.graphs import graph6, sparse6
from searcher.graphs.graph6 import OFFSET

Bytes = NDArray[np.uint8]
Mask = NDArray[np.bool_]

NEWLINE = ord("\n")


def row_length(n: int) -> int:
    return len(graph6.encode_order(n)) + graph6.body_length(n) + 1


def graph6_rows(n: int, bits: Bytes) -> Bytes:
    """Batch rows from bodies that hold six bits in each byte."""
    prefix = np.frombuffer(graph6.encode_order(n).encode(), np.uint8)
    rows = np.empty((len(bits), row_length(n)), np.uint8)
    rows[:, : len(prefix)] = prefix
    rows[:, len(prefix) : -1] = bits + OFFSET
    rows[:, -1] = NEWLINE
    return rows


def sound_graph6(n: int, rows: Bytes) -> Mask:
    """`rows` have the right length and end with their newlines."""
    prefix = graph6.encode_order(n).encode()
    sound: Mask = (rows[:, -2] - OFFSET) & graph6.padding_mask(n) == 0
    sound &= rows[:, -1] == NEWLINE
    for column, code in enumerate(prefix):
        sound &= rows[:, column] == code
    stray = rows - OFFSET > 63
    stray[:, -1] = False
    return sound & ~stray.any(axis=1) if stray.any() else sound


def tree_parents(n: int, bodies: Bytes) -> Bytes | None:
    """The parents, if every sparse6 body joins each vertex from 1 on to one before it, as gentreeg's do."""
    width = sparse6.vertex_width(n)
    used = (n - 1) * (width + 1)
    if n < 2 or bodies.shape[1] != (used + 5) // 6:
        return None
    columns = np.ascontiguousarray(bodies.T) - OFFSET
    padding = (1 << -used % 6) - 1
    if columns.max() > 63 or (columns[-1] & padding != padding).any():
        return None
    parents = np.zeros((n, len(bodies)), np.uint8)
    for vertex in range(1, n):
        parent = _item(columns, vertex - 1, width) ^ 1 << width  # an item that does not move on gets large
        if parent.max() >= vertex:
            return None
        parents[vertex] = parent
    return np.ascontiguousarray(parents.T)


def sparse6_bits(n: int, bodies: Bytes) -> tuple[Bytes, Mask]:
    """The graph6 bits of the edges that sparse6 bodies list."""
    count, length = bodies.shape
    width, size = sparse6.vertex_width(n), graph6.body_length(n)
    columns = np.ascontiguousarray(bodies.T) - OFFSET
    sound: Mask = columns.max(axis=0, initial=0) <= 63
    columns &= 63
    bits = np.zeros(count * size + 1, np.uint8)  # items that are not edges write to the last byte
    row_starts = np.arange(count, dtype=np.int32) * size
    current, items_used = np.zeros(count, np.int32), np.zeros(count, np.int32)
    running = np.ones(count, np.bool_)
    for index in range(6 * length // (width + 1)):
        item = _item(columns, index, width)
        other = item & (1 << width) - 1
        current += item >> width
        running &= (current < n) & (other < n)
        items_used += running
        sound &= ~running | (other != current)
        joined = running & (other < current)
        position = (current * (current - 1) >> 1) + other
        byte = position // 6
        bit = (32 >> position - 6 * byte).astype(np.uint8) * joined
        place = np.where(joined, row_starts + byte, count * size).astype(np.intp)
        before = bits[place]
        sound &= before & bit == 0
        bits[place] = before | bit
        np.maximum(current, other, out=current)
    if length:
        spare = 6 * length - items_used * (width + 1)
        ones = (1 << np.clip(spare - 1, 0, 5)) - 1
        sound &= (spare <= 5) & (columns[-1] & ones == ones)
    return bits[:-1].reshape(count, size), sound


def _item(columns: Bytes, index: int, width: int) -> NDArray[np.int32]:
    start, end = index * (width + 1), (index + 1) * (width + 1)
    value: NDArray[np.int32] = columns[start // 6].astype(np.int32)
    for column in range(start // 6 + 1, (end + 5) // 6):
        value <<= 6
        value |= columns[column]
    value >>= -end % 6
    value &= (2 << width) - 1
    return value

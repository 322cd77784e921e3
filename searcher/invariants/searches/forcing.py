"""The search for the zero forcing number."""

from typing import Any

from searcher.graphs.bitsets.words import Scratch, beside, count, everything, fewest, lowest, next_stamp


def _closure(around: Any, filled: int, fresh: int) -> int:
    """Fill `fresh` too, and force until no filled vertex has exactly one unfilled neighbour."""
    filled |= fresh
    pending = (fresh | beside(around, fresh)) & filled
    while pending:
        empty = around[lowest(pending)] & ~filled
        pending &= pending - 1
        if empty and not empty & (empty - 1):
            filled |= empty
            pending |= (empty | around[lowest(empty)]) & filled
    return filled


def _can_fill(around: Any, budget: int, stamp: int, scratch: Scratch) -> bool:
    """A move lets one more vertex force: it pays for all that is unfilled around the vertex, but one.

    What no move fills is paid for at the end. The table has the largest budget with which a closed set has been tried.
    """
    rows, table, n = scratch.rows, scratch.table, len(around)
    filled = depth = vertex = 0
    while count(everything(around) & ~filled) > budget:
        while vertex == n:
            if depth == 0:
                return False
            depth -= 1
            filled, budget, vertex = rows[0][depth], rows[1][depth], rows[2][depth]
        empty = around[vertex] & ~filled
        fresh = empty | (1 << vertex & ~filled)
        left = budget - count(fresh) + 1
        vertex += 1
        if not empty or left < 0:
            continue
        after = _closure(around, filled, fresh)
        if after == everything(around):
            return True
        slot, mark = after % scratch.slots * 3, stamp * (n + 1) + left
        if left > 0 and (table[slot] != after or table[slot + 1] < mark):
            table[slot], table[slot + 1] = after, mark
            rows[0][depth], rows[1][depth], rows[2][depth] = filled, budget, vertex
            filled, budget, vertex, depth = after, left, 0, depth + 1
    return True


def zero_forcing(around: Any, scratch: Scratch) -> int:
    whole, stamp = everything(around), next_stamp(scratch)
    size = max(1, count(around[fewest(around, whole, whole)]))
    while not _can_fill(around, size, stamp, scratch):
        size += 1
    return size

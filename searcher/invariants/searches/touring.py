"""Searches for Hamiltonian cycles and paths."""

from typing import Any

from searcher.graphs.bitsets.words import Scratch, count, everything, fewest, lowest, next_stamp
from searcher.invariants.searches.cuts import has_no_cut_vertex


def _next_steps(links: Any, start: int, end: int, left: int, rows: Any) -> int:
    """Where a path may go next, if it is to pass through all of `left` and back to its start."""
    ends = 1 << start | 1 << end
    options, forced, rest, apart = links[end] & left, 0, left, 0
    if not links[start] & left:
        return 0
    while rest:
        v = lowest(rest)
        rest &= rest - 1
        if count(links[v] & (left | ends)) <= 2:
            forced |= 1 << v
    if start != end and forced & options:
        options &= forced
        if count(options) > 1:
            return 0
    rest = left
    while rest:  # a path has no more than every other vertex in an independent set
        v = fewest(links, rest, rest)
        rest, apart = rest & ~(links[v] | 1 << v), apart + 1
    at_start, at_end = links[start], links[end]
    links[start], links[end] = at_start | ends, at_end | ends  # the path so far, as an edge
    is_hopeful = 2 * apart <= count(left) + 1 and has_no_cut_vertex(links, left | ends, rows)
    links[start], links[end] = at_start, at_end
    return options if is_hopeful else 0


def _has_tour(links: Any, whole: int, start: int, scratch: Scratch) -> bool:
    """Backtrack. The table has the ends and the sets of vertices left that have been tried."""
    path, options, table, stamp = scratch.rows[2], scratch.rows[3], scratch.table, next_stamp(scratch)
    left, depth = whole & ~(1 << start), 0
    path[0], options[0] = start, _next_steps(links, start, start, left, scratch.rows)
    while depth or options[0]:
        if not options[depth]:
            left, depth = left | 1 << path[depth], depth - 1
            continue
        v = fewest(links, options[depth], left)
        rest = options[depth]
        while rest:  # twins of v lead to the same
            w = lowest(rest)
            rest &= rest - 1
            if not (links[v] ^ links[w]) & (left | 1 << start) & ~(1 << v | 1 << w):
                options[depth] &= ~(1 << w)
        left, depth = left & ~(1 << v), depth + 1
        if not left and links[v] >> start & 1:
            return True
        slot = (left % scratch.slots + v * 7919) % scratch.slots * 3
        is_tried = table[slot] == left and table[slot + 1] == v and table[slot + 2] == stamp
        table[slot], table[slot + 1], table[slot + 2] = left, v, stamp
        path[depth], options[depth] = v, 0 if is_tried else _next_steps(links, start, v, left, scratch.rows)
    return False


def hamiltonian(around: Any, scratch: Scratch) -> int:
    links, whole = scratch.rows[4], everything(around)
    for v in range(len(around)):
        links[v] = around[v]
    return len(around) >= 3 and _has_tour(links, whole, fewest(around, whole, whole), scratch)


def traceable(around: Any, scratch: Scratch) -> int:
    """A path closes to a cycle through a new vertex that is adjacent to all."""
    links, whole, n = scratch.rows[4], everything(around), len(around)
    for v in range(n):
        links[v] = around[v] | 1 << n
    links[n] = whole
    return n == 1 or _has_tour(links, whole | 1 << n, fewest(around, whole, whole), scratch)

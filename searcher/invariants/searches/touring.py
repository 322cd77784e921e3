"""Searches for Hamiltonian cycles and paths, and for a longest cycle."""

from typing import Any

from searcher.graphs.bitsets.blocks import blocks
from searcher.graphs.bitsets.words import (
    UNDEFINED,
    Scratch,
    count,
    everything,
    fewest,
    lowest,
    next_stamp,
    reach,
    twins,
)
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
        options[depth] &= ~twins(links, v, options[depth], left | 1 << start)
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


def _most_on_the_way(around: Any, start: int, end: int, left: int) -> tuple[int, int]:
    """The vertices of `left` that a path from the end to the start may use, and a bound on how many it does."""
    left, before = reach(around, around[end] & left, left), 0
    while left != before:
        before = rest = left
        while rest:
            v = lowest(rest)
            rest &= rest - 1
            left &= ~(int(count(around[v] & (left | 1 << start | 1 << end)) < 2) << v)
    rest, apart = left if around[start] & left else 0, 0
    while rest:  # a path has no more than every other vertex in an independent set
        v = lowest(rest) if count(around[lowest(rest)] & rest) <= 1 else fewest(around, rest, rest)
        rest, apart = rest & ~(around[v] | 1 << v), apart + 1
    return left, min(count(left), 2 * (count(left) - apart) + 1) if apart else 0


def _longest_through(around: Any, start: int, alive: int, best: int, scratch: Scratch) -> int:
    """The length of a longest cycle through the start, or `best` if that is more."""
    lefts, options, ceilings, table = scratch.rows[0], scratch.rows[1], scratch.rows[2], scratch.table
    stamp, length = next_stamp(scratch), 1
    lefts[1], most = _most_on_the_way(around, start, start, alive & ~(1 << start))
    options[1], ceilings[1] = around[start] & lefts[1], 1 + most
    while length:
        if not options[length] or ceilings[length] <= best:
            length -= 1
            continue
        v = fewest(around, options[length], lefts[length])
        options[length] &= ~twins(around, v, options[length], lefts[length] | 1 << start)
        left, most = _most_on_the_way(around, start, v, lefts[length] & ~(1 << v))
        length += 1
        if length >= 3 and around[v] >> start & 1:
            best = max(best, length)
        state = v + len(around) * length
        slot = (left % scratch.slots + state * 7919) % scratch.slots * 3
        is_tried = table[slot] == left and table[slot + 1] == state and table[slot + 2] == stamp
        table[slot], table[slot + 1], table[slot + 2] = left, state, stamp
        lefts[length], options[length] = left, 0 if is_tried else around[v] & left
        ceilings[length] = min(ceilings[length - 1], length + most)
    return best


def circumference(around: Any, scratch: Scratch) -> int:
    pieces, best = scratch.rows[3], 2
    for place in range(blocks(around, everything(around), pieces)):
        alive = pieces[place]
        while count(alive) > best:
            start = fewest(around, alive, alive)
            best = _longest_through(around, start, alive, best, scratch)
            alive &= ~twins(around, start, alive, alive)
    return best if best > 2 else UNDEFINED

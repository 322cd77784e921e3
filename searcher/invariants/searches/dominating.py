"""Searches for least dominating sets of vertices and of edges."""

from typing import Any

from searcher.graphs.bitsets.words import (
    UNDEFINED,
    Scratch,
    beside,
    count,
    everything,
    fewest,
    lowest,
    reach,
    twins,
)
from searcher.invariants.searches.blossom import maximum_matching


def _by_one_or_two(around: Any, itself: int, apart: bool) -> int:
    """The size of a solution of one or two vertices, or else 3."""
    for v in range(len(around)):
        if around[v] | itself << v == everything(around):
            return 1
    for v in range(len(around)):
        needy = everything(around) & ~(around[v] | itself << v)
        rest = (around[lowest(needy)] | itself << lowest(needy)) & (needy if apart else -1)
        while rest:
            w = lowest(rest)
            rest &= rest - 1
            if not needy & ~(around[w] | itself << w):
                return 2
    return 3


def _least_serving(around: Any, itself: int, apart: bool, rows: Any) -> int:
    """The fewest vertices that serve all. Each serves its neighbours, and also itself if `itself` is 1."""
    least = _by_one_or_two(around, itself, apart)
    if least < 3:
        return least
    best, size, depth = len(around), 0, 0
    needy = allowed = everything(around)
    while best > least:
        # Find the vertex with the fewest options, and count vertices that share no option.
        rest, used, options, alone, scarcest = needy, 0, 0, 0, len(around) + 1
        while rest:
            v = lowest(rest)
            rest &= rest - 1
            own = (around[v] | itself << v) & allowed
            if not own & used:
                used |= own
                alone += 1
            if count(own) < scarcest:
                options, scarcest = own, count(own)
        if not needy and size < best:
            best = size
        if not options or size + alone >= best:
            if depth == 0:
                break
            depth -= 1
            needy, allowed, size = rows[0][depth], rows[1][depth], rows[2][depth]
            continue
        rest, vertex, served = options, 0, 0
        while rest:
            v = lowest(rest)
            rest &= rest - 1
            own = (around[v] | itself << v) & needy
            if count(own) > count(served):
                vertex, served = v, own
        # If this vertex is not to be chosen, nor is any option that could be swapped for it.
        rest, others = options, allowed
        while rest:
            v = lowest(rest)
            rest &= rest - 1
            own = (around[v] | itself << v) & needy
            if own == served or (not apart and not own & ~served):
                others &= ~(1 << v)
        if others & options:
            rows[0][depth], rows[1][depth], rows[2][depth] = needy, others, size
            depth += 1
        needy, allowed, size = needy & ~served, allowed & ~(served if apart else 1 << vertex), size + 1
    return best


def domination(around: Any, scratch: Scratch) -> int:
    return _least_serving(around, 1, False, scratch.rows)


def independent_domination(around: Any, scratch: Scratch) -> int:
    return _least_serving(around, 1, True, scratch.rows)


def total_domination(around: Any, scratch: Scratch) -> int:
    for v in range(len(around)):
        if not around[v]:
            return UNDEFINED
    return _least_serving(around, 0, False, scratch.rows)


def _matching_within(around: Any, members: int, scratch: Scratch) -> int:
    degrees = scratch.rows[3]
    for v in range(len(around)):
        rest, degrees[v] = around[v] & members if members >> v & 1 else 0, 0
        while rest:
            scratch.lists[v][degrees[v]] = lowest(rest)
            rest &= rest - 1
            degrees[v] += 1
    return maximum_matching(len(around), scratch.lists, degrees, scratch.more)


def min_maximal_matching(around: Any, scratch: Scratch) -> int:
    """It is the fewest edges whose ends hold a vertex cover C, which takes |C| - (the matching number of C).

    The least covers are the complements of the maximal independent sets, listed as Bron and Kerbosch do.
    """
    rows, whole = scratch.rows, everything(around)
    best, depth, chosen, alive, passed = len(around) // 2, 0, 0, whole, 0
    while True:
        options = 0
        if (count(whole & ~(chosen | alive)) + 1) // 2 < best:
            if alive:
                pivot = fewest(around, alive | passed, alive)
                options = (around[pivot] | 1 << pivot) & alive
            elif not passed:
                best = min(best, count(whole & ~chosen) - _matching_within(around, whole & ~chosen, scratch))
        if options:
            v = fewest(around, options, alive)
            if options & (options - 1):
                rows[0][depth], rows[1][depth], rows[2][depth] = chosen, alive & ~(1 << v), passed | 1 << v
                depth += 1
            chosen, alive, passed = chosen | 1 << v, alive & ~(around[v] | 1 << v), passed & ~around[v]
        elif depth:
            depth -= 1
            chosen, alive, passed = rows[0][depth], rows[1][depth], rows[2][depth]
        else:
            return best


def _fewest_more(around: Any, needy: int, allowed: int, tally: Any) -> int:
    """A bound on the vertices still to join. Each has a neighbour that was dominated before it joined."""
    rest, top, short, more = allowed, 0, count(needy), 0
    for gain in range(short + 1):
        tally[gain] = 0
    while rest:
        v = lowest(rest)
        rest &= rest - 1
        gain = min(count(around[v] & needy), count(around[v]) - 1)
        tally[gain], top = tally[gain] + 1, max(top, gain)
    while short > 0 and top:
        taken = min(tally[top], (short + top - 1) // top)
        short, more, top = short - taken * top, more + taken, top - 1
    return more if short <= 0 else len(around)


def _least_connected_with(around: Any, root: int, allowed: int, best: int, rows: Any) -> int:
    """Grow the set from the root, one neighbour at a time. Returns `best` if it finds no smaller one."""
    needy, size, depth = everything(around) & ~(around[root] | 1 << root), 1, 0
    while True:
        best = best if needy else min(best, size)
        front = allowed & ~needy & beside(around, needy)
        allowed = reach(around, front, allowed & needy)
        if needy & ~beside(around, allowed) or size + _fewest_more(around, needy, allowed, rows[3]) >= best:
            if depth == 0:
                return best
            depth -= 1
            needy, allowed, size = rows[0][depth], rows[1][depth], rows[2][depth]
            continue
        rest, vertex, served = front, 0, 0
        while rest:
            if count(around[lowest(rest)] & needy) > count(served):
                vertex, served = lowest(rest), around[lowest(rest)] & needy
            rest &= rest - 1
        rest, others = front, allowed
        while rest:  # if this vertex is not to be chosen, nor is any that it could stand in for
            others &= ~(0 if around[lowest(rest)] & needy & ~served else rest & -rest)
            rest &= rest - 1
        rows[0][depth], rows[1][depth], rows[2][depth] = needy, others, size
        needy, allowed, size, depth = needy & ~served, allowed & ~(1 << vertex), size + 1, depth + 1


def connected_domination(around: Any, scratch: Scratch) -> int:
    """Unless one vertex will do, the set holds a neighbour of any given vertex."""
    allowed, best = everything(around), len(around)
    if reach(around, 1, allowed) != allowed:
        return UNDEFINED
    least = _by_one_or_two(around, 1, False)
    roots = around[fewest(around, allowed, allowed)]
    while roots and best > least > 1:
        root = lowest(roots)
        best = _least_connected_with(around, root, allowed & ~(1 << root), best, scratch.rows)
        allowed &= ~twins(around, root, allowed, everything(around))
        roots &= allowed
    return best if least > 1 else 1

"""Searches for the most vertices that induce a forest, a tree, a path or a bipartite graph."""

from typing import Any

from searcher.graphs.bitsets.words import Scratch, count, everything, lowest, reach


def _fewest_to_delete(around: Any, alive: int, front: int, tally: Any) -> int:
    """With the tree as one vertex, a forest has fewer edges than vertices. Deleting the busiest gets there soonest."""
    rest, ends, top = alive, count(front), 0
    for degree in range(count(alive) + 1):
        tally[degree] = 0
    while rest:
        v = lowest(rest)
        rest &= rest - 1
        degree = count(around[v] & alive) + (front >> v & 1)
        tally[degree] += 1
        ends, top = ends + degree, max(top, degree)
    surplus, deleted = ends // 2 - count(alive) + (front == 0), 0
    while surplus > 0 and top > 1:
        taken = min(tally[top], (surplus + top - 2) // (top - 1))
        surplus, deleted, top = surplus - taken * (top - 1), deleted + taken, top - 1
    return deleted


def _without_third_twins(around: Any) -> int:
    """Three adjacent twins are a triangle, and any two of them serve as well as any others."""
    kept = everything(around)
    for v in range(len(around) if len(around) > 12 else 0):
        twins = 0
        for w in range(v):
            twins += around[v] | 1 << v == around[w] | 1 << w
        if twins >= 2:
            kept &= ~(1 << v)
    return kept


def _largest_acyclic(around: Any, is_one_tree: bool, rows: Any) -> int:
    """Grow one tree at a time. `front` has the live vertices that are adjacent to it, each just once."""
    best = size = depth = front = 0
    alive = _without_third_twins(around)
    while True:
        if is_one_tree and size:
            alive = reach(around, front, alive)
        best = max(best, size)
        most = size + count(alive)
        if most <= best or most - _fewest_to_delete(around, alive, front, rows[3]) <= best:
            if depth == 0:
                return best
            depth -= 1
            alive, front, size = rows[0][depth], rows[1][depth], rows[2][depth]
            continue
        rest, vertex, busiest, is_safe = alive, 0, -1, False
        while rest and not is_safe:
            v = lowest(rest)
            rest &= rest - 1
            degree, at_front = count(around[v] & alive), front >> v & 1
            is_safe = (degree == 0 and at_front == 1) if is_one_tree else degree <= 1
            if is_safe or ((at_front or not front) and degree > busiest):
                vertex, busiest = v, degree
        is_attached = front == 0 or front >> vertex & 1 == 1
        alive, front = alive & ~(1 << vertex), front & ~(1 << vertex)
        if not is_safe:
            rows[0][depth], rows[1][depth], rows[2][depth] = alive, front, size
            depth += 1
        size += 1
        if is_attached:  # otherwise it is a leaf, which closes no cycle
            alive &= ~(around[vertex] & front)
            front = (front | around[vertex]) & alive


def induced_forest(around: Any, scratch: Scratch) -> int:
    return _largest_acyclic(around, False, scratch.rows)


def induced_tree(around: Any, scratch: Scratch) -> int:
    return _largest_acyclic(around, True, scratch.rows)


def induced_path(around: Any, scratch: Scratch) -> int:
    """`free[k]` has the vertices that are not beside the path's first k, and `options[k]` those to try next."""
    free, options = scratch.rows[0], scratch.rows[1]
    best = length = 0
    free[0] = options[0] = everything(around)
    while length >= 0:
        if not options[length]:
            length -= 1
            continue
        v = lowest(options[length])
        options[length] &= options[length] - 1
        onward = free[length] & ~(1 << v)
        best = max(best, length + 1)
        if around[v] & onward and length + 2 + count(onward & ~around[v]) > best:
            length += 1
            free[length], options[length] = onward & ~around[v], around[v] & onward
    return best


def _cliques_to_cover(around: Any, members: int) -> int:
    cliques = 0
    while members:
        common, cliques = members, cliques + 1
        while common:
            v = lowest(common)
            members, common = members & ~(1 << v), common & around[v]
    return cliques


def induced_bipartite(around: Any, scratch: Scratch) -> int:
    """Two disjoint independent sets. `left` and `right` have the vertices that may still join each."""
    rows = scratch.rows
    best = size = depth = 0
    left = right = everything(around)
    while True:
        best = max(best, size)
        if (
            size + count(left | right) <= best
            or size + _cliques_to_cover(around, left) + _cliques_to_cover(around, right) <= best
        ):
            if depth == 0:
                return best
            depth -= 1
            left, right, size = rows[0][depth], rows[1][depth], rows[2][depth]
            continue
        # A choice that rules out one other at most is safe. Otherwise branch on one that rules out most.
        vertex, side, busiest, is_safe = 0, 0, -1, False
        for turn in range(2):
            rest = own = right if turn else left
            while rest and not is_safe:
                v = lowest(rest)
                rest &= rest - 1
                has_both = (left & right) >> v & 1
                rivals = count(around[v] & own) + has_both
                is_safe = rivals <= 1
                if is_safe or rivals + 2 * (1 - has_both) > busiest:
                    vertex, side, busiest = v, turn, rivals + 2 * (1 - has_both)
        if side:
            left, right = right, left
        if not is_safe:
            mirrored = 1 << vertex if left == right else 0
            rows[0][depth], rows[1][depth], rows[2][depth] = left & ~(1 << vertex), right & ~mirrored, size
            depth += 1
        left, right, size = left & ~(around[vertex] | 1 << vertex), right & ~(1 << vertex), size + 1

"""Whether a graph has a small graph H as a minor, by contracting edges.

H is a minor when it is a subgraph, or a minor of the graph with some edge contracted. An edge whose contraction has
failed is no longer *free*, here or in any contraction of this graph. Wherever H is found after that, the two ends of
such an edge lie in the sets of two different vertices of H.
"""

from typing import Any

from searcher.graphs.bitsets.blocks import blocks, split
from searcher.graphs.bitsets.copies import placings
from searcher.graphs.bitsets.planarity import outerplanar, planar
from searcher.graphs.bitsets.words import Scratch, count, everything, fewest, lowest, reach, twins

ORDER, CYCLES, LEAST_DEGREE, CONNECTIVITY, SHAPE = range(5)
"""The last row of the plan for H. CYCLES is the number of independent ones. CONNECTIVITY is counted up to 2."""

THREADS, OUTERPLANAR, PLANAR, CROSSED = range(4)
"""A SHAPE. The first is a union of paths and subdivided claws, which is a minor only where it is a subgraph."""

_ALIVE, _SPARE, _PIECES = 3, 4, 5


def _contract(links: Any, free: Any, v: int, w: int) -> int:
    """Merge v into w. Returns the number of independent cycles that are lost."""
    lost, rest = count(links[v] & links[w]), (links[v] | links[w]) & ~(1 << v | 1 << w)
    links[w], free[w] = rest, rest & ~(links[v] & ~free[v] | links[w] & ~free[w])
    while rest:
        u = lowest(rest)
        rest &= rest - 1
        links[u] = links[u] & ~(1 << v) | 1 << w
        free[u] = free[u] & ~(1 << v | 1 << w) | (free[w] >> u & 1) << w
    return lost


def _rule_out(links: Any, free: Any, alive: int, v: int, w: int) -> None:
    """The edge is no longer free, nor is any that an exchange of twins takes it to."""
    firsts, seconds = twins(links, v, alive, alive), twins(links, w, alive, alive)
    rest = firsts | seconds
    while rest:
        u = lowest(rest)
        rest &= rest - 1
        free[u] &= ~((seconds if firsts >> u & 1 else 0) | (firsts if seconds >> u & 1 else 0))


def _is_clique(links: Any, members: int) -> bool:
    while members and not members & (members - 1) & ~links[lowest(members)]:
        members &= members - 1
    return not members


def _choose(links: Any, free: Any, alive: int, facts: Any) -> tuple[int, bool]:
    """A vertex to merge, and whether all ways to merge it come to the same. -1 if none is left, -2 if H cannot be."""
    vertex, best, rest, needed = -1, 0, alive, 0
    while rest:
        v = lowest(rest)
        rest &= rest - 1
        degree = count(links[v])
        is_short = degree < facts[LEAST_DEGREE]  # so it is no vertex of H by itself
        if is_short and (degree <= 2 or _is_clique(links, links[v])):
            return (v if free[v] == links[v] else -2), True
        if is_short and not free[v]:
            return -2, True
        needed |= int(free[v] != links[v]) << v
        score = count(free[v]) + (0 if is_short else degree)
        if free[v] and (vertex < 0 or score < best):
            vertex, best = v, score
    sets = 0
    while needed:
        needed, sets = needed & ~reach(free, needed & -needed, alive), sets + 1
    return (vertex if sets <= facts[ORDER] else -2), False


def _contracts_to(around: Any, alive: int, plan: Any, scratch: Scratch) -> bool:
    n, rows, facts, depth = len(around), scratch.rows, plan[len(plan) - 1], 0
    ends = 0
    for v in range(n):
        scratch.lists[0][v] = scratch.more[0][v] = around[v] & alive if alive >> v & 1 else 0
        ends += count(scratch.lists[0][v])
    spare = ends // 2 - count(alive) + split(around, alive, 0, rows[0], 0) - facts[CYCLES]
    while True:
        links, free, v, is_forced = scratch.lists[depth], scratch.more[depth], -2, False
        if spare >= 0 and count(alive) >= facts[ORDER]:
            v, is_forced = _choose(links, free, alive, facts)
            is_last = v == -1 or (v >= 0 and count(alive) == facts[ORDER])
            if is_last and placings(links, alive, alive, plan, 1, False, rows):
                return True
            v = -1 if is_last else v
        if v < 0:
            if depth == 0:
                return False
            depth -= 1
            alive, spare = rows[_ALIVE][depth], rows[_SPARE][depth]
            continue
        if free[v]:
            w = fewest(links, free[v], links[v])
            if not is_forced:
                rows[_ALIVE][depth], rows[_SPARE][depth] = alive, spare
                depth += 1
                for u in range(n):
                    scratch.lists[depth][u], scratch.more[depth][u] = links[u], free[u]
                _rule_out(links, free, alive, v, w)
            spare -= _contract(scratch.lists[depth], scratch.more[depth], v, w)
        alive &= ~(1 << v)


def has_minor(around: Any, scratch: Scratch, plan: Any) -> int:
    facts, whole, pieces = plan[len(plan) - 1], everything(around), scratch.rows[_PIECES]
    if facts[SHAPE] == THREADS:
        return placings(around, whole, whole, plan, 1, True, scratch.rows) > 0
    if facts[SHAPE] > OUTERPLANAR and outerplanar(around, scratch):
        return False
    if facts[SHAPE] > PLANAR and planar(around, scratch):
        return False
    pieces[0], size = whole, 1
    if facts[CONNECTIVITY]:
        size = (
            blocks(around, whole, pieces) if facts[CONNECTIVITY] > 1 else split(around, whole, 0, pieces, 0)
        )
    for place in range(size):
        if count(pieces[place]) >= facts[ORDER] and _contracts_to(around, pieces[place], plan, scratch):
            return True
    return False

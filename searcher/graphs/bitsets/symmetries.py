"""The automorphism group, by refining ordered partitions and fixing one vertex at a time, as McKay's nauty does.

Refinement only guides the search. Every automorphism is checked edge by edge.
"""

from typing import Any

from searcher.graphs.bitsets.words import Scratch, beside, count, everything, lowest, twins

_QUEUE, FIXED, ORBITS, _SIZES, _TRACES, _TARGETS, _OPTIONS, _IMAGE, JOINED = range(9)
"""Rows of the scratch space. `lists` has the partitions on the first path, and `more` those on another."""


def _refine(around: Any, cells: Any, size: int, splitter: int, queue: Any) -> tuple[int, int]:
    """Split cells by their numbers of neighbours in others. Returns the number of cells, and a hash of the steps."""
    n, trace = len(around), 0
    queue[0], waiting = splitter, 1
    while waiting and size < n:
        waiting -= 1
        splitter, place = queue[waiting], 0
        touched = beside(around, splitter)
        while place < size:
            cell = cells[place]
            if cell & touched and cell & (cell - 1):
                low, least = cell & ~touched, n
                rest = 0 if low else cell
                while rest:
                    degree = count(around[lowest(rest)] & splitter)
                    if degree <= least:
                        low, least = rest & -rest | (low if degree == least else 0), degree
                    rest &= rest - 1
                if low != cell:
                    cells[place], cells[size] = low, cell ^ low
                    queue[waiting] = low if 2 * count(low) <= count(cell) else cell ^ low
                    size, waiting = size + 1, waiting + 1
                    trace = (trace * 1009 + (place * n + count(low)) * n + least) % 2_147_483_647
            place += 1
    return size, trace


def _fix(around: Any, vertex: int, partitions: Any, depth: int, rows: Any) -> tuple[int, int]:
    """Make the next partition, in which the vertex has a cell to itself."""
    cells, size, target = partitions[depth + 1], rows[_SIZES][depth], rows[_TARGETS][depth]
    for place in range(size):
        cells[place] = partitions[depth][place]
    cells[target], cells[size] = 1 << vertex, cells[target] & ~(1 << vertex)
    return _refine(around, cells, size + 1, 1 << vertex, rows[_QUEUE])


def _guess(around: Any, cells: Any, others: Any, size: int, image: Any) -> bool:
    """Whether a map of each cell to the other in its place, moving as few as it can, is an automorphism."""
    moved = 0
    for place in range(size):
        sources, targets = cells[place] & ~others[place], others[place] & ~cells[place]
        if count(sources) != count(targets):
            return False
        moved |= sources
        while sources:
            image[lowest(sources)] = lowest(targets)
            sources, targets = sources & (sources - 1), targets & (targets - 1)
    for v in range(len(around)):
        if not moved >> v & 1:
            image[v] = v
            continue
        rest, mapped = around[v] & moved, around[v] & ~moved
        while rest:
            mapped |= 1 << image[lowest(rest)]
            rest &= rest - 1
        if mapped != around[image[v]]:
            return False
    return True


def _can_replace(around: Any, level: int, vertex: int, scratch: Scratch) -> bool:
    """Whether an automorphism keeps the vertices fixed before that level, and takes the level's to this one."""
    rows, trials, depth = scratch.rows, scratch.more, level
    options = rows[_OPTIONS]
    for place in range(rows[_SIZES][level]):
        trials[level][place] = scratch.lists[level][place]
    options[level] = 1 << vertex
    while depth >= level:
        if not options[depth]:
            depth -= 1
            continue
        v = lowest(options[depth])
        options[depth] &= ~twins(around, v, options[depth], everything(around))
        size, trace = _fix(around, v, trials, depth, rows)
        if size == rows[_SIZES][depth + 1] and trace == rows[_TRACES][depth + 1]:
            if _guess(around, scratch.lists[depth + 1], trials[depth + 1], size, rows[_IMAGE]):
                return True
            if size < len(around):
                depth += 1
                options[depth] = trials[depth][rows[_TARGETS][depth]]
    return False


def _join(orbits: Any, v: int, w: int) -> None:
    if not orbits[v] >> w & 1:
        both = rest = orbits[v] | orbits[w]
        while rest:
            orbits[lowest(rest)] = both
            rest &= rest - 1


def stabilise(around: Any, scratch: Scratch) -> int:
    """Fix the lowest vertex that may still move, until none may. Returns how many were fixed.

    Row `FIXED` has them, and `ORBITS` the orbit of each under the automorphisms that keep those before it.
    `JOINED` has the orbit of every vertex under the whole group.
    """
    n, rows, path, levels = len(around), scratch.rows, scratch.lists, 0
    sizes, joined = rows[_SIZES], rows[JOINED]
    path[0][0] = everything(around)
    sizes[0] = _refine(around, path[0], 1, everything(around), rows[_QUEUE])[0]
    while sizes[levels] < n:
        vertex = n
        for place in range(sizes[levels]):
            cell = path[levels][place]
            if cell & (cell - 1) and lowest(cell) < vertex:
                vertex, rows[_TARGETS][levels] = lowest(cell), place
        rows[FIXED][levels] = vertex
        sizes[levels + 1], rows[_TRACES][levels + 1] = _fix(around, vertex, path, levels, rows)
        levels += 1
    for v in range(n):
        joined[v] = 1 << v
    for level in range(levels - 1, -1, -1):
        vertex = rows[FIXED][level]
        rest = path[level][rows[_TARGETS][level]] & ~joined[vertex]
        while rest:
            other = lowest(rest)
            if twins(around, vertex, 1 << other, everything(around)):
                _join(joined, vertex, other)
            elif _can_replace(around, level, other, scratch):
                for v in range(n):
                    _join(joined, v, rows[_IMAGE][v])
            rest &= ~(joined[vertex] | joined[other])
        rows[ORBITS][level] = joined[vertex]
    return levels


def automorphisms(around: Any, scratch: Scratch) -> int:
    """Their number, or some number past `scratch.enough`."""
    total = 1
    for level in range(stabilise(around, scratch)):
        if not 0 < scratch.enough < total:
            total *= count(scratch.rows[ORBITS][level])
    return total

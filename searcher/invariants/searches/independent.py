"""Searches for independent sets, cliques and colourings."""

from typing import Any

from searcher.graphs.bitsets.words import Scratch, count, everything, lowest
from searcher.invariants.searches.modules import in_modules

GAVE_UP = -2
"""The graph is better left to the invariant's plain algorithm."""

_PATIENCE = 20_000  # steps back


def most_apart(around: Any, alive: int, flip: int, rows: Any) -> int:
    """The independence number within `alive`; that of the complement if `flip` is all ones."""
    best = size = depth = 0
    while True:
        if size + count(alive) <= best or not alive:
            best = max(best, size)
            if depth == 0:
                return best
            depth -= 1
            alive, size = rows[0][depth], rows[1][depth]
            continue
        rest, vertex, most, degree = alive, 0, -1, 0
        while rest:
            v = lowest(rest)
            rest &= rest - 1
            degree = count((around[v] ^ flip) & alive & ~(1 << v))
            if degree <= 1:
                vertex = v
                break
            if degree > most:
                vertex, most = v, degree
        alive &= ~(1 << vertex)
        without_neighbours = alive & ~(around[vertex] ^ flip)
        if degree <= 1:  # such a vertex is in some largest independent set
            alive, size = without_neighbours, size + 1
        else:
            rows[0][depth], rows[1][depth] = without_neighbours, size + 1
            depth += 1


def independence(around: Any, scratch: Scratch) -> int:
    return most_apart(around, everything(around), 0, scratch.rows)


def clique(around: Any, scratch: Scratch) -> int:
    return most_apart(around, everything(around), everything(around), scratch.rows)


def local_independence(around: Any, scratch: Scratch, vertex: int) -> int:
    return most_apart(around, around[vertex] | 1 << vertex, 0, scratch.rows)


def _colourable(around: Any, colours: int, rows: Any, spare: Any) -> int:
    """1, 0 or `GAVE_UP`. Backtrack, always colouring a vertex with the fewest colours left."""
    before, blank = 0, everything(around)
    while before != blank:  # vertices with fewer neighbours than colours can be coloured last
        before = rest = blank
        while rest:
            v = lowest(rest)
            rest &= rest - 1
            blank &= ~(int(count(around[v] & blank) < colours) << v)
    banned, saved = rows[0], rows[1]
    for colour in range(colours):
        banned[colour] = 0
    core, depth, used, steps = blank, 0, 0, 0
    while blank:
        rest, vertex, most = blank, 0, -1
        while rest:
            v = lowest(rest)
            rest &= rest - 1
            score = count(around[v] & blank)
            for colour in range(used):
                score += len(around) * (banned[colour] >> v & 1)
            if score > most:
                vertex, most = v, score
        if most < len(around):  # a new component: no earlier choice can matter to it
            depth = used = 0
        colour = 0
        while True:
            while colour < used and banned[colour] >> vertex & 1:
                colour += 1
            if colour <= used and colour < colours:
                break
            if depth == 0:
                return 0
            steps += 1
            if steps == _PATIENCE and _suits_covering(around, core, spare):
                return GAVE_UP
            depth -= 1
            vertex, colour, used = rows[2][depth], rows[3][depth], rows[4][depth]
            banned[colour] = saved[depth]
            blank |= 1 << vertex
            colour += 1
        rows[2][depth], rows[3][depth], rows[4][depth] = vertex, colour, used
        saved[depth] = banned[colour]
        depth += 1
        banned[colour] |= around[vertex]
        blank &= ~(1 << vertex)
        used += colour == used
    return 1


def _suits_covering(around: Any, core: int, rows: Any) -> bool:
    return 3 * count(in_modules(around, core)) >= count(core) or most_apart(around, core, 0, rows) <= 3


def chromatic(around: Any, scratch: Scratch) -> int:
    colours, found = clique(around, scratch) - 1, 0
    while not found:
        colours += 1
        found = _colourable(around, colours, scratch.rows, scratch.lists)
    return GAVE_UP if found == GAVE_UP else colours

"""Searches for the subgraphs that a class forbids. Each says whether there is none."""

from typing import Any

from searcher.graphs.bitsets.words import Scratch, count, everything, lowest, reach, twins


def square_free(around: Any, _scratch: Scratch) -> int:
    for v in range(len(around)):
        for w in range(v):
            common = around[v] & around[w]
            if common & (common - 1):
                return False
    return True


def _no_triangle_beside(around: Any, flip: int) -> bool:
    """No vertex has a triangle among its neighbours; in the complement if `flip` is all ones."""
    for centre in range(len(around)):
        firsts = around[centre]
        while firsts:
            v = lowest(firsts)
            firsts &= firsts - 1
            seconds = (around[v] ^ flip) & firsts
            while seconds:
                w = lowest(seconds)
                seconds &= seconds - 1
                if (around[w] ^ flip) & seconds:
                    return False
    return True


def k4_free(around: Any, _scratch: Scratch) -> int:
    return _no_triangle_beside(around, 0)


def claw_free(around: Any, _scratch: Scratch) -> int:
    return _no_triangle_beside(around, everything(around))


def chordal(around: Any, _scratch: Scratch) -> int:
    """Keep deleting vertices whose neighbours are all adjacent."""
    alive = pending = everything(around)
    while pending:
        v = lowest(pending)
        pending &= pending - 1
        rest = around[v] & alive
        while rest and not rest & (rest - 1) & ~around[lowest(rest)]:
            rest &= rest - 1
        if not rest:
            alive &= ~(1 << v)
            pending |= around[v] & alive
    return not alive


def _has_odd_hole(links: Any, n: int, rows: Any) -> bool:
    """Follow induced paths from the hole's largest vertex and a neighbour, while another neighbour can close them."""
    free, closers, options = rows[0], rows[1], rows[2]
    for top in range(4, n):
        below = (1 << top) - 1
        free[1], options[1], length = below & ~links[top], below & links[top], 1
        while length:
            if not options[length]:
                length -= 1
                continue
            v = lowest(options[length])
            options[length] &= options[length] - 1
            ends = options[1] if length == 1 else closers[length]
            if length >= 3 and length % 2 and ends & links[v]:
                return True
            if ends & ~links[v] & reach(links, links[v] & free[length], free[length] | ends):
                free[length + 1], closers[length + 1] = free[length] & ~links[v], ends & ~links[v]
                options[length + 1] = free[length] & links[v]
                length += 1
    return False


def perfect(around: Any, scratch: Scratch) -> int:
    """Neither the graph nor its complement has an induced odd cycle of five or more vertices."""
    links = scratch.rows[3]
    for flip in (0, everything(around)):
        for v in range(len(around)):
            links[v] = (around[v] ^ flip) & ~(1 << v)
        if _has_odd_hole(links, len(around), scratch.rows):
            return False
    return True


def cograph(around: Any, _scratch: Scratch) -> int:
    """Keep deleting one of two twins. Only a cograph comes down to one vertex."""
    alive, before = everything(around), 0
    while alive != before:
        before = rest = alive
        while rest:
            v = lowest(rest)
            alive &= ~twins(around, v, rest & (rest - 1), alive)
            rest &= alive & (rest - 1)
    return count(alive) == 1

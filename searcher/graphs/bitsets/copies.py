"""Counting the copies of a small graph H, by placing its vertices one at a time.

A *plan* has a row for each vertex of H, in the order of placing. Its sets are sets of earlier rows.
"""

from typing import Any

from searcher.graphs.bitsets.words import Scratch, count, everything, lowest, twins

BESIDE, APART, BELOW, DEGREE, ALIKE = range(5)
"""A row: the vertices that this one is adjacent to, is not adjacent to, and has a higher number than; its degree;
and, if it and all later ones can be chosen at once as any set of its options, how many those are.
"""


def _options(links: Any, row: Any, placed: Any, options: int) -> int:
    rest = row[BESIDE]
    while rest:
        options &= links[placed[lowest(rest)]]
        rest &= rest - 1
    rest = row[APART]
    while rest:
        options &= ~links[placed[lowest(rest)]]
        rest &= rest - 1
    rest = row[BELOW]
    while rest:
        options &= -2 << placed[lowest(rest)]
        rest &= rest - 1
    return options


def _binomial(total: int, chosen: int, enough: int) -> int:
    ways = int(chosen <= total)
    for taken in range(min(chosen, total - chosen)):
        if not 0 < enough < ways:
            ways = ways * (total - taken) // (taken + 1)
    return ways


def placings(links: Any, alive: int, firsts: int, plan: Any, enough: int, by_twins: bool, rows: Any) -> int:
    """The ways to follow the plan within `alive`, from a vertex of `firsts`. It stops at `enough`, unless that is 0.

    `by_twins` tries one twin for all. With a plan that orders vertices, that tells only whether there is a way.
    """
    placed, untried, weights = rows[0], rows[1], rows[2]
    if plan[0][ALIKE]:
        return count(firsts)
    total, depth, free = 0, 0, alive
    untried[0], weights[0] = firsts, 1
    while depth or untried[0]:
        if not untried[depth]:
            depth -= 1
            free |= 1 << placed[depth]
            continue
        placed[depth] = v = lowest(untried[depth])
        same = twins(links, v, untried[depth], alive) if by_twins else 1 << v
        untried[depth] &= ~same
        if count(links[v] & alive) < plan[depth][DEGREE]:
            continue
        row, weight = plan[depth + 1], weights[depth] * (1 if enough else count(same))
        options = _options(links, row, placed, free & ~(1 << v))
        if row[ALIKE]:
            total += weight * _binomial(count(options), row[ALIKE], enough)
            if 0 < enough <= total:
                break
        elif options:
            depth, free = depth + 1, free & ~(1 << v)
            untried[depth], weights[depth] = options, weight
    return total


def copies(around: Any, scratch: Scratch, plan: Any) -> int:
    whole = everything(around)
    return placings(around, whole, whole, plan, scratch.enough, False, scratch.rows)


def has_copy(around: Any, scratch: Scratch, plan: Any) -> int:
    whole = everything(around)
    return placings(around, whole, whole, plan, 1, len(around) > 12, scratch.rows) > 0

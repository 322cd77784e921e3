"""Modules: sets of vertices that every vertex outside is adjacent to all of, or to none of. Twins are one."""

from typing import Any

from searcher.graphs.bitsets.words import lowest


def least_module(around: Any, first: int, second: int, within: int) -> int:
    """The least one that holds both vertices, in the graph that `within` induces."""
    found, waiting = 1 << first | 1 << second, 1 << second
    while waiting and found != within:
        splitting = (around[lowest(waiting)] ^ around[first]) & within & ~found
        found, waiting = found | splitting, (waiting & (waiting - 1)) | splitting
    return found


def in_modules(around: Any, within: int) -> int:
    """The vertices that share with another some module that is not everything."""
    found = 0
    for first in range(len(around)):
        for second in range(first):
            if (within >> first) & (within >> second) & 1 and not (found >> first) & (found >> second) & 1:
                module = least_module(around, first, second, within)
                if module != within:
                    found |= module
    return found


def modules_without(around: Any, vertex: int, within: int) -> list[int]:
    """The largest modules that leave out the vertex. They partition the others."""
    done, waiting = [], [within & ~(1 << vertex)]
    while waiting:
        part = rest = waiting.pop()
        some, every = 0, within
        while rest:
            some, every = some | around[lowest(rest)], every & around[lowest(rest)]
            rest &= rest - 1
        if splitting := some & ~every & within & ~part:
            side = part & around[lowest(splitting)]
            waiting += [side, part & ~side]
        else:
            done.append(part)
    return done

"""Sets of vertices as the bits of an integer.

A *search* takes `around`, each vertex's set of neighbours, and a `Scratch`. It keeps to the part of Python that
numba knows, so that one text runs compiled up to `WORD_ORDER` vertices, and as it stands at any order.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from searcher.graphs.graph import Graph

WORD_ORDER = 62
"""One more vertex still leaves the sign bit clear."""

UNDEFINED = -1

ENOUGH = 2**50
"""A compiled count that reaches this may be too low."""

MOST_SCREENED = 2**44
"""The screen leaves a larger count to the exact path."""


class Scratch(NamedTuple):
    rows: Any
    """For `rows[k][i]`, with k and i below 2n + 8. So are the next two."""
    lists: Any
    more: Any
    table: Any
    """For `slots` entries of three words. It starts as zeros, and is kept from graph to graph."""
    slots: int
    enough: int
    """A count may stop once it reaches this, which keeps it within a word. 0 is no limit."""


Search = Callable[..., int]


def sets_of(graph: Graph) -> list[int]:
    return [sum(1 << other for other in others) for others in graph.neighbours]


def unbounded_scratch() -> Scratch:
    rows, lists, more = (defaultdict[int, Any](lambda: defaultdict(int)) for _ in range(3))
    return Scratch(rows, lists, more, defaultdict(int), 1_000_003, 0)


def interpret(search: Search, graph: Graph, *arguments: object) -> int:
    return search(sets_of(graph), unbounded_scratch(), *arguments)


def count(members: int) -> int:
    return members.bit_count()


def lowest(members: int) -> int:
    return (members & -members).bit_length() - 1


def everything(around: Any) -> int:
    return (1 << len(around)) - 1


def beside(around: Any, members: int) -> int:
    """The vertices that have a neighbour among the members."""
    found = 0
    while members:
        found |= around[lowest(members)]
        members &= members - 1
    return found


def reach(around: Any, seeds: int, within: int) -> int:
    """The seeds, and what paths through `within` lead to from them."""
    found = seeds
    while seeds and within & ~found:
        seeds = beside(around, seeds) & within & ~found
        found |= seeds
    return found


def fewest(around: Any, among: int, within: int) -> int:
    """The vertex of `among` that has the fewest neighbours in `within`."""
    vertex, least = -1, len(around) + 1
    while among:
        v = lowest(among)
        among &= among - 1
        if count(around[v] & within) < least:
            vertex, least = v, count(around[v] & within)
    return vertex


def twins(around: Any, vertex: int, among: int, within: int) -> int:
    """Those of `among` that have the vertex's neighbours in `within`, apart from each other. It is its own twin."""
    found = 0
    while among:
        other = among & -among
        among ^= other
        if not (around[vertex] ^ around[lowest(other)]) & within & ~(1 << vertex | other):
            found |= other
    return found


def next_stamp(scratch: Scratch) -> int:
    """A number that no entry of the table has yet, so that it need not be cleared."""
    scratch.table[3 * scratch.slots] += 1
    stamp: int = scratch.table[3 * scratch.slots]
    return stamp

"""Where the kernel of a count writes. A graph has a row of words: its `Code`, then a top and a bottom for each slot."""

from typing import TypeVar

from searcher.formula import syntax
from searcher.formula.syntax import Node
from searcher.native.values import Word, least

Order = TypeVar("Order", int, Word)

_MOST_SLOTS = 4096


def slots_for(column: Node, n: Order) -> Order:
    """A list that turns out longer is left to the exact path."""
    if isinstance(column, syntax.Matrix):
        return n
    slots = n * 0 + 1
    for loop in column.loops if isinstance(column, syntax.Ranked) else ():
        is_short = isinstance(loop.domain, syntax.Vertices | syntax.Neighbours | syntax.Matrix)
        slots = slots * (n if is_short else n * n)
        slots = min(slots, _MOST_SLOTS) if isinstance(slots, int) else least(slots, _MOST_SLOTS)
    return slots


def words_for(columns: tuple[Node, ...], n: Order) -> Order:
    words = n * 0 + 1
    for column in columns:
        words = words + slots_for(column, n) * 2
    return words

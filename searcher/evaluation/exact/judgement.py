"""A test's truth together with its slack, and how those of its parts combine."""

from typing import Any, NamedTuple

from searcher import numbers
from searcher.numbers import Number, Undecided

Scope = dict[str, Any]
"""The loop variables. A vertex is an int, and no other number is."""

Chosen = tuple[tuple[str, Any], ...]


class Judgement(NamedTuple):
    """A test's truth and slack. With no comparison behind it, the slack is None and `rank` is ±2."""

    truth: bool
    rank: int
    """The sign of the slack."""
    slack: Number | None = None
    instance: tuple[str, Number, Number, Scope] | None = None
    chosen: Chosen = ()
    """The sets and labellings that decide it."""


TRUE, FALSE = Judgement(True, 2), Judgement(False, -2)


def deciding_part(first: Judgement, second: Judgement, direction: int) -> Judgement:
    """Of two parts, the one that decides `all` (direction -1) or `any` (direction 1)."""
    if first.truth != second.truth:
        return first if first.truth == (direction > 0) else second
    if first.rank != second.rank or first.slack is None or second.slack is None:
        return second if (second.rank - first.rank) * direction > 0 else first
    try:
        return second if numbers.compare(second.slack, first.slack) == direction else first
    except Undecided:
        return first  # they agree in sign and to the precision limit


def negated(part: Judgement) -> Judgement:
    if part.slack is None or part.instance is None:
        return (FALSE if part.truth else TRUE)._replace(chosen=part.chosen)
    relation, larger, smaller, scope = part.instance
    opposite = {">=": ">", ">": ">=", "==": "!=", "!=": "=="}[relation]
    return Judgement(not part.truth, -part.rank, -part.slack, (opposite, smaller, larger, scope), part.chosen)

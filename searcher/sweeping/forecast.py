"""The time that a sweep has left, from the shards that it has timed.

Graphs a second say little early on: small orders are all overhead, and a graph costs more with each order.
So an order is forecast from its own shards. One that has not begun takes the planner's figure, scaled by how
that compares with the largest order timed.
"""

from collections.abc import Sequence
from dataclasses import dataclass

_ENOUGH_SHARDS = 3
_ENOUGH_SECONDS = 1.0
_LONG_SECONDS = 30.0  # so much work is evidence, in however few shards
_SOON_SECONDS = 60.0  # an end so near may be told from less
_FURTHEST_STRETCH = 200  # orders that have not begun may be so many times the work that was timed


@dataclass(eq=False)
class Stint:
    """The shards that this run has to do of one order."""

    shards: int
    planned_seconds: float
    """For one shard, as the planner has it."""
    graphs: int | None = None
    """In those shards, if that is known."""
    shards_done: int = 0
    graphs_done: int = 0
    seconds: float = 0.0

    def add(self, graphs: int, seconds: float) -> None:
        self.shards_done += 1
        self.graphs_done += graphs
        self.seconds += seconds

    @property
    def is_timed(self) -> bool:
        is_sampled = self.shards_done >= min(_ENOUGH_SHARDS, self.shards) and self.seconds >= _ENOUGH_SECONDS
        return is_sampled or self.seconds >= _LONG_SECONDS

    @property
    def seconds_left(self) -> float:
        """Once it is timed. Shards are uneven, so graphs are the better measure."""
        if self.graphs is not None and self.graphs_done:
            return self.seconds * max(0, self.graphs - self.graphs_done) / self.graphs_done
        return self.seconds * (self.shards - self.shards_done) / self.shards_done


def core_seconds_left(stints: Sequence[Stint]) -> float | None:
    """None while it is too early to tell."""
    if timed := [stint for stint in stints if stint.is_timed]:
        return _scaled_up(stints, timed)
    rough = _scaled_up(stints, [stint for stint in stints if stint.shards_done])
    return rough if rough is not None and rough < _SOON_SECONDS else None


def _scaled_up(stints: Sequence[Stint], timed: Sequence[Stint]) -> float | None:
    work = [stint.shards_done * stint.planned_seconds for stint in timed]
    known = set(timed)
    untimed = sum((s.shards - s.shards_done) * s.planned_seconds for s in stints if s not in known)
    if not timed or untimed > _FURTHEST_STRETCH * sum(work) or not work[-1]:
        return None
    return sum(stint.seconds_left for stint in timed) + untimed * timed[-1].seconds / work[-1]

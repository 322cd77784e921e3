"""What a sweep was asked to do, checked before any work starts."""

from collections.abc import Callable
from dataclasses import dataclass, field

from searcher.errors import InputError
from searcher.families.family import Family
from searcher.registry.registry import Posed
from searcher.sweeping.planning import parse_limit, parse_part
from searcher.sweeping.selection import Input, Selection
from searcher.tally import Quota
from searcher.workers.pool import job_count

DEFAULT_KEEP = 100
TIGHTEST = 10
DEFAULT_TIES = 10_000
MAX_KEEP = 100_000


@dataclass(frozen=True)
class Progress:
    graphs: int
    all_graphs: int | None
    shards: int
    all_shards: int | None
    seconds_left: float | None = None


@dataclass
class Observer:
    """Where a sweep says what it is doing."""

    note: Callable[[str], None] = lambda message: None
    progress: Callable[[Progress], None] = lambda progress: None


@dataclass(frozen=True)
class Request:
    posed: list[Posed]
    source: Family | Input
    orders: list[int] | None
    """None for all the orders in an input."""
    quota: Quota
    jobs: int = 1
    scheduler: str | None = None
    part: tuple[int, int] | None = None
    time_limit: float | None = None
    stop_at_first: bool = False
    graph_limit: float | None = None
    observer: Observer = field(default_factory=Observer)


def checked_count(name: str, count: int, least: int) -> int:
    if not isinstance(count, int) or not least <= count <= MAX_KEEP:
        raise InputError(f"{name} must be a whole number from {least} to {MAX_KEEP:,}, not {count!r}")
    return count


def build_request(
    selection: Selection,
    posed: list[Posed],
    quota: Quota,
    jobs: int | None,
    scheduler: str | None = None,
    shard: str | None = None,
    time_limit: str | float | None = None,
    stop_at_first: bool = False,
    graph_limit: str | float | None = None,
) -> Request:
    part = None if shard is None else parse_part(shard)
    return Request(
        posed,
        selection.source,
        selection.orders,
        quota,
        job_count(jobs),
        scheduler,
        part,
        parse_limit(time_limit),
        stop_at_first,
        parse_limit(graph_limit),
    )

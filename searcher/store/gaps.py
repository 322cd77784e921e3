"""What a merged sweep still lacks."""

from collections.abc import Iterator
from dataclasses import dataclass

from searcher.display import Shown
from searcher.results import SweepResult
from searcher.store.reading import Stored


@dataclass(frozen=True, kw_only=True)
class Merged(Shown):
    """One sweep after a merge."""

    result: SweepResult
    missing_shards: tuple[range, ...]
    missing_parts: tuple[str, ...]
    """The values of --shard that would fill the gaps."""


def _gaps(done: set[int], shards: int) -> Iterator[range]:
    start = 0
    for shard in [*sorted(done), shards]:
        if shard > start:
            yield range(start, shard)
        start = shard + 1


def with_gaps(stored: Stored, done: set[int]) -> Merged:
    gaps, parts = tuple(_gaps(done, stored.result.shards or 0)), stored.parts
    missing = sorted({shard % parts for gap in gaps for shard in gap[:parts]}) if parts else []
    return Merged(
        result=stored.result, missing_shards=gaps, missing_parts=tuple(f"{part}/{parts}" for part in missing)
    )

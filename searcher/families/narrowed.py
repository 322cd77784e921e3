"""A family of which only some disjoint parts are listed."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from searcher.families.classes import FORBIDDING
from searcher.families.family import Family, parse_family
from searcher.families.trees.branches import Stems
from searcher.graphs.batch import Batch, Encoding

_LISTING, _NOTHING = ", listing ", "nothing"


@dataclass(frozen=True)
class Narrowed(Family):
    """It is made for one order. Its fields describe the whole family, and its listing is that of `parts`."""

    parts: tuple[Family, ...] = ()

    @classmethod
    def of(cls, family: Family, parts: Sequence[Family]) -> "Narrowed":
        return cls(**vars(family), parts=tuple(parts))

    @property
    def listed(self) -> str:
        return "; ".join(part.name for part in self.parts) or _NOTHING

    @property
    def _listed_parts(self) -> list[Family]:
        return [replace(part, lister=self.lister, geng_version=self.geng_version) for part in self.parts]

    def generator(self, n: int) -> str:
        generators = dict.fromkeys(part.generator(n) for part in self._listed_parts)
        return f"{'; '.join(generators) or 'searcher'}{_LISTING}{self.listed}"

    def encoding(self, n: int) -> Encoding:
        return self._listed_parts[0].encoding(n) if self.parts else super().encoding(n)

    def count(self, n: int) -> int | None:
        sizes = [part.count(n) for part in self._listed_parts]
        return None if None in sizes else sum(size or 0 for size in sizes)

    def count_by_edges(self, n: int) -> dict[int, int] | None:
        counts = [part.count_by_edges(n) for part in self._listed_parts]
        if None in counts or not counts:
            return None
        return dict(sum((Counter(count or {}) for count in counts), Counter[int]()))

    def estimate(self, n: int) -> float:
        return sum((part.estimate(n) for part in self._listed_parts), 0.0)

    def max_shards(self, n: int) -> int:
        return max((part.max_shards(n) for part in self._listed_parts), default=1)

    def batches(self, n: int, shard: int = 0, shards: int = 1) -> Iterator[Batch]:
        for part in self._listed_parts:
            yield from part.batches(n, shard, shards)

    def has_stems(self, n: int) -> bool:
        return len(self.parts) == 1 and self._listed_parts[0].has_stems(n)

    def stems(self, n: int, shard: int, shards: int) -> Iterator[Stems]:
        return self._listed_parts[0].stems(n, shard, shards)


def as_stored(family: Family, generator: str) -> Family:
    """The family, or the parts of it that a stored generator names."""
    if listed := generator.partition(_LISTING)[2]:
        return Narrowed.of(family, [_part_named(name) for name in listed.split("; ") if name != _NOTHING])
    return family


def _part_named(name: str) -> Family:
    forbidding = {word for word in name.split() if word.startswith(FORBIDDING)}
    part = parse_family(" ".join(word for word in name.split() if word not in forbidding))
    return replace(part, classes=part.classes | forbidding)


def describe_listings(by_order: Mapping[int, str]) -> str:
    """Such as `trees at n = 5..9`. Of many different listings, the last stands for the others."""
    runs = [(name, list(orders)) for name, orders in groupby(sorted(by_order), by_order.__getitem__)]
    words = [
        f"`{_shortened(name)}` at n = {orders[0]}{f'..{orders[-1]}' * (len(orders) > 1)}"
        for name, orders in runs
    ]
    return ", ".join(words) if len(words) < 4 else f"{words[-1]}, and the like from n = {min(by_order)}"


def _shortened(listed: str) -> str:
    parts = listed.split("; ")
    return listed if len(parts) < 5 else f"{parts[0]}; {parts[1]}; …; {parts[-1]}"

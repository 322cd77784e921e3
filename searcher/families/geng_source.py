"""A family as nauty's geng lists it."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from math import comb

import numpy as np
from numpy.typing import NDArray

from searcher.errors import InputError
from searcher.families import counting, nauty
from searcher.families.class_source import ClassSource
from searcher.families.classes import CLASSES, geng_flags, graph_class
from searcher.families.limits import Limits
from searcher.families.source import Source
from searcher.graphs import graph6
from searcher.graphs.batch import BATCH_ROWS, Batch, Encoding
from searcher.graphs.graph import Graph

_RESTRICTED_COST = 8
"""Roughly how many times longer geng takes over a graph of a restricted family."""
_SAMPLE_SIZE = 2_000
_LARGEST_SAMPLED_ORDER = 14


@dataclass(frozen=True)
class GengSource:
    """geng lists `cover`, as far as it has flags for it. Where that may be too much, each graph is tested."""

    members: Source
    cover: ClassSource
    version: str | None = None
    """Of geng, where an order must go on with the one that began it."""

    @property
    def only_trees(self) -> bool:
        return self.members.only_trees

    def contains(self, graph: Graph) -> bool:
        return self.members.contains(graph)

    def check_order(self, n: int) -> None:
        if n > nauty.MAX_GENG_ORDER:
            raise InputError(f"order {n}: geng lists graphs to order {nauty.MAX_GENG_ORDER}")
        geng = _geng(self.version)
        for name, entry in CLASSES.items():
            is_recent = name in self.cover.classes and not entry.in_every_geng
            if is_recent and entry.flag and not nauty.knows(geng, entry.flag):
                raise InputError(
                    f"{geng} is too old to list {name} graphs: set SEARCHER_GENG to a geng that has {entry.flag}"
                )

    def generator(self, n: int) -> str:
        calls = (" ".join([*_flags(limits), *_edge_argument(limits)]) for limits in self.cover.limits(n))
        return f"geng {nauty.version(_geng(self.version))} {', '.join(calls)}".strip()

    def encoding(self, n: int) -> Encoding:
        return "graph6"

    def count(self, n: int) -> int | None:
        return self.members.count(n)

    def estimate(self, n: int) -> float:
        size = self.cover.count(n)
        return sum((_work(limits, size) for limits in self.cover.limits(n)), 0.0)

    def max_shards(self, n: int) -> int:
        size = self.cover.count(n)
        return max((_max_shards(limits, _work(limits, size)) for limits in self.cover.limits(n)), default=1)

    def batches(self, n: int, shard: int, shards: int) -> Iterator[Batch]:
        part = [f"{shard}/{shards}"] if shards > 1 else []
        for limits in self.cover.limits(n):
            listed = nauty.stream(
                _geng(self.version), n, [*_flags(limits), str(n), *_edge_argument(limits), *part]
            )
            has_flags = all(graph_class(name).flag for name in limits.classes)
            is_exact = self.members == self.cover and has_flags and limits.girth <= 5
            with closing(listed):
                for batch in listed if is_exact else map(self._members_in, listed):
                    if len(batch):
                        yield replace(batch, by_edges=_by_edges(batch))

    def _members_in(self, batch: Batch) -> Batch:
        return batch.take(np.flatnonzero([self.contains(batch.graph(row)) for row in range(len(batch))]))


def _by_edges(batch: Batch) -> NDArray[np.int64]:
    edges = np.zeros(len(batch), np.uint16)
    for column in batch.rows.T[1:-1]:
        edges += np.bitwise_count(column - graph6.OFFSET)
    return np.bincount(edges)


def _geng(version: str | None = None) -> str:
    if geng := nauty.find_version(version) if version else nauty.find_geng():
        return geng
    raise InputError(f"there is no geng{f' {version}' if version else ''} here: {nauty.HOW_TO_GET}")


def _flags(limits: Limits) -> list[str]:
    low = limits.bounds.min_degree
    connectivity = ["-C"] if "biconnected" in limits.classes else ["-c"] if limits.connected else []
    return [*connectivity, *_hereditary_flags(limits), *([f"-d{low}"] if low else [])]


def _hereditary_flags(limits: Limits) -> tuple[str, ...]:
    """The conditions that pass to induced subgraphs, and so prune geng's search."""
    high, girth = limits.degrees[1], limits.bounds.min_girth or 3
    by_girth = {name for name, cycle in (("triangle-free", 3), ("square-free", 4)) if cycle < girth}
    flags = geng_flags(limits.classes - {"biconnected"} | by_girth)
    return flags + ((f"-D{high}",) if high < limits.n - 1 else ())


def _edge_argument(limits: Limits) -> list[str]:
    return ["{}:{}".format(*limits.edges)] if limits.bounds.edges or "planar" in limits.classes else []


def _work(limits: Limits, size: int | None) -> float:
    rough = _rough_size(limits, limits.n, limits.connected, limits.binding_edges) if size is None else size
    return float(rough) * _cost_per_graph(limits)


def _max_shards(limits: Limits, work: float) -> int:
    """geng deals out the graphs of a smaller order, and every shard builds all of those first."""
    if work <= BATCH_ROWS:
        return 1
    n, edges = limits.n, limits.binding_edges
    level = n - 3 if n < 14 else n - 4
    if edges:  # Each vertex that geng adds has the largest degree so far.
        edges = max(0, edges[0] - sum(range(level, n))), edges[1] * comb(level, 2) // comb(n, 2)
    stems = max(1.0, _rough_size(limits, level, False, edges))
    return int(min(stems / 4, work / (4 * _cost_per_graph(limits) * stems), work / BATCH_ROWS))


def _cost_per_graph(limits: Limits) -> int:
    is_sparse = 2 * limits.edges[1] < comb(limits.n, 2)
    return _RESTRICTED_COST if is_sparse or _hereditary_flags(limits) else 1


def _rough_size(limits: Limits, order: int, connected: bool, edges: tuple[int, int] | None) -> float:
    """The graphs in the edge range or those that meet the hereditary conditions, whichever are fewer."""
    size = counting.graphs(order, connected=connected, edges=edges)
    if size is None:
        size = counting.graphs(order, connected=False, edges=edges)
    assert size is not None
    flags = _hereditary_flags(replace(limits, n=order))
    return min(float(size), _extrapolated_count(_geng(), order, flags)) if flags else float(size)


def _extrapolated_count(geng: str, n: int, flags: tuple[str, ...]) -> float:
    """Count a hereditary class at small orders, and let the ratio of the counts keep growing as it did."""
    counts: list[int] = []
    for order in range(min(n, 4), min(n, _LARGEST_SAMPLED_ORDER) + 1):
        counts.append(nauty.count(geng, order, flags))
        if order == n:
            return float(counts[-1])
        if counts[-1] >= _SAMPLE_SIZE:
            break
    size, ratio = float(counts[-1]), counts[-1] / counts[-2]
    growth = max(1.0, ratio / (counts[-3] / counts[-4])) ** 0.5
    for _ in range(order, n):
        ratio *= growth
        size *= ratio
    return size

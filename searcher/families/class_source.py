"""All graphs, connected graphs and their classes, from our own generator."""

from collections.abc import Iterator
from dataclasses import dataclass

from searcher.errors import InputError
from searcher.families import counting
from searcher.families.bounds import Bounds
from searcher.families.classes import CLASSES, graph_class
from searcher.families.growing import generator
from searcher.families.growing.memory import MAX_ORDER
from searcher.families.limits import Limits, are_forests, limits_at
from searcher.graphs.batch import BATCH_ROWS, Batch, Encoding
from searcher.graphs.graph import Graph

_LARGEST_WHOLE_ORDER = 16
"""Past it counting by edges is slow, and no run through all graphs could end and be checked."""
_PARENT_COST = 4
"""Roughly the work of finding one graph's children, in the units of `Family.estimate`."""
_SEARCHED_PARENT_COST = 16
"""The same, if each child is searched for a forbidden graph."""


@dataclass(frozen=True)
class ClassSource:
    connected: bool
    classes: frozenset[str]
    bounds: Bounds

    @property
    def only_trees(self) -> bool:
        return self.connected and are_forests(self.classes)

    def limits(self, n: int) -> list[Limits]:
        return limits_at(n, self.connected, self.classes, self.bounds)

    def contains(self, graph: Graph) -> bool:
        return (
            self.bounds.admit(graph)
            and (not self.connected or graph.is_connected)
            and all(entry.contains(graph) for name, entry in CLASSES.items() if name in self.classes)
            and all(graph_class(name).contains(graph) for name in self.classes - CLASSES.keys())
        )

    def check_order(self, n: int) -> None:
        if n > MAX_ORDER:
            raise InputError(f"order {n}: graphs are listed to order {MAX_ORDER}")

    def generator(self, n: int) -> str:
        return generator.GENERATOR

    def encoding(self, n: int) -> Encoding:
        return "graph6"

    def count(self, n: int) -> int | None:
        sizes = [_count(limits) for limits in self.limits(n)]
        return None if None in sizes else sum(size or 0 for size in sizes)

    def count_by_edges(self, n: int) -> dict[int, int] | None:
        match self.limits(n):
            case [limits] if n > _LARGEST_WHOLE_ORDER and not limits.binding_edges:
                return None
            case [limits] if limits.limits_only_edges and not limits.classes:
                return counting.graphs_by_edges(n, connected=self.connected, edges=limits.edges)
        return None

    def estimate(self, n: int) -> float:
        return sum(map(_work, self.limits(n)), 0.0)

    def max_shards(self, n: int) -> int:
        return int(self.estimate(n) / BATCH_ROWS)

    def batches(self, n: int, shard: int, shards: int) -> Iterator[Batch]:
        for limits in self.limits(n):
            yield from generator.batches(limits, shard, shards)


def _count(limits: Limits) -> int | None:
    if not limits.limits_only_edges:
        return None
    if not limits.classes:
        return counting.graphs(limits.n, connected=limits.connected, edges=limits.binding_edges)
    if limits.classes == {"bipartite"} and limits.binding_edges is None:
        return counting.bipartite_graphs(limits.n, connected=limits.connected)
    return None


def _work(limits: Limits) -> float:
    everything = counting.graphs(limits.n, connected=limits.connected) or 0
    is_unrestricted = limits.limits_only_edges and not limits.classes and not limits.binding_edges
    if is_unrestricted or everything < BATCH_ROWS:
        return float(everything)
    sampled = generator.forecast(limits)
    cost = _SEARCHED_PARENT_COST if limits.forbidden else _PARENT_COST
    return max(sampled.graphs, _count(limits) or 0) + cost * sampled.parents

"""Graphs as a message names them while they are being worked on."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from searcher import activity
from searcher.graphs import graph6
from searcher.graphs.batch import Batch
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph, Setting

_LONGEST_NAME = 2_000
_NEVER_SLOW, _SMALL = 24, 64  # orders
_SINGLY = 128


class OneGraph(NamedTuple):
    """A graph without its labels and what it has worked out, so that it is quick to send."""

    n: int
    edges: tuple[tuple[int, int], ...]
    setting: Setting = ()

    @classmethod
    def of(cls, graph: Graph) -> "OneGraph":
        return cls(graph.n, graph.edges, graph.setting)

    @property
    def graph(self) -> Graph:
        return Graph(self.n, self.edges, setting=self.setting)

    def __str__(self) -> str:
        graph = self.graph
        if self.n > MAX_MATRIX_ORDER:
            return f"a graph with n = {self.n:,} and m = {graph.m:,}"
        name = graph6.encode(graph)
        shown = name if len(name) <= _LONGEST_NAME else f"{name[:40]}…"
        return f"the graph {shown} (n = {self.n}, m = {graph.m})"


class SomeGraphs(NamedTuple):
    batch: Batch

    def __str__(self) -> str:
        first, others = OneGraph.of(self.batch.graph(0)), len(self.batch) - 1
        return f"{first} and the {others:,} after it" if others else str(first)


def watched(search: Callable[[Batch], NDArray[Any]], batch: Batch) -> NDArray[Any]:
    """A search's result for each graph, found in parts small enough for a lookout to name a slow one."""
    if batch.n <= _NEVER_SLOW or batch.encoding == "parents" or len(batch) == 0 or not activity.is_wanted():
        return search(batch)
    results, start = [], 0
    while start < len(batch):
        # Parts grow along a large batch of small graphs, where a call for each would cost more than the search.
        part = batch.take(slice(start, start + 1 + (start // _SINGLY if batch.n <= _SMALL else 0)))
        with activity.working_on(SomeGraphs(part)):
            results.append(search(part))
        start += len(part)
    return np.concatenate(results, axis=-1)

"""The packing number: the independence number of the square of the graph."""

from itertools import combinations
from typing import Any

from searcher.graphs.bitsets.words import Scratch, beside, everything
from searcher.graphs.graph import Graph
from searcher.invariants.searches.covering import independence_number
from searcher.invariants.searches.independent import most_apart


def packing(around: Any, scratch: Scratch) -> int:
    near = scratch.lists[0]
    for v in range(len(around)):
        near[v] = (around[v] | beside(around, around[v])) & ~(1 << v)
    return most_apart(near, everything(around), 0, scratch.rows)


def packing_number(graph: Graph) -> int:
    pairs = {pair for around in graph.neighbours for pair in combinations(sorted(around), 2)}
    return independence_number(Graph.from_edges(graph.n, pairs.union(graph.edges)))

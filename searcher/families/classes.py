"""The classes of graphs: each one's flag in geng, if it has one, and a test for a graph of any order."""

from collections.abc import Callable
from typing import Any, NamedTuple

from searcher.graphs.graph import Graph


class GraphClass(NamedTuple):
    flag: str | None
    contains: Callable[[Graph], bool]


def geng_flags(classes: frozenset[str]) -> tuple[str, ...]:
    if {"bipartite", "chordal"} <= classes:
        # geng's -bT allows induced 4-cycles. Bipartite chordal graphs are the triangle-free chordal ones.
        classes = classes - {"bipartite"} | {"triangle-free"}
    return tuple(entry.flag for name, entry in CLASSES.items() if name in classes and entry.flag)


def _is_bipartite(graph: Graph) -> bool:
    depth: dict[int, int] = {}
    for vertex in range(graph.n):
        if vertex not in depth:
            depth |= graph.distances_from(vertex)
    return all(depth[i] != depth[j] for i, j in graph.edges)


def _is_biconnected(graph: Graph) -> bool:
    import networkx as nx

    return graph.n >= 3 and min(graph.degrees) >= 2 and bool(nx.is_biconnected(_as_networkx(graph)))


def _is_triangle_free(graph: Graph) -> bool:
    around = _neighbour_sets(graph)
    return all(around[i].isdisjoint(around[j]) for i, j in graph.edges)


def _is_square_free(graph: Graph) -> bool:
    """No 4-cycle, induced or not: no vertex is reached from another by two walks of two steps."""
    for vertex, around in enumerate(graph.neighbours):
        ends = [end for middle in around for end in graph.neighbours[middle] if end != vertex]
        if len(set(ends)) < len(ends):
            return False
    return True


def _is_k4_free(graph: Graph) -> bool:
    around = _neighbour_sets(graph)
    shared = (around[i] & around[j] for i, j in graph.edges)
    return all(common.isdisjoint(around[k]) for common in shared for k in common)


def _is_chordal(graph: Graph) -> bool:
    import networkx as nx

    return bool(nx.is_chordal(_as_networkx(graph)))


def _is_split(graph: Graph) -> bool:
    """A clique and an independent set. If there are such, the vertices of highest degree are the clique."""
    degrees = sorted(graph.degrees, reverse=True)
    size = sum(degree >= place for place, degree in enumerate(degrees))
    return sum(degrees[:size]) == size * (size - 1) + sum(degrees[size:])


def _is_perfect(graph: Graph) -> bool:
    """No induced odd cycle of five or more vertices in the graph or its complement. Can take long."""
    import networkx as nx

    if _is_bipartite(graph) or _is_chordal(graph):
        return True
    whole = _as_networkx(graph)
    cycles = (cycle for side in (whole, nx.complement(whole)) for cycle in nx.chordless_cycles(side))
    return not any(len(cycle) >= 5 and len(cycle) % 2 for cycle in cycles)


def _is_claw_free(graph: Graph) -> bool:
    around = _neighbour_sets(graph)
    for neighbours in around:
        for first in neighbours:
            apart = neighbours - around[first] - {first}
            if any(len(apart - around[second]) > 1 for second in apart):
                return False
    return True


def _is_planar(graph: Graph) -> bool:
    import networkx as nx

    return graph.n < 5 or (graph.m <= 3 * graph.n - 6 and bool(nx.is_planar(_as_networkx(graph))))


def _neighbour_sets(graph: Graph) -> list[set[int]]:
    return [set(around) for around in graph.neighbours]


def _as_networkx(graph: Graph) -> Any:
    import networkx as nx

    return nx.Graph(dict(enumerate(graph.neighbours)))


CLASSES = {
    "biconnected": GraphClass("-C", _is_biconnected),
    "bipartite": GraphClass("-b", _is_bipartite),
    "triangle-free": GraphClass("-t", _is_triangle_free),
    "square-free": GraphClass("-f", _is_square_free),
    "k4-free": GraphClass("-k", _is_k4_free),
    "chordal": GraphClass("-T", _is_chordal),
    "split": GraphClass("-S", _is_split),
    "claw-free": GraphClass("-F", _is_claw_free),
    "perfect": GraphClass("-P", _is_perfect),
    "planar": GraphClass(None, _is_planar),
    "regular": GraphClass(None, lambda graph: len(set(graph.degrees)) == 1),
    "cubic": GraphClass(None, lambda graph: set(graph.degrees) == {3}),
    "unicyclic": GraphClass(None, lambda graph: graph.m == graph.n and graph.is_connected),
    "bicyclic": GraphClass(None, lambda graph: graph.m == graph.n + 1 and graph.is_connected),
}

ALWAYS_CONNECTED = frozenset({"biconnected", "unicyclic", "bicyclic"})

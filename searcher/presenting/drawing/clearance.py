"""Keeping each vertex clear of the edges that are not its own. Points are complex numbers here."""

import math

import numpy as np
from numpy.typing import NDArray

from searcher.graphs.graph import Graph

Plane = NDArray[np.complex128]
Lengths = NDArray[np.float64]

MOST_MEASURED = 2_000_000
"""Vertices times edges."""
_MOST_MOVED, _PUSHES = 50_000, 100
_REACHES = (1.0, 0.5, 1.5, 0.7, 0.3, 0.15)
_MOVES = np.concatenate(
    [[0], *(reach * np.exp(1j * np.arange(0.2, math.tau, math.tau / 10)) for reach in (0.5, 1))]
)


def _distances(points: Plane, starts: Plane, ends: Plane) -> Lengths:
    """From points to segments, which broadcast."""
    along, towards = ends - starts, points - starts
    share = np.clip((towards * along.conj()).real / np.maximum(abs(along) ** 2, 1e-18), 0, 1)
    distances: Lengths = np.abs(towards - share * along)
    return distances


def _table(graph: Graph, points: Plane) -> Lengths:
    """From each vertex to each edge, and infinite for its own."""
    ends = np.array(graph.edges, dtype=np.intp).reshape(-1, 2).T
    table = _distances(points[:, None], points[ends[0]], points[ends[1]])
    table[ends, np.arange(graph.m)] = np.inf
    return table


def clearance(graph: Graph, points: Plane) -> float:
    """The least distance from a vertex to an edge of others. It counts as 0 in a graph too large to measure."""
    return float(_table(graph, points).min(initial=np.inf)) if graph.n * graph.m <= MOST_MEASURED else 0.0


def parted(points: Plane, gap: float) -> Plane:
    """Push apart the points that are nearer to each other than that."""
    points = points.copy()
    points += 1e-3 * gap * np.exp(2.4j * np.arange(len(points)))  # equal points need a direction
    for _ in range(_PUSHES):
        away = points[:, None] - points
        lengths = np.abs(away) + np.diag(np.full(len(points), np.inf))
        if lengths.min() >= 0.9 * gap:
            break
        points += (away * np.maximum(gap / lengths - 1, 0)).sum(axis=1) / 3
    return points


def cleared(graph: Graph, points: Plane, room: float) -> Plane:
    """Move vertices, one at a time and not far, until each has that much room or the rounds run out."""
    if graph.n * graph.m > _MOST_MOVED:
        return points
    points, edges = points.copy(), np.array(graph.edges, dtype=np.intp).reshape(-1, 2)

    def crowding(distances: Lengths) -> Lengths:
        excess = np.maximum(1.15 * room / np.maximum(distances, 1e-9) - 1, 0) ** 2
        return excess.reshape(len(_MOVES), -1).sum(axis=1)  # type: ignore[no-any-return]

    for reach in _REACHES:
        vertices, near = np.nonzero(_table(graph, points) < room)
        for vertex in dict.fromkeys([*vertices.tolist(), *edges[near].ravel().tolist()]):
            places = (points[vertex] + reach * room * _MOVES)[:, None]
            foreign = edges[(edges != vertex).all(axis=1)]
            others, neighbours = (
                np.delete(np.arange(graph.n), vertex),
                np.array(graph.neighbours[vertex], np.intp),
            )
            past_its_edges = _distances(points[others, None], places[:, None], points[neighbours])
            past_its_edges[:, others[:, None] == neighbours] = np.inf
            cost = crowding(_distances(places, points[foreign[:, 0]], points[foreign[:, 1]]))
            cost += crowding(past_its_edges) + 4 * crowding(abs(places - points[others]) / 1.5)
            points[vertex] = places[np.round(cost, 6).argmin(), 0]
    return points

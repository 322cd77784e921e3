"""Where the vertices go. The same graph always gets the same places."""

import math

import numpy as np
from numpy.typing import NDArray

from searcher.graphs.graph import Graph
from searcher.presenting.drawing.clearance import Plane, clearance, cleared, parted

Points = NDArray[np.float64]

_ROUNDS = 200
_LONGEST_STRAIGHT_PATH = 8
_SMALLEST_RADIUS, _CROWDED_RADIUS, _LARGEST_RADIUS = 0.007, 0.02, 0.045
_ROOM = 1.5
"""The radii from a vertex's middle to the nearest edge of others."""


def layout(graph: Graph) -> Points:
    """Points centred in the unit square. Components stand in rows, the largest first."""
    components: list[list[int]] = []
    seen: set[int] = set()
    for vertex in range(graph.n):
        if vertex not in seen:
            components.append(sorted(graph.distances_from(vertex)))
            seen.update(components[-1])
    components.sort(key=len, reverse=True)
    shapes = [_facing_right(_connected(_induced(graph, members))) for members in components]
    boxes = [np.ptp(shape, axis=0) + 1 for shape in shapes]
    width = max(max(box[0] for box in boxes), 1.1 * math.sqrt(sum(box[0] * box[1] for box in boxes)))
    points = np.zeros((graph.n, 2))
    left = top = row_height = 0.0
    for members, shape, box in zip(components, shapes, boxes, strict=True):
        if left + box[0] > width:
            left, top, row_height = 0.0, top - row_height, 0.0
        points[members] = shape + np.array([left - shape[:, 0].min(), top - shape[:, 1].max()])
        left, row_height = left + box[0], max(row_height, box[1])
    return _uncrowded(graph, _framed(_plane(points)), components)


def radius_for(graph: Graph, points: Points) -> float:
    """Of a vertex: one that touches no other vertex and no edge of others, unless that is too small to see."""
    room = clearance(graph, _plane(points)) / _ROOM
    apart = 0.45 * float((gaps(points) + np.eye(graph.n)).min())
    radius = min(_usual_radius(points), apart, room if room >= _SMALLEST_RADIUS else _CROWDED_RADIUS)
    return max(_SMALLEST_RADIUS, radius)


def _usual_radius(points: Points) -> float:
    nearest = (gaps(points) + np.eye(len(points))).min(axis=1)
    return float(np.clip(0.35 * np.quantile(nearest, 0.2), _SMALLEST_RADIUS, _LARGEST_RADIUS))


def _plane(points: Points) -> Plane:
    return points[:, 0] + 1j * points[:, 1]


def _framed(plane: Plane) -> Points:
    points = np.column_stack([plane.real, plane.imag])
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    return np.round(points / (np.ptp(points, axis=0).max() or 1) + 0.5, 4)


def _uncrowded(graph: Graph, points: Points, components: list[list[int]]) -> Points:
    """Step vertices off the edges of others. A dense graph that leaves no room for that goes on a circle."""
    room, plane = _ROOM * _usual_radius(points), _plane(points)
    if clearance(graph, plane) >= room:
        return points
    moved = _framed(cleared(graph, plane, room))
    if graph.m == graph.n - len(components):
        return points if crossings(graph, moved) else moved
    turn = [
        v
        for members in components
        for v in sorted(members, key=lambda v: np.angle(plane[v] - plane[members].mean()))
    ]
    ring = _framed(np.exp(1j * math.tau * np.argsort(turn) / graph.n))
    reached, on_ring = (clearance(graph, _plane(each)) for each in (moved, ring))
    if max(reached, on_ring) < _ROOM * _SMALLEST_RADIUS:  # then at least its edges cover no vertex whole
        return ring if graph.m > graph.n**2 / 5 else _framed(parted(plane, 3 * _usual_radius(points)))
    is_cramped = reached < max(0.5 * room, _ROOM * _SMALLEST_RADIUS)
    return ring if is_cramped and on_ring > reached else moved


def _induced(graph: Graph, component: list[int]) -> Graph:
    index = {vertex: k for k, vertex in enumerate(component)}
    return Graph.from_edges(len(index), ((index[i], index[j]) for i in index for j in graph.neighbours[i]))


def _connected(graph: Graph) -> Points:
    """A layout whose edges are about one unit long."""
    if graph.is_tree and max(graph.degrees) <= 2:
        return _winding(graph)
    if graph.m == graph.n * (graph.n - 1) // 2:
        angles = np.arange(graph.n) * math.tau / graph.n
        return np.column_stack([np.sin(angles), np.cos(angles)])
    reached = [graph.distances_from(i) for i in range(graph.n)]
    distances = np.array([[row[j] for j in range(graph.n)] for row in reached], dtype=np.float64)
    if not graph.is_tree:
        return _level(_relax(_projected(distances), distances))
    radial = _radial(graph, int(distances.max(axis=1).argmin()))
    relaxed = _relax(radial, distances)
    return _level(radial if crossings(graph, relaxed) else relaxed)


def _facing_right(points: Points) -> Points:
    """The crowded end goes left, so that the members of a family look alike."""
    x = points[:, 0]
    return points * (-1, 1) if round(((x - x.mean()) ** 3).sum(), 6) < 0 else points


def _winding(path: Graph) -> Points:
    """A path, folded into rows when it is long."""
    width = path.n if path.n <= _LONGEST_STRAIGHT_PATH else math.ceil(math.sqrt(path.n))
    points = np.zeros((path.n, 2))
    for vertex, step in path.distances_from(path.degrees.index(min(path.degrees))).items():
        row, column = divmod(step, width)
        points[vertex] = width - 1 - column if row % 2 else column, -row
    return points


def _radial(tree: Graph, root: int) -> Points:
    """Each branch heads down the middle of its own wedge, whose angle is its share of the leaves."""
    depth = tree.distances_from(root)
    children = {i: [j for j in tree.neighbours[i] if depth[j] > depth[i]] for i in depth}
    leaves: dict[int, int] = {}
    for vertex in reversed(depth):
        leaves[vertex] = sum(leaves[child] for child in children[vertex]) or 1
    points, first_leaf = np.zeros((tree.n, 2)), {root: 0}
    for vertex in depth:
        start = first_leaf[vertex]
        for child in children[vertex]:
            angle = math.tau * (start + leaves[child] / 2) / leaves[root]
            points[child] = points[vertex] + np.array([math.cos(angle), math.sin(angle)])
            first_leaf[child], start = start, start + leaves[child]
    return points


def _projected(distances: Points) -> Points:
    """Classical scaling, with a nudge that parts vertices which it puts in one place."""
    centring = np.eye(len(distances)) - 1 / len(distances)
    values, vectors = np.linalg.eigh(-centring @ distances**2 @ centring / 2)
    turns = np.arange(len(distances)) * math.pi * (3 - math.sqrt(5))
    nudge = 0.1 * np.column_stack([np.cos(turns), np.sin(turns)])
    points: Points = vectors[:, -2:] * np.sqrt(np.abs(values[-2:])) + nudge
    return points


def _relax(points: Points, distances: Points) -> Points:
    """Stress majorisation: bring distances in the plane close to those in the graph."""
    inverse = np.divide(1, distances, out=np.zeros_like(distances), where=distances > 0)
    weights = inverse**2
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(points))
    for _ in range(_ROUNDS):
        pull = inverse / np.maximum(gaps(points), 1e-9)
        points = solver @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    return points


def _level(points: Points) -> Points:
    """Turn the longest axis to the horizontal."""
    x, y = (points - points.mean(axis=0)).T
    turned = (x + 1j * y) * np.exp(-0.5j * math.atan2(round(2 * x @ y, 6), round(x @ x - y @ y, 6)))
    return np.column_stack([turned.real, turned.imag])


def gaps(points: Points) -> Points:
    """The distance between each two points."""
    plane = _plane(points)
    lengths: Points = np.abs(plane[:, None] - plane)
    return lengths


def crossings(graph: Graph, points: Points) -> int:
    start, end = (points[list(ends)] for ends in zip(*graph.edges, strict=True))

    def side(of: Points) -> Points:
        along, towards = (end - start)[:, None], of - start[:, None]
        return along[..., 0] * towards[..., 1] - along[..., 1] * towards[..., 0]

    straddles = side(start) * side(end) < -1e-14
    return int((straddles & straddles.T).sum()) // 2

"""A small drawing of a graph, with no labels."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from searcher.graphs.graph import Graph
from searcher.presenting.drawing.layout import Points, layout, radius_for
from searcher.presenting.drawing.marking import Marking
from searcher.presenting.drawing.scene import Scene, compose

_PLAIN = "5dbfae"
_MOST_COLOURED = 120  # vertices; past it, B would take longer than the rest


@dataclass(frozen=True)
class Sketch:
    graph: Graph
    points: Points
    radius: float
    fills: list[str]
    ringed: list[int]
    title: str

    @property
    def segments(self) -> Points:
        """The two ends of each edge, at the rims of its vertices. Drawn last, an edge is never hidden."""
        ends = self.points[np.array(self.graph.edges, dtype=np.intp).reshape(-1, 2)]
        inward = ends[:, ::-1] - ends
        lengths = np.linalg.norm(inward, axis=2, keepdims=True)
        segments: Points = ends + inward * np.minimum(self.radius / np.maximum(lengths, 1e-9), 0.4)
        return segments

    @classmethod
    def of(cls, graph: Graph, h: Fraction | None, marked: Marking | None = None) -> "Sketch":
        """With h and no marking, the vertices are coloured by b_ii, and a pair that attains ω is ringed."""
        if h is not None and not marked and graph.n <= _MOST_COLOURED:
            return cls.from_scene(compose(graph, h))
        points = layout(graph)
        fills, title = marked or ([_PLAIN] * graph.n, f"n = {graph.n}, m = {graph.m}")
        return cls(graph, points, radius_for(graph, points), fills, [], title)

    @classmethod
    def from_scene(cls, scene: Scene) -> "Sketch":
        fills = [scene.fill(vertex) for vertex in range(scene.graph.n)]
        return cls(scene.graph, scene.points, scene.radius, fills, sorted(set(scene.pair)), scene.caption)

"""The plain graph type used everywhere outside the compiled kernels."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

MAX_ORDER = 1_000_000
"""No graph has more vertices."""

MAX_MATRIX_ORDER = 2_000
"""The largest order for which an n-by-n matrix, or a graph6 string, is built."""

Setting = tuple[tuple[str, int], ...]
"""Values for a family's free letters, in the order of the alphabet."""


@dataclass(frozen=True)
class Graph:
    """A simple graph on the vertices 0..n-1, n >= 1.

    `edges` is sorted and has i < j in each pair. `labels` are the user's names for the vertices.
    """

    n: int
    edges: tuple[tuple[int, int], ...]
    labels: tuple[Hashable, ...] | None = field(default=None, compare=False)
    setting: Setting = ()
    """What made it a member of its family, where a question reads the letters."""

    @classmethod
    def from_edges(
        cls, n: int, edges: Iterable[tuple[int, int]], labels: Iterable[Hashable] | None = None
    ) -> "Graph":
        """Build a graph from loop-free pairs in any order; a repeated pair counts once."""
        pairs = sorted({(i, j) if i < j else (j, i) for i, j in edges})
        return cls(n, tuple(pairs), None if labels is None else tuple(labels))

    @property
    def m(self) -> int:
        return len(self.edges)

    @property
    def vertex_labels(self) -> tuple[Hashable, ...]:
        return tuple(range(self.n)) if self.labels is None else self.labels

    @cached_property
    def neighbours(self) -> list[list[int]]:
        lists: list[list[int]] = [[] for _ in range(self.n)]
        for i, j in self.edges:
            lists[i].append(j)
            lists[j].append(i)
        return lists

    @cached_property
    def degrees(self) -> list[int]:
        return [len(around) for around in self.neighbours]

    def induced(self, vertices: Sequence[int]) -> "Graph":
        """The subgraph on these vertices, numbered in the order given."""
        place = {vertex: index for index, vertex in enumerate(vertices)}
        kept = ((place[i], place[j]) for i, j in self.edges if i in place and j in place)
        return Graph.from_edges(len(place), kept)

    def distances_from(self, source: int) -> dict[int, int]:
        """The distance to each vertex that `source` reaches, in breadth-first order."""
        distance = {source: 0}
        queue = [source]
        for vertex in queue:
            for neighbour in self.neighbours[vertex]:
                if neighbour not in distance:
                    distance[neighbour] = distance[vertex] + 1
                    queue.append(neighbour)
        return distance

    @cached_property
    def is_connected(self) -> bool:
        return len(self.distances_from(0)) == self.n

    @property
    def is_tree(self) -> bool:
        return self.m == self.n - 1 and self.is_connected

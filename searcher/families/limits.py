"""A family of graphs at one order, in the terms that generators take."""

from dataclasses import dataclass, replace
from math import comb

from searcher.families.bounds import Bounds

_EXTRA_EDGES = {"unicyclic": 0, "bicyclic": 1}
_STATED_BY_BOUNDS = frozenset({"regular", "cubic", *_EXTRA_EDGES})


@dataclass(frozen=True)
class Limits:
    """`bounds` holds no formula, and `classes` none that bounds can state."""

    n: int
    connected: bool
    classes: frozenset[str]
    bounds: Bounds

    @property
    def girth(self) -> int:
        """No cycle is shorter."""
        return min(max(self.bounds.min_girth or 3, 4 if _has_no_triangles(self.classes) else 3), self.n + 1)

    @property
    def degrees(self) -> tuple[int, int]:
        low, high = self.bounds.degree_range(self.n)
        return max(low, 2 if "biconnected" in self.classes else int(self.connected and self.n > 1)), high

    @property
    def edges(self) -> tuple[int, int]:
        n, (least, most) = self.n, self.bounds.edge_range(self.n)
        if are_forests(self.classes):
            most = min(most, n - 1)
        elif _has_no_triangles(self.classes) and "claw-free" in self.classes:  # No degree is above 2.
            most = min(most, n)
        if "planar" in self.classes:
            most = min(most, self.most_edges_at(n))
        return max(least, n if "biconnected" in self.classes else n - 1 if self.connected else 0), most

    @property
    def binding_edges(self) -> tuple[int, int] | None:
        """The possible edge counts, unless they are those of any (connected) graph."""
        return None if self.edges == (self.n - 1 if self.connected else 0, comb(self.n, 2)) else self.edges

    @property
    def limits_only_edges(self) -> bool:
        """Classes aside."""
        low, high = self.bounds.degree_range(self.n)
        return low <= self.connected and high == self.n - 1 and not self.bounds.min_girth

    def most_edges_at(self, order: int) -> int:
        """What the classes allow a graph of this order, by Euler's formula and Mantel's theorem."""
        if "planar" in self.classes and order > 2:
            return 3 * order - 6 if self.girth <= 3 else 2 * order - 4
        return comb(order, 2) if self.girth <= 3 else order * order // 4


def _has_no_triangles(classes: frozenset[str]) -> bool:
    return not classes.isdisjoint({"bipartite", "triangle-free"})


def are_forests(classes: frozenset[str]) -> bool:
    return _has_no_triangles(classes) and not classes.isdisjoint({"chordal", "split"})


def limits_at(n: int, connected: bool, classes: frozenset[str], bounds: Bounds) -> list[Limits]:
    """Disjoint parts that make up the order, less those whose number of edges rules out every graph."""
    if bounds.edges or not classes.isdisjoint(_EXTRA_EDGES):
        least, most = bounds.stated_edges(n)
        for name in classes & _EXTRA_EDGES.keys():
            least, most = max(least, n + _EXTRA_EDGES[name]), min(most, n + _EXTRA_EDGES[name])
        bounds = replace(bounds, edges=(least, most))
    parts = [bounds]
    if not classes.isdisjoint({"regular", "cubic"}):
        low, high = bounds.degree_range(n)
        degrees = (degree for degree in range(low, high + 1) if degree == 3 or "cubic" not in classes)
        parts = [replace(bounds, min_degree=degree or None, max_degree=degree) for degree in degrees]
    found = (Limits(n, connected, classes - _STATED_BY_BOUNDS, part) for part in parts)
    return [limits for limits in found if limits.edges[0] <= limits.edges[1]]

"""A family of graphs at one order, in the terms that generators take."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import comb

from searcher.families.bounds import Bounds
from searcher.families.boxes import ANY, Box
from searcher.families.classes import all_within, graph_class
from searcher.graphs.bitsets.targets import Target

_STATED_BY_BOUNDS = frozenset({"regular", "cubic", "unicyclic", "bicyclic"})


@dataclass(frozen=True)
class Limits:
    """`bounds` holds no formula, and `classes` none that bounds can state."""

    n: int
    connected: bool
    classes: frozenset[str]
    bounds: Bounds

    @cached_property
    def _box(self) -> Box:
        return all_within(self.classes, self.n)

    @property
    def forbidden(self) -> list[Target]:
        """What the classes forbid, besides those that have a rule in the generator."""
        targets = (target for name in sorted(self.classes) for target in graph_class(name).forbids)
        return [target for target in targets if target.graph.n <= self.n]

    @property
    def girth(self) -> int:
        """No cycle is shorter."""
        return min(max(self.bounds.min_girth or 3, min(self._box.girth[0], 4)), self.n + 1)

    @property
    def degrees(self) -> tuple[int, int]:
        low, high = self.bounds.degree_range(self.n)
        return max(low, self._box.min_degree[0], int(self.connected and self.n > 1)), high

    @property
    def edges(self) -> tuple[int, int]:
        n, (least, most) = self.n, self.bounds.edge_range(self.n)
        if are_forests(self.classes):
            most = min(most, n - 1)
        most = min(most, n * self._box.max_degree[1] // 2)
        if "planar" in self.classes:
            most = min(most, self.most_edges_at(n))
        return max(least, self._box.edges[0], n - 1 if self.connected else 0), most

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


def are_forests(classes: frozenset[str]) -> bool:
    girth = all_within(classes, ANY).girth[0]
    return girth == ANY or (girth > 3 and "split" in classes)


def limits_at(n: int, connected: bool, classes: frozenset[str], bounds: Bounds) -> list[Limits]:
    """Disjoint parts that make up the order, less those whose number of edges rules out every graph."""
    stated = all_within(classes & _STATED_BY_BOUNDS, n)
    if bounds.edges or stated.edges != Box().edges:
        least, most = bounds.stated_edges(n)
        bounds = replace(bounds, edges=(max(least, stated.edges[0]), min(most, stated.edges[1])))
    parts = [bounds]
    if not classes.isdisjoint({"regular", "cubic"}):
        low, high = bounds.degree_range(n)
        degrees = range(max(low, stated.min_degree[0]), min(high, stated.max_degree[1]) + 1)
        parts = [replace(bounds, min_degree=degree or None, max_degree=degree) for degree in degrees]
    found = (Limits(n, connected, classes - _STATED_BY_BOUNDS, part) for part in parts)
    return [limits for limits in found if limits.edges[0] <= limits.edges[1]]

"""Shortest paths in a shape."""

from functools import reduce
from itertools import product

from searcher.certificates.proofs.families.forms import Form
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.shapes import Part, Shape, Vertex, exits
from searcher.certificates.proofs.goal import Unsupported


class Distances:
    """A shortest path needs no twin of a vertex inside it, and no more than two copies of a group."""

    def __init__(self, shape: Shape, region: Region) -> None:
        if any(hub.ends or path.group for path in shape.paths for hub in shape.hubs(path)):
            raise Unsupported("distances where long paths are joined, or repeated and joined to more")
        self.shape, self.region = shape, region
        self._nodes = [
            Vertex(cell, Form(copy)) for cell in shape.cells for copy in range(2 if cell.group else 1)
        ]
        self._from: dict[Vertex, dict[Vertex, Form]] = {}

    def _steps(self, u: Vertex) -> list[tuple[Vertex, Form]]:
        """To the cells next to a vertex, or at the other end of a path from it."""
        if u.part.ends:
            hubs = [v for v in self._nodes if self.shape.linked(u.part, v.part)]
            return [
                *((Vertex(end, u.copy), steps) for end, steps in exits(u)),
                *((hub, Form(1)) for hub in hubs),
            ]
        found = [(v, Form(1)) for v in self._nodes if self.shape.adjacent(u, v, Region())]
        for path in self.shape.paths:
            found += [
                (Vertex(b, u.copy), path.size + 1) for a, b in (path.ends, path.ends[::-1]) if a is u.part
            ]
        return found

    def _reached(self, start: Vertex) -> dict[Vertex, Form]:
        if start not in self._from:
            found, waiting = {start: Form()}, [start]
            while waiting:
                u = waiting.pop(0)
                for v, length in self._steps(u):
                    if v not in found or not self.region.holds(found[u] + length - found[v]):
                        found[v] = found[u] + length
                        waiting.append(v)
            self._from[start] = found
        return self._from[start]

    def between(self, u: Vertex, v: Vertex, region: Region) -> Form | None:
        """None if there is no path."""
        apart = bool(u.part.group) and u.part.group is v.part.group and not region.is_zero(u.copy - v.copy)
        gap, routes = v.place - u.place, []
        if u.part is v.part and not apart:
            if not u.part.ends:
                return Form() if region.is_zero(gap) else self._of_twins(u.part)
            routes.append(gap if region.holds(gap) else -gap)
        for (a, first), (b, last) in product(self._doors(u, 0), self._doors(v, int(apart))):
            if b in self._reached(a):
                routes.append(first + self._reached(a)[b] + last)
        for route in list(routes := list(dict.fromkeys(routes))):
            if any(other is not route and region.implies(route - other) for other in routes):
                routes.remove(route)
        return reduce(lambda x, y: x if region.holds(y - x) else y, routes) if routes else None

    def _doors(self, vertex: Vertex, copy: int) -> list[tuple[Vertex, Form]]:
        if vertex.part.ends:
            return self._steps(vertex._replace(copy=Form(copy)))
        return [(Vertex(vertex.part, Form(copy)), Form())]

    def _of_twins(self, cell: Part) -> Form | None:
        return Form(1) if cell.kind == "clique" else Form(2) if self.shape.degree(Vertex(cell)) else None

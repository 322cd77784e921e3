"""What the names of the formula language are on a shape, where no formula in other names says it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property

from searcher.certificates.proofs.families import optima
from searcher.certificates.proofs.families.distances import Distances
from searcher.certificates.proofs.families.extremes import Amount, Option, best_of
from searcher.certificates.proofs.families.functions import Arithmetic, constant
from searcher.certificates.proofs.families.matrix_b import MatrixB, Resistances
from searcher.certificates.proofs.families.shapes import Shape, Vertex
from searcher.certificates.proofs.families.values import ZERO, Value
from searcher.certificates.proofs.goal import Unsupported
from searcher.invariants import INVARIANTS
from searcher.invariants.facts import Facts
from searcher.numbers import PI, Undefined

FORMULAS = {
    "omega": "min(b[u,v] for u in V for v in V if u <= v)",
    "avg_nbr": "sum(d[v] for v in N[i])/d[i]",
    "ecc": "max(dist[i,v] for v in V)",
    "diameter": "max(dist[u,v] for u in V for v in V if u <= v)",
    "radius": "min(ecc[v] for v in V)",
    "transmission": "sum(dist[i,v] for v in V)",
    "triangles": "sum(adjacent[u,w] for u, v in E for w in N[v] if v < w)",
    "k4_free": "clique < 4",
}
"""For names whose own definition has no formula."""

IN_A_CLASS = {
    "bipartite": ("tree", "True"),
    "chromatic": ("bipartite", "clique"),
    "girth": ("clique >= 3", "3"),
}
"""A test, and a formula that is right where that holds. A name's definition may have one for trees."""

_STABLE = {"domination": (3, 1), "total_domination": (4, 2), "bipartite": (2, None)}
"""So many more vertices on a path add so much. None changes with a fourth twin, unless the twins are isolated."""


class Model:
    def __init__(self, shape: Shape, step: Value, arithmetic: Arithmetic) -> None:
        self.shape, self.step, self.arithmetic = shape, step, arithmetic

    @cached_property
    def b(self) -> MatrixB:
        return MatrixB(self.shape, self.step, self.arithmetic)

    @cached_property
    def resistances(self) -> Resistances:
        return Resistances(self.shape, self.arithmetic)

    @cached_property
    def distances(self) -> Distances:
        return Distances(self.shape, self.arithmetic.region)

    def read(self, name: str, vertices: list[Vertex], at: Arithmetic) -> Amount | bool | None:
        """None for a name that it does not know."""
        shape = self.shape
        match name, vertices:
            case "n", []:
                return shape.order
            case "h", []:
                return self.step
            case "pi", []:
                return constant(PI)
            case "m", []:
                return sum((part.weight * shape.degree(Vertex(part)) for part in shape.parts), ZERO) / 2
            case "d", [u]:
                return shape.degree(u)
            case "adjacent", [u, v]:
                return shape.adjacent(u, v, at.region)
            case "b", [u, v]:
                return self.b.entry(u, v, at.region)
            case "forests", []:
                return self.b.determinant
            case "spanning_trees", []:
                return self.resistances.spanning_trees if self.read("connected", [], at) else ZERO
            case "resistance", [u, v] if self.read("connected", [], at):
                return self.resistances.between(u, v, at.region)
            case "dist", [u, v]:
                if (steps := self.distances.between(u, v, at.region)) is None:
                    raise Undefined("a distance in a disconnected graph")
                return Value.of(steps)
            case "connected", []:
                return self.arithmetic.is_among(optima.components(shape) - 1, {0}, "whether it is connected")
            case "components", []:
                return optima.components(shape)
            case "matching", []:
                return self._best(optima.matchings, -1)
            case "independence", []:
                return self._best(optima.independent_sets, 1)
            case "clique", []:
                return self._best(optima.cliques, 1)
        return None

    def _best(self, values: Callable[[Shape, Arithmetic], Iterator[Value]], side: int) -> Amount:
        return best_of(map(Option, values(self.shape, self.arithmetic)), side, self.arithmetic)

    def by_shrinking(self, name: str) -> Amount | bool | None:
        if name == "girth":
            return self._girth()
        if name not in _STABLE:
            return None
        period, gain = _STABLE[name]
        graph, cuts = optima.shrunk(self.shape, self.arithmetic, period, name)
        found = INVARIANTS[name].exact(Facts(graph))
        return bool(found) if gain is None else constant(found) + cuts * gain

    def _girth(self) -> Amount:
        """A shortest cycle runs along some path and back without it, or else keeps to the cells."""
        shape, region, lengths = self.shape, self.arithmetic.region, []
        if shape.groups or any(map(shape.hubs, shape.paths)):
            raise Unsupported("girth on this kind of family")
        with suppress(Undefined):
            graph, _ = optima.shrunk(Shape(tuple(shape.cells), shape.links), self.arithmetic, 1, "girth")
            lengths.append(constant(INVARIANTS["girth"].exact(Facts(graph))))
        for path in shape.paths:
            rest = Shape(tuple(part for part in shape.parts if part is not path), shape.links)
            start, end = map(Vertex, path.ends)
            if (back := Distances(rest, region).between(start, end, region)) is not None:
                lengths.append(Value.of(back + path.size + 1))
        if not lengths:
            raise Undefined("the girth of a graph with no cycle")
        return best_of(map(Option, lengths), -1, self.arithmetic)

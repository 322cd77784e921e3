"""What the names of the formula language are on a shape, where no formula in other names says it."""

from collections.abc import Callable, Iterator
from functools import cached_property

from searcher.certificates.proofs.families import optima
from searcher.certificates.proofs.families.distances import Distances
from searcher.certificates.proofs.families.extremes import Amount, Option, best_of
from searcher.certificates.proofs.families.functions import Arithmetic, constant
from searcher.certificates.proofs.families.matrix_b import MatrixB
from searcher.certificates.proofs.families.shapes import Shape, Vertex
from searcher.certificates.proofs.families.values import ZERO, Value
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

ON_TREES = {"chromatic": "min(n, 2)", "bipartite": "True"}

_STABLE = {"domination": (3, 1), "total_domination": (4, 2), "bipartite": (2, None)}
"""So many more vertices on a path add so much. None changes with a fourth twin, unless the twins are isolated."""


class Model:
    def __init__(self, shape: Shape, step: Value, arithmetic: Arithmetic) -> None:
        self.shape, self.step, self.arithmetic = shape, step, arithmetic

    @cached_property
    def b(self) -> MatrixB:
        return MatrixB(self.shape, self.step, self.arithmetic)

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
            case "dist", [u, v]:
                if (steps := self.distances.between(u, v, at.region)) is None:
                    raise Undefined("a distance in a disconnected graph")
                return Value.of(steps)
            case "connected", []:
                return at.is_among(optima.components(shape) - 1, {0}, "whether it is connected")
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

    def by_shrinking(self, name: str) -> Value | bool | None:
        if name not in _STABLE:
            return None
        period, gain = _STABLE[name]
        graph, cuts = optima.shrunk(self.shape, self.arithmetic, period, name)
        found = INVARIANTS[name].exact(Facts(graph))
        return bool(found) if gain is None else constant(found) + cuts * gain

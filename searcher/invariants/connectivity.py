"""How well a graph hangs together: cuts, spanning trees and resistances."""

from typing import Any

from flint import fmpq, fmpz_mat

from searcher.families.boxes import ANY, DISCONNECTED, Box, of_class
from searcher.graphs.graph import Graph
from searcher.invariants.definition import Cases, Definition, searched
from searcher.invariants.facts import Facts
from searcher.invariants.searches import branching, cuts
from searcher.invariants.searches.counting import Searched
from searcher.kernels import distances, resistance, structure
from searcher.kernels.block import Block
from searcher.kernels.reals import Faults, Real, choose, number
from searcher.native.values import Word
from searcher.numbers import Undefined

_NO_PATH = "a resistance between two components"


def _components(graph: Graph) -> list[frozenset[int]]:
    return branching.components(range(graph.n), graph.neighbours.__getitem__)


def _grounded(facts: Facts) -> fmpz_mat:
    """L with one vertex of each component joined to the ground. That changes no resistance, and no determinant."""
    diagonal = list(facts.graph.degrees)
    for piece in _components(facts.graph):
        diagonal[min(piece)] += 1
    return fmpz_mat(facts.matrix(diagonal, -1))


def _resistance(facts: Facts, i: int, j: int) -> fmpq:
    if j not in facts.distances_from(i):
        raise Undefined(_NO_PATH)
    if _grounded not in facts.memo:
        facts.memo[_grounded] = _grounded(facts).inv()
    inverse: Any = facts.memo[_grounded]
    return fmpq(inverse[i, i] + inverse[j, j] - 2 * inverse[i, j])


def _kirchhoff(facts: Facts) -> fmpq:
    return sum((_resistance(facts, i, j) for i in range(facts.graph.n) for j in range(i)), fmpq())


def _screened_resistance(block: Block, i: Word, j: Word) -> Real:
    first, second, between = (resistance.grounded_inverse(block, *ij) for ij in ((i, i), (j, j), (i, j)))
    value = first + second - between * number(2)
    return value.with_faults(Faults(distances.distances(block)[i, j] >= distances.FAR).then(value.faults))


def _connectivity(from_two: Box) -> Cases:
    def where(k: int) -> Box:
        return (from_two if k > 1 else Box())._replace(min_degree=(k, ANY), components=(1, 1))

    return Cases(lambda n: (0, n - 1), lambda k: [where(k) if k else DISCONNECTED])


# fmt: off
DEFINITIONS = [
    searched("components", "connectivity", "connected components",
             Searched(cuts.components, lambda graph: len(_components(graph))), on_trees="1",
             cases=Cases(lambda n: (1, n), lambda k: [Box(components=(k, k))]), on_null=0),
    searched("vertex_connectivity", "connectivity",
             "fewest vertices whose removal leaves it disconnected, or one vertex",
             Searched(cuts.vertex_connectivity), on_trees="min(n - 1, 1)",
             cases=_connectivity(of_class("biconnected"))),
    searched("edge_connectivity", "connectivity", "fewest edges whose removal leaves it disconnected; 0 for n = 1",
             Searched(cuts.edge_connectivity), on_trees="min(n - 1, 1)", cases=_connectivity(Box())),
    Definition("spanning_trees", "connectivity", "number of spanning trees",
               lambda f: int(_grounded(f).det()) if f.graph.is_connected else 0,
               lambda b: choose(structure.connected(b), resistance.determinant(b), number(0)), on_trees="1",
               rational="always"),
    Definition("resistance[i,j]", "connectivity",
               "effective resistance, each edge being 1; undefined when there is no path",
               _resistance, _screened_resistance, on_trees="dist[i,j]", symmetric=True,
               rational="if connected", is_fine=True),
    Definition("kirchhoff", "connectivity", "Kirchhoff index: the sum of resistance[i,j] over unordered pairs",
               _kirchhoff, "sum(resistance[u,v] for u in V for v in V if v < u)", on_trees="wiener",
               rational="if connected", is_fine=True),
]

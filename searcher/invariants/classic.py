"""Triangles, and the classic optima. Forests take linear time; all but matchings are NP-hard elsewhere."""

from searcher.graphs.graph import Graph
from searcher.invariants.definition import Definition, searched
from searcher.invariants.facts import Facts
from searcher.invariants.searches import blossom, colouring, covering, forests, independent
from searcher.invariants.searches.counting import Searched
from searcher.kernels import structure
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.reals import whole


def _triangles(facts: Facts) -> int:
    around = facts.neighbour_sets
    return sum(len(around[i] & around[j]) for i, j in facts.graph.edges) // 3


def _local_independence(graph: Graph, vertex: int) -> int:
    return covering.independence_number(graph.induced([vertex, *graph.neighbours[vertex]]))


# fmt: off
DEFINITIONS = [
    Definition("triangles", "classic", "number of triangles",
               _triangles, lambda b: whole(structure.triangles(b), 0, MAX_ORDER**3)),
    searched("matching", "classic", "most edges with no common end",
             Searched(None, blossom.matching_number, forests.matching)),
    searched("independence", "classic", "most vertices with no edge between them",
             Searched(independent.independence, covering.independence_number, forests.independence), doubling=6),
    searched("local_independence[i]", "classic", "most vertices with no edge between them, among i and its neighbours",
             Searched(independent.local_independence, _local_independence, by_vertex=True), on_trees="max(d[i], 1)"),
    searched("clique", "classic", "most vertices that are all adjacent",
             Searched(independent.clique, covering.clique_number, forests.clique), doubling=6),
    searched("chromatic", "classic", "fewest colours in a proper colouring",
             Searched(independent.chromatic, colouring.chromatic_number, forests.clique), doubling=3),
]

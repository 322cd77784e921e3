"""Triangles, and the classic optima. Forests take linear time; all but matchings are NP-hard elsewhere."""

from functools import partial, reduce
from math import comb

from searcher.families.boxes import ANY, TRIANGLE_FREE, Box, Region, meet, of_class
from searcher.families.classes import without
from searcher.families.growing.memory import MAX_ORDER as LISTED_ORDER
from searcher.graphs.bitsets import symmetries, words
from searcher.graphs.graph import Graph
from searcher.invariants.definition import Cases, Definition, searched
from searcher.invariants.facts import Facts
from searcher.invariants.searches import (
    blossom,
    colouring,
    covering,
    edge_colouring,
    forests,
    independent,
    packing,
    touring,
)
from searcher.invariants.searches.counting import Searched
from searcher.kernels import structure
from searcher.kernels.branches import rules
from searcher.kernels.branches.rules import Rule
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.reals import whole


def _triangles(facts: Facts) -> int:
    around = facts.neighbour_sets
    return sum(len(around[i] & around[j]) for i, j in facts.graph.edges) // 3


def _local_independence(graph: Graph, vertex: int) -> int:
    return covering.independence_number(graph.induced([vertex, *graph.neighbours[vertex]]))


def _where_clique(size: int) -> Region:
    """No clique is larger."""
    box = of_class("k4-free") if size <= 3 else Box()
    return [box._replace(edges=(0, 0 if size == 1 else ANY), girth=(4 if size <= 2 else 3, ANY))]


def _where_chromatic(colours: int) -> Region:
    return [of_class("bipartite")] if colours == 2 else _where_clique(colours)


def _where_circumference(length: int) -> Region:
    longer = (without("minor", f"cycle:{k}") for k in range(length + 1, LISTED_ORDER + 1))
    return [reduce(meet, longer, Box(girth=(3, length)))]


_INDEPENDENCE = Searched(independent.independence, covering.independence_number, forests.independence)

# fmt: off
DEFINITIONS = [
    Definition("triangles", "classic", "number of triangles",
               _triangles, lambda b: whole(structure.triangles(b), 0, MAX_ORDER**3), sieve=(Rule.constant(0),),
               rational="always",
               cases=Cases(lambda n: (0, comb(n, 3)), lambda k: [Box(girth=(3, 3)) if k else TRIANGLE_FREE]),
               on_null=0),
    searched("matching", "classic", "most edges with no common end",
             Searched(None, blossom.matching_number, forests.matching), sieve=(Rule(rules.matching),), pair_cost=0.002,
             on_null=0),
    searched("independence", "classic", "most vertices with no edge between them",
             _INDEPENDENCE,
             sieve=(Rule(lambda tree: tree.n - rules.matching(tree)),), doubling=6, on_null=0),
    searched("local_independence[i]", "classic", "most vertices with no edge between them, among i and its neighbours",
             Searched(independent.local_independence, _local_independence, by_vertex=True), on_trees="max(d[i], 1)"),
    searched("clique", "classic", "most vertices that are all adjacent",
             Searched(independent.clique, covering.clique_number, forests.clique),
             sieve=(Rule.constant(2),), cases=Cases(lambda n: (1, n), _where_clique), doubling=6, on_null=0),
    searched("chromatic", "classic", "fewest colours in a proper colouring",
             Searched(independent.chromatic, colouring.chromatic_number, forests.clique),
             sieve=(Rule.constant(2),), cases=Cases(lambda n: (1, n), _where_chromatic), doubling=3, on_null=0),
    searched("chromatic_index", "classic", "fewest colours for the edges, when those with a common end differ",
             Searched(edge_colouring.chromatic_index), on_trees="max_degree", doubling=8, on_null=0),
    Definition("vertex_cover", "classic", "fewest vertices that hold an end of every edge",
               lambda f: f.graph.n - _INDEPENDENCE.exact(f), "n - independence", rational="always", doubling=6,
               on_null=0),
    searched("packing", "classic", "most vertices at distance 3 or more from each other",
             Searched(packing.packing, packing.packing_number, forests.domination), on_trees="domination", doubling=8,
             on_null=0),
    searched("circumference", "classic", "length of a longest cycle; undefined in a forest",
             Searched(touring.circumference, undefined="the circumference of a graph with no cycle"),
             rational="with a cycle", cases=Cases(lambda n: (3, n), _where_circumference), doubling=5),
    searched("automorphisms", "classic", "number of ways to renumber the vertices that keep the edges",
             Searched(symmetries.automorphisms, partial(words.interpret, symmetries.automorphisms)),
             most=words.MOST_SCREENED, pair_cost=0.01),
]

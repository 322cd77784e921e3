"""Tests: the classes that a graph belongs to, and adjacency."""

from collections.abc import Callable

from searcher.families.classes import CLASSES
from searcher.graphs.bitsets import planarity
from searcher.graphs.bitsets.words import Search
from searcher.graphs.graph import Graph
from searcher.invariants.definition import Definition, searched
from searcher.invariants.searches import cuts, forbidden, sequences, touring
from searcher.invariants.searches.counting import OfDegrees, Searched
from searcher.kernels import structure
from searcher.kernels.reals import Test
from searcher.native.values import ALL


def _is_caterpillar(graph: Graph) -> bool:
    return graph.is_tree and all(
        sum(graph.degrees[v] > 1 for v in around) <= 2 for around in graph.neighbours
    )


def _by_formula(name: str, meaning: str, contains: Callable[[Graph], bool], formula: str) -> Definition:
    return Definition(name, "tests", meaning, lambda facts: contains(facts.graph), formula, is_test=True)


def _by_search(name: str, meaning: str, search: Search, on_trees: str = "True") -> Definition:
    """The exact path uses the test of the family of that name."""
    how = Searched(search, lambda graph: CLASSES[name.replace("_", "-")].contains(graph))
    return searched(name, "tests", meaning, how, is_test=True, on_trees=on_trees)


# fmt: off
DEFINITIONS = [
    Definition("connected", "tests", "the graph is connected", lambda f: f.graph.is_connected,
               lambda b: Test.plain(ALL if b.module.trees else structure.connected(b)), is_test=True,
               quotient=lambda q: True),
    Definition("tree", "tests", "the graph is a tree",
               lambda f: f.graph.is_tree, "m == n - 1 and connected", is_test=True),
    Definition("bipartite", "tests", "the graph has no odd cycle", lambda f: CLASSES["bipartite"].contains(f.graph),
               lambda b: Test.plain(ALL if b.module.trees else structure.bipartite(b)), is_test=True,
               quotient=lambda q: q.eigenvalue("adj", 1) + q.eigenvalue("adj", q.order) < 1e-9),
    Definition("regular", "tests", "all degrees are equal",
               lambda f: len(set(f.graph.degrees)) == 1, "min_degree == max_degree", is_test=True),
    _by_formula("cubic", "all degrees are 3", lambda g: set(g.degrees) == {3}, "min_degree == 3 and max_degree == 3"),
    _by_formula("unicyclic", "connected, with m = n", lambda g: g.is_connected and g.m == g.n, "m == n and connected"),
    _by_formula("bicyclic", "connected, with m = n + 1",
                lambda g: g.is_connected and g.m == g.n + 1, "m == n + 1 and connected"),
    _by_formula("caterpillar", "a tree in which the vertices that are no leaves form a path", _is_caterpillar,
                "tree and all(sum(d[u] > 1 for u in N[v]) <= 2 for v in V)"),
    _by_formula("triangle_free", "no three vertices are all adjacent",
                CLASSES["triangle-free"].contains, "triangles == 0"),
    _by_search("square_free", "there is no 4-cycle, induced or not", forbidden.square_free),
    _by_search("k4_free", "no four vertices are all adjacent", forbidden.k4_free),
    _by_search("claw_free", "no vertex has three neighbours with no edge between them",
               forbidden.claw_free, "max_degree <= 2"),
    _by_search("chordal", "there is no induced cycle of four or more vertices", forbidden.chordal),
    _by_search("planar", "it can be drawn in the plane with no crossing", planarity.planar),
    _by_search("biconnected", "n >= 3, and it stays connected without any one vertex", cuts.biconnected, "False"),
    Definition("split", "tests", "the vertices are a clique and an independent set",
               lambda f: CLASSES["split"].contains(f.graph), is_test=True, column=OfDegrees(sequences.split).column),
    searched("perfect", "tests", "neither it nor its complement has an induced odd cycle of five or more vertices",
             Searched(forbidden.perfect), is_test=True, on_trees="True", doubling=8),
    searched("hamiltonian", "tests", "some cycle passes through every vertex; false for n < 3",
             Searched(touring.hamiltonian), is_test=True, on_trees="False", doubling=8),
    searched("traceable", "tests", "some path passes through every vertex",
             Searched(touring.traceable), is_test=True, on_trees="max_degree <= 2", doubling=8),
    Definition("adjacent[i,j]", "tests", "i and j are adjacent", lambda f, i, j: j in f.neighbour_sets[i],
               lambda b, i, j: Test.plain(structure.lanes(structure.adjacency(b)[i, j])), is_test=True, symmetric=True),
]

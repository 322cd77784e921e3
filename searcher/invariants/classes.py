"""Tests: the classes that a graph belongs to, and adjacency."""

from functools import partial
from typing import Any

from searcher.families.boxes import ANY, CONNECTED, DISCONNECTED, Box
from searcher.families.classes import graph_class, members_within
from searcher.graphs.bitsets import planarity
from searcher.graphs.bitsets.words import Search
from searcher.invariants.definition import Definition, searched
from searcher.invariants.searches import cuts, forbidden, sequences, touring
from searcher.invariants.searches.counting import OfDegrees, Searched
from searcher.kernels import structure
from searcher.kernels.reals import Test
from searcher.kernels.unrolled import Unrolled
from searcher.native.values import ALL

_TOPIC = "tests"
_EULERIAN = "connected and all(d[v] % 2 == 0 for v in V)"


def _of_class(name: str, screen: Any = None, search: Search | None = None, **more: Any) -> Definition:
    """The test for a class of `families.classes`. The exact path uses the class's own, unless `search` is hard."""
    spelt = name.replace("_", "-")
    entry = graph_class(spelt)
    more.update(is_test=True, where_true=partial(members_within, spelt))
    more.setdefault("on_null", True)
    if not search:
        return Definition(name, _TOPIC, entry.meaning, lambda f: entry.contains(f.graph), screen, **more)
    more.setdefault("on_trees", "True" if entry.has_forests else None)
    how = Searched(search, None if "doubling" in more else entry.contains)
    return searched(name, _TOPIC, entry.meaning, how, **more)


# fmt: off
DEFINITIONS = [
    Definition("connected", _TOPIC, "the graph is connected", lambda f: f.graph.is_connected,
               lambda b: Test.plain(ALL if b.module.trees else structure.connected(b)), is_test=True,
               same_on_trees=True, where_true=lambda n: CONNECTED, where_false=DISCONNECTED, quotient=lambda q: True,
               on_null=False),
    Definition("tree", _TOPIC, "the graph is a tree", lambda f: f.graph.is_tree, "m == n - 1 and connected",
               is_test=True, where_true=lambda n: CONNECTED._replace(edges=(n - 1, n - 1)),
               graded="m == n - 1 and connected", on_null=False),
    _of_class("bipartite", lambda b: Test.plain(ALL if b.module.trees else structure.bipartite(b)), same_on_trees=True,
              quotient=lambda q: q.eigenvalue("adj", 1) + q.eigenvalue("adj", q.order) < 1e-9),
    _of_class("regular", "min_degree == max_degree",
              graded="all(d[i] == d[j] for i, j in E) and min_degree == max_degree"),
    _of_class("cubic", "min_degree == 3 and max_degree == 3", on_null=False),
    _of_class("unicyclic", "m == n and connected", on_null=False),
    _of_class("bicyclic", "m == n + 1 and connected", on_null=False),
    _of_class("caterpillar", "tree and all(sum(d[u] > 1 for u in N[v]) <= 2 for v in V)", on_null=False),
    _of_class("triangle_free", "triangles == 0", where_false=Box(girth=(3, 3))),
    _of_class("square_free", search=forbidden.square_free),
    _of_class("k4_free", search=forbidden.k4_free),
    _of_class("claw_free", search=forbidden.claw_free, on_trees="max_degree <= 2"),
    _of_class("chordal", search=forbidden.chordal),
    _of_class("planar", search=planarity.planar),
    _of_class("outerplanar", search=planarity.outerplanar,
              graded="m <= 2*n - 3 and not has_minor(complete(4)) and not has_minor(complete_bipartite(2, 3))"),
    _of_class("cograph", search=forbidden.cograph, on_trees="diameter <= 2", graded="induced_subgraphs(path(4)) == 0"),
    _of_class("biconnected", search=cuts.biconnected, on_trees="False", on_null=False),
    _of_class("split", column=OfDegrees(sequences.split).column),
    _of_class("perfect", search=forbidden.perfect, doubling=8),
    searched("hamiltonian", _TOPIC, "some cycle passes through every vertex; false for n < 3",
             Searched(touring.hamiltonian), is_test=True, on_trees="False",
             where_true=partial(members_within, "biconnected"), doubling=8, on_null=False),
    searched("traceable", _TOPIC, "some path passes through every vertex", Searched(touring.traceable),
             is_test=True, on_trees="max_degree <= 2", where_true=lambda n: CONNECTED, doubling=8, on_null=False),
    Definition("eulerian", _TOPIC, "connected, with all degrees even: a closed walk uses each edge once",
               lambda f: f.graph.is_connected and not any(degree % 2 for degree in f.graph.degrees), _EULERIAN,
               is_test=True, where_true=lambda n: CONNECTED._replace(min_degree=(2, ANY)), graded=_EULERIAN,
               on_null=False),
    Definition("adjacent[i,j]", _TOPIC, "i and j are adjacent", lambda f, i, j: j in f.neighbour_sets[i],
               lambda b, i, j: Test.plain(structure.lanes(structure.adjacency(b)[i, j])), is_test=True, symmetric=True,
               rough=Unrolled.adjacent),
]

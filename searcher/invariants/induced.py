"""The most vertices that induce a graph of some kind. All are NP-hard."""

from searcher.invariants.definition import searched
from searcher.invariants.searches import induced
from searcher.invariants.searches.counting import Searched

_TOPIC = "induced subgraphs"

# fmt: off
DEFINITIONS = [
    searched("induced_forest", _TOPIC, "most vertices that induce a forest",
             Searched(induced.induced_forest, over_components=sum), on_trees="n", doubling=3, on_null=0),
    searched("induced_tree", _TOPIC, "most vertices that induce a tree",
             Searched(induced.induced_tree, over_components=max), on_trees="n", doubling=3),
    searched("induced_path", _TOPIC, "most vertices that induce a path",
             Searched(induced.induced_path, over_components=max), on_trees="diameter + 1", doubling=3),
    searched("induced_bipartite", _TOPIC, "most vertices that induce a bipartite graph",
             Searched(induced.induced_bipartite, over_components=sum), on_trees="n", doubling=3, on_null=0),
]

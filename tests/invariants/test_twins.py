"""The chromatic number of graphs with many twins, where the largest clique is far below it."""

import random

import networkx as nx
import pytest

import searcher
from searcher.graphs.batch import Batch
from searcher.graphs.bitsets import words
from searcher.graphs.convert import from_networkx
from searcher.invariants import INVARIANTS
from searcher.invariants.searches import colouring, independent, multicolouring


def blown_up(graph, size):
    return nx.lexicographic_product(graph, nx.complete_graph(size))


def join(*graphs):
    return nx.complement(nx.disjoint_union_all(map(nx.complement, graphs)))


C5 = nx.cycle_graph(5)
# An odd cycle of 2k + 1 cliques of size s needs ceil(s(2k + 1)/k) colours, since a colour serves k of them.
KNOWN = {
    "4 x 5": (blown_up(C5, 4), 10),
    "5 x 5": (blown_up(C5, 5), 13),
    "11 x 5": (blown_up(C5, 11), 28),
    "5 x 7": (blown_up(nx.cycle_graph(7), 5), 12),
    "7 x 31": (blown_up(nx.cycle_graph(31), 7), 15),
    "join": (join(blown_up(C5, 5), blown_up(nx.cycle_graph(7), 5)), 25),
    "join of cycles": (join(*[C5] * 12), 36),
    "complement": (nx.complement(blown_up(C5, 5)), 3),
    "cliques on a complement": (blown_up(nx.complement(nx.cycle_graph(9)), 5), 23),
    "cycles in a cycle": (nx.lexicographic_product(C5, nx.lexicographic_product(C5, C5)), 20),
    "long complement": (nx.complement(nx.cycle_graph(61)), 31),
}


@pytest.mark.parametrize("name", KNOWN)
def test_known_values_on_both_paths(name):
    graph, expected = from_networkx(KNOWN[name][0]), KNOWN[name][1]
    assert colouring.chromatic_number(graph) == colouring.by_modules(graph) == expected
    assert INVARIANTS["chromatic"].column(Batch.of([graph])).tolist() == [expected]


def test_the_named_graph():
    assert searcher.check("adjacent-twins(cycle:5; [4]*5)", claims="chromatic == 13")[0].verdict == "held"


def substituted(rng, depth):
    outer = nx.gnp_random_graph(rng.randint(1, 6), rng.random(), rng) if rng.random() < 0.6 else C5
    if not depth:
        return outer
    parts = [
        substituted(rng, 0) if rng.random() < 0.15 else nx.complete_graph(rng.randint(1, 2)) for _ in outer
    ]
    graph = nx.Graph()
    graph.add_nodes_from(rng.sample(nodes := [(u, x) for u in outer for x in parts[u]], len(nodes)))
    graph.add_edges_from(((u, x), (u, y)) for u in outer for x, y in parts[u].edges)
    graph.add_edges_from(((u, x), (v, y)) for u, v in outer.edges for x in parts[u] for y in parts[v])
    return graph


def test_modules_agree_with_backtracking():
    rng = random.Random(5)
    for _ in range(150):
        graph = from_networkx(substituted(rng, 1))
        expected = words.interpret(independent.chromatic, graph)
        assert colouring.by_modules(graph) == colouring.chromatic_number(graph, 0) == expected


@pytest.mark.parametrize("is_misled", [False, True])
def test_the_search_closes_a_gap_and_trusts_no_price(monkeypatch, is_misled):
    """Grötzsch's graph needs 4 colours, and 2.9 by fractions."""
    if is_misled:
        import highspy

        def inflated(self, solution=highspy.Highs.getSolution):
            found = solution(self)
            found.row_dual = [0.9] * len(found.row_dual)
            return found

        monkeypatch.setattr(highspy.Highs, "getSolution", inflated)
    graph = nx.mycielski_graph(4)
    around = [sum(1 << v for v in graph[u]) for u in sorted(graph)]
    assert multicolouring._Covering(around).lower_bound((1,) * 11) == 3
    assert multicolouring.fewest_colours(around, [1] * 11) == 4


@pytest.mark.parametrize("size", [3, 21])
def test_induced_forests_among_twins(size):
    """Two of one clique rule out the cliques beside it, and two more come from those opposite."""
    [result] = searcher.check(blown_up(C5, size), claims="induced_forest == 4 and induced_tree == 4")
    assert result.verdict == "held"

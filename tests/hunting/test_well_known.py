import networkx as nx
import numpy as np
import pytest

from searcher.constructions import parse
from searcher.graphs.convert import to_networkx
from searcher.hunting.strategies import twins, well_known
from searcher.verbs.hunt import hunt


@pytest.mark.parametrize(
    ("name", "degree", "adjacent", "apart"),
    [
        ("folded-cube:5", 5, 0, 2),
        ("complement(latin-square:4)", 6, 2, 2),
        ("latin-square:7", 18, 7, 6),
        ("schlafli", 16, 10, 8),
        ("gewirtz", 10, 0, 2),
        ("mesner", 16, 0, 4),
        ("higman-sims", 22, 0, 6),
    ],
)
def test_strongly_regular_graphs_have_their_parameters(name, degree, adjacent, apart):
    a = nx.to_numpy_array(to_networkx(parse(name)))
    assert np.array_equal(a @ a, apart + (adjacent - apart) * a + (degree - apart) * np.eye(len(a)))


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9])
def test_two_points_of_a_plane_lie_on_one_line(q):
    points = q * q + q + 1
    incidence = nx.to_numpy_array(to_networkx(parse(f"projective-plane:{q}")), range(2 * points))[:points]
    assert np.array_equal(incidence @ incidence.T, 1 + q * np.eye(points))


def test_the_cages_are_among_the_well_known_graphs():
    sparse = (term.build() for n, term in well_known.terms() if n <= 126 and term.built().m <= 3.5 * n)
    graphs = [to_networkx(graph) for graph in sparse if len(set(graph.degrees)) == 1]
    found = {(graph.degree[0], nx.girth(graph), len(graph)) for graph in graphs}
    cubic = {(3, 5, 10), (3, 6, 14), (3, 7, 24), (3, 8, 30), (3, 12, 126), (3, 10, 90)}
    assert found >= cubic | {(4, 5, 19), (4, 6, 26), (5, 6, 42), (6, 6, 62), (7, 5, 50)}
    for known in (nx.pappus_graph, nx.dodecahedral_graph, nx.desargues_graph, nx.moebius_kantor_graph):
        assert any(nx.is_isomorphic(known(), graph) for graph in graphs)


def is_named(result):
    return nx.vf2pp_is_isomorphic(
        to_networkx(parse(result.name)), nx.from_graph6_bytes(result.graph6.encode())
    )


def test_a_well_known_graph_is_tried_early_and_named():
    quick = {"shrink": False, "small_orders": False, "evaluations": 500, "jobs": 1}
    [result] = hunt(claims="max_degree < 7 or girth < 5", where="diameter == 2 and min_degree > 1", **quick)
    assert (result.name, result.strategy) == ("hoffman-singleton", "well-known")


def test_classes_are_blown_up_by_their_weights():
    state = np.array([[[1, 1, 0], [1, 0, 1], [0, 1, 0], [1, -1, 3]]], np.int8)
    clique, middle, lone = range(3), range(3, 5), range(5, 12)
    expected = nx.complete_graph(clique)
    expected.add_edges_from((i, j) for i in middle for j in (*clique, *lone))
    assert np.array_equal(twins.blown_up(state, 12)[0], nx.to_numpy_array(expected, range(12)))


@pytest.mark.slow
def test_hard_names_reach_past_order_100_on_twins():
    [result] = hunt(
        claims="chromatic + independence <= 110", evaluations=10**5, shrink=False, small_orders=False, jobs=1
    )
    graph = nx.from_graph6_bytes(result.graph6.encode())
    clique, apart = (nx.max_weight_clique(each, None)[1] for each in (graph, nx.complement(graph)))
    assert result.found and clique + apart > 110 and is_named(result)


@pytest.mark.slow
def test_a_large_clique_beside_a_small_graph_refutes_a_claim_of_graffiti():
    claim = "induced_forest >= ceil(induced_bipartite/(sum(local_independence[i] for i in V)/n))"
    [result] = hunt(claims=claim, evaluations=10**5, shrink=False, small_orders=False, jobs=1)
    assert result.found and result.strategy in ("large-cliques", "twins") and is_named(result)

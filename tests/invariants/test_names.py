"""The newer names: the exact path against networkx or brute force, and the screen against the exact path."""

import random
from itertools import combinations
from math import factorial

import networkx as nx
import numpy as np
import pytest
from agreement import assert_agree, atlas_batches, question, tree_batch, tree_batches

import searcher
from searcher.evaluation.screen.runner import Screen
from searcher.graphs.batch import Batch
from searcher.graphs.convert import from_networkx
from searcher.invariants import INVARIANTS
from searcher.invariants.facts import Facts
from searcher.numbers import Undefined
from searcher.numbers.value import Value


def fewest(items, test):
    sizes = range(len(items) + 1)
    return next((k for k in sizes if any(test(set(some)) for some in combinations(items, k))), None)


def most_inducing(test):
    return lambda g: len(g) - fewest(g, lambda gone: test(g.subgraph(set(g) - gone).copy()))


def forces_all(g, filled):
    while forced := {w for v in filled for w in g[v] if set(g[v]) - filled == {w}}:
        filled |= forced
    return len(filled) == len(g)


def path_ends(g, starts):
    """The ends of the Hamiltonian paths from these vertices, by dynamic programming."""
    states = {(frozenset([v]), v) for v in starts}
    for _ in range(len(g) - 1):
        states = {(seen | {w}, w) for seen, v in states for w in g[v] if w not in seen}
    return {v for _, v in states}


def residue(g):
    degrees = sorted((d for _, d in g.degree), reverse=True)
    while degrees[0]:
        top, *rest = degrees
        degrees = sorted([d - 1 for d in rest[:top]] + rest[top:], reverse=True)
    return len(degrees)


def holes(g):
    return [len(cycle) for cycle in nx.chordless_cycles(g) if len(cycle) > 3]


def connected_only(function, least=1):
    return lambda g: function(g) if nx.is_connected(g) and len(g) >= least else None


def transmission(g, v):
    return sum(nx.shortest_path_length(g, v).values()) if nx.is_connected(g) else None


def resistance(g, u, v):
    inverse = np.linalg.pinv(np.diag([d for _, d in g.degree]) - nx.to_numpy_array(g), 1e-9)
    return inverse[u, u] + inverse[v, v] - 2 * inverse[u, v] if nx.has_path(g, u, v) else None


def is_path(g):
    return nx.is_tree(g) and all(d <= 2 for _, d in g.degree)


def degree_sum(term):
    return lambda g: sum(term(g.degree[u], g.degree[v]) for u, v in g.edges)


def spanning_trees(g):
    return np.linalg.det((np.diag([d for _, d in g.degree]) - nx.to_numpy_array(g))[1:, 1:])


def chromatic_index(g):
    def extends(edges, used, fresh, colours):
        if not edges:
            return True
        options = ({(end, colour) for end in edges[0]} for colour in range(min(fresh + 1, colours)))
        return any(
            extends(edges[1:], used | ends, max(fresh, min(ends)[1] + 1), colours)
            for ends in options
            if not ends & used
        )

    top = max(d for _, d in g.degree)
    return next(colours for colours in range(top, len(g) + 1) if extends(list(g.edges), set(), 0, colours))


REFERENCE = {
    "randic": degree_sum(lambda x, y: (x * y) ** -0.5),
    "harmonic": degree_sum(lambda x, y: 2 / (x + y)),
    "residue": residue,
    "annihilation": lambda g: int(sum(np.cumsum(sorted(d for _, d in g.degree)) <= g.size())),
    "transmission": transmission,
    "wiener": connected_only(nx.wiener_index),
    "mean_distance": connected_only(nx.average_shortest_path_length, 2),
    "proximity": connected_only(lambda g: 1 / max(nx.closeness_centrality(g).values()), 2),
    "components": nx.number_connected_components,
    "vertex_connectivity": nx.node_connectivity,
    "edge_connectivity": nx.edge_connectivity,
    "spanning_trees": spanning_trees,
    "resistance": resistance,
    "kirchhoff": connected_only(lambda g: sum(resistance(g, *pair) for pair in combinations(g, 2))),
    "local_independence": lambda g, v: nx.max_weight_clique(nx.complement(nx.ego_graph(g, v)), None)[1],
    "total_domination": lambda g: fewest(g, lambda some: all(some & set(g[v]) for v in g)),
    "independent_domination": lambda g: min(map(len, nx.find_cliques(nx.complement(g)))),
    "zero_forcing": lambda g: fewest(g, lambda some: forces_all(g, some)),
    "min_maximal_matching": lambda g: min(
        map(len, nx.find_cliques(nx.complement(nx.line_graph(g)))), default=0
    ),
    "induced_forest": most_inducing(nx.is_forest),
    "induced_tree": most_inducing(nx.is_tree),
    "induced_path": most_inducing(is_path),
    "induced_bipartite": most_inducing(nx.is_bipartite),
    "cubic": lambda g: nx.is_k_regular(g, 3),
    "unicyclic": lambda g: nx.is_connected(g) and len(nx.cycle_basis(g)) == 1,
    "bicyclic": lambda g: nx.is_connected(g) and len(nx.cycle_basis(g)) == 2,
    "caterpillar": lambda g: (
        nx.is_tree(g) and (len(g) < 3 or is_path(g.subgraph(v for v in g if len(g[v]) > 1)))
    ),
    "triangle_free": lambda g: not any(nx.triangles(g).values()),
    "square_free": lambda g: 4 not in map(len, nx.simple_cycles(g, 4)),
    "k4_free": lambda g: max(map(len, nx.find_cliques(g))) < 4,
    "claw_free": lambda g: not nx.isomorphism.GraphMatcher(g, nx.star_graph(3)).subgraph_is_isomorphic(),
    "chordal": lambda g: not holes(g),
    "split": lambda g: not holes(g) + holes(nx.complement(g)),
    "perfect": lambda g: not any(length % 2 for length in holes(g) + holes(nx.complement(g))),
    "planar": nx.is_planar,
    "biconnected": lambda g: len(g) > 2 and nx.is_biconnected(g),
    "hamiltonian": lambda g: len(g) > 2 and bool(path_ends(g, [0]) & set(g[0])),
    "traceable": lambda g: bool(path_ends(g, g)),
    "automorphisms": lambda g: sum(1 for _ in nx.vf2pp_all_isomorphisms(g, g)),
    "chromatic_index": chromatic_index,
    "circumference": lambda g: max(map(len, nx.simple_cycles(g)), default=None),
    "connected_domination": connected_only(
        lambda g: fewest(g, lambda some: nx.is_dominating_set(g, some) and nx.is_connected(g.subgraph(some)))
    ),
    "packing": lambda g: nx.max_weight_clique(nx.complement(nx.power(g, 2)), None)[1],
    "vertex_cover": lambda g: fewest(g, lambda some: all(some & {u, v} for u, v in g.edges)),
    "nullity": lambda g: len(g) - np.linalg.matrix_rank(nx.to_numpy_array(g)),
    "eulerian": nx.is_eulerian,
    "cograph": lambda g: not nx.isomorphism.GraphMatcher(g, nx.path_graph(4)).subgraph_is_isomorphic(),
    "outerplanar": lambda g: nx.is_planar(nx.full_join(g, nx.empty_graph(["apex"]))),
}

SMALL = nx.graph_atlas_g()[1:53]
SMALL += [nx.gnm_random_graph(8, 7 + seed % 14, seed) for seed in range(28)]


def exactly(name, g, *vertices):
    try:
        return INVARIANTS[name].exact(Facts(from_networkx(g)), *vertices)
    except Undefined:
        return None


@pytest.mark.parametrize("name", REFERENCE)
def test_the_exact_path_agrees_with_the_reference(name):
    for g in SMALL:
        vertices = [0, len(g) - 1][: len(INVARIANTS[name].indices)]
        found, expected = exactly(name, g, *vertices), REFERENCE[name](g, *vertices)
        if expected is None or INVARIANTS[name].is_test:
            assert found is expected, g.edges
        else:
            assert float(Value(found)) == pytest.approx(expected, abs=1e-9), g.edges


def questions():
    def value(definition):
        loops = "".join(f" for {index} in V" for index in definition.indices)
        weight = "*(i + 1)" * bool(loops)
        return f"sum({definition.usage}{weight}{loops})" if loops else f"{definition.name} + 0"

    return [question(value(INVARIANTS[name]), goal="min") for name in REFERENCE]


@pytest.mark.slow
@pytest.mark.parametrize(
    "batches", [atlas_batches([1, 2, 5]), tree_batches([1, 2, 8])], ids=["graphs", "trees"]
)
def test_the_screen_settles_every_name_as_the_exact_path_does(batches):
    assert not any(assert_agree(questions(), batches))


@pytest.mark.parametrize(
    "name", ["planar", "vertex_connectivity", "edge_connectivity", "chordal", "outerplanar"]
)
def test_compiled_searches_agree_with_networkx_on_larger_graphs(name):
    for n, least in ((11, 14), (24, 26), (62, 62)):
        step = 1 if name in ("planar", "chordal", "outerplanar") else 7
        graphs = [nx.gnm_random_graph(n, least + step * seed % 70, seed) for seed in range(400 // n)]
        assert INVARIANTS[name].column(Batch.of(list(map(from_networkx, graphs)))).tolist() == [
            REFERENCE[name](g) for g in graphs
        ]


def test_cuts_below_the_least_degree():
    for seed in range(12):
        g, rng = nx.disjoint_union(nx.complete_graph(7), nx.complete_graph(8)), random.Random(seed)
        g.add_edges_from((rng.randrange(7), rng.randrange(7, 15)) for _ in range(seed % 7))
        assert exactly("vertex_connectivity", g) == nx.node_connectivity(g)
        assert exactly("edge_connectivity", g) == nx.edge_connectivity(g)


@pytest.mark.parametrize(
    "name", ["total_domination", "independent_domination", "zero_forcing", "min_maximal_matching"]
)
def test_the_rules_for_trees_agree_with_the_searches(name):
    trees = tree_batch([nx.random_labeled_tree(17, seed=seed) for seed in range(30)])
    as_graphs = Batch.of([trees.graph(row) for row in range(len(trees))])
    assert INVARIANTS[name].column(trees).tolist() == INVARIANTS[name].column(as_graphs).tolist()


def test_known_values_of_larger_graphs():
    assert [exactly("hamiltonian", g) for g in (nx.tutte_graph(), nx.dodecahedral_graph())] == [False, True]
    assert not exactly("traceable", nx.complete_bipartite_graph(19, 21))
    assert exactly("zero_forcing", nx.grid_2d_graph(5, 7)) == 5
    assert exactly("induced_path", nx.hypercube_graph(5)) == 14  # the longest snake in a box has 13 edges
    assert exactly("total_domination", nx.cycle_graph(70)) == 36  # past one word


def test_known_values_of_the_searches_for_symmetry_cycles_and_colours():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 5))
    rooks = nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    steps = [(0, 1), (1, 0), (1, 1)]
    shrikhande = nx.Graph(((x, y), ((x + s) % 4, (y + t) % 4)) for x, y in rooks for s, t in steps)
    alike = nx.disjoint_union_all([rooks, shrikhande, rooks])  # refinement cannot tell these apart
    graphs = [nx.hoffman_singleton_graph(), alike, nx.balanced_tree(2, 6), nx.complete_graph(70)]
    assert [exactly("automorphisms", g) for g in graphs] == [252_000, 2 * 1152**2 * 192, 2**63, factorial(70)]
    blobs = nx.disjoint_union(nx.complete_graph(9), nx.complete_graph(9))
    blobs.remove_edges_from([(0, 1), (9, 10)])
    blobs.add_edges_from([(0, 9), (1, 10)])
    graphs = [nx.petersen_graph(), nx.complete_graph(21), nx.complete_graph(22), blobs, nx.cycle_graph(71)]
    assert [exactly("chromatic_index", g) for g in graphs] == [4, 21, 21, 9, 3]
    graphs = [nx.petersen_graph(), nx.tutte_graph(), grid, nx.complete_bipartite_graph(30, 50)]
    assert [exactly("circumference", g) for g in graphs] == [9, 45, 24, 60]
    assert [exactly("connected_domination", g) for g in (grid, nx.cycle_graph(70))] == [11, 68]


def test_a_count_too_large_for_the_screen_is_left_open():
    stars = Batch.of([from_networkx(g) for g in (nx.star_graph(29), nx.cycle_graph(30))])
    assert assert_agree([question("automorphisms", goal="min")], [stars]) == [1]


def test_the_perron_vector_is_that_of_numpy():
    for g in [*SMALL, nx.lollipop_graph(6, 14)]:
        if not nx.is_connected(g):
            assert exactly("perron", g, 0) is None
            continue
        expected = abs(np.linalg.eigh(nx.to_numpy_array(g))[1][:, -1])
        assert float(Value(exactly("perron", g, len(g) - 1))) == pytest.approx(expected[-1], abs=1e-9)


@pytest.mark.parametrize(
    ("graph", "claim"),
    [
        ("star:9", "max(perron[i] for i in V) == 1/sqrt(2)"),
        ("petersen", "all(perron[i] == 1/sqrt(n) for i in V)"),
        ("path:6", "all(perron[i] == sqrt(2/7)*sin((i + 1)*pi/7) for i in V)"),
        ("broom:4,3", "sum(perron[i]^2 for i in V) == 1"),
        ("broom:4,3", "all(sum(perron[j] for j in N[i]) == adj[1]*perron[i] for i in V)"),
    ],
)
def test_ties_of_the_perron_vector_are_decided(graph, claim):
    assert [result.verdict for result in searcher.check(graph, claims=claim)] == ["held"]


def test_the_perron_vector_is_enclosed():
    values = [question(f"{fold}(perron[i] for i in V)", goal="min") for fold in ("min", "max")]
    assert assert_agree(values, atlas_batches([5])) == assert_agree(values, tree_batches([7])) == [0, 0]
    # Two cliques far apart have two eigenvalues so near that inverse iteration mixes their vectors.
    barbells = [nx.barbell_graph(6, 12) for _ in range(2)]
    barbells[0].add_edge(11, 24), barbells[1].add_edge(12, 24)
    assert assert_agree(values, [Batch.of(list(map(from_networkx, barbells)))]) == [2, 2]


def test_equal_entries_of_the_perron_vector_tie_on_the_screen():
    largest, least = (f"{fold}(perron[j] for j in V)" for fold in ("max", "min"))
    counts = [
        f"sum(d[i] for i in V if perron[i] == {largest}) + sum(perron[i] > {least} for i in V)",
        "sum(perron[i] == perron[j] for i in V for j in V) + sum(-perron[i] < perron[i] for i in V)",
    ]
    assert assert_agree([question(text, goal="min") for text in counts], atlas_batches([5])) == [0, 0]


def test_entries_of_the_perron_vector_that_are_only_near_do_not_tie():
    """Only the far ends of two tails tell their roots apart, by about 10^-15."""
    graph = nx.complete_graph(12)
    nx.add_path(graph, [0, *range(12, 18)])
    nx.add_path(graph, [1, *range(18, 25)])
    texts = ["+(perron[0] == perron[1])", "+(perron[0] == max(perron[j] for j in V))"]
    batch = Batch.of([from_networkx(graph)])
    assert assert_agree([question(text, goal="min") for text in texts], [batch]) == [1, 1]


def test_the_perron_vector_allows_for_rounding():
    """In a complete graph the computed residual is next to nothing, and the gap is n."""
    batch = Batch.of([from_networkx(nx.complete_graph(9))])
    [event] = Screen([question("perron[0]", goal="min")], "graph6").survey(batch)
    assert event["low"] < 1 / 3 - 4 * 11**2 * 2.0**-53 and event["high"] < 1 / 3 + 1e-12


def test_another_graph_than_the_tree_gets_no_short_cut():
    [result] = searcher.sweep("trees", 7, claims="on(complement, components) == 1")
    assert result.violated == 1


def test_resistances_are_enclosed_and_tie_in_integers():
    foster = question("sum(resistance[i,j] for i, j in E) == n - components")
    assert assert_agree([foster], atlas_batches([6])) == [0]
    values = [question(text, goal="min") for text in ("spanning_trees", "max(resistance[i,j] for i, j in E)")]
    dense = Batch.of([from_networkx(nx.gnp_random_graph(30, 0.6, seed)) for seed in range(6)])
    assert assert_agree(values, [dense]) == [0, 0]


def test_a_determinant_that_overflows_is_left_open():
    complete = Batch.of([from_networkx(nx.complete_graph(150))])
    assert assert_agree([question("spanning_trees", goal="min")], [complete]) == [1]

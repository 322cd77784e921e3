"""The classic invariants: plain code against brute force and networkx, kernels against plain code."""

import random
import subprocess
import sys
from itertools import combinations, count

import networkx as nx
import numpy as np
import pytest

from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.invariants import INVARIANTS
from searcher.invariants.facts import Facts

NAMES = ("matching", "independence", "clique", "chromatic", "domination")


def of_graph(name, graph):
    return INVARIANTS[name].exact(Facts(graph))


def of_batch(name, batch):
    return INVARIANTS[name].column(batch)


def plain(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return Graph.from_edges(len(graph), graph.edges)


def chromatic_by_inclusion_exclusion(graph):
    """The least k for which some k independent sets cover the vertices."""
    n = len(graph)
    independent = [1]  # the number of independent sets inside each set of vertices
    for v in range(n):
        around = sum(1 << w for w in graph[v])
        independent += [independent[s] + independent[s & ~around] for s in range(1 << v)]
    return next(
        k for k in count(1) if sum((-1) ** (n - s.bit_count()) * i**k for s, i in enumerate(independent))
    )


REFERENCE = {
    "matching": lambda g: len(nx.max_weight_matching(g)),
    "independence": lambda g: nx.max_weight_clique(nx.complement(g), None)[1],
    "clique": lambda g: nx.max_weight_clique(g, None)[1],
    "chromatic": chromatic_by_inclusion_exclusion,
    "domination": lambda g: next(
        k for k in count(1) if any(nx.is_dominating_set(g, chosen) for chosen in combinations(g, k))
    ),
}


@pytest.mark.parametrize("name", NAMES)
def test_small_graphs_agree_with_the_reference(name):
    atlas = nx.graph_atlas_g()
    groups = [[g for g in atlas if len(g) == n] for n in range(1, 7)]
    groups.append([nx.gnp_random_graph(10, 0.1 + seed % 8 / 10, seed) for seed in range(80)])
    for graphs in groups:
        expected = [REFERENCE[name](g) for g in graphs]
        assert [of_graph(name, plain(g)) for g in graphs] == expected
        assert of_batch(name, Batch.of([plain(g) for g in graphs])).tolist() == expected


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("n", "edges"), [(20, 30), (20, 100), (40, 60), (63, 70), (64, 80), (65, 80)])
def test_kernels_agree_with_plain_code_up_to_a_full_word_and_past_it(name, n, edges):
    graphs = [plain(nx.gnm_random_graph(n, edges, seed)) for seed in range(5)]
    assert of_batch(name, Batch.of(graphs)).tolist() == [of_graph(name, g) for g in graphs]


def test_matchings_that_need_blossoms():
    graphs = [nx.gnm_random_graph(70, 60 + 2 * seed, seed) for seed in range(40)]
    found = of_batch("matching", Batch.of([plain(g) for g in graphs]))
    assert found.tolist() == [REFERENCE["matching"](g) for g in graphs]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("n", [1, 2, 9, 30, 256])
def test_trees_give_the_same_in_both_encodings(name, n):
    rng = random.Random(n)
    rows = [[0] + [rng.randrange(max(0, v - reach), v) for v in range(1, n)] for reach in range(1, 9)]
    batch = Batch(n, "parents", np.array(rows, np.uint8))
    trees = [batch.graph(index) for index in range(len(batch))]
    expected = of_batch(name, Batch.of(trees)).tolist()
    assert of_batch(name, batch).tolist() == expected == [of_graph(name, tree) for tree in trees]


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (nx.petersen_graph(), (5, 4, 2, 3, 3)),
        (nx.mycielski_graph(5), (11, 11, 2, 5, 4)),
        (nx.complete_graph(64), (32, 1, 64, 64, 1)),
        (nx.empty_graph(64), (0, 64, 1, 1, 64)),
        (nx.cycle_graph(64), (32, 32, 2, 2, 22)),
        (nx.cycle_graph(301), (150, 150, 2, 3, 101)),
        (nx.ladder_graph(100), (100, 100, 2, 2, 51)),
    ],
)
def test_known_values(graph, expected):
    assert tuple(of_graph(name, plain(graph)) for name in NAMES) == expected
    assert tuple(of_batch(name, Batch.of([plain(graph)]))[0] for name in NAMES) == expected


def test_long_and_empty_batches():
    batch = Batch.of([plain(g) for g in (nx.path_graph(4), nx.complete_graph(4), nx.empty_graph(4))] * 1500)
    assert of_batch("chromatic", batch).tolist() == [2, 4, 1] * 1500
    assert all(of_batch(name, batch.take(slice(0))).shape == (0,) for name in NAMES)


def test_plain_code_does_not_import_numba():
    script = (
        f"import sys, searcher; searcher.check('complete:3', claims='{' + '.join(NAMES)} > 0');"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0

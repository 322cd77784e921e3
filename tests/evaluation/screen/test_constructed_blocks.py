"""The screen's own constructions, held to those of the table."""

import networkx as nx
import pytest
from agreement import assert_agree, atlas_batches, batch_of, question, tree_batches

from searcher.kernels.constructed import _OPERATIONS

NUMBERED = "n + sum((3*i + 1)*(j + 2)^2 for i, j in E)"
"""It changes with the numbering, which has to agree too."""
ALWAYS = [
    "subdivision(G)",
    "ears(complement)",
    "power(G, min_degree + 1)",
    "cartesian(G, path(max_degree + 1))",
    "tensor(path(3), G)",
    "strong(G, complement)",
    "lexicographic(G, union(path(2), G))",
    "corona(G, complete(2))",
    "join(mycielskian(G), petersen, copies(G, 2))",
]
SOMETIMES = ["line(G)", "line(line(G))", "with_edge(without(without(G, 1), 0, 2), 1, m - 2)", "power(G, m/2)"]


def objectives(graphs, body=NUMBERED):
    return [question(f"on({graph}, {body})", goal="min") for graph in graphs]


def test_every_operation_is_tried():
    assert all(word.replace("-", "_") in " ".join(ALWAYS + SOMETIMES) for word in _OPERATIONS)


def test_the_graphs_agree():
    left_open = assert_agree(objectives(ALWAYS + SOMETIMES), atlas_batches([1, 2, 5]))
    assert left_open[: len(ALWAYS)] == [0] * len(ALWAYS)
    assert left_open[len(ALWAYS)] == 3 and max(left_open) < 30  # the line graph of no edge is none


def test_a_graph_that_does_not_fit_is_left_open():
    graphs = [nx.complete_graph(24), nx.path_graph(24), nx.gnm_random_graph(24, 256, 0)]
    graphs.append(nx.gnm_random_graph(24, 257, 0))
    questions = objectives(["line(G)", "cartesian(G, G)", "union(G, circulant(9, 2^20 + m))"], "m")
    assert assert_agree(questions, [batch_of(graphs)]) == [2, 4, 4]


@pytest.mark.slow
@pytest.mark.parametrize("batches", [atlas_batches([3, 6]), tree_batches([2, 8])], ids=["graphs", "trees"])
def test_names_of_every_kind_agree_there(batches):
    claims = [
        "on(line(G), independence) == matching",
        "on(line(G), lap[1] >= sqrt(n) + 1) or on(power(G, 2), omega) > 1/(n + 3)",
        "on(cartesian(G, path(2)), trace) >= 2*trace - n/3",
        "all(on(power(without(i), 2), d[j] >= log(n)) for i, j in E)",
        "on(subdivision(G), on(line(G), all(on(without(i), connected) for i in V)))",
        "on(leaves(G, [1]*n), n) == 2*n",
    ]
    *left_open, by_the_table = assert_agree([question(claim, "m > 0") for claim in claims], batches)
    graphs = sum(map(len, batches))
    assert max(left_open) < graphs / 3 and by_the_table > graphs / 2

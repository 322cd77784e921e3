from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from searcher import numbers
from searcher.evaluation.exact.evaluator import Builder, ExactEvaluator
from searcher.families.family import parse_family
from searcher.graphs.batch import Batch
from searcher.graphs.convert import from_networkx
from searcher.graphs.graph import Graph
from searcher.hunting import steering, watch
from searcher.hunting.findings import Record
from searcher.hunting.problem import Problem
from searcher.hunting.refuting import Refuter
from searcher.hunting.rounds import Round, Strategy
from searcher.hunting.scoring import RoundOver
from searcher.hunting.strategies import blueprints, pruning, quotient_kernels, symmetric
from searcher.hunting.strategies.dice import new_dice
from searcher.hunting.strategies.neighbourhoods import Graphs, PlanarGraphs, Trees
from searcher.hunting.strategies.quotient_formula import Cells, is_supported
from searcher.hunting.strategies.quotients import realise
from searcher.invariants.facts import Facts
from searcher.registry.registry import Registry


def question(claim):
    return Registry().claims((), claim)[0].question


def scorer(claim="m >= 0", orders=range(2, 41), effort=1e5, family="connected"):
    problem = Problem(question(claim), parse_family(family), tuple(orders))
    return Refuter(Round(problem, Strategy("test", print), (1,), effort))


@pytest.fixture(scope="module")
def quotients():
    """Matrices and sizes from a random walk, with a graph for each."""
    rng, cells, chains = np.random.default_rng(0), 4, 48
    states = np.zeros((chains, cells, quotient_kernels.WISHES + cells), np.int64)
    states[:, :, quotient_kernels.UP : quotient_kernels.DOWN + 1] = 1
    dice, allowed = new_dice(rng), np.arange(25) >= 6
    for _ in range(12):
        moved, matrices, sizes = (
            states.copy(),
            np.ones((cells, cells, chains)),
            np.ones((cells, chains), np.int64),
        )
        quotient_kernels.propose(states, dice, 4, True, allowed, moved, matrices, sizes)
        states[sizes[0] > 0] = moved[sizes[0] > 0]
    graphs = {c: realise(matrices[:, :, c], sizes[:, c], rng) for c in np.flatnonzero(sizes[0])}
    kept = [chain for chain, graph in graphs.items() if graph]
    assert len(kept) > 30
    return matrices.take(kept, -1), sizes.take(kept, -1), [graphs[chain] for chain in kept]


def test_a_realised_graph_has_its_quotient(quotients):
    matrices, sizes, graphs = quotients
    for chain, graph in enumerate(graphs):
        cell = np.repeat(np.arange(4), sizes[:, chain])
        counts = [np.bincount(cell[around], minlength=4) for around in graph.neighbours]
        assert np.array_equal(counts, matrices[cell, :, chain]) and graph.is_connected and 6 <= graph.n <= 24


@pytest.mark.parametrize(
    "claim",
    [
        "adj[1]*n >= 2*m + leaves - min_degree/max_degree",
        "max(sqrt(d[i]*avg_nbr[j]) for i, j in E if d[i] + d[j] >= 4 or n > 9) >= sum(d[i]**3 for i in V)/m",
        "all(sum(d[j] - d[i] for j in N[i]) <= max(avg_nbr[k] for k in N[i]) for i in V)",
        "sum(abs(d[i] - d[k]) for i in V for j in N[i] for k in N[j]) >= (m if regular else 5*m)",
        "not any(d[i] > 2*d[j] for i in V for j in V) and m != n",
    ],
)
def test_the_slack_on_cells_is_the_exact_slack(quotients, claim):
    matrices, sizes, graphs = quotients
    asked = question(claim)
    assert is_supported(asked.statement)
    with np.errstate(all="ignore"):
        slacks = Cells(matrices, sizes.astype(float), False).slack(asked.statement)
    for slack, graph in zip(slacks, graphs, strict=True):
        answer = ExactEvaluator(asked).answer(Facts(graph))
        if answer.verdict == "undefined":
            assert np.isnan(slack)
        else:
            assert (slack < 0) == (answer.verdict == "violated")
            assert slack == pytest.approx(numbers.float_bounds(answer.value)[0], abs=1e-8)


def test_quotient_eigenvalues_are_eigenvalues_of_the_graph(quotients):
    matrices, sizes, graphs = quotients
    for name in ("mu", "a", "lap[2]"):
        values = Cells(matrices, sizes.astype(float), False).slack(question(f"{name} >= 0").statement)
        for value, graph in zip(values, graphs, strict=True):
            adjacency = nx.to_numpy_array(nx.Graph(graph.edges))
            spectrum = np.linalg.eigvalsh(np.diag(adjacency.sum(1)) - adjacency)
            assert value > 0 and np.abs(spectrum - value).min() < 1e-8


@pytest.mark.parametrize("claim", ["omega > 0", "d[0] > 1", "all(i != j for i, j in E)", "fib(n) > m"])
def test_cells_refuse_what_they_cannot_know(claim):
    assert not is_supported(question(claim).statement)


def shape(graph):
    return tuple(sorted(tuple(sorted(graph.degrees[u] for u in around)) for around in graph.neighbours))


def graphs_of(batch):
    return [batch.graph(row) for row in range(len(batch))]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "belongs"),
    [
        (Trees, lambda graph: graph.is_tree),
        (Graphs, lambda graph: True),
        (PlanarGraphs, lambda graph: nx.is_planar(nx.Graph(graph.edges))),
    ],
)
def test_moves_reach_the_graphs_of_their_kind_and_nothing_else(kind, belongs):
    moves = kind(scorer())
    moves._hiding = 5
    states, seen = moves.moved(moves.random(5, 64), 1), set()
    for _ in range(150):
        states = moves.moved(states)
        seen |= set(graphs_of(moves.batch(states)))
    assert all(graph.n == 6 and graph.is_connected for graph in seen)
    members = [graph for batch in parse_family("connected").batches(6) for graph in graphs_of(batch)]
    reached, wanted = set(map(shape, seen)), {shape(graph) for graph in members if belongs(graph)}
    assert reached <= wanted and len(wanted - reached) <= (0 if kind in (Trees, Graphs) else 2)


@pytest.mark.parametrize("kind", [Trees, Graphs])
def test_a_record_is_adopted_and_loses_a_vertex(kind):
    moves, tree = kind(scorer()), Graph.from_edges(9, nx.random_labeled_tree(9, seed=4).edges)
    state = moves.adopt(Record(0, Batch.of([tree]), ""))
    assert nx.is_isomorphic(nx.Graph(moves.batch(state).graph(0).edges), nx.Graph(tree.edges))
    contractions = (nx.contracted_nodes(nx.Graph(tree.edges), *edge, self_loops=False) for edge in tree.edges)
    expected = {shape(from_networkx(graph)) for graph in contractions}
    assert set(map(shape, graphs_of(moves.batch(moves.moved(state.repeat(200, 0), -1))))) == expected


def test_moves_among_regular_graphs_keep_the_degree():
    moves = Graphs(scorer(family="connected min-degree=5 max-degree=5"))
    states = moves.random(14, 16)
    for _ in range(20):
        states = moves.moved(states)
    assert (states.sum(2) == 5).all() and len(set(graphs_of(moves.batch(states)))) == 16


@pytest.mark.parametrize("encoding", ["parents", "graph6"])
def test_blueprints_are_connected_and_of_the_orders_wanted(encoding):
    seen, spy = [], scorer(orders=(23, 24))

    def energies(batch, guide):
        seen.extend(batch.graph(row) for row in range(len(batch)))
        spy.spend(len(batch), 60 * len(batch))
        return np.zeros(len(batch))

    spy.energies = energies
    blueprints.search(encoding, spy)
    assert len(set(seen)) > 100 and all(graph.is_connected and graph.n in (23, 24) for graph in seen)
    assert all(graph.is_tree for graph in seen) == (encoding == "parents")


def test_orbits_are_those_of_the_group():
    orbit = symmetric.orbits([(2, 3), (1, 3), (1, 1)])
    turns = [[3, 4, 5, 0, 1, 2, 6, 7, 8, 9], [1, 2, 0, 4, 5, 3, 7, 8, 6, 9]]
    pairs = list(combinations(range(10), 2))
    moves = nx.Graph((pair, tuple(sorted(turn[v] for v in pair))) for pair in pairs for turn in turns)
    found = {frozenset(pair for pair in pairs if orbit[pair] == k) for k in range(1, orbit.max() + 1)}
    assert found == set(map(frozenset, nx.connected_components(moves)))
    assert np.array_equal(orbit, orbit.T) and np.array_equal(orbit == 0, np.eye(10))


def test_a_shortfall_is_zero_just_where_the_test_holds():
    test = question("regular and (m >= 4 or n == 2) and all(d[i] <= 3 for i in V)").statement
    holds, missing = Builder().test(test), Builder().number(steering.shortfall(test))
    graphs = [Graph.from_edges(len(graph), graph.edges) for graph in nx.graph_atlas_g()[1:60]]
    assert {(holds(Facts(graph), {}), missing(Facts(graph), {}) == 0) for graph in graphs} == {
        (True, True),
        (False, False),
    }


def test_a_tie_refutes_a_strict_claim_even_where_the_screen_cannot_tell():
    strict = scorer("adj[1] > sqrt(n - 1)")
    with np.errstate(all="ignore"), pytest.raises(RoundOver):
        strict.energies(Trees(strict).batch(np.zeros((1, 30), np.uint8)))
    assert strict.outcome.counterexample


@pytest.mark.parametrize(
    ("claim", "orders", "family", "is_watched"),
    [
        ("vertex_connectivity < 9", range(2, 63), "connected", False),
        ("vertex_connectivity < 9", range(2, 64), "connected", True),  # it runs as Python from there
        ("matching + mu > 0", range(2, 401), "connected", False),
        ("hamiltonian", range(2, 25), "connected", True),
        ("any(len(S) > 3 for S in subsets(V))", range(2, 9), "trees", True),
    ],
)
def test_rounds_are_watched_where_a_graph_may_be_slow(claim, orders, family, is_watched):
    assert watch.may_get_stuck(scorer(claim, orders, family=family).task) == is_watched


def test_pruning_leaves_a_least_counterexample():
    wheel = Graph.from_edges(12, nx.wheel_graph(12).edges)
    pruning.search(wheel, judge := scorer("max_degree < 5", effort=1e6))
    assert sorted(judge.outcome.counterexample.degrees) == [1, 1, 1, 1, 1, 5]

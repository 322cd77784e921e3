"""The catalogue, on the exact path."""

import ast
import math
import random
import re
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from searcher import Conjecture, check, theory
from searcher.presenting.catalogue_page import PAGES
from searcher.registry.loading import catalogue

ROOT = Path(__file__).parents[2]
ENTRIES = {entry.name: entry for entry in catalogue()}
SINGLE = [entry for entry in ENTRIES.values() if entry.group in (None, "changes")]
LAPLACIAN = [entry for entry in ENTRIES.values() if entry.group == "laplacian"]
ATLAS = nx.graph_atlas_g()[1:]

LEAST_ORDERS = {
    "merris-connectivity": 7,
    "omega-new-edge": 6,
    "omega-complement": 5,
    "least-remote-centre": 6,
    "least-remote-majorization": 6,
    "least-remote-centroid": 7,
    "diagonal-twice-printed": 2,
    "diagonal-twice-row-printed": 4,
    "omega-tree-bounds-printed": 2,
    "merris-antiregular-printed": 2,
    "path-ratio-printed": 2,
    "algorithm-diagonal-printed": 2,
}


def connected(*orders):
    return [graph for graph in ATLAS if len(graph) in orders and nx.is_connected(graph)]


def trees(*orders):
    return [tree for n in orders for tree in nx.nonisomorphic_trees(n)]


def step_for(name):
    return "1/2" if name == "algorithm-diagonal-printed" else 1


def test_the_catalogue_is_an_ordinary_plugin_of_formulas():
    assert len(ENTRIES) == len(catalogue())
    for entry in ENTRIES.values():
        assert isinstance(entry, Conjecture) and isinstance(entry.statement, str)
        assert entry.description and entry.source
    for path in (ROOT / "conjectures").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom) and "searcher" in ast.unparse(node):
                assert ast.unparse(node) == "from searcher import Conjecture"


@pytest.mark.parametrize("h", [1, "1/2", 3])
def test_unrefuted_entries_hold_with_their_equality_cases(h):
    claims = [e.name for e in SINGLE if e.status != "refuted" and (e.any_h or h == 1)]
    graphs = [graph for graph in ATLAS if len(graph) <= (6 if h == 1 else 5)] + trees(6, 7, 8)
    graphs += [tree for tree in trees(10) if {d for _, d in tree.degree} == {1, 3}]
    results = check(*graphs, conjectures=claims, h=h)
    assert [r for r in results if r.verdict not in ("held", "skipped") or r.equality_mismatch] == []
    assert {r.conjecture for r in results if r.verdict == "held"} == set(claims)


@pytest.mark.parametrize(("name", "order"), LEAST_ORDERS.items())
def test_least_orders(name, order):
    results = check(*connected(*range(order + 1)), conjectures=name, h=step_for(name))
    assert {r.n for r in results if r.verdict not in ("held", "skipped")} == {order}
    assert f"at order {order}:" in ENTRIES[name].description


@pytest.mark.parametrize("entry", [e for e in SINGLE if e.status == "refuted"], ids=lambda e: e.name)
def test_described_witnesses_are_counterexamples(entry):
    order, witness = re.search(r"at order (\d+): `([^`]+)`", entry.description).groups()
    [result] = check(witness, conjectures=entry.name, h=step_for(entry.name))
    assert (result.verdict, result.n) == ("violated", int(order))


def test_merris_connectivity_counts():
    results = check(*connected(7), conjectures="merris-connectivity")
    assert (sum(r.verdict == "violated" for r in results), sum(r.equal for r in results)) == (8, 44)


def test_the_hub_fails_by_a_tie_and_then_strictly():
    witnesses = re.findall(r"`([^`]+)`", ENTRIES["hub-least-remote"].description)
    tie, strict = check(*witnesses, conjectures="hub-least-remote")
    assert (tie.n, tie.verdict, str(tie.larger), str(tie.smaller)) == (15, "violated", "4/15", "4/15")
    assert (strict.n, strict.verdict, str(strict.slack)) == (16, "violated", "-1/529")
    small = check(*connected(2, 3, 4, 5, 6), *trees(9), conjectures="hub-least-remote")
    assert {r.verdict for r in small} == {"held", "skipped"}


@pytest.mark.parametrize(
    ("name", "centre"),
    [("centre", nx.center), ("centroid", theory.centroid), ("majorization", theory.majorization_centre)],
)
def test_centre_formulas_agree_with_the_definitions(name, centre):
    graphs = trees(7, 8, 9)
    held = [r.verdict == "held" for r in check(*graphs, conjectures=f"least-remote-{name}")]
    assert held == [set(theory.least_remote(tree)) <= set(centre(tree)) for tree in graphs]


def test_equality_cases_that_no_formula_states():
    def dominates_a_component(graph, i):
        return any(
            part <= set(graph[i]) for part in nx.connected_components(graph.subgraph(set(graph) - {i}))
        )

    graphs = connected(3, 4, 5, 6)
    ties = [r.equal for r in check(*graphs, conjectures="bottleneck")]
    assert ties == [not nx.is_biconnected(graph) for graph in graphs]
    ties = [r.equal for r in check(*graphs, conjectures="diagonal-twice")]
    assert ties == [any(dominates_a_component(graph, i) for i in graph) for graph in graphs]


def test_the_antiregular_hypothesis_picks_one_graph_of_each_order():
    results = check(*connected(3, 4, 5, 6), "antiregular:20", conjectures="merris-antiregular")
    assert [r.n for r in results if r.verdict == "held"] == [3, 4, 5, 6, 20]


@pytest.mark.slow
def test_no_entry_depends_on_the_numbering():
    def outcomes(graph):
        results = check(graph, conjectures=[*SINGLE, *LAPLACIAN])
        return [(r.conjecture, r.verdict, r.equal, r.slack and f"{float(r.slack):.9f}") for r in results]

    shuffler = random.Random(1)
    for graph in [*trees(7)[::3], *connected(6)[20::40]]:
        shuffled = nx.empty_graph(len(graph))
        order = shuffler.sample(list(graph), len(graph))
        shuffled.add_edges_from((order[i], order[j]) for i, j in graph.edges)
        assert outcomes(shuffled) == outcomes(graph)


def test_laplacian_statuses_and_small_counterexamples():
    assert [entry.name for entry in LAPLACIAN] == [f"laplacian-{k}" for k in range(1, 69)]
    assert Counter(entry.status for entry in LAPLACIAN) == {"refuted": 44, "theorem": 22, "open": 2}
    results = check(*connected(2, 3, 4), conjectures="laplacian")
    assert {r.verdict for r in results} == {"held", "violated"}
    failed = {r.conjecture for r in results if r.verdict == "violated"}
    assert failed == {"laplacian-48", "laplacian-57", "laplacian-61"}
    assert not any(r.conjecture.startswith("laplacian") for r in check("path:3"))


def test_open_problems_are_decided_and_hold_on_small_graphs():
    results = check(*connected(1, 2, 3, 4, 5), "join(complete:2, path:8)", conjectures="open-problems")
    assert {r.verdict for r in results} == {"held", "skipped"}
    assert len({r.conjecture for r in results if r.verdict == "held"}) == 13


def test_the_entries_on_permanents_and_centres_hold_with_their_equality_cases():
    results = check(*connected(2, 3, 4, 5), *trees(7), conjectures=["birkhoff", "centres"])
    assert [r for r in results if r.verdict not in ("held", "skipped") or r.equality_mismatch] == []
    assert len({r.conjecture for r in results if r.verdict == "held"}) == 6


def test_a_broom_has_its_least_remote_vertex_as_far_from_the_centroid_as_can_be():
    results = check("spider:1,1,8", "spider:1,1,17", conjectures="least-remote-far-from-centroid")
    assert [(r.verdict, r.equal) for r in results] == [("held", True)] * 2


def test_one_graph_refutes_both_conjectures_on_negative_eigenvalues():
    refuted = [e for e in ENTRIES.values() if e.group == "withdrawn"]
    [witness] = {re.search(r"order 12: `(\w+)`", entry.description)[1] for entry in refuted}
    assert [r.verdict for r in check(witness, conjectures=[e.name for e in refuted])] == ["violated"] * 2
    graph = nx.from_graph6_bytes(witness.encode())
    own, other = (np.linalg.eigvalsh(nx.to_numpy_array(g)) for g in (graph, nx.complement(graph)))
    assert (sum((own > -0.9) & (own < -0.1)), sum(own < -0.1), sum(other < -0.1)) == (6, 9, 8)


def test_the_literature_fails_at_the_small_orders_that_it_names():
    orders = {
        e.name: int(re.search(r"\d+", e.description)[0]) for e in ENTRIES.values() if e.group == "literature"
    }
    assert len(orders) == 29
    for name, order in orders.items():
        if order <= 6:
            assert "violated" in {r.verdict for r in check(*connected(order), conjectures=name)}, name


def test_regular_bipartite_graphs_tie_every_laplacian_bound():
    assert all(r.equal for r in check("cycle:6", "complete-bipartite:3,3", conjectures="laplacian"))


def test_a_negative_radicand_is_left_out():
    graph = nx.star_graph(8)
    graph.add_edge(1, 2)
    d, m = graph.degree, nx.average_neighbor_degree(graph)
    radicands = [2 * (d[i] ** 2 + d[j] ** 2) - 4 * (m[i] + m[j]) + 4 for i, j in graph.edges]
    assert min(radicands) < 0
    [result] = check(graph, conjectures="laplacian-39")
    assert float(result.larger) == pytest.approx(2 + math.sqrt(max(radicands)))


@pytest.mark.parametrize("name", PAGES)
def test_generated_pages_are_current(name):
    written = (ROOT / "docs" / name).read_text(encoding="utf-8")
    assert written == PAGES[name](), "run python -m searcher.presenting.catalogue_page"


def test_the_page_on_the_paper_names_what_exists():
    page = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8")
    named = set(re.findall(r"`([a-z]+(?:-[a-z]+)+)`", page))
    assert {e.name for e in SINGLE if "2509.18773" in e.source} <= named <= set(ENTRIES)
    assert set(re.findall(r"`theory\.(\w+)`", page)) <= set(theory.__all__)


def test_the_guessed_extremes_hold_and_are_attained():
    graphs = [*connected(5), *trees(8), "kite:3,6", "pineapple:3,6", "cycle:9", "leaves(complete:3; 2,2,2)"]
    graphs += ["leaves(complete-split:2,2; 3)", "barbell:3,1"]
    results = check(*graphs, conjectures="extremes")
    assert {r.verdict for r in results} == {"held", "skipped"}
    assert {r.conjecture for r in results if r.equal} == {
        e.name for e in ENTRIES.values() if e.group == "extremes"
    }

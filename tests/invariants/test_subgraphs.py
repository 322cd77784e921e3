"""Copies and minors of a given graph: the searches against networkx and against contracting by hand."""

import random
from functools import cache
from itertools import product
from math import comb

import networkx as nx
import pytest
from agreement import assert_agree, atlas_batches, question, tree_batches
from networkx.algorithms.isomorphism import GraphMatcher

import searcher
from searcher.evaluation.exact.evaluator import Builder
from searcher.graphs.batch import Batch
from searcher.graphs.bitsets.targets import Target
from searcher.graphs.convert import from_networkx
from searcher.invariants.facts import Facts

ATLAS = nx.graph_atlas_g()


def copies(g, h, kind):
    matcher = GraphMatcher(g, h)
    maps = (
        matcher.subgraph_isomorphisms_iter() if kind == "induced" else matcher.subgraph_monomorphisms_iter()
    )
    return sum(1 for _ in maps) // sum(1 for _ in GraphMatcher(h, h).isomorphisms_iter())


def place(g):
    """In the atlas."""
    return next(k for k in alike()[degrees(g)] if nx.is_isomorphic(g, ATLAS[k]))


def degrees(g):
    return tuple(sorted(d for _, d in g.degree))


@cache
def alike():
    found = {}
    for k, g in enumerate(ATLAS):
        found.setdefault(degrees(g), []).append(k)
    return found


@cache
def minors(k):
    """By the definition: delete a vertex, delete an edge or contract one, and go on."""
    g = ATLAS[k]
    smaller = [nx.restricted_view(g, [v], []) for v in g] + [nx.restricted_view(g, [], [e]) for e in g.edges]
    smaller += [nx.contracted_nodes(g, *edge, self_loops=False) for edge in g.edges]
    return frozenset({k}.union(*(minors(place(nx.Graph(each))) for each in smaller)))


def compare_copies(seed, count):
    dice = random.Random(seed)
    for _ in range(count):
        g, h = ATLAS[dice.randrange(19, 1253)], ATLAS[dice.randrange(1, dice.choice([19, 53, 209]))]
        for kind in ("subgraph", "induced"):
            target, expected = Target(kind, from_networkx(h)), copies(g, h, kind)
            assert target.count_in(from_networkx(g)) == expected, (g.edges, h.edges, kind)
            assert target.is_in(from_networkx(g)) == (expected > 0)


def test_copies_are_those_of_networkx():
    compare_copies(0, 60)


def compare_minors(graphs, smaller):
    targets = {k: Target("minor", from_networkx(ATLAS[k])) for k in smaller}
    for k in graphs:
        graph = from_networkx(ATLAS[k])
        assert {h for h in targets if targets[h].is_in(graph)} == minors(k) & targets.keys(), ATLAS[k].edges


def test_minors_are_those_that_the_definition_gives():
    compare_minors(range(1, 209, 3), range(1, 53))


@pytest.mark.slow
def test_minors_of_graphs_of_order_seven():
    compare_minors(range(209, 1253, 17), range(1, 209))


FORMULAS = [
    "subgraphs(cycle(4))",
    "subgraphs(star(4)) + 2*subgraphs(path(n))",
    "induced_subgraphs(union(path(2), empty(2)))",
    "has_minor(complete(4)) + 2*has_minor(complete_bipartite(2, 3))",
    "sum(k*subgraphs(cycle(k)) for k in range(3, n + 1))",
    "subgraphs(cycle(max_degree))",
    "+has_minor(complete(chromatic + 1))",
    "on(complement, induced_subgraphs(path(3)))",
    "max(on(without(i), subgraphs(star(d[j] + 1))) for i in V for j in N[i])",
    "subgraphs(cycle(n/2))",
]


@pytest.mark.slow
@pytest.mark.parametrize("batches", [atlas_batches([2, 6]), tree_batches([7])], ids=["graphs", "trees"])
def test_the_screen_settles_every_form_as_the_exact_path_does(batches):
    assert not any(assert_agree([question(text, goal="min") for text in FORMULAS], batches))


def test_a_comparison_that_stops_at_the_first_copy_keeps_its_truth():
    facts = [Facts(from_networkx(g)) for g in (nx.path_graph(4), nx.lollipop_graph(3, 1), nx.diamond_graph())]
    for relation, bar, side in product(["<", "<=", "==", "!=", ">=", ">"], [-1, 0, "1/2", 1, 2], [1, -1]):
        test = question(f" {relation} ".join(["subgraphs(cycle(3))", str(bar)][::side])).statement
        quick, judged = Builder().test(test), Builder().judged(test)
        assert [quick(one, {}) for one in facts] == [judged(one, {}).truth for one in facts]


@pytest.mark.parametrize(
    ("graph", "claim"),
    [
        ("petersen", "subgraphs(cycle(5)) == 12 and subgraphs(cycle(9)) == 20 and subgraphs(cycle(7)) == 0"),
        ("petersen", "has_minor(complete(5)) and not has_minor(complete(6))"),
        (
            "complete-bipartite:60,70",
            "subgraphs(cycle(6)) == 60*59*58*70*69*68/6 and subgraphs(cycle(5)) == 0",
        ),
        ("complete-bipartite:3,80", "has_minor(complete(4)) and not has_minor(complete(5))"),
        (
            "star:62",
            "subgraphs(star(31)) == 232714176627630544",
        ),  # past the point where a compiled count stops
        ("cycle:300", "induced_subgraphs(path(100)) == 300 and has_minor(cycle(9))"),
        ("path:5", "subgraphs(complete(1000)) == 0"),
    ],
)
def test_known_values(graph, claim):
    assert [result.verdict for result in searcher.check(graph, claims=claim)] == ["held"]


def test_a_count_too_large_for_the_screen_is_left_open():
    batch = Batch.of([from_networkx(g) for g in (nx.star_graph(61), nx.path_graph(62))])
    assert assert_agree([question("subgraphs(star(31))", goal="min")], [batch]) == [1]


def test_a_compiled_count_that_stops_early_is_done_again():
    graph = nx.complement(nx.cycle_graph(62))  # it has no twins
    count = Builder().number(question("subgraphs(star(30))", goal="min").statement)
    assert count(Facts(from_networkx(graph)), {}) == 62 * comb(59, 29)


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ("subgraphs > 0", "takes a graph"),
        ("subgraphs(5) > 0", "takes one graph"),
        ("has_minor(line(G))", "not made from G"),
        ("has_minor(cycel(4))", "did you mean cycle"),
    ],
)
def test_a_wrong_argument_is_named(claim, message):
    with pytest.raises(searcher.InputError, match=message):
        searcher.check("petersen", claims=claim)


def test_a_users_own_names_win():
    plugins = [searcher.Invariant("subgraphs", "m"), searcher.Invariant("packing", lambda graph, b: -1)]
    claim = "subgraphs == subgraphs(path(2)) and packing == -1 and all(nullity < 3 for nullity in [1, 2])"
    [result] = searcher.sweep("connected", 5, claims=claim, plugins=plugins)
    assert result.held == result.graphs == 21


def test_a_counterexample_gets_a_certificate():
    claim = "subgraphs(cycle(5)) == 0 or not has_minor(complete(5)) or perron[0] > automorphisms"
    assert searcher.verify(searcher.certificate("petersen", claim=claim)).valid

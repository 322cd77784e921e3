"""A narrowed listing against the whole family, on the exact path."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache

import networkx as nx
import pytest

from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.narrowing import narrow
from searcher.families.boxes import ANY
from searcher.families.classes import graph_class
from searcher.families.family import parse_family
from searcher.families.narrowed import Narrowed, as_stored
from searcher.invariants import INVARIANTS
from searcher.invariants.facts import Facts
from searcher.numbers import Irrational
from searcher.registry.entries import Invariant
from searcher.registry.registry import Registry

TESTS = [name for name, entry in INVARIANTS.items() if entry.is_test and not entry.indices]
COUNTS = [name for name, entry in INVARIANTS.items() if entry.cases]
OTHERS = [
    "diameter",
    "a",
    "omega * 50",
    "independence",
    "sqrt(mu)",
    "1 / leaves",
    "max_degree - min_degree",
    "max(d[i] for i in V)",
    "min(avg_nbr[i] for i in V)",
    "min(d[i] * d[j] for i, j in E)",
    "max(d[i] for i in V if d[i] > 2)",
    "sum(d[i] == 2 for i in V)",
    "(girth if m >= n else 9)",
    "m / min_degree",
    "log(m - n)",
    "m % 3",
]
SOUGHT = [
    *(
        "cycle(3)",
        "cycle(4)",
        "cycle(5)",
        "complete(4)",
        "star(4)",
        "path(2)",
        "path(4)",
        "path(n)",
        "empty(1)",
    ),
    *(
        "empty(3)",
        "union(path(2), path(3))",
        "union(cycle(3), empty(1))",
        "complete_bipartite(2, 3)",
        "petersen",
    ),
    *("join(empty(1), path(3))", "starlike(2, 1, 1)", "cycle(n/2)", "complete(chromatic)", "cycle(2)"),
]
FAMILIES = [
    "connected",
    "graphs",
    "bipartite",
    "graphs+chordal",
    "connected max-degree=3 edges=n..n+2",
    "trees",
]


def atom(rng):
    relation = rng.choice(["<", "<=", "==", "==", ">=", ">", "!="])
    kind = rng.random()
    if kind < 0.25:
        return rng.choice(TESTS)
    if kind < 0.45:
        return (
            f"m {relation} {rng.choice(['n - 2', 'n - 1', 'n', 'n + 1', '3*n/2', '2*n', 'n*sqrt(2)', '4'])}"
        )
    if kind < 0.52:
        function, term = rng.choice(["all", "any"]), rng.choice(["d[i]", "6/d[i]"])
        return f"{function}({term} {relation} {rng.randint(1, 3)} for i in V)"
    name = rng.choice(OTHERS if kind > 0.85 else [*COUNTS, "girth", "girth", "min_degree", "max_degree"])
    return f"{name} {relation} {rng.choice([0, 1, 2, 2, 3, 3, 4, 5, 'n - 2'])}"


def forbidding(rng):
    sought = rng.choice(SOUGHT)
    count = f"{rng.choice(['subgraphs', 'induced_subgraphs'])}({sought})"
    return rng.choice(
        [
            f"{count} {rng.choice(['== 0', '== 0', '== 0', '< 1', '<= 1', '> 0', '!= 0'])}",
            f"{count} + subgraphs({rng.choice(SOUGHT)}) == 0",
            f"not has_minor({sought})",
            f"all(subgraphs(cycle(k)) == 0 for k in {rng.choice(['[4, 6]', 'range(4, n)', 'range(2, 5)'])})",
            f"not any(has_minor(star(k)) for k in {rng.choice(['[5]', '[]', 'range(n - 1, n + 2)'])})",
        ]
    )


def hypothesis(rng, depth, atom=atom):
    if depth == 0 or rng.random() < 0.2:
        return atom(rng)
    shape = rng.choice(["{} and {}"] * 5 + ["{} or {}", "{} or {}", "not {}", "{} if {} else {}"])
    return f"({shape.format(*(hypothesis(rng, depth - 1, atom) for _ in range(3)))})"


def question_of(where, claim="n > 0", plugins=()):
    return Registry(plugins).claims(claims=[claim], where=where, h=Fraction(1))[0].question


def listing_of(question, family, n):
    return narrow(parse_family(family), n, question.hypothesis, question.h, question.formulas)


facts_of = cache(Facts)


@cache
def members(family, n):
    return [batch.graph(row) for batch in family.batches(n) for row in range(len(batch))]


def tally(question, graphs):
    """The degrees tell most graphs apart, however their vertices are numbered."""
    evaluator = ExactEvaluator(question)
    found = ((evaluator.answer(facts_of(graph)).verdict, *sorted(graph.degrees)) for graph in graphs)
    return Counter(key for key in found if key[0] != "skipped")


def compare(seed, count, orders, atom=atom):
    rng, narrowed = random.Random(seed), 0
    for _ in range(count):
        where, family = hypothesis(rng, rng.randint(0, 3), atom), rng.choice(FAMILIES[:2] * 3 + FAMILIES)
        n = rng.choice(orders) + 3 * (family == "trees")
        question, whole = question_of(where), parse_family(family)
        if isinstance(listing := listing_of(question, family, n), Narrowed):
            narrowed += 1
            listed = members(as_stored(whole, listing.generator(n)), n)
            assert tally(question, listed) == tally(question, members(whole, n)), (family, n, where)
            assert all(map(whole.contains, listed)) and listing.count(n) in (None, len(listed))
    return narrowed


@pytest.mark.slow
def test_random_hypotheses_keep_every_graph_that_is_not_skipped():
    assert compare(0, 200, [5, 6]) > 80


def test_random_forbidden_graphs_keep_every_graph_that_is_not_skipped():
    assert compare(0, 90, [5, 6], lambda rng: forbidding(rng) if rng.random() < 0.8 else atom(rng)) > 25


@pytest.mark.parametrize(
    ("family", "where", "listed"),
    [
        ("connected", "girth >= 5", "connected min-girth=5"),
        ("connected", "girth == 4", "connected+triangle-free"),
        ("connected", "triangles == 0", "connected+triangle-free"),
        ("connected", "tree and max(d[i] for i in V) < 5", "trees max-degree=4"),
        ("connected", "diameter > 3 and m == n", "connected edges=12"),
        ("connected", "claw_free and m < 20", "connected+claw-free edges=11..19"),
        ("trees", "caterpillar", "caterpillars"),
        ("connected", "a > 1 and bipartite", "bipartite"),
        ("connected", "all(d[i] in [2, 3] for i in V)", "connected min-degree=2 max-degree=3"),
        ("connected", "tree or regular", "connected edges=11; connected+regular"),
        ("connected", "subgraphs(cycle(5)) == 0", "connected no-subgraph=cycle:5"),
        ("connected", "subgraphs(cycle(4)) + subgraphs(star(5)) == 0", "connected+square-free max-degree=3"),
        ("connected", "m >= n and circumference <= 5", "connected edges=12..66 no-minor=cycle:6"),
        (
            "connected",
            "subgraphs(path(5)) + induced_subgraphs(cycle(6)) == 0",
            "connected no-subgraph=path:5",
        ),
        ("connected", "not has_minor(cycle(3))", "trees"),
        ("connected", "cograph and not has_minor(complete(4))", "connected+cograph no-minor=complete:4"),
        ("connected", "subgraphs(cycle(girth + 1)) == 0", None),
        ("connected", "n % 2 == 1", "nothing"),
        # Every tree is undefined in the first, and skipped in the second.
        ("connected", "girth > 4 and m == n + 3", "connected edges=11; connected edges=15 min-girth=5"),
        ("connected", "m == n + 3 and girth > 4", "connected edges=15 min-girth=5"),
        ("graphs", "connected and m < n", "trees"),
        ("graphs", "diameter > 3 and tree", None),
        ("connected", "1 / (m - 20) > 0 and tree", "connected edges=20"),
        ("connected", "d[0] == 1 and tree", None),
        ("connected", "tree and any(d[i] == i for i in V)", None),
        ("connected", "on(complement, tree)", None),
    ],
)
def test_what_is_listed(family, where, listed):
    listing = listing_of(question_of(where), family, 12)
    assert getattr(listing, "listed", None) == listed


def test_a_plugin_wins_over_a_class():
    for definition in (lambda graph: 0, "0"):
        question = question_of("components == 0", plugins=[Invariant("components", definition)])
        assert not isinstance(listing_of(question, "connected", 6), Narrowed)


def test_the_names_that_always_have_a_value_do():
    for graph in members(parse_family("graphs"), 4):
        sure = {"always": True, "if connected": graph.is_connected, "with a cycle": graph.m >= graph.n}
        for entry in (entry for entry in INVARIANTS.values() if sure.get(entry.rational)):
            assert not isinstance(entry.exact(facts_of(graph), *[0, 3][: len(entry.indices)]), Irrational)


def holds(box, graph):
    facts, girth = facts_of(graph), min(map(len, nx.minimum_cycle_basis(nx.Graph(graph.edges))), default=ANY)
    values = graph.m, min(graph.degrees), max(graph.degrees), girth, INVARIANTS["components"].exact(facts)
    within = (low <= value <= high for value, (low, high) in zip(values, box.spans, strict=True))
    return all(within) and all(graph_class(name).contains(graph) for name in box.classes)


def test_the_boxes_of_every_definition_hold_their_graphs():
    for graph in members(parse_family("graphs"), 5):
        for entry in map(INVARIANTS.get, TESTS):
            assert holds(entry.where_true(5) if entry.exact(facts_of(graph)) else entry.where_false, graph)
        for entry in map(INVARIANTS.get, COUNTS):
            if entry.rational == "always" or graph.m >= 5:
                value, (low, high) = entry.exact(facts_of(graph)), entry.cases.span(5)
                assert low <= value <= high and any(holds(box, graph) for box in entry.cases.where(value))

"""The screen, held to the exact path: its verdicts, its enclosures, and what it must not leave open."""

import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from agreement import assert_agree, atlas_batches, batch_of, question, tree_batches
from random_formulas import RandomFormulas

from searcher.evaluation.screen.runner import Screen
from searcher.formula import syntax
from searcher.graphs.convert import from_networkx
from searcher.invariants.facts import Facts
from searcher.kernels.frame import MAX_ORDER, Code, Control
from searcher.kernels.functions import FUNCTIONS

# Unequal weights keep the error of one name, or at one vertex, from hiding behind another.
NUMBERS_OF_B = [
    "omega + h*trace",
    "forests",
    "sum((i + 1)*b[i,j]*(j + 2)^2 for i in V for j in V)",
    "max(rho[i,j]*remoteness[j] for i, j in E)",
]
OTHER_NUMBERS = [
    "floor(log2(m)) + log2(n/3)",
    "n + 7*m + 11^2*min_degree + 11^3*max_degree + 11^4*leaves + 11^5*triangles",
    "matching + 10*independence + 100*clique + 1000*chromatic + 10^4*domination",
    "connected + 2*tree + 4*bipartite + 8*regular + 16*sum(adjacent[i,j]*i for i in V for j in V)",
    "diameter + 10*radius + 100*sum(ecc[i]*(i + 1) for i in V)",
    "sum(dist[i,j]*(i + 1) for i in V for j in V if d[i] > 0 and d[j] > 0)",
    "girth",
    "min(avg_nbr[i] - d[j] for i in V for j in N[i])",
    "a + pi*mu",
    "sum((k + 1)*adj[k + 1] for k in V)",
    "lap[leaves/2]",
    "log(m - 2) + exp(-m/3) + cos(m - 3)/7 + sin(m/7)",
    "sqrt(m - 3) + abs(min(m - 7, -leaves/3)) + max(m/n, 1)",
    "floor(m/3 - 2) + 10*ceil(m/n) + 100*fib(m - 1)",
    "(leaves - 2)^(m - 4)",
    "(m - 1)^(1/3)",
]
CLAIMS = [
    ("tree",),
    ("regular",),
    ("not regular and m >= n",),
    ("m == n or girth != 4",),
    ("not m > n if connected else leaves < 2",),
    ("any(d[i] >= 2*d[j] for i, j in E)", "diameter > 1"),
    ("all(1/(d[i] - 2) > 0 for i in V if d[i] > 1)",),
    ("m >= n - 1", "connected", "leaves > 1 and 1/(n - 3) > 0"),
]
TIES = [
    "omega <= h/(n*h + 1)",
    "all(sum(b[i,j] for j in V) == 1 for i in V)",
    "all(b[i,j]*(1 + h) == h*b[j,j] for i in V if d[i] == 1 for j in N[i])",
    "all(b[i,j]*b[j,k] <= b[i,k]*b[j,j] for i in V for j in N[i] for k in N[j])",
    "sum(1/d[i] + 1/d[j] for i, j in E) <= n",
    "floor(3*(m/3)) == sqrt(m^2)",
    "mu <= n",
    "n == 1 or a <= min_degree or 2*m == n*(n - 1)",
    "adj[1] <= max_degree",
]
NEAR_TIES = [
    "omega + 1e-17 <= 1/(n + 1)",
    "omega - 1e-17 < 1/(n + 1)",
    "m + 2^53 >= n + 2^53",
    "floor(m/3 - 1e-17) >= 1",
]
TRAPS = [
    "m/3 + 2^64 == m/3 + 2^64 + 1e-30",
    "(m + 1)*2^200 + 2^64 <= (m + 1)*2^200",  # the sides agree modulo 2^64
    "sqrt(m + 1e-40) <= sqrt(m)",
    "mu + 1e-30 <= n",
    "(omega*1e-200)^2 > 0",
    "1/(omega*1e-310) > 1e100",
    "(m*1e100)^4 - (m*1e100)^4 >= 1",
    "exp(100*m) > exp(101*m)",
    "0*sqrt(m/3 - m/3 - 1e-40) == 0",
    "b[0,n - 1] >= omega + 1/100",
]


def small_batches(encoding, largest):
    return (
        atlas_batches(range(1, largest + 1)) if encoding == "graph6" else tree_batches(range(1, largest + 3))
    )


def still_open(questions, batches):
    return {
        q.name: count for q, count in zip(questions, assert_agree(questions, batches), strict=True) if count
    }


def test_the_formulas_here_use_every_function():
    trees = [question(text, goal="min").statement for text in NUMBERS_OF_B + OTHER_NUMBERS]
    calls = {node.function for tree in trees for node in tree.walk() if isinstance(node, syntax.Call)}
    assert calls == FUNCTIONS.keys()


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["graph6", "parents"])
def test_every_name_and_function(encoding):
    questions = [question(text, goal="min") for text in NUMBERS_OF_B + OTHER_NUMBERS]
    questions += [question("omega", goal="max", group="m/2"), *(question(*parts) for parts in CLAIMS)]
    assert still_open(questions, small_batches(encoding, 6)) == {}


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["graph6", "parents"])
@pytest.mark.parametrize("h", ["1/2", "3", "7/1000"])
def test_other_steps(encoding, h):
    questions = [question(text, goal="max", h=h) for text in NUMBERS_OF_B] + [question(TIES[0], h=h)]
    left = still_open(questions, small_batches(encoding, 6))
    # With q = 1000 the denominator outgrows a float, so the tie at K_n may stay open.
    assert left.keys() <= ({questions[-1].name} if h == "7/1000" else set())


@pytest.mark.parametrize("encoding", ["graph6", "parents"])
def test_the_usual_ties_are_settled(encoding):
    assert still_open([question(text) for text in TIES], small_batches(encoding, 6)) == {}


def test_near_ties_are_settled_and_traps_give_no_wrong_verdict():
    questions = [question(text) for text in NEAR_TIES + TRAPS]
    left_open = assert_agree(questions, atlas_batches(range(1, 5)))
    assert not any(left_open[: len(NEAR_TIES)])


def test_merris_connectivity_is_settled_at_the_order_where_it_fails():
    merris = question("a >= 2*(n + 1)*omega", "connected")
    assert still_open([merris], atlas_batches([7])) == {}


@pytest.mark.parametrize(("encoding", "h"), [("graph6", "1"), ("parents", "2/3")])
def test_random_formulas(encoding, h):
    formulas = RandomFormulas(random.Random(h))
    questions = [question(formulas.test(2), h=h) for _ in range(7)]
    questions += [question(formulas.number(3), goal="min", h=h) for _ in range(7)]
    batches = small_batches(encoding, 4)
    assert sum(assert_agree(questions, batches)) < len(questions) * sum(map(len, batches)) / 4


def hard_graphs(encoding):
    """Tiny entries, huge determinants, and close or multiple eigenvalues, either side of each change of format."""
    if encoding == "parents":
        twin_stars = nx.path_graph(24)
        twin_stars.add_edges_from((23 * (leaf % 2), leaf) for leaf in range(24, 40))
        lists = [
            [nx.path_graph(n), nx.star_graph(n - 1), nx.random_labeled_tree(n, seed=n)] for n in (29, 30, 64)
        ]
        return [*lists, [twin_stars, nx.balanced_tree(3, 3)]]
    rook = nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    steps = [(0, 1), (1, 0), (1, 1)]
    shrikhande = nx.Graph(((x, y), ((x + s) % 4, (y + t) % 4)) for x, y in rook for s, t in steps)
    lists = [[nx.complete_graph(n), nx.path_graph(n), nx.barbell_graph(5, n - 10)] for n in (12, 13, 62, 63)]
    two_cycles = nx.disjoint_union(nx.cycle_graph(8), nx.cycle_graph(8))
    return [*lists, [rook, shrikhande, nx.hypercube_graph(4), two_cycles], [nx.gnp_random_graph(30, 0.5, 1)]]


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["graph6", "parents"])
def test_enclosures_on_hard_graphs(encoding):
    numbers = ["omega", "forests", "min(b[i,i] for i in V)", "min(b[i,j] for i, j in E)", "diameter + n*m"]
    numbers += ["a", "mu", "lap[2]", "adj[2]", "adj[n]"]
    questions = [question(text, goal="min") for text in numbers]
    questions += [question("a >= 2*(n + 1)*omega"), question("adj[2] <= 1.99")]
    batches = [batch_of(graphs, encoding) for graphs in hard_graphs(encoding)]
    assert not any(assert_agree(questions, batches)[: len(numbers)])
    screen = Screen(questions, encoding)
    for batch in batches:
        for index in range(len(numbers)):
            events = screen.survey(batch, index)
            scale = events["high"] if index < 4 else 100
            assert np.all(events["high"] - events["low"] <= 1e-9 * scale), (numbers[index], batch.n)


def test_confirmed_integers_settle_ties_past_the_error_bound():
    pendant = "all(3*b[i,k] == 4*b[i,j] for j in V if d[j] == 1 for k in N[j] for i in V if i != j)"
    numbers = [question(text, goal="min", h="3") for text in ("omega", "forests", "trace")]
    questions = [question(pendant, h="3"), *numbers]
    near_the_limit = [nx.random_labeled_tree(22, seed=seed) for seed in range(60)]
    near_the_limit = [
        tree for tree in near_the_limit if Facts(from_networkx(tree), Fraction(3)).forests < 2**50
    ]
    for encoding in ("graph6", "parents"):
        assert not any(assert_agree(questions, [batch_of([nx.path_graph(18)], encoding)]))
        # Here rounding goes wrong for some. The check must refuse those, so that their ties stay open.
        assert 0 < assert_agree(questions, [batch_of(near_the_limit, encoding)])[0] < len(near_the_limit)


def test_the_largest_orders():
    claims = ["m == n - 1 and diameter == m and bipartite", "omega > 0", "omega*fib(2*n) > 1.000001"]
    questions = [question(text) for text in claims]

    def codes(n, encoding):
        screen = Screen(questions, encoding)
        screen.controls[:, Control.EVERY_GRAPH] = 1
        return [found.events["code"][0] for found in screen.run(batch_of([nx.path_graph(n)], encoding))]

    assert codes(256, "parents") == codes(256, "graph6") == [Code.EQUAL, Code.HELD, Code.VIOLATED]
    assert codes(MAX_ORDER, "graph6") == [Code.EQUAL, Code.OPEN, Code.OPEN]
    assert codes(MAX_ORDER + 1, "graph6") == [Code.OPEN] * 3


def test_a_slack_comes_with_its_fraction():
    claims = [
        "diameter <= 4",
        "tree or all(b[i,i] > omega for i in V) and m != 2",
        "connected and 2^41 > m/3",
    ]
    questions, [batch] = [question(claim, "connected") for claim in claims], atlas_batches([5])
    assert_agree(questions, [batch])
    screen = Screen(questions, "graph6")
    screen.controls[:, Control.CUTOFF] = 10
    for screened in screen.run(batch)[:2]:
        assert len(screened.events) > 15 and screened.events["bottom"].all()

"""`on` with a graph that is made from G."""

import atlas
import networkx as nx
import pytest

from searcher import Invariant, certificate, check, verify
from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import Builder
from searcher.formula.parser import parse
from searcher.formula.printer import text_of
from searcher.graphs.convert import to_networkx
from searcher.invariants import SIGNATURES
from searcher.invariants.facts import Facts
from searcher.presenting.legend import legend
from searcher.registry.registry import Registry

K2, P3 = nx.path_graph(2), nx.path_graph(3)
CONSTRUCTED = {
    "G": lambda g: g,
    "line(G)": nx.line_graph,
    "power(G, 2)": lambda g: nx.power(g, 2),
    "power(G, radius)": lambda g: nx.power(g, nx.radius(g)),
    "cartesian(G, path(2))": lambda g: nx.cartesian_product(g, K2),
    "tensor(G, complement)": lambda g: nx.tensor_product(g, nx.complement(g)),
    "strong(path(3), G)": lambda g: nx.strong_product(P3, g),
    "lexicographic(G, line(G))": lambda g: nx.lexicographic_product(g, nx.line_graph(g)),
    "corona(G, complete(n - 3))": lambda g: nx.corona_product(g, K2),
    "complement(line(union(G, G)))": lambda g: nx.complement(nx.line_graph(nx.disjoint_union(g, g))),
    "join(G, hoffman_singleton)": lambda g: nx.full_join(g, nx.hoffman_singleton_graph(), ("a", "b")),
}


def tree(text):
    return parse(text, SIGNATURES).tree


@pytest.mark.parametrize("graph", CONSTRUCTED)
def test_the_graph_is_that_of_networkx(graph):
    node = tree(f"on({graph}, n + 10^3*triangles + 10^8*sum(d[i]^2 for i in V))")
    assert tree(text_of(node, SIGNATURES)) == node
    for each in [each for each in atlas.graphs(5) if each.is_connected][::3]:
        made = CONSTRUCTED[graph](to_networkx(each))
        squares, triangles = sum(d * d for _, d in made.degree), sum(nx.triangles(made).values()) // 3
        assert Builder().number(node)(Facts(each), {}) == len(made) + 10**3 * triangles + 10**8 * squares


@pytest.mark.parametrize(
    "claim",
    [
        "all(on(power(G, 2), d[i]) == sum(1 <= dist[i,j] <= 2 for j in V) for i in V)",
        "all(on(subdivision(G), ecc[i]) >= 2*ecc[i] and on(corona(G, empty(2)), d[i]) == d[i] + 2 for i in V)",
        "all(on(complement(without(i)), d[j]) == n - 2 - d[j] + adjacent[i,j] for i in V for j in V if i != j)",
        "all(on(without(without(G, i), j), m) == m - d[i] - d[j] + adjacent[i,j] for i in V for j in V if i != j)",
        "all(on(without(without(i), j), d[k]) == d[k] - 2 for k in V for i in N[k] for j in N[k] if i != j)",
        "all(on(with_edge(without(i), j, k), adjacent[j,k]) for i in V for j in N[i] for k in N[i] if j != k)",
        "all(on(power(without(n - 1), 1), d[i]) == d[i] - adjacent[i,n-1] for i in V if i < n - 1)",
        "on(line(G), independence) == matching and on(line(G), on(subdivision(G), n)) == m + on(line(G), m)",
    ],
)
def test_identities_hold_and_vertices_keep_their_identity(claim):
    graphs = [each for each in atlas.graphs(5) if each.is_connected]
    assert {result.verdict for result in check(*graphs, claims=claim)} == {"held"}
    assert tree(text_of(tree(claim), SIGNATURES)).kind == "test"


def test_naming_g_changes_no_released_form():
    for short, long in [("complement", "complement(G)"), ("without(0)", "without(G, 0)")]:
        assert tree(f"on({short}, m)") == tree(f"on({long}, m)")
    assert tree("on(join(path(n), petersen), m)").graph == "join(path:x0, petersen)"


def test_a_graph_that_cannot_be_made_gets_no_value():
    claims = ["on(line(G), m) >= 0", "on(power(G, m), m) >= 0", "on(copies(G, 10^6), m) >= 0"]
    assert [result.verdict for result in check("empty:3", claims=claims)] == ["undefined"] * 2 + ["undecided"]


def test_a_users_own_g_stays_a_number():
    claims = ["all(on(without(G), n) == 4 for G in V)", "on(path(line), n) == 7 and on(line(G), n) == 4"]
    results = check("path:5", claims=claims, plugins=[Invariant("line", "7")])
    assert [result.verdict for result in results] == ["held", "held"]


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        ("line", r"write line\(complete\(5\)\)"),
        ("power(G)", "write power"),
        ("cartesian(G, 2)", "write cartesian"),
        ("cartesian(G, H)", "no graph is named H"),
        ("lexicografic(G, G)", "did you mean lexicographic"),
        ("without(G)", r"write without\(i\)"),
        ("line(" * 22 + "G" + ")" * 22, "nested more than 20"),
    ],
)
def test_bad_constructions(graph, message):
    with pytest.raises(InputError, match=message):
        tree(f"on({graph}, m)")


def test_a_certificate_is_verified():
    claim = "on(line(G), lap[2]) <= on(cartesian(G, path(2)), max(d[i] + sqrt(2) for i in V))"
    assert verify(certificate("kite:4,2", claim=claim)).valid


@pytest.mark.parametrize(
    ("graph", "depends"),
    [
        ("line(without(i, j))", False),
        ("power(without(without(i), j), d[i] + d[j])", False),
        ("line(without(i))", True),
        ("power(G, d[i] + 1)", True),
        ("without(without(i), j, j)", True),
        ("union(without(i), without(j), without(i))", True),
    ],
)
def test_the_ends_of_an_edge_may_be_swapped_in_a_construction(graph, depends):
    [posed] = Registry().claims(claims=f"all(on({graph}, m) > 1 for i, j in E)")
    assert bool(posed.question.numbering) == depends


def test_the_legend_gives_no_value_from_the_wrong_graph():
    [posed] = Registry().claims(claims="on(line(G), wiener) > m")
    terms = legend(posed, atlas.graphs(3)[-1], {})
    assert [(term.text, len(term.values)) for term in terms] == [("wiener", 0), ("m", 1)]

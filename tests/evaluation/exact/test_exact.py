"""The exact path, held to networkx, mpmath and plain fractions."""

import itertools
import json
import math
import pickle
import random
from fractions import Fraction

import mpmath
import networkx as nx
import pytest
from agreement import question
from flint import fmpq

import searcher
from searcher import numbers
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.graphs.convert import from_networkx
from searcher.invariants import INVARIANTS
from searcher.invariants.facts import Facts
from searcher.numbers.value import Value, describe, from_json, to_json

GRAPHS = nx.graph_atlas_g()[1:53] + nx.graph_atlas_g()[53::97]


@pytest.fixture(autouse=True)
def sixty_digits():
    with mpmath.workdps(60):
        yield


def value(text, graph=None):
    facts = Facts(from_networkx(graph or nx.path_graph(4)))
    return Value(ExactEvaluator(question(text, goal="min")).answer(facts).value)


def close(exact, expected):
    return abs(exact.mpf(55) - expected) <= mpmath.mpf(10) ** -45 * (1 + abs(expected))


def inverse_and_determinant(graph, h):
    n = len(graph)
    rows = [
        [1 + h * graph.degree[i] if i == j else -h * graph.has_edge(i, j) for j in graph]
        + [Fraction(i == j) for j in graph]
        for i in graph
    ]
    determinant = 1
    for k in range(n):
        determinant *= rows[k][k]
        rows[k] = [entry / rows[k][k] for entry in rows[k]]
        for i in set(range(n)) - {k}:
            rows[i] = [mine - rows[i][k] * theirs for mine, theirs in zip(rows[i], rows[k], strict=True)]
    return [row[n:] for row in rows], determinant


def spectrum(graph, laplacian):
    sign = -1 if laplacian else 1
    rows = [
        [graph.degree[i] * laplacian if i == j else sign * graph.has_edge(i, j) for j in graph] for i in graph
    ]
    return sorted(mpmath.eigsy(mpmath.matrix(rows), eigvals_only=True), reverse=True)


def chromatic_number(graph):
    """The fewest maximal independent sets that cover the vertices."""
    sets = list(nx.find_cliques(nx.complement(graph)))
    return next(
        k
        for k in itertools.count(1)
        if any(len(set().union(*chosen)) == len(graph) for chosen in itertools.combinations(sets, k))
    )


def references(graph, h):
    """Each name, worked out without searcher. None stands for undefined."""
    n, degree, connected = len(graph), dict(graph.degree), nx.is_connected(graph)
    b, determinant = inverse_and_determinant(graph, h)
    lap, adj = spectrum(graph, True), spectrum(graph, False)
    distance = dict(nx.all_pairs_shortest_path_length(graph))
    subsets = (chosen for k in range(1, n + 1) for chosen in itertools.combinations(graph, k))
    return {
        "n": n,
        "m": graph.size(),
        "d": degree.get,
        "avg_nbr": lambda i: Fraction(sum(map(degree.get, graph[i])), degree[i]) if degree[i] else None,
        "min_degree": min(degree.values()),
        "max_degree": max(degree.values()),
        "leaves": list(degree.values()).count(1),
        "dist": lambda i, j: distance[i].get(j),
        "ecc": lambda i: nx.eccentricity(graph, i) if connected else None,
        "diameter": nx.diameter(graph) if connected else None,
        "radius": nx.radius(graph) if connected else None,
        "girth": min(map(len, nx.simple_cycles(graph)), default=None),
        "h": h,
        "b": lambda i, j: b[i][j],
        "omega": min(map(min, b)),
        "trace": sum(b[i][i] for i in graph),
        "forests": determinant,
        "rho": lambda i, j: b[i][i] + b[j][j] - b[i][j] - b[j][i],
        "remoteness": lambda i: n * b[i][i] + sum(b[j][j] for j in graph) - 2,
        "a": lap[-2] if n > 1 else None,
        "mu": lap[0],
        "lap": lambda k: lap[k - 1] if 1 <= k <= n else None,
        "adj": lambda k: adj[k - 1] if 1 <= k <= n else None,
        "triangles": sum(nx.triangles(graph).values()) // 3,
        "matching": len(nx.max_weight_matching(graph)),
        "independence": max(map(len, nx.find_cliques(nx.complement(graph)))),
        "clique": max(map(len, nx.find_cliques(graph))),
        "chromatic": chromatic_number(graph),
        "domination": len(next(chosen for chosen in subsets if nx.is_dominating_set(graph, chosen))),
        "connected": connected,
        "tree": nx.is_tree(graph),
        "bipartite": nx.is_bipartite(graph),
        "regular": nx.is_regular(graph),
        "adjacent": graph.has_edge,
        "pi": +mpmath.pi,
    }


@pytest.mark.parametrize(("h", "graphs"), [(Fraction(1), GRAPHS), (Fraction(7, 3), GRAPHS[::5])])
def test_every_name(h, graphs):
    for graph in graphs:
        facts, reference = Facts(from_networkx(graph), h), references(graph, h)
        for name in reference:
            definition = INVARIANTS[name]
            ranges = [range(len(graph) + 2 * (letter == "k")) for letter in definition.indices]
            for indices in itertools.product(*ranges):
                expected = reference[name](*indices) if indices else reference[name]
                if expected is None:
                    with pytest.raises(numbers.Undefined):
                        definition.exact(facts, *indices)
                    continue
                found = Value(definition.exact(facts, *indices) + 0)
                is_right = close(found, expected) if isinstance(expected, mpmath.mpf) else found == expected
                assert is_right, (name, indices, graph.edges)


def random_number(chance, depth):
    """A formula on the path of order 7, and its value by mpmath."""
    if not depth:
        top, bottom, k = chance.randint(-9, 9), chance.randint(1, 5), chance.randint(1, 6)
        eigenvalue = f"lap[{k}]", 2 + 2 * mpmath.cospi(mpmath.mpf(k) / 7)
        rational = f"({top}/{bottom})", mpmath.mpf(top) / bottom
        return chance.choice([rational, eigenvalue, (f"sqrt({k})", mpmath.sqrt(k)), ("pi", +mpmath.pi)])
    (s, x), (t, y) = random_number(chance, depth - 1), random_number(chance, chance.randrange(depth))
    return chance.choice(
        [
            (f"({s} + {t})", x + y),
            (f"({s} - {t})", x - y),
            (f"({s}*{t})", x * y),
            (f"({s}/(1 + {t}^2))", x / (1 + y**2)),
            (f"({s}^3)", x**3),
            (f"((1 + {s}^2)^(-2/3))", 1 / mpmath.cbrt(1 + x**2) ** 2),
            (f"(2^min({s}, 3))", 2 ** min(x, mpmath.mpf(3))),
            (f"max({s}, {t})", max(x, y)),
            (f"log(2 + {s}^2)", mpmath.log(2 + x**2)),
            (f"exp(-{s}^2)", mpmath.exp(-(x**2))),
            (f"floor({s} + 1/1009)", mpmath.floor(x + mpmath.mpf(1) / 1009)),
        ]
    )


def test_arithmetic_agrees_with_mpmath():
    chance = random.Random(1)
    for _ in range(150):
        text, expected = random_number(chance, 3)
        found = value(text, nx.path_graph(7))
        assert close(found, expected), text
        assert str(from_json(json.loads(json.dumps(to_json(found))))) == str(found)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(2) + sqrt(3)", "sqrt(5 + 2*sqrt(6))"),
        ("(2 + sqrt(5))^(1/3)", "(1 + sqrt(5))/2"),
        ("sqrt(2*101^2)", "101*sqrt(2)"),
        ("1/(sqrt(2) + sqrt(3) + 1)", "(2 + sqrt(2) - sqrt(6))/4"),
        ("sum(lap[k + 1] for k in V)", "2*m"),
        ("lap[1]*lap[2]*lap[3]*lap[4]*lap[5]*lap[6]", "n"),
        ("adj[1]^2", "2 + sqrt(2)"),
        ("lap[5]", "a*(4 - a)"),
        ("log(n)", "log(m + 1)"),
        ("(-2)^(sqrt(2*101^2) - 101*sqrt(2) + 3)", "-8"),
        ("floor(sqrt(2)*sqrt(8)) + ceil(-7/2) + -7 % 3 + 0^0 + fib(10)", "59"),
    ],
)
def test_ties_are_proved_and_near_ties_are_told_apart(left, right):
    claims = [f"{left} >= {right} + {shift}" for shift in ("0", "1e-300", "-1e-300")]
    results = searcher.check("path:7", claims=claims)
    assert [(r.verdict, r.equal) for r in results] == [("held", True), ("violated", False), ("held", False)]


@pytest.mark.parametrize(
    ("claim", "verdict", "slack"),
    [
        ("n >= m", "held", 1),
        ("n <= m", "violated", -1),
        ("n >= 4", "held", 0),
        ("n > 4", "violated", 0),
        ("n == 4", "held", 0),
        ("n == 1", "violated", -3),
        ("n != 7", "held", 3),
        ("not n > 4", "held", 0),
        ("not n > 1", "violated", -3),
        ("n >= 1 and n >= 3", "held", 1),
        ("n >= 5 and n >= 9", "violated", -1),
        ("n >= 4 or n >= 0", "held", 0),
        ("n >= 9 or n >= 5", "violated", -1),
        ("n >= 1 if regular else n >= 2", "held", 2),
        ("all(d[i] >= 0 for i in V)", "held", 1),
        ("any(d[i] >= 0 for i in V)", "held", 2),
        ("all(d[i] + d[j] <= 4 for i, j in E)", "held", 0),
        ("tree and n >= 4", "held", 0),
        ("tree", "held", None),
        ("regular", "violated", None),
        ("all(d[i] > 9 for i in V if False)", "held", None),
        ("any(d[i] < 9 for i in V if False)", "violated", None),
        ("sum(d[i] for i in V if False) >= 0", "held", 0),
        ("tree or girth > 3", "held", None),
        ("(1 if tree else girth) > 0", "held", 1),
        ("girth > 3 or tree", "undefined", None),
        ("any(1/(d[i] - 2) < 0 for i in V)", "undefined", None),
        ("max(d[i] for i in V if False) > 0", "undefined", None),
        ("log(6) >= log(2) + log(3)", "held", 0),
        ("sin(2) >= 2*sin(1)*cos(1)", "undecided", None),
        ("(-1)^(log(4)/log(2)) > 0", "held", 1),
        ("(-1)^(sin(1)^2 + cos(1)^2) > 0", "undecided", None),
        ("n^(m*10^6) > 0", "undecided", None),
        ("((((1 + sqrt(m))^64)^64)^64)^64 > 0", "undecided", None),
    ],
)
def test_verdict_and_slack(claim, verdict, slack):
    [result] = searcher.check("path:4", claims=claim)
    assert (result.verdict, result.slack) == (verdict, slack)
    assert result.equal == (verdict == "held" and slack == 0)
    assert bool(result.reason) == (verdict in ("undefined", "undecided"))


@pytest.mark.parametrize(
    "number",
    [
        *("1/0", "0/(n - 4)", "1/(sqrt(2)*sqrt(3) - sqrt(6))", "0^-1", "n % 0", "sqrt(-1e-99)", "(-8)^(1/3)"),
        *("(-1)^pi", "log(0)", "fib(-1)", "fib(1/2)", "d[n]", "d[-1]", "d[1/2]", "lap[0]", "adj[10^5000]"),
    ],
)
def test_undefined_numbers(number):
    assert searcher.check("path:4", claims=f"0*({number}) >= 0")[0].verdict == "undefined"


@pytest.mark.parametrize(
    ("parts", "verdict", "mismatch"),
    [
        (("girth > 0", "not tree"), "skipped", False),
        (("n > 0", "girth > 0"), "undefined", False),
        (("n >= 4", None, "tree"), "held", False),
        (("n >= 4", None, "regular"), "held", True),
        (("n >= 3", None, "tree"), "held", True),
        (("n >= 3", None, "girth > 0"), "held", False),
        (("n >= 4", None, "girth > 0"), "held", True),
        (("n >= 5", None, "tree"), "violated", False),
    ],
)
def test_hypothesis_and_equality_case(parts, verdict, mismatch):
    answer = ExactEvaluator(question(*parts)).answer(Facts(from_networkx(nx.path_graph(4))))
    assert (answer.verdict, answer.mismatch) == (verdict, mismatch)


def test_the_tightest_instance_is_named():
    [result] = searcher.check(nx.star_graph("cxyz"), claims="all(d[i] <= 2 for i in V)")
    assert (result.at, result.larger, result.smaller) == ({"i": "c"}, 2, 3)


def test_an_irrational_tie():
    [result] = searcher.check("EhH?", claims="a >= (5 - sqrt(17))/2")
    assert (result.verdict, result.equal, str(result.larger)) == ("held", True, "5/2 - sqrt(17)/2")


def test_a_violation_far_below_float_precision():
    [result] = searcher.check("path:100", claims="max(b[i,i] for i in V) <= (sqrt(5) - 1)/2")
    assert (result.verdict, result.slack.decimal(2)) == ("violated", "-5.7e-84")


def test_float_bounds_enclose_and_are_narrow():
    for top, bottom in [(0, 1), (1, 3), (-1, 10), (2**53 + 1, 1), (1, 10**320), (-1, 10**400)]:
        low, high = numbers.float_bounds(fmpq(top, bottom))
        assert low <= Fraction(top, bottom) <= high <= low + 4 * math.ulp(low)
    assert numbers.float_bounds(fmpq(10**400))[1] == math.inf


@pytest.mark.parametrize(
    ("text", "exact", "decimal"),
    [
        ("1/38", "1/38", "0.0263158"),
        ("sqrt(8)", "2*sqrt(2)", "2.82843"),
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)", "2.41421"),
        ("sqrt(2*101^2) - 101*sqrt(2)", "0", "0"),
        ("mu", "root(x^3 - 7*x^2 + 14*x - 7, 1)", "3.80194"),
        ("-10^7", "-10000000", "-1e+7"),
    ],
)
def test_a_value_as_text(text, exact, decimal):
    found = value(text, nx.path_graph(7))
    assert (str(found), found.decimal()) == (exact, decimal)
    assert pickle.loads(pickle.dumps(found)) == found
    assert float(found) == pytest.approx(float(decimal), rel=1e-5)


def test_extreme_values_print():
    assert value("sqrt(10^6000 + 1) - 10^3000").decimal() == "5e-3001"
    assert value("(((pi^1000000)^1000000)^1000000)^1000000").decimal().count("e+4971498726") == 1
    assert describe(value("10^100/3")) == "≈ 3.33333e+99"


def test_values_compare_exactly():
    root, third = value("sqrt(2)"), value("1/3")
    assert root.fraction is None
    assert Fraction(math.isqrt(2 * 10**200), 10**100) < root < value("sqrt(2) + 1e-200") < 2
    assert third.fraction == third == Fraction(1, 3)
    assert {third, Fraction(1, 3), root, value("2/sqrt(2)")} == {third, root}
    assert value("sin(2)") == value("2*sin(1)*cos(1)")


def test_a_large_tree_gets_the_same_b_as_from_the_general_inverse():
    facts = Facts(from_networkx(nx.random_labeled_tree(70, seed=1)), Fraction(2, 3))
    general = (facts.scaled_matrix.inv() * 3).tolist()
    assert facts.b == general and facts.omega == min(map(min, general))
    assert facts.forests * 3**70 == facts.scaled_matrix.det()

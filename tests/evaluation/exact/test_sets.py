"""Sets, labellings, lists and matrices on the exact path, against networkx and plain Python."""

import math
from fractions import Fraction
from itertools import combinations, permutations, product

import networkx as nx
import pytest

from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.numbering import dependence
from searcher.evaluation.question import Question
from searcher.formula.parser import parse
from searcher.formula.printer import text_of
from searcher.formula.variables import relettered
from searcher.graphs.graph import Graph
from searcher.invariants import SIGNATURES
from searcher.invariants.facts import Facts
from searcher.presenting.latex_formula import latex_formula

GRAPHS = [g for g in nx.graph_atlas_g()[1:209] if len(g) < 5 or g.size() % 4 == 1][::3]


def tree(text):
    return parse(text, SIGNATURES).tree


def facts_of(g):
    return Facts(Graph.from_edges(len(g), g.edges))


def subsets(vertices):
    return [set(each) for k in range(len(vertices) + 1) for each in combinations(vertices, k)]


def labellings(g, values):
    return product(values, repeat=len(g))


def expansion(g, entry, signed):
    def sign(p):
        return (-1) ** sum(p[i] > p[j] for i, j in combinations(g, 2)) if signed else 1

    return sum(sign(p) * math.prod(entry(i, p[i]) for i in g) for p in permutations(g))


def centroid(g):
    heaviest = {v: max(map(len, nx.connected_components(g.subgraph(set(g) - {v}))), default=0) for v in g}
    return [v for v in g if heaviest[v] == min(heaviest.values())]


def degrees(g):
    return sorted(dict(g.degree).values(), reverse=True)


NUMBERS = {
    "min(len(S) for S in subsets(V) if all(i in S or sum(j in S for j in N[i]) >= 2 for i in V))": lambda g: (
        min(len(S) for S in subsets(g) if all(i in S or len(S & set(g[i])) >= 2 for i in g))
    ),
    "sum(1 for S in subsets(V) if S | N[S] == V)": lambda g: sum(
        nx.is_dominating_set(g, S) for S in subsets(g)
    ),
    "sum(2^len(S) for S in subsets(V) if not any(j in S for i in S for j in N[i]))": lambda g: sum(
        2 ** len(S) for S in subsets(g) if not g.subgraph(S).size()
    ),
    "max(sum((i in S) != (j in S) for i, j in E) for S in subsets(V, n//2))": lambda g: max(
        nx.cut_size(g, S) for S in combinations(g, len(g) // 2)
    ),
    "sum(len(T) for i in V for T in subsets(N[i] | {i}, 2))": lambda g: sum(
        2 * math.comb(k + 1, 2) for k in degrees(g)
    ),
    "sum(T < S for S in subsets(V, 3) for T in subsets(S))": lambda g: 7 * math.comb(len(g), 3),
    "sum(len(N[i] & N[j]) for i, j in E)": lambda g: sum(nx.triangles(g).values()),
    "sum(N[i] - {j} <= N[j] for i in V for j in V)": lambda g: sum(
        set(g[i]) - {j} <= set(g[j]) for i in g for j in g
    ),
    "len({j for i in V if d[i] == 1 for j in N[i]})": lambda g: len(
        {j for i in g if len(g[i]) == 1 for j in g[i]}
    ),
    "len({d[i] for i in V}) + len(E) + len(V)": lambda g: len(set(degrees(g))) + g.size() + len(g),
    "sum(d[i] for i in centre)": lambda g: (
        sum(len(g[i]) for i in nx.center(g)) if nx.is_connected(g) else None
    ),
    "sum(d[i] for i in centroid)": lambda g: sum(len(g[i]) for i in centroid(g)) if nx.is_tree(g) else None,
    "min(sum(f) for f in labellings([0, 1, 2]) if all(f[i] > 0 or any(f[j] == 2 for j in N[i]) for i in V))": (
        lambda g: min(
            sum(f) for f in labellings(g, range(3)) if all(f[i] or 2 in [f[j] for j in g[i]] for i in g)
        )
    ),
    "sum(all(f[i] != f[j] for i, j in E) for f in labellings(range(0, 3)))": lambda g: sum(
        all(f[i] != f[j] for i, j in g.edges) for f in labellings(g, range(3))
    ),
    "sum(on(induced(G, S), connected) for S in subsets(V))": lambda g: sum(
        nx.is_connected(g.subgraph(S)) for S in subsets(g) if S
    ),
    "max(len(S) for S in subsets(V) if on(induced(G, S), m == n - components))": lambda g: max(
        len(S) for S in subsets(g) if not S or nx.is_forest(g.subgraph(S))
    ),
    "sum(on(induced(G, S), d[i]*len(S)) for S in subsets(V, 3) for i in S)": lambda g: sum(
        6 * g.subgraph(S).size() for S in combinations(g, 3)
    ),
    "sum(on(induced(G, N[i]), m) for i in V)": lambda g: sum(nx.triangles(g).values()),
    "sum(on(induced(G, N[i]), d[i]) for i in V)": lambda g: None,
    "ranked(d[i] for i in V)[2]": lambda g: degrees(g)[1] if len(g) > 1 else None,
    "sum(k*ranked(d)[k] for k in range(1, n + 1))": lambda g: sum(k * x for k, x in enumerate(degrees(g), 1)),
    "sum(x^2 for x in ranked(d[i] + d[j] for i, j in E))": lambda g: sum(
        (len(g[i]) + len(g[j])) ** 2 for i, j in g.edges
    ),
    "prod(d[i] + 1/2 for i in V)": lambda g: math.prod(k + Fraction(1, 2) for k in degrees(g)),
    "det(d[i] if i == j else adjacent[i,j]*(d[j] - 2) for i in V for j in V)": lambda g: expansion(
        g, lambda i, j: len(g[i]) if i == j else g.has_edge(i, j) * (len(g[j]) - 2), True
    ),
    "det(sqrt(2)*adjacent[i,j] for i in V for j in V)/sqrt(2)^n": lambda g: expansion(g, g.has_edge, True),
    "permanent(adjacent[i,j] + (i == j)/2 for i in V for j in V)": lambda g: expansion(
        g, lambda i, j: g.has_edge(i, j) + Fraction(i == j, 2), False
    ),
    "rank(d[i] if i == j else -adjacent[i,j] for i in V for j in V)": lambda g: (
        len(g) - nx.number_connected_components(g)
    ),
    "max(d) - min(d) + sum(d)": lambda g: degrees(g)[0] - degrees(g)[-1] + 2 * g.size(),
    "floor(min(lap)) + sum(lap)": lambda g: 2 * g.size(),
    "binomial(m, n - 3) + binomial(m, 3) + binomial(-n/(2*n), 2)": lambda g: (
        (math.comb(g.size(), len(g) - 3) if len(g) > 2 else 0) + math.comb(g.size(), 3) + Fraction(3, 8)
    ),
    "floor(log2(m)) + tan(pi/4)": lambda g: g.size().bit_length() if g.size() else None,
}


@pytest.mark.parametrize("text", NUMBERS)
def test_values(text):
    evaluator = ExactEvaluator(Question("", tree(text), goal="min"))
    for g in GRAPHS:
        answer, expected = evaluator.answer(facts_of(g)), NUMBERS[text](g)
        if expected is None:
            assert answer.verdict == "undefined"
        else:
            tie = ExactEvaluator(Question("", tree(f"{text} == {expected}")))
            assert str(answer.value) == str(expected) or tie.answer(facts_of(g)).verdict == "held", g.edges


@pytest.mark.parametrize("text", NUMBERS)
def test_they_are_printed_and_free_of_the_numbering(text):
    assert not dependence(tree(text))
    assert latex_formula(text)
    if "centroid" not in text and "), d[i]" not in text:  # what is missing is printed as 1/0
        assert relettered(tree(text_of(tree(text), SIGNATURES))) == relettered(tree(text))


@pytest.mark.parametrize(
    "text",
    [
        "any(0 in S for S in subsets(centre, 1))",
        "sum(i*f[i] for f in labellings([0, 1]) for i in V)",
        "len({i for i in V if i < 2 and d[i] > 1})",
        "max(sum(i in S for i, j in E) for S in subsets(V, 1))",
        "on(induced(G, centre), d[0])",
        "sum(on(induced(G, centre), d[k]) for k in range(n))",
        "ranked(d[i] for i, j in E)[1]",
        "prod(d[i] for i, j in E)",
        "det(adjacent[i,j]*(i < j) + (i == j) - (j < i) for i in V for j in V)",
        "len(N[0] | {1})",
    ],
)
def test_what_depends_on_the_numbering_is_noticed(text):
    assert dependence(tree(text))


@pytest.mark.parametrize(
    ("claim", "at"),
    [
        ("max(len(S) for S in subsets(V) if N[S] & S == {}) < 3", {"S": "{0, 2, 4}"}),
        ("all(on(induced(G, S), connected) for S in subsets(V - centre, 4))", {"S": "{0, 1, 3, 4}"}),
        (
            "not any(all(f[i] == d[i] for i in V) for f in labellings([1, 2]))",
            {"f": "[1, 2, 2, 2, 1]", "i": 0},
        ),
        ("on(induced(G, {i for i in V if d[i] == 2}), all(d[j] == 1 for j in V))", {"j": 2}),
    ],
)
def test_a_counterexample_shows_its_set(claim, at):
    answer = ExactEvaluator(Question("", tree(claim))).answer(facts_of(nx.path_graph(5)))
    assert (answer.verdict, dict(answer.at)) == ("violated", at)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sum(S for S in subsets(V))", "S is a set"),
        ("sum(f for f in labellings([0, 1]))", r"write f\[i\]"),
        ("sum(S[0] for S in subsets(V))", "write i in S"),
        ("len(subsets(E))", "line"),
        ("centre + 1", "centre is a set"),
        ("len(n)", "len takes one set"),
        ("len(V & 3)", "a set of vertices is needed"),
        ("tree & regular", "write `and`"),
        ("|m - n|", r"abs\(x\)"),
        ("sum(on(line(G), len(S)) for S in subsets(V))", "chosen on a graph with other vertices"),
        ("det(d[i] for i in V)", "write det"),
        ("sum(1 for f in labellings(3))", "labellings"),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(InputError, match=message):
        tree(text)

"""The pruned search over sets and labellings, against going through them all, and against known values."""

import random

import networkx as nx
import pytest

from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.exact.search import gates, goals, layers
from searcher.evaluation.question import Question
from searcher.formula.parser import parse
from searcher.graphs import graph6
from searcher.graphs.graph import Graph
from searcher.invariants import SIGNATURES
from searcher.invariants.facts import Facts
from searcher.numbers import compare

TWO_DOMINATING = "for S in subsets(V) if all(i in S or sum(j in S for j in N[i]) >= 2 for i in V)"
ROMAN = (
    "min(sum(f) for f in labellings([0, 1, 2]) if all(f[i] > 0 or any(f[j] == 2 for j in N[i]) for i in V))"
)
PROPER = "all(f[i] != f[j] for i, j in E)"


def answer(text, graph):
    tree = parse(text, SIGNATURES).tree
    graph = graph if isinstance(graph, Graph) else Graph.from_edges(len(graph), graph.edges)
    return ExactEvaluator(Question("", tree, goal="claim" if tree.kind == "test" else "min")).answer(
        Facts(graph)
    )


class Writer:
    """Random formulas in a set S or a labelling f."""

    def __init__(self, seed):
        self.pick = random.Random(seed).choice
        self.of_sets = self.pick([True, True, False])

    def loop(self, vertices):
        new = "ijkl"[len(vertices)]
        domains = ["V", *(f"N[{v}]" for v in vertices), *["S", "V - S"] * self.of_sets]
        inner = [*vertices, new]
        return f"for {new} in {self.pick(domains)}" + self.pick(["", "", f" if {self.test(inner, 0)}"]), inner

    def number(self, vertices, depth):
        leaves = ["len(S)" if self.of_sets else self.pick(["sum(f)", "len({f[u] for u in V})"]), "2", "1/2"]
        for v in vertices:
            leaves += [f"({v} in S)" if self.of_sets else f"f[{v}]"] * 3 + [f"d[{v}]"]
        if self.of_sets:
            leaves += [f"on(induced(G, S), {self.pick(['m', 'components', 'max_degree', 'matching'])})"]
        if not depth:
            return self.pick(leaves)
        x, y = (self.number(vertices, self.pick(range(depth))) for _ in "xy")
        loop, inner = self.loop(vertices)
        fold = f"{self.pick(['sum'] * 5 + ['min', 'max', 'prod'])}({self.number(inner, depth - 1)} {loop})"
        rare = [f"{x}/{y}", f"sqrt({x})", f"2^{x}", f"floor({x}/2)", f"abs({x} - {y})", f"{x}^2", f"{x}*{y}"]
        choice = f"{x} if {self.test(vertices, depth - 1)} else {y}"
        common = [fold, fold, fold, f"{x} + {y}", f"{x} - {y}", f"max({x}, {y})", choice]
        return f"({self.pick([*common, self.pick(rare)])})"

    def test(self, vertices, depth):
        x, y = self.number(vertices, depth), self.number(vertices, 0)
        forms = [f"{x} {self.pick(['>=', '>', '<=', '==', '!='])} {y}"] * 2
        if self.of_sets:
            forms += [f"{v} in S" for v in vertices]
            forms += [f"on(induced(G, S), {self.pick(['connected', 'bipartite', 'tree'])})"] * (not vertices)
        elif vertices:
            forms += [f"f[{vertices[0]}] != f[{vertices[-1]}]"]
        if depth:
            p, q = self.test(vertices, depth - 1), self.test(vertices, depth - 1)
            loop, inner = self.loop(vertices)
            forms += [f"{p} and {q}", f"{p} or {q}", f"not {p}"]
            forms += [f"{self.pick(['all', 'all', 'any'])}({self.test(inner, depth - 1)} {loop})"] * 4
        return f"({self.pick(forms)})"

    def formula(self):
        sets = ["subsets(V)"] * 3 + ["subsets(V, 3)", "subsets(V - {0})"]
        labels = ["labellings([0, 1, 2])", "labellings([-1, 1])", "labellings([0, 1/2, 3])"]
        loop = f"for S in {self.pick(sets)}" if self.of_sets else f"for f in {self.pick(labels)}"
        loop += self.pick([f" if {self.test([], 2)}"] * 3 + [""])
        more, vertices = self.pick([("", [])] * 4 + [self.loop([])])
        fold = self.pick(["min", "max", "sum", "all", "any"])
        body = (self.test if fold in ("all", "any") else self.number)(vertices, 2)
        text = f"{fold}({body} {loop} {more})"
        return self.pick([text, f"0 + {text}"])


def agree(text, graph, patch):
    patch.setattr(goals, "FEW", 10**9)
    plain = answer(text, graph)
    patch.setattr(goals, "FEW", 1)
    for room, widths in (1 << 20, (2000,)), (3000, (2,)):
        patch.setattr(layers, "_LAYER_BYTES", room)
        patch.setattr(goals, "_WIDTHS", widths)
        found = answer(text, graph)
        assert (found.verdict, found.equal) == (plain.verdict, plain.equal), (text, graph.edges)
        assert found.value == plain.value or compare(found.value, plain.value) == 0, (text, graph.edges)


@pytest.mark.parametrize(
    "seeds", [range(20), pytest.param(range(20, 200), marks=pytest.mark.slow)], ids=["some", "more"]
)
def test_random_formulas(seeds, monkeypatch):
    for seed in seeds:
        writer = Writer(seed)
        agree(writer.formula(), nx.gnp_random_graph(6 if writer.of_sets else 4, 0.45, seed), monkeypatch)


@pytest.mark.parametrize(
    "text",
    [
        f"sum(1 {TWO_DOMINATING})",
        f"sum(1 for f in labellings(range(3)) if {PROPER})",
        f"any({PROPER} for f in labellings(range(2)))",
        f"any({PROPER} for f in labellings(range(3)))",
        f"min(len({{f[i] for i in V}}) for f in labellings(range(3)) if {PROPER})",
        f"min(sum(f) for f in labellings(range(3)) if {PROPER})",
        "sum(2^len(S)*on(induced(G, S), components) for S in subsets(V))",
        "max(len(S) for S in subsets(V) if on(induced(G, S), bipartite))",
        "min(1/(len(S) - 4) for S in subsets(V) if len(S) > 2)",
        "min(len(S) for S in subsets(V) if on(induced(G, S), n < 5 or diameter > 0))",
        "ranked(len(S) for S in subsets(V) if S | N[S] == V)[7]",
    ],
)
def test_chosen_formulas(text, monkeypatch):
    for graph in nx.cycle_graph(5), nx.gnp_random_graph(6, 0.4, 3):
        agree(text, graph, monkeypatch)


def test_large_graphs_against_closed_forms():
    assert answer(ROMAN, nx.cycle_graph(40)).value == 27
    assert (
        answer("sum(1 for S in subsets(V) if N[S] & S == {})", nx.path_graph(98)).value
        == 354224848179261915075
    )
    assert answer(f"sum({PROPER} for f in labellings(range(5)))", nx.cycle_graph(40)).value == 4**40 + 4
    assert (
        answer("sum(on(induced(G, S), connected) for S in subsets(V))", nx.cycle_graph(40)).value
        == 40 * 39 + 1
    )


def test_two_domination_exceeds_annihilation_by_two():
    graph = graph6.decode(r"\hS__Q??G?_D?C?A??c????C??G??g??O??C???c??????@???@???A_???_???C????O")
    found = answer(f"min(len(S) {TWO_DOMINATING}) <= annihilation + 1", graph)
    chosen = set(map(int, dict(found.at)["S"].strip("{}").split(",")))
    assert (found.verdict, len(chosen)) == ("violated", found.instance.smaller)
    assert all(v in chosen or len(chosen & set(graph.neighbours[v])) >= 2 for v in range(graph.n))


def test_a_hopeless_search_is_refused(monkeypatch):
    monkeypatch.setattr(layers, "_LAYER_BYTES", 1 << 20)
    found = answer("sum(on(induced(G, S), adj[1]) for S in subsets(V) if len(S) > 0)", nx.path_graph(90))
    assert found.verdict == "undecided" and "forecast" in found.reason


@pytest.mark.slow
def test_thirty_vertices_against_the_searches_for_names():
    graph = nx.gnp_random_graph(30, 0.2, 1)
    for claim in [
        "connected_domination == min(len(S) for S in subsets(V) if S | N[S] == V and on(induced(G, S), connected))",
        "total_domination == min(len(S) for S in subsets(V) if N[S] == V)",
        "independence == max(len(S) for S in subsets(V) if on(induced(G, S), m == 0))",
        "induced_forest == max(len(S) for S in subsets(V) if on(induced(G, S), m == n - components))",
        f"chromatic == min(k for k in range(1, 7) if any({PROPER} for f in labellings(range(k))))",
    ]:
        assert answer(claim, graph).verdict == "held", claim


def test_numbers_past_64_bits():
    with pytest.raises(gates.TooLarge):
        gates.Circuit().gate(gates.Linear(0, {0: (0, 2**62), 1: (0, 2**62)}))
    text = "max(sum(2^61*d[i] for i in S) for S in subsets(V) if N[S] & S == {})"
    assert answer(text, nx.cycle_graph(8)).value == 2**64


def test_an_undefined_instance_is_not_pruned_away():
    text = "min(len(S) for S in subsets(V) if 1/(len(S) - 7) < 1)"
    assert answer(text, nx.cycle_graph(8)).verdict == "undefined"


def test_a_product_over_many_vertices():
    odd = "sum(1 for f in labellings([-1, 1]) if prod(f[i] for i in V) < 0)"
    assert answer(odd, nx.path_graph(600)).value == 2**599


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("len({d[i] for i in V})", 0),
        ("len({k*n for k in range(3)})", 1),
        ("det(adjacent[i,j] for i in V for j in V)", 1),
        ("permanent(adjacent[i,j] for i in V for j in V)", 1),
        ("rank(adjacent[i,j] for i in V for j in V)", 0),
        ("ranked(d)[1]", None),
    ],
)
def test_lists_and_matrices_on_the_empty_set(formula, value):
    assert answer(f"on(induced(G, {{}}), {formula})", nx.path_graph(3)).value == value

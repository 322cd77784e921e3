"""A formula that is called free of the numbering must give one answer however a graph is numbered."""

from contextlib import nullcontext
from itertools import product
from random import Random

import networkx as nx
import pytest
from agreement import question
from random_formulas import RandomFormulas

import searcher
from searcher import numbers
from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.symmetry import faults
from searcher.formula.syntax import Name, Variable
from searcher.graphs.graph import Graph
from searcher.invariants import INVARIANTS
from searcher.invariants.facts import Facts
from searcher.registry.registry import Registry

PAIRS, TRIPLES = "for i in V for j in V if i < j", "for i in V for j in V for k in V if i < j < k"
FREE = [
    "all(d[i] > 1 for i in V)",
    "all(d[i] > 1 or d[j] > 1 for i, j in E)",
    "all(ecc[i] > 1 and ecc[j] > 1 for i, j in E)",
    "any(d[i] == d[j] for i, j in E if d[i] > n/2 or d[j] > n/2)",
    "all(d[i] >= 3 - d[j] for i, j in E)",
    "all(d[i] <= d[j] + 1 for i in V for j in N[i])",
    "sum(abs(d[i] - d[j]) + (d[i] - d[j])^2 + 1/sqrt(d[i]*d[j]) + d[i]/d[j] + d[j]/d[i] for i, j in E) > m",
    "sum(d[i]*(d[j] + 1) + d[j] + (d[i] - d[j])*(b[i,i] - b[j,j]) + min(d[i], 2, d[j]) for i, j in E) > 9",
    "max(b[i,i] + b[j,j] - 2*b[i,j] for i, j in E) < 1/2",
    "all(sum(1 for k in N[i] if k in N[j]) > 0 for i, j in E)",
    "sum(sum(dist[i,k] < dist[j,k] for k in V)*sum(dist[j,k] < dist[i,k] for k in V) for i, j in E) > 9",
    "sum(d[k]*d[l] for i, j in E for k in N[i] for l in N[j] if k != j and l != i) > 20",
    "sum(dist[i,k] + dist[i,l] + dist[j,k] + dist[j,l] for i, j in E for k, l in E) > 99",
    f"sum(dist[i,j] {PAIRS}) > 12",
    "sum(dist[i,j] for i in V for j in V if j >= i) > 12",
    "sum(sum(rho[i,j] for j in V if j > i) for i in V) > 4",
    "sum(dist[i,j] if i < j else 0 for i in V for j in V) > 12",
    "sum(rho[i,j]*(i < j) for i in V for j in V) > 4",
    "sum(i < j and adjacent[i,j] for i in V for j in V) > 4",
    "any(i < j and d[i] == d[j] for i in V for j in N[i])",
    "all(i >= j or d[i] != d[j] for i in V for j in N[i])",
    "sum(dist[i,j] for i in range(n) for j in range(i + 1, n)) > 12",
    "sum(dist[i,j] for i in range(n - 1) for j in range(i + 1, n)) > 12",
    "sum(dist[i,j] for i in V for j in range(i)) > 12",
    f"sum(adjacent[i,j] and adjacent[j,k] and adjacent[i,k] {TRIPLES}) > 0",
    f"max(dist[i,j] + dist[j,k] + dist[i,k] {TRIPLES}) > 4",
    "sum(1 for i, j in E for k in N[j] if k > j and k in N[i]) > 0",
    "sum(d[i]*d[j] for v in V for i in N[v] for j in N[v] if i < j) > 9",
    f"all(on(with_edge(i, j), a) > a {PAIRS} and not adjacent[i,j])",
    "all(on(without(i, j), connected) for i, j in E)",
    f"all(on(without(i), on(without(j), connected)) {PAIRS})",
    "all(on(without(i), all(d[j] >= d[k] or k == j for k in V)) for i in V for j in N[i])",
    "all(on(without(i), on(without(j), d[k] > 0)) for i in V for j in N[i] for k in N[j] if k != i)",
    "all(sum(lap[j + 1] for j in V if j <= k) <= m + (k + 1)*(k + 2)/2 for k in V)",
    "sum(d[k] for k in range(n)) > 6",
    "on(line(G), max(d[i] + d[j] for i, j in E)) > on(cartesian(G, G), max_degree)",
    "all(on(power(G, 2), d[i]) > d[i] + on(subdivision(without(G, i)), m) - m for i in V)",
    "all(on(without(without(G, i), j), connected) for i in V for j in N[i])",
    "on(path(n), d[0] + sum(d[i] for i, j in E)) > m",
    "eig(d[i]*(i == j) + adjacent[i,j] for i in V for j in V)[1] > eig(i + j for i in V for j in V)[2]",
]
DEPENDENT = {
    "all(d[i] > 1 for i, j in E)": "i and j are taken in the order of their numbers (E has each edge once)",
    "on(line(G), d[0]) > 1": "d[0] picks a vertex by its number",
    "on(without(line(G), 0), connected)": "picks vertices by their numbers",
    "on(leaves(G, 2, [0]*(n - 1)), max_degree) > 3": "picks vertices by their numbers",
    "all(on(line(G), d[i]) >= d[i] for i in V)": "the vertex i is used as a number",
    "d[0] > 1": "d[0] picks a vertex by its number",
    "any(d[j] > 2 for j in N[n - 1])": "N[n - 1] picks a vertex",
    "on(without(0), connected)": "on(without(0), …) picks a vertex",
    "sum(i*d[i] for i in V) > 12": "the vertex i is used as a number",
    "all(d[i] > 1 for i in V if i > 0)": "the vertex i is used as a number",
    "sum(d[k] for k in range(1, n)) > 6": "d[k] picks a vertex",
    "all(on(path(n), d[i]) <= d[i] for i in V)": "the vertex i is used as a number",
    "all(lap[i + 1] >= d[i] - 1 for i in V)": "the vertex i is used as a number",
    f"all(d[i] >= d[j] {PAIRS})": "i and j are taken in the order",
    f"any(adjacent[i,j] and adjacent[j,k] {TRIPLES})": "i, j and k are taken in the order",
    "sum(d[i]*d[j]*d[k] for i in V for j in V for k in V if i < j <= k) > 9": "i, j and k are taken",
    "sum(d[i]*d[j]*d[k] for i in V for j in V for k in V if i < j and i < k) > 99": "i, j and k are taken",
    "max(sum(1 for j in N[i] if j > i) for i in V) > 2": "i < j compares vertices by their numbers",
    "all(d[i] == 1 or 1/(d[i] - 1) + 1/(d[j] - 1) > 0 or d[j] == 1 for i, j in E)": "i and j are taken",
    "all(1/(d[i] - 1) > 0 or 1/(d[j] - 1) > 0 for i, j in E)": "i and j are taken",
    "sum(1 for i, j in E for k in N[i]) > 9": "i and j are taken",
    "all(on(without(i), d[k] > 0) for i in V for k in range(n - 1) if d[k] > 1)": "d[k] picks a vertex",
    "all(on(without(i), d[k]) > 0 for i in V for k in range(n) if d[k] > d[i])": "d[k] picks a vertex",
    "eig(d[i]*j + d[j]*i for i in V for j in V)[1] > 30": "is used as a number",
}
GRAPHS = [graph for graph in nx.graph_atlas_g()[:53] if len(graph) >= 3]


def numberings(graph, random, count):
    orders = (random.sample(range(len(graph)), len(graph)) for _ in range(count))
    return [
        Facts(Graph.from_edges(len(graph), [(new[u], new[v]) for u, v in graph.edges]), 1) for new in orders
    ]


def varies(asked, graphs, random, count=3):
    """Whether some graph gets two answers."""
    evaluator = ExactEvaluator(asked)
    for graph in graphs:
        first, *others = map(evaluator.answer, numberings(graph, random, count))
        for other in others:
            if "undecided" in (first.verdict, other.verdict):
                continue
            if (first.verdict, first.mismatch) != (other.verdict, other.mismatch):
                return True
            if (
                asked.goal != "claim"
                and first.value is not None
                and numbers.compare(first.value, other.value)
            ):
                return True
    return False


@pytest.mark.parametrize("claim", FREE)
def test_a_formula_that_is_free_of_the_numbering_gets_no_warning(claim):
    assert question(claim).numbering == ""
    assert not varies(question(claim), GRAPHS[::4], Random(1))


@pytest.mark.parametrize(("claim", "reason"), DEPENDENT.items(), ids=range(len(DEPENDENT)))
def test_a_formula_that_depends_on_the_numbering_says_why(claim, reason):
    assert reason in question(claim).numbering
    assert varies(question(claim), GRAPHS, Random(1), 8)


def test_no_entry_of_the_catalogue_gets_a_warning():
    posed = Registry().claims([entry.name for entry in searcher.conjectures()])
    assert (
        len(posed) > 50
        and {one.name: one.question.numbering for one in posed if one.question.numbering} == {}
    )


def test_names_are_undefined_only_where_they_are_taken_to_be():
    """`and` and `or` are put in order on the strength of this."""
    for graph in nx.graph_atlas_g()[1:19]:
        [facts] = numberings(graph, Random(0), 1)
        for name, definition in INVARIANTS.items():
            causes = faults(Name(name, tuple(map(Variable, definition.indices))))
            if causes is not None and causes <= {"disconnected"}:
                for vertices in product(range(len(graph)), repeat=len(definition.indices)):
                    with (
                        pytest.raises(numbers.Undefined)
                        if causes and not nx.is_connected(graph)
                        else nullcontext()
                    ):
                        definition.exact(facts, *vertices)


def test_a_long_product_is_not_multiplied_out():
    product_of_sums = "*".join(f"(d[i] + d[j] + {k})" for k in range(40))
    assert not question(f"all({product_of_sums} > 1 for i, j in E)").numbering


def test_every_formula_of_a_question_counts():
    assert question("m > 1", hypothesis="d[0] > 1").numbering
    assert question("m > 1", equality="d[0] > 1").numbering
    assert question("m", goal="max", group="d[0]").numbering


def test_an_equality_case_depends_on_which_side_of_or_decides():
    asked = question("all(d[i] >= 2 or d[j] >= 2 for i, j in E)", equality="tree")
    assert asked.numbering and varies(asked, GRAPHS, Random(1), 8)
    assert not question("all(d[i] >= 2 and d[j] >= 2 for i, j in E)", equality="tree").numbering


def nearly_symmetric(formulas):
    """A loop over ordered vertices whose parts come with their mirror images, and now and then without."""
    pick, letters = formulas.pick, formulas.pick(["ij", "ij", "ijk"])

    def mirrored(part, joint):
        text = part(pick([0, 0, 1]), ("{0}", "{1}"))
        pairs = [(x, y) for x in letters for y in letters if x != y]
        formulas.random.shuffle(pairs)
        return f"({joint.join(text.format(*pair) for pair in pairs[pick([0, 0, 0, 1]) :])})"

    clauses = {
        "ij": ["for i, j in E", PAIRS, "for i in V for j in N[i] if j <= i", "for i in V for j in range(i)"],
        "ijk": [
            TRIPLES,
            "for i in V for j in V if i <= j for k in V if j <= k",
            "for i, j in E for k in V if j < k",
        ],
    }
    test = mirrored(formulas.test, pick([" and ", " or "]))
    body = pick([mirrored(formulas.number, pick([" + ", "*"])), test])
    return f"{pick(['sum', 'max'])}({body} {pick(clauses[letters])}{pick(['', '', f' if {test}'])})"


class PlainFormulas(RandomFormulas):
    """With few vertices that are given by number, and other letters for its loops."""

    letters = "uvwz"

    def vertex(self, scope):
        return self.pick(scope) if scope and self.random.random() < 0.98 else super().vertex(scope)


def assert_sound(seed, count):
    random, free = Random(seed), 0
    formulas = PlainFormulas(random)
    for _ in range(count):
        text = nearly_symmetric(formulas) if random.random() < 0.7 else formulas.number(3)
        try:
            asked = question(text, goal="min")
        except InputError:
            continue
        if not asked.numbering:
            free += 1
            assert not varies(asked, random.sample(GRAPHS, 4), random), text
    assert free > count // 4


def test_random_formulas_without_a_warning_are_free_of_the_numbering():
    assert_sound(1, 120)


@pytest.mark.slow
def test_many_random_formulas_without_a_warning_are_free_of_the_numbering():
    assert_sound(2, 800)

"""`eig`, `on` and loops over numbers on the exact path, held to mpmath and networkx; and ties over a spectrum."""

import random
from contextlib import suppress

import mpmath
import networkx as nx
import pytest
from flint import arb, ctx

import searcher
from searcher import numbers
from searcher.evaluation.exact.evaluator import Builder
from searcher.graphs.convert import from_networkx
from searcher.invariants.facts import Facts
from searcher.numbers import enclosures, ties
from searcher.numbers.value import Value
from searcher.registry.vocabulary import Vocabulary

GRAPHS = [graph for graph in nx.graph_atlas_g()[13::89] if nx.is_connected(graph)]


def exact(text, graph):
    return Builder().number(Vocabulary().parse(text, "number"))(Facts(from_networkx(graph)), {})


def eig(graph, entry):
    matrix = mpmath.matrix([[entry(i, j) for j in graph] for i in graph])
    return sorted(mpmath.eigsy(matrix, eigvals_only=True), reverse=True)


def adj(graph):
    return eig(graph, lambda i, j: int(graph.has_edge(i, j)))


def omega(graph):
    laplacian = mpmath.matrix(
        [[graph.degree[i] * (i == j) - graph.has_edge(i, j) for j in graph] for i in graph]
    )
    return min((mpmath.eye(len(graph)) + laplacian) ** -1)


def weighted(weight, rank):
    return lambda g: eig(g, lambda i, j: weight(g.degree[i], g.degree[j]) * g.has_edge(i, j))[rank - 1]


REFERENCE = {
    "eig(adjacent[i,j]*(d[i] + d[j])/3 for i in V for j in V)[2]": weighted(
        lambda x, y: mpmath.mpf(x + y) / 3, 2
    ),
    "eig(adjacent[i,j]/sqrt(d[i]*d[j]) for i in V for j in V)[2]": weighted(
        lambda x, y: 1 / mpmath.sqrt(x * y), 2
    ),
    "eig(-pi*adjacent[i,j] for i in V for j in V)[1]": weighted(lambda x, y: -mpmath.pi, 1),
    "eig(adjacent[i,j]*log(d[i] + d[j]) for i in V for j in V)[3]": weighted(
        lambda x, y: mpmath.log(x + y), 3
    ),
    "sum(exp(x) + k*cos(x) for x in adj for k in range(n, 0, -3))": lambda g: sum(
        mpmath.exp(x) + k * mpmath.cos(x) for x in adj(g) for k in range(len(g), 0, -3)
    ),
    "sum(d[i] in [1, 3] for i in V) + Δ*e + sin(δ)": lambda g: (
        sum(d in (1, 3) for _, d in g.degree)
        + max(d for _, d in g.degree) * mpmath.e
        + mpmath.sin(min(d for _, d in g.degree))
    ),
    "on(complement, adj[1])": lambda g: adj(nx.complement(g))[0],
    "sum(on(without(i), adj[1]*n) for i in V)": lambda g: sum(
        adj(g.subgraph(set(g) - {i}))[0] * (len(g) - 1) for i in g
    ),
    "sum(on(without(i, j), omega) for i, j in E)": lambda g: sum(
        omega(nx.restricted_view(g, [], [edge])) for edge in g.edges
    ),
    "on(with_edge(0, n - 1), omega)": lambda g: omega(nx.compose(g, nx.Graph([(0, len(g) - 1)]))),
    "on(path(m), omega + adj[2])": lambda g: omega(path := nx.path_graph(g.size())) + adj(path)[1],
}


@pytest.mark.parametrize("text", REFERENCE)
def test_values(text):
    with mpmath.workdps(50):
        for graph in GRAPHS[::2]:
            assert abs(Value(exact(text, graph)).mpf(45) - REFERENCE[text](graph)) < 1e-38, graph.edges


@pytest.mark.parametrize(
    ("graph", "left", "right"),
    [
        ("broom:17,3", "sum(adj[k+1]^2 for k in V if adj[k+1] > 0)", "n - 1"),
        ("tadpole:5,7", "sum(x^3 for x in adj)", "6*triangles"),
        ("tadpole:5,7", "n*sum(1/lap[k] for k in range(1, n))", "kirchhoff"),
        ("tadpole:5,7", "sum(1/(1 + x) for x in lap)", "trace"),
        ("tadpole:5,7", "sum(log(1 + x) for x in lap)", "log(forests)"),
        ("kite:4,5", "eig(adjacent[i,j]/sqrt(d[i]*d[j]) for i in V for j in V)[2]", "1 - normalized[n-1]"),
        ("path:23", "a", "2 - 2*cos(pi/n)"),
        ("path:12", "energy", "2/sin(pi/(2*n + 2)) - 2"),
        ("complete:4", "log(m/5) + log(10)", "2*log(2) + log(n - 1)"),
    ],
)
def test_identities_are_decided_and_near_misses_are_not_ties(graph, left, right):
    claims = [f"{left} >= {right}{miss}" for miss in ("", " + 10^-200", " - 10^-200")]
    found = [(each.verdict, each.equal) for each in searcher.check(graph, claims=claims)]
    assert found == [("held", True), ("violated", False), ("held", False)]


def random_number(rng, depth):
    if not depth:
        k = rng.randint(1, 4)
        leaves = f"adj[{k}] lap[{k}] adj[n-{k}+1] signless[{k}] {k} sqrt({k}+1) log({k}*6) cos({k}*pi/10) sin(pi/{k}/3)"
        return rng.choice(leaves.split())
    shapes = ["({} + {})", "({} - {})", "{}*{}", "({}/{})", "({})^2", "abs({})", "log(abs({}))", "exp({})"]
    shapes += [f"sum(({{}} + x)^{rng.choice([-1, 2, 3])} for x in {rng.choice(['adj', 'lap'])})"] * (
        depth == 1
    )
    return rng.choice(shapes).format(random_number(rng, rng.randrange(depth)), random_number(rng, depth - 1))


def compare_reductions(seed, count):
    """Returns the numbers that were tried."""
    rng, tried = random.Random(seed), 0
    for _ in range(count):
        text, graph = (
            random_number(rng, rng.randint(1, 3)),
            rng.choice([*GRAPHS, nx.path_graph(9), nx.cycle_graph(5)]),
        )
        with suppress(numbers.Undefined, numbers.Undecided, searcher.InputError):
            number = exact(text, graph)
            short, ball = ties.shortened(number), numbers.enclose(number, 100)
            assert ball.overlaps(numbers.enclose(short, 100)), (text, graph.edges)
            tried += 1
            if not ball.contains(0) and len(str(short)) < 60:
                assert not ties.is_zero(short), (text, graph.edges)
    return tried


def test_reducing_a_number_keeps_its_value():
    assert compare_reductions(0, 300) > 250


def test_enclosures_allow_for_the_width_of_the_entries():
    with ctx.workprec(64):
        largest, *_ = enclosures.eigenvalues([arb(1, 0.25) for _ in range(6)])
    assert largest.contains(3 * 1.25) and largest.contains(3 * 0.75)

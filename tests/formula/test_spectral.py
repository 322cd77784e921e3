"""The normal form of sums over a spectrum: what it reaches, and that it means the same."""

from functools import partial

import networkx as nx
import pytest

from searcher import invariants, numbers
from searcher.evaluation.exact.evaluator import Builder
from searcher.formula import spectral
from searcher.graphs.convert import from_networkx
from searcher.invariants.facts import Facts
from searcher.registry.vocabulary import Vocabulary

SPECTRA = {"adj": 4, "lap": 3, "signless": 3, "normalized": 2, "seidel": 2, "dist_eig": 2, "dist_lap": 2}
FACTS = [Facts(from_networkx(nx.graph_atlas(k))) for k in (1, 2, 3, 7, 10, 14, 15, 30, 36, 43, 80, 104, 146)]

normalised = partial(spectral.normalised, spectra=invariants.SPECTRA)

RATIONAL = [
    *(f"sum((x - 1)^{power} for x in {name})" for name, power in SPECTRA.items()),
    "sum(2*dist_signless[k]^2 - 1 for k in range(1, n + 1))",
    "sum(dist_eig[k+1] for k in V)",
    "sum(adj[k+1]^2 for k in V)",
    "sum(adj[n-k]*adj[n-k] for k in V if adj[n-k] != 0)",
    "sum(abs(adj[k+1])^2/2 for k in range(n))",
    "sum((x - 2*m/n)^2 for x in lap)",
    "sum(x^2 for x in signless if x > 0)",
    "sum(lap[k]^2 + 1 for k in range(1, n))",
    "sum(on(without(0), sum(x^3 for x in adj)) for i in [1])",
]
ENERGIES = [
    "sum(abs(adj[k+1]) for k in V)",
    "sum(abs(adj[k]) for k in range(1, n+1))",
    "sum(sqrt(x^2) for x in adj)",
    "sum(2*x for x in adj if x > 0)",
    "sum(-2*adj[k+1] for k in V if adj[k+1] <= 0)",
    "sum(2*max(x, 0) for x in adj)",
    "sum(x if x >= 0 else -x for x in adj)",
]
OTHERS = [
    "sum(adj[k+1]^2 for k in V if adj[k+1] > 0)",
    "sum(min(x, 0)^2 + x*(x > 0) for x in adj)",
    "sum(x^3 for x in adj if x > 0)",
    "sum(x + 1 for x in adj if x > 0)",
    "sum(x > 0 for x in lap)",
    "sum(x*girth for x in adj)",
    "sum(x^2 for x in seidel if x > 0)",
    "sum(dist_eig[k+1] if connected else 0 for k in V)",
    "sum(dist_lap[k+1] for k in V if connected)",
    "sum(adj[k+1]*k for k in V)",
    "sum(adj[k+1]*lap[k+1] for k in V)",
    "sum(adj[k+2] for k in V)",
    "sum(adj[k+1] + on(complement, adj[k+1]^2) for k in V)",
    "sum(on(without(0), adj[k+1]) for k in V)",
    "max(adj[i+1] - lap[j+1] for i in V for j in V if adj[i+1] < lap[j+1])",
    "sum(signless[k] for k in range(1, n))",
    "sum(k*sum(lap[j+1] for j in V if j <= k) for k in V)",
    "sum(k*sum(lap[j+1] for j in V if j < k) for k in [-1, 1/2, 2, 9])",
    "sum(k*sum(lap[j] for j in range(1, n+1) if k >= j) for k in [-1, 3/2, 2, 9])",
    "sum(k*sum(lap[j+1] for j in range(k)) for k in range(n + 1))",
    "sum(lap[j+1] for j in range(n + 1))",
    "sum(lap[j+1] for j in range(3/2))",
]


def tree(text):
    return Vocabulary().parse(text, "number")


def outcome(node, facts):
    try:
        return Builder().number(node)(facts, {})
    except numbers.Undefined:
        return None


@pytest.mark.parametrize("text", RATIONAL + ENERGIES + OTHERS)
def test_the_meaning_is_kept(text):
    node = tree(text)
    for facts in FACTS:
        before, after = outcome(node, facts), outcome(normalised(node), facts)
        assert (before is None) == (after is None), facts.graph
        assert before is None or numbers.compare(before, after) == 0, facts.graph


@pytest.mark.parametrize("text", RATIONAL)
def test_no_eigenvalue_is_left(text):
    assert not normalised(tree(text)).names & {*SPECTRA, "dist_signless"}


def test_energy_has_one_form():
    assert len({normalised(tree(text)) for text in ENERGIES}) == 1


def test_a_bipartite_graph_needs_no_eigenvalue_for_its_square_energy():
    choice = normalised(tree(OTHERS[0]))
    assert choice.test.name == "bipartite" and choice.then.names == {"m"}


@pytest.mark.parametrize("inner", ["lap[j+1] for j in V if j <= k", "lap[j+1] for j in range(k + 1)"])
def test_sums_of_the_largest_run_over_ranks(inner):
    [loop], body = (found := normalised(tree(f"max(sum({inner}) for k in V)")).body).loops, found.body
    assert (loop.domain.word, loop.domain.start, loop.condition, body.indices[0].name) == (
        "range",
        tree("1"),
        None,
        "j",
    )

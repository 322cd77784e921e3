"""Sets, labellings, lists and determinants on the screen, against the exact path."""

import networkx as nx
import pytest
from agreement import assert_agree, atlas_batches, batch_of, question, tree_batches

from searcher.evaluation.screen.runner import Screen
from searcher.kernels.frame import Code

SETTLED = [
    "min(len(S) for S in subsets(V) if all(i in S or sum(j in S for j in N[i]) >= 2 for i in V))",
    "sum(sum(d[i] for i in S) for S in subsets(V, 2)) + len(subsets(V, 0)) + len(subsets(V, n + 1))",
    "sum(len(S & centre) for v in V for S in subsets(N[v], min_degree))",
    "min(sum(f) for f in labellings([2, -1, 2]) if all(f[i] + sum(f[j] for j in N[i]) > 0 for i in V))",
    "sum(f[0] + f[n - 1 - min_degree] for f in labellings(range(1, max_degree + 2, 2)))",
    "max(len(S) for S in subsets(V) if on(induced(G, S), connected and bipartite))",
    "sum(on(induced(G, N[v]), matching + n/3 + sqrt(n^2)) for v in V)",
    "max(on(induced(G, S), sum(ecc[i] for i in T)) for S in subsets(V, 2) if S <= N[S] for T in subsets(V, 1))",
    "sum(on(induced(G, S), d[i] + m) for S in subsets(V, 3) for i in S)",
    "sum(on(induced(G, S), len({d[i] for i in V}) + det(adjacent[i,j] for i in V for j in V)) for S in subsets(V))",
    "len(centroid - least_remote)",
    "ranked(d)[min_degree + 1] + sum(x*x for x in ranked(d[i] + d[j] for i, j in E)) + len({d[i] for i in V})",
    "ranked(b[i,i] for i in V)[2] - ranked(b[i,i] for i in V)[1]",
    "prod(d[i] - 2 for i in V) + prod(1/d[j] for i, j in E) + binomial(m, min_degree - 1)",
    "det(d[i] - 2 if i == j else adjacent[i,j]*d[j] for i in V for j in V)",
    "rank(adjacent[i,j]*d[i] for i in V for j in V) + permanent(adjacent[i,j] - (i == j) for i in V for j in V)",
    "det(b[i,j] for i in V for j in V) + permanent(b[i,j] for i in V for j in V)",
]
CLAIMS = [
    "any(all(f[i] != f[j] for i, j in E) for f in labellings(range(0, 2)))",
    "all(len(N[S]) >= len(S) for S in subsets(V) if N[S] & S == {})",
    "all(on(induced(G, S), tree) or len(S) != 3 for S in subsets(V))",
    "ranked(b[i,i] for i in V)[1] > ranked(b[i,i] for i in V)[2]",
    "prod(d[i] for i in V) <= max_degree^n",
    "permanent(adjacent[i,j] for i in V for j in V) >= abs(det(adjacent[i,j] for i in V for j in V))",
]
PARTLY_OPEN = [
    "rank(adjacent[i,j]/3 for i in V for j in V)",
    "det(adjacent[i,j]*10^6 + i*j for i in V for j in V)",
    "len({x for x in adj})",
    "len(ranked(i + j + k for i in V for j in V for k in V))",
    "sum(f[0] for f in labellings([1/2, 1]))",
    "sum(f[0] for f in labellings(range(0, 3000*m, 1000)) if n < 3) if n < 3 else 0",
    "prod(10^(30*d[i]) for i in V)",
]


def questions(numbers):
    return [question(text, goal="min") for text in numbers]


@pytest.mark.slow
def test_they_are_settled():
    asked = [*questions(SETTLED), *map(question, CLAIMS)]
    left = assert_agree(asked, atlas_batches([1, 2, 4, 5]))
    assert {each.name: count for each, count in zip(asked, left, strict=True) if count} == {}


@pytest.mark.slow
def test_on_trees():
    assert not any(assert_agree([*questions(SETTLED), *map(question, CLAIMS)], tree_batches([1, 3, 6])))


def test_what_it_cannot_settle_is_left_open():
    assert all(assert_agree(questions(PARTLY_OPEN), atlas_batches([2, 5])))


def test_large_graphs_are_left_to_the_exact_path():
    texts = [SETTLED[0], SETTLED[3], "permanent(adjacent[i,j] for i in V for j in V)", "len(subsets(V, 1))"]
    screen = Screen(questions(texts), "graph6")
    for place in range(len(texts)):
        assert screen.survey(batch_of([nx.cycle_graph(70)]), place)["code"] == [Code.OPEN], texts[place]

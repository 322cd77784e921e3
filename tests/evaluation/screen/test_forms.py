"""Spectra, loops over numbers and other graphs: the screen settles them, and agrees with the exact path."""

import pytest
from agreement import assert_agree, atlas_batches, question, tree_batches

SPECTRA = [
    "signless[1] + 2*normalized[n] + 3*normalized[1] + 5*seidel[n] + 7*adj[leaves]",
    "dist_eig[floor(2*diameter/3)] + 3*dist_lap[1] + 7*dist_signless[n]",
    "energy + 10*laplacian_energy",
    "sum(x < 0 for x in adj) + 10*sum(x > 1 for x in normalized) + 100*sum(x == 2 for x in lap)",
    "sum(sqrt(x) for x in lap) + sum(dist_eig[j] for j in range(1, max_degree + 2))",
    "eig(sqrt(d[i] + d[j])*adjacent[j,i] - (i == j)*d[i]/3 for i in V for j in V)[1]",
    "eig(d[i]/2 for i in V for j in V)[1]",  # symmetric on regular graphs only
    "max(eig(t*d[i] if i == j else (1 - t)*adjacent[i,j] for i in V for j in V)[1]/t for t in [1/3, 1/2])",
]
LOOPS = [
    "sum(k*d[k] for k in range(leaves, n)) + 100*sum(k for k in range(m, 1, -2)) + sum(k for k in [])",
    "sum(k for k in range(1, 7, leaves - 2))",
    "sum(d[j] for j in N[n - 1]) + 10*b[0, max_degree] + sum(d[i] >= 1 for i in V if n > 1)",
    "min(x*m for x in [1/n, -omega, 3]) + (m in [2, 3])",
]
OTHER_GRAPHS = [
    "omega + 3*on(complement, omega + m + adj[1]/7)",
    "sum((i + 1)*on(without(i), trace + 1/n + sum(j*d[j] for j in V)) for i in V)",
    "sum(on(without(i, j), omega) - on(with_edge(j, i), d[i]*mu) for i in V for j in V if i < j)",
    "on(without(leaves), on(complement, max(on(without(i), m + sqrt(n)) for i in V)))",
    "on(path(n), energy) + on(star(max_degree + 1), omega) + sum(on(cycle(k), m/t) for k in [3, n] for t in [2/3])",
]
CLAIMS = [
    "all(sum(lap[j] for j in range(1, k + 1)) <= m + k*(k + 1)/2 for k in range(1, n + 1))",
    "all(lap[k + 1] <= mu for k in V if k < 1)",
    "all(on(with_edge(i, j), omega) >= omega for i in V for j in V if i < j)",
    "on(path(m), n >= 3 and diameter < 4) or on(complement, connected)",
    "all(sum(lap[j] for j in range(1, k + 1)) <= sum(min(d[i], k) for i in V) for k in range(1, n + 1))",
    "all(on(without(i), chromatic) + on(complement, local_independence[i]) > chromatic for i in V)",
    "normalized[1] <= 2",
    "dist_eig[1] >= n - 1",
    "eig(0 if i == j else 1/dist[i,j] for i in V for j in V)[1] >= 1.7",
]


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["graph6", "parents"])
def test_every_form_is_settled(encoding):
    questions = [question(text, goal="min") for text in SPECTRA + LOOPS + OTHER_GRAPHS]
    questions += [question(text) for text in CLAIMS]
    batches = atlas_batches([1, 2, 5]) if encoding == "graph6" else tree_batches([1, 7])
    left_open = assert_agree(questions, batches)
    assert {each.name: count for each, count in zip(questions, left_open, strict=True) if count} == {}

"""Published conjectures for which we know of no published proof or counterexample, and two from a withdrawn paper."""

from typing import Any

from searcher import Conjecture

from .common import TRANSCRIBED, WALL, WALL_II_OPENED

_WITHDRAWN = (
    "Wocjan and Elphick, arXiv 1709.04009 (abstract opened), a paper that is reported withdrawn (second-hand)"
)


def _entry(name: str, statement: str, description: str, source: str, **more: Any) -> Conjecture:
    terms: dict[str, Any] = {"family": "connected", "group": "open-problems"} | more
    return Conjecture(name, statement, description=f"{description} {TRANSCRIBED}", source=source, **terms)


ENTRIES = [
    _entry(
        "elphick-linz-wocjan",
        "sum(max(adj[k], 0)^2 for k in range(1, clique + 1)) <= 2*m*(1 - 1/clique)",
        "Turán's theorem, with as many of the largest eigenvalues as the clique number.",
        "Elphick, Linz and Wocjan, arXiv 2101.05229 (abstract opened)",
    ),
    _entry(
        "square-energy-n",
        "sum(x^2 for x in adj if x > 0) >= n",
        "The positive square energy of a graph with two or more independent cycles is at least n.",
        "arXiv 2506.07264 (second-hand)",
        hypothesis="m >= n + 1",
    ),
    _entry(
        "square-energy-triangle",
        "sum(x^2 for x in adj if x > 0) >= n",
        "The positive square energy of a graph with a triangle is at least n.",
        "arXiv 2506.07264 (second-hand)",
        hypothesis="triangles > 0",
    ),
    _entry(
        "square-energy-planar",
        "sum(x^2 for x in adj if x > 0) >= 3*n",
        "The positive square energy of a maximal planar graph is at least 3n.",
        "arXiv 2506.07264 (second-hand)",
        hypothesis="m == 3*n - 6 and n >= 10 and planar",
    ),
    _entry(
        "nonsingular-energy",
        "energy >= n - 1 + 2*m/n",
        "The energy of a nonsingular graph is at least n − 1 plus the mean degree.",
        "Akbari, Dabirian and Ghasemi, arXiv 2207.04599 (abstract opened)",
        hypothesis="n >= 5 and all(x != 0 for x in adj)",
    ),
    _entry(
        "energy-degrees",
        "energy >= max_degree + min_degree",
        "The energy of a nonsingular graph is at least Δ + δ.",
        "as reported in arXiv 2207.04599 (abstract opened); credited, second-hand, to Akbari and Hosseinzadeh",
        hypothesis="all(x != 0 for x in adj)",
    ),
    _entry(
        "laplacian-energy-path",
        "laplacian_energy >= on(path(n), laplacian_energy)",
        "Among trees, the path has the least Laplacian energy.",
        "arXiv 2107.09162 (second-hand)",
        family="trees",
    ),
    _entry(
        "eigenvalues-in-minus-one-zero",
        "sum(-1 < x < 0 for x in adj) <= (n-1)/2",
        "Fewer than half of the eigenvalues lie strictly between −1 and 0. "
        "First fails at order 12: `KiyDQxPbBsXn`, with 6 of them.",
        _WITHDRAWN,
        status="refuted",
        group="withdrawn",
    ),
    _entry(
        "inertia-nordhaus-gaddum",
        "sum(x < 0 for x in adj) + on(complement, sum(x < 0 for x in adj)) <= 3*(n-1)/2",
        "A bound on the negative eigenvalues of a graph and its complement together. "
        "First fails at order 12: `KiyDQxPbBsXn`, with 9 and 8 of them.",
        _WITHDRAWN,
        status="refuted",
        group="withdrawn",
        family="graphs",
    ),
    _entry(
        "randic-radius",
        "randic >= radius - 1",
        "The Randić index is at least the radius less 1.",
        WALL,
    ),
    _entry(
        "randic-mean-distance",
        "randic >= mean_distance",
        "The Randić index is at least the mean distance.",
        WALL,
        hypothesis="n >= 2",
    ),
    _entry(
        "graffiti-252",
        "min(lap[k] - lap[k+1] for k in range(1, n)) <= sum(1/avg_nbr[i] for i in V)",
        "A bound on the least gap between Laplacian eigenvalues.",
        WALL,
        hypothesis="n >= 3",
    ),
    _entry(
        "graffiti-712",
        "min_degree/(n - min_degree) <= sum(x <= 0 for x in adj)",
        "A bound on the number of eigenvalues that are not positive.",
        WALL,
    ),
    _entry(
        "graffiti-219",
        "eig(0 if i == j else d[i]*d[j]/((n-1)*dist[i,j]) for i in V for j in V)[2] <= n*(n-1)/2 - m",
        "A bound on the second eigenvalue of the gravity matrix.",
        WALL,
        hypothesis="n >= 3 and triangle_free",
    ),
    _entry(
        "wow2-61",
        "induced_forest >= residue + ceil(diameter/3)",
        "A bound on the largest induced forest. The source lists a formal proof, which we have not checked.",
        WALL_II_OPENED,
    ),
]

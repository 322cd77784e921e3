"""Eigenvalues."""

from collections.abc import Callable
from functools import partial
from typing import Any

from flint import fmpq, fmpz_mat

from searcher import numbers
from searcher.formula.spectral.lore import Lore
from searcher.invariants.definition import Definition
from searcher.invariants.facts import Facts
from searcher.invariants.perron import PerronVector
from searcher.invariants.searches import forests
from searcher.kernels.branches import eigenvalues
from searcher.kernels.branches.rules import Rule
from searcher.kernels.spectra import perron
from searcher.numbers import Number, Undefined


def _distances(facts: Facts, diagonal: int = 0, sign: int = 1) -> list[list[int]]:
    """`diagonal` times the transmissions, plus `sign` times the distances."""
    if not facts.graph.is_connected:
        raise Undefined("a distance in a disconnected graph")
    vertices = range(facts.graph.n)
    rows = [[sign * reach[j] for j in vertices] for reach in map(facts.distances_from, vertices)]
    for i, row in enumerate(rows):
        row[i] = diagonal * sign * sum(row)
    return rows


def _normalized(facts: Facts) -> list[list[Any]]:
    degrees = facts.graph.degrees
    rows: list[list[Any]] = facts.matrix([min(degree, 1) for degree in degrees], 0)
    for i, j in facts.graph.edges:
        rows[i][j] = rows[j][i] = -numbers.sqrt(fmpq(1, degrees[i] * degrees[j]))
    return rows


def _laplacian(facts: Facts) -> list[list[int]]:
    return facts.matrix(facts.graph.degrees, -1)


def _adjacency(facts: Facts) -> list[list[int]]:
    return facts.matrix([], 1)


_Rows = Callable[[Facts], list[list[Any]]]

MATRICES: dict[str, _Rows] = {}
"""By the name of its spectrum."""


def _largest(rows: _Rows, facts: Facts, rank: int) -> Number:
    return facts.spectrum(rows).largest(rank)


def _spread(rows: _Rows, facts: Facts, centre: fmpq) -> Number:
    return sum(numbers.absolute(_largest(rows, facts, k + 1) - centre) for k in range(facts.graph.n))


def _nullity(facts: Facts) -> int:
    if (parents := forests.parents_of(facts.graph)) is not None:
        return facts.graph.n - 2 * forests.matching(parents, [0] * facts.graph.n)
    return facts.graph.n - int(fmpz_mat(_adjacency(facts)).rank())


def _perron(facts: Facts, i: int) -> Number:
    if not facts.graph.is_connected:
        raise Undefined("the Perron vector of a disconnected graph")
    if PerronVector not in facts.memo:
        facts.memo[PerronVector] = PerronVector(_adjacency(facts), _largest(_adjacency, facts, 1))
    vector: PerronVector = facts.memo[PerronVector]
    return vector.entry(i)


_spectral = partial(Definition, is_fine=True, cubic_work="spectra")


def _spectrum(name: str, meaning: str, entry: str, rows: _Rows, **more: Any) -> Definition:
    """`entry` is the matrix as a formula, and `rows` a quick way to the same matrix."""
    MATRICES[name] = rows
    screen = f"eig({entry} for i in V for j in V)[k]"
    return _spectral(
        f"{name}[k]", "spectra", f"k-th largest {meaning}", partial(_largest, rows), screen, **more
    )


_TRANSMISSION = "sum(dist[i,v] for v in V) if i == j"
_SQUARES, _CUBES = "sum(d[i]*(d[i] + 1) for i in V)", "sum(d[i]^2*(d[i] + 3) for i in V)"
_FOUR_WALKS = "sum(sum(adjacent[j,k] for k in N[i])^2 for i in V for j in V)"
_NOT_ISOLATED = "sum(d[i] > 0 for i in V)"
_DISTANCES, _DISTANCE_SQUARES = (f"sum(dist[i,j]{power} for i in V for j in V)" for power in ("", "^2"))
_WITH_TRANSMISSIONS = Lore(
    semidefinite=True,
    of_distances=True,
    traces=(_DISTANCES, f"{_DISTANCE_SQUARES} + sum(sum(dist[i,j] for j in V)^2 for i in V)"),
)

# fmt: off
DEFINITIONS = [
    _spectral("a", "spectra", "algebraic connectivity, lap[n-1]; undefined for n = 1",
              lambda f: _largest(_laplacian, f, f.graph.n - 1), "lap[n-1]",
              sieve=(Rule(eigenvalues.algebraic_connectivity),), is_eigenvalue=True,
              eigenvalues=lambda n: ("lap", [n - 1])),
    _spectral("mu", "spectra", "largest Laplacian eigenvalue", lambda f: _largest(_laplacian, f, 1), "lap[1]",
              latex=r"\mu", sieve=(Rule(eigenvalues.laplacian_radius),), is_eigenvalue=True,
              eigenvalues=lambda n: ("lap", [1])),
    _spectrum("lap", "Laplacian eigenvalue, from 1", "d[i] if i == j else -adjacent[i,j]", _laplacian,
              latex=r"\mu", is_eigenvalue=True,
              lore=Lore(semidefinite=True, singular=True, within_order=True,
                        traces=("2*m", _SQUARES, f"{_CUBES} - 6*triangles")),
              quotient=lambda q, k: q.eigenvalue("lap", k)),
    _spectrum("adj", "adjacency eigenvalue, from 1", "adjacent[i,j]", _adjacency,
              latex=r"\lambda", is_eigenvalue=True,
              lore=Lore(within_order=True, traces=("0", "2*m", "6*triangles", _FOUR_WALKS)),
              sieve=(Rule(eigenvalues.spectral_radius, formula="adj[1]"),),
              quotient=lambda q, k: q.eigenvalue("adj", k)),
    _spectrum("signless", "eigenvalue of the signless Laplacian D + A", "d[i] if i == j else adjacent[i,j]",
              lambda f: f.matrix(f.graph.degrees, 1), is_eigenvalue=True,
              lore=Lore(semidefinite=True, traces=("2*m", _SQUARES, f"{_CUBES} + 6*triangles"))),
    _spectrum("normalized", "eigenvalue of I - D^-½AD^-½; an isolated vertex gives 0",
              "d[i] > 0 if i == j else -1/sqrt(d[i]*d[j]) if adjacent[i,j] else 0", _normalized,
              lore=Lore(semidefinite=True, singular=True, within_order=True, over_degrees=True,
                        traces=(_NOT_ISOLATED, f"{_NOT_ISOLATED} + sum(2/(d[i]*d[j]) for i, j in E)"))),
    _spectrum("seidel", "eigenvalue of the Seidel matrix J - I - 2A", "0 if i == j else 1 - 2*adjacent[i,j]",
              lambda f: f.matrix([0] * f.graph.n, -1, 1), lore=Lore(within_order=True, traces=("0", "n*(n - 1)"))),
    _spectrum("dist_eig", "eigenvalue of the distance matrix; undefined in a disconnected graph",
              "dist[i,j]", _distances, lore=Lore(of_distances=True, traces=("0", _DISTANCE_SQUARES))),
    _spectrum("dist_lap", "eigenvalue of the distance Laplacian: transmissions on the diagonal, minus distances",
              f"{_TRANSMISSION} else -dist[i,j]", lambda f: _distances(f, 1, -1),
              lore=_WITH_TRANSMISSIONS._replace(singular=True)),
    _spectrum("dist_signless",
              "eigenvalue of the distance signless Laplacian: transmissions on the diagonal, plus distances",
              f"{_TRANSMISSION} else dist[i,j]", lambda f: _distances(f, 1, 1), lore=_WITH_TRANSMISSIONS),
    _spectral("energy", "spectra", "sum of the adjacency eigenvalues' absolute values",
              lambda f: _spread(_adjacency, f, fmpq(0)), "sum(abs(x) for x in adj)",
              eigenvalues=lambda n: ("adj", range(1, n + 1)), on_null=0),
    _spectral("laplacian_energy", "spectra", "sum of abs(x - 2*m/n) over the Laplacian eigenvalues x",
              lambda f: _spread(_laplacian, f, fmpq(2 * f.graph.m, f.graph.n)), "sum(abs(x - 2*m/n) for x in lap)",
              eigenvalues=lambda n: ("lap", range(1, n + 1))),
    Definition("nullity", "spectra", "number of adjacency eigenvalues that are 0", _nullity, "sum(x == 0 for x in adj)",
               on_trees="n - 2*matching", rational="always", cubic_work="spectra", on_null=0),
    _spectral("perron[i]", "spectra",
              "entry of the positive eigenvector of adj[1], of length 1; undefined in a disconnected graph",
              _perron, perron.entry),
]

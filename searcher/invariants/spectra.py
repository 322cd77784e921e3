"""Eigenvalues."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from flint import fmpq

from searcher import numbers
from searcher.invariants.definition import Definition
from searcher.invariants.facts import Facts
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


_TRANSMISSION = "sum(dist[i,v] for v in V) if i == j"

# fmt: off
_MATRICES: dict[str, tuple[str, str, Callable[[Facts], list[list[Any]]]]] = {
    "lap": ("Laplacian eigenvalue, from 1", "d[i] if i == j else -adjacent[i,j]",
            lambda f: f.matrix(f.graph.degrees, -1)),
    "adj": ("adjacency eigenvalue, from 1", "adjacent[i,j]", lambda f: f.matrix([], 1)),
    "signless": ("eigenvalue of the signless Laplacian D + A", "d[i] if i == j else adjacent[i,j]",
                 lambda f: f.matrix(f.graph.degrees, 1)),
    "normalized": ("eigenvalue of I - D^-½AD^-½; an isolated vertex gives 0",
                   "d[i] > 0 if i == j else -1/sqrt(d[i]*d[j]) if adjacent[i,j] else 0", _normalized),
    "seidel": ("eigenvalue of the Seidel matrix J - I - 2A", "0 if i == j else 1 - 2*adjacent[i,j]",
               lambda f: f.matrix([0] * f.graph.n, -1, 1)),
    "dist_eig": ("eigenvalue of the distance matrix; undefined in a disconnected graph", "dist[i,j]", _distances),
    "dist_lap": ("eigenvalue of the distance Laplacian: transmissions on the diagonal, minus distances",
                 f"{_TRANSMISSION} else -dist[i,j]", lambda f: _distances(f, 1, -1)),
    "dist_signless": ("eigenvalue of the distance signless Laplacian: transmissions on the diagonal, plus distances",
                      f"{_TRANSMISSION} else dist[i,j]", lambda f: _distances(f, 1, 1)),
}
"""Each spectrum's meaning, its matrix's entry as a formula, and a quick way to the same matrix."""
# fmt: on

ENTRIES = {name: entry for name, (_, entry, _) in _MATRICES.items()}


def _largest(name: str, facts: Facts, rank: int) -> Number:
    return facts.spectrum(_MATRICES[name][2]).largest(rank)


def _spread(facts: Facts, name: str, centre: fmpq) -> Number:
    return sum(numbers.absolute(_largest(name, facts, k + 1) - centre) for k in range(facts.graph.n))


def _spectrum(name: str) -> Definition:
    meaning, screen = f"k-th largest {_MATRICES[name][0]}", f"eig({ENTRIES[name]} for i in V for j in V)[k]"
    definition = Definition(f"{name}[k]", "spectra", meaning, partial(_largest, name), screen)
    if name in ("lap", "adj"):
        return replace(definition, quotient=lambda q, k: q.eigenvalue(name, k))
    return definition


# fmt: off
DEFINITIONS = [
    Definition("a", "spectra", "algebraic connectivity, lap[n-1]; undefined for n = 1",
               lambda f: _largest("lap", f, f.graph.n - 1), "lap[n-1]"),
    Definition("mu", "spectra", "largest Laplacian eigenvalue", lambda f: _largest("lap", f, 1), "lap[1]"),
    *map(_spectrum, _MATRICES),
    Definition("energy", "spectra", "sum of the adjacency eigenvalues' absolute values",
               lambda f: _spread(f, "adj", fmpq(0)), "sum(abs(x) for x in adj)"),
    Definition("laplacian_energy", "spectra", "sum of abs(x - 2*m/n) over the Laplacian eigenvalues x",
               lambda f: _spread(f, "lap", fmpq(2 * f.graph.m, f.graph.n)), "sum(abs(x - 2*m/n) for x in lap)"),
]

"""Sums over the degrees at the ends of edges, and what the degree sequence decides."""

from collections import Counter
from collections.abc import Callable

from searcher import numbers
from searcher.invariants.definition import Definition
from searcher.invariants.facts import Facts
from searcher.invariants.searches import sequences
from searcher.invariants.searches.counting import OfDegrees
from searcher.numbers import Number


def _reciprocals(facts: Facts, bottom: Callable[[int, int], Number]) -> Number:
    degrees = facts.graph.degrees
    ends = Counter((degrees[i], degrees[j]) for i, j in facts.graph.edges)
    total: Number = 0
    for pair, edges in ends.items():
        total += numbers.divide(edges, bottom(*pair))
    return total


_RESIDUE, _ANNIHILATION = OfDegrees(sequences.residue), OfDegrees(sequences.annihilation)

# fmt: off
DEFINITIONS = [
    Definition("randic", "degrees", "Randić index: the sum of 1/sqrt(d[i]*d[j]) over the edges",
               lambda f: _reciprocals(f, lambda x, y: numbers.sqrt(x * y)), "sum(1/sqrt(d[u]*d[v]) for u, v in E)",
               is_fine=True, on_null=0),
    Definition("harmonic", "degrees", "harmonic index: the sum of 2/(d[i] + d[j]) over the edges",
               lambda f: _reciprocals(f, lambda x, y: numbers.divide(x + y, 2)), "sum(2/(d[u] + d[v]) for u, v in E)",
               rational="always", is_fine=True, on_null=0),
    Definition("residue", "degrees", "zeros left when the Havel–Hakimi process ends",
               _RESIDUE.exact, column=_RESIDUE.column, rational="always"),
    Definition("annihilation", "degrees", "most vertices whose degrees sum to at most m",
               _ANNIHILATION.exact, column=_ANNIHILATION.column, rational="always"),
]

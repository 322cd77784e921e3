"""The invariants, a topic to a module. The parser, both evaluators and the docs read this table alone."""

from searcher.formula.syntax import Signature
from searcher.invariants import (
    classes,
    classic,
    connectivity,
    constants,
    counts,
    degrees,
    distance,
    induced,
    least_sets,
    matrix_b,
    spectra,
    subgraphs,
)
from searcher.invariants.definition import Definition

__all__ = ["EVERY_NAME", "INVARIANTS", "SIGNATURES", "SPECTRA", "Definition"]

_TOPICS = (
    counts,
    degrees,
    distance,
    connectivity,
    matrix_b,
    spectra,
    classic,
    least_sets,
    induced,
    classes,
    constants,
)

INVARIANTS: dict[str, Definition] = {each.name: each for topic in _TOPICS for each in topic.DEFINITIONS}

EVERY_NAME = INVARIANTS | {each.name: each for each in subgraphs.DEFINITIONS}
"""Also those that take a graph, under names like `subgraphs(H)`."""

SPECTRA = {name: each.lore for name, each in INVARIANTS.items() if each.lore is not None}

SIGNATURES = {
    name: Signature(len(each.indices), each.is_test, is_spectrum=name in SPECTRA)
    for name, each in INVARIANTS.items()
}

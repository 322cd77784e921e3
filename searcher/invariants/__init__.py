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
)
from searcher.invariants.definition import Definition

__all__ = ["INVARIANTS", "SIGNATURES", "Definition"]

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

SIGNATURES = {
    name: Signature(len(each.indices), each.is_test, is_spectrum=each.indices == ["k"])
    for name, each in INVARIANTS.items()
}

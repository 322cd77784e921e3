"""Graphs with names, such as `broom:6,5` and `join(complete:2, path:4)`. Vertices are numbered from 0."""

from searcher.constructions.builders import (
    NAMED,
    Named,
    antiregular,
    broom,
    complete,
    complete_bipartite,
    cycle,
    double_star,
    path,
    star,
    starlike,
)
from searcher.constructions.grammar import is_pattern, looks_named, parse
from searcher.constructions.operations import OPERATIONS

__all__ = [
    "NAMED",
    "OPERATIONS",
    "Named",
    "antiregular",
    "broom",
    "complete",
    "complete_bipartite",
    "cycle",
    "double_star",
    "is_pattern",
    "looks_named",
    "parse",
    "path",
    "star",
    "starlike",
]

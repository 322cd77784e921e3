"""Graphs with names, such as `broom:6,5` and `join(complete:2, path:4)`. Vertices are numbered from 0."""

from searcher.constructions import builders, designs, operations, products, surgery, symmetric
from searcher.constructions.builders import (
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
from searcher.constructions.table import CONSTRUCTIONS

NAMED = {word: entry for word, entry in CONSTRUCTIONS.items() if entry.parts == 0}
OPERATIONS = {word: entry for word, entry in CONSTRUCTIONS.items() if entry.parts != 0}

__all__ = [
    "CONSTRUCTIONS",
    "NAMED",
    "OPERATIONS",
    "antiregular",
    "broom",
    "builders",
    "complete",
    "complete_bipartite",
    "cycle",
    "designs",
    "double_star",
    "is_pattern",
    "looks_named",
    "operations",
    "parse",
    "path",
    "products",
    "star",
    "starlike",
    "surgery",
    "symmetric",
]

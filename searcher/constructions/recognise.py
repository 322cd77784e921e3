"""Names for graphs, whatever the numbering of their vertices."""

from collections.abc import Iterator

from searcher.constructions.describing import descriptions
from searcher.constructions.regular import regular_names
from searcher.constructions.shapes import names
from searcher.constructions.terms import Term
from searcher.graphs.graph import Graph

_LONGEST_NAME = 72


def recognise(graph: Graph) -> str | None:
    """A name that `parse` turns into an isomorphic graph, or None.

    It is the first of `readings` that is short. A starlike tree is named at any length.
    """
    for term in readings(graph):
        if len(name := str(term)) <= _LONGEST_NAME or term.word == "starlike":
            return name
    return None


def readings(graph: Graph) -> Iterator[Term]:
    """Ways to name the graph: as a plain named graph, as made from others, and as a symmetric one."""
    yield from names(graph)
    yield from descriptions(graph)
    yield from regular_names(graph)

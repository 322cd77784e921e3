"""The chromatic number of a graph of any order."""

from searcher.families.classes import CLASSES
from searcher.graphs.graph import Graph
from searcher.invariants.searches.branching import components
from searcher.invariants.searches.covering import clique_number


def chromatic_number(graph: Graph) -> int:
    colours = clique_number(graph)
    if colours == 2:
        if CLASSES["bipartite"].contains(graph):
            return 2
        colours = 3
    while not all(
        _colourable(graph, piece, colours)
        for piece in components(_core(graph, colours), graph.neighbours.__getitem__)
    ):
        colours += 1
    return colours


def _core(graph: Graph, colours: int) -> set[int]:
    """Peel off vertices with fewer neighbours than there are colours: they can be coloured last."""
    degrees = list(graph.degrees)
    peeled = [vertex for vertex in range(graph.n) if degrees[vertex] < colours]
    for vertex in peeled:
        for neighbour in graph.neighbours[vertex]:
            degrees[neighbour] -= 1
            if degrees[neighbour] == colours - 1:
                peeled.append(neighbour)
    return set(range(graph.n)).difference(peeled)


def _colourable(graph: Graph, piece: frozenset[int], colours: int) -> bool:
    """Backtrack, always colouring a vertex with the fewest colours left."""
    banned: dict[int, set[int]] = {vertex: set() for vertex in piece}
    blank = set(piece)
    trail: list[tuple[int, int, int, list[int]]] = []
    used = 0
    while blank:
        vertex, first = max(blank, key=lambda v: (len(banned[v]), graph.degrees[v])), 0
        while True:
            # The unused colours are alike, so only one of them is tried.
            colour = next((c for c in range(first, min(used + 1, colours)) if c not in banned[vertex]), None)
            if colour is not None:
                break
            if not trail:
                return False
            vertex, colour, used, affected = trail.pop()
            blank.add(vertex)
            for other in affected:
                banned[other].remove(colour)
            first = colour + 1
        blank.remove(vertex)
        affected = [v for v in graph.neighbours[vertex] if v in blank and colour not in banned[v]]
        for other in affected:
            banned[other].add(colour)
        trail.append((vertex, colour, used, affected))
        used = max(used, colour + 1)
    return True

"""The chromatic number of a graph of any order."""

import math
from itertools import accumulate, combinations, product

from searcher.families.classes import CLASSES
from searcher.graphs.bitsets.words import everything, lowest, reach
from searcher.graphs.graph import Graph
from searcher.invariants.searches.branching import components
from searcher.invariants.searches.covering import clique_number, independence_number
from searcher.invariants.searches.modules import least_module, modules_without
from searcher.invariants.searches.multicolouring import fewest_colours, members

_PATIENCE = 1_000  # steps back, after which the graph's structure is worth a look
_LARGEST_COVERED = 400  # vertices; the search for independent sets recurses


class _Stuck(Exception):
    """Backtracking has used up its patience."""


def chromatic_number(graph: Graph, patience: float = _PATIENCE) -> int:
    colours = clique_number(graph)
    if colours == 2:
        if CLASSES["bipartite"].contains(graph):
            return 2
        colours = 3
    waiting = components(_core(graph, colours), graph.neighbours.__getitem__)
    while waiting:
        piece = waiting.pop()
        try:
            if not _colourable(graph, piece, colours, patience):
                colours += 1
                waiting = components(
                    _core(graph, colours) & piece.union(*waiting), graph.neighbours.__getitem__
                )
        except _Stuck:
            colours = max(colours, by_modules(graph.induced(sorted(piece))))
    return colours


def by_modules(graph: Graph) -> int:
    """A module may be replaced by one vertex that needs as many colours as the module does."""
    around = [sum(1 << other for other in others) for others in graph.neighbours]
    apart = [everything(around) & ~others for others in around]
    needs = [1] * graph.n
    stack = [everything(around)]
    """Modules within modules, each less what has been replaced."""
    while stack:
        within, first = stack[-1], lowest(stack[-1])
        if inner := _some_module(around, apart, within):
            stack.append(inner)
            continue
        needs[first] = _of_prime(around, list(members(within)), needs)
        stack.pop()
        stack = [each & ~within | 1 << first for each in stack]
    return needs[0]


def _some_module(around: list[int], apart: list[int], within: int) -> int:
    """One of two or more vertices that is not all of `within`, or else 0."""
    if within.bit_count() <= 2:
        return 0
    first = lowest(within)
    pieces = (reach(links, 1 << first, within) for links in (around, apart))
    others = (least_module(around, first, second, within) for second in members(within & ~(1 << first)))
    for candidates in (pieces, modules_without(around, first, within), others):
        if module := next((each for each in candidates if each != within and each.bit_count() > 1), 0):
            return module
    return 0


def _of_prime(around: list[int], vertices: list[int], all_needs: list[int]) -> int:
    needs = [all_needs[vertex] for vertex in vertices]
    edges = [
        (i, j) for i, j in combinations(range(len(vertices)), 2) if around[vertices[i]] >> vertices[j] & 1
    ]
    if len(vertices) <= 2:
        return sum(needs) if edges else max(needs)
    quotient = Graph.from_edges(len(vertices), edges)
    # Backtracking is weak where colours are interchangeable, or each can serve few vertices.
    if quotient.n <= _LARGEST_COVERED and (
        4 * sum(needs) >= 5 * quotient.n or independence_number(quotient) <= 3
    ):
        return fewest_colours([sum(1 << other for other in others) for others in quotient.neighbours], needs)
    copies = [range(end - need, end) for end, need in zip(accumulate(needs), needs, strict=True)]
    within = [pair for clique in copies for pair in combinations(clique, 2)]
    between = [pair for i, j in edges for pair in product(copies[i], copies[j])]
    return chromatic_number(Graph.from_edges(sum(needs), within + between), math.inf)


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


def _colourable(graph: Graph, piece: frozenset[int], colours: int, patience: float) -> bool:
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
            if (patience := patience - 1) < 0:
                raise _Stuck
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

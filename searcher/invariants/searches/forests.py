"""Leaf-to-root rules for forests.

A forest is a list of parents, each below its child; a root is its own parent. The rules are also
compiled as they stand, so they take their scratch space, `SLOTS` zeros for each vertex, as an argument.
"""

from typing import Any

from searcher.graphs.bitsets.words import UNDEFINED
from searcher.graphs.graph import Graph

SLOTS = 4

_DOMINATED, _CHOSEN = 1, 2


def parents_of(graph: Graph) -> list[int] | None:
    """The graph renumbered as a list of parents, or None if it has a cycle."""
    if graph.m >= graph.n:
        return None
    place: dict[int, int] = {}
    parents: list[int] = []
    roots = 0
    for root in range(graph.n):
        if root not in place:
            roots += 1
            for vertex in graph.distances_from(root):
                earlier = (place[other] for other in graph.neighbours[vertex] if other in place)
                parents.append(next(earlier, len(place)))
                place[vertex] = len(place)
    return parents if graph.m == graph.n - roots else None


def matching(parents: Any, matched: Any) -> int:
    """Match each vertex that its children left free to its parent."""
    size = 0
    for vertex in range(len(parents) - 1, 0, -1):
        parent = parents[vertex]
        joins = int(parent != vertex) & ~(matched[vertex] | matched[parent])
        matched[parent] |= joins
        size += joins
    return size


def domination(parents: Any, state: Any) -> int:
    """Choose the parent of each vertex that its children left undominated."""
    size = 0
    for vertex in range(len(parents) - 1, -1, -1):
        parent = parents[vertex]
        if state[vertex] == 0:
            size += state[parent] != _CHOSEN
            state[parent] = _CHOSEN
        elif state[vertex] == _CHOSEN:
            state[parent] = max(state[parent], _DOMINATED)
    return size


def independence(parents: Any, state: Any) -> int:
    return len(parents) - matching(parents, state)  # König's theorem


def clique(parents: Any, _state: Any) -> int:
    for vertex in range(len(parents)):
        if parents[vertex] != vertex:
            return 2
    return 1


def zero_forcing(parents: Any, links: Any) -> int:
    """The fewest paths that cover a forest. A vertex joins its parent while both have room."""
    paths = len(parents)
    for vertex in range(len(parents) - 1, 0, -1):
        if parents[vertex] != vertex and links[vertex] < 2 and links[parents[vertex]] < 2:
            links[parents[vertex]] += 1
            paths -= 1
    return paths


def total_domination(parents: Any, costs: Any) -> int:
    """Each vertex sums its children's costs for when it is out (0) and in (1).

    Slots 2 and 3 hold, for those cases, how far below `never` is the extra cost of having some child in.
    """
    never, total = 2 * len(parents), 0
    for vertex in range(len(parents) - 1, -1, -1):
        own, parent = SLOTS * vertex, SLOTS * parents[vertex]
        out, chosen = costs[own], costs[own + 1] + 1
        out_served, chosen_served = out + never - costs[own + 2], chosen + never - costs[own + 3]
        if own == parent:
            total += min(out_served, chosen_served)
            continue
        costs[parent] += min(out_served, chosen_served)
        costs[parent + 1] += min(out, chosen)
        costs[parent + 2] = max(costs[parent + 2], never - max(chosen_served - out_served, 0))
        costs[parent + 3] = max(costs[parent + 3], never - max(chosen - out, 0))
    return total if total < never else UNDEFINED


def independent_domination(parents: Any, costs: Any) -> int:
    """The slots are those of `total_domination`. A chosen vertex has no chosen child."""
    never, total = 2 * len(parents), 0
    for vertex in range(len(parents) - 1, -1, -1):
        own, parent = SLOTS * vertex, SLOTS * parents[vertex]
        out, chosen = costs[own], costs[own + 1] + 1
        out_served = out + never - costs[own + 2]
        if own == parent:
            total += min(out_served, chosen)
            continue
        costs[parent] += min(out_served, chosen)
        costs[parent + 1] += out
        costs[parent + 2] = max(costs[parent + 2], never - max(chosen - out_served, 0))
    return total


def min_maximal_matching(parents: Any, costs: Any) -> int:
    """Each vertex sums its children's costs for when it is unmatched (0) and matched (1).

    Slot 2 holds how far below `never` is the extra cost of matching it to a child.
    """
    never, total = 2 * len(parents), 0
    for vertex in range(len(parents) - 1, -1, -1):
        own, parent = SLOTS * vertex, SLOTS * parents[vertex]
        unmatched, upward = costs[own], costs[own + 1] + 1
        downward = costs[own + 1] + never - costs[own + 2]
        if own == parent:
            total += min(unmatched, downward)
            continue
        costs[parent] += downward
        costs[parent + 1] += min(unmatched, downward)
        costs[parent + 2] = max(costs[parent + 2], never - upward + min(unmatched, downward))
    return total

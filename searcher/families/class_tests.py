"""Whether a graph of any order is in a class. No compiled code shares these algorithms."""

from typing import Any

from searcher.graphs.graph import Graph


def is_bipartite(graph: Graph) -> bool:
    depth: dict[int, int] = {}
    for vertex in range(graph.n):
        if vertex not in depth:
            depth |= graph.distances_from(vertex)
    return all(depth[i] != depth[j] for i, j in graph.edges)


def is_biconnected(graph: Graph) -> bool:
    import networkx as nx

    return graph.n >= 3 and min(graph.degrees) >= 2 and bool(nx.is_biconnected(_as_networkx(graph)))


def is_triangle_free(graph: Graph) -> bool:
    around = _neighbour_sets(graph)
    return all(around[i].isdisjoint(around[j]) for i, j in graph.edges)


def is_square_free(graph: Graph) -> bool:
    """No 4-cycle, induced or not: no vertex is reached from another by two walks of two steps."""
    for vertex, around in enumerate(graph.neighbours):
        ends = [end for middle in around for end in graph.neighbours[middle] if end != vertex]
        if len(set(ends)) < len(ends):
            return False
    return True


def is_k4_free(graph: Graph) -> bool:
    around = _neighbour_sets(graph)
    shared = (around[i] & around[j] for i, j in graph.edges)
    return all(common.isdisjoint(around[k]) for common in shared for k in common)


def is_chordal(graph: Graph) -> bool:
    import networkx as nx

    return bool(nx.is_chordal(_as_networkx(graph)))


def is_split(graph: Graph) -> bool:
    """A clique and an independent set. If there are such, the vertices of highest degree are the clique."""
    degrees = sorted(graph.degrees, reverse=True)
    size = sum(degree >= place for place, degree in enumerate(degrees))
    return sum(degrees[:size]) == size * (size - 1) + sum(degrees[size:])


def is_perfect(graph: Graph) -> bool:
    """No induced odd cycle of five or more vertices in the graph or its complement. Can take long."""
    import networkx as nx

    if is_bipartite(graph) or is_chordal(graph):
        return True
    whole = _as_networkx(graph)
    cycles = (cycle for side in (whole, nx.complement(whole)) for cycle in nx.chordless_cycles(side))
    return not any(len(cycle) >= 5 and len(cycle) % 2 for cycle in cycles)


def is_claw_free(graph: Graph) -> bool:
    around = _neighbour_sets(graph)
    for neighbours in around:
        for first in neighbours:
            apart = neighbours - around[first] - {first}
            if any(len(apart - around[second]) > 1 for second in apart):
                return False
    return True


def is_planar(graph: Graph) -> bool:
    import networkx as nx

    return graph.n < 5 or (graph.m <= 3 * graph.n - 6 and bool(nx.is_planar(_as_networkx(graph))))


def is_outerplanar(graph: Graph) -> bool:
    """It stays planar when a new vertex is joined to all."""
    return is_planar(Graph.from_edges(graph.n + 1, [*graph.edges, *((v, graph.n) for v in range(graph.n))]))


def is_cograph(graph: Graph) -> bool:
    """Every induced subgraph of two or more vertices is disconnected, or its complement is."""
    around, parts = _neighbour_sets(graph), [set(range(graph.n))]
    for part in parts:
        for is_complement in (False, True) if len(part) > 1 else ():
            reached, rest = [min(part)], part - {min(part)}
            for vertex in reached:
                found = rest - around[vertex] if is_complement else rest & around[vertex]
                reached += found
                rest -= found
            if rest:
                parts += [set(reached), rest]
                break
        else:
            if len(part) > 1:
                return False
    return True


def is_caterpillar(graph: Graph) -> bool:
    return graph.is_tree and all(
        sum(graph.degrees[v] > 1 for v in around) <= 2 for around in graph.neighbours
    )


def _neighbour_sets(graph: Graph) -> list[set[int]]:
    return [set(around) for around in graph.neighbours]


def _as_networkx(graph: Graph) -> Any:
    import networkx as nx

    return nx.Graph(dict(enumerate(graph.neighbours)))

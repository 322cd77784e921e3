"""Edmonds' blossom algorithm, in a form that runs both as plain Python and compiled."""

from typing import Any

from searcher.graphs.graph import Graph

SCRATCH_ROWS = 7


def matching_number(graph: Graph) -> int:
    scratch = [[0] * graph.n for _ in range(SCRATCH_ROWS)]
    return maximum_matching(graph.n, graph.neighbours, graph.degrees, scratch)


def maximum_matching(n: int, neighbours: Any, degrees: Any, scratch: Any) -> int:
    """The size of a maximum matching. The neighbours of v are `neighbours[v][:degrees[v]]`."""
    mate, previous, base, outer = scratch[0], scratch[1], scratch[2], scratch[3]
    queue, on_path, in_blossom = scratch[4], scratch[5], scratch[6]
    size = 0
    for v in range(n):
        mate[v] = -1
    for v in range(n):
        for k in range(degrees[v]):
            w = neighbours[v][k]
            if mate[v] < 0 and mate[w] < 0:
                mate[v], mate[w] = w, v
                size += 1
                break

    for root in range(n):
        if size == n // 2:
            break
        if mate[root] >= 0:
            continue
        # Grow an alternating tree from the root until it reaches a free vertex, `end`.
        for v in range(n):
            previous[v], base[v], outer[v] = -1, v, 0
        outer[root], queue[0] = 1, root
        head, tail, end = 0, 1, -1
        while head < tail and end < 0:
            v = queue[head]
            head += 1
            for k in range(degrees[v]):
                w = neighbours[v][k]
                if base[v] == base[w] or mate[v] == w:
                    continue
                if outer[w]:
                    # An odd cycle: find where its two sides meet, and contract it to that vertex.
                    for u in range(n):
                        on_path[u] = in_blossom[u] = 0
                    top = base[v]
                    on_path[top] = 1
                    while mate[top] >= 0:
                        top = base[previous[mate[top]]]
                        on_path[top] = 1
                    top = base[w]
                    while not on_path[top]:
                        top = base[previous[mate[top]]]
                    for side in range(2):
                        u, across = (v, w) if side else (w, v)
                        while base[u] != top:
                            in_blossom[base[u]] = in_blossom[base[mate[u]]] = 1
                            previous[u] = across
                            across = mate[u]
                            u = previous[across]
                    for u in range(n):
                        if in_blossom[base[u]]:
                            base[u] = top
                            if not outer[u]:
                                outer[u], queue[tail] = 1, u
                                tail += 1
                elif previous[w] < 0:
                    previous[w] = v
                    if mate[w] < 0:
                        end = w
                        break
                    outer[mate[w]], queue[tail] = 1, mate[w]
                    tail += 1
        size += end >= 0
        while end >= 0:
            v = previous[end]
            following = mate[v]
            mate[end], mate[v] = v, end
            end = following
    return size

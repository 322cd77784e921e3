"""The order in which to label the vertices. It affects only the time."""

from collections.abc import Iterable, Sequence

_MOST_STARTS = 32
_WORK = 100_000


def narrow_order(vertices: Sequence[int], groups: Iterable[frozenset[int]], tries: bool) -> list[int]:
    """One in which few of the groups are partly labelled at any time. With `tries`, the best of several."""
    linked = [group for group in dict.fromkeys(groups) if 1 < len(group) < min(len(vertices), 256)]
    of_vertex: dict[int, list[frozenset[int]]] = {vertex: [] for vertex in vertices}
    for group in linked:
        for vertex in group:
            of_vertex[vertex].append(group)
    effort = len(vertices) ** 2 + sum(len(group) ** 2 for group in linked)
    count = max(1, min(_MOST_STARTS, _WORK // max(effort, 1))) if tries else 1
    starts = sorted(vertices, key=lambda vertex: len(of_vertex[vertex]))
    return min((_greedy(of_vertex, start) for start in starts[:: -(-len(starts) // count)]), default=(0, []))[
        1
    ]


def _greedy(of_vertex: dict[int, list[frozenset[int]]], vertex: int) -> tuple[int, list[int]]:
    """A measure of the work, and the order. The next vertex opens few groups, and brings many near their end."""
    cost = {each: float(len(groups)) for each, groups in of_vertex.items()}
    left: dict[frozenset[int], int] = {}
    waiting = {each: len(groups) for each, groups in of_vertex.items()}
    order, work, frontier = [], 0, 0
    while True:
        order.append(vertex)
        del cost[vertex]
        frontier += bool(waiting[vertex])
        for group in of_vertex[vertex]:
            before = left.pop(group, 0)
            after = (before or len(group)) - 1
            if after:
                left[group] = after
            for other in group:
                if other in cost:
                    cost[other] -= 1 / after + (-1 / before if before else 1) + 1e-6 * len(order)
                elif not after:
                    waiting[other] -= 1
                    frontier -= not waiting[other]
        work += 2 ** min(len(left), frontier)
        if not cost:
            return work, order
        vertex = min(cost, key=cost.__getitem__)

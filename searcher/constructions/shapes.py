"""Which named graphs a graph is, in time linear in its size."""

from collections import Counter
from collections.abc import Iterator

from searcher.constructions.terms import Term
from searcher.graphs.graph import Graph


def names(graph: Graph) -> Iterator[Term]:
    """The usual name comes first."""
    if graph.is_tree:
        yield from _trees(graph)
    elif graph.is_connected:
        yield from _with_cycles(graph)
    elif not graph.m:
        yield Term("empty", (graph.n,))


def walk(graph: Graph, start: int, step: int) -> list[int]:
    """The vertices from `step` on, away from `start`, up to the first whose degree is not 2."""
    passed = [start, step]
    while graph.degrees[passed[-1]] == 2 and passed[-1] != start:
        passed.append(sum(graph.neighbours[passed[-1]]) - passed[-2])
    return passed[1:]


def _trees(tree: Graph) -> Iterator[Term]:
    n, degrees = tree.n, tree.degrees
    branching = [v for v in range(n) if degrees[v] > 2]
    if not branching:
        yield Term("path", (n,))
        return
    # The number of leaves on each vertex that is not itself a leaf.
    leaves = {v: sum(degrees[u] == 1 for u in tree.neighbours[v]) for v in range(n) if degrees[v] > 1}
    sizes = tuple(count for count in sorted(leaves.values()) if count)
    if len(leaves) == 1:
        yield Term("star", (n,))
    if len(leaves) == 2:
        yield Term("double-star", sizes)
    if len(branching) == 1 and (bristles := leaves[branching[0]]) >= degrees[branching[0]] - 1:
        bristles = degrees[branching[0]] - 1
        yield Term("broom", (n - bristles, bristles))
    if any(count == 0 and degrees[v] == len(leaves) - 1 for v, count in leaves.items()):
        yield Term("starlike", sizes)
    if len(branching) == 1:
        legs = (len(walk(tree, branching[0], step)) for step in tree.neighbours[branching[0]])
        yield Term("spider", tuple(sorted(legs)))
    if all(degrees[v] - count <= 2 for v, count in leaves.items()):
        end = next(v for v, count in leaves.items() if degrees[v] - count <= 1)
        along = tuple(leaves[v] for v in tree.distances_from(end) if v in leaves)
        if len(along) > 1 and len(sizes) == 2:
            yield Term("double-broom", (len(along), *sizes))
        yield Term("caterpillar", min(along, along[::-1]))


def _with_cycles(graph: Graph) -> Iterator[Term]:
    n, m, counts = graph.n, graph.m, Counter(graph.degrees)
    parts = _independent_parts(graph)
    if counts == {n - 1: n}:
        yield Term("complete", (n,))
    if counts == {2: n}:
        yield Term("cycle", (n,))
    if len(counts) == n - 1:
        yield Term("antiregular", (n,))
    if len(parts) == 2:
        yield Term("complete-bipartite", parts)
    if counts[1]:
        yield from _with_leaves(graph, counts[1])
    k = max(counts)
    bars = _bars(graph, k) if k > 2 and counts[k] == 2 and not counts[1] else []
    if len(bars) == 1 and _is_barbell(graph, k, bars[0]):
        yield Term("barbell", (k, len(bars[0]) - 2))
    if counts[n - 1] and n > 4:
        hub = graph.degrees.index(n - 1)
        if counts[2] == n - 1:
            yield Term("friendship", (n // 2,))
        if counts[3] == n - 1 and graph.induced([v for v in range(n) if v != hub]).is_connected:
            yield Term("wheel", (n,))
    if len(parts) > 2:
        if parts[-2] == 1:
            yield Term("complete-split", (len(parts) - 1, parts[-1]))
        yield Term("complete-multipartite", parts)
    if k == len(bars) == 3:
        yield Term("theta", tuple(sorted((len(bar) - 2 for bar in bars), reverse=True)))
    # No other cubic graph of order 10 has diameter 2.
    if (
        (n, m) == (10, 15)
        and len(counts) == 1
        and all(max(graph.distances_from(v).values()) == 2 for v in range(n))
    ):
        yield Term("petersen")


def _independent_parts(graph: Graph) -> tuple[int, ...]:
    """The sizes of the parts of a complete multipartite graph. Of any other, none."""
    if 2 * max(graph.degrees) < graph.n:
        return ()
    classes = Counter(map(tuple, graph.neighbours))
    whole = all(len(around) + size == graph.n for around, size in classes.items())
    return tuple(sorted(classes.values())) if whole else ()


def _with_leaves(graph: Graph, leaves: int) -> Iterator[Term]:
    n, m = graph.n, graph.m
    ends = [v for v in range(n) if graph.degrees[v] == 1]
    if leaves == 1:
        tail = len(walk(graph, ends[0], graph.neighbours[ends[0]][0]))
        if 2 * (m - tail) == (n - tail) * (n - tail - 1):
            yield Term("kite", (n - tail, tail))
        if m == n:
            yield Term("tadpole", (n - tail, tail))
    if (
        2 * (m - leaves) == (n - leaves) * (n - leaves - 1)
        and len({graph.neighbours[v][0] for v in ends}) == 1
    ):
        yield Term("pineapple", (n - leaves, leaves))


def _bars(graph: Graph, k: int) -> list[list[int]]:
    """The paths between the two vertices of degree k whose other vertices have degree 2."""
    first, second = (v for v in range(graph.n) if graph.degrees[v] == k)
    walks = (walk(graph, first, step) for step in graph.neighbours[first])
    return [[first, *passed] for passed in walks if passed[-1] == second]


def _is_barbell(graph: Graph, k: int, bar: list[int]) -> bool:
    if graph.n != 2 * k + len(bar) - 2 or graph.m != k * (k - 1) + len(bar) - 1:
        return False
    one, other = ({*graph.neighbours[hub], hub} - {step} for hub, step in (bar[:2], bar[:-3:-1]))
    return one.isdisjoint(other) and all(
        2 * graph.induced(list(end)).m == k * (k - 1) for end in (one, other)
    )

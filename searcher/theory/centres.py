"""The metric ρ and its most central vertices, with the classic centres to compare them with."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate
from operator import le
from typing import Any

from flint import fmpq

from searcher.errors import InputError
from searcher.graphs.graph import Graph
from searcher.invariants.tree_inverse import descents
from searcher.reading import resolve_one
from searcher.theory.arguments import GraphLike, Step, require_matrix_order, require_tree
from searcher.theory.entries import diagonal, matrix
from searcher.theory.results import Matrix, Vector, exact, symmetric, vector


def rho(graph: GraphLike, *, h: Step = 1) -> Matrix:
    """The metric ρ(i, j) = b_ii + b_jj - 2 b_ij."""
    b = matrix(graph, h=h)
    own = [exact(row[i]) for i, row in enumerate(b.rows)]
    return symmetric(
        b.labels, lambda i: (own[i] + own[j] - 2 * exact(b.rows[i][j]) for j in range(i, len(own)))
    )


def remoteness(graph: GraphLike, *, h: Step = 1) -> Vector:
    """r(i) = Σ_j ρ(i, j), which is n·b_ii + trace(B) - 2 because each row of B sums to 1."""
    g = resolve_one(graph)
    own = [exact(entry) for entry in diagonal(g, h=h).values()]
    trace = sum(own, fmpq(0))
    return vector(g, (g.n * entry + trace - 2 for entry in own))


def least_remote(graph: GraphLike, *, h: Step = 1) -> list[Hashable]:
    """All vertices of least remoteness: those with the smallest b_ii."""
    g = resolve_one(graph)
    return _least(g, [exact(entry) for entry in diagonal(g, h=h).values()])


def centre(graph: GraphLike) -> list[Hashable]:
    """The vertices of a connected graph whose greatest distance to another is least."""
    g = resolve_one(graph)
    if not g.is_tree:
        return _least(g, [max(distances) for distances in _distances(g, "the centre")])
    # In a tree, one of the two ends of any longest path is a farthest vertex from every vertex.
    from_one_end = g.distances_from(next(reversed(g.distances_from(0))))
    from_other_end = g.distances_from(next(reversed(from_one_end)))
    return _least(g, [max(from_one_end[v], from_other_end[v]) for v in range(g.n)])


def centroid(tree: GraphLike) -> list[Hashable]:
    """The vertices of a tree whose removal leaves the smallest largest component."""
    g = resolve_one(tree)
    require_tree(g, "the centroid")
    size, heaviest = [1] * g.n, [0] * g.n
    for parent, child in reversed(descents(g, 0)):
        size[parent] += size[child]
        heaviest[parent] = max(heaviest[parent], size[child])
    return _least(g, [max(heaviest[v], g.n - size[v]) for v in range(g.n)])


def majorization_centre(graph: GraphLike) -> list[Hashable]:
    """The vertices of a connected graph whose distance vectors are minimal under weak majorization.

    One vector is below another if, for every k, its k largest distances sum to no more.
    """
    g = resolve_one(graph)
    sums = [tuple(accumulate(sorted(row, reverse=True))) for row in _distances(g, "the majorization centre")]
    minimal: set[tuple[int, ...]] = set()
    for candidate in sorted(set(sums)):  # whatever is below a vector sorts before it
        if not any(all(map(le, lower, candidate)) for lower in minimal):
            minimal.add(candidate)
    return [label for label, own in zip(g.vertex_labels, sums, strict=True) if own in minimal]


def _distances(graph: Graph, what: str) -> Iterable[Iterable[int]]:
    if not graph.is_connected:
        raise InputError(f"a connected graph is needed for {what}")
    require_matrix_order(graph.n, what)
    return (graph.distances_from(vertex).values() for vertex in range(graph.n))


def _least(graph: Graph, scores: Sequence[Any]) -> list[Hashable]:
    least = min(scores)
    return [label for label, score in zip(graph.vertex_labels, scores, strict=True) if score == least]

"""Bounds on B and on the multipliers of a tree. Throughout, r = h/(1+h), which is 1/2 at h = 1."""

from collections.abc import Hashable
from fractions import Fraction

from flint import fmpq, fmpz

from searcher import constructions
from searcher.errors import InputError
from searcher.graphs.graph import MAX_ORDER
from searcher.invariants.tree_inverse import Multipliers, descents, require_room
from searcher.reading import resolve_one
from searcher.theory.arguments import (
    GraphLike,
    Step,
    read_step,
    read_vertex,
    read_whole,
    require_tree,
)
from searcher.theory.results import Bounds, Vector, fraction, vector


def diagonal_lower_bounds(tree: GraphLike, *, h: Step = 1) -> Vector:
    """The right side of b_ii >= 1 / Σ_j r^dist(i,j), for each vertex, in O(n) steps."""
    g, r = resolve_one(tree), _decay(read_step(h))
    require_tree(g, "the diagonal bound")
    edges, sums = descents(g, 0), [fmpq(1)] * g.n
    for parent, child in reversed(edges):  # over each vertex's subtree
        sums[parent] += r * sums[child]
        require_room(g.n, sums[parent])
    for parent, child in edges:  # and over the rest
        sums[child] += r * (sums[parent] - r * sums[child])
    return vector(g, (1 / total for total in sums))


def broom_bounds(k: int, leaves: int, *, h: Step = 1) -> Vector:
    """`diagonal_lower_bounds` of `broom:k,leaves`, by formula."""
    broom, r = constructions.broom(k, leaves), _decay(read_step(h))
    k, leaves = int(k), int(leaves)
    require_room(broom.n * k, r)
    handle = [
        (1 + r - r**p - r ** (k - p + 1)) / (1 - r) + leaves * r ** (k - p + 1) for p in range(1, k + 1)
    ]
    bristle = (1 - r ** (k + 1)) / (1 - r) + (leaves - 1) * r**2
    return vector(broom, (1 / total for total in handle + [bristle] * leaves))


def multiplier_bounds(
    tree: GraphLike, root: Hashable, *, h: Step = 1, refined: bool = False
) -> dict[tuple[Hashable, Hashable], Bounds]:
    """1/h + d_k - (d_k - 1) r <= m_pk <= 1/h + d_k, for each edge (p, k) directed away from the root.

    With `refined`, r gives way to 1/m*, where m* is the least multiplier on an edge out of k.
    """
    g, step = resolve_one(tree), read_step(h)
    require_tree(g, "the multiplier bounds")
    start, labels = read_vertex(g, root), g.vertex_labels
    edges = descents(g, start)
    decay = [fmpq(0) if refined else _decay(step)] * g.n
    if refined:
        into = Multipliers(g, start, step).into
        for parent, child in edges:
            decay[parent] = max(decay[parent], 1 / into[child])
    bounds = {}
    for p, k in edges:
        upper = 1 / step + g.degrees[k]
        lower = upper - (g.degrees[k] - 1) * decay[k]
        bounds[labels[p], labels[k]] = Bounds(fraction(lower), fraction(upper))
    return bounds


def degree_three_bounds(tree: GraphLike, vertex: Hashable, *, h: Step = 1) -> dict[Hashable, Bounds]:
    """Bounds on each entry of one column of B, for a tree whose degrees are all 1 or 3.

    A multiplier is 1/r into a leaf, and otherwise from 3 + 1/h - 2r to 3 + 1/h (3 to 4 at h = 1). So
    b_ij / b_ii lies between two products, the paper's η-tilde and η-hat, and the column sums to 1.
    """
    g, step = resolve_one(tree), read_step(h)
    require_tree(g, "the degree-three bounds")
    root, r, labels = read_vertex(g, vertex), _decay(step), g.vertex_labels
    for label, degree in zip(labels, g.degrees, strict=True):
        if degree not in (1, 3):
            raise InputError(f"every degree must be 1 or 3, and vertex {label!r} has degree {degree}")
    low, high = [fmpq(1)] * g.n, [fmpq(1)] * g.n
    for parent, child in descents(g, root):
        is_leaf = g.degrees[child] == 1
        low[child] = low[parent] * (r if is_leaf else 1 / (3 + 1 / step))
        high[child] = high[parent] * (r if is_leaf else 1 / (3 + 1 / step - 2 * r))
        require_room(g.n, high[child])
    low_sum, high_sum = sum(low), sum(high)
    return {labels[j]: Bounds(fraction(low[j] / high_sum), fraction(high[j] / low_sum)) for j in range(g.n)}


def tree_omega_bounds(n: int) -> Bounds:
    """1/f_2n <= ω <= 1/(2n+2) for trees of order n >= 3, met by the path and the star. For h = 1 only."""
    n = read_whole("n", n, 3, MAX_ORDER)
    return Bounds(Fraction(1, int(fmpz.fib_ui(2 * n))), Fraction(1, 2 * n + 2))  # type: ignore[arg-type]


def _decay(h: fmpq) -> fmpq:
    return h / (1 + h)

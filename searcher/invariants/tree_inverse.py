"""Algorithm B_T: B of a tree from one multiplier on each edge, in O(n) steps a column."""

from collections.abc import Sequence
from typing import Generic, TypeVar

from flint import arb, fmpq

from searcher.errors import InputError
from searcher.graphs.graph import Graph

Real = TypeVar("Real", fmpq, arb)


MAX_EXACT_BITS = 2**28
"""The most bits in one exact vector. A column of a path reaches this near 14,000 vertices."""


def require_room(count: int, typical: fmpq) -> None:
    """Refuse to go on towards `count` fractions as long as this one."""
    if count * typical.height_bits() > MAX_EXACT_BITS:
        raise InputError(
            f"the exact answer is too long: {count:,} fractions of {typical.height_bits():,} bits or more. "
            "A column of a large tree comes from certified_column, or from --column with --digits"
        )


def descents(tree: Graph, root: int) -> list[tuple[int, int]]:
    """The edges as (parent, child), directed away from the root, in breadth-first order."""
    depth = tree.distances_from(root)
    return [(v, w) for v in depth for w in tree.neighbours[v] if depth[w] > depth[v]]


class Multipliers(Generic[Real]):
    """The multipliers of a rooted tree, as rationals or as balls, after the type of `h`.

    `into[k]` is m_pk = x_p / x_k, for the root's column x and the parent p of k. The paper's rule
    m_pk = 1/h + d_k - Σ 1/m_kj is used as m_pk = 1 + u_k with u_k = 1/h + Σ u_j / (1 + u_j),
    which has no subtraction, so that balls keep their relative accuracy.
    """

    def __init__(self, tree: Graph, root: int, h: Real) -> None:
        self.n, self.root = tree.n, root
        self.edges = descents(tree, root)
        self.rate: Real = 1 / h
        excess = [self.rate] * tree.n
        self.into: list[Real] = [self.rate] * tree.n
        for parent, child in reversed(self.edges):
            self.into[child] = 1 + excess[child]
            excess[parent] += excess[child] / self.into[child]
            if isinstance(grown := excess[parent], fmpq):
                require_room(tree.n, grown)
        self.root_entry: Real = self.rate / excess[root]

    def column(self) -> list[Real]:
        x = [self.root_entry] * self.n
        for parent, child in self.edges:
            x[child] = x[parent] / self.into[child]
        return x

    def diagonal(self) -> list[Real]:
        """All of B's diagonal, by b_kk = (1/h + b_pp / m_pk) / m_pk."""
        entries = [self.root_entry] * self.n
        for parent, child in self.edges:
            entries[child] = (self.rate + entries[parent] / self.into[child]) / self.into[child]
        return entries

    def matrix(self) -> list[list[Real]]:
        """All of B: from a vertex, the way to any vertex met before it starts with its parent."""
        rows = [[entry] * self.n for entry in self.diagonal()]
        met = [self.root]
        for parent, child in self.edges:
            for other in met:
                rows[child][other] = rows[other][child] = rows[parent][other] / self.into[child]
            met.append(child)
        return rows

    def solve(self, right_side: Sequence[Real]) -> list[Real]:
        """B times a vector."""
        x = list(right_side)
        for parent, child in reversed(self.edges):
            x[parent] += x[child] / self.into[child]
        x[self.root] *= self.root_entry
        for parent, child in self.edges:
            x[child] = (self.rate * x[child] + x[parent]) / self.into[child]
        return x


def determinant(tree: Graph, h: fmpq) -> fmpq:
    """det(I + hL), the product of the pivots: h·m_pk for each edge, and 1/b_ii at the root."""
    rooted = Multipliers(tree, 0, h)
    product = 1 / rooted.root_entry
    for _, child in reversed(rooted.edges):
        product *= h * rooted.into[child]
    return product


def least_entry(tree: Graph, h: fmpq) -> tuple[fmpq, int, int]:
    """ω and a pair that attains it.

    If the paths from i and j to the root meet at p, then b_ij is b_pp over the multipliers from p down
    to i and to j. So it is enough to carry the largest product of multipliers up from the leaves.
    """
    rooted = Multipliers(tree, 0, h)
    diagonal = rooted.diagonal()
    steepest = [(fmpq(1), vertex) for vertex in range(tree.n)]
    least = (diagonal[0], 0, 0)
    for parent, child in reversed(rooted.edges):
        (one, i), (other, j) = steepest[parent], steepest[child]
        other *= rooted.into[child]
        least = min(least, (diagonal[parent] / (one * other), min(i, j), max(i, j)))
        if other >= one:
            steepest[parent] = other, j
    return least


def least_entry_ball(tree: Graph, h: arb) -> arb:
    """As `least_entry`, in balls, which enclose the least value but cannot tell which pair has it."""
    rooted = Multipliers(tree, 0, h)
    diagonal = rooted.diagonal()
    steepest = [arb(1)] * tree.n
    least = diagonal[0]
    for parent, child in reversed(rooted.edges):
        product = steepest[child] * rooted.into[child]
        least = least.min(diagonal[parent] / (steepest[parent] * product))
        steepest[parent] = steepest[parent].max(product)
    return least

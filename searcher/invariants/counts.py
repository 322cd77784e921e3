"""Vertices, edges and degrees."""

from searcher import numbers
from searcher.invariants.definition import Definition
from searcher.invariants.facts import Facts
from searcher.kernels import structure
from searcher.kernels.block import Block
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.reals import Real, whole
from searcher.native.values import Word


def _degree(block: Block, i: Word) -> Real:
    return whole(structure.degrees(block)[i], 0, MAX_ORDER - 1)


def _mean_neighbour_degree(facts: Facts, i: int) -> numbers.Number:
    degrees = facts.graph.degrees
    return numbers.divide(sum(degrees[j] for j in facts.graph.neighbours[i]), degrees[i])


# fmt: off
DEFINITIONS = [
    Definition("n", "counts", "vertices", lambda f: f.graph.n, lambda b: whole(b.order, 1, MAX_ORDER),
               quotient=lambda q: q.order),
    Definition("m", "counts", "edges", lambda f: f.graph.m, lambda b: whole(structure.size(b), 0, MAX_ORDER**2 // 2),
               quotient=lambda q: (q.degrees * q.sizes).sum(0) / 2),
    Definition("d[i]", "counts", "degree", lambda f, i: f.graph.degrees[i], _degree,
               quotient=lambda q, i: q.degrees[i]),
    Definition("avg_nbr[i]", "counts", "mean degree of i's neighbours; undefined when i has none",
               _mean_neighbour_degree,
               lambda b, i: whole(structure.neighbour_degrees(b)[i], 0, MAX_ORDER**2) / _degree(b, i),
               quotient=lambda q, i: q.mean_neighbour_degrees[i]),
    Definition("min_degree", "counts", "least degree", lambda f: min(f.graph.degrees), "min(d[v] for v in V)"),
    Definition("max_degree", "counts", "largest degree", lambda f: max(f.graph.degrees), "max(d[v] for v in V)"),
    Definition("leaves", "counts", "vertices of degree 1",
               lambda f: f.graph.degrees.count(1), "sum(d[v] == 1 for v in V)"),
]

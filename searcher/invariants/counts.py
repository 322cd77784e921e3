"""Vertices, edges and degrees."""

from math import comb

from searcher import numbers
from searcher.families.boxes import ANY, Box, Region
from searcher.invariants.definition import Cases, Definition
from searcher.invariants.facts import Facts
from searcher.kernels import structure
from searcher.kernels.block import Block
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.reals import Real, whole
from searcher.kernels.unrolled import Unrolled
from searcher.native.values import Word


def _degree(block: Block, i: Word) -> Real:
    return whole(structure.degrees(block)[i], 0, MAX_ORDER - 1)


def _mean_neighbour_degree(facts: Facts, i: int) -> numbers.Number:
    degrees = facts.graph.degrees
    return numbers.divide(sum(degrees[j] for j in facts.graph.neighbours[i]), degrees[i])


def _where_leaves(count: int) -> Region:
    return [Box(min_degree=(0, 1))] if count else [Box(min_degree=(0, 0)), Box(min_degree=(2, ANY))]


# fmt: off
DEFINITIONS = [
    Definition("n", "counts", "vertices", lambda f: f.graph.n, lambda b: whole(b.order, 1, MAX_ORDER),
               same_on_trees=True, rational="always", quotient=lambda q: q.order, on_null=0),
    Definition("m", "counts", "edges", lambda f: f.graph.m, lambda b: whole(structure.size(b), 0, MAX_ORDER**2 // 2),
               same_on_trees=True, rational="always",
               cases=Cases(lambda n: (0, comb(n, 2)), lambda k: [Box(edges=(k, k))]),
               quotient=lambda q: (q.degrees * q.sizes).sum(0) / 2, rough=Unrolled.size, on_null=0),
    Definition("d[i]", "counts", "degree", lambda f, i: f.graph.degrees[i], _degree,
               rational="always", quotient=lambda q, i: q.degrees[i], rough=Unrolled.degree),
    Definition("avg_nbr[i]", "counts", "mean degree of i's neighbours; undefined when i has none",
               _mean_neighbour_degree,
               lambda b, i: whole(structure.neighbour_degrees(b)[i], 0, MAX_ORDER**2) / _degree(b, i),
               rational="if connected", quotient=lambda q, i: q.mean_neighbour_degrees[i], is_fine=True),
    Definition("min_degree", "counts", "least degree", lambda f: min(f.graph.degrees), "min(d[v] for v in V)",
               latex=r"\delta", rational="always",
               cases=Cases(lambda n: (0, n - 1), lambda k: [Box(min_degree=(k, k))])),
    Definition("max_degree", "counts", "largest degree", lambda f: max(f.graph.degrees), "max(d[v] for v in V)",
               latex=r"\Delta", rational="always",
               cases=Cases(lambda n: (0, n - 1), lambda k: [Box(max_degree=(k, k))]), on_null=0),
    Definition("leaves", "counts", "vertices of degree 1", lambda f: f.graph.degrees.count(1),
               "sum(d[v] == 1 for v in V)", rational="always", cases=Cases(lambda n: (0, n), _where_leaves), on_null=0),
]

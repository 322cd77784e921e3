"""Shortest paths and cycles."""

from collections.abc import Iterable
from functools import partial

from searcher.families.boxes import Box
from searcher.invariants.definition import Cases, Definition
from searcher.invariants.facts import Facts
from searcher.kernels import distances
from searcher.kernels.block import Block
from searcher.kernels.branches import rules
from searcher.kernels.branches.rules import Rule
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.reals import Faults, Real, whole
from searcher.native.values import NONE, Word
from searcher.numbers import Undefined, divide


def _distance(facts: Facts, i: int, j: int) -> int:
    if j not in facts.distances_from(i):
        raise Undefined("a distance in a disconnected graph")
    return facts.distances_from(i)[j]


def _all_distances(facts: Facts, vertex: int) -> Iterable[int]:
    if not facts.graph.is_connected:
        raise Undefined("a distance in a disconnected graph")
    return facts.distances_from(vertex).values()


def _transmission(facts: Facts, vertex: int) -> int:
    return sum(_all_distances(facts, vertex))


def _transmissions(facts: Facts) -> list[int]:
    return [_transmission(facts, i) for i in range(facts.graph.n)]


def _eccentricity(facts: Facts, vertex: int) -> int:
    return max(_all_distances(facts, vertex))


def _eccentricities(facts: Facts) -> list[int]:
    return [_eccentricity(facts, i) for i in range(facts.graph.n)]


def _girth(facts: Facts) -> int:
    """From each vertex: an edge within a level closes an odd walk, two ways down an even one."""
    lengths = set()
    for level in map(facts.distances_from, range(facts.graph.n)):
        for vertex, depth in level.items():
            around = [level[neighbour] for neighbour in facts.graph.neighbours[vertex]]
            if around.count(depth - 1) > 1 or depth in around:
                lengths.add(2 * depth + (around.count(depth - 1) < 2))
    if not lengths:
        raise Undefined("the girth of a graph with no cycle")
    return min(lengths)


def _length(block: Block, edges: Word) -> Real:
    return whole(edges, 0, MAX_ORDER - 1, Faults(NONE if block.module.trees else edges >= distances.FAR))


def _screened_transmission(block: Block, vertex: Word) -> Real:
    apart = NONE if block.module.trees else distances.extent(block, "diameter") >= distances.FAR
    return whole(distances.transmissions(block)[vertex], 0, MAX_ORDER**2, Faults(apart))


def _screened_girth(block: Block) -> Real:
    edges = distances.girth(block)
    return whole(edges, 3, MAX_ORDER, Faults(undefined=edges >= distances.FAR))


_distance_name = partial(Definition, rational="if connected", cubic_work="distances")
_SUMS = (
    Rule(rules.wiener, MAX_ORDER**3, formula="sum(dist[i,j] for i in V for j in V if i < j)"),
    Rule(lambda tree: rules.wiener(tree) * 2, MAX_ORDER**3, formula="sum(dist[i,j] for i in V for j in V)"),
)

# fmt: off
DEFINITIONS = [
    _distance_name("dist[i,j]", "distance", "edges on a shortest path; undefined when there is none",
                   _distance, lambda b, i, j: _length(b, distances.distances(b)[i, j]), symmetric=True, sieve=_SUMS),
    _distance_name("ecc[i]", "distance", "largest distance from i; undefined in a disconnected graph",
                   _eccentricity, lambda b, i: _length(b, distances.eccentricities(b)[i])),
    _distance_name("diameter", "distance", "largest ecc[i]", lambda f: max(_eccentricities(f)),
                   lambda b: _length(b, distances.extent(b, "diameter")), sieve=(Rule(rules.diameter),)),
    _distance_name("radius", "distance", "least ecc[i]", lambda f: min(_eccentricities(f)),
                   lambda b: _length(b, distances.extent(b, "radius")), sieve=(Rule(rules.radius),)),
    _distance_name("girth", "distance", "length of a shortest cycle; undefined in a forest", _girth, _screened_girth,
                   rational="with a cycle", cases=Cases(lambda n: (3, n), lambda k: [Box(girth=(k, k))])),
    _distance_name("transmission[i]", "distance", "sum of the distances from i; undefined in a disconnected graph",
                   _transmission, _screened_transmission),
    _distance_name("wiener", "distance", "Wiener index: the sum of the distances over unordered pairs",
                   lambda f: sum(_transmissions(f)) // 2, "sum(transmission[v] for v in V)/2"),
    _distance_name("mean_distance", "distance", "mean distance over distinct pairs; undefined for n = 1",
                   lambda f: divide(sum(_transmissions(f)), f.graph.n * (f.graph.n - 1)), "2*wiener/(n*(n - 1))"),
    _distance_name("proximity", "distance", "least transmission[i]/(n - 1)",
                   lambda f: divide(min(_transmissions(f)), f.graph.n - 1), "min(transmission[v] for v in V)/(n - 1)"),
]

"""Stages for distances and what follows from them."""

from searcher.kernels import tree_distances
from searcher.kernels.block import Block
from searcher.kernels.structure import adjacency, each_edge, fill, lanes
from searcher.native.flow import Array, Variable, loop
from searcher.native.values import FLOAT, INT, INTS, SHORTS, Word, greatest, least, select

FAR = 10_000
"""Stands for no path, or no cycle. Twice it still fits in 16 bits."""


def _floyd_warshall(block: Block) -> None:
    n, distance = block.n, block.table("distance", 2, SHORTS)
    fill(distance, n * n, FAR)
    with loop(0, n) as vertex:
        distance[vertex, vertex] = 0
    with each_edge(block) as (i, j, present):
        distance[i, j] = distance[j, i] = select(present, 1, distance[i, j])
    with loop(0, n) as via, loop(0, n) as i:
        first_leg = distance[via, i]
        with loop(0, i) as j:
            distance[i, j] = distance[j, i] = least(distance[i, j], first_leg + distance[via, j])


def distances(block: Block) -> Array:
    block.need(tree_distances.find_distances if block.module.trees else _floyd_warshall)
    return block.table("distance", 2, SHORTS)


def _eccentricities(block: Block) -> None:
    distance, eccentricity = distances(block), block.table("eccentricity", 1, SHORTS)
    diameter, radius = Variable(SHORTS, 0), Variable(SHORTS, FAR)
    with loop(0, block.n) as vertex:
        farthest = Variable(SHORTS, 0)
        with loop(0, block.n) as other:
            farthest.set(greatest(farthest.get(), distance[vertex, other]))
        eccentricity[vertex] = farthest.get()
        diameter.set(greatest(diameter.get(), farthest.get()))
        radius.set(least(radius.get(), farthest.get()))
    block.table("diameter", 0, SHORTS)[0] = diameter.get()
    block.table("radius", 0, SHORTS)[0] = radius.get()


def eccentricities(block: Block) -> Array:
    block.need(_eccentricities)
    return block.table("eccentricity", 1, SHORTS)


def extent(block: Block, name: str) -> Word:
    """The "diameter" or the "radius"."""
    block.need(tree_distances.find_extents if block.module.trees else _eccentricities)
    return block.table(name, 0, SHORTS)[0]


def _transmissions(block: Block) -> None:
    distance, transmission = distances(block), block.table("transmission", 1)
    with loop(0, block.n) as vertex:
        total = Variable(INTS, 0)
        with loop(0, block.n) as other:
            total.add(distance[vertex, other].to(INT))
        transmission[vertex] = total.get().to(FLOAT)


def transmissions(block: Block) -> Array:
    block.need(_transmissions)
    return block.table("transmission", 1)


def _girth(block: Block) -> None:
    """Seen from some source, a shortest cycle ends in an edge within a level, or in two ways down."""
    distance, adjacent, girth = distances(block), adjacency(block), Variable(SHORTS, FAR)
    with loop(0, block.n) as source, loop(0, block.n) as vertex:
        level, ways_down, beside = distance[source, vertex], Variable(SHORTS, 0), Variable(SHORTS, 0)
        with loop(0, block.n) as other:
            drop = select(lanes(adjacent[vertex, other]), level - distance[source, other], -1)
            ways_down.set(select(drop.equals(1), ways_down.get() + 1, ways_down.get()))
            beside.set(select(drop.equals(0), 1, beside.get()))
        length = select(ways_down.get() > 1, level * 2, select(beside.get() > 0, level * 2 + 1, FAR))
        girth.set(least(girth.get(), length))
    block.table("girth", 0, SHORTS)[0] = girth.get()


def girth(block: Block) -> Word:
    block.need(_girth)
    return block.table("girth", 0, SHORTS)[0]

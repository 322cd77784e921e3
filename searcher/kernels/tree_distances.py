"""Stages for distances in trees."""

from searcher.kernels.block import Block
from searcher.kernels.structure import each_lower, fill
from searcher.native.flow import Variable, loop
from searcher.native.values import SHORTS, greatest, select


def find_distances(block: Block) -> None:
    """The way from a vertex to any earlier one starts with its parent."""
    distance = block.table("distance", 2, SHORTS)
    with loop(0, block.n) as vertex:
        distance[vertex, vertex] = 0
        with each_lower(block, vertex) as (parent, present), loop(0, vertex) as other:
            found = select(present, distance[parent, other] + 1, distance[vertex, other])
            distance[vertex, other] = distance[other, vertex] = found


def find_extents(block: Block) -> None:
    height, diameter = block.table("height", 1, SHORTS), Variable(SHORTS, 0)
    fill(height, block.n, 0)
    with loop(block.n - 1, 0, -1) as vertex, each_lower(block, vertex) as (parent, present):
        through = select(present, height[vertex] + 1, 0)
        diameter.set(greatest(diameter.get(), through + height[parent]))
        height[parent] = greatest(height[parent], through)
    block.table("diameter", 0, SHORTS)[0] = diameter.get()
    block.table("radius", 0, SHORTS)[0] = (diameter.get() + 1) >> 1

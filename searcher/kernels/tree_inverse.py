"""Stages for B on trees, which take O(1) steps an entry."""

from searcher.kernels.accuracy import Accuracy, first_excess
from searcher.kernels.block import Block
from searcher.kernels.structure import each_lower, fill
from searcher.native.flow import Variable, loop
from searcher.native.values import FLOATS, fma, select


def eliminate(block: Block) -> None:
    """From the leaves up. A vertex's share is 1 over the paper's multiplier of the edge to its parent."""
    h, excess, share = block.module.h, block.table("excess", 1), block.table("share", 1)
    fill(excess, block.n, first_excess(block))
    determinant = Variable(FLOATS, 1)
    with loop(block.n - 1, 0, -1) as vertex:
        pivot = excess[vertex] + 1
        determinant.set(determinant.get() * (pivot * h.numerator))
        share[vertex] = 1 / pivot
        passed_on = excess[vertex] * share[vertex]
        with each_lower(block, vertex) as (parent, present):
            excess[parent] = select(present, excess[parent] + passed_on, excess[parent])
    denominator = determinant.get() * (excess[0] * h.numerator) / h.denominator
    Accuracy(block).record(denominator, block.order * (block.order * 6 + 20) + 8)


def find_diagonal(block: Block) -> None:
    block.need(eliminate)
    share, diagonal = block.table("share", 1), block.table("unsettled diagonal", 1)
    diagonal[0] = first_excess(block) / block.table("excess", 1)[0]
    with loop(1, block.n) as vertex:
        above = Variable(FLOATS, 0)
        with each_lower(block, vertex) as (parent, present):
            above.set(select(present, diagonal[parent], above.get()))
        diagonal[vertex] = share[vertex] * fma(share[vertex], above.get(), first_excess(block))


def find_omega(block: Block) -> None:
    """An entry is the diagonal entry at the top of its path, times the shares along the path."""
    block.need(find_diagonal)
    share, diagonal = block.table("share", 1), block.table("unsettled diagonal", 1)
    descent, smallest = block.table("least descent", 1), Variable(FLOATS, 1)
    fill(descent, block.n, 1)
    with loop(block.n - 1, 0, -1) as vertex:
        through = descent[vertex] * share[vertex]
        with each_lower(block, vertex) as (parent, present):
            entry = through * descent[parent] * diagonal[parent]
            smallest.set(select(present & (entry < smallest.get()), entry, smallest.get()))
            descent[parent] = select(present & (through < descent[parent]), through, descent[parent])
    block.table("unsettled omega", 0)[0] = smallest.get()


def invert(block: Block) -> None:
    block.need(find_diagonal)
    share, entry = block.table("share", 1), block.table("unsettled", 2)
    with loop(0, block.n) as vertex:
        entry[vertex, vertex] = block.table("unsettled diagonal", 1)[vertex]
        own = share[vertex]
        with each_lower(block, vertex) as (parent, present), loop(0, vertex) as other:
            found = select(present, entry[parent, other] * own, entry[vertex, other])
            entry[vertex, other] = entry[other, vertex] = found

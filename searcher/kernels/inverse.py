"""Stages for B, computed with no subtraction, so that every entry has a small relative error.

With h = p/q and g = 1/h, B = g(gI + L)^-1. The integer D = det(qI + pL)/q is a common denominator of
its entries. While the error bound is below half a unit of D, rounding recovers D and D*B exactly.
"""

from collections.abc import Callable

from searcher.kernels import tree_inverse
from searcher.kernels.accuracy import Accuracy, first_excess
from searcher.kernels.block import Block
from searcher.kernels.structure import adjacency, each_edge, lanes
from searcher.native.flow import Array, Variable, loop, when
from searcher.native.values import (
    FLOATS,
    INT,
    INTS,
    MASK,
    Word,
    constant,
    fma,
    least,
    select,
)

MAX_STEP_PART = 2**30
"""The numerator and the denominator of h are below this, or B is left to the exact path."""

_MAX_CONFIRMED = 2.0**50  # below it, a numerator survives being divided by D and multiplied back


def _eliminate(block: Block) -> None:
    """Remove the vertices from the last down. Each leaves edges among its neighbours, and row sums."""
    n, h, adjacent = block.n, block.module.h, adjacency(block)
    weight, excess, inverse_pivot = (
        block.table("weight", 2),
        block.table("excess", 1),
        block.table("1/pivot", 1),
    )
    with loop(0, n) as i:
        excess[i] = first_excess(block)
        with loop(0, i) as j:
            weight[i, j] = select(lanes(adjacent[i, j]), constant(FLOATS, 1), 0)
    determinant = Variable(FLOATS, 1)
    with loop(n - 1, -1, -1) as k:
        own_excess = excess[k]
        pivot = Variable(FLOATS, own_excess)
        with loop(0, k) as j:
            pivot.add(weight[k, j])
        determinant.set(determinant.get() * (pivot.get() * h.numerator))
        inverse_pivot[k] = reciprocal = 1 / pivot.get()
        with loop(k - 1, -1, -1) as i:
            weight[k, i] = share = weight[k, i] * reciprocal
            excess[i] = fma(share, own_excess, excess[i])
            with loop(0, i) as j:
                weight[i, j] = fma(share, weight[k, j], weight[i, j])
    order = block.order
    Accuracy(block).record(determinant.get() / h.denominator, order * order * (order + 4) + 8)


def rebuild(block: Block, share: Array, own: Callable[[Word], Word], entry: Array) -> Word:
    """Put the vertices back: each new row is a mixture of the earlier rows, plus `own` on the diagonal.

    Returns the least entry off the diagonal, or 1.
    """
    smallest = Variable(FLOATS, 1)
    with loop(0, block.n) as k:
        diagonal = Variable(FLOATS, own(k))
        with loop(0, k) as j:
            total = Variable(FLOATS, 0)
            with loop(0, k) as i:
                total.set(fma(share[k, i], entry[j, i], total.get()))
            entry[k, j] = entry[j, k] = total.get()
            diagonal.set(fma(share[k, j], total.get(), diagonal.get()))
            smallest.set(least(smallest.get(), total.get()))
        entry[k, k] = diagonal.get()
    return smallest.get()


def _invert(block: Block) -> None:
    block.need(_eliminate)
    inverse_pivot, g = block.table("1/pivot", 1), first_excess(block)
    block.table("unsettled omega", 0)[0] = rebuild(
        block, block.table("weight", 2), lambda k: inverse_pivot[k] * g, block.table("unsettled", 2)
    )


def _confirm(block: Block) -> None:
    """Past the error bound, rounding usually still gives D and F = D*B. (qI + pL)F = qDI in integers proves it."""
    block.need(tree_inverse.invert if block.module.trees else _invert)
    h, found, entry = block.module.h, Accuracy(block), block.table("unsettled", 2)
    hopeful = Variable(MASK, ~found.predicted & (found.denominator < _MAX_CONFIRMED))
    with when(hopeful.get().any()):
        column, residual = block.table("column", 1, INTS), block.table("residual", 1, INTS)
        with loop(0, block.n) as k:
            with loop(0, block.n) as i:
                column[i] = found.numerator(entry[k, i]).to(INT)
                residual[i] = column[i] * h.denominator
            residual[k] -= found.denominator.to(INT) * h.denominator
            with each_edge(block) as (i, j, present):
                flow = select(present, (column[i] - column[j]) * h.numerator, 0)
                residual[i] += flow
                residual[j] -= flow
            with loop(0, block.n) as i:
                hopeful.set(hopeful.get() & residual[i].equals(0))
        found.declare_exact(found.predicted | hopeful.get())


def _settle_entries(block: Block) -> None:
    found, unsettled, entry = accuracy(block), block.table("unsettled", 2), block.table("b", 2)
    block.need(tree_inverse.invert if block.module.trees else _invert)
    smallest = Variable(FLOATS, 1)
    with loop(0, block.n) as i, loop(0, i + 1) as j:
        entry[i, j] = entry[j, i] = settled = found.settle(unsettled[i, j])
        smallest.set(least(smallest.get(), settled))
    block.table("least entry", 0)[0] = smallest.get()


def _settle_diagonal(block: Block) -> None:
    found, diagonal, trees = accuracy(block), block.table("diagonal", 1), block.module.trees
    block.need(tree_inverse.find_diagonal if trees else _invert)
    with loop(0, block.n) as i:
        diagonal[i] = found.settle(
            block.table("unsettled diagonal", 1)[i] if trees else block.table("unsettled", 2)[i, i]
        )


def accuracy(block: Block) -> Accuracy:
    """A program that pays for all of B anyway also confirms its numerators."""
    module = block.module
    block.need(_confirm if module.reads_entries else tree_inverse.eliminate if module.trees else _eliminate)
    return Accuracy(block)


def entries(block: Block) -> Array:
    block.need(_settle_entries)
    return block.table("b", 2)


def diagonal(block: Block) -> Array:
    block.need(_settle_diagonal)
    return block.table("diagonal", 1)


def omega(block: Block) -> Word:
    if block.module.reads_entries:  # only the entries themselves are confirmed
        block.need(_settle_entries)
        return block.table("least entry", 0)[0]
    block.need(tree_inverse.find_omega if block.module.trees else _invert)
    return accuracy(block).settle(block.table("unsettled omega", 0)[0])

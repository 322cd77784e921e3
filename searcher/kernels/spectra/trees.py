"""Single eigenvalues of trees, by pivots from the leaves up. There the signs off the diagonal do not matter."""

from searcher.kernels.block import UNIT, Block
from searcher.kernels.spectra.counts import NEGLIGIBLE, away_from_zero, tally_sign, to_grid, widened
from searcher.kernels.structure import degrees, each_lower, size
from searcher.native.flow import Variable, loop
from searcher.native.values import FLOATS, Word, constant, greatest, intrinsic, least, select

MATRICES = {"lap": "lap", "signless": "lap", "adj": "adj"}
"""Each with the one that has its spectrum on a tree."""

_BISECTIONS = 47


def _diagonal(block: Block, matrix: str, vertex: Word) -> Word:
    return constant(FLOATS, 0) if matrix == "adj" else degrees(block)[vertex]


def _error(block: Block) -> Word:
    return block.order * block.order * (4 * UNIT)


def count_above(block: Block, matrix: str, point: Word) -> tuple[Word, Word]:
    """The eigenvalues above `point`, and the error of that count."""
    pivots, count = block.table("pivots", 1), Variable(FLOATS, 0)
    with loop(0, block.n) as vertex:
        pivots[vertex] = _diagonal(block, matrix, vertex) - point
    with loop(block.n - 1, -1, -1) as vertex:
        pivot = away_from_zero(pivots[vertex])
        tally_sign(count, pivot)
        reciprocal = 1 / pivot
        with each_lower(block, vertex) as (parent, present):
            pivots[parent] = select(present, pivots[parent] - reciprocal, pivots[parent])
    return count.get(), _error(block)


def bisect(block: Block, matrix: str, rank: Word) -> tuple[Word, Word, Word]:
    """A narrow enclosure of the rank-th largest eigenvalue, and the lanes where that is an integer, proved."""
    ceiling = block.order.to_lanes()
    floor = -ceiling if matrix == "adj" else constant(FLOATS, 0)
    below, above = Variable(FLOATS, floor), Variable(FLOATS, ceiling)
    with loop(0, _BISECTIONS):
        middle = (below.get() + above.get()) * 0.5
        past = count_above(block, matrix, middle)[0] >= rank
        below.set(select(past, middle, below.get()))
        above.set(select(past, above.get(), middle))
    low, high = widened(below.get(), above.get(), _error(block))
    low, high = greatest(low, floor), least(high, ceiling)
    nearest = intrinsic("rint", low)
    whole = _within_gap(block, matrix, nearest, greatest(abs(low - nearest), abs(high - nearest)))
    low, high = to_grid(low, high)
    return select(whole, nearest, low), select(whole, nearest, high), whole


def _within_gap(block: Block, matrix: str, integer: Word, offset: Word) -> Word:
    """Whether no eigenvalue can be within `offset` of the integer t, and differ from it.

    The nonzero eigenvalues of M - tI multiply to a nonzero integer, and the Frobenius norm bounds the rest.
    """
    squared_norm = Variable(FLOATS, size(block) * 2)
    with loop(0, block.n) as vertex:
        entry = _diagonal(block, matrix, vertex) - integer
        squared_norm.add(entry * entry)
    mean = squared_norm.get() / greatest(block.order - 1, 1) + 1
    product = Variable(FLOATS, greatest(offset * offset, NEGLIGIBLE))
    with loop(1, block.n):
        product.set(product.get() * mean)
    return product.get() < 0.5

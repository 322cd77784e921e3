"""Stages for resistances and spanning trees: the elimination of B, on L itself.

The last vertex of each component has pivot 0, and is grounded. The other pivots multiply to D, the product of the
components' numbers of spanning trees, which is a common denominator of the inverse X.
"""

from searcher.kernels.accuracy import MAX_DENOMINATOR, Accuracy
from searcher.kernels.block import Block
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.inverse import rebuild
from searcher.kernels.ratios import Factor, Ratio
from searcher.kernels.reals import LARGEST, Faults, Real
from searcher.kernels.structure import adjacency, degrees, lanes
from searcher.native.flow import Variable, loop
from searcher.native.values import FLOATS, INT, Word, constant, fma, greatest, select


def _ground(block: Block) -> None:
    n, adjacent, degree = block.n, adjacency(block), degrees(block)
    weight, inverse_pivot = block.table("conductance", 2), block.table("1/pivot of L", 1)
    largest_minor, determinant = Variable(FLOATS, 1), Variable(FLOATS, 1)
    with loop(0, n) as i:
        largest_minor.set(largest_minor.get() * greatest(degree[i], 1))
        with loop(0, i) as j:
            weight[i, j] = select(lanes(adjacent[i, j]), constant(FLOATS, 1), 0)
    with loop(n - 1, -1, -1) as k:
        pivot = Variable(FLOATS, 0)
        with loop(0, k) as j:
            pivot.add(weight[k, j])
        determinant.set(determinant.get() * select(pivot.get() > 0, pivot.get(), 1))
        inverse_pivot[k] = reciprocal = select(pivot.get() > 0, 1 / pivot.get(), 0)
        with loop(k - 1, -1, -1) as i:
            weight[k, i] = share = weight[k, i] * reciprocal
            with loop(0, i) as j:
                weight[i, j] = fma(share, weight[k, j], weight[i, j])
    is_safe = largest_minor.get() < MAX_DENOMINATOR
    roundings = (block.order * block.order * (block.order + 4) + 8) * block.order  # entries go up to n
    Accuracy(block, "L").record(select(is_safe, determinant.get(), MAX_DENOMINATOR), roundings)


def _invert(block: Block) -> None:
    block.need(_ground)
    inverse_pivot = block.table("1/pivot of L", 1)
    rebuild(
        block, block.table("conductance", 2), inverse_pivot.__getitem__, block.table("grounded inverse", 2)
    )


def grounded_inverse(block: Block, i: Word, j: Word) -> Real:
    block.need(_invert)

    found, entry = Accuracy(block, "L"), block.table("grounded inverse", 2)[i, j]
    bottom = block.memo.setdefault(
        "denominator of X", Factor(lambda: Accuracy(block, "L").common_bottom(), fixed=True)
    )
    settled = found.settle(entry)
    ratio = Ratio(found.numerator(settled).to(INT), {bottom: 1}, found.exact)
    return Real(*found.enclose(settled), 0, MAX_ORDER, ratio, Faults(doubt=~found.trusted))


def determinant(block: Block) -> Real:
    block.need(_ground)
    found = Accuracy(block, "L")
    ratio = Ratio(found.denominator.to(INT), valid=found.predicted)
    return Real(*found.determinant(), 0, LARGEST, ratio, Faults(doubt=~found.trusted))

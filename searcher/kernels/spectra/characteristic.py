"""The characteristic polynomial of a symmetric integer matrix, by Berkowitz's method.

The method does not divide, so it is right modulo 2^64 whatever overflows on the way. A coefficient is at most
prod(1 + |λ|) <= (1 + s)^n in size, where s² is the mean of the λ², that is the sum of the squared entries over n.
"""

from searcher.kernels.block import Block
from searcher.kernels.ratios import SAFE_TOP
from searcher.native.flow import Array, Variable, loop, when
from searcher.native.values import FLOATS, INT, INTS, Word, intrinsic


def characteristic(block: Block, lower: Array) -> tuple[Array, Word]:
    """The coefficients from the leading 1 down, and the lanes in which they are sure to be exact.

    `lower` has the entries on and below the diagonal, as floats.
    """
    n, matrix = block.n, block.table("whole matrix", 2, INTS)
    squares, bound = Variable(FLOATS, 0), Variable(FLOATS, 1)
    with loop(0, n) as i:
        matrix[i, i] = lower[i, i].to(INT)
        squares.add(lower[i, i] * lower[i, i])
        with loop(0, i) as j:
            matrix[i, j] = matrix[j, i] = lower[i, j].to(INT)
            squares.add(lower[i, j] * lower[i, j] * 2)
    factor = intrinsic("sqrt", squares.get() / block.order) + 1
    coefficients, moments = (block.table(name, 1, INTS) for name in ("coefficients", "moments"))
    coefficients[0] = 1
    with loop(0, n) as size:
        bound.set(bound.get() * factor)
        _find_moments(block, matrix, size, moments)
        coefficients[size + 1] = 0
        with loop(0, size + 1) as step:
            k = size + 1 - step
            total = Variable(INTS, coefficients[k] - matrix[size, size] * coefficients[k - 1])
            with loop(0, k - 1) as power:
                total.add(-(moments[power] * coefficients[k - 2 - power]))
            coefficients[k] = total.get()
    return coefficients, bound.get() < SAFE_TOP


def _find_moments(block: Block, matrix: Array, size: Word, moments: Array) -> None:
    """s·A^k s for k < size, where A is the leading block of that size and s the column beside it."""
    vector, image = (block.table(name, 1, INTS) for name in ("moment vector", "moment image"))

    def dot(left: Array, right: Array, start: Word | int = 0) -> Word:
        total = Variable(INTS, 0)
        with loop(0, size) as j:
            total.add(left[j + start] * right[j])
        return total.get()

    with loop(0, size) as i:
        vector[i] = matrix[size, i]
    with loop(0, size, 2) as power:
        moments[power] = dot(vector, vector)
        with when(power + 1 < size):
            with loop(0, size) as i:
                image[i] = dot(matrix, vector, i * block.n)
            moments[power + 1] = dot(vector, image)
            with loop(0, size) as i:
                vector[i] = image[i]

"""Counting the eigenvalues above a point, and the error of each way to count. A matrix is its lower triangle."""

from collections.abc import Sequence

from searcher.kernels.block import UNIT, Block
from searcher.native.flow import Array, Variable, loop
from searcher.native.values import FLOATS, Word, fma, intrinsic, select

NEGLIGIBLE = 2.0**-90
"""Exceeds all that underflow and the guards against it can add."""

LARGEST_ENTRY = 2**100
"""Up to here, no square of an entry overflows when it is divided by a pivot."""

_LEAST_PIVOT = 2.0**-300
_GRID = 2.0**33


def tally_sign(count: Variable, pivot: Word) -> None:
    count.set(select(pivot > 0, count.get() + 1, count.get()))


def away_from_zero(pivot: Word) -> Word:
    return select(abs(pivot) < _LEAST_PIVOT, -_LEAST_PIVOT, pivot)


def widened(low: Word, high: Word, error: Word) -> tuple[Word, Word]:
    """Both ends moved out by `error`, and by enough to cover the roundings in it and in that move."""
    error = error * (1 + 2.0**-20)
    return low - fma(abs(low), 4 * UNIT, error), high + fma(abs(high), 4 * UNIT, error)


def to_grid(low: Word, high: Word) -> tuple[Word, Word]:
    """Rounded outwards, equal eigenvalues mostly get equal enclosures."""
    return intrinsic("floor", low * _GRID) * (1 / _GRID), intrinsic("ceil", high * _GRID) * (1 / _GRID)


def count_above(block: Block, entry: Array, point: Word) -> tuple[Word, Word]:
    """By LDL^T with no pivoting, in place. Also gives the error that the factors admit to."""
    with loop(0, block.n) as i:
        entry[i, i] -= point
    count, growth = Variable(FLOATS, 0), Variable(FLOATS, 0)
    with loop(block.n - 1, -1, -1) as k:
        pivot = entry[k, k]
        tally_sign(count, pivot)
        growth.add(abs(pivot))
        reciprocal = -1 / pivot
        with loop(k - 1, -1, -1) as i:
            factor = entry[k, i] * reciprocal
            growth.add(abs(factor * entry[k, i]))
            with loop(0, i + 1) as j:
                entry[i, j] = fma(factor, entry[k, j], entry[i, j])
    return count.get(), growth.get() * ((block.order + 6) * (2 * UNIT)) + NEGLIGIBLE


class Tridiagonal:
    """A matrix with nearly the same eigenvalues as `entry`, which is used up."""

    def __init__(self, block: Block, entry: Array) -> None:
        self.n = n = block.n
        self.main, self.squares = block.table("main", 1), block.table("squares beside", 1)
        """`squares[i]` is that of the entry between i - 1 and i."""
        self.norm = _frobenius_norm(n, entry)
        rotations = (block.order - 1) * (block.order - 2) * 0.5
        self.error = self.norm * ((rotations + 1) * (32 * UNIT)) + NEGLIGIBLE
        """Covers the rotations and a count."""
        _rotate(n, entry)
        self.main[0], self.squares[0] = entry[0, 0], 0
        with loop(1, n) as i:
            self.main[i], self.squares[i] = entry[i, i], entry[i, i - 1] * entry[i, i - 1]

    def counts_above(self, points: Sequence[Word]) -> list[Word]:
        """By Sturm's sequence. Several at once keep the processor's divider busy."""
        pivots, counts = ([Variable(FLOATS, first) for _ in points] for first in (1, 0))
        with loop(0, self.n) as i:
            for point, pivot, count in zip(points, pivots, counts, strict=True):
                pivot.set(away_from_zero((self.main[i] - point) - self.squares[i] / pivot.get()))
                tally_sign(count, pivot.get())
        return [count.get() for count in counts]


def _frobenius_norm(n: Word, entry: Array) -> Word:
    diagonal, below = Variable(FLOATS, 0), Variable(FLOATS, 0)
    with loop(0, n) as i:
        diagonal.set(fma(entry[i, i], entry[i, i], diagonal.get()))
        with loop(0, i) as j:
            below.set(fma(entry[i, j], entry[i, j], below.get()))
    return intrinsic("sqrt", fma(below.get(), 2, diagonal.get()))


def _rotate(n: Word, entry: Array) -> None:
    """Plane rotations clear each row up to the entry beside the diagonal, from the last row up."""
    with loop(n - 1, 1, -1) as row, loop(0, row - 1) as cleared:
        kept = row - 1
        x, y = entry[row, kept], entry[row, cleared]
        square = fma(x, x, y * y)
        turn = square > _LEAST_PIVOT**2
        length = intrinsic("sqrt", square)
        scale = 1 / length
        cosine, sine = select(turn, x * scale, 1), select(turn, y * scale, 0)
        entry[row, kept] = select(turn, length, x)

        def rotate(first: Word, second: Word) -> tuple[Word, Word]:
            return fma(cosine, first, sine * second), fma(cosine, second, -(sine * first))

        with loop(0, cleared) as j:
            entry[kept, j], entry[cleared, j] = rotate(entry[kept, j], entry[cleared, j])
        with loop(cleared + 1, kept) as j:
            entry[kept, j], entry[j, cleared] = rotate(entry[kept, j], entry[j, cleared])
        top_left, bottom_left = rotate(entry[kept, kept], entry[kept, cleared])
        top_right, bottom_right = rotate(entry[kept, cleared], entry[cleared, cleared])
        entry[kept, kept], entry[kept, cleared] = rotate(top_left, top_right)
        entry[cleared, cleared] = rotate(bottom_left, bottom_right)[1]

"""All eigenvalues of a tridiagonal matrix, roughly. They only choose where to count, and prove nothing."""

from searcher.kernels.block import Block
from searcher.kernels.spectra.counts import Tridiagonal
from searcher.native.flow import Array, Variable, loop, repeat_while
from searcher.native.values import FLOATS, INT, Word, fma, greatest, intrinsic, least, select

_MOST_SWEEPS = 40


def guess_eigenvalues(block: Block, matrix: Tridiagonal) -> Array:
    """Largest first, by the QL iteration without square roots, with Wilkinson's shift."""
    n, main, squares = block.n, block.table("swept main", 1), block.table("swept squares", 1)
    guesses = block.table("guesses", 1)
    least_pivot = (matrix.norm + 2.0**-60) * 2.0**-60
    least_square, converged = least_pivot * least_pivot * 2.0**-20, matrix.error * matrix.error * (1 / 16)
    with loop(0, n) as i:
        main[i], squares[i] = matrix.main[i], matrix.squares[i] + least_square
    squares[n] = 0
    shifted = Variable(FLOATS, 0)
    with loop(0, n) as first:
        sweeps = Variable(INT, 0)
        with repeat_while(lambda: (squares[first + 1] > converged).any() & (sweeps.get() < _MOST_SWEEPS)):
            sweeps.add(1)
            square, half = squares[first + 1], (main[first + 1] - main[first]) * 0.5
            root = intrinsic("copysign", intrinsic("sqrt", fma(half, half, square)), half)
            shift = main[first] - square / (half + root)
            shifted.add(shift)
            _sweep(main, squares, first, n - 1, shift, least_pivot, least_square)
        sinking = Variable(FLOATS, main[first] + shifted.get())
        with loop(0, first) as place:
            held = guesses[place]
            guesses[place] = greatest(held, sinking.get())
            sinking.set(least(held, sinking.get()))
        guesses[first] = sinking.get()
    return guesses


def _sweep(
    main: Array, squares: Array, first: Word, last: Word, shift: Word, least_pivot: Word, least_square: Word
) -> None:
    """One step on rows `first` to `last`. The shift stays subtracted."""

    def nonzero(pivot: Word) -> Word:
        return select(abs(pivot) < least_pivot, least_pivot, pivot)

    pivot = Variable(FLOATS, nonzero(main[last] - shift))
    damped, sine = Variable(FLOATS, pivot.get()), Variable(FLOATS, 0)  # by the squared cosine; squared
    with loop(last, first, -1) as i:
        square, above, before = squares[i], main[i - 1] - shift, damped.get()
        along = pivot.get() * before
        length = along + square
        squares[i + 1] = sine.get() * length + select(i < last, least_square, 0)
        scale = 1 / length
        sine.set(square * scale)
        main[i] = fma(sine.get(), before + above, before)
        pivot.set(nonzero(above - square / pivot.get()))
        damped.set(pivot.get() * (along * scale))
    squares[first + 1] = fma(sine.get() * pivot.get(), damped.get(), least_square)
    main[first] = damped.get()

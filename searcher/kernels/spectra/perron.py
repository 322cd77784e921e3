"""The Perron vector: inverse iteration guesses it, and the residual bounds the error. See docs/certified.md."""

from searcher.formula.spectral.lore import Lore
from searcher.kernels import structure
from searcher.kernels.block import UNIT, Block
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.reals import SOUND, Faults, Origin, Real
from searcher.kernels.spectra.counts import widened
from searcher.kernels.spectra.spectrum import Spectrum
from searcher.native.flow import Array, Variable, loop, when
from searcher.native.values import (
    FLOAT,
    FLOATS,
    INT,
    MASK,
    NONE,
    Word,
    constant,
    fma,
    greatest,
    intrinsic,
    least,
    select,
)

_SHIFT = 2.0**-30
_STEPS = 3
_NEAR = 2.0**-36
_LARGEST_ERROR = 2.0**-12


def _load(block: Block, diagonal: Word | int, on_edge: int) -> Array:
    """The lower triangle."""
    adjacent, matrix = structure.adjacency(block), block.table("for perron", 2)
    with loop(0, block.n) as i:
        matrix[i, i] = diagonal
        with loop(0, i) as j:
            matrix[i, j] = select(structure.lanes(adjacent[i, j]), constant(FLOATS, on_edge), 0)
    return matrix


def _squared_length(block: Block, vector: Array) -> Word:
    total = Variable(FLOATS, 0)
    with loop(0, block.n) as i:
        total.add(vector[i] * vector[i])
    return total.get()


def _guess(block: Block, shift: Word, vector: Array) -> None:
    """Solve (shift·I − A)x = x a few times, by LDL^T. No entry of the result is negative."""
    n, matrix = block.n, _load(block, shift, -1)
    with loop(n - 1, -1, -1) as k:
        vector[k] = 1
        with loop(k - 1, -1, -1) as i:
            factor = -matrix[k, i] / matrix[k, k]
            with loop(0, i + 1) as j:
                matrix[i, j] = fma(factor, matrix[k, j], matrix[i, j])
            matrix[k, i] = factor
    with loop(0, _STEPS):
        with loop(n - 1, -1, -1) as k, loop(0, k) as i:
            vector[i] = fma(matrix[k, i], vector[k], vector[i])
        with loop(0, n) as k:
            vector[k] = vector[k] / matrix[k, k]
            with loop(0, k) as i:
                vector[k] = fma(matrix[k, i], vector[i], vector[k])
        scale = 1 / intrinsic("sqrt", _squared_length(block, vector))
        with loop(0, n) as k:
            vector[k] = abs(vector[k] * scale)


def _find(block: Block) -> None:
    spectrum = Spectrum(block, "for perron", Lore(within_order=True), MAX_ORDER)
    spectrum.find(_load(block, 0, 1), constant(FLOATS, 0), False, SOUND)
    first, second = (spectrum.at(constant(INT, place)) for place in (0, 1))
    vector, residual, near = (
        block.table("perron", 1),
        block.table("residual", 1),
        (first.low + first.high) * 0.5,
    )
    _guess(block, first.high + _SHIFT, vector)
    with loop(0, block.n) as i:
        residual[i] = -near * vector[i]
    with structure.each_edge(block) as (i, j, present):
        residual[i] += select(present, vector[j], 0)
        residual[j] += select(present, vector[i], 0)
    rounding = (block.order + 2) * (block.order + 2) * (4 * UNIT)
    gap = greatest(near - second.high, 0)
    across = (intrinsic("sqrt", _squared_length(block, residual)) + rounding) / gap
    stretch = abs(_squared_length(block, vector) - 1) + rounding
    block.table("perron error", 0)[0] = stretch + across + across * across
    _find_equal(block, vector)


def _find_equal(block: Block, vector: Array) -> None:
    """Label vertices alike where their guesses nearly are, if that partition is equitable. Their entries are equal."""
    n, label, met = block.n, block.table("perron label", 1), block.table("residual", 1)
    has_alike, is_uneven = Variable(MASK, NONE), Variable(MASK, NONE)
    with loop(0, n) as i:
        label[i] = i.to(FLOAT).to_lanes()
        with loop(0, i) as j:
            is_near = abs(vector[i] - vector[j]) < _NEAR * vector[i]
            label[i] = select(is_near, label[j], label[i])
            has_alike.set(has_alike.get() | is_near)
    with when(has_alike.get().any()):
        with loop(0, n) as cell:
            with loop(0, n) as i:
                met[i] = 0
            with structure.each_edge(block) as (i, j, present):
                for one, other in ((i, j), (j, i)):
                    met[one] = select(present & label[other].equals(cell.to(FLOAT)), met[one] + 1, met[one])
            with loop(0, n) as i, loop(0, i) as j:
                is_uneven.set(is_uneven.get() | (label[i].equals(label[j]) & ~met[i].equals(met[j])))
        with loop(0, n) as i:
            label[i] = select(is_uneven.get(), i.to(FLOAT), label[i])


def entry(block: Block, vertex: Word) -> Real:
    block.need(_find)
    guess, error = block.table("perron", 1)[vertex], block.table("perron error", 0)[0]
    low, high = widened(guess, guess, error)
    faults = Faults(undefined=~structure.connected(block)).plus(doubt=~(error < _LARGEST_ERROR))
    origin = Origin(block.module, block.table("perron label", 1)[vertex], sign=1)
    return Real(greatest(low, 0), least(high, 1), 0, 1, None, faults, origin=origin)

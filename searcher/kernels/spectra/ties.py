"""Proving that eigenvalues of two integer matrices are equal, by a factor of both characteristic polynomials.

If an integer polynomial g has a root in an interval where a matrix has at most k eigenvalues, and g^k divides its
characteristic polynomial, then all those eigenvalues are that root. Floats guess g, and exact division checks it.
A polynomial here is monic, and its table has the leading coefficient first.
"""

from typing import NamedTuple

from searcher.kernels.block import UNIT, Block
from searcher.kernels.reals import Listed, Real, down, up
from searcher.native.flow import Array, Variable, loop, repeat_while, subroutine
from searcher.native.values import FLOAT, FLOATS, INT, MASK, Word, fma, greatest, intrinsic, least, select

_NEAR = 2.0**-17
"""Eigenvalues this close are guessed to be equal."""

_EXACT = 2.0**52


class Side(NamedTuple):
    """`times` an eigenvalue, plus `shift`. Both are integers, so it is an eigenvalue of an integer matrix too."""

    listed: Listed
    eigenvalue: Real
    times: Word
    shift: Word


def proved_equal(block: Block, first: Side, second: Side, lanes: Word) -> Word:
    """Of those lanes, the ones where the two sides are equal."""
    words = [lanes & first.listed.of_integers & second.listed.of_integers]
    for listed, eigenvalue, times, shift in (first, second):
        words += [listed.low.start, listed.high.start, listed.order]
        words += [each.to_lanes() for each in (eigenvalue.low, eigenvalue.high, times, shift)]

    def body(frame: Word, wanted: Word, *parts: Word) -> list[Word]:
        inner = Block(block.module, Array(frame, INT))
        return [
            _prove(inner, wanted, _Roots(inner, "first", *parts[:7]), _Roots(inner, "second", *parts[7:]))
        ]

    return subroutine(block.module.qualified("tie"), body, block.frame.start, *words)[0]


class _Roots:
    """All eigenvalues of one side's matrix, and the one in question."""

    def __init__(self, block: Block, name: str, lows: Word, highs: Word, count: Word, *own: Word) -> None:
        self._given, self.count = (Array(lows, FLOATS), Array(highs, FLOATS)), count
        *self._own, self._times, self._shift = own
        self.low, self.high, self.polynomial = (
            block.table(f"{name} tied {part}", 1) for part in ("low", "high", "polynomial")
        )

    def _moved(self, low: Word, high: Word, centre: Word | float) -> tuple[Word, Word]:
        ends, shift = (low * self._times, high * self._times), self._shift - centre
        return down(down(least(*ends)) + shift), up(up(greatest(*ends)) + shift)

    def mean(self) -> Word:
        total = Variable(FLOATS, 0)
        with loop(0, self.count) as k:
            total.add(self._given[0][k])
        return fma(total.get() / self.count.to(FLOAT), self._times, self._shift)

    def move(self, centre: Word) -> tuple[Word, Word]:
        """Fill the tables with `centre` taken off, which keeps coefficients small. Gives the one in question."""
        with loop(0, self.count) as k:
            self.low[k], self.high[k] = self._moved(self._given[0][k], self._given[1][k], centre)
        return self._moved(self._own[0], self._own[1], centre)

    def meeting(self, low: Word, high: Word, stop: Word | None = None) -> Word:
        """How many of them, or of the first `stop`, may lie between those."""
        count = Variable(FLOATS, 0)
        with loop(0, self.count if stop is None else stop) as k:
            count.set(select((self.high[k] < low) | (self.low[k] > high), count.get(), count.get() + 1))
        return count.get()

    def find_polynomial(self) -> Word:
        """Gives the lanes where the enclosures are narrow enough for rounding to recover it."""
        size, spread = Variable(FLOATS, 1), Variable(FLOATS, 0)
        _start(self.polynomial, self.count)
        with loop(0, self.count) as k:
            _add_root(self.polynomial, k + 1, self.low[k])
            size.set(size.get() * (greatest(-self.low[k], self.high[k]) + 1))
            spread.add(self.high[k] - self.low[k] + 4 * UNIT)
        _round(self.polynomial, self.count)
        return size.get() * spread.get() < 0.25

    def is_divisible(self, factor: Array, degree: Word, times: Word, lanes: Word) -> Word:
        """Whether that power of the factor divides the polynomial, which is used up."""
        table, holds = self.polynomial, Variable(MASK, lanes)
        left, remaining = Variable(FLOATS, times), Variable(FLOATS, self.count.to(FLOAT))
        with repeat_while(lambda: (holds.get() & (left.get() > 0)).any()):
            remaining.add(-degree)
            exact = Variable(MASK, remaining.get() >= 0)
            with loop(1, self.count + 1) as j:
                total, size = Variable(FLOATS, table[j]), Variable(FLOATS, abs(table[j]))
                with loop(0, j) as i:
                    term = factor[j - i] * table[i]
                    total.add(-term)
                    size.add(abs(term))
                table[j] = total.get()
                fits = (remaining.get() >= j.to(FLOAT)) | total.get().equals(0)
                exact.set(exact.get() & fits & (size.get() < _EXACT))
            holds.set(holds.get() & (exact.get() | (left.get() <= 0)))
            left.add(-1)
        return holds.get()


def _start(polynomial: Array, most: Word) -> None:
    polynomial[0] = 1
    with loop(1, most + 1) as j:
        polynomial[j] = 0


def _add_root(polynomial: Array, most: Word, root: Word) -> None:
    with loop(most, 0, -1) as j:
        polynomial[j] = fma(-root, polynomial[j - 1], polynomial[j])


def _round(polynomial: Array, most: Word) -> None:
    with loop(1, most + 1) as j:
        polynomial[j] = intrinsic("rint", polynomial[j])


def _sign_at(polynomial: Array, most: Word, degree: Word, point: Word) -> Word:
    """1, -1, or 0 where the roundings of Horner's rule leave it open."""
    value, size = Variable(FLOATS, 1), Variable(FLOATS, 1)
    with loop(1, most + 1) as j:
        counts = degree >= j.to(FLOAT)
        value.set(select(counts, fma(value.get(), point, polynomial[j]), value.get()))
        size.set(select(counts, fma(size.get(), abs(point), abs(polynomial[j])), size.get()))
    error = fma(size.get(), degree * (4 * UNIT), 2.0**-900)
    return select(value.get() > error, 1, select(value.get() < -error, -1, 0))


def _prove(block: Block, lanes: Word, first: _Roots, second: _Roots) -> Word:
    centre, sides = intrinsic("rint", first.mean()), (first, second)
    lows, highs = zip(*(side.move(centre) for side in sides), strict=True)
    low, high = least(*lows) - _NEAR, greatest(*highs) + _NEAR
    counts = [side.meeting(low, high) for side in sides]
    factor, degree, most = (
        block.table("tied factor", 1),
        Variable(FLOATS, 0),
        greatest(first.count, second.count),
    )
    _start(factor, most)
    with loop(0, first.count) as k:  # the conjugates of the root have its multiplicities
        near = first.low[k] - _NEAR, first.high[k] + _NEAR
        chosen = first.meeting(*near, k).equals(0)
        for side, count in zip(sides, counts, strict=True):
            chosen &= side.meeting(*near).equals(count)
        _add_root(factor, k + 1, select(chosen, first.low[k], 0))
        degree.set(select(chosen, degree.get() + 1, degree.get()))
    _round(factor, most)
    signs = [_sign_at(factor, most, degree.get(), end) for end in (low, high)]
    lanes &= (signs[0] * signs[1] < 0) & (abs(centre) < 2.0**50)
    for side, count in zip(sides, counts, strict=True):
        lanes = side.is_divisible(factor, degree.get(), count, lanes & side.find_polynomial())
    return lanes

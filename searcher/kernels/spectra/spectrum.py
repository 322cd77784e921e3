"""A whole spectrum: narrow enclosures of all eigenvalues, and which of them are proved to be integers."""

from dataclasses import replace

from searcher.formula.spectral.lore import Lore
from searcher.kernels.block import Block
from searcher.kernels.edge_list import EVERY_LANE
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.ratios import Ratio
from searcher.kernels.reals import Faults, Listed, Origin, Real, down, up
from searcher.kernels.spectra.counts import NEGLIGIBLE, Tridiagonal, to_grid, widened
from searcher.kernels.spectra.guesses import guess_eigenvalues
from searcher.kernels.structure import degrees, lanes
from searcher.native.flow import Array, Variable, loop, when
from searcher.native.values import (
    FLOAT,
    FLOATS,
    INT,
    INTS,
    MASK,
    SHORT,
    Word,
    greatest,
    intrinsic,
    least,
    select,
)


class Enclosures:
    """A table of numbers from `floor` to `ceiling`, some of which are proved to be integers."""

    def __init__(self, block: Block, name: str, floor: int, ceiling: int) -> None:
        self._floor, self._ceiling = floor, ceiling
        self.low, self.high = block.table(f"{name} low", 1), block.table(f"{name} high", 1)
        self.integer, self.proved = (
            block.table(f"{name} integer", 1, INTS),
            block.table(f"{name} proved", 1, SHORT),
        )

    def _cells(self, place: Word) -> list[Word]:
        return [self.low[place], self.high[place], self.integer[place], lanes(self.proved[place])]

    def at(self, place: Word, last: Word) -> Real:
        """A lane whose place is not from 0 to `last` gets the nearest one that is."""
        place = least(greatest(place, 0), last if place.type == INT else last.to(FLOAT))
        if place.type in (INT, FLOAT):
            low, high, integer, proved = self._cells(place.to(INT))
        else:
            cells = [Variable(kind, 0) for kind in (FLOATS, FLOATS, INTS, MASK)]
            with loop(0, last + 1) as k:
                for cell, part in zip(cells, self._cells(k), strict=True):
                    cell.set(select(place.equals(k.to(FLOAT)), part, cell.get()))
            low, high, integer, proved = (cell.get() for cell in cells)
        ratio, origin = Ratio(integer, valid=proved), Origin(self, place.to(FLOAT))
        return Real(low, high, self._floor, self._ceiling, ratio, origin=origin)


class Spectrum:
    """The tables of one matrix. No eigenvalue is above `size` in size."""

    def __init__(self, block: Block, name: str, lore: Lore, size: int) -> None:
        self._block, self._lore, floor = block, lore, 0 if lore.semidefinite else -size
        self._values = Enclosures(block, name, floor, size)
        self._sums = Enclosures(block, f"{name} sums", floor * MAX_ORDER, size * MAX_ORDER)
        self._faults = [block.table(f"{name} {kind}", 0, SHORT) for kind in Faults._fields]
        self._of_integers = block.table(f"{name} of integers", 0, SHORT)

    @property
    def faults(self) -> Faults:
        return Faults(*(lanes(cell[0]) for cell in self._faults))

    def at(self, place: Word) -> Real:
        """The eigenvalue with `place` others before it."""
        value = self._values.at(place, self._block.n - 1)
        return replace(value, origin=value.origin and value.origin._replace(listed=self.listed))

    def listed(self) -> Listed:
        return Listed(self._values.low, self._values.high, self._block.n, lanes(self._of_integers[0]))

    def sum_of_largest(self, count: Word) -> Real:
        """After `sum_up`."""
        return self._sums.at(count, self._block.n)

    def sum_up(self) -> None:
        """For an integer trace. Then a sum is an integer if its terms are, and also if the other eigenvalues are."""
        n, values, sums = self._block.n, self._values, self._sums
        sums.proved[n] = EVERY_LANE
        with loop(n - 1, -1, -1) as k:
            sums.proved[k] = sums.proved[k + 1] & values.proved[k]
        sums.low[0] = sums.high[0] = sums.integer[0] = 0
        sums.proved[0] = EVERY_LANE
        terms_proved = Variable(SHORT, EVERY_LANE)
        with loop(0, n) as k:
            low, high = down(sums.low[k] + values.low[k]), up(sums.high[k] + values.high[k])
            terms_proved.set(terms_proved.get() & values.proved[k])
            integer = intrinsic("ceil", low)
            proved = lanes(terms_proved.get() | sums.proved[k + 1]) & (integer + 1 > high)
            low = greatest(low, 0) if self._lore.semidefinite else low
            sums.low[k + 1], sums.high[k + 1] = select(proved, integer, low), select(proved, integer, high)
            sums.proved[k + 1] = proved.bits()
            with when(proved.any()):
                sums.integer[k + 1] = integer.to(INT)

    def find(self, entry: Array, radius: Word, is_whole: bool, faults: Faults) -> None:
        """Fill the tables. The true matrix is within `radius` of `entry` in norm."""
        block, lore, n, values = self._block, self._lore, self._block.n, self._values
        for cell, mask in zip(self._faults, faults, strict=True):
            cell[0] = mask.bits()
        self._of_integers[0] = EVERY_LANE if is_whole else 0
        block.subroutine(_enclose, entry.start, radius.to_lanes(), values.low.start, values.high.start)
        if lore.singular:
            values.low[n - 1] = values.high[n - 1] = 0
        proves_integers = is_whole or lore.over_degrees
        if proves_integers:
            denominator = Variable(FLOATS, 1)
            if lore.over_degrees:
                with loop(0, n) as vertex:
                    denominator.set(denominator.get() * greatest(degrees(block)[vertex], 1))
            tables = values.low, values.high, values.integer, values.proved
            block.subroutine(_prove_integers, denominator.get(), *(table.start for table in tables))
        with loop(0, n) as k:
            if proves_integers:
                values.low[k], values.high[k] = to_grid(values.low[k], values.high[k])
            else:
                values.proved[k] = 0
            if lore.semidefinite:
                values.low[k] = greatest(values.low[k], 0)


def _enclose(block: Block, entries: Word, radius: Word, lows: Word, highs: Word) -> None:
    """A count on each side of a guess confirms it. A side that is not confirmed is bounded by the norm."""
    matrix = Tridiagonal(block, Array(entries, FLOATS, block.n))
    guesses, low, high = guess_eigenvalues(block, matrix), Array(lows, FLOATS), Array(highs, FLOATS)
    with loop(0, block.n) as k:
        below, above = guesses[k] - matrix.error, guesses[k] + matrix.error
        past_below, past_above = (count > k.to(FLOAT) for count in matrix.counts_above([below, above]))
        below = select(past_below, below, -matrix.norm)
        above = select(past_above, matrix.norm, least(above, matrix.norm))  # a NaN gives way
        low[k], high[k] = widened(below, above, matrix.error + radius)


def _prove_integers(
    block: Block, denominator: Word, lows: Word, highs: Word, integers: Word, proofs: Word
) -> None:
    """For an integer t, the nonzero eigenvalues of M - tI and `denominator` multiply to a nonzero integer.

    So an eigenvalue is t if it is too near t for that.
    """
    low, high = Array(lows, FLOATS), Array(highs, FLOATS)
    integer, proved = Array(integers, INTS), Array(proofs, SHORT)
    with loop(0, block.n) as k:
        nearest = intrinsic("ceil", low[k])
        hopeful = (nearest <= high[k]) & (abs(nearest) < 2.0**50)
        proved[k] = 0
        with when(hopeful.any()):
            product = Variable(FLOATS, denominator)
            with loop(0, block.n) as other:
                under, over = nearest - low[other], high[other] - nearest
                may_be_left_out = (under >= 0) & (over >= 0) & ~other.equals(k)
                factor = greatest(greatest(under, over), select(may_be_left_out, 1, 0))
                product.set(greatest(product.get() * factor, NEGLIGIBLE))
            equal = hopeful & ((product.get() < 0.5) | low[k].equals(high[k]))
            low[k], high[k] = select(equal, nearest, low[k]), select(equal, nearest, high[k])
            integer[k], proved[k] = nearest.to(INT), equal.bits()

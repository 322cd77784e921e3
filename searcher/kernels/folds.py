"""Carrying numbers and tests across the rounds of a loop."""

import math
from collections.abc import Callable
from dataclasses import replace

from searcher.kernels import ratios
from searcher.kernels.ratios import Bottom, Factor, Ratio
from searcher.kernels.reals import LARGEST, LARGEST_WHOLE, Faults, Real, Test, down, signs, up, whole
from searcher.native.flow import Bookmark
from searcher.native.values import ALL, FLOATS, INTS, MASK, NONE, Word, greatest, select


class FaultCell:
    def __init__(self, before: Bookmark) -> None:
        self._masks = [before.variable(MASK, NONE) for _ in Faults._fields]

    def get(self) -> Faults:
        return Faults(*(mask.get() for mask in self._masks))

    def add(self, faults: Faults, lanes: Word) -> None:
        for mask, value in zip(self._masks, self.get().join(faults.within(lanes)), strict=True):
            mask.set(value)


class Conjunction:
    """`all` of the tests added, starting at `before`."""

    def __init__(self, before: Bookmark) -> None:
        self._masks = [before.variable(MASK, mask) for mask in (ALL, ALL, NONE)]
        self._slack = [before.variable(FLOATS, float("inf")) for _ in range(2)]
        self.faults = FaultCell(before)

    def get(self) -> Test:
        truth, positive, negative, low, high = (cell.get() for cell in self._masks + self._slack)
        return Test(truth, positive, negative, low, high, self.faults.get())

    def add(self, test: Test, lanes: Word) -> None:
        joined = self.get().both(test, lanes)
        parts = (joined.truth, joined.positive, joined.negative, joined.low, joined.high)
        for cell, part in zip(self._masks + self._slack, parts, strict=True):
            cell.set(part)
        self.faults.add(test.faults, lanes)


class _RatioCell:
    """A shadow whose bottom is the terms' fixed factors times one that the loop carries."""

    def __init__(self, before: Bookmark, term: Ratio) -> None:
        self._fixed: Bottom = {factor: power for factor, power in term.bottom.items() if factor.fixed}
        self._varying = ratios.without(term.bottom, self._fixed)
        self._top, self._valid = before.variable(INTS, 0), before.variable(MASK, ALL)
        self._residue, self._bound = before.variable(INTS, 1), before.variable(FLOATS, 1)

    def get(self) -> Ratio:
        carried = {Factor.of(self._residue.get(), self._bound.get()): 1} if self._varying else {}
        return Ratio(self._top.get(), self._fixed | carried, self._valid.get())

    def set(self, ratio: Ratio, lanes: Word) -> None:
        residue, bound = ratios.evaluate(ratios.without(ratio.bottom, self._fixed))
        parts = (ratio.top, ratio.valid, residue, bound)
        for cell, part in zip((self._top, self._valid, self._residue, self._bound), parts, strict=True):
            cell.set(select(lanes, part, cell.get()))


class Total:
    """The sum, or the maximum, of the one term that a loop's body adds."""

    def __init__(self, before: Bookmark, is_sum: bool) -> None:
        self._before, self._is_sum = before, is_sum
        self.faults = FaultCell(before)
        self.get: Callable[[], Real]

    def add(self, term: Real, lanes: Word, most_terms: int) -> None:
        self.faults.add(term.faults, lanes)
        if self._is_sum:
            self._add_to_sum(term, lanes, most_terms)
        else:
            self._add_to_maximum(term, lanes)

    def _add_to_sum(self, term: Real, lanes: Word, most_terms: int) -> None:
        least, most = min(term.least * most_terms, 0), max(term.most * most_terms, 0)
        low, high = self._before.variable(FLOATS, 0), self._before.variable(FLOATS, 0)
        if term.is_whole and max(-least, most) <= LARGEST_WHOLE:
            low.set(select(lanes, low.get() + term.low, low.get()))
            self.get = lambda: whole(low.get(), least, most, self.faults.get())
            return
        low.set(select(lanes, down(low.get() + term.low), low.get()))
        high.set(select(lanes, up(high.get() + term.high), high.get()))
        ratio = _RatioCell(self._before, term.ratio) if term.ratio else None
        if ratio and term.ratio:
            ratio.set(ratio.get() + term.ratio, lanes)

        def result() -> Real:
            floor = greatest(low.get(), 0) if least >= 0 else low.get()
            faults = self.faults.get().plus(doubt=~(greatest(-floor, high.get()) <= float(LARGEST)))
            return Real(
                floor,
                high.get(),
                max(least, -LARGEST),
                min(most, LARGEST),
                ratio.get() if ratio else None,
                faults,
            )

        self.get = result

    def _add_to_maximum(self, term: Real, lanes: Word) -> None:
        low, high = (self._before.variable(FLOATS, -4.0 * LARGEST) for _ in range(2))
        seen = self._before.variable(MASK, NONE)
        seen.set(seen.get() | lanes)
        ratio = None if term.is_whole or not term.ratio else _RatioCell(self._before, term.ratio)
        if ratio and term.ratio:
            sign = signs(term, Real(low.get(), high.get(), term.least, term.most, ratio.get()))
            ratio.set(term.ratio.only(~sign.unknown), lanes & (sign.positive | sign.unknown))
        origin = term.origin if term.origin and term.origin.sign else None
        if origin:
            place = self._before.variable(FLOATS, math.nan)
            stays = ~lanes | (term.high < low.get()) | origin.place.equals(place.get())
            place.set(select(stays, place.get(), select(term.low > high.get(), origin.place, math.nan)))
        low.set(select(lanes & (term.low > low.get()), term.low, low.get()))
        high.set(select(lanes & (term.high > high.get()), term.high, high.get()))

        def result() -> Real:
            faults = self.faults.get().plus(undefined=~seen.get())
            if term.is_whole:
                return whole(low.get(), term.least, term.most, faults)
            value = Real(low.get(), high.get(), term.least, term.most, ratio.get() if ratio else None, faults)
            return replace(value, origin=origin._replace(place=place.get())) if origin else value

        self.get = result

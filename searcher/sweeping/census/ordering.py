"""Putting the numbers of a census in order, and finding those that are equal. Floats only ever tell them apart."""

import json
from collections.abc import Iterator, Sequence
from functools import cache, cmp_to_key
from itertools import pairwise

import numpy as np
from flint import fmpq

from searcher import numbers
from searcher.evaluation.cells import Mark
from searcher.numbers import Number
from searcher.sweeping.census import arrays
from searcher.sweeping.census.arrays import Integers
from searcher.sweeping.census.sheet import Place

_ROUNDINGS = 2.0**-50
"""More than the relative error of a quotient of two integers that are first rounded to floats."""


class Ordering:
    def __init__(self, others: Sequence[str]) -> None:
        self._other = cache(lambda index: numbers.load(json.loads(others[index])))
        self.is_proved = True
        """False once two numbers were taken for equal that only agree to the limit of precision."""

    def number(self, top: int, bottom: int) -> Number:
        return top if bottom == 1 else self._other(top) if bottom == Mark.OTHER else fmpq(top, bottom)

    def keys(self, column: list[Place]) -> Iterator[Integers]:
        """Keys for `arrays.ranks`. On the way, equal numbers in the column come to be written alike."""
        for index, (tops, bottoms) in enumerate(column):
            low, high = arrays.span(bottoms)
            if low < 1:  # the end of a list, then numbers, then undefined and undecided
                yield np.where(bottoms < Mark.OTHER.value, -bottoms, bottoms != Mark.ABSENT.value)
            if high > 1 or (low < 1 and (bottoms == Mark.OTHER.value).any()):
                tops, column[index] = self._by_size(column[index])
            yield tops

    def _by_size(self, place: Place) -> tuple[Integers, Place]:
        which, lines = arrays.ranks(place, len(place.tops))
        tops, bottoms = (words.astype(np.int64) for words in place.take(lines))
        quotients = tops / np.maximum(bottoms, 1)
        low, high = quotients - abs(quotients) * _ROUNDINGS, quotients + abs(quotients) * _ROUNDINGS
        is_other = bottoms == Mark.OTHER.value
        for index in np.flatnonzero(is_other):
            low[index], high[index] = numbers.float_bounds(self._other(int(tops[index])))
        order = np.flatnonzero(is_other | (bottoms > 0))
        order = order[np.argsort(low[order])]
        is_apart = low[order][1:] > np.maximum.accumulate(high[order])[:-1]
        cuts = np.flatnonzero(np.r_[True, is_apart, True])
        sizes, spelling = np.zeros(len(lines), np.int64), np.arange(len(lines))
        sizes[order] = np.arange(len(order))
        for cut in np.flatnonzero(np.diff(cuts) > 1):
            close = order[cuts[cut] : cuts[cut + 1]].tolist()
            values = {index: self.number(int(tops[index]), int(bottoms[index])) for index in close}
            for size, equal in enumerate(self._runs(values), cuts[cut]):
                sizes[equal], spelling[equal] = size, min(equal, key=lambda one: _plainness(values[one]))
        return sizes[which], place.take(lines[spelling][which]) if is_other.any() else place

    def _runs(self, values: dict[int, Number]) -> list[list[int]]:
        """The keys of equal values, least first."""

        @cache
        def compare(first: int, second: int) -> int:
            try:
                return numbers.compare(values[first], values[second])
            except numbers.Undecided:
                self.is_proved = False
                return 0

        in_order = sorted(values, key=cmp_to_key(compare))
        runs = [in_order[:1]]
        for before, key in pairwise(in_order):
            if compare(key, before):
                runs.append([])
            runs[-1].append(key)
        return runs


def _plainness(number: Number) -> tuple[bool, int, str]:
    return isinstance(number, numbers.Irrational), len(str(number)), str(number)

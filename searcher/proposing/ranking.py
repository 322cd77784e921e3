"""Which candidate comes next: a simple one, sharp on many graphs, that says something which those above do not."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from searcher.proposing.expressions import (
    TOLERANCE,
    Expression,
    Floats,
    are_close,
    columns_of,
    is_whole,
    parts_of,
    values_of,
)
from searcher.proposing.fitting import LEAST_TOUCHES, Candidate, gap, score
from searcher.proposing.grammar import signatures
from searcher.proposing.known import Known
from searcher.proposing.table import Sample

_POOL = 3000
_SHARPENS, _IS_THEOREM, _NO_NEW_TOUCH, _ONLY_SMALL, _CONSTANT = -2.0, -3.0, 1.0, 1.5, 1.5
"""Added to a score."""
_SIMPLE, _OWN_SHARE = 6, 0.15
"""A bound that is sharp just where a listed one is counts as its variant, unless it costs at most this, and is the
best so far on that share of the graphs."""
_LEAST_GAIN = 0.2
"""On some graph, a bound must close this share of the gap that those above it leave."""
_NEEDLESS_GROWTH = 4
"""Added to the cost of fib or a power, where the target stays within a polynomial of the order."""


class Ranking:
    """Candidates are known by their places in `candidates`."""

    def __init__(self, sample: Sample, side: int, exhausted: int, last: int, known: Sequence[Known]) -> None:
        """Bounds are compared up to the order `last`."""
        self._side, self._orders, self._target = side, sample.orders, sample.values[-1]
        self._values = sample.values
        self._compared = sample.orders <= last
        self._is_whole = is_whole(self._target)
        sizes = np.abs(self._target[self._target != 0])
        self._is_exponential = bool(sizes.size and sizes.max() > sizes.min() * float(sample.orders[-1]) ** 5)
        listed = np.unique(sample.orders[sample.orders <= exhausted])
        self._least_orders = min(LEAST_TOUCHES, len(np.unique(sample.orders)))
        self._late, self._exhausted = listed[-min(2, len(listed))], exhausted
        self._known = {each.name + " " * k: self._strength(each.bounds) for k, each in enumerate(known)}
        self._pool: dict[int, tuple[float, Candidate, Floats, NDArray[np.bool_]]] = {}
        self.candidates: list[Candidate] = []

    def _strength(self, bounds: Floats) -> Floats:
        """As an upper bound, where bounds are compared. That of a whole number is rounded."""
        upper = self._side * bounds[self._compared]
        upper = np.where(np.isnan(upper), np.inf, upper)
        return np.floor(upper + 1e-7) if self._is_whole else upper

    def add(self, candidates: Iterable[tuple[Candidate, Floats]]) -> None:
        envelope = self._envelope([])
        for candidate, bounds in candidates:
            with np.errstate(all="ignore"):
                touched = are_close(bounds, self._target) | (np.abs(bounds) + np.abs(self._target) < 1e-300)
                distance = float(gap(bounds[self._compared], self._target[self._compared]))
            orders = np.unique(self._orders[touched])
            if not candidate.is_facet and (len(orders) < self._least_orders or orders[-1] < self._late):
                continue
            strength = self._strength(bounds)
            if not _beats(strength, envelope).any():
                continue
            if not candidate.is_facet and self._splits_cases(candidate, strength):
                continue
            cost = candidate.cost + _NEEDLESS_GROWTH * (
                not self._is_exponential and _grows(candidate.expression)
            )
            merit = float(score(cost, int(touched.sum()), distance))
            if not columns_of(candidate.expression):
                merit += _CONSTANT
            elif candidate.is_facet:
                merit += _IS_THEOREM
            elif orders[-1] <= self._exhausted < self._orders[-1]:
                merit += _ONLY_SMALL
            merit += _SHARPENS * bool(self._sharpened(strength))
            key = int(signatures(bounds))
            if key not in self._pool or merit < self._pool[key][0]:
                self._pool[key] = merit, candidate, strength, touched[self._compared]
            if len(self._pool) > 2 * _POOL:
                self._pool = dict(sorted(self._pool.items(), key=lambda item: item[1][0])[:_POOL])

    def close(self) -> None:
        """After the last `add`."""
        pool = sorted(self._pool.values(), key=lambda entry: entry[0])[:_POOL]
        shape = len(pool), int(self._compared.sum())
        self.candidates = [entry[1] for entry in pool]
        self._merits = np.array([entry[0] for entry in pool])
        self._strengths = np.array([entry[2] for entry in pool]).reshape(shape)
        self._touched = np.array([entry[3] for entry in pool], np.bool_).reshape(shape)
        self._is_theorem = np.array([entry[1].is_facet for entry in pool], np.bool_)
        self._costs = np.array([candidate.cost for candidate in self.candidates])
        self._touch_keys = signatures(np.where(self._touched, np.pi, 0.0))
        self._pool.clear()

    def _sharpened(self, strength: Floats) -> list[str]:
        return [
            name.rstrip()
            for name, known in self._known.items()
            if np.isfinite(known).mean() > 0.9 and not _beats(known, strength).any()
        ]

    def sharpened_by(self, place: int) -> list[str]:
        """The known bounds that it is nowhere worse than."""
        return list(dict.fromkeys(self._sharpened(self._strengths[place])))

    def _envelope(self, listed: Sequence[int]) -> Floats:
        lines = [*self._known.values(), *(self._strengths[place] for place in listed)]
        return np.min([np.full(int(self._compared.sum()), np.inf), *lines], axis=0)  # type: ignore[no-any-return]

    def after(self, listed: Sequence[int]) -> Iterator[int]:
        """Those that may follow, best first. Some come twice."""
        better = _beats(self._strengths, envelope := self._envelope(listed))
        target = self._side * self._target[self._compared]
        is_material = (better & (self._strengths <= target + (1 - _LEAST_GAIN) * (envelope - target))).any(
            axis=1
        )
        share = better.mean(axis=1)
        alike = np.zeros(len(share), np.intp)
        for place in listed:
            alike += self._sharp_as(place)
        is_its_own = (alike == 0) | ((alike == 1) & (self._costs <= _SIMPLE) & (share >= _OWN_SHARE))
        usable = (self._is_theorem & (share > 0)) | (is_its_own & is_material)
        merits = (
            self._merits + _NO_NEW_TOUCH * ~(better & self._touched).any(axis=1) - 0.4 * np.log(share + 1e-9)
        )
        order = np.argsort(merits, kind="stable")
        for place in (order := order[usable[order]]).tolist():
            rivals = order[self._sharp_as(place)[order] & (self._costs[order] <= self._costs[place] + 1)]
            yield from (rival for rival in rivals.tolist() if self._supersedes(rival, place))
            yield place

    def _sharp_as(self, place: int) -> NDArray[np.bool_]:
        return np.asarray(self._touch_keys == self._touch_keys[place])

    def _supersedes(self, rival: int, place: int) -> bool:
        ours, theirs = self._strengths[place], self._strengths[rival]
        return bool(_beats(theirs, ours).any() and not _beats(ours, theirs).any())

    def is_simple(self, place: int) -> bool:
        """Only such a bound may be sharp on just the same graphs as one above it."""
        return bool(self._costs[place] <= _SIMPLE)

    def _splits_cases(self, candidate: Candidate, strength: Floats) -> bool:
        """As 2 + 1/(max_degree - n) does once it is rounded, or 4 - (n - leaves - 4)^2."""
        if self._is_whole and candidate.cost > 3 and np.ptp(strength) <= 1:
            return True
        parts = [
            part for part in parts_of(candidate.expression) if isinstance(part, tuple) and part[0] == "**"
        ]
        return any((base := values_of(part[1], self._values)).min() < 0 < base.max() for part in parts)


def _grows(expression: Expression) -> bool:
    return any(
        isinstance(part, tuple) and part[0] in ("fib", "**") and not isinstance(part[-1], Fraction)
        for part in parts_of(expression)
    )


def _beats(strength: Floats, other: Floats) -> NDArray[np.bool_]:
    with np.errstate(invalid="ignore"):
        return strength + 100 * TOLERANCE * np.abs(strength) < other

"""Graphs that may be worth keeping, held as arrays until the exact path sees the survivors."""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from searcher.errors import InputError
from searcher.kernels.frame import EVENT, GROUP_TABLE
from searcher.tally import Bar, Place, Quota

MAX_GROUPS = 10_000

MOST_ALIKE = 1_000
"""So many of a shard's tightest graphs with one enclosure go to the exact path, to learn which is least."""

_EXACT_INTEGER = 2**52

Events = NDArray[np.void]
Rows = NDArray[np.bytes_]


class Candidates:
    """Events, each with its graph's row as a byte string."""

    def __init__(self, events: Events | None = None, rows: Rows | None = None) -> None:
        self.events = np.empty(0, EVENT) if events is None else events
        self.rows = np.empty(0, "S1") if rows is None else rows

    def __len__(self) -> int:
        return len(self.events)

    def __getitem__(self, which: NDArray[np.bool_] | NDArray[np.intp]) -> "Candidates":
        return Candidates(self.events[which], self.rows[which])

    def __add__(self, other: "Candidates") -> "Candidates":
        if not len(self) or not len(other):
            return self if len(self) else other
        return Candidates(
            np.concatenate([self.events, other.events]), np.concatenate([self.rows, other.rows])
        )

    def up_to(self, place: Place) -> NDArray[np.bool_]:
        edges = self.events["edges"]
        early: NDArray[np.bool_] = (edges < place[0]) | ((edges == place[0]) & (self.rows <= place[1]))
        return early

    def in_order(self) -> NDArray[np.intp]:
        return np.lexsort((self.rows, self.events["edges"]))

    def row(self, index: int) -> bytes:
        return self.rows[index : index + 1].tobytes()  # a single item would lose its trailing zeros

    def place(self, index: int) -> Place:
        return int(self.events["edges"][index]), self.row(index)


class Earliest:
    """The first `keep` graphs by place."""

    def __init__(self, keep: int, bar: Place | None) -> None:
        self.keep, self.bar = keep, bar if keep else (-1, b"")
        self.held = Candidates()

    @property
    def most_edges(self) -> float:
        return self.bar[0] if self.bar else math.inf

    def add(self, new: Candidates) -> None:
        if self.bar and len(new):
            new = new[new.up_to(self.bar)]
        if len(new):
            merged = self.held + new
            self.held = merged[merged.in_order()[: self.keep]]
            if len(self.held) == self.keep:
                self.bar = self.held.place(self.keep - 1)


def _reduced(
    top: NDArray[np.float64], bottom: NDArray[np.float64]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    tops, bottoms = np.where(bottom > 0, top, 0).astype(np.int64), bottom.astype(np.int64)
    common = np.maximum(np.gcd(tops, bottoms), 1)
    return tops // common, bottoms // common


class _Contest:
    """One ranking: every graph whose enclosure does not rule it out."""

    def __init__(self, quota: Quota, bar: Bar | None) -> None:
        self.quota = quota
        self.cutoff = bar.high if bar else math.inf if quota.top else -math.inf
        self.held = Candidates()
        self.passed_over = Candidates()
        """Of the graphs left out because too many share their enclosure, one with the least lower bound."""
        self._open_from = bar.open_from if bar else math.inf
        self._full: dict[tuple[float, float], Place] = {}
        """Classes of ties that have no more room, by their name in `_classes`."""
        if bar and bar.full_at and max(map(abs, bar.full_at[0].as_integer_ratio())) < _EXACT_INTEGER:
            self._full[bar.full_at[0].numerator, -bar.full_at[0].denominator] = bar.full_at[1]

    def _classes(self, events: Events) -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.bool_]]:
        """Two numbers that name each event's class of ties, and whether it has a class.

        A known fraction p/q is in (p, -q). For the tightest graphs alone, an enclosure names a class too,
        (low, width), whose members need not tie.
        """
        top, bottom = _reduced(events["top"], events["bottom"])
        rational = events["bottom"] > 0
        first = np.where(rational, top, events["low"])
        second = np.where(rational, -bottom, events["high"] - events["low"])
        return first, second, rational | ((events["bottom"] == 0) & (self.quota.goal == "claim"))

    def add(self, new: Candidates) -> None:
        new = new[new.events["low"] <= self.cutoff]
        if self._full and len(new):
            first, second, classed = self._classes(new.events)
            late = np.zeros(len(new), bool)
            for (one, two), place in self._full.items():
                if (members := classed & (first == one) & (second == two)).any():
                    late |= members & ~new.up_to(place)
            self._pass_over(new[late & (second > 0)])
            new = new[~late]
        if len(new):
            self._prune(self.held + new, 2 * self.quota.most_ranked)

    def _pass_over(self, dropped: Candidates) -> None:
        if len(dropped):
            both = self.passed_over + dropped
            self.passed_over = both[np.lexsort((both.rows, both.events["edges"], both.events["low"]))[:1]]

    def _prune(self, pool: Candidates, crowd: int) -> None:
        """Drop the graphs that are beaten and, if more than `crowd` remain, the surplus ties."""
        top, most = self.quota.top, self.quota.most_ranked
        if len(pool) >= top:
            self.cutoff = min(self.cutoff, float(np.partition(pool.events["high"], top - 1)[top - 1]))
            pool = pool[pool.events["low"] <= self.cutoff]
        if len(pool) > crowd:
            first, second, classed = self._classes(pool.events)
            order = np.lexsort((pool.rows, pool.events["edges"], second, first, classed))
            pool, first, second, classed = pool[order], first[order], second[order], classed[order]
            index = np.arange(len(pool))
            starts = np.r_[True, (first[1:] != first[:-1]) | (second[1:] != second[:-1]) | ~classed[:-1]]
            seniority = index - np.maximum.accumulate(np.where(starts, index, 0))
            room = np.where((second > 0) & (first < self._open_from), max(most, MOST_ALIKE), most)
            for last in index[(seniority == room - 1) & classed]:
                self._full[first[last], second[last]] = pool.place(last)
            self._pass_over(pool[(seniority >= room) & (second > 0)])
            pool = pool[seniority < room]
        self.held = pool

    def finalists(self) -> Candidates:
        if len(self.held):
            self._prune(self.held, self.quota.most_ranked)
        return self.held


class Rankings:
    """A contest for each group."""

    def __init__(self, quota: Quota, bars: dict[Fraction | None, Bar], grouped: bool) -> None:
        self._quota, self._grouped = quota, grouped
        self._contests = {group: _Contest(quota, bar) for group, bar in bars.items()}
        if not grouped:
            self._contests.setdefault(None, _Contest(quota, None))

    def __len__(self) -> int:
        return max((len(contest.held) for contest in self._contests.values()), default=0)

    def write_cutoffs(self, ungrouped: NDArray[np.float64], by_group: NDArray[np.float64]) -> None:
        by_group[:] = math.inf
        for group, contest in self._contests.items():
            if group is None:
                ungrouped[:] = contest.cutoff
            elif group.denominator == 1 and 0 <= group < GROUP_TABLE:
                by_group[group.numerator] = contest.cutoff

    def add(self, new: Candidates) -> None:
        if not self._grouped:
            self._contests[None].add(new)
            return
        top, bottom = _reduced(new.events["group_top"], new.events["group_bottom"])
        order = np.lexsort((top, bottom))
        changes = np.flatnonzero((np.diff(top[order]) != 0) | (np.diff(bottom[order]) != 0)) + 1
        for members in np.split(order, changes) if len(new) else ():
            group = Fraction(int(top[members[0]]), int(bottom[members[0]]))
            if group not in self._contests:
                if len(self._contests) >= MAX_GROUPS:
                    raise InputError(f"the formula to group by takes more than {MAX_GROUPS:,} values")
                self._contests[group] = _Contest(self._quota, None)
            self._contests[group].add(new[members])

    def passed_over(self) -> list[Candidates]:
        return [contest.passed_over for contest in self._contests.values()]

    def drain(self) -> list[Candidates]:
        """Hand over the survivors. The cutoffs stay."""
        survivors = [contest.finalists() for contest in self._contests.values()]
        for contest in self._contests.values():
            contest.held = Candidates()
        return survivors

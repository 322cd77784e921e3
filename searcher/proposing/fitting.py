"""Candidates: expressions whose outer constants are fitted so that they touch the target, and never cross it."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from searcher.proposing import grammar
from searcher.proposing.expressions import ONE, TOLERANCE, Expression, Floats, are_close, values_of
from searcher.proposing.grammar import Chunk
from searcher.proposing.measuring import Rows
from searcher.proposing.table import Sample

LEAST_TOUCHES = 3
_CORE_SMALL, _CORE_EXTREME, _CORE_REFUTING = 64, 56, 40
_LARGEST_IN_CORE = 30
_PILOT = 3000
_TRIED_SHARE = 1 / 12
_SIMPLE = np.array(sorted({p / q for p in range(-24, 25) for q in range(1, 13)}))
_FEW_SLOPES = (1.0, -1.0)
_SOME_SLOPES = (*_FEW_SLOPES, 2.0, -2.0, 1 / 2, -1 / 2)
_MANY_SLOPES = (
    *_SOME_SLOPES,
    *(s * x for s in (1, -1) for x in (3, 4, 1 / 3, 2 / 3, 3 / 2, 1 / 4, 3 / 4, 4 / 3, 1 / 5, 2 / 5, 1 / 6)),
)


@dataclass(frozen=True)
class Candidate:
    expression: Expression
    cost: float
    """Its size, with a charge for each constant."""
    is_facet: bool = False
    """It is a theorem on trees."""


@dataclass(frozen=True)
class _View:
    """A function of the target that is bounded in its place."""

    values: Floats
    direction: int
    """1 if it grows with the target, and -1 if it falls."""
    undo: Callable[[Expression], Expression]
    cost: float
    is_main: bool = False


def _views(core: Floats, used: Sequence[int], known: Sequence[Expression]) -> Iterator[_View]:
    target = core[-1]
    yield _View(target, 1, lambda f: f, 0, is_main=True)
    if (target > 0).all():
        yield _View(1 / target, -1, lambda f: ("/", ONE, f), 1, is_main=bool(target.max() <= 1))
    if (target >= 0).all():
        yield _View(target**2, 1, lambda f: ("sqrt", f), 1)
    for base in (*used, *known):
        values = values_of(base, core)
        yield _View(values_of(("-", 0, 1), np.array([target, values])), 1, _wrapper("+", base), 2)
        if (values > 0).all():
            yield _View(target / values, 1, _wrapper("*", base), 2)
            if (target > 0).all() and target.max() <= 1:
                yield _View(values / target, -1, _wrapper("/", base), 2)


def _wrapper(function: str, base: Expression) -> Callable[[Expression], Expression]:
    return lambda f: (function, base, f)


def _snapped(constants: Floats) -> Floats:
    """The simple fraction that each is, or NaN."""
    near = _SIMPLE[np.searchsorted(_SIMPLE, constants - 1e-6).clip(0, len(_SIMPLE) - 1)]
    return np.where(np.abs(near - constants) < 1e-6 * np.abs(near) + 1e-9, near, np.nan)


def _charge(constants: Floats) -> Floats:
    size = np.abs(constants)
    is_plain = (size == 0.5) | ((size == np.rint(size)) & (size <= 2))
    return np.where(is_plain, 1, np.where(are_close(size * 12, np.rint(size * 12)) & (size <= 4), 1.5, 2.5))


def _fits(chunk: Chunk, goal: Floats, slopes: Sequence[float]) -> Iterator[tuple[Rows, Floats, Floats]]:
    """The lines f, with slopes c and constants d, for which goal <= c*f + d is the best of its kind."""
    values, lowered = chunk.values, goal - 1e-12 * np.abs(goal)
    sign = np.where(values.min(axis=1) >= 0, 1.0, np.where(values.max(axis=1) <= 0, -1.0, np.nan))
    factor = sign * _snapped(np.fmax.reduce(goal / np.abs(values), axis=1))
    lines = np.flatnonzero(np.abs(factor) > 0)
    yield lines, factor[lines], np.zeros(len(lines))
    for slope in slopes:
        constant = _snapped((lowered - slope * values).max(axis=1))
        lines = np.flatnonzero(np.isfinite(constant))
        yield lines, np.full(len(lines), slope), constant[lines]


def _fraction(value: float) -> Fraction:
    return Fraction(value).limit_denominator(12)


def gap(bounds: Floats, target: Floats) -> Floats:
    """The mean relative distance."""
    found: Floats = (np.abs(bounds - target) / (np.abs(bounds) + np.abs(target) + 1e-300)).mean(axis=-1)
    return found


def score(cost: Floats | float, touches: NDArray[np.intp] | int, distance: Floats | float) -> Floats:
    """Lower is better."""
    return np.asarray(0.5 * cost - np.log(np.maximum(touches, 1)) + 3 * distance)


def failures(bounds: Floats, target: Floats, side: int) -> NDArray[np.bool_]:
    """Where a bound seems to fail, or to have no value."""
    with np.errstate(invalid="ignore"):
        holds: NDArray[np.bool_] = side * (bounds - target) >= -TOLERANCE * np.abs(target) - 1e-13 * (
            target == 0
        )
    return ~holds


class Fitter:
    """It fits on a core of few rows. A sharp bound that touches one of them gets its true constants."""

    def __init__(self, sample: Sample, side: int, known: Sequence[Expression]) -> None:
        self._sample, self._side, self._known = sample, side, known
        self._refuting: Counter[int] = Counter()

    def candidates(self, count: float, deadline: float) -> Iterator[tuple[Candidate, Floats]]:
        """Those that hold on the sample, with their values there. About `count` expressions are tried."""
        values = self._sample.values
        used = [k for k, column in enumerate(values[:-1]) if np.isfinite(column).all() and np.ptp(column) > 0]
        if np.isfinite(extreme := _snapped(self._side * (self._side * values[-1]).max(keepdims=True))[0]):
            yield Candidate(_fraction(extreme), 1), np.full(values.shape[1], extreme)
        runs = [(used, min(count, _PILOT)), (used, count)]
        if len(used) > 3:
            runs += [([used[0], other], count / 2 / len(used)) for other in used[1:]]
        for place, (names, share) in enumerate(runs if used else []):
            now = time.monotonic()
            end = now + (deadline - now) * (0.5 if place < len(runs) - 1 else 0.75)
            for candidate in self._fitted(names, share, end):
                if time.monotonic() > deadline and place:
                    return
                bounds = values_of(candidate.expression, values)
                if (failing := np.flatnonzero(failures(bounds, values[-1], self._side))).size:
                    self._refuting.update(failing[:: -max(1, len(failing) // 3)].tolist())
                else:
                    yield candidate, bounds

    def _core(self) -> Floats:
        """The smallest graphs, the extremes of each column, and those that have refuted the most."""
        orders, values = self._sample.orders, self._sample.values
        rows = dict.fromkeys(
            range(min(_CORE_SMALL, max(LEAST_TOUCHES, int((orders <= _LARGEST_IN_CORE).sum())), len(orders)))
        )
        extremes = dict[int, None]()
        for n in np.unique(orders[orders <= _LARGEST_IN_CORE]):
            here = np.flatnonzero(orders == n)
            ends = here[np.concatenate([values[:, here].argmin(axis=1), values[:, here].argmax(axis=1)])]
            extremes |= dict.fromkeys(row for row in ends.tolist() if row not in rows)
        rows |= dict.fromkeys(list(extremes)[:_CORE_EXTREME])
        refuting = [row for row, _ in self._refuting.most_common() if row not in rows]
        rows |= dict.fromkeys([row for row in refuting if orders[row] <= _LARGEST_IN_CORE][:_CORE_REFUTING])
        return np.ascontiguousarray(values[:, list(rows)])

    def _fitted(self, used: Sequence[int], count: float, deadline: float) -> Iterator[Candidate]:
        """The most promising first."""
        core = self._core()
        best: dict[int, tuple[float, Callable[[], Candidate]]] = {}
        with np.errstate(all="ignore"):
            views = list(_views(core, used, self._known))
            linear = ((chunk, None) for chunk in grammar.linear_forms(core, used))
            for chunk, is_last in chain(linear, grammar.chunks(core, used, count)):
                is_small = chunk.size <= 3 or is_last is None
                slopes = _MANY_SLOPES if is_small else _SOME_SLOPES if chunk.size == 4 else _FEW_SLOPES
                for view in views:
                    if view.is_main or not is_last:
                        for key, merit, make in self._of_view(chunk, view, slopes, core):
                            if merit < best.get(key, (math.inf,))[0]:
                                best[key] = merit, make
                if time.monotonic() > deadline and not is_small:
                    break
        ranked = sorted(best.values(), key=lambda each: each[0])[: int(_PILOT + count * _TRIED_SHARE)]
        return (make() for _, make in ranked)

    def _of_view(
        self, chunk: Chunk, view: _View, slopes: Sequence[float], core: Floats
    ) -> Iterator[tuple[int, float, Callable[[], Candidate]]]:
        turn, write = self._side * view.direction, chunk.expression
        lines, c, d = map(np.concatenate, zip(*_fits(chunk, turn * view.values, slopes), strict=True))
        c, d = turn * c, turn * d
        fitted = c[:, None] * chunk.values[lines] + d[:, None]
        touches = (np.abs(fitted - view.values) <= TOLERANCE * np.abs(view.values) + 1e-14).sum(axis=1)
        if not (kept := np.flatnonzero(touches >= LEAST_TOUCHES)).size:
            return
        lines, c, d, touches = lines[kept], c[kept], d[kept], touches[kept]
        bounds = values_of(view.undo(len(core)), [*core, fitted[kept]])
        cost = chunk.size + view.cost + _charge(c) * (np.abs(c) != 1) + _charge(d) * (d != 0)
        merits, keys = score(cost, touches, gap(bounds, core[-1])), grammar.signatures(bounds)
        for k in np.flatnonzero(~failures(bounds, core[-1], self._side).any(axis=1)).tolist():

            def make(k: int = k) -> Candidate:
                term = write(int(lines[k]))
                term = term if c[k] == 1 else ("*", _fraction(c[k]), term)
                term = ("-", term, _fraction(-d[k])) if d[k] else term
                return Candidate(view.undo(term), float(cost[k]))

            yield int(keys[k]), float(merits[k]), make

"""All small expressions in some columns, shortest first. Of those that agree on every row, one is kept."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product
from math import gcd

import numpy as np
from numpy.typing import NDArray

from searcher.proposing.expressions import FUNCTIONS, ONE, TWO, Expression, Floats, values_of

_CHUNK = 1024
_LARGEST_INDEX = 150
_LARGEST_INDEX_SIZE = 3
_SHIFTS = (("+", 0, ONE), ("-", 0, ONE), ("*", TWO, 0))
_SHIFTS_OF_NAMES = (("+", 0, TWO), ("-", 0, TWO))
_CURVES = (("/", ONE, 0), ("**", 0, TWO), ("sqrt", 0))
_GROWTHS = (("fib", 0), ("**", TWO, 0))
"""In these four, column 0 stands for the operand."""
_GROWTH_OF_A_LEVEL = 7


@dataclass(frozen=True)
class Chunk:
    """Expressions of one size, with a line of values for each. They are written out on demand."""

    size: int
    values: Floats
    expression: Callable[[int], Expression]

    def __len__(self) -> int:
        return len(self.values)

    def take(self, lines: NDArray[np.intp]) -> "Chunk":
        write = self.expression  # and not self, whose values need not outlive the fitting
        return Chunk(self.size, self.values[lines], lambda line: write(int(lines[line])))


def signatures(values: Floats) -> NDArray[np.uint64]:
    """Equal for lines that agree to about seven digits."""
    weights = np.random.default_rng(0).integers(1, 2**63, values.shape[-1], np.uint64)
    found: NDArray[np.uint64] = ((values + 0.0).view(np.uint64) + (1 << 29) >> 30) @ weights
    return found


def chunks(columns: Floats, used: Sequence[int], count: float) -> Iterator[tuple[Chunk, bool]]:
    """Whole levels, of about `count` expressions in all. Each chunk comes with whether its level is the last."""
    seen: set[int] = set()
    levels: list[Chunk] = []
    while True:
        size = len(levels) + 1
        is_last = size > 2 and len(levels[-1]) * _GROWTH_OF_A_LEVEL**1.5 > count
        made = _compounds(levels, is_last) if levels else [Chunk(1, columns[list(used)], used.__getitem__)]
        values, expressions = [], list[Expression]()
        for chunk in made:
            if chunk := _new(chunk, seen):
                yield chunk, is_last
                if not is_last:
                    values.append(chunk.values)
                    expressions += map(chunk.expression, range(len(chunk)))
        if not values:
            return
        levels.append(Chunk(size, np.vstack(values), expressions.__getitem__))


def _new(chunk: Chunk, seen: set[int]) -> Chunk:
    least, most = chunk.values.min(axis=1), chunk.values.max(axis=1)
    is_usable = np.isfinite(most - least) & (most - least > 1e-9 * np.abs(most))
    lines = []
    for line, key in zip(
        np.flatnonzero(is_usable), signatures(chunk.values)[is_usable].tolist(), strict=True
    ):
        if key not in seen:
            seen.add(key)
            lines.append(line)
    return chunk.take(np.array(lines, np.intp))


def _indices(level: Chunk) -> Chunk:
    """Those that may be an exponent, or the argument of fib."""
    values = level.values
    fits = ((values == np.rint(values)) & (values >= 0) & (values <= _LARGEST_INDEX)).all(axis=1)
    return level.take(np.flatnonzero(fits & (level.size <= _LARGEST_INDEX_SIZE)))


def _compounds(levels: list[Chunk], is_last: bool) -> Iterator[Chunk]:
    """The last level needs no shifts, since the outer constants are fitted."""
    below, size = levels[-1], len(levels) + 1
    for left, right in zip(levels[:-1], reversed(levels[:-1]), strict=True):
        for function in ("+", "*", "-", "/") if left.size <= right.size else ("-", "/"):
            yield from _pairs(function, left, right)
        if left.size + right.size <= _LARGEST_INDEX_SIZE:
            yield from _pairs("**", _indices(left), _indices(right))
    for form in (*_SHIFTS * (not is_last), *_SHIFTS_OF_NAMES * (size == 2), *_CURVES):
        yield from _applied(form, below)
    for form in _GROWTHS:
        yield from _applied(form, _indices(below))


def _applied(form: tuple[str | Expression, ...], level: Chunk) -> Iterator[Chunk]:
    for start in range(0, len(level), _CHUNK):

        def expression(line: int, start: int = start) -> Expression:
            return tuple(level.expression(start + line) if isinstance(x, int) else x for x in form)

        yield Chunk(level.size + 1, values_of(form, level.values[None, start : start + _CHUNK]), expression)


def _pairs(function: str, left: Chunk, right: Chunk) -> Iterator[Chunk]:
    total = len(left) * len(right)
    for start in range(0, total, _CHUNK):
        i, j = np.divmod(np.arange(start, min(start + _CHUNK, total)), len(right))

        def expression(line: int, i: NDArray[np.intp] = i, j: NDArray[np.intp] = j) -> Expression:
            return function, left.expression(int(i[line])), right.expression(int(j[line]))

        yield Chunk(
            left.size + right.size + 1, FUNCTIONS[function](left.values[i], right.values[j]), expression
        )


def linear_forms(columns: Floats, used: Sequence[int]) -> Iterator[Chunk]:
    """Sums of two or three columns with small coefficients, up to a factor."""
    by_size: dict[int, list[Expression]] = {}
    for count, largest in ((2, 4), (3, 3 if len(used) <= 4 else 2)):
        sizes = [k for k in range(-largest, largest + 1) if k]
        for names, weights in product(combinations(used, count), product(sizes, repeat=count)):
            if weights[0] > 0 and gcd(*weights) == 1:
                total: Expression = ("*", Fraction(weights[0]), names[0])
                for weight, name in zip(weights[1:], names[1:], strict=True):
                    total = ("+", total, ("*", Fraction(weight), name))
                by_size.setdefault(2 * count - 1 + sum(abs(k) > 1 for k in weights), []).append(total)
    for size, forms in by_size.items():
        yield Chunk(size, np.array([values_of(form, columns) for form in forms]), forms.__getitem__)

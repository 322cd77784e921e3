"""The search for a closed form in two numbers: the order n, and a parameter k."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product
from typing import Any, NamedTuple

from flint import fmpz_mpoly_ctx, nmod_mat

from searcher.guessing.fitting import Fit
from searcher.guessing.sequences import fib
from searcher.guessing.solving import PRIME, relation, residue

Cell = tuple[int, int]
"""(n, k)."""

_MOST_DEGREE = 5
_MOST_DEGREE_WITH_GROWTH = 2
_SPARE_CELLS = 4
_SHIFTS = range(-4, 5)


class _Growth(NamedTuple):
    """Sequences in x = a·n + b·k: the powers of `base`, or with none fib(2x + shift) and the next."""

    a: int
    b: int
    base: int = 0
    shift: int = 0

    def at(self, which: int, cell: Cell) -> Fraction:
        x = self.a * cell[0] + self.b * cell[1]
        return Fraction(self.base) ** x if self.base else Fraction(fib(2 * x + self.shift + which))

    def text(self, which: int) -> str:
        if self.base:
            exponent = linear_text(self.a, self.b, 0)
            return f"{self.base}^{exponent if exponent.isalnum() else f'({exponent})'}"
        return f"fib({linear_text(2 * self.a, 2 * self.b, self.shift + which)})"


_GROWTHS = [_Growth(a, b, base) for base in (0, 2, 3) for a, b in ((0, 1), (1, -1), (1, 0))]

_Monomial = tuple[int, ...]
"""The powers of n, of k, and of the growth's two sequences."""


class _Shape(NamedTuple):
    above: list[_Monomial]
    below: list[_Monomial]
    growth: _Growth = _GROWTHS[0]


def linear_text(a: int, b: int, c: int) -> str:
    """a·n + b·k + c, with a positive term first if there is one."""
    terms = sorted(((a, "*n"), (b, "*k"), (c, "")), key=lambda term: term[0] < 0 and a <= 0)
    text = " ".join(f"{'-' if x < 0 else '+'} {abs(x)}{letter}" for x, letter in terms if x) or "+ 0"
    return re.sub(r"\b1\*", "", text[2:] if text[0] == "+" else f"-{text[2:]}")


def _monomials(degree: int, factors: Sequence[tuple[int, int]]) -> list[_Monomial]:
    return [
        (i, total - i, *each) for each in factors for total in range(degree + 1) for i in range(total + 1)
    ]


def _grows(shape: _Shape) -> bool:
    return any(any(monomial[2:]) for monomial in shape.above + shape.below)


def _shapes() -> Iterator[_Shape]:
    for above, below in product(range(_MOST_DEGREE + 1), repeat=2):
        yield _Shape(_monomials(above, [(0, 0)]), _monomials(below, [(0, 0)]))
    for growth in _GROWTHS:
        own = [(1, 0)] if growth.base else [(1, 0), (0, 1)]
        sides = [
            _monomials(degree, factors)
            for degree in range(_MOST_DEGREE_WITH_GROWTH + 1)
            for factors in ([(0, 0)], own, [(0, 0), *own])
        ]
        yield from filter(_grows, (_Shape(above, below, growth) for above, below in product(sides, repeat=2)))


_SHAPES = sorted(_shapes(), key=lambda shape: len(shape.above) + len(shape.below))


@lru_cache(maxsize=1 << 16)
def _value(monomial: _Monomial, growth: _Growth, cell: Cell) -> Fraction:
    (n, k), (of_n, of_k, first, second) = cell, monomial
    value: Fraction = growth.at(0, cell) ** first * growth.at(1, cell) ** second * n**of_n * k**of_k
    return value


class _Residues:
    """The table modulo a prime, where a rank turns most shapes away cheaply."""

    def __init__(self, data: Mapping[Cell, Fraction]) -> None:
        self._values = {cell: residue(value) for cell, value in data.items()}
        self._column = cache(self._new_column)

    def _new_column(self, monomial: _Monomial, growth: _Growth, is_below: bool) -> list[int]:
        return [
            residue(_value(monomial, growth, cell)) * (value if is_below else 1) % PRIME
            for cell, value in self._values.items()
        ]

    def rank(self, shape: _Shape, places: Sequence[int]) -> int:
        columns = [self._column(each, shape.growth, False) for each in shape.above]
        columns += [self._column(each, shape.growth, True) for each in shape.below]
        return int(nmod_mat([[column[place] for place in places] for column in columns], PRIME).rank())


def fit_surface(data: Mapping[Cell, Fraction]) -> Fit[Cell] | None:
    """The quotient with the fewest free numbers that gives every value, and predicts more cells than that."""
    cells = sorted(data)
    residues, every = _Residues({cell: data[cell] for cell in cells}), range(len(cells))
    for shape in _SHAPES:
        free = len(shape.above) + len(shape.below) - 1
        if len(data) < free + max(free, _SPARE_CELLS):
            break
        sample = every[:: max(1, len(cells) // (free + _SPARE_CELLS))]
        if residues.rank(shape, sample) > free or residues.rank(shape, every) != free:
            continue
        shifts = [0] if shape.growth.base or not _grows(shape) else _SHIFTS
        texts = [_text(shape._replace(growth=shape.growth._replace(shift=shift)), data) for shift in shifts]
        fitted: list[int] = []
        for place in every:
            fitted += [place] * (len(fitted) < free and residues.rank(shape, [*fitted, place]) > len(fitted))
        if any(texts):
            used = [cells[place] for place in fitted]
            return Fit(min(filter(None, texts), key=len), used, sorted(data.keys() - used))
    return None


def _text(shape: _Shape, data: Mapping[Cell, Fraction]) -> str | None:
    """None unless the denominator is clear of 0, and no Fibonacci number has a negative index."""
    growth = shape.growth
    found = relation(
        [*(_value(each, growth, cell) for each in shape.above)]
        + [-value * _value(each, growth, cell) for each in shape.below]
        for cell, value in data.items()
    )
    if found is None:
        return None
    scale, cut = math.lcm(*(each.denominator for each in found)), len(shape.above)
    above, below = (
        {monomial: int(factor * scale) for monomial, factor in zip(side, factors, strict=True) if factor}
        for side, factors in ((shape.above, found[:cut]), (shape.below, found[cut:]))
    )
    least_index = min(2 * (growth.a * n + growth.b * k) for n, k in data) + growth.shift
    if (_grows(shape) and not growth.base and least_index < 0) or not all(
        sum(factor * _value(each, growth, cell) for each, factor in below.items()) for cell in data
    ):
        return None
    return _quotient_text(above, below, growth) if above else "0"


def _quotient_text(above: dict[_Monomial, int], below: dict[_Monomial, int], growth: _Growth) -> str:
    ring = fmpz_mpoly_ctx.get(("n", "k", "u", "v"), "deglex")
    (top, upper), (bottom, lower) = (ring.from_dict(side).factor() for side in (above, below))
    ratio = Fraction(int(top), int(bottom))

    def factors(number: int, parts: list[Any]) -> list[str]:
        texts = [
            (str(part) if len(part) == 1 else f"({part})") + f"^{power}" * (power > 1)
            for part, power in parts
        ]
        return [str(number)] * (number != 1 or not parts) + sorted(texts, key=lambda text: (len(text), text))

    numerator, denominator = factors(abs(ratio.numerator), upper), factors(ratio.denominator, lower)
    text = "-" * (ratio < 0) + "*".join(numerator)
    if denominator != ["1"]:
        text += f"/{denominator[0]}" if len(denominator) == 1 else f"/({'*'.join(denominator)})"
    elif len(upper) == 1 and upper[0][1] == 1 and abs(ratio) == 1:
        text = str(upper[0][0] * int(ratio))
    return re.sub(r"\b[uv]\b", lambda letter: growth.text(letter[0] == "v"), text)

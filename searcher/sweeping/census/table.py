"""The result of a count at one order: its values in increasing order, each with its graphs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise, repeat
from typing import Any, NamedTuple

import numpy as np

from searcher import activity
from searcher.errors import StoreError
from searcher.evaluation.cells import Mark, Shape
from searcher.numbers import Irrational, Number
from searcher.numbers.value import Value, number_of, simple_value
from searcher.store import Store
from searcher.store.reading import Stored
from searcher.sweeping.census import arrays
from searcher.sweeping.census.ordering import Ordering
from searcher.sweeping.census.sheet import Census, Pile, Place

_LINES_AT_ONCE = 50_000
_MISSING = {Mark.UNDEFINED.value: "undefined", Mark.UNDECIDED.value: "undecided"}


@dataclass(frozen=True)
class Roots:
    """A spectrum, as its characteristic polynomial."""

    coefficients: tuple[Value, ...]
    """From the leading 1 down."""

    def __str__(self) -> str:
        degree = len(self.coefficients) - 1
        terms = map(_term, map(number_of, self.coefficients[1:]), range(degree - 1, -1, -1))
        return f"roots({_power(degree)}{''.join(terms)})"

    def __repr__(self) -> str:
        return f"<{self}>"


Shown = Value | bool | tuple[Value, ...] | Roots | str
"""A cell. The text is `undefined` or `undecided`."""


class Line(NamedTuple):
    cells: tuple[Any, ...]
    graphs: int
    members: Sequence[str]


class CountTable:
    """If the sweep kept members, only the values that several graphs share have lines."""

    def __init__(self, store: Store, stored: Stored) -> None:
        self.with_members, self.formulas = bool(stored.quota.top), (stored.grouped_by or "").split("\n")
        with activity.stage(f"adding up the values of order {stored.result.n}"):
            pile = Pile()
            if stored.id:
                stored = store.read_censuses(stored.id, lambda each: pile.add(Census.from_bytes(each)))
            self._add_up(pile.total() or Census([], [], arrays.constant(0, 0), None))
        self.result = stored.result
        if not self.result.held <= self.graphs <= self.result.held + self.result.undecided:
            raise StoreError(
                f"the stored values of {self.result.conjecture} on {self.result.family} {self.result.n} "
                "do not add up to its graphs: count again, into a new store"
            )

    def _add_up(self, census: Census) -> None:
        self._census, self._ordering = census, Ordering(census.others)
        keys = chain.from_iterable(map(self._ordering.keys, census.columns))
        values, lines = arrays.ranks(keys, len(census))
        sizes = arrays.totals(values, len(lines), census.graphs)
        is_value = np.ones(len(lines), bool)
        for column in census.columns:
            is_value &= arrays.taken(column[0].bottoms, lines) >= Mark.OTHER.value
        self.graphs = int(sizes.sum())
        self.values = int(is_value.sum())
        """How many there are, without those that are undefined or undecided."""
        self.without_value = int(sizes[~is_value].sum())
        is_shared = is_value & (sizes > 1)
        self.with_mates = int(sizes[is_shared].sum())
        self._members = np.empty(0, "S1")
        if census.members is not None:
            chosen = is_shared[values]
            members = census.members[chosen]
            self._members = members[np.lexsort((members, values[chosen]))]
            lines, sizes = lines[is_shared], sizes[is_shared]
        self._lines, self._sizes = lines, sizes

    @property
    def is_proved(self) -> bool:
        """Whether all graphs that share a line are proved to have equal values."""
        return self._ordering.is_proved

    def __len__(self) -> int:
        return len(self._lines)

    def lines(self, most: int | None = None) -> Iterator[Line]:
        """Each cell is `Shown`."""
        return map(Line._make, self._in_chunks(self._values, most))

    def text_lines(self) -> Iterator[tuple[tuple[str, ...], int, Sequence[str]]]:
        """Much quicker than the text of each of `lines`."""
        return self._in_chunks(self._texts, None)

    def _in_chunks(
        self, cells_of: Callable[[Shape, list[Place]], Iterable[Any]], most: int | None
    ) -> Iterator[tuple[tuple[Any, ...], int, Sequence[str]]]:
        census, done = self._census, 0
        for start in range(0, len(self._lines[:most]), _LINES_AT_ONCE):
            lines, sizes = (
                each[:most][start : start + _LINES_AT_ONCE] for each in (self._lines, self._sizes)
            )
            columns = []
            for shape, column in zip(census.shapes, census.columns, strict=True):
                places = [place.take(lines) for place in column]
                cells, marks = list(cells_of(shape, places)), places[0].bottoms
                for line in np.flatnonzero(marks < Mark.OTHER.value):
                    cells[line] = _MISSING[int(marks[line])]
                columns.append(cells)
            members: Iterable[Sequence[str]] = repeat((), len(lines))
            if self.with_members:
                ends = [0, *np.cumsum(sizes).tolist()]
                codes = self._members[done : (done := done + ends[-1])].astype(str).tolist()
                members = [codes[first:stop] for first, stop in pairwise(ends)]
            yield from zip(zip(*columns, strict=True), sizes.tolist(), members, strict=True)

    def _each(self, place: Place, convert: Callable[[Number], Any], otherwise: Any) -> list[Any]:
        """For each line, though a number is converted only once."""
        which, lines = arrays.ranks(place, len(place.tops))
        converted = np.empty(len(lines), object)
        for index, (top, bottom) in enumerate(zip(*(w.tolist() for w in place.take(lines)), strict=True)):
            is_number = bottom > 0 or bottom == Mark.OTHER
            converted[index] = convert(self._ordering.number(top, bottom)) if is_number else otherwise
        found: list[Any] = converted[which].tolist()
        return found

    def _values(self, shape: Shape, places: list[Place]) -> Iterable[Shown]:
        if shape in ("number", "test"):
            return self._each(places[0], bool if shape == "test" else simple_value, None)
        lists = zip(*(self._each(place, simple_value, None) for place in places), strict=True)
        if shape == "spectrum":
            one = Value(1)
            return (Roots((one, *coefficients)) for coefficients in lists)
        return (tuple(value for value in values if value is not None) for values in lists)

    def _texts(self, shape: Shape, places: list[Place]) -> Iterable[str]:
        if shape in ("number", "test"):
            return self._each(places[0], ("false", "true").__getitem__ if shape == "test" else str, "")  # type: ignore[arg-type]
        if shape == "spectrum":
            powers = range(len(places) - 1, -1, -1)
            start, end = f"roots({_power(len(places))}", ")"
            parts = [
                self._each(place, lambda number, k=k: _term(number, k), "")  # type: ignore[misc]
                for place, k in zip(places, powers, strict=True)
            ]
        else:
            start, end = "[", "]"
            parts = [self._each(places[0], str, ""), *(self._each(p, ", {}".format, "") for p in places[1:])]
        return map("".join, zip(repeat(start), *parts, repeat(end)))


def _power(exponent: int) -> str:
    return "x" if exponent == 1 else f"x^{exponent}"


def _term(coefficient: Number, exponent: int) -> str:
    if isinstance(coefficient, Irrational):
        sign, size = "+", f"({coefficient})"
    elif coefficient:
        sign, size = "-" if coefficient < 0 else "+", str(abs(coefficient))
    else:
        return ""
    factors = [size] * (size != "1" or not exponent) + [_power(exponent)] * bool(exponent)
    return f" {sign} {'*'.join(factors)}"

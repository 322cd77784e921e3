"""Numbers kept in tables, with their shadows: a running product, and a list in order."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from searcher.kernels.block import Block
from searcher.kernels.folds import FaultCell
from searcher.kernels.functions import maximum, minimum
from searcher.kernels.packing import pack, unpack
from searcher.kernels.ratios import Factor, Ratio
from searcher.kernels.reals import LARGEST, SOUND, Faults, Real, number, signs
from searcher.native.flow import Array, Bookmark, Variable, repeat_while
from searcher.native.values import BIT, FLOAT, FLOATS, INT, INTS, MASK, NONE, Type, Word, constant, select

_VALID = 3
"""The place of the shadow's mask among the words of a number."""


def _words(value: Real) -> list[Word]:
    """With no faults, in lanes of 64 bits."""
    words = [word.to_lanes() for word in pack(value)[len(SOUND) :]]
    return [word.to(INT) if word.type == MASK else word for word in words]


def _value(like: Real, words: list[Word]) -> Real:
    given = (word.to(BIT) if place == _VALID else word for place, word in enumerate(words))
    return unpack(like, iter([*SOUND, *given]))


def _general(value: Real) -> Real:
    """With a shadow that has a bottom, so that what is made from it can be stored in its place."""
    if value.is_whole:
        return value
    ratio = value.ratio or Ratio(constant(INT, 0), valid=NONE)
    bottom = ratio.bottom or {Factor.of(constant(INT, 1), constant(FLOAT, 1)): 1}
    return replace(value, ratio=replace(ratio, bottom=bottom), origin=None)


class Product:
    """Of the one term that a loop's body adds."""

    def __init__(self, before: Bookmark) -> None:
        self._before = before
        self.faults = FaultCell(before)
        self.get: Callable[[], Real]

    def add(self, term: Real, lanes: Word) -> None:
        with self._before.revisit():
            one = replace(number(1), is_whole=False, least=0 if term.least >= 0 else -LARGEST, most=LARGEST)
            one = one if term.is_whole else _general(one)
            cells = [Variable(word.type, word) for word in _words(one)]

        def so_far() -> Real:
            return _value(one, [cell.get() for cell in cells])

        product = so_far() * _general(term)
        self.faults.add(product.faults, lanes)
        for cell, word in zip(cells, _words(product), strict=True):
            cell.set(select(lanes, word, cell.get()))
        self.get = lambda: so_far().with_faults(self.faults.get())


class Ranking:
    """The values of the one term that a loop's body adds, largest first. It has room for n^2 of them."""

    def __init__(self, block: Block, is_distinct: bool) -> None:
        self._block, self._is_distinct = block, is_distinct
        self.faults, self.count = FaultCell(Bookmark()), Variable(FLOATS, 0)
        self._like: Real
        self._name, self._kinds = block.module.unused("ranked"), list[Type]()

    @property
    def _tables(self) -> list[Array]:
        return [self._block.table(f"{self._name} {k}", 2, kind) for k, kind in enumerate(self._kinds)]

    def at(self, place: Word) -> Real:
        """It means something in the lanes that have more values than `place`."""
        return _value(self._like, [table[place] for table in self._tables])

    @contextmanager
    def each_place(self, lanes: Word, spare: int = 0) -> Iterator[tuple[Word, Word]]:
        """Loop over the places that those lanes fill, and so many more, each with the lanes that fill it."""
        place = Variable(INT, 0)
        with repeat_while(lambda: (lanes & (self.count.get() + spare > place.get().to(FLOAT))).any()):
            yield place.get(), self.count.get() > place.get().to(FLOAT)
            place.add(1)

    def add(self, term: Real, lanes: Word) -> None:
        room = self._block.order * self._block.order
        self.faults.add(term.faults, lanes)
        self._like = term = _general(term).with_faults(SOUND)
        carried = _words(term)
        self._kinds = [INTS if word.type == INTS else FLOATS for word in carried]
        is_new = Variable(MASK, lanes)
        if self._is_distinct:
            with self.each_place(lanes) as (place, filled):
                sign = signs(term, self.at(place))
                self.faults.add(Faults(doubt=sign.unknown), lanes & filled)
                is_new.set(is_new.get() & (sign.positive | sign.negative | ~filled))
        self.faults.add(Faults(doubt=self.count.get() >= room), is_new.get())
        adding = is_new.get() & (self.count.get() < room)
        cells = [Variable(word.type, word) for word in carried]
        with self.each_place(adding, spare=1) as (place, filled):
            new, old = _value(term, [cell.get() for cell in cells]), self.at(place)
            larger, smaller = _words(_general(maximum(new, old))), _words(_general(minimum(new, old)))
            for table, cell, stays, moves in zip(self._tables, cells, larger, smaller, strict=True):
                table[place] = select(adding, select(filled, stays, cell.get()), table[place])
                cell.set(select(filled, moves, cell.get()))
        self.count.set(select(adding, self.count.get() + 1, self.count.get()))

    def at_rank(self, rank: Real) -> Real:
        """`rank` is whole, and starts at 1."""
        cells = [Variable(table.kind, table[0]) for table in self._tables]
        with self.each_place(~NONE) as (place, _):
            for cell, table in zip(cells, self._tables, strict=True):
                cell.set(select(rank.low.equals((place + 1).to(FLOAT)), table[place], cell.get()))
        faults = (
            self.faults.get().join(rank.faults).plus(undefined=(rank.low < 1) | (rank.low > self.count.get()))
        )
        return _value(self._like, [cell.get() for cell in cells]).with_faults(faults)

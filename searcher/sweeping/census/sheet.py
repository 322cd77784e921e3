"""A census: lines of cells, each with its number of graphs. The store keeps one for each shard."""

import io
import json
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from searcher.errors import StoreError
from searcher.evaluation.cells import Mark, Shape
from searcher.sweeping.census import arrays
from searcher.sweeping.census.arrays import Indices, Integers

_LINES_BEFORE_GROUPING = 200_000


class Place(NamedTuple):
    """One place in a cell, for every line. See `Mark`."""

    tops: Integers
    bottoms: Integers

    def take(self, lines: Indices) -> "Place":
        return Place(arrays.taken(self.tops, lines), arrays.taken(self.bottoms, lines))


@dataclass(frozen=True)
class Census:
    """Two lines may be written differently and yet be equal, if they have `others`."""

    shapes: Sequence[Shape]
    columns: list[list[Place]]
    graphs: Integers
    members: NDArray[np.bytes_] | None
    """If they are kept, each line is one graph, and this is its graph6."""
    others: Sequence[str] = ()
    """The numbers that are no short fractions, as JSON."""

    def __len__(self) -> int:
        return len(self.graphs)

    def _words(self) -> Iterator[Integers]:
        return (words for column in self.columns for place in column for words in place)

    def grouped(self) -> "Census":
        """With one line for all that are written alike."""
        if self.members is not None:
            return self
        numbers, lines = arrays.ranks(self._words(), len(self))
        return replace(
            self,
            columns=[[place.take(lines) for place in column] for column in self.columns],
            graphs=arrays.narrowed(arrays.totals(numbers, len(lines), self.graphs)),
        )

    def to_bytes(self) -> bytes:
        """Compressed: a line of JSON, then arrays in NumPy's format. A constant array is written as one number."""
        head = {"shapes": self.shapes, "places": list(map(len, self.columns)), "others": self.others}
        stream = io.BytesIO()
        stream.write(json.dumps(head | {"lines": len(self), "members": self.members is not None}).encode())
        stream.write(b"\n")
        for words in (*self._words(), self.graphs):
            np.save(stream, words[:1] if arrays.is_constant(words) else words)
        if self.members is not None:
            np.save(stream, self.members)
        return zlib.compress(stream.getbuffer(), 1)

    @classmethod
    def from_bytes(cls, stored: bytes) -> "Census":
        def read() -> Integers:
            words: Integers = np.load(stream)
            return arrays.constant(int(words[0]), head["lines"]) if len(words) == 1 else words

        try:
            stream = io.BytesIO(zlib.decompress(stored))
        except zlib.error:
            raise StoreError(
                "the stored values of a count are damaged: count again, into a new store"
            ) from None
        head = json.loads(stream.readline())
        columns = [[Place(read(), read()) for _ in range(places)] for places in head["places"]]
        return cls(
            head["shapes"], columns, read(), np.load(stream) if head["members"] else None, head["others"]
        )


class Pile:
    """Adds up censuses. It groups their lines now and then, so that few values take little memory."""

    def __init__(self) -> None:
        self._parts: list[Census] = []
        self._lines, self._room = 0, _LINES_BEFORE_GROUPING

    def add(self, part: Census) -> None:
        if not len(part):
            return
        self._parts.append(part)
        self._lines += len(part)
        if self._lines > self._room and part.members is None:
            self._parts = [_joined(self._parts).grouped()]
            self._lines = len(self._parts[0])
            self._room = max(self._room, 8 * self._lines)

    def total(self) -> Census | None:
        """None if there is no line. It uses up the parts."""
        parts, self._parts = self._parts, []
        return _joined(parts) if parts else None


def _joined(parts: list[Census]) -> Census:
    """It empties the parts as it goes, to save memory."""
    known: dict[str, int] = {}
    renumbered = [np.array([known.setdefault(one, len(known)) for one in part.others]) for part in parts]
    columns = []
    for columns_alike in zip(*(part.columns for part in parts), strict=True):
        column = []
        while any(columns_alike):
            places = map(_next_place, columns_alike, map(len, parts), renumbered)
            column.append(Place(*map(arrays.joined, zip(*places, strict=True))))
        columns.append(column)
    members = [part.members for part in parts if part.members is not None]
    graphs = arrays.joined([part.graphs for part in parts])
    return Census(parts[0].shapes, columns, graphs, np.concatenate(members) if members else None, list(known))


def _next_place(column: list[Place], lines: int, renumbered: Indices) -> Place:
    if not column:
        return Place(arrays.constant(0, lines), arrays.constant(Mark.ABSENT, lines))
    place = column.pop(0)
    if not len(renumbered):
        return place
    tops, is_other = place.tops.astype(np.int64), place.bottoms == Mark.OTHER.value
    tops[is_other] = renumbered[tops[is_other]]
    return Place(arrays.narrowed(tops), place.bottoms)

"""The graphs that operations such as `line` and the products make from those of a block.

All graphs of a block have one order, and a line graph's depends on the lane. So the lanes take turns: each turn
serves those that agree with its first in every size and number of edges. What does not fit is left to the exact path.
"""

import ctypes
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from searcher.constructions.terms import THIS, Pattern
from searcher.errors import InputError
from searcher.formula.graphs import place_of
from searcher.kernels import structure
from searcher.kernels.block import Block
from searcher.kernels.callbacks import Service, ask
from searcher.kernels.derived import enter
from searcher.kernels.edge_list import EVERY_LANE, lanes
from searcher.kernels.frame import WORD_BYTES
from searcher.native.flow import Array, Variable, each_lane, loop, repeat_while, when
from searcher.native.values import (
    BIT,
    INT,
    INTS,
    LANES,
    MASK,
    SHORT,
    SHORTS,
    Word,
    constant,
    greatest,
    least,
    lowest_bit,
    select,
)

CAPACITY = 256
"""The largest order of a constructed graph, and of each of its parts."""
_LARGEST_SIZE = 2**20
_TABLE_BYTES = 2 * CAPACITY**2


class _Graphs(NamedTuple):
    """One for each lane. `adjacent[u, v]` has the lanes in which uv is an edge, and is symmetric."""

    n: Word
    adjacent: Array

    def set(self, u: Word, v: Word, bits: Word | int) -> None:
        self.adjacent[u, v] = self.adjacent[v, u] = bits

    @contextmanager
    def each_pair(self) -> Iterator[tuple[Word, Word]]:
        """In lexicographic order."""
        with loop(0, self.n) as u, loop(u + 1, self.n) as v:
            yield u, v


class Turn:
    """Constructs the graphs for the first of the `waiting` lanes, and for those like it."""

    def __init__(self, block: Block, name: str, waiting: Word, sizes: Sequence[Word]) -> None:
        self.block, self._name, self._tables = block, name, 0
        self._first = lowest_bit(waiting.bits().to(INT))
        self.served, self.fits = Variable(MASK, waiting), Variable(BIT, 1)
        """The lanes of this turn. Their graphs mean nothing unless they all fit."""
        self._sizes = [self._agreed(least(greatest(size, -1), _LARGEST_SIZE).to(INT)) for size in sizes]
        for size in self._sizes:
            self.require((size >= 0) & (size < _LARGEST_SIZE))

    def enter(self, pattern: Pattern, service_of: Callable[[Pattern], int]) -> Block:
        """The block of the constructed graphs. In the other lanes they have no edges."""
        graphs = self._graphs(pattern, service_of)
        n, served = select(self.fits.get(), graphs.n, 1), self.served.get().bits()
        return enter(self.block, self._name, n, lambda u, v: graphs.adjacent[u, v] & served, CAPACITY)

    def _graphs(self, pattern: Pattern, service_of: Callable[[Pattern], int]) -> _Graphs:
        if pattern.word == THIS:
            return _Graphs(self.block.n, structure.adjacency(self.block))
        if not pattern.reads_this:
            return self._fixed(pattern, service_of(pattern))
        parts = [self._graphs(part, service_of) for part in pattern.parts]
        sizes = [self._sizes[place_of(run.size)] for run in pattern.runs]
        return _OPERATIONS[pattern.word](self, *parts, *sizes)

    def _fixed(self, pattern: Pattern, service: int) -> _Graphs:
        """A part that is not made from G. Python builds it, when the sizes are not those of last time."""
        sizes = [self._sizes[place_of(size)] for size in pattern.formulas()]
        asked = self.area((len(sizes) + 2) * WORD_BYTES)  # its order, whether it is there, the sizes
        table, is_current = self.area(_TABLE_BYTES), asked[1] > 0
        for place, size in enumerate(sizes, 2):
            is_current &= asked[place].equals(size)
            asked[place] = size
        with when(~is_current):
            ask(self.block, service, asked.address, table.address, *sizes)
            asked[1] = 1
        return _Graphs(self.order(asked[0]), Array(table.start, SHORT, CAPACITY))

    def _agreed(self, values: Word) -> Word:
        first = values.to_lanes().lane(self._first)
        self.served.set(self.served.get() & values.to_lanes().equals(first))
        return first

    def require(self, test: Word) -> None:
        self.fits.set(self.fits.get() & test)

    def order(self, n: Word) -> Word:
        """0 from the first thing that does not fit, so that no loop runs."""
        self.require((n >= 1) & (n <= CAPACITY))
        return select(self.fits.get(), n, 0)

    def area(self, size: int) -> Array:
        self._tables += 1
        return self.block.area(f"{self._name} table {self._tables}", size)

    def blank(self, n: Word) -> _Graphs:
        graphs = _Graphs(self.order(n), Array(self.area(_TABLE_BYTES).start, SHORT, CAPACITY))
        with loop(0, graphs.n) as u, loop(0, graphs.n) as v:
            graphs.adjacent[u, v] = 0
        return graphs

    def place(self, part: _Graphs, whole: _Graphs, start: Word | int = 0) -> None:
        with when(self.fits.get()), part.each_pair() as (u, v):
            whole.set(u + start, v + start, part.adjacent[u, v])

    def edges(self, g: _Graphs) -> tuple[Word, Array, Array]:
        """Their number, and for each lane their lesser and greater ends, in lexicographic order."""
        total = Variable(INTS, 0)
        with g.each_pair() as (u, v):
            total.add(lanes(g.adjacent[u, v]).to(INT))
        m = self._agreed(total.get())
        self.require(m <= CAPACITY)
        lesser, greater = (Array(self.area(2 * LANES * CAPACITY).start, SHORT, LANES) for _ in range(2))
        listed = self.area(LANES * WORD_BYTES)
        structure.fill(listed, constant(INT, LANES), 0)
        served = self.served.get() & self.fits.get()
        with g.each_pair() as (u, v), each_lane(lanes(g.adjacent[u, v]) & served) as lane:
            lesser[listed[lane], lane], greater[listed[lane], lane] = u.to(SHORT), v.to(SHORT)
            listed[lane] += 1
        return m, Array(lesser.start, SHORTS), Array(greater.start, SHORTS)


def _complement(turn: Turn, g: _Graphs) -> _Graphs:
    made = turn.blank(g.n)
    with made.each_pair() as (u, v):
        made.set(u, v, g.adjacent[u, v] ^ EVERY_LANE)
    return made


def _with_pair(turn: Turn, g: _Graphs, u: Word, v: Word, bits: int = EVERY_LANE) -> _Graphs:
    turn.require((u < g.n) & (v < g.n) & ~u.equals(v))
    turn.place(g, made := turn.blank(g.n))
    with when(turn.fits.get()):
        made.set(u, v, bits)
    return made


def _without(turn: Turn, g: _Graphs, gone: Word, other: Word | None = None) -> _Graphs:
    if other is not None:
        return _with_pair(turn, g, gone, other, 0)
    turn.require(gone < g.n)
    made = turn.blank(g.n - 1)
    with made.each_pair() as (u, v):
        made.set(u, v, g.adjacent[u + (u >= gone).to(INT), v + (v >= gone).to(INT)])
    return made


def _union(turn: Turn, *parts: _Graphs, between: int = 0) -> _Graphs:
    made, start = turn.blank(sum((part.n for part in parts), constant(INT, 0))), constant(INT, 0)
    for part in parts:
        turn.place(part, made, start)
        with loop(start, start + part.n) as u, loop(start + part.n, made.n) as v:
            made.set(u, v, between)
        start += part.n
    return made


def _copies(turn: Turn, g: _Graphs, k: Word) -> _Graphs:
    made = turn.blank(g.n * k)
    with when(turn.fits.get()), loop(0, k) as copy:
        turn.place(g, made, copy * g.n)
    return made


def _product(rule: Callable[[Word, Word, Word, Word], Word]) -> Callable[[Turn, _Graphs, _Graphs], _Graphs]:
    """The rule takes the lanes where the ends are adjacent in G, where they are equal in G, and the same in H."""

    def same(first: Word, second: Word) -> Word:
        return select(first.equals(second), constant(SHORT, EVERY_LANE), 0)

    def product(turn: Turn, g: _Graphs, h: _Graphs) -> _Graphs:
        made = turn.blank(g.n * h.n)
        with (
            when(turn.fits.get()),
            loop(0, g.n) as u,
            loop(0, g.n) as v,
            loop(0, h.n) as x,
            loop(0, h.n) as y,
        ):
            bits = rule(g.adjacent[u, v], same(u, v), h.adjacent[x, y], same(x, y))
            made.adjacent[u * h.n + x, v * h.n + y] = bits
        return made

    return product


def _corona(turn: Turn, g: _Graphs, h: _Graphs) -> _Graphs:
    turn.place(g, made := turn.blank(g.n * (h.n + 1)))
    with when(turn.fits.get()), loop(0, g.n) as u:
        turn.place(h, made, g.n + u * h.n)
        with loop(0, h.n) as x:
            made.set(u, g.n + u * h.n + x, EVERY_LANE)
    return made


def _mycielskian(turn: Turn, g: _Graphs) -> _Graphs:
    turn.place(g, made := turn.blank(2 * g.n + 1))
    with when(turn.fits.get()), loop(0, g.n) as u:
        made.set(g.n + u, 2 * g.n, EVERY_LANE)
        with loop(0, g.n) as v:
            made.set(g.n + u, v, g.adjacent[u, v])
    return made


def _line(turn: Turn, g: _Graphs) -> _Graphs:
    m, lesser, greater = turn.edges(g)
    made = turn.blank(m)
    with made.each_pair() as (e, f):  # the lesser end of e is not past that of f
        shared = lesser[e].equals(lesser[f]) | greater[e].equals(lesser[f]) | greater[e].equals(greater[f])
        made.set(e, f, shared.bits())
    return made


def _subdivision(turn: Turn, g: _Graphs) -> _Graphs:
    m, lesser, greater = turn.edges(g)
    made = turn.blank(g.n + m)
    with loop(g.n, made.n) as new, loop(0, g.n) as u:
        made.set(
            u, new, (lesser[new - g.n].equals(u.to(SHORT)) | greater[new - g.n].equals(u.to(SHORT))).bits()
        )
    return made


def _ears(turn: Turn, g: _Graphs) -> _Graphs:
    turn.place(g, made := _subdivision(turn, g))
    return made


def _power(turn: Turn, g: _Graphs, k: Word) -> _Graphs:
    """A breadth-first search from each vertex, in all lanes at once."""
    turn.require(k >= 1)
    made, (rim, beyond) = turn.blank(g.n), (Array(turn.area(2 * CAPACITY).start, SHORT) for _ in range(2))
    with loop(0, made.n) as source:
        structure.fill(rim, made.n, 0)
        rim[source] = made.adjacent[source, source] = EVERY_LANE
        steps, growing = Variable(INT, 0), Variable(SHORT, 1)
        with repeat_while(lambda: (steps.get() < k) & ~growing.get().equals(0)):
            structure.fill(beyond, made.n, 0)
            with loop(0, made.n) as u, when(~rim[u].equals(0)), loop(0, made.n) as v:
                beyond[v] |= rim[u] & g.adjacent[u, v]
            growing.set(0)
            with loop(0, made.n) as v:
                rim[v] = beyond[v] & (made.adjacent[source, v] ^ EVERY_LANE)
                made.adjacent[source, v] |= rim[v]
                growing.set(growing.get() | rim[v])
            steps.add(1)
        made.adjacent[source, source] = 0
    return made


_OPERATIONS: dict[str, Callable[..., _Graphs]] = {
    "complement": _complement,
    "without": _without,
    "with-edge": _with_pair,
    "union": _union,
    "join": lambda turn, *parts: _union(turn, *parts, between=EVERY_LANE),
    "copies": _copies,
    "cartesian": _product(lambda in_g, same_g, in_h, same_h: (in_g & same_h) | (same_g & in_h)),
    "tensor": _product(lambda in_g, same_g, in_h, same_h: in_g & in_h),
    "strong": _product(lambda in_g, same_g, in_h, same_h: (in_g & (in_h | same_h)) | (same_g & in_h)),
    "lexicographic": _product(lambda in_g, same_g, in_h, same_h: in_g | (same_g & in_h)),
    "corona": _corona,
    "mycielskian": _mycielskian,
    "line": _line,
    "subdivision": _subdivision,
    "ears": _ears,
    "power": _power,
}


def can_construct(pattern: Pattern) -> bool:
    steps = (part for part in pattern.walk() if part.parts and part.reads_this)
    return all(step.word in _OPERATIONS and not any(run.times for run in step.runs) for step in steps)


def fixed_parts(pattern: Pattern) -> list[Pattern]:
    """The largest parts that are not made from G."""
    return (
        [fixed for part in pattern.parts for fixed in fixed_parts(part)] if pattern.reads_this else [pattern]
    )


def service(pattern: Pattern) -> Service:
    """What builds a fixed part for a kernel. Its order is given as 0 if there is none, or none that fits."""

    @lru_cache(CAPACITY)
    def matrix(*sizes: int) -> NDArray[np.bool_]:
        term = pattern.at(dict(zip(map(str, pattern.formulas()), sizes, strict=True)))
        try:
            if term and (built := term.built()).n <= CAPACITY:
                return built.matrix()
        except InputError:
            pass
        return np.zeros((0, 0), np.bool_)

    def answer(request: Sequence[int]) -> None:
        order, address, *sizes = request
        adjacent = matrix(*sizes)
        ctypes.c_int64.from_address(order).value = n = len(adjacent)
        table = np.ctypeslib.as_array((ctypes.c_uint16 * CAPACITY**2).from_address(address))
        table.reshape(CAPACITY, CAPACITY)[:n, :n] = adjacent * np.uint16(EVERY_LANE)

    return answer

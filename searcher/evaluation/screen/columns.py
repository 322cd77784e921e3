"""The invariants that are counted one graph at a time, outside the kernel, and how it reads them."""

import ctypes
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from searcher.evaluation.screen.program import Program, definition_of
from searcher.graphs import graph6
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.graphs.subject import watched
from searcher.invariants import Definition
from searcher.invariants.letters import LETTER
from searcher.kernels.block import Block
from searcher.kernels.callbacks import Service, ask
from searcher.kernels.frame import WORD_BYTES, Slot
from searcher.kernels.reals import Faults, Real, Test, whole
from searcher.kernels.structure import adjacency, lanes
from searcher.native.flow import Array, Variable, loop, when
from searcher.native.values import FLOATS, INT, LANES, SHORT, SHORTS, Word, least, select


def _definition(name: str) -> Definition:
    definition = definition_of(name)
    assert definition
    return definition


def room_for(names: Sequence[str], n: int, capacity: int) -> NDArray[np.float64]:
    """Indexed by vertex, name and graph. A name with no index uses vertex 0 alone."""
    return np.zeros((n if any(_definition(name).indices for name in names) else 1, len(names), capacity))


def fill(room: NDArray[np.float64], names: Sequence[str], batch: Batch) -> None:
    for place, name in enumerate(names):
        count_all = _definition(name).column
        assert count_all
        values = np.atleast_2d(
            count_all(batch) if name.startswith(LETTER) else watched(count_all, batch.bare())
        )
        room[: len(values), place, : len(batch)] = values


def read(block: Block, program: Program, name: str, vertex: Word | int = 0) -> Real | Test:
    """A negative count stands for undefined."""
    if block.module.derived and not name.startswith(LETTER):
        block.need(_ask_for, name, len(program.lookups) + program.derived_columns.index(name))
        value = block.table(f"column {name}", 1)[vertex]
    else:
        names = program.columns
        first = block.frame[Slot.CAPACITY] * (vertex * len(names) + names.index(name)) + block.start
        value = Array.at(block.frame[Slot.COLUMNS] + first * WORD_BYTES, FLOATS)[0]
    if _definition(name).is_test:
        return Test.plain(value > 0)
    most = _definition(name).most
    return whole(least(abs(value), most), 0, most, Faults(value < 0, value > most))


def _encode(block: Block) -> None:
    """The bytes of graph6 after the order, for all lanes."""
    adjacent, body = adjacency(block), block.table("graph6", 2, SHORTS)
    place, weight = Variable(INT, -1), Variable(SHORT, 0)
    with loop(0, block.n) as upper, loop(0, upper) as lower:
        with when(weight.get().equals(0)):
            place.add(1)
            weight.set(32)
            body[place.get()] = 63
        body[place.get()] += select(lanes(adjacent[upper, lower]), weight.get(), 0)
        weight.set(weight.get() >> 1)


def _ask_for(block: Block, name: str, service: int) -> None:
    """Derived graphs exist only inside the kernel, so it hands each block of them to Python."""
    block.need(_encode)
    ask(
        block,
        service,
        block.n,
        block.table("graph6", 2, SHORTS).address,
        block.table(f"column {name}", 1).address,
    )


def service(name: str) -> Service:
    """What answers `_ask_for`."""
    count_all = _definition(name).column
    assert count_all

    def answer(request: Sequence[int]) -> None:
        n, body, column = request
        rows, length = _empty_rows(n).copy(), graph6.body_length(n)
        written = np.frombuffer(ctypes.string_at(body, 2 * LANES * length), np.uint16)
        rows[:, -1 - length : -1] = written.reshape(length, LANES).T
        values = watched(count_all, Batch(n, "graph6", rows)).astype(np.float64).tobytes()
        ctypes.memmove(column, values, len(values))

    return answer


@cache
def _empty_rows(n: int) -> NDArray[np.uint8]:
    return Batch.of([Graph(n, ())] * LANES).rows

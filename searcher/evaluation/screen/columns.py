"""The invariants that are counted one graph at a time, outside the kernel, and how it reads them."""

import ctypes
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from searcher.evaluation.screen import copies
from searcher.evaluation.screen.program import Column, Program, definition_of, has_fixed_sizes
from searcher.formula.syntax import Copies, Node
from searcher.graphs import graph6
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.graphs.subject import watched
from searcher.invariants import Definition
from searcher.invariants.letters import LETTER
from searcher.kernels.block import Block
from searcher.kernels.callbacks import Service, ask
from searcher.kernels.frame import WORD_BYTES, Slot
from searcher.kernels.functions import to_whole
from searcher.kernels.reals import LARGEST_WHOLE, SOUND, Faults, Real, Test, whole
from searcher.kernels.structure import adjacency, lanes
from searcher.native.flow import Array, Variable, loop, when
from searcher.native.values import FLOATS, INT, LANES, SHORT, SHORTS, Word, least, select


def _definition(name: str) -> Definition:
    definition = definition_of(name)
    assert definition
    return definition


def _count(column: Column, batch: Batch) -> NDArray[np.int64]:
    if isinstance(column, Copies):
        return copies.counts(column, batch.bare())
    count_all = _definition(column).column
    assert count_all
    found: NDArray[np.int64] = (
        count_all(batch) if column.startswith(LETTER) else watched(count_all, batch.bare())
    )
    return found


def room_for(columns: Sequence[Column], n: int, capacity: int) -> NDArray[np.float64]:
    """Indexed by vertex, column and graph. One with no index uses vertex 0 alone."""
    by_vertex = any(isinstance(column, str) and _definition(column).indices for column in columns)
    return np.zeros((n if by_vertex else 1, len(columns), capacity))


def fill(room: NDArray[np.float64], columns: Sequence[Column], batch: Batch) -> None:
    for place, column in enumerate(columns):
        values = np.atleast_2d(_count(column, batch))
        room[: len(values), place, : len(batch)] = values


def _filled(block: Block, program: Program, column: Column, vertex: Word | int = 0) -> Word:
    place = vertex * len(program.columns) + program.columns.index(column)
    first = block.frame[Slot.CAPACITY] * place + block.start
    return Array.at(block.frame[Slot.COLUMNS] + first * WORD_BYTES, FLOATS)[0]


def _service_of(program: Program, column: Column) -> int:
    return len(program.lookups) + program.derived_columns.index(column)


def read(block: Block, program: Program, name: str, vertex: Word | int = 0) -> Real | Test:
    """A negative count stands for undefined."""
    if block.module.derived and not name.startswith(LETTER):
        block.need(_ask_for, name, _service_of(program, name))
        value = block.table(f"column {name}", 1)[vertex]
    else:
        value = _filled(block, program, name, vertex)
    if _definition(name).is_test:
        return Test.plain(value > 0)
    most = _definition(name).most
    return whole(least(abs(value), most), 0, most, Faults(value < 0, value > most))


def read_copies(block: Block, program: Program, node: Copies, number: Callable[[Node], Real]) -> Real | Test:
    """`number` emits a size of H."""
    if not block.module.derived and has_fixed_sizes(node):
        return copies.value_of(node, _filled(block, program, node))
    sizes, faults = [to_whole(number(size)) for size in node.arguments], SOUND
    given = Array.at(block.area(f"sizes {len(sizes)}", (len(sizes) + 1) * LANES * WORD_BYTES).address, FLOATS)
    for place, size in enumerate(sizes):
        faults = faults.join(size.faults.plus(doubt=~(abs(size.low) <= float(LARGEST_WHOLE))))
        given[place] = select(faults.undefined | faults.doubt, 0, size.low).to_lanes()
    _ask_for(block, "copies", _service_of(program, node), given.address)
    value = copies.value_of(node, block.table("column copies", 1)[0])
    return replace(value, faults=faults.then(value.faults))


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


def _ask_for(block: Block, name: str, service: int, *more: Word) -> None:
    """Derived graphs exist only inside the kernel, so it hands each block of them to Python."""
    block.need(_encode)
    ask(
        block,
        service,
        block.n,
        block.table("graph6", 2, SHORTS).address,
        block.table(f"column {name}", 1).address,
        *more,
    )


def service(column: Column) -> Service:
    """What answers `_ask_for`."""

    def answer(request: Sequence[int]) -> None:
        n, body, result, *sizes = request
        rows, length = _empty_rows(n).copy(), graph6.body_length(n)
        written = np.frombuffer(ctypes.string_at(body, 2 * LANES * length), np.uint16)
        rows[:, -1 - length : -1] = written.reshape(length, LANES).T
        batch = Batch(n, "graph6", rows)
        found = (
            copies.counts_by_lane(column, batch, *sizes)
            if isinstance(column, Copies)
            else _count(column, batch)
        )
        values = found.astype(np.float64).tobytes()
        ctypes.memmove(result, values, len(values))

    return answer


@cache
def _empty_rows(n: int) -> NDArray[np.uint8]:
    return Batch.of([Graph(n, ())] * LANES).rows

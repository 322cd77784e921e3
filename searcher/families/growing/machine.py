"""The kernel's view of its memory, and sets of vertices: alone in an integer, or one to a lane."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite import ir

from searcher.families.growing.memory import Rule, layout
from searcher.native.flow import Array, Variable, call, function, repeat_while, when
from searcher.native.values import (
    INT,
    Operand,
    Type,
    Word,
    coerce,
    constant,
    intrinsic,
    lowest_bit,
    select,
    writing,
)


def bit(vertex: Word) -> Word:
    return constant(INT, 1) << vertex


def without(members: Word, others: Word) -> Word:
    return members & (others ^ -1)


def size(members: Word) -> Word:
    return intrinsic("ctpop", members)


def nonzero(value: Word) -> Word:
    return ~value.equals(0)


def scrambled(value: Word) -> Word:
    """A hash. Nothing but speed depends on how good it is."""
    product = value * 0x2C1B3C6D
    return product ^ (product >> 7)


@contextmanager
def each_member(members: Word) -> Iterator[Word]:
    left = Variable(INT, members)
    with repeat_while(lambda: nonzero(left.get())):
        vertex = lowest_bit(left.get())
        left.set(left.get() & (left.get() - 1))
        yield vertex


def leave_if(test: Word) -> None:
    """Return from the function being written."""
    with when(test):
        writing.builder.ret_void()


class Numbers:
    """A table of narrow unsigned integers, read and written as 64 bits."""

    def __init__(self, array: Array) -> None:
        self._array = array

    def __getitem__(self, index: Operand | tuple[Operand, Operand]) -> Word:
        return self._array[index].to(INT)

    def __setitem__(self, index: Operand | tuple[Operand, Operand], value: Operand) -> None:
        self._array[index] = coerce(value, INT).to(self._array.kind)


class Machine:
    """One function of the kernel. Functions pass values through memory: `machine["n"]` is a scalar there."""

    def __init__(self, frame: Array, width: int) -> None:
        self._frame, self.width = frame, width
        self.set_type = ir.IntType(width)
        self.by_vertex = ir.VectorType(self.set_type, width)
        self.singletons = Word(ir.Constant(self.by_vertex, [1 << vertex for vertex in range(width)]))

    @classmethod
    def export(cls, module: Any, width: int, routine: Callable[["Machine"], None]) -> None:
        with function(module, routine.__name__) as frame:
            routine(cls(frame, width))

    def run(self, routine: Callable[["Machine"], None]) -> None:
        """Call a routine, which is written on first use. It may call itself."""
        module = writing.builder.module
        if routine.__name__ not in module.globals:
            with function(module, routine.__name__, exported=False) as frame:
                routine(Machine(frame, self.width))
        call(routine.__name__, self._frame)

    def array(self, name: str, kind: Type, start: Operand = 0) -> Array:
        """A field, from its element `start` on, seen as elements of `kind`."""
        field, offset = layout(self.width).fields[name][:2]  # type: ignore[index]
        place = coerce(start, INT) * field.base.itemsize + offset
        address = Word(writing.builder.gep(self._frame.start.value, [place.value]))
        return Array(address, kind, field.shape[-1] if field.shape else 0)

    def numbers(self, name: str) -> Numbers:
        return Numbers(self.array(name, ir.IntType(8 * layout(self.width)[name].base.itemsize)))

    def vectors(self, name: str) -> Array:
        """A table's rows, with a lane for each vertex."""
        return self.array(name, self.by_vertex)

    def __getitem__(self, name: str) -> Word:
        return self.array(name, INT)[0]

    def __setitem__(self, name: str, value: Operand) -> None:
        self.array(name, INT)[0] = value

    def asks(self, rules: Rule) -> Word:
        return nonzero(self["rules"] & int(rules))

    def give_up_if(self, test: Word) -> None:
        """A list is full. The walk ends, and Python raises an error."""
        with when(test):
            self["overflowed"] = 1
            writing.builder.ret_void()

    def narrow(self, value: Word) -> Word:
        return value.to(self.set_type)

    def lanes_of(self, members: Word) -> Word:
        return nonzero(self.singletons & self.narrow(members))

    def members_of(self, lanes: Word) -> Word:
        return lanes.bits().to(INT)

    def with_vertex(self, graph: Word, vertex: Word, neighbours: Word) -> Word:
        joined = select(self.lanes_of(neighbours), graph | self.narrow(bit(vertex)), graph)
        return select(self.lanes_of(bit(vertex)), self.narrow(neighbours), joined)


def component(graph: Numbers, within: Word) -> tuple[Word, Word]:
    """The component of the first vertex in the subgraph on `within`, and all neighbours of its vertices."""
    done, touched, waiting = Variable(INT, 0), Variable(INT, 0), Variable(INT, within & -within)
    with repeat_while(lambda: nonzero(waiting.get())):
        done.set(done.get() | waiting.get())
        with each_member(waiting.get()) as vertex:
            touched.set(touched.get() | graph[vertex])
        waiting.set(without(touched.get() & within, done.get()))
    return done.get(), touched.get()


@contextmanager
def each_component(graph: Numbers, within: Word) -> Iterator[tuple[Word, Word]]:
    left = Variable(INT, within)
    with repeat_while(lambda: nonzero(left.get())):
        members, touched = component(graph, left.get())
        left.set(left.get() ^ members)
        yield members, touched

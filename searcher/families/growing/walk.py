"""The kernel's entry: a depth-first walk from parents to children that can stop anywhere and go on later."""

from typing import Any

from llvmlite import ir

from searcher.families.growing.children import find_children
from searcher.families.growing.machine import Machine, size
from searcher.families.growing.memory import LINE_ROOM
from searcher.native.flow import Array, loop, repeat_while, when
from searcher.native.values import BYTE, INT, Word, least, select, writing

_CHUNK = ir.VectorType(BYTE, 16)


def write_kernel(width: int, module: Any) -> None:
    Machine.export(module, width, walk)


def walk(machine: Machine) -> None:
    """Go on until the output is full, `parents_limit` is reached, or `level` is -1, which is the end."""
    cursor, ends = machine.numbers("next_child"), machine.numbers("children_end")

    def may_go_on() -> Word:
        has_room = (machine["written"] < machine["output_room"]) & machine["overflowed"].equals(0)
        return (machine["level"] >= 0) & has_room & (machine["parents"] < machine["parents_limit"])

    with repeat_while(may_go_on):
        level = machine["level"]
        has_more, is_last = cursor[level] < ends[level], (level + 1).equals(machine["last_level"])
        with when(~has_more):
            machine["level"] = level - 1
        with when(has_more & is_last):
            _deliver(machine, level)
        with when(has_more & ~is_last):
            neighbours = machine.numbers("children")[cursor[level]]
            cursor[level] += 1
            _descend_in_turn(machine, level, neighbours)


def _descend_in_turn(machine: Machine, level: Word, neighbours: Word) -> None:
    """Of each `modulus` graphs at a level, one is ours."""
    child, turn = level + 1, machine.numbers("turn")
    wait = turn[child]
    turn[child] = select(wait.equals(0), machine.numbers("modulus")[child], wait) - 1
    machine.numbers("met")[child] += 1
    with when(wait.equals(0)):
        ancestors, edges, ends = (
            machine.vectors("ancestors"),
            *map(machine.numbers, ("edges", "children_end")),
        )
        ancestors[child] = machine.with_vertex(ancestors[level], level, neighbours)
        edges[child] = edges[level] + size(neighbours)
        line = Word(
            writing.builder.ptrtoint(machine.array("lines", BYTE, child * LINE_ROOM).start.value, INT)
        )
        _Packer(machine, level).write(line, neighbours)
        machine.numbers("next_child")[child] = ends[child] = ends[level]
        machine["level"] = child
        machine["parents"] += 1
        machine.run(find_children)


def _deliver(machine: Machine, level: Word) -> None:
    """Write as many children as there is room for. With no output, only count them."""
    cursor, written, output = machine.numbers("next_child"), machine["written"], machine["output"]
    first, line_bytes = cursor[level], machine["line_bytes"]
    count = least(machine.numbers("children_end")[level] - first, machine["output_room"] - written)
    packer, by_degree = (
        _Packer(machine, level),
        machine.array("by_edges", INT, machine.numbers("edges")[level]),
    )
    with when(output > 0), loop(0, count) as index:
        neighbours = machine.numbers("children")[first + index]
        packer.write(output + (written + index) * line_bytes, neighbours)
        by_degree[size(neighbours)] += 1
    cursor[level], machine["written"] = first + count, written + count
    machine.numbers("met")[level + 1] += count


class _Packer:
    """A child's row is its parent's, plus one column of bits that lies within eight bytes."""

    def __init__(self, machine: Machine, level: Word) -> None:
        self._line_bytes, self._start = machine["line_bytes"], machine.numbers("column_start")[level]
        self._chunks = machine.array("lines", _CHUNK, level * LINE_ROOM)
        self._column = machine.array("lines", INT, level * LINE_ROOM + self._start)[0]
        self._parts = machine.width // 8
        self._bytes = machine.array("column_bytes", INT, level * (self._parts * 256))

    def write(self, address: Word, neighbours: Word) -> None:
        Array.at(address, _CHUNK)[0] = self._chunks[0]
        with loop(1, (self._line_bytes + 15) >> 4) as chunk:
            Array.at(address, _CHUNK)[chunk] = self._chunks[chunk]
        column = self._column
        for part in range(self._parts):
            column += self._bytes[part, (neighbours >> 8 * part) & 255]
        Array.at(address + self._start, INT)[0] = column

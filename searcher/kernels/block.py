"""A block of graphs inside a kernel, its tables, and the stages that fill them on demand."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from searcher.graphs.batch import Encoding
from searcher.kernels.frame import ALIGNMENT, Slot
from searcher.native.flow import Array, Bookmark, call, function, subroutine, when
from searcher.native.values import FLOAT, FLOATS, INT, INTS, LANES, SHORT, SHORTS, SINGLES, Type, Word

UNIT = 2.0**-53
"""The relative error of one rounding."""

_BYTES = {FLOATS: 8 * LANES, INTS: 8 * LANES, SINGLES: 4 * LANES, SHORTS: 2 * LANES, SHORT: 2, INT: 8}


class Module:
    """What the functions of one compiled program share."""

    def __init__(self, code: Any, encoding: Encoding, h: Fraction, reads_entries: bool) -> None:
        self.code, self.h, self.reads_entries = code, h, reads_entries
        self.trees = encoding == "parents"
        self.stages: dict[Hashable, str] = {}
        self.offsets: dict[str, list[int]] = {}
        self.size = [0, 0, 0]
        """Workspace bytes, as the coefficients of 1, n + 1 and n^2."""
        self.changes: tuple[str, ...] = ()
        """How its graphs are derived from those that the kernel is given."""
        self.capacity: int | None = None
        """The order that its tables have room for, if its graphs may be larger than those given."""
        self._children: dict[str, Module] = {}

    @property
    def derived(self) -> bool:
        return bool(self.changes)

    def child(self, change: str, capacity: int | None = None) -> Module:
        """The module for graphs derived from these. It has stages of its own, in the same workspace."""
        if change not in self._children:
            child = self._children[change] = Module(self.code, "graph6", self.h, self.reads_entries)
            child.offsets, child.size, child.changes = self.offsets, self.size, (*self.changes, change)
            child.capacity = capacity or self.capacity
        return self._children[change]

    def qualified(self, name: str) -> str:
        return ".".join((*self.changes, name))

    def unused(self, name: str) -> str:
        """A name for tables that are reserved next, and that no other code may share."""
        return f"{name} {len(self.offsets)}"

    @contextmanager
    def function(self, name: str, exported: bool = False) -> Iterator[Block]:
        with function(self.code, name, exported) as frame:
            yield Block(self, frame)


class Block:
    """The view that one function has of the graphs under way, one to a lane."""

    def __init__(self, module: Module, frame: Array) -> None:
        self.module, self.frame = module, frame
        self.n, self.start = frame[Slot.N], frame[Slot.START]
        self.order = self.n.to(FLOAT)
        self.full_order = frame[Slot.FULL_ORDER] if module.derived else self.n
        self._workspace = frame[Slot.WORKSPACE]
        self.memo: dict[Hashable, Any] = {}
        """For what the invariants share within this function."""
        self.begin()

    def begin(self) -> None:
        """The stages that the code from here on needs will run at this point."""
        self._needs_at = Bookmark()
        self._needed: set[str] = set()

    @contextmanager
    def branch(self, test: Word) -> Iterator[None]:
        """Code that runs only if the test holds, and so do the stages that it is the first to need."""
        outer = self._needs_at, self._needed
        with when(test):
            self._needs_at, self._needed = Bookmark(), set(self._needed)
            yield
        self._needs_at, self._needed = outer

    def bytes_before(self, offset: list[int]) -> Word:
        n = self.full_order
        return (n * n) * offset[2] + (n + 1) * offset[1] + offset[0]

    def table(self, name: str, dimensions: int, kind: Type = FLOATS) -> Array:
        """A table in the workspace: one cell, one for each vertex (and a spare), or one for each pair."""
        return Array.at(self._reserve(name, dimensions, _BYTES[kind]), kind, self.n)

    def area(self, name: str, size: int) -> Array:
        """So many bytes of the workspace, as integers. They are 0 when a new order begins."""
        return Array.at(self._reserve(name, 0, size), INT)

    def _reserve(self, name: str, dimensions: int, cell_bytes: int) -> Word:
        module, name = self.module, self.module.qualified(name)
        if name not in module.offsets:
            module.offsets[name] = list(module.size)
            if module.capacity:
                dimensions, cell_bytes = 0, cell_bytes * (module.capacity + 1) ** dimensions
            module.size[dimensions] += -(-cell_bytes // ALIGNMENT) * ALIGNMENT
        return self._workspace + self.bytes_before(module.offsets[name])

    def subroutine(self, write: Callable[..., None], *arguments: Word, name: str = "") -> None:
        """Run `write(block, *arguments)` here. All uses in the module share its code."""

        def body(frame: Word, *words: Word) -> list[Word]:
            write(Block(self.module, Array(frame, INT)), *words)
            return []

        subroutine(self.module.qualified(name or write.__name__), body, self.frame.start, *arguments)

    def need(self, stage: Callable[..., None], *arguments: object) -> None:
        """Have `stage(block, *arguments)` run first. It runs once a block, however many need it."""
        stages, key = self.module.stages, (stage, arguments)
        if key not in stages:
            stages[key] = self.module.qualified(f"stage{len(stages)}{stage.__name__}")
            with self.module.function(stages[key]) as block:
                current, serial = block.table(stages[key], 0, INT), block.frame[Slot.SERIAL]
                with when(~current[0].equals(serial)):
                    current[0] = serial
                    block.begin()
                    stage(block, *arguments)
        if stages[key] not in self._needed:
            self._needed.add(stages[key])
            with self._needs_at.revisit():
                call(stages[key], self.frame)

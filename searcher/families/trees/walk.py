"""All trees of an order, listed by a compiled kernel.

A tree is rooted at its centroid and written as its canonical level sequence: the depths in preorder,
with the subtrees of each vertex in decreasing order. We walk these sequences from the greatest down.
The next one lowers the last depth that can be lowered, then repeats the subtree before it for as long
as there is room (Beyer and Hedetniemi's rule for rooted trees). Two passes cover each tree once:

1. one centroid: no branch at the root has more than (n - 1) // 2 vertices;
2. two centroids: vertex n/2 is the root of a second half, no greater than the first.

The distinct first `split` depths are dealt to the shards in turn.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from searcher.graphs.batch import Batch
from searcher.native.flow import Array, Variable, function, loop, repeat_while, when
from searcher.native.values import BIT, BYTE, BYTES, INT, INTS, LANES, Word, select

GENERATOR = "searcher trees 1"
"""Change the number whenever the shards' contents change."""

_BATCH_ROWS = 32_768
_STEPS_PER_CALL = 4_000_000  # control returns to Python this often, even if no tree is found
_TAIL = 10  # depths after the split

# The slots of the kernel's frame. It resumes from the last four.
(_N, _HALF, _MAX_DEGREE, _SPLIT, _SHARD, _SHARDS, _ROWS, _SCRATCH, _WRITTEN) = range(9)
(_POSITION, _PERIOD, _PREFIXES, _DONE) = range(9, 13)


def tree_batches(n: int, shard: int, shards: int, max_degree: int | None = None) -> Iterator[Batch]:
    """One shard of the trees of order n, with no degree above `max_degree`."""
    bound = n - 1 if max_degree is None else min(max_degree, n - 1)
    if n <= 2:
        if shard == 0 and bound == n - 1:
            yield Batch(n, "parents", np.zeros((1, n), np.uint8))
        return
    kernel = "trees" if bound == n - 1 else "bounded_trees"
    split = min(max(n - _TAIL, n // 2), 22 if kernel == "trees" else 30)
    for half in (0, n // 2) if n % 2 == 0 else (0,):
        scratch = np.zeros(4 * n + LANES, np.int64)
        frame = np.array(
            [n, half, bound, split, shard, shards, 0, scratch.ctypes.data, 0, 1, 0, 0, 0], np.int64
        )
        while not frame[_DONE]:
            rows = np.empty((_BATCH_ROWS + LANES, n), np.uint8)
            frame[_ROWS] = rows.ctypes.data
            _library().call(kernel, frame)
            if frame[_WRITTEN]:
                yield Batch(n, "parents", rows[: frame[_WRITTEN]])


@cache
def _library() -> Any:
    from searcher.native.library import Library, object_code  # loads LLVM, which `verify` does without

    def write(module: Any) -> None:
        for name, bounded in (("trees", False), ("bounded_trees", True)):
            with function(module, name) as frame:
                _Walk(frame, bounded).emit()

    return Library(object_code(GENERATOR, write, None))


class _Walk:
    """A depth-first walk over the prefixes of level sequences.

    `position` vertices are placed. While `period` is not 0, the subtree under way still equals its
    elder sibling, which began `period` places earlier, so the next depth is at most the one there.
    """

    def __init__(self, frame: Array, bounded: bool) -> None:
        self.frame, self.bounded = frame, bounded
        self.n, self.half, self.max_degree = frame[_N], frame[_HALF], frame[_MAX_DEGREE]
        self.split, self.shard, self.shards = frame[_SPLIT], frame[_SHARD], frame[_SHARDS]
        self.depth, self.parent, self.branch, self.degree = (
            Array.at(frame[_SCRATCH] + self.n * (8 * k), INT) for k in range(4)
        )
        self.position, self.period, self.prefixes, self.done = (
            Variable(INT, frame[slot]) for slot in (_POSITION, _PERIOD, _PREFIXES, _DONE)
        )
        self.largest_branch = select(self.half > 0, self.n, (self.n - 1) / 2)
        self.wanted = Variable(BIT, 1)

    def emit(self) -> None:
        first_row, first_parent = self.frame[_ROWS], self.frame[_SCRATCH] + self.n * 8
        written, steps = Variable(INT, 0), Variable(INT, _STEPS_PER_CALL)

        def may_go_on() -> Word:
            return self.done.get().equals(0) & (written.get() < _BATCH_ROWS) & (steps.get() > 0)

        with repeat_while(may_go_on):
            with repeat_while(lambda: self.wanted.get() & (self.position.get() < self.n)):
                self.extend()
            with when(self.wanted.get()):
                row = first_row + written.get() * self.n
                with loop(0, self.n, LANES) as vertex:  # what spills over is overwritten by the next row
                    parents = Array.at(first_parent + vertex * 8, INTS)[0]
                    Array.at(row + vertex, BYTES)[0] = parents.to(BYTE)
                written.add(1)
                self.wanted.set(0)
            with repeat_while(lambda: ~self.wanted.get()):
                self.lower()
            steps.add(-1)
        self.frame[_WRITTEN] = written.get()
        self.frame[_POSITION], self.frame[_PERIOD] = self.position.get(), self.period.get()
        self.frame[_PREFIXES], self.frame[_DONE] = self.prefixes.get(), self.done.get()

    def extend(self) -> None:
        """Add a vertex as deep as the sequence allows."""
        vertex, period = self.position.get(), self.period.get()
        parent, depth = Variable(INT, vertex - 1), Variable(INT, self.depth[vertex - 1] + 1)
        with when(period > 0):
            model = vertex - period
            parent.set(self.ancestor(vertex - 1, self.depth[model] - 1))
            depth.set(self.depth[model])
        branch = self.branch[vertex - 1]
        with when((vertex - branch >= self.largest_branch) & (depth.get() > 1)):
            parent.set(0)
            depth.set(1)
            self.period.set(vertex - branch)
        with when(vertex.equals(self.half)):
            parent.set(0)
            depth.set(0)
            self.period.set(vertex)
        self.place(vertex, parent.get(), depth.get())

    def ancestor(self, vertex: Word, depth: Word) -> Word:
        found = Variable(INT, vertex)
        with repeat_while(lambda: self.depth[found.get()] > depth):
            found.set(self.parent[found.get()])
        return found.get()

    def lower(self) -> None:
        """Move the last vertex up a level, or drop it when it cannot move."""
        vertex = self.position.get() - 1
        elder, depth = self.parent[vertex], self.depth[vertex]
        self.position.set(vertex)
        if self.bounded:
            self.degree[elder] -= 1
        with when(depth > 1):
            self.period.set(vertex - elder)
            self.place(vertex, self.parent[elder], depth - 1)
        with when(vertex.equals(0)):
            self.done.set(1)
            self.wanted.set(1)

    def place(self, vertex: Word, parent: Word, depth: Word) -> None:
        self.parent[vertex], self.depth[vertex] = parent, depth
        self.branch[vertex] = select(depth.equals(1), vertex, self.branch[vertex - 1])
        self.position.set(vertex + 1)
        self.wanted.set(1)
        if self.bounded:
            self.degree[vertex] = 1
            self.degree[parent] += 1
            self.wanted.set(self.degree[parent] <= self.max_degree)
        with when(vertex.equals(self.split) & self.wanted.get()):
            self.wanted.set((self.prefixes.get() % self.shards).equals(self.shard))
            self.prefixes.add(1)

"""Rooted trees in a table, and trees made of a stem and one of them.

A *branch* is a rooted tree, known by its number in the table. Branches are numbered by size, and then by row.
A *forest* is a multiset of branches. Under a common root it is a larger branch, or a *stem*.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from searcher.families.trees.branch_kernels import END, Listing, Writing, call, frame_of
from searcher.graphs.batch import Batch
from searcher.native.values import LANES

Numbers = NDArray[np.int64]

_FORESTS_AT_ONCE = 8192
_BATCH_ROWS = 32_768


@dataclass(frozen=True)
class Forests:
    """Forest k begins at `members[starts[k]]` with its greatest branch, and stops at END."""

    members: NDArray[np.int32]
    starts: Numbers

    def __len__(self) -> int:
        return len(self.starts)

    def take(self, selection: slice | Numbers) -> "Forests":
        return Forests(self.members, np.ascontiguousarray(self.starts[selection]))

    def greatest(self) -> Numbers:
        return self.members[self.starts].astype(np.int64)


class Branches:
    """All branches of at most `largest` vertices in which no vertex has more than `most_children`."""

    def __init__(self, largest: int, most_children: int) -> None:
        self.most_children = most_children
        self.first = [0, 0, 1]
        """The first number of each size, and the end of the table."""
        self.sizes = np.ones(1, np.uint8)
        self.rows = np.zeros((1, -(-largest // LANES) * LANES), np.uint8)
        """The parent of each vertex below the root, in preorder, with the root numbered 1. Zeros follow."""
        self.ranks = np.zeros(1, np.int32)
        """The places of the rows in their order as strings, whatever their sizes."""
        self.children = Forests(np.array([END], np.int32), np.zeros(1, np.int64))
        for size in range(2, largest + 1):
            self._add(size)

    def __len__(self) -> int:
        return self.first[-1]

    def forests(self, vertices: int, largest: int, turn: int = 0, turns: int = 1) -> Iterator[Forests]:
        """The forests of branches up to size `largest`, whose greatest branch is `turn` modulo `turns`."""
        last = np.array([self.first[min(size, largest) + 1] - 1 for size in range(vertices + 1)], np.int64)
        chosen = np.zeros(vertices, np.int64)
        frame = frame_of(
            Listing,
            SIZES=self.sizes,
            LAST=last,
            CHOSEN=chosen,
            MOST_MEMBERS=self.most_children,
            TURNS=turns,
            CAPACITY=_FORESTS_AT_ONCE,
            LEFT=vertices,
            CANDIDATE=last[-1] - (last[-1] - turn) % turns,
        )
        members = np.empty(_FORESTS_AT_ONCE * (vertices + 1), np.int32)
        frame[Listing.MEMBERS] = members.ctypes.data
        while not frame[Listing.DONE]:
            starts = np.empty(_FORESTS_AT_ONCE + 1, np.int64)
            frame[Listing.STARTS] = starts.ctypes.data
            call("list_forests", frame)
            if count := frame[Listing.COUNT]:
                yield Forests(members[: starts[count]].copy(), starts[:count])

    def count_up_to(self, row: bytes) -> int:
        """The ranks from this one on belong to branches that put a tree after `row`, if its root has one."""
        width = self.rows.shape[1]
        bar, strings = np.array(row[2 : 2 + width], f"S{width}"), _as_strings(self.rows)
        ends = zip(self.first[1:], self.first[2:], strict=False)
        return sum(int(np.searchsorted(strings[start:end], bar, "right")) for start, end in ends)

    def _add(self, size: int) -> None:
        members, starts, parts = [self.children.members], [], []
        for forests in self.forests(size - 1, size - 1):
            greatest, others = forests.greatest(), replace(forests, starts=forests.starts + 1)
            parts.append(Stems(size, self, others, greatest, greatest + 1).rows()[:, 1:] + 1)
            starts.append(forests.starts + sum(map(len, members)))
            members.append(forests.members)
        rows = np.pad(np.concatenate(parts), ((0, 0), (0, self.rows.shape[1] - size + 1)))
        order = np.argsort(_as_strings(rows), kind="stable")
        self.children = Forests(
            np.concatenate(members), np.concatenate([self.children.starts, np.concatenate(starts)[order]])
        )
        self.rows = np.concatenate([self.rows, rows[order]])
        self.sizes = np.concatenate([self.sizes, np.full(len(rows), size, np.uint8)])
        self.ranks = np.empty(len(self.rows), np.int32)
        self.ranks[np.argsort(_as_strings(self.rows), kind="stable")] = np.arange(len(self.rows))
        self.first.append(len(self.rows))


def _as_strings(rows: NDArray[np.uint8]) -> NDArray[np.bytes_]:
    return rows.view(f"S{rows.shape[1]}").ravel()


table = lru_cache(maxsize=1)(Branches)


@dataclass(frozen=True)
class Stems:
    """Trees of order n: stem k with any one of the branches from `low[k]` up to `high[k]` hung from its root.

    Those branches all have the same size.
    """

    n: int
    branches: Branches
    forests: Forests
    low: Numbers
    high: Numbers
    are_halves: bool = False
    """The branch is the lesser half of a tree with two centroids, and so comes last in a row."""

    def __len__(self) -> int:
        return int((self.high - self.low).sum())

    @property
    def branch_size(self) -> int:
        return int(self.branches.sizes[self.low[0]])

    def take(self, some: slice) -> "Stems":
        return replace(
            self, forests=self.forests.take(some), low=self.low[some].copy(), high=self.high[some].copy()
        )

    def rows(self) -> NDArray[np.uint8]:
        """Each tree's parents in preorder, with the branches at each vertex in decreasing order."""
        count, branches = len(self), self.branches
        spare = branches.rows.shape[1] + 2 * LANES  # the kernel writes whole vectors
        rows = np.empty(count * self.n + spare, np.uint8)
        template, in_order = np.zeros(self.n + spare, np.uint8), np.zeros(self.n, np.int64)
        frame = frame_of(
            Writing,
            N=self.n,
            SIZES=branches.sizes,
            RANKS=branches.ranks,
            TABLE=branches.rows,
            WIDTH=branches.rows.shape[1],
            MEMBERS=self.forests.members,
            STARTS=self.forests.starts,
            LOW=self.low,
            HIGH=self.high,
            COUNT=len(self.low),
            ARE_HALVES=self.are_halves,
            TEMPLATE=template,
            IN_ORDER=in_order,
            ROWS=rows,
        )
        call("write_rows", frame)
        return rows[: count * self.n].reshape(count, self.n)

    def batches(self) -> Iterator[Batch]:
        ends = np.cumsum(self.high - self.low)
        for start in range(0, ends[-1], _BATCH_ROWS):
            stop = min(start + _BATCH_ROWS, ends[-1])
            first, last = np.searchsorted(ends, [start, stop - 1], "right")
            part = self.take(slice(first, last + 1))
            part.low[0] = part.high[0] - (ends[first] - start)
            part.high[-1] -= ends[last] - stop
            yield Batch(self.n, "parents", part.rows())

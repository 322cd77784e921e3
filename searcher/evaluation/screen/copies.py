"""`subgraphs(H)` and its relatives in a kernel. Python searches, a whole batch at once if H is the same throughout."""

import ctypes
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from searcher import numbers
from searcher.evaluation.exact.evaluator import Builder
from searcher.formula.syntax import Copies
from searcher.graphs.batch import Batch
from searcher.graphs.bitsets.words import ENOUGH, MOST_SCREENED, UNDEFINED
from searcher.graphs.graph import Graph
from searcher.graphs.subject import watched
from searcher.invariants import subgraphs
from searcher.invariants.facts import Facts
from searcher.kernels.reals import Faults, Real, Test, whole
from searcher.native.values import Word, least


def counts(node: Copies, batch: Batch, sizes: tuple[int, ...] | None = None) -> NDArray[np.int64]:
    """Without `sizes`, the node's arguments read only the order."""
    try:
        known = _sizes_at(node, batch.n) if sizes is None else sizes
        return watched(lambda part: subgraphs.column(node, known, part), batch)
    except numbers.Undefined:
        return np.full(len(batch), UNDEFINED)
    except numbers.Undecided:
        return np.full(len(batch), ENOUGH)


@lru_cache(256)
def _sizes_at(node: Copies, n: int) -> tuple[int, ...]:
    facts = Facts(Graph(n, ()))
    return tuple(numbers.to_integer(Builder().number(size)(facts, {})) for size in node.arguments)


def counts_by_lane(node: Copies, batch: Batch, address: int) -> NDArray[np.int64]:
    """At the address is a vector of floats for each argument."""
    written = np.frombuffer(ctypes.string_at(address, 8 * len(batch) * len(node.arguments)))
    lanes: dict[Sequence[float], list[int]] = {}
    for lane, own in enumerate(written.reshape(len(node.arguments), len(batch)).T.tolist()):
        lanes.setdefault(tuple(own), []).append(lane)
    found = np.empty(len(batch), np.int64)
    for sizes, rows in lanes.items():
        part = batch if len(lanes) == 1 else batch.take(np.array(rows))
        found[rows] = counts(node, part, tuple(map(int, sizes)))
    return found


def value_of(node: Copies, count: Word) -> Real | Test:
    faults = Faults(undefined=count < 0, doubt=count > MOST_SCREENED)
    if node.is_test:
        return Test.plain(count > 0, faults)
    return whole(least(abs(count), MOST_SCREENED), 0, MOST_SCREENED, faults)

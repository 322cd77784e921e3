"""Compile the algorithms, and run them over the rows of a batch."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher.graphs.batch import Batch
from searcher.graphs.bitsets.compiling import offer, scratch_for
from searcher.graphs.bitsets.words import Search
from searcher.invariants.searches import blossom, forests
from searcher.native.jit import kernel

Column = NDArray[np.int64]

_CHUNK = 2048  # graphs unpacked at a time, to stay in the processor's cache


def _kernel_for(rule: Callable[..., int], run: Callable[..., None]) -> Callable[..., None]:
    offer(rule)
    run.__qualname__ = f"{rule.__module__}.{rule.__name__}.{run.__name__}"  # cached symbols must differ
    return kernel(run)


@cache
def _search_kernel(search: Search, by_vertex: bool, has_plan: bool) -> Callable[..., None]:
    def each_graph(graphs: Any, scratch: Any, out: Any) -> None:
        for g in range(len(graphs)):
            out[g, 0] = search(graphs[g], scratch)

    def each_vertex(graphs: Any, scratch: Any, out: Any) -> None:
        for g in range(len(graphs)):
            for vertex in range(graphs.shape[1]):
                out[g, vertex] = search(graphs[g], scratch, vertex)

    def each_planned(graphs: Any, scratch: Any, out: Any, plan: Any) -> None:
        for g in range(len(graphs)):
            out[g, 0] = search(graphs[g], scratch, plan)

    return _kernel_for(search, each_planned if has_plan else each_vertex if by_vertex else each_graph)


def by_search(search: Search, batch: Batch, by_vertex: bool = False, plan: Any = None) -> Column:
    """For at most `WORD_ORDER` vertices. A search for a given graph takes its plan."""
    n, plans = batch.n, () if plan is None else (plan,)
    scratch = scratch_for(n, with_table=not plans)
    body, out = _body(batch), np.empty((len(batch), n if by_vertex else 1), np.int64)
    unpacked = np.empty((min(_CHUNK, len(batch)), n), np.int64)
    for start in range(0, len(batch), _CHUNK):
        part = out[start : start + _CHUNK]
        _unpack(body[start : start + _CHUNK], batch.encoding == "parents", unpacked[: len(part)])
        _search_kernel(search, by_vertex, bool(plans))(unpacked[: len(part)], scratch, part, *plans)
    return out.T if by_vertex else out[:, 0]


@cache
def _forest_kernel(rule: Callable[..., int]) -> Callable[..., None]:
    def each_tree(rows: Any, scratch: Any, out: Any) -> None:
        for g in range(len(rows)):
            for place in range(len(scratch)):
                scratch[place] = 0
            out[g] = rule(rows[g], scratch)

    return _kernel_for(rule, each_tree)


def by_forest_rule(rule: Callable[..., int], batch: Batch) -> Column:
    out = np.empty(len(batch), np.int64)
    _forest_kernel(rule)(_body(batch), np.empty(forests.SLOTS * batch.n, np.int64), out)
    return out


@cache
def _degree_kernel(rule: Callable[..., int]) -> Callable[..., None]:
    def each_tally(degrees: Any, tally: Any, out: Any) -> None:
        for g in range(len(degrees)):
            for degree in range(len(tally)):
                tally[degree] = 0
            for degree in degrees[g]:
                tally[degree] += 1
            out[g] = rule(tally, len(tally))

    return _kernel_for(rule, each_tally)


def by_degrees(rule: Callable[..., int], batch: Batch) -> Column:
    degrees, out = np.zeros((len(batch), batch.n), np.int16), np.empty(len(batch), np.int64)
    _count_degrees(_body(batch), batch.encoding == "parents", degrees)
    _degree_kernel(rule)(degrees, np.empty(batch.n, np.int64), out)
    return out


def matchings(batch: Batch) -> Column:
    """For graph6 rows of any order."""
    offer(blossom.maximum_matching)
    n, out = batch.n, np.empty(len(batch), np.int64)
    scratch = np.empty((blossom.SCRATCH_ROWS, n), np.int64)
    _matchings(_body(batch), np.empty((n, n), np.int64), np.empty(n, np.int64), scratch, out)
    return out


def _body(batch: Batch) -> NDArray[np.uint8]:
    """The rows without graph6's order prefix. Every batch gets one array type, so a kernel is compiled once."""
    prefix = 0 if batch.encoding == "parents" else 1 if batch.n <= 62 else 4
    view = np.ascontiguousarray(batch.rows[:, prefix:]).view()
    view.flags.writeable = False
    return view


def _bit(row: Any, place: int) -> Any:
    return (np.int64(row[place // 6]) - 63) >> (5 - place % 6) & 1


offer(_bit)


@kernel
def _unpack(body: Any, are_parents: bool, graphs: Any) -> None:
    for g in range(len(graphs)):
        graphs[g, 0] = word = bits = place = 0
        for j in range(1, graphs.shape[1]):
            if are_parents:
                graphs[g, j] = 1 << np.int64(body[g, j])
                graphs[g, body[g, j]] |= 1 << j
                continue
            below = 0
            for i in range(j):
                if bits == 0:
                    word, bits, place = int(body[g, place]) - 63, 6, place + 1
                bits -= 1
                below |= (word >> bits & 1) << i
                graphs[g, i] |= (word >> bits & 1) << j
            graphs[g, j] = below


@kernel
def _count_degrees(body: Any, are_parents: bool, degrees: Any) -> None:
    for g in range(len(degrees)):
        for j in range(1, degrees.shape[1]):
            if are_parents:
                degrees[g, j] = 1
                degrees[g, body[g, j]] += 1
                continue
            for i in range(j):
                edge = _bit(body[g], j * (j - 1) // 2 + i)
                degrees[g, i] += edge
                degrees[g, j] += edge


@kernel
def _matchings(body: Any, neighbours: Any, degrees: Any, scratch: Any, out: Any) -> None:
    n = len(degrees)
    for g in range(len(body)):
        for j in range(n):
            degree = 0
            for i in range(j):
                edge = _bit(body[g], j * (j - 1) // 2 + i)
                # Write always and advance only on an edge: a branch here would be unpredictable.
                neighbours[i, degrees[i]], neighbours[j, degree] = j, i
                degrees[i] += edge
                degree += edge
            degrees[j] = degree
        out[g] = blossom.maximum_matching(n, neighbours, degrees, scratch)

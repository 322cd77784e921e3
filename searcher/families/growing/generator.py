"""Running the generator: its tables, its shards, and samples that tell how long it will take."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from math import comb
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from searcher.errors import GeneratorError
from searcher.families.classes import graph_class
from searcher.families.growing import memory
from searcher.families.growing.memory import Rule
from searcher.families.growing.reach import degree_ranges, most_shortfall
from searcher.families.limits import Limits
from searcher.graphs import graph6
from searcher.graphs.batch import BATCH_ROWS, Batch
from searcher.graphs.graph import Graph

GENERATOR = "searcher graphs 1"
"""Raise the number when a shard would get other graphs, or a graph another numbering."""

_PARENTS_IN_A_CALL = 20_000  # Ctrl-C is noticed between calls
_STEMS_FOR_A_SHARD = 64
_MANY_STEMS = 200_000
_SAMPLED_PARENTS = 150
_MOST_SAMPLED_SIZE = 1e12


def _write(width: int, module: Any) -> None:
    from searcher.families.growing.walk import write_kernel  # not needed once the code is cached

    write_kernel(width, module)


@cache
def _library(width: int) -> Any:
    from searcher.native.library import Library, object_code

    return Library(object_code(f"{GENERATOR}, sets of {width}", partial(_write, width), None))


@cache
def _columns(width: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For each vertex, the byte of a row where its column starts, and what each byte of a set adds there."""
    vertices = np.arange(width)
    first_bits = vertices * (vertices - 1) // 2
    places = first_bits[:, None] % 6 + vertices
    weights = (1 << 8 * (places // 6) + 5 - places % 6).reshape(width, -1, 8)
    return 1 + first_bits // 6, weights @ (np.arange(256) >> np.arange(8)[:, None] & 1)


class _Walk:
    """The graphs of order `last_level` on the way to the limits, below one in each `moduli[k]` of order k."""

    def __init__(self, limits: Limits, last_level: int, moduli: dict[int, int], turn: int = 0) -> None:
        n, width = limits.n, memory.width_for(limits.n)
        self._limits, self._library = limits, _library(width)
        self.state, self._frame = state, _ = memory.allocate(width)
        state["n"], state["last_level"], state["min_girth"] = n, last_level, limits.girth
        ruled = [
            name for name in limits.classes if not (graph_class(name).is_box or graph_class(name).forbids)
        ]
        state["rules"] = (
            sum(Rule[name.upper().replace("-", "_")] for name in ruled) + Rule.CONNECTED * limits.connected
        )
        state["min_degree"], state["max_degree"] = limits.degrees
        state["most_cycles"] = limits.edges[1] - n + 1
        ranges = degree_ranges(limits)
        state["least_degree"][:n, : ranges.shape[2]], state["most_degree"][:n, : ranges.shape[2]] = ranges
        state["most_shortfall"][: n + 1] = [most_shortfall(limits, order) for order in range(n + 1)]
        state["modulus"] = 1
        for level, modulus in moduli.items():
            state["modulus"][level], state["turn"][level] = modulus, turn % modulus
        state["column_start"][:width], state["column_bytes"] = _columns(width)
        empty = np.frombuffer(f"{graph6.encode(Graph(n, ()))}\n".encode(), np.uint8)
        state["lines"][0, : len(empty)], state["line_bytes"] = empty, len(empty)
        state["children_end"][0] = all(target.graph.n > 1 for target in limits.forbidden)  # the one vertex
        self._go_on: Callable[[], None] = partial(self._library.call, "walk", self._frame)
        if limits.forbidden:
            from searcher.families.growing.pruning import pruned  # imports numba

            self._go_on = pruned(self._library.address("walk"), state, self._frame, limits.forbidden)

    @property
    def is_over(self) -> bool:
        return bool(self.state["level"] < 0)

    def _fill(self, address: int, room: int) -> int:
        state = self.state
        state["output"], state["output_room"], state["written"] = address, room, 0
        while state["written"] < room and not self.is_over:
            state["parents_limit"] = state["parents"] + _PARENTS_IN_A_CALL
            self._go_on()
            if state["overflowed"]:
                raise GeneratorError(
                    f"a graph of order {state['level']} has millions of ways to grow: this family is too "
                    f"large to list at order {self._limits.n}"
                )
        return int(state["written"])

    def count(self, most: int = 2**62) -> int:
        return self._fill(0, most)

    def batches(self) -> Iterator[Batch]:
        n, width, by_edges = self._limits.n, int(self.state["line_bytes"]), self.state["by_edges"]
        while not self.is_over:
            buffer = np.empty(BATCH_ROWS * width + memory.LINE_ROOM, np.uint8)
            by_edges[:] = 0
            if count := self._fill(buffer.ctypes.data, BATCH_ROWS):
                rows = buffer[: count * width].reshape(count, width)
                yield Batch(n, "graph6", rows, by_edges[: comb(n, 2) + 1].copy())


@lru_cache(maxsize=256)
def _stem_order(limits: Limits, shards: int) -> int:
    """Shards take turns at the graphs of the least order that has enough of them. Each walks that far."""
    enough = min(_STEMS_FOR_A_SHARD * shards, max(_MANY_STEMS, shards))
    counts = {limits.n - 1: 0}
    for order in range(1, limits.n):
        counts[order] = _Walk(limits, order, {}).count(enough)
        if counts[order] == enough:
            break
    return max(counts, key=counts.__getitem__)


def batches(limits: Limits, shard: int, shards: int) -> Iterator[Batch]:
    if limits.n > 1 or shard == 0:
        moduli = {_stem_order(limits, shards): shards} if shards > 1 else {}
        yield from _Walk(limits, limits.n, moduli, shard).batches()


class Forecast(NamedTuple):
    graphs: float
    parents: float
    """Of all smaller orders."""


@lru_cache(maxsize=256)
def forecast(limits: Limits) -> Forecast:
    """From an even sample of each order on the way. Past a huge size, the last growth is taken to go on."""
    moduli: dict[int, int] = {}
    sizes, weight = [1.0], 1.0
    for order in range(1, limits.n + 1):
        if sizes[-1] > _MOST_SAMPLED_SIZE:
            sizes.append(sizes[-1] * max(1.0, sizes[-1] / sizes[-2]))
            continue
        count = _Walk(limits, order, moduli, _SAMPLED_PARENTS).count()
        sizes.append(count * weight)
        moduli[order] = count // _SAMPLED_PARENTS | 1
        weight *= moduli[order]
    return Forecast(sizes[-1], sum(sizes[:-1]))

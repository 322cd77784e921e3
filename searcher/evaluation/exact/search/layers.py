"""Going through the labellings a vertex at a time. A layer has a row for each class of partial labellings."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from searcher.evaluation.exact.choices import Choices, Labelling
from searcher.evaluation.exact.search.gates import Gate
from searcher.evaluation.exact.search.ordering import narrow_order
from searcher.evaluation.exact.search.steps import Array, Columns, Steps, below
from searcher.graphs.graph import Graph
from searcher.numbers import Undecided

MOST_STEPS = 3 * 10**12
"""A search that is forecast to make more rows is refused. That is some weeks of work."""
EVALUATION = 200
"""The evaluator takes as long on one labelling as the making of so many rows."""

_LAYER_BYTES = 160 << 20
_MANY = 2**22
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_USED = "labels used"


def check_forecast(steps: float) -> None:
    if steps > MOST_STEPS:
        raise Undecided(
            f"a search over sets or labellings that is forecast to take 10^{math.log10(steps):.0f} steps or more"
        )


@dataclass(frozen=True)
class Task:
    required: Mapping[Gate, int]
    observed: Sequence[Gate] | None
    """Labellings on which these agree may stand for each other. With None, none may."""
    cost: Gate | None = None
    """Of such labellings, only a cheapest is wanted. No other gate reads this one."""
    is_symmetric: bool = False
    """Permuting the values changes nothing that matters."""


class _Layer(NamedTuple):
    step: int
    """So many vertices have labels."""
    columns: Columns
    labels: list[Array]
    """Those of one member of each class, packed into words."""
    weights: Array
    """The size of each class."""
    least_cost: Array
    share: float = 1
    """The part of the whole layer that these rows are thought to be."""

    def take(self, rows: Array) -> "_Layer":
        return self._replace(
            columns={key: column[rows] for key, column in self.columns.items()},
            labels=[word[rows] for word in self.labels],
            weights=self.weights[rows],
            least_cost=self.least_cost[rows],
        )


class Layers:
    def __init__(self, task: Task, choices: Choices, graph: Graph) -> None:
        self._task, self._choices = task, choices
        kept = [*(task.observed or ()), *filter(None, [task.cost])]
        gates = below([*task.required, *kept])
        groups = [gate.support for gate in gates]
        if any(gate.kind == "components" for gate in gates):
            groups += map(frozenset, graph.edges)
        self._order = narrow_order(choices.open, groups, tries=choices.count > _MANY)
        self._steps = Steps(self._order, task.required, kept, graph.neighbours)
        self._bits = max(1, (len(choices.values) - 1).bit_length())
        self.bound: float = math.inf
        """Rows that are sure to cost more are dropped. It may be lowered during a run."""
        self.least_dropped: float = math.inf
        self.was_cut = False

    def run(self, width: int | None = None) -> Iterator[tuple[Labelling, int, int]]:
        """A member of each class that passes, with the size of the class and the cost.

        With `width`, only so many promising rows of a layer go on, and `was_cut` tells if any did not.
        """
        self.least_dropped, self.was_cut = math.inf, False
        is_small = len(self._choices.values) ** len(self._order) < 2**63
        weights = np.ones(1, np.int64 if is_small or self._task.cost else object)
        columns: Columns = {_USED: np.zeros(1, np.int32)} if self._task.is_symmetric else {}
        waiting = [
            _Layer(0, columns, [], weights, np.full(1, self._task.cost.span[0] if self._task.cost else 0))
        ]
        while waiting:
            layer = waiting.pop()
            rows, room = len(layer.weights), self._room(layer)
            if layer.step == len(self._order):
                yield from self._finished(layer)
            elif width and rows > min(width, room):
                self.was_cut = True
                waiting.append(layer.take(self._promising(layer, min(width, room))))
            elif rows > room:
                waiting += self._pieces(layer, -(-rows // room))
            elif rows:
                check_forecast(rows / layer.share)
                waiting.append(self._merged(self._next(layer)))

    def _room(self, layer: _Layer) -> int:
        row_bytes = 2 * len(layer.columns) * self._steps.kind.itemsize + 16 * len(layer.labels) + 64
        return max(1, _LAYER_BYTES // (row_bytes * len(self._choices.values)))

    def _next(self, layer: _Layer) -> _Layer:
        task, count, rows = self._task, len(self._choices.values), len(layer.weights)
        if task.is_symmetric:
            count = min(count, int(layer.columns[_USED].max()) + 1)
        columns, passing, bounds = self._steps.advance(layer.step, layer.columns, count)
        least_cost = bounds[task.cost][0] if task.cost in bounds else layer.least_cost
        if task.is_symmetric:  # the values come in for the first time in their order
            place, used = np.arange(count, dtype=np.int32)[:, None], layer.columns[_USED]
            passing, columns[_USED] = passing & (place <= used), np.maximum(used, place + 1)
        passing = np.broadcast_to(passing, (count, rows))
        if self.bound < math.inf:
            is_dear = passing & (least_cost > self.bound)
            if is_dear.any():
                dropped = np.broadcast_to(least_cost, passing.shape)[is_dear]
                self.least_dropped, passing = min(self.least_dropped, int(dropped.min())), passing & ~is_dear
        flat = np.flatnonzero(passing)
        label = flat // rows
        parent = flat - label * rows

        def taken(column: Array) -> Array:
            if np.shape(column) == (rows,):
                return column.take(parent)
            return np.broadcast_to(column, (count, rows)).ravel().take(flat)

        weights, words = layer.weights.take(parent), [word.take(parent) for word in layer.labels]
        if task.is_symmetric and not task.cost:
            weights = weights * np.where(label == used[parent], len(self._choices.values) - label, 1)
        word, shift = divmod(layer.step, 63 // self._bits)
        words[word:] = [(words[word] if shift else 0) | label << shift * self._bits]
        columns = {key: taken(column) for key, column in columns.items()}
        return _Layer(layer.step + 1, columns, words, weights, taken(least_cost), layer.share)

    def _keys(self, layer: _Layer) -> list[Array]:
        """The columns but for the cost, packed into words without loss. Those that last longest come first."""

        def end(key: Hashable) -> float:
            return self._steps.last[key] if isinstance(key, Gate) else 0

        words, room = [np.zeros(len(layer.weights), np.uint64)], 64
        for key in sorted(layer.columns, key=end, reverse=True):
            column = layer.columns[key]
            low = column.min()
            bits = (int(column.max()) - int(low)).bit_length()
            if bits and key is not self._task.cost:
                if bits > room:
                    words, room = [*words, np.zeros_like(words[0])], 64
                words[-1] <<= np.uint64(bits)
                words[-1] |= (column - low).view(f"u{column.itemsize}")
                room -= bits
        return words

    def _merged(self, layer: _Layer) -> _Layer:
        if self._task.observed is None or len(layer.weights) < 2:
            return layer
        words = self._keys(layer)
        mixed = words[0]
        for word in words[1:]:
            mixed = (mixed ^ mixed >> np.uint64(29)) * _MIXER + word
        order = np.argsort(mixed)  # it only brings equal rows together: the words themselves decide
        is_first = np.zeros(len(order), bool)
        is_first[0] = True
        for word in words:
            ordered = word.take(order)
            is_first[1:] |= ordered[1:] != ordered[:-1]
        starts = np.flatnonzero(is_first)
        if len(starts) == len(order):
            return layer
        rows = order
        if self._task.cost in layer.columns:
            cost = layer.columns[self._task.cost].take(order)
            is_cheapest = cost == np.minimum.reduceat(cost, starts).take(np.cumsum(is_first) - 1)
            rows = np.where(is_cheapest, order, len(order))
        merged = layer.take(np.minimum.reduceat(rows, starts))
        return (
            merged
            if self._task.cost
            else merged._replace(weights=np.add.reduceat(layer.weights[order], starts))
        )

    def _pieces(self, layer: _Layer, count: int) -> list[_Layer]:
        """Rows that may yet merge stay together."""
        order = np.argsort(self._keys(layer)[0], kind="stable")
        return [layer.take(rows)._replace(share=layer.share / count) for rows in np.array_split(order, count)]

    def _promising(self, layer: _Layer, width: int) -> Array:
        """At each cost, the rows that are nearest to passing."""
        merit = np.zeros(len(layer.weights), np.int64)
        for gate, value in self._task.required.items():
            if gate.kind == "at least 0" and gate in layer.columns:
                merit += layer.columns[gate] if value else -layer.columns[gate]
        shuffled = np.arange(len(merit), dtype=np.uint64) * _MIXER
        order = np.lexsort((shuffled, -merit, layer.least_cost))
        costs = layer.least_cost[order]
        return order[np.argsort(np.arange(len(order)) - np.searchsorted(costs, costs), kind="stable")[:width]]

    def _finished(self, layer: _Layer) -> Iterator[tuple[Labelling, int, int]]:
        """Cheapest first."""
        check_forecast(len(layer.weights) / layer.share * (EVALUATION if self._task.observed is None else 1))
        each, mask = 63 // self._bits, (1 << self._bits) - 1
        for row in np.argsort(layer.least_cost, kind="stable"):
            cost: Any = int(layer.least_cost[row])
            if cost > self.bound:
                return
            words = [int(word[row]) for word in layer.labels]
            places = (words[step // each] >> step % each * self._bits & mask for step in range(layer.step))
            yield self._choices.made(zip(self._order, places, strict=True)), int(layer.weights[row]), cost

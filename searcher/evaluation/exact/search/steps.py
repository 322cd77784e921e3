"""Labelling one more vertex, in many partial labellings at once.

A gate is *open* while some of its vertices have labels and some do not. Its column holds the fold of the tables and
children that are complete. Wherever the rest can no longer matter, the column is put to one standard value.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property, reduce
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from searcher.evaluation.exact.search.gates import Gate, Span

Array = Any
"""A number, a row with an entry for each partial labelling, or a row for each label of the new vertex."""
Columns = dict[Hashable, Array]
Bounds = tuple[Array, Array]


def below(roots: Iterable[Gate]) -> list[Gate]:
    """The gates that they read, and themselves. Children come first."""
    found: dict[Gate, None] = {}

    def visit(gate: Gate) -> None:
        if gate not in found:
            for _, child in gate.children:
                visit(child)
            found[gate] = None

    for root in roots:
        visit(root)
    return list(found)


class _Stage(NamedTuple):
    """A gate just after one of its vertices has been labelled."""

    completed: list[tuple[int, Gate]]
    """The children that this vertex completes."""
    open: list[tuple[int, Gate]]
    done: Span
    """Bounds on the column."""
    later: Span | None
    """Bounds on the fold of what is untouched."""
    rest: Span | None
    """The same with the open children."""


class Steps:
    """The gates in `kept` stay in the columns to the end, and those in `required` must have the given values."""

    def __init__(
        self,
        order: Sequence[int],
        required: Mapping[Gate, int],
        kept: Sequence[Gate],
        neighbours: Sequence[Sequence[int]],
    ) -> None:
        self._order, self._required, self._kept, self._neighbours = order, required, kept, neighbours
        self._gates = below([*required, *kept])
        self._place = place = {vertex: step for step, vertex in enumerate(order)}
        self._first = {gate: min(map(place.__getitem__, gate.support)) for gate in self._gates}
        self.last = {gate: max(map(place.__getitem__, gate.support)) for gate in self._gates}
        self._touched: list[list[Gate]] = [[] for _ in order]
        for gate in self._gates:
            for vertex in gate.support:
                self._touched[place[vertex]].append(gate)
        self._stages = {gate: self._plan(gate) for gate in self._gates}
        self._rank = {gate: rank for rank, gate in enumerate(self._gates)}
        size = max((max(gate.size, gate.span[1] + 1) for gate in self._gates), default=0)
        self.kind = np.min_scalar_type(-max(size, len(order)) - 2)

    def _plan(self, gate: Gate) -> dict[int, _Stage]:
        def joined(*spans: Span | None) -> Span | None:
            given = [span for span in spans if span]
            return reduce(gate.join, given) if given else None

        steps = sorted(map(self._place.__getitem__, gate.support))
        times = [(self._place[vertex],) * 2 for vertex in gate.tables]
        times += [(self._first[child], self.last[child]) for _, child in gate.children]
        starting, ending = defaultdict[int, Any](lambda: None), defaultdict[int, Any](lambda: None)
        for (first, last), span in zip(times, gate.spans, strict=True):
            starting[first], ending[last] = joined(starting[first], span), joined(ending[last], span)
        later, rest = (
            [None, *accumulate((spans[step] for step in steps[:0:-1]), joined)][::-1]
            for spans in (starting, ending)
        )
        begun: defaultdict[int, list[tuple[int, Gate]]] = defaultdict(list)
        for term in gate.children:
            begun[self._first[term[1]]].append(term)
        stages, done, under_way = {}, (gate.start, gate.start), list[tuple[int, Gate]]()
        for turn, step in enumerate(steps):
            terms, done = under_way + begun[step], joined(done, ending[step]) or done
            under_way = [term for term in terms if self.last[term[1]] > step]
            completed = [term for term in terms if self.last[term[1]] == step]
            stages[step] = _Stage(completed, under_way, done, later[turn], rest[turn])
        return stages

    def advance(self, step: int, columns: Columns, labels: int) -> tuple[Columns, Array, dict[Gate, Bounds]]:
        """With each of the first so many labels: the new columns, which may pass, and bounds on the gates touched."""
        vertex, columns, passing = self._order[step], dict(columns), np.True_
        bounds: dict[Gate, Bounds] = {}
        for gate in self._touched[step]:
            stage = self._stages[gate][step]
            column = columns[gate] if gate in columns else self.kind.type(gate.start)
            entry = (
                np.array(gate.tables[vertex][:labels], self.kind)[:, None] if vertex in gate.tables else None
            )
            if gate.kind == "components":
                column = column + self._connect(gate, step, columns, entry)
            else:
                terms = [_times(bounds[child], factor)[0] for factor, child in stage.completed]
                fold = {"max": np.maximum, "product": np.multiply}.get(gate.kind, np.add)
                column = reduce(fold, terms if entry is None else [entry, *terms], column)
            columns[gate] = column
            low, high = self.bounds(gate, step, columns, bounds)
            if gate.is_test and stage.rest:
                columns[gate] = _settled(gate, column, low, high, stage.rest)
            if gate in self._required:
                passing = passing & (high > 0 if self._required[gate] else low < 1)
        for gate in self._touched[step]:
            if self.last[gate] == step and gate in self._kept:
                columns[gate] = bounds[gate][0]
            elif self.last[gate] == step:
                del columns[gate]
        self._forget(step, columns)
        return columns, passing, bounds

    def _stage(self, gate: Gate, step: int) -> _Stage:
        stages = self._stages[gate]
        if step not in stages:
            stages[step] = stages[max(earlier for earlier in stages if earlier < step)]
        return stages[step]

    def bounds(self, gate: Gate, step: int, columns: Columns, known: dict[Gate, Bounds]) -> Bounds:
        """Over all ways to label the other vertices."""
        if gate in known or gate not in columns:
            return known.get(gate, gate.span)
        stage, low = self._stage(gate, step), columns[gate]
        high = low
        if gate.kind == "components":
            pieces = [x > 0 for key, x in columns.items() if isinstance(key, tuple) and key[0] is gate]
            low = low + reduce(np.logical_or, pieces, np.False_)
            high = high + (len(pieces) + len(self._order) - 1 - step)
        else:
            parts = [_times(self.bounds(child, step, columns, known), factor) for factor, child in stage.open]
            for least, most in parts + ([stage.later] if stage.later else []):
                low, high = _join(gate, (low, high), (least, most))
        if gate.kind == "at least 0":
            low, high = (low >= 0).astype(self.kind), (high >= 0).astype(self.kind)
        elif gate.kind == "is 0":
            low, high = (
                ((low == 0) & (high == 0)).astype(self.kind),
                ((low <= 0) & (high >= 0)).astype(self.kind),
            )
        known[gate] = low, high
        return low, high

    def _forget(self, step: int, columns: Columns) -> None:
        """Give a standard value to each gate on which nothing depends any more."""
        needed: dict[Gate, Array] = dict.fromkeys([*self._kept, *self._required], True)
        gates = [gate for gate in columns if isinstance(gate, Gate) and self.last[gate] > step]
        for gate in sorted(gates, key=self._rank.__getitem__, reverse=True):
            stage, is_needed = self._stage(gate, step), needed[gate]
            if is_needed is not True and gate.kind != "components":
                columns[gate] = np.where(is_needed, columns[gate], self.kind.type(stage.done[0]))
            if stage.open and stage.rest:
                matters = _is_undecided(gate, columns[gate], stage.rest)
                passed_on = is_needed if matters is True else matters & is_needed
                for _, child in stage.open:
                    so_far = needed.get(child, False)
                    needed[child] = True if so_far is True or passed_on is True else so_far | passed_on

    def _leaves_at(self, vertex: int) -> tuple[int, int]:
        return max(self._place[each] for each in (vertex, *self._neighbours[vertex])), vertex

    @cached_property
    def _names(self) -> dict[int, int]:
        return {vertex: name for name, vertex in enumerate(sorted(self._order, key=self._leaves_at), 1)}

    def _connect(self, gate: Gate, step: int, columns: Columns, is_member: Array) -> Array:
        """How many components the vertex completes.

        A member that has an unlabelled neighbour has a column for its component. That goes by the member which is
        the last to have one, so it is complete when that member has none.
        """
        vertex, is_member = self._order[step], is_member > 0
        waiting = [key[1] for key in columns if isinstance(key, tuple) and key[0] is gate]
        around = [columns[gate, other] for other in waiting if other in self._neighbours[vertex]]
        name = reduce(np.maximum, around, self.kind.type(self._names[vertex]))
        for other in waiting:
            own = columns[gate, other]
            is_joined = reduce(np.logical_or, (own == each for each in around), np.False_) & (own > 0)
            columns[gate, other] = np.where(is_member & is_joined, name, own)
        columns[gate, vertex] = np.where(is_member, name, self.kind.type(0))
        leaving = [other for other in (*waiting, vertex) if self._leaves_at(other)[0] == step]
        return sum((columns.pop((gate, v)) == self._names[v] for v in leaving), self.kind.type(0))


def _times(bounds: Bounds, factor: int) -> Bounds:
    low, high = bounds if factor > 0 else bounds[::-1]
    return (low, high) if factor == 1 else (low * factor, high * factor)


def _join(gate: Gate, left: Bounds, right: Bounds) -> Bounds:
    if gate.kind == "max":
        return np.maximum(left[0], right[0]), np.maximum(left[1], right[1])
    if gate.kind == "product":
        corners = [x * y for x in left for y in right]
        return reduce(np.minimum, corners), reduce(np.maximum, corners)
    return left[0] + right[0], left[1] + right[1]


def _settled(gate: Gate, column: Array, low: Array, high: Array, rest: Span) -> Array:
    """A test that is decided gets the nearest sum that no values of the rest could overturn."""
    column = np.where(high == 0, column.dtype.type(-rest[1] - 1), column)
    return np.where(low == 1, column.dtype.type(-rest[0]), column) if gate.kind == "at least 0" else column


def _is_undecided(gate: Gate, column: Array, rest: Span) -> Array:
    """Whether the gate's value still depends on its children."""
    match gate.kind:
        case "at least 0":
            return (column >= -rest[1]) & (column < -rest[0])
        case "is 0":
            return column >= -rest[1]
        case "max":
            return column < rest[1]
        case "product":
            return column != 0
    return True

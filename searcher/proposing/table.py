"""The graphs that candidates are held against, with the values of the names and, last, of the target."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import groupby
from math import inf
from operator import attrgetter

import numpy as np

from searcher.constructions.recognise import recognise
from searcher.errors import InputError
from searcher.evaluation.narrowing import narrow
from searcher.families.family import Family
from searcher.graphs import graph6
from searcher.graphs.batch import Batch
from searcher.graphs.bitsets.words import WORD_ORDER
from searcher.graphs.graph import Graph
from searcher.hunting.strategies.exhausting import is_series
from searcher.proposing import stock
from searcher.proposing.expressions import Floats
from searcher.proposing.measuring import Block, Meter, Rows
from searcher.proposing.subject import FIRST_ORDER
from searcher.workers.guard import Guard, OvertimeError

Stock = Callable[[int, bool], Iterator[tuple[str, Graph]]]

_LAST_LISTED, _LAST_LISTED_IF_HARD = 40, 20
_ALWAYS_LISTED = 5
_FIRST_PIECE = 256
_LISTING_WORK = 30
"""For each graph that may be measured, where a class cannot be counted."""
_NEVER_SLOW, _LARGEST_IF_HARD = 16, 100
_CALL_SECONDS, _MOST_SLOW = 0.4, 3
"""A series that takes longer is given up. After so many, the rest of its part of the stock is too."""
_SAMPLED_AT_AN_ORDER = 160


def name_of(graph: Graph) -> str:
    return recognise(graph) or graph6.encode(graph)


class Table:
    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.listed: dict[int, Block] = {}
        """Every member of these orders that meets the hypothesis. An order that has none is left out."""
        self.exhausted = 0
        self.others: list[Block] = []
        """Some members of larger orders."""

    def list_orders(self, graphs: float, deadline: float) -> None:
        """One order after another, as far as so many graphs and the clock allow."""
        meter, pace = self.meter, 0.0
        question = meter.questions[0]
        is_hard = meter.costs.unpredictable and not meter.family.only_trees
        for n in range(1, (_LAST_LISTED_IF_HARD if is_hard else _LAST_LISTED) + 1):
            started = time.monotonic()
            try:
                family = narrow(meter.family, n, question.hypothesis, question.h)
                family.check_order(n)
                size = family.count(n) or 0
                if self.listed and n > _ALWAYS_LISTED and started + pace * size > deadline:
                    return
                if size > graphs or family.estimate(n) > _LISTING_WORK * graphs:
                    return
            except InputError:
                if n == 1:
                    raise
                return
            blocks, seen = [], 0
            for piece in _pieces(family, n):
                if seen + len(piece) > graphs or (n > _ALWAYS_LISTED and time.monotonic() > deadline):
                    return
                blocks.append(meter.measure(piece))
                seen += len(piece)
            if blocks := [block for block in blocks if len(block)]:
                self.listed[n] = Block.joined(blocks)
            self.exhausted, graphs = n, graphs - seen
            pace = (time.monotonic() - started) / seen if seen > 10 * _FIRST_PIECE else 0

    def add_stock(self, deadline: float) -> None:
        """The plain series go first, so that they reach the largest orders however slow the others are."""
        meter, family = self.meter, self.meter.family
        orders = [n for n in (*range(FIRST_ORDER, stock.ORDERS[0]), *stock.ORDERS) if n > self.exhausted]
        plain_to, varied_to = (_LARGEST_IF_HARD, WORD_ORDER) if meter.costs.unpredictable else (inf, inf)
        parts: list[tuple[Stock, float]] = [(stock.plain, plain_to), (stock.varied, varied_to)]
        if is_series(family):
            parts = [(partial(_some_members, family), plain_to)]
        with closing(Guard(partial(Meter, meter.questions, family))) as guard:
            for part, largest in parts:
                self._add_part(part, [n for n in orders if n <= largest], guard, deadline)

    def _add_part(self, part: Stock, orders: Sequence[int], guard: Guard, deadline: float) -> None:
        meter = self.meter
        is_hard = meter.costs.unpredictable or bool(meter.family.classes)
        slow: set[str] = set()
        for n in orders:
            if time.monotonic() > deadline or len(slow) >= _MOST_SLOW:
                return
            series = [each for each in part(n, meter.family.only_trees) if each[0] not in slow]
            if n <= _NEVER_SLOW or not is_hard:
                self._add(meter.measure_members([graph for _, graph in series]))
                continue
            for name, alike in groupby(series, lambda each: each[0]):
                if time.monotonic() > deadline:
                    return
                try:
                    self._add(guard.call(_CALL_SECONDS, "measure_members", [graph for _, graph in alike]))
                except OvertimeError:
                    slow.add(name)

    def _add(self, block: Block | None) -> None:
        if block:
            self.others.append(block)

    @property
    def blocks(self) -> list[Block]:
        """From the first order that bounds are fitted to."""
        return [block for n, block in self.listed.items() if n >= FIRST_ORDER] + self.others

    def without_value(self, column: int) -> Graph | None:
        for block in self.blocks:
            if (rows := np.flatnonzero(np.isnan(block.low[column]))).size:
                return block.batch.graph(rows[0])
        return None


def _pieces(family: Family, n: int) -> Iterator[Batch]:
    """They start small, in case each graph is slow."""
    size = _FIRST_PIECE
    for batch in family.batches(n):
        start = 0
        while start < len(batch):
            yield batch.take(slice(start, start + size))
            start, size = start + size, min(2 * size, len(batch) + size)


def _some_members(family: Family, n: int, _: bool) -> Iterator[tuple[str, Graph]]:
    if family.estimate(n) < 10**5 and (batch := next(family.batches(n), None)):
        rows = np.unique(np.linspace(0, len(batch) - 1, 24).astype(int))
        yield from (("members", batch.graph(row)) for row in rows)


class Sample:
    """The part of a table that candidates are ranked on. A tuple of the names has only its extreme target."""

    def __init__(self, table: Table, side: int) -> None:
        rng = np.random.default_rng(0)
        self.blocks = [block.take(_sampled(block.values, side, rng)) for block in _by_order(table.blocks)]
        self.values: Floats = np.hstack([block.values for block in self.blocks])
        self.orders = np.concatenate([np.full(len(block), block.batch.n) for block in self.blocks])


def _by_order(blocks: Sequence[Block]) -> Iterator[Block]:
    kind = attrgetter("batch.n", "batch.encoding")
    for _, alike in groupby(sorted(blocks, key=kind), kind):
        first, *rest = alike
        yield Block.joined([first, *rest]) if rest else first


def _sampled(values: Floats, side: int, rng: np.random.Generator) -> Rows:
    """If there are too many, those that are extreme for a value of one name come first."""
    best_first = np.argsort(-side * values[-1], kind="stable")
    names = values[:-1, best_first].astype(np.float32).view(np.uint32).astype(np.uint64)
    keys = (names * rng.integers(1, 2**63, (len(names), 1), np.uint64)).sum(axis=0)
    places = np.sort(np.unique(keys, return_index=True)[1])
    if len(places) > _SAMPLED_AT_AN_ORDER:
        priority = rng.random(len(places))
        priority[[0, -1]] -= 4
        for column in values[:-1, best_first[places]]:
            _, first, counts = np.unique(column.astype(np.float32), return_index=True, return_counts=True)
            priority[first] -= 1 - 1 / counts
            priority[first[[0, -1]]] -= 4
        places = places[np.argsort(priority)[:_SAMPLED_AT_AN_ORDER]]
    return np.sort(best_first[places])

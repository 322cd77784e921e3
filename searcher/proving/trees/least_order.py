"""The least order at which an automaton has a run of negative weight, however large it is.

A table holds the least weight for each order and state. In the end it repeats, with a fixed gain in each period.
Once that is proved, the rest is arithmetic.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from math import inf, lcm
from typing import Any

import numpy as np
from flint import fmpq

from searcher import numbers
from searcher.certificates.proofs.goal import Orders
from searcher.certificates.proofs.trees.automata import Automaton
from searcher.graphs.graph import MAX_ORDER, Graph
from searcher.numbers import Irrational, Number

_FIRST_TABLE, _LAST_TABLE = 32, 2048
_ROUNDING = 2**40

Split = tuple[int, int, int]
"""The states of A and B, and the order of A, or minus that of B."""


@dataclass(frozen=True)
class Failure:
    n: int | float
    """Infinite if there is none."""
    tree: Graph | None = None
    """None if it is too large to build."""
    is_bound: bool = True
    """No lower order fails."""
    exact: bool = True
    """No weight was rounded."""
    hangings: list[Any] | None = None
    """A recipe for a tree that is too large to build."""


class OrderTable:
    """Irrational weights are rounded down, so that the table is still a lower bound, unless it `keeps_ties`."""

    def __init__(
        self, automaton: Automaton, check_time: Callable[[], None], keeps_ties: bool = False
    ) -> None:
        self._check_time = check_time
        steps = [weight for (weight,) in (*automaton.gains, *automaton.ends.values())]
        self._is_rational = not any(isinstance(step, Irrational) for step in steps)
        self._is_bound = self._is_rational or not keeps_ties
        weights = _whole(steps, keeps_ties)
        kind = (
            float if max(map(abs, weights), default=0) * _LAST_TABLE < 2**50 else object
        )  # floats hold these exactly
        first, last = len(automaton.starts), len(steps) - len(automaton.ends)
        self._a, self._b, self._result = (
            np.array([rule[k] for rule in automaton.rules], int) for k in range(3)
        )
        self._weight = np.array(weights[first:last], kind)
        self._ends = dict(zip(automaton.ends, weights[last:], strict=True))
        absent = inf if kind is float else Decimal(inf)  # a float cannot be added to a huge integer
        self._least: Any = np.full((_LAST_TABLE + 1, len(automaton.marks)), absent, kind)
        for (q, _), weight in zip(automaton.starts, weights, strict=False):
            self._least[1, q] = min(self._least[1, q], weight)
        self._size, self._period = 1, 0
        self._splits: dict[tuple[int, int], Split | None] = {}

    def first_failure(self, orders: Orders, or_zero: bool) -> Failure | None:
        """None if the table has not been found to repeat."""
        for n in range(1, _LAST_TABLE + 1):
            self._extend(n)
            for q, closing in self._ends.items():
                if n in orders and self._least[n, q] + closing < or_zero:
                    return Failure(n, self._tree(n, q), self._is_bound, self._is_rational)
            if n == orders.last:
                return Failure(inf, None, self._is_bound, self._is_rational)
            if n >= _FIRST_TABLE and n & (n - 1) == 0:
                self._period = next(filter(self._repeats, range(1, n // 4 + 1)), 0)
                if self._period:
                    return self._later_failure(orders, or_zero)
        return None

    def _extend(self, n: int) -> None:
        self._check_time()
        if n > 1 and len(self._a):
            totals = (self._least[1:n, self._a] + self._least[n - 1 : 0 : -1, self._b]).min(0) + self._weight
            np.minimum.at(self._least[n], self._result, totals)
        self._size = n

    def _gains(self, first: int, last: int, period: int) -> Any:
        """From each of these orders to that a period on. It is 0 where no tree has the state."""
        table = self._least[first : last + period + 1]
        finite = np.where(table == inf, 0, table)
        return finite[period:] - finite[:-period]

    def _repeats(self, period: int) -> bool:
        """Whether the table, carried on with this period, is a lower bound at every order.

        It is where both parts are in its first half. A part that grows by a period adds no less than the whole does.
        """
        self._check_time()
        size, start = self._size, self._size // 2 - period
        absent, gains = self._least[: size + 1] == inf, self._gains(start, size - period, period)
        if (absent[start + period :] != absent[start:-period]).any() or (
            gains[period:] != gains[:-period]
        ).any():
            return False
        for other in range(period):
            occurs = ~absent[other : size // 2 : period].all(0)
            whole = gains[other : other + period][:, self._result]
            for long, short in ((self._a, self._b), (self._b, self._a)):
                possible = ~absent[start : start + period][:, long] & occurs[short]
                if (possible & (whole > gains[:period][:, long])).any():
                    return False
        return True

    def _gain(self, n: int, q: int) -> int:
        n = self._size - self._period - (self._size - n) % self._period
        return int(self._gains(n, n, self._period)[0, q])

    def _later_failure(self, orders: Orders, or_zero: bool) -> Failure | None:
        failures = []
        for n in range(self._size - self._period + 1, self._size + 1):
            for q in (q for q in self._ends if self._least[n, q] != inf):
                total, gain = int(self._least[n, q]) + self._ends[q] - or_zero, self._gain(n, q)
                periods = max(1, -((n - orders.first) // self._period), total // -gain + 1 if gain < 0 else 0)
                if total + periods * gain < 0 and n + periods * self._period in orders:
                    failures.append((n + periods * self._period, q))
        if not failures:
            return Failure(inf, None, self._is_bound, self._is_rational)
        n, q = min(failures)
        if (hangings := self._recipe(n, q)) is None:
            return None
        if n <= MAX_ORDER:
            return Failure(n, self._tree(n, q), self._is_bound, self._is_rational)
        return Failure(n, None, self._is_bound, self._is_rational, hangings)

    def _recipe(self, n: int, q: int) -> list[Any] | None:
        """Short parts come off one by one, and in time they go round. None if no split serves at all larger orders."""
        recipe: list[Any] = []
        places: dict[tuple[int, int], int] = {}

        def small(order: int, state: int) -> int:
            if order > 1 and (order, state) not in places:
                a, b, part = self._best_splits(order, state)[0]
                recipe.append([small(part % order, a), 1, [[small(-part % order, b), False]]])
                places[order, state] = len(recipe)
            return places.get((order, state), 0)

        moves: list[Any] = []
        stretches: list[tuple[int, list[Any]]] = []
        seen: dict[tuple[int, int], tuple[int, int]] = {}
        while n > self._size:
            if (key := (n % self._period, q)) in seen and not stretches:
                place, before = seen[key]
                times = (n - self._size) // (before - n)
                stretches, moves, n = (
                    [(1, moves[:place]), (times + 1, moves[place:])],
                    [],
                    n - times * (before - n),
                )
                continue
            seen[key] = len(moves), n
            if (split := self._long_split(n, q)) is None:
                return None
            moves.append([small(abs(split[2]), split[split[2] < 0]), split[2] > 0])
            n, q = n - abs(split[2]), split[split[2] > 0]
        start = small(n, q)
        for times, made in reversed([*stretches, (1, moves)]):
            recipe.append([start, str(times), made[::-1]])
            start = len(recipe)
        return recipe

    def _long_split(self, n: int, q: int) -> Split | None:
        """One with a short part, which serves at all larger orders a whole number of periods on."""
        n = self._size - (self._size - n) % self._period
        if (key := (-n, q)) not in self._splits:
            short = (
                split
                for split in self._best_splits(n, q)
                if abs(split[2]) <= n - self._size // 2 + self._period
            )
            self._splits[key] = next(
                (s for s in short if self._gain(n - abs(s[2]), s[s[2] > 0]) == self._gain(n, q)), None
            )
        return self._splits[key]

    def _best_splits(self, n: int, q: int) -> list[Split]:
        rules = np.flatnonzero(self._result == q)
        a, b = self._a[rules], self._b[rules]
        totals = self._least[1:n, a] + self._least[n - 1 : 0 : -1, b] + self._weight[rules]
        found = [(int(a[r]), int(b[r]), int(k) + 1) for k, r in np.argwhere(totals == self._least[n, q])]
        return sorted((s for x, y, k in found for s in ((x, y, k), (x, y, k - n))), key=lambda s: abs(s[2]))

    def _tree(self, order: int, state: int) -> Graph:
        edges: list[tuple[int, int]] = []
        todo = [(order, state, 0)]
        while todo:
            n, q, root = todo.pop()
            if n == 1:
                continue
            if n <= self._size and (n, q) not in self._splits:
                self._splits[n, q] = self._best_splits(n, q)[0]
            split = self._splits[n, q] if n <= self._size else self._long_split(n, q)
            assert split
            edges.append((root, len(edges) + 1))
            in_a = split[2] % n
            todo += [(in_a, split[0], root), (n - in_a, split[1], len(edges))]
        return Graph.from_edges(order, edges)


def _whole(weights: list[Number], keeps_ties: bool) -> list[int]:
    """A positive multiple. Ties stay ties when each irrational part is rounded in one way throughout."""
    atoms = {atom for weight in weights if isinstance(weight, Irrational) for atom in weight.terms}
    near = {atom: fmpq(numbers.floor(Irrational.of(atom).scaled(_ROUNDING)), _ROUNDING) for atom in atoms}
    ratios = [
        sum(
            (
                c * (near[atom] + fmpq(int(c < 0 and not keeps_ties), _ROUNDING))
                for atom, c in x.terms.items()
            ),
            x.constant,
        )
        if isinstance(x, Irrational)
        else fmpq(x)
        for x in weights
    ]
    scale = lcm(*(int(ratio.q) for ratio in ratios))
    return [int((ratio * scale).p) for ratio in ratios]

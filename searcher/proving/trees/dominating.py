"""The least order at which an upper bound on the independent domination number fails.

Its tables do not settle. So the least slack of each order is worked out while the work allows. At any order it is
bounded from below by the mean of a few sets, rounded.
"""

from dataclasses import replace
from math import ceil, gcd, inf, isqrt, lcm
from typing import Any

import numpy as np
from flint import fmpq

from searcher.certificates.proofs.goal import Orders, Unsupported
from searcher.certificates.proofs.trees.algebra import Poly
from searcher.certificates.proofs.trees.automata import Automaton
from searcher.certificates.proofs.trees.cases import Case, rationally
from searcher.certificates.proofs.trees.coordinates import N
from searcher.certificates.proofs.trees.machines import combined, rational
from searcher.certificates.proofs.trees.potentials import STARS, UNSETTLED, Sets
from searcher.certificates.proofs.trees.terms import linear_machine, linear_terms
from searcher.graphs.graph import Graph
from searcher.proving.trees.least_order import Failure
from searcher.proving.trees.linear import by_potentials

_SETS = (2, 3)
_LAST_ORDER, _WORK = 128, 2_000_000
"""The work of a table is its rules times the square of its last order."""
_LAST_FRONT, _MAX_PAIRS, _LARGEST_GUESS = 200, 15_000_000, 100_000
_PERIOD, _REGULAR = 12, 4
"""The bounds are carried on by what they gain in this period, as a line that holds from this order."""
_HEAVIEST = 2**36
"""Floats hold the sums of such weights exactly."""


def first_failure_of_bound(case: Case, orders: Orders) -> Failure:
    """No order from the first, which is above 1, to below the result's `n` fails. Its tree may fail."""
    slack = _Slack(case)
    last = max(min(_LAST_ORDER, isqrt(_WORK // (len(slack.a) + 1))), 2 * _PERIOD)
    tables = zip(*(_by_mean(slack, sets, last) for sets in _SETS), strict=True)
    bounds = {n: ceil(max(each)) for n, each in enumerate(tables, 1) if inf not in each}
    failing = (n for n, bound in bounds.items() if n in orders and slack.fails(n, bound))
    sure = next(failing, 0) or _later_failure(slack, bounds, max(orders.first, last + 1), last)
    fronts, end = _Fronts(slack), orders.last or inf
    for n in range(2, _LAST_FRONT + 1 if sure <= _LAST_FRONT else 0):
        if n > end or fronts.pairs > _MAX_PAIRS:
            break
        if (tree := fronts.failure(n)) and n in orders:
            return Failure(n, tree, exact=False)
        sure = max(sure, n + 1)
    if sure > min(end, _LARGEST_GUESS):
        return Failure(sure if sure <= end else inf, exact=False)
    # Wide tables are what the other search lacks, and two stars of one size have the widest.
    double_star = Graph.from_edges(int(sure), [(0, 1), *((v % 2, v) for v in range(2, int(sure)))])
    return Failure(sure, double_star, exact=False)


class _Slack:
    """It is at least `slope*n + constant + unit*weight`, for the whole weight of a run and of the least set."""

    def __init__(self, case: Case) -> None:
        self.case, self.check_time = case, case.goal.check_time
        self.poly, self.strict = case.inequality(linear=True)
        terms: dict[Any, Any] = linear_terms(self.poly)
        self.slope, self.constant, factor = (rational(terms.pop(key, 0)) for key in ("n", None, UNSETTLED))
        machine = combined([(1, linear_machine(terms | {None: 0}, at_most=True)), (0, STARS)], 0)
        self.automaton: Automaton = rationally(case.automaton(self.poly.marks), [machine], self.check_time)
        weights = [factor, *(weight for (weight,) in (*self.automaton.gains, *self.automaton.ends.values()))]
        self.unit = fmpq(gcd(*(int(x.p) for x in weights)), lcm(*(int(x.q) for x in weights)))
        if max(map(abs, weights)) > _HEAVIEST * self.unit:
            raise Unsupported("weights that are too far apart")
        self.factor = self.whole(factor)
        self.a, self.b, self.result = (np.array([r[k] for r in self.automaton.rules], int) for k in range(3))
        self.weights = np.array([self.whole(rule.weights[0]) for rule in self.automaton.rules], float)

    def whole(self, weight: fmpq) -> int:
        return int((weight / self.unit).p)

    def value(self, n: int, weight: int) -> fmpq:
        return self.slope * n + self.constant + self.unit * weight

    def fails(self, n: int, weight: int) -> bool:
        return self.value(n, weight) <= 0 if self.strict else self.value(n, weight) < 0


def _by_mean(slack: _Slack, count: int, last: int) -> list[float]:
    """A bound on the weight of each order from 1 on, by so many sets. It is infinite where there is no tree."""
    sets, automaton = Sets.of(count, slack.factor * count), slack.automaton
    roles = list(sets.steps)
    ways = [way for each in sets.steps.values() for way in each]
    of_a, of_b = ([roles.index(way[side]) for way in ways] for side in (0, 1))
    firsts = np.cumsum([0, *map(len, sets.steps.values())])[:-1]
    alone = np.array([float(rational(sets.alone[each])) if each in sets.alone else -inf for each in roles])
    least = np.full((last + 1, len(automaton.marks), len(roles)), inf)
    for q, (weight,) in automaton.starts:
        least[1, q] = np.minimum(least[1, q], alone + count * slack.whole(weight))
    for n in range(2, last + 1):
        slack.check_time()
        over, under = least[1:n, slack.a], least[n - 1 : 0 : -1, slack.b]
        part, rule = np.nonzero((over[..., 0] != inf) & (under[..., 0] != inf))
        totals = np.maximum.reduceat(over[part, rule][:, of_a] + under[part, rule][:, of_b], firsts, axis=1)
        np.minimum.at(least[n], slack.result[rule], totals + count * slack.weights[rule, None])
    final = [roles.index(each) for each in sets.final]
    closed = [least[1:, q, final].max(-1) / count + slack.whole(w) for q, (w,) in automaton.ends.items()]
    return list(np.min([np.full(last, inf), *closed], axis=0))


class _Fronts:
    """The rooted trees of each order that no other of their state outdoes, by their true weights.

    A row has the state; the weights with the root inside the set and outside it; whether the root is then dominated at
    no cost; and the rows of A and B. Where dominating it does cost, to put it inside is as good, so no more is kept.
    """

    def __init__(self, slack: _Slack) -> None:
        self._slack, automaton = slack, slack.automaton
        self._rule = np.full((len(automaton.marks),) * 2, -1)
        self._rule[slack.a, slack.b] = range(len(slack.a))
        alone = [(q, slack.whole(weight)) for q, (weight,) in automaton.starts]
        self._rows = np.array([(q, w + slack.factor, w, 0, -1, -1) for q, w in alone], np.int64).reshape(
            -1, 6
        )
        self._ends = [0, len(alone)]
        self.pairs = 0
        """The work so far."""

    def failure(self, n: int) -> Graph | None:
        """Call it for each order in turn, from 2."""
        self._extend(n)
        slack, ends = self._slack, self._slack.automaton.ends
        rows = self._rows[self._ends[n - 1] :]
        for place, (q, weight) in enumerate(zip(rows[:, 0].tolist(), _best(rows).tolist(), strict=True)):
            if q in ends and slack.fails(n, weight + slack.whole(ends[q][0])):
                return self._tree(n, self._ends[n - 1] + place)
        return None

    def _extend(self, n: int) -> None:
        slack, ends = self._slack, np.array(self._ends)
        slack.check_time()
        order_of_b = n - np.repeat(np.arange(1, n), np.diff(ends))
        partners = np.diff(ends)[order_of_b - 1]
        a = np.repeat(np.arange(ends[-1]), partners)
        b = np.arange(len(a)) + np.repeat(ends[order_of_b - 1] - np.cumsum(partners) + partners, partners)
        self.pairs += len(a)
        state, inside, outside, is_free = self._rows[:, :4].T.copy()
        rule, best = self._rule[state[a], state[b]], _best(self._rows)
        a, b, rule = (each[rule >= 0] for each in (a, b, rule))
        weight = slack.weights[rule].astype(np.int64)
        new = (
            slack.result[rule],
            inside[a] + outside[b] + weight,
            outside[a] + best[b] + weight,
            is_free[a] | (inside == best)[b],
            a,
            b,
        )
        # Of those that differ only by a shift, the lightest will do.
        kind = (2 * new[0] + new[3]) * (2 * n + 1) + (new[1] - new[2]) // slack.factor + n
        lightest = np.full(2 * len(self._rule) * (2 * n + 1), np.iinfo(np.int64).max)
        np.minimum.at(lightest, kind, new[2])
        chosen = np.flatnonzero(new[2] == lightest[kind])
        chosen = chosen[np.unique(kind[chosen], return_index=True)[1]]
        rows = np.stack([column[chosen] for column in new], 1)
        pools = 2 * rows[:, 0] + rows[:, 3]
        fronts = [_front(rows[pools == pool]) for pool in np.unique(pools)]
        self._rows = np.concatenate([self._rows, *fronts])
        self._ends.append(len(self._rows))

    def _tree(self, n: int, row: int) -> Graph:
        edges: list[tuple[int, int]] = []
        todo = [(row, 0)]
        while todo:
            row, root = todo.pop()
            if self._rows[row, 4] >= 0:
                edges.append((root, len(edges) + 1))
                todo += zip(self._rows[row, 4:], (root, len(edges)), strict=True)
        return Graph.from_edges(n, edges)


def _front(rows: Any) -> Any:
    rows = rows[np.lexsort((rows[:, 1], rows[:, 2]))]
    return rows[np.unique(np.minimum.accumulate(rows[:, 1]), return_index=True)[1]]


def _best(rows: Any) -> Any:
    return np.where(rows[:, 3], rows[:, 1:3].max(1), rows[:, 1])


def _later_failure(slack: _Slack, bounds: dict[int, int], first: int, last: int) -> int | float:
    """No order fails from `first` to below this one, by a line under the bounds that potentials show to hold."""
    gains = [bounds[n] - bounds[n - _PERIOD] for n in bounds if n > last - _PERIOD and n - _PERIOD in bounds]
    if not gains:
        return first
    slope = fmpq(min(gains), _PERIOD)
    constant = min(bound - slope * n for n, bound in bounds.items() if n >= _REGULAR)
    case, weight = slack.case, (slack.poly - N * slack.slope - slack.constant) * (1 / slack.unit)
    polys = ((Poly.of(_REGULAR - 1) - N), weight - N * slope - constant)
    more = [replace(case.clause[0], read=lambda reader, poly=poly: poly, strict=False) for poly in polys]  # type: ignore[misc]
    place = len(case.clause)
    line = replace(
        case, clause=(*case.clause, *more), conditions=[*case.conditions, place], factors={place + 1: fmpq(1)}
    )
    if first < _REGULAR or not by_potentials(line):
        return first
    gain = (slack.slope + slack.unit * slope) * _PERIOD
    failures: list[int | float] = [inf]
    for n in range(first, first + _PERIOD):
        if slack.fails(n, bound := int((slope * n + constant).ceil())):
            failures.append(n)
        elif gain < 0:
            periods = slack.value(n, bound) / -gain
            failures.append(n + _PERIOD * int(periods.ceil() if slack.strict else periods.floor() + 1))
    return min(failures)

"""Colouring a graph in which each vertex needs several colours, as a covering by independent sets.

A linear program in floats suggests prices for the vertices. The bound is then found in integers: no colour
serves more than the dearest independent set, whatever the prices are.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from searcher.graphs.bitsets.words import count, everything, lowest, reach
from searcher.invariants.searches.branching import minimise
from searcher.numbers.highs import new_solver, run_to_optimum

Needs = tuple[int, ...]

_UNIT = 2**40  # a price of 1


def members(vertices: int) -> Iterator[int]:
    while vertices:
        yield lowest(vertices)
        vertices &= vertices - 1


def fewest_colours(around: Sequence[int], needs: Sequence[int]) -> int:
    """Each vertex gets as many colours as it needs, and neighbours share none."""
    return minimise(_Covering(around), tuple(needs), sum(needs))


def dearest_independent(around: Sequence[int], prices: Sequence[int]) -> tuple[int, int]:
    """The greatest price of an independent set, and such a set."""
    known = {0: (0, 0)}

    def best(alive: int) -> tuple[int, int]:
        if alive not in known:
            if (piece := reach(around, alive & -alive, alive)) != alive:
                first, second = best(piece), best(alive & ~piece)
                known[alive] = first[0] + second[0], first[1] | second[1]
            else:
                vertex = max(members(alive), key=lambda v: count(around[v] & alive))
                rest = alive & ~(1 << vertex)
                price, chosen = best(rest & ~around[vertex])
                known[alive] = max(best(rest), (price + prices[vertex], chosen | 1 << vertex))
        return known[alive]

    return best(sum(1 << vertex for vertex, price in enumerate(prices) if price > 0))


class _Covering:
    """A state is the number of colours that each vertex still needs."""

    def __init__(self, around: Sequence[int]) -> None:
        self._around, self._sets = around, list[int]()
        self._program = new_solver()
        for _ in around:
            self._program.addRow(0, np.inf, 0, np.empty(0, np.int32), np.empty(0))
        for vertex in range(len(around)):
            self._add(self._filled(1 << vertex, everything(around)))

    def _add(self, independent: int) -> None:
        rows = np.array(list(members(independent)), np.int32)
        self._program.addCol(1, 0, np.inf, len(rows), rows, np.ones(len(rows)))
        self._sets.append(independent)

    def _filled(self, independent: int, within: int) -> int:
        for vertex in members(within):
            if not self._around[vertex] & independent:
                independent |= 1 << vertex
        return independent

    def _relax(self, needs: Needs) -> tuple[int, list[int]]:
        """A proved lower bound, and the sets that a colouring by fractions uses, the most used first."""
        for vertex, need in enumerate(needs):
            self._program.changeRowBounds(vertex, need, np.inf)
        while True:
            run_to_optimum(self._program)
            solution = self._program.getSolution()
            prices = [int(price * _UNIT) if 0 < price < 2 else 0 for price in solution.row_dual]
            most, dearest = dearest_independent(self._around, prices)
            dearest = self._filled(dearest, everything(self._around))
            if most <= _UNIT * (1 + 1e-7) or dearest in self._sets:
                break
            self._add(dearest)
        total = sum(price * need for price, need in zip(prices, needs, strict=True))
        used = sorted(zip(solution.col_value, self._sets, strict=True), reverse=True)
        return max(-(-total // max(most, 1)), *needs), [each for share, each in used if share > 1e-6]

    def reduce(self, state: Needs) -> tuple[int, list[Needs]]:
        return 0, [state] if any(state) else []

    def lower_bound(self, piece: Needs) -> int:
        return self._relax(piece)[0]

    def branches(self, piece: Needs) -> Iterator[tuple[int, Needs]]:
        """Some colour goes to a given vertex, and may as well go to a maximal set. The program's come first."""
        needy = sum(1 << vertex for vertex, need in enumerate(piece) if need)
        used = [self._filled(each & needy, needy) for each in self._relax(piece)[1]]
        vertex = max(members(used[0] if used else needy), key=lambda v: count(self._around[v] & needy))
        likely = dict.fromkeys(each for each in used if each >> vertex & 1)
        others = self._maximal_sets(1 << vertex, needy & ~self._around[vertex] & ~(1 << vertex), 0)
        for sets in (likely, (each for each in others if each not in likely)):
            yield from ((1, tuple(need - (each >> v & 1) for v, need in enumerate(piece))) for each in sets)

    def _maximal_sets(self, chosen: int, free: int, tried: int) -> Iterator[int]:
        """Bron and Kerbosch's method, with a pivot."""
        if not free | tried:
            yield chosen
            return
        pivot = min(members(free | tried), key=lambda v: count(self._around[v] & free))
        for vertex in members(free & (self._around[pivot] | 1 << pivot)):
            apart = ~(self._around[vertex] | 1 << vertex)
            yield from self._maximal_sets(chosen | 1 << vertex, free & apart, tried & apart)
            free, tried = free & ~(1 << vertex), tried | 1 << vertex

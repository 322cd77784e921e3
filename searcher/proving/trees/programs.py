"""Linear programs, in floats. What they find is only a guess, which exact arithmetic then confirms."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher.numbers.highs import new_solver, run_to_optimum

Floats = NDArray[np.float64]


class Program:
    """Minimises. HiGHS starts again from its last basis when rows, columns, bounds or costs change."""

    def __init__(self, **options: Any) -> None:
        self.highs = new_solver(**{"presolve": "off", "simplex_iteration_limit": 5000} | options)

    def add_rows(self, rows: Floats, low: Any, high: Any = np.inf) -> None:
        self.highs.addRows(len(rows), *_spread(len(rows), low, high), *_sparse(rows))

    def add_columns(self, columns: Floats, cost: Any, low: Any = 0.0, high: Any = np.inf) -> None:
        self.highs.addCols(len(columns), *_spread(len(columns), cost, low, high), *_sparse(columns))

    def set_columns(self, cost: Floats, bound: Floats) -> None:
        """Each variable's cost, and its greatest size."""
        places = np.arange(len(cost), dtype=np.int32)
        self.highs.changeColsBounds(len(cost), places, -bound, bound)
        self.highs.changeColsCost(len(cost), places, cost)

    def solve(self) -> Floats | None:
        return np.array(self.highs.getSolution().col_value) if run_to_optimum(self.highs) else None

    @property
    def duals(self) -> Floats:
        return np.array(self.highs.getSolution().row_dual)


def _spread(size: int, *values: Any) -> list[Floats]:
    return [np.zeros(size) + value for value in values]


def _sparse(lines: Floats) -> tuple[Any, ...]:
    line, place = lines.nonzero()
    starts = np.searchsorted(line, np.arange(len(lines))).astype(np.int32)
    return len(place), starts, place.astype(np.int32), lines[line, place]

"""Guessing lemmas: linear forms with small whole coefficients that no sample refutes."""

from collections.abc import Sequence
from itertools import combinations, islice
from random import Random
from typing import Any

import numpy as np
from flint import fmpz_mat

from searcher.proving.trees.cones import Vector, echelon, primitive
from searcher.proving.trees.programs import Floats, Program

_FIRST_ROWS = 30


class Pool:
    """The candidates of one state."""

    def __init__(self, samples: Sequence[Sequence[Any]], size: int) -> None:
        self.size = size
        self.forms: list[Vector] = []
        self.positive: list[bool] = []
        """Whether each is positive on every sample."""
        self._places: dict[Vector, int | None] = {}
        rays = list(dict.fromkeys(map(primitive, samples))) if size else []
        self._exact = fmpz_mat([list(ray) for ray in rays])
        self._floats = np.array([scaled(ray) for ray in rays])
        reduced, self._free = echelon(rays[:120] + rays[120::12])
        for place in sorted(set(range(size)) - set(self._free)):  # the identities
            form: list[Any] = [int(k == place) for k in range(size)]
            for row, pivot in zip(reduced, self._free, strict=True):
                form[pivot] = -row[place]
            self.add(primitive(form))
            self.add(primitive(-x for x in form))
        if self._free:
            self._program = Program()
            self._program.add_columns(np.zeros((size, 0)), 0.0, -1.0, 1.0)
            middle = self._floats[:_FIRST_ROWS].mean(0) + 0.1 * self._floats.mean(0)
            self._program.add_rows(middle[None], 1.0, 1.0)
            self._program.add_rows(self._floats[:_FIRST_ROWS], 0.0)

    def add(self, form: Vector) -> int | None:
        """Its place, unless a sample refutes it."""
        if form not in self._places:
            self._places[form] = None
            if any(form) and len(self._floats) and (self._floats @ scaled(form)).min() > -1e-11:
                least = min((self._exact * fmpz_mat([[x] for x in form])).entries())
                if least >= 0:
                    self._places[form] = len(self.forms)
                    self.forms.append(form)
                    self.positive.append(least > 0)
        return self._places[form]

    def seek(self, cost: Floats, height: int, support: Sequence[int] | None = None) -> bool:
        """Round the valid form of least cost to coefficients of at most `height`. True if that gives a new one."""
        if not self._free:
            return False
        bound = np.zeros(self.size)
        bound[list(support or self._free)] = 1e4
        self._program.set_columns(cost / (abs(cost).max() or 1), bound)
        for _ in range(30):
            if (solution := self._program.solve()) is None:
                return False
            best = solution
            values = self._floats @ best
            if values.min() > -1e-6:
                break
            self._program.add_rows(self._floats[values.argmin()][None], 0.0)
        multiples = np.outer(np.arange(1, height + 1), best / abs(best).max())
        rounded = multiples.round()
        close = rounded[abs(multiples - rounded).max(1) < 0.2]
        before = len(self.forms)
        for forms in (close, rounded[::-1][:8]):
            for form in forms[(forms @ self._floats.T).min(1) > -1e-11][:1]:
                self.add(primitive(map(int, form)))
                return len(self.forms) > before
        return False

    def seek_at_random(self, random: Random, height: int) -> None:
        if self._free:
            rows = (
                int(len(self._floats) * random.random() ** 3) for _ in range(random.randint(1, self.size))
            )
            cost = np.sum([self._floats[row] * random.random() for row in rows], axis=0)
            support = random.sample(self._free, random.randint(1, len(self._free)))
            self.seek(cost, height, support if random.random() < 0.7 else None)

    def seek_short(self, random: Random, height: int, support: Sequence[int]) -> None:
        for row in (0, -1, random.randrange(len(self._floats)))[: len(support)]:
            self.seek(self._floats[row], height, support)

    def supports(self, sizes: Sequence[int]) -> list[Sequence[int]]:
        return list(islice((each for size in sizes for each in combinations(self._free, size)), 300))


def scaled(values: Sequence[int]) -> Floats:
    """With its largest entry of size 1. The entries may be too large for floats."""
    largest = max(map(abs, values)) or 1
    return np.array([value / largest for value in values])

"""Scoring graphs against a claim."""

import math
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from searcher import activity, numbers
from searcher.evaluation.question import Answer
from searcher.evaluation.screen.runner import Events
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.hunting import steering
from searcher.hunting.findings import Harvest, Record
from searcher.hunting.rounds import Round
from searcher.hunting.scoring import (
    EXACT_SHARE,
    NEAR_TIE,
    OUTSIDE,
    TIED,
    Floats,
    RoundOver,
    Scorer,
    is_blind,
    is_outside,
)
from searcher.kernels.frame import Code

_NO_SLACK = 700.0  # the logarithm of the slack of a bare test
_ENCORE = 0.5
"""The share of a round's effort that each find gives it, to look for a smaller one."""


class Refuter(Scorer):
    """The energy of a graph is the logarithm of its slack."""

    def __init__(self, task: Round) -> None:
        super().__init__(task)
        self._best: dict[int, tuple[float, Batch]] = {}

    def energies_of(self, batch: Batch) -> Floats:
        return self._energies(batch, self.survey(batch))

    def _energies(self, batch: Batch, events: Events) -> Floats:
        code, low = events["code"], events["low"]
        slack = (low + events["high"]) / 2
        energy: Floats = np.fmin(np.log(slack), _NO_SLACK)
        suspect = (code == Code.VIOLATED) | ((code == Code.OPEN) & ~(low > 0))
        energy[suspect | (slack <= (steering.TIE if self.task.measure == "relative" else 0))] = TIED
        energy[is_outside(events)] = OUTSIDE
        if suspect.any():
            self._examine(batch, events, suspect, energy)
        self.count_judged(batch.n, energy)
        ranks = np.where(energy == TIED, NEAR_TIE, energy)
        if ranks[best := int(ranks.argmin())] < self._best.get(batch.n, (OUTSIDE - 1,))[0]:
            self._best[batch.n] = ranks[best], batch.take(np.array([best]))
        return energy

    def _examine(self, batch: Batch, events: Events, suspect: NDArray[np.bool_], energy: Floats) -> None:
        """Look closer at the graphs that may fail, and mend their energies."""
        code, high = events["code"], events["high"]
        likely, blind = suspect & ((code == Code.VIOLATED) | (high < 0)), is_blind(events)
        energy[likely] = -_NO_SLACK - np.fmin(np.log1p(np.abs(high[likely])), _NO_SLACK)
        energy[blind] = OUTSIDE - 1
        if self.goes_on and self._is_wanted(batch.n) and (code == Code.VIOLATED).any():
            self._found(batch.graph(int(np.where(code == Code.VIOLATED, energy, np.inf).argmin())))
        # Growth passes through other orders, and keeps what fails most. The other suspects are nearly always ties.
        doubtful = suspect if self._is_wanted(batch.n) else blind
        costs = self.problem.costs
        reserve = 0 if self.problem.is_strict else costs.exact(batch.n, batch.encoding)
        for row in [*np.flatnonzero(doubtful & likely), *np.flatnonzero(doubtful & ~likely)]:
            if self.exact_work > (
                self.effort if likely[row] or blind[row] else EXACT_SHARE * self.work - reserve
            ):
                break
            energy[row] = self._exact_energy(batch, row)

    def _exact_energy(self, batch: Batch, row: int) -> float:
        answer = self.answer(batch, row)
        if answer.verdict == "violated":
            if self._is_wanted(batch.n):
                self._found(batch.graph(row), answer)
            return -_NO_SLACK
        if answer.verdict != "held":
            return OUTSIDE
        if answer.value is None:
            return _NO_SLACK
        slack = sum(numbers.float_bounds(answer.value)) / 2
        return min(math.log(slack), _NO_SLACK) if slack > 0 else TIED

    def _is_wanted(self, n: int) -> bool:
        return n <= self.largest and bool(self.allowed[n])

    def _found(self, graph: Graph, answer: Answer | None = None) -> None:
        """Without an answer, it is certified when the round ends, since a large graph takes seconds."""
        self.outcome.counterexample, self.outcome.answer = graph, answer
        self.largest = max((n for n in self.problem.orders if n < graph.n), default=0)
        self.effort = max(self.effort, self.work + _ENCORE * self.task.effort)
        if not (self.goes_on and self.problem.shrinks) or self.largest < 4:
            raise RoundOver

    def decide(self, batches: Iterable[Batch]) -> list[Graph] | None:
        decided = True
        for batch in batches:
            self.charge(batch)
            events = self.survey(batch)
            self._energies(batch, events)
            for row in np.flatnonzero(np.isin(events["code"], (Code.OPEN, Code.VIOLATED))).tolist():
                decided = decided and self.exact_work < self.effort
                if not decided:
                    break
                self._exact_energy(batch, row)
                decided = self.answer(batch, row).verdict != "undecided"
        return [] if decided else None

    def best_rows(self) -> Iterator[tuple[float, Batch]]:
        """With the plain slack, so that rounds can be compared. Under another measure, one graph is screened again."""
        if self.task.measure == "slack":
            yield from ((_slack(energy), row) for energy, row in self._best.values())
        elif self._best:
            _, row = min(self._best.values(), key=lambda best: best[0])
            events = self.watch.survey("slack", row)
            if events is not None and not (is_outside(events) | is_blind(events)).any():
                [event] = events
                yield float(event["high"]) if event["low"] > 0 or event["high"] < 0 else 0.0, row

    def finish(self) -> Harvest:
        if graph := self.outcome.counterexample:
            with activity.off_the_clock():  # a find is worth waiting for
                self.outcome.answer = self.outcome.answer or self.problem.answer(graph)
            if self.outcome.answer.verdict != "violated":
                self.outcome.counterexample = None
        if self.task.measure == "relative":
            name = self.task.strategy.name
            self.outcome.nearest = {
                n: Record(_slack(least), row, name) for n, (least, row) in self._best.items()
            }
        return super().finish()


def _slack(energy: float) -> float:
    return -math.exp(-_NO_SLACK - energy) if energy <= -_NO_SLACK else math.exp(energy) * (energy != NEAR_TIE)

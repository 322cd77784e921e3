"""Scoring graphs by a number that is to be least or greatest."""

from collections.abc import Iterable, Iterator

import numpy as np

from searcher import numbers
from searcher.evaluation.question import Answer, Goal
from searcher.evaluation.screen.runner import Events
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.hunting.rounds import Round
from searcher.hunting.scoring import EXACT_SHARE, OUTSIDE, Floats, Scorer, is_blind, is_outside
from searcher.kernels.frame import Code

_TINY = 1e-280
_PROOF_EFFORT = 4
"""The exact path may take this many times a round's effort, to tell the best graphs of its shards apart."""


def best_of(answers: Iterable[tuple[Graph, Answer]], goal: Goal) -> tuple[tuple[Graph, Answer] | None, bool]:
    """The first of the best, and whether every comparison was decided."""
    best: tuple[Graph, Answer] | None = None
    decided, better = True, 1 if goal == "max" else -1
    for graph, answer in answers:
        decided &= answer.verdict != "undecided"
        if answer.verdict != "held" or answer.value is None:
            continue
        try:
            if (
                best is None
                or best[1].value is None
                or numbers.compare(answer.value, best[1].value) == better
            ):
                best = graph, answer
        except numbers.Undecided:
            decided = False
    return best, decided


class Optimiser(Scorer):
    """The screen negates a number that is to be greatest, so here less is always better."""

    def __init__(self, task: Round) -> None:
        super().__init__(task)
        self._unit = 0.0
        self._values: dict[int, float] = {}
        """The least at each order."""
        self._rows: dict[int, Batch] = {}

    def energy_of(self, values: Floats) -> Floats:
        """The logarithm, which suits any scale, unless the first values met straddle 0."""
        known = values[np.isfinite(values)]
        if not self._unit and len(known):
            one_sided = known.min() > 0 or known.max() < 0
            self._unit = _TINY if one_sided else float(np.abs(known).mean()) or 1.0
        unit = self._unit or 1.0
        energy = np.sign(values) * (np.log(np.abs(values) + unit) - np.log(unit))
        return np.where(np.isfinite(energy), energy, OUTSIDE)

    def energies_of(self, batch: Batch) -> Floats:
        return self._energies(batch, self.survey(batch))

    def _energies(self, batch: Batch, events: Events) -> Floats:
        """An open graph may miss the hypothesis, so it becomes a record only through the exact path."""
        blind = is_blind(events)
        values = np.where(is_outside(events) | blind, np.nan, (events["low"] + events["high"]) / 2)
        for row in np.flatnonzero(blind).tolist():
            if self.exact_work <= self.effort:
                values[row] = self._exact_value(batch, row)
        estimated, record = (events["code"] == Code.OPEN) & ~blind, self._values.get(batch.n, np.inf)
        for row in np.argsort(values, kind="stable") if estimated.any() else ():
            if not estimated[row] or not values[row] < record:
                break
            affordable = self.exact_work <= EXACT_SHARE * self.effort
            values[row] = self._exact_value(batch, row) if affordable else np.nan
            record = np.fmin(record, values[row])
        if not np.isnan(values).all() and values[best := int(np.nanargmin(values))] < self._values.get(
            batch.n, np.inf
        ):
            self._values[batch.n], self._rows[batch.n] = values[best], batch.take(np.array([best]))
        self.count_judged(batch.n, energy := self.energy_of(values))
        return energy

    def _exact_value(self, batch: Batch, row: int) -> float:
        answer = self.answer(batch, row)
        if answer.verdict != "held" or answer.value is None:
            return np.nan
        return sum(numbers.float_bounds(answer.value)) / (-2 if self.problem.question.goal == "max" else 2)

    def decide(self, batches: Iterable[Batch]) -> list[Graph] | None:
        """The exact path gets every open graph, and those whose enclosure reaches below all the others' ends."""
        cutoff, contenders = np.inf, []
        for batch in batches:
            self.charge(batch)
            events = self.survey(batch)
            self._energies(batch, events)
            held = events["code"] == Code.HELD
            cutoff = events["high"].min(initial=cutoff, where=held)
            lows = np.where(held, events["low"], -np.inf)
            rows = np.flatnonzero(~is_outside(events) & ~(lows > cutoff))
            contenders.append((batch.take(rows), events[rows], lows[rows]))
        answers, fractions = [], set()
        for batch, events, lows in contenders:
            for row in np.flatnonzero(~(lows > cutoff)).tolist():
                code, top, bottom = (events[row][field] for field in ("code", "top", "bottom"))
                if code == Code.HELD and bottom:  # the screen knows its exact value
                    if (top, bottom) in fractions:
                        continue
                    fractions.add((top, bottom))
                if self.exact_work > _PROOF_EFFORT * self.effort:
                    return None
                answers.append((batch.graph(row), self.answer(batch, row)))
                if code == Code.HELD and answers[-1][1].verdict != "held":  # it may have set the cutoff
                    return None
        best, decided = best_of(answers, self.problem.question.goal)
        return None if not decided else [best[0]] if best else []

    def best_rows(self) -> Iterator[tuple[float, Batch]]:
        return ((self._values[n], row) for n, row in self._rows.items())

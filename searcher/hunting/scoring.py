"""What a strategy sees of its round: it has graphs scored, and its work is counted."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from searcher.constructions.terms import Term
from searcher.evaluation.question import Answer
from searcher.evaluation.screen.runner import Events
from searcher.graphs.batch import Batch, Encoding
from searcher.graphs.graph import Graph
from searcher.hunting.findings import Harvest, Record
from searcher.hunting.problem import LARGEST_ORDER
from searcher.hunting.rounds import Round
from searcher.hunting.watch import Watch
from searcher.kernels.frame import Code

Floats = NDArray[np.float64]

TIED = -1e4
"""The energy of a tie. That of any other graph that meets the conditions is the logarithm of its slack."""
NEAR_TIE = -699.0
"""Below the energy of nearly any slack, and above that of a failure outside the orders."""
OUTSIDE = 1e4
"""A graph that misses the conditions has at least this energy."""

EXACT_SHARE = 0.1
"""Of a round's work, for the graphs that the screen leaves open."""
_CALL_COST = 60
_BELOW_CEILING = 0.8


class RoundOver(Exception):
    """A counterexample is at hand, the time or the evaluations are used up, or the graphs are too hard."""


class Scorer(ABC):
    def __init__(self, task: Round) -> None:
        self.task, self.problem, self.effort = task, task.problem, task.effort
        self.rng = np.random.default_rng(task.seed)
        self.walks_on_ties = self.rng.random() < (0.8 if self.problem.is_coarse else 0.2)
        """Ties form wide plateaus. A round either counts a tie as the best of graphs, or as the worst."""
        self.largest = self.problem.orders[-1]
        """The largest order that is still wanted."""
        self.goes_on = False
        """A strategy sets this if, after a find, it can look for a smaller one."""
        self.term_of: Callable[[Graph], Term | None] | None = None
        """A strategy that constructs its graphs sets this, to say how."""
        self.outcome = Harvest()
        self.work = self.exact_work = 0.0
        self._aims_high = self.problem.aims_high and self.rng.random() < 0.7
        self.watch = Watch(self.problem, task.budget)
        self._order: int | None = None
        """Of the graphs that were last screened."""
        self._answers: dict[bytes, Answer] = {}

    @abstractmethod
    def energies_of(self, batch: Batch) -> Floats:
        """The energies, with all graphs outside the conditions alike."""

    @abstractmethod
    def decide(self, batches: Iterable[Batch]) -> list[Graph] | None:
        """Go through a whole shard. Returns its entry in `Harvest.listed`."""

    @abstractmethod
    def best_rows(self) -> Iterator[tuple[float, Batch]]:
        """The best graph met at each order, with its value as a `Record` has it."""

    @property
    def progress(self) -> float:
        return self.work / self.effort

    def _check_time(self) -> None:
        """A walk that has met hard graphs is among others, so it ends. A list goes on to its next graph."""
        watch = self.watch
        if self.task.strategy.guided and (watch.dropped or watch.is_overdue(self.work)):
            self.outcome.too_hard = self._order
            raise RoundOver
        if watch.seconds > self.task.budget.seconds:
            raise RoundOver

    @property
    def allowed(self) -> NDArray[np.bool_]:
        """For each number up to `largest`, whether it is one of the orders."""
        return self.problem.allowed[: self.largest + 1]

    def choose_order(self, encoding: Encoding, least: int, evaluations: int, decay: int = 2) -> int | None:
        """An order at which the round can afford that many evaluations: as a rule, a small one."""
        orders = np.array(self.affordable_orders(encoding, evaluations))
        if not len(orders):
            return None
        weights = np.where(orders < least, 1e-3, 1.0) * (orders + 8.0) ** (1 if self._aims_high else -decay)
        return int(self.rng.choice(orders, p=weights / weights.sum()))

    def affordable_orders(self, encoding: Encoding, evaluations: int) -> list[int]:
        """Never without the first few orders, whatever they cost."""
        cost, top = self.problem.costs.screen, min(self.largest, LARGEST_ORDER[encoding])
        orders = [n for n in self.problem.orders if 3 <= n <= top]
        most = max(self.effort / evaluations, 2 * cost(orders[0], encoding)) if orders else 0
        highest = max([_BELOW_CEILING * self.task.ceiling, *orders[:2]])
        return [n for n in orders if n <= highest and cost(n, encoding) <= most]

    def can_start_at(self, n: int, encoding: Encoding) -> bool:
        """A record may be of an order that only a graph of many twins is cheap at."""
        usual = self.problem.costs.screen(n, encoding) <= self.effort and n < self.task.ceiling
        return usual or n <= self.problem.orders[0] + 1

    def spend(self, evaluations: int, work: float) -> None:
        """Evaluations after a find are not counted, so that the reported number repeats the round."""
        budget, outcome = self.task.budget, self.outcome
        self._check_time()
        if not outcome.counterexample:
            if outcome.evaluations >= budget.evaluations:
                raise RoundOver
            outcome.evaluations += evaluations
        self.work += work

    def charge(self, batch: Batch) -> float:
        work = _CALL_COST + self.problem.costs.batch(batch.n, batch.encoding, len(batch))
        self.spend(len(batch), work)
        return work

    def energies(self, batch: Batch, guide: bool = False) -> Floats:
        """Lower is better. With `guide`, graphs outside the conditions are graded too."""
        work, energy = self.charge(batch), self.energies_of(batch)
        outside = np.flatnonzero(energy >= OUTSIDE)
        if guide and outside.size and self.problem.has_shortfall(self.task.measure):
            self.work += work * len(outside) / len(batch) / 2
            missing = self.survey(batch.take(outside), shortfall=True)["high"]
            energy[outside] = OUTSIDE + 10 * np.fmin(np.abs(missing), 1e6)
        return energy

    def survey(self, batch: Batch, shortfall: bool = False) -> Events:
        events, self._order = self.watch.survey(self.task.measure, batch, shortfall), batch.n
        if events is not None:
            return events
        singly = []
        for row in range(len(batch)):
            self._check_time()
            singly.append(self.survey(batch.take(slice(row, row + 1)), shortfall))
        return np.concatenate(singly)

    def count_judged(self, n: int, energy: Floats) -> None:
        if self.task.measure != "contrapositive" and (count := np.count_nonzero(energy < OUTSIDE - 1)):
            self.outcome.judged[n] += int(count)

    def answer(self, batch: Batch, row: int) -> Answer:
        """From the exact path, and paid for."""
        key = batch.rows[row].tobytes()
        if key not in self._answers:
            self._check_time()
            self._answers[key] = answer = self.watch.answer(batch, row)
            costs = self.problem.costs
            if not costs.exact_only:
                cost = 20 * batch.n if answer.verdict == "skipped" else costs.exact(batch.n, batch.encoding)
                self.exact_work += cost
                self.work += cost
        return self._answers[key]

    def finish(self) -> Harvest:
        """The outcome, with the records that beat those of earlier rounds."""
        outcome = self.outcome
        for value, row in self.best_rows():
            record = Record(value, row, self.task.strategy.name)
            if record.beats(self.task.records.get(row.n)):
                outcome.records[row.n] = record._replace(term=self.term_of and self.term_of(record.graph))
        if self.term_of and outcome.counterexample:
            outcome.term = self.term_of(outcome.counterexample)
        outcome.work, outcome.dropped, outcome.seconds = self.work, self.watch.dropped, self.watch.seconds
        return outcome


def is_outside(events: Events) -> NDArray[np.bool_]:
    outside: NDArray[np.bool_] = (events["code"] == Code.SKIPPED) | (events["code"] == Code.UNDEFINED)
    return outside


def is_blind(events: Events) -> NDArray[np.bool_]:
    """Where the screen has not even an estimate."""
    with np.errstate(invalid="ignore"):
        blind: NDArray[np.bool_] = (events["code"] == Code.OPEN) & ~(events["high"] - events["low"] < 1e100)
    return blind

"""Playing a sequence of rounds on a pool.

Outcomes are taken in the order of the rounds, whichever ends first, so the number of workers changes
only the speed. The clock only ever stops a hunt, or drops a graph that takes too long.
"""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain

from searcher.graphs.subject import OneGraph
from searcher.hunting import portfolio, steering, watch
from searcher.hunting.budget import GRACE_SECONDS, Budget
from searcher.hunting.closest import LEAST_ORDER
from searcher.hunting.findings import Findings, Harvest
from searcher.hunting.problem import Problem
from searcher.hunting.rounds import Round
from searcher.workers.local import LocalPool
from searcher.workers.pool import InlinePool, Pool

_SECONDS_WITHOUT_WORKERS = 1.0
_POLL_SECONDS = 0.25
_REPORT_SECONDS = 5.0
_LONGEST_SILENCE_SECONDS = 60.0
_NAMED_DROPS = 3
_INFORMED_SHARE = 0.8
"""An informed round starts from the records of this share of the rounds before it. The rest may still run."""


@dataclass
class Runner:
    """What the stages of one hunt share."""

    findings: Findings
    jobs: int
    note: Callable[[str], None]
    compiled: set[object] = field(default_factory=set)


class Scheduler:
    def __init__(
        self,
        runner: Runner,
        problem: Problem,
        rounds: Iterator[Round],
        budget: Budget,
        work: float = math.inf,
    ) -> None:
        """It ends at a find, with the rounds or the budget, after that much `work`, or with every order exhausted."""
        self.evaluations, self.work, self.found = 0, 0.0, False
        self._runner, self._findings, self._problem = runner, runner.findings, problem
        self._rounds, self._budget, self._most_work = rounds, budget, work
        self._upcoming = next(rounds, None)
        self._earlier, self._submitted = len(self._findings.history) - 1, 0
        self._played: list[Round] = []
        """The rounds that are submitted and not yet taken."""
        self._finished: dict[int, Harvest] = {}
        """Their outcomes, by the identity of the round."""
        self._started = self._last_start = time.monotonic()
        self._next_report = _REPORT_SECONDS

    @property
    def elapsed(self) -> float:
        """Seconds, not counting compilation."""
        return time.monotonic() - self._started

    @property
    def unplayed(self) -> Iterator[Round]:
        """The rounds that it has not begun."""
        return chain([self._upcoming] if self._upcoming else [], self._rounds)

    @property
    def _is_done(self) -> bool:
        spent = self.evaluations >= self._budget.evaluations or self.work >= self._most_work
        return self.found or spent or self._findings.exhausted.keys() >= set(self._problem.orders)

    def run(self) -> "Scheduler":
        jobs = self._runner.jobs
        self._drive(InlinePool(), math.inf if jobs == 1 else _SECONDS_WITHOUT_WORKERS)
        if jobs > 1 and not self._is_done:
            watch.release()  # so that the workers can be forks
            with LocalPool(jobs, self._runner.note) as pool:
                self._drive(pool, math.inf)
        for task in self._played:  # the time ran out before an earlier round ended
            outcome = self._finished.get(id(task))
            if (
                outcome
                and not self._is_done
                and self.evaluations + outcome.evaluations <= self._budget.evaluations
            ):
                self._take(task, outcome)
        return self

    def _drive(self, pool: Pool, handover: float) -> None:
        while not self._is_done:
            while pool.has_room and self.elapsed < min(self._budget.seconds, handover) and self._submit(pool):
                pass
            finished = pool.wait(_POLL_SECONDS) if pool.running else None
            if finished is None or (not finished and self.elapsed > self._budget.seconds + GRACE_SECONDS):
                return
            for task, outcome in finished:
                self._finished[id(task)] = outcome
                if isinstance(pool, InlinePool):  # the rest of the time went to compiling
                    self._started += time.monotonic() - self._last_start - outcome.seconds
            self._take_in_order(pool)
            self._report()

    def _submit(self, pool: Pool) -> bool:
        task, history = self._upcoming, self._findings.history
        if task is None or any(outcome.counterexample for outcome in self._finished.values()):
            return False
        if task.strategy.informed:
            known = self._earlier + math.ceil(_INFORMED_SHARE * self._submitted)
            if known >= len(history):
                return False
            task = replace(task, records=history[known])
        # A round in this process compiles what it comes to need. Workers would each do so, against the clock.
        code = task.strategy.name, task.strategy.encodings, task.measure
        if isinstance(pool, LocalPool) and code not in self._runner.compiled:
            if pool.running:
                return False
            before = time.monotonic()
            portfolio.compile_for(task)
            self._runner.compiled.add(code)
            self._started += time.monotonic() - before
        self._played.append(self._start(pool, task))
        self._upcoming, self._submitted = next(self._rounds, None), self._submitted + 1
        return True

    def _start(self, pool: Pool, task: Round) -> Round:
        whole = self._budget
        left = replace(
            whole, seconds=whole.seconds - self.elapsed, evaluations=whole.evaluations - self.evaluations
        )
        task = replace(task, budget=left, ceiling=self._findings.ceilings.get(task.strategy.name, math.inf))
        self._last_start = time.monotonic()
        pool.submit(portfolio.play, task)
        return task

    def _take_in_order(self, pool: Pool) -> None:
        while self._played and id(self._played[0]) in self._finished and not self._is_done:
            task, left = self._played[0], self._budget.evaluations - self.evaluations
            outcome = self._finished.pop(id(task))
            if (
                task.budget.evaluations > left and outcome.evaluations >= left
            ):  # it began before its limit was known
                self._played[0] = self._start(pool, task)
                return
            self._take(self._played.pop(0), outcome)

    def _take(self, task: Round, outcome: Harvest) -> None:
        self.evaluations += outcome.evaluations
        self.work += max(outcome.work, task.effort / 20)
        self.found = outcome.counterexample is not None
        before = len(self._findings.dropped)
        self._findings.add(task.strategy.name, outcome)
        for graph in self._findings.dropped[before:_NAMED_DROPS]:
            self._runner.note(f"Dropped {OneGraph.of(graph)}: it takes too long. The hunt goes on.")

    def _report(self) -> None:
        if self.elapsed < self._next_report or self._is_done or self._problem.is_shrinking:
            return
        self._next_report += min(self._next_report, _LONGEST_SILENCE_SECONDS)
        records = self._findings.best_among(self._problem.orders)
        if not self._problem.is_claim:
            state = f"a graph at {len(records)} of {len(self._problem.orders)} orders"
        elif records and not steering.has_slack(self._problem.question.statement):
            state = f"none fails, up to n = {max(record.row.n for record in records)}"
        elif records:
            best = min(records, key=lambda record: record.row.n < LEAST_ORDER)
            state = f"least slack about {best.value:.3g}, at n = {best.row.n}"
        else:
            state = "none to judge yet"
        self._runner.note(f"{self.elapsed:.0f} s, {self.evaluations:,} evaluations, {state}")

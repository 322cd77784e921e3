"""A silent hunt in this process that can be given more effort later, and goes on from where it stopped."""

from searcher.graphs.graph import Graph
from searcher.hunting import portfolio, watch
from searcher.hunting.budget import Budget
from searcher.hunting.findings import Findings
from searcher.hunting.problem import Problem
from searcher.hunting.scheduler import Runner, Scheduler
from searcher.hunting.strategies import exhausting


class HuntByInstalments:
    """Short hunts that each began afresh would never come to the later strategies."""

    def __init__(self, problem: Problem) -> None:
        self.evaluations = 0
        self._problem, self._findings = problem, Findings(exhausting.classes(problem)[0])
        self._runner = Runner(self._findings, 1, lambda message: None)
        self._rounds = portfolio.rounds(problem, (0,), set())

    @property
    def largest_judged(self) -> int | None:
        """The order. None until some graph has met the conditions and given the claim a value."""
        return max(self._findings.judged, default=None)

    def go_on(self, budget: Budget) -> Graph | None:
        """A certified counterexample, unshrunk, if it finds one."""
        try:
            search = Scheduler(self._runner, self._problem, self._rounds, budget).run()
        finally:
            watch.release()
        self.evaluations, self._rounds = self.evaluations + search.evaluations, search.unplayed
        return self._findings.counterexample

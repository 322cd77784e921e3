"""One hunt from start to end: the rounds, the shrinking, and the exact path's word on what is left."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

from searcher.constructions.recognise import recognise
from searcher.constructions.terms import Term
from searcher.evaluation.question import Answer
from searcher.graphs import graph6
from searcher.graphs.graph import Graph
from searcher.hunting import portfolio, shrinking, watch
from searcher.hunting.budget import Budget
from searcher.hunting.closest import closest
from searcher.hunting.findings import Findings
from searcher.hunting.optimising import best_of
from searcher.hunting.problem import Problem
from searcher.hunting.scheduler import Runner, Scheduler
from searcher.hunting.strategies import exhausting
from searcher.hunting.watch import Watch

_SHRINKING_SECONDS = 15.0
"""Shrinking may take what is left of the time, or else this much, or the hunt's own time if that is less."""


class Judged(NamedTuple):
    graph: Graph
    answer: Answer
    strategy: str | None
    proved: bool = False
    """That no graph of its order is better."""
    term: Term | None = None
    """How it was constructed, if it was."""

    @property
    def name(self) -> str | None:
        return recognise(self.graph) or (self.term and str(self.term))


@dataclass(frozen=True)
class Ending:
    seconds: float
    evaluations: int
    graphs: list[Judged]
    """Of a claim, the counterexample or else the closest graph. Of a number, the best graph of each order."""
    exhausted: list[int]
    """The orders at which every graph was decided, and none was a counterexample."""
    judged: Counter[int]
    """At each order, the evaluations of graphs that met the conditions and gave the question a value."""
    dropped: list[Graph]
    """They took too long."""
    interrupt: KeyboardInterrupt | None = None
    """It stopped the shrinking. The caller raises it again once the find is safe."""


def run(
    problem: Problem,
    starts: Sequence[Graph],
    seed: int,
    budget: Budget,
    jobs: int = 1,
    note: Callable[[str], None] = lambda message: None,
) -> Ending:
    findings = Findings(exhausting.classes(problem)[0])
    runner, interrupt = Runner(findings, jobs, note), None
    starts = [
        graph for graph in starts if graph.n <= problem.orders[-1] * 2 and problem.family.contains(graph)
    ]
    given = [portfolio.round_of(problem, starts)] if starts else []
    try:
        rounds = chain(given, portfolio.rounds(problem, (seed,), set()))
        search = Scheduler(runner, problem, rounds, budget).run()
        seconds, finder = search.elapsed, findings.finder
        if search.found and problem.shrinks:
            left = max(budget.seconds - seconds, min(budget.seconds, _SHRINKING_SECONDS))
            interrupt = _shrink(runner, problem, seed, replace(budget, seconds=left, evaluations=math.inf))
        judge = Watch(problem, budget)
        if findings.counterexample and findings.answer:
            graphs = [Judged(findings.counterexample, findings.answer, finder, term=findings.term)]
        elif not problem.is_claim:
            graphs = list(_optima(problem, findings))
        elif near := closest(problem, findings, judge):
            graphs = [Judged(near[0].graph, near[1], near[0].strategy, term=near[0].term)]
        else:
            graphs = []
    finally:
        watch.release()
    exhausted, dropped = sorted(findings.exhausted), findings.dropped
    return Ending(
        round(seconds, 3), search.evaluations, graphs, exhausted, findings.judged, dropped, interrupt
    )


def _shrink(runner: Runner, problem: Problem, seed: int, budget: Budget) -> KeyboardInterrupt | None:
    """Tell of each certified graph as it comes."""

    def latest() -> str:
        graph = runner.findings.counterexample
        assert graph
        return f"n = {graph.n}, m = {graph.m}: {graph6.encode(graph)}"

    try:
        runner.note(f"Found a counterexample, certified exactly, with {latest()}")
        runner.note("Shrinking it. Ctrl-C keeps the smallest so far.")
        for _ in shrinking.shrink(runner, problem, seed, budget):
            runner.note(f"Shrunk to {latest()}")
    except KeyboardInterrupt as interrupt:
        return interrupt
    return None


def _optima(problem: Problem, findings: Findings) -> Iterator[Judged]:
    for n in problem.orders:
        candidates = dict.fromkeys(findings.exhausted.get(n, ()), portfolio.EXHAUSTIVE)
        if record := None if n in findings.exhausted else findings.records.get(n):
            candidates[record.graph] = record.strategy
        best, decided = best_of(
            ((graph, problem.answer(graph)) for graph in candidates), problem.question.goal
        )
        if best:
            yield Judged(
                *best, candidates[best[0]], decided and n in findings.exhausted, record and record.term
            )

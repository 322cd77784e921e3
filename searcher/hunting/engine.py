"""One hunt from start to end: the rounds, the shrinking, and the exact path's word on what is left."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from searcher.constructions.recognise import recognise
from searcher.constructions.terms import Term
from searcher.evaluation.question import Answer
from searcher.graphs.graph import Graph
from searcher.hunting import portfolio, shrinking
from searcher.hunting.budget import Budget
from searcher.hunting.findings import Findings
from searcher.hunting.optimising import best_of
from searcher.hunting.problem import Problem
from searcher.hunting.scheduler import Runner, Scheduler
from searcher.hunting.strategies import exhausting

_SHRINKING_SECONDS = 15.0
"""Shrinking may take what is left of the time, or else this much, or the hunt's own time if that is less."""
_CLOSEST_TRIED = 5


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


def run(
    problem: Problem,
    starts: Sequence[Graph],
    seed: int,
    budget: Budget,
    jobs: int,
    note: Callable[[str], None],
) -> Ending:
    findings = Findings(exhausting.classes(problem)[0])
    runner = Runner(findings, jobs, note)
    starts = [
        graph for graph in starts if graph.n <= problem.orders[-1] * 2 and problem.family.contains(graph)
    ]
    given = [portfolio.round_of(problem, starts)] if starts else []
    search = Scheduler(runner, problem, chain(given, portfolio.rounds(problem, (seed,), set())), budget).run()
    seconds, finder = search.elapsed, findings.finder
    if search.found:
        left = max(budget.seconds - seconds, min(budget.seconds, _SHRINKING_SECONDS))
        shrinking.shrink(runner, problem, seed, Budget(left))
    if graph := findings.counterexample:
        graphs = [Judged(graph, problem.answer(graph), finder, term=findings.term)]
    else:
        graphs = _closest(problem, findings) if problem.is_claim else list(_optima(problem, findings))
    return Ending(round(seconds, 3), search.evaluations, graphs, sorted(findings.exhausted))


def _closest(problem: Problem, findings: Findings) -> list[Judged]:
    for record in findings.best_among(problem.orders)[:_CLOSEST_TRIED]:
        answer = problem.answer(graph := record.graph)
        if answer.verdict != "skipped":  # the screen may have left the hypothesis open
            return [Judged(graph, answer, record.strategy, term=record.term)]
    return []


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

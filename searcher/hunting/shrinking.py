"""Making a counterexample smaller, with bounded effort."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from searcher.graphs.batch import Batch
from searcher.hunting import portfolio
from searcher.hunting.budget import Budget
from searcher.hunting.findings import Harvest, Record
from searcher.hunting.problem import Problem
from searcher.hunting.rounds import Round, Strategy
from searcher.hunting.scheduler import Runner, Scheduler
from searcher.hunting.strategies import pruning

_PATIENCE = 200_000
"""The work after which a search below a find is given up, for each vertex of that find."""
_MOST_PATIENCE = 30_000_000
_PRUNING_EFFORT = 1_000_000
_PRUNING_SECONDS = 2.0


def shrink(runner: Runner, problem: Problem, seed: int, budget: Budget) -> Iterator[None]:
    """Hunt again below each find, with its strategy as the favourite. Then prune the last. Yields at each find."""
    findings, seconds = runner.findings, budget.seconds
    for attempt in itertools.count(1):
        graph, favourite = findings.counterexample, findings.finder
        assert graph and favourite
        orders = tuple(n for n in problem.orders if n < graph.n)
        if not orders:
            break
        record = Record(-1e300, Batch.of([graph]), favourite, findings.term)
        findings.add(favourite, Harvest(records={graph.n: record}))
        below = replace(problem, orders=orders, is_shrinking=True)
        rounds = portfolio.rounds(below, (seed, attempt), set(findings.listed), favourite)
        patience = min(_PATIENCE * graph.n, _MOST_PATIENCE)
        search = Scheduler(runner, below, rounds, replace(budget, seconds=seconds), patience).run()
        seconds -= search.elapsed
        if not search.found:
            break
        yield
    strategy = Strategy("pruning", partial(pruning.search, findings.counterexample), guided=False)
    last = iter(
        [
            Round(
                replace(problem, of_twins=findings.finder in portfolio.OF_TWINS),
                strategy,
                (0,),
                _PRUNING_EFFORT,
            )
        ]
    )
    if Scheduler(runner, problem, last, replace(budget, seconds=max(seconds, _PRUNING_SECONDS))).run().found:
        yield

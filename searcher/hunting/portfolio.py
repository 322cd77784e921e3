"""The strategies, and the endless sequence of rounds that a seed makes of them."""

import contextlib
import itertools
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from searcher import activity
from searcher.evaluation.question import Question
from searcher.graphs.batch import MAX_PARENTS_ORDER, Batch
from searcher.graphs.graph import Graph
from searcher.hunting import steering, watch
from searcher.hunting.budget import Budget
from searcher.hunting.findings import Harvest, Record, Shard
from searcher.hunting.optimising import Optimiser
from searcher.hunting.problem import Problem
from searcher.hunting.refuting import Refuter
from searcher.hunting.rounds import Round, Strategy
from searcher.hunting.scoring import RoundOver, Scorer
from searcher.hunting.strategies import (
    blueprints,
    constructions,
    exhausting,
    local,
    quotients,
    symmetric,
    twins,
    well_known,
)
from searcher.hunting.strategies.neighbourhoods import Graphs, Neighbourhood, PlanarGraphs, Trees

EXHAUSTIVE = "exhaustive"
OF_TWINS = ("twins", "large-cliques")

_FIRST_EFFORT = 60_000
_EFFORT_MULTIPLES = (1, 2, 4, 8, 2, 4, 16, 4, 8, 32)
"""Of successive passes over the strategies: mostly short rounds, and now and then a long one."""
_LISTING_EFFORT = 300_000
_STOCK_TURNS = (0, 1, 4)
"""The passes in which the tiers of well-known graphs are tried."""
_CLIQUE_BASES = {0: range(2, 7), 4: range(7, 8)}
"""In each of these passes, the orders of the graphs of which one vertex is made large."""


def _local(prefix: str, kind: type[Neighbourhood], problem: Problem) -> list[Strategy]:
    """The searches that move among graphs of one kind. Regular graphs do not grow a vertex at a time."""
    searches = {"annealing": local.at_one_order, "growth": local.growth}
    informed = {"extension": local.extension, "polishing": local.polishing} if kind in (Trees, Graphs) else {}
    if informed and problem.aims_high:
        informed["descent"] = local.descent
    return [
        Strategy(prefix + name, partial(search, kind), (kind.encoding,), informed=name in informed)
        for name, search in (searches | informed).items()
        if not problem.only_regular or name in ("annealing", "polishing")
    ]


def _suits_twins(problem: Problem) -> bool:
    bounded = problem.only_regular or problem.family.max_degree is not None
    return problem.orders[-1] >= twins.LEAST_ORDER and not bounded and not problem.costs.enumerates


def _stock(problem: Problem, turn: int) -> Iterator[Round]:
    """The fixed lists of graphs. The costlier parts wait for a later pass, and shrinking has seen the rest."""
    if problem.only_trees or problem.is_shrinking or turn not in _STOCK_TURNS:
        return
    tier = _STOCK_TURNS.index(turn)
    known = Strategy("well-known", partial(well_known.search, tier), guided=False)
    yield Round(problem, known, (0,), _LISTING_EFFORT)
    if turn in _CLIQUE_BASES and _suits_twins(problem) and not problem.costs.exact_only:
        cliques = Strategy("large-cliques", partial(twins.large_cliques, _CLIQUE_BASES[turn]))
        yield Round(replace(problem, of_twins=True), cliques, (0,), _FIRST_EFFORT * 4**tier)


def strategies(problem: Problem) -> list[Strategy]:
    """One pass over the guided strategies that fit. A strategy's share is the number of times it appears."""
    if exhausting.is_series(problem.family) or problem.orders[-1] < 3:
        return []
    chosen: list[Strategy] = []
    if quotients.suits(problem):
        chosen += [Strategy("quotients", quotients.search)] * (5 if problem.is_claim else 1)
    if problem.demands("planar") and not problem.only_trees:
        chosen += _local("planar-", PlanarGraphs, problem) * 2
    if not problem.only_trees:
        chosen += [
            Strategy("blueprints", partial(blueprints.search, "graph6")),
            Strategy("symmetric", symmetric.search),
            *(
                Strategy(theme, partial(constructions.search, theme), informed=True)
                for theme in constructions.THEMES
            ),
            *_local("", Graphs, problem),
            Strategy("blow-ups", symmetric.blow_ups),
        ]
        if _suits_twins(problem):
            chosen.append(Strategy("twins", twins.search))
    if problem.admits_trees and problem.orders[0] <= MAX_PARENTS_ORDER:
        chosen += _local("tree-", Trees, problem)
        chosen.append(Strategy("tree-blueprints", partial(blueprints.search, "parents"), ("parents",)))
    return chosen


def rounds(
    problem: Problem, seed: tuple[int, ...], listed: set[Shard], favourite: str | None = None
) -> Iterator[Round]:
    """Passes over the guided strategies, each after a few rounds of the exhaustive pass while that lasts.

    The shards that are `listed` are left out. A `favourite` strategy gets every third round besides.
    """
    guided = strategies(problem)
    if problem.aims_high:
        guided.sort(key=lambda each: not each.name.endswith("descent" if problem.is_claim else "extension"))
    if extra := [each for each in guided if each.name == favourite][:1]:
        guided = [each for place in range(0, len(guided), 2) for each in extra + guided[place : place + 2]]
    lists = exhausting.rounds(problem, listed) if problem.small_orders or not guided else iter(())
    numbers, measures, of_twins = itertools.count(), problem.measures, replace(problem, of_twins=True)
    for turn, multiple in enumerate(itertools.cycle(_EFFORT_MULTIPLES)):
        for shards in itertools.islice(lists, None if not guided else max(2, multiple) if turn else 4):
            encodings = tuple(
                {exhausting.listed_of(problem, f, n).encoding(n): None for f, n, _, _ in shards}
            )
            strategy = Strategy(EXHAUSTIVE, partial(exhausting.search, shards), encodings, guided=False)
            yield Round(problem, strategy, (0,), _LISTING_EFFORT)
        if not guided:
            return
        yield from _stock(problem, turn)
        for strategy in guided:
            own = (*seed, next(numbers))
            # The first pass keeps to one measure, since each has a screen to compile.
            measure = measures[np.random.default_rng((*own, 1)).integers(len(measures)) if turn else 0]
            yield Round(
                of_twins if strategy.name in OF_TWINS else problem,
                strategy,
                own,
                _FIRST_EFFORT * multiple,
                measure,
            )


def round_of(problem: Problem, graphs: Sequence[Graph]) -> Round:
    """The round that scores the graphs which a user gives to start from."""
    return Round(problem, Strategy("given", partial(_score, graphs), guided=False), (0,), _LISTING_EFFORT)


def _score(graphs: Sequence[Graph], scorer: Scorer) -> None:
    for _, alike in itertools.groupby(sorted(graphs, key=lambda graph: graph.n), lambda graph: graph.n):
        scorer.energies(Batch.of(list(alike)))


def compile_for(task: Round) -> None:
    """Compile all that rounds of this strategy and measure run, by rehearsing one on tiny graphs."""
    problem, edge = task.problem, Batch.of([Graph(2, ((0, 1),))])
    if problem.costs.exact_only:  # it has no screen, and may be slow on any graph
        problem = replace(problem, question=Question("stand-in", steering.parsed("m >= 0")))
    for encoding in task.strategy.encodings:
        sample = edge if encoding == "graph6" else Batch(2, "parents", np.zeros((1, 2), np.uint8))
        for measure in {task.measure, "slack"}:
            problem.survey(measure, sample)
        if task.strategy.guided:
            problem.survey(task.measure, sample, shortfall=True)
    if task.strategy.guided:
        path = Batch.of([Graph(7, tuple((v, v + 1) for v in range(6)))])
        small, records = replace(problem, orders=(5, 6, 7, twins.LEAST_ORDER)), {7: Record(-1, path, "")}
        play(replace(task, problem=small, effort=2000, records=records, budget=Budget(evaluations=300)))
        watch.release()


def play(task: Round) -> Harvest:
    started, lost = time.monotonic(), 0.0
    if watch.may_get_stuck(task):
        if outcome := watch.as_a_whole(_play, task):
            return outcome
        lost = time.monotonic() - started
    # The compilers stop a slate's clock.
    with (
        contextlib.closing(activity.Slate()) as clock,
        activity.writing_to(clock),
        activity.working_on("a round"),
    ):
        outcome = _play(task)
    outcome.seconds += lost
    return outcome


def _play(task: Round) -> Harvest:
    scorer = Refuter(task) if task.problem.is_claim else Optimiser(task)
    with np.errstate(all="ignore"):
        with contextlib.suppress(RoundOver):
            task.strategy.search(scorer)
        return scorer.finish()

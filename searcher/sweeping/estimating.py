"""Predicting a sweep's time from a sample of its shards. Nothing is stored."""

import random
from dataclasses import dataclass

from searcher.errors import InputError
from searcher.evaluation.question import Question
from searcher.families.family import Family
from searcher.families.narrowed import Narrowed
from searcher.sweeping import planning
from searcher.sweeping.compiling import Compiler
from searcher.sweeping.engine import open_pool
from searcher.sweeping.passes import passes
from searcher.sweeping.request import Request
from searcher.sweeping.shard import run_task
from searcher.sweeping.task import Finished, Part, Task
from searcher.tally import Bar, Bars, Quota

_SAMPLES = 8
_FINER = 8  # a sample is this many times smaller than a real shard
_LONGEST_SAMPLE_SECONDS = 3.0
_PATIENCE_SECONDS = 20.0


@dataclass(frozen=True)
class Estimate:
    family: str
    n: int
    graphs: int
    graphs_known: bool
    """Whether `graphs` is computed, and not scaled up from the sample."""
    sampled: int
    core_seconds: float
    at_least: bool
    """The sample was cut short, so the figures are lower bounds."""
    listed: str | None = None
    """What would be listed, if the hypothesis rules out the rest of the family."""


def estimate(request: Request) -> list[Estimate]:
    if not isinstance(request.source, Family):
        raise InputError("--estimate is for families: the size of a file is not known before it is read")
    return [_estimate_order(request, request.source, n) for n in request.orders or ()]


def _estimate_order(request: Request, family: Family, n: int) -> Estimate:
    asked = [posed.question for posed in request.posed]
    listings = passes(family, n, asked)
    each = [_estimate_pass(request, one, n, [asked[i] for i in places]) for one, places in listings.items()]
    if family in listings and len(each) == 1:
        return each[0]
    return Estimate(
        family.name,
        n,
        max(one.count(n) or 0 for one in (family, *listings)),
        True,
        sum(one.sampled for one in each),
        sum(one.core_seconds for one in each),
        any(one.at_least for one in each),
        "; ".join(one.listed for one in listings if isinstance(one, Narrowed)) or None,
    )


def _estimate_pass(request: Request, family: Family, n: int, questions: list[Question]) -> Estimate:
    predicted = planning.predicted_seconds(family, n, questions)
    shards = planning.shard_count(family, n, predicted * (_FINER if predicted > 100 else 1), len(questions))
    # Late in a real sweep few graphs are worth keeping, so a sample keeps next to none.
    is_claim = request.quota.goal == "claim"
    quota = request.quota if request.quota.goal == "count" else Quota(request.quota.goal, 0, 1)
    parts = tuple(
        Part(0, question, quota, Bars(ranks={None: Bar(0.0)} if is_claim else {})) for question in questions
    )
    chosen = random.Random(n).sample(range(shards), min(shards, _SAMPLES))
    samples, stalled = _sample(
        request,
        predicted,
        [Task(n, k, shards, family, parts, _LONGEST_SAMPLE_SECONDS, request.graph_limit) for k in chosen],
    )
    seen = sum(sample.tallies[0].counts.graphs for sample in samples)
    seconds = sum(sample.seconds for sample in samples) + stalled * _PATIENCE_SECONDS
    size = family.count(n)
    if size is not None and seen:
        return Estimate(family.name, n, size, True, seen, seconds * size / seen, stalled > 0)
    scale, cut_short = (
        shards / (len(samples) + stalled),
        stalled > 0 or any(sample.gave_up for sample in samples),
    )
    graphs = round(seen * scale) if size is None else size
    return Estimate(family.name, n, graphs, size is not None, seen, seconds * scale, cut_short)


def _sample(request: Request, predicted: float, tasks: list[Task]) -> tuple[list[Finished], int]:
    """The samples, and how many were abandoned because their generator gave nothing for too long."""
    tasks = list(map(Compiler(request).prepare, tasks))
    samples: list[Finished] = []
    with open_pool(request, predicted) as pool:
        while tasks or pool.running:
            while tasks and pool.has_room:
                pool.submit(run_task, tasks.pop())
            finished = pool.wait(_PATIENCE_SECONDS)
            if not finished:
                return samples, max(pool.running, 1)
            samples += [result for _, result in finished]
    return samples, 0

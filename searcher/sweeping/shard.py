"""Running one task, on whichever worker."""

import time
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import closing, nullcontext
from dataclasses import replace
from functools import lru_cache, partial

from searcher.evaluation.question import Answer
from searcher.evaluation.screen.runner import Screened, left_open
from searcher.graphs.batch import Batch, decode_row
from searcher.graphs.subject import OneGraph
from searcher.invariants.facts import Facts
from searcher.sweeping.census.collector import CensusCollector
from searcher.sweeping.collector import Collector
from searcher.sweeping.limiting import answering, facts_capacity
from searcher.sweeping.screening import LimitedScreen, screen_for, screen_of
from searcher.sweeping.sieving import Sieving
from searcher.sweeping.task import Finished, Task

_FIRST_ROWS = 256  # pieces start small, so that the cutoffs are tight before the bulk arrives


def pieces_of(
    task: Task, most_rows: int, batches: Iterator[Batch] | None = None, by_edges: Counter[int] | None = None
) -> Generator[Batch, None, None]:
    """The task's graphs, or else `batches`, cut to size. The generator's counts are added to `by_edges`."""
    source = task.graphs
    batches = batches or (
        iter([source]) if isinstance(source, Batch) else source.batches(task.n, task.shard, task.shards)
    )
    rows = _FIRST_ROWS
    try:
        for batch in batches:
            if by_edges is not None and batch.by_edges is not None:
                by_edges.update({m: count for m, count in enumerate(batch.by_edges.tolist()) if count})
            start = 0
            while start < len(batch):
                yield batch.take(slice(start, start + rows))
                start, rows = start + rows, min(4 * rows, most_rows)
    finally:
        if isinstance(batches, Generator):
            batches.close()  # ends the generator's process


def run_task(task: Task) -> Finished:
    finished = _run(task)
    if not task.is_compiled and any(t.counts.undecided and not t.graph_limit for t in finished.tallies):
        return _run(replace(task, is_compiled=True))  # the screen's proofs are not all the exact path's
    return finished


def _run(task: Task) -> Finished:
    questions, encoding = task.questions, task.encoding
    screen = screen_of(task) if task.is_compiled else None
    started = time.monotonic()
    exact = answering(questions, task.graph_limit)

    @lru_cache(maxsize=facts_capacity(task.n))
    def facts_of(row: bytes) -> Facts:
        return Facts(decode_row(task.n, encoding, row), questions[0].h)

    def answer(index: int, row: bytes) -> Answer:
        return exact.do(index, facts_of(row))

    collectors = [
        CensusCollector(part.question, part.quota, partial(answer, index))
        if part.question.goal == "count"
        else Collector(part.question, part.quota, part.bars, facts_of, partial(answer, index))
        for index, part in enumerate(task.parts)
    ]
    graphs, gave_up = 0, False
    sieving = screen and Sieving(task, screen, [one for one in collectors if isinstance(one, Collector)])
    by_edges: Counter[int] = Counter()
    pieces = pieces_of(
        task,
        screen.rows_at(task.n) if screen else _FIRST_ROWS,
        sieving.batches if sieving else None,
        by_edges,
    )
    with (
        closing(exact),
        closing(pieces),
        closing(_screened(task, pieces, collectors, exact.overdue)) as parts,
    ):
        for part, results in parts:
            for collector, screened in zip(collectors, results, strict=True):
                collector.absorb(part, screened)
            graphs += len(part)
            if gave_up := task.give_up_after is not None and time.monotonic() - started > task.give_up_after:
                break
        tallies = [collector.finish(graphs + (sieving.settled if sieving else 0)) for collector in collectors]
    for index, tally in enumerate(tallies):
        tally.by_edges = dict(by_edges) if by_edges.total() == tally.counts.graphs else None
        tally.graph_limit = task.graph_limit if index in exact.late_jobs else None
    generator = None if isinstance(task.graphs, Batch) else task.graphs.generator(task.n)
    return Finished(tallies, time.monotonic() - started, generator, gave_up)


def _screened(
    task: Task, pieces: Iterator[Batch], collectors: list[Collector | CensusCollector], overdue: set[OneGraph]
) -> Generator[tuple[Batch, list[Screened]], None, None]:
    """The pieces or their parts, each with what the screen makes of it for each question."""
    if not task.is_compiled:
        yield from ((piece, [left_open(len(piece)) for _ in collectors]) for piece in pieces)
        return
    screen, limit = screen_for(task.questions, task.encoding), task.graph_limit
    limited = LimitedScreen(task.questions, task.encoding, limit, overdue) if limit else None
    with closing(limited) if limited else nullcontext():
        for piece in pieces:
            for collector, controls in zip(collectors, screen.controls, strict=True):
                collector.write_controls(controls)
            yield from limited.run(piece) if limited else [(piece, screen.run(piece))]

"""A sweep that stores nothing: the same shards on the same workers, with the results handed back in order."""

import logging
import time
import warnings
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple, TypeVar

from searcher import activity
from searcher.errors import GeneratorError, InputError
from searcher.evaluation.question import Question
from searcher.families.counting import miscount_by_edges
from searcher.families.family import Family
from searcher.families.narrowed import describe_listings
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.reading.inputs import input_batches, input_graphs
from searcher.sweeping import planning
from searcher.sweeping.forecast import Stint, core_seconds_left
from searcher.sweeping.request import Observer, Progress
from searcher.sweeping.screening import screen_for
from searcher.sweeping.selection import Input, Reading, Selection
from searcher.sweeping.shard import pieces_of
from searcher.sweeping.task import Task
from searcher.workers import forking
from searcher.workers.local import LocalPool, can_be_sent
from searcher.workers.lookout import Lookout
from searcher.workers.pool import InlinePool, Partial, Pool, job_count

Result = TypeVar("Result")
Work = Callable[[Iterator[Batch]], Result]
Job = list[Task]

_PIECE_ROWS = 32_768
_GRAPHS_IN_SEQUENCE = 500
_TICK_SECONDS = 1.0


class _Listed(NamedTuple):
    """The graphs of a job, for each order: in all, and by edges."""

    graphs: Counter[int]
    by_edges: dict[int, Counter[int]]
    seconds: float


def _whole(work: Work[Result], batches: Iterator[Batch]) -> Iterator[Result]:
    yield work(batches)


def _run(work: Work[Iterator[Result]], job: Job) -> Generator[Result, None, _Listed]:
    started = time.monotonic()
    listed: Counter[int] = Counter()
    by_edges: dict[int, Counter[int]] = defaultdict(Counter)

    def pieces() -> Iterator[Batch]:
        for task in job:
            for piece in pieces_of(task, _PIECE_ROWS, by_edges=by_edges[task.n]):
                listed[piece.n] += len(piece)
                yield piece

    yield from work(pieces())
    return _Listed(listed, by_edges, time.monotonic() - started)


@dataclass
class Survey:
    selection: Selection
    jobs: int | None
    observer: Observer

    def results(self, work: Work[Result], screened: Sequence[Question]) -> Iterator[Result]:
        """What `work` makes of each shard. It compiles `screened`."""
        return (part for part in self.parts(partial(_whole, work), screened) if part is not None)

    def parts(
        self,
        work: Work[Iterator[Result]],
        screened: Sequence[Question],
        each: float = 0,
        lookout: Lookout | None = None,
    ) -> Iterator[Result | None]:
        """All that `work` yields, in order and as soon as it can be had, with a None now and then.

        `each` is the seconds that it spends on a graph outside the screen. A file then keeps its sequence.
        """
        source, jobs = self.selection.source, job_count(self.jobs)
        listings = self.selection.listings
        if narrowed := {n: family.listed for n, family in self.selection.narrowed.items()}:
            words = describe_listings(narrowed)
            logging.getLogger("searcher").info("Listing only %s: --where is false on all others.", words)
        with activity.stage("counting the graphs"):
            sizes = {n: family.count(n) for n, family in listings.items()}
        stints: dict[int, Stint] = {}
        total = None if not sizes or None in sizes.values() else sum(size or 0 for size in sizes.values())
        if isinstance(source, Family):
            costs = {
                n: planning.predicted_seconds(listings[n], n, screened) + each * (size or 0)
                for n, size in sizes.items()
            }
            for n, cost in costs.items():
                shards = planning.shard_count(listings[n], n, cost, 2)
                stints[n] = Stint(shards, cost / shards, sizes[n])
            seconds, queue = sum(costs.values()), _shards(listings, stints)
        else:
            seconds, queue = planning.input_seconds(source.path, bool(each)), self._cuts(source, bool(each))
        listed: Counter[int] = Counter()
        by_edges: dict[int, Counter[int]] = defaultdict(Counter)
        # A fork costs next to nothing, and leaves this process free to print while a graph is slow.
        is_shared = forking.is_safe() or (jobs > 1 and seconds >= planning.WORTH_A_WORKER)
        lookout, progress = lookout or Lookout(), Progress(0, total, 0, None)
        width = jobs if seconds >= planning.WORTH_A_WORKER else 1
        with (
            LocalPool(width, self.observer.note, lookout)
            if is_shared and can_be_sent(work)
            else InlinePool(lookout)
        ) as pool:
            for news in _in_order(pool, partial(_run, work), queue, screened):
                if isinstance(news, Partial):
                    yield news.part
                    continue
                if news is None:
                    yield None
                else:
                    listed += news.graphs
                    for n, counts in news.by_edges.items():
                        by_edges[n] += counts
                        if n in stints:
                            stints[n].add(news.graphs[n], news.seconds)
                    left = core_seconds_left(list(stints.values()))
                    left = left and left / min(width, pool.running + 1)
                    progress = Progress(listed.total(), total, progress.shards + 1, None, left)
                self.observer.progress(progress)
        for n, size in sizes.items():
            if size not in (None, listed[n]):
                raise GeneratorError(
                    f"{source.name} has {size:,} graphs of order {n}, and {listed[n]:,} came"
                )
            expected = listings[n].count_by_edges(n)
            if expected and (miscount := miscount_by_edges(by_edges[n], expected)):
                raise GeneratorError(f"for {source.name} {n}, the generator listed {miscount}")

    def _cuts(self, source: Input, in_sequence: bool) -> Iterator[Job]:
        reading = Reading(source, self.selection.orders, self.observer.note)
        if in_sequence:
            for graphs in _runs(reading.items(input_graphs)):
                yield [Task(n, 0, 1, Batch.of(list(same)), ()) for n, same in groupby(graphs, lambda g: g.n)]
        else:
            yield from ([Task(batch.n, 0, 1, batch, ())] for batch in reading.items(input_batches))
        if reading.bad_lines:
            self.observer.note(f"Bad lines, skipped: {reading.bad_lines:,}.")


def _shards(listings: dict[int, Family], stints: dict[int, Stint]) -> Iterator[Job]:
    for n, stint in stints.items():
        yield from ([Task(n, shard, stint.shards, listings[n], ())] for shard in range(stint.shards))


def _runs(graphs: Iterable[Graph]) -> Iterator[list[Graph]]:
    """The graphs before a bad line come before its error."""
    run: list[Graph] = []
    try:
        for graph in graphs:
            run.append(graph)
            if len(run) == _GRAPHS_IN_SEQUENCE:
                yield run
                run = []
    except InputError:
        yield run
        raise
    yield run


def _in_order(
    pool: Pool, function: Callable[[Job], Any], queue: Iterator[Job], screened: Sequence[Question]
) -> Iterator[Partial | _Listed | None]:
    """Workers get only a little ahead of the oldest job, so few results wait in memory."""
    out: deque[Job] = deque()
    back: dict[int, deque[Partial | _Listed]] = defaultdict(deque)
    failure, waited_from = None, time.monotonic()
    while True:
        while pool.has_room and len(out) <= 3 * pool.running and not failure:
            try:
                job = next(queue)
            except StopIteration:
                break
            except InputError as problem:
                failure = problem  # raised after the results of the graphs before it
                break
            if job and screened:
                screen_for(screened, job[0].encoding)  # once, so that workers find the kernel on disk
            out.append(job)
            pool.submit(function, job)
        if not out:
            break
        for job, news in pool.wait(_TICK_SECONDS / 2):
            back[id(job)].append(news)
        while out and (oldest := back[id(out[0])]):
            if isinstance(oldest[0], _Listed):
                del back[id(out.popleft())]
            yield oldest.popleft()
        if time.monotonic() > waited_from + _TICK_SECONDS:
            yield None
            waited_from = time.monotonic()
    if failure:
        raise failure


def warn(message: str) -> None:
    """The notes of the Python API."""
    warnings.warn(message, stacklevel=2)

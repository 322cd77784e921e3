"""A sweep that stores nothing: the same shards on the same workers, with the results handed back in order."""

import logging
import warnings
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any, TypeVar

from searcher.errors import GeneratorError, InputError, PluginError
from searcher.evaluation.question import Question
from searcher.families.counting import miscount_by_edges
from searcher.families.family import Family
from searcher.families.narrowed import describe_listings
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.reading.inputs import input_batches, input_graphs
from searcher.sweeping import planning
from searcher.sweeping.request import Observer, Progress
from searcher.sweeping.screening import screen_for
from searcher.sweeping.selection import Input, Reading, Selection
from searcher.sweeping.shard import pieces_of
from searcher.sweeping.task import Task
from searcher.workers.local import LocalPool, pack
from searcher.workers.lookout import Lookout
from searcher.workers.pool import InlinePool, Pool, job_count

Result = TypeVar("Result")
Work = Callable[[Iterator[Batch]], Result]
Job = list[Task]

_PIECE_ROWS = 32_768
_GRAPHS_IN_SEQUENCE = 500


def _run(work: Work[Result], job: Job) -> tuple[Result, Counter[int], dict[int, Counter[int]]]:
    """With the graphs of each order, in all and by edges."""
    listed: Counter[int] = Counter()
    by_edges: dict[int, Counter[int]] = defaultdict(Counter)

    def pieces() -> Iterator[Batch]:
        for task in job:
            for piece in pieces_of(task, _PIECE_ROWS, by_edges=by_edges[task.n]):
                listed[piece.n] += len(piece)
                yield piece

    return work(pieces()), listed, by_edges


@dataclass
class Survey:
    selection: Selection
    jobs: int | None
    observer: Observer

    def results(
        self,
        work: Work[Result],
        screened: Sequence[Question],
        each: float = 0,
        lookout: Lookout | None = None,
    ) -> Iterator[Result]:
        """What `work` makes of each shard. It compiles `screened`.

        `each` is the seconds that it spends on a graph outside the screen. A file then keeps its sequence.
        """
        source, jobs = self.selection.source, job_count(self.jobs)
        listings = self.selection.listings
        if narrowed := {n: family.listed for n, family in self.selection.narrowed.items()}:
            words = describe_listings(narrowed)
            logging.getLogger("searcher").info("Listing only %s: --where is false on all others.", words)
        sizes = {n: family.count(n) for n, family in listings.items()}
        total = None if not sizes or None in sizes.values() else sum(size or 0 for size in sizes.values())
        if isinstance(source, Family):
            costs = {
                n: planning.predicted_seconds(listings[n], n, screened) + each * (size or 0)
                for n, size in sizes.items()
            }
            seconds, queue = sum(costs.values()), self._shards(listings, costs)
        else:
            seconds, queue = planning.input_seconds(source.path, bool(each)), self._cuts(source, bool(each))
        listed: Counter[int] = Counter()
        by_edges: dict[int, Counter[int]] = defaultdict(Counter)
        is_shared = jobs > 1 and seconds >= planning.WORTH_A_WORKER and _can_be_sent(work)
        lookout = lookout or Lookout()
        with LocalPool(jobs, self.observer.note, lookout) if is_shared else InlinePool(lookout) as pool:
            for done, (result, graphs, sizes_by_edges) in enumerate(
                _in_order(pool, partial(_run, work), queue, screened), 1
            ):
                listed += graphs
                for n, counts in sizes_by_edges.items():
                    by_edges[n] += counts
                self.observer.progress(Progress(listed.total(), total, done, None))
                yield result
        for n, size in sizes.items():
            if size not in (None, listed[n]):
                raise GeneratorError(
                    f"{source.name} has {size:,} graphs of order {n}, and {listed[n]:,} came"
                )
            expected = listings[n].count_by_edges(n)
            if expected and (miscount := miscount_by_edges(by_edges[n], expected)):
                raise GeneratorError(f"for {source.name} {n}, the generator listed {miscount}")

    def _shards(self, listings: dict[int, Family], costs: dict[int, float]) -> Iterator[Job]:
        for n, seconds in costs.items():
            family = listings[n]
            shards = planning.shard_count(family, n, seconds, 2)
            yield from ([Task(n, shard, shards, family, ())] for shard in range(shards))

    def _cuts(self, source: Input, in_sequence: bool) -> Iterator[Job]:
        reading = Reading(source, self.selection.orders, self.observer.note)
        if in_sequence:
            for graphs in _runs(reading.items(input_graphs)):
                yield [Task(n, 0, 1, Batch.of(list(same)), ()) for n, same in groupby(graphs, lambda g: g.n)]
        else:
            yield from ([Task(batch.n, 0, 1, batch, ())] for batch in reading.items(input_batches))
        if reading.bad_lines:
            self.observer.note(f"Bad lines, skipped: {reading.bad_lines:,}.")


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


def _can_be_sent(work: Work[Result]) -> bool:
    try:
        return bool(pack(work, None))
    except PluginError:
        return False


def _in_order(
    pool: Pool, function: Callable[[Job], Result], queue: Iterator[Job], screened: Sequence[Question]
) -> Iterator[Result]:
    """Workers get only a little ahead of the oldest job, so few results wait in memory."""
    out: deque[Job] = deque()
    back: dict[int, Any] = {}
    failure = None
    while True:
        while pool.has_room and len(back) <= 2 * pool.running and not failure:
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
        back |= {id(job): result for job, result in pool.wait(1)}
        while out and id(out[0]) in back:
            yield back.pop(id(out.popleft()))
    if failure:
        raise failure


def warn(message: str) -> None:
    """The notes of the Python API."""
    warnings.warn(message, stacklevel=2)

"""Running a request: tasks go out to a pool, and each result goes into the store as it comes back."""

import contextlib
import math
import os
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from searcher import activity
from searcher.errors import GeneratorError, SearcherError, StoreError
from searcher.families.family import Family
from searcher.registry.registry import Posed
from searcher.results import SweepResult
from searcher.shell import command_line
from searcher.store import Store
from searcher.store.database import Location, StillLockedError
from searcher.store.processes import HEARTBEAT_SECONDS
from searcher.store.reading import Launch, Stored, is_miscounted, unswept
from searcher.sweeping import planning
from searcher.sweeping.compiling import Compiler
from searcher.sweeping.deadline import OutOfTime, until
from searcher.sweeping.feeds import FamilyFeed, Feed, InputFeed
from searcher.sweeping.forecast import core_seconds_left
from searcher.sweeping.limiting import lookout_for
from searcher.sweeping.request import Progress, Request
from searcher.sweeping.shard import run_task
from searcher.sweeping.task import Finished, Task
from searcher.workers import forking
from searcher.workers.local import LocalPool
from searcher.workers.pool import InlinePool, Pool

FINISHED, FIRST_FOUND, TIME_LIMIT, INTERRUPTED = (
    "finished",
    "stopped at a counterexample",
    "time limit",
    "interrupted",
)

_POLL_SECONDS = 1.0
_OPENING_SECONDS = 1.0  # however short the limit, so that what the store has can be shown


@dataclass(frozen=True)
class Outcome:
    answers: list[tuple[Posed, list[Stored]]]
    """Each question with its sweeps, by order. They show what is in the store, however the run ended."""
    ending: str
    error: BaseException | None = None
    can_resume: bool = True

    @property
    def sweeps(self) -> list[Stored]:
        return [stored for _, sweeps in self.answers for stored in sweeps]

    def checked(self) -> list[Stored]:
        if self.error:
            raise self.error
        return self.sweeps

    def by_question(self) -> list[tuple[Posed, list[SweepResult]]]:
        return [(posed, [stored.result for stored in sweeps]) for posed, sweeps in self.answers if sweeps]


def execute(request: Request, db: Location, command: str, words: Sequence[str] | None = None) -> Outcome:
    """Errors before the work starts are raised. Later ones, and Ctrl-C, come back in the outcome.

    `words` are the arguments with which the command `searcher` would resume this run.
    """
    for posed in request.posed:
        if posed.doubt:
            request.observer.note(
                f"{posed.name} is swept afresh each time, and cannot be resumed or merged: its plugin uses "
                f"{posed.doubt} while it runs. Data that is loaded on import does not prevent reuse."
            )
    deadline = time.monotonic() + (request.time_limit or math.inf)
    with Store.open(db, deadline=deadline) as store:
        run, feed = store.start_run(command, _launch(words)), None
        error: BaseException | None = None
        try:
            source = request.source
            with activity.ending_by(deadline):
                with until(max(deadline, time.monotonic() + _OPENING_SECONDS)):
                    feed = (
                        FamilyFeed(request, store, run, source)
                        if isinstance(source, Family)
                        else InputFeed(request, store, run, source)
                    )
                ending = _Driver(request, feed, deadline).run()
        except (OutOfTime, StillLockedError):
            ending = TIME_LIMIT
        except KeyboardInterrupt as interruption:
            ending, error = INTERRUPTED, interruption
        except SearcherError as failure:
            ending, error = f"failed: {failure}", failure
        except Exception as fault:
            with contextlib.suppress(StoreError):  # a notebook lives on, and its run must not seem to
                store.end_run(run, f"failed: {fault!r}")
            raise
        if error:
            store.deadline = time.monotonic()  # winding up does not wait for a lock
        answers = [(posed, _answer(request, posed, store, feed)) for posed in request.posed]
        if not error and (error := _miscount(Outcome(answers, ending).sweeps)):
            ending = f"failed: {error}"
        with contextlib.suppress(StoreError):  # on a full disk the run stays marked as unfinished
            store.end_run(run, ending)
    return Outcome(answers, ending, error, not (feed and feed.is_pipe))


def _launch(words: Sequence[str] | None) -> Launch | None:
    with contextlib.suppress(OSError):  # the current folder may be gone
        return Launch(os.getcwd(), list(words or ()))
    return None


def _answer(request: Request, posed: Posed, store: Store, feed: Feed | None) -> list[Stored]:
    """The orders that the run never came to are there too, with no graph seen."""
    found = {s.n: store.sweep(s.id) for s in (feed.sweeps.values() if feed else ()) if s.posed is posed}
    if isinstance(request.source, Family):
        for n in set(request.orders or ()) - found.keys():
            found[n] = unswept(posed, request.source.name, n, request.quota)
    return [found[n] for n in sorted(found)]


def _miscount(sweeps: list[Stored]) -> GeneratorError | None:
    for sweep in sweeps:
        result = sweep.result
        if sweep.miscount and result.graphs == result.expected:
            return GeneratorError(
                f"for {result.family} {result.n}, {result.generator} listed {sweep.miscount}: "
                "these shards will not be reused"
            )
        if is_miscounted(result):
            return GeneratorError(
                f"{result.generator} listed {result.graphs:,} graphs for {result.family} {result.n}, "
                f"and there are {result.expected:,}: these shards will not be reused"
            )
    return None


def open_pool(request: Request, seconds: float) -> Pool:
    lookout = lookout_for(request.graph_limit)
    if request.scheduler:
        from searcher.workers.cluster import ClusterPool

        return ClusterPool(request.scheduler, request.observer.note, lookout)
    # A fork costs next to nothing, and leaves this process free to heed signals.
    if seconds < planning.WORTH_A_WORKER and request.time_limit is None and not forking.is_safe():
        return InlinePool(lookout)
    return LocalPool(request.jobs, request.observer.note, lookout)


class _Driver:
    def __init__(self, request: Request, feed: Feed, deadline: float) -> None:
        self.request, self.feed, self.observer = request, feed, request.observer
        self.tasks: Iterator[Task] = iter(())
        self.deadline = deadline
        self.compiler = Compiler(request)
        self.under_way: list[int] = []
        """The orders of the tasks that are out."""
        self.exhausted = False
        self.width, self.touched = 1, time.monotonic()

    def plan(self) -> None:
        with until(max(self.deadline, time.monotonic() + _OPENING_SECONDS)):
            self.feed.plan()
        self.tasks, self.exhausted = self.feed.tasks(), False

    def run(self) -> str:
        feed = self.feed
        self.plan()
        if feed.seconds > planning.YEAR:
            self.observer.note(
                f"This sweep would take years: very roughly {planning.spell_duration(feed.seconds)} on one core. "
                "Ctrl-C stops it; `searcher hunt` searches where sweeps cannot reach."
            )
        if feed.shards:
            self.observer.note(
                f"Shards already in the store: {feed.shards:,} of {'over ' * bool(feed.unplanned)}{feed.all_shards:,}."
            )
        with open_pool(self.request, math.inf if feed.unplanned else feed.seconds) as pool:
            while True:
                self.fill(pool)  # compiles before the first report, which starts the clock for rates
                self.width = pool.width
                self.report()
                # Smaller orders are seen through, so that the first counterexample is of the least order.
                if not any(n < self.refuted_at() for n in (*self.under_way, *feed.unplanned)):
                    break
                if time.monotonic() >= self.deadline:
                    return TIME_LIMIT
                if not self.under_way:
                    self.plan()
                    continue
                finished = pool.wait(min(_POLL_SECONDS, self.deadline - time.monotonic()))
                try:
                    if finished and not isinstance(pool, InlinePool) and isinstance(feed, FamilyFeed):
                        self.fill(pool)  # keep the worker busy while we write
                finally:
                    for task, result in finished:
                        self.record(task, result)
        return FINISHED if self.exhausted and not (self.under_way or feed.unplanned) else FIRST_FOUND

    def seconds_left(self) -> float | None:
        stints = list(dict.fromkeys(self.feed.stints.values()))
        seconds = None if self.feed.unplanned else core_seconds_left(stints)
        return None if seconds is None else seconds / self.width

    def report(self) -> None:
        feed, left = self.feed, self.seconds_left()
        all_graphs, all_shards = (None, None) if feed.unplanned else (feed.all_graphs, feed.all_shards)
        self.observer.progress(Progress(feed.graphs, all_graphs, feed.shards, all_shards, left))
        if time.monotonic() > self.touched + HEARTBEAT_SECONDS:
            feed.store.touch_run(feed.run, left)
            self.touched = time.monotonic()

    def refuted_at(self) -> float:
        if not self.request.stop_at_first:
            return math.inf
        return min((sweep.n for sweep in self.feed.sweeps.values() if sweep.violated), default=math.inf)

    def fill(self, pool: Pool) -> None:
        while not self.exhausted and pool.has_room:
            with until(self.deadline):
                task = next(self.tasks, None)
            if task is None:
                self.exhausted = True
            elif task.n >= self.refuted_at():
                self.tasks = iter([task])
                return
            else:
                with until(self.deadline), activity.stage("compiling the formulas"):
                    task = self.compiler.prepare(task)
                self.under_way.append(task.n)
                pool.submit(run_task, task)

    def record(self, task: Task, result: Finished) -> None:
        feed = self.feed
        sweeps = [feed.sweeps[part.sweep] for part in task.parts]
        if result.generator not in (None, sweeps[0].generator):
            raise GeneratorError(
                f"a worker lists graphs with {result.generator}, and this machine with {sweeps[0].generator}: "
                "their shards do not fit together"
            )
        tallies = [
            (part.sweep, part.quota, tally) for part, tally in zip(task.parts, result.tallies, strict=True)
        ]
        if stint := feed.stints.get(sweeps[0].id):
            stint.add(result.tallies[0].counts.graphs, result.seconds)
        raised = feed.store.add_shard(
            feed.run, task.n, task.shard, result.seconds, tallies, self.seconds_left()
        )
        self.touched = time.monotonic()
        self.under_way.remove(task.n)
        feed.graphs, feed.shards = feed.graphs + result.tallies[0].counts.graphs, feed.shards + 1
        for sweep, tally, bars in zip(sweeps, result.tallies, raised, strict=True):
            sweep.bars.places.update(bars.places)
            sweep.bars.ranks.update(bars.ranks)
            if tally.counts.violated and not sweep.violated:
                sweep.violated = True
                witness = next((kept.graph6 for kept in tally.kept if kept.kind == "counterexample"), "")
                theorem = "THE THEOREM " if sweep.posed.status == "theorem" else ""
                self.observer.note(
                    f"Found a counterexample to {theorem}{sweep.posed.name} at n = {task.n}: {command_line([witness])}"
                )

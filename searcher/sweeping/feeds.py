"""The tasks that a request still needs, from a family or from a file."""

import logging
import math
import time
import uuid
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from searcher import activity
from searcher.errors import InputError, SearcherError
from searcher.evaluation.question import Question
from searcher.families.family import Family
from searcher.families.lettered import Lettered
from searcher.families.named_source import BY_SETTING
from searcher.families.named_source import GENERATOR as NAMED_GENERATOR
from searcher.families.narrowed import Narrowed, as_stored
from searcher.graphs.batch import Batch
from searcher.reading.identity import digest_of, is_stream, stamps_of
from searcher.reading.inputs import input_batches
from searcher.registry.registry import Posed
from searcher.results import SweepResult
from searcher.store import Store
from searcher.store.auditing import stored_counts
from searcher.store.writing import Layout, Usable
from searcher.sweeping import planning
from searcher.sweeping.compiling import COMPILING
from searcher.sweeping.forecast import Stint
from searcher.sweeping.passes import passes
from searcher.sweeping.request import Request
from searcher.sweeping.sampling import exact_share
from searcher.sweeping.selection import Input, Reading
from searcher.sweeping.task import Part, Task
from searcher.tally import Bars, bars_of

_SLOW_ROWS = 2_000  # in a shard of a file, when a claim needs the exact path for every graph
_SOON_DONE = 60  # seconds
_PLANNING_SECONDS = 5.0
_SLOW_SECONDS = 2.0
_CUTTING = 1  # raise it when files are cut into shards differently


@dataclass
class Sweep:
    """One question on one order, while the run goes on."""

    id: int
    posed: Posed
    n: int
    shards: int | None
    generator: str
    done: set[int]
    graphs: int
    violated: bool
    complete: bool
    bars: Bars
    again: set[int]
    """The stored shards to do again, since a graph in them ran out of time."""


class Feed:
    """Opens the sweeps in the store, and hands out their missing shards with the bars of the moment."""

    is_pipe = False
    """Whether reading may wait without end, and cannot be repeated."""

    def __init__(self, request: Request, store: Store, run: int) -> None:
        self.request, self.store, self.run = request, store, run
        self.questions = [posed.question for posed in request.posed]
        self.sweeps: dict[int, Sweep] = {}
        self.seconds = 0.0
        """A rough forecast of the work left, on one core."""
        self.all_graphs: int | None = None
        self.all_shards: int | None = None
        self.graphs = self.shards = 0
        """Done so far, in earlier runs too."""
        self.unplanned: deque[int] = deque()
        """The orders that have no sweeps yet. Until there are none, the totals above leave them out."""
        self.stints: dict[int, Stint] = {}
        """By sweep. Sweeps that share their tasks share a stint."""

    def plan(self) -> None:
        """Open some more sweeps. Each call is followed by one of `tasks`."""

    def tasks(self) -> Iterator[Task]:
        raise NotImplementedError

    def _open(
        self, layouts: Sequence[Sequence[Layout]], usable: Usable | None = None, orders_left: int = 0
    ) -> list[list[Sweep]]:
        """For each order, a sweep for each question."""
        posed = self.request.posed
        numbers = self.store.open_sweeps(self.run, posed, self.request.quota, layouts, usable, orders_left)
        opened = [[self._load(*pair) for pair in zip(row, posed, strict=True)] for row in numbers]
        self.sweeps |= {sweep.id: sweep for row in opened for sweep in row}
        return opened

    def _load(self, number: int, posed: Posed) -> Sweep:
        result, done = self.store.sweep(number, with_examples=False).result, self.store.done_shards(number)
        is_resumed = done and not result.complete
        again = self._worth_another_try(number, result)
        return Sweep(
            number,
            posed,
            result.n,
            result.shards,
            result.generator,
            done - again.keys(),
            result.graphs_listed - sum(again.values()),
            result.violated > 0,
            result.complete and not again,
            bars_of(self.store.sweep(number).kept, self.request.quota) if is_resumed else Bars(),
            set(again),
        )

    def _worth_another_try(self, number: int, result: SweepResult) -> dict[int, int]:
        """The shards that a graph limit cut short, with their sizes. Under the same limit, new shards come first."""
        limit = self.request.graph_limit or math.inf
        return {
            shard: graphs
            for shard, graphs, earlier in self.store.limited_shards(number)
            if limit > earlier or (limit == earlier and result.complete)
        }

    def _task(self, sweeps: list[Sweep], shard: int, shards: int, graphs: Family | Batch) -> Iterator[Task]:
        """The task for those of the sweeps that lack the shard, if any does."""
        if parts := tuple(
            Part(s.id, s.posed.question, self.request.quota, Bars() if shard in s.again else s.bars)
            for s in sweeps
            if shard not in s.done
        ):
            yield Task(sweeps[0].n, shard, shards, graphs, parts, graph_limit=self.request.graph_limit)


class FamilyFeed(Feed):
    def __init__(self, request: Request, store: Store, run: int, family: Family) -> None:
        super().__init__(request, store, run)
        self._family = family
        self._part, self._parts = request.part or (0, 1)
        self._groups: list[tuple[Family, int, list[Sweep]]] = []
        """Sweeps of one order with the same generator and number of shards share their tasks."""
        self._stranded: dict[int, str] = {}
        """For an order, the generator of shards that cannot be added to."""
        self.all_graphs, self.all_shards = None if request.part else 0, 0
        self._seconds: dict[Layout, float] = {}
        self.unplanned.extend(request.orders or ())

    def plan(self) -> None:
        """All orders, unless counting them is slow. Then the first are swept before the rest are counted."""
        pause = time.monotonic() + min(_PLANNING_SECONDS, (self.request.time_limit or math.inf) / 4)
        self._groups, layouts = [], list[list[Layout]]()
        for n in self.unplanned:
            with activity.stage(f"counting the graphs of order {n}"):
                layouts.append(self._finished_layouts(n) or self._layouts(n))
            if time.monotonic() > pause:
                break
        left = len(self.unplanned) - len(layouts)
        for planned, opened in zip(layouts, self._open(layouts, self._is_usable, left), strict=True):
            self._announce(planned, opened)
            self._plan(opened)
            self.unplanned.popleft()

    def _finished_layouts(self, n: int) -> list[Layout] | None:
        """A pattern is counted by listing it, which a finished order need not do again."""
        family = self._family
        if self.request.part or family.generator(n) != NAMED_GENERATOR:
            return None
        found = [
            self.store.finished_layout(one, family.name, n, NAMED_GENERATOR) for one in self.request.posed
        ]
        return [layout for layout in found if layout] if all(found) else None

    def _layouts(self, n: int) -> list[Layout]:
        """For each question."""
        parts = self.request.part and self._parts
        layouts: dict[int, Layout] = {}
        for family, places in passes(self._family, n, self.questions).items():
            questions = [self.questions[place] for place in places]
            seconds = planning.predicted_seconds(family, n, questions)
            seconds += self._exact_seconds(family, n, questions, seconds)
            shards, size = planning.shard_count(family, n, seconds, len(places), parts), family.count(n)
            expected = None if size is None else str(size), stored_counts(family.count_by_edges(n))
            layout = Layout(family.name, n, family.generator(n), shards, parts, *expected)
            if isinstance(family, Narrowed):
                layout = replace(layout, listed=family.listed, family_size=str(self._family.count(n)))
            self._seconds[layout] = seconds
            layouts |= dict.fromkeys(places, layout)
        return [layouts[place] for place in sorted(layouts)]

    def _exact_seconds(self, family: Family, n: int, questions: list[Question], screening: float) -> float:
        """What the open graphs add, if that is much. A sweep that was begun keeps its shards anyway."""
        request, note = self.request, self.request.observer.note
        if request.part or request.graph_limit or self.store.has_begun(questions, family.name, n):
            return 0
        share, seconds = exact_share(family, n, questions, partial(note, COMPILING))
        if seconds < max(screening, _SLOW_SECONDS):
            return 0
        cause = "an irrational value" if questions[0].goal == "count" else "a tie between irrational numbers"
        note(
            f"Order {n} will be slow: the screen leaves about {share:.0%} of the graphs to the exact path, which "
            f"takes about a thousand times as long. The usual cause is {cause}."
        )
        return seconds

    def _as_stored(self, generator: str) -> Family:
        return Lettered.of(self._family) if generator == BY_SETTING else as_stored(self._family, generator)

    def _is_usable(self, layout: Layout, generator: str, is_complete: bool, share_done: float) -> bool:
        """A finished sweep answers whatever listed it, unless a generator is asked for. Others need theirs."""
        n, family = layout.n, self._as_stored(generator)
        if is_complete:
            return not family.lister or family.listed_by(n, generator) is not None
        if family.resumed_by(n, generator) is None:
            self._stranded[n] = generator
            return False
        if layout.listed is None or layout.parts or isinstance(family, Narrowed):
            return True
        left = (1 - share_done) * planning.predicted_seconds(family, n, self.questions)
        if left > max(self._seconds[layout], _SOON_DONE):
            self.request.observer.note(
                f"The unfinished sweep of all of {family.name} {n} stays in the store as it is: "
                f"it is quicker to list only {layout.listed}."
            )
            return False
        return True

    def _announce(self, layouts: list[Layout], opened: list[Sweep]) -> None:
        """Say so when an order was begun by another generator than would be chosen now."""
        order, theirs = f"Order {layouts[0].n} was begun with", self._stranded.get(layouts[0].n)
        if theirs and not all(sweep.done for sweep in opened):
            logging.getLogger("searcher").warning(
                f"{order} {theirs}, which is not here, or is ruled out by --generator or SEARCHER_GENG. "
                f"It starts afresh with {layouts[0].generator}. To keep the old shards' work, stop now and make "
                "their generator available."
            )
        begun = {sweep.generator for sweep in opened if not sweep.complete}
        for theirs in sorted(begun - {layout.generator for layout in layouts}):
            self.request.observer.note(f"{order} {theirs}, and goes on with it.")

    def _plan(self, opened: list[Sweep]) -> None:
        n = opened[0].n
        for shards, generator in sorted({(sweep.shards or 1, sweep.generator) for sweep in opened}):
            group = [sweep for sweep in opened if (sweep.shards, sweep.generator) == (shards, generator)]
            mine, graphs = self._share(shards), min(sweep.graphs for sweep in group)
            done = sum(shard in mine for shard in set.intersection(*(sweep.done for sweep in group)))
            size: int | None = graphs
            if done < len(mine):
                family = self._as_stored(generator).resumed_by(n, generator) or self._family
                self._groups.append((family, shards, group))
                seconds = planning.predicted_seconds(family, n, [sweep.posed.question for sweep in group])
                self.seconds, size = self.seconds + seconds * (len(mine) - done) / shards, family.count(n)
                to_come = None if size is None or self.request.part else size - graphs
                stint = Stint(len(mine) - done, seconds / shards, to_come)
                self.stints |= {sweep.id: stint for sweep in group}
            self.shards, self.all_shards = self.shards + done, (self.all_shards or 0) + len(mine)
            self.graphs += graphs
            self.all_graphs = None if size is None or self.all_graphs is None else self.all_graphs + size

    def _share(self, shards: int) -> range:
        return range(self._part, shards, self._parts)

    def tasks(self) -> Iterator[Task]:
        for family, shards, group in self._groups:
            for shard in self._share(shards):
                yield from self._task(group, shard, shards, family)


class InputFeed(Feed):
    """The k-th batch of an order is its shard k. A file is known by its content, and a pipe is never reused."""

    def __init__(self, request: Request, store: Store, run: int, source: Input) -> None:
        super().__init__(request, store, run)
        if request.part:
            raise InputError("--shard is for families: split a file before sweeping it")
        self._source, self._slow = source, planning.is_slow(self.questions)
        self._name = source.name
        self._generator, self.seconds = (
            f"pipe {uuid.uuid4().hex}",
            planning.input_seconds(source.path, self._slow),
        )
        self.is_pipe, self._stamps = is_stream(source.path), stamps_of(source.path)
        if not self.is_pipe:
            settings = repr((_CUTTING, source.format, source.skip_bad, request.orders, self._slow))
            self._generator = f"file {digest_of(source.path, source.format, settings)[:32]}"
        self._reading = Reading(source, request.orders, request.observer.note)
        self._by_order: dict[int, list[Sweep]] = {}
        self._open_orders(store.known_orders(self._generator))
        self.graphs = sum(min(sweep.graphs for sweep in row) for row in self._by_order.values())

    def _check_unchanged(self) -> None:
        """What has been read must be the content that the digest stands for."""
        if stamps_of(self._source.path) != self._stamps:
            raise SearcherError(f"{self._name} changed while it was being swept")

    def _open_orders(self, orders: list[int]) -> None:
        layouts = [[Layout(self._name, n, self._generator, None)] * len(self.questions) for n in orders]
        self._by_order |= zip(orders, self._open(layouts), strict=True)

    def _batches(self) -> Iterator[Batch]:
        for number, batch in enumerate(self._reading.items(input_batches)):
            if number % max(1, len(self._stamps) // 10) == 0:  # a look at a large folder takes long
                self._check_unchanged()
            rows = _SLOW_ROWS if self._slow else len(batch)
            yield from (batch.take(slice(start, start + rows)) for start in range(0, len(batch), rows))
        self._check_unchanged()

    def tasks(self) -> Iterator[Task]:
        sweeps = self._by_order
        if sweeps and all(sweep.complete for sweep in self.sweeps.values()):
            return
        sizes: dict[int, tuple[int, int]] = {}
        for batch in self._batches():
            if batch.n not in sweeps:
                self._open_orders([batch.n])
            shard, graphs = sizes.get(batch.n, (0, 0))
            sizes[batch.n] = shard + 1, graphs + len(batch)
            yield from self._task(sweeps[batch.n], shard, shard + 1, batch)
        bad_lines = self._reading.bad_lines
        if not sweeps:
            skipped = f" ({bad_lines:,} bad lines skipped)" if bad_lines else ""
            raise InputError(f"{self._name} has no graphs to sweep{skipped}")
        self.store.close_input(
            ((sweep.id, *sizes.get(sweep.n, (0, 0))) for sweep in self.sweeps.values()), bad_lines
        )

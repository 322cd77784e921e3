"""A shard of trees goes through the sieve first, where its questions can gain by that."""

import threading
from collections.abc import Callable, Generator, Iterator, Sequence

from searcher.evaluation.screen.runner import Screen
from searcher.evaluation.sieve.runner import Sieve, can_sieve
from searcher.families.family import Family
from searcher.families.trees.branches import Stems
from searcher.graphs.batch import Batch
from searcher.kernels.frame import Code
from searcher.sweeping.collector import Collector
from searcher.sweeping.task import Task

_last = threading.local()  # only one is kept, since its table is large


def sieve_for(task: Task, screen: Screen, on_compile: Callable[[], None] | None = None) -> Sieve | None:
    if not isinstance(task.graphs, Family) or not task.graphs.has_stems(task.n):
        return None
    if getattr(_last, "screen", None) is not screen:
        questions = [part.question for part in task.parts]
        _last.sieve = Sieve(questions, screen.controls, on_compile) if can_sieve(questions) else None
        _last.screen = screen
    sieve: Sieve | None = _last.sieve
    return sieve


class Sieving:
    """`batches` has the graphs that the screen must see. The others go straight into the collectors."""

    def __init__(self, task: Task, screen: Screen, collectors: Sequence[Collector]) -> None:
        self._screen, self._collectors = screen, collectors
        self.settled = 0
        self.batches: Iterator[Batch] | None = None
        if (sieve := sieve_for(task, screen)) and isinstance(task.graphs, Family):
            self.batches = self._left_over(sieve, task.graphs.stems(task.n, task.shard, task.shards))

    def _left_over(self, sieve: Sieve, all_stems: Iterator[Stems]) -> Generator[Batch, None, None]:
        sieve.begin()
        try:
            for stems in all_stems:
                self._steer(sieve)
                for rest in sieve.left_over(stems):
                    yield from rest.batches()
                    self._steer(sieve)
        finally:
            tallies = sieve.tallies()
            self.settled = int(tallies[0, : len(Code)].sum())
            for collector, tally in zip(self._collectors, tallies, strict=True):
                collector.count(tally)

    def _steer(self, sieve: Sieve) -> None:
        for index, collector in enumerate(self._collectors):
            collector.write_controls(self._screen.controls[index])
            sieve.set_bars(index, collector.last_rows(), collector.last_tie)

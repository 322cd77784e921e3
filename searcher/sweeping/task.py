"""The unit of work: one shard of one order, for one or more questions."""

from dataclasses import dataclass

from searcher.evaluation.question import Question
from searcher.families.family import Family
from searcher.graphs.batch import Batch, Encoding
from searcher.tally import Bars, Quota, Tally


@dataclass(frozen=True)
class Part:
    """One question's share of a task."""

    sweep: int
    """The sweep's number in the store."""
    question: Question
    quota: Quota
    bars: Bars


@dataclass(frozen=True)
class Task:
    n: int
    shard: int
    shards: int
    graphs: Family | Batch
    parts: tuple[Part, ...]
    give_up_after: float | None = None
    """Seconds. Only estimates set this, and they store nothing."""
    graph_limit: float | None = None
    is_compiled: bool = True
    """False leaves every graph to the exact path."""

    @property
    def questions(self) -> list[Question]:
        return [part.question for part in self.parts]

    @property
    def encoding(self) -> Encoding:
        return self.graphs.encoding if isinstance(self.graphs, Batch) else self.graphs.encoding(self.n)


@dataclass(frozen=True)
class Finished:
    tallies: list[Tally]
    """One for each part."""
    seconds: float
    generator: str | None
    """What listed the graphs on the worker's machine."""
    gave_up: bool = False

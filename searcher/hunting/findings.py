"""What a round brings back, and what the rounds of a hunt have established together."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from searcher.constructions.terms import Term
from searcher.evaluation.question import Answer
from searcher.families.family import Family
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph

_NOISE = 1e-13


class Shard(NamedTuple):
    family: Family
    n: int
    number: int
    of: int


class Record(NamedTuple):
    """The best graph met at one order."""

    value: float
    """Roughly the slack or the objective, with the sign that makes less better."""
    row: Batch
    strategy: str
    term: Term | None = None
    """How it was constructed, if it was."""

    @property
    def graph(self) -> Graph:
        return self.row.graph(0)

    def beats(self, other: "Record | None") -> bool:
        return other is None or self.value + _NOISE * abs(self.value) < other.value


Records = Mapping[int, Record]


@dataclass
class Harvest:
    evaluations: int = 0
    work: float = 0
    seconds: float = 0
    """Not counting compilation."""
    judged: Counter[int] = field(default_factory=Counter)
    """At each order, the evaluations of graphs that met the conditions and gave the question a value."""
    dropped: list[Graph] = field(default_factory=list)
    """They took too long."""
    too_hard: int | None = None
    """The order at which the round gave up."""
    counterexample: Graph | None = None
    answer: Answer | None = None
    """The exact path's, which certifies the counterexample."""
    term: Term | None = None
    """How the counterexample was constructed, if it was."""
    records: dict[int, Record] = field(default_factory=dict)
    nearest: dict[int, Record] = field(default_factory=dict)
    """Records whose value is the relative slack."""
    listed: dict[Shard, list[Graph] | None] = field(default_factory=dict)
    """The shards gone through, each with an optimum if it has one. None where some graph was left undecided."""


class Findings:
    def __init__(self, whole: Family) -> None:
        """An order is exhausted when that of `whole` has been listed."""
        self.counterexample: Graph | None = None
        self.answer: Answer | None = None
        self.term: Term | None = None
        self.finder: str | None = None
        """The strategy that came upon the counterexample."""
        self.history: list[Records] = [{}]
        """The records after each round."""
        self.nearest: dict[int, Record] = {}
        self.judged: Counter[int] = Counter()
        self.dropped: list[Graph] = []
        self.ceilings: dict[str, int] = {}
        """For each strategy that has given up a round, the least order at which it did."""
        self.listed: set[Shard] = set()
        self.exhausted: dict[int, list[Graph]] = {}
        """The orders at which every graph was decided, each with graphs among which is an optimum."""
        self._whole = whole
        self._decided: dict[int, dict[int, list[Graph]]] = {}

    @property
    def records(self) -> Records:
        return self.history[-1]

    def best_among(self, orders: Iterable[int]) -> list[Record]:
        """The records of those orders, the best first."""
        return sorted((self.records[n] for n in orders if n in self.records), key=lambda record: record.value)

    def add(self, strategy: str, outcome: Harvest) -> None:
        better = {n: record for n, record in outcome.records.items() if record.beats(self.records.get(n))}
        self.history.append({**self.records, **better} if better else self.records)
        self.nearest |= {n: near for n, near in outcome.nearest.items() if near.beats(self.nearest.get(n))}
        self.judged += outcome.judged
        self.dropped += [graph for graph in outcome.dropped if graph not in self.dropped]
        if order := outcome.too_hard:
            self.ceilings[strategy] = min(order, self.ceilings.get(strategy, order))
        if outcome.counterexample:
            self.counterexample, self.term, self.finder = outcome.counterexample, outcome.term, strategy
            self.answer = outcome.answer
        self.listed |= outcome.listed.keys()
        for (family, n, number, of), optima in outcome.listed.items():
            if family == self._whole and optima is not None:
                shards = self._decided.setdefault(n, {})
                shards[number] = optima
                if len(shards) == of:
                    self.exhausted[n] = [graph for _, graphs in sorted(shards.items()) for graph in graphs]

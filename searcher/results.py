"""The typed results of checks and sweeps, and of questions put to the store."""

import re
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, Literal, NamedTuple, Self

from searcher.display import Shown
from searcher.evaluation.question import Answer, Verdict
from searcher.graphs import graph6, sparse6
from searcher.graphs.convert import to_networkx
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph
from searcher.numbers import Number
from searcher.numbers.value import Value
from searcher.registry.registry import Posed


class Origin(NamedTuple):
    posed: Posed | None = None
    graph: Graph | None = None
    """With its own labels."""


class Answered(Shown):
    """A result that remembers what was asked, for its legend. That is no field: a pickle or a copy forgets it."""

    __slots__ = ("_origin",)

    @property
    def origin(self) -> Origin:
        return getattr(self, "_origin", Origin())

    def asked_as(self, posed: Posed, graph: Graph | None = None) -> Self:
        object.__setattr__(self, "_origin", Origin(posed, graph))
        return self

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)


@dataclass(frozen=True)
class NamedValue:
    """A name in a claim, on one graph."""

    text: str
    meaning: str
    values: list[Value | str]
    """One, or one for each vertex or rank, or none. Text stands for a truth value, or says why there is no value."""


@dataclass(frozen=True)
class CheckResult(Answered):
    """One claim on one graph."""

    conjecture: str
    graph6: str
    """In sparse6 past the order up to which graph6 is written."""
    n: int
    verdict: Verdict
    equal: bool
    slack: Value | None
    larger: Value | None
    """The side claimed to be larger, in the comparison that decides the slack."""
    smaller: Value | None
    at: dict[str, object]
    """That comparison's loop variables, as the graph's own vertex labels."""
    equality_mismatch: bool
    """The claim held, and its stated equality case was wrong here."""
    status: str | None
    reason: str
    """Why it is undefined or undecided."""


def _labelled(value: int | str, graph: Graph) -> object:
    """A vertex, or a set of them, by the graph's own labels."""
    if isinstance(value, int):
        return graph.vertex_labels[value]
    is_set = value.startswith("{")
    return re.sub(r"\d+", lambda vertex: str(graph.vertex_labels[int(vertex[0])]), value) if is_set else value


def spell_out(claim: Posed, graph: Graph, answer: Answer) -> CheckResult:
    def value(number: Number | None) -> Value | None:
        return None if number is None else Value(number)

    instance = answer.instance
    return CheckResult(
        conjecture=claim.name,
        graph6=graph6.encode(graph) if graph.n <= MAX_MATRIX_ORDER else sparse6.encode(graph),
        n=graph.n,
        verdict=answer.verdict,
        equal=answer.equal,
        slack=value(answer.value),
        larger=value(instance.larger) if instance else None,
        smaller=value(instance.smaller) if instance else None,
        at={name: _labelled(v, graph) for name, v in answer.at},
        equality_mismatch=answer.mismatch,
        status=claim.status,
        reason=answer.reason,
    ).asked_as(claim, graph if answer.verdict == "violated" else None)


@dataclass(frozen=True, kw_only=True)
class Example(Shown):
    """A stored graph. It has been through the exact path."""

    conjecture: str
    kind: str
    """counterexample, equality, tightest, undefined, undecided, mismatch, extreme, or a hunt's closest or best."""
    family: str
    n: int
    m: int
    graph6: str
    value: Value | None
    """The claim's slack, or the value whose extremes were sought."""
    larger: Value | None
    """The side claimed to be larger, in the comparison that decides the slack."""
    smaller: Value | None
    at: dict[str, int | str]
    """That comparison's loop variables: a vertex as an int, and any other number as text."""
    group: Fraction | None
    reason: str
    """Why it is undefined or undecided, or why its value is missing or only enclosed."""
    formula: str
    hypothesis: str | None
    h: Fraction

    @property
    def graph(self) -> Any:
        """The graph in networkx."""
        return to_networkx(graph6.decode(self.graph6))


@dataclass(frozen=True, kw_only=True)
class SweepResult(Answered):
    """One claim on one order of one family. Unless `complete`, the counts cover only the shards done."""

    conjecture: str
    family: str
    n: int
    graphs: int
    skipped: int
    held: int
    equal: int
    """The held graphs whose slack is exactly 0."""
    violated: int
    undefined: int
    undecided: int
    complete: bool
    equality_mismatches: int
    """The held graphs on which the stated equality case is wrong, either way."""
    settled_by: dict[str, int]
    """The graphs that each stage settled: floats, integers, exact, and with `listed` also unlisted."""
    expected: int | None
    """The size of the family, where it can be computed. Until a sweep is complete, that of `listed`."""
    shards_done: int
    shards: int | None
    bad_lines: int
    """The entries of the input, of any order, that were skipped as unreadable."""
    seconds: float
    """Workers' time, summed over the shards."""
    formula: str
    hypothesis: str | None
    h: Fraction
    status: str | None
    generator: str
    keep: int
    """The most graphs stored of each kind."""
    tightest_doubt: str = ""
    """Why the first of the tightest examples is not proved to have the least slack of the decided graphs."""
    listed: str | None = None
    """What was listed, if the hypothesis rules out the rest of the family."""
    numbering: str = ""
    """Why the answers may depend on how the vertices are numbered. Each graph was tried in one numbering."""
    examples: tuple[Example, ...] = field(default=(), repr=False)
    """Within each kind the best come first: the fewest edges, or the least slack."""

    @property
    def is_exhaustive(self) -> bool:
        """Whether every graph of the order was decided, however its vertices are numbered."""
        return self.complete and not self.undecided and not self.numbering

    @property
    def graphs_listed(self) -> int:
        return self.graphs - self.settled_by.get("unlisted", 0)

    @property
    def counterexamples(self) -> list[Example]:
        return [example for example in self.examples if example.kind == "counterexample"]


@dataclass(frozen=True, kw_only=True)
class Extreme(Shown):
    """One graph of a ranking."""

    n: int
    rank: int
    """Graphs that tie share a rank: 1, 2, 2, 4."""
    value: Value
    graph6: str
    name: str | None
    """Such as `path:18`, for a known graph."""
    group: Fraction | None
    complete: bool
    """Whether every graph of the order was seen."""
    ties_omitted: bool
    """More graphs tie for the last place than `keep` has room for."""
    proved: bool = True
    """Whether the rank is proved among the graphs seen: none is undecided, or too close to tell apart."""
    numbering: str = ""
    """As in `SweepResult`. With it, no rank is proved."""
    at: dict[str, int | str] = field(default_factory=dict, hash=False)
    """The values of the family's letters that the question reads, as text."""

    @property
    def graph(self) -> Any:
        """The graph in networkx."""
        return to_networkx(graph6.decode(self.graph6))


@dataclass(frozen=True)
class HuntResult(Answered):
    """One hunt. When `found` is false, it proves nothing."""

    conjecture: str
    found: bool
    graph6: str | None
    """The counterexample, or else the closest graph. None if the claim applied to no graph tried."""
    n: int | None
    seconds: float
    """Until the find or the end. Compiling and shrinking are not counted."""
    evaluations: int
    """The graphs and quotient matrices that were scored."""
    strategy: str | None
    """What came upon the graph."""
    family: str
    orders: str
    seed: int
    check: CheckResult | None
    """The exact verdict on the graph, with both sides and the slack."""
    ruled_out: str | None = None
    """The orders, below that of a find, at which every graph of the family was checked and none fails."""
    smallest: bool = False
    """Whether a find is proved to have the least order among `orders`."""
    name: str | None = None
    """The graph as it can be typed, if it has a name or was constructed: `line(complete:5)`."""
    numbering: str = ""
    """As in `SweepResult`. With it, no order is ruled out."""
    judged: int = 0
    """The evaluations that were of a graph which met the hypothesis and gave the claim a value."""
    reached: int | None = None
    """The largest order of such a graph."""
    dropped: tuple[str, ...] = ()
    """In graph6, the graphs that took too long. Nothing is known of them."""


@dataclass(frozen=True)
class Optimum(Shown):
    """The best graph that a hunt found at one order."""

    n: int
    value: Value
    graph6: str
    name: str | None
    """Such as `path:60`, for a known graph."""
    proved: bool
    """Whether every graph of the order was compared with it."""
    numbering: str = ""
    """As in `SweepResult`. With it, nothing is proved."""
    at: dict[str, int | str] = field(default_factory=dict, hash=False)
    """The values of the family's letters that the question reads, as text."""

    @property
    def graph(self) -> Any:
        """The graph in networkx."""
        return to_networkx(graph6.decode(self.graph6))


@dataclass(frozen=True)
class Optimised:
    """One hunt for optima."""

    optima: list[Optimum]
    seconds: float
    evaluations: int
    exhausted: list[int]
    numbering: str = ""
    dropped: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Guess(Shown):
    """What the extremal graphs of some orders suggest, and how that stood up. None means that nothing fits."""

    question: str
    """Such as `min omega`."""
    family: str
    where: str | None
    h: Fraction
    status: Literal["conjecture", "refuted", "untested", "no claim"]
    formula: str | None
    """The extreme value in n: a closed form, or else `on(PATTERN, FORMULA)`."""
    claim: str | None
    """For the graphs of the family that meet `where`, from `from_order` on."""
    from_order: int | None
    latex: str | None
    graph: str | None
    """The pattern of the winners, which is a family."""
    graph_orders: list[int]
    """The exhausted orders at which the pattern wins."""
    unique: bool
    """Whether it wins alone at each of them."""
    fitted: list[int] | None
    confirmed: list[int] | None
    """The other orders that `formula` gets right. Past the exhausted ones, it is the pattern's value."""
    recurrence: str | None
    """For values that obey one and have no closed form."""
    exhausted: list[int]
    """The orders at which every graph was decided."""
    hunted: list[int] = field(default_factory=list)
    seconds: float = 0.0
    evaluations: int = 0
    refuted_by: str | None = None
    """A counterexample in graph6."""
    numbering: str = ""
    """As in `SweepResult`. With it, `exhausted` speaks of one numbering of each graph."""
    counterexample: CheckResult | None = field(default=None, repr=False)
    extremes: tuple[Extreme, ...] = field(default=(), repr=False)
    by: str | None = None
    """The parameter, if there is one. `formula` and `claim` read it, and `graph` calls it k."""
    formula_proof: Literal["proved", "refuted", "open"] | None = None
    """What `prove` says of `formula` as the value of the pattern at every order. None if it was not asked."""
    claim_proof: Literal["proved", "refuted", "open"] | None = None
    """Likewise of `claim`, on trees and on named families."""
    fails_at: int | None = None
    """The order of a counterexample that `prove` found."""

    def record(self) -> dict[str, Any]:
        """What is stored, and printed as JSON."""
        return {one.name: getattr(self, one.name) for one in fields(self) if one.repr} | {"h": str(self.h)}


@dataclass(frozen=True, kw_only=True)
class Run(Shown):
    """One command that wrote to the store."""

    id: int
    command: str
    started: str
    updated: str
    outcome: str
    """`unfinished` while it runs, and for ever if it was killed outright."""
    versions: dict[str, str]
    results: tuple[SweepResult, ...]
    """As they stand now, without their examples."""
    state: Literal["running", "dead", "unknown", "ended"] = "ended"
    """Of an `unfinished` run. It is `unknown` for an hour if the first release started it."""
    host: str | None = None
    seconds_left: float | None = None
    """The forecast for a run that is `running`, unless it is too early to tell."""
    orders_left: int = 0
    """The orders that it never came to, and has no results for."""

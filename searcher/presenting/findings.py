"""What a store establishes about each question."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain

from searcher.graphs import graph6
from searcher.presenting.document import Badge
from searcher.presenting.words import counted, spell_numbers
from searcher.results import Example, SweepResult
from searcher.store.reading import Stored, StoredHunt


@dataclass
class Topic:
    """A claim or an extremal search, with all that was run on it."""

    name: str
    formula: str
    hypothesis: str | None
    h: Fraction
    status: str | None
    is_claim: bool
    grouped_by: str | None
    equality: str | None
    families: dict[object, list[Stored]] = field(default_factory=dict)
    """The sweeps of each family or file, by order."""
    hunts: list[StoredHunt] = field(default_factory=list)

    @property
    def results(self) -> list[SweepResult]:
        return [stored.result for sweeps in self.families.values() for stored in sweeps]

    @property
    def is_incomplete(self) -> bool:
        return not all(result.complete for result in self.results)

    @property
    def verdict(self) -> Badge:
        results = self.results
        if total(results, "violated") or any(hunt.found for hunt in self.hunts):
            return Badge("Theorem violated", "alarm") if self.status == "theorem" else Badge("Refuted", "bad")
        if total(results, "equality_mismatches"):
            return Badge("Equality case wrong", "alarm")
        if self.is_incomplete:
            return Badge("Incomplete", "open")
        if any(result.numbering for result in results):
            return Badge("One numbering only", "open")
        if total(results, "undecided"):
            return Badge("Undecided", "open")
        if hunted := {example.kind for hunt in self.hunts for example in hunt.examples} & {"best", "extreme"}:
            return Badge("Best found", "open") if "best" in hunted else Badge("Complete", "good")
        if not total(results, "held"):
            return Badge("None found" if self.hunts else "Nothing tested", "idle")
        if not self.is_claim:
            return Badge("Complete", "good")
        if self.status == "refuted":
            return Badge("Not refuted here", "idle")
        return Badge("Holds where defined" if total(results, "undefined") else "Holds", "good")


def examples_of(results: Iterable[SweepResult], kind: str) -> list[Example]:
    """The stored graphs of a kind, by order and size.

    Families overlap and number vertices differently, so of graphs that look alike one family's are taken.
    """
    found: dict[object, list[Example]] = {}
    for result in results:
        own: dict[object, list[Example]] = {}
        for example in result.examples:
            if example.kind == kind:
                looks = (example.n, *sorted(graph6.decode(example.graph6).degrees))
                own.setdefault((looks, str(example.value)), []).append(example)
        found = own | found
    return sorted(chain.from_iterable(found.values()), key=lambda example: (example.n, example.m))


def total(results: Iterable[SweepResult], count: str) -> int:
    return sum(getattr(result, count) for result in results)


def gather(sweeps: Sequence[Stored], hunts: Sequence[StoredHunt]) -> list[Topic]:
    topics: dict[object, Topic] = {}

    def topic_of(asked: SweepResult | StoredHunt, goal: str, by: str | None, equality: str | None) -> Topic:
        key = (
            asked.conjecture,
            asked.formula,
            asked.hypothesis,
            asked.h,
            asked.status,
            goal == "claim",
            by,
            equality,
        )
        return topics.setdefault(key, Topic(*key))

    for stored in sweeps:
        result, quota = stored.result, stored.quota
        content = result.generator if result.generator.startswith(("file ", "pipe ")) else None
        topic = topic_of(result, quota.goal, stored.grouped_by, stored.equality)
        topic.families.setdefault((result.family, content, quota.top), []).append(stored)
    for hunt in hunts:
        topic_of(hunt, hunt.goal, None, hunt.equality).hunts.append(hunt)
    return list(topics.values())


def conclusions(results: Sequence[SweepResult]) -> list[str]:
    """What the sweeps of one family prove of a claim. It holds only at orders with every graph decided."""
    sentences = []
    if failing := [result.n for result in results if result.violated]:
        count = counted(total(results, "violated"), "counterexample")
        at_least = "" if all(result.complete and not result.numbering for result in results) else "at least "
        sentences.append(f"Fails at n = {spell_numbers(failing)}, with {at_least}{count}.")
    if holding := [r for r in results if r.is_exhaustive and r.held and not r.violated]:
        defined = " wherever it is defined" if total(holding, "undefined") else ""
        sentences.append(
            f"Holds at n = {spell_numbers(result.n for result in holding)}{defined}: on "
            f"{counted(total(holding, 'held'), 'graph')}, {total(holding, 'equal'):,} with equality."
        )
    idle = [result.n for result in results if result.is_exhaustive and result.skipped == result.graphs > 0]
    if idle and total(results, "skipped") < total(results, "graphs"):
        sentences.append(f"No graph met the hypothesis at n = {spell_numbers(idle)}.")
    return sentences

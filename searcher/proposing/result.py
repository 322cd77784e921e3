"""What `propose` returns and stores."""

from dataclasses import dataclass, fields
from typing import Any, Literal, Self

from searcher.display import Shown

KIND = "proposals"
"""Of its records in the store."""


@dataclass(frozen=True, kw_only=True)
class Proposal(Shown):
    """A bound, and how far it was tested."""

    rank: int
    claim: str
    bound: str
    """The right side of the claim."""
    status: Literal["proved", "conjecture"]
    from_order: int
    exhausted: int
    """The claim was decided exactly, and holds, on every member from `from_order` to this order."""
    sharp: int
    """How many of those members have equality."""
    sharp_orders: list[int]
    attained_by: list[str]
    """Some of those of the last of `sharp_orders`, by name or in graph6."""
    tried_to: int
    """The largest order of a named graph that it was tried on, in floats."""
    hunted: int
    """The evaluations of the hunts that found no counterexample."""
    hunted_to: int | None
    """The largest order at which they judged a graph."""
    sharpens: list[str]
    """The known bounds that it is nowhere worse than, on the graphs compared."""
    proof: str
    """The argument in a line, if it is proved."""
    family: str
    hypothesis: str | None
    h: str

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        return cls(**{one.name: record[one.name] for one in fields(cls)})


@dataclass(frozen=True)
class Proposals:
    """One run, as far as it has got."""

    target: str
    side: Literal["upper", "lower"]
    family: str
    hypothesis: str | None
    h: str
    using: tuple[str, ...] = ()
    known: tuple[str, ...] = ()
    """What these imply was left out."""
    bounds: tuple[Proposal, ...] = ()
    refuted: int = 0
    """Candidates that fitted the sample, and fell later."""
    notes: tuple[str, ...] = ()
    is_finished: bool = False
    """Whether the list is full, or no candidate is left."""

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        given = {one.name: record[one.name] for one in fields(cls)}
        given["bounds"] = tuple(map(Proposal.from_record, record["bounds"]))
        return cls(**given)

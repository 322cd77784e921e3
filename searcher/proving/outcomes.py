"""What a prover answers."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from searcher.certificates.proofs.goal import Body, Goal
from searcher.certificates.proofs.writeup import Writeup
from searcher.graphs.graph import Graph


@dataclass(frozen=True)
class Proved:
    """The checker of `method` has accepted `body`, and returned `writeup`."""

    method: str
    body: Body
    writeup: Writeup
    reason: str = ""
    """The argument in a line."""

    @property
    def written(self) -> Body:
        """As a certificate has it."""
        return {"method": self.method, "body": self.body}


@dataclass(frozen=True)
class Refuted:
    """A member of order `n` meets the hypothesis, and the claim is false on it."""

    method: str
    n: int
    smallest: bool
    """It is proved that no member of a lower order, among the goal's, fails."""
    name: str | None = None
    """Such as `double-star:3,4`."""
    graph: Graph | None = None
    """None if it is huge."""
    h: Fraction | None = None
    """For a goal of every h: one at which this member fails, if a rational one does."""
    failing_h: str | None = None
    """For a goal of every h: the exact set of h at which the claim fails, such as `0 < h < 1/2`, if it is known."""
    reason: str = ""
    witness: Body | None = None
    """What `certificates.proofs.failures` checks, where `graph` is not enough."""


@dataclass(frozen=True)
class Open:
    method: str
    reason: str
    """The part that could not be handled."""


Outcome = Proved | Refuted | Open

Prover = Callable[[Goal], Outcome]
"""Answers `Open`, and does not raise, on a goal that it cannot handle and when the time runs out."""

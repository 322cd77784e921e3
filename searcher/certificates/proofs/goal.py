"""What a proof is a proof of, and what checking one means."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from searcher.certificates.proofs.writeup import Writeup
from searcher.errors import SearcherError
from searcher.evaluation.question import Question
from searcher.families.family import Family


class ProofError(SearcherError):
    """A certificate's body does not prove its goal. The message names the step that fails."""


class Unsupported(ProofError):
    """The goal has a part that this method cannot handle. The message names it, for a user."""


class OutOfTime(ProofError):
    """The goal's deadline has passed."""


@dataclass(frozen=True)
class Orders:
    """The orders from `first` to `last`, or with no end."""

    first: int = 1
    last: int | None = None

    def __contains__(self, n: int) -> bool:
        return self.first <= n and (self.last is None or n <= self.last)

    @property
    def in_words(self) -> str:
        if self.last is None:
            return "every order" + f" from {self.first:,}" * (self.first > 1)
        return (
            f"order {self.first:,}"
            if self.first == self.last
            else f"the orders {self.first:,} to {self.last:,}"
        )

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}..{self.last or ''}"


@dataclass(frozen=True)
class Goal:
    """That `question.statement` is defined and true on every member, of these orders, that meets the hypothesis.

    The hypothesis must be defined on every member. `question.equality` is no part of the goal.
    """

    question: Question
    family: Family
    orders: Orders = Orders()
    every_h: bool = False
    """The goal is for every h > 0, and `question.h` is not read."""
    deadline: float = field(default=math.inf, compare=False)
    """On the clock of `time.monotonic`."""

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTime("the time ran out")


Body = Mapping[str, Any]
"""A method's part of a certificate, as JSON values. Numbers that may be large or fractional are strings."""

Checker = Callable[[Goal, Body], Writeup]
"""Returns the proof, as checked, for a reader. Raises ProofError, also when the body is malformed."""

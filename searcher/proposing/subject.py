"""What bounds are wanted for."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from searcher.evaluation.question import Question
from searcher.families.family import Family
from searcher.registry.registry import Posed, Registry

FIRST_ORDER = 3
"""Bounds are fitted from here on, since so many theorems leave out K1 and K2."""


@dataclass(frozen=True)
class Subject:
    family: Family
    target: str
    is_upper: bool
    using: Sequence[str]
    known: Sequence[Posed]
    theorems: Sequence[Posed]
    """Those of the catalogue that name the target."""
    where: str | None
    h: Fraction
    registry: Registry

    @property
    def side(self) -> int:
        """Times this, every bound is an upper bound."""
        return 1 if self.is_upper else -1

    def number(self, formula: str) -> Question:
        return self.registry.objective(formula, "min", where=self.where, h=self.h).question

    def claim(self, bound: str) -> Posed:
        """The claim as a user would type it, so that what is decided is the text that is printed."""
        text = f"{self.target} {'<=' if self.is_upper else '>='} {bound}"
        return self.registry.claims(claims=text, where=self.where, h=self.h)[0]

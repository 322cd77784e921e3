"""A round: one strategy, one seed and a fixed amount of work."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from searcher.graphs.batch import Encoding
from searcher.hunting.budget import Budget
from searcher.hunting.findings import Records
from searcher.hunting.problem import Measure, Problem


@dataclass(frozen=True)
class Strategy:
    name: str
    search: Callable[[Any], None]
    """Takes the round's `Scorer`."""
    encodings: tuple[Encoding, ...] = ("graph6",)
    informed: bool = False
    """Whether it starts from the records of earlier rounds."""
    guided: bool = True
    """Whether it makes moves, which have to be compiled."""


@dataclass(frozen=True)
class Round:
    """Its outcome depends on these fields alone, unless the clock cuts it short."""

    problem: Problem
    strategy: Strategy
    seed: tuple[int, ...]
    effort: float
    measure: Measure = "slack"
    records: Records = field(default_factory=dict)
    budget: Budget = field(default_factory=Budget)
    ceiling: float = math.inf
    """The least order at which this strategy has met graphs that are too hard. It keeps well below that, if it can."""

"""How long a hunt may go on."""

import math
from dataclasses import dataclass
from numbers import Integral, Real

from searcher.errors import InputError

_DEFAULT_SECONDS = 60
GRACE_SECONDS = 2.0
"""For the work under way when the time is up."""


@dataclass(frozen=True)
class Budget:
    seconds: float = math.inf
    evaluations: float = math.inf
    """No evaluation starts once this many are done."""
    graph_seconds: float | None = None
    """A graph that takes longer is dropped. None leaves the limit to `Watch`."""

    @classmethod
    def checked(
        cls, seconds: float | None, evaluations: int | None, graph_seconds: float | None = None
    ) -> "Budget":
        if seconds is not None and not (isinstance(seconds, Real) and 0 < float(seconds) < math.inf):
            raise InputError(f"seconds is a number above 0, not {repr(seconds)[:40]}")
        if evaluations is not None and not (
            isinstance(evaluations, Integral) and 0 < int(evaluations) < 2**62
        ):
            raise InputError(f"evaluations is a whole number from 1 to 2^62, not {repr(evaluations)[:40]}")
        time = float(seconds or (math.inf if evaluations else _DEFAULT_SECONDS))
        return cls(time, evaluations or math.inf, graph_seconds)

"""The time of a run, shared out among its stages."""

import time
from dataclasses import dataclass


@dataclass
class Clock:
    deadline: float
    """By `time.monotonic`."""

    @property
    def left(self) -> float:
        return max(self.deadline - time.monotonic(), 0)

    def after(self, share: float) -> float:
        """The moment at which that share of the time that is left is gone."""
        return time.monotonic() + share * self.left

"""What an invariant is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from searcher.graphs.batch import Batch
from searcher.invariants.searches.counting import Searched
from searcher.kernels.reals import Real, Test
from searcher.numbers import Number


@dataclass(frozen=True)
class Definition:
    """One name of the formula language."""

    usage: str
    """The name with its indices: i and j are vertices, k is a rank."""
    topic: str
    meaning: str
    exact: Callable[..., Number | bool]
    """Takes the graph's `Facts` and the indices."""
    screen: Callable[..., Real | Test] | str | None = None
    """A formula in other names, or kernel code that takes the `Block` and the indices.

    There a vertex is a loop's counter, the same in every lane. None leaves it to `column` or the exact path.
    """
    is_test: bool = False
    symmetric: bool = False
    """Swapping its two vertices changes neither the value nor whether it has one."""
    column: Callable[[Batch], Any] | None = None
    """Counts it for a whole batch, before the screen runs: one row, or a row for each vertex. -1 is undefined."""
    on_trees: str | None = None
    """A formula that the screen uses instead when it lists trees."""
    reference: str = ""
    quotient: Callable[..., Any] | None = None
    """Steers a hunt over quotient matrices: takes its `Cells` and the indices. A formula in `screen` serves too."""
    doubling: int = 0
    """For a search that is hard in theory, the further vertices that a hunt takes to double its cost."""

    @property
    def name(self) -> str:
        return self.usage.partition("[")[0]

    @property
    def indices(self) -> list[str]:
        inside = self.usage.partition("[")[2].rstrip("]")
        return inside.split(",") if inside else []


def searched(usage: str, topic: str, meaning: str, how: Searched, **more: Any) -> Definition:
    exact = how.test if more.get("is_test") else how.exact
    return Definition(usage, topic, meaning, exact, column=how.column, **more)

"""What an invariant is made of."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from searcher.families.boxes import EVERYTHING, Box, Region, Span
from searcher.formula.spectral.lore import Lore
from searcher.graphs.batch import Batch
from searcher.invariants.searches.counting import Searched
from searcher.kernels.branches.rules import Rule
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.reals import Real, Test
from searcher.kernels.rough import Rough
from searcher.native.values import Word
from searcher.numbers import Number


class Cases(NamedTuple):
    """A whole number of the graphs of order n >= 3, for narrowing to try one value at a time."""

    span: Callable[[int], Span]
    """Its least and greatest value, given n."""
    where: Callable[[int], Region]
    """Holds the graphs that have a given value."""


@dataclass(frozen=True)
class Definition:
    """All that any engine knows of one name. Every default is safe: it claims nothing."""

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
    rough: Callable[..., Rough | Word | None] | None = field(default=None, kw_only=True)
    """For the first pass, where that is quicker than `screen`. It takes the `Unrolled` graphs and the indices."""
    symmetric: bool = False
    """Swapping its two vertices changes neither the value nor whether it has one."""
    is_constant: bool = False
    """It is the same on every graph."""
    on_null: int | bool | None = None
    """Its value on the graph with no vertices, which the empty set induces. None means that it has none."""
    reference: str = ""
    latex: str = ""
    """Its symbol, if it has one. Only for a name that no plugin may take, since LaTeX is written from the text."""

    # For the screen.
    column: Callable[[Batch], Any] | None = None
    """Counts it for a whole batch, before the screen runs: one row, or a row for each vertex. -1 is undefined."""
    most: int = MAX_ORDER
    """A larger number in a column is left to the exact path."""
    on_trees: str | None = None
    """A formula that the screen uses instead when it lists trees."""
    lore: Lore | None = None
    """What is known of its matrix, if it is a spectrum."""

    # For the sieve of trees.
    sieve: tuple[Rule, ...] = ()
    same_on_trees: bool = False
    """Its kernel code reads nothing of a tree but the order."""

    # For narrowing, at orders from 3. A wrong entry here would lose graphs.
    rational: Literal["always", "if connected", "with a cycle"] | None = None
    """Where it is sure to have a rational value. A test always has a value."""
    is_eigenvalue: bool = False
    """It is an eigenvalue of an integer matrix that every graph has."""
    cases: Cases | None = None
    where_true: Callable[[int], Box] = lambda n: EVERYTHING
    """Holds the graphs of order n that pass the test."""
    where_false: Box = EVERYTHING

    # For the hunt.
    quotient: Callable[..., Any] | None = None
    """Steers a hunt over quotient matrices: takes its `Cells` and the indices. A formula in `screen` serves too."""
    graded: str = ""
    """The test as a formula whose slack says how far a graph is from passing."""
    is_fine: bool = False
    """It takes very many values, so that ties are rare."""
    cubic_work: str = ""
    """The work of about n^3 steps that it needs. Names with the same word here share it."""
    pair_cost: float = 0
    """Further microseconds on the screen, for each pair of vertices."""
    doubling: int = 0
    """For a search that is hard in theory, the further vertices that a hunt takes to double its cost."""

    # For certificates.
    reads_b: bool = False
    """A certificate then holds rows of B."""
    eigenvalues: Callable[[int], tuple[str, Iterable[int]]] | None = None
    """The spectrum and the ranks that it reads at order n, which a certificate lists."""

    @property
    def name(self) -> str:
        return self.usage.partition("[")[0]

    @property
    def indices(self) -> list[str]:
        inside = self.usage.partition("[")[2].rstrip("]")
        return inside.split(",") if inside else []


def searched(usage: str, topic: str, meaning: str, how: Searched, **more: Any) -> Definition:
    exact = how.test if more.get("is_test") else how.exact
    more.setdefault("rational", None if how.undefined else "always")
    return Definition(usage, topic, meaning, exact, column=how.column, **more)

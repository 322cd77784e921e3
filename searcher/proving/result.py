"""What `prove` returns and stores, and what `show` returns for a pattern."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal, Self

from searcher.certificates.proofs.goal import Orders
from searcher.certificates.proofs.scope import read_orders
from searcher.certificates.proofs.writeup import Math, Writeup
from searcher.display import Shown
from searcher.graphs import graph6
from searcher.graphs.convert import to_networkx
from searcher.results import Answered

KIND = "proof"
"""Of its records in the store."""
KEYS = (
    "conjecture",
    "family",
    "orders",
    "method",
    "reason",
    "status",
    "n",
    "smallest",
    "name",
    "graph6",
    "h",
)
"""Of a line of --json."""


@dataclass(frozen=True, kw_only=True)
class ProofResult(Answered):
    """One claim on some or all orders of a family."""

    conjecture: str
    family: str
    orders: str
    """Such as `4..`, `2..9` or `7`."""
    status: Literal["proved", "refuted", "open"]
    method: str
    reason: str
    """The argument in a line, or the part that could not be handled."""
    n: int | None = None
    """The order of the counterexample."""
    smallest: bool | None = None
    """Whether it is proved that no lower order, among `orders`, has one."""
    name: str | None = None
    """The counterexample as it can be typed, if it has a name: `path:144`."""
    graph6: str | None = None
    """None if it is huge."""
    h: str
    """That of the claim, which is `h` for every h. If that is refuted, a value at which the counterexample fails."""
    formula: str
    hypothesis: str | None
    every_h: bool = False
    failing_h: str | None = None
    """For every h on a finite set of graphs: the exact set of h at which one of them fails."""
    listed_as: str | None = None
    """The status of a catalogue entry."""
    equality: str | None = None
    """An entry's equality case. No proof covers it."""
    swept: str = ""
    """The small members on which the exact path agrees."""
    sides: tuple[str, str] | None = None
    """On a small counterexample: the side that is claimed to be larger, and the other."""
    uncertified: str = ""
    """Why a proof or a refutation has no certificate."""
    certificate: dict[str, Any] | None = field(default=None, repr=False, compare=False)
    """For `searcher.verify`."""
    writeup: Writeup = field(default=(), repr=False, compare=False)

    @property
    def span(self) -> Orders:
        return read_orders(self.orders)

    @property
    def graph(self) -> Any:
        """The counterexample in networkx, or None."""
        return self.graph6 and to_networkx(graph6.decode(self.graph6))

    def record(self) -> dict[str, Any]:
        return {one.name: getattr(self, one.name) for one in fields(self) if one.repr}

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        return cls(**{one.name: record[one.name] for one in fields(cls) if one.name in record})


@dataclass(frozen=True, kw_only=True)
class ClosedForm(Shown):
    """One formula on the members of a pattern."""

    formula: str
    closed_form: str | None
    """A formula in the pattern's letters, with the same value on every member from `from_order` on."""
    from_order: int | None
    limit: str | None
    """As the one letter grows: a formula, `inf` or `-inf`. None if there is none, or none was found."""
    family: str
    h: str
    reason: str = ""
    """Why there is no closed form."""
    math: Math | None = field(default=None, repr=False)

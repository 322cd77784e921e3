"""B as a point of the Birkhoff polytope, the set of all doubly stochastic matrices: its permanent."""

from typing import Any

from searcher import Conjecture

from .common import PAPER, PROVED_HERE

_PERMANENT = "permanent(b[u,v] for u in V for v in V)"
_GUESSED = (
    f"none: guessed from small graphs, for the closing question of {PAPER}, with no search of the literature"
)


def _entry(name: str, statement: str, description: str, **more: Any) -> Conjecture:
    terms: dict[str, Any] = {"group": "birkhoff", "source": _GUESSED} | more
    return Conjecture(f"permanent-{name}", statement, description=description, **terms)


def _compared(quantity: str, relation: str, graph: str) -> str:
    return f"{quantity} {relation} on({graph}(n), {quantity})"


ENTRIES = [
    _entry(
        "new-edge",
        f"all(on(with_edge(i,j), {_PERMANENT}) < {_PERMANENT} for i in V for j in V if i < j and not adjacent[i,j])",
        "A new edge lowers the permanent of B, so the complete graph has the least. The edge subtracts a positive "
        "semidefinite matrix from B, and so from its n-th tensor power. The permanent is the quadratic form of that "
        "power at one symmetric tensor, where the difference is positive because B stays positive definite.",
        status="theorem",
        any_h=True,
        source=PROVED_HERE,
    ),
    _entry(
        "path",
        _compared(_PERMANENT, "<=", "path"),
        "Among trees, the path has the greatest permanent of B. By `permanent-new-edge`, it then has among "
        "connected graphs too. Swept to order 15.",
        family="trees",
        equality="max_degree <= 2",
    ),
    _entry(
        "diagonal",
        _compared(f"{_PERMANENT}/prod(b[i,i] for i in V)", "<=", "complete"),
        "The permanent of B over the product of its diagonal is greatest on the complete graph. Swept to order 9.",
        family="connected",
        equality="2*m == n*(n-1)",
    ),
    _entry(
        "determinant",
        _compared(f"{_PERMANENT}*forests", ">=", "star"),
        "Among connected graphs, the permanent of B over its determinant is least on the star. Swept to order 9.",
        family="connected",
        hypothesis="n >= 2",
        equality="m == n - 1 and max_degree == m",
    ),
]

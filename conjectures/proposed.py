"""Bounds on ω and the diagonal of B that were fitted to small graphs. results/bounds.md has the evidence."""

from typing import Any

from searcher import Conjecture

from .common import NO_SOURCE

_TERMS: dict[str, Any] = {"family": "connected", "source": NO_SOURCE, "group": "proposed"}

ENTRIES = [
    Conjecture(
        "omega-vertex-connectivity",
        "omega <= vertex_connectivity/((vertex_connectivity + 1)*(n + 1))",
        hypothesis="n >= 3 and m < n*(n-1)/2",
        description="The largest ω of a graph that is not complete, for each vertex connectivity.",
        **_TERMS,
    ),
    Conjecture(
        "merris-halved",
        "a > (n+1)*omega",
        hypothesis="n >= 3",
        description="Merris' inequality without its factor 2.",
        **_TERMS,
    ),
    Conjecture(
        "diagonal-connectivity",
        "max(b[i,i] for i in V) <= (n + 2*a)/(n + 2*a + n*a)",
        hypothesis="n >= 3",
        equality="n == 3 or (leaves > 0 and max_degree == n - 1)",
        description="The largest diagonal entry in terms of the algebraic connectivity. It is false for K2.",
        **_TERMS,
    ),
]

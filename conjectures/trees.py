"""Decay along the edges of a tree, and the bounds that follow from it."""

from searcher import Conjecture

from .common import PAPER, PATH

_BY_CERTIFICATE = (
    "proved by `searcher prove`, with a certificate in results/proofs. That does not cover the equality case, "
    "which has only been swept. No novelty is claimed"
)
_STAR = "max_degree == n - 1"
_AWAY_FROM_I = "for p in N[k] for i in V if dist[i,p] < dist[i,k]"
_DEGREES_1_AND_3 = "n >= 2 and all(d[i] == 1 or d[i] == 3 for i in V)"

# The least and the largest multiplier of an edge into a vertex of degree 3: 3 and 4 at h = 1.
_LEAST, _LARGEST = "(3 + 1/h - 2*h/(1+h))", "(3 + 1/h)"


def _eta(multiplier: str, j: str) -> str:
    """b[i,j]/b[i,i] for j != i, were this the multiplier of every edge that does not lead to a leaf."""
    return f"({multiplier}*h/(1+h) if d[{j}] == 1 else 1)*(1/{multiplier})**dist[i,{j}]"


def _eta_sum(multiplier: str) -> str:
    return f"(1 + sum({_eta(multiplier, 'k')} for k in V if k != i))"


ENTRIES = [
    Conjecture(
        "path-monotone",
        f"all(b[i,p] > b[i,k] for k in V {_AWAY_FROM_I})",
        hypothesis=PATH,
        family="trees",
        status="theorem",
        any_h=True,
        description="B of a path is d-monotone: each row falls strictly away from the diagonal.",
        source=f"{PAPER}, Theorem 2.2",
    ),
    Conjecture(
        "path-ratio",
        f"all(b[i,p] >= (2 + 1/h - h/(1+h))*b[i,k] for k in V if d[k] == 2 {_AWAY_FROM_I})",
        hypothesis=PATH,
        equality="n >= 3",
        family="trees",
        status="theorem",
        any_h=True,
        description="At h = 1 a row of a path falls by a factor of at least 5/2 on each step that does not "
        "reach an end. The step to an end's neighbour ties.",
        source=f"{PAPER}, the remark after Theorem 3.2, corrected",
    ),
    Conjecture(
        "tree-decay",
        f"all(b[i,p] >= (1+h)/h*b[i,k] for k in V if d[k] > 1 {_AWAY_FROM_I})",
        equality="False",
        family="trees",
        status="theorem",
        any_h=True,
        description="At h = 1, row i at least halves on each step away from i. Steps to a leaf always tie, "
        "and are left to `pendant-rule`.",
        source=f"{PAPER}, Theorems 2.2 and 3.2",
    ),
    Conjecture(
        "diagonal-bound",
        "all(b[i,i] >= 1/sum((h/(1+h))**dist[i,j] for j in V) for i in V)",
        equality=_STAR,
        family="trees",
        status="theorem",
        any_h=True,
        description="A lower bound on the diagonal from distances. Only the centre of a star reaches it.",
        source=f"{PAPER}, Corollary 3.3",
    ),
    Conjecture(
        "diagonal-bound-gap",
        "all(b[i,i]*sum((1/2)**dist[i,j] for j in V) <= (n+2)*(n+4)/(8*(n+1)) for i in V)",
        hypothesis="n >= 2",
        equality=_STAR,
        family="trees",
        description="`diagonal-bound` is loosest at the leaf of a star.",
        status="theorem",
        source=_BY_CERTIFICATE,
    ),
    Conjecture(
        "degree-three-diagonal",
        f"all(1/{_eta_sum(_LEAST)} <= b[i,i] <= 1/{_eta_sum(_LARGEST)} for i in V)",
        hypothesis=_DEGREES_1_AND_3,
        equality="radius <= 2",
        family="trees",
        status="theorem",
        any_h=True,
        description="Bounds on the diagonal of a tree with degrees 1 and 3. At h = 1 the multipliers are 2 "
        "into a leaf, and from 3 to 4 elsewhere.",
        source=f"{PAPER}, Corollary 4.4",
    ),
    Conjecture(
        "degree-three-entries",
        f"all({_eta(_LARGEST, 'j')}/{_eta_sum(_LEAST)} <= b[i,j] <= {_eta(_LEAST, 'j')}/{_eta_sum(_LARGEST)} "
        "for i in V for j in V if j != i)",
        hypothesis=_DEGREES_1_AND_3,
        equality="n <= 8",
        family="trees",
        status="theorem",
        any_h=True,
        description="The same for the entries off the diagonal.",
        source=f"{PAPER}, Corollary 4.4, corrected",
    ),
    Conjecture(
        "trace-path",
        "trace >= sum(fib(2*k + 1)*fib(2*(n-k) - 1) for k in V)/fib(2*n)",
        equality=PATH,
        family="trees",
        description="Among trees of an order, the path has the least trace. Here k only counts from 0 to n − "
        "1.",
        status="theorem",
        source=_BY_CERTIFICATE,
    ),
    Conjecture(
        "trace-star",
        "trace <= n/2 + 1/(n+1)",
        equality=_STAR,
        family="trees",
        description="Among trees of an order, the star has the largest trace. This is not so for every h: "
        "at h = 3 the path of order 4 has a larger one.",
        status="theorem",
        source=_BY_CERTIFICATE,
    ),
]

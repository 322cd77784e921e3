"""The least remote vertices, which have the smallest b[i,i], beside other notions of a centre."""

from searcher import Conjecture

from .common import PAPER, PROVED_HERE

_QUESTION = f"our reading of the open question in Section 4 of {PAPER}"


def _not_least_remote(outside: str) -> str:
    """No vertex i that meets the test `outside` is least remote."""
    return f"all(b[i,i] > min(b[j,j] for j in V if j != i) for i in V if {outside})"


def _excess(vertex: str) -> str:
    """One distance vector weakly majorizes another when this is at least as large for every t."""
    return f"sum(max(dist[{vertex},k] - t, 0) for k in V)"


_LEVELS = "for t in V if t < ecc[i]"
_MAJORIZES_ANOTHER = (
    f"any(all({_excess('i')} >= {_excess('j')} {_LEVELS}) and any({_excess('i')} > {_excess('j')} {_LEVELS}) "
    "for j in V if j != i and ecc[j] <= ecc[i])"
)

ENTRIES = [
    Conjecture(
        "least-remote-diagonal",
        "all(sum(rho[i,j] for j in V) == n*b[i,i] + trace - 2 for i in V)",
        status="theorem",
        any_h=True,
        description="Remoteness rises with b[i,i], so the least remote vertices are those of least b[i,i].",
        source=f"Merris, as reported in Section 4 of {PAPER}",
    ),
    Conjecture(
        "least-remote-centre",
        _not_least_remote("ecc[i] > radius"),
        family="trees",
        status="refuted",
        description="Every least remote vertex of a tree lies in the centre. First fails at order 6: `EsOG`.",
        source=_QUESTION,
    ),
    Conjecture(
        "least-remote-majorization",
        _not_least_remote(_MAJORIZES_ANOTHER),
        family="trees",
        status="refuted",
        description="Every least remote vertex of a tree lies in the majorization centre: its distance "
        "vector is minimal under weak majorization. First fails at order 6: `EsOG`.",
        source=_QUESTION,
    ),
    Conjecture(
        "least-remote-centroid",
        _not_least_remote("sum(dist[i,k] for k in V) > min(sum(dist[j,k] for k in V) for j in V)"),
        family="trees",
        status="refuted",
        description="Every least remote vertex of a tree lies in the centroid, whose vertices have the least "
        "sum of distances. First fails at order 7: `FpOGO`.",
        source=_QUESTION,
    ),
    Conjecture(
        "hub-least-remote",
        "min(b[i,i] for i in V if d[i] < max_degree) > min(b[i,i] for i in V if d[i] == max_degree)",
        hypothesis="n >= 2 and sum(d[i] == max_degree for i in V) == 1",
        family="connected",
        status="refuted",
        description="A unique vertex of maximum degree has strictly the smallest b[i,i]. Among trees it "
        "first fails at order 15: `NiPC?CA_??_A_???_?O`, by a tie at 4/15. `OiPC?CA?c??@?A?AO???@`, of order "
        "16, fails strictly.",
        source=_QUESTION,
    ),
    Conjecture(
        "least-remote-degree",
        "all(2*d[i] > max_degree for i in least_remote)",
        hypothesis="m >= 1",
        status="theorem",
        description="A least remote vertex has more than half the largest degree. For 1/b[i,i] is 1 + d[i] less "
        "the ratios b[i,j]/b[i,i] of the neighbours, and by `diagonal-twice` each lies in (0, 1/2].",
        source=PROVED_HERE,
        group="centres",
    ),
    Conjecture(
        "least-remote-far-from-centroid",
        "all(min(dist[i,j] for j in centroid) <= max(0, (n-5)//2) for i in least_remote)",
        family="trees",
        status="theorem",
        description="How far a least remote vertex can be from the centroid. A path with two leaves at one end "
        "attains it. A vertex that is farther has at most one vertex beyond it, so 1/b[i,i] < 5/2, while degree 3 "
        "gives at least 5/2: see `least-remote-degree`. On a path, b[i,i] is a product of two Fibonacci numbers "
        "over a constant, and is least in the middle.",
        source=PROVED_HERE,
        group="centres",
    ),
]

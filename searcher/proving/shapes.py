"""The named families inside a larger family, among which a counterexample is sought."""

from collections.abc import Iterator
from dataclasses import replace

from searcher.certificates.proofs import failures
from searcher.certificates.proofs.families.cases import LARGEST_EXACT
from searcher.certificates.proofs.goal import Goal, ProofError
from searcher.errors import InputError
from searcher.families.family import Family, parse_family
from searcher.graphs.graph import Graph
from searcher.proving import families
from searcher.proving.outcomes import Refuted

PLAIN = ("path:n", "star:n", "cycle:n", "complete:n")
"""Quick to settle, and the extremes of most claims."""
OTHERS = (
    *("double-star:p,p", "double-star:p,q", "broom:k,l", "spider:k,k,k", "spider:1,1,k", "spider:j,k,l"),
    *("complete-bipartite:p,q", "kite:3,k", "kite:k,l", "wheel:n", "friendship:k"),
    *("join(complete:p, empty:q)", "union(complete:p, empty:q)", "union(complete:p, complete:q)"),
)
_TRIED = range(9, 14)


def _samples(family: Family) -> Iterator[Graph]:
    for n in _TRIED:
        for batch in family.batches(n):
            yield from map(batch.graph, range(len(batch)))


def inside(family: Family, patterns: tuple[str, ...]) -> Iterator[Family]:
    """Those that seem to be. A counterexample's membership is checked."""
    for pattern in patterns:
        shape = parse_family(pattern)
        if (samples := list(_samples(shape))) and all(map(family.contains, samples)):
            yield shape


def refuted_on(goal: Goal, shape: Family) -> Refuted | None:
    found = families.prove(replace(goal, family=shape))
    if not isinstance(found, Refuted):
        return None
    found = replace(found, smallest=found.n == goal.orders.first, failing_h=None)
    try:
        failures.check(goal, witness_of(goal, found))
    except (ProofError, InputError):
        return None
    return found


def witness_of(goal: Goal, refuted: Refuted) -> dict[str, object]:
    """For `failures.check`. A small graph stands for itself."""
    graph, step = refuted.graph, {"h": str(refuted.h)} if refuted.h else {}
    if graph and (not refuted.witness or graph.n <= LARGEST_EXACT):
        return failures.written(goal, graph) | step
    if not refuted.witness:
        raise ProofError("the counterexample is too large to write down")
    return {**refuted.witness, **step}

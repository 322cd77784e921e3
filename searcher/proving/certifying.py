"""From a decision to its certificate."""

from dataclasses import replace
from typing import Any

from searcher.certificates import statements
from searcher.certificates.proofs import listing
from searcher.certificates.proofs.goal import Goal, ProofError
from searcher.proving.deciding import Decision
from searcher.proving.outcomes import Proved, Refuted
from searcher.proving.shapes import witness_of
from searcher.registry.registry import Posed


def certificate_of(goal: Goal, decision: Decision, posed: Posed) -> dict[str, Any] | None:
    """None if the claim is open. `ProofError` says why another has none."""
    goal, outcome, below = replace(goal, orders=decision.orders), decision.outcome, decision.below
    if isinstance(outcome, Proved):
        if _is_long_sweep(outcome):
            raise ProofError(
                f"a sweep of more than {listing.MOST_CHECKED:,} graphs is checked by running it again"
            )
        return statements.build(goal, posed, outcome.written)
    if isinstance(outcome, Refuted):
        witness = witness_of(goal, outcome)
        refutation = {"n": str(outcome.n), "counterexample": witness, "failing_h": outcome.failing_h}
        proof = below.written if below and not _is_long_sweep(below) else None
        return statements.build(goal, posed, proof, refutation)
    return None


def _is_long_sweep(proved: Proved) -> bool:
    return proved.method == listing.METHOD and proved.body["graphs"] > listing.MOST_CHECKED

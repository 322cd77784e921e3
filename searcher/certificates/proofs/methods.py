"""Every kind of proof, by the name of its method."""

from functools import partial

from searcher.certificates.proofs import comparison, families, listing, trees
from searcher.certificates.proofs.goal import Body, Checker, Goal, ProofError
from searcher.certificates.proofs.scope import narrowed, obstacle
from searcher.certificates.proofs.writeup import Writeup

_DIRECT: dict[str, Checker] = {
    listing.METHOD: listing.check,
    trees.METHOD: trees.check,
    families.FAMILY: families.check,
    families.EVERY_H: families.check,
}


def check(goal: Goal, proof: Body) -> Writeup:
    """A proof has a `method` and a `body`."""
    if reason := obstacle(goal):
        raise ProofError(f"the claim can have no proof: {reason}")
    direct = partial(_check_by, _DIRECT)
    return _check_by(_DIRECT | {comparison.METHOD: partial(comparison.check, direct)}, narrowed(goal), proof)


def _check_by(checkers: dict[str, Checker], goal: Goal, proof: Body) -> Writeup:
    if set(proof) != {"method", "body"} or proof["method"] not in checkers:
        raise ProofError(f"a proof has a body, and one of the methods {', '.join(checkers)}")
    if (proof["method"] == families.FAMILY) != ("splits" in proof["body"]):
        raise ProofError("the body is not one of this method")
    return checkers[proof["method"]](goal, proof["body"])

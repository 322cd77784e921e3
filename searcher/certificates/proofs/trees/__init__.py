"""Proofs for all trees, by induction over hanging one rooted tree under the root of another.

docs/prove-trees.md says what each module is trusted with.
"""

from searcher.certificates.proofs.trees.checking import METHOD, check
from searcher.certificates.proofs.trees.recipes import check_failure

__all__ = ["METHOD", "check", "check_failure"]

"""Proofs for all trees, by induction over hanging one rooted tree under the root of another.

docs/prove-trees.md says what each module is trusted with.
"""

from searcher.certificates.proofs.trees.checking import METHOD, check

__all__ = ["METHOD", "check"]

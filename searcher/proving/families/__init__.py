"""The search for proofs and counterexamples on named families, and for every h."""

from searcher.proving.families.answering import prove

__all__ = ["prove"]

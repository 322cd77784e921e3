"""Proofs on named families, and for every h. docs/prove-families.md says what they rest on."""

from searcher.certificates.proofs.families.checking import EVERY_H, FAMILY, check

__all__ = ["EVERY_H", "FAMILY", "check"]

"""Invariants of a tree from what its two branches pass up, for the sieve."""

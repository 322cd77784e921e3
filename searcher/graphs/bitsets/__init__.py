"""Searches over bit sets that both the generator and the invariants run."""

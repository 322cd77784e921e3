"""The combinatorial algorithms behind the invariants that are counted one graph at a time."""

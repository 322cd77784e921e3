"""Our generator of graphs, which adds one vertex of least degree at a time. docs/generator.md has the proofs."""

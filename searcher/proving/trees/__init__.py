"""The search for proofs that hold for all trees. `certificates.proofs.trees` checks what it finds."""

from searcher.proving.trees.facets import Facet, facets
from searcher.proving.trees.prover import prove

__all__ = ["Facet", "facets", "prove"]

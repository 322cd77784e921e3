"""Whether a formula may depend on how the vertices are numbered. A sweep tries only one numbering of each graph."""

from searcher.evaluation.numbering.checking import dependence

__all__ = ["dependence"]

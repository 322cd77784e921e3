"""Sums over a spectrum in one normal form, however they are typed, so that the screen settles more of them.

Every rule keeps a formula's value, its slack, and the graphs on which it is undefined. The exact path does not
use them, so it checks them on each graph that a sweep keeps.
"""

from searcher.formula.spectral.lore import Spectra
from searcher.formula.spectral.moments import by_moments
from searcher.formula.spectral.ranks import over_eigenvalues, over_ranks, without_last_zero
from searcher.formula.syntax import Aggregate, Node
from searcher.formula.variables import map_children


def normalised(node: Node, spectra: Spectra) -> Node:
    node = map_children(node, lambda child: normalised(child, spectra))
    if not isinstance(node, Aggregate):
        return node
    node = over_eigenvalues(over_ranks(node, spectra), spectra)
    whole, zero = without_last_zero(node, spectra)
    return by_moments(whole, spectra, zero) or node

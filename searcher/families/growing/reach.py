"""What a smaller graph must be like to have descendants within the limits."""

from functools import lru_cache
from math import comb

import numpy as np
from numpy.typing import NDArray

from searcher.families.limits import Limits

_NEVER = 99


@lru_cache(maxsize=64)
def degree_ranges(limits: Limits) -> NDArray[np.uint8]:
    """[0, k, m] and [1, k, m] are the least and greatest degree of a vertex added to k vertices and m edges.

    A new vertex has the least degree in its graph: at most the mean, and at most one more than the last had.
    """
    n, (least, most) = limits.n, limits.edges
    edges, degrees = np.arange(comb(n, 2) + n)[:, None], np.arange(n)
    ranges = np.zeros((2, n, comb(n, 2) + 1), np.uint8)
    # The least degree that a graph needs to get there, by its number of edges.
    needed = np.where((least <= edges) & (edges <= most), limits.degrees[0], _NEVER).ravel()
    for order in reversed(range(n)):
        after = edges[: ranges.shape[2]] + degrees
        fits = (needed[after] <= degrees) & (degrees * (order + 1) <= 2 * after)
        fits &= (degrees <= min(order, limits.degrees[1])) & (after <= _most_edges(limits, order + 1))
        ranges[0, order] = lowest = np.where(fits, degrees, _NEVER).min(axis=1)
        ranges[1, order] = np.where(fits, degrees, 0).max(axis=1)
        needed[: len(lowest)] = lowest - 1
    return ranges


def _most_edges(limits: Limits, order: int) -> int:
    """No subgraph of a connected graph has more independent cycles than the whole."""
    most = limits.most_edges_at(order)
    return min(most, limits.edges[1] - (limits.n - order)) if limits.connected else most


def most_shortfall(limits: Limits, order: int) -> int:
    """By how much, in all, the degrees of an ancestor of this order can fall short of the least allowed."""
    wanted, removed = limits.degrees[0], limits.n - order
    return wanted + (removed - 1) * max(wanted - 2, 0) if removed else 0

"""All trees of an order, each as a stem and the greatest branch at its centroid.

With one centroid, no branch there has more than (n - 1) // 2 vertices. For each size of the greatest, we list
the forests of the other branches, and each takes every branch of that size that is at least its own greatest.
With two centroids, the stem is one half, and takes every half that is no greater. So each tree comes once.
The forests are dealt to the shards by their greatest branch. The rows are those of the walk in `trees`.
"""

from collections.abc import Iterator

import numpy as np

from searcher.families import counting
from searcher.families.trees import branches
from searcher.families.trees.branches import Stems

GENERATOR = "searcher trees 2"
"""Change the number whenever the shards' contents change."""

_LEAST_TREES = 500_000  # fewer are walked sooner than the table and a sieve are made
_MOST_BRANCHES = 1_100_000
_LARGEST_BRANCH = 32
_HALVES_AT_ONCE = 1024


def is_suited(n: int, max_degree: int) -> bool:
    """Whether the trees are many, and their branches few enough to hold."""
    return (
        n // 2 <= _LARGEST_BRANCH
        and counting.trees(n, max_degree) >= _LEAST_TREES
        and counting.branches(n, max_degree) <= _MOST_BRANCHES
    )


def stems(n: int, shard: int, shards: int, max_degree: int) -> Iterator[Stems]:
    """One shard of the trees of order n >= 3, with no degree above `max_degree` >= 2."""
    table = branches.table(n // 2, min(max_degree, n - 1) - 1)
    for size in range(1, (n + 1) // 2):
        first, end = table.first[size : size + 2]
        for forests in table.forests(n - 1 - size, size, (shard + size) % shards, shards):
            yield Stems(n, table, forests, np.maximum(forests.greatest(), first), np.full(len(forests), end))
    if n % 2 == 0:
        first, end = table.first[-2:]
        halves = np.arange(first + shard, end, shards)
        for start in range(0, len(halves), _HALVES_AT_ONCE):
            some = halves[start : start + _HALVES_AT_ONCE]
            yield Stems(n, table, table.children.take(some), np.full(len(some), first), some + 1, True)

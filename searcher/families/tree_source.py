"""All trees, chemical trees, trees whose degrees are 1 and 3, and caterpillars."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from searcher.errors import InputError
from searcher.families import counting
from searcher.families.bounds import Bounds
from searcher.families.class_tests import is_caterpillar
from searcher.families.trees import caterpillars, stems, walk
from searcher.families.trees.branches import Stems
from searcher.graphs.batch import BATCH_ROWS, MAX_PARENTS_ORDER, Batch, Encoding
from searcher.graphs.graph import Graph

TREE_FAMILIES = {"trees": None, "chemical-trees": 4, "cubic-trees": 3, "caterpillars": None}
"""Each family's largest degree."""

TREE_CONDITIONS = {
    "chemical-trees": "all(d[i] <= 4 for i in V)",
    "cubic-trees": "all(abs(d[i] - 2) == 1 for i in V)",
    "caterpillars": "all(sum(d[j] > 1 for j in N[i]) <= 2 for i in V)",
}
"""What makes a tree a member, with a slack for a hunt to follow."""


@dataclass(frozen=True)
class TreeSource:
    kind: str
    bounds: Bounds
    lister: str | None = None
    only_trees = True
    listers = ("walk",)
    """The walk can list every order, and finishes the sweeps that it began."""

    def contains(self, graph: Graph) -> bool:
        return (
            graph.is_tree
            and self.bounds.admit(graph)
            and max(graph.degrees) <= self._largest_degree(graph.n)
            and (self.kind != "cubic-trees" or set(graph.degrees) <= {1, 3})
            and (self.kind != "caterpillars" or is_caterpillar(graph))
        )

    def check_order(self, n: int) -> None:
        if n > MAX_PARENTS_ORDER:
            raise InputError(f"order {n}: trees are listed to order {MAX_PARENTS_ORDER}")

    def generator(self, n: int) -> str:
        module = caterpillars if self.kind == "caterpillars" else stems if self.has_stems(n) else walk
        return str(module.GENERATOR)

    def encoding(self, n: int) -> Encoding:
        return "parents"

    def count(self, n: int) -> int:
        least, most = self.bounds.edge_range(n)
        if not least <= n - 1 <= most:
            return 0
        if self.kind == "caterpillars":
            return caterpillars.count(n, self._largest_degree(n))
        if self.kind != "cubic-trees":
            return counting.trees(n, self._largest_degree(n))
        if n == 2:
            return 1
        return counting.trees(n // 2 - 1, 3) if n % 2 == 0 and self._largest_degree(n) == 3 else 0

    def estimate(self, n: int) -> float:
        return float(self.count(n))

    def max_shards(self, n: int) -> int:
        return self.count(n) // BATCH_ROWS

    def batches(self, n: int, shard: int, shards: int) -> Iterator[Batch]:
        if self.count(n) == 0:
            return
        if self.kind == "caterpillars":
            yield from caterpillars.batches(n, shard, shards, self._largest_degree(n))
        elif self.has_stems(n):
            for part in self.stems(n, shard, shards):
                yield from part.batches()
        elif self.kind == "cubic-trees" and n > 2:
            for inner in walk.tree_batches(n // 2 - 1, shard, shards, 3):
                yield Batch(n, "parents", _filled_with_leaves(inner.rows))
        else:
            largest = self._largest_degree(n)
            yield from walk.tree_batches(n, shard, shards, largest if largest < n - 1 else None)

    def has_stems(self, n: int) -> bool:
        is_plain = self.kind in ("trees", "chemical-trees") and self.lister != "walk"
        return is_plain and self.count(n) > 0 and stems.is_suited(n, self._largest_degree(n))

    def stems(self, n: int, shard: int, shards: int) -> Iterator[Stems]:
        return stems.stems(n, shard, shards, self._largest_degree(n))

    def _largest_degree(self, n: int) -> int:
        return min(self.bounds.degree_range(n)[1], TREE_FAMILIES[self.kind] or n)


def _filled_with_leaves(parents: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """Add leaves to each tree until all of its vertices have degree 3."""
    count, order = parents.shape
    places = parents[:, 1:] + order * np.arange(count)[:, None]
    missing = 2 - np.bincount(places.ravel(), minlength=count * order)
    missing[::order] += 1  # The root has no parent.
    leaves = np.repeat(np.tile(np.arange(order, dtype=np.uint8), count), missing)
    return np.ascontiguousarray(np.hstack([parents, leaves.reshape(count, order + 2)]))

"""What every kind of family provides."""

from collections.abc import Iterator
from typing import Protocol

from searcher.graphs.batch import Batch, Encoding
from searcher.graphs.graph import Graph

MAX_SHARDS = 10_000_000
"""geng multiplies the number of shards by 50 in a 32-bit integer."""


class Source(Protocol):
    """A way to list the graphs of a family. The methods of `Family` say what these promise."""

    @property
    def only_trees(self) -> bool: ...

    def contains(self, graph: Graph) -> bool: ...

    def check_order(self, n: int) -> None: ...

    def generator(self, n: int) -> str: ...

    def encoding(self, n: int) -> Encoding: ...

    def count(self, n: int) -> int | None: ...

    def estimate(self, n: int) -> float: ...

    def max_shards(self, n: int) -> int: ...

    def batches(self, n: int, shard: int, shards: int) -> Iterator[Batch]: ...

"""What a construction is, the table of them all, and a graph that is measured before it is built."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher.errors import InputError
from searcher.graphs.graph import MAX_MATRIX_ORDER, MAX_ORDER, Graph

MAX_EDGES = MAX_MATRIX_ORDER * (MAX_MATRIX_ORDER - 1) // 2
"""No constructed graph has more edges than the largest complete graph that fits a matrix."""

Edges = Iterable[tuple[int, int]]
Pairs = NDArray[np.int64]
"""An edge in each row."""


class TooLarge(InputError):
    """A graph, or one that it is made from, is past the limits."""


@dataclass(frozen=True)
class Construction:
    """A named graph, or an operation on other graphs. Its functions take the parts as `Built`, then the sizes."""

    word: str
    edges: Callable[..., Edges | Pairs]
    """Each edge once, either way round."""
    example: str
    least: tuple[int, ...]
    """The least value of each size. In a list of any length, the last stands for the rest."""
    order: Callable[..., int]
    size: Callable[..., int] | None = None
    """The number of edges. None where `edges` cannot be much larger than the parts, or minds the limit itself."""
    parts: int | None = 0
    """The number of graphs that it takes, or None for one or more."""
    listed: bool = False
    """It takes any number of sizes, from as many as `least` has."""
    fits: Callable[..., bool] | None = None
    """Whether sizes that are large enough also meet what `wants` says."""
    wants: str = ""
    """May name the order of the first part as {n}."""
    tree: bool = False
    """Whether it is always a tree, if its parts are."""
    connected: bool = False
    """Whether it is always connected."""
    unordered: bool = False
    """Whether the sizes give the same graph in any order."""
    distinct_from: int | None = None
    """From so many sizes on, two graphs are isomorphic only if they have the same sizes in some order."""
    steady: bool = True
    """A larger size or a larger part is still admitted, and gives more vertices."""
    shrinks: bool = False
    """It may have fewer vertices than its part: as few as half."""
    keeps_vertices: bool = False
    """The vertices of the first part are vertices of the result, with the same numbers."""
    by_number: bool = False
    """It picks vertices by their numbers, so isomorphic parts need not give isomorphic graphs."""

    @property
    def arity(self) -> int | None:
        """The number of sizes, or None for a list."""
        return None if self.listed else len(self.least)

    def takes(self, sizes: int) -> bool:
        """Whether it can have so many sizes. An operation's list may be empty, as `[1]*0` is."""
        return sizes >= len(self.least) - (self.parts != 0) if self.listed else sizes == len(self.least)

    def objection(self, parts: Sequence["Built"], sizes: Sequence[int]) -> str | None:
        """Why there is no such graph, or None if there is."""
        leasts = chain(self.least, repeat(self.least[-1]) if self.least else ())
        too_small = next(
            ((size, least) for size, least in zip(sizes, leasts, strict=False) if size < least), None
        )
        if too_small and not self.parts:
            return f"{self.word}: a size is at least {too_small[1]}, not {too_small[0]}"
        if too_small or not self.takes(len(sizes)) or (self.fits and not self.fits(*parts, *sizes)):
            wants = self.wants.format(n=f"{parts[0].n:,}" if parts else "")
            return f"{self.word} takes {wants or 'more sizes'}, as in {self.usage}"
        return None

    @property
    def usage(self) -> str:
        return (
            f"{self.word}:{self.example}".rstrip(":") if self.parts == 0 else f"{self.word}({self.example})"
        )

    def make(self, parts: Sequence["Built"], sizes: Sequence[int]) -> "Built":
        if objection := self.objection(parts, sizes):
            raise InputError(objection)
        return Built(self.order(*parts, *sizes), self, (*parts, *sizes))

    def __call__(self, *sizes: int) -> Graph:
        for size in sizes:
            if not isinstance(size, Integral) or isinstance(size, bool):
                raise InputError(f"{self.word}: a size is a whole number, not {size!r}")
        return self.make((), [*map(int, sizes)]).graph()


CONSTRUCTIONS: dict[str, Construction] = {}


def construction(
    example: str, *least: int, **facts: Any
) -> Callable[[Callable[..., Edges | Pairs]], Construction]:
    """Enter a function that lists edges in the table, under its own name."""

    def enter(edges: Callable[..., Edges | Pairs]) -> Construction:
        word = edges.__name__.replace("_", "-")
        CONSTRUCTIONS[word] = Construction(word, edges, example, least, **facts)
        return CONSTRUCTIONS[word]

    return enter


class Built:
    """A graph whose order is known. Its size, and then its edges, are worked out when they are asked for.

    Those raise `TooLarge` past the limits, before the work is done.
    """

    def __init__(self, n: int, entry: Construction | None = None, arguments: tuple[Any, ...] = ()) -> None:
        self.n, self._entry, self._arguments = n, entry, arguments

    @classmethod
    def of(cls, graph: Graph) -> "Built":
        built = cls(graph.n)
        vars(built).update(m=graph.m, edges=as_pairs(graph.edges))
        return built

    @cached_property
    def m(self) -> int:
        assert self._entry
        word, size = self._entry.word, self._entry.size
        if self.n > MAX_ORDER:
            count = f"{self.n:,}" if self.n < 10**18 else "so many"
            raise TooLarge(f"{word} with {count} vertices: the limit is {MAX_ORDER:,}")
        m = size(*self._arguments) if size else len(self._listed)
        if m > MAX_EDGES:
            raise TooLarge(f"{word} with {self.n:,} vertices has too many edges: the limit is {MAX_EDGES:,}")
        return m

    @cached_property
    def edges(self) -> Pairs:
        """In any order, and either way round."""
        edges = self._listed if self.m else as_pairs(())
        self._arguments = ()  # the parts may be large
        return edges

    @cached_property
    def _listed(self) -> Pairs:
        assert self._entry
        return as_pairs(self._entry.edges(*self._arguments))

    @cached_property
    def sorted_edges(self) -> Pairs:
        """In lexicographic order, with the lesser end first."""
        first, second = self.edges.T
        codes = np.minimum(first, second) * self.n + np.maximum(first, second)
        codes.sort()
        return pairs(*np.divmod(codes, self.n))

    @cached_property
    def degrees(self) -> NDArray[np.int64]:
        return np.bincount(self.edges.ravel(), minlength=self.n)

    def matrix(self) -> NDArray[np.bool_]:
        (first, second), matrix = self.edges.T, np.zeros((self.n, self.n), np.bool_)
        matrix[first, second] = matrix[second, first] = True
        return matrix

    def graph(self) -> Graph:
        return Graph(self.n, tuple(zip(*self.sorted_edges.T.tolist(), strict=True)))


def as_pairs(edges: Edges | Pairs) -> Pairs:
    if isinstance(edges, np.ndarray):
        return edges
    return np.fromiter(chain.from_iterable(edges), np.int64).reshape(-1, 2)


def pairs(first: Any, second: Any) -> Pairs:
    """The edges between two arrays of vertices, which are broadcast against each other."""
    edges = np.empty((*np.broadcast(first, second).shape, 2), np.int64)
    edges[..., 0], edges[..., 1] = first, second
    return edges.reshape(-1, 2)


def together(*groups: Edges | Pairs) -> Pairs:
    return np.concatenate([as_pairs(group) for group in groups])

"""Graphs that a user gave, as a family."""

from dataclasses import dataclass, field
from functools import cached_property

from searcher.families.bounds import Bounds
from searcher.families.family import Family
from searcher.families.named_source import NamedSource, Series
from searcher.families.source import Source
from searcher.graphs.graph import Graph
from searcher.graphs.isomorphism import Shapes


@dataclass(frozen=True)
class Listed(Family):
    base: str = "listed"
    graphs: tuple[Graph, ...] = ()
    label: str = field(default="", compare=False)
    """Where they came from."""

    @property
    def name(self) -> str:
        return self.label or f"the {len(self.graphs):,} listed graph{'s' * (len(self.graphs) != 1)}"

    @property
    def only_connected(self) -> bool:
        return False

    @cached_property
    def _members(self) -> Source:
        return _ListedSource(self.base, Bounds(), graphs=self.graphs)


@dataclass(frozen=True)
class _ListedSource(NamedSource):
    graphs: tuple[Graph, ...] = ()

    @cached_property
    def series(self) -> Series:
        by_order: dict[int, list[Graph]] = {}
        for graph in self.graphs:
            by_order.setdefault(graph.n, []).append(graph)
        return Series(
            lambda n: len(by_order.get(n, ())),
            lambda n, index: by_order[n][index],
            lambda graph: graph in Shapes(by_order.get(graph.n, [])),
            only_trees=False,
            only_connected=False,
        )

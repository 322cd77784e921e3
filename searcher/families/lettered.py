"""A pattern with each setting of its free letters as a member, for the questions that read those letters."""

from dataclasses import dataclass, replace

from searcher.families.family import Family
from searcher.families.named_source import NamedSource, members_of
from searcher.families.source import Source
from searcher.graphs.graph import Graph
from searcher.graphs.isomorphism import Shapes


@dataclass(frozen=True)
class Lettered(Family):
    """Two members may be isomorphic, or the very same graph. Each carries its setting."""

    @classmethod
    def of(cls, family: Family) -> "Lettered":
        return cls(**vars(family))

    @property
    def _members(self) -> Source:
        return NamedSource(self.base, self._bounds, by_setting=True)

    def like(self, graph: Graph) -> list[Graph]:
        """The members that are isomorphic to it."""
        shape, settings = Shapes([graph]), members_of(self.base).settings(graph.n)
        built, degrees = ((setting, term.built()) for setting, term in settings), sorted(graph.degrees)
        alike = (
            (setting, each.graph()) for setting, each in built if sorted(each.degrees.tolist()) == degrees
        )
        return [replace(member, setting=setting) for setting, member in alike if member in shape]

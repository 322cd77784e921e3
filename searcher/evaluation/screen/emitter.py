"""What the parts of the compiler share: the block, the variables in scope and the values emitted so far."""

from abc import ABC, abstractmethod
from collections import ChainMap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from searcher.evaluation.screen.program import Program
from searcher.formula.syntax import Node, Ranked
from searcher.kernels.block import Block
from searcher.kernels.lists import Ranking
from searcher.kernels.reals import Real, Test
from searcher.native.values import Word


class Emitter(ABC):
    """It takes formulas that are `written_out`, in which no variable hides another."""

    def __init__(self, block: Block, program: Program) -> None:
        self.block, self.program = block, program
        self.known: ChainMap[Node, Any] = ChainMap()
        """The values emitted so far that the current point can see."""
        self.variables: dict[str, Word | Real] = {}
        """A vertex is an integer, the same in every lane. So is the address of a set or a labelling."""

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Values emitted inside are forgotten after: they lie in a branch or a loop."""
        outer, variables = self.known, dict(self.variables)
        self.known = outer.new_child()
        yield
        self.known, self.variables = outer, variables

    def number(self, node: Node) -> Real:
        if node not in self.known:
            self.known[node] = self._emit(node)
        result: Real = self.known[node]
        return result

    def test(self, node: Node) -> Test:
        if node not in self.known:
            self.known[node] = self._emit(node)
        result: Test = self.known[node]
        return result

    def vertex(self, name: str) -> Word:
        found = self.variables[name]
        assert isinstance(found, Word)
        return found

    @abstractmethod
    def hoist(self, node: Node, wanted: Callable[[Node], bool]) -> None:
        """Emit now the largest `wanted` parts of the node that need no further loop variable."""

    @abstractmethod
    def ranking(self, node: Ranked) -> Ranking: ...

    @abstractmethod
    def _emit(self, node: Node) -> Real | Test: ...

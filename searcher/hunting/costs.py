"""What one graph costs to evaluate, in rough microseconds.

Rounds are measured in these units and never by the clock, so that a hunt can be repeated.
"""

from collections import Counter
from collections.abc import Sequence

from searcher.formula.syntax import Aggregate, Labellings, Node, OfMatrix, Subsets, VertexDomain
from searcher.graphs.batch import Encoding
from searcher.graphs.bitsets.words import WORD_ORDER
from searcher.invariants import EVERY_NAME, Definition
from searcher.invariants.searches.counting import Searched
from searcher.native.values import LANES

_NEVER_SLOW = 16  # vertices; a hunt soon finds graphs of 24 that take seconds
_ENUMERATING = 2
"""The further vertices that double the cost of going through sets or labellings, with pruning."""


def _is_bitset_search(name: Definition) -> bool:
    """Past `WORD_ORDER` vertices it runs as Python, so it is slow there even if it is easy in theory."""
    how = getattr(name.column, "__self__", None)
    return isinstance(how, Searched) and how.search is not None


def _enumerates(node: Node) -> bool:
    return isinstance(node, Subsets | Labellings) or (
        isinstance(node, OfMatrix) and node.function == "permanent"
    )


class Costs:
    def __init__(self, formulas: Sequence[Node], exact_only: bool, of_twins: bool = False) -> None:
        self._of_twins = of_twins
        names = frozenset[str]().union(*(formula.names for formula in formulas))
        known = [EVERY_NAME[name] for name in names if name in EVERY_NAME]
        self._cubic = {each.cubic_work for each in known if each.cubic_work}
        self._doubling = min((each.doubling for each in known if each.doubling), default=0)
        self._pair_cost = sum(each.pair_cost for each in known)
        self.exact_only = exact_only
        self.enumerates = any(_enumerates(node) for formula in formulas for node in formula.walk())
        """Whether it goes through sets, labellings or permutations, which is slow on trees and twins too."""
        self._has_search = any(map(_is_bitset_search, known))
        self.safe_order = _NEVER_SLOW if self._doubling else WORD_ORDER
        """Up to here, no search for a built-in name takes long."""
        self.unpredictable = bool(self._doubling) or self._has_search or self.enumerates or self.exact_only
        """Whether a single graph may take any length of time."""
        self._nodes_at_depth: Counter[int] = Counter()
        for formula in formulas:
            self._count(formula, 0)

    def _count(self, node: Node, depth: int) -> None:
        depth = depth if node.free else 0
        self._nodes_at_depth[depth] += not isinstance(node, VertexDomain)
        if isinstance(node, Aggregate):
            depth += sum(len(loop.variables) for loop in node.loops)
        for child in node.children():
            self._count(child, depth)

    def _operations(self, n: int) -> float:
        return float(sum(count * n**depth for depth, count in self._nodes_at_depth.items()))

    def screen(self, n: int, encoding: Encoding) -> float:
        """Making a graph and screening it."""
        if self.exact_only:
            return self.exact(n, encoding)
        return self._kernel(n, encoding) + self._search(n, encoding) * (
            1 if n <= WORD_ORDER else 50 if self._of_twins else 500
        )

    def batch(self, n: int, encoding: Encoding, count: int) -> float:
        """The screen fills up its last block. Searches and the exact path take the graphs one by one."""
        unused = 0 if self.exact_only else -count % LANES
        return count * self.screen(n, encoding) + unused * self._kernel(n, encoding)

    def _kernel(self, n: int, encoding: Encoding) -> float:
        loops = 1e-4 * self._operations(n)
        if encoding == "parents":
            return 0.3 + n * (0.12 if "spectra" in self._cubic else 0.03) + loops
        return 0.5 + n * n * (0.004 + self._pair_cost + 7e-5 * n * len(self._cubic)) + loops

    def exact(self, n: int, encoding: Encoding) -> float:
        return self.arithmetic(n) + 500 * self._search(n, encoding)

    def arithmetic(self, n: int) -> float:
        """The part of the exact path that can be foreseen."""
        return 150 + 10 * n + (500 + 0.7 * float(n**2.5)) * len(self._cubic) + self._operations(n)

    def _search(self, n: int, encoding: Encoding) -> float:
        if self.enumerates:
            return float(2 ** (min(n, 100) / _ENUMERATING))
        if encoding == "parents":
            return 0
        if not self._doubling:
            return 0.01 * n * n * (self._has_search and n > WORD_ORDER)
        return 0.01 * n * n if self._of_twins else 2 ** (min(n, 100) / self._doubling) / 4

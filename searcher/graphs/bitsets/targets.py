"""A small graph H to look for: as a subgraph, as an induced subgraph, or as a minor."""

from dataclasses import dataclass
from functools import cached_property
from math import factorial, prod
from typing import Literal

from searcher.graphs.bitsets import copies, minors, planarity, symmetries, words
from searcher.graphs.bitsets.blocks import blocks, split
from searcher.graphs.graph import Graph

Containment = Literal["subgraph", "induced", "minor"]
Plan = list[list[int]]

_LOOSENESS = ("induced", "subgraph", "minor")


@dataclass(frozen=True)
class Target:
    kind: Containment
    graph: Graph

    @property
    def search(self) -> words.Search:
        """Takes `plan`, and says whether H is there. The graph must have as many vertices as H."""
        return minors.has_minor if self.kind == "minor" else copies.has_copy

    @cached_property
    def plan(self) -> Plan:
        """It meets each copy once."""
        return self._plan_from(self._busiest) + [self._minor_facts()] * (self.kind == "minor")

    @cached_property
    def rooted_plans(self) -> list[Plan]:
        """From a given vertex, these together meet every copy that holds it."""
        around, scratch = words.sets_of(self.graph), words.unbounded_scratch()
        symmetries.stabilise(around, scratch)
        roots = {words.lowest(scratch.rows[symmetries.JOINED][v]) for v in range(self.graph.n)}
        plans = [self._plan_from(root) for root in sorted(roots)]
        for row in (row for plan in plans for row in plan):
            row[copies.BELOW] &= ~1
        return plans

    def is_in(self, graph: Graph) -> bool:
        """For a graph of any order."""
        return self.could_fit(graph) and bool(words.interpret(self.search, graph, self.plan))

    def count_in(self, graph: Graph) -> int:
        """The copies in a graph of any order. It counts all maps of H, one twin for all, and divides."""
        if not self.could_fit(graph):
            return 0
        plan = [[0 if place == copies.BELOW else cell for place, cell in enumerate(row)] for row in self.plan]
        whole, rows = (1 << graph.n) - 1, words.unbounded_scratch().rows
        maps = copies.placings(words.sets_of(graph), whole, whole, plan, 0, True, rows)
        return maps * prod(factorial(row[copies.ALIKE]) for row in plan) // self._automorphisms

    def follows_from(self, other: "Target") -> bool:
        """True only if every graph that has the other has this."""
        is_looser = _LOOSENESS.index(self.kind) >= _LOOSENESS.index(other.kind)
        return is_looser and self.is_in(other.graph)

    def could_fit(self, graph: Graph) -> bool:
        return self.graph.n <= graph.n and self.graph.m <= graph.m

    @cached_property
    def _automorphisms(self) -> int:
        return words.interpret(symmetries.automorphisms, self.graph)

    @property
    def _busiest(self) -> int:
        return max(range(self.graph.n), key=self.graph.degrees.__getitem__)

    def _plan_from(self, root: int) -> Plan:
        """Each vertex is to get a lower number than the rest of its orbit, as Grochow and Kellis propose."""
        n, degrees, around = self.graph.n, self.graph.degrees, words.sets_of(self.graph)
        order, placed = [root], 1 << root
        while left := [v for v in range(n) if not placed >> v & 1]:
            order.append(max(left, key=lambda v: (words.count(around[v] & placed), degrees[v])))
            placed |= 1 << order[-1]
        around, scratch = words.sets_of(self.graph.induced(order)), words.unbounded_scratch()
        plan = [
            [
                links & (1 << v) - 1,
                ~links & (1 << v) - 1 if self.kind == "induced" else 0,
                0,
                words.count(links),
                0,
            ]
            for v, links in enumerate(around)
        ]
        for level in range(symmetries.stabilise(around, scratch)):
            fixed, orbit = (scratch.rows[row][level] for row in (symmetries.FIXED, symmetries.ORBITS))
            for v in range(fixed + 1, n):
                plan[v][copies.BELOW] |= (orbit >> v & 1) << fixed
        first = n - 1
        while first > 1 and self.kind != "induced" and around[first - 1] == around[-1]:
            first -= 1
        plan[first][copies.ALIKE] = n - first
        return plan

    def _minor_facts(self) -> list[int]:
        graph, around, whole = self.graph, words.sets_of(self.graph), (1 << self.graph.n) - 1
        pieces = [0] * (graph.n + 1)
        is_one_block = graph.n > 2 and graph.is_connected and blocks(around, whole, pieces) == 1
        components = split(around, whole, 0, pieces, 0)
        cycles = graph.m - graph.n + components
        forks = sum(1 << v for v, degree in enumerate(graph.degrees) if degree > 2)
        has_one_fork = all(words.count(piece & forks) <= 1 for piece in pieces[:components])
        if not cycles and has_one_fork and max(graph.degrees) <= 3:
            shape = minors.THREADS
        elif words.interpret(planarity.outerplanar, graph):
            shape = minors.OUTERPLANAR
        else:
            shape = minors.PLANAR if words.interpret(planarity.planar, graph) else minors.CROSSED
        return [graph.n, cycles, min(graph.degrees), graph.is_connected + is_one_block, shape]

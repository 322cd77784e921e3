"""Independence, clique and domination numbers of a graph of any order, as covering problems."""

from collections.abc import Mapping

from searcher.graphs.graph import Graph
from searcher.invariants.searches.branching import components, minimise

Vertices = frozenset[int]


def independence_number(graph: Graph) -> int:
    return graph.n - minimise(_VertexCover(_closed_neighbourhoods(graph)), frozenset(range(graph.n)), graph.n)


def clique_number(graph: Graph) -> int:
    """Each clique is its first vertex and an independent set in the complement of its later neighbours."""
    closed = _closed_neighbourhoods(graph)
    remaining = set(closed)
    best = 1
    for vertex in sorted(closed, key=graph.degrees.__getitem__):
        remaining.remove(vertex)
        later = closed[vertex] & remaining
        if len(later) >= best:
            complement = {other: later - closed[other] | {other} for other in later}
            best = 1 + len(later) - minimise(_VertexCover(complement), later, 1 + len(later) - best)
    return best


def domination_number(graph: Graph) -> int:
    everything = frozenset(range(graph.n))
    return minimise(_Domination(_closed_neighbourhoods(graph)), (everything, everything), graph.n)


def _closed_neighbourhoods(graph: Graph) -> dict[int, Vertices]:
    return {vertex: frozenset([vertex, *around]) for vertex, around in enumerate(graph.neighbours)}


class _VertexCover:
    """A state is the set of vertices whose edges are still to be covered."""

    def __init__(self, closed: Mapping[int, Vertices]) -> None:
        self.closed = closed

    def reduce(self, state: Vertices) -> tuple[int, list[Vertices]]:
        closed, alive, pending, cost = self.closed, set(state), set(state), 0
        while pending:
            vertex = pending.pop()
            if vertex not in alive:
                continue
            around = closed[vertex] & alive
            if len(around) == 1:
                alive.remove(vertex)
            # A neighbour that sees all that this vertex sees is in some least cover.
            for other in around:
                if other != vertex and around <= closed[other]:
                    alive.remove(other)
                    pending |= closed[other] & alive
                    cost += 1
        return cost, components(alive, closed.__getitem__)

    def lower_bound(self, piece: Vertices) -> int:
        """Split the piece into cliques: a cover misses at most one vertex of each."""
        left, cliques = set(piece), 0
        while left:
            cliques += 1
            common = left & self.closed[left.pop()]
            while common:
                vertex = common.pop()
                left.remove(vertex)
                common &= self.closed[vertex]
        return len(piece) - cliques

    def branches(self, piece: Vertices) -> list[tuple[int, Vertices]]:
        vertex = max(piece, key=lambda v: (len(self.closed[v] & piece), v))
        around = self.closed[vertex] & piece
        return [(1, piece - {vertex}), (len(around) - 1, piece - around)]


_Needs = tuple[Vertices, Vertices]


class _Domination:
    """A state is the vertices still to be dominated, and those that may still be chosen."""

    def __init__(self, closed: Mapping[int, Vertices]) -> None:
        self.closed = closed

    def reduce(self, state: _Needs) -> tuple[int, list[_Needs]]:
        closed, cost = self.closed, 0
        needy, allowed = set(state[0]), set(state[1])
        pending = needy | allowed
        while pending:
            vertex = pending.pop()
            if vertex in allowed:
                # Never choose a vertex when another serves all that it serves.
                served = closed[vertex] & needy
                rivals = min((closed[v] for v in served), key=len, default=frozenset())
                if not served or any(v != vertex and v in allowed and served <= closed[v] for v in rivals):
                    allowed.remove(vertex)
                    pending |= served
            if vertex in needy:
                # Whatever is next to all of this vertex's options gets dominated along with it.
                options = closed[vertex] & allowed
                nearby = min((closed[v] for v in options), key=len) & needy
                settled = {v for v in nearby if options <= closed[v]}
                if len(options) == 1:
                    cost += 1
                else:
                    settled.remove(vertex)
                needy -= settled
                for other in settled:
                    pending |= closed[other] & allowed
        pieces = components(needy, lambda v: (w for option in closed[v] & allowed for w in closed[option]))
        return cost, [(piece, frozenset(w for v in piece for w in closed[v] & allowed)) for piece in pieces]

    def lower_bound(self, piece: _Needs) -> int:
        """The larger of a count by volume and a set of vertices no two of which share an option."""
        needy, allowed = piece
        used: set[int] = set()
        apart = 0
        for options in sorted((self.closed[vertex] & allowed for vertex in needy), key=len):
            if used.isdisjoint(options):
                used |= options
                apart += 1
        widest = max(len(self.closed[vertex] & needy) for vertex in allowed)
        return max(apart, -(-len(needy) // widest))

    def branches(self, piece: _Needs) -> list[tuple[int, _Needs]]:
        needy, allowed = piece
        hardest = min(needy, key=lambda v: (len(self.closed[v] & allowed), v))
        vertex = max(self.closed[hardest] & allowed, key=lambda v: len(self.closed[v] & needy))
        rest = allowed - {vertex}
        return [(1, (needy - self.closed[vertex], rest)), (0, (needy, rest))]

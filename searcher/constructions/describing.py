"""Short descriptions of graphs that have no name of their own: joins, unions, complements, additions."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from searcher.constructions.operations import complement
from searcher.constructions.shapes import names, walk
from searcher.constructions.table import Built
from searcher.constructions.terms import Term
from searcher.graphs.graph import Graph
from searcher.graphs.isomorphism import heaviest_first, least_graph6, twin_classes

LARGEST_DESCRIBED = 500
_DEEPEST = 3
_SMALL = 6
"""A graph of so few vertices may be a part in graph6, or have something added at every vertex."""
_LARGEST_CORE = 64
_FEW_PLACES = 3

_Namer = Callable[[Graph], Term | None]


def descriptions(graph: Graph) -> Iterator[Term]:
    """Those that need graph6 for a part come last."""
    if graph.n <= LARGEST_DESCRIBED:
        named = list(_made_of_parts(graph, _name, _DEEPEST))
        yield from named
        coded = _made_of_parts(graph, partial(_name, coded=min(_SMALL, graph.n - 2)), _DEEPEST)
        yield from (term for term in coded if term not in named)


def _name(graph: Graph, coded: int = 0) -> Term | None:
    """Its own name, or else graph6 up to the order `coded`."""
    return next(names(graph), None) or (Term(least_graph6(graph)) if graph.n <= coded else None)


def _made_of_parts(graph: Graph, name: _Namer, depth: int) -> Iterator[Term]:
    """Only the parts of a join or a union may be described in their turn, to this depth."""

    def part(piece: Graph) -> Term | None:
        return (
            _name(piece) or (depth > 1 and next(_made_of_parts(piece, name, depth - 1), None)) or name(piece)
        )

    if graph.is_connected:
        yield from filter(None, _connected(graph, name, part))
    elif graph.m and (union := _combined("union", graph, _components(graph), part)):
        yield union


def _connected(graph: Graph, name: _Namer, part: _Namer) -> Iterator[Term | None]:
    dense = 2 * max(graph.degrees) >= graph.n - 1
    opposite = complement.make([Built.of(graph)], ()).graph() if dense else None
    if 1 in graph.degrees and graph.n > 2:
        yield from _pendant(graph, name)
    if opposite and not opposite.is_connected:
        pieces = _components(opposite)
        yield _combined("join", graph, pieces, part)
        if len(pieces) > 2 and (term := _combined("union", opposite, pieces, name)):
            yield Term("complement", (), (term,))
    elif opposite and opposite.m <= graph.m and (term := _name(opposite)):
        yield Term("complement", (), (term,))
    for word in ("twins", "adjacent-twins"):
        classes = twin_classes(graph, word != "twins")
        if 1 < len(classes) < graph.n:
            yield _grown(word, graph, {members[0]: len(members) - 1 for members in classes}, name)


def _components(graph: Graph) -> list[list[int]]:
    left, found = set(range(graph.n)), []
    while left:
        found.append(list(graph.distances_from(min(left))))
        left.difference_update(found[-1])
    return found


def _combined(word: str, graph: Graph, pieces: Sequence[list[int]], name: _Namer) -> Term | None:
    """Single vertices are gathered into one part, and so are the equal components of a union."""
    terms: Counter[Term] = Counter()
    for piece in (piece for piece in pieces if len(piece) > 1):
        if not (term := name(graph.induced(piece))):
            return None
        terms[term] += 1
    ranked = sorted(terms, key=lambda term: (term.order(), term))
    if word == "union":
        parts = [Term("copies", (terms[term],), (term,)) if terms[term] > 1 else term for term in ranked]
    else:
        parts = [term for term in ranked for _ in range(terms[term])]
    if single := sum(len(piece) == 1 for piece in pieces):
        parts.insert(0, Term("empty" if word == "union" else "complete", (single,)))
    return Term(word, (), tuple(parts)) if len(parts) > 1 else parts[0]


def _pendant(graph: Graph, name: _Namer) -> Iterator[Term | None]:
    degrees = graph.degrees
    tails = [[v, *walk(graph, v, graph.neighbours[v][0])] for v in range(graph.n) if degrees[v] == 1]
    lengths = {tail[-1]: len(tail) - 1 for tail in tails}
    if len(lengths) == len(tails) and max(lengths.values()) > 1 and max(degrees) > 2:
        hung = {v for tail in tails for v in tail[:-1]}
        yield _grown("tails", graph, {v: lengths.get(v, 0) for v in range(graph.n) if v not in hung}, name)
    leaves = Counter(tail[1] for tail in tails)
    yield _grown("leaves", graph, {v: leaves[v] for v in range(graph.n) if degrees[v] > 1}, name)


def _grown(word: str, graph: Graph, added: dict[int, int], name: _Namer) -> Term | None:
    """The core is induced by the keys of `added`."""
    weights = list(added.values())
    plain = len(added) <= _SMALL or len(set(weights)) == 1 or sum(map(bool, weights)) <= _FEW_PLACES
    if not plain or len(added) > _LARGEST_CORE:
        return None
    core = graph.induced(list(added))
    if not (term := name(core)) or not (counts := heaviest_first(term.build(), core, weights)):
        return None
    return Term(word, counts[: max(place for place, count in enumerate(counts, 1) if count)], (term,))

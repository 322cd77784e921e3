"""Isomorphisms of the graphs that have names: most have many twins, and little other symmetry."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, permutations, product

import numpy as np

from searcher.graphs import graph6
from searcher.graphs.convert import to_networkx
from searcher.graphs.graph import Graph

_MOST_ISOMORPHISMS = 200
_FEW_COLOURS = 2
_LARGEST_WALKED, _MODULUS = 512, 2**22 - 3  # a sum of so many products is exact in a float


def colours(graph: Graph) -> list[int]:
    """A number for each vertex that every isomorphism keeps."""
    colour = graph.degrees
    for _ in range(3):
        colour = [
            hash((own, *sorted(colour[u] for u in around)))
            for own, around in zip(colour, graph.neighbours, strict=True)
        ]
    return colour


def twin_classes(graph: Graph, adjacent: bool) -> list[list[int]]:
    classes: dict[frozenset[int], list[int]] = {}
    for vertex, around in enumerate(graph.neighbours):
        classes.setdefault(frozenset([*around, vertex] if adjacent else around), []).append(vertex)
    return list(classes.values())


def _twins(graph: Graph) -> dict[int, list[int]]:
    """Each vertex with its twins, which are all adjacent to it or all not."""
    classes = sorted(twin_classes(graph, False) + twin_classes(graph, True), key=len)
    return {vertex: members for members in classes for vertex in members}


def least_graph6(graph: Graph) -> str:
    """The same for all isomorphic graphs. For a few vertices only."""
    colour = colours(graph)
    cells = [[v for v in range(graph.n) if colour[v] == c] for c in sorted(set(colour))]
    cells.sort(key=lambda cell: -graph.degrees[cell[0]])
    orders = product(*map(permutations, cells))
    return min(graph6.encode(graph.induced(list(chain.from_iterable(order)))) for order in orders)


def heaviest_first(model: Graph, graph: Graph, weights: Sequence[int]) -> tuple[int, ...] | None:
    """The weights of a connected graph's vertices, carried to an isomorphic model in the way that sorts last.

    None if there are too many ways to compare.
    """
    twins = _twins(graph)
    order, wanted, colour = list(model.distances_from(0)), colours(model), colours(graph)
    around = [set(neighbours) for neighbours in graph.neighbours]

    def extend(image: dict[int, int]) -> Iterator[tuple[int, ...]]:
        if len(image) == model.n:
            yield tuple(weights[image[v]] for v in range(model.n))
            return
        vertex, used = order[len(image)], set(image.values())
        met = {image[u] for u in model.neighbours[vertex] if u in image}
        for v in around[min(met)] - used if met else range(graph.n):
            # Twins can trade places, so only the heaviest that is left need be tried.
            heaviest = max((u for u in twins[v] if u not in used), key=weights.__getitem__)
            if v == heaviest and colour[v] == wanted[vertex] and around[v] & used == met:
                yield from extend({**image, vertex: v})

    found = list(islice(extend({}), _MOST_ISOMORPHISMS + 1))
    return max(found) if len(found) <= _MOST_ISOMORPHISMS else None


class Shapes:
    """A set of graphs up to isomorphism."""

    def __init__(self, graphs: Iterable[Graph] = ()) -> None:
        self._alike: dict[object, list[Graph]] = {}
        self._offered: set[Graph] = set()
        for graph in graphs:
            self.add(graph)

    def add(self, graph: Graph) -> bool:
        """Whether it is new."""
        if graph in self._offered:
            return False
        self._offered.add(graph)
        alike = self._alike.setdefault(_key(graph), [])
        if new := not any(_isomorphic(graph, other) for other in alike):
            alike.append(graph)
        return new

    def __contains__(self, graph: Graph) -> bool:
        return any(_isomorphic(graph, other) for other in self._alike.get(_key(graph), ()))


def _key(graph: Graph) -> object:
    """Equal for isomorphic graphs, and for two trees only then."""
    if not graph.is_tree:
        colour = colours(graph)
        is_smooth = len(set(colour)) <= _FEW_COLOURS < graph.n <= _LARGEST_WALKED
        return graph.m, is_smooth and _walk_profile(graph), *sorted(colour), *sorted(_far_profile(graph))
    *_, end = graph.distances_from(0)
    from_end = graph.distances_from(end)
    other, diameter = next(reversed(from_end.items()))
    centres = [
        v
        for v, far in graph.distances_from(other).items()
        if far + from_end[v] == diameter and abs(far - from_end[v]) <= 1
    ]
    return min(_rooted_code(graph, centre) for centre in centres)


def _walk_profile(graph: Graph) -> int:
    """Tells apart graphs whose vertices look alike, such as circulants, by their long walks between each two."""
    walks = np.eye(graph.n)
    for vertex, around in enumerate(graph.neighbours):
        walks[vertex, around] = 1
    for _ in range(graph.n.bit_length()):
        walks = walks @ walks % _MODULUS
    return hash(np.sort(walks, None).tobytes())


def _far_profile(graph: Graph) -> Iterator[int]:
    """Tells apart graphs that differ only in the lengths of long paths, which `colours` does not see."""
    hubs = [v for v in range(graph.n) if graph.degrees[v] > 2]
    for hub in hubs if len(hubs) <= 8 else ():
        yield hash(tuple(sorted((far, graph.degrees[v]) for v, far in graph.distances_from(hub).items())))


def _rooted_code(tree: Graph, root: int) -> str:
    codes: dict[int, str] = {}
    for vertex in reversed(tree.distances_from(root)):
        codes[vertex] = f"({''.join(sorted(codes.pop(u) for u in tree.neighbours[vertex] if u in codes))})"
    return codes[root]


def _isomorphic(graph: Graph, other: Graph) -> bool:
    """For graphs with the same key. Twins are merged first, as they make the search slow."""
    if graph.is_tree or graph == other:
        return True
    import networkx as nx

    merged = []
    for whole in (graph, other):
        classes = _twins(whole)
        kept, colour = [v for v, members in classes.items() if v == members[0]], colours(whole)
        small = to_networkx(whole.induced(kept))
        for index, v in enumerate(kept):
            small.nodes[index]["kind"] = colour[v], len(classes[v]), classes[v][-1] in whole.neighbours[v]
        merged.append(small)
    return bool(nx.vf2pp_is_isomorphic(*merged, node_label="kind"))

"""What the built-in names say about a graph of order n >= 3. A plugin's names are never among these."""

from collections.abc import Callable
from math import comb

from searcher.evaluation.narrowing.boxes import ANY, Box, Region, Span
from searcher.families.classes import CLASSES

CONNECTED = Box(components=(1, 1))
DISCONNECTED = Box(components=(2, ANY))
FOREST = Box(girth=(ANY, ANY))

# fmt: off
ALWAYS_RATIONAL = frozenset({
    "n", "h", "m", "d", "min_degree", "max_degree", "leaves", "harmonic", "residue", "annihilation", "components",
    "vertex_connectivity", "edge_connectivity", "spanning_trees", "b", "omega", "trace", "forests", "rho",
    "remoteness", "triangles", "matching", "independence", "local_independence", "clique", "chromatic", "domination",
    "independent_domination", "zero_forcing", "min_maximal_matching", "induced_forest", "induced_tree",
    "induced_path", "induced_bipartite",
})
RATIONAL_IF_CONNECTED = frozenset({
    "avg_nbr", "dist", "ecc", "diameter", "radius", "transmission", "wiener", "mean_distance", "proximity",
    "resistance", "kirchhoff", "total_domination",
})
# fmt: on


def _of_class(name: str) -> Box:
    return Box(classes=frozenset({name}))


def where_true(name: str, n: int) -> Box:
    """A box that holds every graph that passes a test."""
    known = {
        "connected": CONNECTED,
        "traceable": CONNECTED,
        "hamiltonian": _of_class("biconnected"),
        "tree": CONNECTED._replace(edges=(n - 1, n - 1)),
        "caterpillar": Box((n - 1, n - 1), components=(1, 1), classes=frozenset({"caterpillar"})),
        "unicyclic": CONNECTED._replace(edges=(n, n)),
        "bicyclic": CONNECTED._replace(edges=(n + 1, n + 1)),
        "cubic": Box(min_degree=(3, 3), max_degree=(3, 3)),
        "triangle_free": Box(girth=(4, ANY)),
    }
    spelt = name.replace("_", "-")
    return known.get(name, _of_class(spelt) if spelt in CLASSES else Box())


def where_false(name: str) -> Box:
    return {"connected": DISCONNECTED, "triangle_free": Box(girth=(3, 3))}.get(name, Box())


def _cliques(size: int) -> Box:
    """No clique is larger."""
    return Box(
        edges=(0, 0 if size == 1 else ANY),
        girth=(4 if size <= 2 else 3, ANY),
        classes=frozenset({"k4-free"} if size <= 3 else ()),
    )


def _colours(count: int) -> Box:
    return _of_class("bipartite") if count == 2 else _cliques(count)


def _connectivity(count: int, of_vertices: bool) -> Box:
    classes = frozenset({"biconnected"} if of_vertices and count > 1 else ())
    return Box(min_degree=(count, ANY), components=(1, 1), classes=classes) if count else DISCONNECTED


def _leaves(count: int) -> Region:
    return [Box(min_degree=(0, 1))] if count else [Box(min_degree=(0, 0)), Box(min_degree=(2, ANY))]


COUNTS: dict[str, tuple[Callable[[int], Span], Callable[[int], Region]]] = {
    "m": (lambda n: (0, comb(n, 2)), lambda k: [Box(edges=(k, k))]),
    "min_degree": (lambda n: (0, n - 1), lambda k: [Box(min_degree=(k, k))]),
    "max_degree": (lambda n: (0, n - 1), lambda k: [Box(max_degree=(k, k))]),
    "girth": (lambda n: (3, n), lambda k: [Box(girth=(k, k))]),
    "components": (lambda n: (1, n), lambda k: [Box(components=(k, k))]),
    "triangles": (lambda n: (0, comb(n, 3)), lambda k: [Box(girth=(3, 3) if k else (4, ANY))]),
    "clique": (lambda n: (1, n), lambda k: [_cliques(k)]),
    "chromatic": (lambda n: (1, n), lambda k: [_colours(k)]),
    "leaves": (lambda n: (0, n), _leaves),
    "vertex_connectivity": (lambda n: (0, n - 1), lambda k: [_connectivity(k, of_vertices=True)]),
    "edge_connectivity": (lambda n: (0, n - 1), lambda k: [_connectivity(k, of_vertices=False)]),
}
"""Whole numbers: all the values at order n, and where each value is taken. Only girth may have none."""

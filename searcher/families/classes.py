"""The classes of graphs. An entry holds all that the generators, narrowing and the hunt know of one."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import cast

from searcher import constructions
from searcher.families import class_tests as tests
from searcher.families.boxes import ANY, CONNECTED, EVERYTHING, FOREST, TRIANGLE_FREE, Box, meet, of_class
from searcher.graphs.bitsets.targets import Containment, Target
from searcher.graphs.graph import Graph


@dataclass(frozen=True)
class GraphClass:
    meaning: str
    contains: Callable[[Graph], bool]
    """For a graph of any order."""
    flag: str | None = None
    """geng's, if it has one."""
    in_every_geng: bool = False
    within: Callable[[int], Box] = lambda n: EVERYTHING
    """Holds the members of order n."""
    is_box: bool = False
    """`within` holds nothing else, so a generator needs no rule for the class."""
    without_triangles: Box = EVERYTHING
    """Holds the members that have no triangle."""
    forbids: tuple[Target, ...] = ()
    """The members are the graphs that have none of these. The generator then needs no rule for the class."""
    has_forests: bool = False
    """Every forest is a member."""
    has_few_trees: bool = False
    """No tree is a member, or only paths, or only stars."""
    has_line_graphs: bool = False
    """Every line graph is a member."""
    condition: str = ""
    """A formula with a slack for a hunt to follow. Without it, a hunt asks for the test of the class's name."""

    @property
    def is_connected(self) -> bool:
        return self.within(ANY).components[1] == 1


def _with_cycles(count: int) -> GraphClass:
    edges = "n" + f" + {count - 1}" * (count > 1)
    return GraphClass(
        f"connected, with m = {edges}",
        lambda graph: graph.m == graph.n + count - 1 and graph.is_connected,
        within=lambda n: CONNECTED._replace(edges=(n + count - 1, n + count - 1)),
        is_box=True,
        has_few_trees=True,
        condition=f"m == {edges}",
    )


# fmt: off
CLASSES = {
    "biconnected": GraphClass(
        "n >= 3, and it stays connected without any one vertex", tests.is_biconnected, "-C", in_every_geng=True,
        within=lambda n: CONNECTED._replace(edges=(n, ANY), min_degree=(2, ANY)), has_few_trees=True),
    "bipartite": GraphClass(
        "the graph has no odd cycle", tests.is_bipartite, "-b", in_every_geng=True,
        within=lambda n: meet(TRIANGLE_FREE, of_class("perfect")), has_forests=True),
    "triangle-free": GraphClass(
        "no three vertices are all adjacent", tests.is_triangle_free, "-t", in_every_geng=True,
        within=lambda n: TRIANGLE_FREE, is_box=True, has_forests=True, condition="triangles <= 0"),
    "square-free": GraphClass(
        "there is no 4-cycle, induced or not", tests.is_square_free, "-f", in_every_geng=True,
        without_triangles=Box(girth=(5, ANY)), has_forests=True),
    "k4-free": GraphClass("no four vertices are all adjacent", tests.is_k4_free, "-k", has_forests=True),
    "chordal": GraphClass(
        "there is no induced cycle of four or more vertices", tests.is_chordal, "-T",
        without_triangles=FOREST, has_forests=True),
    "split": GraphClass("the vertices are a clique and an independent set", tests.is_split, "-S"),
    "claw-free": GraphClass(
        "no vertex has three neighbours with no edge between them", tests.is_claw_free, "-F",
        without_triangles=Box(max_degree=(0, 2)), has_few_trees=True, has_line_graphs=True),
    "perfect": GraphClass(
        "neither it nor its complement has an induced odd cycle of five or more vertices", tests.is_perfect, "-P",
        has_forests=True),
    "planar": GraphClass("it can be drawn in the plane with no crossing", tests.is_planar, has_forests=True),
    "regular": GraphClass("all degrees are equal", lambda graph: len(set(graph.degrees)) == 1),
    "cubic": GraphClass(
        "all degrees are 3", lambda graph: set(graph.degrees) == {3},
        within=lambda n: Box(min_degree=(3, 3), max_degree=(3, 3)), is_box=True,
        condition="all(d[i] == 3 for i in V)"),
    "unicyclic": _with_cycles(1),
    "bicyclic": _with_cycles(2),
    "outerplanar": GraphClass(
        "it can be drawn in the plane with no crossing, and all vertices on the outside", tests.is_outerplanar,
        forbids=(Target("minor", constructions.complete(4)), Target("minor", constructions.complete_bipartite(2, 3))),
        has_forests=True),
    "cograph": GraphClass(
        "there is no induced path of four vertices", tests.is_cograph,
        forbids=(Target("induced", constructions.path(4)),), has_few_trees=True),
}
# fmt: on

_CATERPILLAR = GraphClass(
    "a tree in which the vertices that are no leaves form a path",
    tests.is_caterpillar,
    within=lambda n: CONNECTED._replace(edges=(n - 1, n - 1)),
)
"""Narrowing treats it as a class, but its family has a generator of its own."""

FORBIDDING = "no-"
ALWAYS_CONNECTED = frozenset(name for name, entry in CLASSES.items() if entry.is_connected)
OF_FORESTS = frozenset(
    name for name, entry in CLASSES.items() if entry.has_forests and not (entry.is_box or entry.forbids)
)


def graph_class(name: str) -> GraphClass:
    """Narrowing also makes classes that are named like `no-minor=complete:4`."""
    if name.startswith(FORBIDDING):
        return _forbidding(name)
    return _CATERPILLAR if name == "caterpillar" else CLASSES[name]


@lru_cache(256)
def _forbidding(name: str) -> GraphClass:
    kind, _, graph = name.removeprefix(FORBIDDING).partition("=")
    target = Target(cast(Containment, kind), constructions.parse(graph))
    return GraphClass(name, lambda member: not target.is_in(member), forbids=(target,))


def needless(classes: frozenset[str], n: int) -> set[str]:
    """The classes made by narrowing that forbid no graph of order n which the others allow."""
    kept = {name: graph_class(name).forbids for name in sorted(classes)}
    for name in [name for name in kept if name.startswith(FORBIDDING)]:
        [target] = kept[name]
        others = (other for key, targets in kept.items() if key != name for other in targets)
        if target.graph.n > n or any(other.follows_from(target) for other in others):
            del kept[name]
    return set(classes - kept.keys())


def without(kind: Containment, name: str) -> Box:
    """The graphs that lack the named graph H. Limits and classes that say the same are quicker to list."""
    own = f"{FORBIDDING}{kind}={name.replace(' ', '')}"
    [target] = _forbidding(own).forbids
    degrees = sorted(target.graph.degrees)  # these few graphs are known by them
    if kind == "subgraph" and degrees == [1] * degrees[-1] + degrees[-1:] and degrees[-1]:
        return Box(max_degree=(0, degrees[-1] - 1))
    match kind, degrees:
        case "minor", [2, 2, 2]:
            return FOREST
        case _, [2, 2, 2]:
            return TRIANGLE_FREE
        case "subgraph", [2, 2, 2, 2]:
            return of_class("square-free")
        case "subgraph" | "induced", [3, 3, 3, 3]:
            return of_class("k4-free")
        case "induced", [1, 1, 1, 3]:
            return of_class("claw-free")
    return of_class(own)


def members_within(name: str, n: int) -> Box:
    """The class as a box, for an order n >= 3."""
    entry = graph_class(name)
    return entry.within(n) if entry.is_box else meet(entry.within(n), of_class(name))


def all_within(classes: frozenset[str], n: int) -> Box:
    """Holds the graphs of order n that are in all the classes."""
    entries = list(map(graph_class, classes))
    box = reduce(meet, (entry.within(n) for entry in entries), Box())
    return reduce(meet, (entry.without_triangles for entry in entries if box.girth[0] > 3), box)


def geng_flags(classes: frozenset[str]) -> tuple[str, ...]:
    if {"bipartite", "chordal"} <= classes:
        # geng's -bT allows induced 4-cycles. Bipartite chordal graphs are the triangle-free chordal ones.
        classes = classes - {"bipartite"} | {"triangle-free"}
    return tuple(entry.flag for name, entry in CLASSES.items() if name in classes and entry.flag)

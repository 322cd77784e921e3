"""From the region that a hypothesis does not skip to families that a generator can list."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import pairwise

from searcher.evaluation.narrowing.outcomes import Analysis
from searcher.evaluation.narrowing.regions import intersection, tightened, union
from searcher.evaluation.numbering import dependence
from searcher.families.boxes import ANY, Box, Region, hull, meet
from searcher.families.classes import OF_FORESTS, graph_class, members_within, needless
from searcher.families.family import Family
from searcher.families.narrowed import Narrowed
from searcher.families.tree_source import TREE_FAMILIES
from searcher.formula.syntax import Node
from searcher.graphs.batch import BATCH_ROWS
from searcher.invariants import INVARIANTS

_LEAST_ORDER = 5
_WORTHWHILE = 0.5  # of the work; a listing with limits may cost more for each graph, and has fewer checks


def narrow(
    family: Family, n: int, hypothesis: Node | None, h: Fraction, others: Sequence[Node] = ()
) -> Family:
    """The family itself, or a `Narrowed` one that lacks only graphs on which the hypothesis is false.

    `others` are the formulas that will be evaluated on the graphs. Another listing numbers the vertices
    differently, so none is taken if a formula may depend on that.
    """
    is_listable = family.base in ("graphs", "connected", *TREE_FAMILIES) and n >= _LEAST_ORDER
    if hypothesis is None or not is_listable or any(map(dependence, (hypothesis, *others))):
        return family
    return _narrowed(family, n, hypothesis, h)


@lru_cache(maxsize=1024)
def _narrowed(family: Family, n: int, hypothesis: Node, h: Fraction) -> Family:
    whole = tightened(_box_of(family, n), n)
    if whole is None:
        return family
    outcomes = Analysis(n, h).of(hypothesis)
    parts = _disjoint(intersection(union(outcomes.true, outcomes.fault), [whole], n), n)
    if parts == _disjoint([whole], n):
        return family
    narrowed = Narrowed.of(family, [_family_of(family, n, part, len(parts) == 1) for part in parts])
    if narrowed.parts == (family,):
        return family
    work = family.estimate(n)
    return narrowed if work < BATCH_ROWS or narrowed.estimate(n) < _WORTHWHILE * work else family


def _box_of(family: Family, n: int) -> Box:
    low, high = family.degree_range(n)
    bounds = Box(family.edge_range(n), (low, high), (low, high), (family.min_girth or 3, ANY))
    tests = ["tree"] * family.only_trees + ["connected"] * family.only_connected
    boxes = [INVARIANTS[name].where_true(n) for name in tests]
    boxes += [members_within(name, n) for name in family.classes]
    boxes += [members_within("caterpillar", n)] * (family.base == "caterpillars")
    return reduce(meet, boxes, meet(bounds, Box(max_degree=(0, TREE_FAMILIES.get(family.base) or ANY))))


def _listable(box: Box, edges: tuple[int, int], n: int) -> Box | None:
    """The graphs with those edges that meet the limits which a generator takes."""
    components = (1, 1 if box.components[1] == 1 else ANY)
    loose = Box(
        edges, (box.min_degree[0], ANY), (0, box.max_degree[1]), (box.girth[0], ANY), components, box.classes
    )
    return tightened(loose, n)


def _disjoint(region: Region, n: int) -> list[Box]:
    """Boxes that cover the region and differ in their numbers of edges, so that no graph is in two."""
    runs: list[list[Box]] = []
    for piece in _pieces(region, n):
        if runs and (joined := reduce(hull, runs[-1], piece)):
            gap = runs[-1][-1].edges[1] + 1, piece.edges[0] - 1
            if not _listable(joined, gap, n) and all(
                _listable(joined, p.edges, n) == p for p in (*runs[-1], piece)
            ):
                runs[-1].append(piece)
                continue
        runs.append([piece])
    return [reduce(hull, run) for run in runs]


def _pieces(region: Region, n: int) -> Iterator[Box]:
    cuts = sorted({end for box in region for end in (box.edges[0], box.edges[1] + 1)})
    for first, after in pairwise(cuts):
        edges = Box(edges=(first, after - 1))
        if inside := intersection(
            [box for box in region if box.edges[0] <= first <= box.edges[1]], [edges], n
        ):
            joined = reduce(hull, inside)
            if piece := _listable(joined, joined.edges, n):
                yield piece


def _family_of(family: Family, n: int, box: Box, is_alone: bool) -> Family:
    """The members of the family in the box, or a few more. Only limits that exclude something are named."""
    largest = box.max_degree[1] if box.max_degree[1] < n - 1 else family.max_degree
    is_forest = box.girth[0] == ANY
    if family.base in TREE_FAMILIES:
        is_caterpillar = "caterpillar" in box.classes and family.base != "cubic-trees"
        if is_caterpillar or largest != TREE_FAMILIES[family.base]:
            return replace(family, base="caterpillars" if is_caterpillar else family.base, max_degree=largest)
        return family
    connected = box.components[1] == 1
    if is_alone and is_forest and connected and all(graph_class(name).has_forests for name in family.classes):
        base = "caterpillars" if "caterpillar" in box.classes else "trees"
        return Family(base, max_degree=largest, lister=family.lister)
    classes = box.classes - {"caterpillar"} - _implied(box) - needless(box.classes, n)
    classes -= {name for name in classes if graph_class(name).forbids and family.lister == "geng"}
    girth = None if box.girth[0] < 5 or (is_forest and connected) else min(box.girth[0], n + 1)
    part = replace(
        family,
        base="connected" if connected else "graphs",
        classes=family.classes
        | classes
        | ({"triangle-free"} if box.girth[0] == 4 and "bipartite" not in classes else set()),
        min_degree=box.min_degree[0] if box.min_degree[0] > connected else family.min_degree,
        max_degree=largest,
        min_girth=girth or family.min_girth,
    )
    fewest, most = (tightened(_box_of(part, n), n) or Box()).edges
    return part if box.edges[0] <= fewest and most <= box.edges[1] else replace(part, edges=box.edges)


def _implied(box: Box) -> set[str]:
    """The classes that the girth or another class makes needless."""
    girth = box.girth[0]
    implied = {"k4-free": girth > 3, "square-free": girth > 4, "perfect": "bipartite" in box.classes}
    return {name for name in box.classes if implied.get(name) or (girth == ANY and name in OF_FORESTS)}

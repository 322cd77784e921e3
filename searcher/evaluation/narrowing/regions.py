"""What follows from the limits of a box, and unions and intersections of boxes."""

from collections.abc import Iterable
from functools import reduce
from math import comb

from searcher.families.boxes import ANY, Box, Region, hull, meet, of_class
from searcher.families.classes import OF_FORESTS, graph_class

_MOST_BOXES = 600


def tightened(box: Box, n: int) -> Box | None:
    """The same graphs of order n >= 3, with what follows from the limits made explicit. None if there are none."""
    while all(low <= high for low, high in box.spans):
        if (tighter := reduce(meet, _consequences(box, n), box)) == box:
            return box
        box = tighter
    return None


def _consequences(box: Box, n: int) -> Iterable[Box]:
    (fewest, most), least, largest = box.edges, box.min_degree[0], box.max_degree[1]
    yield Box(
        edges=(
            max((n * least + 1) // 2, n - box.components[1]),
            min(n * largest // 2, comb(n - box.components[0] + 1, 2)),
        ),
        min_degree=(int(box.components[1] == 1), min(largest, 2 * most // n)),
        max_degree=(max(least, -(-2 * fewest // n)), n - 1),
        components=(max(1, n - most), n),
    )
    if (
        most <= n - box.components[1] or box.girth[0] > n
    ):  # a forest has n - m components, and others have more
        yield Box((0, n - box.components[0]), (0, 1), girth=(ANY, ANY), classes=OF_FORESTS)
    if box.girth[1] < ANY:
        yield Box(edges=(n - box.components[1] + 1, ANY))
    for entry in map(graph_class, box.classes):
        yield entry.within(n)
        if box.girth[0] > 3:
            yield entry.without_triangles
    if box.girth[0] > 3:
        yield of_class("k4-free")._replace(edges=(0, n * n // 4))
    if box.girth[0] > 4:
        yield of_class("square-free")


def union(*regions: Region) -> Region:
    """Past a limit, one box round them all."""
    boxes = list(dict.fromkeys(box for region in regions for box in region))
    return [reduce(hull, boxes)] if len(boxes) > _MOST_BOXES else boxes


def intersection(one: Region, other: Region, n: int) -> Region:
    if len(one) * len(other) > _MOST_BOXES:
        shorter, one = (one, other) if len(one) < len(other) else (other, one)
        other = [reduce(hull, shorter)]
    return union([box for a in one for b in other if (box := tightened(meet(a, b), n))])

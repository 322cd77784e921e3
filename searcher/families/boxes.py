"""Sets of graphs of one order, given by classes and by ranges of edges, degrees and girth."""

from collections.abc import Iterable
from typing import NamedTuple

ANY = 10**9
"""No upper limit. As a girth, it is that of a forest."""

Span = tuple[int, int]


class Box(NamedTuple):
    """The graphs that meet all of these. The ranges are closed."""

    edges: Span = (0, ANY)
    min_degree: Span = (0, ANY)
    max_degree: Span = (0, ANY)
    girth: Span = (3, ANY)
    components: Span = (1, ANY)
    classes: frozenset[str] = frozenset()

    @property
    def spans(self) -> tuple[Span, ...]:
        return self.edges, self.min_degree, self.max_degree, self.girth, self.components


Region = list[Box]
"""The union of its boxes."""


EVERYTHING = Box()
CONNECTED = Box(components=(1, 1))
DISCONNECTED = Box(components=(2, ANY))
FOREST = Box(girth=(ANY, ANY))
TRIANGLE_FREE = Box(girth=(4, ANY))


def of_class(*names: str) -> Box:
    return Box(classes=frozenset(names))


def _box(spans: Iterable[Span], classes: frozenset[str]) -> Box:
    edges, min_degree, max_degree, girth, components = spans
    return Box(edges, min_degree, max_degree, girth, components, classes)


def meet(one: Box, other: Box) -> Box:
    spans = ((max(a, c), min(b, d)) for (a, b), (c, d) in zip(one.spans, other.spans, strict=True))
    return _box(spans, one.classes | other.classes)


def hull(one: Box, other: Box) -> Box:
    spans = ((min(a, c), max(b, d)) for (a, b), (c, d) in zip(one.spans, other.spans, strict=True))
    return _box(spans, one.classes & other.classes)

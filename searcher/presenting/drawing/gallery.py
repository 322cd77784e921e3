"""Many graphs with captions in one picture."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from searcher.constructions.recognise import recognise
from searcher.graphs import graph6
from searcher.graphs.graph import Graph
from searcher.presenting.document import Exhibit
from searcher.presenting.drawing.lettering import wrapped
from searcher.presenting.drawing.marking import marking
from searcher.presenting.drawing.scene import MAX_ORDER
from searcher.presenting.drawing.sketch import Sketch

MOST_PANELS = 48
COLUMNS = 4
LINE_HEIGHT = 0.095
"""The unit of length is the width of a panel."""

_CAPTION_WIDTH = 16  # ems
_LONGEST_CODE = 27
_SIDE, _GAP = 0.76, 0.16
_KEY = "Darker vertices have larger diagonal entries of B. Red rings mark a pair that attains ω."


@dataclass(frozen=True)
class Text:
    """A line, centred on its place."""

    x: float
    y: float
    words: str
    is_bold: bool = False


@dataclass(frozen=True)
class Panel:
    """The sketch's unit square has this side, and its lower left corner here."""

    sketch: Sketch
    x: float
    y: float
    side: float = _SIDE


class Gallery:
    """Panels and lines of text, whatever the file format. They reach from y = 0 down to -height."""

    def __init__(self, title: str, exhibits: Sequence[Exhibit], cautions: Sequence[str], most_parts: float):
        shown = _chosen(exhibits)
        self.width = max(2, min(COLUMNS, len(shown)))
        self.height = 0.0
        self.panels: list[Panel] = []
        self.texts: list[Text] = []
        self.omissions = [f"{len(shown)} of the {len(exhibits):,} graphs are drawn."] * (
            len(shown) < len(exhibits)
        )
        self._parts_left = most_parts
        """Vertices and edges that there is still room for."""
        self._paragraph(title, is_bold=True)
        for start in range(0, len(shown), COLUMNS):
            self._row(shown[start : start + COLUMNS])
        self.height += _GAP
        for words in [
            *self.omissions,
            *cautions,
            *[_KEY] * any(panel.sketch.ringed for panel in self.panels),
        ]:
            self._paragraph(words)

    def _paragraph(self, words: str, is_bold: bool = False) -> None:
        lines = wrapped(words, _CAPTION_WIDTH * self.width, 5, is_bold)
        self.height = self._write([(line, is_bold) for line in lines], self.width / 2, self.height)

    def _write(self, lines: Sequence[tuple[str, bool]], x: float, depth: float) -> float:
        """Returns the depth that the lines reach."""
        self.texts += [Text(x, -depth - (k + 0.5) * LINE_HEIGHT, *line) for k, line in enumerate(lines)]
        return depth + len(lines) * LINE_HEIGHT

    def _row(self, exhibits: Sequence[Exhibit]) -> None:
        graphs = [graph6.decode(exhibit.graph6) for exhibit in exhibits]
        sketches = [self._sketch(graph, exhibit) for graph, exhibit in zip(graphs, exhibits, strict=True)]
        tall = _SIDE * max(
            float(np.ptp(one.points[:, 1])) + 2 * one.radius if one else 0.1 for one in sketches
        )
        top, left = self.height + _GAP, (self.width - len(exhibits)) / 2 * (self.width < COLUMNS)
        for column, (exhibit, graph, sketch) in enumerate(zip(exhibits, graphs, sketches, strict=True)):
            middle = left + column + 0.5
            if sketch:
                self.panels.append(Panel(sketch, middle - _SIDE / 2, -top - (tall + _SIDE) / 2))
            else:
                self.texts.append(Text(middle, -top - tall / 2, "too large to draw here"))
            short = exhibit.graph6 if len(exhibit.graph6) <= _LONGEST_CODE else "no name"
            caption = [(line, True) for line in wrapped(recognise(graph) or short, _CAPTION_WIDTH, 5, True)]
            key = [marked.key] if (marked := marking(exhibit.at, graph.n)) else []
            for remark in (f"n = {graph.n}, m = {graph.m}", *exhibit.remarks, *key):
                caption += [(line, False) for line in wrapped(remark, _CAPTION_WIDTH, 2)]
            self.height = max(self.height, self._write(caption, middle, top + tall + _GAP / 3))

    def _sketch(self, graph: Graph, exhibit: Exhibit) -> Sketch | None:
        if graph.n > MAX_ORDER or graph.n + graph.m > self._parts_left:
            return None
        self._parts_left -= graph.n + graph.m
        return Sketch.of(graph, exhibit.h, marking(exhibit.at, graph.n))


def _chosen(exhibits: Sequence[Exhibit]) -> list[Exhibit]:
    seen: Counter[Hashable] = Counter()
    turns = []
    for index, exhibit in enumerate(exhibits):
        seen[exhibit.section] += 1
        turns.append((seen[exhibit.section], index))
    return [exhibits[index] for index in sorted(index for _, index in sorted(turns)[:MOST_PANELS])]

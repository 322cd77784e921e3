"""What a picture shows, whatever the file format."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import fmpq

from searcher.errors import InputError
from searcher.evaluation.step import parse_step
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.numbers.value import Value
from searcher.presenting.drawing.layout import Points, layout, radius_for
from searcher.presenting.drawing.lettering import ems, printable

MAX_ORDER = 600
SHADES = 64
MARK, EDGE, INK, ZERO = "d62728", "8a8f98", "222222", "e3e3e3"
"""Colours: of the pair that attains ω, of edges, of text and outlines, and of an entry that is 0."""

LABEL_SIZE = 0.032
"""The size of the type beside a vertex, where the points lie in the unit square."""

_BESIDE = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
_RIGHT_EDGE = 1.15  # the heat map's labels begin here
_MOST_LABELLED = 60
_MOST_TICKS = 24
_LONGEST_LABEL = 24


@dataclass(frozen=True)
class Scale:
    """Colours from light to dark, for the numbers from `low` to `high`."""

    colours: list[str]
    low: fmpq
    high: fmpq
    logarithmic: bool

    def shade(self, number: fmpq) -> int:
        """An index into `colours`, or -1 for 0. No float holds the number, which may be 1e-400."""
        if number == 0:
            return -1
        if self.low == self.high:
            return SHADES // 2
        if self.logarithmic:
            share = (_log(number) - _log(self.low)) / (_log(self.high) - _log(self.low))
        else:
            share = int(((number - self.low) / (self.high - self.low) * SHADES).floor()) / SHADES
        return max(0, min(SHADES - 1, int(share * SHADES)))

    @property
    def shown(self) -> list[str]:
        """The colours of its legend."""
        return self.colours if self.low < self.high else [self.colours[SHADES // 2]]

    @property
    def ends(self) -> tuple[str, str]:
        return Value(self.low).decimal(3), Value(self.high).decimal(3)


@dataclass(frozen=True)
class Scene:
    graph: Graph
    points: Points
    radius: float
    """Of a vertex, where the points lie in the unit square."""
    labels: list[str]
    b: list[list[fmpq]]
    h: Fraction
    pair: tuple[int, int]
    """The first pair that attains ω."""
    pairs: int
    diagonal: Scale
    entries: Scale

    def fill(self, vertex: int) -> str:
        return self.diagonal.colours[self.diagonal.shade(self.b[vertex][vertex])]

    def shades(self) -> list[list[int]]:
        return [[self.entries.shade(entry) for entry in row] for row in self.b]

    def label_places(self) -> dict[int, tuple[float, float]]:
        """The middle of each label. One that finds no free place beside its vertex is left out."""
        wanted = dict.fromkeys([*self.pair, *range(self.graph.n if self.graph.n <= _MOST_LABELLED else 0)])
        if self.labels_fit_inside:
            return {vertex: tuple(self.points[vertex]) for vertex in wanted}
        places = {}
        boxes = [(x, y, self.radius, self.radius) for x, y in self.points]  # middles and half sides
        for vertex in wanted:
            (x, y), wide, high = (
                self.points[vertex],
                LABEL_SIZE * ems(self.labels[vertex]) / 2,
                0.6 * LABEL_SIZE,
            )
            gap = self.radius + (0.018 if vertex in self.pair else 0.004)
            for right, up in _BESIDE:
                u, v = x + right * (gap + wide), y + up * (gap + high)
                is_free = all(abs(u - a) >= wide + c or abs(v - b) >= high + d for a, b, c, d in boxes)
                if is_free and u + wide < _RIGHT_EDGE:
                    places[vertex] = u, v
                    boxes.append((u, v, wide, high))
                    break
        return places

    @property
    def labels_fit_inside(self) -> bool:
        return self.radius >= 0.025 and max(map(len, self.labels)) <= 2

    def ink(self, vertex: int) -> str:
        """The colour of the vertex's label."""
        dark = self.diagonal.shade(self.b[vertex][vertex]) > 0.6 * SHADES
        return "ffffff" if dark and self.labels_fit_inside else INK

    @property
    def ticks(self) -> range:
        return range(0, self.graph.n, math.ceil(self.graph.n / _MOST_TICKS))

    @property
    def ticks_width(self) -> float:
        return LABEL_SIZE * max(ems(self.labels[vertex]) for vertex in self.ticks)

    @property
    def caption(self) -> str:
        i, j = self.pair
        omega = Value(self.b[i][j])
        value = f"= {omega}" if len(str(omega)) <= 16 else f"≈ {omega.decimal(4)}"
        ties = f", one of {self.pairs} pairs" if self.pairs > 1 else ""
        return f"ω {value} at ({self.labels[i]}, {self.labels[j]}){ties}"

    @property
    def heading(self) -> str:
        step = f"= {self.h}" if len(str(self.h)) <= 16 else f"≈ {float(self.h):.4g}"
        return f"B for n = {self.graph.n}, h {step}"

    @property
    def entries_legend(self) -> str:
        return (
            "entry" + ", log scale" * self.entries.logarithmic + "; grey is 0" * (not self.graph.is_connected)
        )


def compose(graph: Graph, h: Fraction) -> Scene:
    if graph.n > MAX_ORDER:
        raise InputError(f"cannot draw {graph.n:,} vertices: the limit is {MAX_ORDER}")
    facts = Facts(graph, h := parse_step(h))
    b, points = facts.b, layout(graph)
    pairs = [(i, j) for i in range(graph.n) for j in range(i, graph.n) if b[i][j] == facts.omega]
    diagonal = [b[i][i] for i in range(graph.n)]
    least = facts.omega or min(entry for row in b for entry in row if entry != 0)
    return Scene(
        graph=graph,
        points=points,
        radius=radius_for(graph, points),
        labels=[_label(label) for label in graph.vertex_labels],
        b=b,
        h=h,
        pair=pairs[0],
        pairs=len(pairs),
        diagonal=Scale(_ramp("f6f4c8", "5dbfae", "1c4587"), min(diagonal), max(diagonal), False),
        entries=Scale(_ramp("fff6dd", "c79bc8", "35206b"), least, max(diagonal), max(diagonal) > 10 * least),
    )


def _log(number: fmpq) -> float:
    return math.log(int(number.p)) - math.log(int(number.q))


def _ramp(*stops: str) -> list[str]:
    channels = np.array([list(bytes.fromhex(stop)) for stop in stops]).T
    places = np.linspace(0, len(stops) - 1, SHADES)
    mixed = np.array([np.interp(places, range(len(stops)), channel) for channel in channels]).T
    return [bytes(round(value) for value in colour).hex() for colour in mixed]


def _label(label: object) -> str:
    text = printable(" ".join(str(label).split()))
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"

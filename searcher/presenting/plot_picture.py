"""The picture of a plot: the cloud, its hull, and the corner graphs underneath."""

import io
import math
import textwrap
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from searcher.constructions.recognise import recognise
from searcher.graphs import graph6
from searcher.numbers.value import Value
from searcher.presenting.drawing.layout import layout
from searcher.sweeping.hull import Floats, Point
from searcher.sweeping.scatter import Scatter

_BLUE, _RED, _INK, _FAINT = "#1f5fae", "#c9342b", "#1d2430", "#5c6675"
_MOST_NUMBERED = 48
_LARGEST_DRAWN = 120
_MOST_VECTOR_POINTS = 3_000
_COLUMNS = 8
_WIDTH, _PLOT_HEIGHT, _ROW_HEIGHT = 9.0, 6.2, 1.2  # inches
_LABEL_DISTANCE, _LABEL_ROOM = 12, 13  # points
_SETTINGS: Any = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "searcher",
}
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Captions(NamedTuple):
    title: str
    summary: str
    x: str
    y: str


def picture(scatter: Scatter, captions: Captions, format: str) -> bytes:
    corners = scatter.hull.corners
    numbered = corners if len(corners) <= _MOST_NUMBERED else []
    if not numbered:
        captions = captions._replace(
            summary=f"{captions.summary} The corners are too many to draw one by one."
        )
    below = math.ceil(len(numbered) / _COLUMNS) * _ROW_HEIGHT
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a file's name may be in any script
        figure = Figure(figsize=(_WIDTH, _PLOT_HEIGHT + below))
        height = _PLOT_HEIGHT + below
        axes = figure.add_axes((0.115, (below + 0.8) / height, 0.855, (_PLOT_HEIGHT - 1.62) / height))
        outline = np.array([[float(Value(corner.x)), float(Value(corner.y))] for corner in corners])
        _draw_points(axes, scatter.cloud.points(), outline)
        _draw_captions(axes, captions)
        if numbered:
            _number_corners(axes, outline)
            _draw_graphs(figure.add_axes((0.03, 0, 0.94, below / height)), numbered)
        content = io.BytesIO()
        figure.savefig(content, format=format, dpi=160, metadata=_UNDATED.get(format))
    return content.getvalue()


def _draw_points(axes: Axes, cloud: Floats, outline: Floats) -> None:
    is_dense = cloud.shape[1] > _MOST_VECTOR_POINTS
    axes.fill(*outline.T, facecolor="#eef3fa", edgecolor="none")
    axes.plot(*cloud, "o", color=_BLUE, ms=2 if is_dense else 4, mew=0, alpha=0.55, rasterized=is_dense)
    axes.plot(*np.vstack([outline, outline[:1]]).T, color=_RED, linewidth=1)
    is_crowded = len(outline) > _MOST_NUMBERED
    axes.plot(
        *outline.T,
        "o",
        color=_RED,
        ms=2.5 if is_crowded else 5,
        rasterized=len(outline) > _MOST_VECTOR_POINTS,
    )
    axes.margins(0.07)
    for axis, values in zip((axes.xaxis, axes.yaxis), cloud, strict=True):
        if np.allclose(values, values.round(), rtol=0) and abs(values).max() > 0.5:
            axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(colors=_FAINT)


def _fitted(text: str, width: int, lines: int) -> str:
    printable = "".join(letter if letter.isprintable() else "?" for letter in text)
    return textwrap.fill(printable, width, max_lines=lines, placeholder=" …")


def _draw_captions(axes: Axes, captions: Captions) -> None:
    axes.set_xlabel(_fitted(captions.x, 90, 2), color=_INK, size=11)
    axes.set_ylabel(_fitted(captions.y, 55, 2), color=_INK, size=11)
    axes.set_title(_fitted(captions.title, 75, 1), loc="left", color=_INK, size=13, pad=36)
    summary = _fitted(captions.summary, 120, 2)
    axes.annotate(summary, (0, 1), (0, 30), "axes fraction", "offset points", color=_FAINT, size=9, va="top")


def _number_corners(axes: Axes, outline: Floats) -> None:
    """Each number goes outward from its corner, and further out where another is in the way."""
    axes.autoscale_view()
    places = axes.transData.transform(outline) * 72 / axes.figure.dpi
    taken: list[Floats] = []
    for index, place in enumerate(places):
        chord = places[(index + 1) % len(places)] - places[index - 1]
        outward = math.atan2(-chord[0], chord[1]) if chord.any() else 0
        offsets = [
            _LABEL_DISTANCE * reach * np.array([math.cos(outward + turn), math.sin(outward + turn)])
            for reach in (1, 2, 3, 4)
            for turn in (0, 0.5, -0.5, 1, -1)
        ]
        free = (o for o in offsets if all(math.dist(place + o, other) >= _LABEL_ROOM for other in taken))
        offset = next(free, offsets[0])
        taken.append(place + offset)
        leader = {"arrowstyle": "-", "color": _RED, "linewidth": 0.4, "shrinkA": 0}
        axes.annotate(
            str(index + 1),
            tuple(outline[index]),
            tuple(offset),
            textcoords="offset points",
            arrowprops=None if offset is offsets[0] else leader,
            color=_RED,
            size=8,
            weight="bold",
            ha="center",
            va="center",
        )


def _draw_graphs(axes: Axes, corners: Sequence[Point]) -> None:
    axes.set_axis_off()
    axes.set(xlim=(0, _COLUMNS), ylim=(math.ceil(len(corners) / _COLUMNS), 0))
    for index, corner in enumerate(corners):
        (row, column), graph = divmod(index, _COLUMNS), corner.graph
        if graph.n <= _LARGEST_DRAWN:
            places = (layout(graph) - 0.5) * (0.68, -0.6) + (column + 0.5, row + 0.4)
            axes.add_collection(
                LineCollection([places[list(edge)] for edge in graph.edges], color=_FAINT, lw=0.6)
            )
            axes.plot(*places.T, "o", color=_BLUE, ms=min(3.5, 14 / math.sqrt(graph.n)), mew=0)
        name = recognise(graph) or (graph6.encode(graph) if graph.n <= 14 else f"n = {graph.n}")
        name += f"\nand {corner.graphs - 1:,} more" * (corner.graphs > 1)
        axes.text(column + 0.02, row + 0.02, str(index + 1), color=_RED, size=8, weight="bold", va="top")
        axes.text(column + 0.5, row + 0.77, name, color=_INK, size=6.5, ha="center", va="top")

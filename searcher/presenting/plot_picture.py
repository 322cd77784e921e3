"""The picture of a plot: the cloud, its hull, and the corner graphs underneath."""

import io
import math
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.ticker import LogLocator, MaxNLocator

from searcher.constructions.recognise import recognise
from searcher.graphs import graph6
from searcher.numbers.value import Value
from searcher.presenting.drawing.figure import draw_sketch
from searcher.presenting.drawing.gallery import Panel
from searcher.presenting.drawing.lettering import wrapped
from searcher.presenting.drawing.sketch import Sketch
from searcher.sweeping.hull import Floats, Point
from searcher.sweeping.scatter import Scatter

_BLUE, _RED, _INK, _FAINT = "#1f5fae", "#c9342b", "#1d2430", "#5c6675"
_BOUND_COLOURS = ("#1d8a50", "#b8730a", "#7a4bb3")
_MOST_NUMBERED = 48
_LARGEST_DRAWN = 120
_MOST_VECTOR_POINTS = 3_000
_COLUMNS = 7
_WIDTH, _PLOT_HEIGHT, _ROW_HEIGHT, _CELL, _SIDE = 9.0, 6.2, 1.6, 1.22, 0.8  # inches
_CAPTION_SIZE = 6.5  # points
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
    bounds: Sequence[str]


def picture(
    scatter: Scatter,
    corners: Sequence[Point],
    lines: Sequence[Sequence[Point]],
    captions: Captions,
    format: str,
) -> bytes:
    """`lines` join the extremes of the orders. Without them, the corners are joined as a hull."""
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
        axes.set(
            **{f"{name}scale": "log" for name, on in zip("xy", scatter.view.logarithmic, strict=True) if on}
        )
        outline = _on_axes(_floats(corners), scatter)
        if lines:
            for line in lines:
                axes.plot(*_on_axes(_floats(line), scatter).T, color=_RED, linewidth=1)
        else:
            _draw_hull(axes, _floats(corners), scatter)
        _draw_points(axes, scatter.cloud.points(), outline)
        _draw_bounds(axes, scatter, captions.bounds)
        _draw_captions(axes, captions)
        if numbered:
            _number_corners(axes, outline, is_hull=not lines)
            _draw_graphs(
                figure.add_axes((0, 0, 1, below / height), xlim=(0, _WIDTH), ylim=(-below, 0)), numbered
            )
        content = io.BytesIO()
        figure.savefig(content, format=format, dpi=160, metadata=_UNDATED.get(format))
    return content.getvalue()


def _floats(points: Sequence[Point]) -> Floats:
    return np.array([[float(Value(point.x)), float(Value(point.y))] for point in points])


def _on_axes(points: Floats, scatter: Scatter) -> Floats:
    """What has no place on a log axis becomes NaN, which is not drawn."""
    shown = (points[:, list(scatter.view.logarithmic)] > 0).all(axis=1, keepdims=True)
    return np.where(shown, points, np.nan)


def _draw_hull(axes: Axes, corners: Floats, scatter: Scatter) -> None:
    """On a log axis an edge is a curve, which bends most near its ends. It does not stretch the axes."""
    path = corners
    if any(scatter.view.logarithmic):
        shares = 0.5 * 10 ** -(np.linspace(0, 4.2, 2 + 20_000 // max(len(corners), 100))[:, None, None] ** 2)
        starts, ends = corners, np.roll(corners, -1, axis=0)
        halves = [starts[None], starts + shares[::-1] * (ends - starts), ends + shares * (starts - ends)]
        path = np.concatenate(halves).swapaxes(0, 1).reshape(-1, 2)
    axes.add_artist(Polygon(path, facecolor="#eef3fa", edgecolor=_RED, linewidth=1))


def _draw_bounds(axes: Axes, scatter: Scatter, names: Sequence[str]) -> None:
    """A bound is a line if x determines it, or x and the order do. Otherwise it is a dot for each graph."""
    for place, name in enumerate(names):
        colour = _BOUND_COLOURS[place % len(_BOUND_COLOURS)]
        clouds = [cloud.points() for (bound, _), cloud in sorted(scatter.bounds.items()) if bound == place]
        whole = np.concatenate(clouds, axis=1)
        for points in [whole] if _is_curve(whole) else clouds:
            if _is_curve(points) and points.size and np.ptp(points[0]):
                axes.plot(*points[:, points[0].argsort()], "--", color=colour, linewidth=1.3)
            else:
                is_dense = whole.shape[1] > _MOST_VECTOR_POINTS
                axes.plot(*points, "_", color=colour, ms=6, rasterized=is_dense)
        label = "\n".join(wrapped(name + " (no value to draw)" * (not whole.size), 30, 2))
        axes.plot([], [], "--", color=colour, label=f" {label}")
    if names:
        axes.legend(fontsize=9)


def _is_curve(points: Floats) -> bool:
    """Whether one x has one y, and y seldom turns round as x grows."""
    x, y = points[:, points[0].argsort()]
    steps = np.diff(y)
    is_step = abs(steps) > 1e-5 * np.maximum(abs(y[1:]), abs(y[:-1]))
    is_same_x = np.diff(x) <= 1e-9 * abs(x[1:])
    turns = np.count_nonzero(np.diff(np.sign(steps[is_step])))
    return bool(not (is_step & is_same_x).any() and (turns <= 4 or (x == x.round()).all()))


def _draw_points(axes: Axes, cloud: Floats, outline: Floats) -> None:
    is_dense = cloud.shape[1] > _MOST_VECTOR_POINTS
    axes.plot(*cloud, "o", color=_BLUE, ms=2 if is_dense else 4, mew=0, alpha=0.55, rasterized=is_dense)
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
        is_whole = np.allclose(values, values.round(), rtol=0) and abs(values).max(initial=0) > 0.5
        if is_whole and axis.get_scale() == "linear":
            axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
        elif axis.get_scale() == "log":  # the usual labels need mathtext, which users' text must not reach
            axis.set_major_formatter("{x:g}")
            is_narrow = len(values) and values.max() < 300 * values.min()
            axis.set_minor_locator(LogLocator(subs=(2, 5) if is_narrow else "auto"))
            axis.set_minor_formatter("{x:g}" if is_narrow else "")
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(colors=_FAINT)


def _fitted(text: str, width: float, lines: int) -> str:
    return "\n".join(wrapped(text, width, lines))


def _draw_captions(axes: Axes, captions: Captions) -> None:
    axes.set_xlabel(_fitted(captions.x, 52, 2), color=_INK, size=11)
    axes.set_ylabel(_fitted(captions.y, 31, 2), color=_INK, size=11)
    axes.set_title(_fitted(captions.title, 43, 1), loc="left", color=_INK, size=13, pad=36)
    summary = _fitted(captions.summary, 63, 3)
    axes.annotate(summary, (0, 1), (0, 30), "axes fraction", "offset points", color=_FAINT, size=9, va="top")


def _number_corners(axes: Axes, outline: Floats, is_hull: bool) -> None:
    """Each number goes outward from its corner, and further out where another is in the way."""
    axes.autoscale_view()
    places = axes.transData.transform(outline) * 72 / axes.figure.dpi
    taken: list[Floats] = []
    for index, place in enumerate(places):
        if np.isnan(place).any():
            continue
        chord = np.nan_to_num(places[(index + 1) % len(places)] - places[index - 1])
        outward = math.atan2(-chord[0], chord[1]) if is_hull and chord.any() else math.pi / 4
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
    for index, corner in enumerate(corners):
        (row, column), graph = divmod(index, _COLUMNS), corner.graph
        middle, top = _WIDTH / 2 + (column + 0.5 - _COLUMNS / 2) * _CELL, -row * _ROW_HEIGHT
        if graph.n <= _LARGEST_DRAWN:
            draw_sketch(
                axes, Panel(Sketch.of(graph, None), middle - _SIDE / 2, top - 0.12 - _SIDE, _SIDE), _SIDE
            )
        name = recognise(graph) or (graph6.encode(graph) if graph.n <= 14 else f"n = {graph.n}")
        lines = [name, *[f"and {corner.graphs - 1:,} more"] * (corner.graphs > 1)]
        caption = "\n".join(_fitted(line, 70 * _CELL / _CAPTION_SIZE, 4) for line in lines)
        axes.text(middle - _CELL / 2, top, str(index + 1), color=_RED, size=8, weight="bold", va="top")
        axes.text(middle, top - 0.2 - _SIDE, caption, color=_INK, size=_CAPTION_SIZE, ha="center", va="top")

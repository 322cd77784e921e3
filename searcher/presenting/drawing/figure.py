"""The picture as SVG or PNG, through matplotlib."""

import io
import warnings
from collections.abc import Callable

import matplotlib.style
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from searcher.presenting.drawing.gallery import Gallery, Panel
from searcher.presenting.drawing.lettering import wrapped
from searcher.presenting.drawing.scene import EDGE, INK, MARK, ZERO, Scale, Scene
from searcher.presenting.drawing.sketch import Sketch

_STYLE = {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "searcher", "font.size": 10}
_PANEL_INCHES = 2.4
Spelling = Callable[[str], str]


def render(scene: Scene, format: str) -> bytes:
    def fill(figure: Figure, spell: Spelling) -> None:
        left = 0.02 - max(0, 0.36 * scene.ticks_width - 0.07)  # room for the heat map's labels
        _graph(figure.add_axes((left, 0.12, 0.42, 0.84)), scene, spell)
        _heat_map(figure.add_axes((0.55, 0.12, 0.42, 0.84)), scene, spell)
        _legend(figure.add_axes((left + 0.06, 0.05, 0.3, 0.025)), scene.diagonal, "diagonal entry of B")
        _legend(figure.add_axes((0.61, 0.05, 0.3, 0.025)), scene.entries, scene.entries_legend)

    return _file(fill, (10, 5), format, dpi=130 if scene.graph.n <= 60 else 200)


def render_gallery(gallery: Gallery, format: str) -> bytes:
    def fill(figure: Figure, spell: Spelling) -> None:
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, gallery.width), ylim=(-gallery.height, 0))
        axes.set_axis_off()
        for panel in gallery.panels:
            draw_sketch(axes, panel, _PANEL_INCHES * panel.side)
        for text in gallery.texts:
            weight = "bold" if text.is_bold else "normal"
            axes.text(
                text.x,
                text.y,
                spell(text.words),
                color=f"#{INK}",
                weight=weight,
                ha="center",
                va="center_baseline",
            )

    return _file(fill, (_PANEL_INCHES * gallery.width, _PANEL_INCHES * gallery.height), format, dpi=130)


def _file(
    fill: Callable[[Figure, Spelling], None], inches: tuple[float, float], format: str, dpi: int
) -> bytes:
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # SVG leaves fonts to its viewer
        figure = Figure(figsize=inches)
        fill(figure, str if format == "svg" else _in_the_font)
        file = io.BytesIO()
        metadata = {"Date": None, "Creator": None} if format == "svg" else {"Software": None}
        figure.savefig(file, format=format, dpi=dpi, metadata=metadata, bbox_inches="tight", pad_inches=0.15)
    return file.getvalue()


def draw_sketch(axes: Axes, panel: Panel, inches: float) -> None:
    """`inches` is the side of the panel on the page."""
    sketch = panel.sketch
    points, width = (
        (panel.x, panel.y) + panel.side * sketch.points,
        max(0.4, (16 + 4 * inches) * sketch.radius),
    )
    segments = list((panel.x, panel.y) + panel.side * sketch.segments)
    axes.add_collection(LineCollection(segments, colors=f"#{EDGE}", linewidths=width, zorder=2))
    discs = [Circle((x, y), panel.side * sketch.radius) for x, y in points]
    fills = [f"#{fill}" for fill in sketch.fills]
    axes.add_collection(PatchCollection(discs, facecolors=fills, edgecolors=f"#{INK}", linewidths=width / 2))
    for x, y in points[sketch.ringed]:
        ring = panel.side * sketch.radius + 0.014
        axes.add_patch(Circle((x, y), ring, fill=False, ec=f"#{MARK}", lw=1 + inches / 4))


def _in_the_font(text: str) -> str:
    font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    return "".join(c if font.get_char_index(ord(c)) else f"[U+{ord(c):04X}]" for c in text)


def _graph(axes: Axes, scene: Scene, spell: Spelling) -> None:
    axes.set(xlim=(-0.08, 1.08), ylim=(-0.08, 1.08), aspect="equal")
    axes.set_axis_off()
    axes.set_title("\n".join(map(spell, wrapped(scene.caption, 28, 12))), color=f"#{MARK}", pad=12)
    draw_sketch(axes, Panel(Sketch.from_scene(scene), 0, 0, 1), 4)
    size = min(11, 290 * scene.radius) if scene.labels_fit_inside else 7
    for vertex, place in scene.label_places().items():
        colour = f"#{scene.ink(vertex)}"
        axes.text(
            *place, spell(scene.labels[vertex]), color=colour, size=size, ha="center", va="center_baseline"
        )


def _pixels(colours: list[str]) -> np.ndarray:
    return np.array([list(bytes.fromhex(colour)) for colour in colours], dtype=np.uint8)


def _heat_map(axes: Axes, scene: Scene, spell: Spelling) -> None:
    axes.imshow(_pixels([*scene.entries.colours, ZERO])[np.array(scene.shades())], interpolation="none")
    axes.set_title(scene.heading, pad=10)
    names = [spell(scene.labels[vertex]) for vertex in scene.ticks]
    axes.xaxis.tick_top()
    axes.set_xticks(scene.ticks, names, rotation=90 if max(map(len, names)) > 2 else 0)
    axes.set_yticks(scene.ticks, names)
    axes.tick_params(length=0, labelsize=8)
    side = max(1, scene.graph.n / 40)
    for i, j in sorted({scene.pair, scene.pair[::-1]}):
        corner = (j - side / 2, i - side / 2)
        axes.add_patch(
            Rectangle(corner, side, side, fill=False, ec=f"#{MARK}", lw=2, clip_on=False, zorder=3)
        )


def _legend(axes: Axes, scale: Scale, title: str) -> None:
    axes.imshow(_pixels(scale.shown)[None], extent=(0, 1, 0, 1), aspect="auto", interpolation="none")
    axes.set_xticks([0, 1], scale.ends)
    axes.set_yticks([])
    axes.tick_params(labelsize=9)
    axes.set_xlabel(title, labelpad=-10, fontsize=9)

"""Pictures of graphs: their vertices coloured by b_ii, the pair that attains ω, and B as a heat map."""

import math
import os
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from searcher.errors import InputError
from searcher.graphs.graph import Graph
from searcher.presenting.document import Exhibit
from searcher.presenting.drawing import inline, tikz
from searcher.presenting.drawing.gallery import Gallery
from searcher.presenting.drawing.marking import Marking
from searcher.presenting.drawing.scene import compose
from searcher.presenting.drawing.sketch import Sketch
from searcher.presenting.output import checked_output, write_output

__all__ = ["checked_picture", "draw", "draw_gallery", "graph_svg"]

_SUFFIXES = (".svg", ".png", ".tex", ".tikz")


def checked_picture(path: str | os.PathLike[str]) -> Path:
    target = checked_output(path)
    if target.suffix.lower() not in _SUFFIXES:
        raise InputError(f"cannot draw to {target}: the name must end in .svg, .png, .tex or .tikz")
    return target


def draw(graph: Graph, path: str | os.PathLike[str], h: Fraction = Fraction(1)) -> None:
    """Write the picture as SVG, PNG, a LaTeX document (.tex) or a bare tikzpicture (.tikz)."""
    target = checked_picture(path)
    suffix = target.suffix.lower()
    if suffix in (".tex", ".tikz") and graph.n > tikz.MAX_ORDER:
        raise InputError(f"TikZ is limited to {tikz.MAX_ORDER} vertices, not {graph.n:,}: use .svg or .png")
    scene = compose(graph, h)
    if suffix in (".tex", ".tikz"):
        content = (tikz.document if suffix == ".tex" else tikz.picture)(scene).encode()
    else:
        from searcher.presenting.drawing.figure import render

        content = render(scene, suffix[1:])
    write_output(target, content)


def draw_gallery(
    path: str | os.PathLike[str], title: str, exhibits: Sequence[Exhibit], cautions: Sequence[str] = ()
) -> list[str]:
    """Write one picture in a format of `draw`. Returns what it says of the graphs that it leaves out."""
    target = checked_picture(path)
    suffix = target.suffix.lower()
    if suffix in (".tex", ".tikz"):
        gallery = Gallery(title, exhibits, cautions, tikz.MOST_GALLERY_PARTS)
        content = (tikz.gallery_document if suffix == ".tex" else tikz.gallery_picture)(gallery).encode()
    else:
        from searcher.presenting.drawing.figure import render_gallery

        gallery = Gallery(title, exhibits, cautions, math.inf)
        content = render_gallery(gallery, suffix[1:])
    write_output(target, content)
    return gallery.omissions


def graph_svg(
    graph: Graph, h: Fraction | None = Fraction(1), size: int = 220, marked: Marking | None = None
) -> str:
    """The graph alone as an <svg> element, `size` pixels wide. It has no ids, so a page may hold many."""
    return inline.element(Sketch.of(graph, h, marked), size)

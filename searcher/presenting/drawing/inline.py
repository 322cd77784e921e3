"""The graph alone, as compact SVG for a web page."""

from html import escape

from searcher.presenting.drawing.scene import EDGE, INK, MARK
from searcher.presenting.drawing.sketch import Sketch

_SIDE, _MARGIN = 840, 80


def element(sketch: Sketch, size: int) -> str:
    places, ends = (
        (_MARGIN + _SIDE * (points * (1, -1) + (0, 1))).round().astype(int).tolist()
        for points in (sketch.points, sketch.segments)
    )
    radius, whole = round(_SIDE * sketch.radius), _SIDE + 2 * _MARGIN
    line = max(2, radius // 6)

    def circle(vertex: int, r: int, fill: str) -> str:
        return f'<circle cx="{places[vertex][0]}" cy="{places[vertex][1]}" r="{r}" fill="{fill}"/>'

    edges = "".join("M{} {} {} {}".format(*start, *end) for start, end in ends)
    discs = "".join(circle(vertex, radius, f"#{sketch.fills[vertex]}") for vertex in range(sketch.graph.n))
    rings = "".join(circle(vertex, radius + 16, "none") for vertex in sketch.ringed)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size:d}" height="{size:d}" '
        f'viewBox="0 0 {whole} {whole}" role="img"><title>{escape(sketch.title)}</title>'
        f'<g stroke="#{INK}" stroke-width="{line / 2:g}">{discs}</g>'
        f'<path d="{edges}" fill="none" stroke="#{EDGE}" stroke-width="{line}"/>'
        f'<g stroke="#{MARK}" stroke-width="9">{rings}</g></svg>'
    )

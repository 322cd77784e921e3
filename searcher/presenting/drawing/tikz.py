"""The picture as TikZ, in ASCII. It needs no package but tikz."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from searcher.presenting.drawing.gallery import Gallery
from searcher.presenting.drawing.layout import Points
from searcher.presenting.drawing.scene import EDGE, INK, MARK, ZERO, Scale, Scene
from searcher.presenting.drawing.sketch import Sketch

MAX_ORDER = 300
"""Past it, a heat map may not fit in the memory that TeX has by default."""
MOST_GALLERY_PARTS = 30_000
"""Vertices and edges, for the same reason."""

_SIDE = 5.6
"""Of each panel in centimetres, which is the picture's unit."""
_MAP_LEFT = 1.4
_PANEL = 3.9
"""The width of a gallery's panel, in centimetres."""

_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi".split()  # noqa: SIM905
_SYMBOLS = {
    **{c: "\\" + c for c in "#$%&_{}"},
    **{c: rf"$\{name}$" for c, name in zip("αβγδεζηθικλμνξ", _GREEK, strict=True)},
    **{"π": r"$\pi$", "ρ": r"$\rho$", "σ": r"$\sigma$", "τ": r"$\tau$", "φ": r"$\phi$", "χ": r"$\chi$"},
    **{"ψ": r"$\psi$", "ω": r"$\omega$", "≈": r"$\approx$", "…": r"\dots{}", "-": "{-}", "`": "{`}"},
    **{"\\": r"$\backslash$", "^": r"\^{}", "~": r"\~{}", "<": "$<$", ">": "$>$", "|": "$|$"},
    **{'"': r"\texttt{\char34}", "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}"},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def escape(text: str) -> str:
    """A character that plain LaTeX has no glyph for is written as its code point."""

    def spell(character: str) -> str:
        if character in _SYMBOLS or character.isascii():
            return _SYMBOLS.get(character, character)
        letter, *marks = list(unicodedata.normalize("NFD", character))
        if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
            return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
        return f"[U+{ord(character):04X}]"

    return "".join(map(spell, unicodedata.normalize("NFC", text)))


def document(scene: Scene) -> str:
    return _document("landscape,margin=1cm", picture(scene))


def _document(geometry: str, body: str) -> str:
    return (
        f"\\documentclass{{article}}\n\\usepackage[{geometry}]{{geometry}}\n\\usepackage{{tikz}}\n"
        f"\\pagestyle{{empty}}\n\\begin{{document}}\n\\centering\n{body}\\end{{document}}\n"
    )


def picture(scene: Scene) -> str:
    lines = [
        rf"\begin{{tikzpicture}}[x={_SIDE}cm,y={_SIDE}cm,font=\scriptsize,inner sep=1.5pt]",
        *_colours(),
        *_graph(scene),
        *_legend(scene.diagonal, "$b_{ii}$"),
        rf"\begin{{scope}}[shift={{({max(_MAP_LEFT, 1.2 + scene.ticks_width):.2f},0)}}]",
        *_heat_map(scene),
        *_legend(scene.entries, scene.entries_legend),
        r"\end{scope}",
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines) + "\n"


def _define(name: str, colour: str) -> str:
    return rf"\definecolor{{{name}}}{{RGB}}{{{','.join(map(str, bytes.fromhex(colour)))}}}"


def gallery_document(gallery: Gallery) -> str:
    width, height = _PANEL * gallery.width + 2, _PANEL * gallery.height + 2
    paper = f"paperwidth={width:.1f}cm,paperheight={height:.1f}cm,margin=0.5cm"
    return _document(paper, gallery_picture(gallery))


def gallery_picture(gallery: Gallery) -> str:
    lines = [rf"\begin{{tikzpicture}}[x={_PANEL}cm,y={_PANEL}cm,font=\scriptsize,inner sep=0]", *_colours()]
    for panel in gallery.panels:
        lines.append(rf"\begin{{scope}}[shift={{({panel.x:.3f},{panel.y:.3f})}},scale={panel.side}]")
        lines += [*_sketch(panel.sketch), r"\end{scope}"]
    for text in gallery.texts:
        words = rf"\textbf{{{escape(text.words)}}}" if text.is_bold else escape(text.words)
        lines.append(rf"\node[ink,anchor=mid] at ({text.x:.3f},{text.y:.3f}) {{{words}}};")
    return "\n".join([*lines, r"\end{tikzpicture}", ""])


def _colours() -> list[str]:
    return [_define(name, colour) for name, colour in [("pair", MARK), ("link", EDGE), ("ink", INK)]]


def _places(points: Points) -> list[str]:
    return [f"({x:.3f},{y:.3f})" for x, y in points]


def _sketch(sketch: Sketch) -> Iterator[str]:
    places, radius = _places(sketch.points), sketch.radius
    width = max(0.15, 16 * radius)
    for place, fill in zip(places, sketch.fills, strict=True):
        style = f"fill=tone,draw=ink,line width={width / 2:.2f}pt"
        yield _define("tone", fill) + rf"\path[{style}] {place} circle ({radius:.4f});"
    edges = ["--".join(_places(ends)) for ends in sketch.segments]
    for start in range(0, len(edges), 20):
        yield rf"\draw[link,line width={width:.2f}pt] {' '.join(edges[start : start + 20])};"
    for vertex in sketch.ringed:
        yield rf"\draw[pair,line width=1pt] {places[vertex]} circle ({radius + 0.014:.4f});"


def _graph(scene: Scene) -> Iterator[str]:
    style = rf"pair,above,font=\small,align=center,text width={1.2 * _SIDE:.1f}cm"
    yield rf"\node[{style}] at (0.5,1.12) {{{escape(scene.caption)}}};"
    yield from _sketch(Sketch.from_scene(scene))
    size = f"scale={min(1, 24 * scene.radius):.2f}" if scene.labels_fit_inside else r"font=\tiny"
    for vertex, (x, y) in scene.label_places().items():
        colour = "ink" if scene.ink(vertex) == INK else "white"
        yield rf"\node[{colour},{size}] at ({x:.3f},{y:.3f}) {{{escape(scene.labels[vertex])}}};"


def _heat_map(scene: Scene) -> Iterator[str]:
    n = scene.graph.n
    yield from _cells(scene)
    yield r"\draw[ink] (0,0) rectangle (1,1);"
    half = max(1 / n, 1 / 40) / 2
    for i, j in sorted({scene.pair, scene.pair[::-1]}):
        corner = f"({(j + 0.5) / n - half:.4f},{1 - (i + 0.5) / n - half:.4f})"
        yield rf"\draw[pair,line width=1pt] {corner} rectangle +({2 * half:.4f},{2 * half:.4f});"
    upright = max(map(len, scene.labels)) <= 2 and n <= 16
    for vertex in scene.ticks:
        label, middle = escape(scene.labels[vertex]), (vertex + 0.5) / n
        yield rf"\node[left,font=\tiny] at (0,{1 - middle:.4f}) {{{label}}};"
        yield rf"\node[{'above' if upright else 'rotate=90,right'},font=\tiny] at ({middle:.4f},1) {{{label}}};"
    yield rf"\node[above,font=\small] at (0.5,0 |- current bounding box.north) {{{escape(scene.heading)}}};"


def _cells(scene: Scene) -> Iterator[str]:
    """Runs of equal cells as TeX rules, a colour at a time: as many paths would exhaust TeX's memory."""
    n = scene.graph.n
    runs: defaultdict[int, list[str]] = defaultdict(list)
    pen: defaultdict[int, int] = defaultdict(int)  # the column where each colour's last run ended
    for i, row in enumerate(scene.shades()):
        start = 0
        for shade, run in groupby(row):
            length = len(list(run))
            runs[shade].append(rf"\cells{{{start - pen[shade]}}}{{{n - i}}}{{{length}}}")
            pen[shade] = start = start + length
    yield rf"\edef\cell{{\dimexpr\the\dimexpr{_SIDE}cm/{n}\relax\relax}}"
    yield r"\def\cells#1#2#3{\kern#1\cell\vrule width#3\cell height#2\cell depth\dimexpr\cell-#2\cell\relax\relax}"
    for shade, parts in sorted(runs.items()):
        yield _define("tone", [*scene.entries.colours, ZERO][shade])
        yield r"\node[text=tone,anchor=base west,inner sep=0,outer sep=0,transform shape] at (0,0) {%"
        yield from ("".join(parts[start : start + 8]) + "%" for start in range(0, len(parts), 8))
        yield "};"


def _legend(scale: Scale, title: str) -> Iterator[str]:
    for k, colour in enumerate(scale.shown):
        left = 0.1 + 0.8 * k / len(scale.shown)
        yield _define("tone", colour) + rf"\fill[tone] ({left:.4f},-0.15) rectangle (0.9,-0.11);"
    yield r"\draw[ink] (0.1,-0.15) rectangle (0.9,-0.11);"
    for x, words in zip((0.1, 0.9, 0.5), (*scale.ends, title), strict=True):
        yield rf"\node[anchor=base] at ({x},-0.21) {{{words}}};"

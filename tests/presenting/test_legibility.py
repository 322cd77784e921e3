"""No vertex hides an edge, and no text is printed over other text."""

import math
import re
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import searcher
from searcher.graphs import graph6
from searcher.graphs.graph import Graph
from searcher.presenting.document import Exhibit
from searcher.presenting.drawing import draw, draw_gallery, graph_svg
from searcher.presenting.drawing.sketch import Sketch
from searcher.reading import resolve_one

HUB_ON_AN_EDGE = "F}ncw"
SYMMETRIC = [
    *(nx.wheel_graph(n) for n in (5, 7, 9, 13)),
    *(
        nx.complete_multipartite_graph(*sizes)
        for sizes in [(1, 2, 2, 2), (3, 3, 3), (2, 9), (6, 6), (1,) * 20]
    ),
    *(nx.hypercube_graph(k) for k in (3, 4, 5)),
    *(nx.petersen_graph(), nx.icosahedral_graph(), nx.lollipop_graph(8, 6), nx.barbell_graph(6, 3)),
    *(nx.grid_2d_graph(5, 6), nx.windmill_graph(4, 4), nx.circulant_graph(16, [1, 4, 8])),
]


def distance(point, start, end):
    (x, y), (a, b), (c, d) = point, start, end
    if (x - a) * (c - a) + (y - b) * (d - b) <= 0 or (x - c) * (a - c) + (y - d) * (b - d) <= 0:
        return min(math.dist(point, start), math.dist(point, end))
    return abs((c - a) * (y - b) - (d - b) * (x - a)) / math.dist(start, end)


def assert_clear(graph, points, radius, segments):
    """Each segment runs from rim to rim of its own two vertices, and passes all others."""
    assert all(math.dist(p, q) > 2 * radius for p, q in combinations(points, 2))
    for edge, ends in zip(graph.edges, segments, strict=True):
        for vertex, end in zip(edge, ends, strict=True):
            assert math.dist(points[vertex], end) == pytest.approx(radius, rel=0.15)
        passed = (point for vertex, point in enumerate(points) if vertex not in edge)
        assert all(distance(point, *ends) > 1.3 * radius for point in passed), graph6.encode(graph)


def check_sketches(sources):
    for graph in map(resolve_one, sources):
        sketch = Sketch.of(graph, None)
        assert_clear(graph, sketch.points.tolist(), sketch.radius, sketch.segments.tolist())
        assert sketch.radius > 0.02 or graph.n > 7


def test_no_vertex_lies_on_an_edge_of_others():
    random = [nx.gnp_random_graph(8 + seed % 13, 0.2 + seed % 4 / 5, seed) for seed in range(20)]
    check_sketches([*nx.graph_atlas_g()[1:53], HUB_ON_AN_EDGE, *SYMMETRIC, *random])


def test_where_edges_have_no_room_the_vertices_still_stay_apart():
    for source in (nx.complete_bipartite_graph(3, 60), nx.lollipop_graph(40, 40), nx.complete_graph(40)):
        sketch = Sketch.of(resolve_one(source), None)
        assert all(math.dist(p, q) > 2 * sketch.radius for p, q in combinations(sketch.points.tolist(), 2))


@pytest.mark.slow
def test_nor_in_any_graph_of_order_six_or_seven():
    check_sketches([*nx.graph_atlas_g()[53:], *nx.nonisomorphic_trees(11)])


def test_inline_svg_and_tikz_are_as_clear(tmp_path):
    def pairs(numbers):
        return list(zip(*[iter(numbers)] * 2, strict=True))

    graph = resolve_one(HUB_ON_AN_EDGE)
    _, discs, path, _ = ElementTree.fromstring(graph_svg(graph))
    points = [(int(disc.get("cx")), int(disc.get("cy"))) for disc in discs]
    ends = pairs(map(int, re.findall(r"\d+", path.get("d"))))
    assert_clear(graph, points, int(discs[0].get("r")), pairs(ends))

    draw(graph, tmp_path / "a.tikz")
    text = (tmp_path / "a.tikz").read_text()
    discs = [[*map(float, found)] for found in re.findall(r"pt\] \((\S+),(\S+)\) circle \((\S+)\)", text)][
        : graph.n
    ]
    lines = [pairs(map(float, found)) for found in re.findall(r"\((\S+),(\S+)\)--\((\S+),(\S+)\)", text)]
    assert_clear(graph, [disc[:2] for disc in discs], discs[0][2], lines)
    assert text.index("draw[link") > text.rindex("fill=tone"), "where there is no room, edges lie on top"


@pytest.fixture
def overprints(monkeypatch):
    """The pairs of texts that meet, as matplotlib sets them."""
    found = []

    def inspect(figure, *arguments, **options):
        figure.draw_without_rendering()
        texts = [text for axes in figure.axes for text in (*axes.texts, axes.title) if text.get_text()]
        texts += [label for axes in figure.axes if axes.images for label in axes.get_yticklabels()]
        boxes = [(text.get_text(), Text.get_window_extent(text).padded(-1)) for text in texts]
        assert len(boxes) > 8
        found.extend((a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other))

    monkeypatch.setattr(Figure, "savefig", inspect)
    return found


def test_captions_of_a_plot(overprints, tmp_path):
    searcher.plot("connected", 7, x="(n+1)*omega", y="a", path=tmp_path / "a.png", jobs=1)
    assert overprints == []


def test_captions_of_a_gallery(overprints, tmp_path):
    remarks = ["W" * 60, "@m" * 30, "東京" * 9, "slack root(x^3 - 9*x^2 + 21*x - 7, 3)"]
    codes = [HUB_ON_AN_EDGE, "P" + "W" * 23, "P" + "W" * 23, HUB_ON_AN_EDGE, "Bw"]
    draw_gallery(tmp_path / "a.png", "W" * 200, [Exhibit(code, Fraction(1), remarks) for code in codes])
    assert overprints == []


def test_long_labels(overprints, tmp_path):
    labels = [f"Mathematisches Institut {k}"[-22:] for k in range(12)]
    draw(Graph.from_edges(12, nx.wheel_graph(12).edges, labels), tmp_path / "a.png")
    assert overprints == []

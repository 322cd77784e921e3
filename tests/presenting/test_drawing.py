import shutil
import subprocess
import sys
from fractions import Fraction
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread

from searcher import InputError
from searcher.graphs.graph import Graph
from searcher.presenting.drawing import draw, graph_svg
from searcher.presenting.drawing.layout import crossings, gaps, layout
from searcher.presenting.drawing.scene import MARK, SHADES, compose
from searcher.reading import resolve_one

SVG = "{http://www.w3.org/2000/svg}"
LABELS = ["$x^$", "<b>&amp;", r"\input{x}%", "a_b#~^", "Erdős", "東京", '"];', "}"]
AWKWARD = Graph.from_edges(8, [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 6)], LABELS)


def test_colours_and_pair_follow_the_inverse():
    graph = resolve_one("FsPA?")
    adjacency = nx.to_numpy_array(nx.from_graph6_bytes(b"FsPA?"))
    b = np.linalg.inv(np.eye(7) + (np.diag(adjacency.sum(axis=0)) - adjacency) / 2)
    scene = compose(graph, Fraction(1, 2))
    assert b[scene.pair] == pytest.approx(b.min())
    assert scene.pairs == np.isclose(b, b.min()).sum() // 2
    expected = np.log(b / b.min()) / np.log(b.max() / b.min()) * SHADES
    assert np.abs(np.array(scene.shades()) + 0.5 - expected).max() < 0.51
    assert scene.fill(b.diagonal().argmax()) == scene.diagonal.colours[-1]
    assert scene.fill(b.diagonal().argmin()) == scene.diagonal.colours[0]


def test_entries_too_small_for_a_float_differ_from_zero():
    scene = compose(Graph.from_edges(12, [(i, i + 1) for i in range(10)]), Fraction(1, 10**50))
    first = scene.shades()[0]
    assert scene.entries.ends == ("1e-500", "1")
    assert first == sorted(set(first), reverse=True) and first[-2:] == [0, -1]


def test_layouts_keep_vertices_apart_and_forests_uncrossed():
    forests = [*nx.nonisomorphic_trees(8), nx.path_graph(50), nx.star_graph(30), nx.balanced_tree(3, 3)]
    forests += [nx.random_labeled_tree(90, seed=seed) for seed in range(3)]
    forests.append(nx.disjoint_union_all([nx.path_graph(12), nx.star_graph(4), nx.empty_graph(5)]))
    for source in [*forests, nx.complete_graph(6), nx.complete_bipartite_graph(2, 7), nx.petersen_graph()]:
        graph = resolve_one(source)
        points = layout(graph)
        assert points.min() >= 0 and points.max() <= 1
        assert (gaps(points) + np.eye(graph.n)).min() > 0.001
        assert not nx.is_forest(source) or crossings(graph, points) == 0
    assert crossings(resolve_one("complete:5"), layout(resolve_one("complete:5"))) == 5


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", [".svg", ".PNG", ".tikz"])
def test_files_are_reproducible_and_labels_stay_text(suffix, tmp_path):
    first, second = tmp_path / f"a{suffix}", tmp_path / f"b{suffix}"
    draw(AWKWARD, first)
    draw(AWKWARD, second)
    assert first.read_bytes() == second.read_bytes()
    if suffix == ".svg":
        assert set(LABELS) <= {text.text for text in ElementTree.parse(first).iter(SVG + "text")}
    elif suffix == ".PNG":
        assert (np.round(imread(first)[..., :3] * 255) == list(bytes.fromhex(MARK))).all(axis=2).any()
    else:
        assert r"\input" not in first.read_text() and first.read_text().isascii()


def test_one_vertex_is_drawn_without_pyplot(tmp_path):
    program = (
        "import sys; from searcher.presenting.drawing import Graph, draw;"
        "draw(Graph(1, ()), sys.argv[1]); print('matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program, tmp_path / "a.png"]).strip() == b"False"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_tikz_compiles(tmp_path):
    draw(AWKWARD, tmp_path / "a.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0 and "(1 page" in result.stdout, result.stdout


def test_inline_svg():
    text = graph_svg(AWKWARD, Fraction(1), size=100)
    root = ElementTree.fromstring(text)
    assert len(text) < 2000 and " id=" not in text and root.get("width") == "100"
    assert len(list(root.iter(SVG + "circle"))) == AWKWARD.n + 2
    assert root.find(SVG + "path").get("d").count("M") == AWKWARD.m
    assert root.find(SVG + "title").text == "ω = 0 at ($x^$, a_b#~^), one of 19 pairs"


def test_refusals(tmp_path):
    for graph, name, message in [
        (AWKWARD, "a.jpg", "must end in .svg"),
        (AWKWARD, "missing/a.svg", "no folder"),
        (Graph(5000, ()), "a.svg", "the limit is"),
        (Graph(301, ()), "a.tex", "use .svg"),
    ]:
        with pytest.raises(InputError, match=message):
            draw(graph, tmp_path / name)
    assert not list(tmp_path.iterdir())

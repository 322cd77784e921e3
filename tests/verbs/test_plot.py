from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from searcher import numbers
from searcher.cli import cli
from searcher.errors import InputError
from searcher.graphs.graph import Graph
from searcher.sweeping.hull import Boxes, Hull, Point
from searcher.sweeping.scatter import Cloud
from searcher.verbs.export import export
from searcher.verbs.plot import plot


def cross(p, q, r):
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])


def wrapped(points):
    """Gift wrapping: the corners, anticlockwise from the least point."""
    corners = [min(points)]
    while len(points) > 1:
        here = corners[-1]
        best, *others = (point for point in points if point != here)
        for point in others:
            turn = cross(here, best, point)
            if turn < 0 or (turn == 0 and (point > best) == (best > here)):
                best = point
        if best == corners[0]:
            break
        corners.append(best)
    return corners


def hull_of(*parts):
    hull = Hull()
    for part in parts:
        hull.add(Point(x, y, Graph(1, ())) for x, y in part)
    return hull


nudged = st.builds(lambda whole, nudge: whole + fmpq(nudge, 10**30), st.integers(0, 3), st.integers(-1, 1))
point_lists = st.lists(st.tuples(nudged, nudged), min_size=1, max_size=12)


@given(point_lists, point_lists)
def test_the_hull_agrees_with_gift_wrapping_where_floats_see_no_difference(first, second):
    counts = Counter(first + second)
    found = [((corner.x, corner.y), corner.graphs) for corner in hull_of(first, second).corners]
    assert found == [(point, counts[point]) for point in wrapped(counts)]


def test_only_points_proved_to_be_inside_are_dropped():
    triangle = [(fmpq(0), fmpq(0)), (fmpq(1), fmpq(1, 3)), (fmpq(0), fmpq(1))]
    x = np.linspace(0, 1, 1001)
    on_edge = Boxes.around(x, x, x / 3, x / 3)
    assert len(hull_of(triangle).not_inside(on_edge)) == len(x)
    x, low = np.array([0.3, 0.3, 2.0]), np.array([0.4, 0.0, 0.5])
    assert hull_of(triangle).not_inside(Boxes.around(x, x, low, np.full(3, 0.5))).tolist() == [1, 2]


def test_a_line_of_irrationals_is_proved_and_an_undecided_tie_is_not():
    roots = [numbers.power(k, fmpq(1, 9)) for k in (2, 3, 5, 7)]
    line = hull_of([(root, root + root + 1) for root in roots])
    assert len(line.corners) == 2 and line.is_proved
    twins = hull_of([(numbers.log(6), 0), (numbers.log(2) + numbers.log(3), 0)])
    assert [corner.graphs for corner in twins.corners] == [2] and twins.is_proved
    twins = hull_of([(numbers.sin(2), 0), (numbers.multiply(numbers.sin(1), numbers.cos(1)).scaled(2), 0)])
    assert [corner.graphs for corner in twins.corners] == [2] and not twins.is_proved


@pytest.mark.parametrize(("family", "orders"), [("connected", "2..7"), ("graphs", 5), ("cycle", 5)])
def test_corners_and_ties_agree_with_the_exact_values_of_every_graph(family, orders):
    rows = {
        row.graph6: tuple(value.fraction for value in row.values.values())
        for row in export(family, orders, invariants=["m", "omega"])
    }
    counts = Counter(rows.values())
    corners = plot(family, orders, x="m", y="omega")
    assert [(rows[c.graph6], c.graphs) for c in corners] == [(p, counts[p]) for p in wrapped(counts)]
    assert all((c.x, c.y) == rows[c.graph6] for c in corners)


def test_eigenvalues_agree_with_numpy_in_every_direction():
    graphs = [g for g in nx.graph_atlas_g() if len(g) == 6 and nx.is_connected(g)]
    adjacency = np.array([nx.to_numpy_array(graph) for graph in graphs])
    points = np.linalg.eigvalsh(adjacency.sum(axis=1)[:, None] * np.eye(6) - adjacency)[:, [1, -1]]
    corners = plot("connected", 6, x="a", y="mu")
    found = np.array([[float(corner.x), float(corner.y)] for corner in corners])
    angles = np.linspace(0, 2 * np.pi, 720)
    directions = np.array([np.cos(angles), np.sin(angles)])
    assert np.allclose((found @ directions).max(axis=0), (points @ directions).max(axis=0))
    assert all(cross(*triple) > 1e-9 for triple in combinations(found, 3))
    assert [c.graphs for c in corners] == [np.isclose(points, at).all(axis=1).sum() for at in found]


def test_a_file_with_a_bad_line_and_an_undefined_value(tmp_path):
    file = tmp_path / "few.g6"
    file.write_text("Bw\nC~\nBo\n!!\nBw\n")
    with pytest.warns() as caught:
        corners = plot(file, x="girth", y="1/m", skip_bad=True, format="graph6")
    assert [(c.y, c.graphs) for c in corners] == [(Fraction(1, 6), 1), (Fraction(1, 3), 2)]
    messages = [str(warning.message) for warning in caught]
    assert "Left out as undefined: 1 graph." in messages and "Bad lines, skipped: 1." in messages


def test_the_cloud_stays_small_and_leaves_no_point_far_from_a_dot():
    cloud, x = Cloud(), np.linspace(0, 1, 100_000)
    for scale in (1, 2, 4, 8):
        cloud.add(scale * x, scale * x)
    kept = np.sort(cloud.points()[0])
    assert len(kept) < 1000 and np.diff([0, *kept, 8]).max() < 8 / 200


def test_pictures_keep_text_as_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # a long path would be cut short in the title
    file = Path("$x^$ <&>.g6")
    file.write_text("Bw\nC~\nBo\n")
    for name, start in (("p.svg", b"<?xml"), ("p.PNG", b"\x89PNG"), ("p.pdf", b"%PDF")):
        words = ["plot", str(file), "-x", "m", "--y", "ω", "-o", str(tmp_path / name), "--csv"]
        result = CliRunner().invoke(cli, words)
        assert result.stdout.splitlines()[:2] == ["corner,x,y,graphs,n,graph6,name", "1,2,1/8,1,3,Bo,path:3"]
        assert (tmp_path / name).read_bytes().startswith(start)
    texts = [text.strip() for text in ElementTree.parse(tmp_path / "p.svg").getroot().itertext()]
    assert {"ω", "complete:4", "3 graphs, 3 corners."} <= set(texts)
    assert any("$x^$ <&>.g6" in text for text in texts)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"path": "plot.gif"}, "end its name in"),
        ({"path": "nowhere/plot.svg"}, "no folder"),
        ({"orders": 12}, "too large to plot"),
        ({"y": "omgea"}, "omega"),
        ({"where": "m > 99"}, "no graph of connected met the condition"),
        ({"y": "10^400*m"}, "too large to draw"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        plot(**{"family": "connected", "orders": 4, "x": "m", "y": "omega"} | changes)


def test_extremes_against_n_are_those_of_a_search(tmp_path):
    formula = "diameter % 3 + a"  # its extremes are not all on one convex hull
    ends = {}
    for row in export("trees", "2..8", invariants=formula, jobs=1):
        ends.setdefault(row.n, []).append(row.values[formula])
    for extremes, picks in {"min": [min], "max": [max], "both": [min, max]}.items():
        found = plot("trees", "2..8", x="n", y=formula, extremes=extremes, jobs=1)
        expected = [
            (n, value, values.count(value))
            for n, values in ends.items()
            for value in sorted({pick(values) for pick in picks})
        ]
        assert [(corner.x, corner.y, corner.graphs) for corner in found] == expected
    for flags in ["--min a --max a", "-x m --min a", "-x m", "-y a --bound nonsense"]:
        words = ["plot", "trees", "5", *flags.split(), "-o", str(tmp_path / "a.svg")]
        assert CliRunner().invoke(cli, words).exit_code == 2


@pytest.fixture
def drawn(monkeypatch):
    """The axes of the last plot."""
    axes = []
    monkeypatch.setattr(
        "matplotlib.figure.Figure.savefig", lambda figure, *_, **__: axes.append(figure.axes[0])
    )
    return axes


def test_a_bound_is_a_line_only_where_x_determines_it(drawn, tmp_path):
    words = ["plot", "trees", "4..8", "--min", "omega", "--log-y", "-j", "1", "-o", str(tmp_path / "a.svg")]
    CliRunner().invoke(
        cli, [*words, "--bound", "1/fib(2*n)", "--bound", "1/diameter"], catch_exceptions=False
    )
    [axes] = drawn
    [line] = [line for line in axes.lines if line.get_linestyle() == "--" and len(line.get_xdata())]
    assert axes.get_yscale() == "log" and list(line.get_xdata()) == [4, 5, 6, 7, 8]
    assert line.get_ydata() == pytest.approx([1 / 21, 1 / 55, 1 / 144, 1 / 377, 1 / 987])
    assert sum(len(line.get_xdata()) for line in axes.lines if line.get_marker() == "_") == 2 + 3 + 4 + 5 + 6


def test_a_log_axis_keeps_small_values_apart_and_counts_what_it_cannot_show(drawn, tmp_path):
    with pytest.warns(UserWarning, match="no place for them: 1 graph"):
        plot("graphs", 4, x="m/10^(9*m)", y="n", log_x=True, path=tmp_path / "a.svg", jobs=1)
    assert sorted(np.log10(drawn[0].lines[0].get_xdata()) // 9) == [-6, -5, -4, -3, -2, -1]
    with pytest.warns(UserWarning, match="no place for them: 11 graphs"):
        plot("graphs", 4, x="-m", y="n", bounds="m", log_x=True, path=tmp_path / "a.svg", jobs=1)

"""The `show` verb, from Python and from the command line."""

import doctest
import json
import shlex
import sys
from fractions import Fraction as F
from pathlib import Path
from types import SimpleNamespace

import mpmath
import networkx as nx
import pytest
from click.testing import CliRunner

from searcher.cli.show import command
from searcher.errors import InputError
from searcher.verbs import show as showing

MANUAL = (Path(__file__).parents[2] / "docs" / "theory.md").read_text("utf-8")


def run(line, stdin=None):
    return CliRunner().invoke(command, shlex.split(line), input=stdin, catch_exceptions=False)


def one(line, stdin=None):
    return json.loads(run(f"{line} --json", stdin).stdout)


def test_reports_keep_the_labels():
    path, kite = showing.show(nx.path_graph("abcd"), nx.Graph(["ab", "bc", "ca", "cd"]))
    assert (path.name, path.graph6, path.n, path.m, path.labels) == ("path:4", "Ch", 4, 3, tuple("abcd"))
    assert (path.omega, path.omega_pair, path.b[0][0]) == (F(1, 21), ("a", "d"), F(13, 21))
    assert (kite.omega, kite.omega_pair) == (F(1, 10), ("a", "d"))
    assert doctest.testmod(showing) == (0, 3)


def test_the_pair_attains_omega():
    for report in showing.show(*nx.graph_atlas_g()[1:53], *nx.nonisomorphic_trees(8), h="2/3"):
        i, j = map(report.labels.index, report.omega_pair)
        assert report.omega == report.b[i][j] == min(map(min, report.b))


def test_json_stays_exact_with_digits():
    line = one("path:2 --h 0.5 --digits 1")
    assert [line[key] for key in ("graph6", "n", "m", "omega")] == ["A_", 2, 1, "1/4"]
    assert (line["b"], line["b_decimal"][0]) == ([["3/4", "1/4"], ["1/4", "3/4"]], ["0.8", "0.2"])


def test_b_is_whole_over_its_scale_at_any_h():
    assert run("path:2 --h 2/3").stdout.split("B = ")[1].split() == "1/7 times 0 1 0 5 2 1 2 5".split()  # noqa: SIM905


@pytest.mark.parametrize(
    ("line", "key", "expected"),
    [
        ("path:2 --column 1", "column", [{"vertex": 0, "b": "1/3"}, {"vertex": 1, "b": "2/3"}]),
        ("star:4 --spectrum", "spectrum", ["1", "1/2", "1/2", "1/5"]),
        ("path:4 --spectrum --digits 4", "spectrum", ["1", "0.6306", "0.3333", "0.2265"]),
        ("complete:4 --forests", "forests", "125"),
        ("path:2 --rho", "rho", {"labels": [0, 1], "rows": [["0", "2/3"], ["2/3", "0"]]}),
        ("broom:4,2 --centres", "least_remote", [3]),
        ("broom:4,2 --centres", "centroid", [2, 3]),
        ("A? --centres", "least_remote", [0, 1]),
        (
            "A_ --increasing-path 1 0",
            "increasing_path",
            [{"vertex": 1, "b": "1/3"}, {"vertex": 0, "b": "2/3"}],
        ),
        ("path:1 --heat 0 --steps 2", "heat", [{"vertex": 0, "u0": "1", "u1": "1", "u2": "1"}]),
        ("path:2 --lu", "lu_upper", {"labels": [0, 1], "rows": [["2", "-1"], ["0", "3/2"]]}),
        ("path:4 --bounds", "omega_bounds", [{"lower": "1/21", "upper": "1/10"}]),
    ],
)
def test_options(line, key, expected):
    assert one(line)[key] == expected
    assert "ω" in run(line).stdout


def test_closed_forms_and_bounds():
    for name in ("path:5", "star:5"):
        line = one(f"{name} --closed-form --h 3")
        assert line["closed_form"]["rows"] == line["b"]
    line = one("starlike:3,3,4 --closed-form --column 0")
    assert line["closed_form"] == line["column"]
    for name in ("broom:3,2", "broom:6,5"):
        line = one(f"{name} --closed-form --bounds")
        assert [row["lower"] for row in line["closed_form"]] == [r["lower"] for r in line["diagonal_bounds"]]
    line = one("double-star:2,2 --bounds")
    assert [line[f"degree_three_{side}"]["rows"][0][0] for side in ("lower", "upper")] == ["3/8", "2/5"]


def test_labels_from_a_file(tmp_path):
    (tmp_path / "path.edges").write_text("hub left\nhub right\n")
    line = one(f"{shlex.quote(str(tmp_path / 'path.edges'))} --lu --multipliers left")
    assert line["lu_lower"]["labels"] == ["left", "hub", "right"]
    assert [(row["child"], row["multiplier"]) for row in line["multipliers"]] == [
        ("hub", "5/2"),
        ("right", "2"),
    ]


def test_a_tree_too_large_for_a_matrix():
    with mpmath.workdps(30):
        least = mpmath.nstr(1 / mpmath.fib(10_000), 15)
    line = one("path:5000 --column 0 --digits 15")
    assert (line["graph6"], line["b"], line["column"][-1]) == (None, None, {"vertex": 4999, "b": least})
    assert f"ω ≈ {least}\n" in run("path:5000 --digits 15").stdout


def test_numbers_longer_than_python_prints():
    assert one("path:201 --h 1e-30 --column 0")["column"][0]["b"].index("/") > 4300


def test_bad_lines_are_counted():
    result = run("- --format graph6 --skip-bad --json", "A_\nC\nBw\nD\n")
    assert [json.loads(line)["n"] for line in result.stdout.splitlines()] == [2, 3]
    assert "skipped 2 bad lines" in result.stderr


def test_several_drawings_are_numbered(monkeypatch):
    calls = []
    drawing = SimpleNamespace(draw=lambda graph, path, h: calls.append((graph.n, str(path), h)))
    monkeypatch.setitem(sys.modules, "searcher.presenting.drawing", drawing)
    run("path:2 --draw g.svg")
    run("path:3 path:4 --h 2 --draw g.svg")
    assert calls == [(2, "g.svg", 1), (3, "g-1.svg", 2), (4, "g-2.svg", 2)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("path:3 --h 0", "positive"),
        ("path:3 --column 3", "no vertex"),
        ("path:3 --steps 2", "--heat"),
        ("star:4 --lu", "needs a path"),
        ("cycle:4 --bounds", "tree is needed"),
        ("cycle:4 --closed-form", "needs a path"),
        ("cycle:2001", "limit is 2,000"),
        ("path:2001 --json", "limit is 2,000"),
        ("path:2001 --matrix", "limit is 2,000"),
    ],
)
def test_refusals(line, message):
    with pytest.raises(InputError, match=message):
        run(line)


def test_the_manual_has_every_option_and_true_output():
    options = [name for parameter in command.params for name in parameter.opts if name.startswith("--")]
    assert [name for name in options if f"`{name}" not in MANUAL] == []
    examples = [block.split("```")[0].split("\n", 1) for block in MANUAL.split("$ searcher show ")[1:]]
    assert examples
    for line, output in examples:
        assert run(line).stdout == output

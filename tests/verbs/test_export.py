import csv
import importlib
import json
import shutil
import subprocess
import warnings
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

from searcher import Invariant
from searcher.cli import cli
from searcher.errors import InputError
from searcher.verbs.export import export


def run(*words):
    result = CliRunner().invoke(cli, ["export", *map(str, words)])
    assert result.exit_code == 0, result.output
    return result


def test_values_agree_with_networkx_and_numpy():
    rows = list(export("connected", 5, invariants=["omega", "diameter", "bipartite"], h="1/2"))
    assert len({row.graph6 for row in rows}) == 21
    for row in rows:
        adjacency = nx.to_numpy_array(row.graph)
        b = np.linalg.inv(np.eye(5) + (np.diag(adjacency.sum(axis=0)) - adjacency) / 2)
        assert float(row.values["omega"]) == pytest.approx(b.min())
        assert row.values["diameter"] == nx.diameter(row.graph)
        assert row.values["bipartite"] is nx.is_bipartite(row.graph)


def test_a_file_keeps_its_sequence_and_missing_values_are_named(tmp_path):
    file = tmp_path / "mixed.g6"
    file.write_text("Bw\nCF\nBo\n")
    tie = "sin(6) == 2*sin(n)*cos(n)"
    lines = run(file, "-i", "girth", "-i", tie, "-i", "n", "-i", "m - m", "--json").stdout.splitlines()
    assert list(map(json.loads, lines)) == [
        {"graph6": "Bw", "n": 3, "girth": "3", tie: "undecided", "m - m": "0"},
        {"graph6": "CF", "n": 4, "girth": "undefined", tie: False, "m - m": "0"},
        {"graph6": "Bo", "n": 3, "girth": "undefined", tie: "undecided", "m - m": "0"},
    ]


def test_where_counts_the_graphs_it_cannot_judge():
    result = run("connected", 4, "-i", "m", "--where", "girth == 4", "--graph6")
    [line] = result.stdout.split()
    assert nx.is_isomorphic(nx.from_graph6_bytes(line.encode()), nx.cycle_graph(4))
    assert "--where is undefined on them: 2." in result.stderr
    assert "No graph met" in run("trees", 4, "-i", "m", "--where", "m > 3").stderr


def test_where_narrows_a_family_past_the_limit():
    [row] = export("trees", 21, invariants="omega", where="leaves == n - 1")
    assert row.values == {"omega": Fraction(1, 44)}


def test_digits_are_numbers_in_csv():
    lines = run("path", 4, "-i", "-a", "--digits", 20, "--csv").stdout.splitlines()
    assert [row[2] for row in csv.reader(lines)] == ["'-a", "-0.5857864376269049512"]


def test_a_long_table_comes_in_parts(monkeypatch):
    monkeypatch.setattr("searcher.cli.export._TABLE_ROWS", 4)
    parts = run("trees", 6, "-i", "leaves").stdout.strip().split("\n\n")
    assert [len(part.splitlines()) for part in parts] == [1 + 4, 1 + 2]


def test_plugins():
    [row] = export("star", 5, invariants="twice", plugins=Invariant("twice", lambda graph, b: 2 * len(graph)))
    assert row.values == {"twice": 10}


@pytest.mark.parametrize(
    ("family", "orders", "invariants", "message"),
    [
        ("connected", 10, "m", "the limit is 1,000,000 graphs"),
        ("connected+triangle-free", 25, "m", "too large"),
        ("trees", 4, (), "name something"),
        ("trees", 4, "omgea", "omega"),
    ],
)
def test_refusals_come_before_the_first_row(family, orders, invariants, message):
    with pytest.raises(InputError, match=message):
        export(family, orders, invariants=invariants)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tmp_path):
    file = tmp_path / "awkward.g6"
    file.write_text("".join(f"C{letter}\n" for letter in "\\`{}^_~|[]?"))
    formulas = ["-i", "ω^2 ≥ 1/max_degree", "-i", "a", "-i", "mu/10**9", "-i", "m < 3", "-i", "girth"]
    exact, rounded = (run(file, *formulas, "--latex", *more).stdout for more in ([], ["--digits", 3]))
    assert r"$2 - \sqrt{2}$" in exact and r"$4 \cdot 10^{-9}$" in rounded
    source = rf"\documentclass{{article}}\begin{{document}}{exact}\par {rounded}\end{{document}}"
    (tmp_path / "table.tex").write_text(source, encoding="ascii")
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "table"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0 and b"Missing character" not in (tmp_path / "table.log").read_bytes()


@pytest.mark.parametrize(("family", "n"), [("graphs", 6), ("trees", 9)])
def test_values_from_the_screen_are_those_of_the_exact_path(monkeypatch, family, n):
    columns = ["omega", "wiener/(m - 7)", "sqrt(m)", "a >= 1", "-diameter", "2^55 + m", "1/3 - 1/max_degree"]
    asked = {"invariants": columns, "where": "1/(m - 6) != 1/3", "h": "2/3", "jobs": 1}
    module, cells = importlib.import_module("searcher.verbs.export"), []
    exact_cell = module._cell
    monkeypatch.setattr(module, "_cell", lambda *given: cells.append(1) or exact_cell(*given))
    with warnings.catch_warnings(action="ignore"):
        plain, all_cells = list(export(family, n, **asked)), len(cells)
        monkeypatch.setattr(module, "_WORTH_COMPILING", 0)
        assert list(export(family, n, **asked)) == plain
    assert len(cells) - all_cells < all_cells / 2

"""A search that may depend on the numbering of the vertices is never passed off as exhaustive."""

import json
import sqlite3
from contextlib import closing

import pytest
from click.testing import CliRunner
from processes import query

import searcher
from searcher.cli import cli
from searcher.evaluation.narrowing import narrow
from searcher.families.family import parse_family
from searcher.registry.vocabulary import Vocabulary

ONE_END, BOTH_ENDS = "all(d[i] > 1 for i, j in E)", "all(d[i] > 1 or d[j] > 1 for i, j in E)"
WARNING = "may depend on the numbering"


@pytest.fixture(autouse=True)
def always_compile():
    """Here the exact path will do."""


def printed(*words):
    result = CliRunner().invoke(cli, [*words, "--jobs", "1"], catch_exceptions=False)
    return " ".join(result.output.split())


def page(tmp_path):
    searcher.report(tmp_path / "report.html")
    return (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(("claim", "depends"), [(ONE_END, True), (BOTH_ENDS, False)])
def test_a_sweep_says_so_everywhere(claim, depends, tmp_path):
    text = printed("sweep", "trees", "3..6", "--claim", claim)
    assert (WARNING in text, "the claim holds" in text) == (depends, not depends)
    lines = CliRunner().invoke(cli, ["sweep", "trees", "5", "--claim", claim, "--json"]).stdout
    assert bool(json.loads(lines)["numbering"]) == depends
    results = searcher.sweep("trees", "3..6", claims=claim, jobs=1)
    assert all(result.complete and result.is_exhaustive != depends for result in results)
    assert (WARNING in results._repr_html_()) == depends
    assert (WARNING in CliRunner().invoke(cli, ["counterexamples"]).stderr) == depends
    assert ("one numbering" in CliRunner().invoke(cli, ["runs"]).stdout) == depends
    html = page(tmp_path)
    assert (WARNING in html, ">Holds<" in html) == (depends, not depends)


def test_a_counterexample_is_not_called_smallest():
    assert "smallest counterexample so far" in printed("sweep", "trees", "3..5", "--claim", "d[0] < 4")


def test_a_plugin_does_not_hide_it():
    first = searcher.Invariant("first", "d[0]")
    searcher.sweep("trees", 5, claims="first > 0", plugins=[first], jobs=1)
    assert "d[0] picks" in searcher.runs()[0].results[0].numbering


def test_a_sweep_of_an_earlier_release_says_so_too(store_path):
    searcher.sweep("trees", 5, claims=ONE_END, jobs=1)
    with closing(sqlite3.connect(store_path)) as connection, connection:
        connection.execute("UPDATE questions SET numbering = NULL")
    assert searcher.runs()[0].results[0].numbering


@pytest.mark.parametrize(("claim", "sweeps"), [(ONE_END, 2), (BOTH_ENDS, 1)])
def test_another_generator_s_sweep_is_not_reused(store_path, claim, sweeps):
    searcher.sweep("connected", 5, claims=claim, jobs=1)
    with closing(sqlite3.connect(store_path)) as connection, connection:
        connection.execute("UPDATE sweeps SET generator = 'geng -c 5'")
    for _ in range(2):
        searcher.sweep("connected", 5, claims=claim, jobs=1)
    assert query(store_path, "SELECT count(*) FROM sweeps") == [(sweeps,)]


def test_it_is_not_narrowed():
    family, parse = parse_family("connected"), Vocabulary().parse
    listings = [
        narrow(family, 8, parse("tree", "test"), 1, [parse(claim, "test")]) for claim in (ONE_END, BOTH_ENDS)
    ]
    assert listings[0] is family and listings[1] != family


def test_no_rank_is_proved():
    [first, *_] = searcher.extremal("trees", 6, min="d[0]", jobs=1)
    assert first.numbering and not first.proved
    assert WARNING in printed("extremal", "trees", "6", "--min", "d[0]")


def test_values_of_single_graphs_say_so():
    assert WARNING in printed("export", "trees", "4", "-i", "d[0]")
    assert WARNING not in printed("export", "trees", "4", "-i", BOTH_ENDS)
    assert WARNING in CliRunner().invoke(cli, ["check", "path:5", "--claim", ONE_END]).stderr


@pytest.mark.slow
def test_a_plot_says_so(tmp_path):
    assert WARNING in printed(
        "plot", "trees", "5", "-x", "d[0]", "-y", "leaves", "-o", str(tmp_path / "plot.svg")
    )


def test_a_guess_says_so(tmp_path):
    found = searcher.guess("trees", "4..9", max="sum(d[i] for i, j in E)", seconds=0, jobs=1)
    assert found.numbering and WARNING in found._repr_html_()
    assert "one numbering of every graph" in page(tmp_path)


@pytest.mark.slow
def test_a_hunt_rules_no_order_out():
    common = {"family": "trees", "orders": "3..6", "evaluations": 2000, "jobs": 1}
    [result] = searcher.hunt(claims="d[0] < 4", **common)
    assert result.found and result.numbering and not result.smallest and result.ruled_out is None
    optima = searcher.hunt(max="d[0]", **common)
    assert [(best.n, best.proved) for best in optima] == [(n, False) for n in range(3, 7)]

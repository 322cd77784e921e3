"""A guess at the equality cases, folded ties, and rounded tables."""

import json
import shlex

import networkx as nx
import pytest
from click.testing import CliRunner

import searcher
from searcher.cli import cli

COMPLETE = "2*m == n*(n-1)"


@pytest.fixture
def always_compile():
    """Only the test that asks for it waits for the screen."""


def run(line):
    return CliRunner().invoke(cli, shlex.split(line), catch_exceptions=False)


def test_a_right_guess_is_called_right_only_after_every_graph():
    line = f"sweep connected 4..5 --claim 'a <= n' --equality '{COMPLETE}' -j 1"
    assert (
        "is right: of the 27 graphs on which the claim holds, it picks exactly the 2 with" in run(line).stdout
    )
    assert "is right so far" in run(f"{line} --where 'm > 4 or sin(2) >= 2*sin(1)*cos(1)'").stdout
    assert "was not tested" in run(line + " --where 'm < 0'").stdout


def test_a_wrong_guess_is_counted_and_no_earlier_sweep_hides_it(monkeypatch):
    monkeypatch.setattr("searcher.sweeping.planning.compile_seconds", lambda questions: 0)
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 5 and nx.is_connected(graph)]
    for guess, test in {None: None, "regular": nx.is_regular, "tree": nx.is_tree}.items():
        wrong = sum(test(graph) != (graph.size() == 10) for graph in graphs) if test else 0
        [result] = searcher.sweep("connected", 5, claims="a <= n", equality=guess, jobs=1)
        checked = searcher.check(*graphs, claims="a <= n", equality=guess)
        assert result.equality_mismatches == sum(one.equality_mismatch for one in checked) == wrong
    printed = run("sweep connected 5 --claim 'a <= n' --equality regular -j 1").stdout
    assert "should tie, and does not" in printed and "is right" not in printed


def test_check_sums_up_the_guess():
    line = "check complete:4 cycle:5 --claim 'a <= n' --equality "
    assert "is right: of the 2 graphs" in run(f"{line} '{COMPLETE}'").stdout
    done = run(f"{line} regular --json")
    assert [json.loads(row)["equality_mismatch"] for row in done.stdout.splitlines()] == [False, True]
    assert "is wrong on 1 of the 2 graphs" in done.stderr
    assert run(f"{line} m").exit_code == 2


def test_a_guess_replaces_the_entrys_own_and_may_use_a_plugin():
    entry = searcher.Conjecture("mine", "a <= n", equality="tree")
    size = searcher.Invariant("size", lambda graph, b: graph.number_of_edges())
    [result] = searcher.sweep("connected", 4, conjectures=entry, equality="size == 6", plugins=size, jobs=1)
    assert (result.equal, result.equality_mismatches) == (1, 0)


def test_a_long_run_of_ties_is_folded_on_the_terminal_only():
    line = "extremal trees 10 --max m -j 1"
    _, *shown, folded = run(line).stdout.splitlines()
    assert (
        len(shown) == 3
        and {row.split()[-1] for row in shown} >= {"path:10", "star:10"}
        and "and 103 more: 106 graphs tie" in folded
    )
    assert len(run(line + " --graph6").stdout.split()) == 106
    assert "and over 17 more" in run(line + " --keep 20").stdout


def test_digits():
    line = "extremal trees 5 --min a -j 1 --digits 3"
    assert "& $0.382$ &" in run(line + " --latex").stdout
    assert json.loads(run(line + " --json").stdout)["value"] == "0.382"

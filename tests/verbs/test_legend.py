"""A counterexample comes with the value and the meaning of each name."""

import shlex

import pytest
from click.testing import CliRunner

from searcher.cli import cli
from searcher.graphs import graph6
from searcher.presenting import legend
from searcher.registry.entries import Invariant
from searcher.registry.registry import Registry

CLIQUE_BOUND = "--claim 'adj[1]^2 + adj[2]^2 <= 2*m*(omega - 1)/omega'"


def lines(claim, graph="Bo", at=None, plugins=()):
    [posed] = Registry(plugins).claims(claims=claim)
    return [*map(legend.spell_term, legend.legend(posed, graph6.decode(graph), at or {}))]


@pytest.mark.parametrize("command", ["check Bo", "sweep connected 3", "hunt --orders 3 --jobs 1"])
def test_omega_is_not_mistaken_for_the_clique_number(command):
    shown = CliRunner().invoke(cli, shlex.split(f"{command} {CLIQUE_BOUND}"), catch_exceptions=False).stdout
    assert "omega = 1/8 ≈ 0.125  (smallest entry of B" in shown and "adj[1] = sqrt(2) ≈ 1.41421" in shown


def test_indices_come_from_the_instance_or_run_over_all():
    shown = lines("tree and all(d[i] > dist[i,j] + max(x for x in lap) for i, j in E)", at={"i": 1, "j": 0})
    values = {line.partition("  (")[0] for line in shown}
    assert values == {"tree = true", "d[1] = 1", "dist[1,0] = 1", "lap[k] = 3, 1, 0"}
    assert lines("sum(d[i] for i in V) < girth")[0].startswith("girth = undefined")


def test_a_plugin_keeps_its_own_meaning():
    plugins = [Invariant("energy", lambda graph, b: 7, description="mine"), Invariant("twice", "2*m")]
    assert lines("energy > twice", plugins=plugins) == ["energy = 7  (mine)", "twice = 4  (2*m)"]


def test_a_slow_name_does_not_hold_up_the_verdict(monkeypatch):
    monkeypatch.setattr(legend, "_SECONDS", 0.2)
    monkeypatch.setattr(legend, "_LONGEST_LIST", 2)
    stuck = Invariant("stuck", lambda graph, b: sum(1 for _ in iter(int, 1)))
    assert lines("n > 5 and stuck > 0", plugins=[stuck])[1].startswith("stuck = undecided")


def test_vertices_keep_the_labels_of_their_file(tmp_path):
    (tmp_path / "edges.txt").write_text("1 2\n2 3\n")
    words = ["check", str(tmp_path / "edges.txt"), "--claim", "all(d[i] < 2 for i in V)"]
    assert "d[2] = 2" in CliRunner().invoke(cli, words, catch_exceptions=False).stdout

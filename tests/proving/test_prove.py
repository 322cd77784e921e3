"""`prove` around its provers: which method a claim goes to, the second opinion, the time limit and the command."""

import json
import re
import shlex
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from click.testing import CliRunner

import searcher
from searcher.cli import cli
from searcher.errors import InputError, SearcherError
from searcher.graphs.graph import Graph
from searcher.proving import deciding, timing
from searcher.proving.outcomes import Proved, Refuted
from searcher.verbs import prove as verb


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """Starting a process for each claim would take most of the time."""
    monkeypatch.setattr(verb, "latest", lambda work, deadline: [*work()][-1])


def prove(family, orders, claim, **more):
    [result] = searcher.prove(family, orders, claims=claim, jobs=1, seconds=600, **more)
    return result


def run(line):
    return CliRunner().invoke(cli, shlex.split(line), catch_exceptions=False)


@pytest.mark.parametrize(
    ("family", "orders", "claim", "method"),
    [
        ("double-star:p,q", None, "omega == 1/(p*q + 4*p + 4*q + 12)", "family"),
        ("kite:3,n-3", "4..", "omega == 1/(2*fib(2*n-3))", "family"),
        ("trees", "2..", "domination <= n/2", "trees"),
        ("connected", range(2, 6), "a <= n", "sweep"),
        ([nx.petersen_graph(), nx.path_graph(3)], None, "m >= n - 1", "sweep"),
    ],
)
def test_proofs(family, orders, claim, method):
    result = prove(family, orders, claim)
    assert (result.status, result.method, result.n) == ("proved", method, None)
    assert searcher.verify(result.certificate).valid


@pytest.mark.parametrize(
    ("family", "claim", "n", "smallest", "name"),
    [
        ("double-star:p,p", "a > 1/10^6", 3_999_998, True, "double-star:1999998,1999998"),
        ("double-star:p,q", "p < q + 3", 7, True, "double-star:1,4"),
        ("connected", "m < 10", 5, True, "complete:5"),
        pytest.param("trees", "forests <= 10*(13/5)^n", 450, True, "path:450", marks=pytest.mark.slow),
        pytest.param("trees", "wiener <= 1000*n^2", 6001, True, "path:6001", marks=pytest.mark.slow),
    ],
)
def test_refutations(family, claim, n, smallest, name):
    result = prove(family, None, claim)
    assert (result.status, result.n, result.smallest, result.name) == ("refuted", n, smallest, name)
    assert (result.graph6 is None) == (n > 2000) and searcher.verify(result.certificate).valid


def test_a_named_family_refutes_nothing_in_a_class_that_it_leaves():
    """The small stars have no degree above 20."""
    goal = verb.Goal(
        searcher.registry.registry.Registry().claims(claims="max_degree < 30")[0].question,
        deciding.shapes.parse_family("trees max-degree=20"),
    )
    [star] = deciding.shapes.inside(goal.family, ("star:n",))
    assert deciding.shapes.refuted_on(goal, star) is None
    found = deciding.shapes.refuted_on(replace(goal, family=deciding.shapes.parse_family("planar")), star)
    assert (found.name, found.smallest) == ("star:31", False)


def test_an_entry_on_trees_is_proved_among_connected_graphs():
    entry = searcher.Conjecture("mine", "leaves >= max_degree", family="trees", equality="n == 1")
    [result] = searcher.prove("connected", conjectures="mine", plugins=entry, jobs=1, seconds=600)
    assert result.status == "proved" and "equality case (n == 1)" in result._repr_html_()
    assert searcher.verify(result.certificate, plugins=entry).proves_entry


def test_every_h_gives_the_exact_set_and_a_value_in_it():
    result = prove("trees", 4, "omega >= 1/21", h="h")
    assert (result.status, result.failing_h) == ("refuted", "0 < h < 1")
    assert (
        searcher.check(result.graph6, claims="omega >= 1/21", h=Fraction(result.h))[0].verdict == "violated"
    )
    assert prove("cycle:5", None, "trace < n", h="h").status == "proved"


@pytest.mark.slow
def test_a_long_list_of_graphs_is_swept_whole():
    graphs = [graph for graph in nx.graph_atlas_g()[1:] if len(graph) < 7 or nx.is_connected(graph)]
    assert prove(graphs, None, "connected == (omega > 0)").reason == "each of the 1,061 members was decided"
    assert prove([*graphs, nx.empty_graph(8)], None, "connected or n < 8").n == 8


def test_what_no_proof_can_read_is_open():
    twice = searcher.Invariant("twice", lambda graph, b: 2 * len(graph))
    assert "numbering" in prove("trees", "2..4", "d[0] >= 1").reason
    assert "plugin" in prove("trees", "2..4", "twice > n", plugins=twice).reason


def test_a_claim_that_is_undefined_somewhere_is_not_proved_but_may_be_refuted():
    result = prove("star", None, "a >= 1")
    assert (
        result.status == "open" and "undefined on path:1" in result.reason and "orders 2.." in result.reason
    )
    assert prove("star", None, "a > 1/100 and n < 300").n == 300


@pytest.mark.parametrize(
    ("claim", "lie"),
    [
        ("n < 9", Proved("trees", {}, ())),
        ("1/(n - 9) < 2", Proved("trees", {}, ())),
        ("n < 9", Refuted("trees", 1000, True)),
        ("n < 90", Refuted("trees", 12, True, graph=Graph.from_edges(12, [(0, v) for v in range(1, 12)]))),
    ],
    ids=["false", "undefined", "not-least", "no-counterexample"],
)
def test_a_prover_that_disagrees_with_the_exact_path_is_an_error(monkeypatch, claim, lie):
    monkeypatch.setattr(deciding, "_FIRST_LOOK", (3, 60))
    monkeypatch.setattr(deciding, "_SECOND_LOOK", (60, 60))
    monkeypatch.setattr(deciding, "_progress", lambda goal, effort: [lie])
    with pytest.raises(SearcherError, match="fault in searcher"):
        prove("trees", None, claim)


def test_a_failure_is_not_called_least_unless_the_lower_orders_are_settled(monkeypatch):
    found = Refuted("family", 1000, False, "path:1000")
    answers = iter([found, deciding.Open("trees", "")])
    monkeypatch.setattr(deciding, "_progress", lambda goal, effort: [next(answers)])
    assert (
        "n = 1,000, by path:1000, which is not proved to be the least"
        in run("prove trees --claim n<1000").stdout
    )
    answers = iter([found, replace(found, n=999), Proved("trees", {}, ())])
    assert "first at n = 999" in run("prove trees --claim n<999").stdout


def test_work_that_never_looks_at_the_clock_is_ended():
    """The test would hang otherwise."""

    def stuck():  # local, so that it is sent by value: a worker cannot import this file
        yield "so far"
        time.sleep(3600)

    assert timing.latest(lambda: iter([1, 2]), time.monotonic() + 600) == 2
    assert timing.latest(stuck, time.monotonic() + 0.1) in (None, "so far")


def test_the_command_its_json_the_store_and_the_report(tmp_path):
    done = run("prove star --claim m<n --claim m<5 --json --fail-on-counterexample")
    proved, refuted = map(json.loads, done.stdout.splitlines())
    assert done.exit_code == 3 and (proved["status"], proved["orders"]) == ("proved", "1..")
    assert refuted | {"reason": ""} == {
        **{"conjecture": "m<5", "family": "star", "orders": "1..", "method": "sweep", "reason": ""},
        **{"status": "refuted", "n": 6, "smallest": True, "name": "star:6", "graph6": "Esa?", "h": "1"},
    }
    assert [run.outcome for run in searcher.runs()] == ["1 proved, 1 refuted"]
    page = searcher.report(tmp_path / "page.html").content
    assert "Refuted, first at n = 6" in page and "Proved: " in page


def test_running_out_of_time_does_not_hide_an_earlier_proof(monkeypatch, tmp_path):
    prove("star", None, "m < n")
    monkeypatch.setattr(verb, "latest", lambda work, deadline: None)
    assert "time ran out" in prove("star", None, "m < n").reason
    assert "Proved: " in searcher.report(tmp_path / "page.html").content


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("trees", "say what to prove"),
        ("trees 9..3 --claim n>0", "run backwards"),
        ("trees 0.. --claim n>0", "from 1 up"),
        ("trees 3,5 --claim n>0", "cannot read the orders"),
        ("trees --claim n>0 --h x", "h must be"),
        ("trees --claim n>0 --seconds 0", "positive number"),
        ("tres --claim n>0", "did you mean trees"),
        ("path:4 9 --claim n>0", "no graph of these orders"),
        (f"trees --claim n>0 --certificates {shlex.quote(__file__)}", "not a folder"),
    ],
)
def test_bad_input(words, message):
    done = run(f"prove {words}")
    assert done.exit_code == 2 and message in done.stderr


def test_closed_forms_can_be_typed_back_in(monkeypatch):
    monkeypatch.setattr("searcher.proving.forms.latest", lambda work, deadline: next(work()))
    form = json.loads(run("show double-star:p,p -i omega*p^2 --json").stdout)
    assert list(form) == ["formula", "closed_form", "from_order", "limit"] and form["limit"] == "1"
    assert prove("double-star:p,p", "4..12", f"omega*p^2 == {form['closed_form']}").status == "proved"
    assert searcher.show("petersen", invariants="a")[0].closed_form == "2"
    assert "for one graph" in run("show path:n --rho").stderr
    with pytest.raises(InputError, match="`export` gives"):
        searcher.show("Ch", invariants="m")


def test_a_guess_says_what_it_proved(monkeypatch):
    monkeypatch.setattr("searcher.verbs.guess.PROOF_SECONDS", 600)
    done = run("guess trees 4..9 --min wiener --seconds 0 -j 1")
    assert "proved      that this is the pattern's value" in done.stdout
    assert "Proved: the claim holds at every order from 4" in done.stdout and "prove trees 4.." in done.stdout
    fallen = searcher.guess("star", "4..12", max="min(m, 10^7)", seconds=0, jobs=1)
    assert (fallen.formula, fallen.formula_proof, fallen.claim_proof) == ("n - 1", "refuted", "proved")
    fallen = searcher.guess("star", "4..12", min="min(m, 10^7)", seconds=0, jobs=1)
    assert (fallen.status, fallen.fails_at, fallen.refuted_by) == ("refuted", 10**7 + 2, None)


@pytest.mark.slow
@pytest.mark.parametrize("page", ["prove.md", "certificates.md"])
def test_the_manual_is_true(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (Path(__file__).parents[2] / "docs" / page).read_text("utf-8")
    steps = re.findall(r"^\$ searcher (.*)\n((?:[^$`].*\n)*)", text, re.MULTILINE)
    assert steps
    for line, expected in steps:
        pattern = ".*".join(re.escape(part.strip("\n")) for part in expected.split("…"))
        assert re.search(pattern, run(line).stdout, re.DOTALL), line

import json
import os
import signal
import subprocess
import sys
import time

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

import searcher
from searcher.cli.hunt import command
from searcher.hunting import scheduler, shrinking
from searcher.store import Store
from searcher.verbs.hunt import hunt

WAGNER = {"claims": "adj[1] + matching >= sqrt(n-1) + 1", "family": "trees", "small_orders": False}


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(shrinking, "_PATIENCE", 10_000)


def graph_of(result):
    return nx.from_graph6_bytes(result.graph6.encode())


def test_a_find_is_a_counterexample_and_is_shrunk_and_stored():
    [result] = hunt(**WAGNER, orders="3..80", evaluations=10**6, jobs=1)
    tree = graph_of(result)
    assert result.found and result.check.slack < 0 and nx.is_tree(tree)
    radius = np.linalg.eigvalsh(nx.to_numpy_array(tree))[-1]
    assert radius + len(nx.max_weight_matching(tree)) < np.sqrt(len(tree) - 1) + 1 - 1e-3
    assert result.n == 18
    with Store.open(None) as store:
        [stored] = store.hunts([result.conjecture])
    assert stored.examples[0].graph6 == result.graph6


def test_the_reported_evaluations_repeat_a_find_and_a_single_one_does_not_reach_it():
    [first] = hunt(**WAGNER, orders="30..34", seed=3, jobs=1)
    [again] = hunt(**WAGNER, orders="30..34", seed=3, jobs=1, evaluations=first.evaluations)
    [short] = hunt(**WAGNER, orders="30..34", seed=3, jobs=1, evaluations=1)
    assert first.found and 30 <= first.n <= 34
    assert (again.graph6, again.evaluations) == (first.graph6, first.evaluations)
    assert not short.found and short.check.verdict == "held"


@pytest.mark.slow
def test_workers_do_not_change_the_result(monkeypatch):
    monkeypatch.setattr(scheduler, "_SECONDS_WITHOUT_WORKERS", 0)
    results = [hunt(**WAGNER, orders="12..17", evaluations=150_000, jobs=jobs)[0] for jobs in (1, 3)]
    assert not results[0].found and results[0].evaluations >= 150_000
    assert len({(result.graph6, result.evaluations, result.strategy) for result in results}) == 1


@pytest.mark.slow
def test_quotients_refute_a_laplacian_bound_at_the_orders_asked_for():
    [result] = hunt(conjectures="laplacian-30", orders="40..70", evaluations=10**7, jobs=1)
    graph = graph_of(result)
    assert (
        result.found and result.strategy == "quotients" and nx.is_connected(graph) and 40 <= len(graph) <= 70
    )
    d, m = graph.degree, nx.average_neighbor_degree(graph)
    adjacency = nx.to_numpy_array(graph)
    mu = np.linalg.eigvalsh(np.diag(adjacency.sum(1)) - adjacency)[-1]
    assert mu > max(m[v] ** 3 / d[v] ** 2 + d[v] ** 2 / m[v] for v in graph) + 1e-9


def test_family_and_hypothesis_hold_while_hunting_and_shrinking():
    [result] = hunt(
        claims="diameter <= 5",
        where="max_degree >= 4",
        family="biconnected+bipartite",
        orders="15..20",
        evaluations=10**6,
        jobs=1,
    )
    graph = graph_of(result)
    assert result.found and nx.diameter(graph) > 5 and 15 <= len(graph) <= 20
    assert nx.is_biconnected(graph) and nx.is_bipartite(graph) and max(dict(graph.degree).values()) >= 4


def test_smaller_orders_are_ruled_out_only_where_they_were_listed():
    claim = {"claims": "diameter < 6", "family": "trees", "jobs": 1}
    [listed] = hunt(**claim)
    assert (listed.n, listed.ruled_out, listed.smallest) == (7, "2..6", True)
    [unlisted] = hunt(**claim, small_orders=False, starts="path:12")
    assert (unlisted.n, unlisted.strategy, unlisted.ruled_out, unlisted.smallest) == (7, "given", None, False)
    [ended] = hunt(**claim, orders="2..6")
    assert (ended.found, ended.ruled_out, ended.smallest) == (False, "2..6", False)


def test_an_undecided_graph_keeps_its_order_from_being_ruled_out():
    [result] = hunt(claims="n != 5 or sin(2*m) >= 2*sin(m)*cos(m)", family="path", orders="3..6", jobs=1)
    assert not result.found and result.ruled_out == "3..4,6"


def test_the_processor_clock_does_not_count_waiting():
    def sleepy(graph, b):
        time.sleep(0.02)
        return True

    claim = searcher.Conjecture("sleepy", sleepy)
    [result] = hunt(conjectures=claim, family="path", orders="2..21", seconds=1, jobs=1)
    assert result.ruled_out == "2..21"


@pytest.mark.slow
def test_a_hard_graph_is_dropped_and_the_hunt_goes_on():
    hard = "join(empty:20, union(kneser:7,3, cycle:5))"  # it takes minutes to find a least zero forcing set
    starts = [hard, "complete:60"]
    [result] = hunt(
        claims="zero_forcing < 59", starts=starts, orders=60, graph_limit=0.3, shrink=False, jobs=1
    )
    assert (result.found, result.name, result.strategy) == (True, "complete:60", "given")
    [dropped] = result.dropped
    assert nx.from_graph6_bytes(dropped.encode()).number_of_edges() == 875


def test_an_order_with_a_dropped_graph_is_not_ruled_out():
    def stuck(graph, b):
        time.sleep(100 * (len(graph) == 4))
        return True

    claim = searcher.Conjecture("stuck", stuck)
    [result] = hunt(conjectures=claim, family="path", orders="2..6", graph_limit=1, jobs=1)
    assert (result.ruled_out, len(result.dropped), result.judged) == ("2..3,5..6", 1, 4)
    assert "Dropped for taking too long: 1 graph, of order 4" in result._repr_html_()
    assert "Next to nothing was tried" in result._repr_html_()


def test_the_closest_graph_is_close_for_the_size_of_its_sides():
    """The slack is least at order 2, and the ratio of the sides at order 12."""
    [result] = hunt(claims="m*m + m >= m*m", family="path", orders="2..12", jobs=1)
    assert result.n == 12
    [tie] = hunt(claims="m >= n - 1", family="path", orders="2..30", jobs=1)
    assert tie.check.equal and tie.n == 10


def test_a_find_is_told_at_once_and_shrunk_only_if_wanted():
    words = ["--claim", "diameter < 6", "--family", "trees", "--start", "path:12", "-j1", "--json"]
    ran = CliRunner().invoke(command, words)
    told = ran.stderr.splitlines()
    assert "certified exactly, with n = 12" in told[0] and told[-1].startswith("Shrunk to n = 7")
    record = json.loads(CliRunner().invoke(command, [*words, "--no-shrink"]).stdout)
    assert (record["n"], record["smallest"]) == (12, False)


def test_an_interrupt_while_shrinking_keeps_the_find(monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(shrinking, "shrink", interrupted)
    with pytest.raises(KeyboardInterrupt):
        hunt(claims="diameter < 6", family="trees", starts="path:12", jobs=1)
    with Store.open(None) as store:
        [stored] = store.hunts(["diameter < 6"])
    assert nx.is_isomorphic(graph_of(stored.examples[0]), nx.path_graph(12))


def test_a_python_conjecture_is_hunted_on_the_exact_path():
    short = searcher.Conjecture("short", lambda graph, b: nx.diameter(graph) < 6, family="trees")
    [result] = hunt(conjectures=short, evaluations=500, jobs=1)
    assert result.found and nx.is_isomorphic(graph_of(result), nx.path_graph(7))


def test_a_named_family_is_listed_to_its_end():
    [result] = hunt(**WAGNER | {"family": "path"}, orders="3..40", jobs=1)
    assert (result.found, result.evaluations, result.strategy) == (False, 38, "exhaustive")


def run(*words):
    return CliRunner().invoke(command, ["--claim", WAGNER["claims"], "--family", "trees", "-j1", *words])


def test_the_command_reports_a_find_and_writes_its_certificate(tmp_path):
    ran = run(
        "--orders", "18..30", "--json", "--fail-on-counterexample", "--certificates", str(tmp_path / "c")
    )
    record = json.loads(ran.stdout)
    assert ran.exit_code == 3 and record["found"] and {"conjecture", "graph6", "n", "seconds"} <= set(record)
    [certificate] = (tmp_path / "c").iterdir()
    assert json.loads(certificate.read_text())["graph6"] == record["graph6"]
    assert run("--orders", "18..30").exit_code == 0


def test_the_command_says_what_no_find_means():
    ran = run("--orders", "3..17", "--evaluations", "50", "--fail-on-counterexample")
    assert ran.exit_code == 0 and "proves nothing" in ran.stdout and "closest graph" in ran.stdout
    ran = run("--orders", "3..17", "--evaluations", "5", "--where", "m > n")
    assert "every graph of these orders was checked. None met the hypothesis" in ran.stdout
    ran = run("--orders", "40..50", "--evaluations", "5", "--where", "a > 2")
    assert "No graph that was tried met the hypothesis" in ran.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"claims": ()}, "say what to hunt"),
        ({"min": "omega"}, "one of the three"),
        ({"starts": "path:600"}, "the limit is 512"),
        ({"seconds": 0}, "seconds"),
        ({"seconds": float("nan")}, "seconds"),
        ({"evaluations": 0}, "evaluations"),
        ({"seed": -1}, "seed"),
        ({"orders": "200..300"}, "trees of order 256"),
        ({"family": "connected", "orders": 513}, "graphs of order 512"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(searcher.InputError, match=message):
        hunt(**WAGNER | arguments)


@pytest.mark.skipif(sys.platform != "linux", reason="reads the process table of Linux")
def test_an_interrupt_leaves_no_worker():
    words = ["hunt", "--claim", WAGNER["claims"], "--family", "trees", "--orders", "3..17", "--jobs", "2"]
    words.append("--no-small-orders")
    with subprocess.Popen([sys.executable, "-m", "searcher", *words], stderr=subprocess.PIPE) as process:
        workers = []
        while len(workers) < 2 and process.poll() is None:
            time.sleep(0.05)
            with open(f"/proc/{process.pid}/task/{process.pid}/children") as children:
                workers = children.read().split()
        process.send_signal(signal.SIGTERM)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == 1 and len(workers) == 2
    assert not any(os.path.exists(f"/proc/{worker}") for worker in workers)

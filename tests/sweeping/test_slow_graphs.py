"""A graph that takes long is named, and under a limit is undecided until it is given more time."""

import json
import sys
import time

import networkx as nx
import processes
import pytest
from flint import fmpz
from processes import findings, query, wait_for, wait_until_gone

import searcher
from searcher import InputError, Invariant
from searcher.workers import forking, lookout

start = processes.start  # a fixture

HARD, *EASY = (
    nx.to_graph6_bytes(graph, header=False).decode().strip()
    for graph in (nx.mycielski_graph(7), nx.path_graph(95), nx.cycle_graph(95))
)
LIMIT = 0.4


@pytest.fixture(autouse=True)
def forks(monkeypatch):
    """As on the command line. Starting Python anew for each stopped graph would make these tests slow."""
    monkeypatch.setattr(forking, "is_safe", lambda: sys.platform == "linux")


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "graphs.g6"
    path.write_text("\n".join([EASY[0], HARD, EASY[1], ""]))
    return path


def stuck_in_flint(graph, b):
    if graph.size() == 6:
        fmpz((2**521 - 1) * (2**607 - 1)).factor()
    return 1


def slow_on_k4(graph, b):
    time.sleep(1.5 * LIMIT * (graph.size() == 6))
    return graph.size()


FLINT, SLOW = Invariant("stuck", stuck_in_flint), Invariant("slow", slow_on_k4)


def test_a_compiled_search_is_stopped_and_the_other_graphs_and_claims_go_on(file, store_path):
    hard, easy = searcher.sweep(file, claims=["chromatic == 2", "n > 0"], graph_limit=LIMIT, jobs=1)
    assert (hard.held, hard.violated, hard.undecided, easy.held) == (1, 1, 1, 3)
    assert query(store_path, "SELECT graph6, reason FROM undecided_graphs") == [
        (HARD, "it took longer than the graph limit of 0.4 s")
    ]


def test_check_stops_flint_and_goes_on():
    claims = ["stuck > 0", "a > 1/2"]
    results = searcher.check("complete:4", "path:4", claims=claims, plugins=FLINT, graph_limit=LIMIT)
    assert [r.verdict for r in results] == ["undecided", "held", "held", "held"]
    assert results[2:] == searcher.check("path:4", claims=claims, plugins=FLINT)


def test_export_marks_the_cell_and_names_a_graph_that_it_leaves_out():
    options = {"plugins": FLINT, "graph_limit": LIMIT, "jobs": 1}
    rows = list(searcher.export("connected", 4, invariants=["stuck", "m"], **options))
    assert [(row.values["m"], row.missing) for row in rows if row.missing] == [(6, {"stuck": "undecided"})]
    with pytest.warns(UserWarning, match="undecided on them: 1. The first is C~"):
        assert len(list(searcher.export("connected", 4, invariants="m", where="stuck > 0", **options))) == 5


def test_a_limit_changes_nothing_that_it_does_not_stop(tmp_path, store_path):
    processes.sweep(orders=7, graph_limit=600)
    processes.sweep(orders=7, db=tmp_path / "plain.sqlite")
    assert findings(store_path) == findings(tmp_path / "plain.sqlite")
    assert query(store_path, "SELECT DISTINCT graph_limit FROM shards") == [(None,)]


def test_a_limited_run_is_not_final(tmp_path, store_path):
    def sweep(**options):
        return searcher.sweep("connected", 4, claims="slow < 6", plugins=SLOW, jobs=1, **options)[0]

    limited = sweep(graph_limit=LIMIT)
    assert (limited.violated, limited.undecided) == (0, 1)
    assert sweep(graph_limit=LIMIT / 2) == limited  # less time cannot help
    searcher.merge(store_path, db=tmp_path / "early.sqlite")
    final = sweep()
    assert (final.held, final.violated, final.undecided) == (5, 1, 0)
    assert {example.kind for example in final.examples} == {"counterexample", "tightest"}
    assert sweep(graph_limit=LIMIT) == final
    searcher.merge(tmp_path / "early.sqlite")
    searcher.merge(store_path, db=tmp_path / "early.sqlite")
    assert findings(tmp_path / "early.sqlite") == findings(store_path)
    assert sweep() == final


def test_extremal_says_that_a_graph_was_not_ranked():
    with pytest.warns(UserWarning, match="not ranked"):
        searcher.extremal("connected", 4, max="m * stuck", plugins=FLINT, graph_limit=LIMIT, jobs=1)


def test_a_bad_limit():
    with pytest.raises(InputError, match="written like 90s"):
        searcher.check("path:3", claims="n > 0", graph_limit="soon")


def test_a_slow_graph_is_named_in_a_compiled_search(file, monkeypatch, caplog):
    def stop(record):
        if record.getMessage().startswith("Still working"):
            raise KeyboardInterrupt(record.getMessage())

    monkeypatch.setattr(lookout, "PATIENCE_SECONDS", LIMIT)
    monkeypatch.setattr(caplog.handler, "emit", stop)
    with pytest.raises(KeyboardInterrupt) as stopped:
        searcher.sweep(file, claims="chromatic == 2", jobs=1)
    assert f"the graph {HARD} (n = 95, m = 755)" in str(stopped.value) and "--graph-limit" in str(
        stopped.value
    )


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs forks")
def test_the_command_line_names_a_graph_stuck_in_flint_and_leaves_nothing_behind(start, tmp_path):
    (tmp_path / "my.py").write_text(
        "import flint, searcher\n"
        "x = searcher.Invariant('x', lambda graph, b: len(flint.fmpz((2**521 - 1) * (2**607 - 1)).factor()))"
    )
    words = ["check", "path:4", "--claim", "x > 0", "--plugin", tmp_path / "my.py", "--json"]
    stuck, patient, limited = (
        start(*words, *more) for more in ([], ["--graph-limit", "1h"], ["--graph-limit", 0.1])
    )
    assert limited.finish() == 0 and json.loads(limited.out)["verdict"] == "undecided"
    for run in (stuck, patient):
        wait_for(lambda run=run: "Still working on the graph Ch" in run.err)
    for run in (stuck, patient):
        family = run.family()
        run.popen.kill()
        wait_until_gone(family)

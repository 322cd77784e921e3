"""Commands stop when they are told to, speak when they are slow, and keep what they have."""

import signal
import subprocess
import sys
import time
import tomllib

import processes
import pytest
from processes import wait_for, wait_until_gone

import searcher
from searcher.store import Store

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and /proc")
start = processes.start  # a fixture

STUCK = """
import ctypes, pathlib
from searcher import Invariant

def size(graph, b):
    if len(graph) >= {order}:
        pathlib.Path({mark!r}).touch()
        lock = ctypes.create_string_buffer(128)
        for _ in range(2):  # like FLINT, this keeps Python's lock and heeds no signal
            ctypes.PyDLL(None).pthread_mutex_lock(lock)
    return sum(degree**2 for _, degree in graph.degree)

ENTRIES = [Invariant("stuck", size)]
"""


@pytest.fixture
def stuck(start, tmp_path):
    """Starts a command, and waits until its plugin hangs on a graph of that order."""

    def stuck(order, *words):
        mark, plugin = tmp_path / "mark", tmp_path / "plugin.py"
        plugin.write_text(STUCK.format(order=order, mark=str(mark)))
        run = start(*words, "--plugin", plugin)
        wait_for(lambda: mark.exists() or run.popen.poll() is not None)
        time.sleep(0.1)
        return run

    return stuck


@pytest.mark.parametrize("number", [signal.SIGINT, pytest.param(signal.SIGTERM, marks=pytest.mark.slow)])
def test_a_command_stops_inside_a_call_that_heeds_no_signal(stuck, number):
    run = stuck(5, "check", "path:4", "path:5", "--claim", "stuck > 0")
    family = run.family()
    run.popen.send_signal(number)
    assert run.finish() == 1
    assert run.err.endswith("Interrupted.\n") and "held" in run.out
    wait_until_gone(family)


def test_a_worker_inside_such_a_call_dies_with_its_parent(stuck):
    run = stuck(6, "sweep", "trees", "4..6", "--claim", "stuck > 0", "-j1")
    family = run.family()
    wait_for(lambda: sum(result.complete for result in searcher.runs()[0].results) == 2)
    assert searcher.runs()[0].state == "running"
    with pytest.raises(searcher.InputError, match="still running"):
        searcher.runs(resume=1)
    run.popen.kill()
    wait_until_gone([run.popen, *family])
    assert [(one.state, one.outcome) for one in searcher.runs()] == [("dead", "unfinished")]


@pytest.mark.parametrize("style", [["--csv"], pytest.param([], marks=pytest.mark.slow)])
def test_export_prints_the_rows_before_a_slow_graph(stuck, tmp_path, style):
    (tmp_path / "graphs.g6").write_text("Bw\nCF\nDhc\nBW\n")
    run = stuck(5, "export", tmp_path / "graphs.g6", "-i", "stuck", *style)
    wait_for(lambda: "Bw" in run.out and "CF" in run.out)
    run.popen.terminate()
    assert run.finish() == 1 and "BW" not in run.out


@pytest.mark.slow
def test_a_silent_command_says_that_it_is_at_work(start, tmp_path):
    plugin = tmp_path / "plugin.py"
    plugin.write_text(STUCK.format(order=0, mark=str(tmp_path / "mark")) + "size([], None)")
    run = start("conjectures", "--plugin", plugin)
    wait_for(lambda: "Still at work after" in run.err)


@pytest.mark.slow
def test_guess_gives_up_on_slow_graphs_and_keeps_the_pattern(stuck):
    run = stuck(
        10, "guess", "trees", "4..9", "--max", "stuck", "--seconds", "0", "--graph-limit", "1s", "-j1"
    )
    assert run.finish() == 0
    assert "star:n" in run.out and "stuck <= n*(n - 1)" in run.out and "took longer than 1 s" in run.err


@pytest.mark.slow
@pytest.mark.parametrize("order", [9, 10], ids=["sweeping", "following"])
def test_an_interrupted_guess_keeps_its_table(stuck, order):
    run = stuck(order, "guess", "trees", "4..9", "--max", "stuck", "--graph-limit", "1h", "-j1")
    wait_for(lambda: sum(result.complete for result in searcher.runs()[0].results) >= 5)
    run.popen.terminate()
    assert run.finish() == 1
    assert "star:8" in run.out


def test_the_time_limit_holds_while_graphs_are_counted(monkeypatch):
    from searcher.families.named_source import NamedSource

    count, counted = NamedSource.count, []

    def slow_count(self, n):
        counted.append(n)
        time.sleep(600 if n == 7 else 0)
        return count(self, n)

    question = {"claims": "m > 0", "jobs": 1}
    searcher.sweep("spider:a,b,c", "4..5", **question)
    monkeypatch.setattr(NamedSource, "count", slow_count)
    monkeypatch.setattr("searcher.sweeping.feeds._PLANNING_SECONDS", 0)
    results = searcher.sweep("spider:a,b,c", [4, 5, 7, 8], **question, time_limit=1.5)
    assert [(result.n, result.complete) for result in results] == [
        (4, True),
        (5, True),
        (7, False),
        (8, False),
    ]
    assert counted == [7]
    with Store.open() as store:
        assert (store.runs()[-1].outcome, store.runs()[-1].orders_left) == ("time limit", 2)


LOADING = """
import pkgutil, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, about: event == "import" and about[0] == "click" and signal.raise_signal(signal.SIGINT))
pkgutil.resolve_name(sys.argv[1])()
"""


def test_ctrl_c_while_the_command_loads(pytestconfig):
    scripts = tomllib.loads((pytestconfig.rootpath / "pyproject.toml").read_text("utf-8"))["project"][
        "scripts"
    ]
    ended = subprocess.run(
        [sys.executable, "-c", LOADING, scripts["searcher"]], capture_output=True, text=True
    )
    assert (ended.returncode, ended.stderr) == (1, "Interrupted.\n")

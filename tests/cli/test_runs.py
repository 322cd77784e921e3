"""`runs`: which are alive, and taking one up from anywhere."""

import io
import json
import os
import sqlite3
import sys
from contextlib import closing
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner

import searcher
from searcher import cli
from searcher.store import Store, processes
from searcher.verbs.resuming import launch_of


@pytest.fixture
def released(store_path):
    with closing(sqlite3.connect(store_path)) as connection:
        connection.executescript((Path(__file__).parents[1] / "data/store-v2.sql").read_text("utf-8"))


def ago(seconds):
    return (datetime.now(UTC) - timedelta(seconds=seconds)).isoformat()


def runs(*words, **options):
    return CliRunner().invoke(cli.cli, ["runs", *map(str, words)], catch_exceptions=False, **options)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
@pytest.mark.parametrize(
    ("change", "silence", "state"),
    [
        ({}, 9999, "running"),
        ({"birth": "1"}, 0, "dead"),  # another process has its number now
        ({"space": "an earlier boot"}, 100, "dead"),
        ({"space": "another container"}, 10, "running"),
        ({"host": "elsewhere"}, 100, "running"),
        ({"host": "elsewhere"}, 600, "dead"),
    ],
)
def test_live_or_dead(monkeypatch, change, silence, state):
    monkeypatch.setattr(processes, "_uptime", lambda: 50)
    process = json.dumps(json.loads(processes.this_process()) | change)
    assert processes.state_of(process, ago(silence)) == state


def test_a_run_of_the_first_release_is_never_called_running():
    assert [processes.state_of(None, ago(seconds)) for seconds in (5, 9999)] == ["unknown", "dead"]


@pytest.mark.parametrize("width", [60, 80, 120, 200])
def test_the_table_fits_and_has_the_time_left(released, store_path, width):
    with Store.open() as store:
        store.touch_run(store.start_run("searcher sweep " + "long " * 50), 9000)
    *table, last = runs(env={"COLUMNS": str(width)}).stdout.splitlines()
    assert len(table) == 11 and max(map(len, table)) <= width and str(store_path) in last
    assert "running, 2.5 h" in table[-1]


def test_an_empty_store_is_named(store_path):
    assert str(store_path) in runs().output


@pytest.mark.parametrize(
    ("run", "words"),
    [
        (2, "extremal|trees|9|--min|(n+1)*omega|--by|diameter%2|--shard|1/2|-j|1"),
        (
            3,
            "sweep|connected max-degree=3|4..5|-c|merris-connectivity|--where|m>4|--h|1/2|--keep|2|--shard|0/2",
        ),
        (4, "guess|trees|4..9|--max|trace|--h|1"),
    ],
)
def test_runs_of_the_first_release_have_a_command(released, store_path, run, words):
    assert launch_of(run, None).words == [*words.split("|"), "--db", str(store_path)]


@pytest.mark.parametrize(
    ("run", "reason"), [(5, "no sweep to go on with"), (99, "no run 99"), (10**30, "no run")]
)
def test_what_cannot_be_resumed(released, run, reason):
    result = runs("--resume", run)
    assert result.exit_code == 2 and reason in result.stderr


@pytest.mark.parametrize("from_python", [False, True])
def test_a_run_from_python_resumes_in_its_own_folder(tmp_path, monkeypatch, from_python):
    home = tmp_path / "my $(work); it's"
    home.mkdir()
    monkeypatch.chdir(home)
    Path("mine.py").write_text("from searcher import Invariant\nx = Invariant('twice', '2*m')\n")
    asked = {
        "claims": ["-twice < 0"],
        "plugins": "mine.py",
        "h": Fraction(1, 2),
        "edges": (4, None),
        "jobs": 1,
    }
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Store, "add_shard", lambda *_: exec("raise KeyboardInterrupt"))
        searcher.sweep("connected", range(4, 6), **asked, db="it.sqlite")
    monkeypatch.chdir(tmp_path)
    store = os.path.join(home.name, "it.sqlite")
    if from_python:
        searcher.runs(db=store, resume=1)
    else:
        assert runs("--resume", 1, "--db", store).exit_code == 0
    first, second = searcher.runs(db=store)
    assert (first.outcome, second.outcome) == ("interrupted", "finished")
    assert [(result.graphs, result.complete) for result in first.results] == [(4, True), (21, True)]


def test_redirected_output_on_windows_is_utf_8(monkeypatch):
    file = io.BytesIO()
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    with monkeypatch.context() as patch:
        for name in ("stdout", "stderr"):
            patch.setattr(
                sys, name, stream := io.TextIOWrapper(file if name == "stderr" else io.BytesIO(), "cp1252")
            )
        patch.setattr(sys, "platform", "win32")
        cli._prepare_streams()
    stream.write("1/3 ≈ 0.33")
    stream.flush()
    assert file.getvalue().decode() == "1/3 ≈ 0.33"

"""Sweeps that are stopped, killed, starved or shared must end with what an undisturbed one finds."""

import json
import os
import re
import signal
import sqlite3
import subprocess
from contextlib import closing, suppress
from dataclasses import replace

import processes
import psutil
import pytest
from processes import (
    HELD,
    NAME,
    SHARDS,
    Geng,
    begin_in_shards,
    findings,
    needs_linux_and_geng,
    query,
    shards_done,
    sweep,
    sweep_words,
    wait_for,
    wait_until_gone,
)
from sqlalchemy.engine.default import DefaultDialect

import searcher
from searcher.errors import GeneratorError, InputError, SearcherError
from searcher.families import nauty
from searcher.store import Store

pytestmark = needs_linux_and_geng
start, geng, undisturbed = processes.start, processes.geng, processes.undisturbed  # fixtures

IN_WORKERS = ["--time-limit", "1d"]
"""Without a limit, so small a sweep would not start a worker."""
REST = [f"{shard}/{SHARDS}" for shard in range(HELD, SHARDS)]


@pytest.fixture
def held(start, geng, store_path):
    """Starts a sweep that stores the first shards and then hangs. Gives it and its geng."""

    def held(words=IN_WORKERS, **options):
        begin_in_shards()
        geng.set("hold")
        run = start(*sweep_words(), *words, **options)
        waiting = geng.held()
        wait_for(lambda: shards_done(store_path) == HELD)
        return run, waiting

    return held


@pytest.fixture
def check_resume(geng, store_path, undisturbed):
    def check_resume():
        assert query(store_path, "SELECT shards_done, complete FROM results") == [(HELD, 0)]
        geng.clear("hold")
        geng.shards_listed()
        sweep()
        assert geng.shards_listed() == REST
        assert findings(store_path) == undisturbed

    return check_resume


@pytest.mark.parametrize(
    ("number", "words"),
    [
        (signal.SIGINT, IN_WORKERS),
        (signal.SIGINT, []),
        (signal.SIGTERM, IN_WORKERS),
        (signal.SIGHUP, IN_WORKERS),
    ],
    ids=["ctrl-c", "ctrl-c-without-workers", "sigterm", "sighup"],
)
def test_interruption(held, check_resume, number, words):
    run, _ = held(words)
    family = run.family()
    os.killpg(run.popen.pid, number)
    assert run.finish() == 1
    assert "INCOMPLETE at n = 8" in run.out and "the same command resumes" in run.err
    wait_until_gone(family)
    assert searcher.runs()[-1].outcome == "interrupted"
    check_resume()


def test_parent_killed(held, check_resume):
    run, waiting = held()
    family = run.family()
    assert waiting.parent() in family
    run.popen.kill()
    wait_until_gone(family)
    assert searcher.runs()[-1].outcome == "unfinished"
    check_resume()


def test_worker_killed_once_is_replaced(held, geng, store_path, undisturbed):
    run, waiting = held()
    waiting.parent().kill()
    geng.held()
    family = run.family()
    geng.clear("hold")
    assert run.finish() == 0
    assert "A worker died" in run.err
    wait_until_gone([waiting, *family])
    assert findings(store_path) == undisturbed


def test_shard_that_kills_two_workers_fails_the_run(held, geng, check_resume):
    run, waiting = held()
    waiting.parent().kill()
    geng.held().parent().kill()
    assert run.finish() == 1
    assert "workers died twice" in run.err and "INCOMPLETE" in run.out
    check_resume()


def test_geng_killed(held, check_resume):
    run, waiting = held()
    family = run.family()
    waiting.kill()
    assert run.finish() == 1
    assert "geng was killed by signal 9" in run.err and "INCOMPLETE" in run.out
    wait_until_gone(family)
    check_resume()


def test_full_disk(held, geng, store_path, check_resume):
    run, _ = held()
    family = run.family()
    room = os.path.getsize(f"{store_path}-wal") + 5000  # the next transaction is cut off after a page
    run.popen.rlimit(psutil.RLIMIT_FSIZE, (room, room))
    geng.clear("hold")
    assert run.finish() == 1
    assert f"the store {store_path} failed" in run.err and "INCOMPLETE" in run.out
    wait_until_gone(family)
    assert query(store_path, "PRAGMA integrity_check") == [("ok",)]
    check_resume()


def test_ctrl_c_between_the_done_mark_and_the_graphs(geng, monkeypatch, store_path, check_resume):
    begin_in_shards()
    execute = DefaultDialect.do_execute

    def interrupted(self, cursor, statement, parameters, context=None):
        execute(self, cursor, statement, parameters, context)
        if "INTO shards" in statement and parameters[1] == HELD:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(DefaultDialect, "do_execute", interrupted)
        sweep()
    assert searcher.runs()[-1].outcome == "interrupted"
    check_resume()


def test_failing_geng(geng, check_resume):
    begin_in_shards()
    geng.set("fail")
    with pytest.raises(GeneratorError, match="status 7: out of memory"):
        sweep()
    geng.clear("fail")
    check_resume()


def test_geng_that_loses_a_graph_in_silence(start, geng, store_path, undisturbed):
    begin_in_shards()
    geng.set("lose")
    run = start(*sweep_words(), "--json")
    assert run.finish() == 1
    assert "listed 11,116 graphs for connected 8, and there are 11,117" in run.err
    assert json.loads(run.out)["complete"] is False
    geng.clear("lose")
    sweep()
    assert findings(store_path) == undisturbed


def test_finished_sweep_answers_without_geng(geng):
    first = sweep()
    assert geng.shards_listed()
    assert sweep() == first
    assert geng.shards_listed() == []


@pytest.mark.parametrize(
    "change",
    [{"claims": "omega <= 1/(n+2)"}, {"h": "1/2"}, {"where": "m > 5"}, {"max_degree": 3}, {"keep": 1}],
)
def test_changed_question_is_not_answered_from_the_store(tmp_path, change):
    question = {"orders": 5, "conjectures": (), "claims": "omega <= 1/(n+1)", "keep": 5}
    [before], [after] = sweep(**question), sweep(**question | change)
    [fresh] = sweep(**question | change, db=tmp_path / "fresh.sqlite")
    assert replace(after, seconds=0) == replace(fresh, seconds=0) != replace(before, seconds=0)


@pytest.mark.parametrize("definition", ["lambda graph, b: {}", "'{}'"])
def test_edited_plugin_is_swept_afresh_and_its_old_counterexamples_go(tmp_path, definition):
    def violated(limit):
        plugin = tmp_path / "mine.py"
        plugin.write_text(
            "from searcher import Conjecture, Invariant\n"
            f"limit = Invariant('limit', {definition.format(limit)})\n"
            "mine = Conjecture('mine', 'm <= limit')\n"
        )
        [result] = sweep(orders=4, conjectures="mine", plugins=plugin)
        return result.violated, len(searcher.counterexamples("mine"))

    assert [violated(4), violated(6), violated(4)] == [(2, 2), (0, 0), (2, 2)]


def test_two_nauty_versions_never_mix(geng, tmp_path, monkeypatch, caplog, store_path, undisturbed):
    begin_in_shards()
    monkeypatch.setenv("SEARCHER_GENG", str(Geng(tmp_path / "older", "2.9100").path))
    sweep()
    assert query(store_path, "SELECT generator, shards_done = 1 AND shards = 6, complete FROM results") == [
        ("geng 2.9.3 -c", 1, 0),
        ("geng 2.9.1 -c", 0, 1),
    ]
    assert "Order 8 was begun with geng 2.9.3 -c" in caplog.text and "starts afresh" in caplog.text
    assert findings(store_path) == undisturbed


@pytest.mark.parametrize("first_is", ["later on the path", "off the path", "gone"])
def test_an_order_goes_on_with_the_geng_that_began_it(
    tmp_path, monkeypatch, caplog, store_path, undisturbed, first_is
):
    first, second = Geng(tmp_path / "first", "2.9100"), Geng(tmp_path / "second", "2.9200")
    path = os.environ["PATH"]
    monkeypatch.delenv("SEARCHER_GENG", raising=False)
    monkeypatch.setenv("PATH", f"{first.folder}:{path}")
    begin_in_shards()
    first.shards_listed()
    monkeypatch.setenv(
        "PATH", f"{second.folder}:{f'{first.folder}:' * (first_is == 'later on the path')}{path}"
    )
    if first_is == "gone":
        first.path.unlink()
    sweep()
    resumed = [shard for shard in first.shards_listed() if "/" in shard]
    assert (len(resumed), "starts afresh" in caplog.text) == ((0, True) if first_is == "gone" else (5, False))
    assert findings(store_path) == undisturbed


@pytest.mark.slow
def test_log_lines_and_queries_while_a_sweep_runs(held, start, geng, store_path, undisturbed):
    run, _ = held()
    with closing(sqlite3.connect(store_path)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        listing = start("runs", env=os.environ | {"COLUMNS": "250"})
        assert listing.finish() == 0
        assert searcher.counterexamples(NAME)
    assert re.search(r"unfinished +incomplete: 3 of 6 shards, \d+\.\d%", listing.out)
    wait_for(
        lambda: re.search(r"\] [\d,]+ of 11,117 graphs \(.*%\), [\d,]+ graphs/s, about .* left", run.err)
    )
    assert "\r" not in run.err
    with closing(sqlite3.connect(store_path)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM results").fetchall()
        geng.clear("hold")
        assert run.finish() == 0
    assert findings(store_path) == undisturbed


def test_progress_bar_on_a_terminal(held, geng):
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    os.set_blocking(screen, False)
    shown = bytearray()

    def shows_rate_and_time_left():
        with suppress(BlockingIOError):
            shown.extend(os.read(screen, 4096))
        return re.search(rb"\r *\d+%\|.*/11\.1k \[\d\d:\d\d<\d\d:\d\d, .* graphs/s\]", shown)

    try:
        run, _ = held(stderr=terminal)
        wait_for(shows_rate_and_time_left)
        geng.clear("hold")
        assert run.finish() == 0
        assert "Refuted" in run.out and "graphs/s" not in run.out
    finally:
        os.close(screen)
        os.close(terminal)


def test_same_sweep_twice_at_once_counts_once(held, start, geng, store_path, undisturbed):
    first, _ = held([])
    second = start(*sweep_words())
    geng.held()
    geng.clear("hold")
    assert (first.finish(), second.finish()) == (0, 0)
    assert geng.shards_listed().count(REST[0]) == 2
    assert first.out == second.out
    assert findings(store_path) == undisturbed


def test_sweeps_that_create_one_store_at_once(start, tmp_path, store_path):
    orders = ["2..7", "5..8", "5..8"]
    store_path.touch()
    with closing(sqlite3.connect(store_path)) as gate:  # all find the store empty, and then race
        gate.execute("BEGIN IMMEDIATE")
        runs = [start(*sweep_words("connected", some, "--generator", "geng")) for some in orders]
        for run in runs:
            wait_for(lambda run=run: str(store_path) in [file.path for file in run.popen.open_files()])
    assert [run.finish() for run in runs] == [0, 0, 0]
    sweep(orders="2..8", db=tmp_path / "alone.sqlite")
    assert findings(store_path) == findings(tmp_path / "alone.sqlite")


def test_time_limit(start, geng, store_path, undisturbed):
    begin_in_shards()
    geng.set("hold")
    run = start(*sweep_words(), "--time-limit", "1s", "--fail-on-counterexample")
    assert run.finish() == 1
    assert "The time limit was reached" in run.err and "INCOMPLETE" in run.out
    geng.clear("hold")
    sweep()
    assert findings(store_path) == undisturbed


def test_stop_at_first(start):
    run = start(*sweep_words("connected", "2..9"), "--stop-at-first", "--json")
    assert run.finish() == 0
    rows = [json.loads(line) for line in run.out.splitlines()]
    assert [row["n"] for row in rows if row["complete"]] == [2, 3, 4, 5, 6, 7]
    assert [(row["n"], row["violated"]) for row in rows if row["violated"]] == [(7, 8)]
    assert f"Found a counterexample to {NAME} at n = 7" in run.err


def test_estimate_stores_nothing(start, store_path):
    run = start(*sweep_words(), "--estimate", "--json")
    assert run.finish() == 0
    estimate = json.loads(run.out)
    assert estimate["graphs"] == 11117 >= estimate["sampled"] > 0 and estimate["seconds"] > 0
    assert not store_path.exists()


def test_sweep_of_years_says_so_first(start):
    run = start(*sweep_words("connected", "15"), "--time-limit", "0.1s")
    assert run.finish() == 1
    assert run.err.startswith("This sweep would take years")
    assert "No counterexample" not in run.out


@pytest.fixture(scope="module")
def lines():
    """The connected graphs of each order, in graph6."""
    return {n: subprocess.check_output([nauty.find_geng(), "-cq", str(n)]) for n in (6, 7, 8)}


@pytest.fixture
def long_file(tmp_path, lines):
    """Several shards of order 8, and then order 6."""
    path = tmp_path / "graphs.g6"
    path.write_bytes(lines[8] * 20 + lines[6])
    return path


def after_each_shard(monkeypatch, action):
    add_shard = Store.add_shard

    def add_and_act(self, run, n, shard, *rest):
        bars = add_shard(self, run, n, shard, *rest)
        action(n, shard)
        return bars

    monkeypatch.setattr(Store, "add_shard", add_and_act)


def test_pipe_finds_what_the_family_does_and_is_never_reused(start, lines, store_path, undisturbed):
    for n, graphs in ((8, 11117), (7, 853)):
        run = start(*sweep_words("-"), "--json", stdin=subprocess.PIPE)
        run.popen.communicate(lines[n])
        assert run.finish() == 0
        assert json.loads(run.out)["graphs"] == graphs
        assert n == 7 or findings(store_path) == undisturbed


def test_time_limit_breaks_into_a_silent_pipe(start):
    run = start(*sweep_words("-"), "--time-limit", "0.2s", stdin=subprocess.PIPE)
    with run.popen.stdin:
        assert run.finish() == 1
    assert "time limit" in run.err and "cannot be resumed" in run.err


def test_file_resumes_and_is_known_by_its_content(long_file, lines, tmp_path, monkeypatch, store_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    sweep(long_file, None, db=tmp_path / "alone.sqlite")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        after_each_shard(patch, interrupt)
        sweep(long_file, None)
    assert query(store_path, "SELECT shards_done, complete FROM results") == [(1, 0)]
    stored = []
    after_each_shard(monkeypatch, lambda *shard: stored.append(shard))
    results = sweep(long_file, None)
    assert [(r.n, r.graphs, r.violated) for r in results] == [(6, 112, 0), (8, 20 * 11117, 20 * 32)]
    assert findings(store_path) == findings(tmp_path / "alone.sqlite")
    assert sweep(long_file, None) == results
    assert (8, 0) not in stored and len(stored) == shards_done(store_path) - 1
    long_file.write_bytes(lines[7])
    assert [(r.n, r.graphs) for r in sweep(long_file, None)] == [(7, 853)]


def test_resumed_file_that_stops_early_shows_the_orders_still_open(lines, tmp_path, store_path):
    path = tmp_path / "graphs.g6"
    path.write_bytes(lines[6] + lines[7] + lines[8])
    sweep(path, None)
    with closing(sqlite3.connect(store_path)) as connection, connection:  # as if killed before these ended
        for table in ("shards", "examples"):
            connection.execute(f"DELETE FROM {table} WHERE sweep_id IN (SELECT id FROM sweeps WHERE n > 6)")
    results = sweep(path, None, time_limit="0.001s")
    assert [(r.n, r.complete) for r in results] == [(6, True), (7, False), (8, False)]


def test_file_that_changes_under_the_sweep(long_file, lines, monkeypatch, store_path):
    def append(*_):
        with long_file.open("ab") as file:
            file.write(lines[6])

    after_each_shard(monkeypatch, append)
    with pytest.raises(SearcherError, match="changed while it was being swept"):
        sweep(long_file, None)
    assert findings(store_path) == ([], [])


def test_bad_line_stops_a_file_unless_it_is_skipped(start, lines, tmp_path, store_path, undisturbed):
    path = tmp_path / "graphs.g6"
    path.write_bytes(lines[8] + b"G??\n")
    with pytest.raises(InputError, match=r"line 11,?118"):
        sweep(path, None)
    assert findings(store_path) == ([], [])
    [result] = sweep(path, None, skip_bad=True)
    assert result.bad_lines == 1
    run = start(*sweep_words(path), "--skip-bad")
    assert run.finish() == 0
    assert "Skipped 1 bad line" in run.out
    assert findings(store_path) == undisturbed
    with pytest.raises(InputError):
        sweep(path, None)

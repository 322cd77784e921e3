"""Real processes for tests: a geng that can be held up or broken, and stores read with plain SQL."""

import contextlib
import os
import shlex
import signal
import sqlite3
import subprocess
import sys
import time

import psutil
import pytest

import searcher
from searcher.families import nauty

PATIENCE = 120
NAME = "merris-connectivity"
SHARDS = 6
HELD = 3
"""The shard at which the geng misbehaves."""

needs_linux_and_geng = pytest.mark.skipif(
    sys.platform != "linux" or nauty.find_geng() is None, reason="needs Linux and geng"
)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return result


def query(store, sql):
    with contextlib.closing(sqlite3.connect(store, timeout=PATIENCE)) as connection:
        return connection.execute(sql).fetchall()


def shards_done(store):
    return query(store, "SELECT count(*) FROM shards")[0][0]


def findings(store):
    """The tallies and the stored graphs of the complete sweeps."""
    tallies = "conjecture, n, graphs, skipped, held, equal, violated, undefined, undecided, mismatched"
    graphs = "conjecture, e.n, kind, graph6, value, larger, smaller, vertices"
    return (
        query(store, f"SELECT {tallies} FROM results WHERE complete ORDER BY 1, 2"),
        query(
            store,
            f"SELECT {graphs} FROM examples e JOIN results USING (sweep_id) WHERE complete ORDER BY 1, 2, 3, 4",
        ),
    )


def sweep(family="connected", orders=8, **options):
    """In this process. The cap bites on every kind of graph, so the choice among them is tested too."""
    usual = {
        "conjectures": NAME,
        "keep": 5,
        "jobs": 1,
        "generator": "geng" if family == "connected" else None,
    }
    return searcher.sweep(family, orders, **usual | options)


def sweep_words(*source):
    """The same sweep, on the command line."""
    return [
        "sweep",
        *(source or ["connected", "8", "--generator", "geng"]),
        "-c",
        NAME,
        "--keep",
        "5",
        "--jobs",
        "1",
    ]


def begin_in_shards(**options):
    """Do shard 0 of 6. Later runs keep to that cut, however small the family is."""
    [result] = sweep(shard=f"0/{SHARDS}", **options)
    assert (result.shards_done, result.shards) == (1, SHARDS)


class Geng:
    """A script around the real geng."""

    def __init__(self, folder, version="2.9300"):
        folder.mkdir()
        self.folder, self.path = folder, folder / "geng"
        real = shlex.quote(_REAL_GENG)
        self.path.write_text(f"""#!/bin/sh
cd {shlex.quote(str(folder))}
[ "$1" = --version ] && echo 'Nauty&Traces version {version} (32 bits)' && exit
echo "$*" >> calls
case "$*" in *" {HELD}/{SHARDS}")
    [ -e hold ] && echo $$ > pid.new && mv pid.new pid
    while [ -e hold ]; do sleep 0.05; done
    [ -e fail ] && {real} "$@" 2> /dev/null | head -n 50 && echo 'out of memory' >&2 && exit 7
    [ -e lose ] && {real} "$@" 2> /dev/null | sed 1d > out && cat out &&
        echo ">Z $(wc -l < out) graphs generated" >&2 && exit
esac
exec {real} "$@"
""")
        self.path.chmod(0o755)

    def set(self, fault):
        """`hold` waits, `fail` exits midway, and `lose` drops a graph and covers that up."""
        (self.folder / fault).touch()

    def clear(self, fault):
        (self.folder / fault).unlink(missing_ok=True)

    def held(self):
        """The process that is waiting, once there is one."""
        note = self.folder / "pid"
        wait_for(note.exists)
        process = psutil.Process(int(note.read_text()))
        note.unlink()
        return process

    def shards_listed(self):
        """Since this was last asked."""
        calls = self.folder / "calls"
        lines = calls.read_text().splitlines() if calls.exists() else []
        calls.unlink(missing_ok=True)
        return [line.split()[-1] for line in lines]


_REAL_GENG = nauty.find_geng()


class Process:
    """A Python module run as a command, with its output in files."""

    def __init__(self, folder, module, words, **options):
        folder.mkdir()
        self._out, self._err = folder / "out", folder / "err"
        with self._out.open("wb") as out, self._err.open("wb") as err:
            streams = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": err, "cwd": folder}
            self.popen = psutil.Popen(
                [sys.executable, "-m", module, *map(str, words)],
                start_new_session=True,
                preexec_fn=_heed_interrupts,
                **streams | options,
            )

    @property
    def out(self):
        return self._out.read_text()

    @property
    def err(self):
        return self._err.read_text(errors="replace")

    def family(self):
        return self.popen.children(recursive=True)

    def finish(self):
        status = self.popen.wait(PATIENCE)
        assert "Traceback" not in self.err
        return status

    def destroy(self):
        if self.popen.poll() is None:
            for process in [*self.family(), self.popen]:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.kill()
            self.popen.wait()


def _heed_interrupts():
    """A shell's background jobs ignore Ctrl-C, and their children would too."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextlib.contextmanager
def starting(folder):
    """Gives a function that starts processes. Those that are still there at the end are killed."""
    started = []

    def start(*words, module="searcher", **options):
        started.append(Process(folder / f"process-{len(started)}", module, words, **options))
        return started[-1]

    try:
        yield start
    finally:
        for process in started:
            process.destroy()


def wait_until_gone(processes):
    def is_gone(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert processes
    wait_for(lambda: all(map(is_gone, processes)))


@pytest.fixture
def start(tmp_path):
    with starting(tmp_path) as start:
        yield start


@pytest.fixture
def geng(tmp_path, monkeypatch):
    geng = Geng(tmp_path / "nauty")
    monkeypatch.setenv("SEARCHER_GENG", os.fspath(geng.path))
    yield geng
    geng.clear("hold")


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    store = tmp_path_factory.mktemp("undisturbed") / "store.sqlite"
    sweep(db=store)
    tallies, graphs = findings(store)
    assert tallies == [(NAME, 8, 11117, 0, 11085, 191, 32, 0, 0, 0)]
    assert len(graphs) == 5 + 5 + 10
    return tallies, graphs

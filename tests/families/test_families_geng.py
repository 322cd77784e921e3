"""Finding and running geng, with shell scripts in its place."""

import os
import select
import subprocess
import sys

import pytest

from searcher.errors import GeneratorError, InputError
from searcher.families import nauty
from searcher.families.family import parse_family
from searcher.graphs.batch import BATCH_ROWS

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a shell")

CONNECTED = parse_family("connected", generator="geng")
REPORT_TWO = "echo '>Z 2 graphs generated in 0.00 sec' >&2"


@pytest.fixture
def fake_geng(tmp_path, monkeypatch):
    def install(script, name="geng"):
        path = tmp_path / name
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv("SEARCHER_GENG", str(path))
        return path

    return install


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo Bw; echo '>E out of memory' >&2; exit 3", "status 3: >E out of memory"),
        (f"echo Bw; echo BW; {REPORT_TWO}; exit 1", "status 1"),
        ("echo Bw; printf B; kill -9 $$", "signal 9"),
        ("echo Bw; echo BW", "without saying how many"),
        (f"echo Bw; {REPORT_TWO}", "reported 2 graphs, but 1 arrived"),
        (f"echo Bw; echo BW; printf B; {REPORT_TWO}", "cut off in line 3"),
        (f"echo Bw; echo 'B7'; {REPORT_TWO}", "line 2 from geng"),
        (f"echo Bw; echo Bx; {REPORT_TWO}", "line 2 from geng"),
        (f"echo Cw; echo Bw; {REPORT_TWO}", "line 1 from geng"),
        (f"printf 'Bw?BW\\n'; {REPORT_TWO}", "line 1 from geng"),
    ],
)
def test_a_failing_geng_is_an_error(fake_geng, script, message):
    fake_geng(script)
    with pytest.raises(GeneratorError, match=message):
        list(CONNECTED.batches(3))


@pytest.mark.parametrize("rows", [0, 2, BATCH_ROWS, BATCH_ROWS + 1])
def test_every_row_arrives_despite_long_messages(fake_geng, rows):
    fake_geng(f"yes note | head -n 50000 >&2; yes Bw | head -n {rows}; echo '>Z {rows} graphs generated' >&2")
    sizes = [len(batch) for batch in CONNECTED.batches(3)]
    assert sum(sizes) == rows and all(sizes)


def test_closing_the_iterator_reaps_geng(fake_geng):
    path = fake_geng('echo $$ > "$0.pid"; exec yes Bw')
    batches = CONNECTED.batches(3)
    next(batches)
    pid = int(path.with_suffix(".pid").read_text())
    os.kill(pid, 0)
    batches.close()
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux signals the death of a parent")
def test_a_silent_geng_dies_with_its_parent(fake_geng):
    wait_for_the_reader = "head -c 2000000 /dev/zero >&2"
    path = fake_geng(wait_for_the_reader + '; exec 3> "$0.fifo"; echo up >&3; exec sleep 60')
    os.mkfifo(path.with_suffix(".fifo"))
    code = "from searcher.families.family import Family; list(Family('graphs', lister='geng').batches(3))"
    with subprocess.Popen([sys.executable, "-c", code]) as parent, path.with_suffix(".fifo").open() as held:
        assert held.readline() == "up\n"
        parent.kill()
        assert select.select([held], [], [], 30)[0], "geng still holds the pipe open"


def test_the_generator_tells_versions_apart(fake_geng):
    fake_geng("echo 'Nauty&Traces version 2.9300 (32 bits)'", "new")
    assert (
        parse_family("chordal max-degree=3 edges=9..", generator="geng").generator(9)
        == "geng 2.9.3 -c -T -D3 9:13"
    )
    fake_geng("echo '>E Usage: geng' >&2; exit 1", "old")
    old = CONNECTED.generator(9)
    with pytest.raises(InputError, match="too old to list chordal"):
        parse_family("chordal", generator="geng").check_order(9)
    fake_geng("echo 'Nauty&Traces version 2.8001 (32 bits)'", "vague")
    assert old.startswith("geng sha256:") and old != CONNECTED.generator(9)
    assert CONNECTED.generator(9).startswith("geng sha256:")
    fake_geng("echo 'a library is missing' >&2; exit 127", "broken")
    with pytest.raises(GeneratorError, match="a library is missing"):
        CONNECTED.generator(9)


def test_where_geng_is_looked_for(fake_geng, monkeypatch, tmp_path):
    path = fake_geng("", "nauty-geng")
    monkeypatch.setenv("SEARCHER_GENG", str(tmp_path / "missing"))
    with pytest.raises(InputError, match="SEARCHER_GENG"):
        CONNECTED.check_order(3)
    monkeypatch.delenv("SEARCHER_GENG")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert nauty.find_geng() == str(path)

"""A small job does not wait for compiling, and a large one can be stopped during it."""

import json
import signal
import sys

import psutil
import pytest
from click.testing import CliRunner
from processes import findings

import searcher
from searcher.cli import cli
from searcher.families.family import parse_family
from searcher.native import assembler
from searcher.sweeping import planning, screening

COMPILE_SECONDS = planning.compile_seconds


@pytest.fixture
def kernels(tmp_path, monkeypatch):
    """An empty cache, and the product's own choice of when to compile."""
    list(parse_family("connected").batches(3))  # the generator has a kernel too, which is not in question
    monkeypatch.setenv("SEARCHER_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(planning, "compile_seconds", COMPILE_SECONDS)
    monkeypatch.setattr(screening, "_local", type(screening._local)())
    return lambda: list((tmp_path / "cache").glob("kernels/*"))


def test_a_small_job_is_not_compiled_and_finds_the_same(kernels, tmp_path, monkeypatch, store_path):
    question = {"claims": ["omega <= 1/(n+2)", "1/(m-4) > 0"], "jobs": 1}
    (tmp_path / "few.g6").write_text("CF\nC~\nDhC\n")
    assert [r.settled_by["exact"] for r in searcher.sweep("connected", 5, **question)] == [21, 21]
    searcher.sweep(tmp_path / "few.g6", db=tmp_path / "few.sqlite", **question)
    searcher.extremal(
        "connected", 4, min="+".join(f"log(a+{k})" for k in range(1, 51)), db=tmp_path / "e.sqlite"
    )
    assert not kernels()
    searcher.sweep("connected", 7, db=tmp_path / "large.sqlite", **question)
    assert kernels()
    assert searcher.sweep("connected", 5, db=tmp_path / "compiled.sqlite", **question)[0].settled_by["floats"]
    assert findings(store_path) == findings(tmp_path / "compiled.sqlite")


def test_long_assembly_is_compiled_elsewhere_to_the_same_code(monkeypatch):
    assembly = "define i64 @twelve() { ret i64 12 }"
    here = assembler.assemble(assembly)
    monkeypatch.setattr(assembler, "_QUICK_ASSEMBLY", 0)
    assert assembler.assemble(assembly) == here
    with pytest.raises(searcher.SearcherError, match="compiling the formulas failed"):
        assembler.assemble("nonsense")


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs alarms")
def test_the_time_limit_ends_a_compiler_that_never_would(kernels, tmp_path, monkeypatch):
    endless = tmp_path / "python"
    endless.write_text(f"#!/bin/sh\necho $$ > {tmp_path}/pid\nexec sleep 1000\n")
    endless.chmod(0o755)
    monkeypatch.setattr(assembler, "_QUICK_ASSEMBLY", 0)
    monkeypatch.setattr(sys, "executable", str(endless))
    [result] = searcher.sweep("connected", 8, claims="m > 0", time_limit=1.5, jobs=1)
    assert not result.complete and searcher.runs()[0].outcome == "time limit"
    assert not any(psutil.pid_exists(int(file.read_text())) for file in tmp_path.glob("pid"))


def test_an_order_that_the_exact_path_must_take_gets_many_shards_and_a_reason():
    def plan(claim):
        words = ["sweep", "connected", "8", "--claim", claim, "--stop-at-first", "-j", "1", "--json"]
        result = CliRunner().invoke(cli, words)
        return json.loads(result.stdout)["shards"] > 10, "will be slow" in result.stderr

    assert plan("log(m^2) > 2*log(m)") == (True, True)
    assert plan("log(m^2) < log(m)") == (False, False)

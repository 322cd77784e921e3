"""Sweeps on more than one machine: a real Dask cluster on loopback, and parts that are merged."""

import json
import os
import sqlite3
from contextlib import closing

import processes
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
    starting,
    sweep,
    sweep_words,
    wait_for,
    wait_until_gone,
)

import searcher
from searcher.errors import GeneratorError, InputError, SearcherError, StoreError

pytestmark = needs_linux_and_geng
start, geng, undisturbed = processes.start, processes.geng, processes.undisturbed  # fixtures

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder, start):
        self._start, self.geng = start, Geng(folder / "nauty")
        card = folder / "scheduler.json"
        self.scheduler = start("scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", card, module="dask")
        wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        self.address = json.loads(card.read_text())["address"]
        assert self.address.startswith("tcp://127.0.0.1:")
        self.worker = self.add_worker()

    def add_worker(self):
        words = ["worker", self.address, *LOOPBACK, "--no-nanny", "--nthreads", 2, "--local-directory", "."]
        return self._start(*words, module="dask", env=os.environ | {"SEARCHER_GENG": str(self.geng.path)})


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    """One for all the tests, since it is slow to start. Whoever kills its scheduler leaves None."""
    folder = tmp_path_factory.mktemp("cluster")
    with starting(folder) as start:
        yield {"start": start, "cluster": None}


@pytest.fixture
def cluster(shared_cluster, tmp_path_factory, monkeypatch):
    if shared_cluster["cluster"] is None:
        shared_cluster["cluster"] = Cluster(tmp_path_factory.mktemp("nodes"), shared_cluster["start"])
    cluster = shared_cluster["cluster"]
    monkeypatch.setenv("SEARCHER_GENG", str(cluster.geng.path))
    yield cluster
    cluster.geng.clear("hold")
    if cluster.scheduler.popen.poll() is not None:
        shared_cluster["cluster"] = None


def held_on(cluster, start, store_path):
    """A sweep that has stored all but one shard, and the geng that the last one waits for."""
    begin_in_shards()
    cluster.geng.set("hold")
    run = start(*sweep_words(), "--scheduler", cluster.address)
    waiting = cluster.geng.held()
    wait_for(lambda: shards_done(store_path) == SHARDS - 1)
    assert waiting in cluster.worker.family()
    return run, waiting


def test_plugin_file_that_the_workers_do_not_have(cluster, tmp_path, store_path):
    folder = tmp_path / "client-only"
    folder.mkdir()
    (folder / "cluster_helper.py").write_text(
        "def ends(graph):\n    return sum(d == 1 for _, d in graph.degree)\n"
    )
    (folder / "mine.py").write_text(
        "import cluster_helper\n"
        "from searcher import Conjecture, Invariant\n"
        "ends = Invariant('ends', lambda graph, b: cluster_helper.ends(graph))\n"
        "mine = Conjecture('few-ends', 'ends <= 2')\n"
    )
    question = {"orders": "2..6", "conjectures": "few-ends", "plugins": folder / "mine.py"}
    results = sweep(**question, scheduler=cluster.address)
    sweep(**question, db=tmp_path / "alone.sqlite")
    assert findings(store_path) == findings(tmp_path / "alone.sqlite")
    assert results[2].counterexamples[0].graph6 == "CF"


def test_workers_with_another_nauty_are_refused(cluster, tmp_path, monkeypatch, store_path):
    monkeypatch.setenv("SEARCHER_GENG", str(Geng(tmp_path / "older", "2.9100").path))
    with pytest.raises(GeneratorError, match="do not fit together"):
        sweep(scheduler=cluster.address)
    assert shards_done(store_path) == 0


def test_workers_with_other_code_are_refused(cluster, monkeypatch, store_path):
    monkeypatch.setattr("searcher.workers.cluster.source_digest", lambda package: "edited")
    with pytest.raises(SearcherError, match=r"the client has .* \(code edited\)"):
        sweep(scheduler=cluster.address)
    assert shards_done(store_path) == 0


def test_worker_killed_midway(cluster, start, store_path, undisturbed):
    run, _ = held_on(cluster, start, store_path)
    family = cluster.worker.family()
    cluster.worker.popen.kill()
    wait_until_gone(family)
    cluster.geng.clear("hold")
    cluster.worker = cluster.add_worker()
    assert run.finish() == 0
    assert findings(store_path) == undisturbed
    assert "'action'" not in run.err  # Dask's own events


def test_scheduler_killed(cluster, start, store_path, undisturbed):
    run, _ = held_on(cluster, start, store_path)
    cluster.scheduler.destroy()
    assert run.finish() == 1
    assert f"the cluster at {cluster.address} failed" in run.err and "INCOMPLETE" in run.out
    cluster.geng.clear("hold")
    cluster.geng.shards_listed()
    sweep()
    assert cluster.geng.shards_listed() == [f"{HELD}/{SHARDS}"]
    assert findings(store_path) == undisturbed


def part_store(folder, *parts, **options):
    store = folder / f"parts-{'-'.join(map(str, parts))}.sqlite"
    for part in parts:
        sweep(shard=f"{part}/{SHARDS}", db=store, **options)
    return store


def test_merge_counts_overlap_once_names_gaps_and_resumes(start, geng, tmp_path, store_path, undisturbed):
    stores = [part_store(tmp_path, 0, 1), part_store(tmp_path, 1, 4)]
    run = start("merge", *stores)
    assert run.finish() == 0
    assert "Overlap, counted once: 1 shard." in run.out
    assert (
        f"Gap in {NAME} on connected 8: shards 2..3, 5 of 6 are missing: run --shard 2/6, 3/6, 5/6."
        in run.out
    )
    geng.shards_listed()
    sweep()
    assert geng.shards_listed() == ["2/6", "3/6", "5/6"]
    assert findings(store_path) == undisturbed
    runs = searcher.runs()
    [again] = searcher.merge(*stores, store_path)
    assert again.result.complete and not again.missing_shards
    assert (findings(store_path), searcher.runs()) == (undisturbed, runs)


def test_parts_may_be_numbered_from_one_and_merged_in_any_order(tmp_path, store_path, undisturbed):
    for store in [part_store(tmp_path, 6, 5, 4), part_store(tmp_path, 3, 4, 1), part_store(tmp_path, 1, 2)]:
        [merged] = searcher.merge(store)
    assert merged.missing_parts == ()
    assert findings(store_path) == undisturbed


@pytest.mark.parametrize("family", ["trees", "triangle-free", "antiregular"])
def test_parts_of_orders_too_small_to_share(tmp_path, store_path, family):
    question = {"family": family, "orders": "3..7"}
    searcher.merge(part_store(tmp_path, *range(SHARDS), **question))
    sweep(**question, db=tmp_path / "alone.sqlite")
    assert findings(store_path) == findings(tmp_path / "alone.sqlite")


def test_merge_keeps_nauty_versions_apart(geng, tmp_path, monkeypatch):
    first = part_store(tmp_path, 0, 1, 2)
    monkeypatch.setenv("SEARCHER_GENG", str(Geng(tmp_path / "older", "2.9100").path))
    merged = searcher.merge(first, part_store(tmp_path, 3, 4, 5))
    assert [item.missing_shards for item in merged] == [(range(3, 6),), (range(3),)]
    assert not any(item.result.complete for item in merged)


def test_merge_of_a_miscounted_part_fails(start, geng, tmp_path, store_path):
    geng.set("lose")
    run = start("merge", part_store(tmp_path, 0, 1, 2), part_store(tmp_path, 3, 4, 5))
    assert run.finish() == 1
    assert "with 11,116 graphs, but there are 11,117" in run.out
    with pytest.warns(UserWarning, match="Left out of .* counted 11,116 graphs"):
        assert searcher.merge(store_path, db=tmp_path / "other.sqlite") == []


def test_stores_that_disagree_are_not_merged(tmp_path, store_path):
    searcher.merge(part_store(tmp_path, 0))
    altered = part_store(tmp_path, 0, 1)
    with closing(sqlite3.connect(altered)) as connection, connection:
        connection.execute("UPDATE shards SET violated = violated + 1")
    with pytest.raises(StoreError, match="disagree on shard 0"):
        searcher.merge(altered)
    assert query(store_path, "SELECT shard FROM shards") == [(0,)]


def test_merge_writes_nothing_if_a_store_is_missing(tmp_path, store_path):
    with pytest.raises(InputError, match="no store at"):
        searcher.merge(part_store(tmp_path, 0), tmp_path / "missing.sqlite")
    assert not store_path.exists()

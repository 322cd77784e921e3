"""Sweeps through the sieve give what the walk and the screen alone give."""

from dataclasses import asdict

import pytest

import searcher
from searcher.errors import GeneratorError
from searcher.evaluation.screen.runner import Screen
from searcher.families.trees import stems as tree_stems
from searcher.sweeping import planning

CLAIMS = ["matching + 2 >= diameter", "omega*trace >= 1/2000"]
TREES = 48_629  # of order 17


@pytest.fixture(autouse=True)
def small_job(monkeypatch):
    monkeypatch.setattr(planning, "shard_count", lambda *arguments: 4)
    monkeypatch.setattr(
        planning, "predicted_seconds", lambda *arguments: 0
    )  # so that it runs in this process


def sweep(db, **options):
    return searcher.sweep("trees", 17, claims=CLAIMS, where="leaves != 7", keep=5, db=db, **options)


def findings(results):
    how = ("seconds", "generator", "settled_by")
    return [{key: value for key, value in asdict(result).items() if key not in how} for result in results]


def test_the_same_findings_from_few_screened_trees(tmp_path, monkeypatch):
    walked = sweep(tmp_path / "walked")
    monkeypatch.setattr(tree_stems, "_LEAST_TREES", 1)
    screened, run = [], Screen.run
    monkeypatch.setattr(Screen, "run", lambda self, batch: screened.append(len(batch)) or run(self, batch))
    sieved = sweep(tmp_path / "sieved")
    assert [results[0].generator for results in (walked, sieved)] == ["searcher trees 1", "searcher trees 2"]
    assert findings(sieved) == findings(walked)
    assert all(r.complete and r.graphs == TREES and r.violated and r.skipped for r in sieved)
    assert 0 < sum(screened) < TREES / 2


def test_what_the_walk_began_it_finishes(tmp_path, monkeypatch):
    half = sweep(tmp_path / "store", shard="0/2")
    monkeypatch.setattr(tree_stems, "_LEAST_TREES", 1)
    whole = sweep(tmp_path / "store")
    assert (half[0].shards_done, whole[0].generator) == (2, "searcher trees 1")
    assert all(result.complete and result.graphs == TREES for result in whole)
    assert sweep(tmp_path / "store") == whole


def test_a_lost_stem_is_noticed(tmp_path, monkeypatch):
    monkeypatch.setattr(tree_stems, "_LEAST_TREES", 1)
    stems = tree_stems.stems
    monkeypatch.setattr(tree_stems, "stems", lambda *arguments: list(stems(*arguments))[:-1])
    with pytest.raises(GeneratorError, match="48,629"):
        sweep(tmp_path / "store")

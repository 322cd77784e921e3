"""Sweeps that list less than their family: the same tallies, and the same care for stored work."""

import sqlite3
from contextlib import closing, contextmanager
from unittest import mock

import pytest
from click.testing import CliRunner

import searcher
from searcher.cli import cli
from searcher.errors import GeneratorError
from searcher.families.narrowed import Narrowed
from searcher.registry.entries import Conjecture
from searcher.sweeping import feeds, passes, planning

QUESTION = {"claims": "2*m <= 3*n - 4", "where": "girth >= 4", "jobs": 1}
TALLIES = (
    "n",
    "graphs",
    "skipped",
    "held",
    "equal",
    "violated",
    "undefined",
    "undecided",
    "complete",
    "expected",
)


@contextmanager
def listing_everything():
    with mock.patch.object(passes, "narrow", lambda family, *_: family):
        yield


def tallies(results):
    return [[getattr(result, name) for name in TALLIES] for result in results]


def sweep(orders=7, **options):
    return searcher.sweep("connected", orders, **QUESTION | options)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    with listing_everything():
        return sweep(db=tmp_path_factory.mktemp("whole") / "store.sqlite")


def drop_a_shard(store):
    with closing(sqlite3.connect(store)) as connection, connection:
        connection.execute("DELETE FROM examples WHERE shard = 1")
        connection.execute("DELETE FROM shards WHERE shard = 1")


def test_tallies_are_those_of_the_whole_family(whole, store_path):
    [result] = results = sweep()
    assert tallies(results) == tallies(whole) and result.undefined == 11 and result.violated
    assert (result.listed, whole[0].listed) == ("connected+triangle-free", None)
    assert result.settled_by["unlisted"] == 853 - 59 and sum(result.settled_by.values()) == 853
    with closing(sqlite3.connect(store_path)) as connection:
        assert connection.execute("SELECT graphs, skipped FROM results").fetchall() == [(853, result.skipped)]


def test_counts_past_64_bits_are_exact():
    [result] = sweep(16, where="m >= 119")
    assert (result.graphs, result.violated) == (63_969_560_113_225_176_176_277, 2)
    assert result.skipped == result.graphs - 2


def test_each_conjecture_has_its_own_listing_unless_one_needs_all(tmp_path):
    entries = [Conjecture(f"of-{name}", "m < n", hypothesis=name) for name in ("tree", "regular")]
    apart = searcher.sweep("connected", 6, conjectures=entries, jobs=1)
    together = searcher.sweep(
        "connected", 6, conjectures=entries, claims="m < n", jobs=1, db=tmp_path / "other"
    )
    assert [result.listed for result in apart + together] == ["trees", "connected+regular", None, None, None]
    assert tallies(apart) == tallies(together[:2])


def test_nothing_is_left_out_of_a_family_that_cannot_be_counted():
    [result] = searcher.sweep("chordal", 7, **QUESTION)
    assert (result.listed, result.graphs) == (None, 272)


def test_parts_merge_and_a_half_done_sweep_resumes(whole, tmp_path, store_path):
    stores = [tmp_path / f"part-{part}" for part in range(2)]
    for part, store in enumerate(stores):
        [result] = sweep(shard=f"{part}/2", db=store)
        assert not result.complete and result.graphs <= 59
    searcher.merge(*stores)
    assert tallies(searcher.runs()[0].results) == tallies(whole)
    drop_a_shard(store_path)
    [result] = results = sweep()
    assert tallies(results) == tallies(whole) and result.shards == 2


def test_a_sweep_of_the_whole_family_is_reused_or_resumed_unless_that_takes_longer(
    whole, store_path, monkeypatch
):
    with listing_everything(), mock.patch.object(planning, "shard_count", lambda *_: 2):
        sweep()
    assert sweep()[0].listed is None
    drop_a_shard(store_path)
    assert (results := sweep())[0].listed is None and tallies(results) == tallies(whole)
    drop_a_shard(store_path)
    monkeypatch.setattr(
        planning, "predicted_seconds", lambda family, *_: 0 if isinstance(family, Narrowed) else 0.1
    )
    monkeypatch.setattr(feeds, "_SOON_DONE", 0)
    assert (results := sweep())[0].listed and tallies(results) == tallies(whole)


def test_a_short_listing_is_not_made_up_with_skipped_graphs(monkeypatch):
    batches = Narrowed.batches
    monkeypatch.setattr(Narrowed, "batches", lambda *given: (b.take(slice(1, None)) for b in batches(*given)))
    with pytest.raises(GeneratorError, match=r"listed 32 graphs .* there are 33"):
        sweep(where="m == n")


@pytest.mark.parametrize(
    "words", ["sweep --claim m>0", "sweep --claim m>0 --estimate", "export -i m", "extremal --max m"]
)
def test_every_command_says_what_it_listed(words):
    command, *options = words.split()
    line = [command, "connected", "14", "--where", "m > 88", "--jobs", "1", *options]
    printed = CliRunner().invoke(cli, line, catch_exceptions=False)
    assert printed.exit_code == 0 and "connected edges=89..91" in printed.output


def test_a_plot_lists_only_what_it_may_show():
    corners = searcher.plot("connected", 14, x="m", y="min_degree", where="m > 88", jobs=1)
    assert [(corner.x, corner.y) for corner in corners] == [(89, 11), (91, 13), (89, 12)]


def test_a_hunt_exhausts_orders_that_the_hypothesis_makes_small():
    [best] = searcher.hunt(min="min_degree", family="connected", orders=14, where="m > 88", jobs=1)
    assert (best.value, best.proved) == (11, True)

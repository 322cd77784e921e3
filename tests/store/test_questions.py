"""A question is its syntax tree, in the stores of earlier releases too."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from processes import query

import searcher
from searcher.store import Store

BOUND = {"family": "connected", "orders": 6, "keep": 2, "jobs": 1}
GUESSED = "2*(n+1)*omega - a <= 0"


def thaw(path, version=2):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(
            (Path(__file__).parents[1] / f"data/store-v{version}.sql").read_text("utf-8")
        )
    return path


def count(store, table):
    return query(store, f"SELECT count(*) FROM {table}")[0][0]


def statuses():
    with Store.open() as store:
        return {guess.claim: (guess.status, guess.refuted_by) for guess in store.guesses()}


def test_store_of_version_2_opens_whole(store_path):
    tables = ("questions", "sweeps", "shards", "examples", "run_sweeps", "results")
    thaw(store_path)
    before = [query(store_path, f"SELECT * FROM {table}") for table in tables]
    assert len(searcher.runs()) == 9 and len(statuses()) == 3
    for table, rows in zip(tables, before, strict=True):
        # Schema 3 adds columns at the end.
        assert [row[: len(rows[0])] for row in query(store_path, f"SELECT * FROM {table}")] == rows


def test_retyped_claim_and_hypothesis_resume(store_path, tmp_path):
    sweeps, shards = count(thaw(store_path), "sweeps"), count(store_path, "shards")
    words = {"claims": "1/(n + 1) ≥ ω", "where": "(m > n)"}
    [resumed] = searcher.sweep(**BOUND, **words)
    assert (count(store_path, "sweeps"), count(store_path, "shards")) == (sweeps, shards + 2)
    [fresh] = searcher.sweep(**BOUND, **words, db=tmp_path / "fresh.sqlite")
    cut = {"seconds": 0, "shards": 0, "shards_done": 0, "settled_by": {}}
    assert resumed.complete and replace(resumed, **cut) == replace(fresh, **cut)
    assert searcher.runs()[0].results[0].complete
    for spelling in ("omega <= 1/(n+1)", "omega<=1 / (n+1)"):
        assert len(searcher.counterexamples(spelling, kind="equality")) == resumed.equal > 0


def test_retyped_objective_and_groups_resume(store_path):
    sweeps, shards = count(thaw(store_path), "sweeps"), count(store_path, "shards")
    assert all(
        one.complete for one in searcher.extremal("trees", 9, min="(n + 1) * omega", by="diameter % 2")
    )
    assert (count(store_path, "sweeps"), count(store_path, "shards")) == (sweeps, shards + 1)


def test_retyped_question_of_version_1_is_reused(store_path):
    sweeps = count(thaw(store_path, 1), "sweeps")
    [(formula, by, keep, top)] = query(
        store_path, "SELECT formula, grouped_by, keep, top FROM results WHERE goal = 'min' OR goal = 'max'"
    )
    [(goal,)] = query(store_path, "SELECT goal FROM questions WHERE goal != 'claim'")
    assert searcher.extremal("trees", 7, **{goal: f"({formula})"}, by=f"({by})", keep=keep, top=top)
    assert count(store_path, "sweeps") == sweeps


def test_parts_in_different_spellings_merge(store_path, tmp_path):
    parts = [thaw(tmp_path / "0.sqlite"), tmp_path / "1.sqlite", tmp_path / "2.sqlite"]
    searcher.sweep(**BOUND, claims="omega <= 1/(n + 1)", where="m > n", shard="1/3", db=parts[1])
    searcher.sweep(**BOUND, claims="1/(n+1) >= omega", where="n < m", shard="2/3", db=parts[2])
    [merged] = [one.result for one in searcher.merge(*parts) if one.result.hypothesis == "m>n"]
    assert (merged.conjecture, merged.complete, merged.graphs) == ("omega <= 1/(n+1)", True, 112)


def test_spellings_asked_together_each_get_their_answer():
    claims = ["m >= n", "n <= m"]
    searcher.sweep("connected", 4, claims="m>=n")
    assert [(r.conjecture, r.violated) for r in searcher.sweep("connected", 4, claims=claims)] == [
        (claim, 2) for claim in claims
    ]


@pytest.mark.parametrize(
    ("change", "is_refuted"),
    [
        ({}, True),
        ({"family": "trees"}, True),
        ({"where": "m < n"}, True),
        ({"claims": "2*(n+1)*omega - a < 0"}, False),
        ({"h": 2}, False),
    ],
)
def test_a_retyped_search_refutes_a_guess(store_path, change, is_refuted):
    thaw(store_path)
    asked = {"family": "connected", "orders": 7, "claims": "2 * (n + 1) * omega - a <= 0", "jobs": 1}
    assert searcher.sweep(**asked | change)[0].violated
    status, graph = statuses()[GUESSED]
    assert status == ("refuted" if is_refuted else "untested")
    assert not is_refuted or searcher.check(graph, claims=GUESSED)[0].verdict == "violated"


def test_a_counterexample_outside_the_family_refutes_no_guess(store_path):
    thaw(store_path)
    claim = "trace <= (n^2 + n + 2)/(2*(n + 1))"
    assert searcher.sweep("graphs", 4, claims=claim)[0].violated
    assert statuses()[claim] == ("untested", None)


def test_records_are_replaced_by_subject_and_merged(store_path, tmp_path):
    with Store.open() as store:
        store.add_records("searcher count", "finished", "count", [("x", {"n": 1}), ("y", {"n": 2})])
        store.add_records("searcher count", "finished", "count", [("x", {"n": 3})])
    searcher.merge(store_path, store_path, db=tmp_path / "copy.sqlite")
    with Store.open(tmp_path / "copy.sqlite") as store:
        assert (store.records("count"), store.records("prove")) == ([{"n": 3}, {"n": 2}], [])


def test_a_hunt_refutes_a_guess_made_with_a_plugin_and_a_later_guess_knows():
    plugins = searcher.Invariant("gap", "2*(n+1)*omega - a")
    asked = {
        "family": "connected",
        "orders": "3..6",
        "max": "gap",
        "seconds": 0,
        "plugins": plugins,
        "jobs": 1,
    }
    assert searcher.guess(**asked).claim == "gap <= 0"
    other = searcher.Invariant("gap", "n - 6")
    assert searcher.sweep("connected", 7, claims="gap <= 0", plugins=other)[0].violated
    assert statuses() == {"gap <= 0": ("untested", None)}
    [found] = searcher.hunt(claims="0 >= (gap)", orders=7, plugins=plugins, jobs=1)
    assert statuses() == {"gap <= 0": ("refuted", found.graph6)}
    assert searcher.runs()[1].outcome == "refuted: gap <= 0"
    assert searcher.guess(**asked).refuted_by == found.graph6

import json
from fractions import Fraction

import pytest
from click.testing import CliRunner

import searcher
from searcher.cli.hunt import command
from searcher.hunting import scheduler

THREE_LEAVES = {"min": "omega", "family": "trees", "where": "leaves == 3", "jobs": 1}


def fibonacci(k):
    low, high = 0, 1
    for _ in range(k):
        low, high = high, low + high
    return low


def test_the_pattern_of_small_orders_is_carried_past_the_exhausted_ones():
    optima = searcher.hunt(**THREE_LEAVES, orders="3..9,40", evaluations=60_000)
    assert [(best.n, best.proved) for best in optima] == [*((n, True) for n in range(4, 10)), (40, False)]
    assert all(best.value == Fraction(1, 2 * fibonacci(2 * best.n - 3)) for best in optima)
    assert optima[-1].name == "broom:38,2" and len(optima[-1].graph) == 40


@pytest.mark.parametrize(
    "question",
    [{"max": "a - lap[2]/3", "where": "a != 1"}, {"min": "adj[1] - leaves/3", "where": "m >= n"}],
)
def test_a_proved_optimum_is_that_of_the_sweep(question):
    optima = searcher.hunt(**question, orders="4..6", jobs=1)
    swept = {best.n: best.value for best in searcher.extremal("connected", "4..6", **question, jobs=1)}
    assert {best.n: best.value for best in optima} == swept and all(best.proved for best in optima)


def test_values_that_floats_cannot_tell_apart_are_compared_exactly():
    [best] = searcher.hunt(max="sqrt(2) + leaves/10^30", family="trees", orders=8, jobs=1)
    assert (best.name, best.proved) == ("star:8", True)


def test_an_order_that_was_listed_in_part_is_not_proved():
    [best] = searcher.hunt(**THREE_LEAVES, orders=18, evaluations=1)
    assert not best.proved


@pytest.mark.slow
def test_workers_do_not_change_the_optima(monkeypatch):
    monkeypatch.setattr(scheduler, "_SECONDS_WITHOUT_WORKERS", 0)
    question = THREE_LEAVES | {"orders": "30..36", "evaluations": 150_000}
    alone, shared = (searcher.hunt(**question | {"jobs": jobs}) for jobs in (1, 3))
    assert alone == shared and len(alone) == 7


def test_optima_are_printed_stored_and_reported(tmp_path):
    words = ["--min", "omega", "--family", "trees", "--where", "leaves == 3", "--orders", "3,8,30", "-j1"]
    ran = CliRunner().invoke(command, [*words, "--evaluations", "40000", "--json"])
    rows = [json.loads(line) for line in ran.stdout.splitlines()]
    assert [list(row)[:5] for row in rows] == [["n", "value", "graph6", "name", "proved"]] * 2
    assert [(row["name"], row["proved"]) for row in rows] == [("broom:6,2", True), ("broom:28,2", False)]
    assert "No graph qualifies at n = 3." in ran.stderr
    stored = [[example.n for example in searcher.counterexamples(kind=kind)] for kind in ("extreme", "best")]
    assert stored == [[8], [30]] and searcher.runs()[0].outcome == "orders: 1 proved, 1 best found"
    searcher.report(tmp_path / "report.html")
    assert all(word in (tmp_path / "report.html").read_text() for word in ("Best found", "broom:28,2"))
    table = CliRunner().invoke(command, [*words, "--evaluations", "40000"]).stdout.splitlines()
    assert "proved" in table[-2] and "best found" in table[-1]

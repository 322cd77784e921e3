"""The time left is told only when the shards that were timed support it."""

import pytest

from searcher.sweeping.forecast import Stint, core_seconds_left


def timed(stint, shards, graphs, seconds):
    for _ in range(shards):
        stint.add(graphs, seconds)
    return stint


def test_the_overhead_of_small_orders_is_not_scaled_up():
    small = [timed(Stint(1, 1e-6 * size, size), 1, size, 0.5) for size in (2, 6, 21, 112, 853)]
    assert core_seconds_left([*small, Stint(100, 5.0, 10**9)]) is None


def test_one_quick_shard_of_many_is_not_evidence():
    assert core_seconds_left([timed(Stint(1000, 5.0, 10**9), 1, 10, 0.3)]) is None


def test_an_order_is_forecast_from_its_own_graphs():
    small, large = timed(Stint(1, 1e-3, 853), 1, 853, 0.9), timed(Stint(100, 5.0, 10**9), 4, 5 * 10**6, 2.0)
    assert core_seconds_left([small, large]) == pytest.approx(392)


def test_a_later_order_takes_the_planners_figure_as_corrected():
    assert core_seconds_left([timed(Stint(10, 1.0), 5, 1, 3.0), Stint(20, 5.0)]) == pytest.approx(15 + 300)

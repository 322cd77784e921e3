"""The first pass changes no result. The 64-bit screen, which other tests hold to the exact path, is the reference."""

import contextlib
import math
import random

import networkx as nx
import numpy as np
import pytest
from agreement import atlas_batches, batch_of, question
from random_formulas import RandomFormulas

import searcher
from searcher.evaluation.screen.first_pass import FirstPass
from searcher.evaluation.screen.runner import Screen
from searcher.kernels.frame import Code, Control


@pytest.fixture(scope="module")
def six():
    return atlas_batches([6])[0]


def random_batch(n, count):
    return batch_of(nx.gnp_random_graph(n, 0.2 + 0.7 * seed / count, seed) for seed in range(count))


@pytest.fixture
def settle(monkeypatch):
    """Holds the first pass to the screen under many cutoffs, and gives the graphs that it settles under none."""
    seen, result = [], FirstPass.result
    monkeypatch.setattr(FirstPass, "result", lambda *arguments: seen.append(result(*arguments)) or seen[-1])

    def run(asked, batch, cutoffs=12):
        screen = Screen([asked], "graph6")
        events = screen.survey(batch)
        screen.add_first_pass(batch.n)
        held = events["code"] == Code.HELD
        slacks = np.unique(events["high"][held])
        for cutoff in [math.inf, *slacks[:: max(1, len(slacks) // cutoffs)], -math.inf]:
            screen.controls[0, Control.CUTOFF] = cutoff
            seen.clear()
            screen.run(batch)
            if not seen:
                return None
            tally, rows = seen[0]
            settled = np.ones(len(batch), bool)
            settled[rows] = False
            far = held & ((events["high"] > cutoff) | (events["low"] == math.inf)) & (events["mismatch"] == 0)
            skipped = events["code"] == Code.SKIPPED
            assert not (settled & ~far & ~skipped).any(), (asked.name, cutoff)
            assert tally[Code.SKIPPED] == (settled & skipped).sum(), asked.name
        return int(settled.sum())

    return run


BOUNDS = {
    "positive_rounding": question("m/3 + m/7 > 10*m/21"),
    "signed_rounding": question("(m - 9)/3 + (m - 9)/7 > 10*(m - 9)/21"),
    "underflow": question("(m/2^40)^4*2^55*2^55*2^55 < 1"),
    "overflow": question("(m*2^50)^3 > 1"),
    "wide_ends": question("max((((2^49 + (m > 3)) - 2^49)^4)^2*(m > 99), -1) < -1/2"),
    "integers": question("m > 99", "(m + 1)*2^25 + 1 > (m + 1)*2^25"),
    "divisor": question("min(1/(m - 5), 1) < 2"),
    "radicand": question("max(sqrt(m - 5), 1) > 0"),
    "faults": question("diameter > -1"),
    "empty_maximum": question("max(max(d[i] for i in V if d[i] > 3), 1) > 0"),
    "tie": question("m > 99", "m/3 + m/7 == 10*m/21"),
    "range_of_b": question("max(omega, 0) < 1/10^9", h=10**50),
    "radius": question("eig(adjacent[i,j]/3 + 2^22 - 2^22 for i in V for j in V)[1] < 1"),
    "rank": question("lap[m] < 9"),
}


@pytest.mark.parametrize("name", [*BOUNDS, "entries", "count"])
def test_bound(name, settle, six, monkeypatch):
    if name == "entries":
        asked = question("max(b[i,j] for i, j in E)", goal="min", h="3/7")
        assert settle(asked, random_batch(9, 200), cutoffs=200)
    elif name == "count":  # a count that is taken right beside an eigenvalue
        monkeypatch.setattr("searcher.evaluation.screen.first_kernel._PROBE_MARGIN", 2.0**-19)
        assert settle(question("signless[4]", goal="min"), atlas_batches([7])[0], cutoffs=500) is not None
    else:
        assert settle(BOUNDS[name], six) is not None


GAINS = [
    question("a >= 2*(n+1)*omega", "connected"),
    question("mu <= max(sqrt(4*d[i]^3/avg_nbr[i]) for i in V)", "min_degree > 0"),
    question("all(max(b[i,k] for k in N[j]) > b[i,j] for j in V for i in V if i != j)", "connected"),
    question("omega <= h/(1 + n*h)", equality="min_degree == n - 1", h="3/2"),
    question("any(d[i] + d[j] > log(trace + 9) for i, j in E) or not m != 0"),
    question("normalized[2]*(2 if m > 20 else 1)", goal="max"),
]


@pytest.mark.parametrize("asked", GAINS, ids=lambda asked: asked.name[:40])
def test_it_settles_most_graphs(asked, settle):
    settled = settle(asked, random_batch(8, 100))
    assert settled >= 50 or asked.goal != "claim"


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_random_formulas(seed, settle, six):
    formulas, counts = RandomFormulas(random.Random(seed)), []
    for _ in range(12):
        with contextlib.suppress(searcher.InputError):  # a constant that is too large
            asked = question(formulas.test(2), formulas.test(1) if formulas.random.random() < 0.4 else None)
            counts.append(settle(asked, six, cutoffs=3) if _is_settled(asked, six) else None)
    assert any(counts)


def _is_settled(asked, batch):
    return (Screen([asked], "graph6").survey(batch)["code"] != Code.OPEN).all()


def test_a_sweep_gives_the_same_with_it(monkeypatch, tmp_path):
    def sweep(store):
        results = searcher.sweep(
            "connected", 8, conjectures=["merris-connectivity", "doubly-stochastic"], keep=3, jobs=1, db=store
        )
        return [
            (one.held, one.equal, one.violated, [each.graph6 for each in one.examples]) for one in results
        ]

    plain = sweep(tmp_path / "plain.sqlite")
    monkeypatch.setattr("searcher.sweeping.screening.FIRST_PASS_GRAPHS", 0)
    assert sweep(tmp_path / "quick.sqlite") == plain

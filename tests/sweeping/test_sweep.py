"""Sweeps against figures computed apart from searcher, and against the exact path alone."""

from fractions import Fraction

import pytest

import searcher
from searcher.families.family import parse_family
from searcher.graphs import graph6
from searcher.sweeping import planning

# n: graphs, violated, equal for a >= 2(n+1)omega; then the least and the largest omega.
CONNECTED = {
    2: (1, 0, 1, "1/3", "1/3"),
    3: (2, 0, 1, "1/8", "1/4"),
    4: (6, 0, 2, "1/21", "1/5"),
    5: (21, 0, 5, "1/55", "1/6"),
    6: (112, 0, 13, "1/144", "1/7"),
    7: (853, 8, 44, "1/377", "1/8"),
    8: (11117, 32, 191, "1/987", "1/9"),
    9: (261080, 144, 1229, "1/2584", "1/10"),
}
TREES = {
    2: (1, 0, 1, "1/3", "1/3"),
    3: (1, 0, 1, "1/8", "1/8"),
    6: (6, 0, 1, "1/144", "1/14"),
    7: (11, 1, 1, "1/377", "1/16"),
    10: (106, 3, 1, "1/6765", "1/22"),
    14: (3159, 6, 1, "1/317811", "1/30"),
    17: (48629, 8, 1, "1/5702887", "1/36"),
    18: (123867, 12, 1, "1/14930352", "1/38"),
}


def members(family, n):
    batches = parse_family(family).batches(n)
    return [graph6.encode(batch.graph(row)) for batch in batches for row in range(len(batch))]


@pytest.fixture
def many_shards(monkeypatch):
    monkeypatch.setattr(planning, "shard_count", lambda *arguments: 7)


@pytest.mark.parametrize(("family", "figures"), [("connected", CONNECTED), ("trees", TREES)])
def test_reference_figures(family, figures):
    results = searcher.sweep(family, list(figures), conjectures="merris-connectivity")
    assert {r.n: (r.graphs, r.violated, r.equal) for r in results} == {
        n: row[:3] for n, row in figures.items()
    }
    assert all(r.complete and r.held + r.violated == r.graphs for r in results)
    assert all(r.settled_by["exact"] == 0 and sum(r.settled_by.values()) == r.graphs for r in results)
    for goal, column in (("min", 3), ("max", 4)):
        extremes = searcher.extremal(family, list(figures), **{goal: "omega"})
        assert [(e.n, str(e.value)) for e in extremes] == [(n, row[column]) for n, row in figures.items()]


def test_hub_figures():
    results = searcher.sweep("trees", "14..18", conjectures="hub-least-remote")
    assert [r.violated for r in results] == [0, 1, 4, 21, 95]
    [tie] = results[1].counterexamples
    assert tie.value == 0 and tie.larger == Fraction(4, 15)


@pytest.mark.slow
@pytest.mark.parametrize("h", ["1", "3/2"])
def test_the_catalogue_keeps_its_statuses(h):
    results = searcher.sweep("connected", "1..7", h=h, keep=1, jobs=1)
    results += searcher.sweep("trees", "1..11", h=h, keep=1, jobs=1)
    assert all(r.complete and not (r.undecided or r.undefined or r.equality_mismatches) for r in results)
    assert not [r.conjecture for r in results if r.violated and r.status != "refuted"]
    assert {r.conjecture for r in results if r.held} >= {
        r.conjecture for r in results if r.status == "theorem"
    }
    if h == "1":
        least = {r.conjecture: r.n for r in sorted(results, key=lambda r: -r.n) if r.violated}
        known = {"merris-connectivity": 7, "least-remote-centre": 6, "least-remote-centroid": 7}
        assert known.items() <= least.items()


def test_a_named_family_to_order_100():
    results = searcher.sweep("antiregular", [3, 17, 63, 100], conjectures="merris-antiregular")
    assert [(r.graphs, r.equal, r.complete) for r in results] == [(1, 1, True)] * 4


@pytest.mark.parametrize(
    ("family", "n", "claim"),
    [
        ("graphs", 6, "a >= 2*(n+1)*omega"),
        ("graphs", 6, "diameter >= radius + 1"),
        ("connected", 6, "adj[1] >= sqrt(max_degree) + 1/leaves"),
        ("connected", 6, "log(m) + log(2) >= log(2*m - leaves)"),
        ("connected", 6, "b[0,0] >= 2*b[0,1]"),
        ("trees", 11, "all(b[i,i] <= 3/5 for i in V if d[i] == 1)"),
        ("trees", 11, "max_degree >= 3"),
    ],
)
def test_tallies_and_kept_graphs_match_the_exact_path(many_shards, family, n, claim):
    [swept] = searcher.sweep(family, n, claims=claim, keep=5)
    checked = searcher.check(*members(family, n), claims=claim)
    for verdict in ("skipped", "held", "violated", "undefined", "undecided"):
        assert getattr(swept, verdict) == sum(r.verdict == verdict for r in checked)
    assert swept.equal == sum(r.equal for r in checked)

    def kept(kind):
        return [example for example in swept.examples if example.kind == kind]

    kinds = {
        "counterexample": "violated",
        "undefined": "undefined",
        "undecided": "undecided",
        "equality": "held",
    }
    for kind, verdict in kinds.items():
        pool = {r.graph6 for r in checked if r.verdict == verdict and (r.equal or kind != "equality")}
        assert {example.graph6 for example in kept(kind)} <= pool
        assert [example.m for example in kept(kind)] == sorted(graph6.decode(code).m for code in pool)[:5]
    slacks = sorted(r.slack for r in checked if r.verdict == "held" and not r.equal and r.slack is not None)
    assert [example.value for example in kept("tightest")] == slacks[:10]


@pytest.mark.slow
def test_the_choice_does_not_depend_on_jobs_or_shards(tmp_path, monkeypatch):
    claims = ["a >= 2*(n+1)*omega", "diameter <= 3", "omega >= 1/12"]

    def examples(name, jobs):
        results = searcher.sweep(
            "connected", 8, claims=claims, keep=7, jobs=jobs, time_limit="1h", db=tmp_path / name
        )
        return [[(e.kind, e.graph6, str(e.value)) for e in result.examples] for result in results]

    whole = examples("whole", 1)
    monkeypatch.setattr(planning, "shard_count", lambda *arguments: 11)
    assert whole == examples("one", 1) == examples("three", 3)
    assert all(len(kept) >= 17 for kept in whole)


def test_orders_one_and_two_and_disconnected_graphs():
    results = searcher.sweep("graphs", "1..4", claims=["omega == 0", "a > 0"])
    assert [(r.graphs, r.held, r.violated, r.undefined) for r in results] == [
        *[(1, 0, 1, 0), (2, 1, 1, 0), (4, 2, 2, 0), (11, 5, 6, 0)],
        *[(1, 0, 0, 1), (2, 1, 1, 0), (4, 2, 2, 0), (11, 6, 5, 0)],
    ]


def test_the_equality_case_is_checked_both_ways():
    too_few = searcher.Conjecture("few", "omega <= 1/(n+1)", equality="False")
    too_many = searcher.Conjecture("many", "omega <= 1/(n+1)", equality="regular")
    few, many = searcher.sweep("connected", 6, conjectures=[too_few, too_many])
    assert (few.equality_mismatches, many.equality_mismatches) == (1, 4)
    assert [e.graph6 for e in few.examples if e.kind == "mismatch"] == ["E~~w"]


def test_a_python_claim_runs_in_workers_and_names_the_graph_when_it_raises():
    small = searcher.Conjecture("small", lambda graph, b: min(map(min, b)) <= Fraction(1, 20))
    [by_function] = searcher.sweep("connected", 5, conjectures=small, time_limit="1h")
    [by_formula] = searcher.sweep("connected", 5, claims="omega <= 1/20")
    assert 0 < by_function.violated == by_formula.violated < 21
    broken = searcher.Conjecture("broken", lambda graph, b: {}[len(graph)])
    with pytest.raises(searcher.PluginError, match=r"broken, on the graph A_, raised KeyError"):
        searcher.sweep("connected", 2, conjectures=broken, time_limit="1h")


def test_where_and_bounds_agree():
    claim = "a >= 1"
    [narrowed] = searcher.sweep("connected+triangle-free", 8, claims=claim, max_degree=3, edges="8..10")
    [filtered] = searcher.sweep(
        "connected", 8, claims=claim, where="triangles == 0 and max_degree <= 3 and 8 <= m <= 10"
    )
    assert (narrowed.held, narrowed.violated) == (filtered.held, filtered.violated)
    assert 0 < narrowed.graphs == filtered.graphs - filtered.skipped


@pytest.mark.parametrize(
    ("family", "n", "goal", "formula", "by", "top"),
    [
        ("connected", 6, "max", "a", "diameter", 2),
        ("connected", 6, "min", "diameter", None, 3),
        ("connected", 6, "max", "omega", "m/2 - 4", 1),
        ("graphs", 6, "min", "sqrt(m) - leaves", None, 20),
        ("connected", 6, "max", "adj[1] - mu", None, 200),
        ("trees", 11, "min", "trace", "leaves", 4),
        ("trees", 11, "max", "lap[6]", None, 30),
    ],
)
def test_extremal_matches_sorting_every_exact_value(many_shards, family, n, goal, formula, by, top):
    codes = members(family, n)
    values = [r.larger for r in searcher.check(*codes, claims=f"{formula} >= 0")]
    groups = (
        [r.larger.fraction for r in searcher.check(*codes, claims=f"{by} >= 0")]
        if by
        else [None] * len(codes)
    )
    expected = set()
    for group in set(groups):
        ranked = sorted((v for v, g in zip(values, groups, strict=True) if g == group), reverse=goal == "max")
        places = ranked[:top]
        expected |= {
            (group, places.index(value) + 1, code)
            for code, value, g in zip(codes, values, groups, strict=True)
            if g == group and value in places
        }
    found = searcher.extremal(family, n, **{goal: formula}, by=by, top=top)
    assert sorted((e.group or 0, e.rank, e.graph6) for e in found) == sorted(
        (g or 0, r, c) for g, r, c in expected
    )
    assert not any(e.ties_omitted for e in found)


def test_extremal_trees_of_order_18():
    least = searcher.extremal("trees", 18, min="omega", top=3)
    assert [str(e.value) for e in least] == ["1/14930352", "1/7049156", "2/13976919"]
    assert [e.name for e in least[:2]] == ["path:18", "broom:16,2"]
    assert [str(e.value) for e in searcher.extremal("trees", 18, max="omega", top=2)] == ["1/38", "1/91"]


def test_extremal_says_when_ties_or_graphs_are_left_out(many_shards):
    crowded = searcher.extremal("connected", 7, min="radius", keep=20)
    assert len(crowded) == 20 and all(e.ties_omitted and e.rank == 1 for e in crowded)
    assert [e.graph6 for e in crowded] == [e.graph6 for e in searcher.extremal("connected", 7, min="radius")][
        :20
    ]
    with pytest.warns(UserWarning, match="not ranked.*: 3$"):
        assert [e.name for e in searcher.extremal("connected", 5, max="girth")] == ["cycle:5"]
    with pytest.raises(searcher.InputError, match="must be a rational"):
        searcher.extremal("connected", 5, max="m", by="a")


@pytest.mark.parametrize("family", ["connected", "trees"])
def test_the_kept_graphs_can_be_listed(family):
    [result] = searcher.sweep(family, 7, conjectures="merris-connectivity")
    listed = searcher.counterexamples("merris-connectivity")
    assert listed == result.counterexamples
    assert listed[0].smaller == Fraction(8, 19) and listed[0].graph.number_of_edges() == 6
    assert len(searcher.counterexamples(kind="equality")) == result.equal
    [run] = searcher.runs()
    assert run.outcome == "finished" and run.results[0].graphs == result.graphs

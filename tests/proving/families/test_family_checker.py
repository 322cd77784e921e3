"""Each check of the checker turns away something false. benchmarks/bounds.toml ties them to these tests."""

import random
from dataclasses import replace
from itertools import combinations, pairwise, product

import pytest
from proving.families.posing import goal

from searcher.certificates.proofs import failures
from searcher.certificates.proofs.families import check
from searcher.certificates.proofs.families.cases import Cases, region_of
from searcher.certificates.proofs.families.forms import Form, Whole
from searcher.certificates.proofs.families.regions import Region, cover
from searcher.certificates.proofs.families.roots import Root
from searcher.certificates.proofs.families.sequences import least_sign, runs
from searcher.certificates.proofs.families.signs import ANY, Judge
from searcher.certificates.proofs.families.values import ONE, ZERO, Value, raised
from searcher.certificates.proofs.goal import ProofError
from searcher.graphs.graph import Graph
from searcher.invariants import INVARIANTS
from searcher.invariants.facts import Facts
from searcher.proving.families import prove
from searcher.proving.outcomes import Proved

P, Q = Whole("p"), Whole("q")

# Each is false or undefined on some member of order 20 or more, where no member goes to the exact path.
FALSE = {
    "zero_denominator": ("star", "0/(n - 50) == 0"),
    "negative_denominator": ("star", "1/(n^2 - 2501) > 0"),
    "negative_radicand": ("star", "0*sqrt(50 - n) == 0"),
    "negative_fib": ("star", "0*fib(50 - n) == 0"),
    "fractional_index": ("star", "fib(n/2) > 0"),
    "rank_out_of_range": ("star", "0*lap[n + 1] == 0"),
    "no_distance": ("union(star:k, path:2)", "diameter > 0"),
    "not_strict": ("star:p+20", "p^2 + p^3 + 2^p > 1"),
    "empty_loop": ("star", "any(k > -1 for k in range(50 - n))"),
    "inner_extreme": ("path", "max(k*(n - k)*(k + 7) for k in range(n)) < 2*n^2 + 10*n"),
    "sum_of_roots": ("double-star:p,3", "a + mu - n > 21/100 - 3"),
    "unsymmetric": ("star", "eig(d[i] for i in V for j in V)[1] > 0"),
    "isolated_twins": ("empty:n", "domination <= 3"),
    "empty_cell": ("complete-split:20,q", "q > 0 or min_degree == 20"),
    "unsure_floor": ("star", "floor(50/n) == 2"),
    "unsure_left_side": ("star", "n^2 < 2500 and n > 0"),
    "unsure_condition": ("star", "any(True for i in V if n^2 < 2500)"),
    "numbered_entries": ("star", "eig(i*j for i in V for j in V)[1] <= n^2"),
    "numbering_in_on": ("star", "on(copies(path(3), n), all(d[i] == 1 for i in V if i < n/3))"),
    "numbering": ("path", "all(d[i] == 1 for i in V if i == 0) and sum(i*d[i] for i in V) == (n - 1)^2"),
}


@pytest.mark.parametrize("name", FALSE)
def test_not_proved(name):
    assert not isinstance(prove(goal(*FALSE[name], first=20)), Proved)


@pytest.mark.parametrize("rank", ["0", "n + 1"])
def test_a_rank_out_of_range_is_undefined(rank):
    assert prove(goal("star", f"lap[{rank}] >= 0", 500, 500)).reason.startswith("undefined on star:500")


def test_a_plugin_is_not_taken_for_the_built_in_name():
    posed = goal("star", "vertex_cover == 1", 20)
    assert isinstance(prove(posed), Proved)
    own = replace(INVARIANTS["vertex_cover"], exact=lambda facts: -1)
    assert not isinstance(prove(replace(posed, question=replace(posed.question, plugins=(own,)))), Proved)


def test_a_loop_variable_is_not_captured_by_a_definition():
    assert isinstance(prove(goal("star", "all(transmission[v] == 2*n - 2 - d[v] for v in V)")), Proved)


BELOW = ["n-1", None, None]
BAD = {
    "left_out": ("n >= 50", ["n-50", None]),
    "gap_between_halves": ("n != 49", ["n-50", None, "n-20", None, *BELOW]),
    "left_over": ("n > 0", ["n-20", None, *BELOW, None]),
    "violated": ("n >= 50", ["n-50", None, "n-20", None, *BELOW]),
    "undefined": ("sqrt(n - 50) >= 0", ["n-51", None, "n-50", None, "n-20", None, *BELOW]),
    "unsettled": ("n^2 >= 2500", ["n-20", None, *BELOW]),
    "no_list": ("n > 0", {}),
    **{
        f"unreadable_{k}": ("n > 0", [x, None, None])
        for k, x in enumerate([5, "n+", "x", "n*n", "n/2", "1/0", "\0"])
    },
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_body_is_refused(name):
    claim, splits = BAD[name]
    assert check(goal("complete", "n > 0", 20), {"splits": ["n-20", None, *BELOW]})
    with pytest.raises(ProofError):
        check(goal("complete", claim, 20), {"splits": splits})


EVERY_H = {
    "at_a_root": ("h^2 != 2", 3, 1),
    "near_zero": ("h >= 1/1000", 3, 1),
    "undefined": ("0/(h - 3) == 0", 3, 1),
    "each_of_a_range": ("sum(b[k,k] for k in range(n)) == n*max(b[k,k] for k in range(n))", 3, 1),
    "count": ("h > 0", 3, 2),
    "no_last_order": ("h < 0", None, 0),
}


@pytest.mark.parametrize("name", EVERY_H)
def test_a_bad_proof_for_every_h_is_refused(name):
    claim, last, count = EVERY_H[name]
    assert check(goal("trees", "h > 0", 3, 3, h="h"), {"graphs": 1})
    with pytest.raises(ProofError):
        check(goal("trees", claim, 3, last, h="h"), {"graphs": count})


@pytest.mark.parametrize("size", [50, 2**300], ids=["small", "vast"])
def test_a_counterexample_below_the_orders_is_refused(size):
    def failure(first):
        witness = {"pattern": "copies(complete:p; k)", "setting": {"p": str(size), "k": "50"}}
        return failures.check(goal(witness["pattern"], "k != 50", first), witness)

    assert size > 50 or failure(2500).n == 2500
    with pytest.raises(ProofError):
        failure(50 * size + 1)


def test_a_member_is_held_against_the_orders_where_no_sign_is_found(monkeypatch):
    monkeypatch.setattr(Judge, "signs", lambda *_: ANY)
    cases = Cases(goal("copies(complete:p; k)", "k != 50", 2501))
    assert cases.examine(region_of({"p": 50, "k": 50})).verdict == "no member"


def test_roots_are_followed_only_where_they_are_real():
    def signs(condition):
        roots = [Value.of(Root([ONE, -3 - Value.of(P), ZERO, ONE], rank, [condition])) for rank in (1, 2)]
        return Judge(lambda: None).signs(roots[0] + roots[1], Region())

    assert (signs(Value.of(P) + 1), signs(Value.of(P) - 1)) == ({1}, ANY)


def test_cones_hold_every_point_of_a_region():
    dice = random.Random(1)
    for _ in range(40):
        forms = [
            Form(dice.randint(-9, 9), {P: dice.randint(-3, 3), Q: dice.randint(-3, 3)}) for _ in range(2)
        ]
        region = Region().where(*forms, *[-forms[0]] * (dice.random() < 0.3))
        points = {
            (p, q)
            for p, q in product(range(7), repeat=2)
            if all(f.at({P: Form(p), Q: Form(q)}).constant >= 0 for f in region.facts)
        }
        covered = set()
        for cone, (u, v) in product(cover(region.facts, frozenset([P, Q]), 4), product(range(7), repeat=2)):
            ranges = [(k, *cone.ranges.get(symbol, (0, None))) for symbol, k in ((P, u), (Q, v))]
            if all(low <= k and (high is None or k <= high) for k, low, high in ranges):
                covered.add(tuple(cone.images[each].at({P: Form(u), Q: Form(v)}).constant for each in (P, Q)))
        assert points <= covered and not (points and region.is_empty)


def test_signs_of_sequences_agree_with_their_values():
    dice, shown = random.Random(2), 0
    for _ in range(25):
        terms = [(dice.randint(-9, 20) * 4 ** (3 - base), dice.randint(0, 2), base) for base in (1, 2, 3, 1)]
        value = sum(
            (
                k * Value.of(P) ** degree * (raised(Value.of(base), Form.of(P), True) if base > 1 else ONE)
                for k, degree, base in terms
            ),
            ZERO,
        )
        numbers = [sum(k * p**degree * base**p for k, degree, base in terms) for p in range(80)]
        signs = [(x > 0) - (x < 0) for x in numbers]
        assert runs(value, P, 0, None) == [
            (p, y) for p, (x, y) in enumerate(pairwise([None, *signs])) if x != y
        ]
        least = least_sign(value, lambda: True)
        assert least is None or least <= min(signs)
        shown += least is not None
    assert shown >= 5


@pytest.mark.parametrize(("name", "period", "gain"), [("domination", 3, 1), ("total_domination", 4, 2)])
def test_a_longer_path_adds_what_the_model_says(name, period, gain):
    dice = random.Random(3)
    for _ in range(30):
        edges = [*pairwise(range(6)), *(pair for pair in combinations(range(6), 2) if dice.random() < 0.2)]
        ends, inner = dice.sample(range(6), 2), dice.randint(1, period)
        short, long = (
            INVARIANTS[name].exact(
                Facts(Graph.from_edges(6 + k, [*edges, *pairwise([ends[0], *range(6, 6 + k), ends[1]])]))
            )
            for k in (inner, inner + period)
        )
        assert long == short + gain

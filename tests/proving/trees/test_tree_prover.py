"""The prover for all trees, as a user meets it."""

import json
import time

import pytest
from tree_goals import goal

from searcher.certificates.proofs.goal import Goal, Orders
from searcher.certificates.proofs.trees import check
from searcher.certificates.proofs.trees.names import formula
from searcher.certificates.proofs.writeup import Equation, Math
from searcher.evaluation.question import Question
from searcher.families.family import parse_family
from searcher.proving.outcomes import Open, Proved, Refuted
from searcher.proving.trees import facets, prove


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("claim", "more"),
    [
        ("matching + independence == n", {}),
        ("domination >= (n - leaves + 2)/3", {"first": 3}),
        ("domination <= matching <= independence", {"first": 2}),
        ("domination/n < 1/2 + 1/n", {}),
        ("total_domination <= floor(2*n/3)", {"where": "n >= 3"}),
        ("independent_domination <= (n + leaves)/3", {"first": 2}),
        ("independent_domination <= floor((n + leaves)/3)", {"first": 2}),
        ("independent_domination <= n - max_degree", {}),
        slow("independent_domination <= (2*n + leaves)/5", {"first": 2}),
        ("min_maximal_matching >= matching/2", {}),
        ("min(ecc) <= matching", {}),
        ("n <= 17", {"where": "max_degree <= 4 and radius <= 2"}),
        ("sum(d[i] % 2 for i in V) % 2 == 0", {}),
        ("any(d[i] == 1 and any(d[j] == 2 for j in N[i]) for i in V)", {"where": "2*matching == n > 2"}),
        ("diameter + max_degree <= n + 1", {}),
        ("matching <= (n + diameter)/2", {}),
        ("randic <= (n-3)/2 + sqrt(2)", {"first": 3}),
        ("sum(d[i]*d[j] for i, j in E) <= 8*n - 8", {"family": "chemical-trees"}),
        ("matching >= (n - 1)/max_degree", {"where": "max_degree <= 3", "first": 2}),
        ("independence == n/2", {"where": "2*matching == n"}),
        ("domination <= n/3", {"where": "leaves >= 2*n/3", "first": 3}),
        ("max(leaves, matching) >= n/3", {"first": 2}),
        ("domination <= 49*n/100 + 1", {"last": 12}),
        ("domination >= sum(any(d[j] == 1 for j in N[i]) for i in V)", {"first": 3}),
        ("forests <= fib(2*n)", {}),
        ("trace > n/3", {}),
        ("all(b[root,root] >= 1/(1 + h*d[root]) for root in V)", {"h": "5/2"}),
        ("omega*fib(2*diameter + 2) <= 1", {}),
        slow("(n-1)^2 <= wiener <= (n^3-n)/6", {}),
        slow("1/fib(2*n) <= omega <= 1/(2*(n+1))", {"first": 3}),
        slow("forests >= 3^matching", {}),
        slow("wiener >= 100*n", {"first": 200}),
        slow("trace <= n/2 + 1/(n+1)", {}),
        slow("trace >= sum(fib(2*k + 1)*fib(2*(n-k) - 1) for k in V)/fib(2*n)", {}),
        slow(
            "all(b[i,p] >= 2*b[i,k] for k in V if d[k] > 1 for p in N[k] for i in V if dist[i,p] < dist[i,k])",
            {},
        ),
    ],
)
def test_a_true_claim_is_proved(claim, more):
    outcome = prove(goal(claim, **more))
    assert isinstance(outcome, Proved), outcome
    assert check(goal(claim, **more), json.loads(json.dumps(outcome.body))) == outcome.writeup


@pytest.mark.parametrize(
    ("claim", "more", "n"),
    [
        ("independence >= (leaves + n - 1)/2", {}, 2),
        ("all(omega >= b[i,j] for i in V for j in V)", {}, 2),
        ("domination <= 49*n/100 + 1", {}, 102),
        ("domination < 49*n/100 + 1", {}, 100),
        ("domination <= 49*n/100 + 1", {"first": 103}, 104),
        ("total_domination <= 33*n/50 + 2", {"first": 2}, 303),
        ("matching >= n/3 - 5", {"where": "max_degree <= 4"}, 61),
        ("diameter <= 100", {}, 102),
        ("n <= 16", {"where": "max_degree <= 4 and radius <= 2"}, 17),
        ("sum(ceil(d[i]/3) for i in V) <= 6*n/5 + 5", {}, 44),
        ("matching <= n/10 + 1000 + n/10^400", {}, 2502),
        ("randic <= 0.49*n + 0.5", {"first": 2}, 59),
        ("matching >= n/4 + n/10^8 - 5", {"where": "max_degree <= 4"}, 475000001),
        ("domination <= 499999999*n/10^9 + 10", {}, 10**10 + 2),
        ("independent_domination <= domination + 3", {}, 12),
        slow("independent_domination <= 10*domination", {}, 42),
        slow("independent_domination <= domination + 200", {}, 406),
        slow("independent_domination < 499*n/1000 + 1", {}, 1000),
        slow("independent_domination <= n/2 - n/10^9 + 1", {}, 10**9 + 2),
    ],
)
def test_the_least_counterexample_is_found(claim, more, n):
    outcome = prove(goal(claim, **more))
    assert isinstance(outcome, Refuted), outcome
    assert (outcome.n, outcome.smallest) == (n, True)
    assert outcome.graph.n == n if n < 10**6 else outcome.graph is None


@pytest.mark.slow
@pytest.mark.parametrize(
    "claim",
    [
        "forests <= 10*(2618/1000)^n",
        "wiener <= 1000*n^2",
        "trace >= 44722*n/100000",
        "omega >= 1/(10*(2618/1000)^n)",
        "all(b[i,i] >= 1/10^4 for i in V)",
        "sum(d[i]^2 for i in V) <= 5000*n",
        "randic >= n/10^4 - 1",
    ],
)
def test_a_claim_that_fails_only_far_out_is_not_proved(claim):
    assert not isinstance(prove(goal(claim, deadline=time.monotonic() + 1.5)), Proved)


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("adj[1] <= n", "adj"),
        ("randic >= sqrt(n - 1)", "bound on the degrees"),
        ("total_domination >= 1", "undefined on a tree of order 1"),
        ("trace >= on(complete(n), trace)", "path(n) or star(n)"),
        ("log(n) <= n", "log"),
    ],
)
def test_open_names_the_part(claim, words):
    outcome = prove(goal(claim))
    assert isinstance(outcome, Open) and words in outcome.reason


def test_a_proof_is_found_after_highs_has_run_on_other_threads():
    import highspy

    highspy.Highs.resetGlobalScheduler(True)
    users = highspy.Highs()
    users.setOptionValue("output_flag", False)
    users.setOptionValue("threads", 3)
    users.addVar(0, 1)
    try:
        assert users.run() == highspy.HighsStatus.kOk
        assert isinstance(prove(goal("trace > n/3")), Proved)
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def test_the_search_stops_at_the_deadline():
    outcome = prove(goal("trace <= n/2 + 1/(n+1)", deadline=time.monotonic()))
    assert isinstance(outcome, Open) and "time ran out" in outcome.reason


def test_an_empty_hypothesis_is_pointed_out():
    assert "no tree" in prove(goal("n < 0", where="h != 1")).reason


def test_the_proof_gives_the_recurrences():
    writeup = prove(goal("forests >= 2^(n-1)")).writeup
    equations = [
        block.math.text for block in writeup if isinstance(block, Equation) and isinstance(block.math, Math)
    ]
    assert "F -> F*F' + F*R' + R*F'" in equations and "R -> R*F' + R*R'" in equations


def test_facets_find_known_bounds():
    target = Goal(Question("bound", formula("total_domination")), parse_family("trees"), Orders(3))
    found = facets(target, [formula("n"), formula("leaves"), formula("m")], upper=True)
    assert {(*map(str, facet.coefficients), facet.constant) for facet in found} == {
        ("1/2", "1/2", "0", 0),
        ("2/3", "0", "0", 0),
    }

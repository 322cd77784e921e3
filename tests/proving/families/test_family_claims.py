"""Random claims and near misses: whatever the prover says, the exact path agrees."""

import random
import time
from dataclasses import replace
from fractions import Fraction

import pytest
from proving.families.posing import goal, verdicts

from searcher.certificates.proofs.families.intervals import Algebraic
from searcher.certificates.proofs.families.steps import failing_steps
from searcher.constructions import parse
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.invariants.facts import Facts
from searcher.proving.families import closed_form, prove
from searcher.proving.outcomes import Open, Proved, Refuted

BY_COPIES = ["star", "double-star:p,p", "double-star:p,2", "friendship:k", "spider:[2]*k", "pineapple:p,3",
             "complete-bipartite:p,q", "double-star:p,q", "union(star:p, path:2)", "turan:n,3"]  # fmt: skip
BY_PATHS = ["path", "cycle", "broom:k,2", "kite:3,n-3", "tadpole:k,1", "broom:k,k", "spider:k,1,2", "broom"]
WHOLE = ["n", "m", "leaves", "max_degree", "matching", "diameter", "radius", "independence", "floor(n/3)",
         "sum(d[v] > 1 for v in V)", "sum(k%2 for k in range(n))"]  # fmt: skip
REAL = ["omega", "trace", "forests", "wiener", "randic", "fib(n)", "(3/2)^n", "(-1)^n", "sqrt(n)", "1/(n - 7)",
        "max(b[i,i] for i in V)", "min(b[i,j] for i, j in E)", "min(transmission[i] for i in V)"]  # fmt: skip
SPECTRAL = ["a", "mu", "energy", "adj[2]", "lap[3]"]
AT_VERTEX = ["d[i]", "b[i,i]", "ecc[i]", "transmission[i]/n", "sum(b[i,j] for j in N[i])", "avg_nbr[i]"]


def random_claim(dice, family):
    atoms = WHOLE + REAL + SPECTRAL * (family in BY_COPIES)

    def number(atoms, depth):
        if not depth or dice.random() < 0.3:
            return dice.choice(atoms)
        form = dice.choice(
            ["({} + {})", "({} - {})", "{}*{}", "{}/{}", "min({}, {})", "max({}, {})", "abs({} - {})"]
        )
        return form.format(number(atoms, depth - 1), dice.choice([number(atoms, 0), dice.randint(1, 12)]))

    def test(atoms):
        relation = dice.choice([">=", "<=", ">", "<", "!="])
        return (
            f"{dice.randint(1, 9)}*{number(atoms, 1)} + {dice.randint(0, 30)} {relation} {number(atoms, 2)}"
        )

    local = AT_VERTEX * 4 + WHOLE
    return dice.choice([
        test(atoms), test(atoms), f"{test(atoms)} or {test(WHOLE)}", f"not ({test(WHOLE)} and {test(atoms)})",
        f"all({test(local)} for i in V)", f"any({test(local)} for i in V if {test(local)})",
    ])  # fmt: skip


def judged(seed, largest, seconds=5):
    """The prover's answer to one random claim, once it has been held against every small member."""
    dice = random.Random(seed)
    family = dice.choice(BY_COPIES + BY_PATHS)
    first = dice.choice([1, 4, 8, 11])
    claim = random_claim(dice, family)
    posed = goal(family, claim, first, h=dice.choice([1, 1, Fraction(1, 2), 2]))
    found = prove(replace(posed, deadline=time.monotonic() + seconds))
    seen = [] if isinstance(found, Open) else verdicts(posed, largest)
    failing = [n for n, verdict in seen if verdict == "violated"]
    if isinstance(found, Proved):
        assert {verdict for _, verdict in seen} <= {"held"}, (family, claim)
    if isinstance(found, Refuted):
        assert found.n > largest or found.n in failing, (family, claim)
        assert not found.smallest or found.n <= min(failing, default=found.n), (family, claim)
    return found


def test_a_few_random_claims():
    assert {type(judged(seed, 15, 60)) for seed in range(20, 26)} >= {Proved, Refuted}


@pytest.mark.slow
def test_random_claims():
    kinds = [type(judged(seed, 20, 60)) for seed in range(100, 120)]
    assert kinds.count(Proved) >= 3 and kinds.count(Refuted) >= 3


@pytest.mark.parametrize(
    ("family", "formula"),
    [
        ("path", "trace"),
        ("kite:3,n-3", "omega"),
        ("broom:k,2", "wiener"),
        ("double-star:p,p", "a"),
        ("star", "randic"),
    ],
)
def test_a_true_equation_that_is_spoilt_at_one_large_order(family, formula):
    dice = random.Random(formula)
    n, text = (
        2 * dice.randrange(500, 5000),
        closed_form(
            goal(family, "True").family, goal(family, f"{formula} > 0").question.statement.larger
        ).text,
    )
    assert isinstance(prove(goal(family, f"{formula} == ({text})", 4)), Proved)
    found = prove(
        goal(family, f"{formula} + (n - {n})^2/2^n > ({text})", 4)
        if formula != "a"
        else goal(family, f"a + (n - {n})^2 > ({text})", 4)
    )
    assert (found.n, found.smallest) == (n, True)


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("broom:5,2", "@least-remote-centroid"),
        ("double-star:2,3", "a >= 2*(n + 1)*omega"),
        ("path:5", "a*h > sqrt(omega) + 1 or trace == 3"),
        ("kite:3,2", "all(on(without(i), trace) < trace - 1/3 for i in V)"),
        ("cycle:5", "1/(forests - 121) < 1/100"),
    ],
)
def test_the_set_of_h_agrees_with_the_exact_path(name, claim):
    posed, graph = goal("graphs", claim, h="h"), parse(name)
    steps, seen = failing_steps(posed, graph), set()
    for h in {Fraction(p, q) for p in (1, 2, 3, 6, 50) for q in (1, 2, 5, 9, 70)}:
        point = Algebraic.of(h)

        def has(intervals, point=point):
            return any(
                (each.low < point or (each.has_low and each.low == point))
                and (each.high is None or point < each.high or (each.has_high and each.high == point))
                for each in intervals
            )

        seen.add(verdict := ExactEvaluator(posed.question).answer(Facts(graph, h)).verdict)
        assert (has(steps.violated), has(steps.undefined)) == (
            verdict == "violated",
            verdict == "undefined",
        ), h
    assert len(seen) > 1

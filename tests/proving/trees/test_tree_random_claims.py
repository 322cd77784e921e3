"""Random claims, given to the search without the list of small trees that would otherwise hide a wrong rule."""

import random
import time
from contextlib import suppress

import pytest
from tree_goals import goal

from searcher.certificates.proofs.goal import ProofError
from searcher.certificates.proofs.trees.checking import check_scope, reader_for, small_answers
from searcher.proving.outcomes import Proved, Refuted
from searcher.proving.trees import prove
from searcher.proving.trees.polynomial import PolynomialProof
from searcher.proving.trees.prover import Attempt

COUNTS = [
    *[
        "n",
        "n",
        "m",
        "leaves",
        "matching",
        "independence",
        "domination",
        "total_domination",
        "diameter",
        "radius",
    ],
    *["max_degree", "min_degree", "independent_domination", "sum(d[v] == 2 for v in V)", "harmonic"],
    *["sum(d[u] + d[v] == 3 for u, v in E)", "min(d[v] for v in V if d[v] > 1)", "sum(1/d[v] for v in V)"],
]
OTHERS = [
    "omega",
    "trace",
    "forests",
    "wiener",
    "2^n",
    "fib(2*n - 3)",
    "max(b[v,v] for v in V)",
    "min(b[v,v] for v in V)",
]
AT_MARKS = ["d[i]", "dist[i,j]", "d[j]", "ecc[i]"]


def number(dice, names, depth):
    if not depth or dice.random() < 0.25:
        return dice.choice(names) if dice.random() < 0.75 else str(dice.randint(0, 4))
    form = dice.choice(
        [
            *[
                "{} + {}",
                "{} - {}",
                "{} + {}",
                "2*{}",
                "{}/3",
                "floor({}/2)",
                "ceil({}/3)",
                "{} % 2",
                "{}/{}",
                "-{}",
            ],
            *["min({}, {})", "max({}, {})", "abs({})", "{}*{}", "sqrt({})", "{} if n > 3 else {}", "{} > 2"],
        ]
    )
    return f"({form.format(number(dice, names, depth - 1), number(dice, names, depth - 1))})"


def claim(dice, names, depth):
    if depth and dice.random() < 0.45:
        inner = [claim(dice, names, depth - 1) for _ in range(3)]
        if "d[i]" not in names and dice.random() < 0.4:
            loops = dice.choice(
                [
                    "for i in V for j in V",
                    "for i in V for j in N[i]",
                    "for i in V if d[i] > 1 for j in V if i != j",
                ]
            )
            return f"{dice.choice(['all', 'all', 'any'])}({claim(dice, names + AT_MARKS * 4, 0)} {loops})"
        return "(" + dice.choice(["{} and {}", "{} or {}", "not {}", "{} if {} else {}"]).format(*inner) + ")"
    relation = dice.choice([">=", ">=", "<=", ">", "<", "==", "!="])
    return f"({number(dice, names, dice.randint(0, 2))} {relation} {number(dice, names, dice.randint(0, 2))})"


def proofs_of_random_claims(seeds, names, seconds):
    """How many are proved. Each has to be true on the small trees."""
    proved = 0
    for seed in seeds:
        dice = random.Random(seed)
        text, where = claim(dice, names, 2), claim(dice, COUNTS, 0) if dice.random() < 0.3 else None
        asked = goal(
            text, where, dice.choice([1, 2, 3]), h=dice.choice([1, 2]), deadline=time.monotonic() + seconds
        )
        outcome = None
        with suppress(ProofError):
            check_scope(asked)
            attempt = Attempt.linear(asked, reader_for(asked, asked.orders.first, 3), dice.random() < 0.3)
            outcome = attempt.completed(
                asked, lambda plan: None if names is COUNTS else PolynomialProof(plan).find()
            )
        if isinstance(outcome, Proved):
            proved += 1
            again = goal(text, where, asked.orders.first, h=asked.question.h)
            assert {answer.verdict for _, answer in small_answers(again, 8)} <= {"held", "skipped"}, (
                seed,
                text,
                where,
            )
    return proved


@pytest.mark.slow
def test_what_is_proved_of_counts_is_true():
    assert proofs_of_random_claims(range(40), COUNTS, 0.5) >= 3


@pytest.mark.slow
def test_what_is_proved_of_b_is_true():
    assert proofs_of_random_claims(range(40), OTHERS + COUNTS[:5], 0.5) >= 2


@pytest.mark.slow
def test_a_least_counterexample_is_the_first_that_a_list_finds():
    dice, refuted = random.Random(0), 0
    for _ in range(40):
        terms = " + ".join(f"{dice.randint(-3, 3)}*{name}" for name in dice.sample(COUNTS[:8], 3))
        asked = goal(f"{terms} <= {dice.randint(5, 14)}", first=2)
        outcome = prove(asked)
        listed = next(
            (tree.n for tree, answer in small_answers(asked, 10) if answer.verdict == "violated"), None
        )
        if isinstance(outcome, Refuted):
            refuted += outcome.n > 7
            assert outcome.smallest and listed == (outcome.n if outcome.n <= 10 else None)
        else:
            assert isinstance(outcome, Proved) and listed is None
    assert refuted >= 5

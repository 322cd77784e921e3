"""The tables for an upper bound on the independent domination number, against the exact path."""

import pytest
from tree_goals import goal

from searcher.certificates.proofs.trees.checking import reader_for, trees_of_order
from searcher.certificates.proofs.trees.clauses import Translation
from searcher.certificates.proofs.trees.names import formula
from searcher.evaluation.exact.evaluator import Builder
from searcher.invariants.facts import Facts
from searcher.proving.trees.dominating import _best, _by_mean, _Fronts, _Slack
from searcher.proving.trees.plans import Plan

LAST = 10


@pytest.mark.parametrize("bound", ["domination", "leaves/4 + n/3", "2*matching - independence/3"])
def test_the_fronts_have_the_least_slack_and_the_means_bound_it(bound):
    claim = goal(f"independent_domination <= {bound}")
    reader = reader_for(claim, 1, 3)
    (clause,) = Translation(reader).clauses(claim)
    slack = _Slack(Plan(claim, reader, clause).case(0, []))
    fronts, means = _Fronts(slack), [_by_mean(slack, sets, LAST) for sets in (2, 3)]
    exact = Builder().number(formula(f"{bound} - independent_domination"))
    for n in range(2, LAST + 1):
        fronts.failure(n)
        rows = fronts._rows[fronts._ends[n - 1] :]
        closing = [slack.whole(slack.automaton.ends[q][0]) for q in rows[:, 0]]
        least = int((_best(rows) + closing).min())
        assert slack.value(n, least) == min(exact(Facts(tree), {}) for tree in trees_of_order(n))
        assert all(mean[n - 1] <= least for mean in means)

"""Forged proofs of false claims. Each passes every check but one, which benchmarks/bounds.toml names."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from tree_goals import goal

from searcher import Invariant
from searcher.certificates.proofs import trees
from searcher.certificates.proofs.goal import ProofError
from searcher.certificates.proofs.trees import check, check_failure
from searcher.families.family import parse_family
from searcher.proving.trees import prove
from searcher.registry.vocabulary import Vocabulary


def body(*parts, first=1):
    usual = {"conditions": [], "factors": {"0": "1"}, "root": None}
    return {"first": first, "cap": 3, "by_mean": False, "parts": [usual | part for part in parts]}


def potentials(*values, **more):
    return {"sets": 0, "potentials": [{"": str(value)} for value in values], **more}


def lemmas(polys, sums, end, strict=()):
    """One state. A polynomial is a list of terms such as '-2 n n', and a sum a list of (factor, of A, of B)."""
    return {
        "lemmas": [
            [
                {"terms": [term.split() for term in poly], "strict": k in strict}
                for k, poly in enumerate(polys)
            ]
        ],
        "steps": [[[[str(c), x, y, False] for c, x, y in each] for each in sums]],
        "ends": {"0": [[str(c), k] for c, k in end]},
    }


def cone(faces, corners):
    return {
        "faces": [[term.split() for term in face] for face in faces],
        "corners": [
            [[key.split(), [term.split() for term in poly]] for key, poly in each.items()] for each in corners
        ],
    }


ONE, FROM_ONE = ["1"], ["1 n", "-1"]
KEPT = [(1, 0, 0)]
GROWS = [(1, 1, 0), (1, 0, 1), (1, 0, 0)]
R = "P[root,root]"
DIAGONAL = "all(b[i,i] >= 2 for i in V)"
AT_ROOT = {"root": "@1"}

FORGERIES = {
    "potential_start": (goal("n >= 2"), body(potentials(2))),
    "potential_step": (goal("n <= 9"), body(potentials(-1))),
    "potential_end": (goal("n >= 2"), body(potentials(1))),
    "potential_strict": (goal("n > 1"), body(potentials(1))),
    "factor_sign": (goal("n <= 1 or n <= 1"), body(potentials(1, factors={"0": "-1"}))),
    "part_missing": (goal("n <= 9"), body()),
    "small_orders": (goal("n >= 3"), body(first=3)),
    "lemma_start": (goal("n >= 2"), body(lemmas([ONE, ["1 n", "-2"]], [KEPT, [*GROWS, *KEPT]], [(1, 1)]))),
    "lemma_step": (goal("n^2 <= 99"), body(lemmas([["99", "-1 n n"]], [KEPT], [(1, 0)]))),
    "lemma_end": (goal("n^2 <= 99"), body(lemmas([ONE], [KEPT], [(1, 0)]))),
    "lemma_sign": (goal("n <= 9"), body(lemmas([ONE, FROM_ONE], [KEPT, GROWS], [(8, 0), (-1, 1)]))),
    "lemma_strict_end": (goal("n > 1"), body(lemmas([ONE, FROM_ONE], [KEPT, GROWS], [(1, 1)], strict=[0]))),
    "lemma_strict_start": (
        goal("n > 1"),
        body(lemmas([ONE, FROM_ONE], [KEPT, GROWS], [(1, 1)], strict=[0, 1])),
    ),
    "cone_end": (goal(DIAGONAL), body(cone([["1 F"], [f"1 {R}"]], [{"F": ONE}, {R: ONE}]) | AT_ROOT)),
    "cone_corners": (goal(DIAGONAL), body(cone([["1 F"], [f"1 {R}"]], [{R: ONE}, {R: ONE}]) | AT_ROOT)),
    "cone_size": (goal(DIAGONAL), body(cone([[f"1 {R}"]], [{R: ONE}]) | AT_ROOT)),
    "cone_step": (
        goal("all(b[i,i] >= 1/2 for i in V)"),
        body(cone([["1 F"], [f"2 {R}", "-1 F"]], [{"F": ["2"], R: ONE}, {R: ONE}]) | AT_ROOT),
    ),
    "cone_start": (
        goal("all(b[i,i] <= 1/2 for i in V)"),
        body(cone([[f"1 {R}"], ["1 F", f"-2 {R}"]], [{"F": ["2"], R: ONE}, {"F": ONE}]) | AT_ROOT),
    ),
    "cone_strict": (
        goal("all(b[i,i] < 1 for i in V)"),
        body(cone([[f"1 {R}"], ["1 F", f"-1 {R}"]], [{"F": ONE, R: ONE}, {"F": ONE}]) | AT_ROOT),
    ),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_refused(name):
    with pytest.raises(ProofError) as refusal:
        check(*FORGERIES[name])
    assert "malformed" not in str(refusal.value)


def test_dominating_sets_give_no_lower_bound():
    sets = {"sets": 1, "potentials": [{"I": "0"}] * 3}
    with pytest.raises(ProofError, match="only from above"):
        check(goal("independent_domination >= leaves"), body(sets))


UNDEFINED = {
    "divisor": "1/(n - 9) >= 0",
    "fib": "0*fib(9 - n) >= 0",
    "total_domination": "total_domination >= 0",
    "empty_maximum": "0*max(d[i] for i in V if d[i] > 2) >= 0",
    "gaps": "sum(1/d[i] for i in V) >= 0",
}


@pytest.mark.parametrize("name", UNDEFINED)
def test_what_may_be_undefined_is_not_plainly_true(name):
    with pytest.raises(ProofError, match="parts"):
        check(goal(UNDEFINED[name]), body())


def test_a_hypothesis_has_to_be_defined():
    with pytest.raises(ProofError, match="parts"):
        check(goal("n >= 1", where="total_domination >= 2"), body())


def test_a_plugins_name_is_not_taken_for_a_built_in_one():
    for name in ("wiener", "packing", "size"):
        vocabulary = Vocabulary()
        vocabulary.add(Invariant(name, lambda graph, b: 9 - len(graph)))
        with pytest.raises(ProofError, match=f"{name}, which a plugin computes"):
            check(goal(f"{name} >= 0", vocabulary=vocabulary), body())


def test_a_claim_that_depends_on_the_numbering_is_refused():
    with pytest.raises(ProofError, match="numbering"):
        check(goal("all(d[i] >= 0 for i, j in E)"), body())


def test_other_graphs_than_trees_are_refused():
    with pytest.raises(ProofError, match="no family of trees"):
        check(goal("m < n", family="connected"), body())


@pytest.mark.parametrize(
    "claim", ["h <= 1", "on(star(n), omega) == 1/(2*(n + 1))", "on(path(n), max(b[v,v] for v in V)) >= 3/5"]
)
def test_one_h_is_not_taken_for_every_h(claim):
    with pytest.raises(ProofError, match="one rational h"):
        check(goal(claim, first=3, every_h=True), body(first=3))


@pytest.mark.parametrize(
    "part", ["sqrt(1/(2*d[i] - 3))", "max(1/(2*d[i] - 3) for j in V)"], ids=["root", "max"]
)
def test_a_divisor_is_not_cleared_from_a_case_that_is_not_taken(part):
    claim = goal(f"max({part} if d[i] == 2 else 0 for i in V) >= 100")
    with pytest.raises(ProofError) as refusal:
        check(claim, body())
    assert "in a case" in str(refusal.value)


def test_a_term_that_is_not_known_at_large_degrees_may_be_negative():
    claim = goal("floor(sum(1 - d[i] + 0*sqrt(d[i]*d[i] - d[i]) for i in V)) >= 0", first=2)
    with pytest.raises(ProofError, match="parts"):
        check(claim, body(first=2) | {"cap": 2})


def test_an_infinite_first_order_is_malformed():
    with pytest.raises(ProofError, match="malformed"):
        check(goal("n >= 1"), body(first=float("inf")))


def test_a_proof_does_not_serve_a_stronger_claim_or_another_h():
    proof = json.loads(json.dumps(prove(goal("forests <= fib(2*n)")).body))
    assert check(goal("forests <= fib(2*n)"), proof)
    for other in (
        goal("forests < fib(2*n)"),
        goal("forests <= fib(2*n)", h=2),
        goal("forests <= fib(2*n - 1)"),
    ):
        with pytest.raises(ProofError):
            check(other, proof)


@pytest.mark.parametrize("damage", [None, 7, "x", [], {}, [[]], "1/0"])
def test_a_damaged_proof_is_refused(damage):
    claim = goal("domination <= n/2", first=2)
    proof = prove(claim).body
    for key in ("factors", "potentials"):
        with pytest.raises(ProofError):
            check(claim, {**proof, "parts": [{**proof["parts"][0], key: damage}]})


def test_the_checker_loads_neither_the_search_nor_its_solver():
    sources = [path.read_text("utf-8") for path in Path(trees.__file__).parent.glob("*.py")]
    assert len(sources) > 10
    assert not any(word in source for source in sources for word in ("searcher.proving", "highspy", "numpy"))


def comb(teeth):
    """A path with a leaf at each vertex."""
    return {"hangings": [[0, 1, [[0, False]]], [1, str(teeth - 1), [[1, True]]]]}


def test_a_recipe_shows_a_huge_counterexample():
    claim = goal("domination < n/2 or total_domination > matching", where="max_degree <= 3 and leaves == n/2")
    assert check_failure(claim, comb(10**30)) == 2 * 10**30


@pytest.mark.parametrize(
    "claim",
    [
        goal("domination <= n/2"),
        goal("domination < n/2", where="max_degree <= 2"),
        goal("domination < n/2", last=1000),
        goal("domination < n/2", family="cubic-trees"),
        replace(goal("domination < n/2"), family=parse_family("trees", max_degree=0)),
        goal("diameter <= 10^40"),
        goal("independent_domination < n/2 + 1"),
    ],
)
def test_a_recipe_of_no_counterexample_is_refused(claim):
    with pytest.raises(ProofError):
        check_failure(claim, comb(10**30))

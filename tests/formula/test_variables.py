"""No rewriting captures a variable."""

from random import Random

import pytest
from agreement import assert_agree, atlas_batches, question
from random_formulas import RandomFormulas

import searcher
from searcher.evaluation.method import method_for
from searcher.evaluation.symmetry import symmetry
from searcher.formula.parser import parse
from searcher.formula.rewrite import Macro, expand
from searcher.formula.syntax import Aggregate, Binder, Call, Loop, Matrix, Neighbours, Variable, Vertices
from searcher.formula.variables import relettered, renamed, substituted
from searcher.invariants import SIGNATURES

NESTED = "eig(d[i]*adj[1] + d[j]*signless[1] for i in V for j in V)[1] > 0"


def tree(text, variables=""):
    return parse(text, SIGNATURES, variables=variables).tree


def same(first, second):
    return relettered(first) == relettered(second)


def test_a_loop_does_not_capture_what_is_substituted():
    found = substituted(tree("sum(dist[i,j] for j in V)", "i"), {Variable("i"): Variable("j")})
    assert found.free == {"j"} and same(found, tree("sum(dist[j,k] for k in V)", "j"))


def test_a_matrix_does_not_capture_what_is_substituted():
    found = substituted(tree("eig(d[v] for i in V for j in V)[1]", "v"), {Variable("v"): tree("i + j", "ij")})
    assert same(found, tree("eig(d[i + j] for p in V for q in V)[1]", "ij"))


def test_substitution_is_all_at_once_and_spares_bound_variables():
    i, j = Variable("i"), Variable("j")
    assert substituted(tree("d[i] - d[j]", "ij"), {i: j, j: i}) == tree("d[j] - d[i]", "ij")
    closed = tree("sum(d[i] for i in V)")
    assert same(substituted(closed, {tree("d[i]", "i"): tree("1")}), closed)


def test_a_name_is_not_replaced_on_another_graph():
    assert substituted(tree("m + on(complement, m)"), {tree("m"): tree("3")}) == tree("3 + on(complement, m)")


def test_a_domain_does_not_see_its_own_variable():
    loop = Aggregate("sum", (Loop(("i",), Neighbours(Variable("i"))),), tree("d[i]", "i"))
    assert loop.free == {"i"} and same(loop, tree("sum(d[j] for j in N[i])", "i"))


def test_a_definition_does_not_capture_its_index():
    macro = Macro(("i",), tree("sum(dist[i,j] for j in V)", "i"))
    inside = tree("ecc[v]", "v")
    used = substituted(inside, {Variable("v"): Variable("ecc.0j")})
    assert expand(used, {"ecc": macro}).free == {"ecc.0j"}


def test_renaming_keeps_random_formulas_and_hides_no_variable():
    formulas = RandomFormulas(Random(3))
    for _ in range(100):
        node = tree(formulas.number(3))
        clashing = renamed(node, lambda name, within: "i")
        assert same(clashing, node) and not clashing.free
        standard = relettered(node)
        assert all(
            relettered(part) == part for part in standard.walk() if isinstance(part, Binder) and not part.free
        )


def test_standard_letters_keep_clear_of_free_ones():
    node = Aggregate("sum", (Loop(("j",), Vertices()),), Variable("#0"))
    assert relettered(node).free == {"#0"}


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (
            "d[i]*eig(p == q for p in V for q in V)[1] + d[j]*eig(2*(p == q) for p in V for q in V)[1]",
            "unknown",
        ),
        ("(d[i] + d[j])*eig(p == q for p in V for q in V)[1]", "always"),
        ("sum(1 for k in N[i] if k in N[j])", "always"),
        ("d[i]*(i == j) - adjacent[i,j]", "where defined"),
        ("1/(1/d[i]) + d[j]", "unknown"),
    ],
)
def test_symmetry(entry, expected):
    assert symmetry(tree(f"eig({entry} for i in V for j in V)[1]").matrix) == expected


def test_an_inner_matrix_in_the_same_letters_is_not_the_outer_one():
    once, twice = (tree(f"eig({k}*(i == j) for i in V for j in V)[1]") for k in (1, 2))
    terms = Call("*", (tree("d[i]", "i"), once)), Call("*", (tree("d[j]", "j"), twice))
    assert symmetry(Matrix("i", "j", Call("+", terms))) == "unknown"


TIMES_K, SHIFTED = (f"eig(k*adjacent[i,j]{more} for i in V for j in V)" for more in ("", " + 9*(i == j)"))
TWO_IN_A_LOOP = [
    f"all(sum({TIMES_K}[r] - {SHIFTED}[r] for r in [1, 2]) == 0 for k in [1, 2])",
    f"all(max(x - y for x in {TIMES_K} for y in {SHIFTED}) > 0 for k in [1])",
]


def test_two_matrices_in_one_loop_keep_their_own_spectra():
    assert assert_agree(list(map(question, TWO_IN_A_LOOP)), atlas_batches([4])) == [0, 0]


def test_only_matrices_that_could_be_mixed_up_are_swept_anew():
    assert {method_for([tree(claim)]) for claim in (NESTED, *TWO_IN_A_LOOP)} == {3}
    assert method_for([tree(f"all({TIMES_K}[1] > adj[1] for k in [2])")]) == 1
    assert method_for([tree("max(((2^399 + (m > 3)) - 2^399)^4*(m > 99), -1) < -1/2")]) == 3
    assert method_for([tree("eig(d[i]*d[j] for i in V for j in V)[1] > adj[1]")]) == 1


@pytest.mark.slow
def test_a_matrix_within_a_matrix_keeps_its_own_letters(tmp_path):
    [result] = searcher.sweep(
        "connected", 7, claims="connected", where=NESTED, jobs=1, db=tmp_path / "s.sqlite"
    )
    assert (result.held, result.undefined) == (4, 849)


@pytest.mark.slow
def test_both_paths_agree_on_nested_loops_and_matrices():
    entries = [
        "d[i]*adj[1] + d[j]*signless[1]",
        "d[i]*dist_lap[1] + d[j]*dist_signless[1]",
        "eig(dist[i,p]*dist[j,q] + dist[i,q]*dist[j,p] for p in V for q in V)[1] + a",
        "transmission[i]*transmission[j] + wiener*(i == j) + energy",
        "sum(x for x in eig(d[i]*(p == q) for p in V for q in V))",
    ]
    asked = [question(f"eig({entry} for i in V for j in V)[1] > 1/3") for entry in entries]
    assert_agree(asked, atlas_batches([3, 4]))

import json
from pathlib import Path
from random import Random

import pytest
from random_formulas import RandomFormulas

from searcher.errors import InputError
from searcher.evaluation.screen.writing_out import written_out
from searcher.formula.parser import parse
from searcher.formula.printer import text_of
from searcher.formula.syntax import Aggregate, Loop, Name, On, Variable, Vertices
from searcher.formula.variables import relettered
from searcher.invariants import SIGNATURES
from searcher.registry.entries import Invariant
from searcher.registry.vocabulary import Vocabulary

AS_PRINTED = [
    "a >= 2*(n + 1)*omega/3 or not connected",
    "wiener <= (n^3 - n)/6",
    "n - (m - 1) + m/(2*n) - -d[0]*(1/2) > -1/2",
    "(-n)^2 + -n^2 + 2^-n + (n^m)^2 + n^m^2 + n^(1/2) == 10^100",
    "all(d[i] + d[j] > 2 for i, j in E if i < j and (tree or regular))",
    "tree and (regular and connected) and not (n < 3 or n > 5)",
    "(n if tree else m) + (n > 3) + min(n, m, 3) + max(n, max(m, 3)) + n % 2",
    "1 if tree else 2 if regular else 3",
    "+(n > 3)",
    "n in [3, 5, 7, 9, m] and m not in [1, 2, 4] and (n == 1 or n == 2)",
    "+tree if regular else connected",
    "m not in range(4) and 2 in adj and n in range(1, m, 2)",
    "sum(abs(x) for x in eig(dist[p,q] for p in V for q in V)) + max(x for x in [1, m])",
    "all(on(without(i), all(d[j] >= 1 and k != j and lap[j + 1] > 0 for k in V)) for i in V for j in N[i])",
    "all(on(without(i), on(without(j), connected)) for i, j in E)",
    "on(join(path(n), empty(2)), mu) + on(petersen, m) + on(complete_bipartite(2, n - 2), a)",
    "on(spider([2]*(n - 1), 3), m) + on(complement, m) + max(on(star(n), d[i]) for i in V)",
]


def tree(text):
    return parse(text, SIGNATURES).tree


def assert_reads_back(node):
    text = text_of(node, SIGNATURES)
    assert relettered(tree(text)) == relettered(node), text


@pytest.mark.parametrize("text", AS_PRINTED)
def test_a_plain_formula_is_printed_as_typed(text):
    assert text_of(tree(text), SIGNATURES) == text


def test_random_formulas_read_back():
    formulas, read = RandomFormulas(Random(5)), 0
    for _ in range(400):
        try:
            node = tree(formulas.pick([formulas.test, formulas.number])(3))
        except InputError:
            continue
        assert_reads_back(node)
        read += 1
    assert read > 300


def test_no_bracket_is_needless():
    formulas = RandomFormulas(Random(6))
    for _ in range(60):
        node = tree(formulas.test(2))
        text, opened = text_of(node, SIGNATURES), []
        for place, character in enumerate(text):
            opened += [place] * (character == "(")
            if character == ")" and not text[: (start := opened.pop())][-1:].isalnum():
                try:
                    assert tree(text[:start] + text[start + 1 : place] + text[place + 1 :]) != node, text
                except InputError:
                    continue


def test_names_that_are_written_out_read_back():
    released = json.loads((Path(__file__).parents[1] / "data" / "released_keys.json").read_text())
    vocabulary = Vocabulary()
    for name, definition in released["plugins"].items():
        vocabulary.add(Invariant(name, definition))
    for pinned in released["formulas"]:
        assert_reads_back(vocabulary.parse(pinned["formula"], "test"))
    assert_reads_back(written_out(tree("wiener + dist_lap[1] + energy + randic")))


def test_a_very_long_number_reads_back():
    assert_reads_back(tree("n > -3^7000/7 + 10^5000"))


def test_a_letter_that_would_hide_a_name_is_changed():
    node = Aggregate("sum", (Loop(("m",), Vertices()),), Name("b", (Variable("m"), Name("m"))))
    assert text_of(node, SIGNATURES) == "sum(b[i,m] for i in V)"


def test_a_number_is_not_printed_as_the_vertex_that_had_it():
    i, j = Variable("i"), Variable("j")
    assert text_of(On("without", (i,), Name("d", (j,))), SIGNATURES) == "on(without(i), d[j + 0])"

"""The parts of `propose` on which a printed figure rests, against the exact path."""

import math
import random
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from searcher import check, numbers
from searcher.evaluation.exact.evaluator import Builder
from searcher.formula.syntax import Constant
from searcher.graphs import graph6
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.proposing import deciding, grammar
from searcher.proposing.enclosing import enclose
from searcher.proposing.expressions import expression_of, node_of, written
from searcher.proposing.known import known_bounds
from searcher.proposing.measuring import Meter
from searcher.proposing.simplifying import simplified
from searcher.proposing.table import Sample, Table
from searcher.verbs.propose import subject_of

NAMES = ["n", "m", "a"]


def random_expression(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice([0, 1, 2, 0, 1, 2, Fraction(rng.randint(-4, 9), rng.choice([1, 1, 3]))])
    function = rng.choice(["+", "-", "*", "/"] * 3 + ["sqrt", "neg", "**", "fib"])
    first = random_expression(rng, depth - 1)
    if function == "**":
        return function, first, rng.choice([Fraction(2), Fraction(3), 0])
    if function == "fib":
        return function, rng.choice([0, 1])
    return (function, first, random_expression(rng, depth - 1))[: 2 + (len(function) == 1)]


def exactly(expression, values):
    node = node_of(expression, [Constant(Fraction(value)) for value in values])
    try:
        return Builder().number(node)(Facts(Graph(1, ())), {})
    except numbers.Undefined:
        return None


def as_number(value):
    return exactly(0, [value])


def test_an_enclosure_holds_the_exact_value_and_vouches_that_there_is_one():
    rng, known = random.Random(1), 0
    for _ in range(500):
        expression = random_expression(rng, 3)
        low = np.array([[rng.randint(0, 5)], [rng.choice([2, 2.0**51 + 1, 0.1])], [rng.uniform(-2, 2)]])
        high = low + np.array([[0], [0], [rng.choice([0, 1e-9, 1.5])]])
        [bottom], [top] = enclose(expression, low, high)
        if not math.isnan(bottom + top):
            known += 1
            for end in (low, high, (low + high) / 2):
                value = exactly(expression, end[:, 0])
                assert (
                    numbers.compare(as_number(bottom), value) <= 0 <= numbers.compare(as_number(top), value)
                )
    assert known > 300


def test_simplifying_keeps_the_value():
    rng, compared = random.Random(2), 0
    for _ in range(300):
        expression, values = random_expression(rng, 3), [rng.randint(0, 5), rng.randint(1, 9), Fraction(7, 5)]
        if (value := exactly(expression, values)) is not None:
            compared += 1
            assert numbers.compare(value, exactly(simplified(expression), values)) == 0
    assert compared > 200


@cache
def subject_for(target="omega", is_upper=True, known=(), where=None):
    sides = (target, None) if is_upper else (None, target)
    return subject_of("connected", *sides, NAMES, known, where, 1, (), {})


@cache
def table_for(target="omega", where=None):
    subject = subject_for(target, where=where)
    table = Table(Meter([subject.number(name) for name in (*NAMES, target)], subject.family))
    table.list_orders(150, math.inf)
    assert table.exhausted == 6
    return table


def read(text):
    subject = subject_for()
    return expression_of(subject.number(text).statement, [subject.number(name).statement for name in NAMES])


@pytest.mark.parametrize(
    ("text", "simple"),
    [
        ("1/2*(n^2 - n^2/m)", "n^2*(m - 1)/(2*m)"),
        ("-1*(n + 1) + 2*m + 2", "2*m - n + 1"),
        ("1/(n/(n/a + 2) + 1)", "(n + 2*a)/(n*a + n + 2*a)"),
        ("1/(2*n + 2)", "1/(2*(n + 1))"),
        ("sqrt(1*(2*m + -1*n) - -1)", "sqrt(2*m - n + 1)"),
        ("-1/2*(n/m)^2 + 5/2", "5/2 - n^2/(2*m^2)"),
    ],
)
def test_simplified_formulas(text, simple):
    assert written(simplified(read(text)), NAMES) == simple


def test_users_formulas_get_brackets_where_they_need_them():
    names = ["n - 1", "adj[1]", "1 if tree else 2"]
    assert written(("/", ("*", 1, 2), 0), names) == "adj[1]*(1 if tree else 2)/(n - 1)"
    assert [written(k, names) for k in range(3)] == ["n - 1", "adj[1]", "(1 if tree else 2)"]


def decided(bound, is_upper=True, deadline=math.inf, where=None):
    subject = subject_for(is_upper=is_upper, where=where)
    question = subject.claim(bound).question
    return deciding.decide(question, read(bound), subject.side, table_for(where=where), deadline)


@pytest.mark.parametrize(
    ("bound", "is_upper", "first"),
    [("a/(n*(a + 1))", True, 2), ("1/fib(2*n)", False, 1), ("(m - 1)/(2*(n + 1)*(n - 2))", True, 3)],
)
def test_deciding_agrees_with_the_exact_path_on_every_graph(bound, is_upper, first):
    found, table = decided(bound, is_upper), table_for()
    assert (found.first, found.last, found.failure) == (first, 6, None)
    claim = subject_for(is_upper=is_upper).claim(bound).formula
    for n in range(first, 7):
        codes = [graph6.encode(table.listed[n].batch.graph(row)) for row in range(len(table.listed[n]))]
        results = check(*codes, claims=claim)
        assert {result.verdict for result in results} == {"held"}
        assert [row for row, result in enumerate(results) if result.equal] == list(found.sharp.get(n, ()))


def test_equal_tuples_are_decided_once_and_all_counted():
    found = decided("1/(2*(n + 1))", where="leaves > 0")
    assert [len(rows) for rows in found.sharp.values()] == [1, 2, 4, 11]  # a leaf at a dominating vertex


@pytest.mark.parametrize("bound", ["1/(n + 1) - 1/10^30", "1/(n + 1) + 0/(m - 9)", "1 + sqrt(5 - n)"])
def test_a_hair_or_a_missing_value_is_a_failure(bound):
    assert decided(bound).failure


def test_a_near_tie_is_not_sharp():
    found = decided("1/(n + 1) + 1/10^30")
    assert (found.last, found.sharp) == (6, {})


def test_an_order_that_is_not_finished_is_not_claimed():
    assert decided("1/(n + 1)", deadline=0).last == 2


def test_known_claims_are_solved_for_the_target():
    subject, table = subject_for(known=("omega >= 0", "omega <= 1/100", "n*omega <= 1")), table_for()
    sample = Sample(table, 1)
    known, complaints = known_bounds(subject, table.meter, sample, 6)
    bounds, (n, _, a, _) = {each.name: each.bounds for each in known}, sample.values
    assert bounds["connectivity-omega"] == pytest.approx(a / (n * (a + 1)))
    assert bounds["n*omega <= 1"] == pytest.approx(1 / n)
    assert ["not read as an upper" in complaints[0], "fails" in complaints[1], len(complaints)] == [
        True,
        True,
        2,
    ]


def test_a_theorem_on_every_vertex_bounds_the_greatest():
    target = "max(b[v,v] for v in V)"
    table = table_for(target)
    known, _ = known_bounds(subject_for(target), table.meter, Sample(table, 1), 6)
    [bounds] = [each.bounds for each in known if each.name == "diagonal-degree"]
    assert (bounds.max(), bounds.min()) == pytest.approx((2 / 3, 2 / 7))


def test_the_grammar_writes_what_it_evaluates():
    columns = np.array([[3.0, 4, 5, 7, 9], [2, 5, 4, 8, 11]])
    with np.errstate(all="ignore"):
        chunks = [chunk for chunk, _ in grammar.chunks(columns, [0, 1], 500)]
    texts = set()
    for chunk in chunks:
        for line in range(len(chunk)):
            texts.add(written(expression := chunk.expression(line), NAMES))
            assert grammar.values_of(expression, columns) == pytest.approx(chunk.values[line])
    assert {"fib(2*n)", "2^m", "n^m", "m/n"} <= texts

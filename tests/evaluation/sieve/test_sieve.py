"""The sieve against the exact path, tree by tree."""

import itertools
import math
from fractions import Fraction
from functools import cache
from operator import add, mul, truediv

import networkx as nx
import numpy as np
import pytest
from agreement import code_of, question

from searcher import numbers
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.sieve.runner import Sieve, can_sieve
from searcher.families.trees.stems import stems
from searcher.graphs.batch import decode_row
from searcher.invariants.facts import Facts
from searcher.kernels.frame import CONTROL_SIZE, Code, Control, Extra
from searcher.kernels.spans import Span
from searcher.native.flow import Array, function
from searcher.native.library import Library, object_code
from searcher.native.values import FLOAT

NONE_KEPT = [b""] * 4


@cache
def all_stems(n):
    return list(stems(n, 0, 1, n))


def rows_of(parts):
    return [row.tobytes() for part in parts for batch in part.batches() for row in batch.rows]


@cache
def facts(n, h):
    return {row: Facts(decode_row(n, "parents", row), h) for row in rows_of(all_stems(n))}


def answers(asked, n):
    evaluator = ExactEvaluator(asked)
    return {row: evaluator.answer(one) for row, one in facts(n, asked.h).items()}


class Sieved:
    def __init__(self, *questions):
        self.controls = np.full((len(questions), CONTROL_SIZE), -math.inf)
        self.sieve = Sieve(questions, self.controls)
        for index in range(len(questions)):
            self.sieve.set_bars(index, NONE_KEPT, None)

    def left_over(self, n):
        self.sieve.begin()
        rows = rows_of(rest for some in all_stems(n) for rest in self.sieve.left_over(some))
        assert len(rows) == len(set(rows))
        return set(rows)


def assert_tallies(questions, orders, most_left):
    sieved = Sieved(*questions)
    for n in orders:
        left = sieved.left_over(n)
        for asked, tally in zip(questions, sieved.sieve.tallies(), strict=True):
            settled = [answer for row, answer in answers(asked, n).items() if row not in left]
            expected = np.bincount([code_of(answer) for answer in settled], minlength=len(Code))
            assert list(tally[: len(Code)]) == list(expected), (asked.name, n)
            assert tally[Extra.MISMATCHED] == sum(answer.mismatch for answer in settled), (asked.name, n)
    assert len(left) <= most_left * len(facts(n, questions[0].h))


@pytest.mark.parametrize(
    ("formula", "h"),
    [
        ("omega", "7/2"),
        ("trace", "1/3"),
        ("forests", "2/3"),
        ("sum(-1/sqrt(d[i]*d[j]) for i,j in E)", "1"),
    ],
)
def test_no_tree_is_counted_past_a_cutoff_that_it_reaches(formula, h):
    """With each value as the cutoff, from above and from below. One rounding the wrong way would lose a tree."""
    questions = [question(formula, goal=goal, h=h) for goal in ("min", "max")]
    sieved = Sieved(*questions)
    for n, step in ((8, 1), (12, 3)):
        values = {row: numbers.float_bounds(answer.value) for row, answer in answers(questions[0], n).items()}
        for index, ends in enumerate(
            ([high for _, high in values.values()], [-low for low, _ in values.values()])
        ):
            sieved.controls[:] = -math.inf
            for cutoff in sorted(ends)[::step]:
                sieved.controls[index, Control.CUTOFF] = cutoff
                due = {row for row, end in zip(values, ends, strict=True) if end <= cutoff}
                left = sieved.left_over(n)
                assert due <= left and len(left) <= 1.1 * len(due) + 5


def test_a_least_entry_that_lies_deep_in_one_branch():
    """The hub is the centroid. Two steps from it, the longest path has its middle."""
    asked = question("omega", "max_degree == 10 and diameter == 8 and leaves == 11", goal="min", h="1/3")
    sieved = Sieved(asked)
    sieved.controls[0, Control.CUTOFF] = math.inf
    rows = sieved.left_over(20)
    deep = nx.Graph(
        [*nx.star_graph(10).edges, (1, 11), *nx.utils.pairwise([15, 14, 13, 12, 11, 16, 17, 18, 19])]
    )
    [row] = [
        row
        for row in rows
        if nx.faster_could_be_isomorphic(deep, tree := nx.Graph(decode_row(20, "parents", row).edges))
        and nx.is_isomorphic(deep, tree)
    ]
    value = ExactEvaluator(asked).answer(Facts(decode_row(20, "parents", row), asked.h)).value
    sieved.controls[0, Control.CUTOFF] = numbers.float_bounds(value)[1]
    assert row in sieved.left_over(20)


def test_rough_eigenvalues_are_on_the_safe_side():
    names = ("adj[1]", "mu", "a")
    sieved, n = Sieved(*(question(name, goal=goal) for name in names for goal in ("min", "max"))), 13
    values = {}
    for row, one in facts(n, 1).items():
        adjacency = nx.to_numpy_array(nx.Graph(one.graph.edges))
        laplacian = np.linalg.eigvalsh(np.diag(adjacency.sum(0)) - adjacency)
        values[row] = np.linalg.eigvalsh(adjacency)[-1], laplacian[-1], laplacian[1]
    for index in range(6):
        ranked = {row: (-1) ** index * three[index // 2] for row, three in values.items()}
        sieved.controls[:] = -math.inf
        for cutoff in sorted(ranked.values())[::-40]:
            sieved.controls[index, Control.CUTOFF] = cutoff + 1e-9
            left = sieved.left_over(n)
            assert {row for row, value in ranked.items() if value <= cutoff} <= left
        assert len(left) < len(values) / 2


def test_spans_round_outwards():
    def write(module):
        with function(module, "run") as frame:
            cells = Array.at(frame[0], FLOAT)
            x, y = (Span(cells[k], cells[k]) for k in (0, 1))
            for k, span in enumerate((x + y, x * y, x / y), 1):
                cells[2 * k], cells[2 * k + 1] = span.low, span.high

    library = Library(object_code("spans", write, None))
    for x, y in itertools.permutations((0.1, 0.3, 0.7, 1 / 3), 2):
        cells = np.array([x, y, *[0] * 6])
        library.call("run", np.array([cells.ctypes.data]))
        for operation, (low, high) in zip((add, mul, truediv), cells[2:].reshape(3, 2).tolist(), strict=True):
            assert low <= operation(Fraction(x), Fraction(y)) <= high


@pytest.mark.slow
def test_whole_numbers_are_settled_ties_and_all():
    questions = [
        question("matching + domination >= diameter + 2", equality="radius == 3"),
        question("independence <= leaves + 1", "max_degree >= 4 or diameter == 5"),
        question("sum(d[i]*d[j] for i,j in E) >= sum(d[v]**2 for v in V)", "min_degree + clique == 3"),
        question("max(d[i] - 2*d[j] for i,j in E) >= 1/(radius - 2)"),
        question("all(d[i] + d[j] > 3 for i,j in E if d[i] > 2 or d[j] > 2)"),
        question("any(d[v] == 3 or d[v] >= m - 6 for v in V) and chromatic > triangles"),
        question("sum(dist[u,v] for u in V for v in V) >= 3*sum(d[v]**7 for v in V if d[v] < 3)"),
    ]
    assert_tallies(questions, [3, 4, 7, 12, 13], most_left=0)


def test_faults_and_unknown_parts_are_left_over():
    assert_tallies([question("sum(1/(d[v] - 4) for v in V) >= -4.1")], [5, 12], most_left=0.5)
    assert_tallies([question("min(d[v] for v in V if d[v] > 4) >= 6")], [5, 12], most_left=0.7)
    assert_tallies([question("all(1/(d[v] - 5) < 0 for v in V)")], [12], most_left=0.3)
    assert_tallies([question("diameter > 5 or adj[2] > 1.9", "leaves <= 7")], [12], most_left=0.3)


def test_claims_on_b():
    questions = [
        question("1/fib(2*n) <= omega <= 1/(2*(n+1))", "n >= 3", "max_degree <= 2 or max_degree == n - 1"),
        question("omega*trace*diameter**2 >= 0.05"),
        question("forests >= 3**diameter*trace*5", "omega < 0.002"),
    ]
    assert_tallies(questions, [3, 6, 13], most_left=0.01)


def test_trees_up_to_a_bar_are_left_over():
    asked, n = question("matching >= 5"), 12
    sieved, found = Sieved(asked), answers(asked, n)
    for place, code in enumerate((Code.EQUAL, Code.VIOLATED)):
        rows = sorted(row for row, answer in found.items() if code_of(answer) == code)
        for last in rows[::7]:
            sieved.sieve.set_bars(0, [last if k == place else b"" for k in range(4)], None)
            assert {row for row in rows if row <= last} <= sieved.left_over(n) <= set(rows)
        sieved.sieve.set_bars(0, [rows[9] if k == place else b"" for k in range(4)], None)
        assert len(sieved.left_over(n)) < len(rows) / 2


def test_ties_past_a_full_ranking_are_counted():
    asked, n = question("leaves >= 4"), 12
    sieved, found = Sieved(asked), answers(asked, n)
    better, tied = (sorted(row for row, answer in found.items() if answer.value == k) for k in (1, 2))
    sieved.controls[0, Control.CUTOFF] = 2.001
    sieved.sieve.set_bars(0, NONE_KEPT, (2, tied[9]))
    left = sieved.left_over(n)
    assert {*better, *tied[:10]} <= left and len(left) < len(better) + len(tied) / 2


def test_each_group_has_its_own_cutoff():
    asked, n = question("leaves", goal="min", group="diameter"), 12
    sieved = Sieved(asked)
    sieved.controls[0, Control.GROUP_CUTOFFS + 6] = 5
    expected = {row for row, answer in answers(asked, n).items() if answer.group == 6 and answer.value <= 5}
    assert sieved.left_over(n) == expected != set()


def test_which_questions_go_through_it():
    assert can_sieve([question("omega >= 1/n"), question("adj[2] >= omega", "diameter == 4")])
    assert not can_sieve([question("omega >= 1/n"), question("adj[2] >= omega", "n >= 4")])
    assert not can_sieve([question("sum(d[v]*v for v in V) >= n")])
    assert not can_sieve([question("omega >= 0", h=2**31)])
    assert not can_sieve([question(" + ".join(f"omega**{k}" for k in range(40)) + " >= 0")])

"""Ties between irrational eigenvalues are settled in the kernel, and near ties are never taken for them."""

import uuid
from fractions import Fraction

import numpy as np
import pytest
from agreement import assert_agree, atlas_batches, question, tree_batches
from flint import fmpz_poly

from searcher.kernels.block import Module
from searcher.kernels.frame import Slot, new_workspace
from searcher.kernels.reals import Listed, Real
from searcher.kernels.spectra import ties
from searcher.native.library import Library, object_code
from searcher.native.values import ALL, FLOAT, FLOATS, INT, constant

TIED = [
    "all(on(with_edge(i, j), a) >= a for i in V for j in V if i < j)",
    "all(on(without(i), adj[2]) <= adj[2] for i in V)",
    "mu == n - on(complement, a)",
    "on(complement, mu) == n - on(complement, on(complement, a))",
    "abs(adj[n]) <= adj[1]",
    "2*lap[2] > 2*lap[3]",
]


def test_ties_on_graphs():
    assert assert_agree(list(map(question, TIED)), atlas_batches([5])) == [0] * len(TIED)


@pytest.mark.slow
def test_ties_on_larger_graphs():
    assert assert_agree(list(map(question, TIED)), atlas_batches([6])) == [0] * len(TIED)


def test_ties_on_trees():
    asked = [question("mu == signless[1]"), question("adj[2] + adj[n - 1] == 0")]
    assert assert_agree(asked, tree_batches([8])) == [0, 0]


def test_a_matrix_that_is_nearly_one_of_integers():
    nearly = "eig(adjacent[i,j]*(1 + 1/10^13) for i in V for j in V)[1] == adj[1]"
    assert_agree([question(nearly)], atlas_batches([4]))


def is_true(emit):
    """Whether the mask that `emit(block)` writes is set."""

    def write(code):
        with Module(code, "graph6", Fraction(1), False).function("run", exported=True) as block:
            block.frame[Slot.COUNT] = emit(block).count()

    frame, (memory, start) = np.zeros(len(Slot), np.int64), new_workspace(1 << 16)
    frame[Slot.N], frame[Slot.WORKSPACE] = 9, start
    Library(object_code(uuid.uuid4().hex, write, None)).call("run", frame)
    return memory.any() and frame[Slot.COUNT] > 0


def table(block, name, values):
    filled = block.table(name, 1)
    for place, value in enumerate(values):
        filled[place] = value
    return filled


def enclosures(polynomial):
    roots = sorted(float(root.real) for root, times in polynomial.complex_roots() for _ in range(times))
    return [(root - 1e-12, root + 1e-12) for root in roots]


def side(block, name, roots, place):
    listed = Listed(
        *(table(block, name + end, each) for end, each in zip("lh", zip(*roots, strict=True), strict=True)),
        constant(INT, len(roots)),
        ALL,
    )
    eigenvalue = Real(*(constant(FLOAT, end) for end in roots[place]), -9, 9)
    return ties.Side(listed, eigenvalue, constant(FLOAT, 1), constant(FLOAT, 0))


def are_proved_equal(first, first_place, second, second_place):
    return is_true(
        lambda block: ties.proved_equal(
            block, side(block, "a", first, first_place), side(block, "b", second, second_place), ALL
        )
    )


X = fmpz_poly([0, 1])
TWO, FAR = X**2 - 2, X**2 - 10**6


def test_a_shared_factor_is_found():
    assert are_proved_equal(enclosures(TWO**2 * (X - 1)), 3, enclosures(TWO * FAR), 2)


def test_the_factor_must_divide():
    assert not are_proved_equal(enclosures(TWO), 1, enclosures(TWO * FAR + 1), 2)


def test_the_factor_must_divide_as_often_as_there_are_roots():
    assert not are_proved_equal(enclosures(TWO * (TWO * FAR + 1)), 4, enclosures(TWO), 1)


def test_the_factor_must_have_the_root():
    near_root_two = X**2 + 408 * X - 579
    assert not are_proved_equal(enclosures(TWO * (X - 1) ** 2), 3, enclosures(near_root_two * (X - 1)), 2)


def test_wide_enclosures_give_no_polynomial():
    lows = [-1001, -(2**0.5), 2**0.5, 999]
    wide = [(low, high) for low, (_, high) in zip(lows, enclosures(TWO * FAR + X), strict=True)]
    assert not are_proved_equal(enclosures(TWO), 1, wide, 2)


def test_a_division_that_rounds_proves_nothing():
    root = 2**30 + 1

    def emit(block):
        roots = ties._Roots(block, "a", *[table(block, "unused", []).start] * 2, constant(INT, 2), 0, 0)
        roots.polynomial = table(block, "p", [1, 0, -float(root**2)])
        one = constant(FLOATS, 1)
        return roots.is_divisible(table(block, "g", [1, -root, 0]), one, one, ALL)

    assert not is_true(emit)


def test_a_sign_within_the_roundings_is_left_open():
    def emit(block):
        eighth, wrong = table(block, "g", [int(c) for c in ((X - 1) ** 8).coeffs()]), ~ALL
        for step in range(1, 20):
            point = constant(FLOATS, 1 + step / 10_007)
            wrong |= ties._sign_at(eighth, constant(INT, 8), constant(FLOATS, 8), point) < 0
        return wrong

    assert not is_true(emit)

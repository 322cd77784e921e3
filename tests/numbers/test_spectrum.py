"""An eigenvalue that one matrix has must not be taken for a near one of the next."""

import random

import pytest
import sympy
from flint import fmpq

from searcher.numbers import Spectrum, compare, enclose, float_bounds, spectrum
from searcher.numbers.value import Value

HAIR = fmpq(1, 2**70)
"""Floats, and so the guesses, do not see it."""


@pytest.fixture(autouse=True)
def nothing_remembered(monkeypatch):
    monkeypatch.setattr(spectrum, "_remembered", {})


def diagonal(*entries):
    return Spectrum([[x if i == j else 0 for j in range(len(entries))] for i, x in enumerate(entries)])


def test_a_shared_eigenvalue_is_found_without_factoring():
    path = [[1, -1, 0, 0, 0], [-1, 3, -1, -1, 0], [0, -1, 2, 0, -1], [0, -1, 0, 1, 0], [0, 0, -1, 0, 1]]
    twice = Spectrum([row + [0] * 5 for row in path] + [[0] * 5 + row for row in path])
    first = Spectrum(path).largest(1)
    assert twice.largest(1) is first and twice.largest(2) is first
    assert "_factors" not in vars(twice)


@pytest.mark.parametrize("entries", [(1 + HAIR, 0), (1 + HAIR, 1), (1, 1 - HAIR), (1 + HAIR, 1, 1, 1 - HAIR)])
def test_a_neighbour_in_the_same_cell(entries):
    for rank, entry in enumerate(entries, 1):
        spectrum._remembered.clear()
        assert diagonal(1).largest(1) == 1
        assert diagonal(*entries).largest(rank) == entry


def test_a_guess_that_belongs_to_another_rank():
    assert diagonal(1).largest(1) == 1
    misled = diagonal(5, 1, 0)
    misled._guesses = [1.0, 1.0, 1.0]
    assert [misled.largest(rank) for rank in (1, 3, 2)] == [5, 0, 1]


def test_a_root_outside_the_cell_is_not_remembered_for_it():
    golden = [[0, 1], [1, 1]]
    misled = Spectrum(golden)
    misled._guesses = misled._guesses[::-1]
    assert compare(misled.largest(1), 1) > 0
    assert compare(Spectrum(golden).largest(2), 0) < 0


def test_float_bounds_do_not_depend_on_earlier_work():
    matrix = [[fmpq(x, 10_000) for x in row] for row in [[-2, -1, 3], [-1, -3, 0], [3, 0, 3]]]
    fresh = float_bounds(Spectrum(matrix).largest(2))
    spectrum._remembered.clear()
    enclose(Spectrum(matrix).largest(2), 1000)
    assert float_bounds(Spectrum(matrix).largest(2)) == fresh


def test_the_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(spectrum, "_MOST_REMEMBERED", 4)
    assert [diagonal(k).largest(1) for k in range(20)] == list(range(20))
    assert len(spectrum._remembered) <= 4


def test_many_small_matrices_against_sympy():
    rng = random.Random(12)
    for _ in range(40):
        matrix = sympy.Matrix(5, 5, lambda i, j: rng.randrange(2) if i < j else 0)
        matrix += matrix.T
        ours = Spectrum([[int(x) for x in row] for row in matrix.tolist()])
        for rank, root in enumerate(matrix.charpoly().real_roots()[::-1], 1):
            assert abs(Value(ours.largest(rank)).mpf(30) - root.evalf(30)) < 1e-14

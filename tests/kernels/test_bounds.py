"""A test for each bound of docs/certified.md. `benchmarks/remove_bounds.py` shows that each fails without its bound."""

import math
from fractions import Fraction
from functools import cache

import mpmath
import networkx as nx
import pytest
from agreement import assert_agree, batch_of, question

from searcher.evaluation.screen import matrices
from searcher.evaluation.screen.runner import Screen
from searcher.kernels import series
from searcher.kernels.frame import Code
from searcher.kernels.functions import FUNCTIONS
from searcher.kernels.reals import Real
from searcher.kernels.spectra import counts, spectrum
from searcher.kernels.spectra import trees as tree_spectra
from searcher.native.flow import loop
from searcher.native.values import FLOAT, FLOATS, LANES, constant

path, complete = nx.path_graph, nx.complete_graph
K2, FOUR, SIX = [path(2)], nx.graph_atlas_g()[8:19], nx.graph_atlas_g()[120:152]
PAIRS = "for i in V for j in V"
BLURRED = f"eig(adjacent[i,j]*(2^60 + m - 2^60) {PAIRS})"
NEARLY_SINGULAR = f"sum(x < 0 for x in eig(2^30*(i + j == 0) + adjacent[i,j] {PAIRS}))"

# Without its bound, each of these gets a wrong verdict or a wrong enclosure. Those of a group share a kernel.
WRONG_WITHOUT = {
    ("graph6", "1"): {
        "positive_rounding": ("min m/7", FOUR),
        "signed_rounding": ("min (m - 3)/7", FOUR),
        "sum_rounding": (f"min sum(2^50 - i {PAIRS} for k in V)", [path(6)]),
        "slack_rounding": ("m + 2^49 >= 1e-9", K2),
        "underflow": ("min m*1e-200*1e-200", K2),
        "whole_numbers": ("min m + 2^53", K2),
        "overflow": ("(m*1e100)^4*1e-100*1e-100*1e-100*1e-100 <= 2", K2),
        "wide_ends": ("max(((2^399 + (m > 3)) - 2^399)^4*(m > 99), -1) < -1/2", K2),
        "large_floor": ("min floor(m*2^53 + 1)", K2),
        "exp_range": ("min exp(-10^4*m)", K2),
        "log_range": ("min log(max(m*1e-30, m + 2^52 - 2^52 - m))", K2),
        "angle": ("min cos(m*10^9)", FOUR),
        "residue": ("2^(115+m) + 2^64 > 2^(115+m)", K2),
        "square_residue": ("sqrt(m*2^64 + 1) + 2^70 > 2^70 + 1 and floor(sqrt(m*2^64 + 1) - 2^32) == 0", K2),
        "reported_fraction": ("min (m*2^60 + 1)/2^60", K2),
        "exact_entries": ("min omega", K2),
        "elimination": ("min omega", [complete(60)]),
        "rounding_to_integers": ("forests + 1 > forests and forests == 21^19", [complete(20)]),
        "entries": (f"min {BLURRED}[1]", FOUR),
        "tiny_entries": (f"min sum(abs(x) for x in eig(1e-200*adjacent[i,j] {PAIRS}))", K2),
        "symmetry": (f"min sum(x for x in eig(sqrt(2) + 1e-30*i {PAIRS}))", K2),
        "gap": (f"min {NEARLY_SINGULAR}", K2),
        "gap_beside_a_tie": (f"min {NEARLY_SINGULAR}", [nx.disjoint_union(path(2), path(1))]),
        "lookup_key": ("min sum(on(path(2), t) for t in [sqrt(m + 1)])", K2),
    },
    ("parents", "1/1000"): {
        "tree_elimination": (
            "min omega",
            [path(38), *(nx.random_labeled_tree(38, seed=k) for k in range(15))],
        ),
        "underflow_of_b": ("omega > 0", [path(120)]),
        "tree_gap": ("a > 0", [path(256)]),
        "zero_pivot": ("min adj[1]", K2),
    },
}

# The proofs need these guards, though we know no graph on which the screen errs without them. It must abstain.
OPEN_WITH = {
    ("parents", "1"): {
        "confirmed_size": ("all(sum(b[i,j] for j in V) == 1 for i in V)", [nx.star_graph(46)]),
        "large_entries": (f"min sum(x for x in eig(2^101*adjacent[i,j] {PAIRS}))", K2),
        "long_range": ("min sum(1 for k in range(2^18 + m))", K2),
    },
    ("graph6", "1"): {"degree_product": ("min spanning_trees", [nx.cycle_graph(401)])},
    ("parents", str(2**30)): {"step_size": ("min omega", K2)},
}


@cache
def asked(text, h="1"):
    return question(text.removeprefix("min "), goal="min" if text.startswith("min ") else "claim", h=h)


def cases(table):
    return [
        pytest.param(kernel, text, graphs, id=name)
        for kernel, group in table.items()
        for name, (text, graphs) in group.items()
    ]


@pytest.fixture
def sharing(request, kernel, text):
    """The questions of the selected cases that share this one's kernel, and its place among them."""
    selected = (
        item.callspec.params
        for item in request.session.items
        if item.name.startswith(f"{request.node.originalname}[") and item.path == request.path
    )
    texts = [case["text"] for case in selected if case["kernel"] == kernel]
    return [asked(each, kernel[1]) for each in texts], texts.index(text)


@pytest.mark.parametrize(("kernel", "text", "graphs"), cases(WRONG_WITHOUT))
def test_bound(kernel, graphs, sharing):
    questions, place = sharing
    assert_agree(questions, [batch_of(graphs, kernel[0])], only=place)


@pytest.mark.parametrize(("kernel", "text", "graphs"), cases(OPEN_WITH))
def test_guard(kernel, graphs, sharing):
    questions, place = sharing
    assert all(Screen(questions, kernel[0]).survey(batch_of(graphs, kernel[0]), place)["code"] == Code.OPEN)


@pytest.fixture
def patch(monkeypatch, tmp_path):
    """Changes the compiler in a way that keeps it sound. The kernels that it then writes stay out of the cache."""
    monkeypatch.setenv("SEARCHER_CACHE", str(tmp_path / "kernels"))
    return monkeypatch


def enclosure_by(patch, write):
    """The ends of the number that `write` makes of an exact 1."""
    patch.setitem(FUNCTIONS, "fib", write)
    [event] = Screen([asked("min fib(m)")], "graph6").survey(batch_of(K2))
    return Fraction(event["low"]), Fraction(event["high"])


def test_remainders(patch):
    low, high = enclosure_by(patch, lambda one: series._series(one, [Fraction(0)]))
    with mpmath.workdps(60):
        quarter, third, angle = mpmath.mpf(1) / 4, mpmath.mpf(1) / 3, mpmath.mpf(series._MAX_ANGLE)
        tails = [
            sum(quarter**k / math.factorial(k) for k in range(series._EXP_TERMS, 99)),
            sum(2 * third ** (2 * k) / (2 * k + 1) for k in range(series._LOG_TERMS, 99)),
            sum(angle ** (2 * k) / math.factorial(2 * k) for k in range(series._WAVE_TERMS, 99)),
        ]
    assert low < -float(max(tails)) < float(max(tails)) < high


def test_widening(patch):
    def widen(one):
        return Real(*counts.widened(one.low, one.high, constant(FLOAT, 2.0**-80)), 0, 2)

    low, high = enclosure_by(patch, widen)
    assert low <= 1 - Fraction(1, 2**80) and high >= 1 + Fraction(1, 2**80)


def count_at(patch, points):
    """Enclose every eigenvalue by one count, in each lane at its own point."""
    eigenvalue = matrices.eigenvalue

    def counted(compiler, node, near=None):
        vector = constant(FLOATS, 0)
        for lane, point in enumerate(points):
            vector = vector.with_lane(lane, constant(FLOAT, point))
        return eigenvalue(compiler, node, vector)

    patch.setattr(matrices, "eigenvalue", counted)


def test_count_after_a_tiny_pivot(patch):
    count_at(patch, [1e-17 * (lane + 1) for lane in range(LANES)])
    assert_agree([asked("min adj[2]")], [batch_of(SIX)])


def test_tree_count(patch):
    connectivity = 4 * math.sin(math.pi / 80) ** 2
    count_at(patch, [connectivity + 2e-17 * (lane - LANES / 2) for lane in range(LANES)])
    assert_agree([asked("min a")], [batch_of([path(40)] * LANES, "parents")])


def test_tree_bisection(patch):
    patch.setattr(tree_spectra, "_BISECTIONS", 80)
    patch.setattr(tree_spectra, "to_grid", lambda low, high: (low, high))
    assert_agree([asked("min a")], [batch_of([path(n)], "parents") for n in (30, 40)])


def test_blurred_entries_in_one_count(patch):
    count_at(patch, [30] * LANES)  # above every eigenvalue, and below those of the midpoints
    assert_agree([asked(f"min {BLURRED}[1]")], [batch_of(FOUR)])


def test_guesses_are_not_trusted(patch):
    """All eigenvalues are guessed to lie so near 0 that the counts there are wrong."""

    def near_zero(block, matrix):
        table = block.table("guesses", 1)
        with loop(0, block.n) as k:
            table[k] = 1e-17
        return table

    patch.setattr(spectrum, "guess_eigenvalues", near_zero)
    patch.setattr(spectrum, "to_grid", lambda low, high: (low, high))
    assert_agree([asked(f"min eig(2^40*adjacent[i,j] {PAIRS})[{k}]") for k in (3, 4)], [batch_of(SIX)])


def test_an_empty_sum_over_b_needs_no_denominator():
    """On K20, D is past 2^63."""
    screen = Screen([asked("min sum(b[i,i] for i in V if d[i] < 0) + 1/3")], "graph6")
    [event] = screen.survey(batch_of([complete(20)]))
    assert (event["top"], event["bottom"]) == (1, 3)


def test_gap_over_degrees(patch):
    patch.setattr(counts, "UNIT", 2.0**-17)  # so that some enclosures hold an integer by chance
    graphs = [nx.lollipop_graph(k, 10 - k) for k in range(3, 9)] + [nx.barbell_graph(4, 2)]
    assert_agree([asked("min normalized[n-1]")], [batch_of(graphs)])

"""Answers on named families that are known from elsewhere, and what is said where there is none."""

from dataclasses import replace
from fractions import Fraction

import pytest
import sympy
from proving.families.posing import goal

from searcher.certificates.proofs.writeup import Equation, Math, Paragraph, Table
from searcher.families.family import parse_family
from searcher.proving.families import closed_form, prove
from searcher.proving.outcomes import Open, Proved, Refuted
from searcher.registry.registry import Registry

slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("family", "claim", "more"),
    [
        ("double-star:p+2,q+3", "a < 2*(n+1)*omega", {}),
        ("double-star:p,q", "omega == 1/(p*q + 4*p + 4*q + 12)", {}),
        ("kite:3,n-3", "omega == 1/(2*fib(2*n-3))", {"first": 4}),
        pytest.param("spider:a+1,b+1,c+1", "omega >= 1/(2*fib(2*n-3))", {}, marks=slow),
        ("complete-bipartite:p,q", "energy == 2*sqrt(p*q) and matching == min(p, q)", {}),
        ("complete", "forests == (1 + n*h)^(n-1)", {"h": "h"}),
        ("path", "omega > 0 and trace < n", {"h": "h", "first": 2}),
        ("path", "domination == ceil(n/3)", {}),
        ("cycle", "wiener == n^3/8", {"where": "bipartite"}),
        ("double-star:p,3", "energy + a >= 2*sqrt(n - 1)", {}),
        ("complete-bipartite:p,q", "spanning_trees == p^(q-1)*q^(p-1)", {}),
        ("cycle", "kirchhoff == (n^3 - n)/12 and spanning_trees == girth and girth == n", {}),
        ("wheel:n", "spanning_trees == fib(2*n-1) + fib(2*n-3) - 2 and girth == 3", {}),
        ("wheel:n", "matching == n//2 and independence == (n-1)//2 and clique == 3", {"first": 5}),
        ("theta:p,q,r", "girth == p + q + r + 2 - max(p, q, r)", {}),
        ("path", "prod(d[i]*d[j] for i, j in E) == 4^(n-2) and nullity == n%2", {"first": 2}),
        ("star", "0^(n/2) == log2(1) and sum((sqrt(2)*cos(pi/4))^k for k in range(n)) >= n", {"first": 500}),
        ("copies(complete:p; k)", "p > 60 or k > 60 or p < 50 or k < 50", {"first": 10**6}),
        ("broom max-degree=2", "diameter == n - 1", {}),
        ("star", "omega >= on(path(n), omega) and on(complement, m) == (n-1)*(n-2)/2", {}),
        ("trees", "@trace-star", {"last": 5, "h": "h", "where": "h == 1"}),
    ],
)
def test_proved(family, claim, more):
    assert isinstance(prove(goal(family, claim, **more)), Proved)


@pytest.mark.parametrize(
    ("family", "claim", "n"),
    [
        ("double-star:p,p", "a > 1/10^6", 3_999_998),
        ("path", "max(b[i,i] for i in V) <= 61803398874/100000000000 + 1/2^n", 37),
        ("path", "trace >= 9*n/20", 144),
        ("path", "forests <= 10*(13/5)^n", 450),
        ("path", "wiener <= 1000*n^2", 6001),
        ("double-star:p,q", "a >= 2*(n+1)*omega", 7),
        ("complete-bipartite:p,q", "m < 10^12", 2_000_000),
        ("broom", "leaves + diameter <= 10^9", 10**9),
    ],
)
def test_the_least_failing_order(family, claim, n):
    found = prove(goal(family, claim))
    assert (found.n, found.smallest, found.graph is None) == (n, True, n > 2000)


def test_a_far_failure_is_where_whole_numbers_say():
    n = prove(goal("path", "forests <= 10*(2618/1000)^n")).n
    holds = [int(sympy.fibonacci(2 * k)) * 500**k <= 10 * 1309**k for k in (n - 1, n)]
    assert holds == [True, False]


def test_the_exact_set_of_h():
    found = prove(goal("trees", "@least-remote-centroid", 7, 7, h="h"))
    assert (found.name, found.h) == ("broom:5,2", 1)
    assert found.failing_h == "0 < h <= 5.879361846… (a root of h^3 - 5*h^2 - 5*h - 1)"
    assert prove(goal("path", "forests != 2 and h^2 < 2", 2, 2, h="h")).failing_h == "h = 1/2 or h >= sqrt(2)"
    assert prove(goal("path", "sum(h^k for k in range(n)) < 0", 3, 3, h="h")).failing_h == "h > 0"
    assert prove(goal("path", "all(h > k for k in range(n))", 3, 5, h="h")).failing_h == "0 < h <= 4"
    assert prove(goal("star", "h^2 != 2", 3, 3, h="h")).h is None


def test_every_h_on_an_infinite_family_fails_at_some_h():
    found = prove(goal("star", "omega < 1/(n + 1)", 20, h="h"))
    assert isinstance(found, Refuted) and (found.n, found.reason) == (
        20,
        "star:20 fails for h >= 21/2 + sqrt(445)/2",
    )


@pytest.mark.parametrize(
    ("family", "claim", "words"),
    [
        ("path", "1/(n - 1) > 0", "undefined on path:1"),
        ("cycle", "mu <= 4", "eigenvalues of a family that grows by paths"),
        ("cycle", "zero_forcing == 2", "the name zero_forcing"),
        ("star", "log(n) >= 0", "the function log"),
        ("path:k-5", "m < 0", "has no member"),
        ("hypercube:k", "m >= 0", "grows neither by copies nor by paths"),
        ("antiregular", "m >= 0", "grows neither by copies nor by paths"),
    ],
)
def test_open_names_what_stands_in_the_way(family, claim, words):
    found = prove(goal(family, claim))
    assert isinstance(found, Open) and words in found.reason


def test_a_proof_says_when_the_range_of_a_letter_leaves_graphs_out():
    assert "letter above n" in prove(goal("complete-bipartite:p-2,q", "min_degree >= 2 or p == 3")).reason
    assert "letter above n" not in prove(goal("complete-bipartite:p,q", "min_degree >= 1")).reason


def test_the_deadline_is_kept():
    assert prove(replace(goal("path", "omega > 0"), deadline=0)) == Open("family", "the time ran out")


def test_the_proof_shows_the_quotient_matrix_and_the_deciding_polynomials():
    blocks = prove(goal("double-star:p+2,q+3", "a < 2*(n+1)*omega")).writeup
    rows = [
        [getattr(cell, "text", cell) for cell in row]
        for b in blocks
        if isinstance(b, Table)
        for row in b.rows
    ]
    assert ["A", "p + 4", "-1", "-(p + 2)", "0"] in rows
    assert [row[2] for row in rows if row[0] in "0123" and row[2].endswith("0")][:4] == [
        " > 0",
        " > 0",
        " < 0",
        " > 0",
    ]
    blocks = prove(goal("path", "omega > 1/3^n")).writeup
    spans = [span for b in blocks if isinstance(b, Paragraph) for span in b.spans]
    spans += [b.math for b in blocks if isinstance(b, Equation)]
    assert {r"x_{t-1} + x_{t+1} = 3\,x_t", r"\frac{1}{F_{2\,n}}"} <= {
        s.latex for s in spans if isinstance(s, Math)
    }


@pytest.mark.parametrize(
    ("family", "formula", "h", "expected"),
    [
        ("double-star:p,q", "wiener", 1, ("p^2 + 3*p*q + q^2 + 2*p + 2*q + 1", 4, None)),
        ("double-star:p,p", "a/((n+1)*omega)", 1, (..., 4, "1")),
        ("double-star:p,3", "a", 1, (None, ..., "5/2 - sqrt(21)/2")),
        ("kite:3,n-3", "omega", 1, ("1/(2*fib(2*n - 3))", 3, "0")),
        ("path", "trace/n", 1, (..., 1, "sqrt(5)/5")),
        ("path", "randic", 1, ("(n + 2*sqrt(2) - 3)/2", 3, "inf")),
        ("path", "n%2", 1, (..., 1, None)),
        ("path", "tree", 1, ("True", 1, None)),
        ("complete", "omega", None, ("h/(h*n + 1)", 2, "0")),
        ("double-star:p,q", "max_degree", 1, ("p + 1 if p >= q else q + 1", 4, None)),
        ("spider:[2]*k", "m if k > 10^9 else 0", 1, ("2*k", 2 * 10**9 + 2, "inf")),
        ("double-star:4*abs(p-5)+p,3", "a if p > 6 else 0", 1, (None, 26, ...)),
        ("path", "a", 1, (None, None, None)),
    ],
)
def test_closed_forms(family, formula, h, expected):
    parsed = parse_family(family)
    found = closed_form(
        parsed, Registry(letters=parsed.letters).vocabulary.parse(formula, None), h and Fraction(h)
    )
    actual = (found.text, found.from_order, found.limit)
    assert actual == tuple(x if y is ... else y for x, y in zip(actual, expected, strict=True))
    assert bool(found.reason) == (found.text is None)

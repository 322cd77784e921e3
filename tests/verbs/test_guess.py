import html
import json
import shlex

import pytest
from click.testing import CliRunner

from searcher import InputError, check, guess, merge, report, sweep
from searcher.cli import cli
from searcher.presenting.latex_formula import latex_formula


def run(*words):
    return CliRunner().invoke(cli, [*words, "--jobs", "1"], catch_exceptions=False)


@pytest.mark.parametrize(
    ("family", "orders", "question", "graph", "formula"),
    [
        ("trees", "4..8", {"min": "omega"}, "path:n", "1/fib(2*n)"),
        ("trees", "4..8", {"max": "trace"}, "star:n", "(n^2 + n + 2)/(2*(n + 1))"),
        ("trees", "4..8", {"min": "omega", "where": "leaves == 3"}, "broom:n-2,2", "1/(2*fib(2*n - 3))"),
        (
            "trees",
            "4..9",
            {"min": "omega", "where": "diameter == 3"},
            "double-star:n//2-1,(n-1)//2",
            "1/((n + 2)*(n + 10)//4)",
        ),
        (
            "trees",
            "4..11",
            {"min": "a/omega"},
            "double-star:n//2-1,(n-1)//2",
            "on(double_star(n//2-1, (n-1)//2), a/omega)",
        ),
        ("connected", "4..7", {"min": "omega", "where": "m == n"}, "kite:3,n-3", "1/(2*fib(2*n - 3))"),
        (
            "connected",
            "3..7",
            {"max": "m", "where": "triangles == 0"},
            "complete-bipartite:n//2,(n+1)//2",
            "n^2//4",
        ),
        ("trees", "4..12", {"max": "max_degree", "where": "2*matching == n"}, "spider:1,[2]*(n/2-1)", "n/2"),
    ],
)
def test_questions(family, orders, question, graph, formula):
    found = guess(family, orders, **question, seconds=0, jobs=1)
    assert (found.graph, found.formula, found.status) == (graph, formula, "untested")
    assert found.confirmed and not set(found.confirmed) & set(found.fitted)
    winners = [extreme.graph6 for extreme in found.extremes if extreme.n >= found.from_order]
    assert all(result.equal for result in check(*winners, claims=found.claim))


def test_noise_gets_no_claim():
    result = run("guess", "trees", "4..11", "--max", "forests % 101")
    assert "No pattern found" in result.stdout and "claim" not in result.stdout


def test_the_claim_keeps_to_the_residues_that_were_given():
    found = guess("trees", "4,6,8,10", min="omega", seconds=0, jobs=1)
    assert found.claim == "n%2 != 0 or omega >= 1/fib(2*n)"


def test_a_guess_that_stands_is_a_conjecture_and_its_command_runs(tmp_path, store_path):
    printed = run("guess", "broom:k,l", "4..8", "--min", "omega", "--up-to", "12").stdout
    assert "Conjecture. It holds on every graph at n = 4..8. A hunt at n = 9..12" in printed
    assert "No counterexample" in run(*shlex.split(printed.splitlines()[-1])[1:]).stdout
    merge(store_path, db=tmp_path / "other.sqlite")
    page = html.unescape(report(tmp_path / "page.html", db=tmp_path / "other.sqlite").read_text())
    assert (
        "<h2>Guesses</h2>" in page and "omega >= 1/fib(2*n), for n >= 4" in page and "Conjecture. It" in page
    )


def test_a_guess_that_falls_is_reported_with_its_counterexample(tmp_path):
    words = [
        "guess",
        "broom:k,l",
        "4..7",
        "--max",
        "leaves == 9 and diameter == 3",
        "--json",
        "--fail-on-counterexample",
    ]
    assert json.loads(run(*words, "--seconds", "0").stdout)["status"] == "untested"
    sweep("broom:k,l", 11, claims="(leaves == 9 and diameter == 3) <= 0", jobs=1)
    assert "fails at n = 11" in report(tmp_path / "page.html").read_text()
    result = run(*words)
    record = json.loads(result.stdout)
    assert (result.exit_code, record["status"], record["claim"]) == (
        3,
        "refuted",
        "(leaves == 9 and diameter == 3) <= 0",
    )
    assert [(one.verdict, one.n) for one in check(record["refuted_by"], claims=record["claim"])] == [
        ("violated", 11)
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "either --min or --max"),
        ({"min": "omega", "seconds": -1}, "seconds"),
        ({"min": "omega", "up_to": 5000}, "a hunt in this family reaches"),
        ({"min": "omega", "family": __file__}, "takes a family"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        guess(**{"family": "trees", "orders": 5} | arguments)


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("ω >= 1/(2*fib(2*n - 3))", r"\omega \geq \frac{1}{2 F_{2 n - 3}}"),
        (
            "m - (n - 1) <= (n + 1)^2//4",
            r"m - \left(n - 1\right) \leq \left\lfloor \frac{\left(n + 1\right)^{2}}{4} \right\rfloor",
        ),
        ("max(b[i,i] for i in V) + 2*3", r"\left(\max_{i \in V} b_{i, i}\right) + 2 \cdot 3"),
        (
            "n if n%2 == 0 else zero_forcing",
            r"\begin{cases} n & \text{if } n \bmod 2 = 0 \\ \mathrm{zero\_forcing} & \text{otherwise} \end{cases}",
        ),
    ],
)
def test_latex(formula, latex):
    assert latex_formula(formula) == latex


@pytest.mark.parametrize(
    ("family", "orders", "question", "graph", "claim"),
    [
        (
            "connected",
            "4..7",
            {"max": "omega", "by": "vertex_connectivity", "where": "m < n*(n-1)/2"},
            "complete-split:k,n-k",
            "omega <= vertex_connectivity/((vertex_connectivity + 1)*(n + 1))",
        ),
        (
            "trees",
            "5..10",
            {"min": "wiener", "by": "n - independence"},
            "spider:[1]*(n-2*k+1),[2]*(k-1)",
            "wiener >= n^2 + n*(n - independence) - 3*n - 3*(n - independence) + 4",
        ),
        (
            "trees",
            "5..10",
            {"min": "sum(sqrt(d[i]^2 + d[j]^2) for i, j in E)"},
            "path:n",
            "sum(sqrt(d[i]^2 + d[j]^2) for i, j in E) >= 2*(n - 3)*sqrt(2) + 2*sqrt(5)",
        ),
    ],
)
def test_a_parameter_and_several_radicals(family, orders, question, graph, claim):
    found = guess(family, orders, **question, seconds=0, jobs=1)
    assert (found.graph, found.claim, found.by) == (graph, claim, question.get("by"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "orders", "question"),
    [
        ("trees", range(5, 11), {"min": "omega", "by": "max_degree"}),
        ("trees", range(5, 11), {"min": "randic", "where": "diameter == 3"}),
        ("connected", range(4, 8), {"max": "adj[1]", "by": "independence"}),
        ("connected", range(4, 8), {"max": "m", "by": "clique"}),
        ("connected", range(4, 8), {"max": "omega", "by": "vertex_connectivity"}),
    ],
)
def test_a_claim_holds_sharply_at_the_next_order(family, orders, question):
    found = guess(family, orders, **question, seconds=0, jobs=1)
    swept = sweep(family, range(found.from_order, orders.stop + 1), claims=found.claim, where=found.where)
    assert all(result.equal and not result.violated and not result.undefined for result in swept)


def test_a_parameter_gives_no_claim_for_noise_and_must_be_whole():
    assert (
        "No pattern found" in run("guess", "trees", "5..9", "--max", "forests % 101", "--by", "leaves").stdout
    )
    assert (
        "needs a whole number for --by" in run("guess", "trees", "5..7", "--max", "n", "--by", "n/2").stderr
    )


def test_a_number_too_long_to_print_gives_no_closed_form():
    result = run("guess", "trees", "5..10", "--max", "10^5000*n", "--seconds", "0")
    assert result.exit_code == 0 and "10^5000*n <= on(" in result.stdout

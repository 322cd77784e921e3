"""`propose` from end to end. Small budgets of work get a long clock, so that load changes nothing."""

import json
from fractions import Fraction

import pytest
from click.testing import CliRunner

import searcher
from searcher.cli import cli
from searcher.proposing.fitting import Candidate
from searcher.proposing.search import Search
from searcher.verbs import propose as verb


@pytest.fixture(autouse=True)
def little_stock(monkeypatch):
    monkeypatch.setattr("searcher.proposing.stock.ORDERS", (9, 10, 16, 30))
    monkeypatch.setattr(Search, "_compile", lambda self: None)


def search(family, upper=None, lower=None, using=(), known=(), where=None, top=3, plugins=()):
    subject = verb.subject_of(family, upper, lower, using, known, where, 1, plugins, {})
    return Search(subject, top, 0.3, clock=600)


def found(*arguments, **options):
    *_, last = search(*arguments, **options).run()
    assert last.found.is_finished
    return last.found


def test_every_figure_agrees_with_a_sweep():
    bounds = found("connected", upper="adj[1]", using=["n", "m"], top=2).bounds
    assert "sqrt(2*m - n + 1)" in [bound.bound for bound in bounds]
    for bound in bounds:
        orders = range(bound.from_order, bound.exhausted + 1)
        results = searcher.sweep("connected", orders, claims=bound.claim, jobs=1)
        assert all(result.held == result.graphs for result in results)
        assert sum(result.equal for result in results) == bound.sharp
        assert [result.n for result in results if result.equal] == bound.sharp_orders
        assert all(result.equal for result in searcher.check(*bound.attained_by, claims=bound.claim))
        assert (bound.status, bound.tried_to) == ("conjecture", 30) and bound.hunted > 2000


@pytest.mark.slow
def test_facets_are_theorems_and_known_bounds_are_left_out():
    asked = {"lower": "domination", "using": ["n", "leaves"], "top": 1}
    [bound] = found("trees", **asked).bounds
    assert (bound.bound, bound.status, bound.from_order) == ("(n - leaves + 2)/3", "proved", 1)
    again = found("trees", known="3*domination + leaves >= n + 2", **asked)
    assert bound.bound not in [each.bound for each in again.bounds] and again.known


@pytest.mark.slow
def test_the_catalogue_is_known():
    result = found("trees", lower="omega", using="n")
    assert (result.bounds, result.known[-1]) == ((), "omega-tree-bounds")


@pytest.mark.slow
def test_names_are_chosen():
    result = found("trees", upper="independence", top=1)
    assert result.using[0] == "n" and "matching" in result.using and result.bounds[0].bound == "n - matching"


def test_fib_is_found():
    assert found("trees", upper="forests", using="n", top=1).bounds[0].bound == "fib(2*n)"


@pytest.mark.slow
@pytest.mark.parametrize("flaw", [("-", 0, Fraction(1)), ("/", Fraction(0), ("-", 0, Fraction(19)))])
def test_what_fails_only_beyond_the_table_falls_to_the_hunt(monkeypatch, flaw):
    """No stock graph has 19 vertices. One candidate is false there, and the other has no value."""
    expression = flaw if flaw[0] == "-" else ("+", ("-", 0, Fraction(1)), flaw)
    monkeypatch.setattr("searcher.proposing.vetting.simplified", lambda each: each)
    monkeypatch.setattr("searcher.proposing.vetting.Vetting.goal", lambda *_: None)
    monkeypatch.setattr("searcher.proposing.search._EVALUATIONS", 100_000)
    monkeypatch.setattr(
        "searcher.proposing.search.Fitter.candidates",
        lambda self, *_: [(Candidate(expression, 1), self._sample.values[0] - 1)],
    )
    run = search("trees", upper="leaves + (n == 19)" if flaw[0] == "-" else "leaves", using="n")
    *_, last = run.run()
    assert (last.found.bounds, last.found.refuted) == ((), 1)
    assert run._vetting.beyond[0, -1] == 19


@pytest.mark.slow
def test_a_hunt_that_judged_no_graph_claims_no_order():
    [bound] = found("trees", upper="leaves", using="n", where="n <= 7 and wiener >= 0", top=1).bounds
    assert bound.hunted and bound.hunted_to is None


@pytest.fixture
def quick(monkeypatch):
    start = verb.Proposing.__init__
    monkeypatch.setattr(verb.Proposing, "__init__", lambda self, one, top, _: start(self, one, top, 0.3, 600))


@pytest.mark.slow
def test_the_command_and_the_report(quick, tmp_path):
    words = ["propose", "trees", "--upper", "leaves", "--using", "n", "--top", "1"]
    row = json.loads(CliRunner().invoke(cli, [*words, "--json"], catch_exceptions=False).stdout)
    wanted = {"rank": 1, "claim": "leaves <= n - 1", "bound": "n - 1", "status": "proved", "from_order": 3}
    assert row.items() >= wanted.items() and row["sharp"] == row["exhausted"] - 2 and row["hunted"]
    assert r"$\mathrm{leaves} \le" in CliRunner().invoke(cli, [*words, "--latex"]).stdout
    assert "leaves &lt;= n - 1" in searcher.report(tmp_path / "page.html").read_text()


def test_an_interrupted_run_prints_and_stores_what_it_has(monkeypatch):
    def reports(self):
        for progress in search("star:n", upper="m", using="n").run():
            yield progress
            if progress.found.bounds:
                raise KeyboardInterrupt

    monkeypatch.setattr(verb.Proposing, "_reports", reports)
    result = CliRunner().invoke(cli, ["propose", "star:n", "--upper", "m", "--using", "n"])
    assert (
        result.exit_code == 1
        and "m <= n - 1" in result.stdout
        and "before the list was full" in result.stdout
    )
    assert searcher.runs()[-1].outcome == "1 proposed, interrupted"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "either --upper or --lower"),
        ({"upper": "m", "lower": "m"}, "either --upper or --lower"),
        ({"upper": "d[0]"}, "numbered"),
        ({"upper": "m", "using": "m"}, "what is bounded"),
        ({"upper": "m", "known": "m + 1"}, "claim|test|comparison"),
        ({"upper": "m", "top": 0}, "top is"),
        ({"upper": "m", "seconds": float("nan")}, "seconds is"),
        ({"upper": "m", "family": ["A_"]}, "for a family"),
    ],
)
def test_bad_input(options, words):
    with pytest.raises(searcher.InputError, match=words):
        searcher.propose(**{"family": "connected"} | options)


@pytest.mark.slow
def test_a_target_without_a_value_and_a_hypothesis_without_members():
    with pytest.raises(searcher.InputError, match="girth has no value on path:3"):
        found("connected", upper="girth", using="n")
    with pytest.raises(searcher.InputError, match="no member that meets"):
        found("trees", upper="m", using="n", where="m > n")


def test_the_proposed_entries_hold_with_their_equality_case():
    results = searcher.sweep("connected", "1..6", conjectures="proposed", jobs=1)
    assert all(result.held + result.skipped == result.graphs for result in results)
    assert not any(result.equality_mismatches for result in results)
    assert sum(result.held for result in results) == 3 * 141 - 4

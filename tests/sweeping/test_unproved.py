"""No graph vanishes, and what is called least is proved so or marked."""

import shlex
import sqlite3
from contextlib import closing
from fractions import Fraction

import pytest
from click.testing import CliRunner

import searcher
from searcher.cli import cli
from searcher.registry.registry import Registry
from searcher.sweeping import candidates

ZERO = "(sin(2*m) - 2*sin(m)*cos(m))"
"""No algebra of ours shows it to be 0."""
VAGUE = f"(sqrt(abs{ZERO}) if m == 3 else 0)"
"""With three edges the screen finds it close to 0, and the exact path gives up."""
CROWDED = "10^18 + 1 - m/100 >= 10^18"


def run(command):
    result = CliRunner().invoke(cli, shlex.split(command), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def test_identities_among_logarithms_decide_an_extreme():
    found = searcher.extremal("connected", 6, min="abs(log(m) - 2*log(max_degree))", jobs=1)
    assert [(each.rank, each.value, each.proved) for each in found] == [(1, 0, True)] * 2
    assert [{degree for _, degree in each.graph.degree} for each in found] == [{3}, {3}]


def test_a_counterexample_with_no_exact_slack_is_stored_and_shown(tmp_path):
    claim = f"m + {VAGUE} >= 7/2"
    [result] = searcher.sweep("connected", 4, claims=claim, jobs=1)
    assert (result.violated, result.undecided) == (2, 0)
    assert [(each.m, each.value) for each in result.counterexamples] == [(3, None)] * 2
    first = result.counterexamples[0].graph6
    shown = run(f"sweep connected 4 --claim '{claim}'").stdout
    assert f"The smallest counterexample is {first}" in shown and "settled by the screen alone" in shown
    listed = run(f"counterexamples --certificates {tmp_path}")
    assert first in listed.stdout and listed.stderr.count("gets no certificate") == 2
    searcher.report(tmp_path / "report.html")
    assert (tmp_path / "report.html").read_text().count("settled by the screen alone") == 3


def test_an_extreme_with_no_exact_value_is_listed_with_its_enclosure(tmp_path):
    found = searcher.extremal("connected", 4, max=f"{VAGUE} - 2*m", top=3, jobs=1)
    assert [(each.rank, each.proved, str(each.value)[:9]) for each in found] == [
        *[(1, False, "between(-")] * 2,
        *[(3, True, "-8")] * 2,
    ]
    shown = run(f"extremal connected 4 --max '{VAGUE} - 2*m' --top 3")
    assert shown.stdout.count("between -6") == 2 and "ranks are not proved" in shown.stderr
    searcher.report(tmp_path / "report.html")
    assert "between -6" in (tmp_path / "report.html").read_text()


def test_a_corner_with_no_exact_value_is_plotted():
    with pytest.warns(UserWarning) as warned:
        corners = searcher.plot("connected", 4, x="m", y=f"m^2 + {VAGUE}", jobs=1)
    assert [corner.x for corner in corners] == [3, 4, 5, 6]
    assert any(corners[0].graph6 in str(warning.message) for warning in warned)


def test_values_too_close_to_tell_apart_are_no_proved_tie():
    found = searcher.extremal("connected", 3, min=f"abs{ZERO}", jobs=1)
    assert [(each.rank, each.proved) for each in found] == [(1, False)] * 2


def test_the_least_slack_is_found_among_equal_enclosures():
    shown = run(f"sweep connected 6 --claim '{CROWDED}'").stdout
    assert "The least positive slack at n = 6 is 17/20 ≈ 0.85, on E~~w\n" in shown


def test_the_least_slack_is_not_called_proved_when_graphs_were_passed_over(monkeypatch):
    monkeypatch.setattr(candidates, "MOST_ALIKE", 20)
    for _ in ("swept", "reused"):
        [line] = [
            line
            for line in run("sweep connected 6 --claim '10^18 + pi - m/100 >= 0'").stdout.split("\n")
            if "least" in line
        ]
        assert "not proved least" in line and "too many graphs" in line


def test_what_an_earlier_release_stored(tmp_path):
    db, claims = tmp_path / "old.db", ["m > 0", f"{ZERO} >= 0"]
    searcher.sweep("connected", 5, claims=claims, db=db, jobs=1)
    with closing(sqlite3.connect(db)) as connection:
        with connection:
            connection.execute("UPDATE shards SET method = NULL")
        reused, _ = searcher.sweep("connected", 5, claims=claims, db=db, jobs=1)
        attempts = connection.execute("SELECT count(*) FROM sweeps GROUP BY question_id").fetchall()
    assert attempts == [(1,), (2,)] and "earlier release" in reused.tightest_doubt


@pytest.mark.parametrize(
    ("claim", "released", "is_reused"),
    [
        ("a >= 2*(n+1)*omega", "bb99ce5525cd", True),
        ("sum(abs(adj[k+1]) for k in V) >= sqrt(m) + log(n)", "a7f9cefc4489", True),
        ("all(b[i,j] > 0 for i in V for j in N[i] if d[i] % 2 == 0)", "770499385e45", True),
        ("abs(log(m) - 2*log(max_degree)) >= 1/100", "7a7c98f00904", False),
        ("floor(sum(adj[k+1]^2 for k in V)) > 0", "3550960e5608", False),
        ("10^18 + 1 - m/100 >= 10^18", "b148c52f3f82", False),
    ],
)
def test_only_questions_whose_answers_may_be_wrong_have_new_fingerprints(claim, released, is_reused):
    [posed] = Registry().claims(claims=claim)
    assert posed.question.fingerprint.startswith(released) == is_reused


@pytest.mark.parametrize(
    ("formula", "digits"),
    [
        ("0.1234565 + 1e-20", "0.123457"),
        ("0.1234575 - 1e-400", "0.123457"),
        ("-0.1234565 - sqrt(2)/10^30", "-0.123457"),
        ("0.1234565", "0.123456"),
        ("0.1234575", "0.123458"),
        ("999999.5 - 1e-30", "999999"),
        ("1/3 + 0.0000001666666666666666666666667", "0.333334"),
    ],
)
def test_a_value_is_rounded_once(formula, digits):
    assert run(f"export trees 2 --invariant='{formula}' --digits 6").stdout.split()[-1] == digits


def test_a_float_is_rounded_once():
    above_a_half = 1 + Fraction(1, 2**53) + Fraction(1, 2**400)
    [row] = searcher.export("trees", 2, invariants=str(above_a_half))
    assert float(row.values[str(above_a_half)]) == 1 + 2**-52

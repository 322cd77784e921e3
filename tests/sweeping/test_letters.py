"""A family's free letters in formulas."""

import json
from fractions import Fraction

import pytest
from agreement import assert_agree
from click.testing import CliRunner

from searcher import Invariant, counterexamples, export, extremal, guess, hunt, plot, sweep, verify
from searcher.cli import cli
from searcher.errors import InputError
from searcher.families.family import parse_family
from searcher.families.lettered import Lettered
from searcher.registry.registry import Registry
from searcher.store import Store

STARS = "double-star:p,q"


@pytest.fixture
def db(tmp_path):
    return tmp_path / "letters.sqlite"


def test_each_setting_is_a_member_only_for_a_question_that_reads_a_letter(db):
    claims = ["p <= q", "m == n - 1", "max_degree == max(p, q) + 1"]
    for _ in range(2):  # the second time from the store
        results = sweep(STARS, 8, claims=claims, jobs=1, db=db)
        assert [(one.graphs, one.violated, one.complete) for one in results] == [
            (5, 2, True),
            (3, 0, True),
            (5, 0, True),
        ]
    assert [example.at for example in counterexamples(db=db)] == [{"p": "5", "q": "1"}, {"p": "4", "q": "2"}]


@pytest.mark.parametrize("limit", [None, 20])
def test_settings_that_give_the_very_same_graph_are_told_apart(db, limit):
    [result] = sweep("kite:k,l", 5, claims="k != 2", where="k < 4", jobs=1, db=db, graph_limit=limit)
    assert (result.graphs, result.skipped, result.held, result.violated) == (5, 2, 2, 1)


def test_a_name_stays_what_it_was(db):
    [rows] = {
        tuple(map(str, row.values.values())) for row in export("spider:a,1,c", 4, invariants=["a", "c"])
    }
    assert rows == ("1", "1")
    assert [str(row.values["a"]) for row in export("complete:a", 4, invariants="a")] == ["4"]
    assert [str(row.values["a"]) for row in export("star:a", 4, invariants="a")] == ["1"]
    [result] = sweep(
        STARS, 8, claims="p == 7 and all(q < 2 for q in range(2))", plugins=Invariant("p", "7"), db=db
    )
    assert (result.graphs, result.held) == (3, 3)
    with pytest.raises(InputError, match="unknown name p"):
        sweep("trees", 8, claims="p > 0", db=db)


@pytest.mark.parametrize("family", [STARS, "kite:p,q"])
def test_the_screen_reads_the_letters(family):
    claims = ["independence >= p and omega > 1/(p*q + 30)", "on(complement, m > p*q) or on(line(G), n > 2*q)"]
    claims += ["on(path(p), n) == p", "on(path(n), m > q + 3)"]
    questions = [posed.question for posed in Registry(letters="pq").claims(claims=claims)]
    batches = list(Lettered.of(parse_family(family)).batches(9))
    assert assert_agree(questions, batches) == [0, 0, 0, len(batches[0])]


def test_export_and_plot():
    rows = export(STARS, 6, invariants=["p", "q", "wiener"], where="p < 3", jobs=1)
    assert [[row.values[name] for name in ("p", "q", "wiener")] for row in rows] == [[1, 3, 28], [2, 2, 29]]
    assert [(corner.x, corner.y) for corner in plot(STARS, 6, x="p", y="wiener")] == [
        (1, 28),
        (3, 28),
        (2, 29),
    ]


def test_extremes_say_where_they_are(db):
    [best] = extremal(STARS, 9, max="p*q^2/n", jobs=1, db=db)
    assert (best.value, best.at, best.name) == (Fraction(50, 9), {"p": "2", "q": "5"}, "double-star:2,5")
    [hunted] = hunt(max="p*q^2/n", family=STARS, orders=9, jobs=1, db=db)
    assert (hunted.value, hunted.at, hunted.proved) == (best.value, best.at, True)


def test_a_guess_reads_the_letters(db):
    found = guess(STARS, "5..14", max="p^2 + q", seconds=1, up_to=20, jobs=1, db=db)
    assert (found.status, found.graph) == ("conjecture", "double-star:1,n-3")
    [result] = sweep(STARS, 30, claims=found.claim, jobs=1, db=db)
    assert (result.violated, result.equal) == (0, 1)
    sweep("double-star:p-9,q", 14, claims=found.claim, jobs=1, db=db)  # the same graphs, with another p
    assert {example.family for example in counterexamples(db=db)} == {"double-star:p-9,q"}
    with Store.open(db) as store:
        assert [each.status for each in store.guesses()] == ["conjecture"]


@pytest.mark.parametrize(
    "commands",
    [
        [["sweep", STARS, "8"], ["counterexamples", "--certificates", "FOLDER"]],
        [["hunt", "--family", STARS, "--orders", "8", "--certificates", "FOLDER"]],
    ],
    ids=["stored", "hunted"],
)
def test_a_counterexample_can_be_checked_and_certified(commands, db, tmp_path):
    commands[0] += ["--claim", "max_degree > p + 1", "--where", "q > 2", "--jobs", "1"]
    printed = ""
    for words in commands:
        words = [str(tmp_path / "proofs") if word == "FOLDER" else word for word in words]
        result = CliRunner().invoke(cli, [*words, "--db", str(db)], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        printed += result.output
    [certificate] = (tmp_path / "proofs").iterdir()
    formula = "all(max_degree > p + 1 for p in [3])"
    assert verify(certificate).valid and json.loads(certificate.read_text())["formula"] == formula
    assert verify(certificate).hypothesis == "all(q > 2 for q in [3])"
    assert formula in printed and "p = 3  (a free letter" in printed

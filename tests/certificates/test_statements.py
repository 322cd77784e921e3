"""Certificates about a family. Each alteration has a fresh digest, so that only the mathematics can reject it."""

import copy
import json
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import searcher
from searcher.certificates import schema
from searcher.certificates.proofs import comparison, failures, methods
from searcher.certificates.proofs.goal import Goal, Orders, ProofError
from searcher.families.family import parse_family
from searcher.proving import families
from searcher.proving.certifying import certificate_of
from searcher.proving.deciding import Effort, decisions
from searcher.registry.registry import Registry

RESULTS = Path(__file__).parents[2] / "results"


def posed(family, claim, orders=None, where=None, every_h=False):
    members = parse_family(family)
    [one] = Registry(letters=members.letters).claims(claims=claim, where=where)
    return Goal(one.question, members, orders or Orders(), every_h), one


@cache
def made(kind):
    goal, one = {
        "family": lambda: posed("star", "omega <= 1/(2*n + 2)", Orders(3)),
        "trees": lambda: posed("trees", "leaves >= max_degree"),
        "sweep": lambda: posed("connected", "m <= 6", Orders(2, 4)),
        "huge": lambda: posed("star", "m < 10^7"),
        "graph": lambda: posed("trees", "leaves < 4"),
        "letters": lambda: posed("double-star:p,q", "p < q + 2"),
        "set": lambda: posed("trees", "omega >= 1/21", Orders(4, 4), every_h=True),
    }[kind]()
    return certificate_of(goal, [*decisions(goal, Effort(in_full=True))][-1], one)


def altered(kind, changes):
    """A key may be a path, such as `refutation.n`."""
    content = copy.deepcopy(made(kind))
    for path, value in changes.items():
        *outer, last = path.split(".")
        place = content
        for key in outer:
            place = place[key]
        place[last] = value
    if "formula" in changes and "conjecture" not in changes:
        content["conjecture"] = content["formula"]
    return content | {"digest": schema.digest(content)}


KINDS = ["family", "trees", "sweep", "huge", "graph", "letters", "set"]
WITNESS = "refutation.counterexample"
FALSE = {
    "sharper": ("family", {"formula": "omega < 1/(2*n + 2)"}),
    "more-orders": ("family", {"orders": "1.."}),
    "other-h": ("family", {"h": "2"}),
    "every-h": ("family", {"h": "h"}),
    "other-family": ("family", {"family": "cycle"}),
    "other-method": ("family", {"proof.method": "every-h"}),
    "not-trees": ("trees", {"family": "connected"}),
    "tree-or-not": ("trees", {"family": "connected", "hypothesis": "tree or m == n"}),
    "sweep-false": ("sweep", {"formula": "m < 6"}),
    "sweep-endless": ("sweep", {"orders": "2..", "proof.body.graphs": 0}),
    "sweep-every-h": ("sweep", {"h": "h"}),
    "sweep-count": ("sweep", {"proof.body.graphs": 10}),
    "numbering": ("sweep", {"formula": "d[0] >= 1"}),
    "member-holds": ("huge", {"formula": "m < 10^8", "proof": None}),
    "member-outside": ("huge", {"family": "chemical-trees", "proof": None}),
    "order": ("huge", {"refutation.n": "7"}),
    "not-least": ("huge", {"formula": "m < 10^6"}),
    "graph-holds": ("graph", {"formula": "leaves < 5"}),
    "graph-outside": ("graph", {"family": "path", "proof": None}),
    "graph-order": ("graph", {"orders": "6..", "proof": None}),
    "setting": ("letters", {f"{WITNESS}.setting": {"p": "9", "q": "1"}}),
    "set-of-h": ("set", {"refutation.failing_h": "0 < h < 2"}),
    "value-of-h": ("set", {f"{WITNESS}.h": "2"}),
    "not-at-every-h": ("set", {WITNESS: {"pattern": "path:n", "setting": {"n": "4"}}}),
    "h-of-its-own": ("set", {"h": "1", "refutation.failing_h": None}),
}


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_valid_until_its_digest_differs(kind):
    assert searcher.verify(made(kind)).valid
    assert "digest" in searcher.verify(made(kind) | {"hypothesis": "n > 1"}).reason


@pytest.mark.parametrize("name", FALSE)
def test_what_is_false_is_rejected(name):
    assert not searcher.verify(altered(*FALSE[name])).valid


def test_it_says_what_an_altered_certificate_shows():
    weaker = searcher.verify(altered("sweep", {"formula": "m <= 7", "hypothesis": "tree or m > 3"}))
    assert (
        weaker.statement
        == "m <= 7 is proved on connected, at the orders 2 to 4, where tree or m > 3, for h = 1"
    )
    assert "No lower order fails" in searcher.verify(made("huge")).statement
    assert (
        "does not show that this order is the least"
        in searcher.verify(altered("huge", {"proof": None})).statement
    )


@pytest.mark.parametrize(
    ("kind", "changes", "entry", "note"),
    [
        ("trees", {}, {}, ""),
        ("trees", {}, {"statement": "leaves >= 0"}, "another formula"),
        ("trees", {"hypothesis": "n > 0"}, {}, "another hypothesis"),
        ("trees", {}, {"family": "connected"}, "every order of the family connected"),
        ("family", {}, {}, "every order of the family trees"),
        ("trees", {}, {"any_h": True}, "every h > 0"),
        ("trees", {"h": "2"}, {}, "h = 1"),
        ("graph", {}, {}, ""),
        ("graph", {}, {"hypothesis": "n > 5"}, "another hypothesis"),
        ("graph", {"family": ["Ds_"], "proof": None}, {"family": "connected"}, "another hypothesis"),
        ("graph", {"h": "2"}, {}, "h = 1 only"),
    ],
)
def test_whether_it_is_the_entry_of_its_name(kind, changes, entry, note):
    mine = searcher.Conjecture("mine", **{"statement": made(kind)["formula"], "family": "trees"} | entry)
    result = searcher.verify(altered(kind, changes | {"conjecture": "mine"}), plugins=mine)
    assert result.valid and note in result.note
    assert (result.proves_entry if result.kind == "proof" else result.refutes_entry) == (not note)


def places(data, path=()):
    for key, value in data.items() if isinstance(data, dict) else ():
        yield ".".join([*path, key])
        yield from places(value, (*path, key))


@pytest.mark.parametrize(
    "kind", [pytest.param(kind, marks=pytest.mark.slow) for kind in KINDS[:-2]] + KINDS[-2:]
)
def test_damage_gives_no_traceback(kind):
    for place in set(places(made(kind))) - {"digest", "hypothesis", "conjecture"}:
        for junk in (7.5, "?!", [[]], {"x": None}):
            try:
                result = searcher.verify(altered(kind, {place: junk}))
            except searcher.InputError:
                continue
            assert not result.valid or result.statement == searcher.verify(made(kind)).statement, place


@pytest.mark.parametrize(
    ("claim", "bound", "first", "is_proof"),
    [
        ("m <= n^2", "n-1", 1, True),
        ("m <= n^2", "n-2", 1, False),
        ("m <= 100", "n-1", 1, False),
        ("m >= n-2", "n-1", 1, True),
        ("m >= 100", "n-1", 1, False),
        ("m < n-1", "n-1", 1, False),
        ("m >= 3", "n-1", 4, False),
        ("leaves <= 2", "leaves", 1, False),
    ],
)
def test_a_comparison_needs_both_steps_the_small_orders_and_a_bound_in_n(claim, bound, first, is_proof):
    goal, _ = posed("star", claim)

    def check_step(step, proof):
        if not isinstance(families.prove(step), families.answering.Proved):
            raise ProofError
        return ()

    body = {"bound": bound, "first": str(first), "graphs": first - 1, "steps": [None, None]}
    try:
        assert comparison.check(check_step, goal, body) and is_proof
    except ProofError:
        assert not is_proof


def test_a_member_of_another_pattern_must_lie_in_the_family():
    goal, _ = posed("trees max-degree=20", "n < 30")
    assert failures.check(goal, {"pattern": "path:n", "setting": {"n": "30"}}).n == 30
    with pytest.raises(ProofError, match="not in the family"):
        failures.check(goal, {"pattern": "star:n", "setting": {"n": "30"}})
    with pytest.raises(ProofError, match="one of the methods"):
        methods.check(goal, {"method": "trust", "body": {}})


def test_verifying_never_loads_the_search(tmp_path):
    for kind in ("trees", "huge"):
        (tmp_path / f"{kind}.json").write_text(json.dumps(made(kind)))
    program = (
        "import sys; from searcher.cli import cli; cli(['verify', sys.argv[1]], standalone_mode=False);"
        "print([name for name in ('searcher.proving', 'highspy', 'sqlalchemy') if name in sys.modules])"
    )
    output = subprocess.run([sys.executable, "-c", program, tmp_path], capture_output=True, text=True).stdout
    assert output.count(": valid") == 2 and output.endswith("[]\n")


@pytest.mark.slow
def test_the_theorems_that_rest_on_a_certificate():
    results = [searcher.verify(path) for path in (RESULTS / "proofs").glob("*.json")]
    resting = {entry.name for entry in searcher.conjectures() if "results/proofs" in entry.source}
    assert "trace-star" in resting and resting <= {
        result.conjecture for result in results if result.proves_entry
    }
    assert all(result.valid for result in results)

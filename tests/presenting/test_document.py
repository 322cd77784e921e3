"""One document in each rendering."""

import json
from xml.etree import ElementTree

from flint import fmpq

from searcher import Value
from searcher.cli.rows import print_document
from searcher.presenting.as_html import Page
from searcher.presenting.document import Code, Facts, Indented, Note, OnPage, Section, Table, Typeset

AWKWARD = r"<b>&\input{x}%"
ROW = {"n": 1000, "value": Value(fmpq(1, 8)), "bound": Typeset.of("n/2", r"\frac{n}{2}"), "text": AWKWARD * 5}
DOCUMENT = [
    Section(
        AWKWARD,
        [
            Indented([Facts([("claim", Code(AWKWARD)), ("for", None)])]),
            Table([ROW | {"hidden": 1}], list(ROW), elastic=["text"]),
            Note("Careful.", "alarm"),
            OnPage(["Only on a page."]),
        ],
    )
]


def test_text_fits_the_terminal(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "42")
    print_document(DOCUMENT)
    assert capsys.readouterr().out.splitlines() == [
        AWKWARD,
        f"  claim  {AWKWARD}",
        "    n  value        bound  text",
        f"1,000  1/8 ≈ 0.125  n/2    {AWKWARD}…",
        "*** Careful. ***",
    ]


def test_a_note_is_never_lost_and_never_mixed_into_data(capsys):
    printed = {}
    for style in ("json", "csv", "latex"):
        print_document(DOCUMENT, style)
        printed[style], notes = capsys.readouterr()
        assert notes == "*** Careful. ***\n" and "Careful" not in printed[style]
    assert json.loads(printed["json"]) == ROW | {"value": "1/8", "hidden": 1}
    assert printed["csv"].startswith("n,value,bound,text\n1000,1/8,n/2,")
    assert r"$1/8$ & $\frac{n}{2}$" in printed["latex"]
    assert r"\input" not in printed["latex"] and "%" not in printed["latex"].replace(r"\%", "")


def test_html():
    page = ElementTree.fromstring(Page().render(DOCUMENT))
    assert {AWKWARD, "1/8 ≈ 0.125", "Careful.", "Only on a page."} <= set(page.itertext())
    assert not list(page.iter("b"))

"""Results in a notebook."""

import json
import pickle
from xml.etree import ElementTree

import networkx as nx
import pytest

import searcher

AWKWARD = "<script>alert('$&$')</script>"
SMALL = {"family": "trees", "orders": 5, "jobs": 1}


def shown(result):
    """The text, and the number of drawings. Parsing fails on anything that was not escaped."""
    root = ElementTree.fromstring(result._repr_html_())
    assert not list(root.iter("script"))
    return " ".join([*root.itertext(), root.get("srcdoc", "")]), len(
        list(root.iter("{http://www.w3.org/2000/svg}svg"))
    )


def test_every_verb(tmp_path, store_path):
    claim = "leaves < 4"
    proof = searcher.certificate("star:5", claim=claim)
    results = {
        "sweep": (searcher.sweep(claims=claim, **SMALL), claim, 1),
        "extremal": (searcher.extremal(min="omega", **SMALL), "1/55", 1),
        "count": (searcher.count("graphs", 5, by="adj", mates=True), "roots(x^5 - 4*x^3)", 0),
        "guess": (searcher.guess("trees", "3..8", min="omega", seconds=0, jobs=1), "path:n", 4),
        "hunt": (searcher.hunt(claims=claim, **SMALL), "star:5", 1),
        "check": (searcher.check("star:5", "path:5", claims=claim), "violated", 2),
        "show": (searcher.show("path:4"), "B = 1/21 times", 1),
        "conjectures": (searcher.conjectures()[:1], "merris-connectivity", 0),
        "counterexamples": (searcher.counterexamples(claim)[:1], "star:5", 1),
        "runs": (searcher.runs(), "complete", 0),
        "merge": (searcher.merge(store_path, db=tmp_path / "other.sqlite"), claim, 0),
        "export": (searcher.export(invariants=["omega", "1/(leaves - 2)"], **SMALL), "undefined", 3),
        "plot": (searcher.plot(x="n", y="omega", **SMALL), "1/12", 2),
        "report": (searcher.report(tmp_path / "page.html"), "Refuted", 0),
        "prove": (searcher.prove(claims=claim, **SMALL), "star:5", 0),
        "propose": (searcher.propose("star:n", upper="m", using="n", top=1), "m <= n - 1", 0),
        "certificate": (proof, claim, 1),
        "verify": (searcher.verify(proof), claim, 1),
    }
    assert results.keys() == {name for name in searcher.__all__ if name.islower()} - {"__version__"}
    for verb, (result, words, drawings) in results.items():
        for thing in [result, *(result[:1] if isinstance(result, list) and len(result) == 1 else [])]:
            text, count = shown(thing)
            assert words in text and count == drawings, verb
    assert json.loads(json.dumps(proof)) == proof
    assert (
        results["report"][0] == tmp_path / "page.html" and results["report"][0].parent._repr_html_() is None
    )
    assert pickle.loads(pickle.dumps(results["sweep"][0])) == list(results["sweep"][0])
    assert "n - 1" in shown(searcher.show("star:n", invariants="m"))[0]
    assert "1/55" in shown(searcher.hunt(min="omega", **SMALL))[0]


def test_users_text_stays_text(tmp_path):
    graph = nx.relabel_nodes(nx.path_graph(3), {0: AWKWARD})
    file = tmp_path / "<i>&.g6"
    file.write_text("Bw\n")
    for result, words in [
        (searcher.show(graph), AWKWARD),
        (searcher.check(graph, claims="all(d[i] > 1 for i in V)"), AWKWARD),
        (searcher.Conjecture("mine", "n < 3", group=AWKWARD), AWKWARD),
        (
            searcher.verify(
                {"format": "searcher-certificate", "version": 1, "conjecture": AWKWARD, "graph6": AWKWARD}
            ),
            AWKWARD,
        ),
        (searcher.sweep(file, claims="n < 3", jobs=1), file.name),
    ]:
        assert words in shown(result)[0]


def test_what_is_incomplete_empty_or_huge_says_so():
    assert "INCOMPLETE" in shown(searcher.sweep(claims="leaves < 4", shard="0/2", **SMALL))[0]
    assert "No results" in shown(searcher.counterexamples(kind="undecided"))[0]
    assert shown(searcher.show("path:5000"))[1] == 0
    assert "first 200 of 201" in shown(searcher.check(*["path:2"] * 201, claims="n > 1"))[0]


def test_showing_an_export_loses_neither_rows_nor_errors(tmp_path):
    rows = searcher.export("trees", 8, invariants="m", jobs=1)
    assert "More rows follow" in shown(rows)[0] and len(list(rows)) == 23
    (tmp_path / "bad.g6").write_text("Bw\nBw\nG??\n")
    rows = searcher.export(tmp_path / "bad.g6", invariants="m", jobs=1)
    with pytest.raises(searcher.InputError):
        rows._repr_html_()
    assert next(rows).n == next(rows).n == 3
    with pytest.raises(searcher.InputError):
        next(rows)


def test_a_counterexample_has_its_legend_in_the_users_own_names():
    mine = {
        "claims": "energy < leaves + 4",
        "plugins": searcher.Invariant("energy", "2*m", description="mine"),
    }
    for results in (
        searcher.sweep(**mine, **SMALL),
        searcher.hunt(**mine, **SMALL),
        searcher.check("path:5", **mine),
    ):
        assert "energy = 8  (mine)" in shown(results[0])[0]
        assert "claimed larger" in shown(pickle.loads(pickle.dumps(results[0])))[0]

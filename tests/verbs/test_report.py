import re
from fractions import Fraction
from html.parser import HTMLParser

import pytest
from click.testing import CliRunner

from searcher import Conjecture, Invariant, extremal, sweep
from searcher.cli import cli
from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.graphs import graph6
from searcher.invariants.facts import Facts
from searcher.registry.registry import Registry
from searcher.store import Store
from searcher.tally import Kept
from searcher.verbs.report import report


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(re.sub(r"<style>.*?</style>", "", source, flags=re.S))

    def handle_starttag(self, name, attributes):
        self.tags.append((name, dict(attributes)))

    def handle_data(self, data):
        self.text += data + "\n"

    def of_class(self, name):
        return [attributes for _, attributes in self.tags if name in attributes.get("class", "").split()]


@pytest.fixture
def page(tmp_path):
    return lambda **given: Page(report(tmp_path / "page.html", **given).read_text(encoding="utf-8"))


def test_an_empty_store(page, store_path):
    assert "The store is empty" in page().text
    assert "Nothing is stored for omega-max" in page(conjectures="omega-max").text
    assert not store_path.exists()


def test_a_refuted_claim_and_a_ranking(page):
    results = sweep("connected", "2..7", conjectures="merris-connectivity", keep=3, jobs=1)
    extremal("trees", 9, min="omega", jobs=1)
    found = page()
    failing = [result for result in results if result.violated]
    assert (
        f"Fails at n = {failing[0].n}" in found.text and f"Holds at n = 2..{failing[0].n - 1}:" in found.text
    )
    for words in ("Refuted", failing[0].counterexamples[0].graph6, "the cap is 3", "1/2584", "path:9"):
        assert words in found.text
    assert len(found.of_class("card")) > 3 and found.of_class("hollow") and not found.of_class("unfinished")
    assert not {"script", "link", "img", "iframe"} & {name for name, _ in found.tags}
    anchors = {f"#{attributes['id']}" for _, attributes in found.tags if "id" in attributes}
    assert {attributes["href"] for _, attributes in found.tags if "href" in attributes} <= anchors
    assert "1/2584" not in page(conjectures="merris-connectivity").text


def test_a_claim_holds_only_at_the_orders_fully_covered(page):
    sweep("connected", "4..5", claims="m > 2", jobs=1)
    assert "Holds\n" in page().text
    sweep("connected", 8, claims="m > 2", shard="0/2", jobs=1)
    found = page()
    assert "Holds at n = 4..5: on 27 graphs" in found.text and "Holds\n" not in found.text
    assert "only part of 8" in found.text and "INCOMPLETE at n = 8" in found.text
    assert found.of_class("unfinished")


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        (Conjecture("c", "m > 3", status="theorem"), "THEOREM VIOLATED"),
        (Conjecture("c", "m > 3", hypothesis="n > 9"), "No graph met the hypothesis"),
        (Conjecture("c", "sin(2*n) >= 2*sin(n)*cos(n)"), "Undecided on 6 graphs"),
        (Conjecture("c", "girth > 2"), "Undefined on 2 graphs"),
        (Conjecture("c", "m >= 3", equality="regular"), "EQUALITY CASE WRONG"),
    ],
)
def test_what_is_amiss_is_said(page, entry, said):
    sweep("connected", 4, conjectures=entry, jobs=1)
    assert said in page().text and "Holds\n" not in page().text


def test_the_chart_orders_slacks_of_any_size_and_sign(page):
    sweep("path", "2..6", claims="(n - 4)/10^(100*n) >= 0", jobs=1)
    heights = [
        float(attributes["cy"])
        for name, attributes in page().tags
        if name == "circle" and "class" in attributes
    ][:5]
    # The slacks are -2e-200, -1e-300, 0, 1e-500 and 2e-600, and heights grow downward.
    assert heights[0] > heights[1] > heights[2] > heights[4] > heights[3] > 0


def test_hunts(page):
    [posed] = Registry().claims(claims="m < 4")
    for code, verdict in (("Bw", "None found"), ("C~", "Refuted")):
        graph = graph6.decode(code)
        answer = ExactEvaluator(posed.question).answer(Facts(graph, Fraction(1)))
        kind = "closest" if answer.verdict == "held" else "counterexample"
        columns = {"family": "connected", "orders": "3..4", "seed": 1, "seconds": 1, "evaluations": 9}
        with Store.open() as store:
            store.add_hunt(
                posed, "a hunt", columns, [(kind, graph.n, Kept.of("counterexample", graph, b"", answer))]
            )
        assert verdict in page().text and code in page().text and "Holds" not in page().text


def test_users_text_stays_text(page, tmp_path):
    file = tmp_path / "<blink>&amp;.g6"
    file.write_text("Bw\n")
    sweep(file, claims="0<m and m>2", jobs=1)
    found = page()
    assert "<blink>&amp;.g6" in found.text and "0<m and m>2" in found.text
    assert not {"blink", "m"} & {name for name, _ in found.tags}


def test_no_store_is_overwritten(store_path, tmp_path):
    with pytest.raises(InputError, match="belongs to the store"):
        report(store_path)
    sweep("connected", 4, claims="m > 2", jobs=1)
    before = store_path.read_bytes()
    (tmp_path / "link.html").symlink_to(store_path)
    for path in (store_path, tmp_path / "link.html", f"{store_path}-wal"):
        with pytest.raises(InputError, match="left untouched"):
            report(path)
    assert store_path.read_bytes() == before


def test_the_command_names_its_page_in_three_ways(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for words in ([], ["a.html"], ["-o", "b.html"]):
        assert CliRunner().invoke(cli, ["report", *words]).exit_code == 0
    for words in (["c.html", "-o", "d.html"], ["nowhere/e.html"], ["f.html", "--db", "missing.sqlite"]):
        assert CliRunner().invoke(cli, ["report", *words]).exit_code == 2
    assert {path.name for path in tmp_path.iterdir()} == {"report.html", "a.html", "b.html"}


def test_the_legend_never_gives_a_built_in_meaning_to_a_plugins_name(page):
    sweep("trees", 7, conjectures="merris-connectivity", jobs=1)
    sweep("trees", 4, claims="wiener < 10", jobs=1)
    sweep("trees", 4, claims="energy < 1", plugins=Invariant("energy", "2*m"), jobs=1)
    text = page().text
    assert "omega = 1/38" in text and "wiener = 10" in text
    assert "energy < 1" in text and "energy =" not in text


def test_guesses_at_the_equality_case_are_kept_apart(page):
    for guess in ("tree", "m == 6"):
        sweep("connected", "3..4", claims="m <= 6", equality=guess, jobs=1)
    text = page().text
    assert "EQUALITY CASE WRONG (tree) on 4 graphs" in text and "(m == 6) is right: of the 8 graphs" in text
    assert "Least slack: 3 at n = 3; 0 at n = 4." in text

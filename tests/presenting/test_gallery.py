"""`--draw`: many graphs in one picture."""

import shutil
import subprocess
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from searcher.cli import cli
from searcher.presenting.drawing import draw_gallery
from searcher.presenting.drawing.gallery import MOST_PANELS, Exhibit, Gallery

AWKWARD = r"$x^$ <b>&amp; \input{x}% a_b#~^ 東京"


def run(*words):
    return CliRunner().invoke(cli, list(map(str, words)), catch_exceptions=False)


def texts(path):
    return [text.text for text in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_the_three_commands(tmp_path):
    picture = tmp_path / "gallery.svg"
    run("extremal", "trees", "5..6", "--min", "omega", "-j", 1, "--draw", picture)
    assert {"min omega on trees", "path:5", "value 1/55", "path:6", "value 1/144"} <= set(texts(picture))
    run("sweep", "trees", 5, "--claim", "leaves < 4", "-j", 1)
    assert (
        run("counterexamples", "--json", "--draw", picture).stdout == run("counterexamples", "--json").stdout
    )
    assert {"Counterexamples: leaves < 4", "star:5", "slack 0"} <= set(texts(picture))
    small = ["--family", "trees", "--orders", 5, "-j", 1, "--draw", picture]
    run("hunt", "--claim", "leaves < 4", *small)
    assert {"star:5", "counterexample"} <= set(texts(picture))
    run("hunt", "--min", "omega", *small)
    assert {"path:5", "value 1/55", "proved"} <= set(texts(picture))


def test_a_bad_name_is_refused_first_and_nothing_to_draw_is_said(tmp_path, store_path):
    refused = run("extremal", "trees", 5, "--min", "omega", "--draw", tmp_path / "a.jpg")
    assert refused.exit_code == 2 and "must end in" in refused.stderr and not store_path.exists()
    assert "no graph to draw" in run("counterexamples", "--draw", tmp_path / "a.svg").stderr
    assert not list(tmp_path.iterdir())


def test_every_section_is_seen_when_there_are_too_many():
    exhibits = [Exhibit("A_", Fraction(1), [f"{name} {k}"], name) for name in "ab" for k in range(100)]
    gallery = Gallery("title", exhibits, ["a caution"], most_parts=30)
    words = [text.words for text in gallery.texts]
    assert {"a 23", "b 0", "b 23", "48 of the 200 graphs are drawn.", "a caution"} <= set(words)
    assert (len(gallery.panels), words.count("too large to draw here")) == (10, MOST_PANELS - 10)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", [".svg", ".png", ".tikz", ".tex"])
def test_users_text_stays_text(tmp_path, suffix):
    path = tmp_path / f"a{suffix}"
    draw_gallery(
        path, AWKWARD, [Exhibit(code, Fraction(1, 2), ["$ & <"], None) for code in ("@", "C`", "C~")]
    )
    if suffix == ".svg":
        assert {AWKWARD, "$ & <", "complete:4"} <= set(texts(path))
    elif suffix == ".png":
        assert path.read_bytes().startswith(b"\x89PNG")
    else:
        assert (
            r"\input" not in path.read_text("ascii") and path.read_text().count(r"\begin{tikzpicture}") == 1
        )
    if suffix == ".tex" and shutil.which("pdflatex"):
        done = subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True)
        assert b"(1 page" in done.stdout


def test_a_set_or_a_labelling_colours_the_vertices(tmp_path):
    from searcher.presenting.document import Exhibit
    from searcher.presenting.drawing import draw_gallery

    exhibits = [Exhibit("Bw", 1, [], at=at) for at in ({"S": "{0, 2}"}, {"i": 1, "f": "[0, 2, 1]"})]
    draw_gallery(tmp_path / "both.svg", "", exhibits)
    picture = (tmp_path / "both.svg").read_text("utf-8")
    assert "S is blue" in picture and "f: 0 white, 1 blue, 2 orange" in picture
    assert (picture.count("fill: #1f6fc4"), picture.count("fill: #f28e2b")) == (3, 1)

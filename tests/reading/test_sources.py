"""A file, a folder, a name or a graph6 string, in every command that takes one of them."""

import hashlib
import json

import pytest
from click.testing import CliRunner

import searcher
from searcher.cli import cli
from searcher.errors import InputError
from searcher.reading import resolve_inputs
from searcher.reading.identity import digest_of

CLAIM = "m >= n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine" / "more").mkdir(parents=True)
    for name, text in {"g2.txt": "1 2\n2 3\n", "g10.g6": "Bw\n", ".hidden": "?", "more/k4": "C~\n"}.items():
        (tmp_path / "mine" / name).write_text(text)
    return tmp_path / "mine"


def tallies(source, *orders, **options):
    return [(r.n, r.graphs, r.violated) for r in searcher.sweep(source, *orders, claims=CLAIM, **options)]


def test_a_folder_is_its_files_in_order(folder):
    assert [graph.m for graph in resolve_inputs(["mine", folder])] == [2, 3, 6] * 2
    assert tallies("mine") == [(3, 2, 1), (4, 1, 0)]
    (folder / "g2.txt").write_text("1 2\n2 3\n1 3\n")
    (folder / "notes.pdf").write_text("%PDF-1.4")
    with pytest.raises(InputError, match=r"notes\.pdf: a PDF file"):
        tallies("mine")
    assert tallies("mine", skip_bad=True) == [(3, 2, 0), (4, 1, 0)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "sizes"), [("Ch", [3]), (":Bd", [2]), ("star:6", [5]), ("mine", [2, 3, 6])]
)
def test_every_command_takes_every_input(source, sizes):
    assert sum(graphs for _, graphs, _ in tallies(source)) == len(sizes)
    printed = CliRunner().invoke(cli, ["export", source, "-i", "m", "--json"], catch_exceptions=False)
    assert [int(json.loads(line)["m"]) for line in printed.stdout.splitlines()] == sizes


def test_a_file_wins_over_a_name(tmp_path):
    assert tallies("petersen") == [(10, 1, 0)]
    for name in ("petersen", "caterpillars", "trees"):
        (tmp_path / name).write_text("Bw\n")
        assert tallies(name) == [(3, 1, 0)]
    assert tallies("caterpillars", 3) == [(3, 1, 0)]
    assert tallies("trees", 3) == [(3, 1, 1)]


@pytest.mark.parametrize("command", ["check", "sweep"])
def test_output_shows_how_an_edge_list_was_read(command):
    printed = CliRunner().invoke(cli, [command, "mine/g2.txt", "--claim", CLAIM], catch_exceptions=False)
    assert (
        printed.stderr.count("g2.txt: read as an edge list: 3 vertices (1, 2, 3) and 2 edges (1–2, 2–3)") == 1
    )


def test_only_strict_formats_keep_the_digest_of_the_first_release(folder):
    for name, is_kept in {"g10.g6": True, "g2.txt": False}.items():
        released = hashlib.sha256((folder / name).read_bytes() + b"settings").hexdigest()
        assert (digest_of(f"mine/{name}", None, "settings") == released) == is_kept

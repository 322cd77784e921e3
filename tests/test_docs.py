"""The manual runs, covers every command, and describes the code as it is."""

import doctest
import importlib
import re
import shlex
from collections import Counter
from pathlib import Path

import pytest
from click.testing import CliRunner

import searcher
from searcher.cli import COMMANDS, cli

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "results" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_tutorial_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / "docs" / "tutorial.md").read_text(), re.DOTALL)
    steps = [
        step.partition("\n") for block in blocks for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]
    ]
    assert len(steps) >= 6
    for command, _, expected in steps:
        result = CliRunner().invoke(cli, shlex.split(command)[1:], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        pattern = ".*".join(re.escape(part.strip("\n")) for part in expected.split("…"))
        assert re.search(pattern, result.stdout, re.DOTALL), (command, result.stdout)


def test_the_python_page_runs():
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize(
    "name", [name for name in searcher.__all__ if ">>>" in getattr(searcher, name).__doc__]
)
def test_docstring_examples_run(name):
    outcome = doctest.testmod(importlib.import_module(getattr(searcher, name).__module__))
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_option_is_documented(name):
    assert f"| `{name}" in (ROOT / "docs" / "commands.md").read_text()
    manual = "".join(page.read_text() for page in PAGES)
    options = [
        parameter.opts for parameter in cli.get_command(None, name).params if parameter.opts[0][0] == "-"
    ]
    assert [spellings for spellings in options if not any(spelling in manual for spelling in spellings)] == []


def prose(page):
    """Without the blocks of code."""
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.DOTALL | re.MULTILINE)


def anchors(page):
    """As GitHub makes them from the headings, with a number on each repeat."""
    seen = Counter()
    for heading in re.findall(r"^#+ +(.*)", prose(page), re.MULTILINE):
        slug = re.sub(r"[^\w\- ]", "", re.sub(r"\]\(.*?\)", "", heading).strip().lower()).replace(" ", "-")
        yield f"{slug}-{seen[slug]}" if seen[slug] else slug
        seen[slug] += 1


def broken_links(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


def test_the_links_of_every_page_lead_somewhere():
    folders = ("docs", "results", "benchmarks", "conjectures")
    pages = [*ROOT.glob("*.md"), *(page for folder in folders for page in (ROOT / folder).rglob("*.md"))]
    assert ROOT / "results" / "extremes.md" in pages
    assert [(page.name, link) for page in pages for link in broken_links(page)] == []


def test_a_missing_page_or_heading_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `ω` bound, again\n[a](#the-ω-bound-again) [b](page.md#gone) [c](lost.tsv) `[d](x)`\n", "utf-8"
    )
    assert list(broken_links(page)) == ["page.md#gone", "lost.tsv"]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[2:] if f"docs/{page.name}" not in readme] == []

"""The manual runs, covers every command, and describes the code as it is."""

import doctest
import importlib
import re
import shlex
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


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", re.sub(r"`[^`\n]*`", "", page.read_text())):
            assert (page.parent / target).exists(), (page.name, target)
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[2:] if f"docs/{page.name}" not in readme] == []

"""What every command prints, against tests/data/printed.txt. There, `!` marks a line of standard error.

After a deliberate change, `python tests/cli/test_printed.py` rewrites that file. Read the difference.
"""

import contextlib
import os
import re
import shlex
import tempfile
from pathlib import Path

import pytest
from click.testing import CliRunner

from searcher.cli import cli

PINNED = Path(__file__).resolve().parent.parent / "data" / "printed.txt"
PLUGIN = """
from searcher import Conjecture
wrong = Conjecture("wrong", "m >= 4", status="theorem", equality="regular")
"""
VARYING = {
    r'("seconds": )[-\d.e]+': r"\1…",
    r'("evaluations": )\d+': r"\1…",
    r'("settled_by": )\{.*?\}': r"\1…",
    r"[\d.]+ s, [\d,]+ evaluations?": "…",
    r"(bounds|integers|exact path): [\d,]+": r"\1: …",
    r"(?m)^! (Found a counterexample|\[|Compiling).*\n": "",
    r"(?<=-)[0-9a-f]{6,}(?=\.json)": "…",
}


@pytest.fixture
def always_compile():
    """The words are the same without the screen."""


def commands():
    return re.findall(r"(?m)^\$ (.*)", PINNED.read_text("utf-8"))


def transcript(lines):
    """Run in an empty folder. Later commands read what earlier ones stored."""
    Path("mine.py").write_text(PLUGIN)
    for line in lines:
        done = CliRunner().invoke(cli, shlex.split(line), catch_exceptions=False)
        text = done.stdout + "".join(f"! {note}\n" for note in done.stderr.splitlines())
        for pattern, mask in VARYING.items():
            text = re.sub(pattern, mask, text)
        yield f"$ {line}\n{text}" + f"[exit {done.exit_code}]\n" * bool(done.exit_code)


def test_every_command_prints_what_it_did(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)  # parallel runs set it, and tables then fit it
    assert "".join(transcript(commands())).splitlines() == PINNED.read_text("utf-8").splitlines()


if __name__ == "__main__":
    import searcher.verbs.guess

    searcher.verbs.guess.PROOF_SECONDS = 0  # as in conftest.py
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ["SEARCHER_DB"] = "store.sqlite"
        PINNED.write_text("".join(transcript(commands())), "utf-8")

"""Printed commands, read back by each shell's published rules. No Windows is at hand."""

import os
import re
import shlex

import pytest
from hypothesis import given
from hypothesis import strategies as st

from searcher import shell
from searcher.shell import command_line

WORDS = st.lists(st.text("ab 1^<>%?|&\\\"'`$@~*(),;={}[]!", max_size=8), min_size=1, max_size=4)


def through_cmd(line):
    """What cmd.exe hands to the program. It must find no operator, and no variable that could be defined."""
    assert all(name.endswith("^") for name in line.split("%")[1:-1])
    passed, is_quoted, letters = "", False, iter(line)
    for letter in letters:
        is_quoted ^= letter == '"'
        assert is_quoted or letter not in "<>|&()"
        passed += next(letters) if letter == "^" and not is_quoted else letter
    return passed


def as_the_c_runtime_splits(line):
    words, is_quoted = [""], False
    while line:
        if found := re.match(r'(\\+)"', line):
            pairs, is_odd = divmod(len(found[1]), 2)
            words[-1] += "\\" * pairs + '"' * is_odd
            line = line[len(found[1]) + is_odd :]
        elif is_quoted and line.startswith('""'):
            words[-1], line = words[-1] + '"', line[2:]
        elif line[0] == '"':
            is_quoted, line = not is_quoted, line[1:]
        elif line[0] == " " and not is_quoted:
            words, line = [*words, ""], line[1:]
        else:
            words[-1], line = words[-1] + line[0], line[1:]
    return words


@given(WORDS)
def test_each_shell_gets_the_words_back(words):
    assert shlex.split(command_line(words, "posix")) == words
    assert as_the_c_runtime_splits(through_cmd(command_line(words, "cmd"))) == words
    found = re.findall(r"'((?:[^']|'')*)'|(\w+)", command_line(words, "powershell"))
    assert [quoted.replace("''", "'") + bare for quoted, bare in found] == words


def test_the_usual_command_stays_readable():
    words = ["searcher", "check", "F^|?\\", "--claim", "n % 2 >= a^2", "--h", "1/2"]
    assert command_line(words, "cmd") == r'searcher check "F^|?\\" --claim "n % 2 >= a^2" --h 1/2'


@pytest.mark.parametrize(
    ("system", "variables", "expected"),
    [
        ("posix", "PROMPT", "posix"),
        ("nt", "PROMPT", "cmd"),
        ("nt", "", "powershell"),
        ("nt", "MSYSTEM", "posix"),
    ],
)
def test_the_shell_is_told_by_its_variables(monkeypatch, system, variables, expected):
    monkeypatch.setattr(shell, "os", type("os", (), {"name": system, "environ": {variables: "1"}}))
    assert shell.current_shell() == expected


def test_on_windows_only_file_names_are_expanded(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name in ("a.json", "FsPAx", "b.g6"):
        (tmp_path / name).touch()
    monkeypatch.setattr(shell, "os", type("os", (), {"name": "nt", "path": os.path}))
    assert shell.arguments(["FsPA?", "a*n", "~", "2..9", "*.g6"]) == ["FsPA?", "a*n", "~", "2..9", "b.g6"]

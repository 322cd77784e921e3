"""What the shell is offered at the Tab key."""

import pytest
from click.shell_completion import ShellComplete

from searcher.cli import cli


@pytest.mark.parametrize(
    ("line", "kind", "offered"),
    [
        ("sw", "plain", "sweep"),
        ("sweep --cl", "plain", "--claim"),
        ("sweep conn", "plain", "connected"),
        ("sweep trees 5 -c merris-co", "plain", "merris-connectivity"),
        ("conjectures merris-co", "plain", "merris-connectivity"),
        ("sweep ./my", "file", "./my"),
        ("check my", "file", "my"),
        ("verify my", "file", "my"),
        ("hunt --plugin my", "file", "my"),
        ("runs --db my", "file", "my"),
    ],
)
def test_completion(line, kind, offered):
    *words, typed = line.split()
    found = ShellComplete(cli, {}, "searcher", "_SEARCHER_COMPLETE").get_completions(words, typed)
    assert (kind, offered) in [(item.type, item.value) for item in found]

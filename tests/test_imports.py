"""Imports point down the table of docs/architecture.md, and never round."""

import ast
import graphlib
import re
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="module")
def imports():
    """Pairs of modules, each as its parts below `searcher`. Imports in functions and for types count too."""
    files = {
        path.relative_to(ROOT / "searcher").with_suffix("").parts: path
        for path in (ROOT / "searcher").rglob("*.py")
    }

    def module(name):
        parts = tuple(name.split(".")[1:])
        return next(
            each
            for each in (parts, (*parts, "__init__"), parts[:-1], (*parts[:-1], "__init__"))
            if each in files
        )

    return {
        (user, module(name))
        for user, path in files.items()
        if not user[0].startswith("_")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        for name in _imported(node)
        if name.startswith("searcher.")
    }


def _imported(node):
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" for alias in node.names]
    return [alias.name for alias in node.names] if isinstance(node, ast.Import) else []


def circle(imports):
    """Modules or packages of one folder that import each other, if there are any."""
    uses = defaultdict(set)
    for user, used in imports - {(user, user) for user, _ in imports}:
        depth = next(place for place, (a, b) in enumerate(zip(user, used, strict=False), 1) if a != b)
        uses[".".join(user[:depth])].add(".".join(used[:depth]))
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def test_imports_point_down_the_table(imports):
    table = (ROOT / "docs" / "architecture.md").read_text("utf-8").split("\n\n")[3]
    rows = [re.findall(r"`(\w+)`", row.split("|")[1]) for row in table.splitlines()[2:]]
    level = {name: place for place, row in enumerate([*rows, ["errors", "version"]]) for name in row}
    assert [(user, used) for user, used in imports if level[used[0]] < level[user[0]]] == []


def test_imports_never_go_round(imports):
    assert circle(imports) is None


def test_a_circle_through_a_subpackage_is_noticed():
    down = {(("room", "top"), ("room", "inner", "a"))}
    assert circle(down) is None
    assert circle(down | {(("room", "inner", "b"), ("room", "top"))})

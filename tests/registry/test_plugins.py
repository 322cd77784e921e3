"""Plugins: loading them, their errors, their digests, and their way to a worker."""

import json
import os
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from searcher import Conjecture, InputError, Invariant, PluginError, check
from searcher.registry import loading
from searcher.registry.registry import Registry
from searcher.registry.reserved import RESERVED_ENTRIES
from searcher.verbs.check import check_each
from searcher.workers.local import LocalPool

ROOT = Path(__file__).parents[2]
HEADER = "from searcher import Conjecture, Invariant\n"

FILES = {
    "my.py": HEADER
    + """
from fractions import Fraction
from functools import lru_cache
import networkx as nx
from networkx import diameter
import my_helper
from my_package.deep.inner import offset

SCALE = Fraction(1, 2)
KINDS = {"x", "y", "z"}

@lru_cache(maxsize=None)
def factorial(k):
    return 1 if k == 0 else k * factorial(k - 1)

def size(graph, b):
    import math
    parts = nx.number_connected_components(graph.copy()) + diameter(graph) + math.isqrt(len(KINDS))
    return SCALE * factorial(len(graph)) + my_helper.twice(parts) + offset()

entries = [Invariant("size", size), Conjecture("mine", "size >= 0")]
""",
    "my_helper.py": "import functools, my_constants\n"
    "@functools.cache\ndef twice(x):\n    return my_constants.TWO * x\n",
    "my_constants.py": "TWO = 2\n",
    "my_package/__init__.py": "",
    "my_package/deep/__init__.py": "",
    "my_package/deep/inner.py": "def offset():\n    return 100\n",
}
SIZE_OF_P4 = "122"  # 4!/2 + 2*(1 + 3 + 1) + 100


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder / "my.py"


def fingerprint(plugin):
    return Registry(plugin).claims("mine")[0].question.fingerprint


def size_of_p4(plugin):
    return str(check("path:4", conjectures="mine", plugins=plugin)[0].slack)


def python(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    done = subprocess.run(command, env={**os.environ, **environment}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_the_plugin_in_the_docs(tmp_path):
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs/plugins.md").read_text("utf-8"), re.S)[1]
    assert len(code.splitlines()) < 10
    plugin = write(tmp_path, {"my.py": code})
    results = check("path:2", "path:5", "cycle:5", conjectures="bridge-omega", plugins=plugin)
    assert [r.verdict for r in results] == ["violated", "held", "skipped"]
    [result] = check("path:5", claims="all(transmission[i] >= n for i in V)", plugins=str(plugin))
    assert (str(result.slack), result.at) == ("1", {"i": 2})
    assert "bridge-omega" in {r.conjecture for r in check("path:3", plugins=plugin)}


def test_functions_get_the_graph_its_exact_b_and_the_vertices():
    plugins = [
        Invariant("entry[i,j]", lambda graph, b, i, j: b[i][j]),
        Invariant("valency[i]", lambda graph, b, i: graph.degree[i]),
        Invariant("step", lambda graph, b: graph.graph["h"]),
    ]
    claim = "step == h and all(entry[i,j] == b[i,j] and valency[i] == d[i] for i in V for j in V)"
    assert check("broom:3,2", claims=claim, h="2/3", plugins=plugins)[0].equal


def test_a_claim_in_python():
    claim = Conjecture("corner", lambda graph, b: b[0][-1] >= Fraction(1, 21), hypothesis="n > 2")
    results = check("path:2", "path:4", "path:5", conjectures="corner", plugins=claim)
    assert [r.verdict for r in results] == ["skipped", "held", "violated"]


def test_division_by_zero_is_undefined():
    ratio = Invariant("ratio", lambda graph, b: Fraction(1, len(graph) - 2))
    results = check("path:2", "path:3", claims="ratio > 0", plugins=ratio)
    assert [r.verdict for r in results] == ["undefined", "held"]


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda graph, b: 0.5, "returned the float 0.5"),
        (lambda graph, b: np.float64(1) > 0, "returned the numpy.bool"),
        (lambda graph, b: None, "returned the NoneType"),
        (lambda graph, b: {}["key"], "raised KeyError"),
        (lambda graph, b: sys.exit(0), "raised SystemExit"),
        (lambda graph, b: graph.add_edge(0, 3), "raised NetworkXError"),
        (lambda graph: 1, "raised TypeError"),
    ],
)
def test_a_bad_function_is_reported_with_its_name_and_the_graph(function, message):
    with pytest.raises(PluginError, match=f"oops, on the graph Ch, {message}"):
        check("path:4", claims="oops > 0", plugins=Invariant("oops", function))
    with pytest.raises(PluginError, match=f"oops, on the graph Ch, {message}"):
        check("path:4", conjectures=Conjecture("oops", function))


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("x = 1/0", "failed to load at line 2: ZeroDivisionError"),
        ("def f(:", "failed to load: SyntaxError.*line 2"),
        ("raise SystemExit", "failed to load at line 2: SystemExit"),
        ("x = Conjecture('x')", "failed to load at line 2: TypeError"),
        ("Conjecture('x', 'n > 0')", "has no Conjecture or Invariant"),
        ("x = Conjecture('omega-max', 'n > 0')", "in omega-max: the name is taken by the catalogue"),
        ("x = Conjecture('x', 'n > 0'), Conjecture('x', 'n > 1')", "in x: the name is taken by the plugin"),
        ("x = Invariant('omega', 'n')", "in omega: the name omega is taken"),
        ("x = Conjecture('x', 'omga > 0')", "in x: unknown name omga"),
        ("x = Conjecture('x', 'n > 0', family='tree')", "in x: the family must be"),
    ],
)
def test_a_bad_file_is_reported_with_its_name(tmp_path, code, message):
    with pytest.raises(PluginError, match=rf"my\.py.*{message}"):
        check("path:3", plugins=write(tmp_path, {"my.py": HEADER + code}))


def test_a_plugin_wins_over_entries_and_groups_added_since_the_release(monkeypatch):
    later = [Conjecture("new", "n > 0"), Conjecture("also", "n > 0"), Conjecture("one", "n > 0", group="set")]
    catalogue = [*loading.catalogue(), *later]
    monkeypatch.setattr(loading, "catalogue", lambda: catalogue)
    mine = [Conjecture("new", "n < 0"), *(Conjecture(f"my-{g}", "n < 0", group=g) for g in ("also", "set"))]
    for name in ("new", "also", "set"):
        assert [r.verdict for r in check("path:3", conjectures=name)] == ["held"]
        assert [r.verdict for r in check("path:3", conjectures=name, plugins=mine)] == ["violated"]
    assert len(Registry(Conjecture("mine", "n < 0", group="laplacian")).find("laplacian")) == 69


def test_the_reserved_entries_are_those_of_the_release():
    pinned = json.loads((ROOT / "tests/data/surface.json").read_text("utf-8"))["vocabulary"]["catalogue"]
    assert RESERVED_ENTRIES.issubset(pinned) and len(RESERVED_ENTRIES) == 110


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="there is no plugin file"):
        check("path:3", plugins=tmp_path / "my.py")


def test_the_digest_is_the_same_in_other_processes_and_after_use(tmp_path):
    plugin = write(tmp_path, FILES)
    code = "from searcher.registry.registry import Registry as R; import sys\n"
    code += "print(R(sys.argv[1]).claims('mine')[0].question.fingerprint)"
    first = fingerprint(plugin)
    assert size_of_p4(plugin) == SIZE_OF_P4
    elsewhere = {python(code, plugin, PYTHONHASHSEED=seed) for seed in "12"}
    assert elsewhere == {first} == {fingerprint(plugin)}


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("my.py", "+ offset()", "- offset()"),
        ("my.py", "Fraction(1, 2)", "Fraction(1, 3)"),
        ("my.py", "return 1 if", "return 2 if"),
        ("my.py", '"z"', '"z", "w"'),
        ("my.py", "import diameter", "import radius as diameter"),
        ("my_helper.py", "* x", "+ x"),
        ("my_constants.py", "2", "3"),
        ("my_package/deep/inner.py", "100", "101"),
    ],
)
def test_an_edit_changes_the_digest_and_the_answer(tmp_path, file, old, new):
    plugin = write(tmp_path, FILES)
    before = fingerprint(plugin)
    write(tmp_path, {file: FILES[file].replace(old, new)})
    assert fingerprint(plugin) != before
    assert size_of_p4(plugin) != SIZE_OF_P4


def test_a_module_imported_inside_a_function_counts(tmp_path):
    code = "def f(graph, b):\n    import my_late\n    return my_late.X\nx = Conjecture('mine', f)"
    plugin = write(tmp_path, {"my.py": HEADER + code, "my_late.py": "X = True"})
    before = fingerprint(plugin)
    assert size_of_p4(plugin) and fingerprint(plugin) == before
    write(tmp_path, {"my_late.py": "X = False"})
    assert fingerprint(plugin) != before


def test_plugins_in_two_folders_keep_their_own_helpers(tmp_path):
    first = write(tmp_path / "first", FILES)
    second = write(tmp_path / "second", {**FILES, "my_constants.py": "TWO = 4"})
    assert [size_of_p4(plugin) for plugin in (first, second, first)] == [SIZE_OF_P4, "132", SIZE_OF_P4]


def test_a_plugin_reaches_a_worker_that_has_no_copy(tmp_path):
    def slacks(posed):
        return [str(result.slack) for _, _, result in check_each(["path:4"], posed)]

    posed = Registry(write(tmp_path / "gone", FILES)).claims("mine")
    raising = Registry().claims(Conjecture("oops", lambda graph, b: {}["key"]))
    shutil.rmtree(tmp_path / "gone")
    pool = LocalPool(1)
    try:
        pool.submit(slacks, posed)
        assert [result for _, result in pool.wait(120)] == [[SIZE_OF_P4]]
        pool.submit(slacks, raising)
        with pytest.raises(PluginError, match="oops, on the graph Ch, raised KeyError"):
            pool.wait(120)
    finally:
        pool.close()


@pytest.mark.slow
def test_an_installed_plugin(tmp_path):
    source, site = shutil.copytree(ROOT / "examples/plugin", tmp_path / "source"), tmp_path / "site"
    flags = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index", "--disable-pip-version-check"]
    subprocess.run([sys.executable, "-m", "pip", "install", *flags, "--target", site, source], check=True)
    code = """
import searcher
try:
    names = ["example-cut", "example-transmission"]
    print(*[r.verdict for r in searcher.check("star:5", "cycle:5", conjectures=names)])
except searcher.PluginError as problem:
    print(problem)
"""
    assert python(code, PYTHONPATH=str(site)) == "held held skipped held"
    (site / "searcher_example.py").write_text("raise ValueError('broken')")
    message = "the installed plugin example failed to load: ValueError: broken"
    assert python(code, PYTHONPATH=str(site)) == message

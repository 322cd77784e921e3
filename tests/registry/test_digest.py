"""A stored result is reused only while all that a plugin's function can see is the same."""

import pickle
import shutil
import sys
from functools import partial, wraps
from types import ModuleType

import cloudpickle
import mpmath
import pytest

import searcher
from searcher.errors import PluginError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.registry import functions, settings
from searcher.registry.digest import code_digest
from searcher.registry.registry import Registry
from searcher.version import source_digest

HELPER = """
import collections, dataclasses, enum, functools, json, os, pathlib, re, time, types
import networkx as nx, numpy as np
FILE = pathlib.Path(__file__).with_name("data.json")
X = json.loads(FILE.read_text())
"""

ON_IMPORT = {
    "T = {'k': [X]}": "helper.T['k'][0]",
    "T = np.array([X])": "int(helper.T[0])",
    "T = types.SimpleNamespace(x=X)": "helper.T.x",
    "T = collections.defaultdict(lambda x=X: x)": "helper.T.default_factory()",
    "T = collections.namedtuple('T', 'x')(X)": "helper.T.x",
    "T = nx.path_graph(X)": "len(helper.T)",
    "T = re.compile('a' * X)": "len(helper.T.pattern)",
    "get = {0: X}.get": "helper.get(0)",
    "get = functools.partial(max, X)": "helper.get(0)",
    "@functools.cache\ndef get(t=[X]):\n    time.sleep(0)\n    return t[0]": "helper.get()",
    "class T(enum.Enum):\n    A = X": "helper.T.A.value",
    "class T:\n    t = [X]\n    @classmethod\n    def get(cls): return cls.t[0]": "helper.T.get()",
    "@dataclasses.dataclass(frozen=True)\nclass C:\n    x: int\nT = C(X)": "helper.T.x",
    "def __getattr__(name, t={'late': X}):\n    if name in t: return t[name]\n    raise AttributeError": "helper.late",
}

WHILE_RUNNING = {
    "int(next(open(helper.NAME)))": "open",
    "int(helper.FILE.name)": "pathlib",
    "int(helper.np.loadtxt(helper.NAME))": "loadtxt",
    "len(helper.nx.read_edgelist(helper.NAME))": "read_edgelist",
    "helper.fetch(helper.NAME)": "load",
    "int(helper.os.environ['LIMIT'])": "os._Environ",
    "int(helper.os.getenv('LIMIT'))": "os.getenv",
    "int(helper.time.time())": "time.time",
    "helper.np.random.randint(9)": "random",
    "getattr(helper, chr(88))": "getattr",
    "next(helper.LINES)": "generator",
}


def plugin(folder, definitions, expression, data):
    (folder / "data.json").write_text(str(data))
    (folder / "helper.py").write_text(HELPER + definitions)
    (folder / "my.py").write_text(
        "import helper, searcher\n"
        f"entries = searcher.Invariant('limit', lambda graph, b: {expression}),"
        "searcher.Conjecture('mine', 'm <= limit')"
    )
    return folder / "my.py"


@pytest.mark.parametrize(("definitions", "expression"), ON_IMPORT.items(), ids=range(len(ON_IMPORT)))
def test_data_loaded_on_import_counts(tmp_path, definitions, expression):
    posed = [Registry(plugin(tmp_path, definitions, expression, x)).claims("mine")[0] for x in (6, 4, 6)]
    first, other, again = (one.question.fingerprint for one in posed)
    assert posed[0].doubt is None and first == again != other
    assert searcher.check("path:2", conjectures="mine", plugins=tmp_path / "my.py")[0].slack == 5


@pytest.mark.parametrize(("expression", "doubt"), WHILE_RUNNING.items())
def test_what_is_read_while_running_prevents_reuse(tmp_path, expression, doubt):
    file = plugin(tmp_path, "NAME, fetch, LINES = str(FILE), np.load, (x for x in [X])", expression, 6)
    first, second = (Registry(file).claims("mine")[0] for _ in range(2))
    assert doubt in first.doubt and first.question.fingerprint != second.question.fingerprint


def test_a_sweep_follows_the_data_and_is_reused_while_that_stays(tmp_path):
    def violated(data):
        file = plugin(tmp_path, "T = [X]", "helper.T[0]", data)
        return searcher.sweep("connected", 4, conjectures="mine", plugins=file, jobs=1)[0]

    first, other, again = map(violated, (6, 4, 6))
    assert (first.violated, other.violated) == (0, 2) and again == first  # with the same seconds


def test_digests_of_values_that_functions_hold():
    def holding(value):
        return code_digest(lambda graph, b: value)

    one, two = [1], [2]
    values = [1, True, "1", [one, two, one], [one, two, two], partial(max, 1), partial(max, 2), 10**5000]
    assert len({holding(value) for value in values}) == len(values)
    assert list(map(holding, values)) == list(map(holding, values))


def test_a_wrapper_of_a_library_function_is_still_the_users_code():
    first, second = wraps(len)(lambda graph: 1), wraps(len)(lambda graph: 2)
    assert code_digest(first) == code_digest(first) != code_digest(second)


def test_a_worker_refuses_other_code_for_an_installed_function(monkeypatch):
    sent = pickle.dumps(functions.ExactCall("mine", pytest.approx, False))
    assert pickle.loads(sent).function is pytest.approx
    monkeypatch.setattr(functions, "source_digest", lambda package: "edited")
    with pytest.raises(PluginError, match="other code"):
        pickle.loads(sent)


def test_a_source_digest_follows_the_code_and_not_its_place(tmp_path):
    def digest(folder):
        package = ModuleType("searcher")
        package.__path__ = [str(folder)]
        return source_digest(package)

    copy = shutil.copytree(searcher.__path__[0], tmp_path / "copy", ignore=shutil.ignore_patterns("*.pyc"))
    (copy / "catalogue").mkdir(exist_ok=True)
    (copy / "catalogue" / "__init__.py").touch()
    assert digest(copy) == source_digest(sys.modules["searcher"])
    (copy / "graphs" / "__init__.py").write_text("edited = True")
    assert digest(copy) != source_digest(sys.modules["searcher"])


def _swept(claim, plugins, jobs=1, where=None):
    [result] = searcher.sweep("trees", 6, claims=claim, where=where, plugins=plugins, jobs=jobs)
    return result.held, result.violated


@pytest.fixture
def settings_put_back():
    with settings.under(settings.read_settings({"decimal", "flint", "mpmath", "numpy"})):
        yield


@pytest.mark.parametrize(
    ("setting", "values", "reading"),
    [
        ("mpmath.mp.dps = {}", (15, 50), "mpmath.mpf(1) + mpmath.mpf(10)**-30 > 1"),
        ("mpmath.iv.dps = {}", (15, 50), "(mpmath.iv.mpf(1) / 3).delta < 1e-30"),
        ("decimal.getcontext().prec = {}", (9, 50), "len(str(decimal.Decimal(1) / 3)) > 30"),
        ("flint.ctx.prec = {}", (53, 200), "flint.arb(2).sqrt().rad() < 1e-30"),
        ("numpy.seterr(over={!r})", ("warn", "raise"), "numpy.geterr()['over'] == 'raise'"),
        ("mpmath.own = lambda: {}", (0, 1), "mpmath.own()"),
    ],
)
def test_a_library_setting_counts(tmp_path, monkeypatch, settings_put_back, setting, values, reading):
    monkeypatch.setattr(mpmath, "own", None, raising=False)
    for value, expected in zip(values, [(0, 6), (6, 0)], strict=True):
        (tmp_path / "my.py").write_text(
            f"import decimal, flint, mpmath, numpy, searcher\n{setting.format(value)}\n"
            f"x = searcher.Invariant('x', lambda graph, b: int({reading}))"
        )
        assert _swept("x == 1", tmp_path / "my.py") == expected


def _digits(graph, b):
    return mpmath.mp.dps


def _raise_digits(graph, b):
    mpmath.mp.dps = 60
    return 0


def test_settings_travel_with_a_function_and_stay_with_it():
    plugins = [searcher.Invariant("x", _digits), searcher.Invariant("y", _raise_digits)]
    with mpmath.workdps(40):
        question = Registry(plugins).claims(claims="y + x == 40")[0].question
    received = cloudpickle.loads(cloudpickle.dumps(question))
    assert ExactEvaluator(received).answer(Facts(Graph(1, ()), question.h)).verdict == "held"
    assert mpmath.mp.dps == 15


def _five(graph, b):
    return 5


def test_a_function_under_another_built_in_name_is_another_question():
    claim = "wiener < residue + 4"
    assert _swept(claim, searcher.Invariant("wiener", _five)) == (6, 0)
    assert _swept(claim, searcher.Invariant("residue", _five)) == (0, 6)


def test_a_name_may_be_the_built_in_one_and_the_plugins_in_one_question():
    early, own = searcher.Invariant("early", "wiener"), searcher.Invariant("wiener", _five)
    assert _swept("wiener < early", [early, own]) == (6, 0)
    assert _swept("early < wiener", [early, own]) == (0, 6)


@pytest.mark.parametrize(("name", "claim"), [("wiener", "wiener < n"), ("packing", "packing < wiener")])
def test_a_digest_that_leaves_no_doubt_is_as_older_stores_have_it(name, claim):
    [posed] = Registry(searcher.Invariant(name, _five)).claims(claims=claim)
    assert posed.question.plugin_digest == code_digest(_five).text


def test_a_plugin_file_that_uses_mpmath_can_be_sent(tmp_path, settings_put_back):
    (tmp_path / "my.py").write_text(
        "import mpmath, searcher\nmpmath.mp.dps = 50\nx = searcher.Invariant('x', lambda graph, b: mpmath.mp.dps)"
    )
    sent = cloudpickle.dumps(Registry(tmp_path / "my.py").claims(claims="x == 50")[0].question)
    mpmath.mp.dps = 15
    question = cloudpickle.loads(sent)
    assert ExactEvaluator(question).answer(Facts(Graph(1, ()), question.h)).verdict == "held"

import copy
import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from click.testing import CliRunner
from flint import fmpq, fmpz_poly
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from searcher import Conjecture, InputError, certificate, check, verify
from searcher.certificates import build, files, intervals, schema, write
from searcher.cli import cli
from searcher.graphs.graph import Graph
from searcher.registry.registry import Registry

MANUAL = Path(__file__).parents[2] / "docs" / "certificates.md"
OPERATIONS = "({}+{}) ({}-{}) ({}*{}) ({}/{}) ({}^{}) max({},{}) sqrt({}) log({}) exp({}) ({}^(2/3))".split()  # noqa: SIM905
CLAIMS = [
    ("FsPA?", {"conjecture": "merris-connectivity"}),
    ("broom:3,2", {"claim": "all(b[i,j] >= 1/d[i] for i, j in E)", "h": "2/3", "where": "tree"}),
    ("path:4", {"claim": "log(mu) + pi*exp(omega) < sqrt(adj[1])"}),
    ("path:7", {"claim": "log(a)^2 + 1/mu + mu^(1/3) <= a*adj[2]"}),
    ("cycle:5", {"claim": "bipartite"}),
    ("path:3", {"claim": "a == 2"}),
    ("path:4", {"claim": "not mu - sqrt(2) >= 2"}),
    ("path:4", {"claim": "max(sin(2), 2*sin(1)*cos(1)) < 0"}),
    ("path:3", {"claim": "all(log(x) + cos(pi/7) < signless[k] for x in dist_eig if x > 0 for k in [3])"}),
]


@pytest.fixture
def merris():
    return certificate("FsPA?", conjecture="merris-connectivity")


def sealed(content):
    return content | {"digest": schema.digest(content)}


def accepted(content):
    try:
        return verify(content).valid
    except InputError:
        return False


def places(data, path=()):
    yield path, data
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from places(value, (*path, key))


def changed(content, path, value):
    content = inner = copy.deepcopy(content)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return content


def false_values(path, value):
    """Replacements that make the certificate untrue or ill-formed."""
    yield 0.5
    if isinstance(value, dict):
        yield value | {"extra": "1"}
        yield from ({k: v for k, v in value.items() if k != gone} for gone in value)
    elif isinstance(value, list):
        yield [*value, "1"]
        yield from [value[:-1]] if value else []
    elif isinstance(value, int):
        yield from (value + 1, bool(value), float(value))
    elif path[0] in ("formula", "hypothesis", "conjecture"):
        yield "n < 0" if path[0] == "hypothesis" else "n > 0"
    elif path[0] == "graph6":
        yield value[0] + chr(63 + ((ord(value[1]) - 63) ^ 32)) + value[2:]
    elif value is None:
        yield {}
    elif re.fullmatch(r"[-\d/]+", value):
        is_upper_end = path[-1] == 1 and (path[-2] in ("interval", "enclosure") or "roots" in path)
        yield str(Fraction(value) + (-1 if is_upper_end else 1))
        yield "0" + value
    else:
        yield {"log": "exp", "exp": "log", "*": "+", "+": "*", ">=": ">", ">": ">="}.get(value, "lap[2]")


@pytest.mark.slow
@pytest.mark.parametrize(("graph", "asked"), CLAIMS)
def test_every_alteration_is_rejected(graph, asked, tmp_path, monkeypatch):
    registry = Registry()  # loaded once, for hundreds of calls
    monkeypatch.setattr("searcher.certificates.verifying.Registry", lambda plugins: registry)
    made = certificate(graph, **asked)
    assert verify(write(made, tmp_path)).valid
    tried = 0
    for path, value in list(places(made))[1:]:
        for wrong in false_values(path, value):
            altered = changed(made, path, wrong)
            assert not accepted(altered if path == ("digest",) else sealed(altered)), (path, wrong)
            tried += 1
    assert tried > 50
    for key in made:
        assert not accepted({k: v for k, v in made.items() if k != key})
    assert "unknown key" in verify(sealed(made | {"extra": 1})).reason


def test_true_edits_are_caught_by_the_digest_alone(merris):
    rows = {i: [str(2 * int(x)) for x in row] for i, row in merris["matrix"]["rows"].items()}
    for edited in (
        changed(merris, ("comparison", "larger", "interval"), ["1/3", "1/2"]),
        merris | {"matrix": {"scale": str(2 * int(merris["matrix"]["scale"])), "rows": rows}},
        merris | {"hypothesis": "n == 7"},
    ):
        assert "digest" in verify(edited).reason
        assert verify(sealed(edited)).refutes_entry


def test_an_interval_must_isolate(merris):
    wide = changed(merris, ("comparison", "larger", "interval"), ["0", "9"])
    assert "more than one root" in verify(sealed(wide)).reason
    near_complex_pair = fmpz_poly([-2, 0, 0, 1])
    assert intervals.isolates(near_complex_pair, fmpq(-100), fmpq(100))
    assert not intervals.isolates(near_complex_pair, fmpq(-100), fmpq(1))


def test_a_tiny_change_to_an_expression_is_seen():
    made = certificate("path:4", claim="log(mu) < 0")
    path = ("comparison", "smaller", "expression")
    nudged = ["+", made["comparison"]["smaller"]["expression"], f"1/{10**3000}"]
    assert "not the value" in verify(sealed(changed(made, path, nudged))).reason


def test_a_repeated_key_is_rejected(merris, tmp_path):
    path = tmp_path / "twice.json"
    path.write_text('{"h": "2", ' + json.dumps(merris)[1:])
    assert "appears twice" in verify(path).reason


def test_a_name_is_compared_with_the_catalogue(merris):
    assert (verify(merris).refutes_entry, verify(merris).note) == (True, "")
    for name, refutes, note in [
        ("omega-max", False, "another formula"),
        ("merris-long-trees", False, "does not meet the hypothesis"),
        ("mine", None, "no conjecture named mine"),
    ]:
        result = verify(sealed(merris | {"conjecture": name}))
        assert result.valid and result.refutes_entry is refutes and note in result.note
    assert "h = 1 only" in verify(certificate("FsPA?", conjecture="merris-connectivity", h=2)).note


def test_the_manual_holds_a_version_1_file_and_a_check_in_plain_fractions(merris, tmp_path, monkeypatch):
    blocks = dict(re.findall(r"```(json|python)\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.S))
    frozen = json.loads(blocks["json"])
    assert frozen["version"] == 1 and verify(frozen).refutes_entry
    monkeypatch.chdir(tmp_path)

    def run(content):
        Path("certificate.json").write_text(json.dumps(content))
        exec(blocks["python"], {})

    assert "searcher" not in blocks["python"]
    run(frozen)
    run(merris)
    for path, wrong in [
        (("matrix", "rows", "0", 0), "1"),
        (("eigenvalues", 0, "roots", "lap[6]"), ["0", "1/3"]),
    ]:
        with pytest.raises(AssertionError):
            run(changed(merris, path, wrong))


def test_a_version_1_expression_stays_valid():
    made = certificate("path:4", claim="pi*log(mu) < exp(omega)")
    larger = {"expression": ["exp", "1/21"], "enclosure": ["1", "2"]}
    logarithm = ["log", ["+", "2", ["^", "2", "1/2"]]]
    for argument in (logarithm, ["log", "lap[1]"]):
        smaller = {"expression": ["*", ["pi"], argument], "enclosure": ["3", "4"]}
        comparison = made["comparison"] | {"larger": larger, "smaller": smaller}
        assert verify(sealed(made | {"comparison": comparison})).valid


def test_large_graphs_have_small_certificates(tmp_path):
    tree = nx.random_labeled_tree(120, seed=1)
    with_b = certificate(tree, claim="all(b[i,j] > a + omega + 1/2 for i, j in E)")
    assert 2 <= len(with_b["matrix"]["rows"]) <= 3
    path = write(with_b, tmp_path)
    assert path.stat().st_size < 40_000 and verify(path).valid
    row = next(iter(with_b["matrix"]["rows"]))
    assert "fails at" in verify(sealed(changed(with_b, ("matrix", "rows", row, 7), "1"))).reason
    without = certificate("path:3000", claim="m >= n")
    assert without["matrix"] is None and verify(without).valid


def test_verifying_loads_neither_store_nor_compiler(tmp_path):
    path = write(certificate("FsPA?", claim="a + omega + matching + domination + chromatic < 1"), tmp_path)
    program = (
        "import sys; from searcher.cli import cli; cli(['verify', sys.argv[1]], standalone_mode=False);"
        "print([name for name in ('sqlalchemy', 'numba', 'llvmlite.binding') if name in sys.modules])"
    )
    output = subprocess.run([sys.executable, "-c", program, path], capture_output=True, text=True).stdout
    assert ": valid" in output and output.endswith("[]\n")


def test_plugins_are_needed_again(tmp_path):
    plugin = tmp_path / "mine.py"
    plugin.write_text(
        "from searcher import Conjecture, Invariant\n"
        "def small(graph, b): return len(graph) < 3\n"
        "ENTRIES = [Conjecture('is-small', small), Invariant('corner', lambda graph, b: b[0][0])]\n"
    )
    path3 = Graph(3, ((0, 1), (1, 2)))
    for made in (
        certificate("path:3", claim="corner > 1", plugins=plugin),
        build(
            path3, name="is-small", formula="Python function small", hypothesis="tree", h=1, plugins=plugin
        ),
    ):
        assert verify(made, plugins=plugin).valid
        with pytest.raises(InputError, match="--plugin"):
            verify(made)
    entry = Conjecture("never", lambda graph, b: False)
    assert verify(certificate("path:3", conjecture=entry), plugins=entry).refutes_entry


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"claim": "n > 0"}, "holds on it"),
        ({"claim": "n < 0", "where": "regular"}, "hypothesis"),
        ({"claim": "girth > 3"}, "undefined"),
        ({}, "either"),
        ({"claim": ["n < 0", "m < 0"]}, "one claim"),
    ],
)
def test_only_a_counterexample_gets_a_certificate(asked, message):
    with pytest.raises(InputError, match=message):
        certificate("path:3", **asked)


def test_file_names(tmp_path):
    claims = ["n/1/1 < 0", "n/1/1 <= 0", "ω ≥ 1", "n" + " + n" * 60 + " < 0"]
    paths = [write(certificate("path:3", claim=claim), tmp_path / "new" / "folder") for claim in claims * 2]
    assert paths[:4] == paths[4:] and len(set(paths)) == 4
    assert all(re.fullmatch(r"[a-z0-9][a-z0-9-]{,54}\.json", path.name) for path in paths)
    with pytest.raises(InputError, match="not a folder"):
        write(certificate("path:3", claim="n < 0"), paths[0])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not JSON"),
        (b"\x80\x81 binary", "not a text file"),
        (b"[1]", "not a certificate"),
        (b"[" * 100_000, "nested"),
        (b"[" * 500 + b"]" * 500, "nested"),
        (b"9" * 10_000, "too long"),
        (b" " * 200_001, "too large"),
        (b'{"format": "searcher-certificate", "version": 4}', "version 4.*upgrade"),
    ],
    ids=range(8),
)
def test_unreadable_files(content, message, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 200_000)
    (tmp_path / "bad.json").write_bytes(content)
    with pytest.raises(InputError, match=message):
        verify(tmp_path / "bad.json")


def test_the_command(merris, tmp_path):
    def run(*arguments):
        return CliRunner().invoke(cli, ["verify", *map(str, arguments)])

    assert run(tmp_path).exit_code == 2
    good = write(merris, tmp_path / "inner")
    good.write_text(good.read_text(), encoding="utf-8-sig", newline="\r\n")
    assert run(tmp_path).exit_code == 0 and "FsPA? violates" in run(good).stdout
    (tmp_path / "bad.json").write_text(json.dumps(merris | {"h": "2"}))
    result = run(tmp_path, "--json")
    assert result.exit_code == 1
    assert [json.loads(line)["valid"] for line in result.stdout.splitlines()] == [False, True]
    result = run(tmp_path / "missing.json", tmp_path)
    assert result.exit_code == 2 and "missing.json" in result.stderr and "REJECTED" in result.stdout


@pytest.mark.parametrize(
    "claim",
    ["9^9999 < 1", "log(6) - log(2) - log(3) > 1", "sin(2) - 2*sin(1)*cos(1) > 1", "sqrt(a)^2 > a", "False"],
)
def test_awkward_sides(claim, tmp_path):
    assert verify(write(certificate("path:7", claim=claim), tmp_path)).valid


@pytest.mark.parametrize(
    ("claim", "version", "listed"),
    [
        ("energy < 1", 1, 7),
        ("laplacian_energy < a", 1, 7),
        ("on(complement, log(a)) > mu", 2, 1),
        ("on(without(0), all(d[i] > a for i in V if d[i] < 2) and False)", 1, 0),
        ("on(path(n), all(d[i] > 1 for i in V))", 2, 0),
        ("all(x > 0 for x in seidel)", 2, 7),
        ("normalized[2] + dist_lap[1] + dist_signless[n] < e", 2, 3),
        ("eig(adjacent[i,j]*sqrt(d[i] + d[j] + i*j) for i in V for j in V)[2] < 0", 2, 0),
        ("log(eig(dist[i,j]^2 for i in V for j in V)[1]) < sin(1)", 2, 0),
        ("n in [3, 5] or Δ in range(δ)", 1, 0),
    ],
)
def test_every_form(claim, version, listed, tmp_path):
    made = certificate("kite:4,3", claim=claim)
    assert verify(write(made, tmp_path)).valid
    assert (made["version"], sum(len(group["roots"]) for group in made["eigenvalues"])) == (version, listed)


_TERMS = st.recursive(
    st.sampled_from(["a", "mu", "adj[2]", "omega", "pi", "2", "3/7"]),
    lambda inner: st.builds(str.format, st.sampled_from(OPERATIONS), inner, inner),
    max_leaves=5,
)


@settings(max_examples=40)
@given(_TERMS, st.sampled_from(["FsPA?", "path:4", "cycle:5"]))
def test_what_is_built_verifies(term, graph):
    claim = f"abs({term}) < -1"
    assume(check(graph, claims=claim)[0].verdict == "violated")
    result = verify(certificate(graph, claim=claim))
    assert result.valid, result.reason

"""The command line's contract: keys, exit statuses, and what is said aloud."""

import csv
import json
import shlex
import subprocess
import sys

import pytest
from click.testing import CliRunner

from searcher.cli import cli


def run(line, status=0, **options):
    result = CliRunner().invoke(cli, shlex.split(line), catch_exceptions=False, **options)
    assert result.exit_code == status, result.output
    return result


def rows(line):
    return [json.loads(row) for row in run(line + " --json").stdout.splitlines()]


def test_json_keys():
    [swept] = rows("sweep connected 7 -c merris-connectivity")
    counts = {
        "graphs": 853,
        "skipped": 0,
        "held": 845,
        "equal": 44,
        "violated": 8,
        "undefined": 0,
        "undecided": 0,
    }
    assert (
        swept.items()
        >= {"conjecture": "merris-connectivity", "family": "connected", "n": 7, **counts}.items()
    )
    assert swept["complete"] is True
    [checked] = rows("check FsPA? -c merris-connectivity")
    assert checked.items() >= {"graph6": "FsPA?", "n": 7, "verdict": "violated", "smaller": "8/19"}.items()
    assert checked["equal"] is False and checked["conjecture"] == "merris-connectivity"
    [best] = rows("extremal trees 7 --max omega")
    assert best.items() >= {"n": 7, "rank": 1, "value": "1/16", "name": "star:7"}.items()
    assert rows(f"show {shlex.quote(best['graph6'])}")[0]["omega"] == "1/16"


def test_the_printed_command_replays_the_counterexample():
    claim = "omega*m >= 1/2 or leaves != 0"
    printed = run(f"sweep connected 2..6 --claim '{claim}' --h 1/3").stdout
    [line] = [line for line in printed.splitlines() if line.startswith("  searcher check")]
    assert "Refuted" in printed
    assert rows(line.removeprefix("  searcher"))[0]["verdict"] == "violated"


def test_exit_status_3_is_only_on_request():
    run("sweep trees 7 -c merris-connectivity")
    run("sweep trees 6 -c merris-connectivity --fail-on-counterexample")
    run("sweep trees 7 -c merris-connectivity --fail-on-counterexample", 3)
    run("check FsPA? -c merris-connectivity --fail-on-counterexample", 3)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sweep conected 5", "did you mean connected"),
        ("sweep connected", "give the orders"),
        ("sweep connected 9..2", "9..2"),
        ("sweep connected 99", "32"),
        ("sweep connected 5 -c merris-conectivity", "did you mean merris-connectivity"),
        ("sweep connected 5 --claim '2(n+1) > a'", "write 2*(n+1)"),
        ("sweep connected 5 --where m", "a test is needed"),
        ("sweep connected 5 --h 0", "h must be positive"),
        ("sweep connected 5 --h 1/0", "h must be a positive rational"),
        ("sweep connected 5 --jobs 0", "jobs"),
        ("sweep connected 5 --time-limit soon", "time limit"),
        ("sweep connected 5 --shard 5/3", "I/N"),
        ("sweep connected 5 --plugin absent.py", "no plugin file"),
        ("sweep absent.g6", "no file absent.g6"),
        ("extremal trees 5", "--min or --max"),
        ("extremal trees 5 --min a --max a", "--min or --max"),
        ("extremal trees 5 --min a --top 0", "top"),
        ("counterexamples --kind finest", "must be one of"),
    ],
)
def test_bad_input_is_refused_before_any_work(store_path, line, message):
    result = run(line, 2)
    assert message in result.stderr and not result.stdout
    assert not store_path.exists()


def test_names_that_unfold_without_end_are_refused():
    nested = "".join("rho[0," for _ in range(40)) + "0" + "]" * 40
    assert "more than 20,000 parts" in run(f"sweep trees 5 --claim '{nested} >= 0'", 2).stderr


def test_what_is_said_aloud(tmp_path):
    assert "No graph met the hypothesis" in run("sweep trees 6 --claim 'a > 0' --where 'm > n'").stdout
    assert "No graph met the hypothesis" in run("sweep trees 6 --claim 'a > 0' --where 'm > n' --json").stderr
    assert (
        "Only 3 of the 8 counterexamples" in run("sweep connected 7 -c merris-connectivity --keep 3").stdout
    )
    assert "Only 3 of the 8 counterexamples" in run("counterexamples").stderr
    undecided = run("sweep trees 6 --claim 'sin(n) >= 2*sin(3)*cos(3)'").stdout
    assert "Undecided on 6 graphs" in undecided and "No counterexample" not in undecided
    plugin = tmp_path / "wrong.py"
    plugin.write_text("import searcher\nwrong = searcher.Conjecture('wrong', 'a > 1', status='theorem')\n")
    assert "THEOREM VIOLATED" in run(f"sweep trees 4 -c wrong --plugin {plugin}").stdout


def test_the_first_run_says_that_it_compiles(tmp_path, monkeypatch):
    monkeypatch.setenv("SEARCHER_CACHE", str(tmp_path / "kernels"))

    def notes(n):
        command = [sys.executable, "-m", "searcher", "sweep", "connected", n, "--claim", "omega > 0"]
        return subprocess.run(command, capture_output=True, text=True, check=True).stderr

    assert "Compiling" in notes("7")
    assert "Compiling" not in notes("5")
    for cached in (tmp_path / "kernels").rglob("kernels/*"):
        cached.write_bytes(cached.read_bytes()[:-100])
    assert "Compiling" in notes("8")


def test_without_geng(monkeypatch):
    monkeypatch.setenv("SEARCHER_GENG", "none")

    def sweep(*words):
        command = [sys.executable, "-m", "searcher", "sweep", *words, "-c", "merris-connectivity", "--json"]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    assert json.loads(sweep("connected", "7").stdout)["violated"] == 8
    assert json.loads(sweep("trees", "12").stdout)["violated"] == 5
    assert json.loads(sweep("connected", "8").stdout)["violated"] == 32
    refused = sweep("connected", "8", "--generator", "geng")
    assert refused.returncode == 2 and "nauty" in refused.stderr


def test_listings_in_every_style():
    run("sweep connected 7 --claim '-a <= -2*(n+1)*omega'")
    codes = run("counterexamples --graph6").stdout.split()
    assert len(codes) == 8 and codes == [row["graph6"] for row in rows("counterexamples")]
    table = list(csv.DictReader(run("counterexamples --csv").stdout.splitlines()))
    assert [row["graph6"] for row in table] == codes
    assert table[0]["conjecture"] == "'-a <= -2*(n+1)*omega"
    assert run("counterexamples --latex").stdout.count(r"\texttt") == 8
    assert len(rows("counterexamples --kind equality")) == 44
    assert len(rows("counterexamples --kind tightest")) == 10


def test_certificates_from_the_store_and_from_check(tmp_path):
    run("sweep trees 7..8 -c merris-connectivity")
    run(f"counterexamples --certificates {tmp_path / 'proofs'}")
    run(f"check path:9 --claim 'omega > 1/9' --certificates {tmp_path / 'proofs'}")
    assert [row["valid"] for row in rows(f"verify {tmp_path / 'proofs'}")] == [True] * 4


def test_the_catalogue_and_the_names_are_listed():
    entries = {row["name"]: row for row in rows("conjectures")}
    assert entries["merris-connectivity"]["status"] == "refuted" and "laplacian-68" in entries
    assert "omega-max" in run("conjectures").stdout
    assert "avg_nbr[i]" in run("conjectures --names").stdout


def test_help_loads_no_library():
    script = "import sys; from searcher.cli import cli; cli(['--help'], standalone_mode=False); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "click" in loaded
    assert not {"numpy", "flint", "sqlalchemy", "llvmlite", "numba", "networkx"} & set(loaded)


def test_a_repeated_option_gets_a_warning():
    def run(*more):
        return CliRunner().invoke(cli, ["check", "path:3", "--claim", "n > 1", "--claim", "m > 1", *more])

    assert run("--h", "2").stderr == ""
    assert run("--h", "2", "--h=1/3").stderr == "Warning: --h is given 2 times. Only the last counts: 1/3\n"
    assert "--where is given 2 times" in run("--where", "n > 9", "--where", "n > 1").stderr

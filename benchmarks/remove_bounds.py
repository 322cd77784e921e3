"""Shows that a test holds each error bound: `python benchmarks/remove_bounds.py [WORD ...]`.

For each entry of `bounds.toml` whose name or file has one of the words, or for all, it removes the bound
in a scratch copy of the project and runs the entry's test, which must then fail on an assertion.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
_COPIED = ("searcher", "conjectures", "tests")


def _pytest(copy: Path, tests: list[str]) -> subprocess.CompletedProcess[str]:
    environment = os.environ | {
        "SEARCHER_CACHE": str(copy / "kernels"),
        "PYTHONPATH": str(copy),
        "COLUMNS": "500",
    }
    command = [sys.executable, "-m", "pytest", "-qx", "--tb=line", "-p", "no:cacheprovider", "-m", "", *tests]
    return subprocess.run(command, cwd=copy, env=environment, capture_output=True, text=True)


def _is_held(copy: Path, bound: dict[str, str]) -> tuple[bool, str]:
    path = copy / bound["file"]
    source = path.read_text(encoding="utf-8")
    if source.count(bound["code"]) != 1:
        return False, f"its code occurs {source.count(bound['code'])} times"
    path.write_text(source.replace(bound["code"], bound["without"]), encoding="utf-8")
    try:
        run = _pytest(copy, [bound["test"]])
    finally:
        path.write_text(source, encoding="utf-8")
        shutil.rmtree(path.parent / "__pycache__", ignore_errors=True)  # a quick edit can look unchanged
    summary = next((line for line in run.stdout.splitlines() if line.startswith("FAILED")), "")
    reason = summary.partition(" - ")[2]
    if run.returncode == 0:
        return False, "the test passes without it"
    return reason.startswith(("assert", "AssertionError", "Failed: DID NOT RAISE")), reason[
        :100
    ] or run.stdout[-300:]


def main(words: list[str]) -> int:
    listed = tomllib.loads((PROJECT / "benchmarks/bounds.toml").read_text(encoding="utf-8"))
    bounds = {
        name: bound
        for name, bound in listed.items()
        if any(word in f"{name} {bound['file']}" for word in words or [""])
    }
    if not bounds:
        sys.exit("no bound has those words")
    loose = 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for name in _COPIED:
            shutil.copytree(PROJECT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(PROJECT / "pyproject.toml", copy)
        intact = _pytest(copy, sorted({bound["test"] for bound in bounds.values()}))
        if intact.returncode:
            sys.exit(f"the tests do not pass with every bound in place:\n{intact.stdout}{intact.stderr}")
        for name, bound in bounds.items():
            held, reason = _is_held(copy, bound)
            loose += not held
            print(f"held      {name}" if held else f"NOT HELD  {name}: {reason}", flush=True)
    print(f"{len(bounds) - loose} of {len(bounds)} bounds have a test that fails without them.")
    return int(loose > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

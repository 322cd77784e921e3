import compileall
import gc
import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# As in the command: idle BLAS threads and searches for garbage would take much of the time.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(100_000)

# Compiled kernels go to one scratch folder for the whole test run, never to the user's cache.
if "SEARCHER_CACHE" not in os.environ:
    _kernels = tempfile.TemporaryDirectory(prefix="searcher-kernels-")
    os.environ["SEARCHER_CACHE"] = _kernels.name
    # Many tests start the command. Where Python is told to write no bytecode, each would compile our source.
    for folder in ("searcher", "conjectures"):
        compileall.compile_dir(Path(__file__).parent.parent / folder, quiet=2)


@pytest.fixture(autouse=True)
def store_path(tmp_path, monkeypatch):
    """Each test has a store of its own."""
    path = tmp_path / "store.sqlite"
    monkeypatch.setenv("SEARCHER_DB", str(path))
    return path


@pytest.fixture(autouse=True)
def always_compile(monkeypatch):
    """Tests keep to small jobs, which would otherwise never reach the screen."""
    monkeypatch.setattr("searcher.sweeping.planning.compile_seconds", lambda questions: 0)


@pytest.fixture(autouse=True)
def small_heap():
    """Each compilation searches for garbage. This spares it the objects of all earlier tests."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def guesses_without_proofs(monkeypatch):
    """Each would start two processes. tests/proving/test_prove.py turns them on."""
    monkeypatch.setattr("searcher.verbs.guess.PROOF_SECONDS", 0)

"""`runs`: what a store has done, and going on with it."""

import os
import subprocess
import sys

from searcher.display import Results
from searcher.errors import InputError, SearcherError
from searcher.results import Run
from searcher.store import Store
from searcher.store.database import Location
from searcher.verbs.resuming import launch_of


def runs(
    *,
    db: Location = None,
    resume: int | None = None,
    time_limit: str | float | None = None,
    jobs: int | None = None,
) -> list[Run]:
    """Every run in the store, oldest first, with its coverage now. It works while a sweep writes.

    With `resume`, the run of that `id` is first taken up where it stopped, and the runs that this adds come last.
    It keeps its `time_limit` and `jobs`, unless others are given.
    """
    if resume is not None:
        _resume(resume, db, time_limit, jobs)
    elif (time_limit, jobs) != (None, None):
        raise InputError("a time limit and jobs are for a run to resume")
    with Store.open(db, create=False) as store:
        return Results(store.runs())


def _resume(run: int, db: Location, time_limit: str | float | None, jobs: int | None) -> None:
    """In a process of its own, so that this one stays in its folder."""
    launch = launch_of(run, db, time_limit, jobs)
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "searcher", *launch.words],
        cwd=launch.folder,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    ) as process:
        try:
            said = process.communicate()[1].decode(errors="replace")
        except BaseException:
            process.terminate()
            process.communicate()
            raise
    _, failed, reason = said.rpartition("Error: ")
    if process.returncode not in (0, 3) and (failed or "time limit was reached" not in said):
        raise (InputError if process.returncode == 2 else SearcherError)(
            reason.strip() or f"run {run} was ended with exit status {process.returncode}"
        )

"""What a store knows of how a run was started."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Row, select, text

from searcher.errors import InputError
from searcher.store.database import Database
from searcher.store.processes import host_of, state_of
from searcher.store.reading import Launch
from searcher.store.schema import run_sweeps, runs, shards

_ASKED = """
    SELECT r.*, q.fingerprint FROM run_sweeps m JOIN results r USING (sweep_id)
    JOIN questions q ON q.id = r.question_id WHERE m.run_id = :run ORDER BY r.sweep_id"""


@dataclass(frozen=True)
class Origin:
    command: str
    launch: Launch | None
    """Schemas 1 and 2 recorded none."""
    running_on: str | None
    """The host, if the run is still at work."""
    sweeps: Sequence[Row[Any]]
    """Rows of `results`, each with its question's `fingerprint`."""
    shards: set[int]
    """Those that are done, in any of the sweeps."""


def origin_of(store: Database, run: int) -> Origin:
    with store.transaction() as connection:
        row = connection.execute(select(runs).where(runs.c.id == run)).first() if abs(run) < 2**63 else None
        if row is None:
            raise InputError(f"there is no run {run} in {store.path}: `searcher runs` lists them")
        done = select(shards.c.shard).join(run_sweeps, run_sweeps.c.sweep_id == shards.c.sweep_id)
        is_live = row.outcome == "unfinished" and state_of(row.process, row.updated) == "running"
        return Origin(
            row.command,
            Launch(**json.loads(row.launch)) if row.launch else None,
            host_of(row.process) if is_live else None,
            connection.execute(text(_ASKED), {"run": run}).all(),
            set(connection.execute(done.where(run_sweeps.c.run_id == run)).scalars()),
        )

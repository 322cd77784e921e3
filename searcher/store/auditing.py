"""Checking a finished sweep against Pólya's count for each number of edges."""

import json
from collections import Counter
from collections.abc import Mapping

from sqlalchemy import Connection, func, select, update

from searcher.families.counting import miscount_by_edges
from searcher.store.schema import shards, sweeps


def stored_counts(by_edges: Mapping[int, int] | None) -> str | None:
    return None if by_edges is None else json.dumps(dict(sorted(by_edges.items())), separators=(",", ":"))


def _counts(stored: str) -> dict[int, int]:
    return {int(edges): count for edges, count in json.loads(stored).items()}


def audit(connection: Connection, sweep: int) -> None:
    """Once every shard is in, note any difference. A sweep with such a note is not complete."""
    row = connection.execute(select(sweeps).where(sweeps.c.id == sweep)).one()
    counted = select(shards.c.by_edges).where((shards.c.sweep_id == sweep) & shards.c.by_edges.is_not(None))
    done = select(func.count()).where(shards.c.sweep_id == sweep)
    if row.expected_by_edges is None or connection.execute(done).scalar() != row.shards:
        return
    listed: Counter[int] = Counter()
    parts = 0
    for stored in connection.execute(counted).scalars():
        listed.update(_counts(stored))
        parts += 1
    if parts == row.shards:  # shards merged from a store of schema 1 have only their totals
        miscount = miscount_by_edges(listed, _counts(row.expected_by_edges))
        connection.execute(update(sweeps).where(sweeps.c.id == sweep).values(miscount=miscount))

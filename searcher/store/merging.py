"""Copying one store into another. A shard that both have counts once."""

from typing import Any

from sqlalchemy import Connection, Row, insert, select, update

from searcher.errors import StoreError
from searcher.results import SweepResult
from searcher.store.auditing import audit
from searcher.store.database import Database
from searcher.store.questions import adopt
from searcher.store.reading import example_rows, is_miscounted, result_row
from searcher.store.rows import kept_of, quota_of, result_of
from searcher.store.schema import (
    COUNTS,
    censuses,
    examples,
    guesses,
    hunts,
    questions,
    records,
    run_sweeps,
    runs,
    shards,
    sweeps,
)
from searcher.store.writing import add_row, attempts, keep_best, make_way

_VERDICTS = [name for name in COUNTS if not name.startswith("by_")]


def _values(row: Row[Any], **changes: Any) -> dict[str, Any]:
    return {name: value for name, value in row._asdict().items() if name != "id"} | changes


def merge_into(target: Database, source: Database) -> tuple[list[int], int, list[SweepResult]]:
    """All or nothing.

    Returns the target's sweeps that the source has too, how many shards overlapped, and the source's
    sweeps that were left out because their total is wrong.
    """
    with source.transaction() as reading, target.transaction(write=True) as writing:
        asked = {row.id: _values(row) for row in reading.execute(select(questions))}
        sweep_ids, overlap, left_out = {}, 0, []
        for row in reading.execute(select(sweeps)).all():
            if is_miscounted(result := result_row(reading, row.id)):
                left_out.append(result_of(result, []))
            else:
                sweep_ids[row.id] = _twin(writing, row, adopt(writing, asked[row.question_id]))
                overlap += _copy_shards(reading, writing, row.id, sweep_ids[row.id])
        for run in reading.execute(select(runs)).all():
            _copy_run(reading, writing, run, asked, sweep_ids)
    return list(sweep_ids.values()), overlap, left_out


def _twin(writing: Connection, sweep: Row[Any], question: int) -> int:
    """The target's sweep whose shards fit together with this one's."""
    identity = ["family", "n", "generator", "keep", "top"]
    from_input = sweep.generator.startswith(("file ", "pipe "))  # its content decides its shards
    wanted = {name: getattr(sweep, name) for name in identity + ([] if from_input else ["shards"])}
    found = attempts(writing, question_id=question, **wanted)
    if not found:
        return add_row(writing, sweeps, _values(sweep, question_id=question))
    if found[-1].shards is None:
        sizes = {name: getattr(sweep, name) for name in ("shards", "expected", "bad_lines")}
        writing.execute(update(sweeps).where(sweeps.c.id == found[-1].sweep_id).values(sizes))
    return int(found[-1].sweep_id)


def _copy_shards(reading: Connection, writing: Connection, theirs: int, ours: int) -> int:
    have = {row.shard: row for row in writing.execute(select(shards).where(shards.c.sweep_id == ours))}
    offered = reading.execute(select(shards).where(shards.c.sweep_id == theirs)).all()
    result = result_row(writing, ours)
    overlap = [row for row in offered if row.shard in have]
    for row in overlap:
        if row.graph_limit or have[row.shard].graph_limit:
            if make_way(writing, ours, row.shard, row.graph_limit):
                del have[row.shard]
        elif row.method != have[row.shard].method and row.undecided + have[row.shard].undecided:
            continue
        elif any(getattr(row, name) != getattr(have[row.shard], name) for name in _VERDICTS):
            raise StoreError(
                f"two stores disagree on shard {row.shard} of {result.conjecture}, {result.family} {result.n}: "
                "one of them is damaged, and this one was not merged"
            )
    if new := [_values(row, sweep_id=ours) for row in offered if row.shard not in have]:
        writing.execute(insert(shards), new)
        kept = [(row.shard, kept_of(row)) for row in example_rows(reading, theirs) if row.shard not in have]
        keep_best(writing, ours, result.n, quota_of(result), kept)
        for row in reading.execute(select(censuses).where(censuses.c.sweep_id == theirs)):
            if row.shard not in have:
                add_row(writing, censuses, _values(row, sweep_id=ours))
        audit(writing, ours)
    return len(overlap)


def _copy_run(
    reading: Connection,
    writing: Connection,
    run: Row[Any],
    asked: dict[int, dict[str, Any]],
    sweep_ids: dict[int, int],
) -> None:
    ours = writing.execute(select(runs.c.id).where(runs.c.uuid == run.uuid)).scalar()
    if ours is None:
        ours = add_row(writing, runs, _values(run))
        for table in (guesses, records):
            for row in reading.execute(select(table).where(table.c.run_id == run.id)).all():
                add_row(writing, table, _values(row, run_id=ours))
        for hunt in reading.execute(select(hunts).where(hunts.c.run_id == run.id)).all():
            question = adopt(writing, asked[hunt.question_id])
            copy = add_row(writing, hunts, _values(hunt, run_id=ours, question_id=question))
            for example in reading.execute(select(examples).where(examples.c.hunt_id == hunt.id)):
                add_row(writing, examples, _values(example, hunt_id=copy))
    else:
        writing.execute(
            update(runs).where((runs.c.id == ours) & (runs.c.updated <= run.updated)), _values(run)
        )
    for sweep in reading.execute(
        select(run_sweeps.c.sweep_id).where(run_sweeps.c.run_id == run.id)
    ).scalars():
        if sweep in sweep_ids:
            writing.execute(
                insert(run_sweeps).prefix_with("OR IGNORE"), {"run_id": ours, "sweep_id": sweep_ids[sweep]}
            )

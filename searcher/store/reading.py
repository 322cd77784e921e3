"""Questions put to the store."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from sqlalchemy import Connection, Row, select, text

from searcher.registry.registry import Posed
from searcher.results import Example, Guess, Run, SweepResult
from searcher.store.database import Database
from searcher.store.guesses import up_to_date
from searcher.store.processes import age, host_of, state_of
from searcher.store.questions import named, numbering_in, numbering_of
from searcher.store.rows import example_of, kept_of, quota_of, result_of
from searcher.store.schema import (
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
from searcher.tally import Kept, Quota, best

_TALLIES = (
    *("graphs", "skipped", "held", "equal", "violated", "undefined", "undecided", "equality_mismatches"),
    *("shards_done", "bad_lines", "seconds"),
)


@dataclass(frozen=True)
class Stored:
    """A sweep as the store has it."""

    id: int
    result: SweepResult
    quota: Quota
    kept: list[Kept]
    """The same graphs as `result.examples`, in the same order."""
    grouped_by: str | None
    parts: int | None
    miscount: str | None = None
    """How its graphs differ from Pólya's count for some number of edges."""
    equality: str | None = None
    fingerprint: str = ""


@dataclass(frozen=True)
class StoredHunt:
    conjecture: str
    formula: str
    hypothesis: str | None
    h: Fraction
    status: str | None
    family: str
    orders: str
    seed: int
    seconds: float
    evaluations: int
    strategy: str | None
    found: bool
    goal: str
    examples: tuple[Example, ...]
    """The find, or else the closest graph. For a least or greatest value, the best graph of each order."""
    equality: str | None = None
    fingerprint: str = ""


@dataclass(frozen=True)
class Launch:
    """How a run can be started again."""

    folder: str
    words: list[str]
    """The arguments of the command `searcher`."""


def unswept(posed: Posed, family: str, n: int, quota: Quota) -> Stored:
    """Stands for a sweep that was asked for and never opened."""
    nothing: dict[str, Any] = dict.fromkeys(_TALLIES, 0)
    result = SweepResult(
        **nothing,
        conjecture=posed.name,
        family=family,
        n=n,
        complete=False,
        settled_by=dict.fromkeys(("floats", "integers", "exact"), 0),
        expected=None,
        shards=None,
        formula=posed.formula,
        hypothesis=posed.hypothesis,
        h=posed.question.h,
        status=posed.status,
        generator="",
        keep=quota.keep,
    )
    return Stored(0, result, quota, [], posed.by, None)


def result_row(connection: Connection, sweep: int) -> Row[Any]:
    return connection.execute(text("SELECT * FROM results WHERE sweep_id = :sweep"), {"sweep": sweep}).one()


def is_miscounted(sweep: Row[Any] | SweepResult) -> bool:
    """Whether every shard is done, and yet the total is wrong."""
    return bool(sweep.shards_done == sweep.shards and not sweep.complete)


def progress_of(row: Row[Any]) -> tuple[bool, bool, float, int, int]:
    """Sorts the attempts at one sweep, the most useful last."""
    return (
        bool(row.complete),
        not is_miscounted(row),
        row.shards_done / (row.shards or 2**62),
        row.keep,
        row.sweep_id,
    )


def _worth_showing(row: Row[Any]) -> tuple[object, ...]:
    """An attempt that has found a counterexample is not hidden by one that has only got further."""
    return bool(row.complete), row.violated > 0, progress_of(row)


def _superseded(connection: Connection) -> set[int]:
    """The questions that have since been swept in the same words with other code, such as an edited plugin."""
    q = questions.c
    words = (q.name, q.goal, q.formula, q.hypothesis, q.equality, q.grouped_by, q.h)
    asked = questions.join(sweeps).join(run_sweeps).join(runs)
    rows = connection.execute(
        select(q.id, *words).select_from(asked).order_by(runs.c.started, runs.c.id)
    ).all()
    return {row.id for row in rows} - set({row[1:]: row.id for row in rows}.values())


class Reader(Database):
    def sweep(self, sweep: int, with_examples: bool = True) -> Stored:
        with self.transaction() as connection:
            return _stored(connection, result_row(connection, sweep), with_examples)

    def sweeps(
        self, names: Sequence[str] = (), with_examples: bool = True, counts: bool = False
    ) -> list[Stored]:
        """The best attempt at each question, family and order, in the order first asked: the counts, or the rest."""
        with self.transaction() as connection:
            chosen: dict[object, Row[Any]] = {}
            wanted = named(connection, names) - _superseded(connection)
            for row in sorted(connection.execute(text("SELECT * FROM results")), key=_worth_showing):
                if row.question_id in wanted and (row.goal == "count") == counts:
                    # Files of one name, and pipes, may differ in content.
                    content = row.generator if row.generator.startswith(("file ", "pipe ")) else None
                    chosen[row.question_id, row.family, row.n, row.top, content] = row
            rows = sorted(chosen.values(), key=lambda row: (row.question_id, row.family, row.n, row.sweep_id))
            return [_stored(connection, row, with_examples) for row in rows]

    def read_censuses(self, sweep: int, take: Callable[[bytes], None]) -> Stored:
        """Hand over a count's censuses. Returns the sweep as it stood then, since another run may be adding to it."""
        query = select(censuses.c.census).where(censuses.c.sweep_id == sweep).order_by(censuses.c.shard)
        with self.transaction() as connection:
            for census in connection.execute(query).scalars():
                take(census)
            return _stored(connection, result_row(connection, sweep), True)

    def done_shards(self, sweep: int) -> set[int]:
        with self.transaction() as connection:
            return set(connection.execute(select(shards.c.shard).where(shards.c.sweep_id == sweep)).scalars())

    def limited_shards(self, sweep: int) -> list[tuple[int, int, float]]:
        """The shards in which a graph ran out of time: each one's number, size and limit."""
        s = shards.c
        query = select(s.shard, s.graphs, s.graph_limit).where(
            s.sweep_id == sweep, s.graph_limit.is_not(None)
        )
        with self.transaction() as connection:
            return [tuple(row) for row in connection.execute(query)]

    def hunts(self, names: Sequence[str] = ()) -> list[StoredHunt]:
        q = questions.c
        query = select(
            hunts,
            q.name.label("conjecture"),
            q.formula,
            q.hypothesis,
            q.h,
            q.status,
            q.goal,
            q.equality,
            q.fingerprint,
            q.grouped_by,
            q.numbering,
        ).join(questions)
        same = (
            "conjecture",
            "formula",
            "hypothesis",
            "status",
            "family",
            "orders",
            "seconds",
            "evaluations",
            "strategy",
            "goal",
            "equality",
            "fingerprint",
        )
        found = []
        with self.transaction() as connection:
            wanted = named(connection, names)
            for row in connection.execute(query.order_by(hunts.c.id)).all():
                if row.question_id in wanted:
                    graphs = connection.execute(select(examples).where(examples.c.hunt_id == row.id)).all()
                    details = {name: getattr(row, name) for name in same}
                    found.append(
                        StoredHunt(
                            **details,
                            h=Fraction(row.h),
                            seed=int(row.seed),
                            found=bool(row.found),
                            examples=tuple(_hunted(graph, row) for graph in graphs),
                        )
                    )
        return found

    def guesses(self, names: Sequence[str] = ()) -> list[Guess]:
        """The latest for each question and claim, where a refutation outweighs the rest."""
        with self.transaction() as connection:
            found = list(_guesses(connection).values())
        found.sort(key=lambda guess: (guess.status == "refuted", guess.status != "untested"))
        latest = {(one.question, one.family, one.where, one.h, one.claim): one for one in found}
        return [one for one in latest.values() if not names or {one.question, one.claim} & set(names)]

    def records(self, kind: str) -> list[dict[str, Any]]:
        """The latest record of each subject, in the order first asked."""
        query = select(records.c.subject, records.c.record).join(runs).where(records.c.kind == kind)
        with self.transaction() as connection:
            rows = connection.execute(query.order_by(runs.c.started, records.c.id))
            return [json.loads(record) for record in {row.subject: row.record for row in rows}.values()]

    def runs(self) -> list[Run]:
        with self.transaction() as connection:
            results = {
                row.sweep_id: result_of(row, []) for row in connection.execute(text("SELECT * FROM results"))
            }
            members: dict[int, list[SweepResult]] = {}
            for run, sweep in connection.execute(select(run_sweeps).order_by(run_sweeps.c.sweep_id)):
                members.setdefault(run, []).append(results[sweep])
            refuted = {run: one for run, one in _guesses(connection).items() if one.refuted_by}
            return [
                _run(row, members.get(row.id, ()), refuted.get(row.id))
                for row in connection.execute(select(runs).order_by(runs.c.id))
            ]


def _run(row: Row[Any], results: Iterable[SweepResult], refuted: Guess | None) -> Run:
    state = state_of(row.process, row.updated) if row.outcome == "unfinished" else None
    has_forecast = state == "running" and row.seconds_left is not None
    return Run(
        **{name: getattr(row, name) for name in ("id", "command", "started", "updated")},
        outcome=f"refuted: {refuted.claim}" if refuted else row.outcome,
        versions=json.loads(row.versions),
        results=tuple(results),
        state=state or "ended",
        host=host_of(row.process),
        seconds_left=max(row.seconds_left - age(row.updated), row.seconds_left / 2) if has_forecast else None,
        orders_left=row.orders_left or 0,
    )


def _hunted(graph: Row[Any], hunt: Row[Any]) -> Example:
    """Earlier releases took an optimum for proved even if it may depend on the numbering."""
    example = example_of(kept_of(graph), graph.n, hunt)
    return replace(example, kind="best") if example.kind == "extreme" and numbering_of(hunt) else example


def _guesses(connection: Connection) -> dict[int, Guess]:
    """By run."""
    found = {}
    for row in connection.execute(select(guesses).order_by(guesses.c.id)).all():
        record = json.loads(row.record)
        record.setdefault("numbering", numbering_in(record["question"].partition(" ")[2], record["where"]))
        guess = Guess(**record | {"h": Fraction(record["h"])})
        found[row.run_id] = up_to_date(connection, guess, row.fingerprint)
    return found


def example_rows(
    connection: Connection, sweep: int, kinds: Iterable[str] | None = None
) -> Sequence[Row[Any]]:
    query = select(examples).where(examples.c.sweep_id == sweep)
    return connection.execute(query if kinds is None else query.where(examples.c.kind.in_(kinds))).all()


def _stored(connection: Connection, row: Row[Any], with_examples: bool) -> Stored:
    found = map(kept_of, example_rows(connection, row.sweep_id) if with_examples else ())
    kept = sorted(best(found, quota_of(row)), key=lambda item: (item.kind, item.group or 0))
    fingerprint = connection.execute(
        select(questions.c.fingerprint).where(questions.c.id == row.question_id)
    ).scalar_one()
    return Stored(
        row.sweep_id,
        result_of(row, kept),
        quota_of(row),
        kept,
        row.grouped_by,
        row.parts,
        row.miscount,
        row.equality,
        fingerprint,
    )

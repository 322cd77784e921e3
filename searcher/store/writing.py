"""Recording runs, sweeps, shards and hunts."""

import json
import platform
import uuid
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from datetime import UTC, datetime
from functools import cache
from typing import Any

from sqlalchemy import Connection, Table, bindparam, delete, insert, select, text, update

from searcher.evaluation.method import METHOD
from searcher.evaluation.question import Question
from searcher.registry.registry import Posed
from searcher.results import Guess
from searcher.store.auditing import audit, stored_counts
from searcher.store.guesses import up_to_date
from searcher.store.processes import this_process
from searcher.store.questions import ask
from searcher.store.reading import Launch, Reader, example_rows, is_miscounted, progress_of
from searcher.store.rows import kept_row, standing_of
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
from searcher.tally import Bars, Kept, Quota, Tally, bars_of, best
from searcher.version import VERSION


@dataclass(frozen=True)
class Layout:
    """Which graphs a sweep covers, and how they are cut into shards. The fields are columns of `sweeps`."""

    family: str
    n: int
    generator: str
    shards: int | None
    parts: int | None = None
    expected: str | None = None
    expected_by_edges: str | None = None
    listed: str | None = None
    family_size: str | None = None


Usable = Callable[[Layout, str, bool, float], bool]
"""Whether a sweep can stand for a layout, given its other generator, whether it is complete, and the share done."""


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


@cache
def _versions() -> str:
    import flint
    import llvmlite
    import numpy

    libraries = {module.__name__: module.__version__ for module in (flint, llvmlite, numpy)}
    return json.dumps({"searcher": VERSION, "python": platform.python_version(), **libraries})


def add_row(connection: Connection, table: Table, values: Mapping[Any, Any]) -> int:
    return connection.execute(insert(table), dict(values)).lastrowid


def attempts(connection: Connection, **wanted: Any) -> list[Any]:
    """The rows of `results` with these values that can be continued or reused, the most useful last."""
    conditions = " AND ".join(f"{column} IS :{column}" for column in wanted)
    rows = connection.execute(text(f"SELECT * FROM results WHERE {conditions}"), wanted)
    return sorted((row for row in rows if not is_miscounted(row)), key=progress_of)


def keep_best(
    connection: Connection, sweep: int, n: int, quota: Quota, new: Sequence[tuple[int, Kept]]
) -> Bars:
    """Offer graphs, each with its shard, to a sweep's lists. Returns the bars of the lists that they touch."""
    old = [
        (row.id, standing_of(row)) for row in example_rows(connection, sweep, {kept.kind for _, kept in new})
    ]
    chosen = best([kept for _, kept in [*old, *new]], quota)
    staying = set(map(id, chosen))
    if beaten := [{"beaten": row} for row, kept in old if id(kept) not in staying]:
        connection.execute(delete(examples).where(examples.c.id == bindparam("beaten")), beaten)
    if added := [
        kept_row(k) | {"sweep_id": sweep, "shard": shard, "n": n} for shard, k in new if id(k) in staying
    ]:
        connection.execute(insert(examples), added)
    return bars_of(chosen, quota)


def make_way(connection: Connection, sweep: int, shard: int, graph_limit: float | None) -> bool:
    """Drop a stored shard that a graph limit cut short, unless the one on offer had less time."""
    same = (shards.c.sweep_id == sweep) & (shards.c.shard == shard)
    outdone = (
        shards.c.graph_limit.is_not(None) if graph_limit is None else shards.c.graph_limit <= graph_limit
    )
    if dropped := connection.execute(delete(shards).where(same, outdone)).rowcount:
        for table in (examples, censuses):
            connection.execute(delete(table).where(table.c.sweep_id == sweep, table.c.shard == shard))
    return bool(dropped)


def _open_sweep(
    connection: Connection, run: int, question: int, quota: Quota, layout: Layout, usable: Usable | None
) -> int:
    """Only a part insists on a cut: the one planned now, or that of its own earlier runs."""
    values = asdict(layout) | {"family": _storable(layout.family), "keep": quota.keep, "top": quota.top}
    identity = {name: values[name] for name in ("family", "n", "keep", "top")}

    def fits(row: Any) -> bool:
        if row.undecided and row.early_shards == row.shards:
            return False  # the exact path decides more now
        if (
            layout.parts
            and row.parts != layout.parts
            and (row.generator, row.shards) != (layout.generator, layout.shards)
        ):
            return False
        if row.generator == layout.generator:
            return True
        is_listed = not row.generator.startswith(("file ", "pipe "))
        limited = select(shards.c.shard).where(shards.c.sweep_id == row.sweep_id, shards.c.graph_limit > 0)
        is_final = row.complete and connection.execute(limited).first() is None
        if not (usable and is_listed and row.shards_done):
            return False
        return usable(layout, row.generator, is_final, row.shards_done / row.shards)

    earlier = list(filter(fits, attempts(connection, question_id=question, **identity)))
    sweep: int = (
        earlier[-1].sweep_id if earlier else add_row(connection, sweeps, values | {"question_id": question})
    )
    connection.execute(insert(run_sweeps).prefix_with("OR IGNORE"), {"run_id": run, "sweep_id": sweep})
    return sweep


def _start_run(connection: Connection, command: str, outcome: str, launch: Launch | None = None) -> int:
    values = {"uuid": uuid.uuid4().hex, "versions": _versions(), "started": _now(), "updated": _now()}
    origin = {"process": this_process(), "launch": json.dumps(asdict(launch)) if launch else None}
    return add_row(connection, runs, values | origin | {"command": _storable(command), "outcome": outcome})


def _storable(words: str) -> str:
    """File names need not be valid Unicode."""
    return words.encode(errors="backslashreplace").decode()


class Store(Reader):
    def start_run(self, command: str, launch: Launch | None = None) -> int:
        with self.transaction(write=True) as connection:
            return _start_run(connection, command, "unfinished", launch)

    def touch_run(self, run: int, seconds_left: float | None) -> None:
        """Show that the run is alive."""
        with self.transaction(write=True) as connection:
            connection.execute(
                update(runs).where(runs.c.id == run).values(updated=_now(), seconds_left=seconds_left)
            )

    def end_run(self, run: int, outcome: str) -> None:
        with self.transaction(write=True) as connection:
            connection.execute(
                update(runs).where(runs.c.id == run).values(outcome=_storable(outcome), updated=_now())
            )

    def open_sweeps(
        self,
        run: int,
        posed: Sequence[Posed],
        quota: Quota,
        layouts: Iterable[Sequence[Layout]],
        usable: Usable | None = None,
        orders_left: int = 0,
    ) -> list[list[int]]:
        """For each order and question, given its layout, the sweep to continue, or a new one.

        `orders_left` are still to be opened. The run notes them, so that it cannot look complete without them.
        Another generator numbers the vertices differently, so its work serves no question that depends on that.
        """
        with self.transaction(write=True) as connection:
            connection.execute(update(runs).where(runs.c.id == run).values(orders_left=orders_left))
            asked = ask(connection, posed)
            return [
                [
                    _open_sweep(
                        connection, run, question, quota, layout, None if one.question.numbering else usable
                    )
                    for one, question, layout in zip(posed, asked, row, strict=True)
                ]
                for row in layouts
            ]

    def finished_layout(self, posed: Posed, family: str, n: int, generator: str) -> Layout | None:
        """That of a complete sweep, which saves counting the graphs again."""
        same = select(questions.c.id).where(questions.c.fingerprint == posed.question.fingerprint)
        with self.transaction() as connection:
            for question in connection.execute(same).scalars().all():
                for row in attempts(
                    connection, question_id=question, family=family, n=n, generator=generator
                ):
                    if row.complete and row.parts is None and row.listed is None:
                        sweep = connection.execute(select(sweeps).where(sweeps.c.id == row.sweep_id)).one()
                        return Layout(**{one.name: getattr(sweep, one.name) for one in fields(Layout)})
        return None

    def has_begun(self, asked: Sequence[Question], family: str, n: int) -> bool:
        """Whether each of the questions has a sweep of that order."""
        wanted = {question.fingerprint for question in asked}
        query = (
            select(questions.c.fingerprint)
            .join(sweeps, sweeps.c.question_id == questions.c.id)
            .where(sweeps.c.family == _storable(family), sweeps.c.n == n)
        )
        with self.transaction() as connection:
            return wanted <= set(connection.execute(query).scalars())

    def known_orders(self, generator: str) -> list[int]:
        """The orders that earlier runs have met in a file."""
        query = select(sweeps.c.n).where(sweeps.c.generator == generator).distinct().order_by(sweeps.c.n)
        with self.transaction() as connection:
            return list(connection.execute(query).scalars())

    def close_input(self, sizes: Iterable[tuple[int, int, int]], bad_lines: int) -> None:
        """A file has been read to its end: note each (sweep, shards, graphs)."""
        with self.transaction(write=True) as connection:
            for sweep, count, graphs in sizes:
                values = {"shards": count, "expected": str(graphs), "bad_lines": bad_lines}
                connection.execute(update(sweeps).where(sweeps.c.id == sweep).values(values))

    def add_shard(
        self,
        run: int,
        n: int,
        shard: int,
        seconds: float,
        tallies: Iterable[tuple[int, Quota, Tally]],
        seconds_left: float | None = None,
    ) -> list[Bars]:
        """Store a shard's results and mark it done, in one transaction. One that is final already is ignored."""
        bars = []
        with self.transaction(write=True) as connection:
            for sweep, quota, tally in tallies:
                values = asdict(tally.counts) | {"sweep_id": sweep, "shard": shard, "seconds": seconds}
                values["by_edges"] = stored_counts(tally.by_edges)
                values["graph_limit"], values["method"] = tally.graph_limit, METHOD
                make_way(connection, sweep, shard, tally.graph_limit)
                is_new = connection.execute(insert(shards).prefix_with("OR IGNORE"), values).rowcount
                if is_new and tally.census:
                    add_row(connection, censuses, {"sweep_id": sweep, "shard": shard, "census": tally.census})
                offered = [(shard, kept) for kept in tally.kept if is_new]
                bars.append(keep_best(connection, sweep, n, quota, offered) if offered else Bars())
                audit(connection, sweep)
            connection.execute(
                update(runs).where(runs.c.id == run), {"updated": _now(), "seconds_left": seconds_left}
            )
        return bars

    def add_guess(self, guess: Guess, command: str, fingerprint: str | None = None) -> Guess:
        """`fingerprint` is its claim's. Returns the guess as stored: an earlier search may have refuted it."""
        with self.transaction(write=True) as connection:
            guess = up_to_date(connection, guess, fingerprint)
            run = _start_run(connection, command, f"{guess.status}: {guess.claim or guess.question}")
            record = json.dumps(guess.record())
            add_row(connection, guesses, {"run_id": run, "record": record, "fingerprint": fingerprint})
        return guess

    def add_records(
        self, command: str, outcome: str, kind: str, results: Iterable[tuple[str, Mapping[str, Any]]]
    ) -> None:
        """Record a finished run with its results, each after its subject. See `Reader.records`."""
        with self.transaction(write=True) as connection:
            run = _start_run(connection, command, _storable(outcome))
            for subject, record in results:
                values = {"subject": _storable(subject), "record": json.dumps(record, default=str)}
                add_row(connection, records, values | {"run_id": run, "kind": kind})

    def add_hunt(
        self, posed: Posed, command: str, columns: Mapping[str, Any], graphs: Sequence[tuple[str, int, Kept]]
    ) -> None:
        """Record a hunt, with the kind and the order of each of its graphs. `columns` are those of `hunts`."""
        found = any(kind == "counterexample" for kind, _, _ in graphs)
        outcome = "found a counterexample" if found else "found nothing"
        if posed.question.goal != "claim" and graphs:
            proved = sum(kind == "extreme" for kind, _, _ in graphs)
            outcome = f"orders: {proved} proved, {len(graphs) - proved} best found"
        with self.transaction(write=True) as connection:
            run, [question] = _start_run(connection, command, outcome), ask(connection, [posed])
            links = {"run_id": run, "question_id": question, "seed": str(columns["seed"]), "found": found}
            hunt = add_row(connection, hunts, {**columns, **links})
            for kind, n, kept in graphs:
                add_row(connection, examples, kept_row(kept) | {"kind": kind, "hunt_id": hunt, "n": n})

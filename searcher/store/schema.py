"""The tables and views. A change here needs a new VERSION and a revision in migrations/versions."""

from dataclasses import fields
from typing import Any

from sqlalchemy import Column, Float, ForeignKey, Index, Integer, LargeBinary, MetaData, Table, Text, text

from searcher.tally import Counts

VERSION = 3
APPLICATION_ID = 0x53524348  # "SRCH"

COUNTS = [field.name for field in fields(Counts)]

metadata = MetaData()


def _id() -> Column[int]:
    return Column("id", Integer, primary_key=True)


def _required(name: str, kind: Any) -> Column[Any]:
    return Column(name, kind, nullable=False)


alembic_version = Table("alembic_version", metadata, Column("version_num", Text, primary_key=True))

questions = Table(
    "questions",
    metadata,
    _id(),
    _required("fingerprint", Text),
    _required("name", Text),
    _required("goal", Text),
    _required("formula", Text),
    Column("hypothesis", Text),
    Column("equality", Text),
    Column("grouped_by", Text),
    _required("h", Text),
    Column("status", Text),
    Column("numbering", Text),  # NULL before schema 3
    Index("questions_by_fingerprint", "fingerprint", "name", unique=True),
)

sweeps = Table(
    "sweeps",  # one question on one order of one family
    metadata,
    _id(),
    _required("question_id", ForeignKey("questions.id")),
    _required("family", Text),
    _required("n", Integer),
    _required("generator", Text),
    _required("keep", Integer),
    _required("top", Integer),
    Column("shards", Integer),  # NULL until a file has been read to its end
    Column("parts", Integer),  # the N of --shard I/N
    Column("expected", Text),  # the number of graphs, where it is known; it may exceed 64 bits
    Column("bad_lines", Integer, nullable=False, server_default="0"),
    Column("expected_by_edges", Text),  # JSON: Pólya's count for each number of edges, where it is known
    Column("miscount", Text),  # how the shards differ from that, once all are done
    Column(
        "listed", Text
    ),  # the parts of the family that are listed, if not all; `expected` then counts those
    Column("family_size", Text),  # with `listed`: the graphs of the whole family
    Index("sweeps_by_question", "question_id", "n"),
)

shards = Table(
    "shards",  # a row is the mark that the shard is done
    metadata,
    Column("sweep_id", ForeignKey("sweeps.id"), primary_key=True),
    Column("shard", Integer, primary_key=True),
    *(_required(name, Integer) for name in COUNTS),
    _required("seconds", Float),
    Column("graph_limit", Float),  # the seconds that a graph ran out of, if one did: the shard is not final
    Column("by_edges", Text),  # JSON: the graphs listed, for each number of edges
    Column("method", Integer),  # evaluation.method.METHOD when it was swept; NULL for 1
)

censuses = Table(
    "censuses",  # the values in a shard of a count; the format is in sweeping/census/sheet.py
    metadata,
    Column("sweep_id", ForeignKey("sweeps.id"), primary_key=True),
    Column("shard", Integer, primary_key=True),
    _required("census", LargeBinary),
)

runs = Table(
    "runs",
    metadata,
    _id(),
    _required("uuid", Text),
    _required("command", Text),
    _required("versions", Text),
    _required("started", Text),
    _required("updated", Text),
    _required("outcome", Text),
    Column("launch", Text),  # JSON: the folder and the command's words, to resume it with
    Column("process", Text),  # JSON: the host and the process that ran it
    Column("orders_left", Integer),  # those that it has not planned yet, and so has no sweeps for
    Column("seconds_left", Float),  # the forecast at `updated`
    Index("runs_by_uuid", "uuid", unique=True),
)

run_sweeps = Table(
    "run_sweeps",
    metadata,
    Column("run_id", ForeignKey("runs.id"), primary_key=True),
    Column("sweep_id", ForeignKey("sweeps.id"), primary_key=True),
)

hunts = Table(
    "hunts",
    metadata,
    _id(),
    _required("run_id", ForeignKey("runs.id")),
    _required("question_id", ForeignKey("questions.id")),
    _required("family", Text),
    _required("orders", Text),
    _required("seed", Text),
    _required("seconds", Float),
    _required("evaluations", Integer),
    Column("strategy", Text),
    _required("found", Integer),
)

guesses = Table(
    "guesses",
    metadata,
    _id(),
    _required("run_id", ForeignKey("runs.id")),
    _required("record", Text),  # JSON, as `guess --json` prints it
    Column("fingerprint", Text),  # of its claim, as a question
)

records = Table(
    "records",  # the results of the commands that keep no graphs
    metadata,
    _id(),
    _required("run_id", ForeignKey("runs.id")),
    _required("kind", Text),  # the command
    _required("subject", Text),  # what was asked; a later record of the same subject replaces an earlier one
    _required("record", Text),  # JSON
)

examples = Table(
    "examples",  # from a shard of a sweep, or from a hunt
    metadata,
    _id(),
    Column("sweep_id", ForeignKey("sweeps.id")),
    Column("shard", Integer),
    Column("hunt_id", ForeignKey("hunts.id")),
    _required("kind", Text),
    _required("n", Integer),
    _required("m", Integer),
    _required("sort_key", LargeBinary),
    _required("graph6", Text),
    Column("value", Text),
    Column("approximately", Float),
    Column("low", Float),
    Column("high", Float),
    Column("group_value", Text),
    Column("larger", Text),
    Column("smaller", Text),
    _required("exact", Text),  # JSON: value, larger and smaller as searcher reads them back
    _required("vertices", Text),
    _required("reason", Text),
    Index("examples_by_sweep", "sweep_id", "kind"),
    Index("examples_by_hunt", "hunt_id", sqlite_where=text("hunt_id IS NOT NULL")),
)

_COMPLETE = """coalesce(count(d.shard) = s.shards AND s.miscount IS NULL AND
    (s.expected IS NULL OR CAST(sum(d.graphs) AS TEXT) = s.expected), 0)"""
# Once all that is listed has been seen, the rest of the family is skipped. Past 64 bits, SQLite rounds that.
_UNLISTED = f"CASE WHEN s.listed IS NOT NULL AND {_COMPLETE} THEN s.family_size - sum(d.graphs) ELSE 0 END"
_SUMS = ", ".join(
    f"coalesce(sum(d.{name}), 0){f' + {_UNLISTED}' * (name in ('graphs', 'skipped'))} AS {name}"
    for name in COUNTS
)


def _examples_view(kind: str, value: str) -> str:
    return f"""
        SELECT q.name AS conjecture, q.h, coalesce(s.family, t.family) AS family, e.n, e.m, e.graph6,
               e.value AS {value}, e.approximately, e.larger, e.smaller, e.group_value, e.reason,
               q.formula, q.hypothesis, e.sweep_id, e.hunt_id
        FROM examples e LEFT JOIN sweeps s ON s.id = e.sweep_id LEFT JOIN hunts t ON t.id = e.hunt_id
        JOIN questions q ON q.id = coalesce(s.question_id, t.question_id)
        WHERE e.kind = '{kind}' ORDER BY q.name, e.n, e.low, e.m, e.sort_key"""


VIEWS = {
    "results": f"""
        SELECT q.name AS conjecture, s.family, s.n, q.h, {_SUMS},
               {_COMPLETE} AS complete,
               count(d.shard) AS shards_done, s.shards, s.parts, s.expected, s.bad_lines,
               coalesce(sum(d.seconds), 0) AS seconds, q.goal, q.formula, q.hypothesis, q.equality, q.grouped_by,
               q.status, s.generator, s.keep, s.top, s.question_id, s.id AS sweep_id, s.miscount,
               count(d.shard) - count(d.method) AS early_shards,
               s.listed, s.family_size, coalesce(sum(d.graphs), 0) AS graphs_listed, q.numbering
        FROM sweeps s JOIN questions q ON q.id = s.question_id LEFT JOIN shards d ON d.sweep_id = s.id
        GROUP BY s.question_id, s.n, s.id""",  # so that a search by question and order uses the index
    "counterexamples": _examples_view("counterexample", "slack"),
    "equality_cases": _examples_view("equality", "slack"),
    "tightest_graphs": _examples_view("tightest", "slack"),
    "undecided_graphs": _examples_view("undecided", "slack"),
    "extremal_graphs": _examples_view("extreme", "value"),
}

"""The store as a file: readable with plain SQL, refused when it is not ours, and kept through upgrades."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from fractions import Fraction
from pathlib import Path, PureWindowsPath

import pytest

import searcher
from searcher.errors import InputError, StoreError
from searcher.store import Store, database, files, schema

FROZEN = Path(__file__).parents[1] / "data" / "store-v1.sql"
CLAIM = "omega <= 1/(n+1)"


def query(store, sql):
    with closing(sqlite3.connect(store)) as connection, connection:
        return connection.execute(sql).fetchall()


def dump(store):
    with closing(sqlite3.connect(store)) as connection:
        return [*connection.iterdump(), *connection.execute("PRAGMA user_version")]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def small_sweep(**options):
    return searcher.sweep("connected", 4, claims=CLAIM, jobs=1, **options)


@pytest.fixture
def frozen(store_path):
    with closing(sqlite3.connect(store_path)) as connection:
        connection.executescript(FROZEN.read_text(encoding="utf-8"))
    return store_path


def test_views_answer_plain_sql(store_path):
    searcher.sweep("connected", 7, conjectures="merris-connectivity", keep=20, jobs=1)
    searcher.extremal("trees", 9, min="omega", jobs=1)
    assert query(store_path, "SELECT conjecture, family, n, graphs, equal, violated, complete FROM results")[
        0
    ] == (("merris-connectivity", "connected", 7, 853, 44, 8, 1))
    found = query(store_path, "SELECT m, smaller, approximately FROM counterexamples")
    assert len(found) == 8 and found[0][:2] == (6, "8/19") and all(row[2] < 0 for row in found)
    assert query(store_path, "SELECT slack FROM equality_cases") == [("0",)] * 20
    slacks = query(store_path, "SELECT approximately FROM tightest_graphs")
    assert len(slacks) == 10 and slacks == sorted(slacks) and slacks[0][0] > 0
    assert query(store_path, "SELECT n, value FROM extremal_graphs") == [(9, "1/2584")]


def test_location(tmp_path, store_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert searcher.runs() == [] and not store_path.exists()
    small_sweep(db="named/one.sqlite")
    small_sweep()
    monkeypatch.delenv("SEARCHER_DB")
    small_sweep()
    stores = [tmp_path / "named" / "one.sqlite", store_path, tmp_path / "results" / "sweeps.sqlite"]
    assert [len(searcher.runs(db=store)) for store in stores] == [1, 1, 1]
    with pytest.raises(InputError, match="no store at"):
        searcher.runs(db="missing.sqlite")


@pytest.mark.parametrize("start", ["\\\\", "\\\\?\\UNC\\"])
def test_a_store_on_a_windows_share(tmp_path, start):
    """POSIX reads //tmp/x as /tmp/x, so the first folder can play the host."""
    share = PureWindowsPath(start + "\\".join([*tmp_path.parts[1:], "50% é#.sqlite"]))
    with closing(sqlite3.connect(files._address(share), uri=True)) as connection:
        connection.execute("CREATE TABLE t (x)")
    assert (tmp_path / "50% é#.sqlite").exists()
    assert files._address(PureWindowsPath("C:\\my data\\x.db")) == "file:///C:/my%20data/x.db"


def overwrite(path, offset, data):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)


def make_text(path):
    path.write_text("my thesis\n")


def make_foreign(path):
    query(path, "PRAGMA journal_mode = WAL")
    query(path, "CREATE TABLE runs (distance)")


def make_newer(path):
    small_sweep(db=path)
    query(path, f"PRAGMA user_version = {schema.VERSION + 1}")


def make_newer_with_its_log(path):
    """As a newer searcher leaves it when it is killed."""
    other = path.parent.with_name("live.sqlite")
    make_newer(other)
    with closing(sqlite3.connect(other, isolation_level=None)) as connection:
        connection.execute("CREATE TABLE later (thing)")
        shutil.copy(other, path)
        shutil.copy(f"{other}-wal", f"{path}-wal")


def make_unknown_revision(path):
    small_sweep(db=path)
    query(path, "UPDATE alembic_version SET version_num = 'fork'")


def make_truncated(path):
    small_sweep(db=path)
    os.truncate(path, path.stat().st_size // 2)


def make_scribbled(path):
    small_sweep(db=path)
    [(page,)] = query(path, "SELECT rootpage FROM sqlite_master WHERE name = 'shards'")
    [(size,)] = query(path, "PRAGMA page_size")
    overwrite(path, (page - 1) * size, b"\xff" * size)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (make_text, "not a searcher store"),
        (make_foreign, "not a searcher store"),
        (make_newer, "newer searcher"),
        (make_newer_with_its_log, "newer searcher"),
        (make_unknown_revision, "newer searcher"),
        (make_truncated, "damaged"),
        (make_scribbled, "damaged"),
    ],
)
def test_files_that_are_refused_stay_untouched(tmp_path, frozen, make, words):
    path = tmp_path / "theirs" / "file"
    path.parent.mkdir()
    make(path)
    before = contents(path.parent)
    for use in (
        small_sweep,
        searcher.runs,
        searcher.counterexamples,
        lambda db: searcher.merge(frozen, db=db),
    ):
        with pytest.raises(InputError, match=words):
            use(db=path)
        assert contents(path.parent) == before


def test_store_in_a_folder_that_cannot_be_written(store_path, monkeypatch):
    small_sweep()
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # permissions do not bind root
    with Store.open(create=False) as store:
        assert store.sweeps()[0].result.graphs == 6
        assert list(contents(store_path.parent)) == [store_path.name]


def test_reading_does_not_drop_the_locks_of_a_writer_in_the_same_process(store_path):
    """Without them, another process takes itself for the last user, and deletes the log that we write to."""
    count = (
        "import sqlite3, sys; store = sqlite3.connect(sys.argv[1]); "
        "print(*store.execute('SELECT count(*) FROM runs').fetchone()); store.close()"
    )
    with Store.open() as store:
        seen = []
        for command in ("first", "second"):
            store.start_run(command)
            searcher.runs()
            seen.append(subprocess.check_output([sys.executable, "-c", count, store_path], text=True).strip())
    assert seen == ["1", "2"]


def test_users_text_stays_text(tmp_path):
    text = "x'); DROP TABLE sweeps; -- :n %s ?mode=ro#\"é"
    graphs, store = tmp_path / f"{text}.g6", tmp_path / f"{text}.sqlite"
    graphs.write_text("CF\nC~\n")
    claim = "m <= 3"
    [result] = searcher.sweep(graphs, claims=claim, db=store, jobs=1)
    assert query(store, "SELECT family, formula, graph6 FROM counterexamples") == [(str(graphs), claim, "C~")]
    assert searcher.counterexamples(result.conjecture, family=str(graphs), db=store) == result.counterexamples
    assert searcher.merge(store)[0].result == result
    with pytest.raises(InputError, match="nothing is stored"):
        searcher.counterexamples("' OR 1 = 1 --", db=store)


def test_counterexample_is_not_hidden_by_an_attempt_that_got_further(store_path):
    question = {"claims": "omega > 1/144", "jobs": 1}  # fails on the path alone
    parts = {
        part: searcher.sweep("trees", 6, shard=f"{part}/3", db=f"{store_path}{part}", **question)
        for part in range(3)
    }
    lucky = next(part for part, [result] in parts.items() if result.violated)
    searcher.sweep("trees", 6, shard=f"{lucky}/3", **question)
    for part in set(parts) - {lucky}:
        searcher.sweep("trees", 6, shard=f"{part}/3", keep=7, **question)
    assert len(searcher.counterexamples()) == 1


def check_frozen_content(path):
    with Store.open(path, create=False) as store:
        results, hunts = [stored.result for stored in store.sweeps()], store.hunts()
    assert [(r.family, r.n, r.graphs, r.violated, r.undefined, r.complete) for r in results] == [
        ("connected", 6, 112, 0, 0, True),
        ("connected", 7, 853, 8, 0, True),
        ("trees", 7, 11, 0, 0, True),
        ("connected", 4, 6, 2, 2, True),
        ("trees", 6, 4, 0, 0, False),
    ]
    stored = query(path, "SELECT count(*) FROM examples")[0][0]
    assert sum(len(result.examples) for result in results) + len(hunts) == stored > 40
    for example in [
        *(e for result in results for e in result.examples),
        *(hunt.examples[0] for hunt in hunts),
    ]:
        if example.value is not None:  # work each one out again
            formula = "a >= 0" if example.kind == "extreme" else example.formula
            [again] = searcher.check(example.graph6, claims=formula, h=example.h)
            assert again.slack == example.value
    assert str(results[1].counterexamples[0].larger) == "root(x^3 - 9*x^2 + 21*x - 7, 3)"
    assert {example.group for example in results[2].examples} == {2, 3, 4, 5, 6}
    assert results[3].h == Fraction(1, 2) and "pi" in str(results[3].counterexamples[0].value)
    assert [(hunt.found, hunt.examples[0].kind, hunt.examples[0].graph6) for hunt in hunts] == [
        (True, "counterexample", "FsPA?"),
        (False, "closest", "D^{"),
    ]
    assert len(searcher.runs(db=path)) == 6


def test_store_of_version_1_opens_whole(frozen):
    check_frozen_content(frozen)


def test_store_of_version_1_that_cannot_be_written_opens_whole_and_unchanged(frozen, monkeypatch):
    before = contents(frozen.parent)
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)
    check_frozen_content(frozen)
    assert contents(frozen.parent) == before


def test_store_of_version_1_merges_whole_and_once(frozen, tmp_path):
    searcher.merge(frozen, frozen, db=tmp_path / "merged.sqlite")
    check_frozen_content(tmp_path / "merged.sqlite")


def structure(path):
    names = query(path, "SELECT type, name, sql FROM sqlite_master ORDER BY 1, 2")
    return [
        (
            name,
            sorted(row[1:] for row in query(path, f"PRAGMA table_info({name})")),
            sorted(row[2:] for row in query(path, f"PRAGMA foreign_key_list({name})")),
        )
        if kind == "table"
        else (name, (sql or "").split())
        for kind, name, sql in names
    ]


@pytest.mark.parametrize("version", [1, 2])
def test_an_old_store_has_the_current_schema_once_opened(version, tmp_path):
    """If this fails, the schema has changed without a migration: see docs/store.md."""
    frozen = tmp_path / "old.sqlite"
    with closing(sqlite3.connect(frozen)) as connection:
        connection.executescript(FROZEN.with_name(f"store-v{version}.sql").read_text(encoding="utf-8"))
    for path in (frozen, tmp_path / "new.sqlite"):
        Store.open(path).close()
    assert structure(frozen) == structure(tmp_path / "new.sqlite")


@pytest.fixture
def add_revision(tmp_path, monkeypatch):
    """Gives searcher one more schema version, which rebuilds a table that the views read."""

    def add_revision(last_line):
        folder, version = tmp_path / "100% migrations", schema.VERSION + 1
        shutil.copytree(database.MIGRATIONS, folder, ignore=shutil.ignore_patterns("__pycache__"))
        (folder / "versions" / "later.py").write_text(
            "import sqlalchemy\n"
            "from alembic import op\n"
            f"revision, down_revision = '{version:04}', '{schema.VERSION:04}'\n"
            "def upgrade():\n"
            "    with op.batch_alter_table('sweeps', recreate='always') as table:\n"
            "        table.add_column(sqlalchemy.Column('remark', sqlalchemy.Text, server_default='old'))\n"
            f"    {last_line}\n"
        )
        monkeypatch.setattr(database, "MIGRATIONS", folder)
        monkeypatch.setattr(schema, "VERSION", version)

    return add_revision


def test_upgrade_keeps_everything(frozen, add_revision, monkeypatch):
    current = schema.VERSION
    add_revision("pass")
    check_frozen_content(frozen)
    assert query(frozen, "SELECT DISTINCT remark FROM sweeps") == [("old",)]
    assert query(frozen, "SELECT * FROM pragma_user_version, alembic_version") == [
        (current + 1, f"{current + 1:04}")
    ]
    assert small_sweep()[0].complete
    monkeypatch.setattr(schema, "VERSION", current)
    with pytest.raises(InputError, match="newer searcher"):
        searcher.runs()


@pytest.mark.parametrize(
    ("last_line", "error"),
    [("op.execute('SELECT * FROM nowhere')", StoreError), ("raise KeyboardInterrupt", KeyboardInterrupt)],
)
def test_failed_upgrade_is_rolled_back(frozen, add_revision, last_line, error):
    before = dump(frozen)
    add_revision(last_line)
    with pytest.raises(error):
        Store.open()
    assert dump(frozen) == before

"""The store's file: where it is, whether it is ours, and connecting to it."""

import os
import sqlite3
import threading
from pathlib import Path, PurePath
from urllib.parse import quote_from_bytes

from searcher.errors import InputError, StoreError
from searcher.store import schema

Location = str | os.PathLike[str] | None

DEFAULT_PATH = Path("results") / "sweeps.sqlite"

_MAGIC = b"SQLite format 3\0"

_opening = threading.Lock()
_open_files: list[Path] = []


def store_path(db: Location) -> Path:
    return Path(db or os.environ.get("SEARCHER_DB") or DEFAULT_PATH).expanduser()


def too_new(path: Path, version: object) -> InputError:
    return InputError(
        f"{path} was written by a newer searcher, and was left untouched: upgrade searcher "
        f"(its schema is {version}, and ours is {schema.VERSION})"
    )


class Handle(sqlite3.Connection):
    """A connection that only `release` closes."""

    file: Path | None = None

    def close(self) -> None:
        """SQLAlchemy calls this when Ctrl-C lands in a statement, and we still have the run to wind up."""

    def release(self) -> None:
        with _opening:
            super().close()
            if self.file:
                _open_files.remove(self.file)
                self.file = None


def connect(db: Location, create: bool) -> Handle:
    """With `create` false, a missing store reads as an empty one, unless it was named."""
    path = store_path(db)
    try:
        with _opening:
            file = Path(os.path.realpath(path))
            if not (exists := path.exists()) and create:
                path.parent.mkdir(parents=True, exist_ok=True)
            elif not exists and db:
                raise InputError(f"there is no store at {path}")
            elif exists and file not in _open_files:  # closing a file drops all our locks on it
                _check_header(path)
            if not create and not (exists and path.stat().st_size):
                return sqlite3.connect(":memory:", isolation_level=None, factory=Handle)
            address = _address(file) + ("?immutable=1" if not create and _is_archived(file) else "")
            handle = sqlite3.connect(address, timeout=1, isolation_level=None, factory=Handle, uri=True)
            if not create and _is_read_only(file) and _version_of(handle) < schema.VERSION:
                return _private_copy(handle)
            handle.file = file
            _open_files.append(file)
            return handle
    except (OSError, sqlite3.Error) as problem:
        raise StoreError(f"the store {path} cannot be opened: {problem}") from None


def _address(file: PurePath) -> str:
    """SQLite refuses a host in a URI, so that of a Windows share goes into the path."""
    text = str(file)
    if file.drive:  # it may have the prefix for long paths
        text = text.replace("\\\\?\\UNC\\", "\\\\", 1).removeprefix("\\\\?\\")
    path = type(file)(text).as_posix()
    return "file://" + quote_from_bytes(os.fsencode(path if path.startswith("/") else f"/{path}"), "/:")


def _is_read_only(file: Path) -> bool:
    return not (os.access(file, os.W_OK) and os.access(file.parent, os.W_OK))


def _version_of(handle: Handle) -> int:
    return int(handle.execute("PRAGMA user_version").fetchone()[0])


def _private_copy(original: Handle) -> Handle:
    """A temporary store, to upgrade in the place of one that cannot be written."""
    copy = sqlite3.connect("", isolation_level=None, factory=Handle)
    original.backup(copy)
    sqlite3.Connection.close(original)
    return copy


def _is_archived(file: Path) -> bool:
    """Whether the file stands alone in a folder where SQLite could not put its own files to read it."""
    in_use = any(os.path.exists(f"{file}-{ending}") for ending in ("wal", "journal"))
    return not in_use and not os.access(file.parent, os.W_OK)


def _check_header(path: Path) -> None:
    """Look before SQLite does, since even reading can make it write beside a file."""
    if not path.is_file():
        raise InputError(f"the store {path} is not a file")
    with path.open("rb") as file:
        header = file.read(100)
    if header and not (header.startswith(_MAGIC) and int.from_bytes(header[68:72]) == schema.APPLICATION_ID):
        raise InputError(f"{path} is not a searcher store, and was left untouched: choose another with --db")
    if (version := int.from_bytes(header[60:64])) > schema.VERSION:
        raise too_new(path, version)

"""Knowing an input again: by its content, and by how it is read."""

import hashlib
import os

from searcher.errors import InputError
from searcher.graphs import sparse6
from searcher.reading.files import is_strict
from searcher.reading.inputs import files_in, from_text, is_path

_READING = 2
"""Raise it when some file comes to be read as other graphs, so that stored sweeps of it are not reused."""


def is_stream(item: str) -> bool:
    """Whether reading may wait without end, and cannot be repeated."""
    return is_path(item) and (item == "-" or not (os.path.isfile(item) or os.path.isdir(item)))


def input_size(item: str) -> int | None:
    """In bytes, or None for a stream."""
    return None if is_stream(item) else sum(size for _, size, _ in stamps_of(item))


def stamps_of(item: str) -> list[tuple[int, int, int]]:
    """They change when a file does."""
    if is_stream(item) or not is_path(item):
        return []
    found = (os.stat(path) for path in files_in(item) if os.path.isfile(path))
    return [(status.st_ino, status.st_size, status.st_mtime_ns) for status in found]


def digest_of(item: str, format: str | None, settings: str) -> str:
    """Equal for two inputs only if they give the same graphs. `settings` are the caller's own."""
    if not is_path(item):
        return hashlib.sha256(f"graph {sparse6.encode(from_text(item))} {settings}".encode()).hexdigest()
    if os.path.isdir(item):
        parts = [digest_of(os.fspath(path), format, "") for path in files_in(item) if os.path.isfile(path)]
        return hashlib.sha256(f"folder {parts} {settings}".encode()).hexdigest()
    try:
        with open(item, "rb") as file:
            digest = hashlib.file_digest(file, "sha256")
    except OSError as problem:
        raise InputError(f"{item} cannot be read: {problem.strerror}") from None
    digest.update((settings if is_strict(item, format) else f"{settings} reading {_READING}").encode())
    return digest.hexdigest()

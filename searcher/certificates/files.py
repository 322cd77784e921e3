"""Certificates on disk."""

import json
import os
import re
from collections import Counter
from pathlib import Path
from typing import Any

from searcher.certificates import schema
from searcher.errors import InputError

MAX_BYTES = 32 * 2**20
MAX_DEPTH = 400
"""Levels of nesting in the JSON. A formula at its own limit of 100 gives three for each of its levels."""

_LINE = 100


def check_folder(folder: str | os.PathLike[str]) -> None:
    """Refuse a hopeless name before the work starts."""
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"the folder is given by its name, not by {type(folder).__name__}")
    if any(os.path.isfile(place) for place in (folder, *Path(folder).parents)):
        raise InputError(f"cannot write a certificate in {folder}: it is not a folder")


def write(certificate: dict[str, Any], folder: str | os.PathLike[str]) -> Path:
    """Save a certificate in that folder. The same claim and graphs always get the same file name."""
    if not isinstance(certificate, dict) or set(certificate) != set(schema.keys_of(certificate)):
        raise InputError("this is not a certificate: searcher.certificate(…) makes one")
    check_folder(folder)
    keys = ("conjecture", "formula", "hypothesis", "h", "graph6", "family", "orders")
    subject = {key: certificate[key] for key in keys if key in certificate}
    words = "-".join(re.findall(r"[a-z0-9]+", str(subject["conjecture"]).lower()))[:40].rstrip("-")
    path = Path(folder) / f"{words or 'claim'}-{schema.digest(subject)[:12]}.json"
    content = (_lay_out(certificate) + "\n").encode()
    if len(content) > MAX_BYTES:
        raise InputError(f"the certificate has {len(content):,} bytes, and the limit is {MAX_BYTES:,}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except (FileExistsError, NotADirectoryError):
        raise InputError(f"cannot write a certificate in {folder}: it is not a folder") from None
    except (OSError, ValueError) as problem:
        raise InputError(f"cannot write a certificate in {folder}: {_cause(problem)}") from None
    return path


def _lay_out(data: Any, indent: str = "") -> str:
    """JSON with a line for each long object's key, and so for each row and polynomial."""
    flat, inner = json.dumps(data), indent + " "
    if len(flat) > _LINE and isinstance(data, dict):
        lines = [f"{inner}{json.dumps(key)}: {_lay_out(value, inner)}" for key, value in data.items()]
    elif len(flat) > _LINE and isinstance(data, list) and data and isinstance(data[0], dict):
        lines = [inner + _lay_out(item, inner) for item in data]
    else:
        return flat
    return flat[0] + "\n" + ",\n".join(lines) + "\n" + indent + flat[-1]


def _cause(problem: Exception) -> str:
    return getattr(problem, "strerror", None) or str(problem)


def read(source: object) -> tuple[dict[str, Any], list[str]]:
    """The content of a file or a dictionary as plain JSON data, and the keys that it repeats."""
    place = str(source) if isinstance(source, str | os.PathLike) else "the certificate"
    repeated: list[str] = []

    def to_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        repeated.extend(key for key, count in Counter(key for key, _ in pairs).items() if count > 1)
        return dict(pairs)

    content = _content(source, place)
    if len(content) > MAX_BYTES:
        raise InputError(f"{place} is too large for a certificate: the limit is {MAX_BYTES:,} bytes")
    try:
        data = json.loads(content, object_pairs_hook=to_object)
        _check_depth(data)
    except RecursionError:
        raise InputError(f"{place} is nested more than {MAX_DEPTH} deep") from None
    except json.JSONDecodeError as problem:
        raise InputError(f"{place}, line {problem.lineno}: not JSON ({problem.msg})") from None
    except UnicodeError:
        raise InputError(f"{place} is not a text file") from None
    except ValueError:
        raise InputError(f"{place} holds a number that is too long: write it as a string") from None
    if not isinstance(data, dict) or not (
        data.get("format") == schema.FORMAT
        or any({"digest", key} <= set(data) for key in ("graph6", "proof"))
    ):
        raise InputError(f'{place} is not a certificate: it lacks "format": "{schema.FORMAT}"')
    if type(version := data.get("version")) is int and version > schema.VERSION:
        raise InputError(
            f"{place} has format version {schema.brief(version)}, and this release reads up to "
            f"version {schema.VERSION}: upgrade searcher"
        )
    return data, repeated


def _content(source: object, place: str) -> bytes:
    if isinstance(source, dict):
        try:
            return json.dumps(source).encode()
        except (TypeError, ValueError, RecursionError) as problem:
            raise InputError(f"{place} is not JSON data: {problem}") from None
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a certificate is a file name or a dictionary, not {type(source).__name__}")
    try:
        with open(source, "rb") as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as problem:
        raise InputError(f"cannot read {place[:300]}: {_cause(problem)}") from None


def _check_depth(data: object) -> None:
    level = [data]
    for _ in range(MAX_DEPTH):
        nested = [part for part in level if isinstance(part, list | dict)]
        level = [item for part in nested for item in (part.values() if isinstance(part, dict) else part)]
        if not level:
            return
    raise RecursionError

"""The shape of a certificate. Files of each version must open for ever: a change needs a new version."""

import hashlib
import json
import re
from typing import Any

from flint import fmpq, fmpz

FORMAT = "searcher-certificate"
VERSION = STATEMENT_VERSION = 3
"""The newest. A certificate has the first version that can hold it."""
KEYS = (
    *("format", "version", "conjecture", "formula", "hypothesis", "h", "graph6"),
    *("comparison", "eigenvalues", "matrix", "digest"),
)
"""Of versions 1 and 2, which are about one graph."""
STATEMENT_KEYS = (
    *("format", "version", "conjecture", "formula", "hypothesis", "family", "orders", "h"),
    *("refutation", "proof", "digest"),
)
"""Of version 3, which is about a family."""

WHOLE_MATRIX_ORDER = 32
"""Up to this order a certificate holds every row of F."""

_RATIONAL = re.compile(r"(0|-?[1-9][0-9]*)(?:/([1-9][0-9]*))?")


class Rejected(Exception):
    """Why a certificate is not valid."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def keys_of(certificate: dict[str, Any]) -> tuple[str, ...]:
    return STATEMENT_KEYS if certificate.get("version") == STATEMENT_VERSION else KEYS


def version_of(certificate: dict[str, Any]) -> int:
    """Version 2 adds the other spectra, loop variables that are no vertices, and more in expressions."""
    comparison = certificate["comparison"] or {"at": {}}
    spectra = {name.partition("[")[0] for group in certificate["eigenvalues"] for name in group["roots"]}
    expressions = [side.get("expression") for side in comparison.values() if isinstance(side, dict)]
    numbers_at = any(isinstance(value, str) for value in comparison["at"].values())
    return 2 if spectra - {"lap", "adj"} or numbers_at or any(map(_is_of_version_2, expressions)) else 1


def _is_of_version_2(expression: object) -> bool:
    if isinstance(expression, list):
        return expression[0] in ("cos", "sin", "eig") or any(map(_is_of_version_2, expression))
    return isinstance(expression, dict)


def digest(certificate: dict[str, Any]) -> str:
    content = {key: value for key, value in certificate.items() if key != "digest"}
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def brief(data: object) -> str:
    """Something from a file, short and safe to print."""
    written = json.dumps(data)
    return written if len(written) <= 50 else written[:47] + "..."


def mapping(data: object, place: str) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise Rejected(f"{place} must be an object")
    return data


def fields(data: object, place: str, *keys: str) -> list[Any]:
    """The values of an object that has just those keys."""
    found = mapping(data, place)
    for key in found:
        require(key in keys, f"{place} has the unknown key {brief(key)}")
    for key in keys:
        require(key in found, f"{place} lacks the key {brief(key)}")
    return [found[key] for key in keys]


def items(data: object, place: str, length: int | None = None) -> list[Any]:
    if not isinstance(data, list) or length not in (None, len(data)):
        raise Rejected(f"{place} must be a list" + (f" of {length} items" if length else ""))
    return data


def text(data: object, place: str) -> str:
    if not isinstance(data, str):
        raise Rejected(f"{place} must be a string")
    return data


def rational(data: object, place: str) -> fmpq:
    """Each rational has one spelling: lowest terms, and no denominator of 1."""
    if found := isinstance(data, str) and _RATIONAL.fullmatch(data):
        number = fmpq(fmpz(found[1]), fmpz(found[2] or "1"))
        if str(number) == data:
            return number
    raise Rejected(f'{place} must be a rational in lowest terms such as "1/38", not {brief(data)}')


def integers(data: object, place: str, length: int | None = None) -> list[fmpz]:
    numbers = [rational(item, f"each item of {place}") for item in items(data, place, length)]
    require(all(number.q == 1 for number in numbers), f"{place} must hold integers")
    return [number.p for number in numbers]

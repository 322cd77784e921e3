"""Showing a set or a labelling by the colours of the vertices."""

import re
from collections.abc import Mapping
from typing import NamedTuple

_COLOURS = {
    **{"white": "ffffff", "blue": "1f6fc4", "orange": "f28e2b", "green": "3a9e4a", "red": "d62728"},
    **{"purple": "8e5bb5", "yellow": "f2d933", "brown": "8c564b", "pink": "f5a9d0", "black": "222222"},
}


class Marking(NamedTuple):
    fills: list[str]
    key: str


def marking(at: Mapping[str, object], n: int) -> Marking | None:
    """For the first set or labelling among the loop variables that the colours suffice for."""
    for name, text in at.items():
        if re.fullmatch(r"\{[\d, ]*\}", str(text)):
            members = set(map(int, re.findall(r"\d+", str(text))))
            return Marking(
                [_COLOURS["blue" if v in members else "white"] for v in range(n)], f"{name} is blue"
            )
        labels = str(text)[1:-1].split(", ")
        if str(text).startswith("[") and len(labels) == n and len(set(labels)) <= len(_COLOURS):
            colours = dict(zip(sorted(set(labels), key=lambda x: (len(x), x)), _COLOURS, strict=False))
            key = ", ".join(f"{label} {colour}" for label, colour in colours.items())
            return Marking([_COLOURS[colours[label]] for label in labels], f"{name}: {key}")
    return None

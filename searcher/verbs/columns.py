"""Rows whose values are fields too, since pandas makes a column of each field of a dataclass."""

import copy
from dataclasses import Field
from typing import Any, TypeVar

Row = TypeVar("Row")


class _Fields:
    """Stands for `__dataclass_fields__`. The class keeps its own, and a row adds one for each value."""

    def __init__(self, declared: dict[str, Field[Any]]) -> None:
        self._declared = declared

    def __get__(self, row: Any, kind: type) -> dict[str, Field[Any]]:
        if row is None:
            return self._declared
        fields = {}
        for name, field in self._declared.items():
            for formula in row.values if name == "values" else ():
                if formula not in self._declared and not hasattr(kind, formula):
                    fields[formula] = added = copy.copy(field)
                    added.name, added.init, added.repr = formula, False, False
            fields[name] = field
        return fields


def _value(row: Any, name: str) -> Any:
    try:
        return vars(row)["values"][name]
    except KeyError:
        raise AttributeError(f"{type(row).__name__!r} object has no attribute {name!r}") from None


def with_columns(kind: type[Row]) -> type[Row]:
    """For a dataclass with a dictionary `values`."""
    changed: Any = kind
    changed.__dataclass_fields__, changed.__getattr__ = _Fields(changed.__dataclass_fields__), _value
    return kind

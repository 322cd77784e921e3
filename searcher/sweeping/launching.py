"""A call from Python as the words of a command, so that its run can be resumed without the script."""

import inspect
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any

_FLAGS = {"conjectures": "conjecture", "claims": "claim", "plugins": "plugin"}
_NOT_REPEATED = ("family", "orders", "db", "scheduler")  # a script's cluster ends with the script


class _UnspeakableError(Exception):
    pass


def words_of(
    verb: Callable[..., Any], arguments: Mapping[str, Any], orders: Sequence[int] | None
) -> list[str]:
    """`arguments` may be the verb's locals. There are no words if one is an object, such as a graph."""
    given = {**arguments, **arguments.get("choice", {})}
    try:
        family = _text(given["family"])
        options = [
            word
            for name, parameter in inspect.signature(verb).parameters.items()
            if name in given and name not in _NOT_REPEATED and given[name] != parameter.default
            for word in _option(name, given[name])
        ]
    except _UnspeakableError:
        return []
    source = [family, *([spell_orders(orders)] if orders else [])]
    return (
        [verb.__name__, *options, "--", *source] if family[:1] == "-" else [verb.__name__, *source, *options]
    )


def spell_orders(orders: Sequence[int]) -> str:
    is_range = len(orders) == orders[-1] - orders[0] + 1 > 1
    return f"{orders[0]}..{orders[-1]}" if is_range else ",".join(map(str, orders))


def _option(name: str, value: object) -> Iterator[str]:
    flag = "--" + _FLAGS.get(name, name.replace("_", "-"))
    if isinstance(value, bool) or value is None:
        yield from [flag] * bool(value)
    elif name == "edges" and isinstance(value, list | tuple):
        yield from (flag, "..".join("" if end is None else _text(end) for end in value))
    else:
        for each in value if isinstance(value, list | tuple | set) else [value]:
            yield from (flag, _text(each))


def _text(value: object) -> str:
    if not isinstance(value, str | Real | os.PathLike):
        raise _UnspeakableError
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)

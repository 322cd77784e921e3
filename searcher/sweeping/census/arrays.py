"""Integer arrays that may have a line for each of many million graphs. A constant one takes no memory."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.signedinteger[Any]]
Indices = NDArray[np.intp]

_KINDS = (np.int8, np.int16, np.int32, np.int64)
_ROOM = 2**62


def constant(value: int, length: int) -> Integers:
    return np.broadcast_to(np.array(value, _kind_for(value, value)), length)


def is_constant(array: Integers) -> bool:
    """Whether it is held as one."""
    return array.strides == (0,)


def _kind_for(low: int, high: int) -> Any:
    bits = max(high, -low - 1, 0).bit_length()
    return next(kind for kind, most in zip(_KINDS, (7, 15, 31, 63), strict=True) if bits <= most)


def span(array: Integers) -> tuple[int, int]:
    seen = array[:1] if is_constant(array) else array
    return (int(seen.min()), int(seen.max())) if len(seen) else (0, 0)


def narrowed(array: Integers) -> Integers:
    """A copy in the least memory."""
    low, high = span(array)
    return constant(low, len(array)) if low == high else array.astype(_kind_for(low, high))


def taken(array: Integers, lines: Indices) -> Integers:
    return constant(span(array)[0], len(lines)) if is_constant(array) else array[lines]


def joined(arrays: Sequence[Integers]) -> Integers:
    if all(map(is_constant, arrays)) and len(spans := set(map(span, arrays))) == 1:
        return constant(spans.pop()[0], sum(map(len, arrays)))
    return np.concatenate(arrays)


def ranks(keys: Iterable[Integers], length: int) -> tuple[Indices, Indices]:
    """Numbers the distinct lines from 0, in the order of the keys. Also gives a line for each number.

    Keys are packed into one word for as long as they fit, and the word is then replaced by its rank. Nothing is hashed.
    """
    packed, size = np.zeros(length, np.int64), 1
    for key in keys:
        low, high = span(key)
        if low == high:
            continue
        if size * (high - low + 1) > _ROOM:
            packed, size = _dense(packed, None)
        if size * (high - low + 1) > _ROOM:
            key, distinct = _dense(key, None)
            low, high = 0, distinct - 1
        packed *= high - low + 1
        packed += np.subtract(key, low, dtype=np.int64)
        size *= high - low + 1
    packed, size = _dense(packed, size)
    lines = np.empty(size, np.intp)
    lines[packed] = np.arange(length)
    return packed, lines


def _dense(values: Integers, limit: int | None) -> tuple[NDArray[np.int64], int]:
    """The rank of each value, and how many there are. With a `limit`, the values lie from 0 up to that."""
    if limit is not None and limit <= 2 * len(values):
        present = np.zeros(limit, bool)
        present[values] = True
        return (np.cumsum(present) - 1)[values], int(present.sum())
    order = np.argsort(values)
    in_order = values[order]
    steps = np.zeros(len(values), np.int64)
    np.cumsum(in_order[1:] != in_order[:-1], out=steps[1:])
    del in_order
    found = np.empty(len(values), np.int64)
    found[order] = steps
    return found, int(steps[-1]) + 1 if len(steps) else 0


def totals(numbers: Indices, count: int, weights: Integers) -> NDArray[np.int64]:
    """The sum of the weights for each number."""
    if is_constant(weights):
        return np.bincount(numbers, minlength=count) * span(weights)[0]
    sums = np.zeros(count, np.int64)
    np.add.at(sums, numbers, weights.astype(np.int64))
    return sums

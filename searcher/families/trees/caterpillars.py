"""Caterpillars: the trees whose inner vertices form a path.

Start from the path 0-1-2. Each further vertex hangs from the vertex before it (bit 1), or from that vertex's
parent (bit 0). Two words of n - 3 bits give the same caterpillar only if one is the other reversed, so we keep the
lesser. A run of k zeros makes a vertex of degree k + 2.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from searcher.graphs.batch import Batch

GENERATOR = "searcher caterpillars 1"
"""Change the number whenever the shards' contents change."""

_TAIL_BITS = 14
_BATCH_ROWS = 16_384


def count(n: int, max_degree: int) -> int:
    """By Burnside's lemma, over the ways to write n - 2 as the sum of d - 1 along the inner vertices."""
    if n <= 2 or max_degree < 2:
        return int(n <= 2 and max_degree >= n - 1)
    total, sums = n - 2, [1]
    for _ in range(total):
        sums.append(sum(sums[1 - max_degree :]))
    middles = range(total % 2, min(total, max_degree - 1) + 1, 2)
    return (sums[total] + sum(sums[(total - middle) // 2] for middle in middles)) // 2


def batches(n: int, shard: int, shards: int, max_degree: int) -> Iterator[Batch]:
    """The words are cut into a front and a tail, and the fronts are dealt to the shards in turn."""
    if n <= 2:
        if shard == 0:
            yield Batch(n, "parents", np.zeros((1, n), np.uint8))
        return
    waiting: list[NDArray[np.uint8]] = []
    size = 0
    for rows in _rows(n, shard, shards, max_degree - 2):
        waiting.append(rows)
        if (size := size + len(rows)) >= _BATCH_ROWS:
            yield Batch(n, "parents", np.concatenate(waiting))
            waiting, size = [], 0
    if size:
        yield Batch(n, "parents", np.concatenate(waiting))


def _rows(n: int, shard: int, shards: int, most_zeros: int) -> Iterator[NDArray[np.uint8]]:
    width = min(_TAIL_BITS, (n - 3) // 2)
    tails = [_word(rank, width, most_zeros) for rank in range(_endings(width, 0, most_zeros))]
    mirrored = np.array([int("0" + tail[::-1], 2) for tail in tails])
    leading_zeros = np.array([len(tail) - len(tail.lstrip("0")) for tail in tails])
    tail_rows = _parents(["0" * (n - 3 - width) + tail for tail in tails])
    for rank in range(shard, _endings(n - 3 - width, 0, most_zeros), shards):
        front = _word(rank, n - 3 - width, most_zeros)
        head, middle = int("0" + front[:width], 2), front[width:]
        is_lesser = mirrored >= head + (middle > middle[::-1])
        fits = leading_zeros <= most_zeros - (len(front) - len(front.rstrip("0")))
        yield np.maximum(tail_rows[is_lesser & fits], _parents([front + "0" * width]))


def _parents(words: list[str]) -> NDArray[np.uint8]:
    bits = np.frombuffer("".join("001" + word for word in words).encode(), np.uint8).reshape(len(words), -1)
    before = np.arange(-1, bits.shape[1] - 1).astype(np.uint8)
    return np.maximum.accumulate((bits & 1) * before, axis=1)


@cache
def _endings(length: int, zeros: int, most_zeros: int) -> int:
    """The words of this length that can follow a run of so many zeros."""
    if zeros + length <= most_zeros:
        return 1 << length
    if zeros > most_zeros:
        return 0
    return _endings(length - 1, zeros + 1, most_zeros) + _endings(length - 1, 0, most_zeros)


def _word(rank: int, length: int, most_zeros: int) -> str:
    word, zeros = "", 0
    for left in reversed(range(length)):
        after_zero = _endings(left, zeros + 1, most_zeros)
        if rank < after_zero:
            word, zeros = word + "0", zeros + 1
        else:
            word, zeros, rank = word + "1", 0, rank - after_zero
    return word

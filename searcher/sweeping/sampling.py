"""How much of an order the screen leaves to the exact path. A plan that ignored this would have too few shards."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from searcher.evaluation.question import Question
from searcher.families.family import Family
from searcher.kernels.frame import Code
from searcher.sweeping import planning
from searcher.sweeping.screening import screen_for

_ROWS = 256
_LARGEST_ORDER = 32  # past it, the sample itself may be slow
_ENOUGH_OPEN = 4
"""Fewer open graphs in the sample say little about their share."""

_WORTH_A_SAMPLE = 5.0  # seconds on the exact path, if every graph took it
_LONGEST_LISTING = 0.5  # seconds


class ExactShare(NamedTuple):
    share: float = 0.0
    """Of the graphs, those that some question leaves open."""
    seconds: float = 0.0


def exact_share(
    family: Family, n: int, questions: Sequence[Question], on_compile: Callable[[], None]
) -> ExactShare:
    """From one of many shards, which is spread over the whole order. It does not depend on the machine."""
    graphs = planning.size_of(family, n)
    shards = int(max(1, min(family.max_shards(n), graphs // (4 * _ROWS)))) | 1
    if (
        n > _LARGEST_ORDER
        or graphs < _ROWS
        or planning.is_slow(questions)
        or sum(planning.exact_seconds(question, n) for question in questions) * graphs < _WORTH_A_SAMPLE
        or planning.predicted_seconds(family, n, []) / shards > _LONGEST_LISTING
    ):
        return ExactShare()
    batch = next(family.batches(n, shards // 2, shards), None)
    if batch is None:
        return ExactShare()
    sample = batch.take(np.arange(0, len(batch), -(-len(batch) // _ROWS)))
    screened = screen_for(questions, sample.encoding, on_compile).run(sample)
    counts = [int((each.events["code"] == Code.OPEN).sum()) for each in screened]
    seconds = sum(
        planning.exact_seconds(question, n) * graphs * count / len(sample)
        for question, count in zip(questions, counts, strict=True)
        if count >= _ENOUGH_OPEN
    )
    return ExactShare(max(counts) / len(sample), seconds)

"""Numbers and tests as plain lists of machine values, to pass between functions."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import wraps
from itertools import islice
from typing import TypeVar

from searcher.kernels import ratios
from searcher.kernels.ratios import Factor, Ratio
from searcher.kernels.reals import LARGEST, Faults, Real, Test, whole
from searcher.native.flow import subroutine
from searcher.native.values import INT, NONE, Word, constant

Value = TypeVar("Value", Real, Test)


def pack(value: Real | Test) -> list[Word]:
    if isinstance(value, Test):
        return [*value.faults, value.truth, value.positive, value.negative, value.low, value.high]
    if value.is_whole:
        return [*value.faults, value.low]
    shadow = [value.ratio.top, value.ratio.valid, *ratios.evaluate(value.ratio.bottom)] if value.ratio else []
    return [*value.faults, value.low, value.high, *shadow]


def unpack(like: Value, words: Iterator[Word]) -> Value:
    """The value that `pack(like)` took apart, from the next of `words`. It reads no table afterwards."""
    faults = Faults(*islice(words, len(Faults._fields)))
    if isinstance(like, Test):
        truth, positive, negative, low, high = islice(words, 5)
        return Test(truth, positive, negative, low, high, faults)  # type: ignore[return-value]
    if like.is_whole:
        return whole(next(words), like.least, like.most, faults)
    value = Real(next(words), next(words), like.least, like.most, None, faults)
    if not like.ratio:
        return value
    top, valid, residue, bound = islice(words, 4)
    return replace(
        value, ratio=Ratio(top, {Factor.of(residue, bound): 1} if like.ratio.bottom else {}, valid)
    )


def shared(function: Callable[[Real], Real]) -> Callable[[Real], Real]:
    """Have all uses of a long function call one copy. Its result must have the same form every time."""
    results: list[Real] = []

    def body(low: Word, high: Word, top: Word, valid: Word, residue: Word, bound: Word) -> list[Word]:
        ratio = Ratio(top, {Factor.of(residue, bound): 1}, valid)
        results[:] = [function(Real(low, high, -LARGEST, LARGEST, ratio))]
        return pack(results[0])

    @wraps(function)
    def call(value: Real) -> Real:
        ratio = value.ratio or Ratio(constant(INT, 0), valid=NONE)
        words = (value.low, value.high, ratio.top, ratio.valid, *ratios.evaluate(ratio.bottom))
        returned = subroutine(f"shared {function.__name__}", body, *(word.to_lanes() for word in words))
        result = unpack(results[0], iter(returned))
        return replace(result, faults=value.faults.then(result.faults))

    return call

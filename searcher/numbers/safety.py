"""The net under every rewrite: ball arithmetic, which uses no identity, must agree with its result."""

from collections.abc import Callable

from flint import arb, ctx

from searcher.errors import SearcherError
from searcher.numbers.terms import Number, ball

_BITS = 128  # twice what a sign is first sought with, so it sees into the ties that rewriting is asked about


class RewriteError(SearcherError):
    """A rewrite changed a value. It is a fault of ours: nothing may catch it and go on to a verdict."""


def _same(value: arb) -> arb:
    return value


def confirmed(result: Number, *operands: Number, by: Callable[..., arb] = _same) -> Number:
    """The result of an identity, unless its ball misses what `by` makes of the balls of the operands."""
    if by is _same and result is operands[0]:
        return result
    with ctx.workprec(_BITS):
        before, after = by(*map(ball, operands)), ball(result)
    if before.is_finite() and after.is_finite() and not before.overlaps(after):
        raise RewriteError(
            f"searcher's exact arithmetic contradicts itself, so no verdict is given: {before.str(10)} was "
            f"rewritten as {str(result)[:200]}, which is {after.str(10)}. Please report the formula and the graph"
        )
    return result

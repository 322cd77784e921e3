"""Results as mpmath numbers, each with a relative error below 10^-digits.

A number keeps its digits whatever mpmath's working precision, but arithmetic on it, and `print`, use
that precision: see `mpmath.workdps` and `mpmath.nstr`.
"""

from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction
from typing import Any

from flint import arb, ctx

from searcher.errors import InputError
from searcher.invariants import tree_inverse
from searcher.numbers.value import Value
from searcher.reading import resolve_one
from searcher.theory import entries
from searcher.theory.arguments import MAX_DIGITS, GraphLike, Step, read_step, read_vertex, read_whole
from searcher.theory.results import Bounds, Matrix, PathLU

_GUARD_DIGITS = 10
_MAX_TOTAL_DIGITS = 200_000_000


def to_mpmath(result: Any, digits: int = 15) -> Any:
    """Any exact result in the same shape, with mpmath numbers. A `Matrix` becomes an `mpmath.matrix`."""
    import mpmath

    def convert(part: Any) -> Any:
        if isinstance(part, int | Fraction):
            return mpmath.fdiv(part.numerator, part.denominator)
        if isinstance(part, Value):
            return part.mpf(digits + _GUARD_DIGITS)
        if isinstance(part, Matrix):
            return mpmath.matrix(convert(part.rows))
        if isinstance(part, Mapping):
            return {key: convert(value) for key, value in part.items()}
        if isinstance(part, Bounds | PathLU):
            return type(part)._make(map(convert, part))
        if isinstance(part, list | tuple):
            return (list if isinstance(part, list) else tuple)(map(convert, part))
        raise InputError(f"to_mpmath takes exact results, not a {type(part).__name__}")

    with mpmath.workdps(read_whole("digits", digits, 1, MAX_DIGITS) + _GUARD_DIGITS):
        return convert(result)


def certified_column(
    graph: GraphLike, vertex: Hashable, digits: int = 15, *, h: Step = 1
) -> dict[Hashable, Any]:
    """A column of B as mpmath numbers. No entry underflows, however small.

    A tree of any order takes O(n) steps in ball arithmetic. Other graphs are solved exactly and rounded.
    """
    g, step = resolve_one(graph), read_step(h)
    if not g.is_tree:
        return dict(to_mpmath(entries.column(g, vertex, h=h), digits))
    root = read_vertex(g, vertex)
    column = _certify(lambda: tree_inverse.Multipliers(g, root, arb(step)).column(), g.n, digits)
    return dict(zip(g.vertex_labels, column, strict=True))


def certified_omega(graph: GraphLike, digits: int = 15, *, h: Step = 1) -> Any:
    """ω as an mpmath number, in the manner of `certified_column`."""
    g, step = resolve_one(graph), read_step(h)
    if not g.is_tree:
        return to_mpmath(entries.omega(g, h=h), digits)
    return _certify(lambda: [tree_inverse.least_entry_ball(g, arb(step))], g.n, digits)[0]


def _certify(compute: Callable[[], list[arb]], n: int, digits: int) -> list[Any]:
    """Raise the precision until every ball is narrow enough, and return the midpoints."""
    import mpmath

    digits = read_whole("digits", digits, 1, min(MAX_DIGITS, _MAX_TOTAL_DIGITS // n))
    wanted = (digits + _GUARD_DIGITS) * 10 // 3 + 1
    bits = wanted + 2 * n.bit_length() + 16
    while True:
        with ctx.workprec(bits):
            balls = compute()
            if all(ball.rel_accuracy_bits() >= wanted for ball in balls):
                with mpmath.workprec(wanted):
                    return [mpmath.mpf(tuple(map(int, ball.mid().man_exp()))) for ball in balls]
        bits *= 2

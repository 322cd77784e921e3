"""Enclosures of the eigenvalues of a symmetric matrix whose entries are balls."""

from math import isqrt
from typing import Any

from flint import arb, ctx, fmpz_mat

MAX_BITS = 256
"""The enclosures are refined no further: close eigenvalues make it slow."""


def eigenvalues(lower_triangle: list[arb]) -> list[arb]:
    """Largest first. They are those of a rounded matrix, each moved by at most the rounding's norm (Weyl)."""
    order = isqrt(2 * len(lower_triangle))
    if not all(entry.is_finite() for entry in lower_triangle):
        return [arb("nan")] * order
    mantissa, exponent = max(entry.abs_upper() for entry in lower_triangle).man_exp()
    unit = arb(2) ** (exponent + mantissa.bit_length() - ctx.prec)
    rounded = [int((entry.mid() / unit).mid().fmpq().floor()) for entry in lower_triangle]
    error = max(
        (entry - unit * near).abs_upper() for entry, near in zip(lower_triangle, rounded, strict=True)
    )
    rows = [
        [rounded[max(i, j) * (max(i, j) + 1) // 2 + min(i, j)] for j in range(order)] for i in range(order)
    ]
    found: Any = fmpz_mat(rows).charpoly().complex_roots()
    roots = [root.real for root, times in found for _ in range(times)]
    # The k-th largest of some numbers lies between the k-th largest of their lower and upper bounds.
    lows = sorted((root.lower() for root in roots), reverse=True)
    highs = sorted((root.upper() for root in roots), reverse=True)
    moved = arb(0, (error * order).upper())
    return [low.union(high) * unit + moved for low, high in zip(lows, highs, strict=True)]

"""The determinant, the rank and the permanent of a square matrix of any exact numbers."""

from itertools import chain
from typing import Any

from flint import fmpq, fmpq_mat

from searcher.numbers.arithmetic import divide, simplify
from searcher.numbers.order import sign
from searcher.numbers.surds import multiply
from searcher.numbers.terms import Irrational, Number, Undecided

Rows = list[list[Number]]

_MOST_MINORS = 3_000_000
"""Partial sums that a permanent may hold at once. A full matrix of order 24 fits."""


def _rational(rows: Rows) -> Any:
    return None if Irrational in set(map(type, chain.from_iterable(rows))) else fmpq_mat(rows)  # type: ignore[arg-type]


def det(rows: Rows) -> Number:
    if (matrix := _rational(rows)) is not None:
        return fmpq(matrix.det())
    found, product = _eliminated(rows)
    return product if found == len(rows) else 0


def rank(rows: Rows) -> int:
    return int(matrix.rank()) if (matrix := _rational(rows)) is not None else _eliminated(rows)[0]


def _eliminated(rows: Rows) -> tuple[int, Number]:
    """The number of pivots, and their product with the sign of their order."""
    found, rows = 0, [[simplify(entry) for entry in row] for row in rows]
    product: Number = 1
    while rows and rows[0]:
        place = next((place for place, row in enumerate(rows) if sign(row[0])), None)
        if place is None:
            rows = [row[1:] for row in rows]
            continue
        pivot, *rest = rows.pop(place)
        found, product = found + 1, simplify(multiply(product, -pivot if place % 2 else pivot))
        factors = [simplify(divide(row[0], pivot)) for row in rows]
        rows = [
            [simplify(x - multiply(factor, y)) for x, y in zip(row[1:], rest, strict=True)]
            for factor, row in zip(factors, rows, strict=True)
        ]
    return found, product


def permanent(rows: Rows) -> Number:
    """Row by row, with one sum for each set of columns used. A column is dropped once no later row can use it."""
    scale: Any = 1
    matrix = _rational(rows)
    if matrix is not None:
        whole, scale = matrix.numer_denom()
        rows = [list(map(int, row)) for row in whole.tolist()]
    times: Any = multiply if matrix is None else int.__mul__
    left = [{1 << j: x for j, x in enumerate(row) if isinstance(x, Irrational) or x} for row in rows]
    sums: dict[int, Number] = {0: 1}
    seen: set[int] = set()
    while left and sums:
        row = min(left, key=lambda row: len(row.keys() - seen))
        left.remove(row)
        seen.update(row)
        due, following = sum(seen.difference(*left)), dict[int, Number]()
        for used, total in sums.items():
            for column, entry in row.items():
                if not used & column and (now := used | column) & due == due:
                    following[now] = following.get(now, 0) + times(total, entry)
            if len(following) > _MOST_MINORS:
                raise Undecided(f"a permanent with more than {_MOST_MINORS:,} partial sums")
        sums = following
    return divide(sum(sums.values()), fmpq(scale) ** len(rows))

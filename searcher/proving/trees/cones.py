"""Exact linear algebra on short vectors."""

from collections.abc import Callable, Iterable, Sequence
from math import gcd, lcm
from operator import mul
from typing import Any

from flint import fmpq, fmpq_mat

Vector = tuple[int, ...]


def primitive(values: Iterable[int | fmpq]) -> Vector:
    """The least positive multiple that is whole."""
    ratios = [fmpq(value) for value in values]
    scale = lcm(*(int(ratio.q) for ratio in ratios))
    whole = [int((ratio * scale).p) for ratio in ratios]
    common = gcd(*whole) or 1
    return tuple(value // common for value in whole)


def echelon(rows: Sequence[Sequence[Any]]) -> tuple[list[list[fmpq]], list[int]]:
    """The rows of the reduced echelon form that are not 0, and their pivots."""
    if not rows:
        return [], []
    reduced, rank = fmpq_mat([list(row) for row in rows]).rref()
    kept = reduced.tolist()[:rank]
    return kept, [next(place for place, value in enumerate(row) if value) for row in kept]


def facets_of(rays: Sequence[Vector], check_time: Callable[[], None]) -> list[Vector]:
    """The linear forms that bound the cone of these rays, which span the space: the double description method."""
    basis = echelon(list(zip(*rays, strict=True)))[1]
    inverse: Any = fmpq_mat([list(rays[k]) for k in basis]).inv()
    forms = {
        primitive(row): frozenset(basis) - {k}
        for k, row in zip(basis, inverse.transpose().tolist(), strict=True)
    }
    for place, ray in enumerate(rays):
        check_time()
        values = {form: sum(map(mul, form, ray)) for form in forms}
        kept = {
            form: on | {place} if values[form] == 0 else on for form, on in forms.items() if values[form] >= 0
        }
        for below in (form for form in forms if values[form] < 0):
            for above in (form for form in forms if values[form] > 0):
                shared = forms[below] & forms[above]
                if len(shared) >= len(ray) - 2 and sum(shared <= on for on in forms.values()) == 2:
                    mixed = (values[above] * x - values[below] * y for x, y in zip(below, above, strict=True))
                    kept[primitive(mixed)] = shared | {place}
        forms = kept
    return list(forms)

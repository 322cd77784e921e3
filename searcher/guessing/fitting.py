"""The search for a closed form of a sequence of rationals, and the rule by which one counts."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import takewhile
from typing import Generic, TypeVar

from searcher.guessing import writing
from searcher.guessing.sequences import GOLDEN, ONE, Atom, Root, span
from searcher.guessing.solving import Data, Quotient, is_printable, recurrence, solve

Place = TypeVar("Place", int, tuple[int, int])
"""Where a value belongs: an order, or an order and a parameter."""

MODULI = (1, 2, 3, 4)

_MOST_DEGREES = 16
_MOST_POWERS = 5
_CONVINCING = 8
"""A form that predicts so many orders ends the search in its class."""
_RICH_BITS = 14
_MULTIPLES = ((1,), (0, 1), (1, 2), (0, 1, 2), (1, 3), (0, 1, 2, 3))


@dataclass(frozen=True)
class Fit(Generic[Place]):
    formula: str
    fitted: list[Place]
    confirmed: list[Place]


@dataclass(frozen=True)
class _Form:
    """For the orders of one class."""

    quotient: Quotient
    needs: int = 0
    """The terms that it took to find its atoms, where they came from the data."""

    def matched(self, data: Data) -> list[int]:
        return list(takewhile(lambda n: self.quotient.at(n) == data[n], reversed(list(data))))[::-1]

    def fitted(self, data: Data) -> list[int]:
        return max(self.quotient.determined_by(data), list(data)[: self.needs], key=len)


def fit(data: Data, roots: Sequence[Root] = ()) -> Fit[int] | None:
    """The form that predicts most, if any predicts enough. `roots` may be in a quotient, beside the usual ones."""
    if len(data) < 3 or not is_printable(data[min(data)]):
        return None
    stride = math.gcd(*(n - min(data) for n in data))
    found: list[Fit[int]] = []
    for modulus in (stride * modulus for modulus in MODULI):
        tried = (_rounded(data, modulus, stride), _by_classes(data, modulus, roots))
        found += [
            one for one in tried if one and is_convincing(one.fitted, one.confirmed, data, modulus > stride)
        ]
        if any(len(one.confirmed) >= _CONVINCING and _is_plain(one.formula) for one in found):
            break
    return min(
        found, key=lambda one: (one.fitted[0], not _is_plain(one.formula), len(one.formula)), default=None
    )


def _is_plain(formula: str) -> bool:
    return "sqrt" not in formula and "(-" not in formula


def is_convincing(fitted: Sequence[int], confirmed: Sequence[int], data: Data, by_cases: bool) -> bool:
    """Small whole numbers agree by chance, so more of them are asked for than of long ones."""
    values = {data[n] for n in confirmed}
    rich = len(values) > 1 and all((v.numerator * v.denominator).bit_length() >= _RICH_BITS for v in values)
    left_out = len(data) - len(fitted) - len(confirmed)
    needed = max(2, math.ceil(len(fitted) / 3) if rich else len(fitted))
    return len(confirmed) >= max(
        needed + (not rich) * (bool(left_out) + by_cases), min(left_out, _CONVINCING)
    )


def _from(data: Data, least: int) -> Data:
    return {n: value for n, value in data.items() if n >= least}


def _by_classes(data: Data, modulus: int, roots: Sequence[Root]) -> Fit[int] | None:
    forms, least = {}, 0
    for residue in sorted({n % modulus for n in data}):
        own = {n: value for n, value in data.items() if n % modulus == residue}
        if not (form := _best_form(own, modulus, roots)):
            return None
        forms[residue] = form
        least = max([least, *(n + 1 for n in own.keys() - set(form.matched(own)))])
    data, fitted, texts = _from(data, least), [], {}
    for residue, form in forms.items():
        own = {n: value for n, value in data.items() if n % modulus == residue}
        if len(own) < 2 or len(used := form.fitted(own)) == len(own):
            return None
        fitted += used
        texts[residue] = writing.quotient_text(form.quotient, min(own))
    return Fit(writing.by_cases(texts, modulus), sorted(fitted), sorted(data.keys() - fitted))


def _best_form(data: Data, step: int, roots: Sequence[Root]) -> _Form | None:
    best, most = None, 0
    for above, below, needs in _shapes(data, step, roots):
        parameters = max(needs, len(above) + len(below) - 1)
        if len(data) - parameters > most and (quotient := solve(data, above, below)):
            form = _Form(quotient, needs)
            if (predicted := len(form.matched(data)) - parameters) > most:
                best, most = form, predicted
            if most >= _CONVINCING:
                break
    return best


def _shapes(
    data: Data, step: int, roots: Sequence[Root]
) -> Iterator[tuple[Sequence[Atom], Sequence[Atom], int]]:
    """The atoms above and below the line, simple ones first, and how many terms it took to choose them."""
    for degrees in range(_MOST_DEGREES + 1):
        for below in range(degrees + 1):
            yield span({ONE: degrees - below + 1}, 1), span({ONE: below + 1}, 1), 0

    def atoms(of: Callable[[Fraction], Fraction | int]) -> Sequence[Atom]:
        found = recurrence({n: Fraction(of(value)) for n, value in data.items()}, step)
        return span((found and found.roots()) or {}, step)

    if plain := atoms(lambda value: value):
        yield plain, [Atom()], 2 * len(plain)
    if inverse := atoms(lambda value: 1 / value if value else 0):
        yield [Atom()], inverse, 2 * len(inverse)
    if all(value.denominator == 1 for value in data.values()):
        return
    if (above := atoms(lambda value: value.numerator)) and (under := atoms(lambda value: value.denominator)):
        yield above, under, 2 * max(len(above), len(under))
    # Reducing a fraction can hide the recurrences of its two parts, so likely roots are tried outright.
    powers = [
        [root.power(multiple * stride) for multiple in multiples]
        for root in dict.fromkeys([GOLDEN, Root(Fraction(2)), Root(Fraction(3)), *roots])
        for stride in (range(1, 2 * step + 1) if root == GOLDEN else {1, step})
        for multiples in _MULTIPLES
    ]
    powers.append([Root(Fraction(base)) for base in (1, 2, 3)])
    spans = (
        span(dict.fromkeys(chosen, count), step) for chosen in powers for count in range(1, _MOST_POWERS + 1)
    )
    yield from ((both, both, 0) for both in sorted(spans, key=len))


def _rounded(data: Data, modulus: int, stride: int) -> Fit[int] | None:
    """A polynomial, or the inverse of one, whose constant term alone goes by the class: floor(n²/4), say."""
    residues = sorted({n % modulus for n in data})
    periodic = [Atom(step=modulus, residue=residue) for residue in residues]
    for degree in range(1, 7) if modulus > stride else ():
        powers = [Atom(power) for power in range(1, degree + 1)]
        for inverted in (False, True) if all(data.values()) else (False,):
            values: Data = {n: 1 / value if inverted else value for n, value in data.items()}
            if not (quotient := solve(values, powers + periodic, [Atom()])):
                continue
            matched = _Form(quotient).matched(values)
            if len(matched) <= len(powers + periodic) + 1:
                continue
            values = _from(values, matched[0])
            text = None
            if all(value.denominator == 1 for value in values.values()):
                text = writing.floor_text(
                    *([quotient.above[atom] for atom in part] for part in (powers, periodic))
                )
                text = f"1/({text})" if text and inverted else text
            texts = {}
            for residue, atom in zip(residues, periodic, strict=True):
                sides = [
                    {Atom(): quotient.above[atom]} | {p: quotient.above[p] for p in powers},
                    quotient.below,
                ]
                texts[residue] = writing.quotient_text(Quotient(*sides[:: -1 if inverted else 1]), 0)
            fitted = quotient.determined_by(values)
            return Fit(text or writing.by_cases(texts, modulus), fitted, matched[len(fitted) :])
    return None

"""A closed form of exact values, checked by evaluating the very text that is printed."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import takewhile

from flint import fmpq

from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Question
from searcher.formula.parser import parse
from searcher.formula.syntax import Signature
from searcher.graphs.graph import Graph
from searcher.guessing import writing
from searcher.guessing.fitting import Fit, Place, fit, is_convincing
from searcher.guessing.sequences import Root
from searcher.guessing.solving import as_fraction, is_printable, recurrence
from searcher.guessing.table import are_equal
from searcher.invariants.facts import Facts
from searcher.numbers import Irrational, Number, Undecided, compare, minimal_polynomial
from searcher.numbers.surds import as_surds

Values = Mapping[int, Number]
Fitter = Callable[[dict[Place, Fraction]], Fit[Place] | None]

_MOST_RADICALS = 8


class ClosedForm:
    """A formula in n alone."""

    def __init__(self, text: str) -> None:
        self._evaluator = ExactEvaluator(
            Question(text, parse(text, {"n": Signature()}, "number").tree, goal="min")
        )

    def at(self, n: int) -> Number | None:
        return self._evaluator.answer(Facts(Graph(n, ()))).value


def closed_form(values: Values, h: Fraction) -> Fit[int] | None:
    """It gives every value from its first order on."""
    # Entries of B along a path obey this recurrence, so its roots are likely in a quotient.
    roots = [Root(2 + 1 / h, Fraction(1))] * (h != 1)
    checked = (_checked(found, values) for found in written_with(values, lambda data: fit(data, roots)))
    return next(filter(None, checked), None)


def written_with(values: Mapping[Place, Number], fitter: Fitter[Place]) -> Iterator[Fit[Place]]:
    """Forms whose rational parts `fitter` finds, the plainest first. Each still has to be checked."""
    rational = _rational(values)
    irrational = len(values) - len(rational)
    if 2 * irrational < len(values) and (found := fitter(rational)):
        yield found
    for way in (_surd, _radicals) if irrational else ():
        if found := way(values, fitter):
            yield found


def _checked(found: Fit[int], values: Values) -> Fit[int] | None:
    form = ClosedForm(found.formula)
    matched = set(takewhile(lambda n: are_equal(form.at(n), values[n]), sorted(values, reverse=True)))
    confirmed = sorted(matched.difference(found.fitted))
    return (
        Fit(found.formula, sorted(matched.intersection(found.fitted)), confirmed)
        if len(confirmed) >= 2
        else None
    )


def _rational(values: Mapping[Place, Number]) -> dict[Place, Fraction]:
    return {n: as_fraction(fmpq(value)) for n, value in values.items() if not isinstance(value, Irrational)}


def is_fittable(value: Number) -> bool:
    """Whether it is rational, a root of a quadratic, or a sum of square roots."""
    return _surds(value) is not None or _quadratic(value) is not None


def _quadratic(value: Number) -> tuple[Fraction, Fraction] | None:
    """(p, q) for the irrational p ± sqrt(q)."""
    with suppress(Undecided):
        polynomial = minimal_polynomial(value, 16)
        if polynomial.degree() == 2:
            middle = as_fraction(-polynomial[1] / 2)
            return middle, middle**2 - as_fraction(polynomial[0])
    return None


def _surd(values: Mapping[Place, Number], fitter: Fitter[Place]) -> Fit[Place] | None:
    """p(n) ± sqrt(q(n)). The orders at which the root is rational are left for the check."""
    parts = {n: pair for n, value in values.items() if (pair := _quadratic(value))}
    if not parts:
        return None
    middle = fitter({place: pair[0] for place, pair in parts.items()})
    square = middle and fitter({place: pair[1] for place, pair in parts.items()})
    if not (middle and square):
        return None
    centre = parts[max(parts)][0]
    sign = "+" if compare(values[max(parts)], fmpq(centre.numerator, centre.denominator)) > 0 else "-"
    before = f"({middle.formula})" if " if " in middle.formula else middle.formula
    text = (f"{before} {sign} " if before != "0" else sign.strip("+")) + f"sqrt({square.formula})"
    fitted = sorted(set(middle.fitted + square.fitted))
    return Fit(text, fitted, sorted(parts.keys() - fitted))


def _surds(value: Number) -> dict[Fraction, Fraction] | None:
    """The coefficient of each square root, by what is under it. The rational part is under 1."""
    pairs = as_surds(value) if isinstance(value, Irrational) else [(fmpq(value), 1)]
    return {as_fraction(fmpq(under)): as_fraction(times) for times, under in pairs} if pairs else None


def _radicals(values: Mapping[Place, Number], fitter: Fitter[Place]) -> Fit[Place] | None:
    """Σ c(n)·sqrt(r) over the radicands r that keep coming back, and ± sqrt(q(n)) for each that moves."""
    sums = {place: surds for place, value in values.items() if (surds := _surds(value))}
    seen = Counter(under for surds in sums.values() for under in surds)
    for share in (5, 2):  # a fixed root may come at one residue of n alone
        fixed = sorted(under for under, times in seen.items() if times > 1 and times * share > len(sums))
        moving = {
            place: sorted(times * abs(times) * under for under, times in surds.items() if under not in fixed)
            for place, surds in sums.items()
        }
        count = max(map(len, moving.values()), default=0)
        places = [place for place in sums if len(moving[place]) == count]
        if not places or not is_printable(*fixed) or len(fixed) + count > _MOST_RADICALS:
            continue
        terms = [("+", f"sqrt({under})" * (under != 1)) for under in fixed]
        columns = [{place: sums[place].get(under, Fraction(0)) for place in places} for under in fixed]
        for rank in range(count):
            terms.append(("+" if moving[places[-1]][rank] > 0 else "-", "sqrt({})"))
            columns.append({place: abs(moving[place][rank]) for place in places})
        fits = [one for one in takewhile(bool, map(fitter, columns)) if one]
        if len(fits) == len(columns):
            fitted = sorted({place for one in fits for place in one.fitted})
            text = writing.radicals_text(terms, [one.formula for one in fits])
            return Fit(text, fitted, sorted(set(places).difference(fitted)))
    return None


def recurrence_of(values: Values) -> str | None:
    """For values whose recurrence has no closed form that a formula can spell."""
    data = _rational(values)
    if len(data) < max(3, len(values)):
        return None
    step = math.gcd(*(n - min(data) for n in data))
    if not (found := recurrence(data, step)):
        return None
    orders = [n for n in data if n >= found.holds_from]
    if not is_convincing(orders[: 2 * found.order], orders[2 * found.order :], data, False):
        return None
    return f"{writing.recurrence_text(found, step)} for n >= {found.holds_from + found.order * step}"

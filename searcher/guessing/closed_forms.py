"""A closed form of exact values, checked by evaluating the very text that is printed."""

import math
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import takewhile

from flint import fmpq

from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Question
from searcher.formula.parser import parse
from searcher.formula.syntax import Signature
from searcher.graphs.graph import Graph
from searcher.guessing.fitting import Fit, fit, is_convincing
from searcher.guessing.sequences import Root
from searcher.guessing.solving import as_fraction, recurrence
from searcher.guessing.table import are_equal
from searcher.guessing.writing import recurrence_text
from searcher.invariants.facts import Facts
from searcher.numbers import Irrational, Number, Undecided, compare, minimal_polynomial

Values = Mapping[int, Number]


class ClosedForm:
    """A formula in n alone."""

    def __init__(self, text: str) -> None:
        self._evaluator = ExactEvaluator(
            Question(text, parse(text, {"n": Signature()}, "number").tree, goal="min")
        )

    def at(self, n: int) -> Number | None:
        return self._evaluator.answer(Facts(Graph(n, ()))).value


def closed_form(values: Values, h: Fraction) -> Fit | None:
    """It gives every value from its first order on."""
    # Entries of B along a path obey this recurrence, so its roots are likely in a quotient.
    roots = [Root(2 + 1 / h, Fraction(1))] * (h != 1)
    rational = _rational(values)
    irrational = len(values) - len(rational)
    found = fit(rational, roots) if 2 * irrational < len(values) else None
    found = _checked(found, values)
    return found or (_checked(_surd(values), values) if irrational else None)


def _checked(found: Fit | None, values: Values) -> Fit | None:
    if found is None:
        return None
    form = ClosedForm(found.formula)
    matched = set(takewhile(lambda n: are_equal(form.at(n), values[n]), sorted(values, reverse=True)))
    confirmed = sorted(matched.difference(found.fitted))
    return (
        Fit(found.formula, sorted(matched.intersection(found.fitted)), confirmed)
        if len(confirmed) >= 2
        else None
    )


def _rational(values: Values) -> dict[int, Fraction]:
    return {n: as_fraction(fmpq(value)) for n, value in values.items() if not isinstance(value, Irrational)}


def is_fittable(value: Number) -> bool:
    """Whether it is rational, or a root of a quadratic."""
    return not isinstance(value, Irrational) or _quadratic(value) is not None


def _quadratic(value: Number) -> tuple[Fraction, Fraction] | None:
    """(p, q) for the irrational p ± sqrt(q)."""
    with suppress(Undecided):
        polynomial = minimal_polynomial(value, 16)
        if polynomial.degree() == 2:
            middle = as_fraction(-polynomial[1] / 2)
            return middle, middle**2 - as_fraction(polynomial[0])
    return None


def _surd(values: Values) -> Fit | None:
    """p(n) ± sqrt(q(n)). The orders at which the root is rational are left for the check."""
    parts = {n: pair for n, value in values.items() if (pair := _quadratic(value))}
    middle, square = (fit({n: pair[place] for n, pair in parts.items()}) for place in (0, 1))
    if not (middle and square):
        return None
    centre = parts[max(parts)][0]
    sign = "+" if compare(values[max(parts)], fmpq(centre.numerator, centre.denominator)) > 0 else "-"
    before = f"({middle.formula})" if " if " in middle.formula else middle.formula
    text = (f"{before} {sign} " if before != "0" else sign.strip("+")) + f"sqrt({square.formula})"
    fitted = sorted({*middle.fitted, *square.fitted})
    return Fit(text, fitted, sorted(parts.keys() - fitted))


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
    return f"{recurrence_text(found, step)} for n >= {found.holds_from + found.order * step}"

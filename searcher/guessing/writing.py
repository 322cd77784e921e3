"""Closed forms as formulas, as short as they can be made."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from flint import fmpz, fmpz_poly

from searcher.guessing.sequences import ONE, Root, fib
from searcher.guessing.solving import Quotient, Recurrence, Sum

Summand = tuple[int, list[str]]
"""A whole number times factors, each of which can stand beside a `*`."""

_SHIFTS = sorted(range(-40, 41), key=abs)


def quotient_text(quotient: Quotient, least: int) -> str:
    """For the orders that are `least` or more, and alike modulo the step of its atoms."""
    entries = [factor for side in (quotient.above, quotient.below) for factor in side.values()]
    scale = math.lcm(*(factor.denominator for factor in entries))
    (top, above), (bottom, below) = (
        _gathered(_terms({atom: factor * scale for atom, factor in side.items()}, least))
        for side in (quotient.above, quotient.below)
    )
    ratio = Fraction(top, bottom)
    if not ratio or (ratio.denominator == 1 and not below):
        return _bare((ratio.numerator, above))
    divisor = _product((ratio.denominator, below))
    alone = len(below) + (ratio.denominator > 1) == 1
    return f"{_product((ratio.numerator, above))}/{divisor if alone else f'({divisor})'}"


def floor_text(coefficients: Sequence[Fraction], constants: Sequence[Fraction]) -> str | None:
    """Σ coefficients[i]·n^(i+1) + constants[n % q] as one floor, for a sequence of whole numbers."""
    divisor = math.lcm(*(c.denominator for c in coefficients))
    whole = [int(c * divisor) for c in coefficients]
    offsets = range(math.ceil(max(constants) * divisor), math.floor(min(constants) * divisor) + divisor)
    terms = [_gathered(_polynomial([offset, *whole])) for offset in offsets[:64]]
    return min((f"{_product(term)}//{divisor}" for term in terms if term[0] > 0), key=len, default=None)


def by_cases(texts: dict[int, str], modulus: int) -> str:
    """One formula for each residue."""
    *first, (_, last) = texts.items()
    return (
        "".join(f"{text} if n%{modulus} == {residue} else " for residue, text in first if text != last) + last
    )


def radicals_text(terms: Sequence[tuple[str, str]], formulas: Sequence[str]) -> str:
    """Each term is a sign and a root. Its formula goes in the root's {}, or else multiplies it."""
    text = ""
    for (sign, root), formula in zip(terms, formulas, strict=True):
        if "{}" in root:
            term = root.format(formula)
        elif root and " " in re.sub(r"\([^()]*\)", "", formula):
            term = f"({formula})*{root}"
        elif root:
            times, line, divisor = (
                formula.rpartition("/") if re.search(r"[^/]/\d+$", formula) else (formula, "", "")
            )
            term = re.sub(r"^(-?)1\*", r"\1", f"{times}*{root}{line}{divisor}")
        else:
            term = f"({formula})" if " if " in formula else formula
        text += "" if formula == "0" else f" - {term[1:]}" if term[0] == "-" else f" {sign} {term}"
    return text[3:] if text.startswith(" +") else f"-{text[3:]}"


def recurrence_text(recurrence: Recurrence, step: int) -> str:
    """Such as `v(n) = v(n-1) + v(n-3)`."""
    scale = math.lcm(*(c.denominator for c in recurrence.coefficients))
    earlier = enumerate(recurrence.coefficients[-2::-1], 1)
    right = _sum((int(-c * scale), [f"v(n-{back * step})"]) for back, c in earlier)
    return f"{_product((scale, ['v(n)']))} = {right}"


def _product(term: Summand) -> str:
    number, factors = term
    if not factors or not number:
        return str(number)
    return {1: "", -1: "-"}.get(number, f"{number}*") + "*".join(factors)


def _bare(term: Summand) -> str:
    """Without brackets round the whole."""
    number, factors = term
    if abs(number) == 1 and len(factors) == 1 and isinstance(factors[0], _Bracketed):
        return _sum(
            sorted(
                ((number * c, rest) for c, rest in factors[0].terms), key=lambda t: number < 0 and t[0] < 0
            )
        )
    return _product(term)


def _sum(terms: Iterable[Summand]) -> str:
    written = [_product(term) for term in terms if term[0]] or ["0"]
    return written[0] + "".join(f" - {text[1:]}" if text[0] == "-" else f" + {text}" for text in written[1:])


class _Bracketed(str):
    """A sum as a factor."""

    terms: list[Summand]

    @classmethod
    def of(cls, terms: list[Summand]) -> "_Bracketed":
        factor = cls(f"({_sum(terms)})")
        factor.terms = terms
        return factor


def _gathered(terms: Iterable[Summand]) -> Summand:
    """A sum as one term."""
    kept = [term for term in terms if term[0]]
    if len(kept) < 2:
        return kept[0] if kept else (0, [])
    content = math.gcd(*(number for number, _ in kept)) * (1 if kept[0][0] > 0 else -1)
    return content, [_Bracketed.of([(number // content, factors) for number, factors in kept])]


def _expanded(coefficients: Sequence[int]) -> list[Summand]:
    return [(c, [f"n^{power}"] if power > 1 else ["n"] * power) for power, c in enumerate(coefficients)][::-1]


def _polynomial(coefficients: Sequence[int]) -> list[Summand]:
    """Factored, unless that is much longer."""
    expanded = [term for term in _expanded(coefficients) if term[0]]
    content, factors = fmpz_poly(list(coefficients)).factor()
    if len(expanded) < 2 or sum(power for _, power in factors) < 2:
        return expanded
    written = sorted(
        (
            _product(_gathered(_expanded([int(c) for c in factor.coeffs()]))) + f"^{power}" * (power > 1)
            for factor, power in factors
        ),
        key=lambda text: (len(text), text),
    )
    factored = [(int(content), written)]
    return factored if len(_sum(factored)) <= len(_sum(expanded)) + 4 else expanded


def _times(coefficients: Sequence[int], factors: list[str]) -> Summand:
    number, own = _gathered(_polynomial(coefficients))
    return number, own + factors


def _terms(side: Sum, least: int) -> list[Summand]:
    """The coefficients are whole numbers."""
    by_root: dict[Root, list[list[int]]] = {}
    step, size = max(atom.step for atom in side), 1 + max(atom.power for atom in side)
    for atom, factor in side.items():
        by_root.setdefault(atom.root, [[0] * size, [0] * size])[atom.which][atom.power] = int(factor)
    terms: list[Summand] = []
    for root in sorted(by_root, key=lambda root: (root == ONE, -abs(root.total))):
        first, second = by_root[root]
        if root == ONE:
            terms += _polynomial(first)
        elif root.product is None:
            terms.append(_power_term(first, root.total, step, least))
        elif root.golden:
            terms += _fibonacci_terms(first, second, *root.golden, step, least)
        else:
            terms += _surd_terms(first, second, root.total, root.product, step, least)
    return terms


def _index(stride: int, shift: int, step: int, least: int) -> str:
    """stride·(n // step) + shift."""
    if stride % step:
        return _sum([(stride, [f"(n//{step})" if stride > 1 else f"n//{step}"]), (shift, [])])
    return _sum([(stride // step, ["n"]), (shift - stride // step * (least % step), [])])


def _raised(base: str, exponent: str) -> str:
    return "^".join(text if text.isalnum() else f"({text})" for text in (base, exponent))


def _power_term(coefficients: Sequence[int], base: Fraction, step: int, least: int) -> Summand:
    number, factors = _times(coefficients, [])
    shift = 0
    while number and base.denominator == 1 and base > 1 and number % base == 0:
        number, shift = number // int(base), shift + 1
    return number, [*factors, _raised(str(base), _index(1, shift, step, least))]


def _fibonacci_terms(
    first: Sequence[int], second: Sequence[int], scale: Fraction, stride: int, step: int, least: int
) -> list[Summand]:
    """first·F(m) + second·F(m+1), in whichever two nearby Fibonacci numbers make it simplest."""
    power = [] if scale == 1 else [_raised(str(scale), _index(1, 0, step, least))]

    def options(t: int) -> Iterator[list[tuple[int, list[int]]]]:
        """By F(a+b) = F(a−1)F(b) + F(a)F(b+1), with b = m + t."""
        low, high = (
            [x * fib(up - t - 1) + y * fib(up - t) for x, y in zip(first, second, strict=True)]
            for up in (0, 1)
        )
        yield [(t + 1, high), (t, low)]
        yield [(t + 1, [x + y for x, y in zip(low, high, strict=True)]), (t - 1, [-x for x in low])]

    def cost(option: list[tuple[int, list[int]]]) -> tuple[int, ...]:
        used = [(shift, row) for shift, row in option if any(row)]
        undefined = any(stride * (least // step) + shift < 0 for shift, _ in used)
        numbers = [number for _, row in used for number in row if number]
        return (
            undefined,
            len(used),
            len(numbers),
            sum(map(abs, numbers)),
            len({number > 0 for number in numbers}),
        )

    best = min((option for t in _SHIFTS for option in options(t)), key=cost)
    return [_times(row, [*power, f"fib({_index(stride, shift, step, least)})"]) for shift, row in best]


def _surd_terms(
    first: Sequence[int], second: Sequence[int], total: Fraction, product: Fraction, step: int, least: int
) -> list[Summand]:
    """Lucas's U and V by Binet's formulas."""
    square = total**2 / 4 - product
    factors = fmpz(square.numerator * square.denominator).factor()
    outside = Fraction(math.prod(int(p) ** (e // 2) for p, e in factors), square.denominator)
    surd = f"sqrt({math.prod(int(p) for p, e in factors if e % 2)})"

    def multiple(factor: Fraction) -> str:
        return _product((factor.numerator, [surd])) + f"/{factor.denominator}" * (factor.denominator > 1)

    high, low = (
        _raised(f"{total / 2} {sign} {multiple(outside)}", _index(1, 0, step, least)) for sign in "+-"
    )
    u = _Bracketed.of([(1, [f"({high} - {low})/({multiple(2 * outside)})"])])
    return [_times(first, [u]), _times(second, [_Bracketed.of([(1, [high]), (1, [low])])])]

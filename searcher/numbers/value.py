"""The exact value that results hand to users."""

import contextlib
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import total_ordering
from typing import Any

from flint import fmpq

from searcher import numbers
from searcher.numbers import Irrational, Number
from searcher.numbers.rounding import rounded


@total_ordering
class Value:
    """An exact real number. It compares exactly with integers, Fractions and other Values.

    `str` gives `1/38`, `5/2 - sqrt(17)/2` or `root(x^3 - 7*x^2 + 13*x - 5, 3)`, the third largest root.
    Two values that agree as far as the precision limit reaches, like sin(2) and 2*sin(1)*cos(1),
    compare as equal. `between(low, high)` is a number that could only be enclosed.
    """

    def __init__(self, number: Number) -> None:
        simple = numbers.simplify(number)
        self._number = simple if isinstance(simple, Irrational) else fmpq(simple)

    @property
    def fraction(self) -> Fraction | None:
        """The value if it is rational, else None."""
        if isinstance(self._number, Irrational):
            return None
        return Fraction(int(self._number.p), int(self._number.q))

    def decimal(self, digits: int = 6) -> str:
        """The value rounded to that many significant digits, or to as many as are known. Halves go to even."""
        return rounded(self._number, digits)

    def mpf(self, digits: int = 15) -> Any:
        """The value as an mpmath number with that many correct digits."""
        import mpmath

        with mpmath.workdps(digits):
            return mpmath.mpf(self.decimal(digits + 5))

    def __float__(self) -> float:
        if (fraction := self.fraction) is not None:
            with contextlib.suppress(OverflowError):
                return float(fraction)
        around = numbers.enclose(self._number, 80)
        return float(around.mid()) if abs(around) > 0 else 0.0

    def __str__(self) -> str:
        return str(self._number)

    def __repr__(self) -> str:
        return f"<Value {self}>"

    def __hash__(self) -> int:
        return hash(self.fraction)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Value | int | Fraction) and self._compare(other) == 0

    def __lt__(self, other: "Value | int | Fraction") -> bool:
        if not isinstance(other, Value | int | Fraction):
            return NotImplemented
        return self._compare(other) < 0

    def _compare(self, other: "Value | int | Fraction") -> int:
        number = other._number if isinstance(other, Value) else fmpq(other.numerator, other.denominator)
        try:
            return numbers.compare(self._number, number)
        except numbers.Undecided:
            return 0

    def __reduce__(self) -> tuple[Any, ...]:
        return from_json, (to_json(self),)


def number_of(value: Value) -> Number:
    return value._number


def to_json(value: Value) -> Any:
    return numbers.dump(value._number)


def from_json(data: Any) -> Value:
    value = Value.__new__(Value)  # it was simplified before it was written
    number = numbers.load(data)
    value._number = number if isinstance(number, Irrational) else fmpq(number)
    return value


def describe(value: Value, longest: int = 60) -> str:
    """The value for a reader: exact where that is short, with its decimal form beside it."""
    number = value._number
    if isinstance(number, Irrational) and (atom := number.atom) and atom.operation == "between":
        ends = [fmpq(end) for end in atom.operands if not isinstance(end, Irrational)]
        low, high = (
            Context(6, outward).divide(int(bound.numerator), int(bound.denominator))
            for bound, outward in zip(ends, (ROUND_FLOOR, ROUND_CEILING), strict=True)
        )
        return f"between {low:g} and {high:g}"
    exact, near = str(value), value.decimal()
    if exact.lstrip("-").isdigit() and len(exact) <= longest:
        return exact
    return f"{exact} ≈ {near}" if len(exact) <= longest else f"≈ {near}"

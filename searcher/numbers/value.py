"""The exact value that results hand to users."""

import contextlib
import math
import operator
from collections.abc import Callable, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import cached_property
from numbers import Rational
from typing import Any, Self, TypeAlias, overload

from flint import fmpq

from searcher import numbers
from searcher.errors import InputError
from searcher.numbers import Irrational, Number
from searcher.numbers.formatting import formatted, in_units
from searcher.numbers.rounding import rounded, whole_part

Operand: TypeAlias = "Value | int | Fraction | float"


@contextlib.contextmanager
def _python_errors() -> Iterator[None]:
    try:
        yield
    except numbers.Undefined as reason:
        raise (ZeroDivisionError if "by zero" in str(reason) else InputError)(str(reason)) from None
    except numbers.Undecided as reason:
        raise InputError(f"the result cannot be given exactly, because of {reason}") from None


def _exact(operand: object) -> Number | None:
    if isinstance(operand, Value):
        return operand._computed
    return fmpq(int(operand.numerator), int(operand.denominator)) if isinstance(operand, Rational) else None


def _operators(
    exactly: Callable[[Number, Number], Number], on_floats: Callable[[float, float], Any]
) -> tuple[Callable[["Value", Operand], Any], Callable[["Value", Operand], Any]]:
    """A binary operator and its reflection. As with a Fraction, a float makes the result a float."""

    def apply(left: Operand, right: Operand) -> Any:
        if isinstance(left, float) or isinstance(right, float):
            return on_floats(float(left), float(right))
        first, second = _exact(left), _exact(right)
        if first is None or second is None:
            return NotImplemented
        with _python_errors():
            return _unsimplified(exactly(first, second))

    return apply, lambda right, left: apply(left, right)


def _quotient(top: Number, bottom: Number) -> Number:
    return whole_part(numbers.divide(top, bottom))


def _comparison(holds: Callable[[float, float], bool]) -> Callable[["Value", object], bool]:
    def compare(value: "Value", other: object) -> Any:
        if isinstance(other, float) and not math.isfinite(other):
            return holds(0.0, other)
        number = _exact(Fraction(other) if isinstance(other, float) else other)
        if number is None:
            return NotImplemented
        try:
            return holds(numbers.compare(value._computed, number), 0)
        except numbers.Undecided:
            return holds(0, 0)

    return compare


class Value:
    """An exact real number. It compares and does arithmetic exactly with integers, Fractions and other Values.

    `str` gives `1/38`, `5/2 - sqrt(17)/2` or `root(x^3 - 7*x^2 + 13*x - 5, 3)`, the third largest root.
    Two values that agree as far as the precision limit reaches, like sin(2) and 2*sin(1)*cos(1),
    compare as equal. `between(low, high)` is a number that could only be enclosed.
    """

    def __init__(self, number: Number | Fraction) -> None:
        if isinstance(number, Fraction):
            number = fmpq(number.numerator, number.denominator)
        self._computed: Number = number
        self._computed = self._number

    @cached_property
    def _number(self) -> fmpq | Irrational:
        """Simplified. That is slow, so the steps of a long sum go without it."""
        simple = numbers.simplify(self._computed)
        return simple if isinstance(simple, Irrational) else fmpq(simple)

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

    def __format__(self, spec: str) -> str:
        with _python_errors():
            return formatted(self._number, spec)

    def _sympy_(self) -> Any:
        from searcher.numbers.symbolic import to_sympy

        return to_sympy(self._number)

    __eq__ = _comparison(operator.eq)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    __add__, __radd__ = _operators(operator.add, operator.add)
    __sub__, __rsub__ = _operators(operator.sub, operator.sub)
    __mul__, __rmul__ = _operators(numbers.multiply, operator.mul)
    __truediv__, __rtruediv__ = _operators(numbers.divide, operator.truediv)
    __floordiv__, __rfloordiv__ = _operators(_quotient, operator.floordiv)
    __mod__, __rmod__ = _operators(lambda x, y: x - numbers.multiply(_quotient(x, y), y), operator.mod)
    __pow__, __rpow__ = _operators(numbers.power, operator.pow)

    def __divmod__(self, other: Operand) -> tuple[Any, Any]:
        return self // other, self % other

    def __rdivmod__(self, other: Operand) -> tuple[Any, Any]:
        return other // self, other % self

    def __pos__(self) -> Self:
        return self

    def __neg__(self) -> "Value":
        return _unsimplified(-self._computed)

    def __abs__(self) -> "Value":
        return _unsimplified(numbers.absolute(self._computed))

    def __floor__(self) -> int:
        with _python_errors():
            return whole_part(self._computed)

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return math.floor(self) if self >= 0 else math.ceil(self)

    __int__ = __trunc__

    @overload
    def __round__(self, places: None = None) -> int: ...

    @overload
    def __round__(self, places: int) -> "Value": ...

    def __round__(self, places: int | None = None) -> "int | Value":
        with _python_errors():
            units = in_units(self._computed, -operator.index(places or 0))
        return units if places is None else Value(units * fmpq(10) ** -operator.index(places))

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return from_json, (to_json(self),)


def _unsimplified(number: Number) -> Value:
    value = Value.__new__(Value)
    value._computed = number
    return value


def number_of(value: Value) -> Number:
    return value._number


def to_json(value: Value) -> Any:
    return numbers.dump(value._number)


def from_json(data: Any) -> Value:
    return simple_value(numbers.load(data))


def simple_value(number: Number) -> Value:
    """Of a number that has been simplified already."""
    value = _unsimplified(number)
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

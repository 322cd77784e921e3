"""A term's range of values, when some of its parts are known only to lie in ranges. The ends are exact."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cmp_to_key
from math import inf
from typing import Any

from flint import fmpq

from searcher import numbers
from searcher.certificates.proofs.goal import Unsupported
from searcher.formula.syntax import Call, Choice, Compare, Constant, Count, Logic, Name, Node, Not, Truth

Interval = tuple[Any, Any]
"""Each end is an exact number, or an infinite float. A test is a number from 0 to 1."""

_RISING: dict[str, Callable[[Any], Any]] = {
    "sqrt": numbers.sqrt,
    "log": numbers.log,
    "exp": numbers.exp,
    "floor": numbers.floor,
    "ceil": numbers.ceil,
}


class NoValue(Exception):
    """The term may be undefined."""


def order(x: Any, y: Any) -> int:
    if isinstance(x, float) or isinstance(y, float):
        x, y = (end if isinstance(end, float) else 0 for end in (x, y))
        return int(x > y) - int(x < y)
    return numbers.compare(x, y)


_BY_SIZE = cmp_to_key(order)


def is_point(value: Interval) -> bool:
    return value[0] is value[1] or order(*value) == 0


def hull(*ends: Any) -> Interval:
    return min(ends, key=_BY_SIZE), max(ends, key=_BY_SIZE)


def plus(x: Interval, y: Interval) -> Interval:
    low, high = (
        p if isinstance(p, float) else q if isinstance(q, float) else p + q for p, q in zip(x, y, strict=True)
    )
    return low, high


def _negated(x: Interval) -> Interval:
    return -x[1], -x[0]


def _times(x: Any, y: Any) -> Any:
    if isinstance(x, float) or isinstance(y, float):
        sign = order(x, 0) * order(y, 0)
        return sign and sign * inf
    return numbers.multiply(x, y)


def _reciprocal(x: Interval) -> Interval:
    if order(x[0], 0) * order(x[1], 0) <= 0:
        raise NoValue
    return hull(*(0 if isinstance(end, float) else numbers.divide(1, end) for end in x))


def _power(base: Interval, exponent: Interval) -> Interval:
    if is_point(base) and is_point(exponent):
        return hull(numbers.power(base[0], exponent[0]))
    if not is_point(exponent):
        if order(base[0], 0) <= 0:
            raise NoValue
        return 0, inf
    if order(k := exponent[0], 0) <= 0:
        return _reciprocal(_power(base, (-k, -k))) if order(k, 0) else (1, 1)
    if order(base[0], 0) < 0 and order(numbers.floor(k), k):
        raise NoValue
    ends = [
        end ** (2 - numbers.floor(k) % 2) if isinstance(end, float) else numbers.power(end, k) for end in base
    ]
    return hull(*ends, *[0] * (order(base[0], 0) < 0 < order(base[1], 0)))


def _call(function: str, x: Interval, y: Interval = (0, 0)) -> Interval:
    match function:
        case "+":
            return plus(x, y)
        case "-":
            return plus(x, _negated(y))
        case "neg":
            return _negated(x)
        case "*" | "/":
            y = y if function == "*" else _reciprocal(y)
            return hull(*(_times(p, q) for p in x for q in y))
        case "**":
            return _power(x, y)
        case "min" | "max":
            return hull(x[0], y[0])[function == "max"], hull(x[1], y[1])[function == "max"]
        case "abs":
            return hull(0, x[0], -x[1])[1], hull(x[1], -x[0])[1]
    if function not in _RISING:
        raise Unsupported(f"{function} in a sum")
    if x[0] == -inf and function in ("sqrt", "log"):
        raise NoValue
    low, high = (end if isinstance(end, float) else _RISING[function](end) for end in x)
    return low, high


def enclose(node: Node, known: Mapping[Node, Interval]) -> Interval:
    if node in known:
        return known[node]
    match node:
        case Constant(value):
            return hull(fmpq(value.numerator, value.denominator))
        case Name("pi"):
            return hull(numbers.PI)
        case Truth(truth):
            return int(truth), int(truth)
        case Count(test):
            return enclose(test, known)
        case Not(test):
            return _call("-", (1, 1), enclose(test, known))
        case Logic(connective, left, right):
            first = enclose(left, known)
            if first == (int(connective == "or"),) * 2:
                return first
            return _call("max" if connective == "or" else "min", first, enclose(right, known))
        case Choice(test, then, otherwise):
            return hull(
                *(
                    end
                    for truth in {*enclose(test, known)}
                    for end in enclose(then if truth else otherwise, known)
                )
            )
        case Compare(relation, larger, smaller):
            low, high = (order(end, 0) for end in _call("-", enclose(larger, known), enclose(smaller, known)))
            true_at = {">=": (0, 1), ">": (1,), "==": (0,), "!=": (-1, 1)}[relation]
            return hull(*(int(sign in true_at) for sign in range(low, high + 1)))
        case Call(function, operands):
            try:
                return _call(function, *(enclose(operand, known) for operand in operands))
            except numbers.Undefined:
                raise NoValue from None
    raise Unsupported("a sum whose terms read more than degrees")


def slope(node: Node, variable: Node, start: int, period: int) -> Any:
    """What the term gains in each period from `start` on. None unless its form shows that to be defined and fixed."""
    known = {variable: (start, inf)}

    def first(part: Node) -> Any:
        return enclose(part, {variable: (start, start)})[0]

    def of(part: Node) -> Any:
        if part == variable:
            return period
        with suppress(NoValue):
            if is_point(enclose(part, known)):
                return 0
        match part:
            case Choice(test, then, otherwise):
                of(test)  # a test gains nothing, or has no fixed gain
                return of(then if first(test) else otherwise)
            case Compare(_, x, y):
                gain = order(of(x), of(y))
                if gain and gain != order(first(x), first(y)):
                    raise NoValue
                return 0
            case Call("abs", (x,)):
                return of(Call("max", (x, Call("neg", (x,)))))
            case Call("min" | "max", (x, y)):
                return of(Choice(Compare(">=", x, y), *((x, y) if part.function == "max" else (y, x))))
        gains = list(map(of, part.children()))
        moving = [order(gain, 0) != 0 for gain in gains]
        first(part)  # which has to be defined
        match part:
            case _ if not any(moving):
                return 0
            case Call("neg" | "+" | "-"):
                return _call(part.function, *map(hull, gains))[0]
            case Call("*" | "/", (_, y)) if not moving[1]:
                return _call(part.function, hull(gains[0]), hull(first(y)))[0]
            case Call("*", (x, _)) if not moving[0]:
                return numbers.multiply(first(x), gains[1])
            case Call("floor" | "ceil") if order(numbers.floor(gains[0]), gains[0]) == 0:
                return gains[0]
        raise NoValue

    try:
        return of(node)
    except NoValue:
        return None

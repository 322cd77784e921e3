"""Arithmetic on the columns of a table. These trees are light, since there are a great many."""

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher.formula.printer import text_of
from searcher.formula.syntax import Call, Constant, Name, Node, Signature

Floats = NDArray[np.float64]
Expression = int | Fraction | tuple[Any, ...]
"""A column by its number, a constant, or a function of the formula language followed by its operands."""

ONE, TWO = Fraction(1), Fraction(2)
TOLERANCE = 1e-9
"""Relative. It can lose or misrank a candidate, and decides nothing."""

_NOISE = 1e-12
_LAST_FIB = 1476  # that is a float
_PLACEHOLDER = re.compile(r"\bx(\d+)\b")


def _fibonacci_numbers() -> Floats:
    found = [0, 1]
    while len(found) <= _LAST_FIB:
        found.append(found[-1] + found[-2])
    return np.array([*map(float, found), np.nan])


_FIBONACCI = _fibonacci_numbers()


def _fib(index: Floats) -> Floats:
    is_listed = (index >= 0) & (index <= _LAST_FIB) & (index == np.rint(index))
    return _FIBONACCI[np.where(is_listed, index, -1).astype(np.intp)]


def _subtract(left: Floats, right: Floats) -> Floats:
    """What is left of equal numbers is 0, or it would pass for a divisor."""
    difference = left - right
    return np.where(np.abs(difference) < _NOISE * np.abs(left), 0.0, difference)


def _divide(top: Floats, bottom: Floats) -> Floats:
    return top / np.where(bottom == 0, np.nan, bottom)


FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{"+": np.add, "-": _subtract, "*": np.multiply, "/": _divide, "**": np.power, "neg": np.negative},
    **{"sqrt": np.sqrt, "fib": _fib, "min": np.minimum, "max": np.maximum, "abs": np.abs, "log": np.log},
}


def values_of(expression: Expression, columns: Floats | Sequence[Floats]) -> Floats:
    """In floats, with NaN where it is undefined."""

    def value(part: Expression) -> Any:
        if isinstance(part, tuple):
            return FUNCTIONS[part[0]](*map(value, part[1:]))
        return columns[part] if isinstance(part, int) else np.float64(part.numerator / part.denominator)

    with np.errstate(all="ignore"):
        found: Floats = value(expression)
    return found if found.ndim else np.full(len(columns[0]), found)


def are_close(left: Floats, right: Floats) -> NDArray[np.bool_]:
    return np.abs(left - right) <= TOLERANCE * np.minimum(np.abs(left), np.abs(right))


def is_whole(values: Floats) -> bool:
    return bool((values == np.rint(values)).all())


def parts_of(expression: Expression) -> Iterator[Expression]:
    yield expression
    if isinstance(expression, tuple):
        for operand in expression[1:]:
            yield from parts_of(operand)


def columns_of(expression: Expression) -> list[int]:
    return sorted({part for part in parts_of(expression) if isinstance(part, int)})


def expression_of(node: Node, columns: list[Node]) -> Expression:
    """A part that is no arithmetic becomes a column, and is added to `columns` if it is new."""
    if node not in columns:
        if isinstance(node, Constant):
            return node.value
        if isinstance(node, Call) and node.function in FUNCTIONS:
            return (node.function, *(expression_of(operand, columns) for operand in node.operands))
        columns.append(node)
    return columns.index(node)


def node_of(expression: Expression, columns: Sequence[Node]) -> Node:
    if isinstance(expression, tuple):
        return Call(expression[0], tuple(node_of(operand, columns) for operand in expression[1:]))
    return columns[expression] if isinstance(expression, int) else Constant(expression)


def written(expression: Expression, names: Sequence[str]) -> str:
    """With each column in the user's own words."""
    if isinstance(expression, int):
        return as_side(names[expression])
    stand_ins = [Name(f"x{column}") for column in range(len(names))]
    text = text_of(node_of(expression, stand_ins), {name.name: Signature() for name in stand_ins})
    return _PLACEHOLDER.sub(lambda match: _as_operand(names[int(match[1])]), text)


def _outside_brackets(formula: str) -> str:
    while (shorter := re.sub(r"[(\[{][^()\[\]{}]*[)\]}]", "", formula)) != formula:
        formula = shorter
    return formula


def _as_operand(formula: str) -> str:
    return formula if (_outside_brackets(formula) or "x").isidentifier() else f"({formula})"


def as_side(formula: str) -> str:
    """In brackets, if it could not stand on one side of a comparison without."""
    return (
        f"({formula})"
        if re.search(r"\b(if|and|or|not|in)\b|[<>=≤≥≠]", _outside_brackets(formula))
        else formula
    )

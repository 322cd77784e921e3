"""Arithmetic in the order n and in free parameters, for the sizes of a named graph: `n-2`, `n//2`."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from searcher.errors import InputError

Values = Mapping[str, int]
_Reader = Callable[[Values], Any]

_LONGEST = 200
_MOST_BITS = 4096

RATIONAL: dict[str, Callable[..., Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": Fraction,
    "**": lambda base, whole: Fraction(base) ** int(whole),
    "neg": operator.neg,
}
"""The arithmetic of formulas where all is rational, under the names that their syntax trees use."""


def _power(base: Fraction | int, exponent: Fraction | int) -> Fraction:
    bits = max(base.numerator.bit_length(), base.denominator.bit_length())
    if exponent.denominator != 1 or (bits > 1 and abs(exponent.numerator) * bits > _MOST_BITS):
        raise ArithmeticError
    return RATIONAL["**"](base, exponent)


_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: RATIONAL["+"],
    ast.Sub: RATIONAL["-"],
    ast.Mult: RATIONAL["*"],
    ast.Div: RATIONAL["/"],
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: _power,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.USub: RATIONAL["neg"],
    ast.UAdd: operator.pos,
}
_OF_ONE: dict[str, Callable[..., Any]] = {"floor": math.floor, "ceil": math.ceil, "abs": abs}
_OF_MANY: dict[str, Callable[..., Any]] = {"min": min, "max": max}


@dataclass(frozen=True)
class Size:
    text: str
    """Without spaces."""
    variables: frozenset[str] = field(compare=False)
    _read: _Reader = field(compare=False, repr=False)

    @classmethod
    def parse(cls, typed: str) -> "Size":
        typed = typed.strip().replace("−", "-")
        if len(typed) > _LONGEST:
            raise InputError(f"a size is too long: the limit is {_LONGEST} characters")
        if missing := re.search(r"(?<![A-Za-z_\d])(\d+|\))\s*([A-Za-z(])", typed):
            raise InputError(f"a product needs a *: write {missing[1]}*{missing[2]} in {typed[:40]!r}")
        variables: set[str] = set()
        try:
            if not re.fullmatch(r"[A-Za-z\d+\-*/%^(), <>=!]+", typed):
                raise SyntaxError
            read = _reader(ast.parse(typed.replace("^", "**"), mode="eval").body, variables)
        except (SyntaxError, RecursionError, MemoryError):
            raise InputError(
                f"cannot read the size {typed[:40]!r}: use whole numbers, letters, + - * / // % ^, "
                "floor, ceil, abs, min and max"
            ) from None
        return cls(typed.replace(" ", "").replace("**", "^"), frozenset(variables), read)

    def at(self, values: Values) -> Fraction | int | None:
        """The exact value, or None where there is none, as after a division by 0."""
        try:
            value: Fraction | int = self._read(values)
        except ArithmeticError:
            return None
        return value

    def whole_at(self, values: Values) -> int | None:
        value = self.at(values)
        return None if value is None or value.denominator != 1 else int(value)

    def __str__(self) -> str:
        return self.text

    def __reduce__(self) -> tuple[Any, ...]:
        return Size.parse, (self.text,)


def _reader(node: ast.expr, variables: set[str]) -> _Reader:
    def applied(function: Callable[..., Any], *operands: ast.expr) -> _Reader:
        readers = [_reader(operand, variables) for operand in operands]
        return lambda values: function(*[read(values) for read in readers])

    match node:
        case ast.Constant(value=int(number)) if not isinstance(number, bool):
            return lambda values: number
        case ast.Name(id=name) if name not in _OF_ONE | _OF_MANY:
            variables.add(name)
            return operator.itemgetter(name)
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
            return applied(_OPERATORS[type(sign)], left, right)
        case ast.Compare(left=left, ops=[relation], comparators=[right]) if type(relation) in _OPERATORS:
            return applied(_OPERATORS[type(relation)], left, right)
        case ast.UnaryOp(op=unary, operand=operand) if type(unary) in _OPERATORS:
            return applied(_OPERATORS[type(unary)], operand)
        case ast.Call(func=ast.Name(id=name), args=[operand], keywords=[]) if name in _OF_ONE:
            return applied(_OF_ONE[name], operand)
        case ast.Call(func=ast.Name(id=name), args=[_, _, *_] as operands, keywords=[]) if name in _OF_MANY:
            return applied(_OF_MANY[name], *operands)
    raise SyntaxError

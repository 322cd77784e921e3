"""Proving from its formula that a matrix is symmetric. Intervals alone cannot show that two entries are equal."""

from collections.abc import Iterator
from dataclasses import fields
from fractions import Fraction
from typing import Literal

from searcher.formula import syntax
from searcher.formula.syntax import Node
from searcher.formula.variables import relettered
from searcher.invariants import INVARIANTS

_ZERO, _ONE, _TRUE, _FALSE = "0", "1", "true", "false"


def symmetry(matrix: syntax.Matrix) -> Literal["always", "where defined", "unknown"]:
    """Whether swapping row and column off the diagonal keeps the entry, and also whether it is defined."""
    matrix = relettered(matrix)  # so that nothing within it binds its letters anew
    for loosely in (False, True):
        if len({_Form(matrix, swap, loosely).of(matrix.entry) for swap in (False, True)}) == 1:
            return "where defined" if loosely else "always"
    return "unknown"


class _Form:
    """Writes formulas so that two which differ only in the order of terms, factors and the like read the same.

    `loosely`, it also drops what is multiplied by 0 and sorts `and` and `or`, which may hide an undefined part.
    """

    def __init__(self, matrix: syntax.Matrix, swap: bool, loosely: bool) -> None:
        self._pair, self._loosely = {syntax.Variable(matrix.row), syntax.Variable(matrix.column)}, loosely
        self._renamed = {matrix.row: matrix.column, matrix.column: matrix.row} if swap else {}

    def of(self, node: Node) -> str:
        match node:
            case syntax.Variable(name):
                return f"${self._renamed.get(name, name)}"
            case syntax.Constant(value) if value in (0, 1):
                return str(value)
            case syntax.Compare("==" | "!=" as relation, left, right):
                if {left, right} == self._pair:
                    return _TRUE if relation == "!=" else _FALSE
                return self._unordered(relation, [left, right])
            case syntax.Count(test):
                inner = self.of(test)
                return {_TRUE: _ONE, _FALSE: _ZERO}.get(inner, f"count({inner})")
            case syntax.Choice(test, then, otherwise):
                parts = [self.of(part) for part in (test, then, otherwise)]
                return {_TRUE: parts[1], _FALSE: parts[2]}.get(parts[0], f"choice({','.join(parts)})")
            case syntax.Logic(connective) if self._loosely:
                return self._unordered(connective, list(_joined(node, connective)))
            case syntax.Name(name, indices) if name in INVARIANTS and INVARIANTS[name].symmetric:
                return self._unordered(name, list(indices))
            case syntax.On("without" | "with_edge" as graph, arguments, body):
                return f"on({self._unordered(graph, list(arguments))},{self.of(body)})"
            case syntax.Call("min" | "max" as function, operands):
                return self._unordered(function, list(operands))
            case syntax.Call("+" | "-" | "neg"):
                return self._sum(node, 1)
            case syntax.Call("*" | "/"):
                return self._product(node)
            case syntax.Call("abs" | "cos" as function, (operand,)):
                return f"{function}({self._up_to_sign(operand)})"
            case syntax.Call("**", (base, syntax.Constant(value) as exponent)) if value % 2 == 0:
                return f"power({self._up_to_sign(base)},{exponent.key})"
        return f"{type(node).__name__}({','.join(self._field(getattr(node, f.name)) for f in fields(node))})"

    def _field(self, value: object) -> str:
        if isinstance(value, tuple):
            return f"[{','.join(map(self._field, value))}]"
        if isinstance(value, Fraction):
            return syntax.Constant(value).key
        return self.of(value) if isinstance(value, Node) else str(value)

    def _unordered(self, name: str, parts: list[Node]) -> str:
        return f"{name}({','.join(sorted(map(self.of, parts)))})"

    def _sum(self, node: Node, sign: int) -> str:
        terms = ((self.of(term), side) for term, side in _operands(node, sign, "+", "-"))
        return f"sum({','.join(sorted(f'{side}:{term}' for term, side in terms if term != _ZERO))})"

    def _up_to_sign(self, node: Node) -> str:
        return min(self._sum(node, 1), self._sum(node, -1))

    def _product(self, node: Node) -> str:
        factors = sorted((self.of(factor), side) for factor, side in _operands(node, 1, "*", "/"))
        if self._loosely and (_ZERO, 1) in factors:
            return _ZERO
        return f"product({','.join(f'{side}:{factor}' for factor, side in factors)})"


def _operands(node: Node, side: int, plain: str, inverse: str) -> Iterator[tuple[Node, int]]:
    """The terms of a sum or the factors of a product, each with -1 if it is subtracted or divides."""
    match node:
        case syntax.Call("neg", (operand,)) if plain == "+":
            yield from _operands(operand, -side, plain, inverse)
        case syntax.Call("neg", (operand,)):
            yield syntax.Constant(Fraction(-1)), 1
            yield from _operands(operand, side, plain, inverse)
        # x/(y/z) is left whole: unlike x*z/y, it is undefined where z is 0.
        case syntax.Call(function, (left, right)) if function in (plain, inverse) and (function, side) != (
            "/",
            -1,
        ):
            yield from _operands(left, side, plain, inverse)
            yield from _operands(right, side if function == plain else -side, plain, inverse)
        case _:
            yield node, side


def _joined(node: Node, connective: str) -> Iterator[Node]:
    if isinstance(node, syntax.Logic) and node.connective == connective:
        yield from _joined(node.left, connective)
        yield from _joined(node.right, connective)
    else:
        yield node

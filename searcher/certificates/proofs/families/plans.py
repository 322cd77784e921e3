"""A pattern's sizes as forms in its letters."""

import ast
from collections.abc import Mapping

from searcher.certificates.proofs.families.extremes import Option, best_of, settled
from searcher.certificates.proofs.families.forms import Form
from searcher.certificates.proofs.families.functions import Arithmetic
from searcher.certificates.proofs.families.modelling import NoMember, Plan
from searcher.certificates.proofs.families.values import Value
from searcher.certificates.proofs.goal import Unsupported
from searcher.constructions.terms import CASES, THIS, Pattern
from searcher.numbers import Undefined

Letters = Mapping[str, Form]

_RELATIONS = {ast.Eq: {0}, ast.NotEq: {1, -1}, ast.Lt: {-1}, ast.LtE: {-1, 0}, ast.Gt: {1}, ast.GtE: {0, 1}}


def plan_of(pattern: Pattern, letters: Letters, at: Arithmetic, this: Plan | None = None) -> Plan:
    """Raises `NoMember` where a size is no whole number."""
    if pattern.word == THIS and this:
        return this
    if pattern.word == CASES:
        try:
            is_zero = at.is_among(
                size_of(pattern.runs[0].size.text, letters, at), {0}, "a pattern's condition"
            )
        except Undefined:
            is_zero = True
        return plan_of(pattern.parts[is_zero], letters, at, this)
    try:
        runs = tuple(
            (
                at.whole(size_of(size.text, letters, at)),
                at.whole(size_of(times.text if times else "1", letters, at)),
            )
            for size, times in pattern.runs
        )
    except Undefined:
        raise NoMember from None
    if not all(at.region.holds(times) for _, times in runs):
        raise NoMember
    return Plan(pattern.word, runs, tuple(plan_of(part, letters, at, this) for part in pattern.parts))


def size_of(text: str, letters: Letters, at: Arithmetic) -> Value:
    def read(node: ast.expr) -> Value:
        match node:
            case ast.Constant(int(number)):
                return Value.of(number)
            case ast.Name(name) if name in letters:
                return Value.of(letters[name])
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                return read(operand) * (-1 if isinstance(sign, ast.USub) else 1)
            case ast.BinOp(left, sign, right):
                return binary(sign, read(left), read(right))
            case ast.Compare(left, [relation], [right]) if type(relation) in _RELATIONS:
                return Value.of(at.is_among(read(left) - read(right), _RELATIONS[type(relation)], "a size"))
            case ast.Call(ast.Name("floor"), [operand]):
                return at.floor(read(operand))
            case ast.Call(ast.Name("ceil"), [operand]):
                return -at.floor(-read(operand))
            case ast.Call(ast.Name("abs"), [operand]):
                return at.absolute(read(operand))
            case ast.Call(ast.Name("min" | "max" as name), [_, _, *_] as operands):
                return settled(
                    best_of([Option(read(each)) for each in operands], 1 if name == "max" else -1, at)
                )
        raise Unsupported(f"the size {text}")

    def binary(sign: ast.operator, left: Value, right: Value) -> Value:
        match sign:
            case ast.Add():
                return left + right
            case ast.Sub():
                return left - right
            case ast.Mult():
                return left * right
            case ast.Div():
                return at.divide(left, right)
            case ast.FloorDiv():
                return at.floor(at.divide(left, right))
            case ast.Mod():
                return left - right * at.floor(at.divide(left, right))
            case ast.Pow() if (
                right.rational is not None and right.rational.q == 1 and abs(right.rational) <= 64
            ):
                return at.power(left, right)
        raise Unsupported(f"the size {text}, which is not linear in the letters")

    return read(ast.parse(text.replace("^", "**"), mode="eval").body)

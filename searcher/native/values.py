"""Machine values. Operators on a `Word` emit instructions into the function being written.

A value is one number or a vector of `LANES`, one graph to a lane; mixing them spreads the single one.
No fast-math flag is ever set, so every float operation rounds as IEEE 754 says.
"""

from __future__ import annotations

import threading
from typing import Any, TypeAlias

from llvmlite import ir

LANES = 16

Type: TypeAlias = Any
BIT, BYTE, SHORT, INT, FLOAT = ir.IntType(1), ir.IntType(8), ir.IntType(16), ir.IntType(64), ir.DoubleType()
MASK, BYTES, SHORTS, INTS, FLOATS = (ir.VectorType(one, LANES) for one in (BIT, BYTE, SHORT, INT, FLOAT))
INT32, SINGLE = ir.IntType(32), ir.FloatType()
INT32S, SINGLES = ir.VectorType(INT32, LANES), ir.VectorType(SINGLE, LANES)
_FLOAT_BITS = {FLOAT: 64, SINGLE: 32}

writing = threading.local()
"""`writing.builder` is the llvmlite builder of the function being written."""


def _element(kind: Type) -> Type:
    return kind.element if isinstance(kind, ir.VectorType) else kind


def _shaped_like(kind: Type, element: Type) -> Type:
    return ir.VectorType(element, kind.count) if isinstance(kind, ir.VectorType) else element


class Word:
    def __init__(self, value: Any) -> None:
        self.value = value
        self.type = value.type

    def _binary(self, other: Operand, on_floats: str, on_integers: str) -> Word:
        left, right = unify(self, other)
        name = on_floats if _element(left.type) in _FLOAT_BITS else on_integers
        return Word(getattr(writing.builder, name)(left.value, right.value))

    def _compare(self, relation: str, other: Operand) -> Word:
        """False whenever a side is NaN."""
        left, right = unify(self, other)
        emit = (
            writing.builder.fcmp_ordered
            if _element(left.type) in _FLOAT_BITS
            else writing.builder.icmp_signed
        )
        return Word(emit(relation, left.value, right.value))

    def __add__(self, other: Operand) -> Word:
        return self._binary(other, "fadd", "add")

    def __sub__(self, other: Operand) -> Word:
        return self._binary(other, "fsub", "sub")

    def __mul__(self, other: Operand) -> Word:
        return self._binary(other, "fmul", "mul")

    def __truediv__(self, other: Operand) -> Word:
        return self._binary(other, "fdiv", "sdiv")

    def __mod__(self, other: Operand) -> Word:
        return self._binary(other, "frem", "srem")

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: float) -> Word:
        return constant(self.type, other) - self

    def __rtruediv__(self, other: float) -> Word:
        return constant(self.type, other) / self

    def __neg__(self) -> Word:
        return Word(writing.builder.fneg(self.value)) if _element(self.type) in _FLOAT_BITS else 0 - self

    def __abs__(self) -> Word:
        return intrinsic("fabs", self)

    def __lshift__(self, other: Operand) -> Word:
        return self._binary(other, "", "shl")

    def __rshift__(self, other: Operand) -> Word:
        return self._binary(other, "", "lshr")

    def __and__(self, other: Operand) -> Word:
        if self is NONE or other is ALL:
            return self
        if isinstance(other, Word) and (other is NONE or self is ALL):
            return other
        return self._binary(other, "", "and_")

    def __or__(self, other: Operand) -> Word:
        if self is ALL or other is NONE:
            return self
        if isinstance(other, Word) and (other is ALL or self is NONE):
            return other
        return self._binary(other, "", "or_")

    def __xor__(self, other: Operand) -> Word:
        return self._binary(other, "", "xor")

    def __invert__(self) -> Word:
        return ALL if self is NONE else NONE if self is ALL else self ^ 1

    def __lt__(self, other: Operand) -> Word:
        return self._compare("<", other)

    def __le__(self, other: Operand) -> Word:
        return self._compare("<=", other)

    def __gt__(self, other: Operand) -> Word:
        return self._compare(">", other)

    def __ge__(self, other: Operand) -> Word:
        return self._compare(">=", other)

    def equals(self, other: Operand) -> Word:
        return self._compare("==", other)

    def __bool__(self) -> bool:
        raise TypeError("a machine value is not known while the kernel is being written")

    def to_lanes(self, count: int = LANES) -> Word:
        if isinstance(self.type, ir.VectorType):
            return self
        empty = ir.Constant(ir.VectorType(self.type, count), None)
        first = writing.builder.insert_element(empty, self.value, ir.Constant(INT, 0))
        everywhere = ir.Constant(ir.VectorType(ir.IntType(32), count), None)
        return Word(writing.builder.shuffle_vector(first, empty, everywhere))

    def to(self, element: Type) -> Word:
        """Convert. Integers widen unsigned; a float out of range becomes some integer, never poison."""
        source, target = _element(self.type), _shaped_like(self.type, element)
        if source == element:
            return self
        if source in _FLOAT_BITS and element in _FLOAT_BITS:
            resize = writing.builder.fpext if element == FLOAT else writing.builder.fptrunc
            return Word(resize(self.value, target))
        if element in _FLOAT_BITS:
            return Word(writing.builder.sitofp(self.to(INT).value, target))
        if source in _FLOAT_BITS:
            frozen = _Freeze(writing.builder.block, writing.builder.fptosi(self.value, target))
            writing.builder._insert(frozen)
            return Word(frozen)
        resize = writing.builder.zext if element.width > source.width else writing.builder.trunc
        return Word(resize(self.value, target))

    def reinterpret(self, kind: Type) -> Word:
        return Word(writing.builder.bitcast(self.value, kind))

    def lane(self, index: Word) -> Word:
        return Word(writing.builder.extract_element(self.value, index.value))

    def with_lane(self, index: int, value: Word) -> Word:
        return Word(writing.builder.insert_element(self.value, value.value, ir.Constant(INT, index)))

    def bits(self) -> Word:
        """A mask as an integer with a bit for each lane."""
        mask = self.to_lanes()
        return mask.reinterpret(ir.IntType(mask.type.count))

    def any(self) -> Word:
        return ~self.bits().equals(0) if isinstance(self.type, ir.VectorType) else self

    def count(self) -> Word:
        return intrinsic("ctpop", self.bits().to(INT))


class _Freeze(ir.Instruction):  # type: ignore[misc]
    def __init__(self, block: Any, value: Any) -> None:
        super().__init__(block, value.type, "freeze", [value])


Operand: TypeAlias = Word | float


def constant(kind: Type, number: float) -> Word:
    element = _element(kind)
    if element in _FLOAT_BITS:
        one = ir.Constant(element, float(number))
    else:
        one = ir.Constant(element, int(number) % 2**element.width)
    return Word(one if element is kind else ir.Constant(kind, [one] * kind.count))


NONE, ALL = constant(MASK, 0), constant(MASK, 1)


def unify(*operands: Operand) -> list[Word]:
    """The operands as Words of one type."""
    kinds = [operand.type for operand in operands if isinstance(operand, Word)] or [FLOAT]
    kind = next((kind for kind in kinds if isinstance(kind, ir.VectorType)), kinds[0])
    return [coerce(operand, kind) for operand in operands]


def coerce(operand: Operand, kind: Type) -> Word:
    if not isinstance(operand, Word):
        return constant(kind, operand)
    return operand.to_lanes(kind.count) if isinstance(kind, ir.VectorType) else operand


def intrinsic(name: str, *operands: Operand) -> Word:
    words = unify(*operands)
    kind = words[0].type
    element = _element(kind)
    suffix = f"f{_FLOAT_BITS[element]}" if element in _FLOAT_BITS else f"i{element.width}"
    full_name = f"llvm.{name}.{f'v{kind.count}' if isinstance(kind, ir.VectorType) else ''}{suffix}"
    module = writing.builder.module
    if full_name not in module.globals:
        ir.Function(module, ir.FunctionType(kind, [kind] * len(words)), full_name)
    return Word(writing.builder.call(module.globals[full_name], [word.value for word in words]))


def select(test: Word, then: Operand, otherwise: Operand) -> Word:
    first, second = unify(then, otherwise)
    if isinstance(test.type, ir.VectorType):
        first, second = first.to_lanes(test.type.count), second.to_lanes(test.type.count)
    if test is ALL or test is NONE or then is otherwise:
        return second if test is NONE else first
    return Word(writing.builder.select(test.value, first.value, second.value))


def least(left: Word, right: Operand) -> Word:
    return select(left < right, left, right)


def greatest(left: Word, right: Operand) -> Word:
    return select(left > right, left, right)


def fma(left: Operand, right: Operand, plus: Operand) -> Word:
    """left*right + plus, with one rounding or two, whichever the processor does faster."""
    return intrinsic("fmuladd", left, right, plus)


def lowest_bit(bits: Word) -> Word:
    """The position of the lowest bit that is set."""
    return intrinsic("ctpop", (bits & -bits) - 1).to(INT)

"""Rational functions of a labelling, as circuits of integer gates. A test is a function that is 0 or 1."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from math import lcm
from operator import or_
from typing import Literal

from flint import fmpq

Rational = int | fmpq
Span = tuple[int, int]
Kind = Literal["sum", "at least 0", "is 0", "max", "product", "components"]

LARGEST = 2**60
"""No partial result in a gate is larger, so none overflows 64 bits."""


class TooLarge(Exception):
    pass


@dataclass(frozen=True, eq=False)
class Gate:
    """The fold of `start`, an entry of each vertex's table, and a multiple of each child.

    `components` counts those of the subgraph induced by the vertices whose entry is 1.
    """

    kind: Kind
    start: int
    tables: dict[int, tuple[int, ...]]
    """By vertex, and then by the place of its label among the values."""
    children: tuple[tuple[int, "Gate"], ...] = ()

    @property
    def is_test(self) -> bool:
        return self.kind in ("at least 0", "is 0")

    @cached_property
    def support(self) -> frozenset[int]:
        return frozenset(self.tables).union(*(child.support for _, child in self.children))

    @cached_property
    def spans(self) -> list[Span]:
        """Of the tables, and then of the children's multiples."""
        tables = [(min(table), max(table)) for table in self.tables.values()]
        return tables + [scaled(child.span, factor) for factor, child in self.children]

    @cached_property
    def folded(self) -> Span:
        return reduce(self.join, self.spans, (self.start, self.start))

    @cached_property
    def span(self) -> Span:
        return (0, 1) if self.is_test else self.folded

    @cached_property
    def size(self) -> int:
        """A bound on its partial results, also once they are moved to just past a test's threshold."""
        sizes = [max(-low, high, 1) for low, high in [(self.start, self.start), *self.spans]]
        whole = reduce(int.__mul__, sizes) if self.kind == "product" else sum(sizes)
        return 2 * whole + 2

    def join(self, left: Span, right: Span) -> Span:
        if self.kind == "max":
            return max(left[0], right[0]), max(left[1], right[1])
        if self.kind == "product":
            corners = [x * y for x in left for y in right]
            return min(corners), max(corners)
        return left[0] + right[0], left[1] + right[1]


def scaled(span: Span, factor: int) -> Span:
    low, high = sorted(end * factor for end in span)
    return low, high


@dataclass
class Linear:
    """A constant, plus a function of each vertex's label, plus multiples of gates."""

    constant: Rational = 0
    tables: dict[int, tuple[Rational, ...]] = field(default_factory=dict)
    gates: dict[Gate, Rational] = field(default_factory=dict)

    @property
    def is_constant(self) -> bool:
        return not self.tables and not self.gates

    def equals(self, value: int) -> bool:
        return self.is_constant and self.constant == value

    @property
    def span(self) -> tuple[Rational, Rational]:
        parts = [*self.tables.values(), *([x * end for end in gate.span] for gate, x in self.gates.items())]
        return sum(map(min, parts), self.constant), sum(map(max, parts), self.constant)

    @property
    def denominator(self) -> int:
        parts = [self.constant, *self.gates.values(), *(x for table in self.tables.values() for x in table)]
        return lcm(*(int(x.denominator) for x in parts))

    @property
    def is_test(self) -> bool:
        return self.denominator == 1 and self.span == (0, 1)

    def times(self, factor: Rational) -> "Linear":
        if not factor:
            return Linear()
        tables = {vertex: tuple(x * factor for x in table) for vertex, table in self.tables.items()}
        return Linear(self.constant * factor, tables, {gate: x * factor for gate, x in self.gates.items()})

    def __neg__(self) -> "Linear":
        return self.times(-1)

    def __add__(self, other: "Linear | Rational") -> "Linear":
        if isinstance(other, Linear):
            return total([self, other])
        return Linear(self.constant + other, self.tables, self.gates)

    def __sub__(self, other: "Linear") -> "Linear":
        return self + -other

    def __invert__(self) -> "Linear":
        return -self + 1


TRUE, FALSE = Linear(1), Linear(0)


def total(parts: Iterable[Linear]) -> Linear:
    found = Linear()
    for part in parts:
        found.constant += part.constant
        for vertex, table in part.tables.items():
            earlier = found.tables.get(vertex)
            found.tables[vertex] = (
                tuple(x + y for x, y in zip(earlier, table, strict=True)) if earlier else table
            )
        for gate, factor in part.gates.items():
            found.gates[gate] = found.gates.get(gate, 0) + factor
    for vertex in [vertex for vertex, table in found.tables.items() if min(table) == max(table)]:
        found.constant += found.tables.pop(vertex)[0]
    found.gates = {gate: factor for gate, factor in found.gates.items() if factor}
    return found


def tabulated(function: Callable[..., Rational], *operands: Linear) -> Linear | None:
    """The function of operands that read one and the same vertex, or none."""
    vertices = reduce(or_, (operand.tables.keys() for operand in operands), set[int]())
    if len(vertices) > 1 or any(operand.gates for operand in operands):
        return None
    if not vertices:
        return Linear(function(*(operand.constant for operand in operands)))
    [vertex] = vertices
    blank = [0] * max(len(operand.tables.get(vertex, ())) for operand in operands)
    columns = ([x + operand.constant for x in operand.tables.get(vertex, blank)] for operand in operands)
    return total([Linear(0, {vertex: tuple(map(function, *columns))})])


class Circuit:
    """Makes each gate once."""

    def __init__(self) -> None:
        self._made: dict[object, Gate] = {}

    def _once(self, gate: Gate) -> Gate:
        if gate.size > LARGEST:
            raise TooLarge
        key = gate.kind, gate.start, frozenset(gate.tables.items()), gate.children
        return self._made.setdefault(key, gate)

    def in_order(self, gates: frozenset[Gate]) -> list[Gate]:
        """That of their making, so that every process finds the same labelling."""
        return [gate for gate in self._made.values() if gate in gates]

    def gate(self, value: Linear, kind: Kind = "sum") -> Gate:
        """For the value times its denominator."""
        value = value.times(value.denominator)
        tables = {vertex: tuple(map(int, table)) for vertex, table in value.tables.items()}
        children = tuple((int(factor), gate) for gate, factor in value.gates.items())
        return self._once(Gate(kind, int(value.constant), tables, children))

    def at_least_0(self, value: Linear, strictly: bool = False) -> Linear:
        value = value.times(value.denominator) + -int(strictly)
        low, high = value.span
        if low >= 0 or high < 0:
            return TRUE if low >= 0 else FALSE
        if len(value.gates) == 1 and not value.tables and (gate := next(iter(value.gates))).is_test:
            return _of(gate) if value.gates[gate] > 0 else ~_of(gate)
        return tabulated(lambda x: int(x >= 0), value) or _of(self.gate(value, "at least 0"))

    def is_0(self, value: Linear) -> Linear:
        low, high = value.span
        if low >= 0 or high <= 0:
            return self.at_least_0(-value if low >= 0 else value)
        return tabulated(lambda x: int(x == 0), value) or _of(self.gate(value, "is 0"))

    def any_of(self, tests: Iterable[Linear]) -> Linear:
        tests = list(tests)
        if any(test.equals(1) for test in tests):
            return TRUE
        match [test for test in tests if test.gates]:
            case [only] if margin := _margin(only):  # one threshold will do
                others = total(test for test in tests if test is not only)
                return self.at_least_0(margin + others.times(-margin.span[0]))
        return self.at_least_0(total(tests) + -1)

    def all_of(self, tests: Iterable[Linear]) -> Linear:
        return ~self.any_of(~test for test in tests)

    def largest(self, values: Sequence[Linear]) -> Linear:
        floor = max(value.span[0] for value in values)
        values = [value for value in values if value.span[1] > floor]
        if len(values) == 1 and values[0].span[0] == floor:
            return values[0]
        return tabulated(max, Linear(floor), Linear(floor), *values) or self._fold("max", floor, values)

    def least(self, values: Sequence[Linear]) -> Linear:
        return -self.largest([-value for value in values])

    def product(self, left: Linear, right: Linear) -> Linear:
        if left.is_constant or right.is_constant:
            return right.times(left.constant) if left.is_constant else left.times(right.constant)
        if found := tabulated(lambda x, y: x * y, left, right):
            return found
        if left.is_test and right.is_test:
            return self.all_of([left, right])
        gate = Gate("product", 1, {}, ((1, self.gate(left)), (1, self.gate(right))))
        return _of(self._once(gate)).times(fmpq(1, left.denominator * right.denominator))

    def _fold(self, kind: Kind, start: Rational, values: Sequence[Linear]) -> Linear:
        scale = lcm(int(start.denominator), *(value.denominator for value in values))
        children = tuple((1, self.gate(value.times(scale))) for value in values)
        return _of(self._once(Gate(kind, int(start * scale), {}, children))).times(fmpq(1, scale))

    def components(self, members: Sequence[Linear], labels: int) -> Linear | None:
        """`members` has a test for each vertex. None unless each reads only that vertex's label."""
        if any(test.gates or test.tables.keys() - {vertex} for vertex, test in enumerate(members)):
            return None
        tables = {
            vertex: tuple(int(x + test.constant) for x in test.tables.get(vertex, [0] * labels))
            for vertex, test in enumerate(members)
        }
        gate = Gate("components", 0, tables)
        vars(gate)["span"] = 0, len(members)
        return _of(self._once(gate))


def _of(gate: Gate) -> Linear:
    return Linear(0, {}, {gate: 1})


def _margin(test: Linear) -> Linear | None:
    """A whole number that is at least 0 just where the test holds, if the test is one gate of that kind."""
    (gate, factor), *others = test.gates.items()
    if others or test.tables or gate.kind != "at least 0":
        return None
    margin = Linear(gate.start, dict(gate.tables), {child: times for times, child in gate.children})
    return margin if factor > 0 else -margin + -1

"""Values that do not depend on a graph's edges, such as `on(path(n), a)`. The exact path finds each one once.

A kernel keeps them in a small hash table, and calls back for those that it lacks.
"""

import ctypes
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from searcher import numbers
from searcher.evaluation.exact.evaluator import Builder
from searcher.evaluation.exact.judgement import Scope
from searcher.evaluation.screen.program import Program
from searcher.formula import syntax
from searcher.formula.graphs import term_of
from searcher.formula.syntax import Node
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.kernels.block import Block
from searcher.kernels.callbacks import Service, ask
from searcher.kernels.frame import MAX_ORDER, PARAMETER, WORD_BYTES, Slot
from searcher.kernels.ratios import Factor, Ratio
from searcher.kernels.reals import LARGEST, SOUND, Faults, Real, Test, as_fraction
from searcher.native.flow import Array, loop, when
from searcher.native.values import FLOAT, FLOATS, INT, INTS, LANES, Word, constant, select

Record = tuple[float, float, float, int, int, int, int, int]
"""A `PARAMETER`. For a test, it has the slack's ends, the slack's sign as `top`, and the truth as `rational`."""

_UNDEFINED: Record = (1, 1, 1, 1, 1, 0, 1, 0)
_DOUBT: Record = (1, 1, 1, 1, 1, 0, 0, 1)
_FIELDS = PARAMETER.names or ()
_PLACE_BITS = 8
_MIXER = 0x9E3779B97F4A7C15
_REMEMBERED = 1 << 16


def _record(node: Node, facts: Facts, builder: Builder, scope: Scope) -> Record:
    try:
        if isinstance(node, syntax.On) and _is_too_large(node, facts, builder, scope):
            return _DOUBT
        if node.kind == "test":
            found = builder.judged(node)(facts, scope)
            ends = (found.rank * math.inf,) * 2 if found.slack is None else numbers.float_bounds(found.slack)
            return ends[0], ends[1], 1, found.rank % 2**64, 1, found.truth, 0, 0
        value = numbers.simplify(builder.number(node)(facts, scope))
    except numbers.Undefined:
        return _UNDEFINED
    except numbers.Undecided:
        return _DOUBT
    low, high = numbers.float_bounds(value)
    doubt = int(not -LARGEST <= low <= high <= LARGEST)
    if isinstance(value, numbers.Irrational):
        return low, high, 1, 1, 1, 0, 0, doubt
    top, bottom = int(fmpq(value).p), int(fmpq(value).q)
    return low, high, bottom if bottom < LARGEST else math.inf, top % 2**64, bottom % 2**64, 1, 0, doubt


def _value(read: Callable[[str], Word], kind: syntax.Kind) -> Real | Test:
    low, high, bound = (read(name) for name in ("low", "high", "bottom_bound"))
    faults, top, bottom = Faults(read("undefined") > 0, read("doubt") > 0), read("top"), read("bottom")
    if kind == "test":
        return Test(read("rational") > 0, top > 0, top < 0, low, high, faults)
    ratio = Ratio(top, {Factor.of(bottom, bound): 1}, read("rational") > 0)
    return Real(low, high, -LARGEST, LARGEST, ratio, faults)


def _is_float(name: str) -> bool:
    return PARAMETER[name].kind == "f"


def _field(address: Word, name: str) -> Word:
    return Array.at(address, FLOAT if _is_float(name) else INT)[_FIELDS.index(name)]


def parameters_of(program: Program, n: int) -> NDArray[np.void]:
    facts, builder = Facts(Graph(n, ()), program.h), Builder(program.plugins)
    return np.array([_record(node, facts, builder, {}) for node in program.parameters], PARAMETER)


def parameter(block: Block, index: int) -> Real:
    """One of `parameters_of` the kernel's order. It stays in place, so a loop need not carry its denominator."""

    def address() -> Word:
        return block.frame[Slot.PARAMETERS] + index * PARAMETER.itemsize

    start = address()
    value = _value(lambda name: _field(start, name), "number")
    assert isinstance(value, Real) and value.ratio
    bottom = Factor(lambda: (_field(address(), "bottom"), _field(address(), "bottom_bound")), fixed=True)
    return replace(value, ratio=replace(value.ratio, bottom={bottom: 1}))


def look_up(
    block: Block, program: Program, node: Node, order: Word, variables: Sequence[Real]
) -> Real | Test:
    """The node on `order` vertices, given the values of its free variables in the order of their names."""
    keys, faults = [order], SOUND
    for variable in variables:
        top, bottom = as_fraction(variable)
        faults = faults.join(variable.faults.plus(doubt=bottom.equals(0)))
        usable = ~(faults.undefined | faults.doubt)
        keys += [select(usable, top.to(INT), 0), select(usable, bottom.to(INT), 1)]
    index, size = program.lookups.index(node), PARAMETER.itemsize + len(keys) * WORD_BYTES
    table = block.area(f"lookup {index}", size << _PLACE_BITS).address

    def find(wanted: list[Word]) -> Word:
        """An entry is a record and then its keys. The first key, an order, is never the 0 of an empty entry."""
        mixed = constant(INT, 0)
        for key in wanted:
            mixed = (mixed + key) * _MIXER
        address = table + (mixed >> 64 - _PLACE_BITS) * size
        held, differences = Array.at(address + PARAMETER.itemsize, INT), constant(INT, 0)
        for place, key in enumerate(wanted):
            differences |= held[place] ^ key
        with when(~differences.equals(0)):
            ask(block, index, address, *wanted)
        return address

    if all(key.type == INT for key in keys):
        address = find(keys)
        value = _value(lambda name: _field(address, name), node.kind)
    else:
        columns = {
            name: block.table(f"looked up {name}", 0, FLOATS if _is_float(name) else INTS) for name in _FIELDS
        }
        with loop(0, LANES) as lane:
            found = Array.at(find([key.to_lanes().lane(lane) for key in keys]), INT)
            for place, column in enumerate(columns.values()):
                Array(column.start, INT)[lane] = found[place]
        value = _value(lambda name: columns[name][0], node.kind)
    return replace(value, faults=faults.then(value.faults))


def service(program: Program, node: Node) -> Service:
    """What answers the kernel's `look_up` of the node."""
    builder, names = Builder(program.plugins), sorted(node.free)

    @lru_cache(_REMEMBERED)
    def find(order: int, *parts: int) -> bytes:
        fractions = zip(parts[::2], parts[1::2], strict=True)
        scope = dict(
            zip(names, (top if bottom == 1 else fmpq(top, bottom) for top, bottom in fractions), strict=True)
        )
        found = _record(node, Facts(Graph(order, ()), program.h), builder, scope)
        return np.array(found, PARAMETER).tobytes() + np.array([order, *parts], np.int64).tobytes()

    def answer(request: Sequence[int]) -> None:
        entry = find(*request[1:])
        ctypes.memmove(request[0], entry, len(entry))

    return answer


def _is_too_large(node: syntax.On, facts: Facts, builder: Builder, scope: Scope) -> bool:
    """A kernel also asks about branches that are not taken, so it is not kept waiting for a huge graph."""
    sizes = tuple(numbers.to_integer(builder.number(size)(facts, scope)) for size in node.arguments)
    if max(sizes, default=0) > MAX_ORDER:
        return True
    term = term_of(node.graph, sizes)
    return term is not None and (term.order() or 0) > MAX_ORDER

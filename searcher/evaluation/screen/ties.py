"""Comparisons in which two eigenvalues may tie, such as `mu >= 2 - on(complement, adj[n])`."""

from dataclasses import replace
from typing import NamedTuple

from searcher.evaluation.screen.emitter import Emitter
from searcher.formula import syntax
from searcher.formula.syntax import Node
from searcher.kernels import reals
from searcher.kernels.block import Block
from searcher.kernels.reals import Listed, Origin, Real, Test, number, whole
from searcher.kernels.spectra.ties import Side, proved_equal
from searcher.native.flow import Variable, loop
from searcher.native.values import ALL, MASK, NONE, Word, select


class _Linear(NamedTuple):
    """In `lanes`, an integer plus integer multiples of eigenvalues."""

    shift: Real
    terms: tuple[tuple[Real, Real], ...] = ()
    lanes: Word = ALL

    def times(self, factor: Real, lanes: Word = ALL) -> "_Linear":
        terms = tuple((times * factor, eigenvalue) for times, eigenvalue in self.terms)
        return _Linear(self.shift * factor, terms, self.lanes & lanes)

    def plus(self, other: "_Linear") -> "_Linear":
        return _Linear(self.shift + other.shift, self.terms + other.terms, self.lanes & other.lanes)


def _linear(compiler: Emitter, node: Node) -> _Linear | None:
    """Of a number that has been emitted."""
    value = compiler.known.get(node)
    if not isinstance(value, Real):
        return None
    if value.is_whole:
        return _Linear(value)
    if value.origin and value.origin.listed:
        return _Linear(number(0), ((number(1), value),))
    operands = node.operands if isinstance(node, syntax.Call) else ()
    match getattr(node, "function", None), [_linear(compiler, operand) for operand in operands]:
        case "+", [_Linear() as left, _Linear() as right]:
            return left.plus(right)
        case "-", [_Linear() as left, _Linear() as right]:
            return left.plus(right.times(number(-1)))
        case "neg", [_Linear() as inner]:
            return inner.times(number(-1))
        case "*", [_Linear(factor, (), lanes), _Linear() as inner] | [
            _Linear() as inner,
            _Linear(factor, (), lanes),
        ]:
            return inner.times(factor, lanes)
        case "abs", [_Linear() as inner]:
            signed = compiler.number(operands[0])
            return inner.times(
                whole(select(signed.low > 0, 1, -1), -1, 1), (signed.low > 0) | (signed.high < 0)
            )
    return None


def compare(compiler: Emitter, node: syntax.Compare) -> Test:
    larger, smaller = compiler.number(node.larger), compiler.number(node.smaller)
    sign, left, right = (
        reals.signs(larger, smaller),
        _linear(compiler, node.larger),
        _linear(compiler, node.smaller),
    )
    if left and right and len(left.terms + right.terms) == 2:
        shift, ((one_times, one), (other_times, other)), lanes = left.plus(right.times(number(-1)))
        if shift.is_whole and one_times.is_whole and other_times.is_whole:
            tied, open_lanes = Variable(MASK, NONE), (sign.unknown & lanes).to_lanes()
            with compiler.scope(), compiler.block.branch(open_lanes.any()):
                first = Side(_listed(one), one, one_times.low, shift.low)
                second = Side(_listed(other), other, -other_times.low, number(0).low)
                tied.set(proved_equal(compiler.block, first, second, open_lanes))
            sign = sign._replace(
                unknown=sign.unknown & ~tied.get(), by_integers=sign.by_integers | tied.get()
            )
    return reals.compare(node.relation, larger, smaller, sign)


def _listed(eigenvalue: Real) -> Listed:
    assert eigenvalue.origin and eigenvalue.origin.listed
    return eigenvalue.origin.listed()


def with_own_spectrum(block: Block, value: Real, eigenvalue: Real) -> Real:
    """`value` is `eigenvalue`, of a derived graph. It gets a copy of the spectrum, which the next graph overwrites."""
    if not (eigenvalue.origin and eigenvalue.origin.listed):
        return value
    name, given = block.module.unused("copied spectrum"), _listed(eigenvalue)
    copy = given._replace(low=block.table(f"{name} low", 1), high=block.table(f"{name} high", 1))
    with loop(0, given.order) as k:
        copy.low[k], copy.high[k] = given.low[k], given.high[k]
    return replace(value, origin=Origin(copy, eigenvalue.origin.place, lambda: copy))

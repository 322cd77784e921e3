"""From the formula for a matrix's entries to its eigenvalues."""

from fractions import Fraction
from typing import NamedTuple

from searcher.evaluation.screen.emitter import Emitter
from searcher.evaluation.screen.program import Program
from searcher.evaluation.symmetry import symmetry
from searcher.formula import syntax
from searcher.formula.spectral.lore import Lore
from searcher.invariants import SPECTRA
from searcher.kernels.block import Block
from searcher.kernels.folds import FaultCell
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.functions import to_whole
from searcher.kernels.ratios import Ratio
from searcher.kernels.reals import Faults, Origin, Real, Test, signs
from searcher.kernels.spectra import trees as tree_spectra
from searcher.kernels.spectra.counts import LARGEST_ENTRY, count_above, widened
from searcher.kernels.spectra.spectrum import Spectrum
from searcher.native.flow import Array, Bookmark, Variable, loop
from searcher.native.values import ALL, FLOATS, INT, NONE, Word, constant, greatest, least, select

_ONE = syntax.Constant(Fraction(1))


class Loaded(NamedTuple):
    entry: Array
    radius: Word
    """The true matrix is within this of `entry`, in norm."""
    is_whole: bool
    faults: Faults


def _nesting(node: syntax.Node) -> int:
    return isinstance(node, syntax.Matrix) + max(map(_nesting, node.children()), default=0)


def load(compiler: Emitter, matrix: syntax.Matrix) -> Loaded:
    block, mirror = compiler.block, symmetry(matrix)
    entry = block.table(f"entries {_nesting(matrix)}", 2)  # a matrix within this one is loaded meanwhile
    compiler.hoist(matrix.entry, lambda node: True)
    faults, widest, all_whole = FaultCell(Bookmark()), Variable(FLOATS, 0), []
    pair = syntax.Variable(matrix.row), syntax.Variable(matrix.column)

    def value_at(row: Word, column: Word) -> Real:
        with compiler.scope():
            compiler.variables.update({matrix.row: row, matrix.column: column})
            # Only the truth of these is read: a test inside a number has no slack.
            for relation in ("==", "!="):
                for sides in (pair, pair[::-1]):
                    truth = (row is column) == (relation == "==")
                    compiler.known[syntax.Compare(relation, *sides)] = Test.plain(ALL if truth else NONE)
            value = compiler.number(matrix.entry)
        faults.add(value.faults, ALL)
        return value

    def store(row: Word, column: Word) -> Real:
        value = value_at(row, column)
        all_whole.append(value.is_whole)
        if value.is_whole:
            entry[row, column] = value.low
            return value
        entry[row, column] = (value.low + value.high) * 0.5
        widest.set(greatest(widest.get(), value.high - value.low))
        if value.size > LARGEST_ENTRY:
            faults.add(value.faults.plus(doubt=~(value.magnitude <= float(LARGEST_ENTRY))), ALL)
        return value

    with loop(0, block.n) as i:
        store(i, i)
        with loop(0, i) as j:
            below = store(i, j)
            above = below if mirror == "always" else value_at(j, i)
            if mirror == "unknown":
                sign, both = signs(below, above), below.faults.join(above.faults)
                faults.add(both.plus(undefined=sign.positive | sign.negative, doubt=sign.unknown), ALL)
    return Loaded(entry, widest.get() * block.order, all(all_whole), faults.get())


def _lore(program: Program, matrix: syntax.Matrix) -> tuple[Lore, int]:
    """What is known of it, and a bound on the size of its eigenvalues."""
    name = program.matrix_name(matrix)
    lore = SPECTRA.get(name or "", Lore())
    return lore, MAX_ORDER if lore.within_order else 2 * MAX_ORDER**2 if name else MAX_ORDER * LARGEST_ENTRY


def _tables(block: Block, program: Program, matrix: syntax.Matrix, name: str) -> Spectrum:
    return Spectrum(block, name, *_lore(program, matrix))


def _find_spectrum(
    block: Block, new_compiler: type[Emitter], program: Program, matrix: syntax.Matrix
) -> None:
    _tables(block, program, matrix, matrix.key).find(*load(new_compiler(block, program), matrix))


def spectrum(compiler: Emitter, matrix: syntax.Matrix) -> Spectrum:
    """A matrix that reads no loop variable is a stage: its spectrum is found once a graph."""
    block, program = compiler.block, compiler.program
    if matrix not in compiler.known:
        if matrix.free:
            found = _tables(block, program, matrix, block.module.unused("spectrum"))
            found.find(*load(compiler, matrix))
        else:
            block.need(_find_spectrum, type(compiler), program, matrix)
            found = _tables(block, program, matrix, matrix.key)
        compiler.known[matrix] = found
    result: Spectrum = compiler.known[matrix]
    return result


def eigenvalue(compiler: Emitter, node: syntax.Eigenvalue, near: Word | None = None) -> Real:
    """A narrow enclosure, or with `near` a one-sided one from a single count. That is valid for any point."""
    block, name = compiler.block, compiler.program.matrix_name(node.matrix)
    rank = to_whole(compiler.number(node.rank))
    faults = rank.faults.plus(undefined=(rank.low < 1) | (rank.low > block.order))
    along_tree = name if block.module.trees and name in tree_spectra.MATRICES else None
    lore, size = _lore(compiler.program, node.matrix)
    if near is not None:
        point = select(abs(near) < float(LARGEST_ENTRY), near, 0.5)
        if along_tree:
            count, error = tree_spectra.count_above(block, along_tree, point)
        else:
            loaded = load(compiler, node.matrix)
            count, error = count_above(block, loaded.entry, point)
            error, faults = error + loaded.radius, faults.join(loaded.faults)
        ceiling = block.order if lore.within_order else constant(FLOATS, size)
        floor = 0 if lore.semidefinite else -ceiling
        (low, high), above = widened(point, point, error), count >= rank.low
        low, high = select(above, greatest(low, floor), floor), select(above, ceiling, least(high, ceiling))
        return Real(low, high, 0 if lore.semidefinite else -size, size, None, faults)  # a NaN gave way
    if along_tree and node.matrix not in compiler.program.whole_spectra:
        low, high, proved = tree_spectra.bisect(block, along_tree, rank.low)
        ratio = Ratio(low.to(INT), valid=proved)
        return Real(
            low,
            high,
            0 if lore.semidefinite else -size,
            size,
            ratio,
            faults,
            origin=Origin(
                tree_spectra.MATRICES[along_tree], rank.low, lambda: spectrum(compiler, node.matrix).listed()
            ),
        )
    whole = spectrum(compiler, node.matrix)
    return whole.at(rank.low - 1).with_faults(faults.join(whole.faults))


def _sum_up(block: Block, new_compiler: type[Emitter], program: Program, matrix: syntax.Matrix) -> None:
    spectrum(new_compiler(block, program), matrix).sum_up()


def sum_of_largest(compiler: Emitter, node: syntax.Aggregate) -> Real | None:
    """`sum(lap[j] for j in range(1, stop))` and the like, from a table. None for any other loop."""
    match node:
        case syntax.Aggregate(
            "sum",
            (syntax.Loop((variable,), syntax.Range(start, stop, step), None),),
            syntax.Eigenvalue(matrix, syntax.Element(rank)),
        ) if rank == variable and start == step == _ONE and compiler.program.matrix_name(matrix):
            block, end = compiler.block, to_whole(compiler.number(stop))
            block.need(_sum_up, type(compiler), compiler.program, matrix)
            whole, count = spectrum(compiler, matrix), end.low - 1
            faults = end.faults.plus(undefined=count > block.order).then(whole.faults.within(count > 0))
            return whole.sum_of_largest(count).with_faults(faults)
    return None

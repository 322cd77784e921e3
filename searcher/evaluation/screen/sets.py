"""Sets and labellings in a kernel. The variable of a loop over them is the address of a table of labels."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from searcher.evaluation.screen.emitter import Emitter
from searcher.formula import syntax
from searcher.kernels import choices, structure
from searcher.kernels.block import Block
from searcher.kernels.choices import LARGEST_LABEL, Labellings, Subsets
from searcher.kernels.derived import enter
from searcher.kernels.folds import FaultCell
from searcher.kernels.functions import to_whole
from searcher.kernels.packing import pack, unpack
from searcher.kernels.reals import SOUND, Faults, Real, Test
from searcher.native.flow import Array, Bookmark, Variable, loop
from searcher.native.values import ALL, FLOAT, INT, MASK, SHORT, Word, constant, greatest, intrinsic, select

INDUCED = "induced"


def can_list(domain: syntax.SearchDomain) -> bool:
    """Labels have to be small whole numbers."""
    match domain:
        case syntax.Labellings(syntax.Items(values)):
            return _small_integers(values) is not None
        case syntax.Labellings(values):
            return (
                isinstance(values, syntax.Range) and _small_integers((values.start, values.step)) is not None
            )
    return True


def _small_integers(nodes: tuple[syntax.Node, ...]) -> list[int] | None:
    values = [node.value for node in nodes if isinstance(node, syntax.Constant)]
    found = [int(value) for value in values if value.denominator == 1 and abs(value) <= LARGEST_LABEL]
    return found if len(found) == len(nodes) else None


def _within(compiler: Emitter, vertices: syntax.VertexSet) -> tuple[Array, Faults]:
    """For each vertex, the lanes in which it is a member."""
    compiler.hoist(vertices.test, lambda node: True)
    table, faults = choices.new_table(compiler.block, SHORT), FaultCell(Bookmark())
    with compiler.scope(), loop(0, compiler.block.n) as vertex:
        compiler.variables[vertices.vertex] = vertex
        test = compiler.test(vertices.test)
        faults.add(test.faults, ALL)
        table[vertex] = test.truth.bits()
    return table, faults.get()


def listing(compiler: Emitter, domain: syntax.SearchDomain) -> tuple[Subsets | Labellings, Faults]:
    block = compiler.block
    match domain:
        case syntax.Subsets(of, written):
            within, faults = _within(compiler, of)
            size = to_whole(compiler.number(written)) if written else None
            return Subsets(block, within, size), faults.join(size.faults if size else SOUND)
        case syntax.Labellings(syntax.Range(first, last, stride)):
            start, step = _small_integers((first, stride)) or [0, 0]
            stop = to_whole(compiler.number(last))
            is_small = (abs(stop.low) <= LARGEST_LABEL) & constant(FLOAT, step).equals(step or 1)
            # A quotient of such small whole numbers is not rounded to a whole number unless it is one.
            count = greatest(intrinsic("ceil", (stop.low - start) / (step or 1)), 0)
            found = Labellings(block, select(is_small, count, 0), lambda place: place * step + start)
            return found, stop.faults.plus(doubt=~is_small)
    assert isinstance(domain.values, syntax.Items)
    values = sorted(set(_small_integers(domain.values.values) or ()))

    def value(place: Word) -> Word:
        found = constant(INT, 0)
        for at, each in enumerate(values):
            found = select(place.equals(at), each, found)
        return found

    return Labellings(block, constant(FLOAT, len(values)), value), SOUND


def induced(
    compiler: Emitter, node: syntax.Induced, read: Callable[[Block, dict[str, Word | Real]], Any]
) -> Real | Test:
    """The lanes take turns, by their sets. `read` emits the body. An empty set gives a value that means nothing."""
    block, (within, faults) = compiler.block, _within(compiler, node.vertices)
    adjacent, served, before = structure.adjacency(block), Variable(MASK, ALL), Bookmark()
    names = {part.name for part in node.body.walk() if isinstance(part, syntax.Label)} & node.body.free
    with choices.each_set(block, within, served) as (count, kept):
        order, variables = greatest(count, 1), dict(compiler.variables)
        for name in sorted(names):
            outer, own = Array.at(compiler.vertex(name), INT), choices.new_table(block)
            with loop(0, order) as place:
                own[place] = outer[kept[place]]
            variables[name] = own.address
        value = read(enter(block, INDUCED, order, lambda u, v: adjacent[kept[u], kept[v]]), variables)
        words = pack(value)
        cells = [before.variable(word.to_lanes().type, 0) for word in words]
        for cell, word in zip(cells, words, strict=True):
            cell.set(select(served.get(), word, cell.get()))
    found: Real | Test = unpack(value, (cell.get() for cell in cells))
    return replace(found, faults=faults.then(found.faults))

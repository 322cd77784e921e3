"""What a loop runs over. All lanes go through one loop, and a mask says which of them have each member."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from typing import NamedTuple, assert_never

from searcher.evaluation.screen import matrices, sets
from searcher.evaluation.screen.emitter import Emitter
from searcher.formula import syntax
from searcher.kernels import structure
from searcher.kernels.block import Block
from searcher.kernels.choices import MOST_ROUNDS
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.functions import to_whole
from searcher.kernels.lists import Ranking
from searcher.kernels.reals import SOUND, Faults, Real, choose, number, whole
from searcher.native.flow import Variable, loop, repeat_while
from searcher.native.values import ALL, FLOAT, Word, intrinsic

MAX_RANGE = MAX_ORDER**2
"""A longer range is left to the exact path."""

Round = tuple[tuple[Word | Real, ...], Word]
"""The values of the loop's variables, and the lanes in which they are members."""


class Members(NamedTuple):
    rounds: Callable[[Word], AbstractContextManager[Round]]
    """Opens the loop, given the lanes that need it."""
    most: int
    faults: Faults = SOUND


_Screened = (
    syntax.VertexDomain | syntax.Range | syntax.Items | syntax.Matrix | syntax.Ranked | syntax.SearchDomain
)


def can_run(over: syntax.Loop) -> bool:
    if isinstance(over.domain, syntax.SearchDomain):
        return sets.can_list(over.domain)
    if isinstance(over.domain, syntax.Ranked):
        return all(map(can_run, over.domain.loops))
    return isinstance(over.domain, _Screened)


def members(compiler: Emitter, domain: syntax.Domain) -> Members:
    assert isinstance(domain, _Screened)
    block = compiler.block
    match domain:
        case syntax.Range(start, stop, step):
            return _range(*(to_whole(compiler.number(part)) for part in (start, stop, step)))
        case syntax.Items(values):
            return _items([compiler.number(value) for value in values])
        case syntax.Matrix():
            spectrum = matrices.spectrum(compiler, domain)
            return Members(_counting(block.n, lambda k: ((spectrum.at(k),), ALL)), MAX_ORDER, spectrum.faults)
        case syntax.Ranked():
            return _ranked(compiler.ranking(domain))
        case syntax.Subsets() | syntax.Labellings():
            listing, faults = sets.listing(compiler, domain)
            return Members(listing.rounds, MOST_ROUNDS, faults.plus(doubt=listing.faults.doubt))
        case syntax.Neighbours():
            assert isinstance(domain.centre, syntax.Variable)  # any other is written out
            centre, adjacent = compiler.vertex(domain.centre.name), structure.adjacency(block)
            return Members(
                _counting(block.n, lambda j: ((j,), structure.lanes(adjacent[centre, j]))), MAX_ORDER
            )
        case syntax.Edges():
            return Members(lambda lanes: _edges(block), MAX_ORDER**2)
        case syntax.Vertices():
            return Members(_counting(block.n, lambda vertex: ((vertex,), ALL)), MAX_ORDER)
    assert_never(domain)


def _counting(
    count: Word | int, member: Callable[[Word], Round]
) -> Callable[[Word], AbstractContextManager[Round]]:
    @contextmanager
    def rounds(lanes: Word) -> Iterator[Round]:
        with loop(0, count) as place:
            yield member(place)

    return rounds


@contextmanager
def _edges(block: Block) -> Iterator[Round]:
    with structure.each_edge(block) as (i, j, present):
        yield (i, j), present


def _ranked(ranking: Ranking) -> Members:
    @contextmanager
    def rounds(lanes: Word) -> Iterator[Round]:
        with ranking.each_place(lanes) as (place, filled):
            yield (ranking.at(place),), filled

    return Members(rounds, MAX_ORDER**2, ranking.faults.get())


def _items(values: list[Real]) -> Members:
    faults = SOUND
    for value in values:
        faults = faults.join(value.faults)

    def pick(place: Word, first: int, stop: int) -> Real:
        if stop - first <= 1:
            return replace(values[first], faults=SOUND) if values else number(0)
        middle = (first + stop) // 2
        return choose(place < middle, pick(place, first, middle), pick(place, middle, stop))

    return Members(_counting(len(values), lambda k: ((pick(k, 0, len(values)),), ALL)), len(values), faults)


def _range(start: Real, stop: Real, step: Real) -> Members:
    """The members are the same in every lane if the start and the step are."""
    direction = intrinsic("copysign", step.low * 0 + 1, step.low)
    short = (stop.low - start.low) * direction <= abs(step.low) * MAX_RANGE
    faults = start.faults.join(stop.faults).join(step.faults).plus(undefined=step.low.equals(0), doubt=~short)
    least, most = min(start.least, stop.least), max(start.most, stop.most)
    if step.least > 0:
        least = start.least

    @contextmanager
    def rounds(lanes: Word) -> Iterator[Round]:
        taken = Variable(FLOAT, 0)

        def member() -> Word:
            return start.low + step.low * taken.get()

        def present() -> Word:
            return lanes & short & (taken.get() < MAX_RANGE) & ((stop.low - member()) * direction > 0)

        with repeat_while(lambda: present().any()):
            yield (whole(member(), least, max(least, most)),), present()
            taken.add(1)

    return Members(rounds, max(0, min(most - least, MAX_RANGE)), faults)

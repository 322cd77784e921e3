"""Whether the child in `graph` stays in its classes. Its parent is in them, so only the last vertex matters."""

from searcher.families.growing.machine import (
    Machine,
    Numbers,
    bit,
    each_component,
    each_member,
    leave_if,
    nonzero,
    without,
)
from searcher.families.growing.memory import Rule
from searcher.families.growing.planarity import leave_unless_planar
from searcher.native.flow import Variable, repeat_while, when
from searcher.native.values import INT, Word, lowest_bit

TESTED = Rule.K4_FREE | Rule.CLAW_FREE | Rule.CHORDAL | Rule.SPLIT | Rule.PERFECT | Rule.PLANAR


def check_classes(machine: Machine) -> None:
    """Sets `passed`."""
    new, graph, complement = machine["order"] - 1, machine.numbers("graph"), machine.numbers("complement")
    others = machine.singletons ^ machine.narrow(bit(machine["order"]) - 1)
    machine.vectors("complement")[0] = machine.vectors("graph")[0] ^ others
    machine["passed"] = 0
    with when(machine.asks(Rule.K4_FREE)):
        _leave_on_triangle(graph, graph[new])
    with when(machine.asks(Rule.CLAW_FREE)):
        _leave_on_triangle(complement, graph[new])
        with each_member(graph[new]) as centre:
            _leave_on_edge(complement, graph[centre] & complement[new])
    # A graph is split when it and its complement are chordal.
    for rules, side in ((Rule.CHORDAL | Rule.SPLIT, graph), (Rule.SPLIT, complement)):
        with when(machine.asks(rules)):
            _leave_on_hole(side, new)
    with when(machine.asks(Rule.PERFECT)):
        for side in (graph, complement):
            _leave_on_odd_hole(machine, side, new)
    with when(machine.asks(Rule.PLANAR)):
        leave_unless_planar(machine, new)
    machine["passed"] = 1


def _leave_on_edge(graph: Numbers, within: Word) -> None:
    with each_member(within) as vertex:
        leave_if(nonzero(graph[vertex] & within))


def _leave_on_triangle(graph: Numbers, within: Word) -> None:
    with each_member(within) as vertex:
        _leave_on_edge(graph, graph[vertex] & within & (bit(vertex) - 1))


def _leave_on_hole(graph: Numbers, new: Word) -> None:
    """A hole through the new vertex joins two of its neighbours that are not adjacent, by way of the rest."""
    with each_component(graph, without(bit(new) - 1, graph[new])) as (_, touched):
        ends = touched & graph[new]
        with each_member(ends) as end:
            leave_if(nonzero(without(ends, graph[end] | bit(end))))


def _leave_on_odd_hole(machine: Machine, graph: Numbers, new: Word) -> None:
    """Follow each induced path from a neighbour of the new vertex, through the rest, to an earlier neighbour."""
    options, blocked = machine.numbers("options"), machine.numbers("blocked")
    rest = without(bit(new) - 1, graph[new])
    with each_member(graph[new]) as start:
        ends = without(graph[new] & (bit(start) - 1), graph[start])
        options[1], blocked[1] = graph[start] & rest, graph[start]
        length = Variable(INT, nonzero(ends).to(INT))
        with repeat_while(lambda: length.get() > 0):
            inner, left = length.get(), options[length.get()]
            with when(left.equals(0)):
                length.set(inner - 1)
            with when(nonzero(left)):
                options[inner] = left & (left - 1)
                onward = without(graph[lowest_bit(left)], blocked[inner])
                leave_if((inner & 1).equals(0) & nonzero(onward & ends))
                options[inner + 1], blocked[inner + 1] = onward & rest, blocked[inner] | onward
                with when(nonzero(onward & rest) & nonzero(without(ends, blocked[inner] | onward))):
                    length.set(inner + 1)

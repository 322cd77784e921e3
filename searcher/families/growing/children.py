"""The children of one graph: one for each class of graphs whose canonical parent it is."""

from collections.abc import Iterator
from contextlib import contextmanager

from searcher.families.growing import labelling
from searcher.families.growing.candidates import list_candidates
from searcher.families.growing.lanes import sift
from searcher.families.growing.machine import Machine, bit, each_component, leave_if, nonzero, size
from searcher.families.growing.membership import TESTED, check_classes
from searcher.families.growing.memory import Rule, list_room
from searcher.native.flow import Variable, loop, repeat_while, when
from searcher.native.values import INT, Word, constant, greatest, select


def find_children(machine: Machine) -> None:
    """List the neighbours of the new vertex in each child of the graph at the current level."""
    level = machine["level"]
    parent = machine.vectors("ancestors")[level]
    machine["order"] = level
    machine.vectors("graph")[0], machine.vectors("degree")[0] = parent, size(parent)
    machine["must_meet_count"] = 0
    with when(machine.asks(Rule.CONNECTED)):
        _require_connection(machine, level)
    lacking = machine.members_of(size(parent) < machine.narrow(machine["min_degree"]))
    machine["lacking"] = lacking & (bit(level) - 1)
    machine["shortfall"] = _shortfall(machine, machine["min_degree"])
    machine.run(labelling.find_twins)
    machine.run(list_candidates)
    first, ends = machine.numbers("next_child")[level], machine.numbers("children_end")
    machine.give_up_if(first + machine["candidate_count"] > list_room(machine.width))
    machine.run(sift)
    with when(ends[level] > first + 1):
        labelling.label(machine, constant(machine.by_vertex, 0))
        with when(machine["symmetry_count"] > 0), _filtering(machine, level) as (neighbours, _):
            _check_least_in_orbit(machine, neighbours)
    has_tests = machine.asks(TESTED)
    with _filtering(machine, level) as (neighbours, ties), when(has_tests | nonzero(ties)):
        machine["order"] = level + 1
        machine.vectors("graph")[0] = machine.with_vertex(parent, level, neighbours)
        with when(has_tests):
            machine.run(check_classes)
        with when(nonzero(ties) & nonzero(machine["passed"])):
            _break_tie(machine, level, ties)


def _shortfall(machine: Machine, wanted: Word) -> Word:
    """By how much the parent's degrees fall short of `wanted`, in all."""
    total = Variable(INT, 0)
    with loop(0, machine["order"]) as vertex:
        total.add(greatest(wanted - machine.numbers("degree")[vertex], 0))
    return total.get()


def _require_connection(machine: Machine, level: Word) -> None:
    """Give up a graph with no connected descendant, and say what the last vertex must be joined to."""
    graph, everyone, must_meet = machine.numbers("graph"), bit(level) - 1, machine.numbers("must_meet")
    count, is_last = Variable(INT, 0), (level + 1).equals(machine["n"])
    with each_component(graph, everyone) as (members, _):
        must_meet[count.get()] = members
        count.add(1)
    with when(count.get() > 1):
        cycles = machine.numbers("edges")[level] - level + count.get()
        leave_if((cycles > machine["most_cycles"]) | (_shortfall(machine, constant(INT, 2)) > 2))
    with when(is_last & machine.asks(Rule.BICONNECTED)):
        leave_if(count.get() > 1)
        with loop(0, level) as vertex:
            rest = everyone ^ bit(vertex)
            with each_component(graph, rest) as (members, _), when(~members.equals(rest)):
                must_meet[count.get()] = members
                count.add(1)
    machine["must_meet_count"] = select(is_last, count.get(), 0)


@contextmanager
def _filtering(machine: Machine, level: Word) -> Iterator[tuple[Word, Word]]:
    """Loop over the children and their ties, and drop those for which the body clears `passed`."""
    children, ties, ends = map(machine.numbers, ("children", "ties", "children_end"))
    first, kept = machine.numbers("next_child")[level], Variable(INT, 0)
    with loop(0, ends[level] - first) as index:
        neighbours, tied = children[first + index], ties[index]
        machine["passed"] = 1
        yield neighbours, tied
        children[first + kept.get()], ties[kept.get()] = neighbours, tied
        kept.add(machine["passed"])
    ends[level] = first + kept.get()


def _check_least_in_orbit(machine: Machine, neighbours: Word) -> None:
    """The orbit is no longer than the list of children, which holds all of it."""
    orbit, done, count = machine.numbers("orbit"), Variable(INT, 0), Variable(INT, 1)
    orbit[0] = neighbours
    with repeat_while(lambda: (done.get() < count.get()) & nonzero(machine["passed"])):
        with loop(0, machine["symmetry_count"]) as symmetry:
            image = labelling.image(machine, symmetry, orbit[done.get()])
            machine["passed"] &= (image >= neighbours).to(INT)
            orbit[count.get()] = image
            place = _position(machine, image)
            count.add(place.equals(count.get()).to(INT))
        done.add(1)


def _position(machine: Machine, members: Word) -> Word:
    place = Variable(INT, 0)
    with repeat_while(lambda: ~machine.numbers("orbit")[place.get()].equals(members)):
        place.add(1)
    return place.get()


def _break_tie(machine: Machine, new: Word, ties: Word) -> None:
    """Pass if a symmetry takes the new vertex to the first of the tied ones in the canonical order."""
    machine.run(labelling.find_twins)
    twins = machine.numbers("twins")[new]
    tied = ties | twins
    labelling.label(machine, select(machine.lanes_of(tied), 0, machine.narrow(size(tied))))
    first = machine.members_of(machine.vectors("best_ranks")[0].equals(0))
    machine["passed"] = nonzero(labelling.orbit(machine, twins, constant(INT, 0)) & first).to(INT)

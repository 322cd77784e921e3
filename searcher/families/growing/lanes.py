"""Candidates in vector lanes: a child stays only if no other vertex of least degree outranks the new one.

A vertex's colour starts as its degree, and each round hashes in the sum of its neighbours' colours. Colours
depend on the child alone, not on its numbering. They decide only by differing: ties are passed on.
"""

from llvmlite import ir

from searcher.families.growing.machine import Machine, each_member, nonzero, scrambled, size, without
from searcher.native.flow import Variable, loop, repeat_while, when
from searcher.native.values import INT, Word, constant, greatest, least, select

_ROUNDS = 3
_UNROLLED = 4


class Sieve:
    def __init__(self, machine: Machine) -> None:
        self.machine, self.order = machine, machine["order"]
        self.lanes = 16 if machine.width == 16 else 8
        self.kind = ir.VectorType(machine.set_type, self.lanes)
        self.joined, self.colour = machine.array("joined", self.kind), machine.array("colour", self.kind)

    def emit(self) -> None:
        """Append the survivors to `children`, and the vertices that tie with the new one to `ties`."""
        machine, total = self.machine, self.machine["candidate_count"]
        ends, children, ties = map(machine.numbers, ("children_end", "children", "ties"))
        first = ends[self.order]
        end, has_arcs = Variable(INT, first), Variable(INT, 0)
        with loop(0, total, self.lanes) as start:
            sets = machine.array("candidates", self.kind, start)[0]
            present = (constant(INT, 1) << least(total - start, self.lanes)) - 1
            alive = Variable(INT, present & self._feasible(sets))
            tied = Variable(self.kind, 0)
            with when(nonzero(alive.get())):
                self._compete(sets, alive, tied, has_arcs)
            machine.array("spread", self.kind)[0] = tied.get()
            with each_member(alive.get()) as lane:
                children[end.get()] = machine.numbers("candidates")[start + lane]
                ties[end.get() - first] = machine.numbers("spread")[lane]
                end.add(1)
        ends[self.order] = end.get()

    def _feasible(self, sets: Word) -> Word:
        """The lanes whose degrees can still reach the least allowed, and whose sets meet all that they must."""
        machine = self.machine
        own = greatest(machine.narrow(machine["min_degree"]).to_lanes(self.lanes) - size(sets), 0)
        slack = machine.numbers("most_shortfall")[self.order + 1] - machine["shortfall"]
        rise = own - size(sets & machine.narrow(machine["lacking"]))
        feasible = Variable(INT, machine.members_of(rise <= machine.narrow(slack)))
        with loop(0, machine["must_meet_count"]) as index:
            met = nonzero(sets & machine.array("must_meet", machine.set_type)[index])
            feasible.set(feasible.get() & machine.members_of(met))
        return feasible.get()

    def _compete(self, sets: Word, alive: Variable, tied: Variable, has_arcs: Variable) -> None:
        machine, degree = self.machine, size(sets)
        degrees, rows = (machine.array(name, machine.set_type) for name in ("degree", "graph"))
        own = Variable(self.kind, 1)
        with loop(0, self.order) as vertex:
            self.joined[vertex] = joined = select(nonzero(sets & own.get()), constant(self.kind, -1), 0)
            new_degree = degrees[vertex].to_lanes(self.lanes) - joined
            self.colour[vertex] = scrambled(new_degree)
            is_twin = without(sets, own.get()).equals(rows[vertex])
            tied.set(tied.get() | select(new_degree.equals(degree) & ~is_twin, own.get(), 0))
            own.set(own.get() + own.get())
        new_colour, rounds = Variable(self.kind, scrambled(degree)), Variable(INT, 0)

        def undecided() -> Word:
            return nonzero(machine.members_of(nonzero(tied.get())) & alive.get()) & (rounds.get() < _ROUNDS)

        with repeat_while(undecided):
            with when(has_arcs.get().equals(0)):
                has_arcs.set(1)
                self._list_arcs()
            higher, equal = self._recolour(new_colour)
            alive.set(alive.get() & machine.members_of((higher & tied.get()).equals(0)))
            tied.set(tied.get() & equal)
            rounds.add(1)

    def _list_arcs(self) -> None:
        """The parent's lists of neighbours, end to end."""
        machine, count = self.machine, Variable(INT, 0)
        with loop(0, self.order) as vertex:
            with each_member(machine.numbers("graph")[vertex]) as neighbour:
                machine.numbers("arc_ends")[count.get()] = neighbour
                count.add(1)
            machine.numbers("first_arc")[vertex + 1] = count.get()

    def _recolour(self, new_colour: Variable) -> tuple[Word, Word]:
        """One round. Returns the sets of vertices whose colour is above, and equal to, the new vertex's."""
        machine, before = self.machine, new_colour.get()
        first_arc, running = machine.numbers("first_arc"), machine.array("running_sum", self.kind)
        total = Variable(self.kind, 0)
        with loop(0, first_arc[self.order], _UNROLLED) as arc:
            for ahead in range(_UNROLLED):
                total.add(self.colour[machine.numbers("arc_ends")[arc + ahead]])
                running[arc + ahead + 1] = total.get()
        total.set(0)
        with loop(0, self.order) as vertex:
            total.add(self.colour[vertex] & self.joined[vertex])
        new_colour.set(_mixed(before, total.get()))
        higher, equal, own = Variable(self.kind, 0), Variable(self.kind, 0), Variable(self.kind, 1)
        total.set(0)
        with loop(0, self.order) as vertex:
            so_far = running[first_arc[vertex + 1]]
            around = so_far - total.get() + (before & self.joined[vertex])
            self.colour[vertex] = colour = _mixed(self.colour[vertex], around)
            higher.set(higher.get() | select(colour > new_colour.get(), own.get(), 0))
            equal.set(equal.get() | select(colour.equals(new_colour.get()), own.get(), 0))
            own.set(own.get() + own.get())
            total.set(so_far)
        return higher.get(), equal.get()


def _mixed(colour: Word, around: Word) -> Word:
    return scrambled(around + (colour >> 1))


def sift(machine: Machine) -> None:
    Sieve(machine).emit()

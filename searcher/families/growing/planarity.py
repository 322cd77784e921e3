"""Planarity of a child whose parent is planar, by drawing one path at a time into a face.

This is the method of Demoucron, Malgrange and Pertuiset. A piece is an undrawn edge between drawn vertices, or
a component of the undrawn vertices. It fits a face that has all of its contacts, the drawn vertices that it
touches. A piece that fits one face goes first; when all fit two or more, any choice will do.
"""

from searcher.families.growing.machine import (
    Machine,
    bit,
    each_component,
    each_member,
    leave_if,
    nonzero,
    size,
    without,
)
from searcher.native.flow import Variable, loop, repeat_while, when
from searcher.native.values import BIT, INT, Word, lowest_bit, select


def leave_unless_planar(machine: Machine, new: Word) -> None:
    """The new vertex lies in one block for each component of the parent. The other blocks are the parent's."""
    graph = machine.numbers("graph")
    with each_component(graph, bit(new) - 1) as (members, _), when(size(graph[new] & members) > 1):
        _Drawing(machine, members | bit(new), new, lowest_bit(graph[new] & members)).finish()


class _Drawing:
    """It starts as one edge, with one face around it."""

    def __init__(self, machine: Machine, vertices: Word, first: Word, second: Word) -> None:
        self.machine, self.vertices = machine, vertices
        self.graph, self.undrawn, self.route = map(machine.numbers, ("graph", "undrawn", "route"))
        self.faces, self.lengths, self.sets = map(machine.numbers, ("faces", "face_lengths", "face_sets"))
        with each_member(vertices) as vertex:
            self.undrawn[vertex] = self.graph[vertex]
        self._draw_edge(first, second)
        machine.vectors("face_sets")[0] = machine.vectors("face_sets")[1] = 0
        self.faces[0, 0], self.faces[0, 1], self.lengths[0] = first, second, 2
        self.sets[0] = bit(first) | bit(second)
        self.drawn, self.face_count = Variable(INT, self.sets[0]), Variable(INT, 1)
        self.inside, self.contacts, self.fitting = (Variable(INT, 0) for _ in range(3))
        """The chosen piece: its undrawn vertices, its contacts, and the faces that it fits."""

    def finish(self) -> None:
        more = Variable(BIT, 1)
        with repeat_while(more.get):
            self._choose_piece()
            more.set(nonzero(self.fitting.get()))
            with when(more.get()):
                self._split_face(lowest_bit(self.fitting.get()), self._draw_route())

    def _draw_edge(self, first: Word, second: Word) -> None:
        self.undrawn[first] ^= bit(second)
        self.undrawn[second] ^= bit(first)

    def _choose_piece(self) -> None:
        drawn = self.drawn.get()
        self.fitting.set(0)
        with (
            each_member(drawn) as vertex,
            each_member(self.undrawn[vertex] & drawn & (bit(vertex) - 1)) as other,
        ):
            self._consider(drawn & 0, bit(vertex) | bit(other))
        with (
            when(~size(self.fitting.get()).equals(1)),
            each_component(self.graph, self.vertices ^ drawn) as (inside, touched),
            when(size(touched & drawn) > 1),
        ):
            self._consider(inside, touched & drawn)

    def _consider(self, inside: Word, contacts: Word) -> None:
        machine, wanted = self.machine, self.machine.narrow(contacts)
        low, high = (
            machine.members_of((machine.vectors("face_sets")[half] & wanted).equals(wanted))
            for half in (0, 1)
        )
        fitting = low | high << machine.width
        leave_if(fitting.equals(0))
        is_settled = size(self.fitting.get()).equals(1)
        for variable, value in ((self.inside, inside), (self.contacts, contacts), (self.fitting, fitting)):
            variable.set(select(is_settled, variable.get(), value))

    def _draw_route(self) -> Word:
        """Put a path across the piece, between two contacts, in `route`. Returns its number of edges."""
        contacts, inside, layers = self.contacts.get(), self.inside.get(), self.machine.numbers("layers")
        start, end = lowest_bit(contacts), lowest_bit(contacts & (contacts - 1))
        layers[0] = bit(end)
        depth, reached = Variable(INT, 0), Variable(INT, 0)
        with repeat_while(lambda: nonzero(inside) & (reached.get() & self.graph[start]).equals(0)):
            touched = Variable(INT, 0)
            with each_member(layers[depth.get()]) as vertex:
                touched.set(touched.get() | self.graph[vertex])
            depth.add(1)
            layers[depth.get()] = without(touched.get() & inside, reached.get())
            reached.set(reached.get() | layers[depth.get()])
        self.route[0] = start
        with loop(0, depth.get() + 1) as step:
            here = self.route[step]
            self.route[step + 1] = there = lowest_bit(self.graph[here] & layers[depth.get() - step])
            self._draw_edge(here, there)
            self.drawn.set(self.drawn.get() | bit(there))
        return depth.get() + 1

    def _split_face(self, face: Word, edges: Word) -> None:
        """Each half is the route, and the old boundary from the route's end back to its start."""
        old, length, at_end = 2 * self.machine.width, self.lengths[face], Variable(INT, 0)
        with loop(0, length) as place:
            self.faces[old, place] = self.faces[old, place + length] = vertex = self.faces[face, place]
            at_end.set(select(vertex.equals(self.route[edges]), place, at_end.get()))
        for half, first, step in (
            (face, at_end.get(), 1),
            (self.face_count.get(), at_end.get() + length, -1),
        ):
            count, members, cursor = Variable(INT, edges), Variable(INT, 0), Variable(INT, first)
            with loop(0, edges) as place:
                self.faces[half, place] = self.route[place]
                members.set(members.get() | bit(self.route[place]))
            self._follow(half, cursor, step, count, members)
            self.lengths[half], self.sets[half] = count.get(), members.get()
        self.face_count.add(1)

    def _follow(self, half: Word, cursor: Variable, step: int, count: Variable, members: Variable) -> None:
        old = 2 * self.machine.width
        with repeat_while(lambda: ~self.faces[old, cursor.get()].equals(self.route[0])):
            self.faces[half, count.get()] = vertex = self.faces[old, cursor.get()]
            members.set(members.get() | bit(vertex))
            count.add(1)
            cursor.add(step)

"""The sets of a parent's vertices that a new vertex of least degree may be joined to."""

from searcher.families.growing.machine import Machine, bit, each_member, leave_if, nonzero, size, without
from searcher.families.growing.memory import Rule, list_room
from searcher.native.flow import Variable, loop, repeat_while, when
from searcher.native.values import BIT, INT, Word, greatest, least, lowest_bit, select


def list_candidates(machine: Machine) -> None:
    """Fill `candidates`. Of a class of twins, a set holds only the first few."""
    order, degrees = machine["order"], machine.vectors("degree")[0]
    place = order, machine.numbers("edges")[order]
    fewest, most = machine.numbers("least_degree")[place], machine.numbers("most_degree")[place]
    everyone, smallest = bit(order) - 1, Variable(INT, order)
    with loop(0, order) as vertex:
        smallest.set(least(smallest.get(), machine.numbers("degree")[vertex]))
    pool = machine.members_of(degrees < machine.narrow(machine["max_degree"])) & everyone
    _find_conflicts(machine)
    machine["candidate_count"] = 0
    with when(fewest <= least(most, smallest.get())):
        machine["base"], machine["pool"] = 0, pool
        machine["fewest"], machine["most"] = fewest, least(most, smallest.get())
        machine.run(_add_subsets)
    # One degree higher, the new vertex must lift every vertex of the least degree.
    degree = smallest.get() + 1
    lifted = machine.members_of(degrees < machine.narrow(degree)) & everyone
    barred = machine.members_of(nonzero(machine.vectors("conflicts")[0] & machine.narrow(lifted)))
    allowed = without(pool, barred)
    with when(
        (fewest <= degree) & (degree <= most) & (size(lifted) <= degree) & without(lifted, allowed).equals(0)
    ):
        machine["base"], machine["pool"] = lifted, allowed ^ lifted
        machine["fewest"] = machine["most"] = degree - size(lifted)
        machine.run(_add_subsets)


def _step(machine: Machine, reached: Word) -> Word:
    """In each lane, the neighbours of the vertices in its set."""
    rows, found = machine.array("graph", machine.set_type), Variable(machine.by_vertex, 0)
    with loop(0, machine["order"]) as vertex:
        found.set(found.get() | select(nonzero(reached & machine.narrow(bit(vertex))), rows[vertex], 0))
    return found.get()


def _find_conflicts(machine: Machine) -> None:
    """The pairs of vertices whose common new neighbour would close a forbidden cycle."""
    graph, girth = machine.vectors("graph")[0], machine["min_girth"]
    conflicts = Variable(machine.by_vertex, select(girth > 3, graph, 0))
    with loop(4, girth):
        conflicts.set(conflicts.get() | _step(machine, conflicts.get()))
    with when(machine.asks(Rule.SQUARE_FREE)):
        conflicts.set(conflicts.get() | _step(machine, graph))
    with when(machine.asks(Rule.BIPARTITE)):
        odd, grew = Variable(machine.by_vertex, graph), Variable(BIT, 1)
        with repeat_while(grew.get):
            longer = _step(machine, _step(machine, odd.get()))
            grew.set(nonzero(machine.members_of(~longer.equals(odd.get()))))
            odd.set(longer)
        conflicts.set(conflicts.get() | odd.get())
    machine.vectors("conflicts")[0] = without(conflicts.get(), machine.singletons)


def _add_subsets(machine: Machine) -> None:
    """Append `base` with each subset of `pool` that has from `fewest` to `most` members, and no conflict.

    The subsets of one size are in rising order, so those below a vertex come first, up to its `cut`.
    """
    pool, fewest, room = machine["pool"], machine["fewest"], list_room(machine.width)
    leave_if(size(pool) < fewest)
    subsets, cut = machine.numbers("subsets"), machine.numbers("cut")
    subsets[0] = 0
    with each_member(pool) as vertex:
        cut[vertex] = 1
    shorter, count, first_wanted = Variable(INT, 0), Variable(INT, 1), Variable(INT, 0)
    with loop(1, machine["most"] + 1) as members:
        start, left = count.get(), Variable(INT, pool)
        with repeat_while(lambda: size(left.get()) > greatest(fewest - members, 0)):
            vertex = lowest_bit(left.get())
            left.set(left.get() & (left.get() - 1))
            stop, cut[vertex] = cut[vertex], count.get()
            machine.give_up_if(count.get() + stop - shorter.get() > room)
            _extend(machine, shorter.get(), stop, vertex, count)
        cut[lowest_bit(left.get())] = count.get()
        shorter.set(start)
        first_wanted.set(select(members.equals(fewest), start, first_wanted.get()))
    end, added = machine["candidate_count"], count.get() - first_wanted.get()
    machine.give_up_if(end + added > room)
    _copy(machine, first_wanted.get(), count.get(), machine["base"], "candidates", end)
    machine["candidate_count"] = end + added


def _extend(machine: Machine, start: Word, stop: Word, vertex: Word, count: Variable) -> None:
    """Append the subsets from `start` to `stop` with the vertex added, where it may be."""
    subsets, conflicts = machine.numbers("subsets"), machine.numbers("conflicts")[vertex]
    elders = machine.numbers("twins")[vertex] & (bit(vertex) - 1)
    is_free = (elders | conflicts).equals(0)
    with when(is_free):
        _copy(machine, start, stop, bit(vertex), "subsets", count.get())
        count.add(stop - start)
    with when(~is_free & (elders & conflicts).equals(0)), loop(start, stop) as index:
        subset = subsets[index]
        subsets[count.get()] = subset | bit(vertex)
        count.add((subset & (elders | conflicts)).equals(elders).to(INT))


def _copy(machine: Machine, start: Word, stop: Word, added: Word, target: str, place: Word) -> None:
    with loop(start, stop, machine.width) as index:
        some = machine.array("subsets", machine.by_vertex, index)[0]
        machine.array(target, machine.by_vertex, place + index - start)[0] = some | machine.narrow(added)

"""The symmetries and the canonical order of the graph in `graph`, by refining partitions and branching.

A partition is a vector of ranks: a vertex's rank is the number of vertices in earlier cells. Twins always
share a cell, so the search treats each class of twins as one vertex, and finds only the symmetries that
keep twins in order. It accepts a symmetry only after comparing whole adjacency matrices.
"""

from searcher.families.growing.machine import (
    Machine,
    bit,
    each_member,
    leave_if,
    nonzero,
    scrambled,
    size,
    without,
)
from searcher.families.growing.memory import MAX_ORDER, MAX_SYMMETRIES
from searcher.native.flow import Variable, loop, repeat_while, when
from searcher.native.values import BIT, INT, Word, constant, least, lowest_bit, select


def find_twins(machine: Machine) -> None:
    """Twins have the same neighbours, each other aside. `twins[v]` includes v."""
    graph, rows = machine.vectors("graph")[0], machine.array("graph", machine.set_type)
    twins, own = Variable(machine.by_vertex, 0), Variable(machine.by_vertex, 1)
    with loop(0, machine["order"]) as vertex:
        differences = without(graph ^ rows[vertex], machine.singletons | own.get())
        twins.set(twins.get() | select(differences.equals(0), own.get(), 0))
        machine.vectors("around")[vertex] = select(nonzero(graph & own.get()), constant(graph.type, -1), 0)
        own.set(own.get() + own.get())
    machine.vectors("twins")[0] = twins.get()


def label(machine: Machine, ranks: Word) -> None:
    """After `find_twins`: search from this partition, and fill `symmetries` and `best_ranks`."""
    machine.vectors("ranks")[0] = ranks
    for name in ("depth", "fixed", "has_best", "symmetry_count"):
        machine[name] = 0
    machine.run(_search)


def image(machine: Machine, symmetry: Word, members: Word) -> Word:
    moved = members & machine.numbers("moved")[symmetry]
    found = Variable(INT, members ^ moved)
    with each_member(moved) as vertex:
        found.set(found.get() | machine.numbers("symmetries")[symmetry, vertex])
    return found.get()


def orbit(machine: Machine, members: Word, fixed: Word) -> Word:
    """Where the symmetries found so far that move no vertex of `fixed` can take these vertices."""
    reached, fresh = Variable(INT, members), Variable(INT, members)
    with repeat_while(lambda: nonzero(fresh.get())):
        before = reached.get()
        with (
            loop(0, machine["symmetry_count"]) as symmetry,
            when((machine.numbers("moved")[symmetry] & fixed).equals(0)),
        ):
            reached.set(reached.get() | image(machine, symmetry, fresh.get()))
        fresh.set(reached.get() ^ before)
    return reached.get()


def _neighbour_sums(machine: Machine, weights: Word) -> Word:
    machine.vectors("spread")[0] = weights
    total = Variable(machine.by_vertex, 0)
    with loop(0, machine["order"]) as vertex:
        total.add(machine.vectors("around")[vertex] & machine.array("spread", machine.set_type)[vertex])
    return total.get()


def _refine(machine: Machine, start: Word) -> tuple[Word, Word]:
    """Split cells by a hash of the neighbours' ranks. Also gives the vertices in cells of more than twins."""
    everyone, twin_counts = bit(machine["order"]) - 1, size(machine.vectors("twins")[0])
    ranks, mixed, again = Variable(machine.by_vertex, start), Variable(INT, 0), Variable(BIT, 1)
    with repeat_while(again.get):
        sums = _neighbour_sums(machine, scrambled(scrambled(ranks.get() + 1)))
        keys = ranks.get() << (machine.width - 6) | sums >> 6
        machine.vectors("spread")[0] = keys
        below, alike = Variable(machine.by_vertex, 0), Variable(machine.by_vertex, 0)
        with loop(0, machine["order"]) as vertex:
            key = machine.array("spread", machine.set_type)[vertex]
            below.add((keys > key).to(machine.set_type))
            alike.add(keys.equals(key).to(machine.set_type))
        mixed.set(machine.members_of(alike.get() > twin_counts) & everyone)
        changed = machine.members_of(below.get() > ranks.get()) & everyone
        again.set(nonzero(mixed.get()) & nonzero(changed))
        ranks.set(below.get())
    return ranks.get(), mixed.get()


def _search(machine: Machine) -> None:
    depth, fixed, twins = machine["depth"], machine["fixed"], machine.numbers("twins")
    ranks, mixed = _refine(machine, machine.vectors("ranks")[depth])
    machine.vectors("ranks")[depth] = ranks
    machine["resume_depth"] = depth
    with when(mixed.equals(0)):
        with when(depth.equals(0)):
            machine.vectors("best_ranks")[0] = ranks
        with when(depth > 0):
            _leaf(machine, depth, ranks)
    leave_if(mixed.equals(0))
    first = Variable(INT, MAX_ORDER)
    with each_member(mixed) as vertex:
        first.set(least(first.get(), machine.numbers("ranks")[depth, vertex]))
    cell = machine.members_of(ranks.equals(machine.narrow(first.get()))) & mixed
    tried = Variable(INT, 0)
    with repeat_while(lambda: nonzero(without(cell, tried.get()))):
        vertex = lowest_bit(without(cell, tried.get()))
        behind = machine.lanes_of(cell ^ twins[vertex])
        machine.vectors("ranks")[depth + 1] = select(
            behind, ranks + machine.narrow(size(twins[vertex])), ranks
        )
        machine.numbers("path")[depth] = vertex
        machine["depth"], machine["fixed"] = depth + 1, fixed | bit(vertex)
        machine.run(_search)
        leave_if(machine["resume_depth"] < depth)
        tried.set(orbit(machine, tried.get() | twins[vertex], fixed))
    machine["resume_depth"] = depth


def _leaf(machine: Machine, depth: Word, ranks: Word) -> None:
    """Compare the matrix in this order with the greatest so far."""
    order, form, best = machine["order"], machine.numbers("form"), machine.numbers("best_form")
    places = ranks + size(machine.vectors("twins")[0] & (machine.singletons - 1))
    machine.vectors("place")[0] = places
    rows = _neighbour_sums(machine, constant(machine.by_vertex, 1) << (places & (machine.width - 1)))
    machine.vectors("spread")[0] = rows
    with loop(0, order) as vertex:
        place = machine.numbers("place")[vertex]
        form[place], machine.numbers("vertex_at")[place] = machine.numbers("spread")[vertex], vertex
    differing = machine.members_of(~machine.vectors("form")[0].equals(machine.vectors("best_form")[0]))
    first = lowest_bit(differing | bit(order - 1))  # the other rows decide the last
    is_first_leaf = machine["has_best"].equals(0)
    with when(~is_first_leaf & form[first].equals(best[first])):
        _record_symmetry(machine)
    with when(is_first_leaf | (form[first] > best[first])):
        machine["has_best"] = 1
        machine.vectors("best_form")[0] = machine.vectors("form")[0]
        machine.vectors("best_place")[0], machine.vectors("best_ranks")[0] = places, ranks
        with loop(0, depth) as step:
            machine.numbers("best_path")[step] = machine.numbers("path")[step]


def _record_symmetry(machine: Machine) -> None:
    """It maps the best leaf to this one, so the search goes back to where their paths part."""
    count, moved = machine["symmetry_count"], Variable(INT, 0)
    machine.give_up_if(count.equals(MAX_SYMMETRIES))
    with loop(0, machine["order"]) as vertex:
        target = machine.numbers("vertex_at")[machine.numbers("best_place")[vertex]]
        machine.numbers("symmetries")[count, vertex] = bit(target)
        moved.set(moved.get() | (bit(target) ^ bit(vertex)))
    machine.numbers("moved")[count], machine["symmetry_count"] = moved.get(), count + 1
    shared, path, best_path = Variable(INT, 0), machine.numbers("path"), machine.numbers("best_path")
    with repeat_while(lambda: path[shared.get()].equals(best_path[shared.get()])):
        shared.add(1)
    machine["resume_depth"] = shared.get()

"""Planarity, by drawing one path at a time into a face (Demoucron, Malgrange and Pertuiset).

A piece is an undrawn edge between drawn vertices, or a component of the undrawn vertices. It fits a face that
has all of its contacts, the drawn vertices beside it. A piece that fits one face goes first. When all fit two
or more, any choice will do.
"""

from typing import Any

from searcher.graphs.bitsets.words import Scratch, beside, count, everything, lowest, reach


def _fitting(contacts: int, faces: int, members: Any) -> tuple[int, int]:
    """How many faces fit, counted up to 2, and one of them."""
    found = face = 0
    for other in range(faces):
        if not contacts & ~members[other]:
            found, face = found + 1, other
            if found == 2:
                break
    return found, face


def _draw_route(around: Any, inside: int, contacts: int, undrawn: Any, rows: Any) -> int:
    """Put a shortest path across the piece, between two contacts, in row 5. Returns its number of edges."""
    layers, route, depth = rows[4], rows[5], 0
    route[0], layers[0] = lowest(contacts), 1 << lowest(contacts & (contacts - 1))
    while inside and not (depth and layers[depth] & around[route[0]]):
        layers[depth + 1] = beside(around, layers[depth]) & inside
        inside, depth = inside & ~layers[depth + 1], depth + 1
    for step in range(depth + 1):
        here = route[step]
        route[step + 1] = there = lowest(around[here] & layers[depth - step])
        undrawn[here] &= ~(1 << there)
        undrawn[there] &= ~(1 << here)
    return depth + 1


def _split(face: int, new: int, edges: int, scratch: Scratch) -> None:
    """Each half is the route, and the old boundary from the route's end back to its start."""
    members, lengths, route, old = scratch.rows[1], scratch.rows[2], scratch.rows[5], scratch.rows[6]
    length, at_end = lengths[face], 0
    for place in range(length):
        old[place] = scratch.lists[face][place]
        if old[place] == route[edges]:
            at_end = place
    for half, step in ((face, 1), (new, length - 1)):
        boundary, size, place = scratch.lists[half], edges, at_end
        for index in range(edges):
            boundary[index] = route[index]
        while old[place] != route[0]:
            boundary[size], size, place = old[place], size + 1, (place + step) % length
        lengths[half], members[half] = size, 0
        for index in range(size):
            members[half] |= 1 << boundary[index]


def planar(around: Any, scratch: Scratch) -> int:
    """Row 0 holds the parts still to be drawn. A piece with fewer than two contacts is a part of its own."""
    parts, members, lengths, undrawn = scratch.rows[0], scratch.rows[1], scratch.rows[2], scratch.rows[3]
    parts[0], waiting = everything(around), 1
    while waiting:
        waiting -= 1
        part, ends, drawn = parts[waiting], 0, 0
        for v in range(len(around)):
            undrawn[v] = around[v] & part if part >> v & 1 else 0
            ends += count(undrawn[v])
            drawn = 1 << v | undrawn[v] & -undrawn[v] if undrawn[v] else drawn
        if ends < 18:  # K5 and K3,3 have more edges
            continue
        if ends > 6 * count(part) - 12:
            return False
        first, second = lowest(drawn), lowest(drawn & (drawn - 1))
        undrawn[first] &= ~drawn
        undrawn[second] &= ~drawn
        scratch.lists[0][0], scratch.lists[0][1], lengths[0], members[0], faces = first, second, 2, drawn, 1
        while True:
            choices, face, inside, contacts, rest = 3, 0, 0, 0, part
            while rest and choices > 1:
                v = lowest(rest)
                if drawn >> v & 1:
                    rest, piece, touched, chords = rest & (rest - 1), 0, 1 << v, undrawn[v] & drawn & rest
                else:
                    piece = reach(around, 1 << v, part & ~drawn)
                    rest, touched, chords = rest & ~piece, beside(around, piece) & drawn, 0
                    if count(touched) < 2:
                        parts[waiting], waiting, part = (
                            piece | touched,
                            waiting + (count(piece) > 3),
                            part & ~piece,
                        )
                        continue
                while (piece or chords) and choices > 1:
                    found, fit = _fitting(touched | chords & -chords, faces, members)
                    if found < choices:
                        choices, face, inside, contacts = found, fit, piece, touched | chords & -chords
                    piece, chords = 0, chords & (chords - 1)
            if choices == 0:
                return False
            if choices == 3:
                break
            _split(face, faces, _draw_route(around, inside, contacts, undrawn, scratch.rows), scratch)
            drawn, faces = drawn | members[face], faces + 1
    return True


def outerplanar(around: Any, scratch: Scratch) -> int:
    """Remove vertices of degree at most 2, putting an edge in place of each path.

    `once` and `twice` have the edges that have removed vertices on one side, and on both. The latter lie on no cycle.
    """
    links, once, twice = scratch.rows[0], scratch.rows[1], scratch.rows[2]
    for v in range(len(around)):
        links[v], once[v], twice[v] = around[v], 0, 0
    alive = pending = everything(around)
    while pending:
        v = lowest(pending)
        pending &= pending - 1
        ends = links[v] & alive
        if count(ends) > 2:
            continue
        alive, pending = alive & ~(1 << v), pending | ends
        if count(ends) == 2:
            u, w = lowest(ends), lowest(ends & (ends - 1))
            if links[u] >> w & 1 and (twice[v] & ends or twice[u] >> w & 1):
                return False
            is_full = twice[v] & ends != 0 or once[u] >> w & 1 == 1
            for end, other in ((u, w), (w, u)):
                links[end] |= 1 << other
                once[end] |= 1 << other
                twice[end] |= int(is_full) << other
    return not alive

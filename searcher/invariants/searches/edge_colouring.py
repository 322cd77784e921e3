"""The chromatic index. By Vizing's theorem it is the largest degree, or one more."""

from typing import Any

from searcher.graphs.bitsets.words import Scratch, count, everything, lowest, reach

_LINKS, _MISSING, _BLANK = range(3)


def _drop_easy_edges(links: Any, n: int, colours: int) -> None:
    """By Vizing's adjacency lemma, uv can be coloured last unless u has many other neighbours of full degree."""
    full, pending = 0, (1 << n) - 1
    for v in range(n):
        full |= int(count(links[v]) == colours) << v
    while pending:
        u = lowest(pending)
        pending &= pending - 1
        rest = links[u]
        while rest:
            v = lowest(rest)
            rest &= rest - 1
            if count(links[u] & full & ~(1 << v)) + count(links[v]) <= colours:
                links[u] &= ~(1 << v)
                links[v] &= ~(1 << u)
                full &= ~(1 << u | 1 << v)
                pending |= links[u] | links[v]


def _toggle(mates: Any, missing: Any, u: int, v: int, colour: int) -> None:
    """Give the edge that colour, or take it off."""
    mates[u][colour], mates[v][colour] = v, u
    missing[u] ^= 1 << colour
    missing[v] ^= 1 << colour


def _swap_chain(mates: Any, missing: Any, start: int, absent: int, other: int) -> None:
    """Exchange two colours along the path from a vertex at which the first is absent."""
    if missing[start] >> other & 1:
        return
    both, v, colour = 1 << absent | 1 << other, start, other
    while True:
        onward = mates[v][colour]
        mates[v][absent], mates[v][other] = mates[v][other], mates[v][absent]
        if missing[v] >> colour & 1:
            break
        v, colour = onward, absent + other - colour
    missing[start] ^= both
    missing[v] ^= both


def _some(members: int, dice: int) -> int:
    for _ in range((dice >> 8) % count(members)):
        members &= members - 1
    return lowest(members)


def _colours_by_chains(links: Any, n: int, colours: int, scratch: Scratch) -> bool:
    """Try to colour all edges, making room by Kempe chains. A failure proves nothing."""
    mates, missing, dice = scratch.more, scratch.rows[_MISSING], 1
    for v in range(n):
        missing[v] = (1 << colours) - 1
        for colour in range(colours):
            mates[v][colour] = 0
    for top in range(n):
        rest = links[top] & (1 << top) - 1
        while rest:
            u, v, steps = top, lowest(rest), 0
            rest &= rest - 1
            while not missing[u] & missing[v]:
                dice, steps = dice * 48_271 % 2_147_483_647, steps + 1
                if steps > 12 * n * colours:
                    return False
                wanted, absent = _some(missing[u], dice), _some(missing[v], dice >> 7)
                if steps % 3 == 0:  # the edge takes its colour from another, which is then the blank one
                    w = mates[v][wanted]
                    _toggle(mates, missing, v, w, wanted)
                    _toggle(mates, missing, u, v, wanted)
                    u, v = v, w
                else:
                    _swap_chain(mates, missing, v, absent, wanted if steps % 3 == 1 else dice % colours)
            _toggle(mates, missing, u, v, lowest(missing[u] & missing[v]))
    return True


def _finds_overfull(links: Any, n: int, colours: int) -> bool:
    """Grow dense sets, looking for one with more edges than that many matchings can hold."""
    for start in range(n):
        members, front, edges = 1 << start, links[start], 0
        while front:
            rest, vertex, best = front, 0, -n
            while rest:
                v = lowest(rest)
                rest &= rest - 1
                gain = n * count(links[v] & members) + count(links[v] & front)
                if gain > best:
                    vertex, best = v, gain
            members, edges = members | 1 << vertex, edges + count(links[vertex] & members)
            front = (front | links[vertex]) & ~members
            if edges > colours * (count(members) // 2):
                return True
    return False


def _colourable(links: Any, n: int, piece: int, colours: int, scratch: Scratch) -> bool:
    """Backtrack, always colouring an edge with the fewest colours left. Unused colours are alike."""
    missing, blank, trail = scratch.rows[_MISSING], scratch.rows[_BLANK], scratch.lists
    for v in range(n):
        missing[v], blank[v] = (1 << colours) - 1, links[v] & piece
    depth = used = 0
    while True:
        u, v, least = 0, 0, colours + 1
        for top in range(n):
            rest = blank[top] & (1 << top) - 1
            while rest:
                if count(missing[top] & missing[lowest(rest)]) < least:
                    u, v, least = top, lowest(rest), count(missing[top] & missing[lowest(rest)])
                rest &= rest - 1
        if least > colours:
            return True
        options = missing[u] & missing[v] & (2 << used) - 1
        while not options:
            if depth == 0:
                return False
            depth -= 1
            step = trail[depth // n][depth % n]
            u, v, colour, used = step % n, step // n % n, step // n // n % n, step // n // n // n
            _toggle(scratch.more, missing, u, v, colour)
            blank[u], blank[v] = blank[u] | 1 << v, blank[v] | 1 << u
            options = missing[u] & missing[v] & (2 << used) - 1 & -2 << colour
        colour = lowest(options)
        trail[depth // n][depth % n] = ((used * n + colour) * n + v) * n + u
        _toggle(scratch.more, missing, u, v, colour)
        blank[u], blank[v] = blank[u] & ~(1 << v), blank[v] & ~(1 << u)
        depth, used = depth + 1, max(used, colour + 1)


def chromatic_index(around: Any, scratch: Scratch) -> int:
    n, links, colours = len(around), scratch.rows[_LINKS], 0
    for v in range(n):
        links[v], colours = around[v], max(colours, count(around[v]))
    _drop_easy_edges(links, n, colours)
    if _colours_by_chains(links, n, colours, scratch):
        return colours
    if _finds_overfull(links, n, colours):
        return colours + 1
    rest = everything(around)
    while rest:
        piece = reach(links, rest & -rest, rest)
        rest &= ~piece
        if piece & (piece - 1) and not _colourable(links, n, piece, colours, scratch):
            return colours + 1
    return colours

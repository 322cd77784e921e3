"""Searches for components and least cuts."""

from typing import Any

from searcher.graphs.bitsets.words import Scratch, count, everything, fewest, lowest, reach


def components(around: Any, _scratch: Scratch) -> int:
    rest, found = everything(around), 0
    while rest:
        rest, found = rest & ~reach(around, rest & -rest, rest), found + 1
    return found


def has_no_cut_vertex(around: Any, members: int, rows: Any) -> bool:
    """Whether the members are connected, and stay so without any one. It uses rows 0 and 1.

    In a depth-first search, each subtree below a child of the root must see past its parent.
    """
    path, sees = rows[0], rows[1]
    path[0], depth = lowest(members), 0
    on_path = 1 << path[0]
    unseen = members & ~on_path
    while True:
        v = path[depth]
        if around[v] & unseen:
            w = lowest(around[v] & unseen)
            depth, unseen, on_path = depth + 1, unseen & ~(1 << w), on_path | 1 << w
            path[depth], sees[depth] = w, around[w]
        elif depth <= 1:
            return not unseen
        else:
            depth, on_path = depth - 1, on_path & ~(1 << v)
            if not sees[depth + 1] & on_path & ~(1 << path[depth]):
                return False
            sees[depth] |= sees[depth + 1]


def biconnected(around: Any, scratch: Scratch) -> int:
    return len(around) >= 3 and has_no_cut_vertex(around, everything(around), scratch.rows)


def _disjoint_paths(around: Any, source: int, sink: int, enough: int, rows: Any) -> int:
    """Paths with no inner vertex in common, between two vertices that are not adjacent.

    The search for one more enters a vertex from `via`. It leaves from there if the vertex is on no path,
    and otherwise from the vertex `before` it on its path.
    """
    before, via, entry = rows[0], rows[1], rows[2]
    common = around[source] & around[sink]
    paths = count(common)
    for v in range(len(around) if paths < enough else 0):
        before[v] = -1
    while paths < enough:
        unseen, pending = ~(common | 1 << source), 1 << source
        while pending and unseen >> sink & 1:
            u = lowest(pending)
            pending &= pending - 1
            rest = (around[u] | 1 << u) & unseen
            unseen &= ~rest
            while rest:
                w = lowest(rest)
                rest &= rest - 1
                via[w], onward = u, w if before[w] < 0 else before[w]
                if onward != source:
                    entry[onward], pending = w, pending | 1 << onward
        if unseen >> sink & 1:
            break
        u, paths = via[sink], paths + 1
        while u != source:
            w = entry[u]
            u = via[w]
            before[w] = -1 if u == w else u
    return min(paths, enough)


def vertex_connectivity(around: Any, scratch: Scratch) -> int:
    """A least cut parts a given vertex from another, or else holds it and parts two of its neighbours."""
    whole = everything(around)
    first = fewest(around, whole, whole)
    best = count(around[first])
    if best < 2 or not has_no_cut_vertex(around, whole, scratch.rows):
        return int(best > 0 and reach(around, 1, whole) == whole)
    sources = around[first] | 1 << first
    while sources:
        v = lowest(sources)
        sources &= sources - 1
        sinks = (whole if v == first else sources) & ~(around[v] | 1 << v)
        while sinks and best > 2:
            best = _disjoint_paths(around, v, lowest(sinks), best, scratch.rows)
            sinks &= sinks - 1
    return best


def _edge_paths(around: Any, sources: int, sink: int, enough: int, rows: Any) -> int:
    """Paths with no edge in common. `used[u]` has the neighbours that one of them goes to from u."""
    used, via = rows[0], rows[1]
    for v in range(len(around)):
        used[v] = 0
    for paths in range(enough):
        seen, pending, end = 1 << sink, 1 << sink, -1
        while pending and end < 0:
            u = lowest(pending)
            rest = around[u] & ~(used[u] | seen)
            seen, pending = seen | rest, pending & (pending - 1) | rest
            if rest & sources:
                end = lowest(rest & sources)
            while rest:
                via[lowest(rest)] = u
                rest &= rest - 1
        if end < 0:
            return paths
        while end != sink:
            u = via[end]
            if used[end] >> u & 1:
                used[end] &= ~(1 << u)
            else:
                used[u] |= 1 << end
            end = u
    return enough


def edge_connectivity(around: Any, scratch: Scratch) -> int:
    """A cut below the least degree has, on each side, a vertex whose neighbours are all there (Matula)."""
    whole = everything(around)
    best = count(around[fewest(around, whole, whole)])
    sources, needy = 1, whole & ~(around[0] | 1)
    while needy and best:
        v = lowest(needy)
        best = _edge_paths(around, sources, v, best, scratch.rows)
        sources, needy = sources | 1 << v, needy & ~(around[v] | 1 << v)
    return best

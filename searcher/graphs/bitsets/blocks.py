"""Components and blocks as bit sets."""

from typing import Any

from searcher.graphs.bitsets.words import reach


def split(around: Any, members: int, shared: int, pieces: Any, size: int) -> int:
    """Append the components of `members`, each with `shared`, to the first `size` pieces. Returns the new size."""
    while members:
        piece = reach(around, members & -members, members)
        pieces[size], size, members = piece | shared, size + 1, members & ~piece
    return size


def blocks(around: Any, members: int, pieces: Any) -> int:
    """List the largest sets that no vertex cuts, less isolated vertices. Returns their number."""
    size = split(around, members, 0, pieces, 0)
    for v in range(len(around)):
        for place in range(size):
            if pieces[place] >> v & 1:
                rest, pieces[place] = pieces[place] & ~(1 << v), pieces[size - 1]
                size = split(around, rest, 1 << v, pieces, size - 1)
                break
    return size

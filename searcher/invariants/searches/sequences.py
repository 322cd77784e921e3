"""What the degrees alone decide. Each function takes `tally[d]`, the vertices of degree d, and may change it."""

from typing import Any


def residue(tally: Any, n: int) -> int:
    """Delete a largest degree d and lower the next d by one, until only zeros are left."""
    top = n - 1
    while top:
        if not tally[top]:
            top -= 1
            continue
        tally[top] -= 1
        wanted, lowered, degree = top, 0, top
        while wanted or lowered:
            taken = min(wanted, tally[degree])
            tally[degree] += lowered - taken
            wanted, lowered, degree = wanted - taken, taken, degree - 1
    zeros: int = tally[0]
    return zeros


def annihilation(tally: Any, n: int) -> int:
    room = 0
    for degree in range(n):
        room += degree * tally[degree]
    room //= 2
    size: int = tally[0]
    for degree in range(1, n):
        taken = min(tally[degree], room // degree)
        size, room = size + taken, room - taken * degree
    return size


def split(tally: Any, n: int) -> int:
    """If there is a clique and an independent set, the vertices of highest degree are the clique."""
    size = balance = 0
    for degree in range(n - 1, -1, -1):
        taken = max(0, min(tally[degree], degree + 1 - size))
        size, balance = size + taken, balance + degree * (2 * taken - tally[degree])
    return balance == size * (size - 1)

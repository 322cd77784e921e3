"""Cages and strongly regular graphs: from chords of a cycle, planes, Latin squares and the Golay code."""

from functools import cache
from itertools import combinations, product

import numpy as np

from searcher.constructions.symmetric import hypercube, powers_of_generator, prime_power
from searcher.constructions.table import Edges, Pairs, construction, pairs, together

_LARGEST_PLANE = 16
_GOLAY = 0b110001110101  # a factor of x^23 - 1 modulo 2


@construction(
    "14,5,9",
    3,
    1,
    listed=True,
    order=lambda n, *steps: n,
    fits=lambda n, *steps: all(step % n for step in steps),
    wants="an order, and steps that are no multiples of it",
    connected=True,
    steady=False,
)
def lcf(n: int, *steps: int) -> Edges:
    """A cycle with a chord from each i to i + step modulo n. The steps are taken in turn, again and again."""
    ends = ((i, (i + step) % n) for i in range(n) for step in (1, steps[i % len(steps)]))
    return {(min(edge), max(edge)) for edge in ends}


@construction(
    "3",
    2,
    order=lambda q: 2 * (q * q + q + 1),
    size=lambda q: (q + 1) * (q * q + q + 1),
    fits=lambda q: q <= _LARGEST_PLANE and prime_power(q) is not None,
    wants=f"a prime power up to {_LARGEST_PLANE}",
    connected=True,
    steady=False,
)
def projective_plane(q: int) -> Pairs:
    """The points and then the lines of the plane over the field of q elements, adjacent if incident.

    With x generating the field of q^3 elements, point i is x^i up to a factor in the small field. One line
    is spanned by 1 and x, and the others are its multiples.
    """
    (prime, degree), points = prime_power(q) or (q, 1), q * q + q + 1
    powers = powers_of_generator(prime, 3 * degree)
    logarithm = {power: exponent for exponent, power in enumerate(powers)}
    sums = (tuple((np.add(scalar, powers[1]) % prime).tolist()) for scalar in powers[::points])
    line, shifts = np.array([0, 1, *(logarithm[each] for each in sums)]), np.arange(points)[:, None]
    return pairs((line + shifts) % points, points + shifts)


@construction("5", 3, order=lambda k: hypercube.order(k - 1), size=lambda k: k * 2**k // 4, connected=True)
def folded_cube(k: int) -> Pairs:
    """The hypercube of dimension k - 1, with opposite vertices joined. At k = 5 it is the Clebsch graph."""
    half = np.arange(2 ** (k - 2))
    return together(hypercube.edges(k - 1), pairs(half, 2 ** (k - 1) - 1 - half))


@construction("5", 1, order=lambda k: k * k, size=lambda k: 3 * k * k * (k - 1) // 2, connected=True)
def latin_square(k: int) -> Edges:
    """The cells of the table of addition modulo k, adjacent if they share a row, a column or a value."""
    for line, (s, t) in product(range(k), combinations(range(k), 2)):
        yield line * k + s, line * k + t
        yield s * k + line, t * k + line
        yield s * k + (line - s) % k, t * k + (line - t) % k


@construction("", order=lambda: 27, size=lambda: 216, connected=True)
def schlafli() -> Edges:
    """The 27 lines on a cubic surface, adjacent if they are skew: two rows of six, and then their 15 pairs."""
    duads = list(enumerate(combinations(range(6), 2), 12))
    for row in (0, 6):
        yield from combinations(range(row, row + 6), 2)
        yield from ((row + i, line) for line, duad in duads for i in range(6) if i not in duad)
    yield from ((i, i + 6) for i in range(6))
    yield from ((s, t) for (s, one), (t, other) in combinations(duads, 2) if {*one} & {*other})


@cache
def _hexads() -> list[int]:
    """The 77 blocks of the Steiner system S(3, 6, 22), as bit sets. The 56 without the last point come first."""
    words = [0]
    for shift in range(12):
        words += [word ^ _GOLAY << shift for word in words]
    return sorted(word - (1 << 22) for word in words if word.bit_count() == 7 and word >> 22)


def _disjoint(blocks: list[int]) -> Edges:
    return ((i, j) for (i, s), (j, t) in combinations(enumerate(blocks), 2) if not s & t)


@construction("", order=lambda: 56, size=lambda: 280, connected=True)
def gewirtz() -> Edges:
    """The blocks of S(3, 6, 22) that miss one point, adjacent if they are disjoint."""
    return _disjoint(_hexads()[:56])


@construction("", order=lambda: 77, size=lambda: 616, connected=True)
def mesner() -> Edges:
    """The M22 graph: the blocks of S(3, 6, 22), adjacent if they are disjoint."""
    return _disjoint(_hexads())


@construction("", order=lambda: 100, size=lambda: 1100, connected=True)
def higman_sims() -> Edges:
    """The M22 graph, then the 22 points, each joined to its blocks, and then a vertex joined to the points."""
    yield from _disjoint(_hexads())
    for point in range(22):
        yield 77 + point, 99
        yield from ((i, 77 + point) for i, block in enumerate(_hexads()) if block >> point & 1)

"""The named graphs that come from groups, fields and systems of sets."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, product
from math import comb, isqrt, lcm

import numpy as np

from searcher.constructions.table import Edges, Pairs, construction, pairs, together
from searcher.graphs.graph import MAX_ORDER

_PAST_EVERY_LIMIT = 64  # bits of an order


@construction(
    "4", 0, order=lambda k: 2 ** min(k, _PAST_EVERY_LIMIT), size=lambda k: k * 2**k // 2, connected=True
)
def hypercube(k: int) -> Pairs:
    """Two numbers below 2^k are adjacent if they differ in one bit."""
    vertices = np.arange(2**k)[:, None]
    both_ways = pairs(vertices, vertices ^ (1 << np.arange(k)))
    return both_ways[both_ways[:, 0] < both_ways[:, 1]]


def _shortest(n: int, steps: tuple[int, ...]) -> set[int]:
    return {min(step % n, -step % n) for step in steps}


@construction(
    "13,1,5",
    2,
    1,
    listed=True,
    order=lambda n, *steps: n,
    size=lambda n, *steps: sum(n if 2 * step < n else step for step in _shortest(n, steps)),
    fits=lambda n, *steps: all(step % n for step in steps),
    wants="an order, and steps that are no multiples of it",
    steady=False,
)
def circulant(n: int, *steps: int) -> Pairs:
    """Each i is adjacent to i + step modulo n."""
    starts = ((np.arange(n if 2 * step < n else step), step) for step in _shortest(n, steps))
    return together(*(pairs(start, (start + step) % n) for start, step in starts))


def prime_power(q: int) -> tuple[int, int] | None:
    prime, degree = next((p for p in range(2, isqrt(q) + 1) if q % p == 0), q), 1
    while prime**degree < q:
        degree += 1
    return (prime, degree) if prime**degree == q else None


def _powers_of_x(prime: int, rest: tuple[int, ...]) -> list[tuple[int, ...]]:
    """Modulo the polynomial whose leading term equals `rest`, up to the first that is 1. Constants come first."""
    powers = [one := (1,) + (0,) * (len(rest) - 1)]
    while True:
        *lower, top = powers[-1]
        power = tuple((shifted + top * term) % prime for shifted, term in zip((0, *lower), rest, strict=True))
        if power == one:
            return powers
        powers.append(power)


@cache
def powers_of_generator(prime: int, degree: int) -> list[tuple[int, ...]]:
    """The field's elements but 0, as the powers of x modulo the first primitive polynomial."""
    tried = (_powers_of_x(prime, rest) for rest in product(range(prime), repeat=degree) if rest[0])
    return next(powers for powers in tried if len(powers) == prime**degree - 1)


@construction(
    "13",
    5,
    order=lambda q: q,
    size=lambda q: q * (q - 1) // 4,
    fits=lambda q: q % 4 == 1 and (q > MAX_ORDER or prime_power(q) is not None),
    wants="a prime power that is 1 modulo 4",
    connected=True,
    steady=False,
)
def paley(q: int) -> Pairs:
    """Two elements of the field are adjacent if they differ by a square.

    A vertex's digits in base p are the coefficients of a polynomial, modulo the first primitive one.
    """
    prime, degree = prime_power(q) or (q, 1)
    squares = np.array(powers_of_generator(prime, degree)[::2])
    places, vertices = prime ** np.arange(degree), np.arange(q)[:, None]
    ends = sum(
        (vertices // place + digits) % prime * place for place, digits in zip(places, squares.T, strict=True)
    )
    both_ways = pairs(vertices, ends)
    return both_ways[both_ways[:, 0] < both_ways[:, 1]]


def _subsets(n: int, k: int, *_: int) -> int:
    return comb(n, min(k, n - k, _PAST_EVERY_LIMIT))


def _meeting(n: int, k: int, *shared: int) -> int:
    degree = sum(comb(k, common) * comb(n - k, k - common) for common in set(shared) if k - common <= n - k)
    return _subsets(n, k) * degree // 2


@construction(
    "6,3,2",
    1,
    1,
    0,
    listed=True,
    order=_subsets,
    size=_meeting,
    fits=lambda n, k, *shared: max(shared) < k <= n,
    wants="n, a k up to n, and sizes of intersections below k",
    steady=False,
)
def johnson(n: int, k: int, *shared: int) -> Edges:
    """The k-subsets of n things in lexicographic order, adjacent if they share one of those numbers of things."""
    things = [1 << thing for thing in range(n)]
    number = {sum(subset): place for place, subset in enumerate(combinations(things, k))}

    def neighbours(subset: int) -> Iterator[int]:
        inside, outside = (
            [thing for thing in things if bool(thing & subset) == side] for side in (True, False)
        )
        for swapped in {k - common for common in shared if k - common <= n - k}:
            for gone, come in product(*(map(sum, combinations(side, swapped)) for side in (inside, outside))):
                yield number[subset - gone + come]

    return ((i, j) for subset, i in number.items() for j in neighbours(subset) if i < j)


@construction(
    "7,3",
    1,
    1,
    order=_subsets,
    size=lambda n, k: _meeting(n, k, 0),
    fits=lambda n, k: k <= n,
    wants="n, and a k up to n",
    steady=False,
)
def kneser(n: int, k: int) -> Edges:
    """The k-subsets of n things in lexicographic order, adjacent if they are disjoint."""
    return johnson.edges(n, k, 0)


@construction("", order=lambda: 50, size=lambda: 175, connected=True)
def hoffman_singleton() -> Edges:
    """Five pentagons, then five pentagrams. Vertex j of pentagon h is joined to vertex hi + j of pentagram i."""
    for h, j in product(range(5), repeat=2):
        yield 5 * h + j, 5 * h + (j + 1) % 5
        yield 25 + 5 * h + j, 25 + 5 * h + (j + 2) % 5
        yield from ((5 * h + j, 25 + 5 * i + (h * i + j) % 5) for i in range(5))


@construction(
    "6,4,2",
    1,
    1,
    1,
    order=lambda p, q, degree: p + q,
    size=lambda p, q, degree: p * degree,
    fits=lambda p, q, degree: degree <= q and p * degree % q == 0,
    wants="sides p and q, and a degree up to q whose p-fold is a multiple of q",
    steady=False,
)
def biregular(p: int, q: int, degree: int) -> Pairs:
    """p vertices of that degree are dealt round q others, starting one further on when a round comes out even."""
    ends = np.arange(p * degree)
    return pairs(ends // degree, p + (ends + ends // lcm(degree, q)) % q)

"""Exact numbers of unlabelled graphs, against which a finished sweep is checked."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache
from math import comb, factorial, gcd, prod
from typing import Any

MAX_POLYA_ORDER = 32
"""Pólya counting sums over the partitions of n. Past this order the count is None."""

_MAX_ORDER_FOR_ANY_EDGES = 24
_MAX_EDGES_PAST_THAT = 48

CycleType = tuple[tuple[int, int], ...]
"""Each cycle length of a permutation, with the number of such cycles."""


@cache
def trees(n: int, max_degree: int | None = None) -> int:
    """The number of trees of order n >= 1."""
    if max_degree is None or max_degree >= n - 1:
        return _otter(n)
    return _bounded_trees(n, max_degree) if max_degree >= 2 else 0


def graphs(n: int, *, connected: bool, edges: tuple[int, int] | None = None) -> int | None:
    """The number of graphs of order n whose edge count is in the closed range; None if that takes long."""
    if n > MAX_POLYA_ORDER:
        return None
    if edges is None:
        return int(_components([_all_graphs(k) for k in range(n + 1)])[n]) if connected else _all_graphs(n)
    sizes = graphs_by_edges(n, connected=connected, edges=edges)
    return None if sizes is None else sum(sizes.values())


def graphs_by_edges(n: int, *, connected: bool, edges: tuple[int, int]) -> dict[int, int] | None:
    """The number of graphs for each edge count in the closed range that has any; None if that takes long."""
    least, most = edges[0], min(edges[1], comb(n, 2))
    if n > MAX_POLYA_ORDER or (connected and n > _MAX_ORDER_FOR_ANY_EDGES and most > _MAX_EDGES_PAST_THAT):
        return None
    if connected:
        series = _components([_graphs_by_edges(k, min(most, comb(k, 2))) for k in range(n + 1)])[n]
    else:
        series = _graphs_by_edges(n, most)
    return {m: int(series[m]) for m in range(least, most + 1) if series[m]}


def miscount_by_edges(listed: Mapping[int, int], expected: Mapping[int, int]) -> str | None:
    """The first difference, in words."""
    for edges in sorted({*listed, *expected}):
        if (came := listed.get(edges, 0)) != (size := expected.get(edges, 0)):
            return f"{came:,} graphs with {edges} edges, and there are {size:,}"
    return None


@cache
def bipartite_graphs(n: int, *, connected: bool) -> int | None:
    """The number of bipartite graphs of order n; None if that takes long."""
    if n > MAX_POLYA_ORDER:
        return None
    # A connected bipartite graph has two red-blue colourings, or one if a symmetry swaps its sides.
    coloured = _components(_coloured_graphs(n))
    # A colouring that survives the swap consists of such symmetric components and of mirror pairs.
    symmetric = _components([0 if k % 2 else _swap_invariant_graphs(k // 2) for k in range(n + 1)])
    for k in range(2, n + 1, 2):
        symmetric[k] -= (coloured[k // 2] - symmetric[k // 2]) // 2
    counts = [(a + b) // 2 for a, b in zip(coloured, symmetric, strict=True)]
    return int(counts[n]) if connected else _multisets(counts)


def _otter(n: int) -> int:
    rooted, weights = [0, 1], [0]
    for k in range(1, n):
        weights.append(_divisor_sum(rooted, k))
        rooted.append(sum(weights[j] * rooted[k + 1 - j] for j in range(1, k + 1)) // k)
    ordered_pairs = sum(rooted[k] * rooted[n - k] for k in range(1, n))
    return rooted[n] - (ordered_pairs - (0 if n % 2 else rooted[n // 2])) // 2


def _bounded_trees(n: int, max_degree: int) -> int:
    """Hang each tree from its centroid: branches below n/2 on one vertex, or two halves on one edge."""
    forests = _forests(n, max_degree)
    halves = 0 if n % 2 else sum(forests[n // 2 - 1][:max_degree])
    return sum(forests[n - 1]) + comb(halves + 1, 2)


@cache
def branches(n: int, max_degree: int) -> int:
    """The rooted trees of at most n/2 vertices in which each vertex has fewer than `max_degree` children."""
    return sum(sum(by_members[:max_degree]) for by_members in _forests(n, max_degree)[: n // 2])


def _forests(n: int, max_degree: int) -> list[list[int]]:
    """At [s][k], the multisets of k branches below n/2 that have s vertices in all."""
    forests = [[0] * (min(s, max_degree) + 1) for s in range(n)]
    forests[0][0] = 1
    for size in range(1, (n + 1) // 2):
        branches = sum(forests[size - 1][:max_degree])
        choices = [comb(branches + copies - 1, copies) for copies in range(min(max_degree, n // size) + 1)]
        for s in reversed(range(n - size)):
            for copies in range(1, min(max_degree, (n - 1 - s) // size) + 1):
                target = forests[s + copies * size]
                for k, ways in enumerate(forests[s][: max_degree - copies + 1]):
                    target[k + copies] += ways * choices[copies]
    return forests


@cache
def _all_graphs(n: int) -> int:
    return sum(size << sum(_pair_orbits(cycles).values()) for cycles, size in _classes(n)) // factorial(n)


@cache
def _graphs_by_edges(n: int, most: int) -> Any:
    """The polynomial whose coefficient of x^m counts the graphs with m edges, for m <= most."""
    from flint import fmpz_poly

    @cache
    def choices(length: int, orbits: int) -> Any:
        return fmpz_poly([comb(orbits, k) for k in range(min(orbits, most // length) + 1)]).inflate(length)

    total = fmpz_poly()
    for cycles, size in _classes(n):
        fixed = fmpz_poly([1])
        for length, orbits in sorted(_pair_orbits(cycles).items(), reverse=True):
            if length <= most:
                fixed = fixed.mul_low(choices(length, orbits), most + 1)
        total += fixed * size
    return total // factorial(n)


def _coloured_graphs(n: int) -> list[int]:
    """For each order to n, the graphs with red and blue vertices and only red-blue edges."""
    totals = [0] * (n + 1)
    for red in range(n // 2 + 1):
        fixed = [0] * (n - red + 1)
        for cycles, size in _classes(red):
            # The cycle index of the blue side, by its recurrence.
            ways = [1 << sum(gcd(length, j) * count for length, count in cycles) for j in range(n - red + 1)]
            index = [1]
            for blue in range(1, n - red + 1):
                index.append(sum(ways[j] * index[blue - j] for j in range(1, blue + 1)) // blue)
            fixed = [so_far + size * term for so_far, term in zip(fixed, index, strict=True)]
        for blue in range(red, n - red + 1):
            totals[red + blue] += fixed[blue] // factorial(red) * (1 if red == blue else 2)
    return totals


def _swap_invariant_graphs(side: int) -> int:
    """The red-blue graphs with `side` vertices of each colour that a swap of the colours leaves alike."""
    total = 0
    for cycles, size in _classes(side):
        crossings = sum(gcd(a, b) * i * j for a, i in cycles for b, j in cycles)
        total += size << (crossings + sum(count for length, count in cycles if length % 2)) // 2
    return total // factorial(side)


def _pair_orbits(cycles: CycleType) -> Counter[int]:
    """How many orbits of each length a permutation has on the pairs of vertices."""
    orbits: Counter[int] = Counter()
    for place, (length, count) in enumerate(cycles):
        orbits[length] += (length - 1) // 2 * count + length * comb(count, 2)
        if length % 2 == 0:
            orbits[length // 2] += count
        for other, other_count in cycles[:place]:
            common = gcd(length, other)
            orbits[length * other // common] += common * count * other_count
    return orbits


def _classes(n: int) -> Iterator[tuple[CycleType, int]]:
    """The conjugacy classes of the permutations of n things, with their sizes."""
    permutations = factorial(n)
    for cycles in _partitions(n, n):
        yield cycles, permutations // prod(length**count * factorial(count) for length, count in cycles)


def _partitions(n: int, largest: int) -> Iterator[CycleType]:
    yield ((1, n),) if n else ()
    for part in range(2, min(n, largest) + 1):
        for count in range(1, n // part + 1):
            for rest in _partitions(n - part * count, part - 1):
                yield ((part, count), *rest)


def _divisor_sum(counts: list[int], n: int) -> int:
    return sum(d * counts[d] for d in range(1, n + 1) if n % d == 0)


def _multisets(connected: list[int]) -> int:
    """The Euler transform at the last order: from connected graphs to all."""
    weights = [_divisor_sum(connected, k) for k in range(len(connected))]
    totals = [1]
    for n in range(1, len(connected)):
        totals.append(sum(weights[k] * totals[n - k] for k in range(1, n + 1)) // n)
    return totals[-1]


def _components(totals: list[Any]) -> list[Any]:
    """The inverse Euler transform: from all graphs to connected ones, as integers or edge polynomials."""
    weights: list[Any] = [0]
    connected: list[Any] = [0]
    for n in range(1, len(totals)):
        weights.append(n * totals[n] - sum(weights[k] * totals[n - k] for k in range(1, n)))
        repeats = sum(d * _repeated(connected[d], n // d) for d in range(1, n) if n % d == 0)
        connected.append((weights[n] - repeats) // n)
    return connected


def _repeated(count: Any, copies: int) -> Any:
    """Copies of a component multiply its edges."""
    return count if isinstance(count, int) else count.inflate(copies)

"""B of paths, stars and starlike trees by formula, numbered as the named graphs are, from 0."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice

from flint import fmpq

from searcher import constructions
from searcher.theory.arguments import Step, read_step, read_whole, require_matrix_order
from searcher.theory.results import Matrix, PathLU, Vector, fraction, symmetric, vector

_MAX_INDEX = 200_000


def fibonacci(k: int, *, h: Step = 1) -> Fraction:
    """f_k: the Fibonacci number at h = 1, and what takes its place in a path's formulas at any other h.

    f_0 = 0 and f_1 = 1; then f_k = f_(k-2) + f_(k-1)/h for even k, and f_(k-2) + f_(k-1) for odd k.
    """
    k, step = read_whole("k", k, 0, _MAX_INDEX), read_step(h)
    return fraction(next(islice(_sequence(step), k, None)))


def _sequence(h: fmpq) -> Iterator[fmpq]:
    even, odd = fmpq(0), fmpq(1)
    while True:
        yield from (even, odd)
        even += odd / h
        odd += even


def _path_numbers(n: int, h: fmpq) -> tuple[list[fmpq], fmpq]:
    """f_1, f_3, ..., f_(2n-1), and f_2n."""
    require_matrix_order(constructions.path(n).n, "a path's closed forms")
    f = list(islice(_sequence(h), 2 * n + 1))
    return f[1::2], f[-1]


def path_matrix(n: int, *, h: Step = 1) -> Matrix:
    """B of `path:n`: b_ij = f_(2i+1) f_(2(n-j)-1) / (h f_2n) for i <= j."""
    step = read_step(h)
    odd, last = _path_numbers(n, step)
    right = [f / (step * last) for f in reversed(odd)]
    return symmetric(range(n), lambda i: (odd[i] * factor for factor in right[i:]))


def path_lu(n: int, *, h: Step = 1) -> PathLU:
    """The LU factors of I + hL for `path:n`, and their inverses, as quotients of `fibonacci` numbers."""
    step = read_step(h)
    odd, last = _path_numbers(n, step)
    following, zero = [*odd[1:], last], Fraction(0)

    def banded(below: int, above: int, entry: Callable[[int, int], fmpq]) -> Matrix:
        rows = (
            tuple(fraction(entry(i, j)) if -below <= j - i <= above else zero for j in range(n))
            for i in range(n)
        )
        return Matrix(tuple(range(n)), tuple(rows))

    return PathLU(
        lower=banded(1, 0, lambda i, j: fmpq(1) if i == j else -odd[j] / odd[i]),
        upper=banded(0, 1, lambda i, j: step * following[i] / odd[i] if i == j else -step),
        lower_inverse=banded(n, 0, lambda i, j: odd[j] / odd[i]),
        upper_inverse=banded(0, n, lambda i, j: odd[i] / (step * following[j])),
    )


def star_matrix(n: int, *, h: Step = 1) -> Matrix:
    """B of `star:n`, whose centre is the last vertex. At h = 1 it is n+2, 1, 2 and 4 over 2n+2."""
    step = read_step(h)
    require_matrix_order(constructions.star(n).n, "a star's closed form")
    spoke = step / (1 + n * step)
    across = spoke * step / (1 + step)
    leaf, centre = across + 1 / (1 + step), (1 + step) / (1 + n * step)
    return symmetric(range(n), lambda i: [leaf, *[across] * (n - 2 - i), spoke] if i < n - 1 else [centre])


def starlike_column(*sizes: int, h: Step = 1) -> Vector:
    """The column of vertex 0 in B of `starlike:sizes`: vertex 0 joined to the centres of stars."""
    tree, step = constructions.starlike(*sizes), read_step(h)
    multipliers = [1 + 1 / step + int(size) / (1 + step) for size in sizes]
    gamma = 1 / (1 + step * sum(1 - 1 / m for m in multipliers))
    column = [gamma, *(gamma / m for m in multipliers)]
    for size, m in zip(sizes, multipliers, strict=True):
        column += [gamma / m * step / (1 + step)] * size
    return vector(tree, column)

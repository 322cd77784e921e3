"""Rough enclosures of three eigenvalues, from what branches pass up. docs/certified.md derives them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from searcher.kernels.branches.summaries import Root, Summary, Tree, degree, size, whole_summary
from searcher.kernels.spans import Span
from searcher.native.values import select

_LEAST_PIVOT = Fraction(1, 2**100)


@dataclass(frozen=True)
class _InversePivot:
    """1 over the root's pivot in tI - M. It is huge unless the branch's part of that matrix is positive definite."""

    t: Fraction
    has_degrees: bool

    def __call__(self, root: Root) -> Span:
        taken = root.total(lambda child: child[Summary(self)], root[degree] if self.has_degrees else 0)
        return Span.of(1) / (Span.of(self.t) - taken).most(Span.of(_LEAST_PIVOT))


def _largest(sixteenths: tuple[int, ...], has_degrees: bool, tree: Tree) -> Span:
    """Between the nearest two of these points, which rise."""
    low, high = Span.of(0).low, tree.n.high
    products = {}
    for t in sixteenths:
        first, second = (side[Summary(_InversePivot(Fraction(t, 16), has_degrees))] for side in tree[:2])
        products[t / 16] = first * second
    for point, product in products.items():
        low = select(product.low >= 1, point, low)
    for point, product in reversed(products.items()):
        high = select(product.high < 1, point, high)
    return Span(low, high)


# The points are densest where most trees of 20 to 35 vertices have the eigenvalue. No verdict depends on them.
spectral_radius = partial(_largest, (34, 36, 38, 40, 42, 44, 47, 50, 54, 60, 70), False)
laplacian_radius = partial(_largest, (74, 82, 88, 94, 100, 106, 114, 122, 134, 150, 184), True)


@whole_summary
def row_sum(root: Root) -> Span:
    """The largest row sum of the inverse of the branch's part of L."""
    return root[size] + root.most(lambda child: child[row_sum])


@whole_summary
def entry_sum(root: Root) -> Span:
    return root.total(lambda child: child[entry_sum], root[size] * root[size])


@Summary
def mean_row_sum(root: Root) -> Span:
    return root[entry_sum] / root[size]


@Summary
def best_mean_row_sum(root: Root) -> Span:
    return root.most(lambda child: child[mean_row_sum])


def algebraic_connectivity(tree: Tree) -> Span:
    """By interlacing, with the stem's root taken out."""
    stem, branch, one = tree.stem, tree.branch, Span.of(1)
    most = (stem[row_sum] - stem[size]).most(branch[row_sum])
    second = stem[best_mean_row_sum].least(branch[mean_row_sum])
    return Span((one / most).low, (one / second).high)

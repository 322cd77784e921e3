"""The invariants that follow from what two branches pass up, when an edge joins their roots.

docs/certified.md derives the rules for B. There g = 1/h, and `excess` and `share` are s and r.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from searcher.kernels.branches.summaries import Branch, Root, Summary, Tree, size, whole_summary
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.spans import Span
from searcher.native.values import intrinsic


@dataclass(frozen=True)
class Rule:
    join: Callable[[Tree], Span]
    most: int = MAX_ORDER
    """No value is larger, and none is negative."""
    needs_b: bool = False
    formula: str = ""
    """What it gives, if not the name that it belongs to. Loop variables may be named in any way."""

    @classmethod
    def constant(cls, value: int) -> "Rule":
        return cls(lambda _: Span.of(value))


def _one() -> Span:
    return Span.of(1)


@Summary
def excess(root: Root) -> Span:
    return root.total(lambda child: child[passed_on], 1 / root.h)


@Summary
def share(root: Root) -> Span:
    return _one() / (root[excess] + 1)


@Summary
def passed_on(root: Root) -> Span:
    return root[excess] * root[share]


def _diagonal(h: Fraction, own_excess: Span, from_outside: Span) -> Span:
    """The root's entry of B, given what the rest of the tree passes on to it."""
    return Span.of(1 / h) / (own_excess + from_outside)


def _diagonals(tree: Tree) -> tuple[Span, Span]:
    return tree.sides(lambda side, other: _diagonal(tree.h, side[excess], other[passed_on]))


@Summary
def descent(root: Root) -> Span:
    """The least product of the shares on a way down, the root's own left out."""
    return root.least(lambda child: child[reach], 1)


@Summary
def reach(root: Root) -> Span:
    return root[descent] * root[share]


@Summary
def fork(root: Root) -> Span:
    """The least entry of B whose path has its top at the root, over the root's diagonal entry."""

    def step(child: Branch, one_way: Span, two_ways: Span) -> list[Span]:
        return [one_way.least(child[reach]), two_ways.least(one_way * child[reach])]

    return root.fold(step, 1, 1)[1]


@Summary
def buried(root: Root) -> Span:
    """The least entry whose path stays below the root, or 1. It is enclosed for every possible outside."""
    outside = Span(Span.of(1 / (1 + root.h)).low, _one().high)
    above, g = _diagonal(root.h, root[excess], outside), Span.of(1 / root.h)
    return root.least(
        lambda child: child[buried].least(child[fork] * (child[share] * (child[share] * above + g))), 1
    )


def omega(tree: Tree) -> Span:
    (first, second), stem, branch = _diagonals(tree), tree.stem, tree.branch
    in_stem = (stem[descent] * branch[reach]).least(stem[fork]) * first
    return in_stem.least(branch[fork] * second).least(stem[buried].least(branch[buried]))


@Summary
def trace_slope(root: Root) -> Span:
    """The branch's part of the trace is `trace_base`, plus this times the root's diagonal entry."""
    return root.total(lambda child: child[trace_slope] * child[share] * child[share], 1)


@Summary
def trace_base(root: Root) -> Span:
    g = Span.of(1 / root.h)
    return root.total(lambda child: child[trace_base] + child[trace_slope] * child[share] * g)


def trace(tree: Tree) -> Span:
    (first, second), stem, branch = _diagonals(tree), tree.stem, tree.branch
    return stem[trace_slope] * first + branch[trace_slope] * second + stem[trace_base] + branch[trace_base]


@Summary
def pivots(root: Root) -> Span:
    """The product of the branch's pivots in I + hL."""
    own = (root[excess] + 1) * Span.of(root.h)
    return root.fold(lambda child, product: [product * child[pivots]], own)[0]


def forests(tree: Tree) -> Span:
    stem, branch = tree.stem, tree.branch
    return stem[pivots] * branch[pivots] * (stem[passed_on] + stem[share] * branch[passed_on])


@whole_summary
def height(root: Root) -> Span:
    return root.most(lambda child: child[height] + 1)


@whole_summary
def longest_path(root: Root) -> Span:
    def step(child: Branch, down: Span, longest: Span) -> list[Span]:
        through = child[height] + 1
        return [down.most(through), longest.most(child[longest_path]).most(down + through)]

    return root.fold(step, 0, 0)[1]


def diameter(tree: Tree) -> Span:
    stem, branch = tree.stem, tree.branch
    return (stem[height] + 1 + branch[height]).most(stem[longest_path]).most(branch[longest_path])


def radius(tree: Tree) -> Span:
    length = diameter(tree)
    return Span(intrinsic("ceil", length.low * 0.5), intrinsic("ceil", length.high * 0.5), True)


@whole_summary
def crossings(root: Root) -> Span:
    """How often the paths of the whole tree use the branch's edges."""
    n = root.n
    return root.total(lambda child: child[crossings] + child[size] * (n - child[size]))


def wiener(tree: Tree) -> Span:
    return tree.stem[crossings] + tree.stem[size] * tree.branch[size] + tree.branch[crossings]


@whole_summary
def is_free(root: Root) -> Span:
    """1 if some largest matching of the branch leaves its root out."""
    return _one() - root.most(lambda child: child[is_free])


@whole_summary
def matched(root: Root) -> Span:
    return root.total(lambda child: child[matched], _one() - root[is_free])


def matching(tree: Tree) -> Span:
    return tree.stem[matched] + tree.branch[matched] + tree.stem[is_free] * tree.branch[is_free]


@whole_summary
def with_root(root: Root) -> Span:
    """The fewest vertices, the root among them, that dominate the branch."""
    return root.total(lambda child: child[all_but_root], 1)


@whole_summary
def all_but_root(root: Root) -> Span:
    """The fewest that dominate all of it but perhaps the root."""
    return root[with_root].least(root.total(lambda child: child[dominating]))


@whole_summary
def dominating(root: Root) -> Span:
    surcharge = root.least(lambda child: child[with_root] - child[dominating])
    return root[with_root].least(root.total(lambda child: child[dominating]) + surcharge)


def domination(tree: Tree) -> Span:
    first, second = tree.sides(lambda side, other: side[with_root] + other[all_but_root])
    return first.least(second).least(tree.stem[dominating] + tree.branch[dominating])

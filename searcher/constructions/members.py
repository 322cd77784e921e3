"""The graphs of each order that fit a pattern, one of each isomorphism class."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from searcher.constructions.builders import NAMED
from searcher.constructions.terms import CASES, Pattern, Term
from searcher.errors import InputError
from searcher.graphs.graph import Graph
from searcher.graphs.isomorphism import Shapes

_MOST_TRIALS = 1_000_000
_SMALL_ORDERS, _LARGE_ORDERS = range(1, 25), range(500, 512)


class Members:
    """`n` is the order. Every other letter runs from 0 to n, and the sizes that give n vertices count."""

    def __init__(self, pattern: Pattern) -> None:
        self.pattern = pattern
        self.letters = sorted(pattern.variables - {"n"})
        inside: set[str] = set()
        for size, times in pattern.all_runs():
            inside |= (size.variables - {size.text}) | (times.variables if times else set())
        if pattern.word == CASES:
            inside = set(self.letters)
        self.solved = next((name for name in reversed(self.letters) if name not in inside), None)
        """A letter that only stands alone as a size. The order grows with it, so its value is found by bisection."""
        self.tried = [name for name in self.letters if name != self.solved]
        self.terms = lru_cache(maxsize=256)(self._terms)
        self._shapes = lru_cache(maxsize=8)(lambda n: Shapes(term.build() for term in self.terms(n)))
        self._has_members = False

    def contains(self, graph: Graph) -> bool:
        return graph in self._shapes(graph.n)

    def check_order(self, n: int) -> None:
        """Refuse a pattern with too many values to try, and one whose graphs never have n vertices."""
        if not self._affordable(n):
            raise InputError(
                f"order {n:,}: {self.pattern} has too many values of {', '.join(self.letters)} to try; "
                f"the limit is {_MOST_TRIALS:,}"
            )
        if self._has_members or "n" not in self.pattern.variables:
            return
        misfit = ""
        for order in filter(
            self._affordable, [n, *_SMALL_ORDERS, *(_LARGE_ORDERS if len(self.tried) < 2 else ())]
        ):
            for term in self._candidates(order):
                if (size := term.order()) == order:
                    self._has_members = True
                    return
                if size and not misfit:
                    misfit = f"at n = {order} it is {str(term)[:60]}, which has {size:,}"
        if misfit:
            raise InputError(
                f"in {self.pattern}, n is the number of vertices, but {misfit}. "
                "Write the sizes so that they come to n, or use another letter, which runs over all its values"
            )

    def _affordable(self, n: int) -> bool:
        return bool((n + 1) ** len(self.tried) <= _MOST_TRIALS)

    def _terms(self, n: int) -> list[Term]:
        distinct: dict[Term, Term] = {}
        for term in self._candidates(n):
            if term.order() == n:
                distinct.setdefault(_sorted(term), term)
        if len(distinct) < 2:
            return list(distinct.values())
        shapes = Shapes()
        return [term for term in distinct.values() if shapes.add(term.build())]

    def _candidates(self, n: int) -> Iterator[Term]:
        for chosen in product(range(n + 1), repeat=len(self.tried)):
            values = {"n": n, **dict(zip(self.tried, chosen, strict=True))}
            if self.solved:
                yield from self._solutions(values, self.solved, n)
            elif term := self.pattern.at(values):
                yield term

    def _solutions(self, values: dict[str, int], letter: str, n: int) -> Iterator[Term]:
        """The terms of order n, and the next larger one."""

        def at(value: int) -> Term | None:
            return self.pattern.at({**values, letter: value})

        def order(value: int) -> int:
            return (term.order() or 0) if (term := at(value)) else 0

        for value in range(bisect_left(range(n + 1), n, key=order), n + 1):
            if term := at(value):
                yield term
            if order(value) != n:
                return


def _sorted(term: Term) -> Term:
    unordered = term.word in NAMED and NAMED[term.word].unordered
    return term._replace(sizes=tuple(sorted(term.sizes))) if unordered else term

"""The graphs of each order that fit a pattern, one of each isomorphism class."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator
from functools import lru_cache
from itertools import product

from searcher.constructions.sizes import Values
from searcher.constructions.table import CONSTRUCTIONS
from searcher.constructions.terms import Pattern, Term
from searcher.errors import InputError
from searcher.graphs.graph import Graph, Setting
from searcher.graphs.isomorphism import Shapes

_MOST_TRIALS = 1_000_000
_SMALL_ORDERS, _LARGE_ORDERS = range(1, 25), range(500, 512)


class Members:
    """`n` is the order. Every other letter runs from 0 to n, and the sizes that give n vertices count.

    Under an operation that shrinks its graph the letters run twice as far, so that `line(star:k)` misses none.
    """

    def __init__(self, pattern: Pattern) -> None:
        self.pattern = pattern
        self.letters = sorted(pattern.variables - {"n"})
        entries = [CONSTRUCTIONS[part.word] for part in pattern.walk() if part.word in CONSTRUCTIONS]
        self._stretch: int = 2 ** sum(entry.shrinks for entry in entries)
        self._growing = set(self.letters) - _unsteady_letters(pattern)
        """The order grows with each of these."""
        self.solved = max(self._growing, default=None)
        """Its value is found by bisection."""
        self.tried = [name for name in self.letters if name != self.solved]
        self.terms = lru_cache(maxsize=256)(self._terms)
        self.settings = lru_cache(maxsize=256)(self._settings)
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
            for _, term in self._candidates(order):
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
        return bool((self._stretch * n + 1) ** len(self.tried) <= _MOST_TRIALS)

    def _settings(self, n: int) -> list[tuple[Setting, Term]]:
        """Every setting of the letters that gives n vertices, whether or not an earlier one gave that graph."""
        return [
            (tuple((letter, values[letter]) for letter in self.letters), term)
            for values, term in self._candidates(n)
            if term.order() == n
        ]

    def _terms(self, n: int) -> list[Term]:
        distinct: dict[Term, Term] = {}
        for _, term in self._candidates(n):
            if term.order() == n:
                distinct.setdefault(_sorted(term), term)
        if len(distinct) < 2 or _are_distinct(distinct):
            return list(distinct.values())
        shapes = Shapes()
        return [term for term in distinct.values() if shapes.add(term.build())]

    def _candidates(self, n: int) -> Iterator[tuple[Values, Term]]:
        """The terms of order n, with their letters in lexicographic order, among some of other orders."""
        values, last = {"n": n}, self._stretch * n

        def order(value: int) -> int:
            assert self.solved
            term = self.pattern.at(values | {self.solved: value})
            return (term.order() or 0) if term else 0

        least = 0  # of the solved letter, at the previous setting of the others
        for chosen in product(range(last + 1), repeat=len(self.tried)):
            values.update(zip(self.tried, chosen, strict=True))
            if not self.solved:
                if term := self.pattern.at(values):
                    yield dict(values), term
                continue
            least = _first_reaching(order, n, least, last)
            if least <= last and (term := self.pattern.at(setting := values | {self.solved: least})):
                yield setting, term


def _first_reaching(order: Callable[[int], int], n: int, guess: int, last: int) -> int:
    """The least value up to `last` with an order of n or more, or else last + 1. As a rule it is near the guess."""
    low, high = 0, last + 1
    for value in (guess - 1, guess - 2, guess):
        if low <= value < high:
            low, high = (low, value) if order(value) >= n else (value + 1, high)
    return bisect_left(range(last + 1), n, low, high, key=order)


def _unsteady_letters(pattern: Pattern) -> set[str]:
    """The letters that the order may not grow with: all but those that only stand alone in steady constructions."""
    entry = CONSTRUCTIONS.get(pattern.word)
    if not (entry and entry.steady):
        return set(pattern.variables)
    found = {letter for part in pattern.parts for letter in _unsteady_letters(part)}
    for size, times in pattern.runs:
        found |= size.variables | times.variables if times else size.variables - {size.text}
    return found


def _sorted(term: Term) -> Term:
    unordered = term.word in CONSTRUCTIONS and CONSTRUCTIONS[term.word].unordered
    return term._replace(sizes=tuple(sorted(term.sizes))) if unordered else term


def _are_distinct(terms: Collection[Term]) -> bool:
    """Whether their sizes alone show that no two are isomorphic."""
    entry = CONSTRUCTIONS.get(next(iter(terms)).word)
    least = entry and entry.distinct_from
    return all(entry and least and term.word == entry.word and len(term.sizes) >= least for term in terms)

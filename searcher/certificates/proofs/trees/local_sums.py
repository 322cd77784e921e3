"""The machines of sums over vertices or edges, whose terms read only degrees and sums over neighbours.

Degrees from some cap on are one class. A term is worked out for each class, in intervals. Where a term gains the same
in each period of the degree, those degrees have a class for each remainder.
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from itertools import product
from math import inf
from typing import Any, Literal

from searcher import numbers
from searcher.certificates.proofs.goal import Unsupported
from searcher.certificates.proofs.trees.automata import UNKNOWN, Machine, Marks, Step
from searcher.certificates.proofs.trees.intervals import (
    Interval,
    NoValue,
    enclose,
    hull,
    is_point,
    order,
    plus,
    slope,
)
from searcher.formula.syntax import (
    Aggregate,
    Call,
    Choice,
    Constant,
    Count,
    Edges,
    Name,
    Neighbours,
    Node,
    Variable,
    Vertices,
)

Want = Literal["true", "lower", "upper", "gaps"]
"""The sum itself, a bound on it, or the number of its terms that may be undefined."""

_MAX_PLAIN_CAP = 40
_MAX_PERIOD = 6


def _degree(variable: str) -> Node:
    return Name("d", (Variable(variable),))


def _term(node: Aggregate) -> Node:
    """The body, or 0 where a loop's condition fails."""
    body = node.body
    for loop in reversed(node.loops):
        body = Choice(loop.condition, body, Constant(Fraction(0))) if loop.condition else body
    return body


def _span(value: int, cap: int) -> Interval:
    return (value, value) if value < cap else (cap, inf)


def _value(term: Node, known: Mapping[Node, Interval]) -> Interval | None:
    try:
        return enclose(term, known)
    except NoValue:
        return None


def _is_whole(value: Interval) -> bool:
    return is_point(value) and order(numbers.floor(value[0]), value[0]) == 0


def _growth(term: Node, degree: Node, cap: int) -> tuple[int, Any]:
    """A period, and what the term gains in it at each degree from the cap on. That is None if there is none."""
    rounds = any(isinstance(part, Call) and part.function in ("floor", "ceil") for part in term.walk())
    for period in range(1, _MAX_PERIOD + 1 if rounds else 2):
        gains = [slope(term, degree, start, period) for start in range(cap, cap + period)]
        if all(gain is not None for gain in gains) and is_point(hull(*gains)):
            return period, gains[0]
    return 1, None


def _weight(value: Interval | None, want: Want) -> Any:
    if want == "gaps":
        return int(value is None)
    if value is None or (want == "true" and not is_point(value)):
        return UNKNOWN
    return UNKNOWN if isinstance(end := value[want == "upper"], float) else end


@cache
def local_sum(node: Aggregate, cap: int) -> "LocalSum":
    """With the fewest classes that give the true value, or else with `cap`."""
    widest = LocalSum(node, cap, cap * cap)
    for k in range(2, (cap if widest.guesses else _MAX_PLAIN_CAP) + 1):
        for most in range(1, 5 if widest.inner else 2):
            if (narrow := LocalSum(node, k, most)).is_exact:
                return narrow
    return widest


class LocalSum:
    """`most` caps the sums over neighbours. Raises Unsupported on a sum of another kind."""

    def __init__(self, node: Aggregate, cap: int, most: int) -> None:
        self._term, self._cap, self._most = _term(node), cap, most
        self._variables = [name for loop in node.loops for name in loop.variables]
        self.inner = list(dict.fromkeys(part for part in self._term.walk() if isinstance(part, Aggregate)))
        domains, around = [loop.domain for loop in node.loops], Neighbours(Variable(self._variables[0]))
        if node.free or domains not in ([Vertices()], [Edges()], [Vertices(), around]):
            raise Unsupported("a sum that is not over all vertices or all edges")
        self._on_edges, self._both_ways = domains != [Vertices()], len(domains) == 2
        if len(self.inner) > 2 * (not self._on_edges) or any(
            inner.function != "sum" or [loop.domain for loop in inner.loops] != [around]
            for inner in self.inner
        ):
            raise Unsupported("a sum whose terms read more than the degrees of neighbours")
        self.guesses = self._on_edges or bool(self.inner)
        """A term reads a neighbour's final degree, which each vertex then guesses at its start."""
        own = _degree(self._variables[0])
        self._slope: Any
        period, self._slope = (1, None) if self.guesses else _growth(self._term, own, cap)
        self._last = cap + period - 1
        """The class after which comes that of the cap again."""
        pairs = list(product(range(1, cap + 1), repeat=2))
        self._shares = {pair: self._neighbour_shares(*pair) for pair in pairs if self.inner}
        self._table: dict[Any, Interval | None]
        if self._on_edges:
            self._table = {pair: self._edge_value(*pair) for pair in pairs}
        else:
            places = product(range(self._last + 1), product(range(most + 1), repeat=len(self.inner)))
            self._table = {place: self._vertex_value(*place) for place in places}
        # A term that may be undefined in a class of many degrees may also have any value there.
        values = [
            value or (-inf, inf) for place, value in self._table.items() if value or self._is_wide(place)
        ]
        values.append(hull(self._slope or 0))
        self.has_gaps = any(value is None for value in self._table.values())
        self.is_exact = all(map(is_point, values)) and not any(
            None in shares for shares in self._shares.values()
        )
        self.is_whole = all(map(_is_whole, values))
        self.is_nonnegative = all(order(low, 0) >= 0 for low, _ in values)

    def _is_wide(self, place: Any) -> bool:
        return self._cap in place if self._on_edges else place[0] >= self._cap or self._most in place[1]

    def _edge_value(self, x: int, y: int) -> Interval | None:
        first, second = map(_degree, self._variables)
        there, back = (
            _value(self._term, {first: _span(p, self._cap), second: _span(q, self._cap)})
            for p, q in ((x, y), (y, x))
        )
        if there is None or back is None:
            return None
        if self._both_ways:
            return plus(there, back)
        if is_point(there) and is_point(back) and order(there[0], back[0]):
            raise Unsupported("a sum over E that depends on the numbering of the vertices")
        return hull(*there, *back)

    def _neighbour_shares(self, own: int, other: int) -> tuple[int | None, ...]:
        """What a neighbour adds to each inner sum. None unless that is one whole number."""
        shares = []
        for inner in self.inner:
            degrees = {self._variables[0]: own, inner.loops[0].variables[0]: other}
            value = _value(_term(inner), {_degree(name): _span(k, self._cap) for name, k in degrees.items()})
            if value is None or order(value[0], 0) < 0:
                raise Unsupported("a sum over neighbours whose terms may be negative or undefined")
            is_count = isinstance(inner.body, Count) or inner.body == Constant(Fraction(1))
            if not (_is_whole(value) or is_count or inner.body == _degree(inner.loops[0].variables[0])):
                raise Unsupported("a sum over neighbours that is neither a count nor a sum of degrees")
            shares.append(numbers.floor(value[0]) if is_point(value) else None)
        return tuple(shares)

    def _vertex_value(self, degree: int, sums: tuple[int, ...]) -> Interval | None:
        known: dict[Node, Interval] = {
            inner: _span(total, self._most) for inner, total in zip(self.inner, sums, strict=True)
        }
        span = _span(degree, self._cap) if self._slope is None else (degree, degree)
        return _value(self._term, {**known, _degree(self._variables[0]): span})

    def machine(self, want: Want) -> Machine:
        """A state is the root's guess, its class so far and its inner sums so far. It is counted when it is hung."""
        cap, last, growth = self._cap, self._last, 0 if want == "gaps" else self._slope or 0

        def grown(state: Any, neighbour: Any) -> Any:
            """None if the neighbour's share is not known."""
            guess, degree, sums = state
            shares = self._shares[guess, neighbour[0]] if self.inner else ()
            if None in shares:
                return None
            return (
                guess,
                cap if degree == last else degree + 1,
                tuple(min(x + y, self._most) for x, y in zip(sums, shares, strict=True)),
            )

        def join(a: Any, b: Any, in_b: Marks) -> Step:
            if self.guesses and (min(a[1] + 1, cap) > a[0] or min(b[1] + 1, cap) != b[0]):
                return None
            root, child = grown(a, b), grown(b, a)
            if root is None or child is None:
                return (a[0], min(a[1] + 1, cap), a[2]), UNKNOWN
            weight = _weight(self._table[(a[0], b[0]) if self._on_edges else child[1:]], want)
            if weight is UNKNOWN or not growth:
                return root, weight
            return root, weight + numbers.multiply(growth, (a[1] == last) + (b[1] == last))

        def close(state: Any) -> Any:
            if self.guesses and state[0] != state[1]:
                return None
            return 0 if self._on_edges else _weight(self._table[state[1:]], want)

        guesses = range(cap + 1) if self.guesses else [None]
        meaning = "the root's final degree and " * self.guesses + f"the root's degree so far, up to {cap}"
        meaning += f", and from there on its remainder on division by {last - cap + 1}" * (last > cap)
        return Machine(
            lambda marks: [((guess, 0, (0,) * len(self.inner)), 0) for guess in guesses],
            join,
            close,
            meaning + ", and its sums over neighbours so far" * bool(self.inner),
        )

"""Orders, and bounds on degrees, edges and girth, as users write them."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from numbers import Integral

from searcher.constructions.sizes import Size
from searcher.errors import InputError
from searcher.graphs.graph import MAX_ORDER, Graph

EdgeRange = tuple[int | Size, int | Size | None]
"""The least and the greatest number of edges, as numbers or formulas in n; None for no greatest."""

BOUND_NAMES = ("min-degree", "max-degree", "edges", "min-girth")

_NUMBER = r"\s*([0-9]{1,18})\s*"
_ORDERS = re.compile(rf"{_NUMBER}(?:\.\.{_NUMBER})?")
_EDGES = re.compile(r"([^.:]+)?(?:\.\.|:)([^.:]+)?")
_ORDER_LETTER = re.compile(r"(?<![a-z])n(?![a-z])")


@dataclass(frozen=True)
class Bounds:
    """Limits on every degree, on the number of edges and on the length of every cycle. None is no limit."""

    min_degree: int | None = None
    max_degree: int | None = None
    edges: EdgeRange | None = None
    min_girth: int | None = None

    def admit(self, graph: Graph) -> bool:
        least, most = self.stated_edges(graph.n)
        return (
            least <= graph.m <= most
            and (self.min_degree is None or min(graph.degrees) >= self.min_degree)
            and (self.max_degree is None or max(graph.degrees) <= self.max_degree)
            and (self.min_girth is None or not _has_cycle_below(graph, self.min_girth))
        )

    def stated_edges(self, n: int) -> tuple[int, int]:
        """The edge counts allowed at order n by `edges` alone. The range may be empty."""
        least, most = self.edges or (0, None)
        return max(0, math.ceil(_at(least, n))), math.comb(n, 2) if most is None else math.floor(_at(most, n))

    def degree_range(self, n: int) -> tuple[int, int]:
        """The degrees allowed at order n. The range may be empty."""
        return self.min_degree or 0, n - 1 if self.max_degree is None else min(self.max_degree, n - 1)

    def edge_range(self, n: int) -> tuple[int, int]:
        """The edge counts allowed at order n, given the degrees too. The range may be empty."""
        low, high = self.degree_range(n)
        least, most = self.stated_edges(n)
        return max(least, (n * low + 1) // 2), min(most, n * high // 2)

    def words(self) -> list[str]:
        """The bounds as a family's name spells them."""
        edges = None
        if self.edges:
            least, most = self.edges
            edges = str(least) if least == most else f"{least}..{'' if most is None else most}"
        values = dict(
            zip(BOUND_NAMES, (self.min_degree, self.max_degree, edges, self.min_girth), strict=True)
        )
        return [f"{key}={value}" for key, value in values.items() if value is not None]


def _at(end: int | Size, n: int) -> Fraction | int:
    if not isinstance(end, Size):
        return end
    if (value := end.at({"n": n})) is None:
        raise InputError(f"the number of edges {end.text} has no value at n = {n}")
    return value


def _has_cycle_below(graph: Graph, length: int) -> bool:
    import networkx as nx

    return bool(nx.girth(nx.Graph(graph.edges)) < length)


def parse_bounds(min_degree: object, max_degree: object, edges: object, min_girth: object = None) -> Bounds:
    """Check the bounds, and drop those that exclude nothing."""
    low = None if min_degree is None else _whole_number(min_degree, "min-degree")
    high = None if max_degree is None else _whole_number(max_degree, "max-degree")
    if low is not None and high is not None and low > high:
        raise InputError(f"min-degree {low} is above max-degree {high}")
    span = None if edges is None else parse_edges(edges)
    girth = 0 if min_girth is None else _whole_number(min_girth, "min-girth")
    return Bounds(low or None, high, None if span == (0, None) else span, girth if girth > 3 else None)


def parse_orders(orders: str | int | Iterable[int]) -> list[int]:
    """The orders in `9`, `2..9`, `5,7..9`, a number or a collection of numbers: rising, each once."""
    found: set[int] = set()
    if isinstance(orders, str):
        for part in orders.split(","):
            if not (span := _ORDERS.fullmatch(part)):
                raise InputError(f"cannot read the orders {orders[:40]!r}: write 9, or 2..9 for a range")
            first, last = _order(span[1]), _order(span[2] or span[1])
            if first > last:
                raise InputError(f"the orders {first}..{last} run backwards: write {last}..{first}")
            found.update(range(first, last + 1))
    elif isinstance(orders, Iterable):
        found.update(map(_order, islice(orders, MAX_ORDER + 1)))
    else:
        found.add(_order(orders))
    if not found:
        raise InputError("no orders given")
    return sorted(found)


def _order(value: object) -> int:
    n = _whole_number(value, "an order", least=1)
    if n > MAX_ORDER:
        raise InputError(f"order {n:,}: the limit is {MAX_ORDER:,}")
    return n


def parse_edges(edges: object) -> EdgeRange:
    """The range in `12`, `10..15`, `n..n+2`, `..3*n/2`, or a pair of ends."""
    ends: tuple[object, ...]
    if isinstance(edges, tuple | list):
        ends = tuple(edges)
    elif not isinstance(edges, str) or re.fullmatch(_NUMBER, edges):
        ends = (edges, edges)
    elif span := _EDGES.fullmatch(edges.strip()):
        ends = span.groups()
    else:
        ends = (edges, edges) if _ORDER_LETTER.search(edges) else ()
    if len(ends) != 2 or ends == (None, None):
        raise InputError(f"cannot read the edges {repr(edges)[:40]}: write 12, 10..15, 10.., ..15 or n..n+2")
    least = 0 if ends[0] is None else _number_of_edges(ends[0])
    most = None if ends[1] is None else _number_of_edges(ends[1])
    if isinstance(least, int) and isinstance(most, int) and least > most:
        advice = f"{most}..{least}" if most else f"{least}.. for {least} or more"
        raise InputError(f"the edges {least}..{most} run backwards: write {advice}")
    return least, most


def _number_of_edges(end: object) -> int | Size:
    if isinstance(end, Size):
        return end
    if not isinstance(end, str) or not _ORDER_LETTER.search(end):
        return _whole_number(end, "a number of edges")
    formula = Size.parse(end)
    if others := sorted(formula.variables - {"n"}):
        raise InputError(f"a number of edges may depend on n alone, and {formula.text} has {others[0]}")
    return formula


def _whole_number(value: object, what: str, least: int = 0) -> int:
    if isinstance(value, str) and re.fullmatch(_NUMBER, value):
        value = int(value)
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise InputError(f"{what} is a whole number from {least} up, not {repr(value)[:40]}")
    if int(value) >= 10**18:
        raise InputError(f"{what} is too large")
    return int(value)

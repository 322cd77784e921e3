"""The convex hull of exact points, and the float tests that keep most points away from it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, cmp_to_key
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from searcher import numbers
from searcher.graphs.graph import Graph
from searcher.numbers import Irrational, Number, Undecided
from searcher.numbers.value import Value, number_of

Floats = NDArray[np.float64]

_ROUNDING = 2.0**-50  # eight times the relative error of one operation
_UNDERFLOW = 2.0**-1000
_COARSE_CORNERS, _FINE_CORNERS = 10, 200


class Boxes(NamedTuple):
    """One point, or arrays of them: the true x is within `x_error` of `x`, and likewise y."""

    x: Any
    x_error: Any
    y: Any
    y_error: Any

    @classmethod
    def around(cls, x_low: Any, x_high: Any, y_low: Any, y_high: Any) -> "Boxes":
        """Each error also covers several roundings of a number as large as its coordinate."""
        x_error, y_error = (
            (high - low) + _ROUNDING * (abs(low) + abs(high)) + _UNDERFLOW
            for low, high in ((x_low, x_high), (y_low, y_high))
        )
        return cls(x_low, x_error, y_low, y_error)

    def take(self, rows: NDArray[np.intp]) -> "Boxes":
        return Boxes(*(column[rows] for column in self))


def _turn(start: Boxes, end: Boxes, point: Boxes) -> tuple[Any, Any]:
    """(end - start) × (point - start), positive to the left of the line, and a bound on its error.

    The factor 2 pays for the roundings in the bound itself. After an overflow no comparison succeeds.
    """
    run, run_error = end.x - start.x, end.x_error + start.x_error
    rise, rise_error = end.y - start.y, end.y_error + start.y_error
    dx, dx_error = point.x - start.x, point.x_error + start.x_error
    dy, dy_error = point.y - start.y, point.y_error + start.y_error
    error = (abs(run) + run_error) * dy_error + run_error * abs(dy)
    error += (abs(rise) + rise_error) * dx_error + rise_error * abs(dx)
    return run * dy - rise * dx, 2 * error + _UNDERFLOW


@dataclass
class Point:
    x: Number
    y: Number
    graph: Graph
    """One of the graphs at this point."""
    graphs: int = 1

    @cached_property
    def box(self) -> Boxes:
        return Boxes.around(*numbers.float_bounds(self.x), *numbers.float_bounds(self.y))

    def __reduce__(self) -> tuple[Any, ...]:
        return _point_of, (Value(self.x), Value(self.y), self.graph, self.graphs)


def _point_of(x: Value, y: Value, graph: Graph, graphs: int) -> Point:
    return Point(number_of(x), number_of(y), graph, graphs)


class Hull:
    def __init__(self) -> None:
        self.corners: list[Point] = []
        """Anticlockwise from the lowest of the leftmost. A point within an edge is not a corner."""
        self.is_proved = True
        """False once a comparison has stayed open at the precision limit, and was taken for a tie."""

    def add(self, points: Iterable[Point]) -> None:
        alike: dict[tuple[str, str], Point] = {}
        for point in (*self.corners, *points):
            if (first := alike.setdefault((str(point.x), str(point.y)), point)) is not point:
                first.graphs += point.graphs
        distinct: list[Point] = []
        for point in sorted(alike.values(), key=cmp_to_key(self._compare)):
            if distinct and self._compare(distinct[-1], point) == 0:
                distinct[-1].graphs += point.graphs
            else:
                distinct.append(point)
        self.corners = self._chain(distinct) + self._chain(distinct[::-1]) or distinct

    def not_inside(self, boxes: Boxes) -> NDArray[np.intp]:
        """The rows that may lie on the hull or outside it."""
        rows = np.arange(len(boxes.x))
        if len(self.corners) < 3:
            return rows
        for most in (_COARSE_CORNERS, _FINE_CORNERS):  # a polygon of some of the corners is within the hull
            left, inside = boxes.take(rows), np.ones(len(rows), bool)
            for turn, error in self._turns(left, most):
                inside &= turn > error
            rows = rows[~inside]
        return rows

    def farthest(self, boxes: Boxes) -> NDArray[np.intp]:
        """Likely new corners: for each edge, the row that is farthest outside it."""
        if len(self.corners) < 2:
            return np.unique([pick(axis) for axis in (boxes.x, boxes.y) for pick in (np.argmin, np.argmax)])
        beyond = (turn + error for turn, error in self._turns(boxes, _FINE_CORNERS))
        return np.unique([np.argmin(turn) for turn in beyond if turn.min() < 0]).astype(np.intp)

    def _turns(self, boxes: Boxes, most: int) -> Iterator[tuple[Floats, Floats]]:
        polygon = [corner.box for corner in self.corners[:: -(-len(self.corners) // most)]]
        for start, end in zip(polygon, polygon[1:] + polygon[:1], strict=True):
            yield _turn(start, end, boxes)

    def _chain(self, points: Sequence[Point]) -> list[Point]:
        """Half of Andrew's monotone chain, without its last point."""
        chain: list[Point] = []
        for point in points:
            while len(chain) > 1 and not self._turns_left(chain[-2], chain[-1], point):
                chain.pop()
            chain.append(point)
        return chain[:-1]

    def _sign(self, number: Number) -> int:
        try:
            return numbers.sign(number)
        except Undecided:
            self.is_proved = False
            return 0

    def _compare(self, first: Point, second: Point) -> int:
        return self._sign(first.x - second.x) or self._sign(first.y - second.y)

    def _turns_left(self, start: Point, end: Point, point: Point) -> bool:
        turn, error = _turn(start.box, end.box, point.box)
        if abs(turn) > error:
            return bool(turn > 0)
        run, rise, dx, dy = end.x - start.x, end.y - start.y, point.x - start.x, point.y - start.y
        if (slope := _evident_ratio(rise, run)) is not None and slope == _evident_ratio(dy, dx):
            return False
        return self._sign(numbers.multiply(run, dy) - numbers.multiply(rise, dx)) > 0


def _evident_ratio(top: Number, bottom: Number) -> Number | None:
    """The ratio of two irrationals, if one is a rational multiple of the other term by term.

    That settles a line such as y = 2x, where products would pass the limit on algebraic degrees.
    """
    if not isinstance(top, Irrational) or not isinstance(bottom, Irrational):
        return None
    atom, coefficient = next(iter(bottom.terms.items()))
    ratio = top.terms.get(atom, 0) / coefficient
    rest = top - bottom.scaled(ratio)
    return ratio if not isinstance(rest, Irrational) and rest == 0 else None

"""Two formulas over many graphs: a cloud of floats for the eye, and an exact hull."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from searcher import numbers
from searcher.errors import InputError, SearcherError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Answer, Question
from searcher.evaluation.screen.runner import Events
from searcher.graphs import graph6
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.kernels.frame import Code
from searcher.numbers.value import Value
from searcher.sweeping.hull import Boxes, Floats, Hull, Point
from searcher.sweeping.screening import screen_for

_CELLS = 800  # across the cloud, at most: about one for each pixel
_SPARE_POINTS = 200_000
_ROUNDS = 8
_LARGEST = 1e300
_VISIBLE_ERROR = 1e-6
_WHOLE = 2.0**53


@dataclass(frozen=True)
class View:
    """What is drawn besides x against y, and how."""

    bounds: tuple[Question, ...] = ()
    logarithmic: tuple[bool, bool] = (False, False)
    by_order: bool = False
    """Each order has a hull of its own."""


class Cloud:
    """At most one point in each cell of a grid. Cells only ever double, so no point drifts."""

    def __init__(self, logarithmic: tuple[bool, bool] = (False, False)) -> None:
        self._logarithmic = list(logarithmic)
        self._parts: list[Floats] = [np.empty((2, 0))]
        self._fresh = 0
        self.off_axes = 0
        """The points that are not positive on a logarithmic axis, and so are left out."""

    def add(self, x: Floats, y: Floats) -> None:
        points = np.stack([x, y])
        shown = (points[self._logarithmic] > 0).all(axis=0)
        self._parts.append(points[:, shown])
        self.off_axes += int((~shown).sum())
        self._fresh += len(x)
        if self._fresh > _SPARE_POINTS:
            self.points()

    def join(self, other: "Cloud") -> None:
        self.add(*other.points())
        self.off_axes += other.off_axes

    def points(self) -> Floats:
        points = np.concatenate(self._parts, axis=1)
        x, y = (
            np.log(axis) if is_log else axis for axis, is_log in zip(points, self._logarithmic, strict=True)
        )
        _, chosen = np.unique(_cells(x) * 2 * _CELLS + _cells(y), return_index=True)
        self._parts, self._fresh = [points[:, chosen]], 0
        return self._parts[0]


def _cells(values: Floats) -> Floats:
    if not len(values) or not (spread := float(np.ptp(values))):
        return np.zeros(len(values))
    cells: Floats = np.floor(np.ldexp(values, -math.frexp(spread / _CELLS)[1]))
    return cells - float(cells.min())


class Scatter:
    def __init__(self, x: Question, y: Question, view: View) -> None:
        self._questions = [x, y]
        self._evaluators = [ExactEvaluator(question) for question in self._questions]
        self.view, self.cloud = view, Cloud(view.logarithmic)
        self.hulls: defaultdict[int, Hull] = defaultdict(Hull)
        """By order, or else one under 0."""
        self._hull = Hull()  # that of the batch at hand
        self.bounds: dict[tuple[int, int], Cloud] = {}
        """The points (x, bound), by the bound's place and the order."""
        self.counts: Counter[str] = Counter()
        """Graphs by verdict. Those that are `held` are in the picture."""
        self.orders: set[int] = set()
        self.first_undecided: str | None = None
        self.enclosed: set[str] = set()
        """The corners that the screen alone has placed."""

    @classmethod
    def of(cls, x: Question, y: Question, view: View, batches: Iterable[Batch]) -> "Scatter":
        scatter = cls(x, y, view)
        for batch in batches:
            scatter.orders.add(batch.n)
            scatter._hull = scatter.hulls[batch.n if view.by_order else 0]
            screen = screen_for([x, y, *view.bounds], batch.encoding)
            with np.errstate(all="ignore"):
                xs, ys = screen.survey(batch, 0), screen.survey(batch, 1)
                scatter._add(batch, xs, ys)
                for place in range(len(view.bounds)):
                    scatter._add_bound(place, batch, xs, screen.survey(batch, 2 + place))
        return scatter

    def __getstate__(self) -> dict[str, object]:
        """A worker sends back its findings alone."""
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def join(self, other: "Scatter") -> None:
        self.counts += other.counts
        self.orders |= other.orders
        self.first_undecided = self.first_undecided or other.first_undecided
        for order, hull in other.hulls.items():
            self.hulls[order].add(hull.corners)
            self.hulls[order].is_proved &= hull.is_proved
        self.cloud.join(other.cloud)
        for key, cloud in other.bounds.items():
            self.bounds.setdefault(key, Cloud(self.view.logarithmic)).join(cloud)

    @property
    def corners(self) -> list[Point]:
        return [corner for order in sorted(self.hulls) for corner in self.hulls[order].corners]

    def certify(self) -> None:
        """Some corners have their fractions from the screen: put each through the exact path."""
        for corner in self.corners:
            for answer, found in zip(self._answers(corner.graph), (corner.x, corner.y), strict=True):
                if answer.verdict == "undecided":
                    self.enclosed.add(graph6.encode(corner.graph))
                elif answer.value is None or Value(answer.value) != Value(found):
                    raise _disagreement(corner.graph)

    def _answers(self, graph: Graph) -> list[Answer]:
        facts = Facts(graph, self._questions[0].h)
        return [evaluator.answer(facts) for evaluator in self._evaluators]

    def _add(self, batch: Batch, xs: Events, ys: Events) -> None:
        skipped = (xs["code"] == Code.SKIPPED) | (ys["code"] == Code.SKIPPED)
        undefined = (xs["code"] == Code.UNDEFINED) | (ys["code"] == Code.UNDEFINED)
        placed = self._are_placed(xs, ys)
        self.counts.update(skipped=int(skipped.sum()), undefined=int(undefined.sum()), held=int(placed.sum()))
        points = list(self._exact_points(batch, np.flatnonzero(~(skipped | undefined | placed))))
        if points:
            boxes = Boxes(*np.array([point.box for point in points]).T)
            self.cloud.add(boxes.x, boxes.y)
            self._hull.add(points[row] for row in self._hull.not_inside(boxes))
        if placed.any():
            self.cloud.add(xs["low"][placed], ys["low"][placed])
            self._extend_hull(batch, xs, ys, np.flatnonzero(placed))

    def _are_placed(self, xs: Events, ys: Events) -> NDArray[np.bool_]:
        return _is_placed(xs, self.view.logarithmic[0]) & _is_placed(ys, self.view.logarithmic[1])

    def _add_bound(self, place: int, batch: Batch, xs: Events, bounds: Events) -> None:
        """A bound is for the eye, and has a gap where it has no value."""
        cloud = self.bounds.setdefault((place, batch.n), Cloud(self.view.logarithmic))
        placed = self._are_placed(xs, bounds)
        cloud.add(xs["low"][placed], bounds["low"][placed])
        absent = np.isin([xs["code"], bounds["code"]], [Code.SKIPPED, Code.UNDEFINED]).any(axis=0)
        evaluators = self._evaluators[0], ExactEvaluator(self.view.bounds[place])
        for graph in map(batch.graph, np.flatnonzero(~(placed | absent)).tolist()):
            facts = Facts(graph, self._questions[0].h)
            values = (evaluator.answer(facts).value for evaluator in evaluators)
            point = [float(Value(value)) for value in values if value is not None]
            if len(point) == 2 and max(map(abs, point)) < _LARGEST:
                cloud.add(*np.array(point)[:, None])

    def _exact_points(self, batch: Batch, rows: NDArray[np.intp]) -> Iterator[Point]:
        """The points that the screen could not place. Those with no value are only counted."""
        for graph in map(batch.graph, rows.tolist()):
            x, y = self._answers(graph)
            verdicts = {x.verdict, y.verdict}
            verdict = next(v for v in ("skipped", "undefined", "undecided", "held") if v in verdicts)
            self.counts[verdict] += 1
            if verdict == "undecided" and not self.first_undecided:
                self.first_undecided = graph6.encode(graph)
            if x.value is not None and y.value is not None:
                point = Point(x.value, y.value, graph)
                if not all(abs(number) < _LARGEST for number in point.box):
                    raise InputError(
                        f"a value on {graph6.encode(graph)[:80]} is too large to draw: plot its log instead"
                    )
                yield point

    def _extend_hull(self, batch: Batch, xs: Events, ys: Events, rows: NDArray[np.intp]) -> None:
        """A few rounds of quickhull push the hull out. What may still touch it is then judged exactly."""
        boxes = Boxes.around(xs["low"], xs["high"], ys["low"], ys["high"])
        for _ in range(_ROUNDS):
            rows = rows[self._hull.not_inside(boxes.take(rows))]
            if not len(rows) or not len(farthest := self._hull.farthest(boxes.take(rows))):
                break
            self._hull.add(self._point(batch, xs, ys, row) for row in rows[farthest])
            rows = np.delete(rows, farthest)
        if not len(rows):
            return
        for fixed, free in ((xs, ys), (ys, xs)):
            rows = rows[_may_end_a_line(fixed[rows], free[rows])]
        labels = np.stack([_tie_labels(xs[rows]), _tie_labels(ys[rows])])
        _, firsts, sizes = np.unique(labels, axis=1, return_index=True, return_counts=True)
        self._hull.add(
            self._point(batch, xs, ys, row, int(size)) for row, size in zip(rows[firsts], sizes, strict=True)
        )

    def _point(self, batch: Batch, xs: Events, ys: Events, row: int, graphs: int = 1) -> Point:
        graph = batch.graph(row)
        facts = Facts(graph, self._questions[0].h)
        values: list[numbers.Number] = []
        for evaluator, event in zip(self._evaluators, (xs[row], ys[row]), strict=True):
            if event["bottom"]:
                values.append(fmpq(int(event["top"]), int(event["bottom"])))
            elif (answer := evaluator.answer(facts)).value is not None:
                values.append(answer.value)
            elif answer.verdict == "undecided":
                subject = f"{len(values)} {graph6.encode(graph)}"
                values.append(numbers.between(float(event["low"]), float(event["high"]), subject))
            else:
                raise _disagreement(graph)
        return Point(values[0], values[1], graph, graphs)


def _disagreement(graph: Graph) -> SearcherError:
    return SearcherError(
        f"the exact path does not confirm the screen on {graph6.encode(graph)}. This is a bug: please report it"
    )


def _is_placed(events: Events, is_logarithmic: bool) -> NDArray[np.bool_]:
    """Whether the enclosure is proved, and too narrow to see. Whole numbers become fractions on the way."""
    low, high, held = events["low"], events["high"], events["code"] == Code.HELD
    whole = held & (low == high) & (low == np.floor(low)) & (abs(low) < _WHOLE)
    events["top"][whole], events["bottom"][whole] = low[whole], 1
    size = np.maximum(abs(low), abs(high))
    held &= size < _LARGEST
    scale = size if is_logarithmic else np.maximum(low, -high).max(initial=0, where=held)
    narrow: NDArray[np.bool_] = held & (high - low <= _VISIBLE_ERROR * scale)
    return narrow


def _tie_labels(events: Events) -> NDArray[np.intp]:
    """Rows share a label only if they are known to have the same value."""
    known = (events["bottom"] != 0) & (np.maximum(abs(events["top"]), abs(events["bottom"])) < _WHOLE)
    top = np.where(known, events["top"], np.arange(len(events))).astype(np.int64)
    bottom = np.where(known, events["bottom"], 0).astype(np.int64)
    common = np.where(known, np.gcd(top, bottom), 1)
    return np.unique(top // common + 1j * (bottom // common), return_inverse=True)[1]


def _may_end_a_line(fixed: Events, free: Events) -> NDArray[np.bool_]:
    """Of the points that agree in one coordinate, only the ends in the other can be corners."""
    labels = _tie_labels(fixed)
    least, greatest = np.full(len(labels), np.inf), np.full(len(labels), -np.inf)
    np.minimum.at(least, labels, free["high"])
    np.maximum.at(greatest, labels, free["low"])
    return (free["low"] <= least[labels]) | (free["high"] >= greatest[labels])

"""The least slack against n, as SVG: logarithmic on either side of a line for exactly 0."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from searcher.numbers.value import Value
from searcher.presenting.markup import Markup, tag
from searcher.results import SweepResult

_WIDTH, _HEIGHT = 440, 230
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 424, 12, 198
_GAP = 20  # between the line for 0 and each logarithmic part
_LEGEND = {
    "tightest": "least positive slack",
    "equality": "equality",
    "counterexample": "least slack, violated",
}


class Mark(NamedTuple):
    n: int
    kind: str
    slack: Value
    is_final: bool
    """Otherwise a graph that was not seen, decided or stored may have less."""

    @property
    def side(self) -> int:
        return (self.slack > 0) - (self.slack < 0)

    @property
    def exponent(self) -> float:
        """Found in decimal, since a slack may be out of a float's range."""
        return float(Decimal(self.slack.decimal()).copy_abs().log10())


def marks_of(result: SweepResult) -> Iterator[Mark]:
    """The least stored slack of each kind."""
    for kind in _LEGEND:
        if slacks := [
            e.value
            for e in result.examples
            if e.kind == kind and e.value is not None and (kind != "tightest" or not e.reason)
        ]:
            has_all = (
                len(slacks) == result.violated if kind == "counterexample" else not result.tightest_doubt
            )
            has_all &= kind != "tightest" or not any(e.reason for e in result.examples if e.kind == kind)
            is_final = kind == "equality" or (result.is_exhaustive and has_all)
            yield Mark(result.n, kind, min(slacks), is_final)


class _Band(NamedTuple):
    """The powers of ten from `low` to `high`, and their heights on the page."""

    low: int
    high: int
    near: float
    far: float

    def height(self, exponent: float) -> float:
        return self.near + (self.far - self.near) * (exponent - self.low) / (self.high - self.low)

    def ticks(self) -> range:
        return range(
            self.high, self.low - 1, -math.ceil((self.high - self.low) * 24 / abs(self.far - self.near))
        )


def _bands(marks: Sequence[Mark]) -> tuple[float, dict[int, _Band]]:
    """The height of 0, and a band for each side that has marks."""
    sides = {mark.side for mark in marks} - {0}
    zero = _TOP + (_BOTTOM - _TOP) * (0.94 if sides == {1} else 0.06 if sides == {-1} else 0.55)
    bands = {}
    for side in sides:
        exponents = [mark.exponent for mark in marks if mark.side == side]
        low = math.floor(min(exponents))
        high = max(low + 1, math.ceil(max(exponents)))
        bands[side] = _Band(low, high, zero - side * _GAP, _TOP if side > 0 else _BOTTOM - 6)
    return zero, bands


def _rule(style: str, y: float, *label: str) -> list[Markup]:
    return [
        tag(f"line.{style}", x1=_LEFT, x2=_RIGHT, y1=y, y2=y),
        tag("text", *label, x=_LEFT - 8, y=y + 4, text_anchor="end"),
    ]


def slack_chart(results: Sequence[SweepResult]) -> Markup | None:
    """None if no comparison decides the claim, so that it has no slack."""
    marks = [mark for result in results for mark in marks_of(result)]
    if not marks:
        return None
    zero, bands = _bands(marks)
    first, last = results[0].n, results[-1].n
    step = (_RIGHT - _LEFT) / (last - first + 1)

    def across(n: float) -> float:
        return _LEFT + (n - first + 0.5) * step

    def up(mark: Mark) -> float:
        return bands[mark.side].height(mark.exponent) if mark.side else zero

    parts = [
        tag("rect.unfinished", x=across(result.n - 0.5), y=0, width=max(step, 1), height=_BOTTOM)
        for result in results
        if not result.complete
    ]
    for side, band in sorted(bands.items()):
        for power in band.ticks():
            raised = tag("tspan", str(power).replace("-", "−"), dy=-5, font_size=9)
            parts += _rule("grid", band.height(power), "10" if side > 0 else "−10", raised)
    parts += _rule("zero", zero, "0")
    for n in range(first, last + 1, math.ceil((14 + 7 * len(str(last))) / step)):
        parts.append(tag("text", str(n), x=across(n), y=_BOTTOM + 16, text_anchor="middle"))
    parts.append(tag("text", "order n", x=(_LEFT + _RIGHT) / 2, y=_HEIGHT - 2, text_anchor="middle"))
    for kind in ("tightest", "counterexample"):
        line = " ".join(f"{across(mark.n):.1f},{up(mark):.1f}" for mark in marks if mark.kind == kind)
        parts.append(tag(f"polyline.{kind}", points=line))
    for mark in marks:
        title = tag("title", f"n = {mark.n}: {mark.slack.decimal()}")
        shape = f"circle.{mark.kind}" + ("" if mark.is_final else ".hollow")
        parts.append(tag(shape, title, cx=across(mark.n), cy=up(mark), r=min(4, max(1.5, step / 2))))
    legend = [
        tag("span", tag(f"b.{kind}", "● "), words)
        for kind, words in _LEGEND.items()
        if any(mark.kind == kind for mark in marks)
    ]
    if not all(mark.is_final for mark in marks):
        legend.append(tag("span", "○ among the stored graphs only"))
    chart = tag(
        "svg", *parts, viewBox=f"0 0 {_WIDTH} {_HEIGHT}", role="img", aria_label="Least slack against n"
    )
    return tag("figure.chart", chart, tag("figcaption", *legend))

"""`plot`: one formula against another, with the corners of the convex hull."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, Literal, Unpack

from searcher.constructions.recognise import recognise
from searcher.display import Results, Shown
from searcher.errors import InputError
from searcher.evaluation.step import parse_step
from searcher.graphs import graph6
from searcher.graphs.convert import to_networkx
from searcher.invariants.letters import letters_of, members_for
from searcher.numbers.value import Value
from searcher.presenting.caveats import numbering_notes
from searcher.presenting.output import checked_output, write_output
from searcher.presenting.words import counted, spell_numbers
from searcher.registry.registry import Plugin, Registry, as_list
from searcher.sweeping.request import Observer
from searcher.sweeping.scatter import Scatter, View
from searcher.sweeping.selection import Choice, Orders, Source, select, takes_choice
from searcher.sweeping.survey import Survey, warn

MAX_GRAPHS = 2_000_000_000

_ENDS = {"min": {"least": 0}, "max": {"greatest": -1}, "both": {"least": 0, "greatest": -1}}
"""The places of the extremes among the corners of one order."""
_SUFFIXES = (".svg", ".png", ".pdf")


@dataclass(frozen=True, kw_only=True)
class Corner(Shown):
    """A corner of the convex hull."""

    x: Value
    y: Value
    graphs: int
    """How many graphs lie exactly here. The other fields describe one of them."""
    n: int
    graph6: str
    name: str | None
    """Such as `path:18`, for a known graph."""

    @property
    def graph(self) -> Any:
        """The graph in networkx."""
        return to_networkx(graph6.decode(self.graph6))


@dataclass(frozen=True)
class Axes:
    x: str
    y: str
    extremes: str | None
    bounds: Sequence[str]
    log_x: bool
    log_y: bool

    def __post_init__(self) -> None:
        if self.extremes not in (None, *_ENDS):
            raise InputError(f"extremes is min, max or both, not {repr(self.extremes)[:40]}")
        if self.extremes and str(self.x).strip() != "n":
            raise InputError("extremes are drawn against n, so x must be n")


@takes_choice
def plot(
    family: Source,
    orders: Orders = None,
    *,
    x: str,
    y: str,
    extremes: Literal["min", "max", "both"] | None = None,
    bounds: str | Iterable[str] = (),
    log_x: bool = False,
    log_y: bool = False,
    path: str | os.PathLike[str] | None = None,
    where: str | None = None,
    h: int | str | Fraction = 1,
    plugins: Plugin | Iterable[Plugin] = (),
    jobs: int | None = None,
    **choice: Unpack[Choice],
) -> list[Corner]:
    """The exact corners of the convex hull of the points (x, y), anticlockwise from the left.

    With `extremes` and x = "n", the least or the greatest y of each order instead.
    With `path`, the picture is written there as SVG, PNG or PDF, with the formulas of `bounds` drawn over it.
    Graphs on which x or y is undefined or undecided are left out; a warning counts them.

    >>> [(str(corner.y), corner.name) for corner in plot("trees", 9, x="n", y="omega")]
    [('1/2584', 'path:9'), ('1/20', 'star:9')]
    """
    selection = select(family, orders, **choice)
    axes = Axes(x, y, extremes, as_list(bounds), log_x, log_y)
    return Results(plot_survey(Survey(selection, jobs, Observer(warn)), axes, path, where, h, plugins))


def plot_survey(
    survey: Survey,
    axes: Axes,
    path: str | os.PathLike[str] | None,
    where: str | None,
    h: object,
    plugins: Plugin | Iterable[Plugin],
) -> list[Corner]:
    registry, step = Registry(plugins, letters_of(survey.selection.source)), parse_step(h)
    posed = [
        registry.objective(formula, "min", where=where, h=step) for formula in (axes.x, axes.y, *axes.bounds)
    ]
    across, up, *bounds = questions = [one.question for one in posed]
    target = None if path is None else _picture_path(path)
    formulas = [question.statement for question in questions]
    source = members_for(survey.selection.source, [*formulas, *across.formulas])
    selection = replace(survey.selection, source=source).where(across.hypothesis, step, formulas)
    survey = replace(survey, selection=selection)
    if survey.selection.is_more_than(MAX_GRAPHS):
        raise InputError(
            f"this family is too large to plot: the limit is {MAX_GRAPHS:,} graphs. Take smaller orders, or "
            "use `searcher extremal --by`, which resumes"
        )
    view = View(tuple(bounds), (bool(axes.log_x), bool(axes.log_y)), by_order=bool(axes.extremes))
    scatter = Scatter(across, up, view)
    for part in survey.results(partial(Scatter.of, across, up, view), questions):
        scatter.join(part)
    scatter.certify()
    numbering = next(filter(None, (question.numbering for question in questions)), "")
    cautions = [*numbering_notes(numbering), *_cautions(scatter)]
    for caution in cautions:
        survey.observer.note(caution)
    if not scatter.counts["held"]:
        met = scatter.counts.total() - scatter.counts["skipped"]
        has_graphs = scatter.counts.total() or survey.selection.narrowed
        cause = "has both values" if met else "met the condition" if has_graphs else "was found"
        raise InputError(f"there is nothing to plot: no graph of {survey.selection.source.name} {cause}")
    hulls = [hull.corners for _, hull in sorted(scatter.hulls.items()) if hull.corners]
    lines = {
        word: [corners[place] for corners in hulls]
        for word, place in _ENDS.get(axes.extremes or "", {}).items()
    }
    on_lines = {id(point) for line in lines.values() for point in line}
    points = [point for point in scatter.corners if not lines or id(point) in on_lines]
    corners = [
        Corner(
            x=Value(point.x),
            y=Value(point.y),
            graphs=point.graphs,
            n=point.graph.n,
            graph6=graph6.encode(point.graph),
            name=recognise(point.graph),
        )
        for point in points
    ]
    if target:
        from searcher.presenting.plot_picture import Captions, picture

        title = f"{survey.selection.source.name}, n = {spell_numbers(scatter.orders)}" + (
            f", h = {step}" * (step != 1)
        )
        title += f", where {' '.join(where.split())}" if where else ""
        marked = (
            f"the {' and '.join(lines)} value of each order" if lines else counted(len(corners), "corner")
        )
        summary = f"{counted(scatter.counts['held'], 'graph')}, {marked}."
        x, y, *overlaid = (one.formula for one in posed)
        captions = Captions(title, " ".join([summary, *cautions]), x, y, overlaid)
        write_output(
            target, picture(scatter, points, list(lines.values()), captions, target.suffix.lower()[1:])
        )
    return corners


def _picture_path(path: str | os.PathLike[str]) -> Path:
    target = checked_output(path)
    if target.suffix.lower() not in _SUFFIXES:
        raise InputError(f"cannot tell the format of {target}: end its name in .svg, .png or .pdf")
    return target


def _cautions(scatter: Scatter) -> list[str]:
    cautions = [
        f"Left out as {verdict}: {counted(scatter.counts[verdict], 'graph')}."
        for verdict in ("undefined", "undecided")
        if scatter.counts[verdict]
    ]
    if scatter.first_undecided:
        cautions.append(f"The first undecided graph is {scatter.first_undecided}.")
    if scatter.enclosed:
        cautions.append(
            f"Placed by the screen alone, with no exact value: {' '.join(sorted(scatter.enclosed))}."
        )
    if off_axes := scatter.cloud.off_axes:
        cautions.append(f"Not drawn, since a log axis has no place for them: {counted(off_axes, 'graph')}.")
    if not all(hull.is_proved for hull in scatter.hulls.values()):
        cautions.append(
            "The hull is not proved: some points coincide or line up as far as the precision limit reaches, "
            "and were taken to do so exactly."
        )
    return cautions

"""`plot`: one formula against another, with the corners of the convex hull."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from searcher.constructions.recognise import recognise
from searcher.display import Results, Shown
from searcher.errors import InputError
from searcher.evaluation.step import parse_step
from searcher.graphs import graph6
from searcher.graphs.convert import to_networkx
from searcher.numbers.value import Value
from searcher.presenting.output import checked_output, write_output
from searcher.presenting.words import counted, spell_numbers
from searcher.registry.registry import Plugin, Registry
from searcher.sweeping.request import Observer
from searcher.sweeping.scatter import Scatter
from searcher.sweeping.selection import Choice, Orders, Source, select, takes_choice
from searcher.sweeping.survey import Survey, warn

MAX_GRAPHS = 2_000_000_000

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


@takes_choice
def plot(
    family: Source,
    orders: Orders = None,
    *,
    x: str,
    y: str,
    path: str | os.PathLike[str] | None = None,
    where: str | None = None,
    h: int | str | Fraction = 1,
    plugins: Plugin | Iterable[Plugin] = (),
    jobs: int | None = None,
    **choice: Unpack[Choice],
) -> list[Corner]:
    """The exact corners of the convex hull of the points (x, y), anticlockwise from the left.

    With `path`, the picture is written there as SVG, PNG or PDF. Graphs on which a formula is undefined
    or undecided are left out; a warning counts them.

    >>> [(str(corner.y), corner.name) for corner in plot("trees", 9, x="n", y="omega")]
    [('1/2584', 'path:9'), ('1/20', 'star:9')]
    """
    selection = select(family, orders, **choice)
    return Results(plot_survey(Survey(selection, jobs, Observer(warn)), x, y, path, where, h, plugins))


def plot_survey(
    survey: Survey,
    x: str,
    y: str,
    path: str | os.PathLike[str] | None,
    where: str | None,
    h: object,
    plugins: Plugin | Iterable[Plugin],
) -> list[Corner]:
    registry, step = Registry(plugins), parse_step(h)
    across, up = (registry.objective(formula, "min", where=where, h=step) for formula in (x, y))
    target = None if path is None else _picture_path(path)
    formulas = [across.question.statement, up.question.statement]
    survey = replace(survey, selection=survey.selection.where(across.question.hypothesis, step, formulas))
    if survey.selection.is_more_than(MAX_GRAPHS):
        raise InputError(
            f"this family is too large to plot: the limit is {MAX_GRAPHS:,} graphs. Take smaller orders, or "
            "use `searcher extremal --by`, which resumes"
        )
    questions = across.question, up.question
    scatter = Scatter(*questions)
    for part in survey.results(partial(Scatter.of, *questions), questions):
        scatter.join(part)
    scatter.certify()
    cautions = _cautions(scatter)
    for caution in cautions:
        survey.observer.note(caution)
    if not scatter.counts["held"]:
        met = scatter.counts.total() - scatter.counts["skipped"]
        has_graphs = scatter.counts.total() or survey.selection.narrowed
        cause = "has both values" if met else "met the condition" if has_graphs else "was found"
        raise InputError(f"there is nothing to plot: no graph of {survey.selection.source.name} {cause}")
    corners = [
        Corner(
            x=Value(point.x),
            y=Value(point.y),
            graphs=point.graphs,
            n=point.graph.n,
            graph6=graph6.encode(point.graph),
            name=recognise(point.graph),
        )
        for point in scatter.hull.corners
    ]
    if target:
        from searcher.presenting.plot_picture import Captions, picture

        title = f"{survey.selection.source.name}, n = {spell_numbers(scatter.orders)}" + (
            f", h = {step}" * (step != 1)
        )
        title += f", where {' '.join(where.split())}" if where else ""
        summary = f"{counted(scatter.counts['held'], 'graph')}, {counted(len(corners), 'corner')}."
        captions = Captions(title, " ".join([summary, *cautions]), across.formula, up.formula)
        write_output(target, picture(scatter, captions, target.suffix.lower()[1:]))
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
    if not scatter.hull.is_proved:
        cautions.append(
            "The hull is not proved: some points coincide or line up as far as the precision limit reaches, "
            "and were taken to do so exactly."
        )
    return cautions

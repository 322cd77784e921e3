"""The `show` verb: B and ω of given graphs, and closed forms on a pattern."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from searcher import constructions
from searcher.display import Results
from searcher.evaluation.step import EVERY_H, parse_step
from searcher.reading import resolve_inputs
from searcher.reading.inputs import is_path
from searcher.registry.registry import Plugin, as_list
from searcher.theory.report import GraphReport

__all__ = ["GraphReport", "asks_for_forms", "show"]


def show(
    *inputs: object,
    h: int | Fraction | str = 1,
    format: str | None = None,
    invariants: str | Iterable[str] = (),
    plugins: Plugin | Iterable[Plugin] = (),
) -> list[Any]:
    """A `GraphReport` on each graph of the inputs: networkx graphs, files, names or graph6 strings.

    For a pattern, or with `invariants` or `h="h"`, a `ClosedForm` of each of those formulas instead.

    >>> [report] = show("path:4")
    >>> report.omega, report.omega_pair
    (Fraction(1, 21), (0, 3))
    >>> show("star:n", invariants="m")[0].closed_form
    'n - 1'
    """
    formulas = as_list(invariants)
    if asks_for_forms(inputs, formulas, h):
        from searcher.proving.forms import closed_forms

        return Results(form for each in inputs for form in closed_forms(each, formulas, h, plugins))
    step = parse_step(h)
    return Results(GraphReport(graph, step) for graph in resolve_inputs(inputs, format))


def asks_for_forms(inputs: Iterable[object], formulas: Iterable[str], h: object) -> bool:
    texts = (each for each in inputs if isinstance(each, str) and not is_path(each))
    has_pattern = any(constructions.looks_named(text) and constructions.is_pattern(text) for text in texts)
    return has_pattern or bool(formulas) or h == EVERY_H

"""`extremal`: the graphs on which a formula is least or greatest."""

import warnings
from collections.abc import Iterable
from fractions import Fraction
from typing import Unpack

from searcher.display import Results
from searcher.errors import InputError
from searcher.evaluation.step import parse_step
from searcher.invariants.letters import letters_of
from searcher.registry.registry import Plugin, Posed, Registry
from searcher.results import Extreme
from searcher.store.database import Location
from searcher.store.rankings import extremes_of
from searcher.sweeping.engine import execute
from searcher.sweeping.launching import words_of
from searcher.sweeping.request import DEFAULT_TIES, build_request, checked_count
from searcher.sweeping.selection import Choice, Orders, Selection, Source, as_called, select, takes_choice
from searcher.tally import Quota


@takes_choice
def extremal(
    family: Source,
    orders: Orders = None,
    *,
    min: str | None = None,
    max: str | None = None,
    top: int = 1,
    by: str | None = None,
    where: str | None = None,
    h: int | str | Fraction = 1,
    plugins: Plugin | Iterable[Plugin] = (),
    keep: int = DEFAULT_TIES,
    jobs: int | None = None,
    db: Location = None,
    scheduler: str | None = None,
    graph_limit: str | float | None = None,
    **choice: Unpack[Choice],
) -> list[Extreme]:
    """The `top` graphs for a formula in each order (and each value of `by`), with all ties for the last place.

    Graphs on which the formula is undefined or undecided are not ranked; a warning counts them.

    >>> [(str(graph.value), graph.name) for graph in extremal("trees", 9, min="omega")]
    [('1/2584', 'path:9')]
    """
    selection = select(family, orders, **choice)
    posed, quota = pose_objective(min, max, top, by, where, h, plugins, keep, selection)
    request = build_request(selection, posed, quota, jobs, scheduler, graph_limit=graph_limit)
    words = words_of(extremal, locals(), selection.orders)
    sweeps = execute(request, db, as_called("extremal", family, orders), words).checked()
    unranked = sum(stored.result.undefined + stored.result.undecided for stored in sweeps)
    if unranked := unranked + sum(stored.result.bad_lines for stored in sweeps[:1]):
        warnings.warn(
            f"graphs not ranked, being undefined, undecided or unreadable: {unranked:,}", stacklevel=2
        )
    return Results(extreme for stored in sweeps for extreme in extremes_of(stored))


def pose_objective(
    least: str | None,
    greatest: str | None,
    top: int,
    by: str | None,
    where: str | None,
    h: object,
    plugins: Plugin | Iterable[Plugin],
    keep: int,
    selection: Selection,
) -> tuple[list[Posed], Quota]:
    formula = greatest if least is None else least
    if formula is None or None not in (least, greatest):
        raise InputError("give one formula, with either --min or --max")
    quota = Quota(
        "max" if least is None else "min", checked_count("keep", keep, 1), checked_count("top", top, 1)
    )
    registry = Registry(plugins, letters_of(selection.source))
    return [registry.objective(formula, quota.goal, where=where, by=by, h=parse_step(h))], quota

"""`sweep`: claims on every graph of a family or a file."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Unpack

from searcher.display import Results
from searcher.evaluation.step import parse_step
from searcher.invariants.letters import letters_of
from searcher.registry.entries import Conjecture
from searcher.registry.registry import Plugin, Posed, Registry
from searcher.results import SweepResult
from searcher.store.database import Location
from searcher.sweeping.engine import execute
from searcher.sweeping.launching import words_of
from searcher.sweeping.request import DEFAULT_KEEP, TIGHTEST, build_request, checked_count
from searcher.sweeping.selection import (
    Choice,
    Input,
    Orders,
    Selection,
    Source,
    as_called,
    select,
    takes_choice,
)
from searcher.tally import Quota


@takes_choice
def sweep(
    family: Source,
    orders: Orders = None,
    *,
    conjectures: str | Conjecture | Iterable[str | Conjecture] = (),
    claims: str | Iterable[str] = (),
    where: str | None = None,
    equality: str | None = None,
    h: int | str | Fraction = 1,
    status: str | None = None,
    plugins: Plugin | Iterable[Plugin] = (),
    keep: int = DEFAULT_KEEP,
    jobs: int | None = None,
    db: Location = None,
    time_limit: str | float | None = None,
    stop_at_first: bool = False,
    shard: str | None = None,
    scheduler: str | None = None,
    graph_limit: str | float | None = None,
    **choice: Unpack[Choice],
) -> list[SweepResult]:
    """Decide claims on every graph of a family or a file: one result for each claim and order.

    With no conjecture and no claim, every catalogue entry that fits runs. A sweep that stops early by
    request returns results that are not `complete`; one that fails raises. Either way it can be resumed.
    `equality` is a test that should be true exactly where a claim holds with equality: see `equality_mismatches`.

    >>> [result] = sweep("connected", 7, conjectures="merris-connectivity")
    >>> result.graphs, result.violated, result.equal, result.complete
    (853, 8, 44, True)
    """
    selection = select(family, orders, **choice)
    posed, quota = pose_claims(selection, conjectures, claims, where, h, status, plugins, keep, equality)
    request = build_request(
        selection, posed, quota, jobs, scheduler, shard, time_limit, stop_at_first, graph_limit=graph_limit
    )
    outcome = execute(
        request, db, as_called("sweep", family, orders), words_of(sweep, locals(), selection.orders)
    )
    outcome.checked()
    return Results(result.asked_as(claim) for claim, results in outcome.by_question() for result in results)


def pose_claims(
    selection: Selection,
    conjectures: str | Conjecture | Iterable[str | Conjecture],
    claims: str | Iterable[str],
    where: str | None,
    h: object,
    status: str | None,
    plugins: Plugin | Iterable[Plugin],
    keep: int,
    equality: str | None = None,
) -> tuple[list[Posed], Quota]:
    trees = isinstance(selection.source, Input) or selection.source.only_trees
    posed = Registry(plugins, letters_of(selection.source)).claims(
        conjectures, claims, where=where, h=parse_step(h), trees=trees, status=status, equality=equality
    )
    return posed, Quota("claim", checked_count("keep", keep, 1), TIGHTEST)

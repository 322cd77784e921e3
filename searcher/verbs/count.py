"""`count`: how many graphs have each value."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Unpack

from searcher.display import Results, Shown
from searcher.errors import InputError
from searcher.evaluation.cells import columns_of, shape_of
from searcher.evaluation.step import parse_step
from searcher.invariants.letters import letters_of
from searcher.numbers.value import Value
from searcher.presenting.counts import cautions
from searcher.registry.registry import Plugin, Posed, Registry, as_list
from searcher.store import Store
from searcher.store.database import Location
from searcher.sweeping.census.table import CountTable, Line, Roots
from searcher.sweeping.engine import Outcome, execute
from searcher.sweeping.launching import words_of
from searcher.sweeping.request import build_request
from searcher.sweeping.selection import Choice, Orders, Selection, Source, as_called, select, takes_choice
from searcher.tally import Quota
from searcher.verbs.columns import with_columns

MOST_MEMBERS = 200_000_000


@with_columns
@dataclass(frozen=True, kw_only=True)
class Count(Shown):
    """The graphs of one order that have the same values. `pandas.DataFrame` makes a column of each formula."""

    n: int
    values: dict[str, Value | bool | tuple[Value, ...] | Roots | None]
    """By formula. None where there is no value. A spectrum has the `coefficients` of its polynomial."""
    graphs: int
    members: tuple[str, ...]
    """With `mates`, the graphs in graph6."""
    missing: dict[str, str]
    """For each formula with no value: `undefined` or `undecided`."""
    complete: bool
    """Whether every graph of the order was seen."""
    proved: bool
    """False if some values at this order are counted as one that only agree to the limit of precision."""


@takes_choice
def count(
    family: Source,
    orders: Orders = None,
    *,
    by: str | Iterable[str],
    where: str | None = None,
    mates: bool = False,
    h: int | str | Fraction = 1,
    plugins: Plugin | Iterable[Plugin] = (),
    jobs: int | None = None,
    db: Location = None,
    time_limit: str | float | None = None,
    shard: str | None = None,
    scheduler: str | None = None,
    graph_limit: str | float | None = None,
    **choice: Unpack[Choice],
) -> list[Count]:
    """The number of graphs with each value of some numbers, tests, spectra or `ranked` lists, least value first.

    With `mates`, only the values that several graphs share, with those graphs. A warning tells of graphs that
    the counts do not cover.

    >>> [(str(row.diameter), row.graphs) for row in count("trees", 6, by="diameter")]
    [('2', 1), ('3', 2), ('4', 2), ('5', 1)]
    >>> [(str(row.adj), len(row.members)) for row in count("graphs", 5, by="adj", mates=True)]
    [('roots(x^5 - 4*x^3)', 2)]
    """
    selection = select(family, orders, **choice)
    posed, quota = pose_count(selection, by, where, mates, h, plugins)
    request = build_request(
        selection, posed, quota, jobs, scheduler, shard, time_limit, graph_limit=graph_limit
    )
    outcome = execute(
        request, db, as_called("count", family, orders), words_of(count, locals(), selection.orders)
    )
    outcome.checked()
    tables = tables_of(outcome, db)
    for caution in cautions(tables):
        warnings.warn(caution, stacklevel=2)
    return Results(_count(table, line) for table in tables for line in table.lines())


def _count(table: CountTable, line: Line) -> Count:
    cells = dict(zip(table.formulas, line.cells, strict=True))
    missing = {formula: cell for formula, cell in cells.items() if isinstance(cell, str)}
    return Count(
        n=table.result.n,
        values=cells | dict.fromkeys(missing),
        graphs=line.graphs,
        members=tuple(line.members),
        missing=missing,
        complete=table.result.complete,
        proved=table.is_proved,
    )


def pose_count(
    selection: Selection,
    by: str | Iterable[str],
    where: str | None,
    mates: bool,
    h: object,
    plugins: Plugin | Iterable[Plugin],
) -> tuple[list[Posed], Quota]:
    if not (formulas := as_list(by)):
        raise InputError("name something to count by, as in --by diameter")
    posed = Registry(plugins, letters_of(selection.source)).count(formulas, where=where, h=parse_step(h))
    holds_all = mates or "spectrum" in map(
        shape_of, columns_of(posed.question)
    )  # few graphs share a spectrum
    for n, family in selection.listings.items() if holds_all and where is None else ():
        if (size := family.count(n) or 0) > MOST_MEMBERS:
            raise InputError(
                f"this count holds every graph of an order in memory, and {family.name} {n} has {size:,}: the limit is "
                f"{MOST_MEMBERS:,}. If equal values mean equally many edges, count a few numbers at a time with --edges"
            )
    return [posed], Quota("count", keep=1, top=int(bool(mates)))


def tables_of(outcome: Outcome, db: Location) -> list[CountTable]:
    with Store.open(db, create=False) as store:
        return [CountTable(store, stored) for stored in outcome.sweeps]

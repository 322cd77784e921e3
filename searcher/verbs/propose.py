"""`propose`: sharp bounds on a number, which have survived a sweep and a hunt."""

import json
import logging
import math
import time
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import asdict
from fractions import Fraction
from numbers import Integral, Real

from searcher import activity
from searcher.display import Results
from searcher.errors import InputError
from searcher.evaluation.step import parse_step
from searcher.families.family import parse_family
from searcher.proposing.expressions import as_side
from searcher.proposing.result import KIND, Proposal, Proposals
from searcher.proposing.search import Progress, Search
from searcher.proposing.subject import Subject
from searcher.registry.registry import Plugin, Registry, as_list
from searcher.store import Store
from searcher.store.database import Location
from searcher.sweeping.selection import Edges, as_called, is_family
from searcher.workers.local import LocalPool
from searcher.workers.pool import Partial

DEFAULT_SECONDS, DEFAULT_TOP = 30, 10
_MOST_NAMES = 12
_GRACE_SECONDS, _COMPILING_SECONDS, _REPORT_SECONDS = 1.5, 600.0, 5.0

_Task = tuple[Subject, int, float, float | None]
_log = logging.getLogger("searcher")


def propose(
    family: str,
    *,
    upper: str | None = None,
    lower: str | None = None,
    using: str | Iterable[str] = (),
    known: str | Iterable[str] = (),
    where: str | None = None,
    top: int = DEFAULT_TOP,
    seconds: float = DEFAULT_SECONDS,
    h: int | str | Fraction = 1,
    min_degree: int | None = None,
    max_degree: int | None = None,
    edges: Edges = None,
    plugins: Plugin | Iterable[Plugin] = (),
    db: Location = None,
) -> list[Proposal]:
    """Sharp bounds on the number `upper`, or `lower`, in terms of the numbers in `using`: the best first.

    Each was decided exactly on the small members, tried on large named ones, and hunted. What the catalogue's
    theorems and the claims in `known` imply is left out. An interrupted run stores what it has.

    >>> propose("star:n", upper="wiener", using="n", top=1)[0].claim
    'wiener <= (n - 1)^2'
    """
    bounds = {"min_degree": min_degree, "max_degree": max_degree, "edges": edges}
    run = Proposing(subject_of(family, upper, lower, using, known, where, h, plugins, bounds), top, seconds)
    run.go(as_called("propose", family, None).replace(", None)", ", …)"), db)
    for note in run.found.notes:
        _log.warning(note)
    return Results(run.found.bounds)


def subject_of(
    family: str,
    upper: str | None,
    lower: str | None,
    using: str | Iterable[str],
    known: str | Iterable[str],
    where: str | None,
    h: int | str | Fraction,
    plugins: Plugin | Iterable[Plugin],
    bounds: dict[str, Edges],
) -> Subject:
    if len(as_list(upper) + as_list(lower)) != 1:
        raise InputError("say what to bound, after either --upper or --lower")
    if not isinstance(family, str) or not is_family(family, True):
        raise InputError(
            "bounds are proposed for a family, such as connected or trees, and not for given graphs"
        )
    members = parse_family(family, **bounds)  # type: ignore[arg-type]
    registry, step = Registry(plugins), parse_step(h)
    target, *names = (
        registry.objective(text, "min", where=where, h=step)
        for text in (*as_list(upper), *as_list(lower), *as_list(using))
    )
    claims = registry.claims(claims=as_list(known), h=step) if as_list(known) else []
    for posed in (target, *names, *claims):
        if reason := posed.question.numbering:
            raise InputError(f"a bound cannot depend on how the vertices are numbered: {reason}")
    distinct = {posed.question.statement: posed.formula for posed in names}
    if target.question.statement in distinct:
        raise InputError(f"{target.formula} is what is bounded, so it cannot come after --using too")
    if len(distinct) > _MOST_NAMES:
        raise InputError(f"a bound may use at most {_MOST_NAMES} numbers, and three or four work best")
    entries = [entry for entry in registry.conjectures.values() if entry.status == "theorem"]
    theorems = [
        posed
        for posed in registry.claims(entries, h=step)
        if posed.status and target.question.statement.names <= posed.question.statement.names
    ]
    return Subject(
        members,
        as_side(target.formula),
        lower is None,
        [*distinct.values()],
        claims,
        theorems,
        where,
        step,
        registry,
    )


class Proposing:
    """The search runs in a process of its own, which can be ended wherever it is."""

    def __init__(self, subject: Subject, top: int, seconds: float, clock: float | None = None) -> None:
        if not (isinstance(seconds, Real) and 0 < seconds < math.inf):
            raise InputError(f"seconds is a positive number, not {repr(seconds)[:40]}")
        if not (isinstance(top, Integral) and top > 0):
            raise InputError(f"top is a whole number from 1 up, not {repr(top)[:40]}")
        self._task: _Task = subject, int(top), float(seconds), clock
        self.found: Proposals = Search(*self._task).found

    def go(self, command: str, db: Location) -> None:
        """`found` is kept up to date, and stored also when the run is cut short."""
        Store.open(db).close()
        try:
            with closing(self._reports()) as reports:
                for progress in reports:
                    self.found = progress.found
        except KeyboardInterrupt:
            if self.found.bounds:
                self._store(command, db, ", interrupted")
            raise
        self._store(command, db, "")

    def _reports(self) -> Generator[Progress, None, None]:
        pool, started = LocalPool(1), time.monotonic()
        end, stage, due = started + _COMPILING_SECONDS, "starting", started + _REPORT_SECONDS
        try:
            pool.submit(_search, self._task)
            while pool.running and (now := time.monotonic()) < end:
                if now > due:
                    _log.info(f"{now - started:.0f} s, {len(self.found.bounds)} kept: {stage}")
                    activity.heard()
                    due = now + max(_REPORT_SECONDS, (now - started) / 10)
                for _, reply in pool.wait(min(end - now, 0.5)):
                    if isinstance(reply, Partial):
                        yield (progress := reply.part)
                        stage, end = progress.stage, (progress.deadline or end) + _GRACE_SECONDS
        finally:
            pool.kill()

    def _store(self, command: str, db: Location, ending: str) -> None:
        found = self.found
        subject = [
            found.target,
            found.side,
            found.family,
            found.hypothesis,
            found.h,
            found.using,
            found.known,
        ]
        records = [(json.dumps(subject), asdict(found))] * bool(found.bounds)
        with Store.open(db) as store:
            store.add_records(command, f"{len(found.bounds)} proposed{ending}", KIND, records)


def _search(task: _Task) -> Iterator[Progress]:
    yield from Search(*task).run()

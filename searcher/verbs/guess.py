"""`guess`: from the extremal graphs of some orders to a conjecture, and an attempt to refute it."""

import logging
import math
import re
import time
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from numbers import Real
from typing import Unpack

from searcher import activity
from searcher.certificates.proofs import goal
from searcher.certificates.proofs.families.cases import pattern_text
from searcher.errors import InputError, SearcherError
from searcher.families.family import Family, parse_family
from searcher.graphs import graph6
from searcher.guessing.bounds import guess_bound
from searcher.guessing.grouped import Cells, with_parameter
from searcher.guessing.surfaces import Cell
from searcher.guessing.table import Row, Table
from searcher.hunting.problem import LARGEST_ORDER
from searcher.numbers.value import number_of
from searcher.presenting.latex_formula import latex_formula
from searcher.proving.result import ProofResult
from searcher.proving.timing import GRACE_SECONDS
from searcher.registry.registry import Plugin, Posed, Registry, as_list
from searcher.results import Extreme, Guess
from searcher.store import Store
from searcher.store.database import Location
from searcher.store.rankings import extremes_of
from searcher.store.reading import Stored
from searcher.sweeping.deadline import OutOfTime, until
from searcher.sweeping.engine import execute
from searcher.sweeping.launching import words_of
from searcher.sweeping.planning import parse_limit
from searcher.sweeping.request import Request, build_request, checked_count
from searcher.sweeping.selection import Choice, Orders, Selection, select, takes_choice
from searcher.verbs.extremal import pose_objective
from searcher.verbs.hunt import hunt
from searcher.verbs.prove import Brief

DEFAULT_SECONDS = 10
PROOF_SECONDS = 10
"""For the closed form, and as much for the claim."""

_TIES = 200
_LEAST_REACH = 60
_LOOSE = re.compile(r"\b(if|and|or|not|in)\b|[<>=≤≥≠⩽⩾]")


@takes_choice
def guess(
    family: str,
    orders: Orders = None,
    *,
    min: str | None = None,
    max: str | None = None,
    by: str | None = None,
    where: str | None = None,
    h: int | str | Fraction = 1,
    seconds: float = DEFAULT_SECONDS,
    up_to: int | None = None,
    seed: int = 0,
    plugins: Plugin | Iterable[Plugin] = (),
    jobs: int | None = None,
    db: Location = None,
    time_limit: str | float | None = None,
    graph_limit: str | float | None = None,
    **choice: Unpack[Choice],
) -> Guess:
    """Find the pattern of the extremal graphs and a closed form of their values, and try to refute or prove both.

    With `by`, a formula whose values are integers, both may depend on that parameter too.
    The claim is hunted for `seconds` at the orders up to `up_to`: by default 60, or twice the largest given.
    When `time_limit` is reached, the result is what has been found so far, with a warning.

    >>> found = guess("trees", "4..9", max="trace", seconds=0)
    >>> found.graph, found.claim
    ('star:n', 'trace <= (n^2 + n + 2)/(2*(n + 1))')
    """
    selection, plugins = select(family, orders, **choice), as_list(plugins)
    inquiry = Inquiry(
        selection, min, max, where, h, seconds, up_to, seed, plugins, jobs, db, time_limit, graph_limit, by
    )
    command, words = f"searcher.guess({family!r}, {orders!r})", words_of(guess, locals(), selection.orders)
    *_, result = inquiry.drafts(execute(inquiry.request(), db, command, words).checked(), command)
    if inquiry.is_cut_short(result):
        warnings.warn("the time limit was reached: this guess is unfinished", stacklevel=2)
    return result


@dataclass(frozen=True)
class Inquiry:
    """The arguments of a guess. It takes two steps, so that the command line can watch the first."""

    selection: Selection
    least: str | None
    greatest: str | None
    where: str | None
    h: int | str | Fraction
    seconds: float
    up_to: int | None
    seed: int
    plugins: Sequence[Plugin]
    jobs: int | None
    db: Location
    time_limit: str | float | None = None
    graph_limit: str | float | None = None
    by: str | None = None
    started: float = field(default_factory=time.monotonic)

    @property
    def deadline(self) -> float:
        return self.started + (parse_limit(self.time_limit) or math.inf)

    def is_cut_short(self, result: Guess) -> bool:
        return result.status in ("no claim", "untested") and time.monotonic() >= self.deadline

    @property
    def family(self) -> Family:
        if not isinstance(self.selection.source, Family):
            raise InputError(
                "guess takes a family, such as trees: a file has no larger orders to test a guess on"
            )
        return self.selection.source

    @property
    def orders(self) -> list[int]:
        return self.selection.orders or []

    @property
    def stride(self) -> int:
        return math.gcd(*(n - self.orders[0] for n in self.orders)) or 1

    @property
    def hunt_limit(self) -> int:
        return LARGEST_ORDER["parents" if self.family.only_trees else "graph6"]

    def request(self) -> Request:
        """The extremal search, once every argument has been checked."""
        if not (isinstance(self.seconds, Real) and 0 <= self.seconds < math.inf):
            raise InputError(f"seconds is a number from 0 up, not {repr(self.seconds)[:40]}")
        if not (isinstance(self.seed, int) and self.seed >= 0):
            raise InputError(f"a seed is a whole number from 0 up, not {repr(self.seed)[:40]}")
        if checked_count("up-to", self.up_to or 1, 1) > self.hunt_limit:
            raise InputError(f"order {self.up_to:,}: a hunt in this family reaches order {self.hunt_limit}")
        posed, quota = pose_objective(
            self.least, self.greatest, 1, self.by, self.where, self.h, self.plugins, _TIES, self.selection
        )
        return build_request(
            self.selection, posed, quota, self.jobs, time_limit=self.time_limit, graph_limit=self.graph_limit
        )

    def drafts(self, sweeps: Sequence[Stored], command: str) -> Iterator[Guess]:
        """The guess as it grows: the extremal graphs, then the claim, then the claim as hunted and stored.

        A claim is stored even if its hunt is cut short.
        """
        [posed] = self.request().posed
        settled = [stored for stored in sweeps if stored.result.complete and not stored.result.undecided]
        winners = {stored.result.n: found for stored in settled if (found := extremes_of(stored))}
        result = Guess(
            question=posed.name,
            family=self.family.name,
            where=posed.hypothesis,
            h=posed.question.h,
            status="no claim",
            formula=None,
            claim=None,
            from_order=None,
            latex=None,
            graph=None,
            fitted=None,
            confirmed=None,
            recurrence=None,
            graph_orders=[],
            unique=False,
            exhausted=[stored.result.n for stored in settled],
            extremes=tuple(extreme for found in winners.values() for extreme in found),
            numbering=posed.question.numbering,
            by=self.by,
        )
        yield result
        if not all(stored.result.complete for stored in sweeps):
            return
        try:
            with self._step("looking for a pattern and a closed form"):
                result = self._claimed(result, posed, winners)
        except OutOfTime:
            return
        yield result
        try:
            if result.claim and self.seconds:
                with suppress(OutOfTime), self._step("hunting the claim"):
                    result = self._hunted(result)
            if result.claim and PROOF_SECONDS:
                result = self._proved(result, posed.formula)
        finally:
            result = self._stored(result, command)
        yield result

    @contextmanager
    def _step(self, name: str) -> Iterator[None]:
        with activity.stage(name), activity.ending_by(self.deadline), until(self.deadline):
            yield

    def _claimed(self, result: Guess, posed: Posed, winners: dict[int, list[Extreme]]) -> Guess:
        rows = {} if self.by else {n: _row(found) for n, found in winners.items()}
        table = Table(posed.question, self.family, rows, parse_limit(self.graph_limit))
        with closing(table):
            if self.by:
                result = self._in_two_numbers(result, table, posed.formula, self.by)
            else:
                result = self._in_the_order(result, table, posed.formula, winners)
        if table.too_slow_from < math.inf:
            logging.getLogger("searcher").warning(
                "A graph of order %d took longer than %g s, so no pattern was followed that far. "
                "--graph-limit allows more.",
                table.too_slow_from,
                table.limit,
            )
        if not result.claim:
            return result
        latex = rf"{latex_formula(result.claim)} \qquad (n \geq {result.from_order})"
        return replace(result, status="untested", latex=latex)

    def _in_two_numbers(self, result: Guess, table: Table, objective: str, by: str) -> Guess:
        winners: dict[Cell, list[Extreme]] = defaultdict(list)
        for extreme in result.extremes:
            if extreme.group is None or extreme.group.denominator > 1:
                raise InputError(
                    f"guess needs a whole number for --by, and {by} is {extreme.group} on {extreme.graph6}"
                )
            winners[extreme.n, int(extreme.group)].append(extreme)
        bound = Cells(table, {cell: _row(found) for cell, found in winners.items()}).guess()
        if bound.pattern:
            orders, alone = (
                sorted({n for n, _ in bound.wins}),
                all(len(winners[cell]) == 1 for cell in bound.wins),
            )
            result = replace(result, graph=str(bound.pattern), graph_orders=orders, unique=alone)
        if not bound.fit:
            return result
        formula = with_parameter(bound.fit.formula, by).replace("{}", objective)
        fitted = {n for n, _ in bound.fit.fitted}
        return replace(
            result,
            formula=formula,
            claim=self._claim(objective, formula, [with_parameter(test, by) for test in bound.exceptions]),
            from_order=bound.from_order,
            fitted=sorted(fitted),
            confirmed=sorted({n for n, _ in bound.fit.confirmed} - fitted),
        )

    def _in_the_order(
        self, result: Guess, table: Table, objective: str, winners: dict[int, list[Extreme]]
    ) -> Guess:
        bound = guess_bound(table, objective)
        pattern, fit = bound.found, bound.fit
        return replace(
            result,
            formula=fit.formula if fit else None,
            claim=self._claim(objective, fit.formula) if fit else None,
            from_order=min(fit.fitted + fit.confirmed) if fit else None,
            graph=str(pattern.pattern) if pattern else None,
            graph_orders=pattern.orders if pattern else [],
            unique=pattern is not None and all(len(winners[n]) == 1 for n in pattern.orders),
            fitted=fit.fitted if fit else None,
            confirmed=fit.confirmed if fit else None,
            recurrence=bound.recurrence,
        )

    def _stored(self, result: Guess, command: str) -> Guess:
        fingerprint = None
        if result.claim:
            with suppress(SearcherError):
                registry = Registry(self.plugins, self.family.letters)
                [claim] = registry.claims(claims=result.claim, where=self.where, h=result.h)
                fingerprint = claim.question.fingerprint
        with Store.open(self.db) as store:
            return store.add_guess(result, command, fingerprint)

    def _claim(self, objective: str, formula: str, exceptions: Sequence[str] = (), relation: str = "") -> str:
        """Of orders that were given in steps, such as the even ones, it speaks of no others."""
        left, right = (f"({text})" if _is_loose(text) else text for text in (objective, formula))
        guard = f"n%{self.stride} != {self.orders[0] % self.stride} or " * (self.stride > 1)
        guard += "".join(f"{test} or " for test in exceptions)
        return f"{guard}{left} {relation or ('<=' if self.least is None else '>=')} {right}"

    def _proved(self, result: Guess, objective: str) -> Guess:
        """The closed form on the pattern, and then the claim on a family that `prove` has a method for."""
        assert result.claim and result.formula and result.from_order
        if result.graph and not self.by and not self.family.letters and "on(" not in result.formula:
            first = max(result.from_order, result.graph_orders[0])
            equation = self._claim(objective, result.formula, relation="==")
            found = self._attempt(parse_family(result.graph), first, equation, None)
            result = replace(result, formula_proof=found.status if found else None)
        if result.refuted_by or not (self.family.only_trees or pattern_text(self.family)):
            return result
        assert result.claim and result.from_order
        if not (found := self._attempt(self.family, result.from_order, result.claim, self.where)):
            return result
        if found.status == "refuted":
            result = replace(result, status="refuted", refuted_by=found.graph6, fails_at=found.n)
        return replace(result, claim_proof=found.status)

    def _attempt(self, family: Family, first: int, claim: str, where: str | None) -> ProofResult | None:
        if (seconds := min(PROOF_SECONDS, self.deadline - time.monotonic() - GRACE_SECONDS)) <= 0:
            return None
        brief = Brief(
            family,
            goal.Orders(first),
            (),
            claim,
            where,
            self.h,
            seconds,
            None,
            self.plugins,
            self.jobs,
            self.db,
        )
        return brief.result(brief.posed[0])

    def _hunted(self, result: Guess) -> Guess:
        assert result.claim and result.from_order
        last = self.up_to or min(self.hunt_limit, max(_LEAST_REACH, 2 * self.orders[-1]))
        alike = (n for n in range(result.from_order, last + 1) if (n - self.orders[0]) % self.stride == 0)
        if not (orders := [n for n in alike if n not in result.exhausted]):
            return replace(result, status="conjecture")
        [outcome] = hunt(
            claims=result.claim,
            family=result.family,
            orders=orders,
            where=self.where,
            h=self.h,
            seconds=self.seconds,
            seed=self.seed,
            jobs=self.jobs,
            plugins=self.plugins,
            db=self.db,
        )
        if outcome.check is None:
            return result
        return replace(
            result,
            status="refuted" if outcome.found else "conjecture",
            refuted_by=outcome.graph6 if outcome.found else None,
            counterexample=outcome.check if outcome.found else None,
            hunted=orders,
            seconds=outcome.seconds,
            evaluations=outcome.evaluations,
        )


def _row(winners: Sequence[Extreme]) -> Row:
    graphs = [graph6.decode(extreme.graph6) for extreme in winners]
    return Row(number_of(winners[0].value), graphs, not winners[0].ties_omitted)


def _is_loose(text: str) -> bool:
    """Whether, outside all brackets, it has an operator that binds no tighter than a comparison."""
    while (outer := re.sub(r"[(\[][^()\[\]]*[)\]]", " ", text)) != text:
        text = outer
    return _LOOSE.search(text) is not None

"""`prove`: a claim at every order of a family."""

import json
import math
import os
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any, Unpack

from searcher import activity
from searcher.certificates import files
from searcher.certificates.proofs.goal import Goal, Orders, ProofError
from searcher.display import Certificate, Results
from searcher.errors import InputError
from searcher.evaluation.step import EVERY_H, parse_step
from searcher.families.family import Family
from searcher.graphs import graph6
from searcher.graphs.graph import MAX_MATRIX_ORDER
from searcher.proving.certifying import certificate_of
from searcher.proving.deciding import NO_METHOD, Decision, Effort, decisions
from searcher.proving.members import select_members
from searcher.proving.outcomes import Open, Proved, Refuted
from searcher.proving.result import KIND, ProofResult
from searcher.proving.timing import latest
from searcher.registry.entries import Conjecture
from searcher.registry.registry import Plugin, Posed, Registry, as_list
from searcher.store import Store
from searcher.store.database import Location
from searcher.sweeping import selection
from searcher.sweeping.selection import Choice, Source, as_called, takes_choice
from searcher.workers.pool import job_count

DEFAULT_SECONDS = 60


@takes_choice
def prove(
    family: Source,
    orders: selection.Orders = None,
    *,
    conjectures: str | Conjecture | Iterable[str | Conjecture] = (),
    claims: str | Iterable[str] = (),
    where: str | None = None,
    h: int | str | Fraction = 1,
    seconds: float = DEFAULT_SECONDS,
    certificates: str | os.PathLike[str] | None = None,
    plugins: Plugin | Iterable[Plugin] = (),
    jobs: int | None = None,
    db: Location = None,
    **choice: Unpack[Choice],
) -> list[ProofResult]:
    """Prove or refute claims at every order of a family, or at `orders` such as "7..": one result for each claim.

    `h="h"` means every h > 0. Each claim has `seconds`. `certificates` is a folder to write them in.

    >>> [result] = prove("double-star:p,p", claims="a > 1/10^6")
    >>> result.status, result.n, result.smallest
    ('refuted', 3999998, True)
    """
    members, span = select_members(family, orders, **choice)
    brief = Brief(members, span, conjectures, claims, where, h, seconds, certificates, plugins, jobs, db)
    results = Results(brief.results(as_called("prove", family, orders)))
    for result in results:
        brief.write(result)
    return results


@dataclass
class Brief:
    """What `prove` is asked."""

    family: Family
    orders: Orders
    conjectures: str | Conjecture | Iterable[str | Conjecture]
    claims: str | Iterable[str]
    where: str | None
    h: int | str | Fraction
    seconds: float
    certificates: str | os.PathLike[str] | None
    plugins: Plugin | Iterable[Plugin]
    jobs: int | None
    db: Location
    in_full: bool = False
    """Whether a least counterexample should come with the proof of the lower orders, as it does in a certificate."""

    def __post_init__(self) -> None:
        if not (isinstance(self.seconds, Real) and 0 < self.seconds < math.inf):
            raise InputError(f"seconds is a positive number, not {repr(self.seconds)[:40]}")
        if self.certificates is not None:
            files.check_folder(self.certificates)
        conjectures, claims = as_list(self.conjectures), as_list(self.claims)
        if not conjectures and not claims:
            raise InputError("say what to prove: a catalogue entry after -c, or a formula after --claim")
        self.every_h: bool = isinstance(self.h, str) and self.h.strip() == EVERY_H
        self.workers: int = job_count(self.jobs)
        step = Fraction(1) if self.every_h else parse_step(self.h)
        self.registry: Registry = Registry(self.plugins, self.family.letters)
        self.posed: list[Posed] = self.registry.claims(conjectures, claims, where=self.where, h=step)

    def results(self, command: str) -> Iterator[ProofResult]:
        """They are stored together, also when the run is cut short."""
        Store.open(self.db).close()
        found: list[ProofResult] = []
        try:
            for posed in self.posed:
                found.append(self.result(posed))
                yield found[-1]
        finally:
            if found:
                self._store(command, found)

    def result(self, posed: Posed) -> ProofResult:
        """It is not stored."""
        deadline = time.monotonic() + self.seconds
        goal = Goal(replace(posed.question, equality=None), self.family, self.orders, self.every_h, deadline)
        effort = Effort(self.workers, self.in_full or self.certificates is not None)
        with activity.stage(f"proving {posed.name}"), activity.ending_by(deadline):
            decision = latest(partial(decisions, goal, effort), deadline)
        decision = decision or Decision(
            goal.orders, Open(NO_METHOD, f"the time ran out after {self.seconds:g} s")
        )
        try:
            certificate, uncertified = certificate_of(goal, decision, posed), ""
        except ProofError as reason:
            certificate, uncertified = None, str(reason)
        entry = self.registry.conjectures.get(posed.name)
        return ProofResult(
            conjecture=posed.name,
            family=self.family.name,
            orders=str(self.orders),
            formula=posed.formula,
            hypothesis=posed.hypothesis,
            every_h=self.every_h,
            listed_as=None if self.every_h and entry and not entry.any_h else posed.status,
            equality=posed.equality,
            swept=decision.swept,
            sides=decision.sides,
            certificate=certificate and Certificate(certificate),
            uncertified=uncertified,
            **_verdict(goal, decision),
        ).asked_as(posed)

    def write(self, result: ProofResult) -> Path | None:
        if self.certificates is None or result.certificate is None:
            return None
        return files.write(result.certificate, self.certificates)

    def _store(self, command: str, found: list[ProofResult]) -> None:
        statuses = [result.status for result in found]
        counts = [f"{statuses.count(word)} {word}" for word in dict.fromkeys(statuses)]
        outcome = ", ".join(counts + ["interrupted"] * (len(found) < len(self.posed)))
        with Store.open(self.db) as store:
            settled = {_subject(record) for record in store.records(KIND) if record["status"] != "open"}
            records = [(_subject(record), record) for record in map(ProofResult.record, found)]
            # Running out of time does not undo what an earlier run settled.
            news = [(key, one) for key, one in records if one["status"] != "open" or key not in settled]
            store.add_records(command, outcome, KIND, news)


def _subject(record: dict[str, Any]) -> str:
    words = [record[key] for key in ("conjecture", "formula", "hypothesis", "family", "orders")]
    return json.dumps([*words, EVERY_H if record["every_h"] else record["h"]])


def _verdict(goal: Goal, decision: Decision) -> dict[str, Any]:
    outcome = decision.outcome
    step = EVERY_H if goal.every_h else str(goal.question.h)
    shared = {"method": outcome.method, "reason": outcome.reason, "h": step}
    match outcome:
        case Proved():
            return shared | {"status": "proved", "writeup": outcome.writeup}
        case Refuted(graph=graph):
            steps = outcome.failing_h and f"it fails exactly for {outcome.failing_h}"
            is_repeated = bool(outcome.failing_h) and outcome.reason.endswith(f" for {outcome.failing_h}")
            return shared | {
                "status": "refuted",
                "reason": "; ".join(filter(None, [steps, "" if is_repeated else outcome.reason])),
                "n": outcome.n,
                "smallest": outcome.smallest,
                "name": outcome.name,
                "graph6": graph6.encode(graph) if graph and graph.n <= MAX_MATRIX_ORDER else None,
                "h": str(outcome.h or outcome.failing_h or step),
                "failing_h": outcome.failing_h,
                "writeup": decision.below.writeup if decision.below else (),
            }
    return shared | {"status": "open"}

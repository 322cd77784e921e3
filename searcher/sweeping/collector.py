"""One question over one shard: the screen's findings, the exact path's, and the graphs to keep."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from searcher import numbers
from searcher.errors import InputError, SearcherError
from searcher.evaluation.question import Answer, Question
from searcher.evaluation.screen.runner import Screened
from searcher.graphs import graph6
from searcher.graphs.batch import Batch
from searcher.invariants.facts import Facts
from searcher.kernels.frame import Code, Control, Extra
from searcher.numbers.value import Value
from searcher.sweeping.candidates import Candidates, Earliest, Rankings
from searcher.tally import RANKED, Bars, Counts, Kept, Kind, Quota, Tally, best

_CODES: dict[Kind, Code] = {
    "counterexample": Code.VIOLATED,
    "equality": Code.EQUAL,
    "undefined": Code.UNDEFINED,
    "undecided": Code.OPEN,  # still open after the exact path
}
_EDGE_CONTROLS: dict[Kind, Control] = {
    "counterexample": Control.VIOLATED_EDGES,
    "equality": Control.EQUAL_EDGES,
    "undefined": Control.UNDEFINED_EDGES,
    "mismatch": Control.MISMATCHED_EDGES,
}
_SIEVED: tuple[Kind, ...] = ("equality", "counterexample", "undefined", "mismatch")
_SPARE_CANDIDATES = 20_000
_SMALL = 2**52


def _code_of(answer: Answer) -> Code:
    if answer.verdict == "undecided":
        return Code.OPEN
    return Code.EQUAL if answer.equal else Code[answer.verdict.upper()]


def _small_fraction(number: numbers.Number) -> tuple[int, int] | None:
    if isinstance(number, numbers.Irrational):
        return None
    top, bottom = int(number.numerator), int(number.denominator)
    return (top, bottom) if max(abs(top), bottom) < _SMALL else None


class Collector:
    def __init__(
        self,
        question: Question,
        quota: Quota,
        bars: Bars,
        facts_of: Callable[[bytes], Facts],
        answer: Callable[[bytes], Answer],
    ) -> None:
        self._question, self._quota, self._facts_of = question, quota, facts_of
        self._answer = lru_cache(maxsize=256)(answer)
        self._tally = np.zeros(len(Code) + len(Extra), np.int64)
        self._by_exact = 0
        kinds: list[Kind] = [*_CODES, "mismatch"]
        self._earliest = {kind: Earliest(quota.keep, bars.places.get(kind)) for kind in kinds}
        self._rankings = Rankings(quota, bars.ranks, question.group is not None)
        self._ranked_kind: Kind = "tightest" if question.goal == "claim" else "extreme"
        self._kept: list[Kept] = []
        full_at = bars.ranks[None].full_at if None in bars.ranks else None
        self.last_tie = full_at and (full_at[0], full_at[1][1])
        """The value and the row that close a full ranking."""

    def write_controls(self, controls: NDArray[np.float64]) -> None:
        for kind, control in _EDGE_CONTROLS.items():
            controls[control] = self._earliest[kind].most_edges
        self._rankings.write_cutoffs(
            controls[Control.CUTOFF : Control.CUTOFF + 1], controls[Control.GROUP_CUTOFFS :]
        )

    def last_rows(self) -> list[bytes | None]:
        """Among graphs with as many edges, the last that each unranked list takes. None while it has room."""
        return [(bar := self._earliest[kind].bar) and bar[1] for kind in _SIEVED]

    def count(self, tally: NDArray[np.int64]) -> None:
        """Add graphs that are settled, and not worth keeping."""
        self._tally += tally

    def absorb(self, batch: Batch, screened: Screened) -> None:
        self._tally += screened.tally
        events = screened.events
        if not len(events):
            return
        rows = batch.rows[events["row"].astype(np.intp)]
        for index in np.flatnonzero(events["code"] == Code.OPEN):
            self._settle(events[index], rows[index].tobytes())
        found = Candidates(events, rows.view(f"S{rows.shape[1]}").ravel())
        codes = events["code"].astype(np.intp)
        present = np.bincount(codes, minlength=len(Code))
        for kind, code in _CODES.items():
            if present[code]:
                self._earliest[kind].add(found[codes == code])
        if self._question.equality:
            self._earliest["mismatch"].add(found[events["mismatch"] > 0])
        if present[Code.HELD]:
            self._rankings.add(found[(codes == Code.HELD) & (events["low"] < np.inf)])
            if len(self._rankings) > 2 * self._quota.most_ranked + _SPARE_CANDIDATES:
                self._certify_rankings()

    def _settle(self, event: np.void, row: bytes) -> None:
        """Count an open graph by its exact answer, and rewrite its event from that."""
        answer = self._answer(row)
        code = _code_of(answer)
        self._tally[code] += 1
        self._tally[Extra.MISMATCHED] += answer.mismatch
        self._by_exact += 1
        event["code"], event["mismatch"], event["edges"] = code, answer.mismatch, self._facts_of(row).graph.m
        event["low"] = np.inf
        if code == Code.HELD and answer.value is not None:
            ranked = -answer.value if self._question.goal == "max" else answer.value
            event["low"], event["high"] = numbers.float_bounds(ranked)
            event["top"], event["bottom"] = _small_fraction(ranked) or (
                0,
                -1,
            )  # -1: it is in no class of ties
        if answer.group is not None:
            group = _small_fraction(numbers.simplify(answer.group))
            if group is None:
                raise InputError(
                    "the formula to group by must be a rational number of at most 15 digits, "
                    f"and on {graph6.encode(self._facts_of(row).graph)} it is not"
                )
            event["group_top"], event["group_bottom"] = group

    def _certify(self, kind: Kind, candidates: Candidates) -> list[Kept]:
        kept = []
        for index, event in enumerate(candidates.events):
            row = candidates.row(index)
            answer, graph = self._answer(row), self._facts_of(row).graph
            if answer.verdict == "undecided" and event["code"] != Code.OPEN:
                kept.append(self._as_screened(kind, event, row, f"the exact path stopped at {answer.reason}"))
                continue
            if _code_of(answer) != event["code"] or (kind in RANKED and answer.value is None):
                raise SearcherError(
                    f"the screen and the exact path disagree about {self._question.name} on "
                    f"{graph6.encode(graph)}. This is a bug: please report it"
                )
            kept.append(Kept.of(kind, graph, row, answer, self._question.goal))
        return kept

    def _as_screened(self, kind: Kind, event: np.void, row: bytes, why: str) -> Kept:
        """A graph with no exact answer. The screen's proof stands, and so does its value or its enclosure."""
        graph, flip = self._facts_of(row).graph, -1 if self._question.goal == "max" else 1
        code, reason = graph6.encode(graph), f"settled by the screen alone: {why}"
        at = Answer("undecided", setting=self._question.letters_on(graph)).at
        if kind not in RANKED:
            return Kept(
                kind,
                (graph.m, row),
                code,
                Value(0) if event["code"] == Code.EQUAL else None,
                at=at,
                reason=reason,
            )
        low, high = float(event["low"]), float(event["high"])
        if event["bottom"] > 0:
            value: numbers.Number = fmpq(flip * int(event["top"]), int(event["bottom"]))
        else:
            value = numbers.between(min(flip * low, flip * high), max(flip * low, flip * high), code)
        grouped = self._question.group is not None
        group = Fraction(int(event["group_top"]), int(event["group_bottom"])) if grouped else None
        is_exact = not isinstance(value, numbers.Irrational)
        return Kept(
            kind,
            (graph.m, row),
            code,
            Value(value),
            low,
            high,
            group,
            at=at,
            reason="" if is_exact else reason,
        )

    def _certify_rankings(self) -> None:
        for survivors in self._rankings.drain():
            self._kept += self._certify(self._ranked_kind, survivors)
        self._kept = best(self._kept, self._quota)

    def finish(self, graphs: int) -> Tally:
        self._certify_rankings()
        for one in filter(len, self._rankings.passed_over()):
            why = "too many graphs share this enclosure to evaluate them all"
            self._kept.append(self._as_screened(self._ranked_kind, one.events[0], one.row(0), why))
        self._kept = best(self._kept, self._quota)
        for kind, earliest in self._earliest.items():
            self._kept += self._certify(kind, earliest.held)
        skipped, strict, equal, violated, undefined, undecided, mismatched, by_integers, _ = map(
            int, self._tally
        )
        if skipped + strict + equal + violated + undefined + undecided != graphs:
            raise SearcherError(
                f"some graphs got no verdict on {self._question.name}. This is a bug: please report it"
            )
        counts = Counts(
            graphs,
            skipped,
            strict + equal,
            equal,
            violated,
            undefined,
            undecided,
            mismatched,
            by_integers,
            self._by_exact,
        )
        return Tally(counts, self._kept)

"""Between rows of the store and the objects they hold."""

import json
from fractions import Fraction
from typing import Any

from sqlalchemy import Row

from searcher.numbers.value import describe, from_json, to_json
from searcher.results import Example, SweepResult
from searcher.store.questions import numbering_of
from searcher.store.standings import standings
from searcher.tally import RANKED, Kept, Quota


def kept_row(kept: Kept) -> dict[str, Any]:
    values = {"value": kept.value, "larger": kept.larger, "smaller": kept.smaller}
    return {
        "kind": kept.kind,
        "m": kept.place[0],
        "sort_key": kept.place[1],
        "graph6": kept.graph6,
        **{name: None if value is None else str(value) for name, value in values.items()},
        "approximately": None if kept.value is None else float(kept.value),
        "low": kept.low,
        "high": kept.high,
        "group_value": None if kept.group is None else str(kept.group),
        "exact": json.dumps([None if value is None else to_json(value) for value in values.values()]),
        "vertices": json.dumps(dict(kept.at)),
        "reason": kept.reason,
    }


def kept_of(row: Row[Any]) -> Kept:
    value, larger, smaller = (None if data is None else from_json(data) for data in json.loads(row.exact))
    group = None if row.group_value is None else Fraction(row.group_value)
    at = tuple(json.loads(row.vertices).items())
    return Kept(
        row.kind,
        (row.m, row.sort_key),
        row.graph6,
        value,
        row.low,
        row.high,
        group,
        larger,
        smaller,
        at,
        row.reason,
    )


def standing_of(row: Row[Any]) -> Kept:
    """Only what decides whether the graph stays: reading exact values is slow."""
    if row.kind in RANKED:
        return kept_of(row)
    return Kept(row.kind, (row.m, row.sort_key), row.graph6)


def quota_of(result: Row[Any]) -> Quota:
    return Quota(result.goal, result.keep, result.top)


def example_of(kept: Kept, n: int, source: Row[Any]) -> Example:
    """`source` is the row of the sweep or the hunt, with its question."""
    return Example(
        conjecture=source.conjecture,
        kind=kept.kind,
        family=source.family,
        n=n,
        m=kept.place[0],
        graph6=kept.graph6,
        value=kept.value,
        larger=kept.larger,
        smaller=kept.smaller,
        at=dict(kept.at),
        group=kept.group,
        reason=kept.reason,
        formula=source.formula,
        hypothesis=source.hypothesis,
        h=Fraction(source.h),
    )


def _tightest_doubt(row: Row[Any], tightest: list[Kept]) -> str:
    if not tightest:
        return ""
    if numbering_of(row):
        return "other numberings were not tried"
    first = standings(tightest, "claim")[0]
    is_in_doubt = not first.proved or first.kept is not tightest[0]
    if rival := next((item for item in tightest[1:] if item.is_enclosed and is_in_doubt), None):
        assert rival.value is not None
        return f"that of {rival.graph6} is {describe(rival.value)} ({rival.reason})"
    if not first.proved:
        return "another slack agrees with it to the limit of precision"
    if row.early_shards and row.held - row.equal > len(tightest):
        return "an earlier release stored this sweep, and took equal enclosures for ties"
    return ""


def result_of(row: Row[Any], kept: list[Kept]) -> SweepResult:
    """From a row of the view `results`."""
    same = ("conjecture", "family", "n", "held", "equal", "violated", "undefined", "undecided", "shards_done")
    also = (
        "shards",
        "bad_lines",
        "seconds",
        "formula",
        "hypothesis",
        "status",
        "generator",
        "keep",
        "listed",
    )
    counts_unlisted = row.listed is not None and row.complete
    graphs, expected = (int(row.family_size),) * 2 if counts_unlisted else (row.graphs, row.expected)
    stages = {"integers": row.by_integers, "exact": row.by_exact}
    return SweepResult(
        **{name: getattr(row, name) for name in same + also},
        graphs=graphs,
        skipped=graphs - row.held - row.violated - row.undefined - row.undecided,
        complete=bool(row.complete),
        equality_mismatches=row.mismatched,
        settled_by={"floats": row.graphs_listed - sum(stages.values())}
        | stages
        | ({"unlisted": graphs - row.graphs_listed} if row.listed else {}),
        expected=None if expected is None else int(expected),
        h=Fraction(row.h),
        numbering=numbering_of(row),
        tightest_doubt=_tightest_doubt(row, [item for item in kept if item.kind == "tightest"]),
        examples=tuple(example_of(item, row.n, row) for item in kept),
    )

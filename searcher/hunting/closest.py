"""The graph that came closest to failing, when none did."""

import math
from itertools import islice

from searcher import numbers
from searcher.evaluation.question import Answer, Instance
from searcher.hunting import steering
from searcher.hunting.findings import Findings, Record
from searcher.hunting.problem import Problem
from searcher.hunting.scoring import is_blind, is_outside
from searcher.hunting.watch import Watch

LEAST_ORDER = 5
"""Smaller graphs tie too many claims to tell anything. One is shown only if there is no other."""
_TELLING_ORDER = 10
"""Of graphs that are equally close, such as ties, the one nearest to this order is shown."""
_TRIED = 5


def closest(problem: Problem, findings: Findings, watch: Watch) -> tuple[Record, Answer] | None:
    """Among the records, that with the least slack for the size of the claim's sides."""

    def rank(record: Record) -> tuple[bool, float, int]:
        n = record.row.n
        return n < LEAST_ORDER, _relative_slack(problem, record, watch), abs(n - _TELLING_ORDER)

    records = [*findings.records.values(), *findings.nearest.values()]
    ranked = sorted((each for each in records if each.row.n in problem.orders), key=rank)
    # After a graph that is too slow on the exact path, only much smaller ones are worth a try.
    hopeful = (each for each in ranked if all(2 * each.row.n <= slow.n for slow in watch.dropped))
    for record in islice(hopeful, _TRIED):
        answer = watch.answer(record.row, 0)
        if answer.verdict != "skipped" and record.graph not in watch.dropped:  # the screen left it open
            return record, answer
    return None


def _relative_slack(problem: Problem, record: Record, watch: Watch) -> float:
    if record.value <= 0 or not steering.has_slack(problem.question.statement):
        return min(record.value, 0)
    if problem.costs.exact_only:
        instance = watch.answer(record.row, 0).instance
        return _ratio(instance) if instance else math.inf
    events = watch.survey("relative", record.row)
    if events is None or (is_outside(events) | is_blind(events)).any():
        return math.inf
    return float(f"{events['high'][0]:.9g}")


def _ratio(instance: Instance) -> float:
    larger, smaller = (numbers.float_bounds(side)[0] for side in (instance.larger, instance.smaller))
    return abs(larger - smaller) / (min(abs(larger), abs(smaller)) or 1)

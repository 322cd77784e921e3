"""What the catalogue's theorems and the user's own say of the target, as bounds on a sample."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from searcher.evaluation.question import Question
from searcher.formula.syntax import (
    Aggregate,
    Compare,
    Constant,
    Count,
    Logic,
    Name,
    Node,
)
from searcher.formula.variables import relettered, substituted
from searcher.invariants import Definition
from searcher.proposing.expressions import Expression, Floats, columns_of, expression_of, values_of
from searcher.proposing.fitting import failures
from searcher.proposing.measuring import Meter
from searcher.proposing.subject import Subject
from searcher.proposing.table import Sample

LARGEST_COMPARED = 16
"""Bounds are compared with each other up to this order, or the last that is listed."""
_STEPS = 2.0 ** np.arange(-32, 24, 0.5)
_BISECTIONS = 48


@dataclass(frozen=True)
class Known:
    name: str
    bounds: Floats
    """On the sample. NaN where it says nothing."""
    expression: Expression | None
    """If it is one in the names that bounds may use, and holds throughout."""


def _comparisons(test: Node, target: Node) -> Iterator[tuple[Node, Node]]:
    """Pairs of a larger and a smaller number that follow from the test."""
    match test:
        case Logic("and", left, right):
            yield from _comparisons(left, target)
            yield from _comparisons(right, target)
        case Compare(relation, larger, smaller) if relation != "!=":
            yield from [(larger, smaller), (smaller, larger)][: 1 + (relation == "==")]
        case Aggregate("all", loops, body) if isinstance(target, Aggregate):
            # What holds term by term holds of the sums, of the least and of the greatest.
            for pair in _comparisons(body, body):
                larger, smaller = (Aggregate(target.function, loops, side) for side in pair)
                yield larger, smaller


def known_bounds(subject: Subject, meter: Meter, sample: Sample, last: int) -> tuple[list[Known], list[str]]:
    """Up to the order `last`. With them, what is wrong with any of the user's own."""
    columns = [relettered(question.statement) for question in meter.questions]
    own, target = len(columns), columns[-1]
    step: dict[Node, Node] = {Name("h"): Constant(subject.h)}
    found: list[tuple[str, Expression, Expression, Expression | None]] = []
    plugins: dict[str, Definition] = {}
    for posed in (*subject.theorems, *subject.known):
        question = posed.question
        for pair in _comparisons(substituted(question.statement, step), target):
            trial = list(columns)
            larger, smaller = (expression_of(relettered(side), trial) for side in pair)
            if own - 1 in columns_of(("-", larger, smaller)):
                columns = trial
                applies = expression_of(Count(question.hypothesis), columns) if question.hypothesis else None
                found.append((posed.name, larger, smaller, applies))
                plugins |= {each.name: each for each in question.plugins}
    questions = [
        Question(
            "part",
            node,
            goal="min",
            h=subject.h,
            plugins=tuple(plugins[x] for x in plugins.keys() & node.names),
        )
        for node in columns[own:]
    ]
    values = np.vstack([sample.values, _measured(questions, meter, sample, last)])
    known, failing = [], set()
    for name, larger, smaller, applies in found:
        usable = (sample.orders <= last) & (True if applies is None else values_of(applies, values) == 1)
        sides = values_of(larger, values), values_of(smaller, values)
        usable &= np.isfinite(sides[0] - sides[1])
        if (usable & failures(*sides, 1)).any():
            failing.add(name)
            continue
        mine, other = (smaller, larger) if subject.is_upper else (larger, smaller)
        is_solved = isinstance(mine, int) and mine == own - 1 and mine not in columns_of(other)
        bounds = (
            values_of(other, values) if is_solved else _solved(larger, smaller, values, own - 1, subject.side)
        )
        if np.isfinite(bounds := np.where(usable, bounds, np.nan)).any():
            is_usable = is_solved and isinstance(other, tuple) and max(columns_of(other), default=own) < own
            is_usable &= bool(usable[sample.orders <= last].all())
            known.append(Known(name, bounds, other if is_usable else None))
    kind = "an upper" if subject.is_upper else "a lower"
    complaints = [
        f"The known claim {name} was not used: "
        + (
            "it fails on a small member."
            if name in failing
            else f"it was not read as {kind} bound on the target."
        )
        for name in (posed.name for posed in subject.known)
        if name not in {each.name for each in known}
    ]
    return known, complaints


def _measured(questions: Sequence[Question], meter: Meter, sample: Sample, last: int) -> Floats:
    values = np.full((len(questions), len(sample.orders)), np.nan)
    if questions:
        parts = Meter(questions, meter.family)
        for block in sample.blocks:
            if block.batch.n <= last:
                values[:, sample.orders == block.batch.n] = parts.measure(block.batch).values
    return values


def _solved(larger: Expression, smaller: Expression, values: Floats, column: int, side: int) -> Floats:
    """How far the column can move to that side, with the others fixed, before the comparison fails."""
    columns, start = list(values), values[column]
    scale = side * np.where(start == 0, 1, np.abs(start))

    def holds(distance: Floats | float) -> Floats:
        columns[column] = start + scale * distance
        return values_of(larger, columns) >= values_of(smaller, columns)  # type: ignore[return-value]

    high = np.full(len(start), np.nan)
    with np.errstate(all="ignore"):
        for distance in _STEPS[::-1]:
            high = np.where(holds(distance), high, distance)
        low = np.zeros(len(start))
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            is_inside = holds(middle)
            low, high = np.where(is_inside, middle, low), np.where(is_inside, high, middle)
    return np.asarray(start + scale * high)

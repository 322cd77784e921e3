"""Finding the potentials of a linear inequality, and the factors by which to add several."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq

from searcher import numbers
from searcher.certificates.proofs.trees.cases import Case, sharpened
from searcher.certificates.proofs.trees.potentials import UNSETTLED, Linear
from searcher.certificates.proofs.trees.terms import linear_machine, linear_terms
from searcher.numbers import Number
from searcher.proving.trees.programs import Program

FEW_SETS, MORE_SETS = (1, 2, 3, 4), (5, 6)
_ROUNDS_FOR_SETS = 12
_MAX_PROGRAM = 5_000_000


def needs_sets(case: Case) -> bool:
    """Whether the case bounds the independent domination number from above."""
    terms: dict[Any, Number] = linear_terms(case.inequality(linear=True)[0])
    return numbers.sign(terms.get(UNSETTLED, 0)) < 0


def by_potentials(case: Case, tried: Sequence[int] = FEW_SETS) -> dict[str, Any] | None:
    for sets in tried if needs_sets(case) else (0,):
        if (found := least_weights(Linear.of(case, sets), case)) is not None:
            written = [{roles: str(value) for roles, value in state.items()} for state in found]
            return {"sets": sets, "potentials": written}
    return None


def least_weights(linear: Linear, case: Case) -> list[dict[str, Number]] | None:
    """The greatest potentials, by Bellman and Ford's method, if they give the inequality.

    A potential that goes on falling for more rounds than there are states falls for ever, and is dropped.
    """
    automaton, sets = linear.automaton, linear.sets
    found: dict[int, dict[str, Number]] = {}
    fallen: set[tuple[int, str]] = set()

    def lower(q: int, offer: dict[str, Number]) -> None:
        known = found.setdefault(q, dict(offer))
        for roles in list(known):
            if roles not in offer or numbers.compare(offer[roles], known[roles]) < 0:
                fallen.add((q, roles))
                known.update({roles: offer[roles]}) if roles in offer else known.pop(roles)

    for q, (weight,) in automaton.starts:
        lower(q, {roles: weight + more for roles, more in sets.alone.items()})
    patience = len(automaton.marks) + 1 if len(sets.steps) == 1 else _ROUNDS_FOR_SETS
    for rounds in range(1, 100 * patience):
        fallen.clear()
        reached = len(found)
        for place, (a, b, q, (weight,)) in enumerate(automaton.rules):
            if place % 256 == 0:
                case.goal.check_time()
            if a in found and b in found:
                over, under = found[a], found[b]
                totals = {
                    roles: [over[x] + under[y] for x, y in ways if x in over and y in under]
                    for roles, ways in sets.steps.items()
                }
                lower(q, {roles: _greatest(each) + weight for roles, each in totals.items() if each})
        for q, (weight,) in automaton.ends.items():
            closed = (found[q][roles] + weight for roles in sets.final if roles in found[q])
            if q in found and not any(numbers.sign(total) >= linear.strict for total in closed):
                return None
        if not fallen and reached == len(found):
            return [found[q] for q in range(len(automaton.marks))]
        for q, roles in fallen if rounds % patience == 0 else ():
            found[q].pop(roles, None)
    return None


def _greatest(values: list[Number]) -> Number:
    best = values[0]
    for value in values[1:]:
        best = numbers.maximum(best, value)
    return best


def approximately(value: Number) -> float:
    return sum(numbers.float_bounds(value)) / 2


def weighed_together(case: Case, places: Sequence[int]) -> Iterator[Case]:
    """Factors for these literals that a linear program proposes: it seeks potentials too, and the widest margin."""
    polys = [sharpened(case.condition(place), case.clause[place].strict)[0] for place in places]
    automaton = case.automaton([mark for poly in polys for mark in poly.marks])
    for poly in polys:
        automaton = automaton.running(linear_machine(linear_terms(poly), at_most=True), case.goal.check_time)
    size, states = len(places), len(automaton.marks)
    lines = [
        *((weights, [], [q]) for q, weights in automaton.starts),
        *((weights, [a, b], [q]) for a, b, q, weights in automaton.rules),
        *((weights, [q], [states]) for q, weights in automaton.ends.items()),
    ]
    if len(lines) * states > _MAX_PROGRAM:
        return
    rows = np.zeros((len(lines), size + states + 1))  # the factors, the potentials, the margin
    for row, (weights, plus, minus) in zip(rows, lines, strict=True):
        row[:size] = list(map(approximately, weights))
        np.add.at(row, [size + q for q in (*plus, *minus)], [1] * len(plus) + [-1])
    program = Program()
    program.add_columns(np.zeros((size, 0)), 0.0)
    program.add_columns(np.zeros((states + 1, 0)), [0] * states + [-1], -np.inf, [np.inf] * states + [1e6])
    program.add_rows(rows, 0.0)
    program.add_rows(np.array([[1.0] * size + [0.0] * (states + 1)]), 1.0, 1.0)
    if (solution := program.solve()) is None or solution[-1] < -1e-7:
        return
    for height in (10, 1000, 10**6):
        shares = [
            Fraction(share / solution[:size].max()).limit_denominator(height) for share in solution[:size]
        ]
        factors = {
            place: fmpq(x.numerator, x.denominator) for place, x in zip(places, shares, strict=True) if x > 0
        }
        yield replace(case, factors=factors)

"""Pattern and closed form together: the bound that a table of extremal graphs suggests."""

import math
from dataclasses import dataclass
from itertools import count, islice

from searcher.constructions.terms import CASES, Pattern, Term
from searcher.guessing.closed_forms import ClosedForm, closed_form, is_fittable, recurrence_of
from searcher.guessing.fitting import MODULI, Fit
from searcher.guessing.patterns import Found, find_patterns
from searcher.guessing.table import Table
from searcher.invariants.letters import letters_in
from searcher.numbers import Number

_LOOK_AHEAD = 12
_REACHES = (40, 140)
"""A pattern is followed for so many orders past the table, the second only if the first gives no form."""
_SECONDS = 8
"""By the table's clock, for each of these."""


@dataclass(frozen=True)
class Bound:
    found: Found | None
    fit: Fit[int] | None
    """A closed form, or else the formula on the pattern."""
    recurrence: str | None = None


def guess_bound(table: Table, objective: str) -> Bound:
    """`objective` is the text of the formula whose extremes the table holds."""
    values = {n: row.value for n, row in table.rows.items()}
    direct = closed_form(values, table.question.h)
    found = _best_further_on(table, find_patterns(table))
    if found is None or (direct and _wins_by_chance(table, found, direct)):
        return Bound(None, direct, None if direct else recurrence_of(values))
    for reach in _REACHES:
        values |= _followed(table, found, reach)
        fit = closed_form(values, table.question.h)
        if fit and sum(n in table.rows for n in fit.fitted + fit.confirmed) >= 2:
            return Bound(found, fit)
        if not is_fittable(values[max(values)]):
            break
    # The letters would keep the values that they have on the graph at hand.
    text = None if letters_in([table.question.statement]) else _on(found.pattern, objective)
    return Bound(found, Fit(text, found.fitted, found.confirmed) if text else None, recurrence_of(values))


def members(table: Table, found: Found, reach: int) -> dict[int, Term]:
    """The pattern's graphs at the next orders past the table."""
    terms = ((n, found.pattern.at({"n": n})) for n in islice(count(max(table.rows) + 1), reach))
    return {n: term for n, term in terms if term and term.order() == n}


def _followed(table: Table, found: Found, reach: int) -> dict[int, Number]:
    values, deadline = {}, table.clock() + _SECONDS
    for n, term in members(table, found, reach).items():
        if (value := table.value_of(term)) is not None:
            values[n] = value
            if not is_fittable(value):
                break
        if table.clock() > deadline:
            break
    return values


def _ahead(table: Table, found: Found) -> dict[int, Number]:
    """The pattern's values at a few larger orders, where it is in the class."""
    last = list(members(table, found, _LOOK_AHEAD).items())[-MODULI[-1] :]
    return {n: value for n, term in last if (value := table.value_of(term)) is not None}


def _best_further_on(table: Table, rivals: list[Found]) -> Found | None:
    """Patterns that tie in the table may part after it, or leave the class."""
    best, bar, deadline = None, dict[int, Number](), table.clock() + _SECONDS
    for found in rivals:
        if best and table.clock() > deadline:
            break
        values = _ahead(table, found)
        if values and (best is None or _leads(table, values, bar)):
            best, bar = found, values
        elif best is None and table.too_slow_from < math.inf:
            return found  # there is no telling
    return best


def _leads(table: Table, values: dict[int, Number], bar: dict[int, Number]) -> bool:
    """Whether it is better at more orders than it is worse."""
    shared = values.keys() & bar.keys()
    return sum(table.beats(values[n], bar[n]) - table.beats(bar[n], values[n]) for n in shared) > 0


def _wins_by_chance(table: Table, found: Found, direct: Fit[int]) -> bool:
    """Whether it is one of many winners, and falls behind the form of their values."""
    form = ClosedForm(direct.formula)
    expected = ((form.at(n), value) for n, value in _ahead(table, found).items())
    behind = any(due is not None and table.beats(due, value) for due, value in expected)
    return behind and any(len(table.rows[n].graphs) > 1 for n in found.fitted)


def _on(pattern: Pattern, objective: str) -> str | None:
    if pattern.word == CASES:
        then, otherwise = (_on(part, objective) for part in pattern.parts)
        return then and otherwise and f"{then} if {pattern.runs[0]} else {otherwise}"
    graph = pattern.as_formula()
    return graph and f"on({graph}, {objective})"

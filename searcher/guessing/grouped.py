"""A guess in the order n and a parameter k, from the extremal graphs for each pair of them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, product

from searcher.constructions import CONSTRUCTIONS
from searcher.constructions.sizes import Size
from searcher.constructions.terms import Pattern, Run, Term
from searcher.guessing.closed_forms import ClosedForm, is_fittable, written_with
from searcher.guessing.fitting import Fit
from searcher.guessing.patterns import filled, plainest_readings, templates
from searcher.guessing.surfaces import Cell, fit_surface, linear_text
from searcher.guessing.table import Row, Table, are_equal
from searcher.numbers import Number

_RIM = 2
"""So many of the least and the greatest k of an order, and of the least orders, may be exceptions."""
_LEAST_WINS = 6
_MOST_ROUNDINGS = 64
_FURTHER_ORDERS = 8
_MOST_IN_AN_ORDER = 14
_SECONDS = 8


@dataclass(frozen=True)
class GroupedBound:
    pattern: Pattern | None = None
    wins: tuple[Cell, ...] = ()
    fit: Fit[Cell] | None = None
    """In n and k. It may be the formula on the pattern, with {} for that formula."""
    exceptions: tuple[str, ...] = ()
    """Tests in n and k, where the bound is not claimed."""
    from_order: int | None = None


def with_parameter(text: str, parameter: str) -> str:
    """A formula in n and k, with the parameter's own formula for k."""
    is_plain = re.fullmatch(r"\w+(\[\w+\])?", parameter)
    return re.sub(r"\bk\b", lambda _: parameter if is_plain else f"({parameter})", text)


class Cells:
    def __init__(self, table: Table, rows: Mapping[Cell, Row]) -> None:
        self.table, self.rows = table, dict(sorted(rows.items()))
        self.orders = sorted({n for n, _ in rows})

    def guess(self) -> GroupedBound:
        pattern, wins = self._best_pattern()
        known = {cell: row.value for cell, row in self.rows.items()}
        further = self._followed(pattern, wins) if pattern else {}
        tables = [part | further for part in _without_rims(known)] if further else []
        for values in {tuple(part): part for part in [*tables, *_without_rims(known)]}.values():
            if all(map(is_fittable, values.values())) and (fit := self._closed_form(values)):
                form = _Form(fit.formula)
                if claim := self._scope({cell: form.at(cell) for cell in known}):
                    return GroupedBound(pattern, wins, fit, *claim)
        graph = pattern and pattern.as_formula()
        if pattern and graph and (claim := self._scope({cell: known[cell] for cell in wins})):
            fit = Fit(f"on({graph}, {{}})", list(wins[-3:]), list(wins[:-3]))
            return GroupedBound(pattern, wins, fit, *claim)
        return GroupedBound(pattern, wins)

    def _closed_form(self, values: Mapping[Cell, Number]) -> Fit[Cell] | None:
        for fit in written_with(values, fit_surface):
            form = _Form(fit.formula)
            if all(are_equal(form.at(cell), value) for cell, value in values.items()):
                return Fit(fit.formula, fit.fitted, sorted(values.keys() - fit.fitted))
        return None

    def _scope(self, bounds: Mapping[Cell, Number | None]) -> tuple[tuple[str, ...], int] | None:
        """The exceptions and the first order, such that the bound is proved in every other cell of the table."""
        sharp = [cell for cell, row in self.rows.items() if are_equal(bounds.get(cell), row.value)]
        failing = [
            cell
            for cell, row in self.rows.items()
            if cell not in sharp
            and ((bound := bounds.get(cell)) is None or not self.table.beats(bound, row.value))
        ]
        if not sharp:
            return None
        least, gap, first = min(k for _, k in sharp), min(n - k for n, k in sharp), sharp[0][0]
        failing = [(n, k) for n, k in failing if n >= first]
        exceptions = [f"k < {least}"] * any(k < least for _, k in failing)
        failing = [(n, k) for n, k in failing if k >= least]
        exceptions += [f"k > {linear_text(1, 0, -gap)}"] * any(n - k < gap for n, k in failing)
        first = max([first, *(n + 1 for n, k in failing if n - k >= gap)])
        return (tuple(exceptions), first) if len({n for n, _ in sharp if n >= first}) >= 2 else None

    def _wins(self, pattern: Pattern, cell: Cell) -> bool:
        term, row = _member(pattern, cell), self.rows[cell]
        return term is not None and (
            term.build() in row.shapes or (not row.has_all and are_equal(self._value(term, cell), row.value))
        )

    def _value(self, term: Term, cell: Cell) -> Number | None:
        value = self.table.value_of(term)
        return value if are_equal(self.table.group_of(term), cell[1]) else None

    def _best_pattern(self) -> tuple[Pattern | None, tuple[Cell, ...]]:
        """The one that wins most cells. Of the last orders, it must win all but the rim."""
        last = {cell: row for cell, row in self.rows.items() if cell[0] in self.orders[-3:]}
        inner, deadline = list(_trimmed(last, _RIM, _RIM)), self.table.clock() + _SECONDS
        best, most = None, tuple[Cell, ...]()
        for pattern in dict.fromkeys(_candidates(last)):
            if self.table.clock() > deadline or len(most) == len(self.rows):
                break
            if all(self._wins(pattern, cell) for cell in inner):
                wins = tuple(cell for cell in self.rows if self._wins(pattern, cell))
                if len(wins) > max(len(most), _LEAST_WINS - 1, len(self.rows) // 2):
                    best, most = pattern, wins
        return best, most

    def _followed(self, pattern: Pattern, wins: tuple[Cell, ...]) -> dict[Cell, Number]:
        """The pattern's values at the next orders, for parameters that stay as far from the rim as its wins."""
        least, gap = min(k for _, k in wins), min(n - k for n, k in wins)
        values, deadline = dict[Cell, Number](), self.table.clock() + _SECONDS
        for n in range(self.orders[-1] + 1, self.orders[-1] + 1 + _FURTHER_ORDERS):
            for k in islice(range(least, n - gap + 1), _MOST_IN_AN_ORDER):
                if self.table.clock() > deadline:
                    return values
                if (term := _member(pattern, (n, k))) and (value := self._value(term, (n, k))) is not None:
                    values[n, k] = value
                    if not is_fittable(value):
                        return {}
        return values


class _Form:
    def __init__(self, text: str) -> None:
        self._text, self._forms = text, dict[int, ClosedForm]()

    def at(self, cell: Cell) -> Number | None:
        n, k = cell
        if k not in self._forms:
            self._forms[k] = ClosedForm(with_parameter(self._text, str(k)))
        return self._forms[k].at(n)


def _member(pattern: Pattern, cell: Cell) -> Term | None:
    term = pattern.at({"n": cell[0], "k": cell[1]})
    return term if term and term.order() == cell[0] else None


def _trimmed(cells: Mapping[Cell, object], low: int, high: int) -> Iterator[Cell]:
    """Without so many of each order's least and greatest parameters."""
    for n in sorted({n for n, _ in cells}):
        own = sorted(cell for cell in cells if cell[0] == n)
        yield from own[low : max(len(own) - high, 0)]


def _without_rims(values: Mapping[Cell, Number]) -> Iterator[dict[Cell, Number]]:
    """The table, and then with more and more of its rim left out."""
    orders = sorted({n for n, _ in values})
    for low, high, small in sorted(product(range(2), range(_RIM + 1), (0, _RIM)), key=sum):
        if part := {cell: values[cell] for cell in _trimmed(values, low, high) if cell[0] in orders[small:]}:
            yield part


def _candidates(rows: Mapping[Cell, Row]) -> Iterator[Pattern]:
    """Names that winners share at a cell, at a smaller order and at a smaller parameter, with linear sizes."""
    both = Run(Size.parse("n")), Run(Size.parse("k"))
    for word, entry in CONSTRUCTIONS.items():
        if entry.parts == 0 and Term(word, max(rows)).order() == max(rows)[0]:
            yield Pattern(word, both)
    read: dict[Pattern, dict[Cell, list[tuple[int, ...]]]] = defaultdict(lambda: defaultdict(list))
    for cell, row in reversed(list(rows.items())):
        for term in plainest_readings(row.graphs):
            for template, numbers in templates(term):
                read[template][cell].append(numbers)
    for step in (1, 2):
        for template, cells in sorted(read.items(), key=lambda pair: (bool(pair[0].parts), -len(pair[1]))):
            for n, k in list(cells):
                near = (cells.get(cell, [])[:3] for cell in ((n, k), (n - step, k), (n, k - step)))
                for here, smaller, lower in product(*near):
                    sizes = [
                        _sizes(x - y, x - z, step * x - (x - y) * n - (x - z) * k, step)
                        for x, y, z in zip(here, smaller, lower, strict=True)
                    ]
                    yield from (filled(template, each) for each in islice(product(*sizes), _MOST_ROUNDINGS))


def _sizes(a: int, b: int, c: int, step: int) -> list[Size]:
    """(a·n + b·k + c)/step, rounded in each way."""
    if a % step == b % step == 0:
        return [Size.parse(linear_text(a // step, b // step, c // step).replace(" ", ""))]
    texts = (linear_text(a, b, c + up).replace(" ", "") for up in range(step))
    return [Size.parse(f"{text if text.isalnum() else f'({text})'}//{step}") for text in texts]

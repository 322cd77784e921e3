"""The pattern of the winners: a name whose sizes grow in step with n, perhaps by n modulo 2, 3 or 4."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations_with_replacement, groupby, islice, product, takewhile, zip_longest
from typing import NamedTuple

from searcher.constructions import CONSTRUCTIONS
from searcher.constructions.recognise import readings
from searcher.constructions.sizes import Size
from searcher.constructions.terms import CASES, Pattern, Run, Term
from searcher.graphs.graph import Graph
from searcher.guessing.fitting import MODULI
from searcher.guessing.table import Table

_MOST_READINGS = 40
_MOST_NUMBERS = 10
_MOST_LINES = 12
_MOST_ROUNDINGS = 256
_MOST_FOUND = 6
_SHORT_RUN = 4
_SLACK = 2
"""A usual name is preferred to one that reaches so many orders further down, where graphs are degenerate."""


@dataclass(frozen=True)
class Found:
    pattern: Pattern
    fitted: list[int]
    confirmed: list[int]

    @property
    def orders(self) -> list[int]:
        return sorted(self.fitted + self.confirmed)


class _Line(NamedTuple):
    """For one class of orders: the template's numbers at `top`, and how much they grow with each step."""

    template: Pattern
    slopes: tuple[int, ...]
    numbers: tuple[int, ...]
    top: int
    step: int

    def numbers_at(self, n: int) -> list[int]:
        steps = (n - self.top) // self.step
        return [number + slope * steps for number, slope in zip(self.numbers, self.slopes, strict=True)]

    def at(self, n: int) -> Term | None:
        return self.template.at({f"x{place}": number for place, number in enumerate(self.numbers_at(n))})


def find_patterns(table: Table) -> list[Found]:
    """Patterns that are read off the largest orders and win at others too, the best first."""
    orders = list(table.rows)
    stride = math.gcd(*(n - orders[0] for n in orders))
    terms = {n: plainest_readings(table.rows[n].graphs) for n in orders[-MODULI[-1] :]}
    found: list[Found] = []
    for step in (stride * modulus for modulus in MODULI if stride):
        classes = [
            [n for n in orders if n % step == residue] for residue in sorted({n % step for n in orders})
        ]
        lines = [_lines(table, terms.get(own[-1], []), own, step) for own in classes]
        tested = (_tested(table, *candidate) for candidate in _candidates(lines, orders))
        found += islice({one.pattern: one for one in tested if one}.values(), _MOST_FOUND)
    longest = max((len(one.orders) for one in found), default=0)
    return sorted(found, key=lambda one: min(0, len(one.orders) + _SLACK - longest), reverse=True)


def plainest_readings(graphs: Sequence[Graph]) -> list[Term]:
    ranked = sorted(
        (bool(term.parts), place, len(str(term)), term)
        for graph in graphs
        for place, term in enumerate(readings(graph))
    )
    return [term for *_, term in ranked[:_MOST_READINGS]]


def templates(term: Term) -> Iterator[tuple[Pattern, tuple[int, ...]]]:
    """The term with letters for its numbers: one for each size, and then one for each run of equal sizes."""

    def template(part: Term, by_runs: bool, numbers: list[int]) -> Pattern:
        def letter(number: int) -> Size:
            numbers.append(number)
            return Size.parse(f"x{len(numbers) - 1}")

        entry = CONSTRUCTIONS.get(part.word)
        parts = tuple(template(inner, by_runs, numbers) for inner in part.parts)
        if by_runs and entry and entry.listed:
            runs = [Run(letter(size), letter(len(list(run)))) for size, run in groupby(part.sizes)]
        else:
            runs = [Run(letter(size)) for size in part.sizes]
        return Pattern(part.word, tuple(runs), parts)

    plain = None
    for by_runs in (False, True):
        numbers: list[int] = []
        pattern = template(term, by_runs, numbers)
        if pattern != plain and len(numbers) <= _MOST_NUMBERS:
            yield pattern, tuple(numbers)
        plain = pattern


def _lines(table: Table, terms: Sequence[Term], orders: Sequence[int], step: int) -> list[_Line]:
    """Every way to shrink a winner of the last order to one of the order before. The longest lived come first."""
    top = orders[-1]
    if top - step not in orders:
        return []
    lives = {}
    for term in terms:
        for template, numbers in templates(term):
            places = [place for place, number in enumerate(numbers) if number]
            # A run of zeros among an operation's counts grows with no vertex of its own.
            for total in range(1, min(step, MODULI[-1]) + 1 + bool(term.parts)):
                for grown in combinations_with_replacement(places, total):
                    line = _Line(template, tuple(map(grown.count, range(len(numbers)))), numbers, top, step)
                    if life := _life(table, line, orders[-2::-1]):
                        lives[line] = life
    longest = max(lives.values(), default=0)
    return sorted(lives, key=lambda line: min(0, lives[line] + 1 - longest), reverse=True)


def _life(table: Table, line: _Line, orders: Sequence[int]) -> int:
    return len(list(takewhile(lambda n: table.wins(line.at(n), n), orders)))


def _candidates(lines: list[list[_Line]], orders: list[int]) -> Iterator[tuple[Pattern, list[int]]]:
    """Patterns for all classes, each with the orders that it was read from."""
    for line in (
        line for alike in zip_longest(*(own[:_MOST_LINES] for own in lines)) for line in alike if line
    ):
        # Rounding carries a line over to the other classes.
        choices = [_sizes(line, place, rounded=len(lines) > 1) for place in range(len(line.numbers))]
        for sizes in islice(product(*choices), _MOST_ROUNDINGS):
            yield filled(line.template, sizes), [n for n in orders if n >= line.top - line.step]
    if len(lines) > 1 and all(lines):
        *cases, pattern = (
            filled(
                own[0].template,
                [_sizes(own[0], place, rounded=False)[0] for place in range(len(own[0].numbers))],
            )
            for own in lines
        )
        for own, case in reversed(list(zip(lines, cases, strict=False))):
            test = Size.parse(f"n%{own[0].step}=={own[0].top % own[0].step}")
            pattern = Pattern(CASES, (Run(test),), (case, pattern))
        yield pattern, orders[-2 * len(lines) :]


def _sizes(line: _Line, place: int, rounded: bool) -> list[Size]:
    """The formulas (slope·n + offset)/step that give one of the line's numbers: with floors, there are several."""
    common = math.gcd(line.slopes[place], line.step)
    slope, step = line.slopes[place] // common, line.step // common
    exact = line.numbers[place] * step - slope * line.top
    return [
        _size(slope, offset, step, "//" if rounded else "/")
        for offset in range(exact, exact + (step if rounded else 1))
    ]


@lru_cache(maxsize=1 << 10)
def _size(slope: int, offset: int, step: int, division: str) -> Size:
    grown, (whole, left) = f"{slope}*n" if slope > 1 else "n", divmod(offset, step)
    if left:
        return Size.parse(f"({grown}{offset:+}){division}{step}")
    return Size.parse(
        grown + f"{division}{step}" * (step > 1) + f"{whole:+}" * bool(whole) if slope else str(whole)
    )


def filled(template: Pattern, sizes: Sequence[Size]) -> Pattern:
    runs = []
    for run in template.runs:
        size, times = sizes[int(run.size.text[1:])], run.times and sizes[int(run.times.text[1:])]
        count = 1 if times is None else None if times.variables else int(times.text)
        runs += [Run(size)] * count if count is not None and count <= _SHORT_RUN else [Run(size, times)]
    return Pattern(template.word, tuple(runs), tuple(filled(part, sizes) for part in template.parts))


def _tested(table: Table, pattern: Pattern, fitted: list[int]) -> Found | None:
    """The more small orders a pattern leaves out, the more it has to predict."""
    matched = list(takewhile(lambda n: table.wins(pattern.at({"n": n}), n), reversed(table.rows)))[::-1]
    confirmed, left_out = matched[: -len(fitted)], len(table.rows) - len(matched)
    plain = len(fitted) == 2 and left_out <= 3 and all(len(table.rows[n].graphs) == 1 for n in fitted)
    needed = max(
        1 if plain else 2, min(4, math.ceil(left_out / 3)), len(fitted) // 2 * (pattern.word == CASES)
    )
    return Found(pattern, fitted, confirmed) if len(confirmed) >= needed else None

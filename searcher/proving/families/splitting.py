"""Cutting the letters' values into regions, until the checker settles each or one has a counterexample."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, count, product

from searcher.certificates.proofs.families.cases import Cases, Point
from searcher.certificates.proofs.families.forms import Floor, Form, NeedsSplit, Whole
from searcher.certificates.proofs.families.functions import Stuck
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.goal import Unsupported

_MOST_GUESSES = (0, 48, 12, 9)
"""Splits on a guess along one branch, for each number of letters that still vary."""
_MOST_STUCK = 400
"""Regions that needed a guess. A bounded region of one letter may take more."""


@dataclass
class _Case:
    region: Region
    guesses: int = 0
    split: Form | None = None
    halves: list["_Case"] = field(default_factory=list)


@dataclass
class Cover:
    """With a counterexample the search has stopped. Otherwise it is a proof, unless it has a gap or `undefined`."""

    splits: list[str | None] = field(default_factory=list)
    counterexample: Point | None = None
    undefined: tuple[Point, str] | None = None
    gap: tuple[Region, str] | None = None


def region_of(point: Point) -> Region:
    gaps = [Form.of(Whole(name)) - value for name, value in point.items()]
    return Region().where(*gaps, *(-gap for gap in gaps))


def cover(cases: Cases) -> Cover:
    """Regions are taken in the order of their least letters, so that small counterexamples come first."""
    root, found, ticket, stuck = _Case(Region()), Cover(), count(), 0
    waiting = [(0, next(ticket), root)]
    while waiting:
        case = heapq.heappop(waiting)[-1]
        cases.judge.hints.clear()
        try:
            finding = cases.examine(case.region)
            if finding.verdict in ("violated", "undefined"):
                point = least_point(cases, case.region)
                verdict = point and cases.examine(region_of(point)).verdict
                if verdict == "violated":
                    return Cover(counterexample=point, undefined=found.undefined)
                if not point or verdict != "undefined":
                    raise Stuck("which settings of the letters are members")
                found.undefined = found.undefined or (point, finding.reason)
        except NeedsSplit as need:
            case.split = _without_floor(need.form)
        except (Stuck, Unsupported) as reason:
            stuck += 1
            case.split = _guess(cases, case, isinstance(reason, Stuck), stuck <= _MOST_STUCK)
            found.gap = found.gap or (None if case.split else (case.region, str(reason)))
        for half in case.region.halves(case.split) if case.split else ():
            case.halves.append(_Case(half, case.guesses))
            size = 0 if half.is_empty else sum(half.least(Form.of(letter)) for letter in cases.letters)
            heapq.heappush(waiting, (size, next(ticket), case.halves[-1]))
    stack = [root]
    while stack:
        case = stack.pop()
        found.splits.append(str(case.split) if case.split else None)
        stack += reversed(case.halves)
    return found


def _without_floor(form: Form) -> Form:
    """The same condition, in plainer terms where there are any."""
    for floor, times in form.terms.items():
        if isinstance(floor, Floor) and abs(times) == 1:
            rest = form.at({floor: Form()}) * floor.bottom
            plain = (rest + floor.top if times > 0 else rest + floor.bottom - 1 - floor.top).tightened()
            return _without_floor(plain) if plain.terms else form
    return form


def _guess(cases: Cases, case: _Case, may_help: bool, may_go_on: bool) -> Form | None:
    region = case.region
    fixed = region.fixed(cases.letters)
    free = [Form.of(letter) for letter in cases.letters if letter not in fixed]

    def cuts(form: Form) -> bool:
        return not form.depth and not any(half.is_empty for half in region.halves(form))

    hints = [form for form in dict.fromkeys(cases.judge.hints) if cuts(form)] if may_help else []
    edges = [letter - region.least(letter) - 1 for letter in free]
    few = int(2000 ** (1 / max(1, len(free))))
    if free and all(region.implies(few - edge) for edge in edges):
        return next(filter(cuts, [*hints, *edges]), None)
    if not (may_help and may_go_on) or case.guesses >= _MOST_GUESSES[min(len(free), 3)]:
        return None
    case.guesses += 1
    orders = [x - y for x, y in combinations(free, 2)]
    facets = [
        *edges,
        *(fact - 1 for fact in sorted(region.facts) if len(fact.terms) > 1 and abs(fact.constant) < 99),
    ]
    turn = case.guesses % max(1, len(facets))
    return next(filter(cuts, [*hints, *orders, *facets[turn:], *facets[:turn]]), None)


def least_point(cases: Cases, region: Region) -> Point | None:
    """A point of the region with few vertices. None if rounding leads the search astray."""
    evaluator = cases.evaluator(region) if cases.point(region) is None else None
    order = evaluator and evaluator.model.shape.order.linear
    for form in [*([order[0]] if order else []), *map(Form.of, cases.letters)]:
        gaps = (form - value for value in range(region.least(form), region.least(form) + 60))
        narrowed = next((each for gap in gaps if not (each := region.where(gap, -gap)).is_empty), None)
        if narrowed is None:
            return None
        region = narrowed
    return cases.point(region)


def far_points(cases: Cases, region: Region) -> Iterator[Point]:
    """Points ever further out in the region, for when no sign says where to look."""
    for size, chosen in product((1, 5, 25, 125, 1000, 20_000), product((1, 0), repeat=len(cases.letters))):
        letters = [Form.of(letter) for letter, taken in zip(cases.letters, chosen, strict=True) if taken]
        further = region.where(*(letter - region.least(letter) - size for letter in letters))
        if letters and not further.is_empty and (point := cases.point(_corner(cases, further))):
            yield point


def _corner(cases: Cases, region: Region) -> Region:
    for letter in map(Form.of, cases.letters):
        region = region if region.is_empty else region.where(region.least(letter) - letter)
    return region

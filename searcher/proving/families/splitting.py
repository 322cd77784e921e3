"""Cutting the letters' values into regions, until the checker settles each or one has a counterexample."""

import heapq
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations, count, pairwise

from searcher.certificates.proofs.families.cases import Cases, Point, region_of
from searcher.certificates.proofs.families.forms import Floor, Form, NeedsSplit
from searcher.certificates.proofs.families.functions import Stuck
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.goal import Unsupported

_MOST_GUESSES = (0, 48, 12, 9)
"""Splits on a guess along one branch, for each number of letters that still vary."""
_MOST_PROBED = 3
_MOST_STUCK = 400
"""Regions that needed a guess. A bounded region of one letter may take more."""


@dataclass
class Case:
    region: Region
    guesses: int = 0
    split: Form | None = None
    halves: list["Case"] = field(default_factory=list)


@dataclass
class Cover:
    """With a counterexample the search has stopped. Otherwise it is a proof, unless it has a gap or `undefined`."""

    splits: list[str | None] = field(default_factory=list)
    counterexample: Point | None = None
    undefined: tuple[Point, str] | None = None
    gap: tuple[Region, str] | None = None
    may_have_members: bool = False


def cover(cases: Cases, region: Region = Region(), patience: int = _MOST_STUCK) -> Cover:  # noqa: B008
    """Regions are taken in the order of their least letters, so that small counterexamples come first."""
    root, found, ticket, stuck = Case(region), Cover(), count(), 0
    waiting = [(0, next(ticket), root)]
    while waiting:
        case = heapq.heappop(waiting)[-1]
        cases.judge.hints.clear()
        try:
            finding = cases.examine(case.region)
            found.may_have_members |= finding.verdict != "no member"
            if finding.verdict in ("violated", "undefined"):
                point = least_point(cases, case.region)
                verdict = point and cases.examine(region_of(point)).verdict
                if verdict == "violated":
                    return Cover(counterexample=point, undefined=found.undefined)
                if not point or verdict != "undefined":
                    raise Stuck("which settings of the letters are members")
                found.undefined = found.undefined or (point, finding.reason)
        except NeedsSplit as need:
            case.split = without_floor(need.form)
        except (Stuck, Unsupported) as reason:
            stuck += 1
            if stuck <= _MOST_PROBED and (
                point := _far_failure(cases, case.region, isinstance(reason, Stuck))
            ):
                return Cover(counterexample=point, undefined=found.undefined)
            case.split = guess(cases, case, isinstance(reason, Stuck), stuck <= patience)
            found.gap = found.gap or (None if case.split else (case.region, str(reason)))
        for half in case.region.halves(case.split) if case.split else ():
            case.halves.append(Case(half, case.guesses))
            size = 0 if half.is_empty else sum(half.least(Form.of(letter)) for letter in cases.letters)
            heapq.heappush(waiting, (size, next(ticket), case.halves[-1]))
    stack = [root]
    while stack:
        case = stack.pop()
        found.splits.append(str(case.split) if case.split else None)
        stack += reversed(case.halves)
    return found


def without_floor(form: Form) -> Form:
    """The same condition, in plainer terms where there are any."""
    for floor, times in form.terms.items():
        if isinstance(floor, Floor) and abs(times) == 1:
            rest = form.at({floor: Form()}) * floor.bottom
            plain = (rest + floor.top if times > 0 else rest + floor.bottom - 1 - floor.top).tightened()
            return without_floor(plain) if plain.terms else form
    return form


def guess(cases: Cases, case: Case, may_help: bool, may_go_on: bool) -> Form | None:
    region = case.region
    fixed = region.fixed(cases.letters)
    free = [Form.of(letter) for letter in cases.letters if letter not in fixed]

    cuts = partial(_cuts, region)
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
        *(fact - 1 for fact in sorted(region.facts) if len(fact.terms) > 1),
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


def _far_failure(cases: Cases, region: Region, is_modelled: bool) -> Point | None:
    """A counterexample on a ray from the region's corner. No sign says where to look, when several letters vary."""
    free = [Form.of(letter) for letter in cases.letters if letter not in region.fixed(cases.letters)]
    if is_modelled and any(_cuts(region, form) for form in cases.judge.hints) and len(free) < 2:
        return None
    hints = list(cases.judge.hints)

    def failure(letters: Sequence[Form], steps: int) -> Point | None:
        corner = region.where(*(letter - region.least(letter) - steps for letter in letters))
        for letter in map(Form.of, cases.letters):
            corner = corner if corner.is_empty else corner.where(corner.least(letter) - letter)
        with suppress(Stuck, Unsupported, NeedsSplit):
            return cases.point(corner) if cases.examine(corner).verdict == "violated" else None
        return None

    try:
        for letters in [free, *([letter] for letter in free if len(free) > 1)]:
            for low, high in pairwise((-1, 3, 100, 10**4, 10**12) if is_modelled else (-1, 0, 1, 2, 3)):
                if point := failure(letters, high):
                    while high - low > 1:
                        nearer = failure(letters, middle := (low + high) // 2)
                        low, high, point = (low, middle, nearer) if nearer else (middle, high, point)
                    return point
        return None
    finally:
        cases.judge.hints[:] = hints


def _cuts(region: Region, form: Form) -> bool:
    return not form.depth and not any(half.is_empty for half in region.halves(form))

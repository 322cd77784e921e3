"""Sets of whole points that linear inequalities cut out, and cones that cover them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from searcher.certificates.proofs.families.forms import Floor, Form, NeedsSplit, Symbol, Whole
from searcher.certificates.proofs.goal import Unsupported

_MOST_RESIDUES = 60
_MOST_ROWS = 400
_MOST_CONES = 600


@dataclass(frozen=True)
class Region:
    """The points at which each of `facts` is at least 0."""

    facts: frozenset[Form] = frozenset()

    def where(self, *forms: Form) -> "Region":
        facts = sorted([*self.facts, *map(Form.tightened, forms)], key=lambda form: -form.constant)
        return Region(
            frozenset({form - form.constant: form for form in facts}.values())
        )  # the strongest of a kind

    def halves(self, form: Form) -> tuple["Region", "Region"]:
        return self.where(form), self.where(-form - 1)

    def implies(self, form: Form) -> bool:
        """True only if the form is at least 0 at every point."""
        if all(times > 0 for times in form.terms.values()) and (form.constant >= 0 or not form.terms):
            return form.constant >= 0
        return _contradictory(self.bearing_on(form.terms) | {(-form - 1).tightened()})

    def holds(self, form: Form) -> bool:
        """Whether the form is at least 0. Raises `NeedsSplit` unless that is the same at every point."""
        if self.implies(form):
            return True
        if self.implies(-form - 1):
            return False
        raise NeedsSplit(form)

    def is_zero(self, form: Form) -> bool:
        return (
            not self.implies(form - 1)
            and not self.implies(-form - 1)
            and self.holds(form)
            and self.holds(-form)
        )

    def residue(self, form: Form, modulus: int) -> int:
        if modulus > _MOST_RESIDUES and form.terms:
            raise Unsupported(f"residues modulo {modulus}")
        rest = form - form // modulus * modulus
        return next(k for k in range(modulus) if k == modulus - 1 or self.holds(k - rest))

    @property
    def is_empty(self) -> bool:
        """True only if it is sure."""
        facts = self.bearing_on(symbol for form in self.facts for symbol in form.terms)
        facts |= {form for form in self.facts if not form.terms}
        return _contradictory(facts) or cover(facts, frozenset(), 64) == ()

    def bearing_on(self, symbols: Iterable[Symbol]) -> frozenset[Form]:
        """The facts that restrict these symbols, with the definitions of floors."""
        return _bearing_on(self.facts, frozenset(symbols))

    def least(self, form: Form) -> int:
        """A lower bound of a form that is never negative, in a region that has a point."""
        low, high = 0, 1
        while high < 2**256 and self.implies(form - high):
            low, high = high, 2 * high
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.implies(form - middle) else (low, middle)
        return low

    def fixed(self, letters: Iterable[Whole]) -> dict[Whole, Form]:
        """The letters that are known to have one value only."""
        least = {letter: self.least(Form.of(letter)) for letter in letters}
        return {letter: Form(k) for letter, k in least.items() if self.implies(k - Form.of(letter))}


@lru_cache(maxsize=1 << 14)
def _bearing_on(facts: frozenset[Form], symbols: frozenset[Symbol]) -> frozenset[Form]:
    needed = {part for symbol in symbols for part in symbol.inputs}
    kept: set[Form] = set()
    while more := [
        form
        for form in facts - kept
        if any(symbol.depth == form.depth and symbol.inputs & needed for symbol in form.terms)
    ]:
        kept.update(more)
        needed.update(part for form in more for symbol in form.terms for part in symbol.inputs)
    return frozenset(kept).union(*(symbol.bounds() for symbol in needed if isinstance(symbol, Floor)))


@lru_cache(maxsize=1 << 15)
def _contradictory(facts: frozenset[Form]) -> bool:
    """Fourier–Motzkin elimination, with each consequence rounded to whole numbers."""
    symbols = sorted({symbol for form in facts for symbol in form.terms}, key=lambda s: (-s.depth, s.place))
    rows = {*facts, *map(Form.of, symbols)}
    for symbol in symbols:
        lower = [form for form in rows if form.terms.get(symbol, 0) > 0]
        upper = [form for form in rows if form.terms.get(symbol, 0) < 0]
        if len(lower) * len(upper) > _MOST_ROWS:
            break
        rows.difference_update(lower, upper)
        for form in (low * -up.terms[symbol] + up * low.terms[symbol] for low in lower for up in upper):
            if form.constant < 0 or any(times < 0 for times in form.terms.values()):
                rows.add(form.tightened())
    return any(form.constant < 0 and all(times < 0 for times in form.terms.values()) for form in rows)


@dataclass(frozen=True)
class Cone:
    """The points `images`, as the symbols in them run freely from 0 up, or over their `ranges`."""

    images: dict[Whole, Form]
    ranges: dict[Whole, tuple[int, int | None]] = field(default_factory=dict)
    loose: tuple[Form, ...] = ()
    """Further forms that are at least 0 on the region. Without them, the cone may have points outside it."""

    def with_(self, symbol: Whole, image: Form) -> "Cone":
        return Cone({key: form.at({symbol: image}) for key, form in self.images.items()})


@lru_cache(maxsize=1 << 12)
def cover(facts: frozenset[Form], symbols: frozenset[Whole], reach: int) -> tuple[Cone, ...] | None:
    """Cones that hold every point of a region, or None if it takes too many.

    A fact that would take more than `reach` cones of its own is weakened.
    """
    every = symbols.union(*(form.terms for form in facts))
    cones = [Cone({symbol: Form.of(symbol) for symbol in every})]
    for equation in sorted(form for form in facts if -form in facts and len(form.terms) > 1):
        form = equation.at(cones[0].images)
        if solved := next((symbol for symbol in form.symbols if form.terms[symbol] == -1), None):
            cones = [cones[0].with_(solved, form + Form.of(solved))]
            facts |= {Form.of(solved)}
    ordered = sorted(facts, key=lambda form: (abs(form.constant) > reach, form.depth, len(form.terms), form))
    for form in ordered:
        before, cones = cones, []
        for part in (part for cone in before for part in _restricted(cone, form, reach)):
            cones.append(part)
            if len(cones) > _MOST_CONES:
                return None
    return tuple(bounded for cone in cones if (bounded := _bounded(cone, ordered)))


def _restricted(whole: Cone, fact: Form, reach: int) -> Iterator[Cone]:
    """Elliott's reduction: of two symbols that pull opposite ways, one is at least the other."""
    waiting = [(whole, reach)]
    while waiting:
        cone, left = waiting.pop()
        form = fact.at(cone.images).tightened()
        rising = [symbol for symbol in form.symbols if form.terms[symbol] > 0]
        falling = [symbol for symbol in form.symbols if form.terms[symbol] < 0]
        left = min(left, 2) if -form.constant > reach else left
        if not falling and form.constant >= 0:
            yield cone
        elif not rising and form.constant < 0:
            continue
        elif rising and falling:
            up, down = max(rising, key=form.terms.__getitem__), min(falling, key=form.terms.__getitem__)
            both = Form.of(up) + Form.of(down)
            waiting += [(cone.with_(up, both), left), (cone.with_(down, both + 1), left)]
        elif len(rising) == 1:
            yield (
                cone.with_(rising[0], Form.of(rising[0]) - form.constant) if -form.constant <= reach else cone
            )
        elif not left or (falling and form.constant > reach) or _has_one_symbol(cone):
            yield cone
        else:
            symbol = (rising or falling)[0]
            waiting += [
                (cone.with_(symbol, Form()), left),
                (cone.with_(symbol, Form.of(symbol) + 1), left - 1),
            ]


def _has_one_symbol(cone: Cone) -> bool:
    return len({symbol for form in cone.images.values() for symbol in form.terms}) == 1


def _bounded(cone: Cone, facts: list[Form]) -> Cone | None:
    """With the ranges that facts in one symbol give it. None if it has no point of the region."""
    ranges: dict[Whole, tuple[int, int | None]] = {}
    loose = []
    for form in (fact.at(cone.images).tightened() for fact in facts):
        if form.constant >= 0 and all(times > 0 for times in form.terms.values()):
            continue
        if form.constant < 0 and all(times < 0 for times in form.terms.values()):
            return None
        if len(form.terms) > 1:
            loose.append(form)
            continue
        [(symbol, times)] = form.terms.items()
        low, high = ranges.get(symbol, (0, None))
        if times > 0:
            low = max(low, -form.constant)
        else:
            high = form.constant if high is None else min(high, form.constant)
        if high is not None and high < low:
            return None
        ranges[symbol] = low, high
    return Cone(cone.images, ranges, tuple(loose))
